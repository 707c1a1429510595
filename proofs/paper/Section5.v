(* Section 5 of the paper, "Orthogonal circuit-block systems": statements 14 to
   16. This file proves nothing. Terms.v and Definitions.v define the words. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Section5.
Variable R : rcfType.

(** * Definition 14 *)

(* The whitened system D has orthogonal circuit blocks E_j of dimensions r_j. *)
Record circuit_blocks d (D : dataset R d) s (r : 'I_s -> nat)
    (E : 'I_s -> 'M[R]_d) : Prop := {
  system_is_whitened : whitened D;
  dimensions_sum : parts_of d r;
  block_dimension : forall j, \rank (E j) = r j;
  blocks_fill : row_full (\sum_j E j)%MS;
  blocks_orthogonal : forall j l (u v : 'rV[R]_d),
    j != l -> (u <= E j)%MS -> (v <= E l)%MS -> dot u v = 0;
  features_in_blocks : forall i : D, exists j, (feature i <= E j)%MS;
  circuit_in_block : forall j, exists2 C : {set D},
    circuit_of_rank (grad D) (r j) C & (lin_span (grad D) C == E j)%MS
}.

(* R_j. A row with the feature 0 belongs to no block. *)
Definition energy_of_block d (D : dataset R d) (P : 'M[R]_d) : R :=
  #|D|%:R^-1 *
  \sum_(i : D | (feature i != 0) && (feature i <= P)%MS) label i ^+ 2.

(* The model class: the features span, L* is positive, and the whitened system
   has such blocks. *)
Definition in_model_class d (D : dataset R d) s (r : 'I_s -> nat) :=
  exists (wstar : 'rV_d) (S : 'M_d) (E : 'I_s -> 'M_d),
    [/\ row_full (span_of [set: D]), minimises (loss D) wstar,
        0 < loss D wstar, S^T *m S = covariance D
      & circuit_blocks (whitening D wstar S) r E].

(** * The value of the class *)

(* The sum of r_j R_j over the blocks outside K. *)
Definition cost_outside d (D : dataset R d) s (r : 'I_s -> nat)
    (E : 'I_s -> 'M[R]_d) (K : {set 'I_s}) : R :=
  \sum_(j | j \notin K) (r j)%:R * energy_of_block D (E j).

(* For each set K of k blocks, and so for the best, d + k rows attain the cost
   outside K. The supremum of the least such cost is Phi: it is never more, and
   some system comes above any smaller number. With k >= s the excess is 0. *)
Definition Theorem_15 : Prop :=
  forall (d s k : nat) (r : 'I_s -> nat), (0 < d)%N -> parts_of d r ->
  [/\ forall (D : dataset R d) (E : 'I_s -> 'M_d) (K : {set 'I_s}),
        circuit_blocks D r E -> #|K| = k ->
        attains D (d + k) (cost_outside D r E K),
      forall (D : dataset R d) (E : 'I_s -> 'M_d),
        (k < s)%N -> circuit_blocks D r E ->
        exists2 K : {set 'I_s}, #|K| = k & cost_outside D r E K <= Phi R r k,
      forall b : R, (k < s)%N -> b < Phi R r k ->
        exists (D : dataset R d) (E : 'I_s -> 'M_d), circuit_blocks D r E /\
          forall K : {set 'I_s}, #|K| = k -> b <= cost_outside D r E K
    & forall (D : dataset R d) (E : 'I_s -> 'M_d),
        (s <= k)%N -> circuit_blocks D r E -> exact_recovery D (d + k)].

(* Gamma is the largest Phi over the partitions into more than k parts. And
   1 + Gamma is the largest ratio in their classes. *)
Definition Corollary_16 : Prop :=
  forall d k : nat, (k < d)%N ->
  [/\ forall s (r : 'I_s -> nat), parts_of d r -> Phi R r k <= Gamma R d k,
      exists s (r : 'I_s -> nat),
        [/\ (k < s)%N, parts_of d r & Phi R r k = Gamma R d k],
      forall s (r : 'I_s -> nat) (D : dataset R d),
        (k < s)%N -> in_model_class D r ->
        ratio_at_most D (d + k) (1 + Gamma R d k)
    & exists s (r : 'I_s -> nat) (D : dataset R d),
        [/\ (k < s)%N, in_model_class D r
          & ratio_at_least D (d + k) (1 + Gamma R d k)]].

(** * The hypotheses can be met *)

(* No model class is empty. *)
Definition Example_model_class : Prop :=
  forall (d s : nat) (r : 'I_s -> nat), (0 < s)%N -> parts_of d r ->
  exists D : dataset R d, in_model_class D r.

End Section5.
