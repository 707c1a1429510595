(* Anchors trade a load for a product of loss and dimension, and back.

   A tariff has two subspaces, one within the other, with the constraints A and
   B, and two prices mu <= nu. Its [volume] counts mu^2 for each dimension of
   the first, and nu^2 if it is also one of the second. Its [burden] counts the
   loads in the same way, with mu and nu. Up to an error h, and at the cost of
   a factor K in the loss, moves turn a bound on the square of the burden into
   the same bound on loss times volume ([burden_to_volume]), and the other way
   round ([volume_to_burden]). *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares.
From RiskRatio Require Import Moves.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Arithmetic.
Variable R : realFieldType.
Implicit Types a b c n : R.

(* Squares of nonnegative numbers are in the same order. *)
Lemma sqr_le a b : 0 <= a -> a <= b -> a ^+ 2 <= b ^+ 2.
Proof. by move=> a_ge0 ab; rewrite !expr2 ler_pM. Qed.

(* A larger denominator gives a smaller quotient. *)
Lemma div_le a m n : 0 <= a -> 0 < m -> m <= n -> a / n <= a / m.
Proof.
move=> a_ge0 m_gt0 mn; rewrite ler_wpM2l // lef_pV2 // posrE.
exact: lt_le_trans mn.
Qed.

(* The costs of the anchors of [ceiling_to_volume] telescope. *)
Lemma cost_telescopes g c n : 0 < n -> 0 < n - c ->
  (g / n) ^+ 2 * c + g ^+ 2 / n <= g ^+ 2 / (n - c).
Proof.
move=> n_gt0 rest_gt0.
apply: (same_slack (divr_ge0 (sqr_ge0 (g * c / n)) (ltW rest_gt0))).
by field; rewrite !gt_eqF.
Qed.

(* The anchors of [volume_to_ceiling] keep the product below g^2. *)
Lemma product_stays g c n E : 0 < g -> 0 <= c -> 0 <= E -> E * n <= g ^+ 2 ->
  (E + (E / g) ^+ 2 * c) * (n - c) <= g ^+ 2.
Proof.
move=> g_gt0 c_ge0 E_ge0 below.
have factor : 0 <= 1 + E * c / g ^+ 2.
  by rewrite addr_ge0 ?ler01 // divr_ge0 ?sqr_ge0 ?mulr_ge0.
apply: (same_slack (lerD (ler_wpM2l factor below) (sqr_ge0 (E * c / g)))).
by field; rewrite gt_eqF.
Qed.

End Arithmetic.

Section Tariffs.
Variables (R : rcfType) (I : finType) (d : nat).
Variables (x : I -> 'rV[R]_d) (r : I -> R) (mu nu : R).
Hypotheses (mu_ge1 : 1 <= mu) (mu_le_nu : mu <= nu).
Hypothesis nu_small : nu ^+ 2 <= 2%:R.
Implicit Types (A B C : 'M[R]_d) (u v w : 'rV[R]_d).

Local Notation rho := (errors x r).
Local Notation E := (loss_at x r).
Local Notation feasible := (feasible x r).
Local Notation moves := (moves x r).
Local Notation held := (held x r).
Local Notation dim C u := (freedom x (held C u)).

Definition volume A B u :=
  mu ^+ 2 * (dim A u)%:R + (nu ^+ 2 - mu ^+ 2) * (dim B u)%:R.

Definition burden A B u := mu * load x r A u + (nu - mu) * load x r B u.

Definition weight A B u i :=
  mu * reach x (held A u) i + (nu - mu) * reach x (held B u) i.

Definition ceiling A B u g := forall v, moves A u v -> burden A B v <= g.

Let mu_ge0 : 0 <= mu. Proof. exact: le_trans ler01 mu_ge1. Qed.
Let gap_ge0 : 0 <= nu - mu. Proof. by rewrite subr_ge0. Qed.
Let mu2_le_nu2 : mu ^+ 2 <= nu ^+ 2. Proof. exact: sqr_le. Qed.
Let gap2_ge0 : 0 <= nu ^+ 2 - mu ^+ 2. Proof. by rewrite subr_ge0. Qed.

(** * Weights and volumes *)

(* The burden is a weighted sum of the residuals. *)
Lemma burdenE A B u : burden A B u = \sum_i rho u i * weight A B u i.
Proof. by rewrite /burden /load /weight; termwise=> i _; ring. Qed.

(* No weight is negative. *)
Lemma weight_ge0 A B u i : 0 <= weight A B u i.
Proof. by rewrite addr_ge0 ?mulr_ge0 ?reach_ge0. Qed.

(* Nor is the burden at a feasible point. *)
Lemma burden_ge0 A B u : feasible u -> 0 <= burden A B u.
Proof. by move=> feas; rewrite addr_ge0 ?mulr_ge0 ?load_ge0. Qed.

(* Nor is the volume. *)
Lemma volume_ge0 A B u : 0 <= volume A B u.
Proof. by apply: addr_ge0; apply: mulr_ge0; rewrite ?sqr_ge0 ?ler0n. Qed.

(* Neither a move nor a constraint raises a weight. *)
Lemma moves_weight A B A' B' C u v i : (A <= A')%MS -> (B <= B')%MS ->
  moves C u v -> weight A' B' v i <= weight A B u i.
Proof.
move=> AA' BB' uv; apply: lerD; apply: ler_wpM2l => //; apply: reachS.
  exact: submx_trans (moves_held _ uv) (heldS _ _ _ AA').
exact: submx_trans (moves_held _ uv) (heldS _ _ _ BB').
Qed.

(* No move raises the volume. *)
Lemma moves_volume A B C u v : moves C u v -> volume A B v <= volume A B u.
Proof.
by move=> uv; apply: lerD; rewrite ler_wpM2l ?sqr_ge0 // ler_nat freedomS //;
  apply: moves_held uv.
Qed.

(* The cross term of a squared weight is at least what the volume asks. *)
Lemma volume_le_weights A B u :
  (A <= B)%MS -> volume A B u <= \sum_i weight A B u i ^+ 2.
Proof.
move=> AB; rewrite /volume -!sum_reach !mulr_sumr -big_split /=.
apply: ler_sum => i _; rewrite /weight.
have := reachS x i (heldS x r u AB); have := reach_ge0 x (held B u) i.
move: (reach _ (held A u) i) (reach _ (held B u) i) => a b b_ge0 ba.
have cross := ler_wpM2l (mulr_ge0 (mulr_ge0 mu_ge0 gap_ge0) b_ge0) ba.
by apply: (same_slack (lerD cross cross)); ring.
Qed.

(* One more constraint takes at most 2 from the volume. *)
Lemma volume_cut A B (y : 'rV_d) u :
  volume A B u <= volume (A + y)%MS (B + y)%MS u + 2%:R.
Proof.
have cut C : (dim C u)%:R <= (dim (C + y)%MS u)%:R + 1 :> R.
  rewrite -mulrSr ler_nat (leq_trans (freedom_cut x _ y)) // ltnS freedomS //.
  by rewrite !heldE -!addsmxA (addsmxC y).
have := lerD (ler_wpM2l (sqr_ge0 mu) (cut A)) (ler_wpM2l gap2_ge0 (cut B)).
by move/(lerD nu_small)/same_slack; apply; rewrite /volume; ring.
Qed.

(* A ceiling survives a move. *)
Lemma moves_ceiling A B u v g :
  moves A u v -> ceiling A B u g -> ceiling A B v g.
Proof. by move=> uv below w vw; apply/below/(moves_trans uv). Qed.

(** * One anchor *)

Section TwoSubspaces.
Variables A B : 'M[R]_d.
Hypothesis AB : (A <= B)%MS.

Local Notation N := (volume A B).

(* A move lowers the volume by some c, and costs at most a^2 c. *)
Definition anchors_at u a := exists v c,
  [/\ moves A u v, (dim A v < dim A u)%N, 0 <= c <= 2%:R,
      N v <= N u - c & E v <= E u + a ^+ 2 * c].

(* A dimension of the first subspace is worth mu^2. *)
Lemma volume_drop u v : moves A u v -> (dim A v < dim A u)%N ->
  N v <= N u - mu ^+ 2.
Proof.
move=> /(moves_held B)/(freedomS x).
rewrite -!(ler_nat R) mulrSr => inner outer.
have := lerD (ler_wpM2l (sqr_ge0 mu) outer) (ler_wpM2l gap2_ge0 inner).
by move/same_slack; apply; rewrite /volume; ring.
Qed.

(* A dimension of both is worth nu^2. *)
Lemma volume_drop2 u v : (dim A v < dim A u)%N -> (dim B v < dim B u)%N ->
  N v <= N u - nu ^+ 2.
Proof.
rewrite -!(ler_nat R) !mulrSr => outer inner.
have := lerD (ler_wpM2l (sqr_ge0 mu) outer) (ler_wpM2l gap2_ge0 inner).
by move/same_slack; apply; rewrite /volume; ring.
Qed.

(* Walk a mu in the first subspace, then a (nu - mu) in the second, each time
   straight against row i. That overshoots, so one of the legs has an exit. *)
Lemma anchor_row u a i : feasible u -> centred x r A u -> 0 <= a ->
  rho u i < a * weight A B u i -> anchors_at u a.
Proof.
move=> feas centre a_ge0 small.
have [e [e_allowed e_unit e_i]] := reach_attained x (held A u) i.
have [f [f_allowed f_unit f_i]] := reach_attained x (held B u) i.
have f_outer := submx_trans (heldS x r u AB) f_allowed.
have amu_ge0 := mulr_ge0 a_ge0 mu_ge0.
have [feas1|[s [j [/andP[s_ge0 s_le] feas1 fit lives]]]] :=
  segment_exit e feas amu_ge0; last first.
  have allowed := allowedZ s e_allowed; have uv := moves_by feas1 allowed.
  have lower := moves_freedom_lt uv fit e_allowed lives.
  exists (u + s *: e), (mu ^+ 2); split=> //.
  - by rewrite sqr_ge0 (le_trans mu2_le_nu2).
  - exact: volume_drop.
  rewrite (centred_loss centre allowed) lerD2l excessZ -exprMn.
  exact: le_trans (ler_piMr (sqr_ge0 s) e_unit) (sqr_le s_ge0 s_le).
have [/(_ i)|[s [j [/andP[s_ge0 s_le]]]]] :=
  segment_exit f feas1 (mulr_ge0 a_ge0 gap_ge0).
  rewrite !errors_step !dotZl e_i f_i -addrA -opprD -!mulrA -mulrDr.
  by rewrite subr_ge0 leNgt small.
rewrite -addrA => feas2 fit lives.
have allowed := allowedD (allowedZ (a * mu) e_allowed) (allowedZ s f_outer).
have uv := moves_by feas2 allowed.
have lower := moves_freedom_lt uv fit f_outer lives.
exists (u + ((a * mu) *: e + s *: f)), (nu ^+ 2); split=> //.
- by rewrite sqr_ge0.
- exact: volume_drop2 lower (moves_freedom_lt uv fit f_allowed lives).
rewrite (centred_loss centre allowed) lerD2l -exprMn.
apply: le_trans (excess_triangle amu_ge0 s_ge0 e_unit f_unit) _.
by rewrite sqr_le ?addr_ge0 // -lerBrDl -mulrBr.
Qed.

(* So the residuals dominate the weights, or there is a cheap anchor. *)
Lemma one_anchor u a : feasible u -> centred x r A u -> 0 <= a ->
  (forall i, a * weight A B u i <= rho u i) \/ anchors_at u a.
Proof.
move=> feas centre a_ge0.
have [i small|none] := pickP (fun i => rho u i < a * weight A B u i).
  by right; apply: anchor_row small.
by left=> i; rewrite leNgt none.
Qed.

(** * Many anchors *)

(* Under a ceiling g, the residuals cannot dominate g/(N - 1) times the
   weights. So anchor until the volume is small. *)
Lemma ceiling_to_volume u g y n : feasible u -> 0 < g -> 0 < y ->
  ceiling A B u g -> y <= n -> N u - 1 <= n ->
  exists v, [/\ moves A u v, N v - 1 <= y + 2%:R
              & E v + g ^+ 2 / n <= E u + g ^+ 2 / y].
Proof.
move=> + g_gt0 y_gt0; have [m] := ubnP (dim A u).
elim: m u n => // m IH u n lt_m feas below y_le_n N_le_n.
have [v [uv centre_v cheap]] := centre A feas.
have [done|large] := lerP (N v - 1) (y + 2%:R).
  by exists v; split=> //; rewrite lerD // div_le ?sqr_ge0.
have n'_gt0 : 0 < N v - 1 by apply: lt_trans large; rewrite addr_gt0 ?ltr0n.
have a_gt0 := divr_gt0 g_gt0 n'_gt0.
have [dominated|[w [c [vw lower /andP[_ c_le2] drop cost]]]] :=
  one_anchor uv.1 centre_v (ltW a_gt0).
  suff : g < burden A B v by rewrite ltNge below.
  apply: (@lt_le_trans _ _ (g / (N v - 1) * N v)).
    by rewrite mulrAC ltr_pdivlMr // ltr_pM2l // gtrDl ltrN10.
  apply: le_trans (ler_wpM2l (ltW a_gt0) (volume_le_weights v AB)) _.
  rewrite burdenE mulr_sumr; apply: ler_sum => i _.
  by rewrite expr2 mulrA ler_wpM2r ?weight_ge0.
have uw := moves_trans uv vw.
have y_le : y <= N v - 1 - c.
  by apply: (same_slack (lerD (ltW large) c_le2)); ring.
have [||t [wt small total]] := IH w _ _ vw.1 (moves_ceiling uw below) y_le.
- exact: leq_trans lower (leq_trans (freedomS x (moves_held A uv)) lt_m).
- by rewrite addrAC lerD2r.
exists t; split=> //; first exact: moves_trans wt.
have start : g ^+ 2 / n <= g ^+ 2 / (N v - 1).
  rewrite div_le ?sqr_ge0 // (le_trans _ N_le_n) // lerD2r.
  exact: moves_volume uv.
have step := cost_telescopes g n'_gt0 (lt_le_trans y_gt0 y_le).
apply: (same_slack (lerD (lerD (lerD total cost) cheap) (lerD start step))).
by move: (_ / n) (g ^+ 2 / (_ - 1)) (_ / y) (_ / (_ - c)) (_ * c) => *; ring.
Qed.

Hypothesis loss_gt0 : forall u, 0 < E u.

(* Anchor until the residuals dominate E/g times the weights. At a centred
   point that gives the ceiling g. *)
Lemma volume_to_ceiling u g slack : feasible u -> 0 < g -> 0 <= slack ->
  E u * (N u + slack) <= g ^+ 2 ->
  exists v, [/\ moves A u v, ceiling A B v g & E v * slack <= g ^+ 2].
Proof.
move=> + g_gt0 slack_ge0; have [m] := ubnP (dim A u).
elim: m u => // m IH u lt_m feas product_u.
have [v [uv centre_v cheap]] := centre A feas.
have sum_ge0 w : 0 <= N w + slack by rewrite addr_ge0 ?volume_ge0.
have product : E v * (N v + slack) <= g ^+ 2.
  apply: le_trans product_u; rewrite ler_pM ?loss_at_ge0 // lerD2r.
  exact: moves_volume uv.
have a_gt0 := divr_gt0 (loss_gt0 v) g_gt0.
have [dominated|[w [c [vw lower /andP[c_ge0 _] drop cost]]]] :=
  one_anchor uv.1 centre_v (ltW a_gt0).
  exists v; split=> // [w vw|]; last first.
    by rewrite (le_trans _ product) // ler_pM2l // lerDr volume_ge0.
  rewrite -(ler_pM2l a_gt0) divfK ?gt_eqF // [X in _ <= X]/loss_at.
  rewrite -(moves_sum vw centre_v) burdenE mulr_sumr; apply: ler_sum => i _.
  rewrite mulrCA ler_wpM2l ?vw.1 // (le_trans _ (dominated i)) // ler_pM2l //.
  exact: moves_weight vw.
have [||t [wt below total]] := IH w _ vw.1.
- exact: leq_trans lower (leq_trans (freedomS x (moves_held A uv)) lt_m).
- apply: le_trans (product_stays g_gt0 c_ge0 (loss_at_ge0 x r v) product).
  apply: ler_pM (loss_at_ge0 x r w) (sum_ge0 w) cost _.
  by rewrite (addrAC (N v)) lerD2r.
by exists t; split=> //; apply: moves_trans (moves_trans uv vw) wt.
Qed.

End TwoSubspaces.

(* Hold the gradient of the weighted sum too. Then the burden is a ceiling. *)
Lemma burden_to_small_volume A B u g y : (A <= B)%MS -> feasible u ->
  0 < g -> 0 < y -> burden A B u <= g ->
  exists v, [/\ moves A u v, volume A B v <= y + 5%:R
              & E v <= E u + g ^+ 2 / y].
Proof.
move=> AB feas g_gt0 y_gt0 light; pose H := \sum_i weight A B u i *: x i.
have below : ceiling (A + H)%MS (B + H)%MS u g.
  move=> v uv; apply: le_trans light; rewrite !burdenE.
  rewrite -[X in _ <= X](moves_sum uv); last first.
    exact: submx_trans (addsmxSr A H) (sub_held _ _ _ _).
  apply: ler_sum => i _; rewrite ler_wpM2l ?uv.1 //.
  by apply: moves_weight uv; apply: addsmxSl.
pose n := Num.max y (volume (A + H)%MS (B + H)%MS u - 1).
have y_le_n : y <= n by rewrite le_max lexx.
have [|v [uv small cheap]] := ceiling_to_volume (addsmxS AB (submx_refl H))
  feas g_gt0 y_gt0 below y_le_n; first by rewrite le_max lexx orbT.
exists v; split; first exact: movesS (addsmxSl A H) uv.
  by apply: (same_slack (lerD small (volume_cut A B H v))); ring.
apply: le_trans cheap; rewrite lerDl divr_ge0 ?sqr_ge0 //.
exact: le_trans (ltW y_gt0) y_le_n.
Qed.

(** * The two trades, with a factor K and an error h *)

Variables K h : R.
Hypotheses (K_ge5 : 5%:R <= K) (h_gt0 : 0 < h) (loss_gt0 : forall u, 0 < E u).

Let K_gt1 : 1 < K. Proof. by apply: lt_le_trans K_ge5; rewrite ltr1n. Qed.
Let K_gt0 : 0 < K. Proof. exact: lt_trans ltr01 K_gt1. Qed.

(* Take y = s/((K - 1) E), and centre afterwards. *)
Theorem burden_to_volume A B u s : (A <= B)%MS -> feasible u ->
  0 < s -> 2%:R * s <= K * h -> 4%:R * (K ^+ 2 * E u) <= h ->
  burden A B u ^+ 2 <= s ->
  exists v, [/\ moves A u v, centred x r A v, E v <= K * E u
              & E v * volume A B v <= s + h].
Proof.
move=> AB feas s_gt0 s_small E_small light.
have K1_gt0 : 0 < K - 1 by rewrite subr_gt0.
pose t := s / (K - 1); have t_gt0 : 0 < t by apply: divr_gt0.
have [||v [uv small]] := burden_to_small_volume (g := Num.sqrt s) AB feas _
  (divr_gt0 t_gt0 (loss_gt0 u)); first by rewrite sqrtr_gt0.
  by rewrite -[burden _ _ _]ger0_norm ?burden_ge0 // -sqrtr_sqr ler_wsqrtr.
have -> : E u + Num.sqrt s ^+ 2 / (t / E u) = K * E u.
  by rewrite sqr_sqrtr ?ltW // /t; field; rewrite !gt_eqF.
move=> cheap.
have [w [vw centre_w /le_trans/(_ cheap) cheaper]] := centre A uv.1.
exists w; split=> //; first exact: moves_trans vw.
apply: le_trans (ler_pM (loss_at_ge0 x r w) (volume_ge0 A B w) cheaper
  (le_trans (moves_volume A B vw) small)) _.
have t_small : 4%:R * t <= 3%:R * h.
  rewrite mulrA ler_pdivrMr //.
  have K_ge3 : 3%:R <= K by apply: le_trans K_ge5; rewrite ler_nat.
  have := lerD (lerD s_small s_small) (ler_wpM2l (ltW h_gt0) K_ge3).
  by move/same_slack; apply; ring.
have KE_ge0 : 0 <= 4%:R * K * E u by rewrite !mulr_ge0 ?ler0n ?ltW.
rewrite -(@ler_pM2l _ 4%:R) ?ltr0n //.
apply: (same_slack (lerD (lerD t_small E_small) (ler_wpM2l KE_ge0 K_ge5))).
by rewrite /t; field; rewrite !gt_eqF.
Qed.

(* Take the slack s/(K E). *)
Theorem volume_to_burden A B u s : (A <= B)%MS -> feasible u ->
  s <= K * h -> E u * volume A B u + h <= s ->
  exists v, [/\ moves A u v, E v <= K * E u
              & forall w, moves A v w -> burden A B w ^+ 2 <= s].
Proof.
move=> AB feas s_small product.
have s_gt0 : 0 < s.
  by rewrite (lt_le_trans _ product) // ltr_wpDl // mulr_ge0 ?volume_ge0 ?ltW.
have KE_gt0 := mulr_gt0 K_gt0 (loss_gt0 u).
have root := sqr_sqrtr (ltW s_gt0).
have [||v [uv below]] := volume_to_ceiling (g := Num.sqrt s) AB loss_gt0 feas _
  (ltW (divr_gt0 s_gt0 KE_gt0)); rewrite ?sqrtr_gt0 ?root //.
  apply: le_trans product; rewrite mulrDr lerD2l mulrA ler_pdivrMr //.
  by rewrite mulrC mulrA ler_pM2r // mulrC.
rewrite mulrA ler_pdivrMr // mulrC ler_pM2l // => cheap.
exists v; split=> // w vw; rewrite -root.
exact: sqr_le (burden_ge0 A B vw.1) (below w vw).
Qed.

End Tariffs.
