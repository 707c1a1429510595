(* F(4,5) = 2 by the paper's own argument: the interface with dimension 3
   (Theorem 31, Corollary 32), the bases of seven and eight gradients
   (Propositions 41 and 42), and the case analysis of Theorem 47. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Ratios Harmonic.
From RiskRatio Require Import Terms Section2 Section3 Section7 PositiveSpan.
From RiskRatio Require Import PositiveBasisLemmas StrictSelections WhiteningMap.
From RiskRatio Require Import Axes EndpointBudget BlockInstances PenaltyLimit.
From RiskRatio Require Import ThreeFour.
From RiskRatio Require Import MinimalCone Completion SixGradients.
From RiskRatio Require Import SevenGradients RectangleBranch.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Features in a subspace *)

Section Isometry.
Variables (R : realFieldType) (d k : nat) (D : dataset R d) (E : 'M[R]_(k, d)).
Hypothesis orthonormal : E *m E^T = 1%:M.
Hypothesis inside : forall i : D, (feature i <= E)%MS.

(* The dataset in the coordinates of the orthonormal rows E. *)
Definition in_subspace :=
  Dataset (fun i : D => feature i *m E^T) (@label R d D) (has_row D).

(* A point of the subspace has the same objective in both. *)
Lemma objective_embedded (a : D -> R) u :
  objective a (u *m E) = objective (D := in_subspace) a u.
Proof. by apply: eq_bigr => i _; rewrite /residual dot_mulmx. Qed.

(* Any other point predicts as its projection does. *)
Lemma objective_projected (a : D -> R) w :
  objective a w = objective (D := in_subspace) a (w *m E^T).
Proof.
apply: eq_bigr => i _; rewrite /residual /= dot_mulmx trmxK.
by have /submxP[c ->] := inside i; rewrite -(mulmxA c) orthonormal mulmx1.
Qed.

(* The embedding keeps lengths. *)
Lemma length_embedded (u : 'rV_k) : dot (u *m E) (u *m E) = dot u u.
Proof. by rewrite dot_mulmx -mulmxA orthonormal mulmx1. Qed.

(* The projection does not increase them: this is Bessel's inequality. *)
Lemma length_projected (w : 'rV_d) : dot (w *m E^T) (w *m E^T) <= dot w w.
Proof.
have := dot_ge0 (w - w *m E^T *m E).
rewrite dotBl !dotBr length_embedded (dotC w (_ *m E)) (dot_mulmx E).
by rewrite subrr subr0 subr_ge0.
Qed.

(* So the learner acts alike in both, and a bound on the ratio carries over. *)
Lemma ratio_in_subspace n c : ratio_at_most in_subspace n c ->
  ratio_at_most D n c.
Proof.
have best (a : D -> R) u : minimises (objective (D := in_subspace) a) u ->
    minimises (objective a) (u *m E).
  by move=> best_u w; rewrite objective_embedded objective_projected.
case=> ustar /best best_star [c_ge1 bound]; exists (ustar *m E) => //.
split=> // e /bound[_ [a [u [selects [best_u least] <-]]] close].
exists (loss D (u *m E)); last by rewrite /loss !objective_embedded.
exists a, (u *m E); split=> //; split=> [|w best_w]; first exact: best.
rewrite length_embedded (le_trans _ (length_projected w)) // least // => z.
by rewrite -objective_projected -objective_embedded.
Qed.

End Isometry.

Section Statements.
Variable R : rcfType.

(* A dataset whose features have the rank k is isometric to one in R^k. *)
Lemma ratio_of_rank d k (D : dataset R d) n c :
  \rank (span_of [set: D]) = k -> F_at_most k n c -> ratio_at_most D n c.
Proof.
move=> rank_k bound; have identity : positive_definite (1%:M : 'M[R]_d).
  by split=> [|u]; rewrite ?trmx1 // mulmx1 dot_gt0.
have [E inside] := orthonormal_rows identity (eq_leq (esym rank_k)).
rewrite mulmx1 => orthonormal;
  apply: (ratio_in_subspace orthonormal _ (bound _)) => i.
apply: submx_trans (mem_span_on _ (in_setT i)) _.
rewrite -(geq_leqif (mxrank_leqif_sup inside)) rank_k.
by rewrite (leq_trans _ (mxrankM_maxl E E^T)) // orthonormal mxrank1.
Qed.

(** * The interface with dimension 3 *)

(* Lemma 18, or the case analysis within the proof of Theorem 27. *)
Theorem theorem_31 : stated (Theorem_31 R).
Proof. exact: whitened_3_4. Qed.

(* Project along the anchor, and add it with the penalty of Lemma 17. *)
Theorem corollary_32 : stated (Corollary_32 R).
Proof.
by move=> D i white /(anchored_reduction white); apply; apply: theorem_31.
Qed.

(** * Seven and eight gradients *)

(* With no anchor, the features lie on the two lines of SevenGradients.v. *)
Lemma seven_on_two_lines (D : dataset R 4) (B : {set D}) :
  standing B -> #|B| = 7%N -> no_circuit_of_rank D 3 ->
    no_circuit_of_rank D 4 ->
  exists2 C, circuit_of_rank (grad D) 2 C &
    on_two_lines D (lin_span (grad D) C).
Proof.
move=> [_ none smallest] seven no3 no4.
have [C [triangle [u1 [u2 lines]]]] :=
  seven_star smallest seven (no_long_circuit no3 no4).
exists C => //; exists u1, u2 => i; have /submx_trans along :=
  feature_sub_grad i none.
by case: (lines i) => /along; [left | right].
Qed.

(* Leave by a long circuit, or apply Lemma 35. *)
Theorem proposition_41 : stated (Proposition_41 R).
Proof.
move=> D B stand seven; have [white _ _] := stand.
have [//|[no3 no4]] := long_circuit_or_none white.
by have [C] := seven_on_two_lines stand seven no3 no4; apply: lemma_35.
Qed.

(* By Lemma 6 there are four lines. Keep a pair on the one of largest energy. *)
Theorem proposition_42 : stated (Proposition_42 R).
Proof.
move=> D B [white none smallest] eight.
have [_ /(_ eight) pairs] :=
  lemma_4 (ltn0Sn 3) (smallest_spanning_basis smallest).
have [|a [b lines]] := pairs_axes pairs (rigid_lines (ltn0Sn 3) smallest _).
  by rewrite eight.
apply: attains_weaken (axes_one_pair (ltn0Sn 3) lines white none) => //.
by rewrite ler_pdivlMr ?ltr0n // mulrBl mul1r mulVf ?pnatr_eq0 // mulrSr addrK.
Qed.

(** * The main theorem *)

(* Two triangles: no cross, a shared endpoint, or a rectangle. *)
Lemma two_blocks_approach (D : dataset R 4) (A C : {set D}) :
  two_blocks A C -> approaches D 5 1.
Proof.
move=> two; have [[white _ _] blocks] := two.
have [/attains_approaches //|[no3 no4]] := long_circuit_or_none white.
case: (cross_trichotomy blocks) => [no_cross|shared|].
- apply/attains_approaches/(proposition_38 two) => i.
  by case: (plane_or_cross i two no3 no4) => [||[a [c /no_cross]]];
    [left|right|].
- apply/attains_approaches/(proposition_40 two shared no3) => S five spanS.
  by have [_ /(_ five)[_ _ /no4]] := lemma_5 spanS.
case=> a1 [a2 [c1 [c2 [a12 c12 first second]]]].
by have [/attains_approaches|[]] :=
  proposition_46 (And5 two a12 c12 first second).
Qed.

(* An anchor, or a smallest positively spanning set of 5 to 8 gradients. *)
Lemma whitened_4_5 (D : dataset R 4) : whitened D -> approaches D 5 1.
Proof.
move=> white; have [[i /(corollary_32 white)]|none] := anchor_or_none D.
  by apply: approaches_weaken; rewrite ler_pdivrMr ?ltr0n // mul1r ler_nat.
have [B smallest] :=
  smallest_spanning_exists (no_anchor_positively_span white none).
have stand : standing B by [].
have [sizes _] := lemma_4 (ltn0Sn 3) (smallest_spanning_basis smallest).
have : #|B| \in iota 5 4 by rewrite mem_iota.
rewrite !inE => /or4P[] /eqP size.
- exact/attains_approaches/(recovery_attains ler01)/(proposition_36 stand).
- have [[C [_ _ completed le1]]|[A [C [parts blocks]]]] :=
    proposition_37 stand size.
    exact/attains_approaches/(attains_weaken _ le1 completed).
  by rewrite parts in stand; apply: two_blocks_approach (conj stand blocks).
- exact/attains_approaches/(proposition_41 stand).
- apply/attains_approaches/(attains_weaken _ _ (proposition_42 stand size))
    => //.
  by rewrite ler_pdivrMr ?ltr0n // mul1r ler_nat.
Qed.

(* Below the rank 3 the budget is twice the rank, and at the rank 3 it is the
   budget of Theorem 9. *)
Theorem theorem_47 : stated (Theorem_47 R).
Proof.
split=> [D|]; last first.
  have := @theorem_13 R 4 1 isT; rewrite Gamma_ratE.
  have /eqP-> : Gamma_rat 4 1 == 1 by vm_compute.
  by rewrite rmorph1.
have [low|full|three] := ltngtP (\rank (span_of [set: D])) 3.
- apply: ratio_at_most_mono (ratio_low_rank (n := 4) _ _) => //;
    first by rewrite ler1n.
  by rewrite (@leq_mul2l 2 _ 2).
- by apply: (@ratio_full_rank R 4 D 5 1) whitened_4_5;
    rewrite ?ler01 // -col_leq_rank.
apply: ratio_at_most_mono
  (ratio_of_rank three (fun E => theorem_9 E isT)) => //.
by rewrite lerD2l invf_le1 ?ltr0n ?ler1n.
Qed.

End Statements.
