(* Moves among the points where no residual is negative. All masses are 1.

   A subspace of directions is given by its constraints, a matrix C: the
   direction z is allowed if (C <= perp z)%MS. So more constraints mean a
   smaller subspace. It has the dimension [freedom C], and on it the feature of
   row i has the norm [reach C i]. The squares of these norms sum to the
   dimension.

   A move keeps its constraints, and keeps fitted rows fitted. From any point,
   some move leads to a point that no further move improves ([centre]). *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares.
From RiskRatio Require Import Reaching CheapAnchor.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* An inequality follows from one that has the same slack. The old library has
   no tactic for linear arithmetic, so [ring] checks the sums that we give. *)
Lemma same_slack (R : numDomainType) (a b a' b' : R) :
  a' <= b' -> b - a = b' - a' -> a <= b.
Proof. by move=> le' slack; rewrite -subr_ge0 slack subr_ge0. Qed.

Arguments same_slack {R a b a' b'}.

(** * The size of a subspace *)

Section Subspaces.
Variables (R : rcfType) (I : finType) (d : nat) (x : I -> 'rV[R]_d).
Implicit Types (C : 'M[R]_d) (e y z : 'rV[R]_d).

Let unit_gt0 (i : I) : 0 < 1 :> R. Proof. exact: ltr01. Qed.

Definition excess z := \sum_i dot z (x i) ^+ 2.

(* Both are locked, or Coq would unfold them down to Gaussian elimination. *)
Definition freedom := locked (fun C => dimension (modulo C x)).

Definition reach :=
  locked (fun C i => Num.sqrt (leverage (fun=> 1) (modulo C x) i)).

(* The excess is a quadratic form. *)
Lemma excess_ge0 z : 0 <= excess z.
Proof. by apply: sumr_ge0 => i _; apply: sqr_ge0. Qed.

(* So it scales with the square. *)
Lemma excessZ t z : excess (t *: z) = t ^+ 2 * excess z.
Proof. by rewrite mulr_sumr; apply: eq_bigr => i _; rewrite dotZl exprMn. Qed.

(* The triangle inequality, by the convexity of the square. *)
Lemma excess_triangle a b y z : 0 <= a -> 0 <= b ->
  excess y <= 1 -> excess z <= 1 -> excess (a *: y + b *: z) <= (a + b) ^+ 2.
Proof.
move=> a_ge0 b_ge0 unit_y unit_z.
apply: (@le_trans _ _ ((a + b) * (a * excess y + b * excess z))); last first.
  by rewrite expr2 ler_wpM2l ?addr_ge0 // lerD ?ler_piMr.
rewrite !mulr_sumr -big_split mulr_sumr /=; apply: ler_sum => i _.
rewrite dotDl !dotZl; move: (dot y _) (dot z _) => s t.
apply: (same_slack (mulr_ge0 (mulr_ge0 a_ge0 b_ge0) (sqr_ge0 (s - t)))).
by ring.
Qed.

(* The allowed directions form a subspace. *)
Lemma allowed0 C : (C <= perp 0)%MS.
Proof. by rewrite sub_kermx trmx0 mulmx0. Qed.

(* It holds their sums. *)
Lemma allowedD C y z :
  (C <= perp y)%MS -> (C <= perp z)%MS -> (C <= perp (y + z))%MS.
Proof. by rewrite !(perp_kermx C); apply: addmx_sub. Qed.

(* It holds their multiples. *)
Lemma allowedZ C t z : (C <= perp z)%MS -> (C <= perp (t *: z))%MS.
Proof. by rewrite !(perp_kermx C); apply: scalemx_sub. Qed.

(* A point of the quotient by C is an allowed direction. *)
Lemma lift_direction C y :
  exists2 z, (C <= perp z)%MS & forall i, dot z (x i) = dot y (modulo C x i).
Proof.
exists (y *m (cokermx C)^T) => [|i]; last by rewrite dot_mulmx trmxK.
by rewrite sub_kermx trmx_mul trmxK mulmxA mulmx_coker mul0mx.
Qed.

(* Rank and nullity. *)
Lemma freedomE C : (freedom C + \rank C)%N = \rank (span_on x setT + C)%MS.
Proof. by rewrite /freedom -lock; apply: rank_span_on_modulo. Qed.

(* Only the constraints in the span of the features count. *)
Lemma freedom_cap C :
  (freedom C + \rank (span_on x setT :&: C)%MS)%N = dimension x.
Proof.
by apply: (@addIn (\rank C)); rewrite addnAC freedomE mxrank_sum_cap.
Qed.

(* More constraints leave less freedom. *)
Lemma freedomS C C' : (C <= C')%MS -> (freedom C' <= freedom C)%N.
Proof.
move/(capmxS (submx_refl (span_on x setT)))/mxrankS.
by rewrite -(leq_add2l (freedom C')) freedom_cap -(freedom_cap C) leq_add2r.
Qed.

(* Strictly less, if one of the new constraints is a feature. *)
Lemma freedom_lt C C' i : (C <= C')%MS -> (x i <= C')%MS -> ~~ (x i <= C)%MS ->
  (freedom C' < freedom C)%N.
Proof.
move=> CC' new not_old.
have : (span_on x setT :&: C < span_on x setT :&: C')%MS.
  rewrite ltmxE capmxS //; apply: contra not_old => back.
  apply: submx_trans (submx_trans back (capmxSr _ _)).
  by rewrite sub_capmx mem_span_on.
move/rank_ltmx; rewrite -(ltn_add2l (freedom C')) freedom_cap.
by rewrite -(freedom_cap C) ltn_add2r.
Qed.

(* One more constraint takes at most one dimension. *)
Lemma freedom_cut C y : (freedom C <= (freedom (C + y)%MS).+1)%N.
Proof.
rewrite -(leq_add2r (\rank C)) freedomE addSnnS.
apply: leq_trans (mxrankS (addsmxS (submx_refl _) (addsmxSl C y))) _.
rewrite -freedomE leq_add2l (leq_trans (mxrank_adds_leqif _ _)) //.
by rewrite -(addn1 (\rank C)) leq_add2l rank_leq_row.
Qed.

(* A norm is a square root. *)
Lemma reach_ge0 C i : 0 <= reach C i.
Proof. by rewrite /reach -lock sqrtr_ge0. Qed.

(* The leverages sum to the dimension. *)
Lemma sum_reach C : \sum_i reach C i ^+ 2 = (freedom C)%:R.
Proof.
rewrite /freedom -lock -(sum_leverage _ unit_gt0); apply: eq_bigr => i _.
by rewrite mul1r /reach -lock sqr_sqrtr ?leverage_ge0.
Qed.

(* On the allowed directions, a feature is the product with one of them. *)
Lemma representer C j : exists y,
  [/\ (C <= perp y)%MS, excess y = reach C j ^+ 2
    & forall z, (C <= perp z)%MS ->
        dot z (x j) = \sum_i dot y (x i) * dot z (x i)].
Proof.
have [y allowed_y same] := lift_direction C (pull (fun=> 1) (modulo C x) j).
exists y; split=> // [|z allowed_z].
  rewrite /reach -lock sqr_sqrtr ?leverage_ge0 // -squares_pull //.
  by apply: eq_bigr => i _; rewrite mul1r same.
apply: subr0_eq; rewrite -dot_combination -dotBr (perp_dot allowed_z) //.
rewrite submxE mulmxBl mulmx_suml subr_eq0 -/(modulo C x j).
rewrite -(pull_moment (modulo C x) unit_gt0 j); apply/eqP/eq_bigr => i _.
by rewrite mul1r same scalemxAl.
Qed.

(* Scale that direction to length 1. *)
Lemma reach_attained C j :
  exists e, [/\ (C <= perp e)%MS, excess e <= 1 & dot e (x j) = reach C j].
Proof.
have [y [allowed_y length product]] := representer C j.
exists ((reach C j)^-1 *: y).
rewrite allowedZ // excessZ dotZl product // -/(excess y) length -exprMn.
have [->|positive] := eqVneq (reach C j) 0.
  by rewrite invr0 !mul0r expr0n ler01.
by rewrite mulVf // expr1n mulKf.
Qed.

(* No direction of length 1 gives more, by Cauchy and Schwarz. *)
Lemma reach_max C j e :
  (C <= perp e)%MS -> excess e <= 1 -> dot e (x j) <= reach C j.
Proof.
move=> allowed_e unit_e; have [y [_ length ->] //] := representer C j.
move: (reach C j) (reach_ge0 C j) length => n; rewrite le0r.
case/orP=> [/eqP->|n_gt0] length.
  rewrite expr0n in length; rewrite big1 // => i _; apply/eqP.
  rewrite mulf_eq0 -sqrf_eq0 (psumr_eq0P _ length) ?eqxx // => k _.
  exact: sqr_ge0.
rewrite -(@ler_pM2l _ (2%:R * n)) ?mulr_gt0 ?ltr0n //.
apply: (@le_trans _ _ (excess y + n ^+ 2 * excess e)); last first.
  by rewrite length; apply: (same_slack (ler_wpM2l (sqr_ge0 n) unit_e)); ring.
rewrite !mulr_sumr -big_split; apply: ler_sum => i _ /=.
by apply: (same_slack (sqr_ge0 (dot y (x i) - n * dot e (x i)))); ring.
Qed.

(* So the norms shrink with the subspace. *)
Lemma reachS C C' i : (C <= C')%MS -> reach C' i <= reach C i.
Proof.
move=> CC'; have [e [allowed_e unit_e <-]] := reach_attained C' i.
exact: reach_max (submx_trans CC' allowed_e) unit_e.
Qed.

End Subspaces.

(** * Moves *)

Section Moves.
Variables (R : rcfType) (I : finType) (d : nat).
Variables (x : I -> 'rV[R]_d) (r : I -> R).
Implicit Types (C : 'M[R]_d) (u v w z : 'rV[R]_d).

Local Notation rho := (errors x r).

Definition loss_at u := \sum_i rho u i ^+ 2.

Definition feasible u := forall i, 0 <= rho u i.

Definition fitted_at u := [set i | rho u i == 0].

(* At the point u, the fitted rows are constraints too. *)
Definition held := locked (fun C u => C + span_on x (fitted_at u))%MS.

Definition moves C u v := feasible v /\ (held C u <= perp (v - u))%MS.

(* The loss has no slope in any direction of a move. *)
Definition centred C u := ((\sum_i rho u i *: x i)%R <= held C u)%MS.

(* What the dimension of a subspace at a point is traded against. *)
Definition load C u := \sum_i rho u i * reach x (held C u) i.

(* The residuals after a step. *)
Lemma errors_step u z i : rho (u + z) i = rho u i - dot z (x i).
Proof. exact: errorsD. Qed.

(* A loss is a sum of squares. *)
Lemma loss_at_ge0 u : 0 <= loss_at u.
Proof. by apply: sumr_ge0 => i _; apply: sqr_ge0. Qed.

(* It is the loss of the system with unit masses. *)
Lemma loss_atE u : squares (fun=> 1) (rho u) = loss_at u.
Proof. by apply: eq_bigr => i _; rewrite mul1r. Qed.

(* The definition, without its lock. *)
Lemma heldE C u : held C u = (C + span_on x (fitted_at u))%MS.
Proof. by rewrite /held -lock. Qed.

(* The constraints themselves are held. *)
Lemma sub_held C u : (C <= held C u)%MS.
Proof. by rewrite heldE addsmxSl. Qed.

(* More constraints stay more at each point. *)
Lemma heldS C C' u : (C <= C')%MS -> (held C u <= held C' u)%MS.
Proof. by move=> CC'; rewrite !heldE; apply: addsmxS. Qed.

(* A fitted row is held. *)
Lemma held_fitted C u i : rho u i = 0 -> (x i <= held C u)%MS.
Proof.
move=> fit; rewrite heldE; apply: submx_trans (addsmxSr _ _).
by rewrite mem_span_on // inE fit.
Qed.

(* A move, given by its step. *)
Lemma moves_by C u z :
  feasible (u + z) -> (held C u <= perp z)%MS -> moves C u (u + z).
Proof. by split; rewrite // addrC addKr. Qed.

(* To stay is a move. *)
Lemma moves_refl C u : feasible u -> moves C u u.
Proof. by split; rewrite // subrr allowed0. Qed.

(* A move obeys any part of its constraints. *)
Lemma movesS C C' u v : (C <= C')%MS -> moves C' u v -> moves C u v.
Proof.
by move=> /(heldS u) CC' [feas allowed]; split; last apply: submx_trans allowed.
Qed.

(* Fitted rows stay fitted. *)
Lemma moves_fitted C u v i : moves C u v -> rho u i = 0 -> rho v i = 0.
Proof.
move=> [_ allowed] fit; rewrite -(subrK u v) addrC errors_step fit.
by rewrite (perp_dot allowed) ?subr0 ?held_fitted.
Qed.

(* So whatever was held stays held. *)
Lemma moves_held C C' u v : moves C u v -> (held C' u <= held C' v)%MS.
Proof.
move=> uv; rewrite !heldE; apply/addsmxS/span_onS/subsetP => // i.
by rewrite !inE => /eqP/(moves_fitted uv)->.
Qed.

(* Two moves make one. *)
Lemma moves_trans C u v w : moves C u v -> moves C v w -> moves C u w.
Proof.
move=> uv [feas allowed]; split=> //; rewrite -(subrK v w) -(addrA (w - v)).
exact: allowedD (submx_trans (moves_held C uv) allowed) uv.2.
Qed.

(* A move that fits a row which was not held lowers the dimension. *)
Lemma moves_freedom_lt C C' u v z i : moves C u v ->
  rho v i = 0 -> (held C' u <= perp z)%MS -> dot z (x i) != 0 ->
  (freedom x (held C' v) < freedom x (held C' u))%N.
Proof.
move=> uv fit allowed lives.
apply: freedom_lt (moves_held _ uv) (held_fitted _ fit) _.
by apply: contra lives => /(perp_dot allowed)->.
Qed.

(* A move keeps each weighted sum of residuals whose gradient is held. *)
Lemma moves_sum C u v (c : I -> R) :
  moves C u v -> ((\sum_i c i *: x i)%R <= held C u)%MS ->
  \sum_i rho v i * c i = \sum_i rho u i * c i.
Proof.
move=> [_ allowed] /(perp_dot allowed); rewrite dot_combination => flat.
rewrite -[LHS]addr0 -[X in _ + X]flat -big_split; apply: eq_bigr => i _ /=.
by rewrite dotBl /errors; ring.
Qed.

(* A balanced set stays balanced. *)
Lemma moves_balanced C u v T : feasible u -> moves C u v ->
  balanced x (rho u) T -> balanced x (rho v) T.
Proof.
move=> feas uv [c sum0 signs]; exists c => // i iT unfit.
have was_unfit : rho u i != 0.
  by apply: contra_neq unfit; apply: moves_fitted uv.
have := signs i iT was_unfit.
by rewrite !pmulr_lgt0 // lt0r ?unfit ?was_unfit ?feas ?uv.1.
Qed.

(* A point that is centred on a subspace is so on each part of it. *)
Lemma centredS C C' u : (C <= C')%MS -> centred C u -> centred C' u.
Proof. by move=> /(heldS u) CC' /submx_trans; apply. Qed.

(* Pythagoras. *)
Lemma centred_loss C u z : centred C u -> (held C u <= perp z)%MS ->
  loss_at (u + z) = loss_at u + excess x z.
Proof.
move=> centre /perp_dot/(_ centre); rewrite dot_combination => flat.
rewrite -[RHS]subr0 -(mulr0 2%:R) -flat /loss_at /excess.
by termwise=> i _; rewrite errors_step; ring.
Qed.

(* A load is a sum of products of nonnegative numbers. *)
Lemma load_ge0 C u : feasible u -> 0 <= load C u.
Proof. by move=> feas; apply: sumr_ge0 => i _; rewrite mulr_ge0 ?reach_ge0. Qed.

(* It shrinks with the subspace. *)
Lemma loadS C C' u : feasible u -> (C <= C')%MS -> load C' u <= load C u.
Proof.
by move=> feas CC'; apply: ler_sum => i _; rewrite ler_wpM2l ?reachS ?heldS.
Qed.

(* The ratio test: a segment is feasible, or it leaves where it fits a row. *)
Lemma segment_exit u z t : feasible u -> 0 <= t ->
  feasible (u + t *: z) \/
  exists s i, [/\ 0 <= s <= t, feasible (u + s *: z),
                  rho (u + s *: z) i = 0 & dot z (x i) != 0].
Proof.
move=> feas t_ge0; pose time i := rho u i / dot z (x i).
have early s : 0 <= s -> (forall i, 0 < dot z (x i) -> s <= time i) ->
    feasible (u + s *: z).
  move=> s_ge0 before i; rewrite errors_step dotZl subr_ge0.
  have [rises|falls] := ltrP 0 (dot z (x i)).
    by rewrite -ler_pdivlMr ?before.
  exact: le_trans (mulr_ge0_le0 s_ge0 falls) (feas i).
have [j rises|none] := pickP (fun i => 0 < dot z (x i)); last first.
  by left; apply: early => // i; rewrite none.
case: (@arg_minP _ _ _ j (fun i => 0 < dot z (x i)) time rises).
move=> i i_rises first_i; have [late|/ltW soon] := lerP t (time i).
  by left; apply: early => // k /first_i; apply: le_trans.
have time_ge0 : 0 <= time i by rewrite divr_ge0 // ltW.
right; exists (time i), i; split; rewrite ?time_ge0 ?lt0r_neq0 //.
  exact: early.
by rewrite errors_step dotZl divfK ?subrr ?lt0r_neq0.
Qed.

(* The step to the best fit under the constraints. No part of it does harm. *)
Lemma best_step C u : exists z,
  [/\ (C <= perp z)%MS, ((\sum_i rho (u + z) i *: x i)%R <= C)%MS
    & forall s, 0 <= s <= 1 -> loss_at (u + s *: z) <= loss_at u].
Proof.
have [y /eqP] := normal_exists (modulo C x) (fun=> ler01) (rho u).
have [z allowed same] := lift_direction x C y.
rewrite combination_modulo.
under eq_bigr do rewrite mul1r {1}/errors -same -errors_step.
move=> centre; exists z; split=> // s /andP[s_ge0 s_le1].
have := perp_dot allowed centre; rewrite dot_combination => flat.
have gain : 0 <= s * (1 + (1 - s)) * excess x z.
  by rewrite !mulr_ge0 ?excess_ge0 // addr_ge0 ?ler01 ?subr_ge0.
apply: (same_slack gain); rewrite -[X in _ = _ - X](mulr0 (- (2%:R * s))) -flat.
by rewrite /loss_at /excess; termwise=> i _; rewrite !errors_step dotZl; ring.
Qed.

(* Take that step. If it leaves, stop at the exit, and start again. *)
Theorem centre C u : feasible u ->
  exists v, [/\ moves C u v, centred C v & loss_at v <= loss_at u].
Proof.
have [m] := ubnP (freedom x (held C u)); elim: m u => // m IH u lt_m feas.
have [z [allowed at_centre harmless]] := best_step (held C u) u.
have [|[s [i [/harmless cheap feas' fit lives]]]] := segment_exit z feas ler01.
  have := harmless 1; rewrite scale1r ler01 lexx => /(_ isT) cheap feas'.
  have uv := moves_by feas' allowed; exists (u + z); split=> //.
  exact: submx_trans at_centre (moves_held C uv).
have uv := moves_by feas' (allowedZ s allowed).
have [|w [vw centre cheaper]] := IH _ _ feas'.
  exact: leq_trans (moves_freedom_lt uv fit allowed lives) _.
by exists w; split; [apply: moves_trans vw | | apply: le_trans cheap].
Qed.

End Moves.
