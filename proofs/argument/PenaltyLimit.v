(* Lemma 17 of the paper, on penalties, and its use: an anchor lowers the
   dimension by one, at the price of one row. In place of the paper's
   accumulation point we bound the distance by a constant over the penalty. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations LeastSquares.
From RiskRatio Require Import Penalty Terms Section6.
From RiskRatio Require Import PositiveSpan StrictSelections WhiteningMap.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Inequalities.
Variable R : rcfType.

(* Near 0 the linear term would win. *)
Lemma linear_term_vanishes (A b : R) :
  (forall t, 0 <= t * b + t ^+ 2 * A) -> b = 0.
Proof.
have M_neq0 : `|A| + 1 != 0 by rewrite gt_eqF // ltr_wpDl ?ltr01.
rewrite -(divfK M_neq0 b); move: (b / _) => s /(_ (- s)).
have -> : - s * (s * (`|A| + 1)) + (- s) ^+ 2 * A
          = s ^+ 2 * (A - `|A| - 1) by ring.
rewrite nmulr_lge0 => [le0|].
  have /eqP : s ^+ 2 = 0 by apply/le_anti; rewrite le0 sqr_ge0.
  by rewrite sqrf_eq0 => /eqP->; rewrite mul0r.
by rewrite subr_lt0 (le_lt_trans _ ltr01) // subr_le0 ler_norm.
Qed.

(* Expand the square of h p + u. *)
Lemma square_expanded_ge0 d (p u : 'rV[R]_d) h :
  0 <= h ^+ 2 * dot p p + 2%:R * h * dot p u + dot u u.
Proof.
have := dot_ge0 (h *: p + u); rewrite dotDl !dotDr !dotZl !dotZr (dotC u p).
by congr (_ <= _); ring.
Qed.

(* Take for h the value that makes this square least. *)
Lemma cauchy_schwarz d (p u : 'rV[R]_d) : dot p u ^+ 2 <= dot p p * dot u u.
Proof.
have [->|] := eqVneq p 0; first by rewrite !dot0l expr0n mul0r.
rewrite -dot_gt0 => p_gt0; rewrite -subr_ge0.
have := mulr_ge0 (ltW p_gt0) (square_expanded_ge0 p u (- dot p u / dot p p)).
by congr (_ <= _); field; rewrite gt_eqF.
Qed.

(* Write M = S^T S, and bound each entry of u by Cauchy-Schwarz. *)
Lemma norm_dominated d (M : 'M[R]_d) : positive_definite M ->
  exists2 K, 0 <= K & forall u, dot u u <= K * dot (u *m M) u.
Proof.
move=> positive; have [S root] := square_root_exists positive.
pose w k := row k (invmx S).
exists (\sum_k dot (w k) (w k)); first by apply: sumr_ge0 => k _;
  apply: dot_ge0.
move=> u; rewrite -root mulmxA (dot_mulmx S) mulr_suml; apply: ler_sum => k _.
apply: le_trans (cauchy_schwarz _ _); rewrite dotC dot_mulmx trmxK -row_mul.
by rewrite mulVmx ?(square_root_unit positive) // row1 dotE trmx_delta -colE
  mxE.
Qed.

(* The excess is continuous. *)
Lemma excess_continuous d (p : 'rV[R]_d) e : 0 < e -> exists2 delta, 0 < delta &
  forall q, dot (q - p) (q - p) <= delta -> excess q <= excess p + e.
Proof.
move=> e_gt0; have half_gt0 : 0 < e / 2%:R by rewrite divr_gt0 ?ltr0n.
have [h h_gt0 small] := small_multiple (dot_ge0 p) half_gt0.
have factor_gt0 : 0 < 1 + h^-1 by rewrite addr_gt0 ?invr_gt0 ?ltr01.
exists (e / 2%:R / (1 + h^-1)) => [|q]; first exact: divr_gt0.
rewrite ler_pdivlMr // -{3}(subrK p q); move: (q - p) => u near.
rewrite [e]splitr; apply: le_trans (lerD (lexx _) (lerD small near)).
rewrite -subr_ge0 /excess dotDl !dotDr (dotC u p).
have := divr_ge0 (square_expanded_ge0 p u (- h)) (ltW h_gt0).
by congr (_ <= _); field; rewrite gt_eqF.
Qed.

End Inequalities.

(** * Quadratics *)

Section Quadratics.
Variables (R : rcfType) (d : nat) (H : 'M[R]_d) (l : 'rV[R]_d) (c : R).
Implicit Types (q u : 'rV[R]_d).
Hypothesis symmetric : H^T = H.
Local Notation G := (quadratic H l c).

Definition slope q := 2%:R *: (q *m H) + l.

(* Taylor's formula along a line. *)
Lemma quadratic_step q t u :
  G (q + t *: u) = G q + (t * dot (slope q) u + t ^+ 2 * dot (u *m H) u).
Proof.
rewrite /quadratic /slope mulmxDl -scalemxAl !dotDl !dotDr !dotZl !dotZr.
by rewrite (dot_mulmx H u q) symmetric (dotC u); name_atoms; ring.
Qed.

(* By that formula, the chord lies above by a multiple of the leading part. *)
Lemma quadratic_strictly_convex : positive_definite H -> strictly_convex G.
Proof.
case=> _; apply: iffRL (strictly_convex_gap _) => u w t.
have -> : t *: u + (1 - t) *: w = w + t *: (u - w).
  by entrywise; ring.
have -> : G u = G (w + 1 *: (u - w)) by rewrite scale1r addrC subrK.
by rewrite !quadratic_step; move: (G w) => value; name_atoms; ring.
Qed.

(* The slope vanishes somewhere, and there the quadratic is least. *)
Lemma quadratic_minimiser : positive_definite H -> exists q, minimises G q.
Proof.
move=> positive; pose q := - (2%:R^-1 *: l) *m invmx H; exists q => u.
rewrite -(subrK q u) addrC -[u - q]scale1r quadratic_step lerDl /slope.
rewrite mulmxKV ?positive_definite_unit // scalerN scalerKV ?pnatr_eq0 // addNr.
rewrite dot0l mulr0 add0r expr1n mul1r.
by have [->|/positive.2/ltW//] := eqVneq (u - q) 0; rewrite dot0r.
Qed.

End Quadratics.

(** * The penalty limit *)

Section Limit.
Variables (R : rcfType) (k d : nat) (C : 'M[R]_(k, d)) (b : 'rV[R]_k).
Variables (H : 'M[R]_d) (l : 'rV[R]_d) (c : R) (qA : 'rV[R]_d).
Hypothesis setting : penalty_setting C b H l c qA.
Implicit Types (q u : 'rV[R]_d).

Let symmetric := hessian_symmetric setting.
Let M lambda := H + lambda *: (C^T *m C).

Definition penalised lambda q :=
  quadratic H l c q + lambda * dot (q *m C^T - b) (q *m C^T - b).

(* The leading part of the penalised quadratic. *)
Let formE lambda u :
  dot (u *m M lambda) u = dot (u *m H) u + lambda * dot (u *m C^T) (u *m C^T).
Proof. by rewrite mulmxDr dotDl -scalemxAr dotZl mulmxA (dot_mulmx C). Qed.

(* Where the form of H vanishes it is least, so H vanishes too. *)
Lemma flat_direction u : dot (u *m H) u = 0 -> u *m H = 0.
Proof.
move=> flat; suff : dot (slope H 0 u) (u *m H) = 0.
  by move/eqP; rewrite /slope addr0 dotZl mulf_eq0 pnatr_eq0 dot_eq0 => /eqP.
apply: (@linear_term_vanishes _ (dot (u *m H *m H) (u *m H))) => t.
have := quadratic_step 0 0 symmetric u t (u *m H).
rewrite /quadratic !dot0l !addr0 flat add0r => <-.
exact: quadratic_convex setting _.
Qed.

(* The nullspace condition. *)
Let positive lambda : 0 < lambda -> positive_definite (M lambda).
Proof.
move=> lambda_gt0; split=> [|u].
  by rewrite /M linearD linearZ /= trmx_mul trmxK symmetric.
have convex := quadratic_convex setting u.
have square := mulr_ge0 (ltW lambda_gt0) (dot_ge0 (u *m C^T)).
rewrite formE lt0r addr_ge0 // andbT paddr_eq0 // mulf_eq0 (gt_eqF lambda_gt0).
rewrite dot_eq0; apply: contra => /andP[/eqP/flat_direction flat /eqP free].
exact/eqP/(nullspaces_meet_in_0 setting).
Qed.

(* Expand around qA, which meets the constraints. *)
Let penalisedE lambda q : penalised lambda q =
  quadratic (M lambda) (slope H l qA) (quadratic H l c qA) (q - qA).
Proof.
have [_ /(_ erefl)[meets _]] := constrained_minimiser setting qA.
rewrite [RHS]/quadratic formE /penalised -meets -mulmxBl.
have {1}-> : q = qA + 1 *: (q - qA) by rewrite scale1r addrC subrK.
by rewrite quadratic_step // /quadratic; name_atoms; ring.
Qed.

(* A translate of a strictly convex quadratic. *)
Lemma penalised_convex lambda :
  0 < lambda -> strictly_convex (penalised lambda).
Proof.
move=> /positive definite u w t uw inside; rewrite !penalisedE.
have -> : t *: u + (1 - t) *: w - qA = t *: (u - qA) + (1 - t) *: (w - qA).
  by entrywise; ring.
apply: (quadratic_strictly_convex _ _ definite.1) => //.
by rewrite (inj_eq (addIr _)).
Qed.

(* So it has one minimiser. *)
Lemma penalised_minimiser lambda :
  0 < lambda -> exists! q, minimises (penalised lambda) q.
Proof.
move=> lambda_gt0; have definite := positive lambda_gt0.
have [u least] :=
  quadratic_minimiser (slope H l qA) (quadratic H l c qA) definite.1 definite.
have best : minimises (penalised lambda) (u + qA).
  by move=> q; rewrite !penalisedE addrK.
exists (u + qA); split=> // q.
exact: strictly_convex_unique (penalised_convex lambda_gt0) best.
Qed.

(* Lagrange: at qA the slope is a combination of the constraints. *)
Lemma slope_in_constraints : (slope H l qA <= C)%MS.
Proof.
have [_ /(_ erefl)[meets least]] := constrained_minimiser setting qA.
apply: submx_by_duality => u; rewrite perp_kermx dotC => /sub_kermxP free.
apply: (@linear_term_vanishes _ (dot (u *m H) u)) => t.
rewrite -(lerDl (quadratic H l c qA)) -quadratic_step // least //.
by rewrite mulmxDl -scalemxAl free scaler0 addr0.
Qed.

(* A minimiser is no worse than qA. Complete the square with the multiplier. *)
Lemma penalised_distance : exists K, forall lambda q,
  1 <= lambda -> minimises (penalised lambda) q ->
  lambda * dot (q - qA) (q - qA) <= K.
Proof.
have /submxP[mu multiplier] := slope_in_constraints.
have [K K_ge0 dominated] := norm_dominated (positive ltr01).
exists (K * dot mu mu) => lambda q large /(_ qA).
have lambda_ge0 := le_trans ler01 large.
rewrite !penalisedE subrr; move: (q - qA) (quadratic H l c qA) => u value.
rewrite /quadratic lerD2r !dot0r addr0 formE multiplier (dot_mulmx C).
rewrite -oppr_ge0 => better.
apply: le_trans (ler_wpM2l lambda_ge0 (dominated u)) _.
rewrite mulrCA ler_wpM2l // formE -subr_ge0; set z := u *m C^T in better *.
set gain := - _ in better.
have -> : dot mu mu - lambda * (dot (u *m H) u + 1 * dot z z) =
    lambda ^+ 2 * dot z z + 2%:R * lambda * dot z mu + dot mu mu
    + lambda * (2%:R * gain + dot (u *m H) u + (lambda - 1) * dot z z).
  by rewrite /gain (dotC z mu); ring.
apply: addr_ge0 (square_expanded_ge0 _ _ _) (mulr_ge0 lambda_ge0 _).
apply: addr_ge0 (addr_ge0 _ (quadratic_convex setting u)) _.
  by rewrite mulr_ge0 ?ler0n.
by rewrite mulr_ge0 ?dot_ge0 ?subr_ge0.
Qed.

End Limit.

Section Lemmas.
Variable R : rcfType.

Theorem lemma_17 : stated (Lemma_17 R).
Proof.
move=> k d C b H l c qA setting; split=> [lambda lambda_gt0|e e_gt0].
  split; first exact: (penalised_convex setting).
  exact: (penalised_minimiser setting).
have [K near] := penalised_distance setting.
exists (Num.max 1 (K / e)) => [|lambda q]; first by rewrite lt_max ltr01.
rewrite ge_max ler_pdivrMr // => /andP[large enough] /(near _ _ large) bound.
by rewrite -(ler_pM2l (lt_le_trans ltr01 large)) (le_trans bound).
Qed.

(** * Anchors *)

(* An objective is a quadratic, with the moment matrix as its leading part. *)
Lemma objective_quadratic d (D : dataset R d) (a : D -> R) q :
  objective a q =
  quadratic (moment a (@feature R d D))
    (\sum_i (- 2%:R * a i * label i) *: feature i) (\sum_i a i * label i ^+ 2)
      q.
Proof.
rewrite /quadratic mul_moment !(dotC _ q) !dot_combination -!big_split /=.
by apply: eq_bigr => i _; rewrite /residual; ring.
Qed.

Section Projection.
Variables (d : nat) (D : dataset R d.+1) (i0 : D) (E : 'M[R]_(d, d.+1)).
Hypothesis anchored : anchor i0.
Hypothesis orthonormal : E *m E^T = 1%:M.
Hypothesis hyperplane : (E == perp (feature i0))%MS.
Local Notation x := (@feature R d.+1 D).

(* The system in the hyperplane orthogonal to the anchor, in the basis E. *)
Definition projected :=
  Dataset (fun i => x i *m E^T) (@label R d.+1 D) (has_row D).

(* The three identities survive the projection. *)
Lemma projected_whitened : whitened D -> whitened projected.
Proof.
move=> white; have [identity _ one] := white; split=> //.
  by rewrite covariance_mulmx identity mulmx1 trmxK.
rewrite /grad /=; under eq_bigr do rewrite scalemxAl.
by rewrite -mulmx_suml (whitened_gradients white) mul0mx scaler0.
Qed.

(* On the hyperplane, its objectives are those of the original rows. *)
Lemma projected_objective (a : D -> R) p :
  objective a (p *m E) = objective (D := projected) a p.
Proof. by apply: eq_bigr => i _; rewrite /residual dot_mulmx. Qed.

(* So a strictly convex selection there meets the hypotheses of Lemma 17. *)
Lemma projected_setting n (a : D -> R) p :
  strict_selection (D := projected) n a p ->
  penalty_setting (x i0) 0 (moment a x)
    (\sum_i (- 2%:R * a i * label i) *: x i) (\sum_i a i * label i ^+ 2)
    (p *m E).
Proof.
case=> -[a_ge0 _ _] convex best.
have onE (q : 'rV_d.+1) : q *m (x i0)^T = 0 <-> exists w, q = w *m E.
  apply: iff_trans (rwP sub_kermxP) _; rewrite -(eqmxP hyperplane).
  exact: iff_sym (rwP submxP).
have form u : dot (u *m moment a x) u = squares a (predictions x u).
  rewrite mul_moment dotC dot_combination.
  by apply: eq_bigr => i _; rewrite -mulrA.
have on_p : p *m E *m (x i0)^T = 0 by apply/onE; exists p.
split=> [||u|q|q|u].
- by rewrite rank_rV anchored.2.
- rewrite linear_sum; apply: eq_bigr => i _.
  by rewrite linearZ /= trmx_mul trmxK.
- by rewrite form squares_ge0.
- by rewrite -objective_quadratic; apply: squares_ge0.
- split=> [[/onE[w ->] /(_ _ on_p)]|->].
    rewrite -!objective_quadratic !projected_objective => better.
    congr (_ *m _); apply: strictly_convex_unique convex _ (best) => z.
    exact: le_trans better (best z).
  split=> // _ /onE[w ->].
  by rewrite -!objective_quadratic !projected_objective.
move=> flat /onE[w uE]; suff w0 : w = 0 by rewrite uE w0 mul0mx.
move/(strictly_convex_objective a_ge0)/full_spanP: convex; apply=> i /[!inE].
rewrite /= -dot_mulmx -uE; apply: (squares_le0 (s := predictions x u) a_ge0).
by rewrite -form flat dot0l.
Qed.

(* The penalty is the anchor's own loss, with a large weight. *)
Lemma projected_attains n c : attains projected n c -> approaches D n.+1 c.
Proof.
case=> a [p [selects cheap]] e e_gt0; have [[a_ge0 _ few] _ _] := selects.
have [finite limit] := lemma_17 (projected_setting selects).
have [delta /limit[lambda lambda_gt0 near] close] :=
  excess_continuous (p *m E) e_gt0.
have [convex [q [best _]]] := finite _ lambda_gt0.
pose a' (i : D) := a i + single i0 lambda i.
have a'_ge0 : nonneg a' by move=> i; rewrite addr_ge0 ?single_ge0 // ltW.
have same w : objective a' w = objective (D := D) a w +
    lambda * dot (w *m (x i0)^T - 0) (w *m (x i0)^T - 0).
  rewrite /objective; under eq_bigr do rewrite mulrDl.
  rewrite big_split /=; congr (_ + _); rewrite (bigD1 i0) //= big1 => [|i].
    rewrite subr0 [dot _ _]big_ord1 -dotE /single eqxx /residual anchored.1.
    by ring.
  by rewrite /single => /negPf->; rewrite mul0r.
apply: (attains_normal (a := a') (q := q)) => //.
- apply: (@leq_trans #|i0 |: supp a|).
    apply/subset_leq_card/supp_add; first exact: subsetUr.
    exact/supp_single/setU11.
  by rewrite cardsU1 -[n.+1]add1n leq_add ?leq_b1.
- apply/strictly_convex_objective => // u w t.
  by rewrite !same !objective_quadratic; apply: convex.
- apply: (best_fit_normal a'_ge0 (y := @label R d.+1 D)) => w.
  rewrite -![squares _ _]/(objective a' _) !same !objective_quadratic.
  exact: best.
apply: le_trans (close _ (near _ _ (lexx _) best)) _.
by rewrite lerD2r /excess dot_mulmx -mulmxA orthonormal mulmx1.
Qed.

End Projection.

(* With an anchor, a bound for one dimension less holds with one row more. *)
Lemma anchored_reduction d (D : dataset R d.+1) (i0 : D) n c :
  whitened D -> anchor i0 ->
  (forall W : dataset R d, whitened W -> approaches W n c) ->
  approaches D n.+1 c.
Proof.
move=> white anchored bound e e_gt0.
have rank_perp : \rank (perp (feature i0)) = d.
  by rewrite mxrank_ker mxrank_tr rank_rV anchored.2 subn1.
have euclidean : positive_definite (1%:M : 'M[R]_d.+1).
  by split=> [|u]; rewrite ?trmx1 // mulmx1 dot_gt0.
have [E inside] := orthonormal_rows euclidean (eq_leq (esym rank_perp)).
rewrite mulmx1 => orthonormal.
have hyperplane : (E == perp (feature i0))%MS.
  rewrite -(geq_leqif (mxrank_leqif_eq inside)) rank_perp.
  by rewrite (leq_trans _ (mxrankM_maxl _ E^T)) // orthonormal mxrank1.
have half_gt0 : 0 < e / 2%:R by rewrite divr_gt0 ?ltr0n.
have := bound _ (projected_whitened orthonormal white) _ half_gt0.
move/(projected_attains anchored orthonormal hyperplane)/(_ _ half_gt0).
by rewrite -addrA -splitr.
Qed.

End Lemmas.
