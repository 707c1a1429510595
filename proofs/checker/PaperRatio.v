(* With equal masses and no metric, the optimum of a certificate is the risk
   ratio of the paper, in the terms of Definitions.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Definitions Learner Meaning Scalars.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section PaperRatio.
Variables (R : rcfType) (t : R) (T : table).
Hypothesis equal_masses : written_masses T = nseq (height T) 1%written.
Hypothesis no_metric : written_metric T = None.

Local Notation D := (dataset_of t T).

Lemma objective_mass w : objective (mass t T) w = loss D w.
Proof.
have one (i : D) : (evals t (written_masses T))`_(number i) = 1.
  by rewrite equal_masses /evals map_nseq nth_nseq ltn_ord.
apply: eq_bigr => i _; rewrite /mass one (eq_bigr _ (fun j _ => one j)).
by rewrite sumr_const div1r.
Qed.

Lemma reached_loss n w :
  is_reached t T n false w <-> exists2 a : D -> R, selection n a & output a w.
Proof.
rewrite /is_reached /metric no_metric.
split=> [[a [chosen /output_least_norm out _]]|[a chosen /output_least_norm
    out]].
  by exists a.
by exists a.
Qed.

Lemma best_fit_of wstar :
  valid_data (mass t T) (metric t T) wstar -> minimises (loss D) wstar.
Proof. by case=> _ _ _ best w; rewrite -!objective_mass. Qed.

Theorem optimum_is_ratio n v : is_optimum t T n false (Some v) ->
  ratio_at_most D n (eval t v) /\ ratio_at_least D n (eval t v).
Proof.
case=> -[w1 [/best_fit_of best1 _ lower]] [w [/best_fit_of best _ upper]].
move: lower upper;
    rewrite /ratio_of !objective_mass (least_loss_unique best1 best).
set c := eval t v => lower upper; set least := loss D w in lower upper.
have beaten b : c < b -> exists2 u, is_reached t T n false u &
    1 < b /\ if least == 0 then loss D u = 0 else loss D u < b * least.
  case/upper=> u reached; rewrite objective_mass => small; exists u => //.
  case: eqVneq small => [_|positive] /=; first by case: eqP.
  have least_gt0 : 0 < least by rewrite lt0r positive loss_ge0.
  rewrite ltr_pdivrMr // => small; split=> //.
  by rewrite -(ltr_pM2r least_gt0) mul1r (le_lt_trans (best u)).
have selected u : is_reached t T n false u -> selected_losses D n (loss D u).
  by case/reached_loss=> a chosen out; exists a, u.
split; exists w => //; rewrite -/least.
  split=> [|e e_gt0].
    by rewrite leNgt; apply/negP => /beaten[u _ []]; rewrite ltxx.
  have [least0|positive] := eqVneq least 0.
    have /beaten[u /selected reached [_]] : c < c + 1 by rewrite ltrDl ltr01.
    by rewrite least0 eqxx mulr0 add0r => exact_fit; exists (loss D u);
        rewrite // exact_fit ltW.
  have /beaten[u /selected reached [_]] : c < c + e / least.
    by rewrite ltrDl divr_gt0 // lt0r positive loss_ge0.
  by rewrite (negPf positive) mulrDl divfK // => /ltW; exists (loss D u).
case: eqVneq lower beaten => [_|positive] /= lower beaten.
  have /beaten[u /lower + [_ exact_fit]] : c < c + 1 by rewrite ltrDl ltr01.
  by rewrite objective_mass exact_fit eqxx /= -leNgt; left.
move=> _ [a [u [chosen out <-]]]; have /lower : is_reached t T n false u.
  by apply/reached_loss; exists a.
by rewrite objective_mass -leNgt ler_pdivlMr // lt0r positive loss_ge0.
Qed.

End PaperRatio.
