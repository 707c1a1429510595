(* Lemma 1 of the paper. Gram-Schmidt gives a square root of the covariance, and
   with it the whitened system. A bound on the excess there is a bound on the
   risk ratio of the dataset. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares Learner.
From RiskRatio Require Import Terms Section2 StrictSelections.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section SquareRoots.
Variables (R : rcfType) (d : nat) (H : 'M[R]_d).
Hypothesis positive : positive_definite H.

(* Gram-Schmidt in the metric H: while the rank allows, U has a vector that is
   orthogonal to those chosen, and it can be scaled to length 1. *)
Lemma orthonormal_rows (U : 'M[R]_d) k : (k <= \rank U)%N ->
  exists2 E : 'M[R]_(k, d), (E <= U)%MS & E *m H *m E^T = 1%:M.
Proof.
elim: k => [_|k IH room].
  by exists 0; rewrite ?sub0mx // [RHS]flatmx0 !mul0mx.
have [E EU orthonormal] := IH (ltnW room).
have /rowV0Pn[u] : (U :&: kermx (H *m E^T))%MS != 0.
  rewrite -mxrank_eq0 -lt0n -(ltn_add2l (\rank (U *m (H *m E^T)))).
  by rewrite addn0 mxrank_mul_ker (leq_ltn_trans (rank_leq_col _)).
rewrite sub_capmx => /andP[uU /sub_kermxP across] /positive.2 u_gt0.
pose e := (Num.sqrt (dot (u *m H) u))^-1 *: u.
have eE : e *m H *m E^T = 0 by rewrite -mulmxA -scalemxAl across scaler0.
have Ee : E *m H *m e^T = 0.
  apply: trmx_inj; rewrite trmx0 -eE (trmx_mul (E *m H)) (trmx_mul E) trmxK.
  by rewrite positive.1 mulmxA.
have ee : e *m H *m e^T = 1%:M.
  rewrite [LHS]mx11_scalar -dotE -scalemxAl dotZl dotZr mulrA -invfM -expr2.
  by rewrite sqr_sqrtr ?ltW // mulVf ?lt0r_neq0.
have extended : col_mx e E *m H *m (col_mx e E)^T = 1%:M.
  rewrite tr_col_mx mul_col_mx mul_col_row.
  by rewrite ee eE Ee orthonormal -scalar_mx_block.
by exists (col_mx e E); rewrite // (col_mx_sub e) scalemx_sub.
Qed.

(* Invert an orthonormal basis of the whole space. *)
Lemma square_root_exists : exists S : 'M_d, S^T *m S = H.
Proof.
have [|E _ orthonormal] := @orthonormal_rows 1%:M d; first by rewrite mxrank1.
have [_ unitE] := mulmx1_unit orthonormal.
exists (invmx E^T); rewrite trmx_inv trmxK -[X in X *m _]mulmx1 -orthonormal.
by rewrite !mulmxA mulmxK // mulVmx ?mul1mx // -unitmx_tr.
Qed.

(* A positive definite matrix sends only 0 to 0. *)
Lemma positive_definite_unit : H \in unitmx.
Proof.
rewrite -row_free_unit -kermx_eq0; apply/rowV0P => u /sub_kermxP killed.
by apply/eqP/contraT => /positive.2; rewrite killed dot0l ltxx.
Qed.

(* So each of its square roots is invertible. *)
Lemma square_root_unit (S : 'M_d) : S^T *m S = H -> S \in unitmx.
Proof.
move=> root; have := positive_definite_unit.
by rewrite -root unitmx_mul => /andP[].
Qed.

End SquareRoots.

(* The covariance is positive definite exactly when the features span. *)
Lemma covariance_positiveP (R : realFieldType) d (D : dataset R d) :
  positive_definite (covariance D) <-> row_full (span_of [set: D]).
Proof.
have form u : dot (u *m covariance D) u =
    squares (uniform D) (predictions (@feature R d D) u).
  rewrite mul_covariance dotZl dotC dot_combination mulr_sumr.
  by apply: eq_bigr.
split=> [[_ positive]|/full_spanP only0].
  apply/full_spanP => u orthogonal; apply/eqP/contraT => /positive.
  rewrite form [squares _ _]big1 ?ltxx // => i _.
  by rewrite /predictions orthogonal // expr0n mulr0.
split=> [|u].
  rewrite /covariance linearZ linear_sum /=; congr (_ *: _).
  by apply: eq_bigr => i _; rewrite trmx_mul trmxK.
rewrite form ltNge; apply: contra => le0; apply/eqP/only0 => i _.
exact: squares_le0 (@uniform_ge0 _ _ D) le0 (lt0r_neq0 (uniform_gt0 i)).
Qed.

(* The covariance of the images under a linear map. *)
Lemma covariance_mulmx (R : realFieldType) d k (D : dataset R d)
    (A : 'M[R]_(d, k)) (y : D -> R) :
  covariance (Dataset (fun i : D => feature i *m A) y (has_row D))
  = A^T *m covariance D *m A.
Proof.
rewrite /covariance -scalemxAr -scalemxAl mulmx_sumr mulmx_suml /=.
by congr (_ *: _); apply: eq_bigr => i _; rewrite trmx_mul !mulmxA.
Qed.

Section Whitening.
Variables (R : rcfType) (d : nat) (D : dataset R d).
Variables (wstar : 'rV[R]_d) (S : 'M[R]_d).
Hypothesis positive : positive_definite (covariance D).
Hypothesis best : minimises (loss D) wstar.
Hypothesis loss_gt0 : 0 < loss D wstar.
Hypothesis root : S^T *m S = covariance D.
Local Notation W := (whitening D wstar S).
Local Notation point := (whitened_point D wstar S).
Local Notation scale := (Num.sqrt (loss D wstar)).

Let unitS : S \in unitmx. Proof. exact: square_root_unit root. Qed.
Let scale_neq0 : scale != 0. Proof. by rewrite gt_eqF ?sqrtr_gt0. Qed.
Let scale_sqr : scale ^+ 2 = loss D wstar. Proof. exact/sqr_sqrtr/ltW. Qed.

(* Whitening maps all gradients by one invertible matrix. *)
Lemma whitening_grad (i : D) :
  grad W i = gradient wstar i *m (scale^-1 *: invmx S).
Proof. by rewrite /grad /= -scalemxAr -scalemxAl scalerA mulrC. Qed.

(* The identities are H = S^T S, the normal equations, and the least loss. *)
Lemma whitening_whitened : whitened W.
Proof.
split.
- rewrite covariance_mulmx -root mulmxA mulmxK // -trmx_mul.
  by rewrite mulmxV ?trmx1.
- under eq_bigr do rewrite whitening_grad.
  rewrite -mulmx_suml scalemxAl scaler_sumr.
  under eq_bigr do rewrite scalerA.
  by rewrite (best_fit_normal (@uniform_ge0 _ _ D) best) mul0mx.
rewrite /=; under eq_bigr do rewrite exprMn exprVn scale_sqr.
by rewrite -mulr_suml mulrA mulr_sumr divff ?lt0r_neq0.
Qed.

(* Residuals are divided by the scale, so objectives by the least loss. *)
Lemma whitening_objective (a : D -> R) w :
  objective a w = objective (D := W) a (point w) * loss D wstar.
Proof.
rewrite /objective mulr_suml; apply: eq_bigr => i _.
rewrite -mulrA -scale_sqr -exprMn; congr (_ * _ ^+ 2).
rewrite [in RHS]/residual /= dotZl dot_mulmx trmxK mulmxKV // dotBl /residual.
by field.
Qed.

(* Every q belongs to some predictor. *)
Lemma whitened_point_onto q : exists w, q = point w.
Proof.
exists (scale *: q *m invmx S^T + wstar).
by rewrite /whitened_point addrK mulmxKV ?unitmx_tr // scalerK.
Qed.

End Whitening.

Section Lemmas.
Variable R : rcfType.

Theorem lemma_1 : stated (Lemma_1 R).
Proof.
move=> d D wstar positive best loss_gt0; split.
- move=> w best_w; apply: strictly_convex_unique best_w best.
  apply/(strictly_convex_objective (@uniform_ge0 _ _ D)).
  have -> : supp (uniform D) = setT.
    by apply/setP => i; rewrite !inE lt0r_neq0 ?uniform_gt0.
  exact/covariance_positiveP.
- exact: square_root_exists.
move=> S root; have white := whitening_whitened positive best loss_gt0 root.
split=> // w; rewrite -(whitened_loss white).
by rewrite [loss D w](whitening_objective positive loss_gt0 root) mulfK ?gt_eqF.
Qed.

(* A strictly convex objective has one minimiser, so the tie rule does not act:
   the learner returns the predictor that belongs to q. *)
Lemma ratio_of_whitening d (D : dataset R d) wstar S n c :
  positive_definite (covariance D) -> minimises (loss D) wstar ->
  0 < loss D wstar -> S^T *m S = covariance D -> 0 <= c ->
  approaches (whitening D wstar S) n c -> ratio_at_most D n (1 + c).
Proof.
move=> positive best loss_gt0 root c_ge0 close.
have [_ _ /(_ S root)[_ ratio]] := lemma_1 positive best loss_gt0.
exists wstar => //; split=> [|e e_gt0]; first by rewrite lerDl.
have /close[a [q [[selects convex best_q] cheap]]] := divr_gt0 e_gt0 loss_gt0.
have [w [out _]] := selection_has_one_output (D := D) selects.
exists (loss D w); first by exists a, w.
have same : whitened_point D wstar S w = q.
  apply: strictly_convex_unique convex _ best_q => p.
  have [u ->] := whitened_point_onto positive loss_gt0 root p.
  by rewrite -(ler_pM2r loss_gt0) -!whitening_objective //; apply: out.1.
rewrite -(divfK (lt0r_neq0 loss_gt0) e) -mulrDl -ler_pdivrMr //.
by rewrite ratio same -addrA lerD2l.
Qed.

(* So a bound on all whitened systems holds for the datasets of Lemma 1. *)
Lemma ratio_by_whitening d (D : dataset R d) wstar n c :
  row_full (span_of [set: D]) -> minimises (loss D) wstar ->
  0 < loss D wstar -> 0 <= c ->
  (forall W : dataset R d, whitened W -> approaches W n c) ->
  ratio_at_most D n (1 + c).
Proof.
move=> /covariance_positiveP positive best loss_gt0 c_ge0 bound.
have [_ [S root] /(_ S root)[white _]] := lemma_1 positive best loss_gt0.
exact: ratio_of_whitening root c_ge0 (bound _ white).
Qed.

End Lemmas.
