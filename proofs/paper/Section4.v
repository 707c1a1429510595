(* Section 4 of the paper, "A lower bound for every intermediate budget":
   statements 12 and 13. This file proves nothing. Definitions.v defines the
   words. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Section4.
Variable R : rcfType.

(* For a partition of d into s > k parts r_j, let 1/C be the sum of the 1/r_j.
   Some dataset has the least loss 1, and the ratio exactly 1 + (s - k) C at the
   budget d + k. The paper has k >= 1; it holds for k = 0 too. Its explicit
   dataset has blocks of these dimensions, and Corollary 16 needs that. *)
Definition Proposition_12 : Prop :=
  forall (d s k : nat) (r : 'I_s -> nat), parts_of d r -> (k < s)%N ->
  let value : R := 1 + (s - k)%:R / (\sum_j (r j)%:R^-1) in
  exists (D : dataset R d) (wstar : 'rV_d) (E : 'I_s -> 'M_d),
    [/\ has_blocks D wstar r E, loss D wstar = 1,
        ratio_at_least D (d + k) value & ratio_at_most D (d + k) value].

Definition Theorem_13 : Prop :=
  forall d k : nat,
  (1 <= k <= d - 1)%N -> F_at_least d (d + k) (1 + Gamma R d k).

End Section4.
