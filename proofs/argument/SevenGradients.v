(* The geometry of Proposition 41. Let a smallest positively spanning set of R^4
   have seven members, and let no circuit be longer than a triangle. Then all
   vectors lie on two lines, modulo the plane of some triangle.

   As in the paper, the set has a normal form: a vector q and three leaves of
   two vectors each. A leaf is attached if it is a triangle with q, which is a
   positive shift, and detached if it is an opposite pair, which is the shift 0.
   The first leaf is attached. The cases are those of the other two. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Span Combinations Circuits Terms.
From RiskRatio Require Import Section2 PositiveSpan PositiveBasisLemmas.
From RiskRatio Require Import MinimalCone.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* The quotient by a subspace of codimension k is R^k. *)
Lemma onto_quotient (R : fieldType) m k (V : 'M[R]_m) : (m - \rank V)%N = k ->
  exists2 pi : 'M_(m, k), row_full pi & (kermx pi == V)%MS.
Proof.
rewrite -mxrank_coker => <-; exists (col_base (cokermx V)).
  exact: col_base_full.
have same (A : 'M_m) : (A <= kermx (col_base (cokermx V)))%MS = (A <= V)%MS.
  rewrite sub_kermx -(mulmx_free_eq0 _ (row_base_free (cokermx V))).
  by rewrite -mulmxA mulmx_base -submxE.
by rewrite same -same !submx_refl.
Qed.

Section SevenGradients.
Variables (R : rcfType) (I : finType) (v : I -> 'rV[R]_4) (B : {set I}).
Hypothesis smallest : smallest_spanning v (nonzero_members v) B.
Hypothesis seven : #|B| = 7%N.
Hypothesis short : forall C, circuit v C -> (#|C| <= 3)%N.
Implicit Types (C L S : {set I}) (i q x y z : I) (P W : 'M[R]_4).

Local Notation opposes := (opposes v).
Let basis := smallest_spanning_basis smallest.

(** * There is a triangle *)

(* Two pairs that share a vector put two members on one ray. *)
Lemma partner_unique i x y : x \in B -> y \in B ->
  opposes i x x -> opposes i y y -> x = y.
Proof.
move=> xB yB /opposesE[a [b [a_gt0 b_gt0 on_x]]] with_y.
have [//|xy] := eqVneq x y; case: (basis_member basis xB).
apply: (in_cone_unscale (addr_gt0 a_gt0 b_gt0)); rewrite scalerDl -on_x.
by apply: opposes_cone with_y _ _; rewrite !inE eq_sym xy.
Qed.

(* Being opposite is symmetric. *)
Lemma partner_sym i x : opposes i x x -> opposes x i i.
Proof.
case/opposesE=> a [b [a_gt0 b_gt0]]; have := addr_gt0 a_gt0 b_gt0.
rewrite -scalerDl => t_gt0 on_x; apply: (@opposes_pair _ _ _ _ _ _ (a + b)^-1).
  by rewrite invr_gt0.
by rewrite -[v i]opprK on_x scalerN scalerK ?subrr ?lt0r_neq0.
Qed.

(* So pairs are disjoint, and cover an even number of members. *)
Lemma pairs_even S : S \subset B ->
  (forall i, i \in S -> exists2 x, x \in S :\ i & opposes i x x) -> ~~ odd #|S|.
Proof.
have [n] := ubnP #|S|; elim: n S => // n IH S small /subsetP SB paired.
have [->|[i iS]] := set_0Vmem S; first by rewrite cards0.
have [x xS ix] := paired i iS; have /setD1P[_ /SB xB] := xS.
move: small; rewrite (cardsD1 i S) iS (cardsD1 x (S :\ i)) xS /= negbK => small.
apply: IH => [||j]; first exact: ltnW.
  by apply/subsetP => j /setD1P[_ /setD1P[_ /SB]].
case/setD1P=> jx /setD1P[ji jS]; have [y /setD1P[yj yS] jy] := paired j jS.
exists y => //; rewrite !inE yj yS andbT /=; move/partner_sym: jy => jy.
apply/andP; split.
  apply: contra_neq ji => same; rewrite same in jy.
  by apply: partner_unique jy (partner_sym ix); apply: SB.
apply: contra_neq jx => same; rewrite same in jy.
by apply: partner_unique jy ix => //; apply: SB.
Qed.

(* Each member lies on a circuit, and seven is odd. *)
Lemma has_triangle : exists2 C, circuit_of_rank v 2 C & C \subset B.
Proof.
have [C /andP[/circuit_of_rankP]|none] :=
  pickP (fun C => circuit v C && (#|C| == 3%N) && (C \subset B)).
  by exists C.
suff: ~~ odd #|B| by rewrite seven.
apply: pairs_even => // i iB.
have [C [circC iC CB]] := cancels_circuit (spanning_cancels basis.1) iB.
have [x [y [xC yC]]] :=
  short_circuit circC (short circC) iC (basis_neq0 basis iB).
have /card_le1_eqP/(_ x y xC yC)-> : (#|C :\ i| <= 1)%N.
  by move: (none C) (short circC); rewrite circC CB (cardsD1 i C) iC; lia.
by exists x; rewrite // (subsetP (setSD _ CB)).
Qed.

(** * The normal form *)

Definition attached q L := exists x y, L = [set x; y] /\ opposes q x y.

Definition detached L := exists x y, L = [set x; y] /\ opposes x y y.

Definition leaf q L := attached q L \/ detached L.

Definition covers q L0 L1 L2 := B = (q |: L0) :|: L1 :|: L2.

(* A pair of the quotient by a triangle lifts to a circuit. That holds at most
   one vector of the triangle, or it would have the rank 3. *)
Lemma lifted_pair C x y t : circuit_of_rank v 2 C -> 0 < t ->
  ((v x + t *: v y)%R <= span_on v C)%MS -> ~~ (v x <= span_on v C)%MS ->
  detached [set x; y] \/ exists2 q, q \in C & attached q [set x; y].
Proof.
move=> [/pos_circuitP/circuit_cancels inC _ _] t_gt0 shift outside.
have inside i : i \in C -> (v i <= span_on v C)%MS by apply: mem_span_on.
have [c c_gt0 sum0] : interior v ([set x; y] :|: C) 0.
  move: shift; rewrite -eqmx_opp => /(cancels_span inC)[f f_ge0 opposite].
  have [l [l_gt0 l0]] := cancels_relation inC.
  rewrite -(subrr (v x + t *: v y)); apply: interiorD.
    exact/interiorD/interiorZ/interior1/t_gt0/interior1.
  exists (fun i => f i + l i); first by move=> i /l_gt0; apply: ltr_wpDl.
  by under eq_bigr do rewrite scalerDl; rewrite big_split /= l0 addr0.
have [|K [circK xK]] := cancels_circuit (i := x)
  (relation_cancels (conj c_gt0 (esym sum0))); first by rewrite !inE eqxx.
rewrite -setUA -subDset => /subsetP rest.
have [|a [b [/rest + /rest]]] := short_circuit circK (short circK) xK.
  by apply: contraNneq outside => ->; apply: sub0mx.
case/setU1P=> [->|aC] /setU1P[->|bC] triple.
- by left; exists x, y.
- by right; exists b => //; exists x, y; split=> //;
    apply/opposes_swap/opposesC.
- by right; exists a => //; exists x, y; split=> //; apply: opposes_swap.
- by rewrite (opposes_sub triple) ?inside in outside.
Qed.

(* With two different anchors, the third vector of the triangle is spare. *)
Lemma same_anchor C q q' L L' : circuit_of_rank v 2 C -> C \subset B ->
  q \in C -> q' \in C -> L :|: L' \subset B :\: C ->
  attached q L -> attached q' L' -> q = q'.
Proof.
move=> triangle /subsetP CB qC q'C + [x [y [eL qxy]]] [x' [y' [eL' qxy']]].
have [//|/(triangle_third triangle qC q'C)[z [zC _ third]]] := eqVneq q q'.
move=> leaves; case: (basis_member basis (CB z zC)).
have : L :|: L' \subset B :\ z.
  by apply: subset_trans leaves (setDS _ _); rewrite sub1set.
rewrite eL eL' !subUset !sub1set => /andP[/andP[xB yB] /andP[x'B y'B]].
have [a [b [/ltW a_ge0 /ltW b_ge0 same]]] := opposesE third.
rewrite -[v z]opprK same opprD -!scalerN.
apply: in_coneD; apply: in_coneZ => //.
  exact: opposes_cone qxy xB yB.
exact: opposes_cone qxy' x'B y'B.
Qed.

(* By Lemmas 7 and 4, the other four are two opposite pairs of the quotient. *)
Lemma two_leaves C : circuit_of_rank v 2 C -> C \subset B ->
  exists L1 L2, B :\: C = L1 :|: L2 /\
    forall L, L = L1 \/ L = L2 ->
      detached L \/ exists2 q, q \in C & attached q L.
Proof.
move=> triangle CB; have [circC three plane] := triangle.
have [|pi onto kernel] := @onto_quotient R 4 2 (lin_span v C).
  by rewrite plane.
have [_ /(_ _ pi onto kernel)[nonzero quotient]] := lemma_7 smallest CB circC.
have [_ []] := lemma_4 (isT : 0 < 2)%N quotient.
  by rewrite cardsD (setIidPr CB) seven three.
move=> a [b [t [_ t_gt0 opposite rest]]].
have lifted j : detached [set b j; a j] \/
    exists2 q, q \in C & attached q [set b j; a j].
  apply: (lifted_pair triangle (t_gt0 j)); rewrite -(eqmxP kernel) sub_kermx.
    by rewrite mulmxDl opposite -scalemxAl addNr.
  by rewrite nonzero // rest inE imset_f ?orbT.
exists [set b ord0; a ord0], [set b ord_max; a ord_max]; split; last first.
  by move=> L [] ->.
have both (f : 'I_2 -> I) : [set f j | j : 'I_2] = [set f ord0; f ord_max].
  apply/setP => i; apply/imsetP/set2P => [[[[|[|//]] lt2] _ ->]|[] ->].
  - by left; congr f; apply: val_inj.
  - by right; congr f; apply: val_inj.
  - by exists ord0.
  - by exists ord_max.
by rewrite rest !both setUC setUACA.
Qed.

(* The paper's three relations, with the shifts tau and sigma. *)
Lemma seven_normal_form : exists q L0 L1 L2,
  [/\ covers q L0 L1 L2, circuit_of_rank v 2 (q |: L0), attached q L0,
      leaf q L1 & leaf q L2].
Proof.
have [C triangle CB] := has_triangle.
have [L1 [L2 [rest kinds]]] := two_leaves triangle CB.
suff [q qC [leaf1 leaf2]] : exists2 q, q \in C & leaf q L1 /\ leaf q L2.
  exists q, (C :\ q), L1, L2; rewrite /covers setD1K //; split=> //.
    by rewrite -setUA -rest -{1}(setID B C) (setIidPr CB).
  by have [x [y [_ -> qxy]]] := triangle_rest triangle qC; exists x, y.
have [free1|[q qC at1]] := kinds L1 (or_introl erefl);
  have [free2|[q' q'C at2]] := kinds L2 (or_intror erefl).
- have [[/set0Pn[q qC] _] _] : pos_circuit v C by case: triangle.
  by exists q => //; split; right.
- by exists q' => //; split; [right | left].
- by exists q => //; split; [left | right].
- exists q => //; split; left=> //.
  by rewrite (same_anchor triangle CB qC q'C _ at1 at2) ?rest.
Qed.

(** * Leaves *)

(* Modulo q, a leaf is a line. *)
Lemma leaf_sub q L x W : leaf q L -> x \in L ->
  (v q <= W)%MS -> (v x <= W)%MS -> (span_on v L <= W)%MS.
Proof.
case=> -[a [b [-> triple]]] /set2P[]-> qW inW; rewrite span2_sub inW ?andbT /=.
- exact: opposes_sub (opposes_swap (opposesC triple)) qW inW.
- exact: opposes_sub (opposes_swap triple) qW inW.
- exact: (opposes_sub (partner_sym triple)).
- exact: (opposes_sub triple).
Qed.

(* A detached leaf is a line itself. *)
Lemma detached_sub L x W :
  detached L -> x \in L -> (v x <= W)%MS -> (span_on v L <= W)%MS.
Proof.
case=> a [b [-> pair]] /set2P[]-> inW; rewrite span2_sub inW ?andbT /=.
  exact: (opposes_sub (partner_sym pair)).
exact: (opposes_sub pair).
Qed.

(* A leaf has a member. *)
Lemma leaf_member q L : leaf q L -> exists x, x \in L.
Proof. by case=> -[x [y [-> _]]]; exists x; apply: set21. Qed.

(* The leaves may be listed in any order. *)
Lemma covers_rot q L0 L1 L2 : covers q L0 L1 L2 -> covers q L1 L2 L0.
Proof. by rewrite /covers => ->; rewrite -!setUA (setUC L0) -setUA. Qed.

(* With the rotation, this swap gives all orders. *)
Lemma covers_swap q L0 L1 L2 : covers q L0 L1 L2 -> covers q L0 L2 L1.
Proof. by rewrite /covers setUAC. Qed.

(* The vector q and one member of each leaf span everything. *)
Lemma leaves_full q L0 L1 L2 x y z : covers q L0 L1 L2 ->
  leaf q L0 -> leaf q L1 -> leaf q L2 -> x \in L0 -> y \in L1 -> z \in L2 ->
  row_full (span_on v [set y; z] + span_on v [set q; x])%MS.
Proof.
move=> cover leaf0 leaf1 leaf2 xL yL zL; set W := (_ + _)%MS.
have := submx_refl W; rewrite {1}/W addsmx_sub !span2_sub -andbA.
case/and4P=> yW zW qW xW; rewrite -sub1mx.
apply: submx_trans (submx_full _ (spanning_full basis.1)) _.
rewrite cover spanU_sub (leaf_sub leaf2 zL) // spanU_sub.
by rewrite (leaf_sub leaf1 yL) // spanU_sub (leaf_sub leaf0 xL) ?span_on1 ?qW.
Qed.

(** * The excluded supports *)

(* Two triangles in complementary planes would be a smaller spanning set. *)
Lemma no_complementary_triangles i x y j z t :
  opposes i x y -> opposes j z t -> v i != 0 -> v j != 0 ->
  [set x; y] :|: [set z; t] \subset B ->
  ~ row_full (span_on v [set x; y] + span_on v [set z; t])%MS.
Proof.
move=> /opposes_interior/interior_cancels first.
move=> /opposes_interior/interior_cancels second i_neq0 j_neq0 inB full.
have [BG _ least] := smallest.
have := card_setU_le (card_set3_le i x y) (card_set3_le j z t).
apply/negP; rewrite -ltnNge -[(3 + 3).+1]seven; apply: least.
  by rewrite setUACA subUset (subset_trans inB) // subUset !sub1set !inE
    i_neq0 j_neq0.
apply: cancels_spanning (cancelsU first second) _.
rewrite -sub1mx (submx_trans (submx_full _ full)) // -span_onU span_onS //.
by rewrite setUSS ?subsetUr.
Qed.

(* So no support mixes two leaves, if the third leaf is attached. *)
Lemma no_mixed_support q L0 L1 L2 i y z : covers q L0 L1 L2 ->
  attached q L0 -> leaf q L1 -> leaf q L2 ->
  v i != 0 -> y \in L1 -> z \in L2 -> ~ opposes i y z.
Proof.
move=> cover at0 leaf1 leaf2 nonzero yL zL mixed;
  have [x [x' [e0 qxx']]] := at0.
have xL : x \in L0 by rewrite e0 set21.
have x'B : x' \in B by rewrite cover e0 !inE eqxx !orbT.
apply: (no_complementary_triangles mixed (opposes_swap (opposesC qxx'))
  nonzero).
- exact: basis_neq0 basis x'B.
- by rewrite cover !subUset !sub1set !inE eqxx xL yL zL !orbT.
- exact: leaves_full cover (or_introl at0) leaf1 leaf2 xL yL zL.
Qed.

(* Sort the supports by whether they meet the set L. *)
Lemma sort_supports S L i : B = S :|: L -> v i != 0 ->
  [\/ (v i <= span_on v S)%MS, (v i <= span_on v L)%MS
    | exists x y, [/\ x \in S, y \in L & opposes i x y]].
Proof.
move=> parts /(short_support short basis.1)[x [y []]]; rewrite parts.
case/setUP=> xS /setUP[] yS triple.
- by apply: Or31; apply: opposes_sub triple _ _; apply: mem_span_on.
- by apply: Or33; exists x, y.
- by apply: Or33; exists y, x; split=> //; apply: opposesC.
- by apply: Or32; apply: opposes_sub triple _ _; apply: mem_span_on.
Qed.

(** * The cases *)

Definition star C := circuit_of_rank v 2 C /\ exists u1 u2 : 'rV_4, forall i,
  (v i <= span_on v C + u1)%MS \/ (v i <= span_on v C + u2)%MS.

(* The line of x, modulo the span of C. *)
Local Notation line C x := (span_on v C + v x)%MS.

(* Each member of C lies in it. *)
Lemma mem_line C x i : i \in C -> (v i <= line C x)%MS.
Proof. by move/(mem_span_on v)/submx_trans; apply; apply: addsmxSl. Qed.

(* Modulo the central triangle, each other leaf is one line. *)
Lemma leaf_line q L0 L x : leaf q L -> x \in L ->
  (span_on v L <= line (q |: L0) x)%MS.
Proof.
by move/leaf_sub/[apply]; apply; rewrite ?addsmxSr ?mem_line ?setU11.
Qed.

Section Cases.
Variables (q : I) (L0 L1 L2 : {set I}).
Hypothesis cover : covers q L0 L1 L2.
Hypothesis central : circuit_of_rank v 2 (q |: L0).
Hypothesis attached0 : attached q L0.
Let leaf0 : leaf q L0 := or_introl attached0.

(* Both shifts are positive: every vector lies in one of the three planes. *)
Lemma three_planes i : attached q L1 -> attached q L2 ->
  exists2 L, L \in [:: L0; L1; L2] & (v i <= span_on v (q |: L))%MS.
Proof.
move=> at1 at2; have [->|nonzero] := eqVneq (v i) 0.
  by exists L0; rewrite ?mem_head ?sub0mx.
have leaf1 : leaf q L1 by left. have leaf2 : leaf q L2 by left.
have no12 := no_mixed_support cover attached0 leaf1 leaf2 nonzero.
have no20 := no_mixed_support (covers_rot cover) at1 leaf2 leaf0 nonzero.
have no01 :=
  no_mixed_support (covers_rot (covers_rot cover)) at2 leaf0 leaf1 nonzero.
have [x [y [xB yB triple]]] := short_support short basis.1 nonzero.
suff /hasP[L inL /andP[xL yL]] :
    has (fun L => (x \in q |: L) && (y \in q |: L)) [:: L0; L1; L2].
  by exists L; rewrite // (opposes_sub triple) ?mem_span_on.
move: xB yB; rewrite cover /= !inE -!orbA.
case/or4P=> xL /or4P[] yL; rewrite xL yL ?orbT //; exfalso.
- exact: no01 xL yL triple.
- exact: no20 yL xL (opposesC triple).
- exact: no01 yL xL (opposesC triple).
- exact: no12 xL yL triple.
- exact: no20 xL yL triple.
- exact: no12 yL xL (opposesC triple).
Qed.

(* Modulo the first plane, the other two are lines. *)
Lemma both_attached : attached q L1 -> attached q L2 -> star (q |: L0).
Proof.
move=> at1 at2; have leaf1 : leaf q L1 by left. have leaf2 : leaf q L2 by left.
have [[y yL] [z zL]] := (leaf_member leaf1, leaf_member leaf2).
have page L x : leaf q L -> x \in L ->
  (span_on v (q |: L) <= line (q |: L0) x)%MS.
  move=> leafL xL; rewrite spanU_sub span_on1.
  by rewrite leaf_line ?mem_line ?setU11.
split=> //; exists (v y), (v z) => i; have [L] := three_planes i at1 at2.
rewrite !inE => /or3P[] /eqP-> /submx_trans inside.
- by left; apply/inside/addsmxSl.
- by left; apply/inside/page.
- by right; apply/inside/page.
Qed.

(* No support mixes the last two leaves, and the central part of any other
   vanishes modulo the central plane. This is the paper's argument for two zero
   shifts, and for one without a cross. It needs nothing about the shifts. *)
Lemma central_star : leaf q L1 -> leaf q L2 -> star (q |: L0).
Proof.
move=> leaf1 leaf2.
have [[y yL] [z zL]] := (leaf_member leaf1, leaf_member leaf2).
split=> //; exists (v y), (v z) => i.
have [->|nonzero] := eqVneq (v i) 0; first by left; apply: sub0mx.
case: (sort_supports cover nonzero) => [inside|inside|[a [b [+ bL triple]]]].
- left; apply: submx_trans inside _.
  by rewrite spanU_sub addsmxSl leaf_line.
- by right; apply: submx_trans inside (leaf_line _ leaf2 zL).
case/setUP=> aL; last first.
  by case: (no_mixed_support cover attached0 leaf1 leaf2 nonzero aL bL).
right; apply: (opposes_sub triple); first exact: mem_line.
exact: submx_trans (mem_span_on v bL) (leaf_line _ leaf2 zL).
Qed.

(* One shift is zero, and a cross h mixes the two attached leaves. Then no
   support mixes the detached pair with anything: with q, it would pair with the
   cross triangle. Modulo that triangle the lines are those of q and the
   pair. *)
Lemma cross_star h x y : attached q L1 -> detached L2 ->
  v h != 0 -> x \in L0 -> y \in L1 -> opposes h x y -> star (h |: [set x; y]).
Proof.
move=> at1 free2 h_neq0 xL yL hxy.
have leaf1 : leaf q L1 by left. have leaf2 : leaf q L2 by right.
have full z (zL : z \in L2) :=
  leaves_full (covers_rot (covers_rot cover)) leaf2 leaf0 leaf1 zL xL yL.
have [z zL] := leaf_member leaf2; split.
  apply: opposes_triangle hxy _; rewrite -(leq_add2r 2).
  exact: rank_of_part (full z zL) (card_set2_le q z).
exists (v q), (v z) => i.
have [->|nonzero] := eqVneq (v i) 0; first by left; apply: sub0mx.
case: (sort_supports cover nonzero) => [inside|inside|[a [b [+ bL triple]]]].
- left; apply: submx_trans inside _; set W := (_ + _)%MS.
  have qW : (v q <= W)%MS by apply: addsmxSr.
  rewrite spanU_sub spanU_sub span_on1 qW.
  rewrite (leaf_sub leaf0 xL qW) ?(leaf_sub leaf1 yL qW) //;
    by apply: mem_line; rewrite !inE eqxx ?orbT.
- by right; apply: submx_trans inside (detached_sub free2 zL (addsmxSr _ _)).
case/setUP=> [/setU1P[same|aL]|aL]; exfalso.
- rewrite same in triple.
  apply: no_complementary_triangles hxy triple h_neq0 nonzero _ (full b bL).
  by rewrite cover !subUset !sub1set !inE eqxx xL yL bL !orbT.
- exact: no_mixed_support (covers_rot cover) at1 leaf2 leaf0 nonzero bL aL
    (opposesC triple).
- exact: no_mixed_support cover attached0 leaf1 leaf2 nonzero aL bL triple.
Qed.

(* One shift is zero. Look at the support of each vector for such a cross. *)
Lemma one_detached : attached q L1 -> detached L2 -> exists C, star C.
Proof.
move=> at1 free2.
have /fin_all_exists[s support] i :
    exists s : I * I, v i != 0 -> opposes i s.1 s.2.
  have [_|/(short_support short basis.1)[x [y [_ _ triple]]]] := eqVneq (v i) 0.
    by exists (i, i).
  by exists (x, y).
pose mixes x y := (x \in L0) && (y \in L1).
have [h /andP[nonzero]|_] := pickP (fun h =>
  (v h != 0) && (mixes (s h).1 (s h).2 || mixes (s h).2 (s h).1)).
  have triple := support h nonzero; case/orP=> /andP[xL yL]; eexists.
    exact: cross_star nonzero xL yL triple.
  exact: cross_star nonzero xL yL (opposesC triple).
by exists (q |: L0); apply: central_star; [left | right].
Qed.

End Cases.

(* The cases are complete: each of the two leaves is attached or detached. *)
Theorem seven_star : exists C, star C.
Proof.
have [q [L0 [L1 [L2 [cover central at0 [at1|free1] [at2|free2]]]]]] :=
  seven_normal_form.
- by exists (q |: L0); apply: both_attached cover central at0 at1 at2.
- exact: one_detached cover central at0 at1 free2.
- exact: one_detached (covers_swap cover) central at0 at2 free1.
- by exists (q |: L0); apply: (central_star cover central at0); right.
Qed.

End SevenGradients.
