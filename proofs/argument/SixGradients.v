(* A smallest positively spanning set of six gradients: its classification
   (Proposition 37), two blocks with no cross (Proposition 38), crosses with a
   shared endpoint (Proposition 40), and the trichotomy that Theorem 47
   needs. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import LeastSquares OneBlock.
From RiskRatio Require Import Section5 ModelClass BlockClassValue.
From RiskRatio Require Import Terms Section2 Section7 PositiveSpan.
From RiskRatio Require Import PositiveBasisLemmas StrictSelections MinimalCone.
From RiskRatio Require Import Completion.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section TwoRays.
Variables (R : rcfType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).

(* With m + 2 members, the cone of dependences is plane. Take one extreme ray
   out of the relation of Lemma 5, as far as it goes: the other ray is left. *)
Lemma two_circuits B : positively_spans v B -> #|B| = m.+2 ->
  exists S T, [/\ circuit v S, circuit v T & B = S :|: T].
Proof.
move=> spanB size.
have [[_ /relation_dependence[l dep_l rows_l]] _ _ _] := lemma_5 spanB.
have /card_gt0P[i iB] : (0 < #|B|)%N by rewrite size.
have [S [circS iS SB]] := cancels_circuit (spanning_cancels spanB) iB.
have /circuitP[rankS [f dep_f rows_f]] := circS.
have [||t _ []] := @shrink_dependence _ _ _ v l f i dep_l _ dep_f.2.
- by rewrite rows_l rows_f.
- by rewrite (dependence_gt0 _ dep_f) rows_f.
set rest := fun j => _; set T := supp rest; rewrite rows_l.
move=> /dependence_relation/relation_cancels inT /properP[TB [k kB kT]].
have cover : B = S :|: T.
  apply/eqP; rewrite eqEsubset subUset SB TB !andbT; apply/subsetP => j.
  rewrite -rows_l -rows_f !inE /rest.
  by have [->|//] := eqVneq (f j) 0; rewrite mulr0 addr0.
exists S, T; split=> //.
suff [/pos_circuitP] : circuit_of_rank v (\rank (span_on v T)) T by [].
apply: small_circuit => //.
  apply: contraTneq (rank_leq_col (span_on v S)) => T0.
  by rewrite -ltnS rankS -(setU0 S) -T0 -cover size ltnn.
have inside : T \subset B :\ k by rewrite subsetD1 TB.
have : row_full (span_on v T + span_on v (B :\ k :\: T))%MS.
  rewrite -sub1mx -span_onU -{1}(setIidPr inside) setID.
  apply: submx_trans (cancels_spanD1 (spanning_cancels spanB) kB).
  by rewrite sub1mx spanning_full.
move/rank_of_part/(_ (leqnn _)); rewrite cardsD (setIidPr inside).
move: size (subset_leq_card inside); rewrite (cardsD1 k B) kB => -[->].
by move: (\rank _) #|T|; clear; lia.
Qed.

End TwoRays.

Section TwoBlocks.
Variables (R : rcfType) (D : dataset R 4).
Implicit Types (A C : {set D}) (W : 'M[R]_4).
Local Notation g := (grad D).

(** * Two triangles *)

(* Two planes that span R^4 meet in 0, and no member of a triangle is 0. *)
Lemma spanning_triangles A C : circuit_of_rank g 2 A -> circuit_of_rank g 2 C ->
  row_full (span_on g (A :|: C)) -> complementary_triangles A C.
Proof.
move=> triA triC; rewrite -sub1mx span_onU sub1mx => full.
have meet : (span_on g A :&: span_on g C)%MS = 0.
  apply/eqP; rewrite -mxrank_eq0 -(eqn_add2l 4) -{1}(eqP full) mxrank_sum_cap.
  by case: triA triC => _ _ -> [_ _ ->].
split=> //; apply/pred0P => i; apply/andP => -[iA iC].
have [j [k [_ rest _]]] := triangle_rest triA iA.
have := set21 j k; rewrite -rest => /setD1P[ji jA].
have [/pos_circuitP circA _ _] := triA.
suff: g i != 0 by rewrite -submx0 -meet sub_capmx !mem_span_on.
by apply: (circuit_neq0 circA jA); rewrite !inE eq_sym ji.
Qed.

(* The two triangles play the same part. *)
Lemma complementaryC A C :
  complementary_triangles A C -> complementary_triangles C A.
Proof. by case=> *; split; rewrite 1?disjoint_sym 1?capmxC 1?addsmxC. Qed.

(* A cross is a gradient that one member of each triangle cancels. *)
Lemma crossC A C h a c : cross A C h a c -> cross C A h c a.
Proof. by case=> ? ? ? /opposesC. Qed.

(* Each member of a triangle has another. *)
Lemma other_member A a : circuit_of_rank g 2 A -> a \in A ->
  exists2 b, b \in A & a != b.
Proof.
move/triangle_rest/[apply] => -[b [c [_ rest _]]].
by have := set21 b c; rewrite -rest => /setD1P[]; exists b; rewrite // eq_sym.
Qed.

(* Two members of each triangle span everything. *)
Lemma blocks_full A C a a' c c' W : complementary_triangles A C ->
  a \in A -> a' \in A -> a != a' -> c \in C -> c' \in C -> c != c' ->
  [&& g a <= W, g a' <= W, g c <= W & g c' <= W]%MS -> row_full W.
Proof.
case=> _ triA triC _ full aA a'A aa' cC c'C cc' /and4P[aW a'W cW c'W].
rewrite -sub1mx (submx_trans (submx_full _ full)) // addsmx_sub.
by rewrite (triangle_sub triA aA a'A) // (triangle_sub triC cC c'C).
Qed.

(* So a cross and its type are a triangle. *)
Lemma cross_triangle A C h a c : complementary_triangles A C ->
  cross A C h a c -> circuit_of_rank g 2 (h |: [set a; c]).
Proof.
move=> blocks [_ aA cC /opposes_triangle]; apply;
  have [_ triA triC _ _] := blocks.
have [[a' a'A aa'] [c' c'C cc']] :=
  (other_member triA aA, other_member triC cC).
rewrite -(leq_add2r 2); apply: rank_of_part (card_set2_le a' c').
apply: blocks_full blocks aA a'A aa' cC c'C cc' _.
by rewrite -!span_onU !mem_span_on // !inE eqxx ?orbT.
Qed.

(* Hence it can be decided whether a cross has a given type. *)
Definition is_cross A C h a c := [&& g h != 0, a \in A, c \in C &
  circuit g (h |: [set a; c]) && (#|h |: [set a; c]| == 3%N)].

(* A triangle gives the relation back. *)
Lemma crossP A C h a c : complementary_triangles A C ->
  reflect (cross A C h a c) (is_cross A C h a c).
Proof.
move=> blocks; apply: (iffP and4P) => [[nonzero aA cC /andP[circ three]]|hac].
  split=> //; apply: circuit_opposes circ (setU11 _ _) (setU1K _).
  by move: three (card_set2_le a c); rewrite cardsU1; lia.
by have /circuit_of_rankP := cross_triangle blocks hac; case: hac.
Qed.

(* With no long circuit, a gradient lies in one of the planes or is a cross. *)
Lemma plane_or_cross A C i : two_blocks A C ->
  no_circuit_of_rank D 3 -> no_circuit_of_rank D 4 ->
  [\/ (g i <= span_on g A)%MS, (g i <= span_on g C)%MS
    | exists a c, cross A C i a c].
Proof.
move=> [[_ _ [_ spanB _]] _] no3 no4.
have [->|nonzero] := eqVneq (g i) 0; first exact/Or31/sub0mx.
have [x [y [/setUP[] xS /setUP[] yS triple]]] :=
  short_support (no_long_circuit no3 no4) spanB nonzero.
- by apply: Or31; apply: opposes_sub triple _ _; apply: mem_span_on.
- by apply: Or33; exists x, y.
- by apply: Or33; exists y, x; split=> //; apply: opposesC.
- by apply: Or32; apply: opposes_sub triple _ _; apply: mem_span_on.
Qed.

(* The trichotomy of Theorem 47. If a type differs from (a, c) in a alone, and
   another in c alone, then those two differ in both. *)
Lemma cross_trichotomy A C : complementary_triangles A C ->
  [\/ forall h a c, ~ cross A C h a c, shared_endpoint A C
    | exists a1 a2 c1 c2, [/\ a1 != a2, c1 != c2,
        exists h, cross A C h a1 c1 & exists k, cross A C k a2 c2]].
Proof.
move=> blocks.
have search (P : D -> D -> bool) :
    (exists h a c, cross A C h a c /\ ~~ P a c) \/
    (forall h a c, cross A C h a c -> P a c).
  have [[[h a] c] /andP[/(crossP _ _ _ blocks) hac]|none] :=
    pickP (fun t => is_cross A C t.1.1 t.1.2 t.2 && ~~ P t.1.2 t.2).
    by left; exists h, a, c.
  by right=> h a c /(crossP _ _ _ blocks) hac; have /= := none (h, a, c);
    rewrite hac => /negbFE.
have [[h [a [c [hac _]]]]|none] := search (fun _ _ => false); last first.
  by apply: Or31 => h a c /none.
have occurs : exists h a c, cross A C h a c by exists h, a, c.
have [[h1 [a1 [c1 [cross1 new_a]]]]|same] := search (fun x _ => x == a);
  last first.
  by apply: Or32; split=> //; left; exists a => k x y /same/eqP.
have [[h2 [a2 [c2 [cross2 new_c]]]]|same] := search (fun _ y => y == c);
  last first.
  by apply: Or32; split=> //; right; exists c => k x y /same/eqP.
apply: Or33; have [old_c|?] := eqVneq c1 c; last first.
  by exists a1, a, c1, c; split=> //; [exists h1 | exists h].
have [old_a|?] := eqVneq a2 a; last first.
  by exists a2, a, c2, c; split=> //; [exists h2 | exists h].
by exists a1, a2, c1, c2; split;
  [rewrite old_a | rewrite old_c eq_sym | exists h1 | exists h2].
Qed.

(* Let every cross use a. Modulo one cross triangle, the plane of A is a line,
   and that of C is another, which holds the crosses too. *)
Lemma shared_lines A C h a c : complementary_triangles A C -> no_anchor D ->
  cross A C h a c ->
  (forall i, [\/ (g i <= span_on g A)%MS, (g i <= span_on g C)%MS
               | exists c', cross A C i a c']) ->
  on_two_lines D (span_on g (h |: [set a; c])).
Proof.
move=> [_ triA triC _ _] none [_ aA cC _] kinds; set P := span_on g _.
have [[a' a'A aa'] [c' c'C cc']] :=
  (other_member triA aA, other_member triC cC).
have [aP cP] : (g a <= P)%MS /\ (g c <= P)%MS.
  by rewrite !mem_span_on // !inE eqxx ?orbT.
have inP (z u : 'rV_4) : (z <= P)%MS -> (z <= P + u)%MS.
  by move/submx_trans; apply; apply: addsmxSl.
have lineA := triangle_sub triA aA a'A aa' (inP _ (g a') aP) (addsmxSr _ _).
have lineC := triangle_sub triC cC c'C cc' (inP _ (g c') cP) (addsmxSr _ _).
exists (g a'), (g c') => i; have /submx_trans along := feature_sub_grad i none.
case: (kinds i) => [inA|inC|[z [_ _ zC triple]]]; [left|right|right];
  apply: along.
- exact: submx_trans lineA.
- exact: submx_trans lineC.
apply: opposes_sub triple (inP _ _ aP) _.
exact: submx_trans (mem_span_on g zC) lineC.
Qed.

(** * Two blocks with no cross *)

(* The gradients of a whitened system are those at its optimum, 0. *)
Lemma gradient0 (i : D) : gradient 0 i = g i.
Proof. by rewrite /gradient /residual dot0l subr0. Qed.

(* So a triangle is a circuit of a block, in the words of Definitions.v. *)
Lemma triangle_block A : circuit_of_rank g 2 A -> exists C,
  [/\ positive_circuit 0 C, #|C| = 3%N
    & (\sum_(i in C) <<gradient 0 i>> == span_on g A)%MS].
Proof.
have same C : positively_dependent 0 C <-> pos_dependent g C.
  have sums c : \sum_(i in C) c i *: gradient 0 i = \sum_(i in C) c i *: g i.
    by apply: eq_bigr => i _; rewrite gradient0.
  split=> -[nonempty [c]].
    by rewrite sums; split=> //; exists c.
  by case; rewrite -sums; split=> //; exists c.
case=> -[/same dependent minimal] three _; exists A; split=> //.
  by split=> // S /minimal + /same.
by under eq_bigr do rewrite gradient0; rewrite submx_refl.
Qed.

Definition planes A C (j : 'I_2) := span_on g (if j == ord0 then A else C).

(* The system has the block structure (2, 2). *)
Lemma planes_are_blocks A C : two_blocks A C -> within_planes A C ->
  has_blocks D 0 (fun=> 2%N) (planes A C).
Proof.
move=> [[white none _] [_ triA triC _ full]] within.
have tri (j : 'I_2) :
  circuit_of_rank g 2 (if j == ord0 then A else C) by case: ifP.
split=> [w|||j||i|j].
- by rewrite !whitened_loss // lerD2l /excess dot0l dot_ge0.
- by rewrite whitened_loss // /excess dot0l addr0 ltr01.
- by rewrite /parts_of sum_nat_const card_ord andbT; apply/forallP.
- by case: (tri j).
- by rewrite big_ord_recl big_ord1; apply/eqP.
- have /submx_trans along := feature_sub_grad i none.
  by case: (within i) => /along; [exists ord0 | exists ord_max].
- exact: triangle_block.
Qed.

End TwoBlocks.

Section Statements.
Variable R : rcfType.

(* Neither circuit has five members, which would span. So one has four, or both
   have three and are disjoint. *)
Theorem proposition_37 : stated (Proposition_37 R).
Proof.
move=> D B [white _ [BG spanB least]] six.
have [S [T [circS circT cover]]] := two_circuits spanB six.
have [SB TB] : S \subset B /\ T \subset B by rewrite cover subsetUl subsetUr.
have sizes C : circuit (grad D) C -> C \subset B ->
    circuit_of_rank (grad D) 3 C \/ (#|C| <= 3)%N.
  move=> circC CB; have [four|] := eqVneq #|C| 4%N.
    by left; apply/circuit_of_rankP; rewrite circC four.
  have [five|] := eqVneq #|C| 5%N; last first.
    rewrite -(rank_circuit circC);
      move: (\rank _) (rank_leq_col (span_on (grad D) C)).
    by case=> [|[|[|[|[|]]]]]; right.
  suff: (#|B| <= #|C|)%N by rewrite six five.
  apply/least/full_circuit_spans/circuit_of_rankP; first exact: subset_trans BG.
  by rewrite circC five.
have completed C : circuit_of_rank (grad D) 3 C ->
    attains D 5 (energy_outside D (lin_span (grad D) C)).
  by move/(lemma_34 white); rewrite mul1r.
have [long|smallS] := sizes S circS SB.
  by left; exists S; split; [| |apply: completed|apply: energy_outside_le1].
have [long|smallT] := sizes T circT TB.
  by left; exists T; split; [| |apply: completed|apply: energy_outside_le1].
have [threeS threeT] : #|S| == 3%N /\ #|T| == 3%N.
  move: (leq_card_setU S T).1 smallS smallT; rewrite -cover six.
  by move: #|S| #|T|; clear; lia.
right; exists S, T; split=> //; apply: spanning_triangles.
- by apply/circuit_of_rankP; rewrite circS.
- by apply/circuit_of_rankP; rewrite circT.
- by rewrite -cover spanning_full.
Qed.

(* Theorem 15 completes the block of the larger energy. *)
Theorem proposition_38 : stated (Proposition_38 R).
Proof.
move=> D A C two /(planes_are_blocks two) direct; have [[white _ _] _] := two.
have blocks := direct_circuit_blocks white direct.
have [selects _ _ _] := theorem_15 R 1 (isT : 0 < 4)%N (block_parts direct).
pose share j := energy D 0 (planes A C j).
have [j _ least] := @arg_minP _ _ _ ord0 xpredT share isT.
apply: attains_weaken (selects _ _ [set~ j] blocks _) => //; last first.
  by rewrite cardsC1 card_ord.
rewrite /cost_outside (big_pred1 j) => [|k]; last by rewrite !inE negbK.
rewrite -energy_at_0 //; apply: le_trans (sum_energy_le1 direct).
by apply: le_trans (ler_sum _ least); rewrite sumr_const card_ord mulr_natl.
Qed.

(* The triangle of any cross will do, whichever endpoint is shared. *)
Lemma shared_star (D : dataset R 4) (A C : {set D}) :
  two_blocks A C -> shared_endpoint A C ->
  no_circuit_of_rank D 3 -> no_circuit_of_rank D 4 ->
  exists2 S, circuit_of_rank (grad D) 2 S &
    on_two_lines D (lin_span (grad D) S).
Proof.
move=> two [[h [a [c hac]]] shared] no3 no4.
have kinds i := plane_or_cross i two no3 no4.
have [[_ none _] blocks] := two.
case: shared => -[e same]; have endpoint := same _ _ _ hac.
  exists (h |: [set a; c]); first exact: cross_triangle blocks hac.
  apply: (shared_lines blocks none hac) => i.
  case: (kinds i) => [||[x [y ixy]]]; [exact: Or31 | exact: Or32 |].
  by apply: Or33; exists y; rewrite endpoint -(same _ _ _ ixy).
move/complementaryC: blocks => blocks; move/crossC: hac => hca.
exists (h |: [set c; a]); first exact: cross_triangle blocks hca.
apply: (shared_lines blocks none hca) => i.
case: (kinds i) => [||[x [y ixy]]]; [exact: Or32 | exact: Or31 |].
by apply: Or33; exists x; rewrite endpoint -(same _ _ _ ixy); apply: crossC.
Qed.

(* A circuit of rank 4 would span. So Lemma 35 applies to that triangle. *)
Theorem proposition_40 : stated (Proposition_40 R).
Proof.
move=> D A C two shared no3 no5; have [[white _ _] _] := two.
have [S circS|S] := shared_star two shared no3; last exact: lemma_35.
by apply: no5 (full_circuit_spans circS); case: circS.
Qed.

End Statements.
