(* Tools for whitened systems: what the three identities say, when an objective
   is strictly convex, and how to build a strictly convex selection. Then Lemmas
   2 and 3 of the paper. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import LeastSquares Learner Reaching Interpolant.
From RiskRatio Require Import Terms Section2 PositiveSpan.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Spanning and strict convexity *)

Section Spanning.
Variables (R : realFieldType) (d : nat).
Implicit Types (u w : 'rV[R]_d) (f : 'rV[R]_d -> R).

(* A set spans exactly when only 0 is orthogonal to it. *)
Lemma full_spanP (I : finType) (x : I -> 'rV[R]_d) (S : {set I}) :
  reflect (forall u, (forall i, i \in S -> dot u (x i) = 0) -> u = 0)
          (row_full (span_on x S)).
Proof.
apply: (iffP idP) => [full u /span_on_perpP orthogonal|only0].
  by apply/eqP; rewrite -dot_eq0 (perp_dot orthogonal) ?submx_full.
rewrite -sub1mx; apply/rV_subP => w _.
by apply: submx_by_duality => u /span_on_perpP/only0->; apply: dot0l.
Qed.

(* Halfway between two minimisers, the value would be smaller. *)
Lemma strictly_convex_unique f u w :
  strictly_convex f -> minimises f u -> minimises f w -> u = w.
Proof.
move=> convex best_u best_w; apply/eqP/contraT => /(convex _ _ 2%:R^-1).
rewrite invr_gt0 invf_lt1 ?ltr0n ?ltr1n // => /(_ isT).
have -> : f w = f u by apply/le_anti; rewrite best_u best_w.
by rewrite -mulrDl [_ + (1 - _)]addrC subrK mul1r ltNge best_u.
Qed.

(* A quadratic lies below its chord by this much; Q is its leading part. *)
Lemma strictly_convex_gap f (Q : 'rV[R]_d -> R) :
  (forall u w t, t * f u + (1 - t) * f w - f (t *: u + (1 - t) *: w)
                 = t * (1 - t) * Q (u - w)) ->
  strictly_convex f <-> forall u, u != 0 -> 0 < Q u.
Proof.
move=> gap; split=> [convex u /(convex _ _ 2%:R^-1)|positive u w t uw].
  have inside : 0 < (2%:R^-1 : R) < 1.
    by rewrite invr_gt0 invf_lt1 ?ltr0n ?ltr1n.
  move/(_ inside); case/andP: inside => above below.
  by rewrite -[_ < _ + _]subr_gt0 gap subr0 pmulr_rgt0 // mulr_gt0 ?subr_gt0.
case/andP=> t_gt0 t_lt1; rewrite -subr_gt0 gap.
by rewrite !mulr_gt0 ?subr_gt0 ?positive ?subr_eq0.
Qed.

End Spanning.

Arguments full_spanP {R d I x S}.

Section Selections.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Implicit Types (a : D -> R) (q u : 'rV[R]_d) (C S T : {set D}) (i : D).
Local Notation x := (@feature R d D).
Local Notation y := (@label R d D).
Local Notation N := (#|D|%:R : R).

(* A dataset has a row. *)
Lemma size_gt0 : 0 < N.
Proof. by rewrite ltr0n has_row. Qed.

(* An objective is strictly convex exactly when its features span. *)
Lemma strictly_convex_objective a : nonneg a ->
  strictly_convex (objective a) <-> row_full (span_on x (supp a)).
Proof.
move=> a_ge0; pose Q u := squares a (predictions x u).
apply: iff_trans (strictly_convex_gap (Q := Q) _) _ => [u w t|].
  rewrite /objective /Q /squares /predictions /residual.
  by termwise=> i _; rewrite dotBl dotDl !dotZl; ring.
split=> [positive|/full_spanP only0 u].
  apply/full_spanP => u orthogonal; apply/eqP/contraT => /positive.
  rewrite [Q u]big1 ?ltxx // => i _; rewrite /predictions.
  have [/orthogonal->|/notin_supp->] := boolP (i \in supp a); first by ring.
  exact: mul0r.
rewrite ltNge; apply: contra => le0; apply/eqP/only0 => i /[!inE].
exact: (squares_le0 a_ge0 le0).
Qed.

(* Weights on spanning rows, scaled to sum to 1, select the point where their
   normal equations hold. *)
Lemma strict_selection_scaled n a b q :
  (0 < d)%N -> nonneg a -> (#|supp a| <= n)%N ->
  row_full (span_on x (supp a)) -> normal a x (residual q) ->
  (forall i, b i = a i / \sum_j a j) -> strict_selection n b q.
Proof.
move=> d_gt0 a_ge0 few full normal_a bE.
have total_gt0 : 0 < \sum_j a j.
  have /card_gt0P[i /[!inE] a_neq0] : (0 < #|supp a|)%N.
    by rewrite (leq_trans _ (rank_span_on_le_card x _)) ?(eqP full).
  by rewrite (bigD1 i) //= ltr_wpDr ?sumr_ge0 // lt0r a_neq0 a_ge0.
have b_ge0 : nonneg b by move=> i; rewrite bE divr_ge0 // ltW.
have same : supp b = supp a.
  by apply/setP => i; rewrite !inE bE mulf_eq0 invr_eq0 (gt_eqF total_gt0) orbF.
split; first split=> //.
- by under eq_bigr do rewrite bE; rewrite -mulr_suml divff ?lt0r_neq0.
- by rewrite -/(supp b) same.
- by apply/strictly_convex_objective; rewrite ?same.
apply: (normal_best_fit b_ge0 (x := x) (y := y)).
rewrite /normal -[RHS](scaler0 _ (\sum_j a j)^-1) -[in RHS]normal_a scaler_sumr.
by apply: eq_bigr => i _; rewrite scalerA bE mulrCA mulrA.
Qed.

(* So they attain the excess of that point. *)
Lemma attains_normal n c a q :
  (0 < d)%N -> nonneg a -> (#|supp a| <= n)%N ->
  row_full (span_on x (supp a)) -> normal a x (residual q) ->
  excess q <= c -> attains D n c.
Proof.
move=> d_gt0 a_ge0 few full normal_a cheap.
exists (fun i => a i / \sum_j a j), q; split=> //.
exact: (strict_selection_scaled d_gt0 a_ge0).
Qed.

(* Keep rows C whose gradients cancel, at a point q that predicts 0 on them, and
   add rows T that q interpolates. *)
Lemma attains_keeping n c C T q : (0 < d)%N -> cancels (grad D) C ->
  (forall i, i \in C -> dot q (x i) = 0) ->
  (forall i, i \in T -> dot q (x i) = y i) ->
  row_full (span_on x (C :|: T)) -> (#|C| + #|T| <= n)%N -> excess q <= c ->
  attains D n c.
Proof.
move=> d_gt0 /cancels_relation[_ /relation_dependence[f [f_ge0 sum0] fC]].
move=> unseen fitted full few; pose a i := f i + (i \in T)%:R.
have rows_a : supp a = C :|: T.
  apply/setP => i; rewrite -fC !inE paddr_eq0 ?ler0n //.
  by rewrite pnatr_eq0 eqb0 negb_and negbK.
apply: (attains_normal (a := a)); rewrite ?rows_a //.
- by move=> i; rewrite addr_ge0 ?ler0n.
- exact: leq_trans (leq_card_setU _ _) few.
rewrite /normal -[RHS]sum0; apply: eq_bigr => i _; rewrite scalerA mulrDl.
have -> : (i \in T)%:R * residual q i = 0.
  have [/fitted|_] := boolP (i \in T); last exact: mul0r.
  by rewrite /residual => ->; rewrite subrr mulr0.
have [|/notin_supp->] := boolP (i \in supp f); last by rewrite !mul0r addr0.
by rewrite fC /residual addr0 => /unseen->; rewrite subr0.
Qed.

(* More rows and a larger excess are allowed. *)
Lemma attains_weaken n n' c c' :
  (n <= n')%N -> c <= c' -> attains D n c -> attains D n' c'.
Proof.
move=> more larger [a [q [[[a_ge0 sum1 few] convex best] cheap]]].
exists a, q; split; last exact: le_trans larger.
by split=> //; split=> //; apply: leq_trans more.
Qed.

(* What is attained is approached. *)
Lemma attains_approaches n c : attains D n c -> approaches D n c.
Proof. by move=> + e /ltW e_ge0; apply: attains_weaken; rewrite ?lerDl. Qed.

(* A larger excess is approached too. *)
Lemma approaches_weaken n c c' :
  c <= c' -> approaches D n c -> approaches D n c'.
Proof.
by move=> larger close e /close; apply: attains_weaken; rewrite ?lerD2r.
Qed.

(* The optimum has no excess. *)
Lemma recovery_attains n c : 0 <= c -> exact_recovery D n -> attains D n c.
Proof. by move=> c_ge0 [a selects]; exists a, 0; rewrite /excess dot0l. Qed.

(** * Gradients and features *)

(* A gradient lies on the line of its feature. *)
Lemma grad_sub_feature i : (grad D i <= x i)%MS.
Proof. exact: scalemx_sub. Qed.

(* So the features of some rows span their gradients. *)
Lemma span_grad_sub S : (span_on (grad D) S <= span_on x S)%MS.
Proof. by apply/span_on_subP => i /(mem_span_on x); apply: scalemx_sub. Qed.

(* With no anchor, the converse holds. *)
Lemma feature_sub_grad i : no_anchor D -> (x i <= grad D i)%MS.
Proof.
move=> none; have [/none->|] := eqVneq (grad D i) 0; first exact: sub0mx.
by rewrite scaler_eq0 => /norP[/eqmx_scale-> _].
Qed.

(* One of the two cases holds. *)
Lemma anchor_or_none : (exists i, anchor i) \/ no_anchor D.
Proof.
have [[i y0 x_neq0]|none] := fitted_or_none x y; first by left; exists i.
by right=> i /eqP; rewrite scaler_eq0 => /orP[/eqP/none|/eqP].
Qed.

(** * The three identities *)

(* The covariance acts on a vector row by row. *)
Lemma mul_covariance u :
  u *m covariance D = N^-1 *: \sum_i dot u (x i) *: x i.
Proof.
rewrite -scalemxAr mulmx_sumr; congr (_ *: _); apply: eq_bigr => i _.
by rewrite mulmxA [u *m _]mx11_scalar -dotE mul_scalar_mx.
Qed.

Hypothesis white : whitened D.

(* The first identity. *)
Lemma whitened_frame u : \sum_i dot u (x i) *: x i = N *: u.
Proof.
have [identity _ _] := white.
rewrite -[u in RHS]mulmx1 -identity mul_covariance.
by rewrite scalerKV ?gt_eqF ?size_gt0.
Qed.

(* So the squared predictions of u add up to N |u|^2. *)
Lemma whitened_squares u : \sum_i dot u (x i) ^+ 2 = N * dot u u.
Proof. by rewrite -dotZr -whitened_frame dot_combination. Qed.

(* And the features span. *)
Lemma whitened_full : row_full (span_on x setT).
Proof.
apply/full_spanP => u orthogonal; apply: (scalerI (lt0r_neq0 size_gt0)).
by rewrite scaler0 -whitened_frame big1 // => i _; rewrite orthogonal ?scale0r.
Qed.

(* The second identity. *)
Lemma whitened_gradients : \sum_i grad D i = 0.
Proof.
have [_ /eqP + _] := white.
by rewrite scaler_eq0 invr_eq0 (gt_eqF size_gt0) => /eqP.
Qed.

(* The third identity. *)
Lemma whitened_labels : \sum_i y i ^+ 2 = N.
Proof.
have [_ _ one] := white.
by rewrite -[RHS]mulr1 -[X in _ * X]one mulVKf ?gt_eqF ?size_gt0.
Qed.

(* Expand the square. The cross term vanishes. *)
Lemma whitened_loss q : loss D q = 1 + excess q.
Proof.
have cross : \sum_i y i * dot q (x i) = 0.
  by rewrite -dot_combination whitened_gradients dot0r.
have -> : loss D q = N^-1 *
    (\sum_i y i ^+ 2 - 2%:R * (\sum_i y i * dot q (x i))
     + \sum_i dot q (x i) ^+ 2).
  rewrite [2%:R * _]mulr_sumr -sumrB -big_split mulr_sumr /=.
  by apply: eq_bigr => i _; rewrite /residual; congr (_ * _); ring.
rewrite cross whitened_labels whitened_squares /excess.
by field; rewrite gt_eqF ?size_gt0.
Qed.

(* The energies inside and outside a subspace add up to 1. *)
Lemma energy_split P : energy_inside D P + energy_outside D P = 1.
Proof.
have [_ _ <-] := white.
by rewrite -mulrDr [in RHS](bigID (fun i => x i <= P)%MS).
Qed.

(* The energy of the rows that the direction u sees. *)
Definition energy_along u := N^-1 * \sum_(i | dot u (x i) != 0) y i ^+ 2.

(* Weighted averaging: some row is fitted by a multiple of u whose excess is at
   most that energy. *)
Lemma cheap_row u : u != 0 -> exists i t,
  [/\ dot u (x i) != 0, dot (t *: u) (x i) = y i
    & excess (t *: u) <= energy_along u].
Proof.
move=> u_neq0; pose seen i := dot u (x i) != 0; pose t i := y i / dot u (x i).
have [k seen_k|unseen] := pickP seen; last first.
  case/eqP: u_neq0; apply: (full_spanP whitened_full) => i _.
  exact/eqP/negbFE/unseen.
have [i seen_i least] := arg_minP (fun i => t i ^+ 2) seen_k.
exists i, (t i); split; rewrite ?dotZl ?divfK //.
rewrite ler_pdivlMl ?size_gt0 // /excess dotZl dotZr (mulrA (t i)) -expr2.
rewrite mulrCA -whitened_squares mulr_sumr [X in _ <= X]big_mkcond /=.
apply: ler_sum => j _; case: ifPn => [seen_j|/negPn/eqP->]; last first.
  by rewrite expr0n mulr0.
by rewrite -(divfK seen_j (y j)) [X in _ <= X]exprMn ler_wpM2r ?sqr_ge0 ?least.
Qed.

End Selections.

Arguments energy_along {R d} D u.

(** * Lemmas 2 and 3 *)

Section Lemmas.
Variable R : rcfType.

Theorem lemma_2 : stated (Lemma_2 R).
Proof.
move=> d D S alpha d_gt0 white [alpha_gt0 sum0] full.
set G := fun q => \sum_(i in S) _; set a := fun i => if i \in S then _ else _.
pose b i := if i \in S then alpha i else 0.
have b_ge0 : nonneg b by move=> i; rewrite /b; case: ifP => // /alpha_gt0/ltW.
have rows_b : supp b = S.
  apply/setP => i; rewrite inE /b.
  by case: ifP => [/alpha_gt0/lt0r_neq0|]; rewrite ?eqxx.
have normal_b : normal b (@feature R d D) (residual 0).
  rewrite /normal -[RHS]sum0 [RHS]big_mkcond; apply: eq_bigr => i _.
  by rewrite /b /residual dot0l subr0 -scalerA; case: ifP; rewrite ?scale0r.
have GE q : G q = objective b q.
  rewrite /G big_mkcond; apply: eq_bigr => i _.
  by rewrite /b /residual; case: ifP => _; ring.
have best : minimises (objective b) 0 := normal_best_fit b_ge0 normal_b.
have selects : strict_selection #|S| a 0.
  apply: (strict_selection_scaled d_gt0 b_ge0); rewrite ?rows_b // => i.
  by rewrite -big_mkcond /a /b; case: ifP; rewrite ?mul0r.
split=> // [q|w [best_w _] u].
  split=> [best_q|-> u]; last by rewrite !GE.
  apply: strictly_convex_unique _ best => [|u]; last by rewrite -!GE.
  by apply/strictly_convex_objective; rewrite ?rows_b.
have [_ convex /(strictly_convex_unique convex best_w)->] := selects.
by rewrite !whitened_loss // lerD2l /excess dot0l dot_ge0.
Qed.

(* Lemma 2, as the later proofs use it. *)
Lemma recovery_by_cancelling d (D : dataset R d) (S : {set D}) n :
  (0 < d)%N -> whitened D -> cancels (grad D) S -> row_full (span_of S) ->
  (#|S| <= n)%N -> exact_recovery D n.
Proof.
move=> d_gt0 white /cancels_relation[alpha relation] full few.
have [_ [[a_ge0 sum1 size] convex best] _] := lemma_2 d_gt0 white relation full.
by eexists; split; [split; [apply: a_ge0 | | apply: leq_trans few] | |].
Qed.

Theorem lemma_3 : stated (Lemma_3 R).
Proof.
move=> r D ustar /eqP full best; set x := @feature R r D.
have normal_star := best_fit_normal (@uniform_ge0 R r D) best.
have [u [S []]] := cheap_interpolant (@uniform_gt0 R r D) normal_star.
rewrite -/x [dimension x]full => few spanning fitted cheap.
have rankS : \rank (span_on x S) = r.
  apply/eqP; rewrite eqn_leq rank_leq_col -[X in (X <= _)%N]full mxrankS //.
  exact/span_on_subP.
have size : #|S| = r by have := rank_span_on_le_card x S; lia.
have interpolates i : i \in S -> dot (ustar + u) (x i) = label i.
  by move/fitted; rewrite -errorsD => /subr0_eq.
exists S, (ustar + u); split=> // [|w|].
- by rewrite /lin_independent size.
- split=> [fits|-> //]; apply/subr0_eq; move/eqP/full_spanP: rankS; apply.
  by move=> i iS; rewrite dotBl interpolates // fits ?subrr.
rewrite [loss D _](pythagoras _ normal_star) [_ + u]addrC addrK.
by rewrite [_.+1%:R]mulrS mulrDl mul1r lerD2l.
Qed.

(* Lemma 3 for the rows A of a family, as a dataset in their own span. Its
   optimum is 0, so the loss splits by Pythagoras. *)
Lemma interpolant_in_span d (I : finType) (x : I -> 'rV[R]_d) (y : I -> R)
    (A : {set I}) (r := \rank (span_on x A)) :
  \sum_(i in A) y i *: x i = 0 ->
  exists u (T : {set I}),
    [/\ T \subset A, (#|T| <= r)%N, (span_on x A <= span_on x T)%MS,
        forall i, i \in T -> dot u (x i) = y i
      & \sum_(i in A) dot u (x i) ^+ 2 <= r%:R * \sum_(i in A) y i ^+ 2].
Proof.
move=> sum0; have [A0|[i0 i0A]] := set_0Vmem A.
  exists 0, set0; rewrite A0 cards0 !big_set0 mulr0.
  by split=> // i; rewrite inE.
have has_row : (0 < #|'I_#|A| |)%N.
  by rewrite card_ord; apply/card_gt0P; exists i0.
pose B := row_base (span_on x A).
pose z (k : 'I_#|A|) := x (enum_val k) *m pinvmx B.
pose E := Dataset z (fun k => y (enum_val k)) has_row.
have zK k : z k *m B = x (enum_val k).
  by rewrite mulmxKpV // eq_row_base mem_span_on ?enum_valP.
have image (S : {set E}) : (span_on z S *m B :=: span_on x (enum_val @: S))%MS.
  apply: eqmx_trans (eqmx_sym (span_on_mulmx _ _ _)) _.
  rewrite /span_on big_imset /=; last by move=> k l _ _; apply: enum_val_inj.
  by under eq_bigr do rewrite zK.
have full : row_full (span_on z setT).
  rewrite -col_leq_rank (leq_trans _ (mxrankM_maxl _ B)) // image.
  apply/mxrankS/span_onS/subsetP => i iA.
  by rewrite -(enum_rankK_in iA iA) imset_f.
have normal0 : normal (uniform E) z (residual 0).
  rewrite /normal -[RHS](mul0mx _ (#|E|%:R^-1 *: pinvmx B)) -sum0.
  rewrite [in RHS]big_enum_val mulmx_suml; apply: eq_bigr => k _.
  by rewrite /residual dot0l subr0 -scalemxAr -scalemxAl scalerA.
have [S [u [size free /(_ u)[_ /(_ erefl) fitted]]]] :=
  lemma_3 (D := E) full (normal_best_fit (@uniform_ge0 _ _ E) normal0).
have same k : dot (u *m (pinvmx B)^T) (x (enum_val k)) = dot u (z k).
  by rewrite dot_mulmx trmxK.
rewrite [loss E u](pythagoras _ normal0) subr0 [_.+1%:R]mulrS mulrDl mul1r.
rewrite lerD2l.
move=> cheap; exists (u *m (pinvmx B)^T), (enum_val @: S); split.
- by apply/subsetP => _ /imsetP[k _ ->]; apply: enum_valP.
- by rewrite (leq_trans (leq_imset_card _ _)) ?size.
- by rewrite -image eqmxMfull ?eq_row_base //; apply/eqP; rewrite free.
- by move=> _ /imsetP[k /fitted + ->]; rewrite same.
move: cheap; rewrite /loss /objective /squares /uniform -!mulr_sumr mulrCA.
rewrite ler_pM2l ?invr_gt0 ?size_gt0 // ![\sum_(i in A) _]big_enum_val /=.
congr (_ <= _ * _); apply: eq_bigr => k _; first by rewrite same.
by rewrite /residual dot0l subr0.
Qed.

End Lemmas.
