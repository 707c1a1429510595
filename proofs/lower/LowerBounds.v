(* The lower bounds on F(d, d + k): one for each partition of d (prop:blocks),
   the best of them (thm:gammalb), and the cases that have names. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Definitions Ratios Harmonic.
From RiskRatio Require Import Simplices SimplexDataset SimplexCost.
Import GRing.Theory Num.Theory Order.TTheory.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section LowerBounds.
Variable R : rcfType.

Section OnePartition.
Variables (d s : nat) (r : 'I_s -> nat).
Hypothesis parts : parts_of d r.
Hypothesis s_gt0 : (0 < s)%N.
Local Notation H := (\sum_j (r j)%:R^-1 : R).

(* The energies that sum to 1 and make all blocks equally dear. *)
Definition even_energies j : R := (r j)%:R^-1 / H.

Let H_gt0 : 0 < H.
Proof. by apply: (harmonic_gt0 R parts); rewrite card_ord. Qed.

(* Each is a quotient of positive numbers. *)
Lemma even_energies_gt0 j : 0 < even_energies j.
Proof. by rewrite divr_gt0 // invr_gt0 ltr0n (part_gt0 parts). Qed.

(* H is the sum of their numerators. *)
Lemma sum_even_energies : \sum_j even_energies j = 1.
Proof. by rewrite -mulr_suml divff ?gt_eqF. Qed.

(* The rank of a block cancels. *)
Lemma even_cost j : (r j)%:R * even_energies j = H^-1.
Proof. by rewrite mulVKf // pnatr_eq0 -lt0n (part_gt0 parts). Qed.

(* With these energies, L* is 1 and each block costs 1/H. *)
Lemma even_ratio (block : 'I_d -> 'I_s) k :
  (forall j, #|coordinates block j| = r j) ->
  ratio_at_least
    (simplex_dataset block even_energies (far_centre d s H^-1) s_gt0)
    (d + k) (1 + (s - k)%:R / H).
Proof.
move=> sizes; exists (far_centre d s H^-1); first exact: centre_is_best.
have dear j : #|coordinates block j|%:R * even_energies j = H^-1.
  by rewrite sizes even_cost.
have := simplex_losses (s_gt0 := s_gt0) even_energies_gt0 dear (k := k).
rewrite centre_loss; last exact: even_energies_gt0.
by rewrite sum_even_energies oner_eq0 mulr1.
Qed.

(* Some assignment of coordinates to blocks has these sizes. *)
Theorem F_at_least_partition k : F_at_least d (d + k) (1 + (s - k)%:R / H).
Proof.
have [block sizes] := blocks_exist parts.
exact: F_at_least_witness (even_ratio k sizes).
Qed.

End OnePartition.

(* Take the partition at which Gamma is attained. *)
Theorem F_at_least_Gamma d k :
  (k < d)%N -> F_at_least d (d + k) (1 + Gamma R d k).
Proof.
case/(Gamma_attained R) => s [r [ks parts ->]].
by apply: F_at_least_partition; last exact: leq_ltn_trans ks.
Qed.

(* s blocks, each of dimension q. *)
Lemma F_at_least_equal_parts s q k : (0 < s)%N -> (0 < q)%N ->
  F_at_least (s * q) (s * q + k) (1 + (s - k)%:R * q%:R / s%:R : R).
Proof.
move=> s_gt0 q_gt0; have parts : parts_of (s * q)%N (fun _ : 'I_s => q).
  by rewrite /parts_of sum_nat_const card_ord eqxx andbT; apply/forallP.
have := F_at_least_partition parts s_gt0 (k := k).
by rewrite sumr_const card_ord -[_^-1 *+ s]mulr_natr invfM invrK mulrA.
Qed.

(* One block. *)
Theorem F_at_least_square d : (0 < d)%N -> F_at_least d d (d%:R + 1 : R).
Proof.
move=> d_gt0; have := @F_at_least_equal_parts 1 d 0 isT d_gt0.
by rewrite mul1n addn0 mul1r divr1 addrC.
Qed.

(* d lines. *)
Theorem F_at_least_lines d k : (0 < d)%N -> (k <= d)%N ->
  F_at_least d (d + k) (2%:R - k%:R / d%:R : R).
Proof.
move=> d_gt0 kd; have := @F_at_least_equal_parts d 1 k d_gt0 isT.
by rewrite muln1 mulr1 natrB // mulrBl divff ?addrA // pnatr_eq0 -lt0n.
Qed.

(* d lines, of which all but one are complete. *)
Theorem F_at_least_endpoint d :
  (0 < d)%N -> F_at_least d (2 * d - 1) (1 + d%:R^-1 : R).
Proof.
move=> d_gt0; have := @F_at_least_equal_parts d 1 (d - 1) d_gt0 isT.
by rewrite muln1 mulr1 subKn // mul1r addnBA // addnn -mul2n.
Qed.

End LowerBounds.
