(* Lemmas 44 and 45, in any dimension. A point that overshoots one projective
   point and undershoots its generators is the output of some weights. If the
   interpolant of a basis is too large, scale it down until no value exceeds 1,
   and approach that point from within the sign cone of the extremal row. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations LeastSquares.
From RiskRatio Require Import Terms Section7 PositiveSpan StrictSelections.
From RiskRatio Require Import Completion.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Projective.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Implicit Types (i j : D) (S T : {set D}) (q : 'rV[R]_d).
Local Notation x := (@feature R d D).
Local Notation y := (@label R d D).
Local Notation v := (projective D).

(* A row on which some predictor has a value has a label. *)
Lemma seen_label q i : dot q (v i) != 0 -> y i != 0.
Proof.
by apply: contra_neq; rewrite /projective => ->; rewrite invr0 scale0r dot0r.
Qed.

(* So has each member of a basis. *)
Lemma basis_label S j : #|S| = d -> lin_independent v S -> j \in S -> y j != 0.
Proof.
move=> size /(basis_interpolant (fun=> 1) size)[q ones] /ones one.
by apply: (@seen_label q); rewrite one oner_neq0.
Qed.

(* The features of a basis of projective points span. *)
Lemma basis_features S T : #|S| = d -> lin_independent v S -> S \subset T ->
  row_full (span_on x T).
Proof.
move=> size free /subsetP ST; rewrite -col_leq_rank -{1}size -free mxrankS //.
by apply/span_on_subP => j /ST/(mem_span_on x); apply: scalemx_sub.
Qed.

(* Any weights on a basis return its interpolant. *)
Lemma attains_interpolant S q c : (0 < d)%N -> #|S| = d ->
  lin_independent v S ->
  (forall j, j \in S -> dot q (v j) = 1) -> excess q <= c -> attains D d.+1 c.
Proof.
move=> d_gt0 size free ones; apply: (@attains_keeping _ _ _ _ _ set0 S _ d_gt0).
- by move=> j; rewrite inE.
- by move=> j; rewrite inE.
- move=> j jS; rewrite -[x j](scalerKV (basis_label size free jS)) dotZr.
  by rewrite ones ?mulr1.
- exact: basis_features size free (subsetUr _ _).
- by rewrite cards0 size.
Qed.

(* The covariance identity, in projective terms: tau <= L^2. *)
Lemma excess_le_peak q i : whitened D -> no_anchor D ->
  (forall j, `|dot q (v j)| <= `|dot q (v i)|) -> excess q <= dot q (v i) ^+ 2.
Proof.
move=> white none peak; rewrite -(ler_pM2l (size_gt0 D)) -whitened_squares //.
rewrite -whitened_labels // mulr_suml; apply: ler_sum => j _.
have -> : x j = y j *: v j.
  have [y0|] := eqVneq (y j) 0; last by move/scalerKV->.
  by rewrite y0 scale0r none // /grad y0 scale0r.
rewrite dotZr exprMn ler_wpM2l ?sqr_ge0 // -real_normK ?num_real //.
by rewrite -[X in _ <= X]real_normK ?num_real // ler_sqr ?nnegrE.
Qed.

(* The excess is convex, so it is small near the start of a segment. *)
Lemma excess_segment q q' e : 0 < e -> exists2 t, 0 < t <= 1 &
  excess ((1 - t) *: q + t *: q') <= excess q + e.
Proof.
move=> e_gt0; have sum_gt0 : 0 < e + excess q' by rewrite ltr_wpDr ?dot_ge0.
pose t := e / (e + excess q'); have t_gt0 : 0 < t by apply: divr_gt0.
have t_le1 : t <= 1 by rewrite ler_pdivrMr // mul1r lerDl dot_ge0.
exists t; first by rewrite t_gt0.
have -> : excess ((1 - t) *: q + t *: q') =
    excess q + t * excess q' - t * (excess q + (1 - t) * excess (q - q')).
  by rewrite /excess !(dotDl, dotDr, dotNl, dotNr, dotZl, dotZr); ring.
rewrite -addrA lerD2l ler_wnDr //.
  by rewrite oppr_le0 pmulr_rge0 // addr_ge0 ?mulr_ge0 ?dot_ge0 ?subr_ge0.
by rewrite mulrAC ler_pdivrMr // ler_pM2l // lerDr ltW.
Qed.

End Projective.

Section Statements.
Variable R : rcfType.

(* The weights are those of the paper, with t = 1: the signed dependence c,
   divided by eta^2 e. *)
Theorem lemma_44 : stated (Lemma_44 R).
Proof.
move=> d D S i q [size free [kappa kappa_gt0 generated]] above below.
have iS : i \notin S by apply/negP => /below; rewrite ltNge ltW.
have d_gt0 : (0 < d)%N.
  rewrite -size card_gt0; apply: contraTneq above => S0.
  by rewrite generated S0 big_set0 dot0r ltr10.
pose e j := dot q (projective D j) - 1.
pose c j := if j == i then 1 else - kappa j.
pose a j := if j \in i |: S then c j / e j / label j ^+ 2 else 0.
have signs j : j \in i |: S -> [/\ label j != 0, e j != 0 & 0 < c j / e j].
  rewrite /c !inE; have [-> _|_ /= jS] := eqVneq j i.
    rewrite mul1r invr_gt0 subr_gt0 subr_eq0 (gt_eqF above); split=> //.
    by apply: (seen_label (q := q)); rewrite gt_eqF // (lt_trans ltr01).
  rewrite (basis_label size free jS) subr_eq0 lt_eqF ?below //; split=> //.
  by rewrite nmulr_rgt0 ?oppr_lt0 ?kappa_gt0 // invr_lt0 subr_lt0 below.
have a_gt0 j : j \in i |: S -> 0 < a j.
  move=> inside; have [? _ ?] := signs j inside.
  by rewrite /a inside divr_gt0 // exprn_even_gt0.
have a_ge0 : nonneg a.
  by move=> j; have [/a_gt0/ltW //|/negPf out] := boolP (j \in i |: S);
    rewrite /a out.
have rows_a : supp a = i |: S.
  apply/setP => j; rewrite inE.
  have [/a_gt0/lt0r_neq0 //|/negPf out] := boolP (j \in _).
  by rewrite /a out eqxx.
have selects : strict_selection d.+1 (fun j => a j / \sum_k a k) q.
  apply: (strict_selection_scaled d_gt0 a_ge0); rewrite ?rows_a //.
  - by rewrite cardsU1 iS size.
  - exact: basis_features size free (subsetUr _ _).
  transitivity (- \sum_(j in i |: S) c j *: projective D j).
    rewrite -sumrN [RHS]big_mkcond; apply: eq_bigr => j _; rewrite /a.
    case: ifP => [/signs[y_neq0 e_neq0 _]|_]; last by rewrite mul0r scale0r.
    rewrite /residual -[feature j](scalerKV y_neq0) -/(projective D j) dotZr.
    rewrite scalerA -scaleNr; congr (_ *: _); rewrite /e in e_neq0 *.
    by field; rewrite y_neq0 e_neq0.
  rewrite big_setU1 //= {1}/c eqxx scale1r generated -big_split big1 ?oppr0 //=.
  by move=> j jS; rewrite /c (negPf (memPn iS j jS)) scaleNr subrr.
exists (fun j => a j / \sum_k a k) => //; rewrite -rows_a; apply/setP => j.
rewrite !inE mulf_eq0 invr_eq0 orbC gt_eqF //.
by rewrite (bigD1 i) //= ltr_wpDr ?sumr_ge0 ?a_gt0 ?setU11.
Qed.

(* Let q have the value 1 on a generated row and at most 1 on its generators.
   The sum K of the coefficients is at least 1. If K = 1, then q fits the
   generators. If not, q lies on the boundary of the sign cone. *)
Lemma approaches_boundary d (D : dataset R d) S i q : (0 < d)%N ->
  generated_by (projective D) S i -> dot q (projective D i) = 1 ->
  (forall j, dot q (projective D j) <= 1) -> approaches D d.+1 (excess q).
Proof.
move=> d_gt0 generated one small.
have [size free [kappa kappa_gt0 vi]] := generated.
pose K := \sum_(j in S) kappa j.
have slack_ge0 j : j \in S -> 0 <= kappa j * (1 - dot q (projective D j)).
  by move/kappa_gt0/ltW/mulr_ge0; apply; rewrite subr_ge0.
have slack : \sum_(j in S) kappa j * (1 - dot q (projective D j)) = K - 1.
  under eq_bigr do rewrite mulrBr mulr1.
  by rewrite sumrB -dot_combination -vi one.
have := sumr_ge0 (index_enum D) slack_ge0; rewrite le0r => /orP[/eqP tight|].
  apply/attains_approaches/(attains_interpolant (q := q) d_gt0 size free)
    => // j jS.
  have /eqP := psumr_eq0P slack_ge0 tight jS.
  by rewrite mulf_eq0 gt_eqF ?kappa_gt0 //= subr_eq0 => /eqP.
rewrite slack subr_gt0 => K_gt1; have K_gt0 := lt_trans ltr01 K_gt1.
have [c [c_large c_lt1]] : exists c, K^-1 < c /\ c < 1.
  by exists ((K^-1 + 1) / 2%:R); rewrite !midf_lt // invf_lt1.
have [qc flat] := basis_interpolant (fun=> c) size free.
have high : 1 < dot qc (projective D i).
  rewrite vi dot_combination; under eq_bigr => j jS do rewrite flat //.
  by rewrite -mulr_suml -ltr_pdivrMl // mulr1.
move=> e /(excess_segment q qc)[t /andP[t_gt0 t_le1] close].
have [||a selects _] := lemma_44 (q := (1 - t) *: q + t *: qc) generated.
- by rewrite dotDl !dotZl one mulr1 -ltrBlDl opprB addrC subrK ltr_pMr.
- move=> j jS; rewrite dotDl !dotZl flat // -[X in _ < X](subrK t).
  by rewrite ler_ltD ?gtr_pMr // ler_piMr ?subr_ge0.
- by exists a, ((1 - t) *: q + t *: qc).
Qed.

(* If tau <= 1, select the basis. If not, divide qB by its peak value. *)
Theorem lemma_45 : stated (Lemma_45 R).
Proof.
case=> [|d] D white none [S [qB [size free ones extremal]]].
  exact/attains_approaches/attains_dimension0/ler01.
have [small|large] := lerP (excess qB) 1.
  exact/attains_approaches/(attains_interpolant _ size free ones).
have /card_gt0P[i0 _] := has_row D.
have [i _ /(_ _ isT) peak] :=
  @arg_maxP _ _ _ i0 xpredT (fun j => `|dot qB (projective D j)|) isT.
have tau := excess_le_peak white none peak.
set z := dot qB (projective D i) in tau peak.
have z_gt1 : 1 < `|z|.
  by rewrite -(@expr_gt1 _ 2) // real_normK ?num_real // (lt_le_trans large).
have z_neq0 : z != 0 by rewrite -normr_gt0 (lt_trans ltr01).
have [T _ generated] := extremal i z_gt1.
apply: approaches_weaken
  (approaches_boundary (q := z^-1 *: qB) _ generated _ _) => //.
- rewrite /excess dotZl dotZr mulrA -expr2 exprVn ler_pdivrMl ?mulr1 //.
  by rewrite exprn_even_gt0.
- by rewrite dotZl mulVf.
- move=> j; rewrite dotZl (le_trans (ler_norm _)) // normrM normfV.
  by rewrite ler_pdivrMl ?normr_gt0 // mulr1; apply: peak.
Qed.

End Statements.
