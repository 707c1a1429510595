(* Section 2 of the paper, "Preliminaries": statements 1 to 7. This file proves
   nothing. Terms.v and Definitions.v define the words. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Section2.
Variable R : rcfType.

(** * Whitening *)

(* Whitening gives the three identities, and turns the risk ratio of w into
   1 + |q|^2. The paper takes for S the symmetric square root of H. We allow
   every S with S^T S = H, and show that there is one. *)
Definition Lemma_1 : Prop :=
  forall d (D : dataset R d) wstar,
  positive_definite (covariance D) ->
  minimises (loss D) wstar -> 0 < loss D wstar ->
  [/\ forall w, minimises (loss D) w -> w = wstar,
      exists S : 'M_d, S^T *m S = covariance D
    & forall S : 'M_d, S^T *m S = covariance D ->
        whitened (whitening D wstar S) /\
        forall w,
          loss D w / loss D wstar = 1 + excess (whitened_point D wstar S w)].

(* The exact certificate. If positive weights cancel the gradients of rows whose
   features span, then 0 alone minimises their objective. Scaled to sum to 1,
   the weights are a selection whose output has the least loss. *)
Definition Lemma_2 : Prop :=
  forall d (D : dataset R d) (S : {set D}) alpha,
  (0 < d)%N -> whitened D ->
  positive_relation (grad D) S alpha -> row_full (span_of S) ->
  let G q := \sum_(i in S) alpha i * (dot q (feature i) - label i) ^+ 2 in
  let a i := if i \in S then alpha i / (\sum_(j in S) alpha j) else 0 in
  [/\ forall q, minimises G q <-> q = 0,
      strict_selection #|S| a 0
    & forall w, output a w -> minimises (loss D) w].

(* Volume sampling. If the features span R^r, then some r rows with independent
   features have an interpolant u within the factor r + 1 of the least loss. *)
Definition Lemma_3 : Prop :=
  forall r (D : dataset R r) ustar,
  row_full (span_of [set: D]) -> minimises (loss D) ustar ->
  exists (S : {set D}) u,
    [/\ #|S| = r, lin_independent (@feature R r D) S,
        forall w, (forall i, i \in S -> dot w (feature i) = label i) <-> w = u
      & loss D u <= r.+1%:R * loss D ustar].

(** * Positive spanning sets *)

(* B consists of a linear basis, the v (a j), and of one negative multiple of
   each of its vectors, the v (b j). *)
Definition opposite_pairs m (I : finType) (v : I -> 'rV[R]_m) (B : {set I}) :=
  exists (a b : 'I_m -> I) (lambda : 'I_m -> R),
    [/\ (\matrix_j v (a j)) \in unitmx, forall j, 0 < lambda j,
        forall j, v (b j) = - (lambda j *: v (a j))
      & B = [set a j | j : 'I_m] :|: [set b j | j : 'I_m]].

(* A positive basis of R^m has from m + 1 to 2m members, and with 2m members it
   consists of opposite pairs. *)
Definition sizes_of_positive_bases m :=
  forall (I : finType) (v : I -> 'rV[R]_m) B, positive_basis v B ->
  (m + 1 <= #|B| <= 2 * m)%N /\ (#|B| = (2 * m)%N -> opposite_pairs v B).

Definition Lemma_4 : Prop := forall m, (0 < m)%N -> sizes_of_positive_bases m.

(* False for m = 0, where the positive basis is empty. That case arises from
   Lemma 7, when the circuit spans. *)
Definition Lemma_4_as_printed : Prop := forall m, sizes_of_positive_bases m.

(* The terms of Lemma 5. A vector of R^p is a function from the indices to R. *)
Section Coefficients.
Variable I : finType.
Implicit Types (f g l : I -> R) (K : (I -> R) -> Prop).

Definition support_of f := [set i | f i != 0].

Definition multiple_of l f := exists t, forall i, f i = t * l i.

Definition linear_subspace K :=
  K (fun=> 0) /\ forall f g t, K f -> K g -> K (fun i => f i + t * g i).

(* The kernel of the matrix whose columns are the members of V. *)
Definition kernel_of m (v : I -> 'rV[R]_m) (V : {set I}) f :=
  support_of f \subset V /\ \sum_(i in V) f i *: v i = 0.

Definition nonnegative_in K f := K f /\ forall i, 0 <= f i.

(* l generates an extreme ray of the cone of the nonnegative members of K. *)
Definition extreme_ray K l :=
  [/\ nonnegative_in K l, support_of l != set0
    & forall f g, nonnegative_in K f -> nonnegative_in K g ->
        (forall i, l i = f i + g i) -> multiple_of l f].

(* K is the line through l. *)
Definition line_through K l :=
  [/\ K l, support_of l != set0 & forall f, K f -> multiple_of l f].

End Coefficients.

(* Let V positively span R^m.
   (1) It has a strictly positive relation.
   (2) With m + 1 members it spans, its kernel is the line through a strictly
       positive vector, and it is a positive circuit of rank m.
   (3) If l is extreme in a subspace K, then the members of K that vanish where
       l does form a line. If K is the kernel, l sits on a positive circuit. *)
Definition Lemma_5 : Prop :=
  forall m (I : finType) (v : I -> 'rV[R]_m) V, positively_spans v V ->
  [/\ exists l, positive_relation v V l,
      #|V| = m.+1 ->
        [/\ row_full (lin_span v V),
            exists2 l, line_through (kernel_of v V) l
              & forall i, i \in V -> 0 < l i
          & circuit_of_rank v m V],
      forall K (l : I -> R), linear_subspace K -> extreme_ray K l ->
        line_through (fun f => K f /\ support_of f \subset support_of l) l
    & forall l, extreme_ray (kernel_of v V) l -> pos_circuit v (support_of l)].

(* The first clause of (3) as printed: the vectors v_i on the support of l have
   a line of dependences. False, because K need have nothing to do with them. *)
Definition Lemma_5_as_printed : Prop :=
  forall m (I : finType) (v : I -> 'rV[R]_m),
  (forall i, v i != 0) -> positively_spans v [set: I] ->
  forall K (l : I -> R), linear_subspace K -> extreme_ray K l ->
  exists f, line_through (kernel_of v (support_of l)) f.

(* G consists of nonzero vectors and positively spans R^m, but no 2m - 1 of its
   members do. *)
Definition rigid m (I : finType) (v : I -> 'rV[R]_m) (G : {set I}) :=
  [/\ G \subset nonzero_members v, positively_spans v G
    & forall S : {set I},
        S \subset G -> (#|S| <= 2 * m - 1)%N -> ~ positively_spans v S].

(* Rigidity. Then G lies on the m lines of a linear basis, the rows of A. *)
Definition Lemma_6 : Prop :=
  forall m (I : finType) (v : I -> 'rV[R]_m) G, rigid v G ->
  exists2 A : 'M[R]_m, A \in unitmx &
    forall i, i \in G -> exists j, (v i <= row j A)%MS.

(* Quotient minimality. Let C be a positive circuit in a smallest positively
   spanning set B. Its span V is pos(C). The quotient map is any linear map pi
   onto some R^k with the kernel V. It sends the rest of B to nonzero vectors
   that form a positive basis. *)
Definition Lemma_7 : Prop :=
  forall m (I : finType) (v : I -> 'rV[R]_m) (G B C : {set I}),
  smallest_spanning v G B -> C \subset B -> pos_circuit v C ->
  (forall x : 'rV_m, (x <= lin_span v C)%MS <-> in_cone v C x) /\
  forall k (pi : 'M[R]_(m, k)), row_full pi -> (kermx pi == lin_span v C)%MS ->
    (forall b, b \in B :\: C -> v b *m pi != 0) /\
    positive_basis (fun i => v i *m pi) (B :\: C).

(** * The hypotheses can be met *)

(* Those of Lemmas 1 and 3. *)
Definition Example_whitening : Prop :=
  exists (D : dataset R 3) wstar,
    [/\ positive_definite (covariance D), row_full (span_of [set: D]),
        minimises (loss D) wstar & 0 < loss D wstar].

(* Those of Lemma 2. *)
Definition Example_certificate : Prop :=
  exists (D : dataset R 3) (S : {set D}) alpha,
    [/\ whitened D, positive_relation (grad D) S alpha & row_full (span_of S)].

(* Those of Lemmas 4 to 7. *)
Definition Example_rigid : Prop :=
  exists (I : finType) (v : I -> 'rV[R]_3) (B C : {set I}),
    [/\ rigid v B, positive_basis v B, smallest_spanning v B B, C \subset B
      & pos_circuit v C].

End Section2.
