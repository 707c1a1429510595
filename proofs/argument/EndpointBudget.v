(* Statements 8 to 11 of the paper: F(d, 2d - 1) = 1 + 1/d. Also the cases of
   low rank and of zero loss, with which each of its upper bounds begins. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares Learner Ratios Reaching Penalty.
From RiskRatio Require Import LowerBounds Terms Section2 Section3.
From RiskRatio Require Import PositiveSpan PositiveBasisLemmas StrictSelections.
From RiskRatio Require Import WhiteningMap Axes.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section LowRank.
Variables (R : realFieldType) (d : nat) (I : finType).
Variables (x : I -> 'rV[R]_d) (r : I -> R).
Implicit Types (S : {set I}).
Local Notation g := (fun i => r i *: x i).

(* A feature outside the span of the gradients has a zero gradient. So it
   raises the rank, and the gradients still cancel. *)
Lemma complete_rank S : cancels g S -> (span_on g setT <= span_on x S)%MS ->
  exists T, [/\ cancels g T, spans x T
              & (#|T| + \rank (span_on x S) <= #|S| + dimension x)%N].
Proof.
have [n] := ubnP (d - \rank (span_on x S));
  elim: n S => // n IH S gap inS holds.
have [/forallP all|/forallPn[i outside]] :=
  boolP [forall i, x i <= span_on x S]%MS.
  by exists S; split; rewrite // leq_add2l mxrankS ?span_onS ?subsetT.
have := rank_span_onU1 x i S; rewrite outside => higher.
have [|||T [inT spanT few]] := IH (i |: S).
- by have := rank_leq_col (span_on x (i |: S)); lia.
- apply: cancelsU inS => _ /set1P->.
  have [->|r_neq0] := eqVneq (r i) 0; first by rewrite scale0r oppr0;
    apply: in_cone0.
  case/negP: outside; rewrite -(eqmx_scale _ r_neq0).
  exact: submx_trans (mem_span_on g (in_setT i)) holds.
- by rewrite (submx_trans holds) ?span_onS ?subsetUr.
by exists T; split=> //; move: few; rewrite cardsU1; case: (_ \notin _); lia.
Qed.

Hypothesis sum0 : \sum_i r i *: x i = 0.

(* All gradients together cancel, with the coefficients 1. *)
Lemma all_cancel : cancels g setT.
Proof.
apply: (relation_cancels (c := fun=> 1)); split=> [i _|]; first exact: ltr01.
by rewrite -[RHS]sum0; apply: eq_big => i; rewrite ?inE ?scale1r.
Qed.

(* Steinitz's theorem in the span of the gradients, and then rows of zero
   gradient that complete the rank. *)
Lemma cancelling_rows : exists S,
  [/\ cancels g S, spans x S & (#|S| <= dimension g + dimension x)%N].
Proof.
have [S [_ inS spanS few]] := steinitz all_cancel.
have holds : (span_on g setT <= span_on x S)%MS.
  apply: submx_trans spanS _; apply/span_on_subP => i /(mem_span_on x).
  exact: scalemx_sub.
have [T [inT spanT size]] := complete_rank inS holds.
by exists T; split=> //; have := mxrankS holds; rewrite {1}/dimension; lia.
Qed.

End LowRank.

Section Degenerate.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Local Notation x := (@feature R d D).

(* At the optimum, the gradients sum to zero. *)
Lemma sum_gradients wstar :
  minimises (loss D) wstar -> \sum_(i : D) gradient wstar i = 0.
Proof.
move/(best_fit_normal (@uniform_ge0 _ _ D)) => normal_star.
rewrite -[RHS](scaler0 _ #|D|%:R) -[in RHS]normal_star scaler_sumr.
by apply: eq_bigr => i _; rewrite scalerA mulVKf ?gt_eqF ?size_gt0.
Qed.

(* Spanning rows whose gradients cancel have the optimum as a best fit. *)
Lemma ratio_by_ranks wstar n : (0 < n)%N -> minimises (loss D) wstar ->
  (dimension (@gradient R d D wstar) + dimension x <= n)%N ->
  ratio_at_most D n 1.
Proof.
move=> n_gt0 best room; apply: (reaches_ratio_at_most n_gt0 (lexx 1) best).
have [S [/cancels_relation[c [c_gt0 sum0]] spanS few]] :=
  cancelling_rows (sum_gradients best).
exists 0, S; split=> //; first exact: leq_trans room.
  exists (fun i => c i * residual wstar i) => [|i iS].
    by rewrite -[RHS]sum0; apply: eq_bigr => i _; rewrite scalerA.
  by rewrite errors0 -mulrA pmulr_rgt0 ?c_gt0 // -expr2 exprn_even_gt0.
by rewrite (eq_squares _ (errors0 _ _)) mul1r.
Qed.

(* Twice the rank of the features is enough for the ratio 1. *)
Lemma ratio_low_rank n :
  (0 < n)%N -> (2 * dimension x <= n)%N -> ratio_at_most D n 1.
Proof.
move=> n_gt0 room; have [wstar best] := least_loss_exists D.
apply: (ratio_by_ranks n_gt0 best); apply: leq_trans room.
rewrite mul2n -addnn leq_add2r; apply/mxrankS/span_on_subP => i _.
by rewrite scalemx_sub ?mem_span_on.
Qed.

(* If the least loss is 0, all gradients vanish, and d rows are enough. *)
Lemma ratio_zero_loss wstar n : (0 < n)%N -> (d <= n)%N ->
  minimises (loss D) wstar -> loss D wstar <= 0 -> ratio_at_most D n 1.
Proof.
move=> n_gt0 room best le0; apply: (ratio_by_ranks n_gt0 best).
suff -> : dimension (@gradient R d D wstar) = 0%N.
  exact: leq_trans (rank_leq_col _) room.
apply/eqP; rewrite mxrank_eq0 -submx0; apply/span_on_subP => i _.
rewrite /gradient (squares_le0 (@uniform_ge0 _ _ D) le0) ?scale0r ?sub0mx //.
by rewrite lt0r_neq0 ?uniform_gt0.
Qed.

End Degenerate.

Section Theorems.
Variable R : rcfType.

(* With full rank, either the least loss is 0 or the dataset can be whitened. *)
Lemma ratio_full_rank d (D : dataset R d) n c :
  (0 < n)%N -> (d <= n)%N -> 0 <= c -> row_full (span_of [set: D]) ->
  (forall W : dataset R d, whitened W -> approaches W n c) ->
  ratio_at_most D n (1 + c).
Proof.
move=> n_gt0 room c_ge0 full bound; have [wstar best] := least_loss_exists D.
have [le0|loss_gt0] := lerP (loss D wstar) 0.
  by apply: ratio_at_most_mono (ratio_zero_loss n_gt0 room best le0);
    rewrite ?lerDl.
exact: ratio_by_whitening full best loss_gt0 c_ge0 bound.
Qed.

(* If the budget also settles each lower rank, whitened systems decide. *)
Lemma F_by_whitening d n (c : R) :
  (0 < n)%N -> (d <= n)%N -> (2 * d.-1 <= n)%N -> 0 <= c ->
  (forall W : dataset R d, whitened W -> approaches W n c) ->
  F_at_most d n (1 + c).
Proof.
move=> n_gt0 room twice c_ge0 bound D.
have [full|] := boolP (row_full (span_of [set: D])).
  exact: ratio_full_rank.
rewrite -col_leq_rank -ltnNge -[\rank _]/(dimension (@feature R d D)) => low.
by apply: ratio_at_most_mono (ratio_low_rank n_gt0 _); rewrite ?lerDl //; lia.
Qed.

(* Gradients that span and sum to zero span positively, without the zeros. *)
Lemma gradients_positively_span d (D : dataset R d) :
  whitened D -> row_full (span_on (grad D) setT) ->
  positively_spans (grad D) (nonzero_members (grad D)).
Proof.
move=> /whitened_gradients/all_cancel inT /(cancels_spanning inT).
move/spanning_trans; apply=> i _; have [zero|nonzero] := eqVneq (grad D i) 0.
  by rewrite -/(grad D i) zero; apply: in_cone0.
by apply: (in_cone_mem (grad D)); rewrite inE.
Qed.

(* With no anchor they do span, as the features do. *)
Lemma no_anchor_positively_span d (D : dataset R d) :
  whitened D -> no_anchor D ->
  positively_spans (grad D) (nonzero_members (grad D)).
Proof.
move=> white none; apply: gradients_positively_span => //.
rewrite -sub1mx (submx_trans (submx_full _ (whitened_full white))) //.
apply/span_on_subP => i /(mem_span_on (grad D)).
exact/submx_trans/feature_sub_grad.
Qed.

(* Gradients that positively span are an exact certificate. *)
Lemma recovery_by_spanning d (D : dataset R d) (S : {set D}) n :
  (0 < d)%N -> whitened D -> positively_spans (grad D) S -> (#|S| <= n)%N ->
  exact_recovery D n.
Proof.
move=> d_gt0 white all; have [[l /relation_cancels inS] _ _ _] := lemma_5 all.
apply: recovery_by_cancelling inS _ => //.
by rewrite -sub1mx (submx_trans _ (span_grad_sub S)) ?sub1mx ?spanning_full.
Qed.

(* If a smallest positively spanning set needs 2d members, Lemma 6 puts the
   whole family on its lines. *)
Lemma rigid_lines d (I : finType) (v : I -> 'rV[R]_d) B : (0 < d)%N ->
  smallest_spanning v (nonzero_members v) B -> (2 * d - 1 < #|B|)%N ->
  forall i, exists2 k, k \in B & (v i <= v k)%MS.
Proof.
move=> d_gt0 [BG all least] large.
have [|A unitA cover] := @lemma_6 R d I v (nonzero_members v).
  split=> // [x|S SG few /(least _ SG)]; last by lia.
  exact: in_coneS BG (all x).
exact: lines_of_spanning unitA (spanning_full all) cover.
Qed.

(* The cases are the paper's, by the rank of the gradients. Its case of rank 0
   needs no separate treatment here. *)
Theorem theorem_8 : stated (Theorem_8 R).
Proof.
move=> d D d_gt0 white; have exact :
  0 <= d%:R^-1 :> R by rewrite invr_ge0 ler0n.
have [full|] := boolP (row_full (span_on (grad D) setT)); last first.
  rewrite -col_leq_rank -ltnNge => low; apply: recovery_attains exact _.
  have [S [inS spanS few]] := cancelling_rows (whitened_gradients white).
  apply: (recovery_by_cancelling d_gt0 white inS).
    rewrite -sub1mx (submx_trans (submx_full _ (whitened_full white))) //.
    exact/span_on_subP.
  apply: leq_trans few _; rewrite /dimension (eqP (whitened_full white)).
  by rewrite -/(grad D); lia.
have [B smallest] := smallest_spanning_exists
  (gradients_positively_span white full).
have basis := smallest_spanning_basis smallest.
have [small|large] := leqP #|B| (2 * d - 1).
  exact/(recovery_attains exact)/(recovery_by_spanning d_gt0 white basis.1).
have [/andP[_ most] pairs] := lemma_4 d_gt0 basis.
have [|a [b lines]] := pairs_axes (pairs _) (rigid_lines d_gt0 smallest large).
  by lia.
have [[i anchored]|none] := anchor_or_none D.
  have [S [inS spanS few]] := anchor_replaces_pair d_gt0 lines anchored.
  exact/(recovery_attains exact)/(recovery_by_cancelling d_gt0 white inS).
exact: axes_all_but_one_pair lines white none.
Qed.

Theorem theorem_9 : stated (Theorem_9 R).
Proof.
move=> d D d_gt0; apply: F_by_whitening; rewrite ?invr_ge0 ?ler0n //; try lia.
by move=> W white; apply/attains_approaches/theorem_8.
Qed.

(* The dataset has d blocks of dimension 1: a shifted cross-polytope. *)
Theorem theorem_10 : stated (Theorem_10 R).
Proof. exact: F_at_least_endpoint. Qed.

Theorem corollary_11 : stated (Corollary_11 R).
Proof.
have value d : (0 < d)%N -> F_equals d (2 * d - 1) (1 + d%:R^-1 : R).
  by move=> d_gt0; split=> [D|]; [apply: theorem_9 | apply: theorem_10].
split=> //; rewrite [3%:R]mulrSr mulrDl divff ?pnatr_eq0 // mul1r.
exact: value 2%N isT.
Qed.

End Theorems.
