(* Statements 29 and 30 of the paper. On five rows whose gradients are a coupled
   basis, the ratio at the budget 4 is below 3/2. The paper asks whether it
   comes arbitrarily close. It does, as the first residual tends to 0. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares Learner Ratios Penalty.
From RiskRatio Require Import Terms Section6 PositiveSpan StrictSelections.
From RiskRatio Require Import WhiteningMap FiveVectors ThreeFour.
From RiskRatio Require Import IntegerFamilies.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * The upper bound *)

Section UpperBound.
Variable R : rcfType.

(* An invertible map keeps two linked triangles. *)
Lemma linked_mulmx (I : finType) (v w : I -> 'rV[R]_3) A b1 b2 b3 b4 b5 :
  A \in unitmx -> (forall i, w i = v i *m A) ->
  linked v b1 b2 b3 b4 b5 -> linked w b1 b2 b3 b4 b5.
Proof.
move=> unitA wE [all one two].
have keeps g i j : has_type v g i j -> has_type w g i j.
  case=> a [b [a_gt0 b_gt0 sum]]; exists a, b.
  by rewrite !wE -mulNmx sum mulmxDl !scalemxAl.
split; [move=> x | exact: keeps..].
have [c c_ge0 sum] := all (x *m invmx A); exists c => //.
by under eq_bigr do rewrite wE; rewrite -combination_mulmx -sum mulmxKV.
Qed.

(* Keep either triangle. The two selections together cost at most the energy of
   the four rows that are not shared. *)
Lemma five_rows_attain (D : dataset R 3) (b1 b2 b3 b4 b5 : D) :
  whitened D -> (forall i, i \in five b1 b2 b3 b4 b5) ->
  (forall i, grad D i != 0) -> linked (grad D) b1 b2 b3 b4 b5 ->
  exists2 c, 0 <= c < 2%:R^-1 & attains D 4 c.
Proof.
move=> white all nonzero link; have link' := linked_exchange link.
have none : no_anchor D by move=> i /eqP; rewrite (negPf (nonzero i)).
have select P : holds_triangle (grad D) P -> attains D 4 (energy_outside D P).
  case=> C /(triangle_selection white none) + /eqmxP same.
  by rewrite /energy_outside; under eq_bigl do rewrite same.
have one := select _ (linked_triangle link).
have two := select _ (linked_triangle link').
set PA := plane_of _ b1 b2 in one; set PB := plane_of _ b1 b4 in two.
have inside (i : D) (P : 'M_3) :=
  @submx_trans _ _ _ _ _ _ _ P (feature_sub_grad i none).
have cover (i : D) : (feature i <= PA)%MS || (feature i <= PB)%MS.
  move: i (all i); apply: all_five; apply/orP; [left..|right|right];
    apply: inside.
  - exact: plane_left.
  - exact: plane_right.
  - exact/(linked_plane link)/set22.
  - exact: plane_right.
  - exact/(linked_plane link')/set22.
exists ((energy_outside D PA + energy_outside D PB) / 2%:R); last first.
  apply: (@attains_mean _ _ _ _ 1 1 _ _ _ isT one two).
  by rewrite !mul1r mulrC divfK ?pnatr_eq0.
have energy_ge0 P : 0 <= energy_outside D P.
  by rewrite mulr_ge0 ?invr_ge0 ?ler0n ?sumr_ge0 // => i _; apply: sqr_ge0.
rewrite divr_ge0 ?ler0n ?(addr_ge0 (energy_ge0 _)) //= gtr_pMl ?invr_gt0 ?ltr0n
  //.
rewrite -mulrDr ltr_pdivrMl ?size_gt0 // mulr1 -whitened_labels //.
rewrite ![\sum_(i | ~~ _) _]big_mkcond -big_split /= (bigD1 b1) //.
rewrite [X in _ < X](bigD1 b1) //= !inside ?plane_left //= addr0.
apply: ltr_leD.
  by have := nonzero b1; rewrite scaler_eq0 exprn_even_gt0 // => /norP[].
apply: ler_sum => i _.
by case/orP: (cover i) => -> /=; rewrite ?addr0 ?add0r; case: ifP;
  rewrite ?sqr_ge0.
Qed.

Theorem proposition_29 : stated (Proposition_29 R).
Proof.
move=> D [size [wstar [b1 [b2 [b3 [b4 [b5 [best coupled]]]]]]]].
have [basis distinct _] := coupled.
have all i : i \in five b1 b2 b3 b4 b5.
  by move: distinct; rewrite -size => /subset_cardP/(_ (subset_predT _))->.
have nonzero i := basis_neq0 basis (all i).
have /covariance_positiveP positive : row_full (span_of [set: D]).
  rewrite -sub1mx (submx_trans (submx_full _ (spanning_full basis.1))) //.
  by apply/span_on_subP => i _; rewrite scalemx_sub ?mem_span_on.
have loss_gt0 : 0 < loss D wstar.
  rewrite ltNge; apply: contra (nonzero b1) => le0.
  rewrite /gradient (squares_le0 (@uniform_ge0 _ _ D) le0) ?scale0r //.
  by rewrite lt0r_neq0 ?uniform_gt0.
have [_ [S root] /(_ S root)[white _]] := lemma_1 positive best loss_gt0.
have unitA : (Num.sqrt (loss D wstar))^-1 *: invmx S \in unitmx.
  rewrite unitmxZ ?unitmx_inv ?(square_root_unit positive) //.
  by rewrite unitfE invr_eq0 gt_eqF ?sqrtr_gt0.
have link := linked_mulmx unitA (@whitening_grad _ _ D wstar S)
  (coupled_linked coupled).
have [i|c /andP[c_ge0 small] attained] := five_rows_attain white all _ link.
  by rewrite whitening_grad mulmx_free_eq0 ?row_free_unit.
exists (1 + c); first by rewrite [3%:R]mulrSr mulrDl divff ?pnatr_eq0 // mul1r
  ltrD2l.
exact: ratio_of_whitening root c_ge0 (attains_approaches attained).
Qed.

End UpperBound.

(** * A family that approaches it *)

Definition coupled_gradients (i : 'I_5) : seq int :=
  nth [::] [:: [:: 4%:Z; 0; 0]; [:: -1; 1; 0]; [:: -1; -1; 0];
               [:: -1; 0; 1]; [:: -1; 0; -1]] i.

Section Family.
Variables (R : rcfType) (rho : R).
Hypothesis rho_gt0 : 0 < rho.
Let rho_neq0 : rho != 0. Proof. exact: lt0r_neq0. Qed.

Local Notation "''r' k" := (@Ordinal 5 k isT) (at level 0, k at level 0).

(* The residuals at the optimum are (rho, 1, 1, 1, 1). The optimum is away from
   0, so that the tie rule pays for a direction that no selected row sees. *)
Definition coupled_optimum : 'rV[R]_3 := vec3 0 1 1.

Definition coupled_feature (i : 'I_5) : 'rV[R]_3 :=
  [:: vec3 (4%:R / rho) 0 0; vec3 (-1) 1 0; vec3 (-1) (-1) 0;
      vec3 (-1) 0 1; vec3 (-1) 0 (-1)]`_i.

Definition coupled_label (i : 'I_5) : R := [:: rho; 2%:R; 0; 2%:R; 0]`_i.

Let five_rows : (0 < #|'I_5|)%N. Proof. by rewrite card_ord. Qed.

Definition coupled_dataset := Dataset coupled_feature coupled_label five_rows.
Local Notation D := coupled_dataset.

(* To check all rows is to check these five. *)
Lemma row_cases (P : 'I_5 -> Prop) :
  P 'r 0 -> P 'r 1 -> P 'r 2 -> P 'r 3 -> P 'r 4 -> forall i, P i.
Proof.
by move=> ? ? ? ? ? [[|[|[|[|[|k]]]]] small] //;
  rewrite (eq_irrelevance small isT).
Qed.

(* A sum over the five rows, written out. *)
Lemma sum_five (V : zmodType) (f : 'I_5 -> V) :
  \sum_i f i = f 'r 0 + f 'r 1 + f 'r 2 + f 'r 3 + f 'r 4.
Proof.
rewrite !big_ord_recl big_ord0 addr0 !addrA.
by congr (f _ + f _ + f _ + f _ + f _); apply: val_inj.
Qed.

(* The dot product, written out. *)
Lemma dot_vec3 (a b c x y z : R) :
  dot (vec3 a b c) (vec3 x y z) = a * x + b * y + c * z.
Proof. by rewrite /dot !big_ord_recl big_ord0 !mxE addr0 addrA. Qed.

(* Each predictor is the optimum plus an offset (x, y, z). *)
Lemma offset_exists (w : 'rV[R]_3) : exists x y z, w = vec3 x (y + 1) (z + 1).
Proof.
exists (w 0 (inord 0)), (w 0 (inord 1) - 1), (w 0 (inord 2) - 1).
rewrite !subrK; apply/rowP => k; rewrite mxE -[k in LHS]inord_val.
by case: k => -[|[|[|]]].
Qed.

(* The residuals at an offset. *)
Lemma coupled_residual x y z (i : D) : residual (vec3 x (y + 1) (z + 1)) i =
  [:: rho - 4%:R * x / rho; 1 + x - y; 1 + x + y; 1 + x - z; 1 + x + z]`_i.
Proof.
rewrite /residual /= /coupled_feature /coupled_label.
by case: i => -[|[|[|[|[|]]]]] //= _; rewrite dot_vec3; ring.
Qed.

(* The loss at an offset. *)
Lemma coupled_loss x y z : loss D (vec3 x (y + 1) (z + 1)) =
  (rho ^+ 2 + 4%:R + ((4%:R * x / rho) ^+ 2 + (2%:R * x) ^+ 2
                      + 2%:R * (y ^+ 2 + z ^+ 2))) / 5%:R.
Proof.
by rewrite /loss /objective sum_five !coupled_residual card_ord /=; field.
Qed.

(* The optimum has the offset 0. *)
Lemma coupled_least_loss : loss D coupled_optimum = (rho ^+ 2 + 4%:R) / 5%:R.
Proof. by rewrite /coupled_optimum -[1]add0r coupled_loss; field. Qed.

(* Any other offset adds squares. *)
Lemma coupled_best : minimises (loss D) coupled_optimum.
Proof.
move=> w; have [x [y [z ->]]] := offset_exists w.
rewrite coupled_least_loss coupled_loss ler_pM2r ?invr_gt0 ?ltr0n // lerDl.
by rewrite addr_ge0 ?(mulr_ge0 (ler0n _ 2)) ?(addr_ge0 (sqr_ge0 _) (sqr_ge0 _)).
Qed.

(* The gradients do not depend on rho. *)
Lemma coupled_gradient (i : D) :
  gradient coupled_optimum i = int_vector R (coupled_gradients i) *m 1%:M.
Proof.
rewrite mulmx1 /gradient /coupled_optimum -[1]add0r coupled_residual.
rewrite /= /coupled_feature /coupled_gradients; apply/rowP => k.
by case: i => -[|[|[|[|[|]]]]] //= _; rewrite !mxE; case: k => -[|[|[|]]] //= _;
  field.
Qed.

(* They are a coupled basis, by computation. *)
Lemma coupled_in_class : coupled_class D.
Proof.
split; first exact: card_ord.
exists coupled_optimum, 'r 0, 'r 1, 'r 2, 'r 3, 'r 4; split;
  first exact: coupled_best.
pose rows := [:: 'r 0; 'r 1; 'r 2; 'r 3; 'r 4].
apply: linked_coupled => [S|].
  apply: (family_needs (unitmx1 _ _) coupled_gradient (members := rows)) => //.
  by rewrite card_ord.
split; last 2 first.
- exact: (family_type coupled_gradient (a := 0) (b := 1) (c := 1)).
- exact: (family_type coupled_gradient (a := 0) (b := 1) (c := 1)).
apply: (family_spans (unitmx1 _ _) coupled_gradient (members := rows) (c := 3)
  (sums := [:: (1, 'r 0)] :: [:: (2, 'r 1); (2, 'r 2)]
           :: [seq [:: (1, 'r 0); (4, i)] | i <- behead rows])%N) => //.
by move=> i; rewrite !inE !orbA.
Qed.

(* Two rows have the weights a and b and the residuals s - y and s + y, and
   their normal equation holds. Unless y is large, both are selected and both
   residuals have the sign of s. *)
Lemma pair_of_rows (a b s y : R) : 0 <= a -> 0 <= b ->
  a * (s - y) = b * (s + y) -> (a = 0 -> b = 0 -> y + 1 = 0) ->
  y ^+ 2 < s ^+ 2 -> y ^+ 2 < 1 ->
  [/\ a != 0, b != 0 & 0 < s * (a * (s - y) + b * (s + y))].
Proof.
move=> a_ge0 b_ge0 balance unseen small below1.
have sign t : t ^+ 2 = y ^+ 2 -> 0 < s * (s + t).
  move=> same; rewrite -(pmulr_rgt0 _ (ltr0Sn R 1)).
  have -> : 2%:R * (s * (s + t)) = s ^+ 2 - t ^+ 2 + (s + t) ^+ 2 by ring.
  by rewrite ltr_wpDr ?sqr_ge0 // same subr_gt0.
have minus := sign _ (sqrrN y); have plus := sign _ erefl.
have weighted : a * (s * (s - y)) = b * (s * (s + y)).
  by rewrite mulrCA balance mulrCA.
have together : (a == 0) = (b == 0).
  by rewrite -(mulIr_eq0 _ (mulIf (lt0r_neq0 minus))) weighted mulf_eq0
    (gt_eqF plus) orbF.
have a_neq0 : a != 0.
  apply: contraTneq below1 => a0; have /eqP b0 : b == 0 by rewrite -together a0.
  by have /eqP := unseen a0 b0; rewrite addr_eq0 => /eqP->;
    rewrite sqrrN expr1n ltxx.
have positive : 0 < s * (a * (s - y)).
  by rewrite mulrCA mulr_gt0 // lt0r a_neq0.
by rewrite -together -balance [s * _]mulrDr addr_gt0.
Qed.

(* If y and z were small, the normal equations would need all five rows. *)
Lemma coupled_offset (a : D -> R) x y z :
  selection 4 a -> output a (vec3 x (y + 1) (z + 1)) ->
  y ^+ 2 + z ^+ 2 < (1 + x) ^+ 2 -> 1 <= y ^+ 2 + z ^+ 2.
Proof.
case=> a_ge0 _ few out small; rewrite leNgt; apply/negP => below1.
have along u := normal_dot u (best_fit_normal a_ge0 out.1).
have {}along p q r :
    (a 'r 0 * (rho - 4%:R * x / rho) * (4%:R / rho)
     - (a 'r 1 * (1 + x - y) + a 'r 2 * (1 + x + y)
        + (a 'r 3 * (1 + x - z) + a 'r 4 * (1 + x + z)))) * p
    + (a 'r 1 * (1 + x - y) - a 'r 2 * (1 + x + y)) * q
    + (a 'r 3 * (1 + x - z) - a 'r 4 * (1 + x + z)) * r = 0.
  rewrite -[RHS](along (vec3 p q r)) sum_five -![errors _ _ _ _]/(residual _ _).
  by rewrite !coupled_residual /= /coupled_feature /= !dot_vec3; ring.
have unseen q r : (forall i, a i != 0 -> dot (vec3 0 q r) (feature i) = 0) ->
    q * (y + 1) + r * (z + 1) = 0.
  move=> orthogonal; rewrite
    -[RHS](perp_dot (u := vec3 0 q r) _ (output_in_span a_ge0 out)).
    by rewrite dot_vec3 mul0r add0r.
  by apply/span_on_perpP => i /[!inE] /orthogonal.
have y_le : y ^+ 2 <= y ^+ 2 + z ^+ 2 by rewrite lerDl sqr_ge0.
have z_le : z ^+ 2 <= y ^+ 2 + z ^+ 2 by rewrite lerDr sqr_ge0.
have [||a1 a2 one] := pair_of_rows (a_ge0 'r 1) (a_ge0 'r 2) _ _
  (le_lt_trans y_le small) (le_lt_trans y_le below1).
- by apply: subr0_eq; rewrite -[RHS](along 0 1 0); ring.
- move=> a1 a2; rewrite -[RHS](unseen 1 0) => [|i]; first by ring.
  by elim/row_cases: i; rewrite ?a1 ?a2 ?eqxx //= dot_vec3 => _; ring.
have [||a3 a4 two] := pair_of_rows (a_ge0 'r 3) (a_ge0 'r 4) _ _
  (le_lt_trans z_le small) (le_lt_trans z_le below1).
- by apply: subr0_eq; rewrite -[RHS](along 0 0 1); ring.
- move=> a3 a4; rewrite -[RHS](unseen 0 1) => [|i]; first by ring.
  by elim/row_cases: i; rewrite ?a3 ?a4 ?eqxx //= dot_vec3 => _; ring.
have a0 : a 'r 0 != 0.
  have := along 1 0 0; rewrite mulr1 !mulr0 !addr0 => /subr0_eq shared.
  apply: contraTneq (addr_gt0 one two) => a0.
  by rewrite -mulrDr -shared a0 !mul0r mulr0 ltxx.
move: few; rewrite (eq_card (B := 'I_5)) ?card_ord // => i.
by rewrite !inE; elim/row_cases: i.
Qed.

(* So every selection of four rows has a loss of at least 6/5. *)
Lemma coupled_losses : inf_at_least (selected_losses D 4) (6%:R / 5%:R).
Proof.
move=> _ [a [w [selects + <-]]]; have [x [y [z ->]]] := offset_exists w.
move/(coupled_offset selects);
  rewrite coupled_loss ler_pM2r ?invr_gt0 ?ltr0n //.
move: (y ^+ 2 + z ^+ 2) => m; case: ltrP => [_ /(_ isT)|+ _].
  rewrite -subr_ge0 => large; rewrite -subr_ge0.
  have := addr_ge0 (sqr_ge0 rho)
    (addr_ge0 (sqr_ge0 (4%:R * x / rho)) (sqr_ge0 (2%:R * x))).
  by move/(addr_ge0 (mulrn_wge0 2 large)); congr (_ <= _); field.
rewrite -subr_ge0 => large; rewrite -subr_ge0.
have := addr_ge0 (mulrn_wge0 12 (sqr_ge0 (x / rho))) (mulrn_wge0 6 (sqr_ge0 x)).
move/(addr_ge0 (sqr_ge0 (rho + 2%:R * x / rho))).
by move/(addr_ge0 (mulrn_wge0 2 large)); congr (_ <= _); field.
Qed.

End Family.

Section Remark.
Variable R : rcfType.

(* The family has a ratio of at least 6 / (4 + rho^2). *)
Theorem remark_30 : stated (Remark_30 R).
Proof.
split=> [D /proposition_29[c /ltW below]|b]; first exact: ratio_at_most_mono.
move=> below; have room : 0 < 6%:R - b * 4%:R.
  rewrite -subr_gt0 in below; have := mulr_gt0 (ltr0Sn R 3) below.
  by congr (_ < _); field.
have [h h_gt0 small] := small_multiple (normr_ge0 b) room.
have rho_gt0 : 0 < Num.sqrt h by rewrite sqrtr_gt0.
exists (coupled_dataset (Num.sqrt h)); first exact: coupled_in_class.
exists (coupled_optimum R); first exact: coupled_best.
rewrite coupled_least_loss // sqr_sqrtr ?(ltW h_gt0) //.
rewrite gt_eqF; last by rewrite divr_gt0 ?(addr_gt0 h_gt0) ?ltr0n.
move=> L /(coupled_losses rho_gt0); apply: le_trans.
rewrite mulrA ler_pM2r ?invr_gt0 ?ltr0n // mulrDr -lerBrDr (le_trans _ small)
  //.
by rewrite mulrC ler_pM2l // ler_norm.
Qed.

End Remark.
