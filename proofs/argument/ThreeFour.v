(* Statements 18, 19 and 24 to 28 of the paper: the branches of a whitened
   system in R^3, and F(3,4) = 5/3. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import LeastSquares Learner Ratios Reaching Penalty.
From RiskRatio Require Import Interpolant Harmonic LowerBounds.
From RiskRatio Require Import Terms Section6 PositiveSpan PositiveBasisLemmas.
From RiskRatio Require Import StrictSelections PenaltyLimit Axes EndpointBudget.
From RiskRatio Require Import BlockInstances FiveVectors.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Tools.
Variable R : rcfType.

(* The better of two selections is no worse than a weighted mean of the two. *)
Lemma attains_mean d (D : dataset R d) n (k l : nat) b b' c :
  (0 < k + l)%N -> attains D n b -> attains D n b' ->
  k%:R * b + l%:R * b' <= (k + l)%:R * c -> attains D n c.
Proof.
rewrite -(ltr0n R) => total_gt0 one two mean.
have : attains D n (Num.min b b') by case: lerP.
apply: attains_weaken => //; rewrite -(ler_pM2l total_gt0) (le_trans _ mean) //.
by rewrite natrD mulrDl lerD // ler_wpM2l ?ler0n // ge_min lexx ?orbT.
Qed.

(* A plane of R^3 has a normal. *)
Lemma plane_normal (P : 'M[R]_3) : \rank P = 2%N ->
  exists2 u, u != 0 & forall v : 'rV_3, (v <= P)%MS = (dot u v == 0).
Proof.
move=> plane; have /rowV0Pn[u] : kermx P^T != 0.
  by rewrite -mxrank_eq0 mxrank_ker mxrank_tr plane.
rewrite -perp_kermx => inside u_neq0; exists u => // v.
suff /eqmxP-> : (P == perp u)%MS by apply: sub_perp.
rewrite -(geq_leqif (mxrank_leqif_eq inside)) mxrank_ker mxrank_tr.
by rewrite rank_rV u_neq0 plane.
Qed.

(* A smallest set of nonzero vectors is smallest among all, zeros allowed. *)
Lemma smallest_overall d (I : finType) (v : I -> 'rV[R]_d) B S :
  smallest_spanning v (nonzero_members v) B -> positively_spans v S ->
  (#|B| <= #|S|)%N.
Proof.
case=> _ _ least all.
apply: leq_trans (subset_leq_card (subsetIl S (nonzero_members v))).
apply: least (subsetIr _ _) (spanning_trans all _) => i iS.
have [->|v_neq0] := eqVneq (v i) 0; first exact: in_cone0.
by apply: in_cone_mem; rewrite !inE iS.
Qed.

Variable D : dataset R 3.
Hypothesis white : whitened D.
Hypothesis none : no_anchor D.
Local Notation x := (@feature R 3 D).

(* Keep a triangle, and fit the cheapest row outside its plane by a multiple of
   the normal. *)
Lemma triangle_selection C : circuit_of_rank (grad D) 2 C ->
  attains D 4 (energy_outside D (lin_span (grad D) C)).
Proof.
case=> /pos_circuitP circC three plane.
have [u u_neq0 normal_u] := plane_normal plane.
have [j [t [seen fitted cheap]]] := cheap_row white u_neq0.
apply: (attains_keeping (C := C) (T := [set j]) (q := t *: u)) => //.
- exact: circuit_cancels.
- move=> i /(mem_span_on (grad D))/(submx_trans (feature_sub_grad i none)).
  by rewrite normal_u dotZl => /eqP->; rewrite mulr0.
- by move=> _ /set1P->.
- have : \rank (lin_span (grad D) C + x j)%MS = 3%N.
    apply/eqP; rewrite eqn_leq rank_leq_col -[X in (X < _)%N]plane rank_ltmx //.
    by rewrite ltmxE addsmxSl addsmx_sub submx_refl normal_u.
  rewrite -col_leq_rank => three'; rewrite -[X in (X <= _)%N]three'.
  by rewrite span_onU mxrankS // addsmxS ?span_grad_sub ?span_on1.
- by rewrite three cards1.
by rewrite /energy_outside; under eq_bigl do rewrite normal_u.
Qed.

(* In the split branch the line is the normal of the plane, by the covariance
   identity. Keep the pair, and interpolate two rows of the plane. *)
Lemma pair_selection (T A : {set D}) : split_branch T A ->
  attains D 4 (2%:R * energy_inside D (lin_span (grad D) T)).
Proof.
case=> -[_ _ plane] [/pos_circuitP circA two line] _ cover.
set V := lin_span _ T in plane cover *; set L := lin_span _ A in line cover.
have [u u_neq0 normal_u] := plane_normal plane.
have in_line i : ~~ (x i <= V)%MS -> (x i <= L)%MS.
  by case: (cover i) => /(submx_trans (feature_sub_grad i none))->.
have /(line_eqmx (eq_leq line) u_neq0) uL : (u <= L)%MS.
  rewrite -(eqmx_scale _ (lt0r_neq0 (size_gt0 D))) -whitened_frame //.
  apply: summx_sub => i _;
    have [|/in_line/scalemx_sub//] := boolP (x i <= V)%MS.
  by rewrite normal_u => /eqP->; rewrite scale0r sub0mx.
pose rows := [set i | (x i <= V)%MS].
have sum0 : \sum_(i in rows) grad D i = 0.
  apply/eqP; rewrite -dot_eq0; apply/eqP/(dot_line (v := u)).
    have := whitened_gradients white; rewrite (bigID (mem rows)) /=.
    apply: cancelled_sub; rewrite uL; apply: summx_sub => i /[!inE] /in_line.
    exact: scalemx_sub.
  apply/eqP; rewrite dotC -normal_u; apply: summx_sub => i /[!inE].
  exact: scalemx_sub.
have small : (\rank (span_on x rows) <= 2)%N.
  by rewrite -[X in (_ <= X)%N]plane; apply/mxrankS/span_on_subP => i /[!inE].
have [p [S [/subsetP inside few spanS fitted cheap]]] :=
  interpolant_in_span sum0.
pose q := p - (dot p u / dot u u) *: u.
have on_plane i : i \in rows -> dot q (x i) = dot p (x i).
  by rewrite inE normal_u dotBl dotZl => /eqP->; rewrite mulr0 subr0.
have on_line (v : 'rV_3) : (v <= L)%MS -> dot q v = 0.
  rewrite -uL => /dot_line; apply.
  by rewrite dotBl dotZl divfK ?subrr ?dot_eq0.
apply: (attains_keeping (C := A) (T := S) (q := q)) => //.
- exact: circuit_cancels.
- move=> i /(mem_span_on (grad D))/(submx_trans (feature_sub_grad i none)).
  exact: on_line.
- by move=> i iS; rewrite on_plane ?fitted ?inside.
- rewrite -sub1mx (submx_trans (submx_full _ (whitened_full white))) //
    span_onU.
  apply/span_on_subP => i _; have [iV|/in_line iL] := boolP (x i <= V)%MS.
    apply/(submx_trans _ (addsmxSr _ _))/(submx_trans _ spanS).
    by rewrite mem_span_on ?inE.
  exact/(submx_trans iL)/(submx_trans (span_grad_sub A))/addsmxSl.
- by rewrite two; apply: leq_trans few small.
rewrite mulrCA ler_pdivlMl ?size_gt0 // -whitened_squares // (bigID (mem rows))
  /=.
rewrite [X in _ + X]big1 ?addr0 => [|i /[!inE] /in_line/on_line->]; last first.
  by rewrite expr0n.
rewrite (eq_bigr (fun i => dot p (x i) ^+ 2)) => [|i /on_plane-> //].
apply: le_trans cheap _; rewrite big_set ler_wpM2r ?ler_nat //.
by apply: sumr_ge0 => i _; apply: sqr_ge0.
Qed.

End Tools.

Section Theorems.
Variable R : rcfType.

(* Theorem 8 in the plane orthogonal to the anchor. *)
Theorem lemma_18 : stated (Lemma_18 R).
Proof.
move=> D i white anchored;
  apply: (anchored_reduction white anchored) => W whiteW.
exact/attains_approaches/(theorem_8 (d := 2)).
Qed.

Theorem lemma_19 : stated (Lemma_19 R).
Proof.
move=> D C white none /(triangle_selection white none);
  apply: attains_weaken => //.
by rewrite lerBrDl energy_split.
Qed.

(* Three planes that hold every gradient have the energy 1 between them. *)
Lemma three_planes (D : dataset R 3) P1 P2 P3 : whitened D -> no_anchor D ->
  holds_triangle (grad D) P1 -> holds_triangle (grad D) P2 ->
  holds_triangle (grad D) P3 ->
  (forall i, [\/ grad D i <= P1, grad D i <= P2 | grad D i <= P3]%MS) ->
  attains D 4 (2%:R / 3%:R).
Proof.
move=> white none; set E := energy_inside D.
have select P : holds_triangle (grad D) P -> attains D 4 (1 - E P).
  case=> C /(lemma_19 white none) + /eqmxP same.
  by rewrite /energy_inside; under eq_bigl do rewrite same.
move=> /select one /select two /select three cover.
have total : 1 <= E P1 + E P2 + E P3.
  rewrite -!mulrDr ler_pdivlMl ?size_gt0 // mulr1 -whitened_labels //.
  rewrite ![\sum_(i | (_ <= _)%MS) _]big_mkcond -!big_split;
    apply: ler_sum => i _.
  rewrite /= -!mulrb -!mulrnDr -[X in _ <= X]mulr_natr ler_peMr ?sqr_ge0 //
    ler1n.
  by case: (cover i) => /(submx_trans (feature_sub_grad i none))->; lia.
have mean : attains D 4 (1 - (E P1 + E P2) / 2%:R).
  apply: (@attains_mean _ _ _ _ 1 1 _ _ _ isT one two).
  by rewrite le_eqVlt; apply/predU1l; field.
apply: (@attains_mean _ _ _ _ 2 1 _ _ _ isT mean three).
by rewrite -subr_ge0; move: total; rewrite -subr_ge0; congr (_ <= _); field.
Qed.

Theorem proposition_24 : stated (Proposition_24 R).
Proof.
move=> D b1 b2 b3 b4 b5 white none /lemma_23/[apply].
case=> planeA planeB [cover|[i [j [_ cross cover]]]].
  apply: (three_planes white none planeA planeB planeB) => g.
  by case: (cover g); [apply: Or31 | apply: Or32].
exact: three_planes cover.
Qed.

(* The two selections cost R_L and 2 R_V, and the less is at most 2/3. *)
Theorem proposition_25 : stated (Proposition_25 R).
Proof.
move=> D T A white none branch; have [triangle _ _ _] := branch.
have one := triangle_selection white none triangle.
have two := pair_selection white none branch.
apply: (@attains_mean _ _ _ _ 2 1 _ _ _ isT one two).
by rewrite mul1r -mulrDr addrC energy_split // mulr1 mulrC divfK ?pnatr_eq0.
Qed.

Theorem proposition_26 : stated (Proposition_26 R).
Proof.
move=> D B white none [/smallest_spanning_basis basis six cover].
have [_ /(_ six) pairs] := lemma_4 (m := 3) isT basis.
have [a [b lines]] := pairs_axes pairs cover.
apply: attains_weaken (axes_one_pair (d := 3) isT lines white none) => //.
by rewrite le_eqVlt; apply/predU1l; field.
Qed.

(** * The case analysis of Theorem 27 *)

Section Cases.
Variables (D : dataset R 3) (B : {set D}).
Hypothesis white : whitened D.
Hypothesis none : no_anchor D.
Hypothesis smallest : smallest_spanning (grad D) (nonzero_members (grad D)) B.
Hypothesis size : #|B| = 5%N.
Local Notation g := (grad D).

Let basis := smallest_spanning_basis smallest.

(* A circuit of rank 3 would be a smaller positively spanning set. *)
Lemma five_no_full_circuit : no_full_circuit g.
Proof.
move=> C [/pos_circuitP/circuit_cancels inC four /eqP full].
by have := smallest_overall smallest (cancels_spanning inC full);
  rewrite size four.
Qed.

(* A gradient h that joins a triangle to a pair makes, with the triangle and
   one member of the pair, a coupled basis. *)
Lemma cross_gives_coupled (T A : {set D}) h u l :
  B = T :|: A -> circuit_of_rank g 2 T -> circuit_of_rank g 1 A ->
  u \in T -> l \in A -> has_type g h u l ->
  exists j k, coupled_basis g u j k l h.
Proof.
move=> BE [/pos_circuitP circT three _] [/pos_circuitP circA two _] uT lA hul.
have [j [k [TE _ ujk]]] := circuit_type circT three uT; exists j, k.
have [l' [t [AE /ltW t_ge0 opposite]]] := pair_opposite circA two lA.
have ulh := type_rotate hul.
have all : positively_spans g (five u j k l h).
  apply: (spanning_trans basis.1) => i; rewrite BE AE => /setUP[iT|/set2P[]->].
  - by apply: in_cone_mem; rewrite /five -TE !inE iT.
  - by apply: in_cone_mem; listed.
  rewrite opposite -scalerN; apply: in_coneZ t_ge0 _.
  by apply: (type_opposite (type_rotate ulh)); apply: in_cone_mem; listed.
have same : #|five u j k l h| = 5%N.
  apply/eqP; rewrite eqn_leq -{2}size (smallest_overall smallest all) andbT.
  by apply: (@card_listed _ _ [:: u; j; k; l; h]) => i; rewrite !inE !orbA.
split=> //; last by exists 1; last apply: relations_of_triangles;
  rewrite ?ltr01.
split=> // S /proper_card + /(smallest_overall smallest).
by rewrite same size ltnNge => /negP.
Qed.

(* So a split basis leads to Proposition 25, or to Proposition 24. *)
Lemma split_basis_attains (T A : {set D}) :
  B = T :|: A -> circuit_of_rank g 2 T -> circuit_of_rank g 1 A ->
  attains D 4 (2%:R / 3%:R).
Proof.
move=> BE triangle pair.
have [/forallP covered|/forallPn[h /norP[/negP notV /negP notL]]] :=
  boolP [forall i, (g i <= lin_span g T) || (g i <= lin_span g A)]%MS.
  apply: (proposition_25 (T := T) (A := A)) => //; split=> // [|i];
    last exact/orP.
  by rewrite /row_full -span_onU -BE; apply: spanning_full basis.1.
suff [u [l [uT lA hul]]] : exists u l, [/\ u \in T, l \in A & has_type g h u l].
  have [j [k coupled]] := cross_gives_coupled BE triangle pair uT lA hul.
  exact: proposition_24 coupled five_no_full_circuit.
have h_neq0 : g h != 0 by apply: contra_not_neq notV => ->; apply: sub0mx.
have := short_representation five_no_full_circuit basis.1 h_neq0; rewrite BE.
case=> [[i [t [/setUP[] /(mem_span_on g) inside _ ray]]]|].
- by case: notV; rewrite -eqmx_opp ray scalemx_sub.
- by case: notL; rewrite -eqmx_opp ray scalemx_sub.
case=> i [j [/setUP[] iS /setUP[] jS _ hij]].
- by case: notV; apply: (type_sub hij); apply: mem_span_on.
- by exists i, j.
- by exists j, i; split=> //; apply: type_swap.
by case: notL; apply: (type_sub hij); apply: mem_span_on.
Qed.

(* By Theorem 20, a basis of five is split or coupled. *)
Lemma five_attains : attains D 4 (2%:R / 3%:R).
Proof.
have [[b1 [b2 [b3 [b4 [b5 [kappa]]]]]] + same] := theorem_20 basis size.
case=> BE [+ form] triangle pair _; rewrite le0r => /predU1P[/pair|kappa_gt0].
  by apply: split_basis_attains triangle; rewrite setUA.
apply: (@proposition_24 D b1 b2 b3 b4 b5 white none _ five_no_full_circuit).
by split; rewrite -?BE //; exists kappa => //; apply/same.
Qed.

End Cases.

(* With no anchor, a smallest positively spanning set has 4, 5 or 6 members. *)
Lemma no_anchor_3_4 (D : dataset R 3) :
  whitened D -> no_anchor D -> attains D 4 (2%:R / 3%:R).
Proof.
move=> white none.
have [B smallest] := smallest_spanning_exists
  (no_anchor_positively_span white none).
have basis := smallest_spanning_basis smallest.
have [sizes _] := lemma_4 (m := 3) isT basis.
have [four|[five|six]] : (#|B| = 4 \/ #|B| = 5 \/ #|B| = 6)%N by lia.
- have [_ /(_ four)[full _ [/pos_circuitP circB _ _]] _ _] := lemma_5 basis.1.
  apply: recovery_attains; first by rewrite divr_ge0 ?ler0n.
  apply: (recovery_by_cancelling _ white (circuit_cancels circB));
    rewrite ?four //.
  by rewrite -sub1mx (submx_trans _ (span_grad_sub B)) ?sub1mx.
- exact: five_attains smallest five.
apply: (proposition_26 (B := B)) => //; split=> //.
by apply: rigid_lines smallest _; rewrite ?six.
Qed.

(* An anchor gives the smaller excess 1/2. *)
Lemma whitened_3_4 (D : dataset R 3) :
  whitened D -> approaches D 4 (2%:R / 3%:R).
Proof.
move=> white; have [[i anchored]|none] := anchor_or_none D.
  apply: approaches_weaken (lemma_18 white anchored).
  by rewrite ler_pdivlMr ?ler_pdivrMl ?ltr0n // -natrM ler_nat.
exact/attains_approaches/no_anchor_3_4.
Qed.

(** * Small values of Gamma *)

(* Gamma is rational, and can be computed. *)
Definition Gamma_rat (d k : nat) : rat :=
  foldr Num.max 0
    [seq (s - k)%:R *
         ((s - d %% s)%:R / (d %/ s)%:R + (d %% s)%:R / (d %/ s).+1%:R)^-1
    | s <- index_iota k.+1 d.+1].

(* The rationals embed with their order and their operations. *)
Lemma Gamma_ratE d k : Gamma R d k = ratr (Gamma_rat d k).
Proof.
rewrite Gamma_closed_form /Gamma_rat; elim: (index_iota _ _) => [|s rest IH].
  by rewrite big_nil rmorph0.
rewrite big_cons IH /=; set term := (_ * _ : rat);
  move: (foldr _ _ _) => others.
have -> : ratr (Num.max term others) = Num.max (ratr term) (ratr others) :> R.
  by rewrite /Order.max ltr_rat; case: ifP.
by rewrite rmorphM fmorphV rmorphD !rmorphM !fmorphV !rmorph_nat.
Qed.

Theorem theorem_27 : stated (Theorem_27 R).
Proof.
have -> : 5%:R / 3%:R = 1 + 2%:R / 3%:R :> R by field.
split; first by apply: F_by_whitening whitened_3_4; rewrite ?divr_ge0 ?ler0n.
have := @theorem_13 R 3 1 isT; rewrite Gamma_ratE.
have /eqP-> : Gamma_rat 3 1 == 2%:R / 3%:R by vm_compute.
by rewrite rmorphM fmorphV !rmorph_nat.
Qed.

(** * The guess *)

(* Interpolating a basis costs at most the factor d + 1. *)
Lemma F_at_most_d d : (0 < d)%N -> F_at_most d d (d%:R + 1 : R).
Proof.
move=> d_gt0 D; have [wstar best] := least_loss_exists D.
apply: (reaches_ratio_at_most d_gt0 _ best); first by rewrite lerDr ler0n.
have normal_star := best_fit_normal (@uniform_ge0 _ _ D) best.
have [u [S [few spanS fitted cheap]]] :=
  cheap_interpolant (@uniform_gt0 _ _ D) normal_star.
exists u, S; split=> //; first exact: leq_trans few (rank_leq_col _).
  exact: anchors_balanced.
rewrite squares_errors // mulrDl mul1r addrC lerD2r (le_trans cheap) //.
by rewrite ler_wpM2r ?ler_nat ?rank_leq_col //; apply: loss_ge0.
Qed.

Theorem remark_28 : stated (Remark_28 R).
Proof.
have wrong : guess R 3 4 = 7%:R / 3%:R by rewrite /guess (_ : 2 * 3 - 4 = 2)%N
  //; field.
split=> // [d n d_gt0||d k].
- have d_neq0 : d%:R != 0 :> R by rewrite pnatr_eq0 -lt0n.
  rewrite !inE /guess => /or3P[] /eqP->.
  + have -> : (2 * d - d = d)%N by lia.
    rewrite expr2 mulfK // addrC.
    by split; [apply: F_at_most_d | apply: F_at_least_square].
  + have -> : (2 * d - (2 * d - 1) = 1)%N by lia.
    by rewrite expr1n mul1r; apply: (corollary_11 R).1.
  rewrite subnn expr2 !mul0r addr0; split=> [D|]; last exact: F_at_least1.
  by apply: ratio_low_rank; rewrite ?muln_gt0 // leq_mul2l rank_leq_col.
- case=> _ /(F_bounds_ordered theorem_27.1).
  by rewrite wrong ler_pM2r ?invr_gt0 ?ltr0n // ler_nat.
rewrite /guess (inj_eq (addrI _)) Gamma_ratE -natrX.
rewrite -!(ratr_nat R) -fmorph_div (inj_eq (fmorph_inj _)) => small.
apply: iff_trans _ (iff_sym (rwP eqP)); move: small.
by case: d => [|[|[|[|d]]]]; rewrite ?andbF //; case: k => [|[|[|k]]] // _;
  vm_compute.
Qed.

End Theorems.
