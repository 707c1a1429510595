(* The inequalities between numbers that the descent of Descent.v rests on.

   Throughout, nu = 1 + theta is the higher price, and q >= theta is the number
   of circuits that are exchanged, divided by the number that are kept. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Moves Tariffs.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Margins.
Variables (R : rcfType) (theta : R).
Hypotheses (theta_gt0 : 0 < theta) (theta_small : 8%:R * theta <= 1).

Local Notation nu := (1 + theta).

Let theta_ge0 : 0 <= theta. Proof. exact: ltW. Qed.
Let nu_ge1 : 1 <= nu. Proof. by rewrite lerDl. Qed.
Let nu_ge0 : 0 <= nu. Proof. exact: le_trans ler01 nu_ge1. Qed.

Let theta_le1 : theta <= 1.
Proof. by apply: le_trans theta_small; rewrite ler_peMl ?ler1n. Qed.

(* The higher price is well below the square root of 2. *)
Lemma price_small : nu ^+ 2 + theta <= 2%:R.
Proof.
have square := ler_wpM2l theta_ge0 theta_le1.
have rest := mulr_ge0 (ler0n _ 4) theta_ge0.
by apply: (same_slack (lerD (lerD theta_small square) rest)); ring.
Qed.

(* The factor of the theorem covers the four factors nu and the rounding. *)
Lemma price_fourth : nu ^+ 4 <= (1 - theta) * (1 + 8%:R * theta).
Proof.
have square := ler_wpM2l theta_ge0 theta_le1.
have cube := ler_wpM2l theta_ge0 square.
have : 14%:R * theta + 4%:R * theta ^+ 2 + theta ^+ 3 <= 3%:R.
  have linear := ler_wpM2l (ler0n _ 3) theta_small.
  have rest := mulr_ge0 (ler0n _ 5) theta_ge0.
  have higher := lerD (ler_wpM2l (ler0n _ 5) square) cube.
  by apply: (same_slack (lerD (lerD linear rest) higher)); ring.
by move/(ler_wpM2l theta_ge0)/same_slack; apply; ring.
Qed.

(* A difference of squares: if the burden L + theta L' has fallen well below
   nu L, then L' is well below L. *)
Lemma load_falls (L L' Y h : R) : 0 <= Y ->
  (L + theta * L') ^+ 2 + (nu ^+ 2 - 1) * Y <= (nu * L) ^+ 2 + 3%:R * h ->
  2%:R * theta * Y <= 2%:R * theta * (nu * L * (L - L')) + 3%:R * h.
Proof.
move=> Y_ge0 fallen; have rest := mulr_ge0 (sqr_ge0 theta) Y_ge0.
apply: (same_slack (lerD (lerD fallen rest) (sqr_ge0 (theta * (L - L'))))).
by ring.
Qed.

Variable q : R.
Hypothesis q_large : theta <= q.

Let q_ge0 : 0 <= q. Proof. exact: le_trans q_large. Qed.

(* The lower price of the tariff under which circuits may be dropped. *)
Lemma middle_price :
  exists mu, [/\ 1 <= mu, mu <= nu & mu ^+ 2 - 1 = q * (nu ^+ 2 - mu ^+ 2)].
Proof.
have q1_gt0 : 0 < 1 + q by rewrite ltr_wpDr ?ltr01.
have nu2_ge1 : 1 <= nu ^+ 2 by rewrite exprn_ege1.
pose m := (1 + q * nu ^+ 2) / (1 + q).
have m_ge1 : 1 <= m by rewrite ler_pdivlMr // mul1r lerD2l ler_peMr.
exists (Num.sqrt m); split.
- by rewrite -sqrtr1 ler_wsqrtr.
- rewrite -[nu]ger0_norm // -sqrtr_sqr ler_wsqrtr // ler_pdivrMr //.
  by apply: (same_slack nu2_ge1); ring.
by rewrite sqr_sqrtr ?(le_trans ler01) // /m; field; rewrite gt_eqF.
Qed.

Variable mu : R.
Hypotheses (mu_ge1 : 1 <= mu) (mu_le_nu : mu <= nu).
Hypothesis middle : mu ^+ 2 - 1 = q * (nu ^+ 2 - mu ^+ 2).

Let gap_ge0 : 0 <= nu - mu. Proof. by rewrite subr_ge0. Qed.
Let middle_le : mu ^+ 2 - 1 <= q * (nu ^+ 2 - mu ^+ 2).
Proof. by rewrite middle. Qed.

(* It is near 1, because nu + mu <= nu (mu + 1). *)
Lemma middle_near_one : mu - 1 <= nu * q * (nu - mu).
Proof.
have mu_ge0 := le_trans ler01 mu_ge1.
rewrite -(@ler_pM2l _ (mu + 1)) ?ltr_wpDl ?ltr01 //.
have rest := mulr_ge0 (mulr_ge0 q_ge0 gap_ge0) (mulr_ge0 theta_ge0 mu_ge0).
by apply: (same_slack (lerD middle_le rest)); ring.
Qed.

(* It is not too near nu. *)
Lemma middle_gap : theta ^+ 2 <= 2%:R * nu * q * (nu - mu).
Proof.
have whole : theta <= (1 + q) * (nu * (nu - mu)).
  rewrite -(@ler_pM2l _ 2%:R) ?ltr0n //.
  have rest := mulr_ge0 (addr_ge0 ler01 q_ge0) (sqr_ge0 (nu - mu)).
  by apply: (same_slack (lerD (lerD middle_le rest) (sqr_ge0 theta))); ring.
have share := lerD q_large (ler_wpM2l q_ge0 theta_le1).
have := ler_wpM2l (mulr_ge0 nu_ge0 gap_ge0) share.
by move/(lerD (ler_wpM2l theta_ge0 whole))/same_slack; apply; ring.
Qed.

(* Let the dimension be 256 e, so that the error is h = 4 theta^3 e. If the new
   circuits lower the load from L1 to L2, the new tariff saves 4h. *)
Theorem burden_falls (e L0 L1 L2 : R) :
  let h := 4%:R * theta ^+ 3 * e in
  0 < e -> 0 <= L2 -> L2 <= L1 -> L1 <= L0 ->
  (L0 + theta * L1) ^+ 2 <= nu ^+ 2 * (256%:R * e) + h ->
  2%:R * theta * (q * (64%:R * nu ^+ 4 * e))
    <= 2%:R * theta * (nu * L1 * (L1 - L2)) + 3%:R * h ->
  (mu * L0 + (nu - mu) * L2) ^+ 2 + 4%:R * h <= (L0 + theta * L1) ^+ 2.
Proof.
move=> h e_gt0 L2_ge0 L21 L10 height fallen; have e_ge0 := ltW e_gt0.
have L1_ge0 := le_trans L2_ge0 L21; have L0_ge0 := le_trans L1_ge0 L10.
have nuL1_ge0 := mulr_ge0 nu_ge0 L1_ge0.
pose saving := (nu - mu) * (L1 - L2) - (mu - 1) * (L0 - L1).
have gain : q * e * (64%:R * nu ^+ 4 - 6%:R * theta) <= nu * L1 * (L1 - L2).
  rewrite -(@ler_pM2l _ (2%:R * theta)) ?mulr_gt0 ?ltr0n //.
  have factor := mulr_ge0 (mulr_ge0 (ler0n _ 12) (sqr_ge0 theta)) e_ge0.
  apply: (same_slack (lerD fallen (ler_wpM2l factor q_large))).
  by rewrite /h; ring.
have harm : nu * L1 * (L0 - L1) <= e * (64%:R * nu ^+ 2 + theta ^+ 3).
  rewrite -(@ler_pM2l _ 4%:R) ?ltr0n //.
  apply: (same_slack (lerD height (sqr_ge0 (nu * L1 - (L0 - L1))))).
  by rewrite /h; ring.
have saves : 4%:R * h <= nu * L1 * saving.
  have harm_ge0 : 0 <= nu * L1 * (L0 - L1) by rewrite mulr_ge0 ?subr_ge0.
  have mu1_ge0 : 0 <= mu - 1 by rewrite subr_ge0.
  have total_harm := ler_pM mu1_ge0 harm_ge0 middle_near_one harm.
  have scale := mulr_ge0 (mulr_ge0 (ler0n _ 16) theta_ge0) e_ge0.
  have rest : 0 <= q * (nu - mu) * e * theta *
      (26%:R + theta * (160%:R + theta * (191%:R + theta * 63%:R))).
    by do ![exact: ler0n | assumption | apply: mulr_ge0 | apply: addr_ge0].
  apply: (same_slack (lerD (lerD (ler_wpM2l gap_ge0 gain) total_harm)
                           (lerD (ler_wpM2l scale middle_gap) rest))).
  by rewrite /h /saving; ring.
have saving_ge0 : 0 <= saving.
  rewrite leNgt; apply/negP => /ltW/(mulr_ge0_le0 nuL1_ge0)/(le_trans saves).
  by rewrite leNgt !mulr_gt0 ?ltr0n.
have new_ge0 : 0 <= mu * L0 + (nu - mu) * L2.
  by rewrite addr_ge0 ?mulr_ge0 // (le_trans ler01).
have := ler_wpM2l saving_ge0 (lerD L10 new_ge0).
by move/(lerD saves)/same_slack; apply; rewrite /saving; ring.
Qed.

End Margins.
