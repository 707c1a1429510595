(* Anchors that keep the signs of residuals. We may take all residuals to be
   nonnegative; then the gradients point along the features, and a circuit of
   features is balanced for as long as no residual of it turns negative.

   Fitting the cheapest row turns none negative. With two prices, a lower one
   for the span of a circuit and a higher one for the rest, a row can be fitted
   while that circuit stays balanced. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Combinations.
From RiskRatio Require Import Circuits Reaching CheapAnchor Guarantees.
From RiskRatio Require Import RankCalculus.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Compare two fractions crosswise. *)
Lemma ler_fraction (R : realFieldType) (a b c e : nat) :
  [&& 0 < b, 0 < e & a * e <= c * b]%N -> a%:R / b%:R <= c%:R / e%:R :> R.
Proof.
case/and3P=> b_gt0 e_gt0 cross; rewrite ler_pdivlMr ?ltr0n // mulrAC.
by rewrite ler_pdivrMr ?ltr0n // -!natrM ler_nat.
Qed.

Section Systems.
Variables (R : realFieldType) (I : finType) (d : nat) (p : I -> R).
Hypothesis p_gt0 : forall i, 0 < p i.
Implicit Types (x : I -> 'rV[R]_d) (r s : I -> R) (u z : 'rV[R]_d).
Implicit Types (C K : {set I}) (c t : R).

Local Notation excess x u := (squares p (predictions x u)).

(* No loss is negative. *)
Lemma loss_ge0 s : 0 <= squares p s.
Proof. by apply: squares_ge0 => i; apply: ltW. Qed.

(* Changing the signs of a feature and its residual changes no gradient. *)
Lemma guarantee_nonneg m n c :
  (forall x r, normal p x r -> nonneg r -> (dimension x <= m)%N ->
     reaches p x r n (c * squares p r)) ->
  guarantee d p m n c.
Proof.
move=> enough x r normal_r le_m.
pose sign i : R := (-1) ^+ (r i < 0)%R; pose y i := sign i *: x i.
have same S : (span_on y S :=: span_on x S)%MS.
  apply: eqmx_sums => i _; apply/eqmxP.
  by rewrite !genmxE !eqmx_scale ?signr_eq0 ?submx_refl.
have same_loss s : squares p (fun i => sign i * s i) = squares p s.
  by apply: eq_bigr => i _; rewrite exprMn sqrr_sign mul1r.
have [|i||u [S [few spanning [a sum0 signs] cheap]]] :=
  enough y (fun i => sign i * r i).
- rewrite /normal -[RHS]normal_r; apply: eq_bigr => i _.
  by rewrite scalerA mulrC mulrCA signrMK.
- by rewrite -normrEsign.
- by rewrite /dimension same.
have flipped i : errors y (fun i => sign i * r i) u i = sign i * errors x r u i.
  by rewrite /errors dotZr mulrBr.
rewrite (eq_squares _ flipped) !same_loss in cheap; exists u, S; split=> //.
  by move=> i; have := spanning i; rewrite same eqmx_scale ?signr_eq0.
exists (fun i => a i * sign i) => [|i iS].
  by rewrite -[RHS]sum0; apply: eq_bigr => i _; rewrite scalerA.
by have := signs i iS; rewrite flipped mulf_eq0 signr_eq0 mulrA.
Qed.

(** * Keeping rows at any point *)

(* Keep a set that is balanced at z. Moving to the best fit of the quotient only
   lowers the loss, and there a guarantee applies. *)
Lemma reaches_keep_at x r z C m n c : 0 <= c -> guarantee d p m n c ->
  balanced x (errors x r z) C -> (dimension x <= m + rank_on x C)%N ->
  reaches p x r (#|C| + n) (c * squares p (errors x r z)).
Proof.
move=> c_ge0 lower bal_C; rewrite -(dimension_modulo x C) leq_add2r => le_m.
apply: (reaches_shift (w := z)); apply: (reaches_keep bal_C).
have p_ge0 : nonneg p by move=> i; apply: ltW.
have [u normal_u] := normal_exists (quotient x C) p_ge0 (errors x r z).
apply: (reaches_shift (w := u));
  apply: reaches_mono (lower _ _ normal_u le_m) => //.
rewrite ler_wpM2l // -[leRHS](eq_squares p (errors0 (quotient x C) _)).
exact: (normal_best_fit p_ge0 normal_u).
Qed.

(* The dependence of a circuit balances any nonnegative residuals. *)
Lemma circuit_balanced_nonneg x s C :
  circuit x C -> {in C, forall i, 0 <= s i} -> balanced x s C.
Proof.
case/circuitP=> _ [f dep_f <-] s_ge0.
exists f => [|i fi si0]; first by rewrite -combination_on ?dep_f.2.
by rewrite mulr_gt0 ?(dependence_gt0 _ dep_f) // lt0r si0 s_ge0.
Qed.

(* Keep a circuit, and fit the cheapest row of the quotient again and again. *)
Lemma reaches_circuit x r K m : normal p x r -> nonneg r -> circuit x K ->
  (dimension x <= rank_on x K + m)%N ->
  reaches p x r (dimension x).+1 (m.+1%:R * squares p r).
Proof.
move=> normal_r r_ge0 circ_K; rewrite -(dimension_modulo x K) addnC leq_add2l.
rewrite -addSn (rank_circuit circ_K) => le_m.
apply: reaches_keep; first exact: circuit_balanced_nonneg.
apply: (reaches_ratio_mono p_gt0 (leqnn _) _
  (guarantee_basis p_gt0 (normal_modulo _ normal_r) (leqnn _))).
by rewrite ler_nat.
Qed.

(* A smaller dimension, or a fitted row, leaves the guarantee one step down. *)
Lemma reaches_or_unfitted x r m n c c' : guarantee d p m n c -> c <= c' ->
  normal p x r -> (dimension x <= m.+1)%N ->
  reaches p x r n.+1 (c' * squares p r) \/
  dimension x = m.+1 /\ forall i, r i = 0 -> x i = 0.
Proof.
move=> lower le_c normal_r; rewrite leq_eqVlt => /orP[/eqP dim_x|smaller].
  have [[j fitted xj0]|] := fitted_or_none x r; [left | by right].
  apply: (reaches_fitted fitted);
    apply: (reaches_ratio_mono p_gt0 (leqnn n) le_c).
  apply: lower (normal_modulo _ normal_r) _.
  by rewrite -ltnS dimension_modulo_row ?dim_x.
by left; apply: (reaches_ratio_mono p_gt0 _ le_c (lower x r normal_r smaller)).
Qed.

(** * Prices *)

(* The least quotient r_j^2 / N_j is at most the quotient of the sums. *)
Lemma least_quotient r (N : I -> R) : nonneg N -> 0 < \sum_i p i * N i ->
  exists2 j, 0 < N j & let t := r j ^+ 2 / N j in
    (forall i, t * N i <= r i ^+ 2) /\ t * (\sum_i p i * N i) <= squares p r.
Proof.
move=> N_ge0 sum_gt0; have [k Nk|none] := pickP (fun j => 0 < N j); last first.
  move: sum_gt0; rewrite big1 ?ltxx // => j _.
  by have := N_ge0 j; rewrite le0r none orbF => /eqP->; rewrite mulr0.
have [j Nj least] :=
  @arg_minP _ _ _ k (fun j => 0 < N j) (fun j => r j ^+ 2 / N j) Nk.
have each i : r j ^+ 2 / N j * N i <= r i ^+ 2.
  have := N_ge0 i; rewrite le0r => /orP[/eqP->|Ni].
    by rewrite mulr0 sqr_ge0.
  by rewrite -ler_pdivlMr // least.
exists j => //; split=> //; rewrite mulr_sumr; apply: ler_sum => i _.
by rewrite mulrCA ler_pM2l.
Qed.

(* A pull acts on any point as its row does, so its cross terms are known. *)
Lemma excess_pull x j a b u :
  excess x (a *: pull p x j + b *: u) =
  a ^+ 2 * leverage p x j + 2%:R * a * b * dot u (x j) + b ^+ 2 * excess x u.
Proof.
rewrite -(squares_pull x p_gt0) -(pull_moment x p_gt0 j) dot_combination.
rewrite /squares /predictions; termwise=> i _; rewrite dotDl !dotZl.
by move: (dot _ _) (dot _ _) => s t; ring.
Qed.

(* The inequality of Cauchy and Schwarz. *)
Lemma prediction_le x j u : dot u (x j) ^+ 2 <= leverage p x j * excess x u.
Proof.
have := loss_ge0 (predictions x u); rewrite le0r => /orP[/eqP zero|positive].
  have p_ge0 : nonneg p by move=> i; apply: ltW.
  rewrite [dot _ _](@squares_le0 _ _ p (predictions x u) j) ?zero ?gt_eqF //.
  by rewrite expr0n mulr0.
have := loss_ge0 (predictions x (excess x u *: pull p x j + - dot u (x j) *:
  u)).
rewrite excess_pull; move: (excess x u) positive (dot _ _) (leverage p x j).
move=> Q Q_gt0 s h; rewrite [X in 0 <= X](_ : _ = Q * (h * Q - s ^+ 2)).
  by rewrite pmulr_rge0 // subr_ge0.
by ring.
Qed.

(* A square bounds its root. *)
Lemma le_of_squares (a b : R) : 0 <= b -> a ^+ 2 <= b ^+ 2 -> `|a| <= b.
Proof. by move=> b_ge0; rewrite -real_normK ?num_real // ler_sqr ?nnegrE. Qed.

(** * The cheapest row *)

(* Fitting row o costs t, and leaves the residuals e. *)
Record anchoring x r (o : I) (e : I -> R) t : Prop := Anchoring {
  anchor_neq0 : x o != 0;
  anchor_cost : (dimension x)%:R * t <= squares p r;
  anchor_loss : squares p e = squares p r + t;
  anchor_signs : nonneg e;
  anchor_point : exists2 u, e = errors x r u & forall i, `|dot u (x i)| <= r i;
  anchor_fitted : e o = 0;
  anchor_pull : exists2 c, 0 <= c /\ c * r o = t
    & \sum_i (p i * e i) *: x i + c *: x o = 0
}.

(* As [cheap_anchor], with the cost and the signs. No prediction exceeds its
   residual, since no row is cheaper. *)
Theorem cheapest_anchor x r : normal p x r -> nonneg r -> (0 < dimension x)%N ->
  exists o e t, anchoring x r o e t.
Proof.
move=> normal_r r_ge0 dim_gt0.
have [|o ho_gt0 [least]] := least_quotient r (leverage_ge0 x p_gt0).
  by rewrite sum_leverage // ltr0n.
rewrite sum_leverage // mulrC => cheap; have ho_neq0 := lt0r_neq0 ho_gt0.
pose c := r o / leverage p x o; pose u := c *: pull p x o.
have cost : excess x u = r o ^+ 2 / leverage p x o.
  have := excess_pull x o c 0 0; rewrite scale0r addr0 => ->.
  by rewrite /c;
    move: (leverage p x o) ho_neq0 (dot _ _) (squares _ _) => h ? ? ?; field.
have small i : `|dot u (x i)| <= r i.
  apply: le_of_squares (r_ge0 i) (le_trans (prediction_le x i u) _).
  by rewrite cost mulrC.
exists o, (errors x r u), (r o ^+ 2 / leverage p x o); split=> //.
- by apply: contra_neq ho_neq0; rewrite /leverage => ->; rewrite dot0r.
- by rewrite squares_errors // cost.
- by move=> i; rewrite subr_ge0 (le_trans (ler_norm _)).
- by exists u.
- by rewrite /errors dotZl divfK ?subrr.
exists c; first by split; [rewrite divr_ge0 // ltW | rewrite mulrAC].
under eq_bigr do rewrite mulrBr dotZl mulrCA scalerBl -(scalerA c).
by rewrite sumrB normal_r -scaler_sumr pull_moment // subrK.
Qed.

Section Anchored.
Variables (x : I -> 'rV[R]_d) (r e : I -> R) (o : I) (t : R).
Hypothesis anchored : anchoring x r o e t.
Local Notation y := (quotient x [set o]).

(* The quotient, with the new residuals, is a system. *)
Lemma anchored_normal : normal p y e.
Proof.
have [c _ sum0] := anchor_pull anchored; apply/eqP.
by rewrite combination_modulo span_on1 (cancelled_sub _ sum0) ?scalemx_sub.
Qed.

(* It has one dimension less. *)
Lemma anchored_dimension m : dimension x = m.+1 -> dimension y = m.
Proof. by rewrite -(dimension_modulo_row (anchor_neq0 anchored)) => -[]. Qed.

(* What it reaches, the first system reaches with one row more. *)
Lemma anchored_reaches n L : reaches p y e n L -> reaches p x r n.+1 L.
Proof.
move/(reaches_fitted (anchor_fitted anchored)).
by have [u -> _] := anchor_point anchored; apply: reaches_shift.
Qed.

(* The ratio grows by a factor of at most 1 + 1/m. *)
Lemma anchored_ratio m n c c' : dimension x = m.+1 -> 0 <= c ->
  c' = c * (1 + m.+1%:R^-1) ->
  reaches p y e n (c * squares p e) -> reaches p x r n.+1 (c' * squares p r).
Proof.
move=> dim_x c_ge0 -> /anchored_reaches; apply: reaches_mono => //.
rewrite -mulrA ler_wpM2l // (anchor_loss anchored) mulrDl mul1r lerD2l.
by rewrite ler_pdivlMl ?ltr0n // -dim_x (anchor_cost anchored).
Qed.

End Anchored.

(** * Two prices *)

Section TwoPrices.
Variables (x : I -> 'rV[R]_d) (r : I -> R) (K : {set I}) (a b : R).
Hypotheses (normal_r : normal p x r) (r_ge0 : nonneg r).
Hypotheses (a_ge0 : 0 <= a) (b_ge0 : 0 <= b).
Local Notation y := (quotient x K).
Hypothesis prices : a * (dimension x)%:R + b * (dimension y)%:R = 1.

(* The pull of a row in the quotient, as a point that vanishes on K. *)
Let outer j := pull p y j *m (cokermx (span_on x K))^T.

Let dot_outer j i : dot (outer j) (x i) = dot (pull p y j) (y i).
Proof. by rewrite dot_mulmx trmxK. Qed.

Let excess_outer j : excess x (outer j) = leverage p y j.
Proof.
by rewrite -squares_pull //; apply: eq_squares => i; apply: dot_outer.
Qed.

(* The difference of the two pulls has the difference for its excess. *)
Lemma leverage_quotient j : leverage p y j <= leverage p x j.
Proof.
have := loss_ge0 (predictions x (1 *: pull p x j + -1 *: outer j)).
rewrite excess_pull excess_outer dot_outer -/(leverage p y j).
move: (leverage p y j) (leverage p x j) => h l.
by rewrite [X in 0 <= X](_ : _ = l - h) ?subr_ge0 //; ring.
Qed.

(* Weigh the leverage by a and the leverage in the quotient by b. Fit the row
   that is cheapest by that measure, along the same mixture of its two pulls. *)
Theorem two_prices : exists j z,
  [/\ x j != 0, errors x r z j = 0, {in K, forall k, 0 <= errors x r z k}
    & excess x z <= (if (x j <= span_on x K)%MS then a else a + b) * squares p
      r].
Proof.
pose N i := a * leverage p x i + b * leverage p y i.
have aN i : a * leverage p x i <= N i by rewrite lerDl mulr_ge0 ?leverage_ge0.
have N_ge0 : nonneg N.
  by move=> i; rewrite (le_trans _ (aN i)) ?mulr_ge0 ?leverage_ge0.
have sum_N : \sum_i p i * N i = 1.
  rewrite -prices -!(sum_leverage _ p_gt0) !mulr_sumr -big_split.
  by apply: eq_bigr => i _; rewrite mulrDr !(mulrCA (p i)).
have [|j Nj_gt0 [least]] := least_quotient r N_ge0;
  rewrite sum_N ?ltr01 // mulr1.
move=> cheap; have Nj_neq0 := lt0r_neq0 Nj_gt0; pose s := r j / N j.
have cost : r j ^+ 2 / N j = s ^+ 2 * N j.
  by rewrite /s; move: (N j) Nj_neq0 => ? ?; field.
rewrite {}cost in least cheap.
have inside i : (x i <= span_on x K)%MS -> y i = 0 by rewrite submxE => /eqP.
exists j, ((s * a) *: pull p x j + (s * b) *: outer j); split.
- apply: contra_neq Nj_neq0 => xj0.
  by rewrite /N /leverage inside xj0 ?sub0mx // !dot0r !mulr0 addr0.
- rewrite /errors dotDl !dotZl dot_outer -!(mulrA s) -mulrDr.
  by rewrite [_ * _]divfK ?subrr.
- move=> k /(mem_span_on x)/inside yk0; rewrite /errors dotDl !dotZl dot_outer.
  rewrite yk0 dot0r mulr0 addr0 subr_ge0 (le_trans (ler_norm _)) //.
  apply: le_of_squares (r_ge0 k) (le_trans _ (least k)).
  rewrite 2!exprMn -!(mulrA (s ^+ 2)) ler_wpM2l ?sqr_ge0 //.
  apply: le_trans (ler_wpM2l (sqr_ge0 a) (prediction_le x k _)) _.
  rewrite squares_pull // expr2 mulrACA mulrC.
  by apply: ler_pM; rewrite ?aN // mulr_ge0 ?leverage_ge0.
rewrite excess_pull excess_outer dot_outer -/(leverage p y j).
apply: le_trans (ler_wpM2l _ cheap); last by case: ifP; rewrite ?addr_ge0.
rewrite /N -subr_ge0; have := leverage_quotient j; rewrite -subr_ge0.
case: ifP => [/inside yj0 _|_].
  rewrite [leverage p y j]/leverage yj0 dot0r;
    move: (s) (leverage p x j) => q l.
  by rewrite [X in 0 <= X](_ : _ = 0) //; ring.
move: (s) (leverage p x j) (leverage p y j) => q l h gap.
rewrite [X in 0 <= X](_ : _ = q ^+ 2 * (a * b * (l - h))); last by ring.
by rewrite mulr_ge0 ?sqr_ge0 // !mulr_ge0 // subr_ge0.
Qed.

(* If that row is in the span of K, it is a cheap anchor. If not, keep it and K,
   and fit cheapest rows in what is left. *)
Theorem reaches_two_prices m k c c' : circuit x K -> 0 <= c ->
  dimension x = m.+1 -> (rank_on x K + k = m)%N -> guarantee d p m m.+1 c ->
  c * (1 + a) <= c' -> k.+1%:R * (1 + (a + b)) <= c' ->
  reaches p x r m.+2 (c' * squares p r).
Proof.
move=> circ_K c_ge0 dim_x rest lower le_inside le_outside.
have [j [z [xj0 fitted signs cheap]]] := two_prices.
have bal_j : balanced x (errors x r z) [set j].
  by apply: anchors_balanced => i /set1P->.
have loss q e : 0 <= q -> excess x z <= e * squares p r -> q * (1 + e) <= c' ->
    q * squares p (errors x r z) <= c' * squares p r.
  move=> q_ge0 le_e /(ler_wpM2r (loss_ge0 r)); apply: le_trans.
  by rewrite -mulrA ler_wpM2l // squares_errors // mulrDl mul1r lerD2l.
case: ifP cheap => jK cheap.
  apply: reaches_mono (reaches_keep_at c_ge0 lower bal_j _).
  - by rewrite cards1.
  - exact: loss cheap le_inside.
  - by rewrite rank_on1 // dim_x addn1.
have bal : balanced x (errors x r z) (K :|: [set j]).
  apply: balanced_modulo; first exact: circuit_balanced_nonneg.
  by apply: anchors_balanced => i /set1P->.
have basis := @guarantee_basis _ _ d _ p_gt0 k.
apply: reaches_mono (reaches_keep_at (ler0n _ k.+1) basis bal _).
- rewrite setUC cardsU1 (card_circuit circ_K); by_counting.
- exact: loss (ler0n _ _) cheap le_outside.
- by rewrite setUC /rank_on rank_span_onU1 jK -/(rank_on x K) /=; by_counting.
Qed.

End TwoPrices.
End Systems.
