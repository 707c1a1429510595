(* Tools for positive spanning. A set "cancels" if its cone holds the opposite
   of each member; then its cone is its span. The paper's positive circuits are
   the circuits of Circuits.v, so positive spanning can be decided. The file
   ends with Steinitz's theorem. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Span Combinations Circuits Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* The tactics ring and field tell apart two spellings of one matrix entry or
   dot product. This gives each a single name. *)
Ltac name_atoms :=
  repeat match goal with
  | |- context [@dot ?R ?d ?u ?w] => move: (@dot R d u w) => ?
  | |- context [@fun_of_matrix ?R ?m ?n ?A ?i ?j] =>
      move: (@fun_of_matrix R m n A i j) => ?
  end.

(* Turns an equation between vectors into the equation between their entries. *)
Ltac entrywise := apply/rowP => ?; rewrite !mxE; name_atoms.

Section Cones.
Variables (R : realFieldType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (B C G S T : {set I}) (c f : I -> R) (x y : 'rV[R]_m).

(* Two names for one subspace. *)
Lemma lin_spanE S : lin_span v S = span_on v S.
Proof. by []. Qed.

(** * The cone of a set *)

(* It holds the empty combination. *)
Lemma in_cone0 S : in_cone v S 0.
Proof. by exists (fun=> 0); rewrite // big1 // => i _; rewrite scale0r. Qed.

(* Add the coefficients. *)
Lemma in_coneD S x y : in_cone v S x -> in_cone v S y -> in_cone v S (x + y).
Proof.
move=> [c c_ge0 ->] [f f_ge0 ->]; exists (fun i => c i + f i).
  by move=> i; rewrite addr_ge0.
by rewrite -big_split; apply: eq_bigr => i _; rewrite scalerDl.
Qed.

(* Scale the coefficients. *)
Lemma in_coneZ S t x : 0 <= t -> in_cone v S x -> in_cone v S (t *: x).
Proof.
move=> t_ge0 [c c_ge0 ->]; exists (fun i => t * c i).
  by move=> i; rewrite mulr_ge0.
by rewrite scaler_sumr; apply: eq_bigr => i _; rewrite scalerA.
Qed.

(* A positive factor can be divided out. *)
Lemma in_cone_unscale S t x : 0 < t -> in_cone v S (t *: x) -> in_cone v S x.
Proof.
move=> t_gt0 /(@in_coneZ _ t^-1); rewrite scalerK ?lt0r_neq0 //; apply.
by rewrite invr_ge0 ltW.
Qed.

(* It holds each member. *)
Lemma in_cone_mem S i : i \in S -> in_cone v S (v i).
Proof.
move=> iS; exists (single i 1); first by move=> j; apply/single_ge0/ler01.
by rewrite -combination_on ?supp_single // combination_single scale1r.
Qed.

(* It is closed under finite sums. *)
Lemma in_cone_sum S (J : finType) (P : pred J) (F : J -> 'rV_m) :
  (forall j, P j -> in_cone v S (F j)) -> in_cone v S (\sum_(j | P j) F j).
Proof. by apply: big_ind; [apply: in_cone0 | apply: in_coneD]. Qed.

(* It is the least cone that holds the members. *)
Lemma in_cone_trans S T x :
  (forall i, i \in S -> in_cone v T (v i)) -> in_cone v S x -> in_cone v T x.
Proof.
by move=> ST [c c_ge0 ->]; apply: in_cone_sum => i /ST; apply: in_coneZ.
Qed.

(* More members give a larger cone. *)
Lemma in_coneS S T x : S \subset T -> in_cone v S x -> in_cone v T x.
Proof. by move/subsetP=> ST; apply: in_cone_trans => i /ST/in_cone_mem. Qed.

(* The cone lies in the span. *)
Lemma in_cone_span S x : in_cone v S x -> (x <= span_on v S)%MS.
Proof. by case=> c _ ->; apply/span_onP; exists c. Qed.

(** * Sets that cancel *)

Definition cancels S := forall i, i \in S -> in_cone v S (- v i).

(* Solve the relation for one member. *)
Lemma relation_cancels S c : positive_relation v S c -> cancels S.
Proof.
case=> c_gt0 sum0 i iS; apply: (in_cone_unscale (c_gt0 i iS)).
move/eqP: sum0; rewrite (big_setD1 i iS) /= addrC addr_eq0 scalerN => /eqP<-.
apply: in_cone_sum => j /setD1P[_ jS].
by apply/in_coneZ/in_cone_mem => //; apply/ltW/c_gt0.
Qed.

(* The opposite of the sum of all members is in the cone: add the two. *)
Lemma cancels_relation S : cancels S -> exists c, positive_relation v S c.
Proof.
move=> /in_cone_sum[c c_ge0 opposite]; exists (fun i => 1 + c i); split.
  by move=> i _; rewrite ltr_wpDr ?ltr01.
under eq_bigr do rewrite scalerDl scale1r.
by rewrite big_split /= -opposite sumrN subrr.
Qed.

(* A negative multiple of x is a positive multiple of its opposite. *)
Lemma line_in_cone S t x :
  in_cone v S x -> in_cone v S (- x) -> in_cone v S (t *: x).
Proof.
move=> plus minus; have [t_ge0|/ltW t_le0] := lerP 0 t; first exact: in_coneZ.
by rewrite -[t]opprK scaleNr -scalerN; apply: in_coneZ; rewrite ?oppr_ge0.
Qed.

(* A cone that holds the lines of some members holds their span. *)
Lemma span_in_cone S T x :
  (forall i, i \in S -> in_cone v T (v i) /\ in_cone v T (- v i)) ->
  (x <= span_on v S)%MS -> in_cone v T x.
Proof.
move=> both /span_onP[c ->]; apply: in_cone_sum => i /both[].
exact: line_in_cone.
Qed.

(* So the cone of a set that cancels is its span. *)
Lemma cancels_span S x : cancels S -> (x <= span_on v S)%MS -> in_cone v S x.
Proof.
move=> opposite; apply: span_in_cone => i iS.
by split; [apply: in_cone_mem | apply: opposite].
Qed.

(* Each member is cancelled within its own part. *)
Lemma cancelsU S T : cancels S -> cancels T -> cancels (S :|: T).
Proof.
move=> inS inT i /setUP[/inS|/inT]; apply: in_coneS.
  exact: subsetUl.
exact: subsetUr.
Qed.

(* A positively spanning set spans. *)
Lemma spanning_full S : positively_spans v S -> row_full (span_on v S).
Proof.
by move=> all; rewrite -sub1mx; apply/rV_subP => x _; apply/in_cone_span.
Qed.

(* Its cone holds the opposites too. *)
Lemma spanning_cancels S : positively_spans v S -> cancels S.
Proof. by move=> all i _. Qed.

(* These two properties are enough. *)
Lemma cancels_spanning S :
  cancels S -> row_full (span_on v S) -> positively_spans v S.
Proof. by move=> opposite full x; apply/cancels_span/submx_full. Qed.

(* So is a cone that holds a positively spanning set. *)
Lemma spanning_trans S T : positively_spans v S ->
  (forall i, i \in S -> in_cone v T (v i)) -> positively_spans v T.
Proof. by move=> all ST x; apply: in_cone_trans ST _. Qed.

(** * Positive circuits *)

(* Extend the coefficients by zeros. *)
Lemma relation_dependence S c :
  positive_relation v S c -> exists2 f, dependence v f & supp f = S.
Proof.
case=> c_gt0 sum0; exists (fun i => if i \in S then c i else 0); first split.
- by move=> i; case: ifP => // /c_gt0/ltW.
- rewrite -[RHS]sum0 big_mkcond; apply: eq_bigr => i _.
  by case: ifP; rewrite ?scale0r.
apply/setP => i; rewrite inE.
by case: ifP => [/c_gt0/lt0r_neq0|]; rewrite ?eqxx.
Qed.

(* Conversely, leave the zeros out. *)
Lemma dependence_relation f : dependence v f -> positive_relation v (supp f) f.
Proof.
move=> dep; split; first by move=> i; rewrite (dependence_gt0 _ dep).
by rewrite -combination_on //; case: dep.
Qed.

(* A circuit has a positive relation. *)
Lemma circuit_cancels C : circuit v C -> cancels C.
Proof. by case/circuitP=> _ [f /dependence_relation/relation_cancels + <-]. Qed.

(* In a set that cancels, each member lies on a circuit. *)
Lemma cancels_circuit S i : cancels S -> i \in S ->
  exists C, [/\ circuit v C, i \in C & C \subset S].
Proof.
case/cancels_relation=> c /relation_dependence[f dep <-].
exact: circuit_through.
Qed.

(* A member of such a set is spanned by the others. *)
Lemma cancels_spanD1 S i :
  cancels S -> i \in S -> (span_on v S <= span_on v (S :\ i))%MS.
Proof.
case/cancels_relation=> c /relation_dependence[f [_ sum0] fS] iS.
apply/span_on_subP => j jS; have [->|ji] := eqVneq j i.
  by apply: (spanned_by_others _ sum0); rewrite fS.
by rewrite mem_span_on // !inE ji.
Qed.

(* So the set has more members than its rank. *)
Lemma cancels_rank S : cancels S -> S != set0 -> (\rank (span_on v S) < #|S|)%N.
Proof.
move=> opposite /set0Pn[i iS]; rewrite (cardsD1 i S) iS ltnS.
exact: leq_trans (mxrankS (cancels_spanD1 _ iS)) (rank_span_on_le_card _ _).
Qed.

(* To span R^m positively takes more than m vectors. *)
Lemma spanning_card S : (0 < m)%N -> positively_spans v S -> (m < #|S|)%N.
Proof.
move=> m_gt0 all; have /eqP rankS := spanning_full all.
rewrite -[X in (X < _)%N]rankS (cancels_rank (spanning_cancels all)) //.
by apply: contraTneq m_gt0 => S0; rewrite -rankS S0 span_on0 mxrank0.
Qed.

(* Minimal dependence is the same as one member more than the rank. *)
Lemma pos_circuitP C : reflect (pos_circuit v C) (circuit v C).
Proof.
have dependent S : circuit v S -> pos_dependent v S.
  move=> circS; split; first exact/set0Pn/(circuit_nonempty circS).
  exact/cancels_relation/circuit_cancels.
apply: (iffP idP) => [circC|[[/set0Pn[i iC] [c /relation_cancels]]]].
  split=> [|S /properP[SC [i iC iS]]]; first exact: dependent.
  case=> /set0Pn[j jS] [c /relation_dependence[f [_ sum0] fS]].
  have inside : supp f \subset C :\ i by rewrite fS subsetD1 SC.
  move: jS; rewrite -fS inE.
  by rewrite (independent_relation (circuit_independent circC iC) inside) ?eqxx.
case/cancels_circuit/(_ iC)=> S [circS _ /eqVproper[<- //|SC]] /(_ S SC)[].
exact: dependent.
Qed.

(* So either of the size and the rank gives the other. *)
Lemma circuit_of_rankP r C :
  reflect (circuit_of_rank v r C) (circuit v C && (#|C| == r.+1)).
Proof.
apply: (iffP andP) => [[circC /eqP size]|[/pos_circuitP-> -> _] //].
split=> //; first exact/pos_circuitP.
by apply: succn_inj; rewrite -size; apply: rank_circuit.
Qed.

(* A set that cancels is a circuit if it is small enough. *)
Lemma small_circuit r C : cancels C -> C != set0 ->
  (r <= \rank (span_on v C))%N -> (#|C| <= r.+1)%N -> circuit_of_rank v r C.
Proof.
move=> opposite /(cancels_rank opposite) fewer large small.
apply/circuit_of_rankP/andP; split; last by lia.
apply/circuitP; split; first by lia.
by have [c /relation_dependence] := cancels_relation opposite.
Qed.

(** * Smallest positively spanning sets *)

Definition spanning S := row_full (span_on v S) &&
  [forall i in S, exists C, circuit_in v S C && (i \in C)].

(* Positive spanning can be decided, by looking at the circuits. *)
Lemma spanningP S : reflect (positively_spans v S) (spanning S).
Proof.
apply: (iffP andP) => [[full /forall_inP covered]|all].
  apply: cancels_spanning full => i /covered/existsP[C /andP[/andP[circC CS]]].
  by move/(circuit_cancels circC); apply: in_coneS.
split; first exact: spanning_full.
apply/forall_inP => i /(cancels_circuit (spanning_cancels all)).
case=> C [circC iC CS].
by apply/existsP; exists C; rewrite /circuit_in circC CS.
Qed.

(* So some positively spanning subset has the fewest members. *)
Lemma smallest_spanning_exists G :
  positively_spans v G -> exists B, smallest_spanning v G B.
Proof.
move/spanningP=> all; pose P B := (B \subset G) && spanning B.
have PG : P G by rewrite /P subxx.
have [B /andP[BG /spanningP spanB] least] := arg_minnP (fun B => #|B|) PG.
by exists B; split=> // S SG /spanningP spanS; rewrite least // /P SG.
Qed.

(* It is a positive basis. *)
Lemma smallest_spanning_basis G B :
  smallest_spanning v G B -> positive_basis v B.
Proof.
case=> BG spanB least; split=> // S SB /least.
by rewrite leqNgt proper_card // (subset_trans (proper_sub SB)) // => /(_ isT).
Qed.

(* No member of a positive basis is in the cone of the others. *)
Lemma basis_member B b :
  positive_basis v B -> b \in B -> ~ in_cone v (B :\ b) (v b).
Proof.
case=> all least bB spare; apply: (least _ (properD1 bB)).
apply: (spanning_trans all) => i iB; have [-> //|ib] := eqVneq i b.
by apply: in_cone_mem; rewrite !inE ib.
Qed.

(* In particular none is 0. *)
Lemma basis_neq0 B b : positive_basis v B -> b \in B -> v b != 0.
Proof.
move=> basis /(basis_member basis); apply: contra_not_neq => ->.
exact: in_cone0.
Qed.

(* A positively spanning part of it is all of it. *)
Lemma basis_minimal B S :
  positive_basis v B -> S \subset B -> positively_spans v S -> S = B.
Proof. by case=> _ least /eqVproper[//|/least]. Qed.

(* The two vectors of a circuit of size 2 are opposite. *)
Lemma pair_opposite C i : circuit v C -> #|C| = 2%N -> i \in C ->
  exists j t, [/\ C = [set i; j], 0 < t & v j = - (t *: v i)].
Proof.
move=> circC two iC; have /cards1P[j rest] : #|C :\ i| == 1%N.
  by move: two; rewrite (cardsD1 i C) iC => -[->].
have [f] := circuit_relation circC iC; rewrite rest big_set1.
move=> /(_ j (set11 j)) f_gt0 /eqP; rewrite addr_eq0 => /eqP opposite.
exists j, (f j)^-1; rewrite -rest setD1K // invr_gt0 opposite scalerN opprK.
by rewrite scalerK ?lt0r_neq0.
Qed.

End Cones.

Arguments pos_circuitP {R m I v C}.
Arguments circuit_of_rankP {R m I v r C}.
Arguments spanningP {R m I v S}.

(** * Quotients *)

Section Quotients.
Variables (R : realFieldType) (m k : nat) (I : finType) (v : I -> 'rV[R]_m).
Variable pi : 'M[R]_(m, k).
Implicit Types (S T : {set I}) (x : 'rV[R]_m).
Local Notation image := (fun i => v i *m pi).

(* A linear map keeps the coefficients of a combination. *)
Lemma combination_mulmx S (c : I -> R) :
  (\sum_(i in S) c i *: v i) *m pi = \sum_(i in S) c i *: (v i *m pi).
Proof. by rewrite mulmx_suml; apply: eq_bigr => i _; rewrite scalemxAl. Qed.

(* So it sends a cone into the cone of the images. *)
Lemma in_cone_mulmx S x : in_cone v S x -> in_cone image S (x *m pi).
Proof. by case=> c c_ge0 ->; exists c; rewrite ?combination_mulmx. Qed.

(* Lift a combination, and absorb the error in the cone of T. *)
Lemma in_cone_lift T S x : cancels v T -> (kermx pi <= span_on v T)%MS ->
  in_cone image S (x *m pi) -> in_cone v (T :|: S) x.
Proof.
move=> opposite kernel [c c_ge0]; rewrite -combination_mulmx => same.
rewrite -(subrK (\sum_(i in S) c i *: v i) x); apply: in_coneD.
  apply/(in_coneS (subsetUl _ _))/(cancels_span opposite).
  by apply: submx_trans kernel; rewrite sub_kermx mulmxBl same subrr.
by apply: (in_coneS (subsetUr _ _)); exists c.
Qed.

End Quotients.

(** * Steinitz's theorem *)

Section Steinitz.
Variables (R : realFieldType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (G S T : {set I}).
Local Notation rank S := (\rank (span_on v S)).

(* Add a circuit of the quotient by T. For rank r it costs r + 1 members. *)
Lemma add_quotient_circuit G T : cancels v G -> cancels v T ->
  (rank T < rank G)%N ->
  exists C : {set I}, [/\ C \subset G, cancels v (T :|: C),
    (rank T < rank (T :|: C))%N & (#|C| + rank T = (rank (T :|: C)).+1)%N].
Proof.
move=> inG inT /outside_span_on[i iG outside].
pose w := modulo (span_on v T) v.
have quotient : cancels w G.
  by move=> j /inG/(in_cone_mulmx (cokermx (span_on v T))); rewrite mulNmx.
have [C [circC iC CG]] := cancels_circuit quotient iG.
have ranks : rank (T :|: C) = (\rank (span_on w C) + rank T)%N.
  by rewrite rank_span_on_modulo setUC span_onU.
exists C; rewrite ranks -addSn (rank_circuit circC); split=> //.
  move=> j /setUP[/inT|/(circuit_cancels circC) opposite].
    exact/in_coneS/subsetUl.
  apply: (in_cone_lift (pi := cokermx (span_on v T))); rewrite ?mulNmx //.
  by rewrite kermx_cokermx.
rewrite -add1n leq_add2r (leq_trans _ (mxrankS (mem_span_on w iC))) //.
by rewrite rank_rV /w /modulo -submxE outside.
Qed.

(* A part T that cancels grows to one that spans G, at two members a rank. *)
Lemma steinitz_from G T : cancels v G -> cancels v T -> T \subset G ->
  exists S, [/\ S \subset G, cancels v S, (span_on v G <= span_on v S)%MS
              & (#|S| + 2 * rank T <= #|T| + 2 * rank G)%N].
Proof.
move=> inG; have [n] := ubnP (rank G - rank T).
elim: n T => // n IH T gap inT TG.
have [full|lower] := leqP (rank G) (rank T).
  exists T; split=> //; first exact: span_on_same_rank.
  by rewrite leq_add2l leq_mul2l mxrankS ?span_onS.
have [C [CG inTC higher size]] := add_quotient_circuit inG inT lower.
have [||S [SG inS spanS few]] := IH _ _ inTC; first by lia.
  by rewrite subUset TG.
by exists S; split=> //; have := (leq_card_setU T C).1; lia.
Qed.

(* A set of rank r that cancels has such a subset with at most 2r members. *)
Theorem steinitz G : cancels v G ->
  exists S, [/\ S \subset G, cancels v S, (span_on v G <= span_on v S)%MS
              & (#|S| <= 2 * rank G)%N].
Proof.
move=> inG; have none : cancels v set0 by move=> i; rewrite inE.
have [S] := steinitz_from inG none (sub0set G).
by rewrite span_on0 mxrank0 cards0 addn0; exists S.
Qed.

End Steinitz.
