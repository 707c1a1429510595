(* The terms that the paper's numbered statements use, beyond Definitions.v.
   This file proves nothing. The statements are in Section2.v to Section10.v,
   and their proofs are in the folder argument.

   Where the paper has a set of vectors, we have a set of indices into a family
   of vectors, because two rows can have the same gradient. Vectors are rows,
   so a matrix acts on the right: x *m A.

   More notation of Mathematical Components:
     1%:M            the identity matrix
     A \in unitmx    A is invertible; its inverse is invmx A
     row_full E      the rows of E span the whole space
     [set: I]        the set of all indices *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(* The text of the statement S, so that a theorem shows it and not its name. *)
Notation stated S := ltac:(let T := eval red in S in exact T) (only parsing).

(** * Positive spanning (Section 2.3 of the paper) *)

Section Families.
Variables (R : realFieldType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (B C G S : {set I}) (c : I -> R) (x : 'rV[R]_m).

Definition nonzero_members := [set i | v i != 0].

Definition lin_span S := (\sum_(i in S) <<v i>>)%MS.

Definition lin_independent S := \rank (lin_span S) = #|S|.

(* x is in pos(S), the set of nonnegative combinations. *)
Definition in_cone S x :=
  exists2 c, forall i, 0 <= c i & x = \sum_(i in S) c i *: v i.

Definition positively_spans S := forall x, in_cone S x.

(* No member is 0, since it could be left out. *)
Definition positive_basis B :=
  positively_spans B /\ forall S, S \proper B -> ~ positively_spans S.

(* B is a positively spanning subset of G of minimum cardinality. *)
Definition smallest_spanning G B :=
  [/\ B \subset G, positively_spans B
    & forall S, S \subset G -> positively_spans S -> (#|B| <= #|S|)%N].

(* The coefficients c are strictly positive on C, and sum its members to 0. *)
Definition positive_relation C c :=
  (forall i, i \in C -> 0 < c i) /\ \sum_(i in C) c i *: v i = 0.

Definition pos_dependent C := C != set0 /\ exists c, positive_relation C c.

(* A positive circuit. For the gradients of a dataset, this is the
   positive_circuit of Definitions.v. *)
Definition pos_circuit C :=
  pos_dependent C /\ forall S, S \proper C -> ~ pos_dependent S.

(* A positive circuit of r + 1 members that has rank r. *)
Definition circuit_of_rank r C :=
  [/\ pos_circuit C, #|C| = r.+1 & \rank (lin_span C) = r].

End Families.

(** * Strict convexity *)

Definition strictly_convex (R : realFieldType) d (f : 'rV[R]_d -> R) :=
  forall u w t, u != w -> 0 < t < 1 ->
    f (t *: u + (1 - t) *: w) < t * f u + (1 - t) * f w.

(** * Whitened systems (Section 2.2) *)

Section Systems.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Implicit Types (i : D) (a : D -> R) (q : 'rV[R]_d) (P : 'M[R]_d).

(* H, the second moment of the features. *)
Definition covariance : 'M[R]_d :=
  #|D|%:R^-1 *: \sum_(i : D) (feature i)^T *m feature i.

(* The paper's g_i. *)
Definition grad i := label i *: feature i.

(* The three identities. We take a whitened system as its self-realisation:
   the dataset whose features are the xi_i and whose labels are the eta_i. *)
Definition whitened :=
  [/\ covariance = 1%:M, #|D|%:R^-1 *: (\sum_i grad i) = 0
    & #|D|%:R^-1 * (\sum_(i : D) label i ^+ 2) = 1].

(* A row that the optimum fits, though its feature is not 0. *)
Definition anchor i := label i = 0 /\ feature i != 0.

(* The standing hypothesis "g_i = 0 implies xi_i = 0": no row is an anchor. *)
Definition no_anchor := forall i, grad i = 0 -> feature i = 0.

(* The weights a, strictly positive on at most n rows and 0 elsewhere, give a
   strictly convex objective, and q is its minimiser. *)
Definition strict_selection n a q :=
  [/\ selection n a, strictly_convex (objective a) & minimises (objective a) q].

(* In a whitened system, the risk ratio of q is 1 plus this. *)
Definition excess q := dot q q.

(* Some strictly convex selection of at most n rows has excess at most c. *)
Definition attains n c := exists a q, strict_selection n a q /\ excess q <= c.

(* The infimum of the excess, over these selections, is at most c. *)
Definition approaches n c := forall e, 0 < e -> attains n (c + e).

(* One of them returns the optimum. *)
Definition exact_recovery n := exists a, strict_selection n a 0.

(* R(P), the energy of the rows whose features lie in P. A zero feature lies
   in every subspace. *)
Definition energy_inside P :=
  #|D|%:R^-1 * \sum_(i : D | (feature i <= P)%MS) label i ^+ 2.

(* E(P), the energy of the other rows. *)
Definition energy_outside P :=
  #|D|%:R^-1 * \sum_(i : D | ~~ (feature i <= P)%MS) label i ^+ 2.

End Systems.

Arguments covariance {R d} D.
Arguments grad {R d} D i.
Arguments whitened {R d} D.
Arguments no_anchor {R d} D.
Arguments attains {R d} D n c.
Arguments approaches {R d} D n c.
Arguments exact_recovery {R d} D n.
Arguments energy_inside {R d} D P.
Arguments energy_outside {R d} D P.

(** * Whitening (Lemma 1) *)

(* Square roots need a real closed field, such as the reals. *)
Section Whitening.
Variables (R : rcfType) (d : nat) (D : dataset R d).

(* The optimum, and a square root of H: a matrix with S^T S = H. The paper's
   symmetric root is one of them. *)
Variables (wstar : 'rV[R]_d) (S : 'M[R]_d).

Definition whitening : dataset R d :=
  Dataset (fun i : D => feature i *m invmx S)
          (fun i : D => residual wstar i / Num.sqrt (loss D wstar)) (has_row D).

(* The paper's q, for the predictor w. *)
Definition whitened_point (w : 'rV[R]_d) :=
  (Num.sqrt (loss D wstar))^-1 *: ((w - wstar) *m S^T).

End Whitening.

Arguments whitening {R d} D wstar S.
Arguments whitened_point {R d} D wstar S w.

Definition positive_definite (R : realFieldType) d (H : 'M[R]_d) :=
  H^T = H /\ forall u, u != 0 -> 0 < dot (u *m H) u.
