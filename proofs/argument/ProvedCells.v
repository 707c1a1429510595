(* The cells in which statement 54 of the paper is proved. The paper has no
   argument for most of them: they come from our general bounds. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Definitions LowerBounds UpToSix Terms Section10.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Theorems.
Variable R : rcfType.

(* The lower bound holds in every cell. *)
Theorem conjecture_54_cells : stated (Conjecture_54_cells R).
Proof.
move=> d k range cell; have [k_gt0 kd] : (0 < k)%N /\ (k < d)%N by lia.
split; last exact: F_at_least_Gamma.
case: cell => [large|small]; first exact: F_at_most_Gamma_from_third.
exact: F_at_most_Gamma_up_to_six.
Qed.

End Theorems.
