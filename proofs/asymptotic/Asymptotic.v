(* F(d, d + k) is d/(4k) to first order. The upper bound scales a system to unit
   masses, nonnegative residuals and the loss 1, and runs the descent of
   Descent.v. Its constant M is huge, and is never computed. The lower bound is
   that of 2k blocks. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Ratios.
From RiskRatio Require Import Reaching Guarantees UpperBounds Harmonic.
From RiskRatio Require Import LowerBounds Moves Margins Descent.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Scaling.
Variables (R : rcfType) (I : finType) (d : nat).
Variables (p r t : I -> R) (x : I -> 'rV[R]_d) (c : R).
Hypotheses (t_neq0 : forall i, t i != 0) (t_root : forall i, t i ^+ 2 = p i).
Hypothesis c_gt0 : 0 < c.

(* Multiply each row by a root of its mass, and divide the labels by c. *)
Lemma reaches_scaled n L :
  reaches (fun=> 1) (fun i => t i *: x i) (fun i => t i * r i / c) n L ->
  reaches p x r n (L * c ^+ 2).
Proof.
move=> [u [S [few spanning [a sum0 signs] cheap]]].
have scaled i : errors (fun i => t i *: x i) (fun i => t i * r i / c) u i
                = t i * errors x r (c *: u) i / c.
  by rewrite /errors dotZl dotZr; field; rewrite gt_eqF.
exists (c *: u), S; split=> //.
- move=> i; rewrite -(eqmx_scale _ (t_neq0 i)) (submx_trans (spanning i)) //.
  by apply/span_on_subP => k kS; rewrite scalemx_sub ?mem_span_on.
- exists (fun i => a i * t i) => [|i iS unfit].
    by rewrite -[RHS]sum0; apply: eq_bigr => i _; rewrite scalerA.
  have := signs i iS; rewrite scaled !mulrA pmulr_lgt0 ?invr_gt0 //; apply.
  by rewrite !mulf_neq0 // invr_eq0 gt_eqF.
rewrite -ler_pdivrMr ?exprn_gt0 //; apply: le_trans cheap.
rewrite mulr_suml; apply: ler_sum => i _.
by rewrite scaled mul1r expr_div_n exprMn t_root.
Qed.

End Scaling.

Section Asymptotic.
Variable R : rcfType.

(* It is enough to treat the systems in which the descent starts. *)
Lemma guarantee_from_standard (I : finType) d (p : I -> R) n c :
  (forall i, 0 < p i) -> (d <= n)%N ->
  (forall (x : I -> 'rV_d) r, feasible x r 0 -> loss_at x r 0 <= 1 ->
     (forall u, 0 < loss_at x r u) -> reaches (fun=> 1) x r n c) ->
  guarantee d p d n c.
Proof.
move=> p_gt0 dn standard x r normal_r dim_x.
have := squares_ge0 r (fun i => ltW (p_gt0 i)).
rewrite le0r => /orP[/eqP E0|E_gt0].
  apply: reaches_mono (guarantee_basis p_gt0 normal_r dim_x) => //.
  by rewrite E0 !mulr0.
pose t i := (-1) ^+ (r i < 0)%R * Num.sqrt (p i).
have t_root i : t i ^+ 2 = p i by rewrite exprMn sqrr_sign mul1r sqr_sqrtr ?ltW.
have t_neq0 i : t i != 0 by rewrite -sqrf_eq0 t_root gt_eqF.
have := sqr_sqrtr (ltW E_gt0); have := E_gt0; rewrite -sqrtr_gt0.
move: (Num.sqrt _) => s s_gt0 root; rewrite -root.
apply: (reaches_scaled t_neq0 t_root s_gt0).
set y := fun i => _ *: _; set l := fun i => _ / s.
have normal_l : normal (fun=> 1) y l.
  rewrite /normal -[RHS](scaler0 _ s^-1) -[in RHS]normal_r scaler_sumr.
  apply: eq_bigr => i _; rewrite !scalerA -t_root /l.
  by congr (_ *: _); move: (t i) (s^-1) => *; ring.
have loss1 : squares (fun=> 1) l = 1.
  rewrite -[RHS](mulfV (lt0r_neq0 E_gt0)) -{2}root mulr_suml.
  by apply: eq_bigr => i _; rewrite mul1r expr_div_n exprMn t_root.
apply: standard => [i||u].
- rewrite errors0 divr_ge0 ?(ltW s_gt0) // mulrAC -normrEsign.
  by rewrite mulr_ge0 ?sqrtr_ge0.
- by rewrite -loss_atE (eq_squares _ (errors0 _ _)) loss1.
rewrite -loss_atE squares_errors // loss1 ltr_wpDr ?ltr01 //.
by apply: squares_ge0 => i; apply: ler01.
Qed.

(* Exchange j = ceiling(k/n) circuits, and keep b = k + 1 - j. *)
Lemma split_budget n k : (1 < n)%N -> (0 < k)%N ->
  exists b j, [/\ (b + j).-1 = k, (0 < b)%N, (b <= n * j)%N
                & (n * k <= n * b + k)%N].
Proof.
move=> n_gt1 k_gt0; have := divn_eq k.-1 n; have := ltn_pmod k.-1 (ltnW n_gt1).
move: (_ %/ _)%N (_ %% _)%N => q rest small division.
have le_q : (q <= q * n)%N by rewrite leq_pmulr // ltnW.
have [b kE] : exists b, k = (b + q)%N by exists (k - q)%N; lia.
by exists b, q.+1; split; [lia | lia | lia | rewrite {1}kE; lia].
Qed.

(* The loss that the descent reaches is within the factor 1 + 8 theta. *)
Lemma leading_term (theta d k b : R) :
  0 < theta -> 8%:R * theta <= 1 -> 0 <= d -> 0 < k -> 0 < b ->
  (1 - theta) * k <= b ->
  (1 + theta) ^+ 4 * d / (4%:R * b) <= (1 + 8%:R * theta) * d / (4%:R * k).
Proof.
move=> theta_gt0 theta_small d_ge0 k_gt0 b_gt0 b_large.
have factor := addr_ge0 ler01 (mulr_ge0 (ler0n _ 8) (ltW theta_gt0)).
have scale : 0 <= d / (4%:R * b * k).
  by rewrite divr_ge0 // !mulr_ge0 ?ler0n // ltW.
have := ler_wpM2l (ltW k_gt0) (price_fourth theta_gt0 theta_small).
move/(lerD (ler_wpM2l factor b_large))/(ler_wpM2l scale)/same_slack; apply.
by field; rewrite !gt_eqF.
Qed.

(* Below the dimension M a basis is enough. From there on, descend. *)
Theorem F_at_most_asymptotic n K d k :
  (8 <= n)%N -> K = (256 * n ^ 3)%N -> (0 < d)%N -> (0 < k)%N ->
  F_at_most d (d + k)
    ((1 + 8%:R / n%:R) * d%:R / (4 * k)%:R + (K ^ (K ^ 2))%:R : R).
Proof.
move=> n_ge8 KE d_gt0 k_gt0; have n_gt0 : (0 < n)%N by apply: leq_trans n_ge8.
have [H K_even H_large] : exists2 H, K = (2 * H)%N & (3 <= H)%N.
  exists (128 * n ^ 3)%N; first by rewrite mulnA.
  by rewrite (leq_trans _ (leq_pmulr _ _)) // expn_gt0 n_gt0.
have n_pos : 0 < n%:R :> R by rewrite ltr0n.
have K_theta : K%:R * n%:R^-1 ^+ 3 = 256%:R :> R.
  by rewrite KE natrM natrX exprVn mulfK // expf_neq0 ?gt_eqF.
have {KE} term_ge0 : 0 <= (1 + 8%:R / n%:R) * d%:R / (4 * k)%:R :> R.
  by rewrite divr_ge0 ?mulr_ge0 ?addr_ge0 ?divr_ge0 ?ler0n ?ler01.
have [d_small|d_large] := ltnP d (K ^ (K ^ 2)).
  apply: F_at_most_mono (leq_addr k d) _ (F_at_most_basis d_gt0).
  by rewrite ler_wpDl // ler_nat.
apply: guarantee_F_at_most => [||I p p_gt0]; first by rewrite addn_gt0 d_gt0.
  by rewrite ler_wpDl // ler1n expn_gt0 K_even muln_gt0 (leq_trans _ H_large).
apply: guarantee_from_standard p_gt0 (leq_addr k d) _.
move=> x r feas start positive.
have [|b [j [budget b_gt0 j_large b_large]]] := @split_budget n k _ k_gt0.
  exact: leq_trans n_ge8.
have theta_gt0 : 0 < n%:R^-1 :> R by rewrite invr_gt0.
have theta_small : 8%:R / n%:R <= 1 :> R.
  by rewrite ler_pdivrMr // mul1r ler_nat.
have : success x r n%:R^-1 K%:R (K ^ 2) b j.
  apply: (@descent _ _ _ _ _ positive _ _ H) => //.
  - by rewrite K_even natrM.
  - by rewrite ler_nat K_even; clear -H_large; lia.
  - by rewrite -natrX ler_nat.
  - by rewrite ler_pdivrMl // -natrM ler_nat.
  by rewrite K_even; clear -H_large; nia.
apply: reaches_mono; first by rewrite budget.
rewrite addrC natrX lerD2r [(4 * k)%:R]natrM leading_term ?ler0n ?ltr0n //.
rewrite -(ler_pM2l n_pos) mulrA mulrBr mulr1 mulfV ?gt_eqF // mulrBl mul1r.
by rewrite lerBlDr -!natrM -natrD ler_nat.
Qed.

(* Take 2k blocks of dimension q = floor(d/(2k)), and enlarge the first. *)
Theorem F_at_least_asymptotic d k : (0 < k)%N ->
  F_at_least d (d + k) (d%:R / (4 * k)%:R : R).
Proof.
move=> k_gt0; have s_gt0 : (0 < 2 * k)%N by rewrite muln_gt0.
have := divn_eq d (2 * k); have := ltn_pmod d s_gt0.
move: (_ %/ _)%N (_ %% _)%N => q rest small division.
have near : d%:R / (4 * k)%:R <= 1 + q%:R / 2%:R :> R.
  rewrite ler_pdivrMr ?ltr0n ?muln_gt0 //.
  have -> : (1 + q%:R / 2%:R) * (4 * k)%:R = (4 * k + q * (2 * k))%:R :> R.
    by rewrite natrD !natrM; field.
  by rewrite ler_nat; lia.
apply: F_at_least_mono (leqnn _) near _.
have [->|q_gt0] := posnP q; first by rewrite mul0r addr0; apply: F_at_least1.
pose first := Ordinal s_gt0.
pose size i := (q + if i == first then rest else 0)%N.
have parts : parts_of d size.
  rewrite /parts_of big_split /= sum_nat_const card_ord -big_mkcond.
  rewrite big_pred1_eq (mulnC _ q) -division eqxx andbT.
  by apply/forallP => i; rewrite addn_gt0 q_gt0.
apply: F_at_least_mono (leqnn _) _ (F_at_least_partition parts s_gt0 (k := k)).
rewrite lerD2l ler_pdivlMr ?(harmonic_gt0 R parts) ?card_ord //.
have -> : (2 * k - k)%:R = q%:R / 2%:R * \sum_(i < 2 * k) q%:R^-1 :> R.
  rewrite sumr_const card_ord -[_^-1 *+ _]mulr_natr natrB ?leq_pmull // natrM.
  by field; rewrite pnatr_eq0 -lt0n.
rewrite ler_wpM2l ?divr_ge0 ?ler0n //; apply: ler_sum => i _.
by rewrite lef_pV2 ?posrE ?ltr0n ?addn_gt0 ?q_gt0 // ler_nat leq_addr.
Qed.

End Asymptotic.
