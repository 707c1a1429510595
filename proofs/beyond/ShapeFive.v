(* The shape of a family of dimension 5 that is hard to serve with six rows.
   FiveSix.v shows that such a family has a member o, modulo which all circuits
   are pairs and triangles, and all members lie in two hyperplanes. Here we draw
   the consequences, and collect them in the record [five_shape].

   A circuit is far from a solid K if it has the rank 2 modulo K. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Span Combinations Circuits Reaching.
From RiskRatio Require Import RankCalculus Written LoneTriangles.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Shape.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (A C D K P T : {set I}).
Local Notation span := (span_on v).
Local Notation rk := (rank_on v).
Local Notation rk_mod := (rank_mod v).

(* No solid is far from another. *)
Definition solids_meet :=
  forall K K', solid v K -> solid v K' -> (rk_mod K' K <= 1)%N.

(* No triangle is apart from two cyclic planes that are apart. *)
Definition no_three_planes := forall A A' T,
  cyclic v A -> cyclic v A' -> rk A = 2%N -> rk A' = 2%N -> circuit v T ->
  ~ [/\ rk_mod A A' = 2%N, rk_mod T A = 2%N & rk_mod T A' = 2%N].

Record five_shape : Prop := FiveShape {
  five_dimension : dimension v = 5%N;
  five_short : short v 3;
  five_solids_meet : solids_meet;
  five_far_holds : forall K T C, solid v K -> circuit v T -> rk_mod T K = 2%N ->
    circuit v C -> (rk C <= rk_mod C K)%N -> rk_mod C T = 0%N;
  five_thin : short v 2 -> no_three_planes
}.

(* There are finitely many pairs of sets to test. *)
Lemma far_solids_or_meet :
  (exists K K', [/\ solid v K, solid v K' & (1 < rk_mod K' K)%N]) \/
    solids_meet.
Proof.
have [/exists_inP[K solid_K /exists_inP[K' solid_K' far]]|/exists_inPn none] :=
  boolP [exists (K | solid v K), exists (K' | solid v K'), (1 < rk_mod K' K)%N].
  by left; exists K, K'.
by right=> K K' /none/exists_inPn near /near; rewrite -leqNgt.
Qed.

(* A far circuit is a lone triangle: a solid that held it would be far too. *)
Lemma far_lone K T : short v 3 -> solids_meet -> solid v K -> circuit v T ->
  (1 < rk_mod T K)%N -> lone v T.
Proof.
move=> short3 meet solid_K circ_T far.
have maximal D : circuit v D -> rk_mod T D = 0%N -> (rk D <= 2)%N.
  move=> circ_D /(rank_modSl K) TD; rewrite -ltnS ltn_neqAle short3 // andbT.
  apply: contraTN far => rank_D; rewrite -leqNgt (leq_trans TD) // meet //.
  exact/andP.
split=> //; have := maximal T circ_T (rank_mod_subset v (subxx T)).
by have := rank_mod_le v T K; by_counting.
Qed.

(** * Modulo a member, only pairs and triangles *)

Section Anchor.
Variable o : I.
Local Notation w := (quotient v [set o]).
Hypotheses (vo_neq0 : v o != 0) (thin_w : short w 2).

(* A solid whose span missed o would still be one modulo o. *)
Lemma solid_through K :
  solid v K -> rk_mod [set o] K = 0%N /\ rank_on w K = 2%N.
Proof.
case/circuit_of_rankP=> circ_K rank_K; rewrite rank_quotient.
have := rank_mod_sym v K [set o]; rewrite (rank_on1 vo_neq0).
have [/(circuit_quotient circ_K)/thin_w|] := leqP (rk K) (rk_mod K [set o]).
  by rewrite rank_quotient; by_counting.
by_counting.
Qed.

(* So the ranks modulo a solid are the same in the quotient. *)
Lemma rank_mod_solid K C : solid v K -> rank_mod w C K = rk_mod C K.
Proof.
by case/solid_through=> oK _; rewrite rank_mod_quotient rank_modU_inside.
Qed.

(* A circuit apart from a solid is apart from o, and stays a circuit. *)
Lemma apart_from_solid K C : solid v K -> circuit v C ->
  (rk C <= rk_mod C K)%N -> circuit w C /\ rank_on w C = rk C.
Proof.
move=> /solid_through[/(rank_modSr C) oK _] circ_C /leq_trans/(_ oK) apart.
split; first exact: circuit_quotient.
by apply/anti_leq; rewrite rank_quotient rank_mod_le.
Qed.

Hypotheses (dim5 : dimension v = 5%N) (hyperplanes : two_hyperplanes w).

Let dim4 : dimension w = 4%N.
Proof. by apply: succn_inj; rewrite dimension_modulo_row. Qed.

(* In the quotient a solid is a cyclic plane, and a far triangle a
   complement. *)
Lemma far_holds_modulo K T C : solid v K -> circuit w T -> rk_mod T K = 2%N ->
  cyclic v C -> (rank_on w C <= rk_mod C K)%N -> rank_mod w C T = 0%N.
Proof.
move=> solid_K circ_T far /(cyclic_quotient [set o]) cyc_C apart.
have [_ plane] := solid_through solid_K.
apply: (complement_holds thin_w hyperplanes dim4 _ plane circ_T _ cyc_C).
- by apply/cyclic_quotient/circuit_cyclic; case/andP: solid_K.
- by rewrite rank_mod_solid.
- by rewrite rank_mod_solid.
Qed.

(* If two solids span, a circuit of the quotient that is far from one of them is
   the plane of the other. *)
Lemma far_solids_ranks K K' D : solid v K -> solid v K' ->
  (1 < rk_mod K' K)%N -> circuit w D -> (rk_mod D K + rk_mod D K' <= 2)%N.
Proof.
move=> solid_K solid_K' far circ_D; have few := thin_w circ_D.
have other P P' : solid v P -> solid v P' -> (1 < rk_mod P' P)%N ->
    (rk_mod D P <= 1)%N \/ rk_mod D P = 2%N /\ rk_mod D P' = 0%N.
  move=> solid_P solid_P' far_P; have [_ plane] := solid_through solid_P'.
  have [|far_D] := leqP (rk_mod D P) 1; [by left | right].
  have DP : rk_mod D P = 2%N.
    by have := rank_mod_le w D P; rewrite rank_mod_solid //; by_counting.
  split=> //; rewrite -rank_mod_solid //; apply: rank_mod_full.
    apply: (far_holds_modulo solid_P circ_D DP); last by rewrite plane.
    by apply: circuit_cyclic; case/andP: solid_P'.
  by rewrite plane.
have /circuit_of_rankP[_ rank_K] := solid_K.
have /circuit_of_rankP[_ rank_K'] := solid_K'.
have := other _ _ solid_K solid_K' far; have := other _ _ solid_K' solid_K.
by have := rank_mod_sym v K K'; by_counting.
Qed.

(* Such a circuit lies in the span of T and o, and the rank 1 is excluded. *)
Lemma far_holds K T C : short v 3 -> solids_meet ->
  solid v K -> circuit v T -> rk_mod T K = 2%N ->
  circuit v C -> (rk C <= rk_mod C K)%N -> rk_mod C T = 0%N.
Proof.
move=> short3 meet solid_K circ_T far circ_C apart.
have /circuit_of_rankP[/circuit_cyclic cyc_K rank_K] := solid_K.
have lone_T : lone v T by apply: (far_lone short3 meet solid_K); rewrite ?far.
have [|circ_wT _] := apart_from_solid solid_K circ_T.
  by rewrite far (lone_rank lone_T).
have inside : rk_mod C (T :|: [set o]) = 0%N.
  rewrite -rank_mod_quotient; apply: (far_holds_modulo solid_K circ_wT far).
    exact: circuit_cyclic.
  by rewrite rank_quotient (leq_trans (rank_mod_le _ _ _)).
have room : rk_mod C (T :|: K) = 0%N.
  by have := rank_mod_room v C (T :|: K); rewrite -rank_modE; by_counting.
have := apart_circuit cyc_K lone_T far circ_C room apart.
have := rank_mod_trans v C (T :|: [set o]) T; rewrite inside.
have := rank_modE v (T :|: [set o]) T; rewrite setUAC setUid setUC -rank_modE.
by have := rank_mod_le v [set o] T; rewrite (rank_on1 vo_neq0); by_counting.
Qed.

(* Three triangles that are pairwise apart need five dimensions. If o lay in the
   span of two, it would lie in two of the three. If not, they would still be
   apart modulo o. *)
Lemma no_grid T1 T2 T3 : short v 2 ->
  circuit v T1 -> circuit v T2 -> circuit v T3 ->
  rk T1 = 2%N -> rk T2 = 2%N -> rk T3 = 2%N -> rk_mod T3 (T1 :|: T2) = 0%N ->
  ~ [/\ rk_mod T1 T2 = 2%N, rk_mod T3 T1 = 2%N & rk_mod T3 T2 = 2%N].
Proof.
move=> thin circ1 circ2 circ3 rank1 rank2 rank3 in3 [apart12 apart31 apart32].
pose X := T1 :|: T2.
pose side T := [/\ circuit v T, rk T = 2%N & rk_mod T X = 0%N].
have side1 : side T1 by split=> //; apply/rank_mod_subset/subsetUl.
have side2 : side T2 by split=> //; apply/rank_mod_subset/subsetUr.
have side3 : side T3 by [].
have same_span T T' : side T -> side T' -> rk_mod T T' = 2%N ->
    (span (T :|: T') :=: span X)%MS.
  move=> [_ _ TX] [_ rank' T'X] apart.
  have inX : (span (T :|: T') <= span X)%MS.
    by rewrite span_onU addsmx_sub -!rank_mod_eq0 TX T'X.
  apply/eqmxP; rewrite -(mxrank_leqif_eq inX) -!/(rk _) -!rank_modE.
  by rewrite apart rank' apart12 rank2.
have [oX|oX] := boolP (v o <= span X)%MS.
  have one_of T T' : side T -> side T' -> rk_mod T T' = 2%N ->
      (v o <= span T)%MS (+) (v o <= span T')%MS.
    move=> side_T side_T' apart; have [circ rank _] := side_T.
    have [circ' rank' _] := side_T'; have := between_triangles thin_w
      (short_lone thin circ rank) (short_lone thin circ' rank') apart.
    rewrite same_span // => /(_ oX); have := @apart_eq0 _ _ _ v T T' (v o).
    rewrite apart rank; case: (_ <= _)%MS;
      case: (_ <= _)%MS => // /(_ isT isT isT).
    by move/eqP; rewrite (negPf vo_neq0).
  move: (one_of _ _ side1 side2 apart12) (one_of _ _ side3 side1 apart31).
  by move: (one_of _ _ side3 side2 apart32); do 3!case: (_ <= _)%MS.
have keeps S : rk_mod S X = 0%N -> rank_on w S = rk S.
  move=> SX; have := rank_mod_sym v S [set o]; have := rank_mod_le v S [set o].
  have : (0 < rk_mod [set o] S)%N.
    apply/rank_mod_gt0P; exists o; rewrite ?set11 //.
    by apply: contra oX; apply: rank_mod0_sub.
  by rewrite rank_quotient (rank_on1 vo_neq0); by_counting.
have image T : side T -> circuit w T /\ rank_on w T = 2%N.
  by case=> circ <- /keeps same;
    rewrite circuit_quotient // -rank_quotient same.
have still T T' : side T -> side T' -> rk_mod T T' = 2%N ->
  rank_mod w T T' = 2%N.
  move=> side_T side_T' apart; have [_ _ /keeps same] := side_T'.
  apply: (@addIn (rank_on w T'));
    rewrite rank_modE same -apart rank_modE keeps //.
  by apply/eqP; rewrite rank_mod_eq0 same_span.
have [[c1 r1] [c2 r2] [c3 r3]] :=
  And3 (image _ side1) (image _ side2) (image _ side3).
by apply: (three_triangles hyperplanes dim4 c3 c1 c2 r3 r1 r2); rewrite !still.
Qed.

(* The triangle meets the sum of the two planes. If it met it only in a line,
   there would be a solid. So it lies in the sum, and makes a grid. *)
Lemma thin_no_three_planes : short v 2 -> no_three_planes.
Proof.
move=> thin A A' T cyc_A cyc_A' rank_A rank_A' circ_T [AA' TA TA'].
have rank_T : rk T = 2%N.
  by have := thin T circ_T; have := rank_mod_le v T A; by_counting.
have inside : rk_mod T (A :|: A') = 0%N.
  have [|x [x0 xT xX]] := @common_vector _ _ _ v T (A :|: A').
    by have := rank_mod_room v T (A :|: A'); rewrite -rank_modE; by_counting.
  have [S ST over_S] := cyclic_written (circuit_cyclic circ_T) xT.
  wlog two : x S x0 xT xX ST over_S / (1 < rk S)%N.
    move=> enough; have [|one] := ltnP 1 (rk S); first exact: enough over_S.
    have [|S' S'T over_S'] := cyclic_written (x := - x) (circuit_cyclic circ_T).
      by rewrite eqmx_opp.
    apply: (enough _ _ _ _ _ S'T over_S'); rewrite ?oppr_eq0 ?eqmx_opp //.
    have := written_both_signs circ_T ST S'T over_S over_S'.
    by rewrite -(written_neq0 over_S) => /(_ x0); by_counting.
  have outside B : rk_mod T B = 2%N -> ~~ (- x <= span B)%MS.
    move=> TB; rewrite eqmx_opp; apply: contra x0 => xB.
    by rewrite (apart_eq0 _ xT xB) // TB rank_T.
  have [||S1 S2 a b S1A S2A' _ _ _ over_both some1 some2 rank_sum] :=
    written_split cyc_A cyc_A' _ _ (outside _ TA) (outside _ TA').
  - by rewrite rank_A AA'.
  - by rewrite eqmx_opp.
  have /implyP :=
    lone_crossing (short_lone thin circ_T rank_T) ST two over_S over_both.
  by have := rank_modSr T (rank_mod_subset v (setUSS S1A S2A')); by_counting.
have A'A : rk_mod A' A = 2%N by have := rank_mod_sym v A A'; by_counting.
have [T1 [circ1 rank1 AT1]] :=
  shadow_triangle thin cyc_A cyc_A' rank_A AA' circ_T inside TA TA'.
have [|T2 [circ2 rank2 A'T2]] :=
  shadow_triangle thin cyc_A' cyc_A rank_A' A'A circ_T _ TA' TA.
  by rewrite setUC.
have T1A : rk_mod T1 A = 0%N by apply: rank_mod_full AT1 _; by_counting.
have T2A' : rk_mod T2 A' = 0%N by apply: rank_mod_full A'T2 _; by_counting.
have same1 X : rk_mod X T1 = rk_mod X A by apply/anti_leq; rewrite !rank_modSr.
have same2 X : rk_mod X T2 = rk_mod X A' by apply/anti_leq; rewrite !rank_modSr.
apply: (no_grid thin circ1 circ2 circ_T rank1 rank2 rank_T).
  apply/eqP; rewrite -leqn0 -[X in (_ <= X)%N]inside rank_modSr //; apply/eqP.
  by rewrite rank_mod_eq0 !span_onU addsmxS // -rank_mod_eq0 ?AT1 ?A'T2.
split; [rewrite (same2 T1) -AA' | by rewrite (same1 T) | by rewrite (same2 T)].
by apply/anti_leq/andP; split; apply: rank_modSl.
Qed.

(* All of it together. *)
Theorem five_shape_of_anchor : short v 3 -> solids_meet -> five_shape.
Proof.
move=> short3 meet; split=> //; last exact: thin_no_three_planes.
by move=> K T C; apply: far_holds.
Qed.

End Anchor.

(** * A solid and a far triangle *)

Section Far.
Variable K : {set I}.
Hypotheses (shape : five_shape) (solid_K : solid v K).

(* The rest of the space has two dimensions. *)
Lemma five_rank_mod C : (rk_mod C K <= 2)%N.
Proof.
have /circuit_of_rankP[_ rank_K] := solid_K.
by have := rank_mod_room v C K; rewrite rank_K (five_dimension shape);
  by_counting.
Qed.

Variable T : {set I}.
Hypotheses (circ_T : circuit v T) (far : rk_mod T K = 2%N).

Let lone_T : lone v T.
Proof.
by apply: (far_lone (five_short shape) (five_solids_meet shape) solid_K);
  rewrite ?far.
Qed.

(* A circuit of rank 1 modulo K has a member in the plane of T. *)
Lemma near_meets_far C :
  circuit v C -> rk_mod C K = 1%N -> (rk_mod C T < rk C)%N.
Proof.
move=> circ_C line.
have /circuit_of_rankP[/circuit_cyclic cyc_K rank_K] := solid_K.
have [/exists_inP[i iC iT]|/exists_inPn avoids] :=
  boolP [exists i in C, (v i <= span T)%MS].
  apply: (rank_mod_lt iC _ iT); apply: circuit_member_neq0 iC => //.
  by rewrite -line rank_mod_le.
suff room : rk_mod C (T :|: K) = 0%N.
  by have := avoiding_circuit cyc_K lone_T far circ_C room avoids; rewrite line.
have := rank_mod_room v C (T :|: K).
by rewrite -rank_modE (five_dimension shape); by_counting.
Qed.

(* The two ranks sum to at most 3 for a solid, and 2 for any other circuit. *)
Theorem far_ranks C :
  circuit v C -> (rk_mod C K + rk_mod C T <= 2 + solid v C)%N.
Proof.
move=> circ_C; have few := five_short shape circ_C; have := five_rank_mod C.
have bound : (rk C <= 2 + solid v C)%N.
  by rewrite /circuit_of_rank circ_C; by_counting.
case CK : (rk_mod C K) => [|[|[|//]]] _.
- exact: leq_trans (rank_mod_le _ _ _) bound.
- exact: leq_trans (near_meets_far circ_C CK) bound.
rewrite (five_far_holds shape solid_K circ_T far circ_C) ?leq_add2l // CK.
have := far_lone (five_short shape) (five_solids_meet shape) solid_K circ_C.
by rewrite CK => /(_ isT)/lone_rank->.
Qed.

(* Another solid has a member in the plane of T, so T is not far from it. *)
Theorem far_from_one K' : solid v K' -> rk_mod T K' = 2%N -> rk_mod K' K = 0%N.
Proof.
move=> solid_K' far'; have := five_solids_meet shape solid_K solid_K'.
case K'K : (rk_mod K' K) => [//|[|//]] _.
have := near_meets_far (andP solid_K').1 K'K; have := rank_mod_sym v T K'.
by rewrite (lone_rank lone_T); by_counting.
Qed.

End Far.
End Shape.
