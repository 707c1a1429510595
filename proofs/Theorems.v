(* What is proved, in the terms of Definitions.v alone. Each proof here only
   points to the folder where the work is done, and may be skipped.

   R is any real closed field, such as the reals. A number such as "Theorem 47"
   is that of G. Zhang, "Exact Risk Ratios for Weighted Data Selection in Linear
   Regression" (2026). In the statements, (...)%N is arithmetic on the natural
   numbers, and n%:R is the natural number n in R. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Learner Ratios UpperBounds Infinite Harmonic LowerBounds.
From RiskRatio Require UpToSix Asymptotic BlockValue ModelClass.
From RiskRatio Require Walk EqualMasses Example.
From RiskRatio Require Export Definitions.

(* The paper's numbered statements, which paper/ has section by section, and
   their proofs in argument/. So lemma_18 or proposition_41 is in scope too. *)
From RiskRatio Require Export Terms Section2 Section3 Section4 Section5.
From RiskRatio Require Export Section6 Section7 Section8 Section10.
From RiskRatio Require Export PositiveBasisLemmas StrictSelections WhiteningMap.
From RiskRatio Require Export EndpointBudget BlockInstances BlockClassValue.
From RiskRatio Require Export PenaltyLimit FiveVectors ThreeFour CoupledClass.
From RiskRatio Require Export ExamplesThree MinimalCone Completion SixGradients.
From RiskRatio Require Export SignCone RectangleBranch BudgetFive.
From RiskRatio Require Export ExamplesInFour Anchoring Realisation Obstructions.
From RiskRatio Require Export ThresholdFamily ProvedCells.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Theorems.
Variable R : rcfType.

(** * The definitions are not empty *)

(* There is a best fit and a selection, and each selection has one output. *)
Theorem output_exists_uniquely d (D : dataset R d) n : (0 < n)%N ->
  [/\ exists wstar, minimises (loss D) wstar,
      exists a : D -> R, selection n a
    & forall a : D -> R, selection n a -> exists! w, output a w].
Proof.
move=> n_gt0; split.
- exact: Learner.least_loss_exists.
- exact: Learner.selection_exists.
- exact: Learner.selection_has_one_output.
Qed.

Theorem bounds_do_not_cross d n (b c : R) :
  F_at_least d n b -> F_at_most d n c -> b <= c.
Proof. by move=> lower upper; apply: Ratios.F_bounds_ordered upper lower. Qed.

(** * The known regimes *)

Theorem F_below_d d n : (n < d)%N -> F_infinite R d n.
Proof. exact: Infinite.F_infinite_below. Qed.

Theorem F_at_d d : (0 < d)%N -> F_equals d d (d%:R + 1 : R).
Proof.
move=> d_gt0; split; last exact: LowerBounds.F_at_least_square.
by rewrite addrC -mulrS; apply: UpperBounds.F_at_most_basis.
Qed.

Theorem F_from_2d d n : (0 < n)%N -> (2 * d <= n)%N -> F_equals d n (1 : R).
Proof.
move=> n_gt0 large; split; last exact: Ratios.F_at_least1.
exact: UpperBounds.F_at_most_one.
Qed.

(** * The paper's values of F *)

(* Theorem 9. *)
Theorem endpoint_upper d :
  (0 < d)%N -> F_at_most d (2 * d - 1) (1 + d%:R^-1 : R).
Proof. by move=> d_gt0 D; apply: theorem_9. Qed.

(* Theorem 10. *)
Theorem endpoint_lower d :
  (0 < d)%N -> F_at_least d (2 * d - 1) (1 + d%:R^-1 : R).
Proof. exact: theorem_10. Qed.

(* Corollary 11. *)
Theorem endpoint d : (0 < d)%N -> F_equals d (2 * d - 1) (1 + d%:R^-1 : R).
Proof. exact: (corollary_11 R).1. Qed.

(* Theorem 27. *)
Theorem F_3_4 : F_equals 3 4 (5%:R / 3%:R : R).
Proof. exact: theorem_27. Qed.

(* Theorem 47. *)
Theorem F_4_5 : F_equals 4 5 (2%:R : R).
Proof. exact: theorem_47. Qed.

(* The paper also writes Gamma with the balanced partition of d = q s + a. *)
Theorem Gamma_is_balanced d k :
  Gamma R d k =
  \big[Num.max/0]_(k.+1 <= s < d.+1)
     let q := (d %/ s)%N in let a := (d %% s)%N in
     ((s - k)%:R / ((s - a)%:R / q%:R + a%:R / q.+1%:R)).
Proof. exact: Harmonic.Gamma_closed_form. Qed.

(* Theorem 13. *)
Theorem Gamma_lower_bound d k :
  (k < d)%N -> F_at_least d (d + k) (1 + Gamma R d k).
Proof. exact: Gamma_by_instances. Qed.

(** * Beyond the paper *)

(* Every budget from 4d/3 to 2d. *)
Theorem two_thirds d k : (0 < d)%N -> (d <= 3 * k)%N -> (k <= d)%N ->
  F_equals d (d + k) (2%:R - k%:R / d%:R : R).
Proof.
move=> d_gt0 large small; split; last exact: LowerBounds.F_at_least_lines.
exact: UpperBounds.F_at_most_two_thirds.
Qed.

Theorem below_two_thirds d k : (0 < d)%N -> (3 * k <= d)%N ->
  F_at_most d (d + k) ((5 * (d + 1))%:R / (9 * k + 3)%:R : R).
Proof. exact: UpperBounds.F_at_most_small_budget. Qed.

Theorem one_extra_row d : (4 <= d)%N ->
  F_at_most d (d + 1) ((2 * (d + 1))%:R / 5%:R : R).
Proof. exact: UpperBounds.F_at_most_one_extra. Qed.

(* This value is due to Liu and Wang (arXiv 2610.00101). *)
Theorem F_5_6 : F_equals 5 6 (11%:R / 5%:R : R).
Proof.
split; first exact: UpToSix.F_at_most_5_6.
exact: UpToSix.F_at_least_5_6.
Qed.

Theorem F_6_7 : F_equals 6 7 (5%:R / 2%:R : R).
Proof.
split; first exact: UpToSix.F_at_most_6_7.
exact: UpToSix.F_at_least_6_7.
Qed.

(* The paper's conjecture, in every dimension up to 6. *)
Theorem conjecture_up_to_six d k : (0 < k)%N -> (k < d)%N -> (d <= 6)%N ->
  F_equals d (d + k) (1 + Gamma R d k).
Proof.
move=> k_gt0 few small; split; last exact: Gamma_lower_bound.
exact: UpToSix.F_at_most_Gamma_up_to_six.
Qed.

Theorem one_extra_row_from_six d : (6 <= d)%N ->
  F_at_most d (d + 1) ((5 * (d + 1))%:R / 14%:R : R).
Proof. exact: UpToSix.F_at_most_one_extra_from_six. Qed.

(* F(d, d + k) is d/(4k) to first order. M depends on n alone, and is huge. *)
Theorem asymptotic_upper n d k : (8 <= n)%N -> (0 < d)%N -> (0 < k)%N ->
  let K := (256 * n ^ 3)%N in
  let M := (K ^ (K ^ 2))%N in
  F_at_most d (d + k) ((1 + 8%:R / n%:R) * d%:R / (4 * k)%:R + M%:R : R).
Proof. by move=> n_ge8; apply: Asymptotic.F_at_most_asymptotic n_ge8 _. Qed.

Theorem asymptotic_lower d k : (0 < k)%N ->
  F_at_least d (d + k) (d%:R / (4 * k)%:R : R).
Proof. exact: Asymptotic.F_at_least_asymptotic. Qed.

(** * Circuit blocks *)

(* Proposition 12. *)
Theorem block_instances (d s : nat) (r : 'I_s -> nat) k :
  parts_of d r -> (k < s)%N ->
  let value : R := 1 + (s - k)%:R / (\sum_j (r j)%:R^-1) in
  exists (D : dataset R d) wstar E,
    [/\ has_blocks D wstar r E, loss D wstar = 1,
        ratio_at_least D (d + k) value & ratio_at_most D (d + k) value].
Proof. exact: proposition_12. Qed.

(* Theorem 15. The cost of completing the blocks in K bounds the excess of a
   strictly convex selection, and is 0 if K holds every block. With k blocks
   the least cost is at most Phi, and some datasets come as near as we like. *)
Theorem block_value (d s : nat) (r : 'I_s -> nat) :
  (0 < d)%N -> parts_of d r ->
  let cost (D : dataset R d) wstar E (K : {set 'I_s}) :=
    \sum_(j | j \notin K) (r j)%:R * energy D wstar (E j) in
  [/\ forall D wstar E (K : {set 'I_s}), has_blocks D wstar r E ->
        exists (a : D -> R) w,
          [/\ selection (d + #|K|) a, output a w,
              forall v, minimises (objective a) v -> v = w
            & loss D w <= (1 + cost D wstar E K) * loss D wstar],
      forall k D wstar E, (k < s)%N -> has_blocks D wstar r E ->
        exists2 K : {set 'I_s}, #|K| = k & cost D wstar E K <= Phi R r k,
      forall k b, (k < s)%N -> b < Phi R r k ->
        exists D wstar E, has_blocks D wstar r E /\
          forall K : {set 'I_s}, #|K| = k -> b <= cost D wstar E K
    & forall k (D : dataset R d) wstar E, (s <= k)%N ->
        has_blocks D wstar r E ->
        exists (a : D -> R) w,
          [/\ selection (d + k) a, output a w & loss D w = loss D wstar]].
Proof.
move=> d_gt0 parts cost; split.
- move=> D wstar E K blocks.
  exact: (selection_by_theorem_15 d_gt0 blocks).
- move=> k D wstar E /ltnW few blocks.
  exact: (BlockValue.block_cost_le_Phi blocks few).
- by move=> k b; apply: BlockValue.block_cost_near_Phi.
- move=> k D wstar E all blocks.
  have [a [w [? ? _ ?]]] := BlockValue.all_blocks_complete blocks d_gt0 all.
  by exists a, w.
Qed.

(* Corollary 16. Gamma is the largest Phi, and 1 + Gamma the largest ratio of a
   dataset with more than k blocks. *)
Theorem block_worst_case (d k : nat) : (k < d)%N ->
  [/\ forall s (r : 'I_s -> nat), parts_of d r -> Phi R r k <= Gamma R d k,
      exists s (r : 'I_s -> nat),
        [/\ (k < s)%N, parts_of d r & Phi R r k = Gamma R d k],
      forall s (r : 'I_s -> nat) (D : dataset R d) wstar E,
        (k < s)%N -> has_blocks D wstar r E ->
        ratio_at_most D (d + k) (1 + Gamma R d k)
    & exists s (r : 'I_s -> nat) (D : dataset R d) wstar E,
        [/\ (k < s)%N, has_blocks D wstar r E
          & ratio_at_least D (d + k) (1 + Gamma R d k)]].
Proof.
move=> few; have [Phi_le Phi_eq in_class _] := corollary_16 R few; split=> //.
- move=> s r D wstar E many /ModelClass.blocks_in_model_class.
  exact: in_class.
- exact: BlockValue.block_ratio_reaches_Gamma.
Qed.

(** * Certificates *)

(* If a checker accepts a lower bound on an optimum, the bound holds. *)
Theorem certificate_is_sound d (D : dataset R d) (mass : D -> R) M wstar
    n full_rank v :
  valid_data mass M wstar ->
  lower_accepted mass M wstar n full_rank v ->
  lower_holds mass M wstar n full_rank v.
Proof. exact: Walk.lower_sound. Qed.

(* With equal masses and the Euclidean norm, that is a bound in the paper's
   terms. Some such bound above 1 is accepted, so the rule is not vacuous. *)
Theorem certificate_bounds_the_ratio :
  let accepted d (D : dataset R d) wstar n c :=
    minimises (loss D) wstar /\
    lower_accepted (fun _ : D => #|D|%:R^-1) 1%:M wstar n false (Some c) in
  (forall d D wstar n c, accepted d D wstar n c -> ratio_at_least D n c) /\
  exists D wstar, accepted 2%N D wstar 3%N (3%:R / 2%:R).
Proof.
split; last exact: Example.some_certificate_accepted.
by move=> d D wstar n c []; apply: EqualMasses.accepted_ratio_at_least.
Qed.

End Theorems.
