(* Statements 12 and 13 of the paper: the lower bound 1 + Gamma. The datasets,
   one simplex to a block, are built in the folders lower and blocks. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Definitions Ratios Harmonic BlockValue.
From RiskRatio Require Import Terms Section4.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Theorems.
Variable R : rcfType.

Theorem proposition_12 : stated (Proposition_12 R).
Proof. by move=> d s k r; apply: block_instance. Qed.

(* Take the number of parts and the partition that attain Gamma. *)
Lemma Gamma_by_instances d k :
  (k < d)%N -> F_at_least d (d + k) (1 + Gamma R d k).
Proof.
case/(@Gamma_attained R) => s [r [ks parts ->]].
have [D [wstar [E [_ _ lower _]]]] := proposition_12 parts ks.
exact: F_at_least_witness lower.
Qed.

Theorem theorem_13 : stated (Theorem_13 R).
Proof. by move=> d k range; apply: Gamma_by_instances; lia. Qed.

End Theorems.
