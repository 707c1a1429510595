(* Propositions 49 and 50 of the paper. Fit the anchors exactly, project the
   system onto the orthogonal complement of their features, select there, and
   bring the anchors back by a penalty. A system on the coordinate axes meets
   the hypotheses, and shows that the dimension matters. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations LeastSquares.
From RiskRatio Require Import Terms Section6 Section8.
From RiskRatio Require Import StrictSelections WhiteningMap PenaltyLimit.
From RiskRatio Require Import EndpointBudget BudgetFive.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Costs.
Variables (R : rcfType) (d : nat) (D : dataset R d).
Local Notation x := (@feature R d D).

Lemma anchor_cost_unique S t t' :
  anchor_cost D S t -> anchor_cost D S t' -> t = t'.
Proof.
by move=> [[q fits <-] least] [[q' fits' <-] least']; apply/le_anti;
  rewrite least ?least'.
Qed.

Lemma anchor_cost_ge0 S t : anchor_cost D S t -> 0 <= t.
Proof. by case=> -[q _ <-] _; apply: dot_ge0. Qed.

(* One row is fitted most cheaply along its own feature. *)
Lemma single_anchor_cost (i : D) :
  x i != 0 -> anchor_cost D [set i] (label i ^+ 2 / dot (x i) (x i)).
Proof.
rewrite -dot_gt0 => length_gt0; have length_neq0 := lt0r_neq0 length_gt0.
split=> [|q /(_ i (set11 i)) <-]; last by rewrite ler_pdivrMr // cauchy_schwarz.
exists ((label i / dot (x i) (x i)) *: x i); last by rewrite dotZl dotZr; field.
by move=> _ /set1P->; rewrite dotZl divfK.
Qed.

(* With one row, the learner returns its cheapest interpolant. *)
Lemma single_output (i : D) t : anchor_cost D [set i] t ->
  exists2 q, output (fun j : D => (j == i)%:R) q & dot q q = t.
Proof.
case=> -[q /(_ i (set11 i)) fits <-] least; exists q => //.
have own w : objective (fun j : D => (j == i)%:R) w = residual w i ^+ 2.
  by rewrite /objective (bigD1 i) //= big1 => [|j /negbTE->];
    rewrite ?eqxx ?mul0r ?mul1r ?addr0.
have exact_fit : residual q i ^+ 2 = 0 by rewrite /residual fits subrr expr0n.
split=> [w|w /(_ q)]; rewrite !own exact_fit ?sqr_ge0 //.
rewrite exprn_even_le0 //= subr_eq0 => /eqP w_fits.
by apply: least => _ /set1P->.
Qed.

End Costs.

(** * The projected system *)

Section Projection.
Variables (R : rcfType) (d r : nat) (D : dataset R d) (Z : {set D}).
Variables (qa : 'rV[R]_d) (E : 'M[R]_(r, d)).
Local Notation x := (@feature R d D).
Local Notation t := (dot qa qa).

(* The matrix of the constraints: its rows are the features of the anchors. *)
Definition anchor_rows : 'M[R]_(#|Z|, d) := \matrix_k x (enum_val k).
Local Notation C := anchor_rows.
Let b : 'rV[R]_#|Z| := \row_k label (enum_val k).

Lemma rank_anchor_rows : \rank C = \rank (span_on x Z).
Proof.
apply/eqmx_rank/andP; split.
  by apply/row_subP => k; rewrite rowK mem_span_on ?enum_valP.
apply/span_on_subP => i iZ; apply: (eq_row_sub (enum_rank_in iZ i)).
by rewrite rowK enum_rankK_in.
Qed.

Let violationE q k : (q *m C^T - b) 0 k = - residual q (enum_val k).
Proof.
rewrite opprB !mxE; congr (_ - _).
by apply: eq_bigr => j _; rewrite !mxE.
Qed.

Let constraintsP q : q *m C^T = b <-> interpolates Z q.
Proof.
split=> [holds i iZ|fits].
  have := violationE q (enum_rank_in iZ i).
  by rewrite holds subrr mxE enum_rankK_in // opprB => /esym/subr0_eq.
by apply/subr0_eq/rowP => k;
  rewrite violationE /residual fits ?enum_valP // subrr oppr0 mxE.
Qed.

Hypothesis white : whitened D.
Hypothesis free : lin_independent x Z.
Hypothesis fits : interpolates Z qa.
Hypothesis least : forall q, interpolates Z q -> t <= dot q q.
Hypothesis orthonormal : E *m E^T = 1%:M.
Hypothesis complement : (E == kermx C^T)%MS.

Let scale := Num.sqrt (1 + t).
Let scale_sqr : scale ^+ 2 = 1 + t.
Proof. by rewrite sqr_sqrtr // addr_ge0 ?ler01 ?dot_ge0. Qed.
Let scale_gt0 : 0 < scale.
Proof. by rewrite sqrtr_gt0 ltr_wpDr ?ltr01 ?dot_ge0. Qed.
Let scale_neq0 := lt0r_neq0 scale_gt0.

Let in_complement (u : 'rV_d) : u *m C^T = 0 <-> exists p, u = p *m E.
Proof.
apply: iff_trans (rwP sub_kermxP) _; rewrite -(eqmxP complement).
exact: iff_sym (rwP submxP).
Qed.

Let qa_fits : qa *m C^T = b. Proof. exact/constraintsP. Qed.

Let moved_fits p : (qa + p *m E) *m C^T = b.
Proof. by rewrite mulmxDl qa_fits (in_complement _).2 ?addr0 //; exists p. Qed.

(* The cheapest interpolant has no part in the complement. *)
Lemma interpolant_orthogonal p : dot (p *m E) qa = 0.
Proof.
apply/eqP; rewrite -[_ == 0]/(false || _) -(mulrn_eq0 _ 2); apply/eqP.
apply: (linear_term_vanishes (A := dot (p *m E) (p *m E))) => h.
have /constraintsP/least := moved_fits (h *: p);
  rewrite -[t <= _]subr_ge0 -scalemxAl.
rewrite dotDl !dotDr !dotZl !dotZr (dotC qa (_ *m _)).
move: t (dot _ qa) (dot (_ *m _) _) => t' cross square.
by move/le_trans; apply; rewrite le_eqVlt mulr2n; apply/predU1l; ring.
Qed.

(* The features in the basis E, with the residuals at qa rescaled as labels. *)
Definition anchored_system : dataset R r :=
  Dataset (fun i => x i *m E^T) (fun i => residual qa i / scale) (has_row D).
Local Notation W := anchored_system.

Lemma anchored_system_whitened : whitened W.
Proof.
have [identity _ _] := white; split.
- by rewrite covariance_mulmx identity mulmx1 trmxK.
- have cross : qa *m E^T = 0.
    by apply/eqP; rewrite -dot_eq0 -dot_mulmx interpolant_orthogonal.
  rewrite (eq_bigr
    (fun i => scale^-1 *: (grad D i - dot qa (x i) *: x i) *m E^T)).
    rewrite -mulmx_suml -scaler_sumr sumrB.
    rewrite whitened_gradients // whitened_frame //.
    by rewrite sub0r -scaleNr -!scalemxAl cross !scaler0.
  by move=> i _; rewrite /grad /= -scalerBl scalerA mulrC scalemxAl.
rewrite -[RHS](mulfV (expf_neq0 2 scale_neq0)) {1}scale_sqr
  -(whitened_loss white).
by rewrite mulr_sumr mulr_suml; apply: eq_bigr => i _; rewrite expr_div_n mulrA.
Qed.

(* The point of the original system that stands for p. *)
Let lifted p := qa + (scale *: p) *m E.

Lemma excess_lifted p : excess (lifted p) = (1 + t) * (1 + excess p) - 1.
Proof.
rewrite /excess dotDl !dotDr
  (dotC qa (_ *m _)) interpolant_orthogonal dot_mulmx.
by rewrite -mulmxA orthonormal mulmx1 dotZl dotZr mulrA -expr2 scale_sqr; ring.
Qed.

Lemma objective_lifted (a : D -> R) p :
  objective a (lifted p) = scale ^+ 2 * objective (D := W) a p.
Proof.
rewrite mulr_sumr; apply: eq_bigr => i _.
rewrite {2}/residual /= /residual dotDl dot_mulmx dotZl.
by move: (dot p _) => prediction; field.
Qed.

Let lifted_onto q : q *m C^T = b -> exists p, q = lifted p.
Proof.
move=> holds; have /in_complement[p pE] : (q - qa) *m C^T = 0.
  by rewrite mulmxBl holds qa_fits subrr.
by exists (scale^-1 *: p); rewrite /lifted scalerKV // -pE addrC subrK.
Qed.

(* A strictly convex selection of W meets the hypotheses of Lemma 17. *)
Lemma anchored_setting n (a : D -> R) p :
  strict_selection (D := W) n a p ->
  penalty_setting C b (moment a x)
    (\sum_i (- 2%:R * a i * label i) *: x i) (\sum_i a i * label i ^+ 2)
    (lifted p).
Proof.
case=> -[a_ge0 _ _] convex best.
have form u : dot (u *m moment a x) u = squares a (predictions x u).
  rewrite mul_moment dotC dot_combination.
  by apply: eq_bigr => i _; rewrite -mulrA.
have compare w w' : (objective a (lifted w) <= objective a (lifted w')) =
    (objective (D := W) a w <= objective (D := W) a w').
  by rewrite !objective_lifted ler_pM2l ?exprn_gt0.
split=> [||u|q|q|u].
- by rewrite rank_anchor_rows.
- rewrite linear_sum; apply: eq_bigr => i _.
  by rewrite linearZ /= trmx_mul trmxK.
- by rewrite form squares_ge0.
- by rewrite -objective_quadratic; apply: squares_ge0.
- split=> [[/lifted_onto[w ->] /(_ (lifted p) (moved_fits _))]|->].
    rewrite -!objective_quadratic compare => better; congr lifted.
    apply: strictly_convex_unique convex _ (best) => z.
    exact: le_trans better (best z).
  split=> [|_ /lifted_onto[w ->]]; first exact: moved_fits.
  by rewrite -!objective_quadratic compare.
move=> flat /in_complement[w uE]; suff w0 : w = 0 by rewrite uE w0 mul0mx.
move/(strictly_convex_objective a_ge0)/full_spanP: convex; apply=> i /[!inE].
rewrite /= -dot_mulmx -uE; apply: (squares_le0 (s := predictions x u) a_ge0).
by rewrite -form flat dot0l.
Qed.

(* The penalty is the loss of the anchors, with a large weight. *)
Lemma anchored_attains n c : (0 < d)%N ->
  attains W n c -> approaches D (n + #|Z|) ((1 + t) * (1 + c) - 1).
Proof.
move=> d_gt0 [a [p [selects cheap]]] e e_gt0.
have [[a_ge0 _ few] _ _] := selects.
have [solvable limit] := lemma_17 (anchored_setting selects).
have [delta /limit[lambda lambda_gt0 near] close] :=
  excess_continuous (lifted p) e_gt0.
have [convex [q [best _]]] := solvable _ lambda_gt0.
pose a' (i : D) := a i + (if i \in Z then lambda else 0).
have a'_ge0 : nonneg a'.
  by move=> i; rewrite addr_ge0 //; case: ifP => // _; apply: ltW.
have same w : objective a' w = objective (D := D) a w +
    lambda * dot (w *m C^T - b) (w *m C^T - b).
  rewrite /objective; under eq_bigr do rewrite mulrDl.
  rewrite big_split /=; congr (_ + _).
  under eq_bigr do rewrite (fun_if ( *%R^~ _)) mul0r.
  rewrite -big_mkcond big_enum_val mulr_sumr.
  by apply: eq_bigr => k _; rewrite violationE mulrNN.
apply: (attains_normal (a := a') (q := q)) => //.
- apply: (@leq_trans #|supp (a : D -> R) :|: Z|).
    apply/subset_leq_card/supp_add; first exact: subsetUl.
    by apply/supp_subP => i; rewrite inE => /norP[_ /negbTE->].
  by rewrite (leq_trans (leq_card_setU _ _)) // leq_add2r.
- apply/strictly_convex_objective => // u w h.
  by rewrite !same !objective_quadratic; apply: convex.
- apply: (best_fit_normal a'_ge0 (y := @label R d D)) => w.
  rewrite -![squares _ _]/(objective a' _) !same !objective_quadratic.
  exact: best.
apply: le_trans (close _ (near _ _ (lexx _) best)) _.
by rewrite excess_lifted !lerD2r ler_wpM2l ?lerD2l // -scale_sqr sqr_ge0.
Qed.

End Projection.

(* Anchors of cost t lower the dimension, and multiply the ratio by 1 + t. *)
Lemma anchors_reduce (R : rcfType) d r (D : dataset R d) (Z : {set D}) t n c :
  whitened D -> lin_independent (@feature R d D) Z -> anchor_cost D Z t ->
  (0 < d)%N -> (d - #|Z|)%N = r ->
  (forall W : dataset R r, whitened W -> approaches W n c) ->
  approaches D (n + #|Z|) ((1 + t) * (1 + c) - 1).
Proof.
move=> white free /[dup] /anchor_cost_ge0 t_ge0 [[qa fits tE] least] d_gt0 rE.
move=> bound e e_gt0; rewrite -tE in least.
have rank_ker : \rank (kermx (anchor_rows Z)^T) = r.
  by rewrite mxrank_ker mxrank_tr rank_anchor_rows free.
have euclidean : positive_definite (1%:M : 'M[R]_d).
  by split=> [|u]; rewrite ?trmx1 // mulmx1 dot_gt0.
have [E inside] := orthonormal_rows euclidean (eq_leq (esym rank_ker)).
rewrite mulmx1 => orthonormal.
have complement : (E == kermx (anchor_rows Z)^T)%MS.
  rewrite -(geq_leqif (mxrank_leqif_eq inside)) rank_ker.
  by rewrite (leq_trans _ (mxrankM_maxl _ E^T)) // orthonormal mxrank1.
have half_gt0 : 0 < e / 2%:R by rewrite divr_gt0 ?ltr0n.
have factor_gt0 : 0 < 1 + t by rewrite ltr_wpDr ?ltr01.
have := anchored_system_whitened white fits least orthonormal complement.
move/bound/(_ _ (divr_gt0 half_gt0 factor_gt0)).
move/(anchored_attains free fits least orthonormal complement d_gt0).
by move/(_ _ half_gt0); congr attains; rewrite tE; field; rewrite gt_eqF.
Qed.

(** * A system on the axes *)

Section Axes.
Variables (R : rcfType) (d : nat) (w : 'I_d.+1 -> R).
Hypotheses (w_ge0 : forall k, 0 <= w k) (w_sum : \sum_k w k = 1).

Let length : R := Num.sqrt d.+1%:R.
Let length_sqr : length ^+ 2 = d.+1%:R. Proof. by rewrite sqr_sqrtr ?ler0n. Qed.
Let length_neq0 : length != 0. Proof. by rewrite gt_eqF // sqrtr_gt0 ltr0n. Qed.

Let size_rows : #|{: 'I_d.+1 * bool}| = (d.+1 * 2)%N.
Proof. by rewrite card_prod card_ord card_bool. Qed.

Fact axis_rows : (0 < #|{: 'I_d.+1 * bool}|)%N.
Proof. by rewrite size_rows. Qed.

(* Two opposite rows on each axis k, of the anchor cost w k. *)
Definition axis_system : dataset R d.+1 :=
  Dataset (fun i : 'I_d.+1 * bool => ((-1) ^+ i.2 * length) *: delta_mx 0 i.1)
          (fun i => length * Num.sqrt (w i.1)) axis_rows.
Local Notation D := axis_system.
Local Notation x := (@feature R d.+1 D).

Let dot_axis (q : 'rV_d.+1) (i : D) :
  dot q (x i) = (-1) ^+ i.2 * length * q 0 i.1.
Proof. by rewrite dotZr dotE trmx_delta -colE mxE. Qed.

Let sum_rows (V : zmodType) (F : D -> V) :
  \sum_i F i = \sum_k (F (k, true) + F (k, false)).
Proof.
under [RHS]eq_bigr => k _ do rewrite -(big_bool _ (fun b => F (k, b))).
by rewrite pair_big; apply: eq_bigr => -[].
Qed.

Lemma axis_system_whitened : whitened D.
Proof.
have count : #|D|%:R = length ^+ 2 * 2%:R by rewrite size_rows natrM length_sqr.
split; rewrite /covariance sum_rows count.
- rewrite mx1_sum_delta scaler_sumr; apply: eq_bigr => k _ /=.
  rewrite ![(_ *: _)^T]linearZ /= -!scalemxAl -!scalemxAr trmx_delta
    mul_delta_mx.
  by rewrite !scalerA -scalerDl scalerA -[RHS]scale1r; congr (_ *: _); field.
- rewrite big1 ?scaler0 // => k _.
  by rewrite /grad /= -scalerDr -scalerDl mulN1r mul1r addNr scale0r scaler0.
rewrite -[RHS]w_sum mulr_sumr; apply: eq_bigr => k _ /=.
by rewrite exprMn (sqr_sqrtr (w_ge0 k)); field.
Qed.

Let fitted q (i : D) : dot q (x i) = label i -> q 0 i.1 * q 0 i.1 = w i.1.
Proof.
rewrite dot_axis -mulrA mulrCA => /(mulfI length_neq0) coordinate.
by rewrite -(sqr_sqrtr (w_ge0 _)) -coordinate exprMn sqrr_sign mul1r.
Qed.

Let own (i : D) : dot (delta_mx 0 i.1) (x i) != 0.
Proof. by rewrite dot_axis mxE !eqxx mulr1 mulf_neq0 ?signr_eq0. Qed.

Lemma axis_feature_neq0 (i : D) : x i != 0.
Proof. by apply: contraNneq (own i) => ->; rewrite dot0r. Qed.

Lemma axis_single_cost (i : D) : label i ^+ 2 / dot (x i) (x i) = w i.1.
Proof.
rewrite dot_axis /= !mxE !eqxx exprMn (sqr_sqrtr (w_ge0 _)).
by case: i.2 => /=; field.
Qed.

(* The costs of rows on different axes add up. *)
Lemma axis_pair (j k : 'I_d.+1) : j != k ->
  let S : {set D} := [set (j, false); (k, false)] in
  [/\ (j, false) != (k, false) :> D, lin_independent x S
    & anchor_cost D S (w j + w k)].
Proof.
move=> jk S; have kj : (k == j) = false by rewrite eq_sym (negbTE jk).
have differ : (j, false) != (k, false) :> D by apply: contraNneq jk => -[->].
split=> //.
  rewrite /lin_independent cards2 differ rank_span_onU1 !span_on1 rank_rV.
  rewrite axis_feature_neq0; case: sub_rVP => // -[c xE].
  by have := own (j, false); rewrite xE dotZr dot_axis mxE kj andbF !mulr0 eqxx.
split=> [|q fits]; last first.
  rewrite -(fitted (fits _ (set21 _ _))) -(fitted (fits _ (set22 _ _))).
  rewrite /dot (bigD1 j) // (bigD1 k) /= ?kj // addrA lerDl.
  by apply: sumr_ge0 => i _; apply: sqr_ge0.
exists (\row_i if (i == j) || (i == k) then Num.sqrt (w i) else 0).
  by move=> _ /set2P[]->; rewrite dot_axis mxE /= eqxx ?orbT mul1r.
rewrite /dot (bigD1 j) // (bigD1 k) /= ?kj // big1 => [|i /andP[]].
  by rewrite !mxE !eqxx orbT /= -!expr2 !sqr_sqrtr // addr0.
by rewrite mxE => /negbTE-> /negbTE->; rewrite mul0r.
Qed.

(* As many rows as axes can only interpolate, one row on each axis. *)
Lemma axis_excess a q : strict_selection (D := D) d.+1 a q -> excess q = 1.
Proof.
case=> -[a_ge0 _ few] /(strictly_convex_objective a_ge0) full.
move/(best_fit_normal a_ge0 (y := @label R d.+1 D)) => normal.
have free : independent x (supp a).
  by rewrite /independent eqn_leq rank_span_on_le_card (eqP full).
have fits i : i \in supp a -> dot q (x i) = label i.
  have /(_ _ i)/eqP := independent_relation free _ normal.
  rewrite inE mulf_eq0 subr_eq0 => zero /negbTE used.
  apply/esym/eqP; rewrite used in zero; apply: zero.
  by apply/supp_subP => j /notin_supp->; rewrite mul0r.
rewrite -w_sum; apply: eq_bigr => k _.
case: (pickP [pred i in supp a | i.1 == k]) =>
  [i /andP[/fits/fitted + /eqP<-] //|none].
have := own (k, false);
  rewrite (full_spanP full (delta_mx 0 k)) ?dot0l ?eqxx //.
by move=> i used; have := none i; rewrite dot_axis /= used mxE /= => ->;
  rewrite mulr0.
Qed.

End Axes.

Section Statements.
Variable R : rcfType.

(* Theorem 31 on the complement of one anchor. *)
Theorem proposition_49 : stated (Proposition_49 R).
Proof.
move=> D i white nonzero cheap; split.
  have free : lin_independent (@feature R 4 D) [set i].
    by rewrite /lin_independent span_on1 rank_rV nonzero cards1.
  have := anchors_reduce white free (single_anchor_cost nonzero) isT _
    (@theorem_31 R).
  by rewrite cards1; move: (_ / dot _ _) => t /(_ erefl); congr approaches;
    field.
have -> : 2%:R = 5%:R / 3%:R * (1 + 5%:R^-1) :> R by field.
by rewrite ler_wpM2l ?lerD2l // divr_ge0 ?ler0n.
Qed.

(* Theorem 8 on the complement of two anchors. *)
Theorem proposition_50 : stated (Proposition_50 R).
Proof.
move=> D i j t white differ free cost cheap; split.
  have plane (W : dataset R 2) : whitened W -> approaches W 3 2%:R^-1.
    by move/(@theorem_8 R 2 W isT)/attains_approaches.
  have := anchors_reduce white free cost isT _ plane.
  by rewrite cards2 differ => /(_ erefl); congr approaches; field.
have {2}-> : 2%:R = 3%:R / 2%:R * (1 + 3%:R^-1) :> R by field.
by rewrite ler_wpM2l ?lerD2l // divr_ge0 ?ler0n.
Qed.

(* In R^5, let two axes cost nothing. Five rows still have the excess 1. *)
Theorem proposition_50_needs_dimension :
  stated (Proposition_50_needs_dimension R).
Proof.
pose w (k : 'I_5) : R := (k == ord_max)%:R.
have w_ge0 k : 0 <= w k by apply: ler0n.
have w_sum : \sum_k w k = 1 by rewrite !big_ord_recl big_ord0 /w /=; ring.
have [differ free] := axis_pair w_ge0 (j := ord0) (k := lift ord0 ord0) isT.
rewrite [w _ + _]addr0 => cost printed.
have white := axis_system_whitened w_ge0 w_sum.
have [|near _] := printed _ _ _ _ white differ free cost.
  by rewrite invr_ge0 ler0n.
have [|a [q [/(axis_excess w_ge0 w_sum)->]]] := near 4%:R^-1.
  by rewrite invr_gt0 ltr0n.
have -> : 3%:R / 2%:R * (1 + 0%:R) - 1 + 4%:R^-1 = 3%:R / 4%:R :> R by field.
by rewrite ler_pdivlMr ?ltr0n // mul1r ler_nat.
Qed.

Theorem example_cheap_anchors : stated (Example_cheap_anchors R).
Proof.
pose w (k : 'I_4) : R := if (k < 3)%N then 6%:R^-1 else 2%:R^-1.
have w_ge0 k : 0 <= w k by rewrite /w; case: ifP; rewrite invr_ge0 ler0n.
have w_sum : \sum_k w k = 1 by rewrite !big_ord_recl big_ord0 /w /=; field.
have [differ free] := axis_pair w_ge0 (j := ord0) (k := lift ord0 ord0) isT.
have -> : w ord0 + w (lift ord0 ord0) = 3%:R^-1 by rewrite /w /=; field.
move=> cost; exists (axis_system w), (ord0, false),
  (lift ord0 ord0, false), 3%:R^-1.
split=> //; first exact: axis_system_whitened.
- exact: axis_feature_neq0.
- by rewrite axis_single_cost // invr_gt0 lef_pV2 ?posrE ?ltr0n ?ler_nat.
by rewrite invr_gt0 ltr0n lexx.
Qed.

End Statements.
