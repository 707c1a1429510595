(* Section 7 of the paper, the budget 5 in dimension 4: statements 31 to 47.
   This file proves nothing. It uses the terms of Definitions.v and Terms.v.

   "A five-point selection" has at most five rows. The paper's |q|^2 is the
   excess, so its bound 5/3 on 1 + |q|^2 reads 2/3 here. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(** * The terms of this section *)

Section AnyDimension.
Variables (R : realFieldType) (d : nat) (D : dataset R d).

(* v_i = xi_i / eta_i. As 1/0 is 0, it is 0 for a row with no feature. *)
Definition projective (i : D) := (label i)^-1 *: feature i.

(* v_i is a combination of the d independent members S, with coefficients that
   are all strictly positive. *)
Definition generated_by (v : D -> 'rV[R]_d) (S : {set D}) i :=
  [/\ #|S| = d, lin_independent v S
    & exists2 kappa : D -> R,
        forall j, j \in S -> 0 < kappa j & v i = \sum_(j in S) kappa j *: v j].

(* The paper's "strictly d-generated", by the vectors of other rows. *)
Definition strictly_generated v i :=
  exists2 S : {set D}, i \notin S & generated_by v S i.

(* The hypothesis of Lemma 45. The point qB fits d independent projective
   points, and every row with |z_i| > 1 is strictly generated. *)
Definition has_extremal_basis := exists (S : {set D}) qB,
  [/\ #|S| = d, lin_independent projective S,
      forall j, j \in S -> dot qB (projective j) = 1
    & forall i, 1 < `|dot qB (projective i)| ->
        strictly_generated projective i].

(* Modulo P, every feature lies on one of two lines. *)
Definition on_two_lines (P : 'M[R]_d) := exists u1 u2 : 'rV[R]_d,
  forall i : D, (feature i <= P + u1)%MS \/ (feature i <= P + u2)%MS.

(* No r + 1 gradients form a positive circuit of rank r. *)
Definition no_circuit_of_rank r := forall C, ~ circuit_of_rank (grad D) r C.

End AnyDimension.

Arguments projective {R d} D i.
Arguments has_extremal_basis {R d} D.
Arguments on_two_lines {R d} D P.
Arguments no_circuit_of_rank {R d} D r.

Section DimensionFour.
Variables (R : realFieldType) (D : dataset R 4).
Implicit Types (A B C : {set D}) (a c h i : D).
Local Notation g := (grad D).

(* The standing hypotheses of "Branch reductions". They include that B, and so
   the set of all nonzero gradients, positively spans. *)
Definition standing B :=
  [/\ whitened D, no_anchor D & smallest_spanning g (nonzero_members g) B].

(* Disjoint triangles whose planes are complementary. *)
Definition complementary_triangles A C :=
  [/\ [disjoint A & C], circuit_of_rank g 2 A, circuit_of_rank g 2 C,
      (lin_span g A :&: lin_span g C)%MS = 0
    & row_full (lin_span g A + lin_span g C)%MS].

(* The two-block case. *)
Definition two_blocks A C := standing (A :|: C) /\ complementary_triangles A C.

(* Every gradient lies in the plane of A or in that of C. *)
Definition within_planes A C :=
  forall i, (g i <= lin_span g A)%MS \/ (g i <= lin_span g C)%MS.

(* Definition 39: h is a cross gradient of the type (a, c). The representation
   is minimal, because the gradients of a and c are independent. *)
Definition cross A C h a c :=
  [/\ g h != 0, a \in A, c \in C
    & exists alpha beta,
        [/\ 0 < alpha, 0 < beta & g h + alpha *: g a + beta *: g c = 0]].

(* Cross gradients occur, and all use the same a, or all use the same c. *)
Definition shared_endpoint A C :=
  (exists h a c, cross A C h a c) /\
  ((exists a0, forall h a c, cross A C h a c -> a = a0) \/
   (exists c0, forall h a c, cross A C h a c -> c = c0)).

(* Definition 39: the rectangle branch, with the types (a1, c1) and (a2, c2). *)
Definition rectangle A C a1 a2 c1 c2 :=
  [/\ two_blocks A C, a1 != a2, c1 != c2,
      exists h, cross A C h a1 c1 & exists k, cross A C k a2 c2].

(* The gradient of i lies on none of the four side lines. *)
Definition off_side a1 a2 c1 c2 i :=
  forall j, j \in [:: a1; a2; c1; c2] -> ~~ (g i <= g j)%MS.

End DimensionFour.

Section Statements.
Variable R : rcfType.

(** * Interface lemmas *)

(* In dimension 3, four rows come as near as we like to the excess 2/3. *)
Definition Theorem_31 : Prop := forall D : dataset R 3,
  whitened D -> approaches D 4 (2%:R / 3%:R).

(* In dimension 4 five rows do so, if some row is an anchor. *)
Definition Corollary_32 : Prop := forall (D : dataset R 4) (i : D),
  whitened D -> anchor i -> approaches D 5 (2%:R / 3%:R).

(** * Completion and circuit-star lemmas *)

(* Independent members of B cancel g, and form a positive circuit with it. The
   vector g is the member i of the same family, inside B or not. *)
Definition Lemma_33 : Prop :=
  forall m (I : finType) (v : I -> 'rV[R]_m) (B : {set I}) i,
  positively_spans v B -> v i != 0 ->
  exists (T : {set I}) (alpha : I -> R),
    [/\ T \subset B, lin_independent v T, forall t, t \in T -> 0 < alpha t,
        - v i = \sum_(t in T) alpha t *: v t
      & circuit_of_rank v #|T| (i |: T)].

(* A circuit of rank r with the span P is completed by d - r more rows, at an
   excess of at most (d - r) E(P). *)
Definition Lemma_34 : Prop := forall d (D : dataset R d) r (C : {set D}),
  whitened D -> circuit_of_rank (grad D) r C ->
  attains D d.+1 ((d - r)%:R * energy_outside D (lin_span (grad D) C)).

(* A triangle, modulo whose plane the features lie on two lines. *)
Definition Lemma_35 : Prop := forall (D : dataset R 4) (C : {set D}),
  whitened D -> circuit_of_rank (grad D) 2 C ->
  on_two_lines D (lin_span (grad D) C) -> attains D 5 1.

(** * Branch reductions *)

Definition Proposition_36 : Prop := forall (D : dataset R 4) (B : {set D}),
  standing B -> #|B| = 5%N -> exact_recovery D 5.

(* Six gradients hold a circuit of rank 3, or are two triangles. *)
Definition Proposition_37 : Prop := forall (D : dataset R 4) (B : {set D}),
  standing B -> #|B| = 6%N ->
  (exists C : {set D}, let E := energy_outside D (lin_span (grad D) C) in
     [/\ C \subset B, circuit_of_rank (grad D) 3 C, attains D 5 E & E <= 1]) \/
  (exists A C, B = A :|: C /\ complementary_triangles A C).

(* Two blocks with no gradient outside their planes. *)
Definition Proposition_38 : Prop := forall (D : dataset R 4) (A C : {set D}),
  two_blocks A C -> within_planes A C -> attains D 5 1.

(* Two blocks whose crosses share an endpoint. *)
Definition Proposition_40 : Prop := forall (D : dataset R 4) (A C : {set D}),
  two_blocks A C -> shared_endpoint A C -> no_circuit_of_rank D 3 ->
  (forall S : {set D}, #|S| = 5%N -> ~ positively_spans (grad D) S) ->
  attains D 5 1.

Definition Proposition_41 : Prop := forall (D : dataset R 4) (B : {set D}),
  standing B -> #|B| = 7%N -> attains D 5 1.

Definition Proposition_42 : Prop := forall (D : dataset R 4) (B : {set D}),
  standing B -> #|B| = 8%N -> attains D 5 (3%:R / 4%:R).

(** * The rectangle branch *)

(* With no circuit of rank 3 or 4, a gradient off the side lines is strictly
   4-generated. *)
Definition Lemma_43 : Prop :=
  forall (D : dataset R 4) (A C : {set D}) a1 a2 c1 c2,
  rectangle A C a1 a2 c1 c2 ->
  no_circuit_of_rank D 3 -> no_circuit_of_rank D 4 ->
  forall i, grad D i != 0 -> off_side a1 a2 c1 c2 i ->
  strictly_generated (grad D) i.

(* A point of the sign cone is the minimiser for some weights on exactly the
   row i and its generators. The system need not be whitened. *)
Definition Lemma_44 : Prop := forall d (D : dataset R d) (S : {set D}) i q,
  generated_by (projective D) S i -> 1 < dot q (projective D i) ->
  (forall j, j \in S -> dot q (projective D j) < 1) ->
  exists2 a : D -> R, strict_selection d.+1 a q & [set j | a j != 0] = i |: S.

(* An extremal basis bounds the infimum of the excess by 1. *)
Definition Lemma_45 : Prop := forall d (D : dataset R d),
  whitened D -> no_anchor D -> has_extremal_basis D -> approaches D d.+1 1.

(* The print says "some selection". We read "some strictly convex selection",
   which is what the proof gives and what Theorem 47 needs. *)
Definition Proposition_46 : Prop :=
  forall (D : dataset R 4) (A C : {set D}) a1 a2 c1 c2,
  rectangle A C a1 a2 c1 c2 ->
  attains D 5 1 \/ (has_extremal_basis D /\ approaches D 5 1).

(* Without those words the first alternative is empty: the learner returns 0
   from one triangle, by its tie rule, which whitening does not keep. *)
Definition Proposition_46_literal_is_empty : Prop :=
  forall (D : dataset R 4) (A : {set D}), circuit_of_rank (grad D) 2 A ->
  exists2 a : D -> R, selection 3 a & output a 0.

(** * The main theorem *)

Definition Theorem_47 : Prop := F_equals 4 5 (2%:R : R).

(** * Each set of hypotheses can be met *)

(* Corollary 32. *)
Definition Example_anchor_in_4 : Prop :=
  exists (D : dataset R 4) (i : D), whitened D /\ anchor i.

(* Lemmas 34 and 35. *)
Definition Example_star : Prop := exists (D : dataset R 4) (C : {set D}),
  [/\ whitened D, circuit_of_rank (grad D) 2 C
    & on_two_lines D (lin_span (grad D) C)].

(* Propositions 36, 37, 41 and 42, and with them Lemma 33. *)
Definition Example_basis_sizes : Prop := forall n, (5 <= n <= 8)%N ->
  exists (D : dataset R 4) (B : {set D}), standing B /\ #|B| = n.

(* Proposition 38. *)
Definition Example_two_blocks : Prop :=
  exists (D : dataset R 4) (A C : {set D}), two_blocks A C /\ within_planes A C.

(* Proposition 40. *)
Definition Example_shared_endpoint : Prop :=
  exists (D : dataset R 4) (A C : {set D}),
  [/\ two_blocks A C, shared_endpoint A C, no_circuit_of_rank D 3
    & forall S : {set D}, #|S| = 5%N -> ~ positively_spans (grad D) S].

(* Lemma 43 and Proposition 46. *)
Definition Example_rectangle_branch : Prop :=
  exists (D : dataset R 4) (A C : {set D}) a1 a2 c1 c2,
  [/\ rectangle A C a1 a2 c1 c2, no_circuit_of_rank D 3, no_circuit_of_rank D 4
    & exists2 i, grad D i != 0 & off_side a1 a2 c1 c2 i].

(* Lemma 44. *)
Definition Example_sign_cone : Prop :=
  exists (D : dataset R 4) (S : {set D}) i q,
  [/\ whitened D, generated_by (projective D) S i, 1 < dot q (projective D i)
    & forall j, j \in S -> dot q (projective D j) < 1].

(* Lemma 45. *)
Definition Example_extremal_basis : Prop :=
  exists D : dataset R 4, [/\ whitened D, no_anchor D & has_extremal_basis D].

End Statements.
