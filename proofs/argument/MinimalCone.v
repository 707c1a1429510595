(* Lemma 33, the minimal cone representation, and the two notions in which the
   case analysis of Section 7 is written: a strictly positive combination of a
   set, and a vector that is cancelled by two others. If no circuit is longer
   than a triangle, then two members of a positive basis cancel each vector. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Span Combinations Circuits.
From RiskRatio Require Import Terms Section7 PositiveSpan.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section MinimalCone.
Variable R : rcfType.

(* The representation of -g is a dependence that involves g. Shifting it along
   relations, until none is left, gives a circuit through g. *)
Theorem lemma_33 : stated (Lemma_33 R).
Proof.
move=> m I v B i spanB _.
have cancelled : cancels v (i |: B).
  by move=> j _; apply: in_coneS (subsetUr _ _) (spanB _).
have [C [circC iC]] := cancels_circuit cancelled (setU11 i B).
rewrite -subDset => inB; have [f f_gt0 /eqP sum0] := circuit_relation circC iC.
exists (C :\ i), f; split=> //.
- exact/eqP/circuit_independent.
- by apply/eqP; rewrite eq_sym -addr_eq0 addrC.
- by apply/circuit_of_rankP; rewrite setD1K // circC (cardsD1 i C) iC /=.
Qed.

End MinimalCone.

(* A set has no more members than the list that names them. *)
Lemma card_set2_le (I : finType) (x y : I) : (#|[set x; y]| <= 2)%N.
Proof. by rewrite cards2 ltnS leq_b1. Qed.

(* The same for a union. *)
Lemma card_setU_le (I : finType) (S T : {set I}) k l :
  (#|S| <= k -> #|T| <= l -> #|S :|: T| <= k + l)%N.
Proof. by move=> Sk Tl; rewrite (leq_trans (leq_card_setU S T)) ?leq_add. Qed.

(* And for three members. *)
Lemma card_set3_le (I : finType) (x y z : I) : (#|x |: [set y; z]| <= 3)%N.
Proof. exact: card_setU_le (eq_leq (cards1 x)) (card_set2_le y z). Qed.

Section Families.
Variables (R : realFieldType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (A B C S T : {set I}) (i x y z : I) (u w : 'rV[R]_m).
Implicit Types (W : 'M[R]_m).

(** * Strictly positive combinations *)

Definition interior S u := exists2 kappa : I -> R,
  forall j, j \in S -> 0 < kappa j & u = \sum_(j in S) kappa j *: v j.

(* One member, with the coefficient 1. *)
Lemma interior1 i : interior [set i] (v i).
Proof. by exists (fun=> 1); rewrite ?big_set1 ?scale1r ?ltr01. Qed.

(* Scale the coefficients. *)
Lemma interiorZ S t u : 0 < t -> interior S u -> interior S (t *: u).
Proof.
move=> t_gt0 [c c_gt0 ->]; exists (fun j => t * c j).
  by move=> j /c_gt0; apply: mulr_gt0.
by rewrite scaler_sumr; apply: eq_bigr => j _; rewrite scalerA.
Qed.

(* Extend both sets of coefficients by zeros, and add them. *)
Lemma interiorD S T u w :
  interior S u -> interior T w -> interior (S :|: T) (u + w).
Proof.
move=> [c c_gt0 ->] [f f_gt0 ->].
exists (fun j => (if j \in S then c j else 0) + (if j \in T then f j else 0)).
  move=> j; move: (c_gt0 j) (f_gt0 j); rewrite inE.
  case: (j \in S); case: (j \in T) => //= inS inT _.
  - by rewrite addr_gt0 ?inS ?inT.
  - by rewrite addr0 inS.
  - by rewrite add0r inT.
rewrite [X in X + _]big_mkcond [X in _ + X]big_mkcond [RHS]big_mkcond.
rewrite -big_split; apply: eq_bigr => j _; rewrite inE scalerDl.
by case: (j \in S); case: (j \in T); rewrite /= ?scale0r ?addr0.
Qed.

(* If -g is such a combination, then g and the set cancel. *)
Lemma interior_cancels S i : interior S (- v i) -> cancels v (i |: S).
Proof.
move/(interiorD (interior1 i)); rewrite subrr => -[c c_gt0 /esym sum0].
exact: (relation_cancels (c := c)).
Qed.

(* If the set is independent too, they are a circuit. *)
Lemma interior_circuit r S i : interior S (- v i) ->
  (#|S| <= r <= \rank (span_on v S))%N -> circuit_of_rank v r (i |: S).
Proof.
move=> /interior_cancels cancelled /andP[few large]; apply: small_circuit => //.
- by apply/set0Pn; exists i; apply: setU11.
- by rewrite (leq_trans large) // mxrankS // span_onS ?subsetUr.
- exact: card_setU_le (eq_leq (cards1 i)) few.
Qed.

(** * Three vectors that cancel *)

(* With x = y, this says that i and x are an opposite pair. *)
Definition opposes i x y := exists alpha beta,
  [/\ 0 < alpha, 0 < beta & v i + alpha *: v x + beta *: v y = 0].

(* The order of the last two does not matter. *)
Lemma opposesC i x y : opposes i x y -> opposes i y x.
Proof. by case=> a [b [a_gt0 b_gt0]]; rewrite addrAC; exists b, a. Qed.

(* Nor does that of the first two: divide by the coefficient of x. *)
Lemma opposes_swap i x y : opposes i x y -> opposes x i y.
Proof.
case=> a [b [a_gt0 b_gt0 sum0]]; exists a^-1, (a^-1 * b).
split; rewrite ?mulr_gt0 ?invr_gt0 // -[RHS](scaler0 _ a^-1) -sum0.
by rewrite !scalerDr scalerK ?lt0r_neq0 // scalerA (addrC (v x)).
Qed.

(* Solve the relation for the first vector. *)
Lemma opposesE i x y : opposes i x y ->
  exists a b, [/\ 0 < a, 0 < b & - v i = a *: v x + b *: v y].
Proof.
case=> a [b [a_gt0 b_gt0 /eqP]]; rewrite -addrA addr_eq0 => /eqP->.
by exists a, b; rewrite opprK.
Qed.

(* A subspace that holds two of the three holds the third. *)
Lemma opposes_sub i x y W :
  opposes i x y -> (v x <= W)%MS -> (v y <= W)%MS -> (v i <= W)%MS.
Proof.
case/opposesE=> a [b [_ _ same]] xW yW.
by rewrite -eqmx_opp same addmx_sub ?scalemx_sub.
Qed.

(* The same relation, as a strictly positive combination. *)
Lemma opposes_interior i x y : opposes i x y -> interior [set x; y] (- v i).
Proof.
case/opposesE=> a [b [a_gt0 b_gt0 ->]].
by apply: interiorD; apply: interiorZ (interior1 _).
Qed.

(* A cone that holds x and y holds the opposite of i. *)
Lemma opposes_cone S i x y :
  opposes i x y -> x \in S -> y \in S -> in_cone v S (- v i).
Proof.
case/opposesE=> a [b [/ltW a_ge0 /ltW b_ge0 ->]] xS yS.
by apply: in_coneD; apply: in_coneZ => //; apply: in_cone_mem.
Qed.

(* If x and y are independent, the three are a triangle. *)
Lemma opposes_triangle i x y : opposes i x y ->
  (2 <= \rank (span_on v [set x; y]))%N ->
  circuit_of_rank v 2 (i |: [set x; y]).
Proof.
by move=> /opposes_interior/interior_circuit + two; apply; rewrite card_set2_le.
Qed.

(* A negative multiple of x is two halves. *)
Lemma opposes_pair i x t : 0 < t -> v i + t *: v x = 0 -> opposes i x x.
Proof.
move=> t_gt0 sum0; exists (t / 2%:R), (t / 2%:R).
by rewrite -addrA -scalerDl -splitr divr_gt0 ?ltr0n.
Qed.

(** * Triangles *)

(* In a circuit, the other members cancel any one. Here they are x and y. *)
Lemma circuit_opposes C i x y :
  circuit v C -> i \in C -> C :\ i = [set x; y] -> opposes i x y.
Proof.
move=> circC iC rest; have [f] := circuit_relation circC iC; rewrite rest.
have [<-|xy] := eqVneq x y => f_gt0.
  by rewrite setUid big_set1; apply/opposes_pair/f_gt0/set21.
rewrite big_setU1 ?inE //= big_set1 addrA => sum0.
by exists (f x), (f y); rewrite !f_gt0 ?set21 ?set22.
Qed.

(* Name the two other members of a triangle. *)
Lemma triangle_rest A x : circuit_of_rank v 2 A -> x \in A ->
  exists y z, [/\ y != z, A :\ x = [set y; z] & opposes x y z].
Proof.
move=> /circuit_of_rankP/andP[circA three] xA.
have /cards2P[y [z [yz rest]]] : #|A :\ x| == 2%N.
  by rewrite (cardsD1 x A) xA in three.
by exists y, z; split=> //; apply: circuit_opposes rest.
Qed.

(* Name the third member. *)
Lemma triangle_third A x y :
  circuit_of_rank v 2 A -> x \in A -> y \in A -> x != y ->
  exists z, [/\ z \in A, A :\ z = [set x; y] & opposes z x y].
Proof.
move=> /circuit_of_rankP/andP[circA /eqP three] xA yA xy.
have two : #|[set x; y]| = 2%N by rewrite cards2 xy.
have /properP[inA [z zA other]] : [set x; y] \proper A.
  by rewrite properEcard subUset !sub1set xA yA two three.
have rest : A :\ z = [set x; y].
  apply/esym/eqP; rewrite eqEcard subsetD1 inA other two.
  by move: three; rewrite (cardsD1 z A) zA => -[->].
by exists z; split=> //; apply: circuit_opposes rest.
Qed.

(* A subspace holds the span of a union if it holds both parts. *)
Lemma spanU_sub S T W : (span_on v (S :|: T) <= W)%MS =
  (span_on v S <= W)%MS && (span_on v T <= W)%MS.
Proof. by rewrite span_onU addsmx_sub. Qed.

(* The span of two members. *)
Lemma span2_sub x y W :
  (span_on v [set x; y] <= W)%MS = (v x <= W)%MS && (v y <= W)%MS.
Proof. by rewrite spanU_sub !span_on1. Qed.

(* Any two members of a triangle span its plane. *)
Lemma triangle_sub A x y W :
  circuit_of_rank v 2 A -> x \in A -> y \in A -> x != y ->
  (v x <= W)%MS -> (v y <= W)%MS -> (span_on v A <= W)%MS.
Proof.
move=> triangle xA yA xy xW yW; have [/pos_circuitP circA _ _] := triangle.
have [z [zA rest _]] := triangle_third triangle xA yA xy.
by rewrite (submx_trans (circuit_spanD1 circA zA)) // rest span2_sub xW.
Qed.

(* In a circuit of at most three, a nonzero member has one or two others. *)
Lemma short_circuit C i : circuit v C -> (#|C| <= 3)%N -> i \in C -> v i != 0 ->
  exists x y, [/\ x \in C :\ i, y \in C :\ i & opposes i x y].
Proof.
move=> circC + iC nonzero; rewrite (cardsD1 i C) iC ltnS => few.
suff [x [y rest]] : exists x y, C :\ i = [set x; y].
  by exists x, y; rewrite rest set21 set22; split=> //;
    apply: circuit_opposes rest.
case size : #|C :\ i| few => [|[|[|//]]] _; move/eqP: size.
- rewrite cards_eq0 => /eqP none; have [f _ /eqP] := circuit_relation circC iC.
  by rewrite none big_set0 addr0 (negPf nonzero).
- by case/cards1P=> x ->; exists x, x; rewrite setUid.
- by case/cards2P=> x [y [_ ->]]; exists x, y.
Qed.

(* If two sets together span, each has the rank that the other leaves. *)
Lemma rank_of_part S T k : row_full (span_on v S + span_on v T)%MS ->
  (#|T| <= k)%N -> (m <= \rank (span_on v S) + k)%N.
Proof.
move=> /eqP full few; rewrite -[X in (X <= _)%N]full.
rewrite (leq_trans (mxrank_adds_leqif _ _)) // leq_add2l.
exact: leq_trans (rank_span_on_le_card v T) few.
Qed.

(* A circuit of full rank positively spans. *)
Lemma full_circuit_spans C : circuit_of_rank v m C -> positively_spans v C.
Proof.
by case=> /pos_circuitP/circuit_cancels opposite _ /eqP;
  apply: cancels_spanning.
Qed.

End Families.

(** * Dimension 4 *)

Section DimensionFour.
Variables (R : rcfType) (I : finType) (v : I -> 'rV[R]_4).

(* A circuit has the rank 4 at most, so only two sizes are left to exclude. *)
Lemma no_long_circuit :
  (forall C, ~ circuit_of_rank v 3 C) -> (forall C, ~ circuit_of_rank v 4 C) ->
  forall C, circuit v C -> (#|C| <= 3)%N.
Proof.
move=> no3 no4 C circC; have := rank_leq_col (span_on v C).
have /circuit_of_rankP := no3 C; have /circuit_of_rankP := no4 C.
by rewrite circC -(rank_circuit circC); lia.
Qed.

(* Then the support of Lemma 33 has at most two members. *)
Lemma short_support (B : {set I}) i :
  (forall C, circuit v C -> (#|C| <= 3)%N) -> positively_spans v B ->
  v i != 0 -> exists x y, [/\ x \in B, y \in B & opposes v i x y].
Proof.
move=> short spanB nonzero.
have [T [_ [TB _ _ _ [/pos_circuitP circ _ _]]]] := lemma_33 spanB nonzero.
have [x [y [xT yT]]] := short_circuit circ (short _ circ) (setU11 i T) nonzero.
have /subsetP inB : (i |: T) :\ i \subset B by rewrite subDset setUS.
by exists x, y; rewrite !inB.
Qed.

End DimensionFour.
