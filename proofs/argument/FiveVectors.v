(* Statements 20 to 23 of the paper: the positive bases of five vectors in R^3,
   and the planes that hold a family with a coupled basis. To say that g has the
   type i j is to say that g, i and j form a positive triangle. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Span Combinations Circuits.
From RiskRatio Require Import Terms Section6 PositiveSpan PositiveBasisLemmas.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Shows that an index is in a set that lists it. *)
Ltac listed := by rewrite !inE eqxx ?orbT.

Section Triangles.
Variables (R : rcfType) (I : finType) (v : I -> 'rV[R]_3).
Implicit Types (g i j k : I) (B C S : {set I}) (P : 'M[R]_3).

(* A list of indices bounds the size of its set. *)
Lemma card_listed S (s : seq I) : {subset S <= s} -> (#|S| <= size s)%N.
Proof. by move/subsetP/subset_leq_card/leq_trans; apply; apply: card_size. Qed.

(** * Triangles *)

(* Solve a positive relation for its first vector. *)
Lemma relation_type g i j a b c : 0 < a -> 0 < b -> 0 < c ->
  a *: v g + b *: v i + c *: v j = 0 -> has_type v g i j.
Proof.
move=> a_gt0 b_gt0 c_gt0 sum0; exists (b / a), (c / a); rewrite !divr_gt0 //.
split=> //; rewrite -[LHS]addr0 -(scaler0 _ a^-1) -sum0.
by entrywise; field; rewrite gt_eqF.
Qed.

(* The order of the three vectors does not matter. *)
Lemma type_swap g i j : has_type v g i j -> has_type v g j i.
Proof. by case=> a [b [a_gt0 b_gt0 sum]]; exists b, a; rewrite addrC. Qed.

(* Any of them may come first. *)
Lemma type_rotate g i j : has_type v g i j -> has_type v i j g.
Proof.
case=> a [b [a_gt0 b_gt0 sum]]; apply: (relation_type a_gt0 b_gt0 ltr01).
by rewrite -sum scale1r addNr.
Qed.

(* A cone that holds two of them holds the opposite of the third. *)
Lemma type_opposite g i j S : has_type v g i j ->
  in_cone v S (v i) -> in_cone v S (v j) -> in_cone v S (- v g).
Proof.
case=> a [b [/ltW a_ge0 /ltW b_ge0 ->]] iS jS.
by apply: in_coneD; apply: in_coneZ.
Qed.

(* And the same with all signs changed. *)
Lemma type_member g i j S : has_type v g i j ->
  in_cone v S (- v i) -> in_cone v S (- v j) -> in_cone v S (v g).
Proof.
case=> a [b [/ltW a_ge0 /ltW b_ge0 sum]] iS jS.
by rewrite -[v g]opprK sum opprD -!scalerN; apply: in_coneD; apply: in_coneZ.
Qed.

(* A subspace that holds two of them holds the third. *)
Lemma type_sub g i j P :
  has_type v g i j -> (v i <= P)%MS -> (v j <= P)%MS -> (v g <= P)%MS.
Proof.
by case=> a [b [_ _ sum]] iP jP; rewrite -eqmx_opp sum addmx_sub ?scalemx_sub.
Qed.

(* A plane holds its first generator. *)
Lemma plane_left i j : (v i <= plane_of v i j)%MS.
Proof. exact/mem_span_on/set21. Qed.

(* And the second. *)
Lemma plane_right i j : (v j <= plane_of v i j)%MS.
Proof. exact/mem_span_on/set22. Qed.

(* If two of them span a plane, the three are a circuit of that plane. *)
Lemma type_circuit g i j :
  has_type v g i j -> (2 <= \rank (plane_of v i j))%N ->
  circuit_of_rank v 2 [set i; j; g] /\
  (lin_span v [set i; j; g] == plane_of v i j)%MS.
Proof.
move=> gij plane; have ijg := type_rotate gij; have jgi := type_rotate ijg.
have inside : (plane_of v i j <= span_on v [set i; j; g])%MS.
  exact/span_onS/subsetUl.
split; last first.
  rewrite inside andbT; apply/span_on_subP =>
    k /setUP[/mem_span_on-> //|/set1P->].
  exact: type_sub gij (plane_left i j) (plane_right i j).
apply: small_circuit.
- move=> k /setUP[/set2P[]|/set1P] ->.
  + by apply: (type_opposite ijg); apply: in_cone_mem; listed.
  + by apply: (type_opposite jgi); apply: in_cone_mem; listed.
  + by apply: (type_opposite gij); apply: in_cone_mem; listed.
- by apply/set0Pn; exists g; listed.
- exact: leq_trans plane (mxrankS inside).
by apply: (@card_listed _ [:: i; j; g]) => k; rewrite !inE orbA.
Qed.

(* Conversely, a circuit of three is a triangle, from any of its members. *)
Lemma circuit_type C g : circuit v C -> #|C| = 3%N -> g \in C ->
  exists i j, [/\ C = [set g; i; j], i != j & has_type v g i j].
Proof.
move=> circC three gC; have /cards2P[i [j [ij rest]]] : #|C :\ g| == 2%N.
  by move: three; rewrite (cardsD1 g C) gC add1n => -[->].
have [f] := circuit_relation circC gC; rewrite rest big_setU1 ?inE // big_set1.
move=> f_gt0 sum0; exists i, j; rewrite -setUA -rest setD1K //; split=> //.
apply: (relation_type ltr01 (f_gt0 _ (set21 i j)) (f_gt0 _ (set22 i j))).
by rewrite scale1r -addrA.
Qed.

(* If one more vector completes the space, two vectors span a plane. *)
Lemma plane_rank i j k :
  (forall P, v i <= P -> v j <= P -> v k <= P -> row_full P)%MS ->
  (2 <= \rank (plane_of v i j))%N.
Proof.
move=> /(_ (span_on v (k |: [set i; j]))) full.
have /eqP : row_full (span_on v (k |: [set i; j])).
  by apply: full; apply: mem_span_on; listed.
rewrite rank_span_onU1 /plane_of lin_spanE => three.
by rewrite -ltnS -[X in (X <= _)%N]three -[X in (_ <= X)%N]add1n leq_add
  ?leq_b1.
Qed.

(** * Families with no circuit of rank 3 *)

(* Four vectors that positively span would be such a circuit. *)
Lemma no_four_span S :
  no_full_circuit v -> positively_spans v S -> (4 < #|S|)%N.
Proof.
move=> none all; rewrite ltnNge; apply/negP => few; apply: (none S).
apply: small_circuit (spanning_cancels all) _ _ few.
  by rewrite -card_gt0 (leq_trans _ (spanning_card _ all)).
by rewrite (eqP (spanning_full all)).
Qed.

(* A minimal representation of the opposite of g makes a circuit with g. That
   has two or three members. *)
Lemma short_representation B g :
  no_full_circuit v -> positively_spans v B -> v g != 0 ->
  (exists i alpha, [/\ i \in B, 0 < alpha & - v g = alpha *: v i]) \/
  (exists i j, [/\ i \in B, j \in B, i != j & has_type v g i j]).
Proof.
move=> none all g_neq0.
have inB : cancels v (g |: B) by move=> i _; apply: in_coneS (subsetUr _ _) _.
have [C [circC gC]] := cancels_circuit inB (setU11 g B).
rewrite -subDset => /subsetP CB; have [f f_gt0] := circuit_relation circC gC.
move/eqP; rewrite addrC addr_eq0 eq_sym => /eqP sum.
have size := rank_circuit circC; rewrite (cardsD1 g C) gC add1n in size.
have [/cards1P[i rest]|not1] := boolP (#|C :\ g| == 1%N).
  left; exists i, (f i); rewrite sum rest big_set1.
  by split; rewrite ?CB ?f_gt0 // rest set11.
have [/cards2P[i [j [ij rest]]]|not2] := boolP (#|C :\ g| == 2%N).
  right; exists i, j; split; rewrite ?CB // ?rest ?set21 ?set22 //.
  exists (f i), (f j); rewrite sum !f_gt0 rest ?set21 ?set22 //.
  by rewrite big_setU1 ?inE // big_set1.
case: (none C); apply/circuit_of_rankP; rewrite circC (cardsD1 g C) gC /=.
have := mxrankS (mem_span_on v gC); rewrite rank_rV g_neq0.
have := rank_leq_col (span_on v C); move: (succn_inj size) not1 not2 => ->.
by case: #|_| => [|[|[|[]]]].
Qed.

(** * Two triangles that share a vector *)

(* What the proofs need of a coupled basis. It is symmetric in b2 and b3, in b4
   and b5, and in the two triangles. *)
Record linked b1 b2 b3 b4 b5 : Prop := {
  linked_spanning : positively_spans v (five b1 b2 b3 b4 b5);
  first_triangle : has_type v b1 b2 b3;
  second_triangle : has_type v b1 b4 b5
}.

(* To check all five is to check each. *)
Lemma all_five (Q : I -> Prop) b1 b2 b3 b4 b5 :
  Q b1 -> Q b2 -> Q b3 -> Q b4 -> Q b5 ->
  forall i, i \in five b1 b2 b3 b4 b5 -> Q i.
Proof.
by move=> ? ? ? ? ? i; rewrite !inE -!orbA; do 4?case/orP; move/eqP->.
Qed.

(* The two relations are two triangles. *)
Lemma coupled_linked b1 b2 b3 b4 b5 :
  coupled_basis v b1 b2 b3 b4 b5 -> linked b1 b2 b3 b4 b5.
Proof.
case=> -[all _] _ [kappa kappa_gt0 [s [s_gt0 one]]]; rewrite scalerA => two.
split=> //; first exact: relation_type one.
by apply: relation_type two; rewrite ?mulr_gt0.
Qed.

(* Exchange the triangles. *)
Lemma linked_exchange b1 b2 b3 b4 b5 :
  linked b1 b2 b3 b4 b5 -> linked b1 b4 b5 b2 b3.
Proof.
case=> all one two; split=> //; apply: (spanning_trans all).
by apply: all_five; apply: in_cone_mem; listed.
Qed.

Section Linked.
Variables b1 b2 b3 b4 b5 : I.
Hypothesis link : linked b1 b2 b3 b4 b5.

(* The shared vector and one more of each triangle span R^3. *)
Lemma linked_full i j P : cross_type b2 b3 b4 b5 i j ->
  (v b1 <= P)%MS -> (v i <= P)%MS -> (v j <= P)%MS -> row_full P.
Proof.
have [all one two] := link; case=> first second b1P.
have side k l u : has_type v b1 k l -> u \in [set k; l] -> (v u <= P)%MS ->
    (v k <= P)%MS /\ (v l <= P)%MS.
  move=> /type_rotate kl1 /set2P[]-> inP; split=> //.
    exact: type_sub (type_rotate kl1) b1P inP.
  exact: type_sub kl1 inP b1P.
move=> /(side _ _ _ one first)[b2P b3P] /(side _ _ _ two second)[b4P b5P].
rewrite -sub1mx (submx_trans (submx_full _ (spanning_full all))) //.
by apply/span_on_subP; apply: all_five.
Qed.

(* So the first triangle is a circuit of rank 2. *)
Lemma linked_triangle : holds_triangle v (plane_of v b1 b2).
Proof.
have [||circ same] := @type_circuit b3 b1 b2; last by exists [set b1; b2; b3].
  exact/type_rotate/type_rotate/(first_triangle link).
by apply: (@plane_rank _ _ b4) => P; apply: linked_full; split; apply: set21.
Qed.

(* Its plane holds its three vectors. *)
Lemma linked_plane i : i \in [set b2; b3] -> (v i <= plane_of v b1 b2)%MS.
Proof.
case/set2P=> ->; first exact: plane_right.
have b3_type := type_rotate (type_rotate (first_triangle link)).
exact: type_sub b3_type (plane_left _ _) (plane_right _ _).
Qed.

(* A vector of a cross type makes a triangle in the plane of its type. *)
Lemma cross_triangle g i j : cross_type b2 b3 b4 b5 i j -> has_type v g i j ->
  holds_triangle v (plane_of v i j).
Proof.
move=> cross /type_circuit[|circ same]; last by exists [set i; j; g].
by apply: (@plane_rank _ _ b1) => P iP jP b1P; apply: linked_full iP jP.
Qed.

(* Two cross vectors that use b4 and b5 positively span, with b2 and b3. This is
   each of the paper's three identities, read as a chain of triangles. *)
Lemma two_crosses_span p q i i' : i \in [set b2; b3] -> i' \in [set b2; b3] ->
  has_type v p i b4 -> has_type v q i' b5 -> ~ no_full_circuit v.
Proof.
move=> first first' /type_rotate/type_rotate b4pi /type_rotate/type_rotate b5qi.
have [all one two] := link; pose S := [set p; q] :|: [set b2; b3].
have side k : k \in [set b2; b3] -> in_cone v S (v k).
  by move=> k23; apply: in_cone_mem; rewrite inE k23 orbT.
have no4 : in_cone v S (- v b4).
  by apply: type_opposite b4pi _ (side _ first); apply: in_cone_mem; listed.
have no5 : in_cone v S (- v b5).
  by apply: type_opposite b5qi _ (side _ first'); apply: in_cone_mem; listed.
have no1 := type_opposite one (side _ (set21 _ _)) (side _ (set22 _ _)).
have spanS : positively_spans v S.
  apply: (spanning_trans all); apply: all_five.
  - exact: type_member two no4 no5.
  - exact/side/set21.
  - exact/side/set22.
  - exact: type_member (type_rotate two) no5 no1.
  - exact: type_member (type_rotate (type_rotate two)) no1 no4.
move/no_four_span/(_ spanS); apply/negP; rewrite -leqNgt.
by apply: (@card_listed _ [:: p; q; b2; b3]) => k; rewrite !inE !orbA.
Qed.

(* So all cross vectors use the same one of b4 and b5. *)
Lemma same_second_end p i j q i' j' : no_full_circuit v ->
  cross_type b2 b3 b4 b5 i j -> has_type v p i j ->
  cross_type b2 b3 b4 b5 i' j' -> has_type v q i' j' -> j = j'.
Proof.
move=> none [first /set2P[]->] pij [first' /set2P[]->] qij //.
  by case: (two_crosses_span first first' pij qij).
by case: (two_crosses_span first' first qij pij).
Qed.

End Linked.

(** * The two circuits of a positive basis of five *)

(* A member of a part that cancels is not needed to span. *)
Lemma drop_member C S i : cancels v C -> C \subset S -> i \in C ->
  (span_on v S <= span_on v (S :\ i))%MS.
Proof.
move=> inC CS iC; apply/span_on_subP => j jS; have [->|ji] := eqVneq j i.
  apply: submx_trans (mem_span_on v iC) _.
  exact/(submx_trans (cancels_spanD1 inC iC))/span_onS/setSD.
by rewrite mem_span_on // !inE ji.
Qed.

Section FiveBasis.
Variable B : {set I}.
Hypothesis basis : positive_basis v B.
Hypothesis size : #|B| = 5%N.

(* A circuit of rank 3 would positively span. *)
Lemma circuit_at_most3 C : circuit v C -> C \subset B -> (#|C| <= 3)%N.
Proof.
move=> circC CB; rewrite -(rank_circuit circC) ltnNge col_leq_rank.
apply/negP => full; have := rank_circuit circC; rewrite (eqP full).
have all := cancels_spanning (circuit_cancels circC) full.
by rewrite (basis_minimal basis CB all) size.
Qed.

(* The kernel has dimension 2. If two circuits missed a member, B would have
   three independent relations, and its rank would be at most 2. *)
Lemma two_circuits_cover : exists C C',
  [/\ circuit v C, circuit v C' & B = C :|: C'].
Proof.
have [[l /relation_cancels inB] _ _ _] := lemma_5 basis.1.
have /card_gt0P[k kB] : (0 < #|B|)%N by rewrite size.
have [C [circC kC CB]] := cancels_circuit inB kB.
have /subsetPn[i iB iC] : ~~ (B \subset C).
  apply: contraL (circuit_at_most3 circC CB) => /subset_leq_card.
  by rewrite size; lia.
have [C' [circC' iC' C'B]] := cancels_circuit inB iB.
exists C, C'; split=> //; apply/eqP; rewrite eqEsubset subUset CB C'B !andbT.
apply/subsetP => j jB; rewrite inE; apply: contraT => /norP[jC jC'].
have sub' : C' \subset B :\ j by rewrite subsetD1 C'B.
have sub : C \subset B :\ j :\ i by rewrite !subsetD1 CB jC.
have := drop_member (circuit_cancels circC) sub kC.
move/(submx_trans (drop_member (circuit_cancels circC') sub' iC')).
move/(submx_trans (cancels_spanD1 inB jB))/mxrankS.
move/leq_trans/(_ (rank_span_on_le_card _ _)).
rewrite (eqP (spanning_full basis.1)); move: size.
rewrite (cardsD1 j B) jB (cardsD1 i (B :\ j)) (subsetP sub') //.
by rewrite (cardsD1 k (B :\ j :\ i)) (subsetP sub) // !add1n => -[->].
Qed.

(* So they are a triangle, and a circuit of the other two members and at most
   one member of the triangle. *)
Lemma two_circuits_shape : exists b1 b2 b3 b4 b5,
  [/\ B = five b1 b2 b3 b4 b5, circuit_of_rank v 2 [set b1; b2; b3],
      has_type v b1 b2 b3
    & circuit_of_rank v 1 [set b4; b5] \/
      circuit_of_rank v 2 [set b1; b4; b5] /\ has_type v b1 b4 b5].
Proof.
have [C [C' [circC circC' cover]]] := two_circuits_cover.
wlog larger : C C' circC circC' cover / (#|C'| <= #|C|)%N.
  move=> hyp; case/orP: (leq_total #|C'| #|C|); apply: hyp => //.
  by rewrite setUC.
have small : (#|C| <= 3)%N by rewrite circuit_at_most3 // cover subsetUl.
have := cardsUI C C'; rewrite -cover size => count.
have three : #|C| = 3%N by lia.
have rank2 : circuit_of_rank v 2 C by apply/circuit_of_rankP;
  rewrite circC three.
have [disjoint|[b1 /setIP[b1C b1C']]] := set_0Vmem (C :&: C').
  have two : #|C'| == 2%N by move: count; rewrite disjoint cards0; lia.
  have [b1 b1C] := circuit_nonempty circC.
  have [b2 [b3 [CE _ one]]] := circuit_type circC three b1C.
  have /cards2P[b4 [b5 [_ C'E]]] := two; exists b1, b2, b3, b4, b5.
  rewrite /five -setUA -CE -C'E; split=> //.
  by left; apply/circuit_of_rankP; rewrite circC'.
have three' : #|C'| = 3%N.
  by move: count; rewrite (cardsD1 b1 (C :&: C')) inE b1C b1C'; lia.
have [b2 [b3 [CE _ one]]] := circuit_type circC three b1C.
have [b4 [b5 [C'E _ two]]] := circuit_type circC' three' b1C'.
exists b1, b2, b3, b4, b5; rewrite /five -CE -C'E; split=> //.
  by rewrite cover C'E !setUA (setUidPl (_ : [set b1] \subset C)) ?sub1set.
by right; split=> //; apply/circuit_of_rankP; rewrite circC' three'.
Qed.

End FiveBasis.
End Triangles.

(** * The normal form *)

Section NormalForm.
Variables (R : rcfType) (I : finType) (v : I -> 'rV[R]_3) (b1 b2 b3 b4 b5 : I).
Local Notation B := (five b1 b2 b3 b4 b5).

(* Five distinct members can be given any five factors. *)
Lemma relations_of_factors kappa c4 c5 :
  #|B| = 5%N -> has_type v b1 b2 b3 -> 0 < c4 -> 0 < c5 ->
  kappa *: v b1 + c4 *: v b4 + c5 *: v b5 = 0 ->
  two_relations v b1 b2 b3 b4 b5 kappa.
Proof.
move=> size [c2 [c3 [c2_gt0 c3_gt0 one]]] c4_gt0 c5_gt0 two.
pose b := [:: b1; b2; b3; b4; b5].
have distinct : uniq b.
  apply/card_uniqP; rewrite -[RHS]size; apply: eq_card => i.
  by rewrite !inE !orbA.
exists (fun i => nth 1 [:: 1; c2; c3; c4; c5] (index i b)); split.
- by move=> i; case: index => [|[|[|[|[|n]]]]]; rewrite /= ?nth_nil ?ltr01.
- rewrite (@index_uniq _ b1 0 b) // (@index_uniq _ b1 1 b) //.
  by rewrite (@index_uniq _ b1 2 b) //= scale1r -addrA -one subrr.
rewrite (@index_uniq _ b1 0 b) // (@index_uniq _ b1 3 b) //.
by rewrite (@index_uniq _ b1 4 b) //= scale1r.
Qed.

(* Two triangles give the relations for every positive kappa. *)
Lemma relations_of_triangles kappa : #|B| = 5%N -> 0 < kappa ->
  has_type v b1 b2 b3 -> has_type v b1 b4 b5 ->
  two_relations v b1 b2 b3 b4 b5 kappa.
Proof.
move=> size kappa_gt0 one [c4 [c5 [c4_gt0 c5_gt0 two]]].
apply: (@relations_of_factors _ (kappa * c4) (kappa * c5));
  rewrite ?mulr_gt0 //.
by rewrite -!scalerA -addrA -!scalerDr -two subrr scaler0.
Qed.

(* A row of coordinates times a matrix combines its three rows. *)
Lemma vec3_mulmx x y z (M : 'M[R]_3) : vec3 x y z *m M =
  x *: row ord0 M + y *: row (lift ord0 ord0) M
  + z *: row (lift ord0 (lift ord0 ord0)) M.
Proof. by rewrite mulmx_sum_row !big_ord_recl big_ord0 !mxE addr0 addrA. Qed.

(* The normal form has the two relations, and an invertible map keeps them. *)
Lemma normal_form_relations kappa :
  normal_form v b1 b2 b3 b4 b5 kappa -> two_relations v b1 b2 b3 b4 b5 kappa.
Proof.
case=> s [A [s_gt0 unitA [a1 a2 a3 a4 a5]]]; exists s.
have undo := mulmxK unitA (m := 1).
rewrite /= (canRL undo a1) (canRL undo a2) (canRL undo a3).
rewrite (canRL undo a4) (canRL undo a5) !vec3_mulmx.
by split=> //; entrywise; field.
Qed.

(* Conversely, take a1, a2 and (a4 - a5)/2 as the new basis. *)
Lemma relations_normal_form kappa : positively_spans v B ->
  two_relations v b1 b2 b3 b4 b5 kappa -> normal_form v b1 b2 b3 b4 b5 kappa.
Proof.
move=> all [s [s_gt0]]; pose a i := s i *: v i; rewrite -!/(a _).
move=> /eqP; rewrite addrC addr_eq0 => /eqP a3E.
move=> /eqP; rewrite addrC addr_eq0 => /eqP a5E.
pose M := \matrix_(k < 3) [:: a b1; a b2; 2%:R^-1 *: (a b4 - a b5)]`_k.
have [a1 a2 a3 a4 a5] : [/\ a b1 = vec3 1 0 0 *m M, a b2 = vec3 0 1 0 *m M,
    a b3 = vec3 (-1) (-1) 0 *m M, a b4 = vec3 (- (kappa / 2%:R)) 0 1 *m M
  & a b5 = vec3 (- (kappa / 2%:R)) 0 (-1) *m M].
  rewrite !vec3_mulmx !rowK /= a3E a5E; move: (a b1) (a b2) (a b4) => p q r.
  by split; entrywise; field.
have unitM : M \in unitmx.
  rewrite -row_full_unit -sub1mx.
  apply: submx_trans (submx_full _ (spanning_full all)) _.
  apply/span_on_subP => i iB; rewrite -(eqmx_scale _ (lt0r_neq0 (s_gt0 i))).
  by move: i iB; apply: all_five; rewrite -/(a _) ?(a1, a2, a3, a4, a5) submxMl.
exists s, (invmx M); split; rewrite ?unitmx_inv //.
by split; apply: (canLR (mulmxK unitM)).
Qed.

End NormalForm.

Section Theorems.
Variable R : rcfType.

Theorem theorem_20 : stated (Theorem_20 R).
Proof.
move=> I v B basis size.
have same b1 b2 b3 b4 b5 kappa : B = five b1 b2 b3 b4 b5 ->
    normal_form v b1 b2 b3 b4 b5 kappa <-> two_relations v b1 b2 b3 b4 b5 kappa.
  move=> BE; split; first exact: normal_form_relations.
  by apply: relations_normal_form; rewrite -BE; apply: basis.1.
split=> //.
have [b1 [b2 [b3 [b4 [b5 [BE circ one rest]]]]]] :=
  two_circuits_shape basis size.
exists b1, b2, b3, b4, b5; rewrite BE in size; case: rest => [pair|[circ' two]].
  exists 0; split; rewrite ?ltxx //; split=> //; apply/same => //.
  have /circuit_of_rankP/andP[/circuit_cancels/cancels_relation[c []]] := pair.
  move=> c_gt0 sum0; rewrite cards2 eqSS eqb1 => b45.
  rewrite big_setU1 ?inE // big_set1 in sum0.
  apply: relations_of_factors (c_gt0 _ (set21 _ _)) (c_gt0 _ (set22 _ _)) _ =>
    //.
  by rewrite scale0r add0r.
have form kappa : 0 < kappa -> normal_form v b1 b2 b3 b4 b5 kappa.
  by move=> kappa_gt0; apply/same => //; apply: relations_of_triangles.
exists 1; split=> //; last by move/eqP; rewrite oner_eq0.
by split; [apply: ler01 | apply/form/ltr01].
Qed.

Theorem lemma_21 : stated (Lemma_21 R).
Proof.
move=> I v b1 b2 b3 b4 b5 [[all _] _ _] none g _.
exact: short_representation.
Qed.

Theorem lemma_22 : stated (Lemma_22 R).
Proof.
move=> I v b1 b2 b3 b4 b5 /coupled_linked link none p i j q i' j'.
move=> cross pij cross' qij; split.
  apply: (same_second_end (linked_exchange link) none _ (type_swap pij) _
            (type_swap qij)); [by case: cross | by case: cross'].
exact: (same_second_end link none cross pij cross' qij).
Qed.

(* By Lemma 21, what lies in neither plane has a cross type. *)
Lemma outside_is_cross (I : finType) (v : I -> 'rV[R]_3) b1 b2 b3 b4 b5 g :
  coupled_basis v b1 b2 b3 b4 b5 -> no_full_circuit v ->
  ~~ (v g <= plane_of v b1 b2)%MS -> ~~ (v g <= plane_of v b1 b4)%MS ->
  exists i j, cross_type b2 b3 b4 b5 i j /\ has_type v g i j.
Proof.
move=> coupled none /negP notA /negP notB; have link := coupled_linked coupled.
have inA := linked_plane link; have inB := linked_plane (linked_exchange link).
have sides : forall i, i \in five b1 b2 b3 b4 b5 ->
    [\/ i = b1, i \in [set b2; b3] | i \in [set b4; b5]].
  by apply: all_five; rewrite ?set21 ?set22; by constructor.
have planes i : i \in five b1 b2 b3 b4 b5 -> ~ (v g <= v i)%MS.
  move=> /sides[->|/inA iA|/inB iB] /submx_trans on_line.
  - exact/notA/on_line/plane_left.
  - exact/notA/on_line.
  - exact/notB/on_line.
have [||[i [t [iB _ ray]]]|[i [j [iB jB _ gij]]]] :=
  lemma_21 coupled none (g := g).
- by apply/negP => /planes; apply.
- by apply: contra_not_neq notA => ->; apply: sub0mx.
- by case: (planes i iB); rewrite -eqmx_opp ray scalemx_sub.
have A1 := plane_left v b1 b2; have B1 := plane_left v b1 b4.
have both := type_sub gij.
case/sides: iB => [i1|i23|i45]; case/sides: jB => [j1|j23|j45].
- by case: notA; rewrite both ?i1 ?j1.
- by case: notA; rewrite both ?i1 // inA.
- by case: notB; rewrite both ?i1 // inB.
- by case: notA; rewrite both ?j1 // inA.
- by case: notA; rewrite both // inA.
- by exists i, j.
- by case: notB; rewrite both ?j1 // inB.
- by exists j, i; split=> //; apply: type_swap.
- by case: notB; rewrite both // inB.
Qed.

Theorem lemma_23 : stated (Lemma_23 R).
Proof.
move=> I v b1 b2 b3 b4 b5 coupled none; have link := coupled_linked coupled.
split; first exact: linked_triangle link.
  exact: linked_triangle (linked_exchange link).
have [/forallP covered|/forallPn[p /norP[pA pB]]] :=
  boolP [forall g, (v g <= plane_of v b1 b2) || (v g <= plane_of v b1 b4)]%MS.
  by left=> g; apply/orP.
have [i [j [cross pij]]] := outside_is_cross coupled none pA pB.
right; exists i, j; split=> // [|g];
  first exact: (cross_triangle link cross pij).
have [gA|gA] := boolP (v g <= plane_of v b1 b2)%MS; first exact: Or31.
have [gB|gB] := boolP (v g <= plane_of v b1 b4)%MS; first exact: Or32.
have [i' [j' [cross' gij]]] := outside_is_cross coupled none gA gB.
have [-> ->] := lemma_22 coupled none cross pij cross' gij.
by apply/Or33/(type_sub gij); [apply: plane_left | apply: plane_right].
Qed.

End Theorems.
