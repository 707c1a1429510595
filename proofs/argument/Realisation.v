(* Lemma 51 of the paper: directions with masses give a whitened system. Its
   losses and energies can be read off the directions and the masses. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations LeastSquares.
From RiskRatio Require Import Terms Section7 Section8.
From RiskRatio Require Import Generation StrictSelections WhiteningMap.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Positive factors and an invertible map keep positive spanning. *)
Lemma spans_rescaled (R : realFieldType) d (I : finType)
    (u v : I -> 'rV[R]_d) c A S :
  rescaled u v c A -> positively_spans u S <-> positively_spans v S.
Proof.
move=> same; have [_ + _] := same; rewrite row_free_unit => unit.
split=> spans x; last exact/(cone_rescaled same).
by rewrite -(mulmxKV unit x); apply/(cone_rescaled same).
Qed.

(* Directions that span have a positive definite moment. *)
Lemma moment_positive (R : rcfType) d N (u : 'I_N.+1 -> 'rV[R]_d) s :
  (forall i, 0 < s i) -> row_full (span_on u setT) ->
  positive_definite (direction_moment u s).
Proof.
move=> s_gt0 /full_spanP full; split=> [|w].
  rewrite linear_sum; apply: eq_bigr => i _.
  by rewrite linearZ /= trmx_mul trmxK.
apply: contraNT; rewrite -leNgt mul_moment dotC dot_combination => flat.
apply/eqP/full => i _; apply: (@squares_le0 _ _ s (predictions u w)).
- by move=> j; apply: ltW.
- by rewrite /squares; under eq_bigr do rewrite mulrA.
exact: lt0r_neq0.
Qed.

Section Realisation.
Variables (R : rcfType) (d N : nat) (u : 'I_N.+1 -> 'rV[R]_d).
Variables (s : 'I_N.+1 -> R) (S : 'M[R]_d).
Hypotheses (valid : realisable u s) (root : moment_root u s S).
Local Notation D := (realisation u s S).
Local Notation count := (N.+1%:R : R).

Let share_gt0 i : 0 < count * s i.
Proof. by case: valid => s_gt0 *; rewrite mulr_gt0 ?ltr0n. Qed.

Lemma root_unit : S \in unitmx.
Proof. by case: valid => _ _ _ _ /square_root_unit; apply. Qed.

Let inverse_free : row_free (invmx S).
Proof. by rewrite row_free_unit unitmx_inv root_unit. Qed.

Lemma realised_label_gt0 (i : D) : 0 < label i.
Proof. by rewrite sqrtr_gt0. Qed.

Lemma realised_label (i : D) : label i ^+ 2 = count * s i.
Proof. by rewrite sqr_sqrtr // ltW. Qed.

Lemma realised_projective i : projective D i = u i *m invmx S.
Proof. by rewrite /projective scalerK // gt_eqF // (realised_label_gt0 i). Qed.

Lemma realised_grad i : grad D i = (count * s i) *: (u i *m invmx S).
Proof. by rewrite /grad scalerA -expr2 realised_label. Qed.

Lemma rescaled_grad : rescaled u (grad D) (fun i => count * s i) (invmx S).
Proof. by split=> //; apply: realised_grad. Qed.

Lemma rescaled_projective : rescaled u (projective D) (fun=> 1) (invmx S).
Proof. by split=> // i; rewrite ?ltr01 // realised_projective scale1r. Qed.

Let mean i : #|D|%:R^-1 * (count * s i) = s i.
Proof. by rewrite card_ord mulKf ?pnatr_eq0. Qed.

Let outer a (x : 'rV[R]_d) : (a *: x)^T *m (a *: x) = a ^+ 2 *: (x^T *m x).
Proof.
by rewrite -scalemxAr -scalerA; congr (_ *: _); rewrite scalemxAl linearZ.
Qed.

(* The three identities, by substitution. *)
Lemma realised_whitened : whitened D.
Proof.
have [_ one _ balanced _] := valid; split.
- have -> : 1%:M = (invmx S)^T *m direction_moment u s *m invmx S.
    by rewrite -root mulmxA mulmxK ?root_unit // -trmx_mul mulmxV ?root_unit
      ?trmx1.
  rewrite /covariance scaler_sumr mulmx_sumr mulmx_suml; apply: eq_bigr => i _.
  rewrite -[in RHS]scalemxAr -[RHS]scalemxAl -[in RHS](mean i) -realised_label.
  by rewrite outer scalerA trmx_mul !mulmxA.
- rewrite scaler_sumr -[RHS](mul0mx _ (invmx S)) -[X in X *m _]balanced
    mulmx_suml.
  by apply: eq_bigr => i _; rewrite realised_grad scalerA mean scalemxAl.
by rewrite -[RHS]one mulr_sumr; apply: eq_bigr => i _; rewrite realised_label.
Qed.

Lemma realised_no_anchor : no_anchor D.
Proof.
by move=> i /eqP; rewrite scaler_eq0 (gt_eqF (realised_label_gt0 i)) => /eqP.
Qed.

(* The point w, in the coordinates of the directions, is w S^T in the system. *)
Lemma realised_dot w i : dot (w *m S^T) (projective D i) = dot w (u i).
Proof. by rewrite realised_projective dot_mulmx trmxK mulmxKV ?root_unit. Qed.

Lemma realised_onto (q : 'rV[R]_d) : exists w, q = w *m S^T.
Proof. by exists (q *m invmx S^T); rewrite mulmxKV // unitmx_tr root_unit. Qed.

Lemma realised_residual w (i : D) :
  residual (w *m S^T) i = label i * (1 - dot w (u i)).
Proof.
by rewrite /residual dotZr -realised_projective realised_dot mulrBr mulr1.
Qed.

Lemma realised_loss w : loss D (w *m S^T) = \sum_i s i * (1 - dot w (u i)) ^+ 2.
Proof.
by apply: eq_bigr => i _;
  rewrite realised_residual exprMn realised_label mulrA mean.
Qed.

Lemma realised_interpolates (Z : {set D}) w :
  interpolates Z (w *m S^T) <-> forall i, i \in Z -> 1 - dot w (u i) = 0.
Proof.
have same i : (dot (w *m S^T) (@feature _ _ D i) == label i) =
  (1 - dot w (u i) == 0).
  rewrite eq_sym -[LHS]subr_eq0 -/(residual _ i) realised_residual mulf_eq0.
  by rewrite (gt_eqF (realised_label_gt0 i)).
by split=> fits i /fits/eqP; [rewrite same | rewrite -same] => /eqP.
Qed.

(* The energy of a flat of gradients is the mass of its rows. *)
Lemma realised_energy (P : 'M[R]_d) :
  energy_inside D P = \sum_(i | (grad D i <= P)%MS) s i.
Proof.
rewrite /energy_inside mulr_sumr; apply: eq_big => [i|i _].
  by rewrite [RHS](eqmx_scale _ (lt0r_neq0 (realised_label_gt0 i))).
by rewrite realised_label.
Qed.

Lemma realised_dependences (c : 'I_N.+1 -> R) :
  \sum_i c i *: u i = 0 <-> \sum_i c i *: projective D i = 0.
Proof.
under [X in _ <-> X = _]eq_bigr do rewrite realised_projective scalemxAl.
rewrite -mulmx_suml; split=> [->|/eqP]; first exact: mul0mx.
by rewrite mulmx_free_eq0 // => /eqP.
Qed.

Lemma realised_grad_dependences (c : 'I_N.+1 -> R) :
  \sum_i c i *: u i = 0 <-> \sum_i (c i / s i) *: grad D i = 0.
Proof.
apply: iff_trans (realised_dependences c) _; have [s_gt0 _ _ _ _] := valid.
have -> : \sum_i (c i / s i) *: grad D i =
  count *: \sum_i c i *: projective D i.
  rewrite scaler_sumr; apply: eq_bigr => i _.
  by rewrite realised_grad realised_projective !scalerA mulrCA divfK ?gt_eqF.
split=> [->|/eqP]; first exact: scaler0.
by rewrite scaler_eq0 pnatr_eq0 => /eqP.
Qed.

Lemma realised_products i j : dot (projective D i) (projective D j) =
  dot (u i *m invmx (direction_moment u s)) (u j).
Proof.
have [_ _ _ _ /positive_definite_unit unit] := valid.
rewrite -realised_dot realised_projective; congr dot.
apply: (can_inj (mulmxK root_unit)).
by rewrite (mulmxKV root_unit) -[RHS]mulmxA root mulmxKV.
Qed.

End Realisation.

Section Statements.
Variable R : rcfType.

Theorem lemma_51 : stated (Lemma_51 R).
Proof.
move=> d N u s valid; split=> [|S root].
  by case: valid => _ _ _ _ /square_root_exists.
have same := rescaled_grad valid root; split.
- by split; [apply: realised_whitened | apply: realised_label].
- by split; [apply: root_unit valid root | apply: realised_projective].
- split=> i; first exact: realised_products.
  by rewrite realised_grad ?realised_projective.
- by split; [apply: realised_dependences | apply: realised_grad_dependences].
move=> C; split; last exact: spans_rescaled same.
by split=> /minimal_circuitP circ; apply/minimal_circuitP; move: circ;
  rewrite (circuit_rescaled same).
Qed.

End Statements.
