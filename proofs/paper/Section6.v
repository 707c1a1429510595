(* Section 6 of the paper, "The budget 4 in dimension 3": statements 17 to 30.
   This file proves nothing. Terms.v and Definitions.v define the words.

   From Lemma 18 on, the dimension is 3, as in the section's title. A selection
   of "four points" has at most four. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Section6.
Variable R : rcfType.

(** * Penalty limits and anchors *)

Definition only_minimiser d (A : 'rV[R]_d -> Prop) (f : 'rV[R]_d -> R) q :=
  forall u, (A u /\ forall w, A w -> f u <= f w) <-> u = q.

(* A quadratic, whose Hessian is 2H if H is symmetric. *)
Definition quadratic d (H : 'M[R]_d) l c (q : 'rV[R]_d) :=
  dot (q *m H) q + dot l q + c.

(* C has full row rank. The quadratic G is convex and nonnegative, and qA is its
   only minimiser subject to C q = b. The nullspaces of H and C meet in 0. *)
Record penalty_setting k d (C : 'M[R]_(k, d)) b (H : 'M[R]_d) l c qA : Prop := {
  full_row_rank : \rank C = k;
  hessian_symmetric : H^T = H;
  quadratic_convex : forall u, 0 <= dot (u *m H) u;
  quadratic_nonnegative : forall q, 0 <= quadratic H l c q;
  constrained_minimiser :
    only_minimiser (fun q => q *m C^T = b) (quadratic H l c) qA;
  nullspaces_meet_in_0 : forall u : 'rV_d, u *m H = 0 -> u *m C^T = 0 -> u = 0
}.

(* Then G + lambda |C q - b|^2 is strictly convex and has one minimiser, which
   tends to qA as lambda grows. *)
Definition Lemma_17 : Prop :=
  forall k d (C : 'M[R]_(k, d)) b H l c qA, penalty_setting C b H l c qA ->
  let F lambda q :=
    quadratic H l c q + lambda * dot (q *m C^T - b) (q *m C^T - b) in
  (forall lambda : R, 0 < lambda ->
     strictly_convex (F lambda) /\ exists! q, minimises (F lambda) q) /\
  forall e : R, 0 < e -> exists2 large : R, 0 < large &
    forall (lambda : R) q, large <= lambda -> minimises (F lambda) q ->
      dot (q - qA) (q - qA) <= e.

(* With a row of label 0 and nonzero feature, four rows approach the ratio 3/2,
   which is the excess 1/2. *)
Definition Lemma_18 : Prop :=
  forall (D : dataset R 3) (i : D),
  whitened D -> anchor i -> approaches D 4 2%:R^-1.

(* With no such row, a positive triangle of gradients with the plane P gives
   four rows whose excess is at most 1 - R(P). *)
Definition Lemma_19 : Prop :=
  forall (D : dataset R 3) C,
  whitened D -> no_anchor D -> circuit_of_rank (grad D) 2 C ->
  attains D 4 (1 - energy_inside D (lin_span (grad D) C)).

(** * Five-vector positive bases *)

(* The terms for five members b1, ..., b5 of a family v. *)
Section FiveVectors.
Variables (I : finType) (v : I -> 'rV[R]_3) (b1 b2 b3 b4 b5 : I).

Definition five := [set b1; b2; b3; b4; b5].

Definition vec3 (x y z : R) : 'rV[R]_3 := \row_k [:: x; y; z]`_k.

(* Positive factors s and an invertible map A take them to the paper's form. *)
Definition normal_form kappa :=
  exists (s : I -> R) (A : 'M[R]_3),
    let a i := s i *: v i *m A in
    [/\ forall i, 0 < s i, A \in unitmx
      & [/\ a b1 = vec3 1 0 0, a b2 = vec3 0 1 0, a b3 = vec3 (-1) (-1) 0,
            a b4 = vec3 (- (kappa / 2%:R)) 0 1
          & a b5 = vec3 (- (kappa / 2%:R)) 0 (-1)]].

(* Positive factors give them the paper's two relations. *)
Definition two_relations kappa :=
  exists s : I -> R,
    let a i := s i *: v i in
    [/\ forall i, 0 < s i, a b1 + a b2 + a b3 = 0
      & kappa *: a b1 + a b4 + a b5 = 0].

Definition coupled_basis :=
  [/\ positive_basis v five, #|five| = 5%N
    & exists2 kappa, 0 < kappa & two_relations kappa].

(* The member g is of the type i j. Positive factors do not change this. *)
Definition has_type g i j := exists alpha beta,
  [/\ 0 < alpha, 0 < beta & - v g = alpha *: v i + beta *: v j].

Definition cross_type i j := i \in [set b2; b3] /\ j \in [set b4; b5].

Definition plane_of i j := lin_span v [set i; j].

Definition holds_triangle (P : 'M[R]_3) :=
  exists2 C, circuit_of_rank v 2 C & (lin_span v C == P)%MS.

(* No four members form a positive circuit of rank 3. *)
Definition no_full_circuit := forall C, ~ circuit_of_rank v 3 C.

End FiveVectors.

(* The classification. A positive basis of five vectors can be numbered so that
   it has the normal form for some kappa >= 0. It has a triangle b1 b2 b3. If
   kappa = 0, then b4 b5 is an opposite pair. If not, b1 b4 b5 is a triangle,
   and every other positive kappa would do as well. Lastly, the normal form and
   the two relations say the same. *)
Definition Theorem_20 : Prop :=
  forall (I : finType) (v : I -> 'rV[R]_3) B,
  positive_basis v B -> #|B| = 5%N ->
  (exists b1 b2 b3 b4 b5 (kappa : R),
    [/\ B = five b1 b2 b3 b4 b5,
        0 <= kappa /\ normal_form v b1 b2 b3 b4 b5 kappa,
        circuit_of_rank v 2 [set b1; b2; b3],
        kappa = 0 -> circuit_of_rank v 1 [set b4; b5]
      & 0 < kappa ->
          circuit_of_rank v 2 [set b1; b4; b5] /\
          forall other : R, 0 < other -> normal_form v b1 b2 b3 b4 b5 other]) /\
  forall b1 b2 b3 b4 b5 kappa, B = five b1 b2 b3 b4 b5 ->
    normal_form v b1 b2 b3 b4 b5 kappa <-> two_relations v b1 b2 b3 b4 b5 kappa.

(** * The coupled branch *)

(* In Lemmas 21 to 23 the family v is that of the gradients. Nothing else about
   the system matters, so we state them for every family. *)

(* The opposite of a nonzero gradient outside a coupled basis is a positive
   combination of one or two members of the basis. *)
Definition Lemma_21 : Prop :=
  forall (I : finType) (v : I -> 'rV[R]_3) b1 b2 b3 b4 b5,
  coupled_basis v b1 b2 b3 b4 b5 -> no_full_circuit v ->
  let B := five b1 b2 b3 b4 b5 in
  forall g, g \notin B -> v g != 0 ->
    (exists i (alpha : R), [/\ i \in B, 0 < alpha & - v g = alpha *: v i]) \/
    (exists i j, [/\ i \in B, j \in B, i != j & has_type v g i j]).

(* At most one of the four cross types occurs. *)
Definition Lemma_22 : Prop :=
  forall (I : finType) (v : I -> 'rV[R]_3) b1 b2 b3 b4 b5,
  coupled_basis v b1 b2 b3 b4 b5 -> no_full_circuit v ->
  forall p i j q i' j',
    cross_type b2 b3 b4 b5 i j -> has_type v p i j ->
    cross_type b2 b3 b4 b5 i' j' -> has_type v q i' j' ->
    i = i' /\ j = j'.

(* All gradients lie in the planes of the two triangles, or in those and the
   plane of one cross type. Each of these planes holds a positive triangle. *)
Definition Lemma_23 : Prop :=
  forall (I : finType) (v : I -> 'rV[R]_3) b1 b2 b3 b4 b5,
  coupled_basis v b1 b2 b3 b4 b5 -> no_full_circuit v ->
  let PA := plane_of v b1 b2 in let PB := plane_of v b1 b4 in
  [/\ holds_triangle v PA, holds_triangle v PB
    & (forall g, (v g <= PA)%MS \/ (v g <= PB)%MS) \/
      exists i j,
        [/\ cross_type b2 b3 b4 b5 i j, holds_triangle v (plane_of v i j)
          & forall g, [\/ v g <= PA, v g <= PB | v g <= plane_of v i j]%MS]].

(* With a coupled basis of gradients, no anchor and no positive circuit of rank
   3, four rows give an excess of at most 2/3. *)
Definition Proposition_24 : Prop :=
  forall (D : dataset R 3) b1 b2 b3 b4 b5, whitened D -> no_anchor D ->
  coupled_basis (grad D) b1 b2 b3 b4 b5 -> no_full_circuit (grad D) ->
  attains D 4 (2%:R / 3%:R).

(** * The split branch and the six-axis branch *)

(* A triangle T and an opposite pair A of gradients have a plane V and a line L
   that together span R^3. Every gradient lies in V or in L. *)
Definition split_branch (D : dataset R 3) (T A : {set D}) :=
  let V := lin_span (grad D) T in let L := lin_span (grad D) A in
  [/\ circuit_of_rank (grad D) 2 T, circuit_of_rank (grad D) 1 A,
      row_full (V + L)%MS
    & forall i, (grad D i <= V)%MS \/ (grad D i <= L)%MS].

Definition Proposition_25 : Prop :=
  forall (D : dataset R 3) (T A : {set D}),
  whitened D -> no_anchor D -> split_branch T A -> attains D 4 (2%:R / 3%:R).

(* A smallest positively spanning set B of nonzero gradients has six members,
   and every gradient lies on the line of one of them. *)
Definition six_axis_branch (D : dataset R 3) (B : {set D}) :=
  [/\ smallest_spanning (grad D) (nonzero_members (grad D)) B, #|B| = 6%N
    & forall i, exists2 b, b \in B & (grad D i <= grad D b)%MS].

Definition Proposition_26 : Prop :=
  forall (D : dataset R 3) (B : {set D}),
  whitened D -> no_anchor D -> six_axis_branch B -> attains D 4 (2%:R / 3%:R).

(** * The main theorem *)

Definition Theorem_27 : Prop := F_equals 3 4 (5%:R / 3%:R : R).

Definition guess (d n : nat) : R := 1 + (2 * d - n)%:R ^+ 2 / d%:R.

(* The guess is right at the budgets d, 2d - 1 and 2d. At (3,4) it gives 7/3,
   which is wrong. Among the cells (d, d + k) with k < d <= 3, it differs from
   1 + Gamma there and only there. *)
Definition Remark_28 : Prop :=
  [/\ forall d n : nat, (0 < d)%N -> n \in [:: d; 2 * d - 1; 2 * d]%N ->
        F_equals d n (guess d n),
      guess 3 4 = 7%:R / 3%:R, ~ F_equals 3 4 (guess 3 4)
    & forall d k, (k < d <= 3)%N ->
        guess d (d + k) != 1 + Gamma R d k <-> (d, k) = (3, 1)%N].

(* D has exactly five rows, and their gradients at the optimum are a coupled
   basis. *)
Definition coupled_class (D : dataset R 3) :=
  #|D| = 5%N /\ exists wstar (b1 b2 b3 b4 b5 : D),
    minimises (loss D) wstar /\
    coupled_basis (@gradient R 3 D wstar) b1 b2 b3 b4 b5.

(* On such a dataset the ratio at the budget 4 is strictly below 3/2. *)
Definition Proposition_29 : Prop :=
  forall D : dataset R 3, coupled_class D ->
  exists2 c, c < 3%:R / 2%:R & ratio_at_most D 4 c.

(* The remark asks whether 3/2 is the supremum over this class, when selections
   of every rank count. We state the answer: it is. *)
Definition Remark_30 : Prop :=
  (forall D : dataset R 3, coupled_class D -> ratio_at_most D 4 (3%:R / 2%:R))
  /\ forall b : R, b < 3%:R / 2%:R ->
       exists2 D : dataset R 3, coupled_class D & ratio_at_least D 4 b.

(** * The hypotheses can be met *)

(* Those of Lemma 17, with one constraint in the plane. *)
Definition Example_penalty : Prop :=
  exists (C : 'M[R]_(1, 2)) b H l c qA, penalty_setting C b H l c qA.

(* Those of Lemma 18. *)
Definition Example_anchor : Prop :=
  exists (D : dataset R 3) (i : D), whitened D /\ anchor i.

(* Those of statements 19 to 24, with a gradient of a cross type. Remark 30
   gives datasets that meet those of Proposition 29. *)
Definition Example_coupled : Prop :=
  exists (D : dataset R 3) b1 b2 b3 b4 b5 g,
    [/\ whitened D /\ no_anchor D, coupled_basis (grad D) b1 b2 b3 b4 b5,
        circuit_of_rank (grad D) 2 [set b1; b2; b3], no_full_circuit (grad D)
      & has_type (grad D) g b2 b4].

(* Those of Proposition 25. *)
Definition Example_split : Prop :=
  exists (D : dataset R 3) (T A : {set D}),
    [/\ whitened D, no_anchor D & split_branch T A].

(* Those of Proposition 26, and so of Theorem 8. *)
Definition Example_six_axes : Prop :=
  exists (D : dataset R 3) (B : {set D}),
    [/\ whitened D, no_anchor D & six_axis_branch B].

End Section6.
