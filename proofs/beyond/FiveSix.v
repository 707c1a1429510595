(* Six rows reach the ratio 11/5 in dimension 5.

   Each step takes a system with nonnegative residuals, and shows that it either
   reaches a ratio or has a special shape. In dimension 4 the ratio is 25/14,
   and in dimension 5 it is 15/7, which is what SixSeven.v needs. Counting
   masses in that shape then gives 11/5. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Combinations.
From RiskRatio Require Import Circuits Rays Triangles Reaching KeepCircuits.
From RiskRatio Require Import Dichotomy Guarantees RankCalculus Written.
From RiskRatio Require Import LoneTriangles ShapeFive Prices CircuitMasses.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Geometry.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).

(* If all circuits are pairs, each member has an opposite. *)
Lemma line_of_pair f i c : dependence v f -> short v 1 -> i \in supp f ->
  v i != 0 -> on_ray v setT (c *: v i).
Proof.
move=> dep_f pairs fi vi0; have [c_ge0|/ltW c_le0] := lerP 0 c.
  by exists i, c; rewrite inE.
have [C [circ_C iC _]] := circuit_through dep_f fi.
have [|j [s [_ s_gt0]]] := opposite_member (P := set0) (circuit_cyclic circ_C)
  (leq_trans (rank_mod_le _ _ _) (pairs C circ_C)) iC;
    rewrite span_on0 submx0 //.
rewrite addr_eq0 => /eqP->; exists j, (- c * s).
by rewrite inE mulr_ge0 ?oppr_ge0 ?(ltW s_gt0) // scalerN -scaleNr scalerA.
Qed.

(* In a plane, three such lines would hold a triangle. *)
Lemma pairs_on_two_lines f : dependence v f ->
  (forall i, v i != 0 -> i \in supp f) -> short v 1 -> dimension v = 2%N ->
  two_hyperplanes v.
Proof.
move=> dep_f live pairs dim2.
have [|a _] := @outside_span_on _ _ _ v set0 setT.
  by rewrite span_on0 mxrank0 -/(dimension v) dim2.
rewrite span_on0 submx0 => va0.
have [|b _ ba] := @outside_span_on _ _ _ v [set a] setT.
  by rewrite span_on1 rank_rV va0 -/(dimension v) dim2.
have plane k : (v k <= v b + v a)%MS.
  rewrite -(adds_eqmx (span_on1 v b) (span_on1 v a)) -span_onU.
  apply: submx_trans (mem_span_on v (in_setT k)) _.
  rewrite span_on_same_rank ?subsetT // rank_span_onU1 ba span_on1 rank_rV va0.
  by rewrite -/(dimension v) dim2.
rewrite span_on1 in ba.
have vb0 : v b != 0 by apply: contraNneq ba => ->; apply: sub0mx.
have ab : ~~ (v a <= v b)%MS.
  by apply: contra ba => /mxrank_leqif_sup <-; rewrite !rank_rV va0 vb0.
have [u + ub] := separating_direction ba; rewrite sub_perp => /eqP ua.
have [u' + u'a] := separating_direction ab; rewrite sub_perp => /eqP u'b.
exists (fun side => if side then u else u'); split=> [[]|k]; try by eexists;
  eassumption.
have /sub_addsmxP[[s t] /=] := plane k.
rewrite [s]mx11_scalar [t]mx11_scalar !mul_scalar_mx.
move: (s 0 0) (t 0 0) => {}s {}t vk.
have [s0|s0] := eqVneq s 0.
  by exists true; rewrite vk s0 scale0r add0r dotZr ua mulr0.
have [t0|t0] := eqVneq t 0.
  by exists false; rewrite vk t0 scale0r addr0 dotZr u'b mulr0.
have tri :
  triangle v setT (- t *: v a + - s *: v b)%MS (- t *: v a) (- s *: v b) (v k).
  apply: make_triangle; try exact: line_of_pair dep_f pairs (live _ _) _.
  - exact/on_ray_member/in_setT.
  - by rewrite vk; by_coordinates.
  - by rewrite scaler_eq0 oppr_eq0 negb_or t0.
  - by rewrite !eqmx_scale ?oppr_eq0.
have [C /andP[/pairs line _] /mxrankS] := circuit_of_triangle tri.
by rewrite (triangle_rank tri) => /leq_trans/(_ line).
Qed.

(* The preimage of a hyperplane is one. *)
Lemma two_hyperplanes_quotient Z :
  two_hyperplanes (quotient v Z) -> two_hyperplanes v.
Proof.
case=> u [proper cover]; exists (fun b => u b *m (cokermx (span_on v Z))^T).
split=> [b|i].
  by have [i] := proper b; exists i; rewrite dot_mulmx trmxK.
by have [b] := cover i; exists b; rewrite dot_mulmx trmxK.
Qed.

(** * The count *)

(* Let every circuit cost more than E + e. A solid and a far triangle show that
   the solids have a mass X > 2e. Each solid is outweighed, by more than e, by
   the triangles that are far from it, so these have more than X + e. *)
Theorem five_count m E e (B : pred {set I}) K0 :
  five_shape v -> weighting v m E -> 0 <= e -> solid v K0 ->
  (forall S, circuit v S -> E + e < cost v m S) ->
  (forall K, solid v K -> m K != 0 ->
     B K /\ forall T, circuit v T -> rank_mod v T K = 2%N -> B T) ->
  5%:R * e < total m B.
Proof.
move=> shape weights e_ge0 solid0 dear inB.
pose A K := solid v K && (m K != 0).
pose far K T := circuit v T && (rank_mod v T K == 2%N).
have heavy_solids : 2%:R * e < total m A.
  have [circ0 _] := andP solid0.
  have [|T [circ_T _ two]] :=
    total_witness (f := rank_mod v ^~ K0) (k := 1) weights.
    by apply: le_lt_trans (dear _ circ0); rewrite mul1r lerDl.
  have far_T : rank_mod v T K0 = 2%N.
    by apply/anti_leq; rewrite two five_rank_mod.
  have := ltrD (dear _ circ0) (dear _ circ_T).
  rewrite -totalD addrACA => sum_gt.
  rewrite -(ltrD2l (2%:R * E)) -{2}(total_const weights) -totalD !mulr_natl.
  apply: (lt_le_trans sum_gt); apply: (total_le weights) => C circ_C mC.
  by rewrite /A mC andbT far_ranks.
have [|K1 [_ _]] := total_witness (f := A) (k := 0) weights.
  by apply: le_lt_trans heavy_solids; rewrite mul0r mulr_ge0 ?ler0n.
rewrite lt0b => A1.
have heavy_far : total m A + e < total m (fun T => B T && ~~ solid v T).
  apply: (outweighed (related := far) weights e_ge0 A1).
  - move=> K T /andP[solid_K mK] /andP[circ_T /eqP far_T].
    rewrite ((inB K solid_K mK).2 T) //=.
    by apply/negP => /(five_solids_meet shape solid_K); rewrite far_T.
  - move=> K K' T /andP[solid_K _] /andP[solid_K' _] /andP[circ_T /eqP far_T].
    by case/andP=> _ /eqP; apply: far_from_one.
  move=> K /andP[solid_K _]; rewrite -(ltrD2l E) addrCA.
  apply: lt_le_trans (ler_ltD (lexx _) (dear K (andP solid_K).1)) _.
  rewrite -[E]mul1r -(total_const weights 1) -!totalD.
  apply: (total_le weights) => C circ_C _; rewrite /far circ_C.
  by case: (rank_mod v C K) (five_rank_mod shape solid_K C) => [|[|[|]]].
have -> : 5%:R * e = 2%:R * e + (2%:R * e + e) by ring.
apply: lt_le_trans (ltrD heavy_solids (lt_trans _ heavy_far)) _.
  by rewrite ltrD2r.
rewrite -totalD; apply: (total_le weights) => C _ mC; rewrite /A mC andbT.
by have [/inB/(_ mC)[-> _]|] := boolP (solid v C); rewrite ?andbT.
Qed.

End Geometry.

Section Systems.
Variables (R : realFieldType) (I : finType) (d : nat) (p : I -> R).
Hypothesis p_gt0 : forall i, 0 < p i.
Implicit Types (x : I -> 'rV[R]_d) (r : I -> R).

(* With n rows, the ratio c. *)
Local Notation within x r n c := (reaches p x r n (c * squares p r)).

(** * Two hyperplanes *)

(* A fitted row or a triangle solves a plane exactly. *)
Lemma plane_or_two_lines x r : normal p x r -> nonneg r -> dimension x = 2%N ->
  within x r 3 1 \/ two_hyperplanes x.
Proof.
move=> normal_r r_ge0 dim2.
have line : guarantee d p 1 2 (2%:R - 1).
  by apply: guarantee_large_budget; rewrite ?mulr1 ?ler1n.
rewrite addrK in line.
have [|[_ unfitted]] :=
  reaches_or_unfitted p_gt0 line (lexx _) normal_r (eq_leq dim2).
  by left.
have [[K circ_K long]|pairs] := long_or_short x 1.
  left; rewrite -dim2;
    apply: (reaches_circuit p_gt0 (m := 0) normal_r r_ge0 circ_K).
  by rewrite dim2 addn0.
right; apply: (pairs_on_two_lines (f := fun i => p i * r i)) => // [|i].
  by split=> // i; rewrite mulr_ge0 // ltW.
by rewrite inE mulf_eq0 gt_eqF //; apply/contra_neq/unfitted.
Qed.

(* Fit cheapest rows until a plane is left. *)
Lemma reaches_or_two_hyperplanes m x r :
  normal p x r -> nonneg r -> dimension x = m.+2 ->
  within x r m.+3 (m.+3%:R / 3%:R) \/ two_hyperplanes x.
Proof.
elim: m x r => [|m IH] x r normal_r r_ge0 dim_x.
  by rewrite divff ?pnatr_eq0 //; apply: plane_or_two_lines.
have [|o [e [t anchored]]] := cheapest_anchor p_gt0 normal_r r_ge0.
  by rewrite dim_x.
have [reached|/two_hyperplanes_quotient] := IH _ _ (anchored_normal anchored)
  (anchor_signs anchored) (anchored_dimension anchored dim_x);
    [left | by right].
apply: (anchored_ratio anchored dim_x _ _ reached).
  by rewrite divr_ge0 ?ler0n.
by rewrite [RHS]mulrAC mulrDr mulr1 mulfV ?pnatr_eq0 // -mulrSr.
Qed.

(** * Dimension 4 *)

(* A solid gives 25/14, by the prices 1/14 and 11/14. *)
Lemma four_dichotomy x r : normal p x r -> nonneg r -> dimension x = 4%N ->
  within x r 5 (25%:R / 14%:R) \/ short x 2 /\ two_hyperplanes x.
Proof.
move=> normal_r r_ge0 dim4.
have [[K circ_K long]|short3] := long_or_short x 3.
  left; have := reaches_circuit p_gt0 (m := 0) normal_r r_ge0 circ_K.
  rewrite dim4 addn0 => /(_ long); apply: reaches_ratio_mono => //.
  by rewrite -[X in X <= _]divr1; apply: (@ler_fraction _ 1 1).
have [[K circ_K long]|thin] := long_or_short x 2; last first.
  have [reached|] := reaches_or_two_hyperplanes normal_r r_ge0 dim4;
    [left | by right].
  by apply: reaches_ratio_mono reached => //; apply: ler_fraction.
have rank_K : rank_on x K = 3%N by apply/anti_leq; rewrite long short3.
have line : dimension (quotient x K) = 1%N.
  by apply: (@addIn (rank_on x K)); rewrite dimension_modulo rank_K.
left; apply: (reaches_two_prices p_gt0 (a := 1%:R / 14%:R) (b := 10%:R / 14%:R)
  (k := 0) (c := 5%:R / 3%:R) normal_r r_ge0 _ _ _ circ_K _ dim4).
- by rewrite divr_ge0 ?ler0n.
- by rewrite divr_ge0 ?ler0n.
- by rewrite line dim4; field.
- by rewrite divr_ge0 ?ler0n.
- by rewrite rank_K.
- exact: guarantee_four_thirds.
- by rewrite le_eqVlt; apply/predU1l; field.
- by rewrite le_eqVlt; apply/predU1l; field.
Qed.

(** * Dimension 5 *)

(* Fit the cheapest row: (6/5)(25/14) = 15/7. A circuit of rank 4 gives the
   ratio 2, and so does one of two solids that span. *)
Theorem five_dichotomy x r : normal p x r -> nonneg r -> (dimension x <= 5)%N ->
  within x r 6 (15%:R / 7%:R) \/
  (forall i, r i = 0 -> x i = 0) /\ five_shape x.
Proof.
move=> normal_r r_ge0 le5; have two : 2%:R <= 15%:R / 7%:R :> R.
  by rewrite -[X in X <= _]divr1; apply: (@ler_fraction _ 2 1).
have [|[dim5 unfitted]] := reaches_or_unfitted p_gt0
  (guarantee_four_five p_gt0) two normal_r le5; first by left.
have [[K circ_K long]|short3] := long_or_short x 3.
  left; have := reaches_circuit p_gt0 (m := 1) normal_r r_ge0 circ_K.
  by rewrite dim5 addn1 => /(_ long); apply: reaches_ratio_mono.
have [|o [e [t anchored]]] := cheapest_anchor p_gt0 normal_r r_ge0.
  by rewrite dim5.
have [reached|[thin hyperplanes]] := four_dichotomy (anchored_normal anchored)
  (anchor_signs anchored) (anchored_dimension anchored dim5).
  left; apply: (anchored_ratio anchored dim5 _ _ reached); last by field.
  by rewrite divr_ge0 ?ler0n.
have xo0 := anchor_neq0 anchored.
have [[K [K' [solid_K solid_K' far]]]|meet] := far_solids_or_meet x; last first.
  by right; split=> //; apply: (five_shape_of_anchor xo0).
have coarser S f : solid x S ->
    dependence (quotient x [set o]) f -> dependence (quotient x S) f.
  by case/(solid_through xo0 thin)=> oS _; apply: dependence_coarser.
left; have := reaches_one_of_two p_gt0 r_ge0 unfitted (normal_modulo _ normal_r)
  (andP solid_K).1 (fun f => coarser K f solid_K)
  (andP solid_K').1 (fun f => coarser K' f solid_K')
  (fun D => far_solids_ranks xo0 thin dim5 hyperplanes solid_K solid_K' far).
by rewrite dim5; apply: reaches_ratio_mono => //; apply: ler_fraction.
Qed.

(* Either there is a solid, or the bound for pairs and triangles holds. *)
Lemma solid_or_thin x r : normal p x r -> nonneg r ->
  (forall i, r i = 0 -> x i = 0) -> short x 3 -> (0 < dimension x)%N ->
  (exists K, solid x K) \/
  within x r (dimension x + 1) (1 + thin_excess R (dimension x) 1).
Proof.
move=> normal_r r_ge0 unfitted short3 dim_gt0.
have [[K circ_K long]|thin] := long_or_short x 2.
  by left; exists K; rewrite /circuit_of_rank circ_K eqn_leq short3.
right; apply: thin_reaches => // C /andP[circ_C /subsetP live].
have rank_C := rank_circuit circ_C; rewrite (span_on_unit unfitted) in rank_C.
rewrite -rank_C ltnS thin //; apply/circuitP; split=> //.
have /circuitP[_ [f [f_ge0 sum0] fC]] := circ_C.
exists (fun i => f i / r i).
  split=> [i|]; first exact: divr_ge0.
  by rewrite -[RHS]sum0; apply: eq_bigr => i _; rewrite scalerA.
apply/setP => i; rewrite -fC !inE mulf_eq0 invr_eq0 negb_or andb_idr // => fi.
have /live : i \in C by rewrite -fC inE.
by rewrite inE mulf_eq0 sqrf_eq0 => /norP[].
Qed.

(* Otherwise the count, with e = E/5, would find more mass than there is. *)
Theorem guarantee_five_six : guarantee d p 5 6 (11%:R / 5%:R).
Proof.
apply: guarantee_nonneg => x r normal_r r_ge0 le5.
have [|[unfitted shape]] := five_dichotomy normal_r r_ge0 le5.
  by apply: reaches_ratio_mono => //; apply: ler_fraction.
have dim5 := five_dimension shape.
have [|[K solid_K]|] :=
  solid_or_thin normal_r r_ge0 unfitted (five_short shape).
- by rewrite dim5.
- have [part parts] := decomposition_exists p_gt0 normal_r r_ge0.
  have weights := mass_weighting r_ge0 parts; set E := squares p r in weights *.
  have [|dear] := reaches_or_dear p_gt0 r_ge0 unfitted (E + E / 5%:R) parts.
    rewrite dim5 -/E; apply: reaches_mono => //.
    by rewrite le_eqVlt; apply/predU1l; move: (E) => ?; field.
  have e_ge0 : 0 <= E / 5%:R by rewrite divr_ge0 ?ler0n ?loss_ge0.
  have := five_count (B := predT) shape weights e_ge0 solid_K dear.
  rewrite (total_const weights 1) mul1r mulrC divfK ?pnatr_eq0 // ltxx.
  by move=> count; suff : false by []; apply: count.
rewrite dim5; apply: reaches_ratio_mono => //; rewrite -lerBrDl ge_max.
have -> : 1 - 1%:R / 5%:R = 4%:R / 5%:R :> R by field.
have -> : 2%:R - 4%:R * 1%:R / 5%:R = 6%:R / 5%:R :> R by field.
have -> : 11%:R / 5%:R - 1 = 6%:R / 5%:R :> R by field.
by rewrite !ler_fraction.
Qed.

End Systems.
