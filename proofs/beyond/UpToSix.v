(* The values of F up to dimension 6. Each upper bound is a guarantee, and each
   is met by a partition of d into blocks, so it is 1 + Gamma. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Ratios Harmonic LowerBounds.
From RiskRatio Require Import Guarantees UpperBounds FiveSix SixSeven.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section UpperBounds.
Variable R : realFieldType.

(* The guarantee of FiveSix.v. *)
Theorem F_at_most_5_6 : F_at_most 5 6 (11%:R / 5%:R : R).
Proof.
apply: guarantee_F_at_most => // [|I p]; last exact: guarantee_five_six.
by rewrite ler_pdivlMr ?ltr0n // mul1r ler_nat.
Qed.

(* Anchor the cheapest rows down to (6,7). *)
Theorem F_at_most_one_extra_from_six d : (6 <= d)%N ->
  F_at_most d (d + 1) ((5 * (d + 1))%:R / 14%:R : R).
Proof.
move=> d_ge6; apply: guarantee_F_at_most => [||I p p_gt0]; first by lia.
  by rewrite ler_pdivlMr ?ltr0n // mul1r ler_nat; lia.
have := guarantee_anchors p_gt0 (j := d - 6) (divr_ge0 (ler0n _ 5) (ler0n _ 2))
  (@guarantee_six_seven _ _ d _ p_gt0).
rewrite addn1 natrM (addSn 6) subnKC //; move: (d.+1%:R) => q.
by rewrite (_ : 5%:R * q / 14%:R = 5%:R / 2%:R * q / 7%:R) //; field.
Qed.

(* The case d = 6. *)
Corollary F_at_most_6_7 : F_at_most 6 7 (5%:R / 2%:R : R).
Proof.
have -> : 5%:R / 2%:R = 35%:R / 14%:R :> R by field.
exact: (@F_at_most_one_extra_from_six 6).
Qed.

End UpperBounds.

Section Values.
Variable R : rcfType.

(* Gamma is a maximum over all partitions. *)
Lemma partition_le_Gamma d k s (r : 'I_s -> nat) : parts_of d r -> (k < s)%N ->
  (s - k)%:R / (\sum_j (r j)%:R^-1) <= Gamma R d k.
Proof.
move=> parts many; have := le_Gamma R (k := k) (J := setT) parts.
by rewrite cardsT card_ord (eq_bigl _ _ (@in_setT _)); apply.
Qed.

(* s blocks, each of dimension q. *)
Lemma equal_parts_le_Gamma s q k : (k < s)%N -> (0 < q)%N ->
  (s - k)%:R * q%:R / s%:R <= Gamma R (s * q) k.
Proof.
move=> many q_gt0; have parts : parts_of (s * q)%N (fun _ : 'I_s => q).
  by rewrite /parts_of sum_nat_const card_ord eqxx andbT; apply/forallP.
have := partition_le_Gamma parts many.
by rewrite sumr_const card_ord -[_^-1 *+ s]mulr_natr invfM invrK mulrA.
Qed.

(* A plane and a solid. *)
Lemma le_Gamma_5_1 : 11%:R / 5%:R <= 1 + Gamma R 5 1.
Proof.
have parts : parts_of 5%N (fun j : 'I_2 => j.+2).
  by rewrite /parts_of !big_ord_recl big_ord0 andbT; apply/forallP.
rewrite -lerBlDl; apply: le_trans (partition_le_Gamma (k := 1) parts isT).
rewrite !big_ord_recl big_ord0 /= /bump /= subn1 addn0 /=.
by rewrite le_eqVlt; apply/predU1l; field.
Qed.

(* Two solids. *)
Lemma le_Gamma_6_1 : 5%:R / 2%:R <= 1 + Gamma R 6 1.
Proof.
rewrite -lerBlDl; apply: le_trans (@equal_parts_le_Gamma 2 3 1 isT isT).
by rewrite subn1 le_eqVlt /=; apply/predU1l; field.
Qed.

(* The lower bound for that partition. *)
Theorem F_at_least_5_6 : F_at_least 5 6 (11%:R / 5%:R : R).
Proof. exact: F_at_least_mono le_Gamma_5_1 (@F_at_least_Gamma R 5 1 isT). Qed.

(* The same for two solids. *)
Theorem F_at_least_6_7 : F_at_least 6 7 (5%:R / 2%:R : R).
Proof. exact: F_at_least_mono le_Gamma_6_1 (@F_at_least_Gamma R 6 1 isT). Qed.

(* From k = d/3 on the upper bound is 2 - k/d, and d lines have that value. *)
Lemma F_at_most_Gamma_from_third d k : (k < d)%N -> (d <= 3 * k)%N ->
  F_at_most d (d + k) (1 + Gamma R d k).
Proof.
move=> lt_kd large; have d_gt0 := leq_ltn_trans (leq0n k) lt_kd.
apply: F_at_most_mono (F_at_most_two_thirds d_gt0 large (ltnW lt_kd)) => //.
have := @equal_parts_le_Gamma d 1 k lt_kd isT.
rewrite muln1 mulr1 (natrB _ (ltnW lt_kd)) mulrBl divff ?pnatr_eq0 -?lt0n //.
by rewrite mulr2n -addrA lerD2l.
Qed.

(* Every cell has k >= d/3, except for (4,5), (5,6) and (6,7). *)
Theorem F_at_most_Gamma_up_to_six d k : (0 < k)%N -> (k < d)%N -> (d <= 6)%N ->
  F_at_most d (d + k) (1 + Gamma R d k).
Proof.
move=> k_gt0 lt_kd le_d6.
have [large|small] := leqP d (3 * k); first exact: F_at_most_Gamma_from_third.
have [-> [|[]] ->] : (k = 1 /\ (d = 4 \/ d = 5 \/ d = 6))%N by lia.
- apply: F_at_most_mono (@F_at_most_4_5 R) => //.
  have := @equal_parts_le_Gamma 2 2 1 isT isT.
  by rewrite mul1r divff ?pnatr_eq0 // mulr2n lerD2l.
- exact: F_at_most_mono le_Gamma_5_1 (@F_at_most_5_6 R).
- exact: F_at_most_mono le_Gamma_6_1 (@F_at_most_6_7 R).
Qed.

End Values.
