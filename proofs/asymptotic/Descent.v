(* The descent: in a large dimension d, some d + k rows reach a loss of about
   d/(4k) times the least one.

   A state is a feasible point with a balanced set T of nullity b, a little
   less than k. Its height bounds the square of the burden of the whole space
   and of the kernel of T. Add j circuits to T. Either one of them is short,
   and interpolation succeeds, or the load on the kernel falls. Then drop the
   least useful circuits, and the height has fallen by h ([lower_state]). That
   can happen only K/2 times, and each time the loss grows by a power of K. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Reaching.
From RiskRatio Require Import Moves Tariffs Nullity Margins.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Circuits at one point *)

Section Circuits.
Variables (R : rcfType) (I : finType) (d : nat).
Variables (x : I -> 'rV[R]_d) (r : I -> R) (u : 'rV[R]_d).
Implicit Types (S T : {set I}).

Local Notation rho := (errors x r u).
Local Notation E := (loss_at x r u).
Local Notation D T := (freedom x (held x r (span_on x T) u)).

(* A set takes from the dimension its rank modulo the fitted rows. *)
Lemma freedom_rank T :
  (D T + rank_of (modulo (span_on x (fitted_at x r u)) x) T)%N
  = freedom x (span_on x (fitted_at x r u)).
Proof.
apply: (@addIn (\rank (span_on x (fitted_at x r u)))).
rewrite -addnA rank_span_on_modulo heldE !freedomE addsmxA.
by rewrite !(addsmx_idPl _) ?span_onS ?subsetT.
Qed.

(* Dropping j of b + j circuits gives back at most that share of the rank. *)
Lemma fewer_circuits T b j : feasible x r u -> balanced x rho T ->
  (nullity x T <= b + j)%N ->
  exists S, [/\ balanced x rho S, (nullity x S <= b)%N
              & ((b + j) * D S <= j * D set0 + b * D T)%N].
Proof.
move=> feas bal /(drop_circuits (span_on x (fitted_at x r u)) feas bal).
move=> [S [bal_S few kept]]; exists S; split=> //.
have := freedom_rank set0; rewrite {1}/rank_of [span_on (modulo _ _) _]span_on0.
rewrite mxrank0 addn0 => ->; rewrite -{1}(freedom_rank S).
have := congr1 (muln b) (etrans (freedom_rank S) (esym (freedom_rank T))).
by move: (D S) (D T) (rank_of _ S) (rank_of _ T) kept; clear; lia.
Qed.

(* First add the fitted rows, and then one circuit. *)
Lemma one_more_circuit T t : centred x r (span_on x T) u -> balanced x rho T ->
  reaches (fun=> 1) x r (d + nullity x T) (E + E * t) \/
  exists S, [/\ balanced x rho S, (nullity x S <= (nullity x T).+1)%N,
                T \subset S & (D S)%:R + t <= (D T)%:R].
Proof.
move=> centre bal.
have [|T' [bal' few TT' same]] := add_fitted (F := fitted_at x r u) bal.
  by move=> i /[!inE] /eqP.
have [||reached|[S [bal_S few_S T'S large]]] :=
  add_circuit (p := fun=> 1) (fun=> ltr01) t bal'.
- by move=> i fit; rewrite same -heldE held_fitted.
- apply/eqP; rewrite combination_modulo same -heldE.
  by under eq_bigr do rewrite mul1r.
- left; apply: (reaches_shift (w := u)); apply: reaches_mono reached.
    exact: leq_add (rank_leq_col _) few.
  by rewrite loss_atE.
right; exists S; split=> //; first exact: leq_trans few_S _.
  exact: subset_trans T'S.
have total_T : (dimension x <= D T + rank_of x T')%N.
  by rewrite /rank_of same -heldE freedomE mxrankS ?addsmxSl.
have total_S : (D S + rank_of x S <= dimension x)%N.
  apply: leq_trans (leq_add (freedomS x (sub_held _ _ _ _)) (leqnn _)) _.
  by rewrite freedomE -span_onU setTU.
move: (leq_trans total_S total_T); rewrite -(ler_nat R) !natrD.
by move/(lerD large)/same_slack; apply; ring.
Qed.

(* Do so j times. *)
Lemma more_circuits T t b j : centred x r (span_on x T) u -> balanced x rho T ->
  (nullity x T <= b)%N ->
  reaches (fun=> 1) x r (d + (b + j).-1) (E + E * t) \/
  exists S, [/\ balanced x rho S, (nullity x S <= b + j)%N,
                T \subset S & (D S)%:R + j%:R * t <= (D T)%:R].
Proof.
move=> centre bal few; elim: j => [|j [reached|[S [bal_S few_S TS lower]]]].
- by right; exists T; rewrite addn0 mul0r addr0.
- by left; apply: reaches_mono reached; rewrite // leq_add2l addnS leq_pred.
rewrite addnS; have [reached|[S' [bal' few' SS' lower']]] :=
  one_more_circuit t (centredS (span_onS x TS) centre) bal_S.
  by left; apply: reaches_mono reached; rewrite // leq_add2l.
right; exists S'; split=> //; first exact: leq_trans few' _.
  exact: subset_trans SS'.
by apply: (same_slack (lerD lower lower')); rewrite mulrSr; ring.
Qed.

End Circuits.

Section Descent.
Variables (R : rcfType) (I : finType) (d : nat).
Variables (x : I -> 'rV[R]_d) (r : I -> R).
Implicit Types (S T : {set I}) (u v w : 'rV[R]_d).

Local Notation rho := (errors x r).
Local Notation E := (loss_at x r).
Local Notation feasible := (feasible x r).
Local Notation moves T := (moves x r (span_on x T)).
Local Notation L T := (load x r (span_on x T)).
Local Notation D T u := (freedom x (held x r (span_on x T) u)).

Hypothesis loss_gt0 : forall u, 0 < E u.

(* The constants. There are at most H = K/2 rounds, and M is K^top. *)
Variables (theta K : R) (H top b j : nat).
Hypotheses (theta_gt0 : 0 < theta) (theta_small : 8%:R * theta <= 1).
Hypotheses (K_theta : K * theta ^+ 3 = 256%:R) (K_even : K = 2%:R * H%:R).
Hypotheses (K_ge5 : 5%:R <= K) (d_large : K ^+ top <= d%:R).
Hypotheses (b_gt0 : (0 < b)%N) (j_large : theta * b%:R <= j%:R).

Local Notation nu := (1 + theta).
Let h := 4%:R * d%:R / K.
Let X := nu ^+ 4 * d%:R / (4%:R * b%:R).

Definition success := reaches (fun=> 1) x r (d + (b + j).-1) (K ^+ top + X).

(** * Facts on the constants *)

Let K_ge1 : 1 <= K. Proof. by apply: le_trans K_ge5; rewrite ler1n. Qed.
Let K_gt0 : 0 < K. Proof. exact: lt_le_trans ltr01 K_ge1. Qed.
Let nu_ge1 : 1 <= nu. Proof. by rewrite lerDl ltW. Qed.
Let d_gt0 : 0 < d%:R :> R.
Proof. by apply: lt_le_trans d_large; rewrite exprn_gt0. Qed.
Let h_gt0 : 0 < h. Proof. by rewrite divr_gt0 // pmulr_lgt0 // ltr0n. Qed.
Let Kh : K * h = 4%:R * d%:R. Proof. by rewrite mulrC divfK ?gt_eqF. Qed.

Let nu_small : nu ^+ 2 <= 2%:R.
Proof.
by apply: le_trans (price_small theta_gt0 theta_small); rewrite lerDl ltW.
Qed.

Let jX_ge0 : 0 <= j%:R * X.
Proof.
have nu4_ge0 : 0 <= nu ^+ 4 by rewrite exprn_even_ge0.
by apply/(mulr_ge0 (ler0n _ j))/divr_ge0; apply: mulr_ge0; rewrite ?ler0n.
Qed.

(* The loss is counted in powers of K. *)
Lemma loss_grows u v e : E u <= K ^+ e -> E v <= K * E u -> E v <= K ^+ e.+1.
Proof. by move=> small /le_trans; apply; rewrite exprS ler_pM2l. Qed.

(* A lower power is a smaller number. *)
Lemma loss_below u e e' : E u <= K ^+ e -> (e <= e')%N -> E u <= K ^+ e'.
Proof. by move=> small /(ler_weXn2l K_ge1); apply: le_trans. Qed.

(* While the power is low, the loss is far below the error h. *)
Lemma loss_small u e :
  E u <= K ^+ e -> (e + 3 <= top)%N -> 4%:R * (K ^+ 2 * E u) <= h.
Proof.
move=> small low; rewrite ler_pdivlMr // -mulrA ler_pM2l ?ltr0n //.
apply: le_trans (le_trans (ler_weXn2l K_ge1 low) d_large).
by rewrite mulrAC -exprSr exprD mulrC ler_pM2r ?exprn_gt0.
Qed.

(* The error in terms of theta. *)
Lemma error_eq : h = 4%:R * theta ^+ 3 * (d%:R / 256%:R).
Proof. by rewrite -K_theta /h; field; rewrite !gt_eqF. Qed.

(* The first height is below H errors. *)
Lemma first_height : nu ^+ 2 * d%:R + h < H%:R * h.
Proof.
have -> : H%:R * h = 2%:R * d%:R.
  by apply: (@mulfI _ 2%:R); rewrite ?pnatr_eq0 // mulrA -K_even Kh; ring.
apply: lt_le_trans (ler_wpM2r (ltW d_gt0) (price_small theta_gt0 theta_small)).
rewrite [X in _ < X]mulrDl ltrD2l /h mulrAC ltr_pM2r // ltr_pdivrMr //.
have theta_le1 : theta <= 1.
  by apply: le_trans theta_small; rewrite ler_peMl ?ler1n ?ltW.
apply: (@lt_le_trans _ _ 256%:R); first by rewrite ltr_nat.
by rewrite -K_theta mulrC ler_pM2r // ler_iXnr // ltW.
Qed.

(* Up to H errors, a bound is small enough for both trades. *)
Lemma half_range s : s <= H%:R * h -> 2%:R * s <= K * h.
Proof. by rewrite K_even -mulrA ler_pM2l ?ltr0n. Qed.

(* The trade from the volume allows twice as much. *)
Lemma full_range s : s <= H%:R * h + 2%:R * h -> s <= K * h.
Proof.
move/le_trans; apply; rewrite -mulrDl (ler_pM2r h_gt0) -(natrD R H 2).
by move: K_ge5; rewrite K_even -natrM !ler_nat; clear; lia.
Qed.

(** * Adding circuits *)

(* S is T with at most j more circuits. *)
Definition extends u T S :=
  [/\ balanced x (rho u) S, (nullity x S <= b + j)%N & T \subset S].

(* Trade the load for dimension, add j circuits, and trade back. *)
Lemma exchange u T s e : feasible u -> balanced x (rho u) T ->
  (nullity x T <= b)%N -> E u <= K ^+ e -> (e + 3 <= top)%N ->
  0 < s -> s <= H%:R * h -> (nu * L T u) ^+ 2 <= s ->
  success \/ exists v S, [/\ moves T u v, E v <= K ^+ e.+2, extends v T S
    & (L T v + theta * L S v) ^+ 2 + (nu ^+ 2 - 1) * (j%:R * X)
      <= s + 2%:R * h].
Proof.
move=> feas bal few small low s_gt0 s_le light.
have [|v [uv centre /(loss_grows small) small_v]] :=
  burden_to_volume nu_ge1 (lexx nu) nu_small K_ge5 h_gt0 loss_gt0
    (submx_refl (span_on x T)) feas s_gt0 (half_range s_le)
    (loss_small small low).
  by rewrite /burden subrr mul0r addr0.
rewrite /volume subrr mul0r addr0 => product.
have EX : E v * (X / E v) = X by rewrite mulrC divfK ?gt_eqF.
have [reached|[S [bal_S few_S TS lower]]] :=
  more_circuits (X / E v) j centre (moves_balanced feas uv bal) few.
  left; apply: reaches_mono reached; rewrite // EX lerD2r.
  by apply: loss_below small_v _; clear -low; lia.
have p_ge0 : 0 <= nu ^+ 2 - 1 by rewrite subr_ge0 exprn_ege1.
have [||w [vw /(loss_grows small_v) small_w below]] :=
  volume_to_burden (s := s + 2%:R * h - (nu ^+ 2 - 1) * (j%:R * X))
    (lexx 1) nu_ge1 nu_small K_ge5 h_gt0 loss_gt0 (span_onS x TS) uv.1.
- apply/full_range/ler_wnDr; last by rewrite lerD2r.
  by rewrite oppr_le0 (mulr_ge0 p_ge0 jX_ge0).
- have := ler_wpM2l (mulr_ge0 p_ge0 (ltW (loss_gt0 v))) lower.
  move/(lerD product)/same_slack; apply; rewrite /volume -{1}EX.
  by move: (X / _) (D T v) (D S v) => *; ring.
right; exists w, S; split=> //; first exact: moves_trans vw.
  by split=> //; apply: moves_balanced uv.1 vw bal_S.
have := below w (moves_refl _ vw.1).
by rewrite lerBrDr /burden mul1r [nu - 1]addrC addKr.
Qed.

(* The load of T itself may have fallen on the way. If so, start again. *)
Lemma large_circuits t u T e : feasible u -> balanced x (rho u) T ->
  (nullity x T <= b)%N -> E u <= K ^+ e -> (e + 2 * t + 1 <= top)%N ->
  (t <= H)%N -> (nu * L T u) ^+ 2 < t%:R * h ->
  success \/ exists v S, [/\ moves T u v, E v <= K ^+ (e + 2 * t), extends v T S
    & 2%:R * theta * (j%:R * X)
      <= 2%:R * theta * (nu * L T v * (L T v - L S v)) + 3%:R * h].
Proof.
elim: t u e => [|t IH] u e feas bal few small low t_le light.
  by rewrite mul0r ltNge sqr_ge0 in light.
have [|||done|[v [S [uv small_v more fallen]]]] :=
  exchange feas bal few small _ _ _ (ltW light).
- by clear -low; lia.
- by rewrite (pmulr_lgt0 _ h_gt0) ltr0n.
- by rewrite ler_pM2r // ler_nat.
- by left.
have count : (e + 2 * t.+1 = e.+2 + 2 * t)%N by clear; lia.
rewrite count in low *.
have [lighter|heavy] := ltrP ((nu * L T v) ^+ 2) (t%:R * h).
  have [|[w [S' [vw ? ? ?]]]] := IH v _ uv.1 (moves_balanced feas uv bal) few
    small_v low (ltnW t_le) lighter.
    by left.
  by right; exists w, S'; split=> //; apply: moves_trans vw.
right; exists v, S; split=> //; first exact: loss_below small_v (leq_addr _ _).
apply: load_falls jX_ge0 _; apply: le_trans fallen _.
by apply: (same_slack heavy); rewrite [t.+1%:R]mulrSr; ring.
Qed.

(** * States *)

Definition state s e := exists u T,
  [/\ feasible u, balanced x (rho u) T, (nullity x T <= b)%N, E u <= K ^+ e
    & forall v, moves set0 u v -> (L set0 v + theta * L T v) ^+ 2 <= s].

(* A small product of loss and volume gives a state. *)
Lemma state_of_volume u T s e : feasible u -> balanced x (rho u) T ->
  (nullity x T <= b)%N -> E u <= K ^+ e -> s <= H%:R * h ->
  E u * ((D set0 u)%:R + (nu ^+ 2 - 1) * (D T u)%:R) + h <= s -> state s e.+1.
Proof.
move=> feas bal few small s_le product.
have [||v [uv /(loss_grows small) small_v below]] :=
  volume_to_burden (s := s) (lexx 1) nu_ge1 nu_small K_ge5 h_gt0 loss_gt0
    (span_onS x (sub0set T)) feas.
- exact: full_range (ler_wpDr (mulr_ge0 (ler0n _ 2) (ltW h_gt0)) s_le).
- by rewrite /volume expr1n mul1r.
exists v, T; split=> //; [exact: uv.1 | exact: moves_balanced uv bal |].
by move=> w /below; rewrite /burden mul1r [nu - 1]addrC addKr.
Qed.

(* Under the middle price, j circuits can be dropped at no cost in volume. *)
Lemma drop_volume u S mu : feasible u -> balanced x (rho u) S ->
  (nullity x S <= b + j)%N ->
  mu ^+ 2 - 1 = j%:R / b%:R * (nu ^+ 2 - mu ^+ 2) ->
  exists T, [/\ balanced x (rho u) T, (nullity x T <= b)%N
    & (D set0 u)%:R + (nu ^+ 2 - 1) * (D T u)%:R
      <= volume x r mu nu (span_on x set0) (span_on x S) u].
Proof.
move=> feas bal /(fewer_circuits feas bal)[T [bal_T few kept]] middle.
exists T; split=> //; rewrite /volume.
have b_pos : 0 < b%:R :> R by rewrite ltr0n.
have sum_gt0 : 0 < b%:R + j%:R :> R by rewrite ltr_wpDr ?ler0n.
have -> : mu ^+ 2 = 1 + (nu ^+ 2 - 1) * j%:R / (b%:R + j%:R).
  have -> : nu ^+ 2 - 1 = (mu ^+ 2 - 1) + (nu ^+ 2 - mu ^+ 2) by ring.
  rewrite -{1}[mu ^+ 2](subrK 1) middle; move: (nu ^+ 2 - _) => gap.
  by field; rewrite !gt_eqF.
have factor : 0 <= (nu ^+ 2 - 1) / (b%:R + j%:R).
  by rewrite divr_ge0 ?(ltW sum_gt0) // subr_ge0 exprn_ege1.
move: (D set0 u) (D T u) (D S u) kept => D0 DT DS.
rewrite -(ler_nat R) natrD !natrM natrD => /(ler_wpM2l factor)/same_slack.
by apply; field; rewrite gt_eqF.
Qed.

(* One round: add circuits, change the tariff, and drop circuits. *)
Theorem lower_state s e : state s e -> s <= nu ^+ 2 * d%:R + h ->
  (e + 2 * H + 3 <= top)%N ->
  success \/ (0 < s - h /\ state (s - h) (e + 2 * H).+2).
Proof.
move=> [u [T [feas bal few small below]]] height low.
have s_lt := le_lt_trans height first_height.
have [||done|[v [S [uv small_v [bal_S few_S TS] fallen]]]] :=
  large_circuits feas bal few small _ (leqnn H).
- by clear -low; lia.
- apply: le_lt_trans (le_trans _ (below u (moves_refl _ feas))) s_lt.
  rewrite sqr_le ?mulr_ge0 ?load_ge0 ?(le_trans ler01) //.
  by rewrite mulrDl mul1r lerD2r loadS // span_onS ?sub0set.
- by left.
have {}below := below v (movesS (span_onS x (sub0set T)) uv).
have q_large : theta <= j%:R / b%:R by rewrite ler_pdivlMr ?ltr0n.
have [mu [mu_ge1 mu_le middle]] := middle_price theta_gt0 q_large.
have lighter :
    burden x r mu nu (span_on x set0) (span_on x S) v ^+ 2 + 4%:R * h <= s.
  apply: le_trans (below); rewrite error_eq.
  apply: (burden_falls theta_gt0 theta_small q_large mu_ge1 mu_le middle).
  - by rewrite divr_gt0 // ltr0n.
  - exact: load_ge0 uv.1.
  - exact: loadS uv.1 (span_onS x TS).
  - exact: loadS uv.1 (span_onS x (sub0set T)).
  - by rewrite -error_eq [256%:R * _]mulrC divfK ?pnatr_eq0 // (le_trans below).
  rewrite -error_eq [_ / b%:R * _](_ : _ = j%:R * X) // /X.
  by field; rewrite pnatr_eq0 -lt0n.
have room : 0 < s - 3%:R * h.
  apply: lt_le_trans h_gt0 _; rewrite lerBrDr (le_trans _ lighter) //.
  by apply: ler_wpDl (sqr_ge0 _) _; apply: (same_slack (lexx 0)); ring.
have less c : 0 <= c -> s - c <= H%:R * h.
  by move=> c_ge0; rewrite ler_wnDr ?oppr_le0 // ltW.
have h_ge0 := ltW h_gt0.
have [|w [vw _ /(loss_grows small_v) small_w product]] :=
  burden_to_volume mu_ge1 mu_le nu_small K_ge5 h_gt0 loss_gt0
    (span_onS x (sub0set S)) uv.1 room
    (half_range (less _ (mulr_ge0 (ler0n _ 3) h_ge0))) (loss_small small_v low).
  by move: (_ ^+ 2) lighter => G /(lerD h_ge0)/same_slack; apply; ring.
have [T' [bal' few' smaller]] :=
  drop_volume vw.1 (moves_balanced uv.1 vw bal_S) few_S middle.
right; split.
  by rewrite (lt_le_trans room) // lerD2l lerN2 ler_peMl ?ler1n.
apply: state_of_volume vw.1 bal' few' small_w (less _ h_ge0) _.
have := le_trans (ler_wpM2l (ltW (loss_gt0 w)) smaller) product.
by move: (E w * _) => EN /same_slack; apply; ring.
Qed.

(* A height of m errors allows at most m rounds. *)
Lemma state_succeeds m s e : state s e -> 0 < s -> s <= nu ^+ 2 * d%:R + h ->
  s <= m%:R * h -> (e + m * (2 * H + 2) + 1 <= top)%N -> success.
Proof.
elim: m s e => [|m IH] s e st s_gt0 height rounds low.
  by rewrite mul0r leNgt s_gt0 in rounds.
have [|//|[lower_gt0 lower]] := lower_state st height.
  by clear -low; lia.
apply: IH lower lower_gt0 _ _ _; last by clear -low; lia.
  by apply: ler_wnDr height; rewrite oppr_le0 ltW.
by rewrite lerBlDr; rewrite mulrSr mulrDl mul1r in rounds.
Qed.

(* Start at the best fit, with no rows kept. *)
Theorem descent : feasible 0 -> E 0 <= 1 -> (H * (2 * H + 2) + 2 <= top)%N ->
  success.
Proof.
move=> feas start low; have height := ltW first_height.
apply: (@state_succeeds H _ 1 _ _ (lexx _) height); last by clear -low; lia.
  apply: (@state_of_volume 0 set0 _ 0) => //.
  - by apply: anchors_balanced => i; rewrite inE.
  - by rewrite /nullity cards0.
  rewrite lerD2r -{1}[_%:R]mul1r -mulrDl [1 + (_ - 1)]addrC subrK mulrCA.
  rewrite ler_wpM2l ?sqr_ge0 // (le_trans (ler_piMl (ler0n _ _) start)) //.
  by rewrite ler_nat /freedom -lock rank_leq_col.
exact: ltr_wpDl (mulr_ge0 (sqr_ge0 nu) (ler0n _ d)) h_gt0.
Qed.

End Descent.
