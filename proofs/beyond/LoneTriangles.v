(* A triangle is lone if its plane lies in the span of no longer circuit. Beside
   a lone triangle T and a cyclic set P, whose spans are apart, there is little
   room: modulo P, any other member in their sum is minus a member of T.

   If all circuits are pairs and triangles, three planes that are pairwise
   apart, in four dimensions, make a grid. Two hyperplanes cannot hold that. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Reaching Rays Triangles RankCalculus Written.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Lone.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (A B C D P Q S T : {set I}) (x y : 'rV[R]_n).
Local Notation span := (span_on v).
Local Notation rk := (rank_on v).
Local Notation rk_mod := (rank_mod v).

Record lone T : Prop := Lone {
  lone_circuit : circuit v T;
  lone_rank : rk T = 2%N;
  lone_maximal : forall D, circuit v D -> rk_mod T D = 0%N -> (rk D <= 2)%N
}.

(* With no longer circuit, every triangle is lone. *)
Lemma short_lone T : short v 2 -> circuit v T -> rk T = 2%N -> lone T.
Proof. by move=> thin circ_T rank_T; split=> // D /thin. Qed.

(* A circuit that holds two members of T is no longer than T. *)
Lemma lone_two_members T S D : lone T -> circuit v D ->
  S \subset T -> S \subset D -> (1 < rk S)%N -> (rk D <= 2)%N.
Proof.
move=> [_ rank_T maximal] circ_D /(rank_mod_subset v) ST /(rank_mod_subset v)
  SD.
move=> two; apply: maximal => //.
by have := rank_mod_trans v T S D; have := rank_mod_sym v S T; by_counting.
Qed.

(* If x takes two members of T, then -x takes only one outside its plane. *)
Lemma lone_crossing T S S' x : lone T -> S \subset T -> (1 < rk S)%N ->
  written v S x -> written v S' (- x) -> (0 < rk_mod T S')%N -> (rk S' <= 1)%N.
Proof.
move=> lone_T ST two over_S over_S' outside; have rank_T := lone_rank lone_T.
have inside := rank_mod_subset v ST; have sym := rank_mod_sym v S T.
have path := rank_mod_trans v T S S'.
have circ : circuit v (S :|: S').
  by apply: (written_circuit over_S over_S'); by_counting.
have := lone_two_members lone_T circ ST (subsetUl _ _) two.
by rewrite -rank_modE; by_counting.
Qed.

(** * Beside a lone triangle *)

Section Beside.
Variables P T : {set I}.
Hypotheses (cyc_P : cyclic v P) (lone_T : lone T) (apart : rk_mod T P = 2%N).

Let circ_T := lone_circuit lone_T.
Let rank_T := lone_rank lone_T.

Let apart_TP : (rk T <= rk_mod T P)%N. Proof. by rewrite apart rank_T. Qed.

(* Write minus the member over T and P. Two members of T would make a longer
   circuit. *)
Lemma mixed_member i : (v i <= span (T :|: P))%MS ->
  ~~ (v i <= span T)%MS -> ~~ (v i <= span P)%MS ->
  exists j s, [/\ j \in T, 0 < s & ((v i + s *: v j)%R <= span P)%MS].
Proof.
move=> inside iT iP.
have [S S' a b ST S'P over_S over_S' sum over_both some some' rank_sum] :=
  written_split_member (circuit_cyclic circ_T) cyc_P apart_TP inside iT iP.
have [|circ rank] := written_closed over_both; first by by_counting.
have S_in : S \subset i |: (S :|: S') by rewrite setUCA subsetUl.
have [|j [s [jS s_gt0 a_eq]]] := written_rank1 over_S.
  by have /implyP := lone_two_members lone_T circ ST S_in; by_counting.
exists j, s; rewrite (subsetP ST) // -a_eq -[v i]opprK sum opprD addrAC addNr.
by rewrite add0r eqmx_opp (written_sub over_S').
Qed.

(* Two members of T do not cancel, even modulo P. *)
Lemma members_apart j k s t : j \in T -> k \in T -> 0 < s -> 0 < t ->
  ~~ ((s *: v j + t *: v k)%R <= span P)%MS.
Proof.
move=> jT kT s_gt0 t_gt0; have long : (1 < rk T)%N by rewrite rank_T.
have over_jk := written2 circ_T long jT kT s_gt0 t_gt0.
have := written_neq0 over_jk; rewrite -(card_written over_jk) cards2 /= => sum0.
apply: contraL sum0 => /(apart_eq0 apart_TP)-> //; first by rewrite eqxx.
by rewrite addmx_sub ?scalemx_sub ?mem_span_on.
Qed.

(* A circuit with no member in the plane of T lies in P, or has the rank 2
   modulo P. For with the rank 1, two members of T would cancel. *)
Lemma avoiding_circuit C : circuit v C -> rk_mod C (T :|: P) = 0%N ->
  (forall i, i \in C -> ~~ (v i <= span T)%MS) -> rk_mod C P != 1%N.
Proof.
move=> circ_C /eqP/rank_mod0P inside avoids; apply/eqP => line.
have /rank_mod_gt0P[i iC iP] : (0 < rk_mod C P)%N by rewrite line.
have [k [c [kC c_gt0 opposite]]] :=
  opposite_member (circuit_cyclic circ_C) (eq_leq line) iC iP.
have kP : ~~ (v k <= span P)%MS.
  apply: contra iP => kP; rewrite -(addrK (c *: v k) (v i)).
  by rewrite addmx_sub // eqmx_opp scalemx_sub.
have [j [s [jT s_gt0 ij]]] := mixed_member (inside i iC) (avoids i iC) iP.
have [l [t [lT t_gt0 kl]]] := mixed_member (inside k kC) (avoids k kC) kP.
case/negP: (members_apart jT lT s_gt0 (mulr_gt0 c_gt0 t_gt0)).
have -> : s *: v j + (c * t) *: v l =
    (v i + s *: v j) + c *: (v k + t *: v l) - (v i + c *: v k).
  by_coordinates.
by rewrite addmx_sub ?eqmx_opp // addmx_sub // scalemx_sub.
Qed.

(* A circuit apart from P does not have the rank 1 modulo T. Two of its members
   would be opposite there, and would close a solid with two members of T. *)
Lemma apart_circuit C : circuit v C -> rk_mod C (T :|: P) = 0%N ->
  (rk C <= rk_mod C P)%N -> rk_mod C T != 1%N.
Proof.
move=> circ_C /eqP/rank_mod0P inside apart_C; apply/eqP => line.
have /rank_mod_gt0P[i iC iT] : (0 < rk_mod C T)%N by rewrite line.
have [k [c [kC c_gt0 opposite]]] :=
  opposite_member (circuit_cyclic circ_C) (eq_leq line) iC iT.
have kT : ~~ (v k <= span T)%MS.
  apply: contra iT => kT; rewrite -(addrK (c *: v k) (v i)).
  by rewrite addmx_sub // eqmx_opp scalemx_sub.
have mixed m : m \in C -> ~~ (v m <= span T)%MS ->
    exists j s, [/\ j \in T, 0 < s & ((v m + s *: v j)%R <= span P)%MS].
  move=> mC mT; apply: (mixed_member (inside m mC) mT); apply: contra mT.
  by move/(apart_eq0 apart_C (mem_span_on v mC))->; apply: sub0mx.
have [j [s [jT s_gt0 ij]]] := mixed i iC iT.
have [l [t [lT t_gt0 kl]]] := mixed k kC kT.
have ct_gt0 := mulr_gt0 c_gt0 t_gt0; pose x := s *: v j + (c * t) *: v l.
have minus_x : - x = v i + c *: v k.
  apply/eqP; rewrite eq_sym -addr_eq0; apply/eqP/(apart_eq0 apart_TP).
    by rewrite addmx_sub // addmx_sub ?scalemx_sub ?mem_span_on.
  have -> : v i + c *: v k + x = v i + s *: v j + c *: (v k + t *: v l).
    by rewrite /x; by_coordinates.
  by rewrite addmx_sub // scalemx_sub.
have xC : (x <= span C)%MS.
  by rewrite -eqmx_opp minus_x addmx_sub ?scalemx_sub ?mem_span_on.
have xT : (x <= span T)%MS by rewrite addmx_sub ?scalemx_sub ?mem_span_on.
have xP : ~~ (x <= span P)%MS by apply: members_apart.
have long_C : (1 < rk C)%N.
  rewrite ltnNge -line; apply: contra xP => /apart_eq0/(_ xC xT)->.
  exact: sub0mx.
have jl : j != l.
  apply: contraNneq iT => jl;
    have sum_neq0 := lt0r_neq0 (addr_gt0 s_gt0 ct_gt0).
  have jC : (v j <= span C)%MS.
    by rewrite -(eqmx_scale _ sum_neq0) scalerDl {2}jl.
  rewrite -(addrK (s *: v j) (v i)) (apart_eq0 apart_C _ ij).
    by rewrite sub0r eqmx_opp scalemx_sub ?mem_span_on.
  by rewrite addmx_sub ?scalemx_sub // mem_span_on.
have ik : i != k.
  apply: contraNneq iT => ik; have sum_neq0 := lt0r_neq0 (addr_gt0 ltr01 c_gt0).
  by rewrite -(eqmx_scale _ sum_neq0) scalerDl scale1r {2}ik.
have := written2 circ_C long_C iC kC ltr01 c_gt0; rewrite scale1r -minus_x.
move=> over_ik; have over_jl : written v [set j; l] x.
  by apply: (written2 circ_T); rewrite ?rank_T.
have := card_written over_ik; rewrite cards2 ik => /= rank_ik.
suff : (rk [set i; k] <= 1)%N by rewrite -rank_ik.
apply: (lone_crossing lone_T _ _ over_jl over_ik).
- by rewrite subUset !sub1set jT.
- by rewrite -(card_written over_jl) cards2 jl.
have : (0 < rk_mod [set i; k] T)%N by apply/rank_mod_gt0P; exists i;
  rewrite ?set21.
by have := rank_mod_sym v T [set i; k]; have := rank_T; by_counting.
Qed.

End Beside.

(* A member between two lone triangles takes two members of each, and these four
   are a circuit modulo it. *)
Lemma between_triangles o T T' : short (quotient v [set o]) 2 ->
  lone T -> lone T' -> rk_mod T T' = 2%N -> (v o <= span (T :|: T'))%MS ->
  (v o <= span T)%MS || (v o <= span T')%MS.
Proof.
move=> thin lone_T lone_T' apart inside; apply: contraT => /norP[oT oT'].
have [circ_T rank_T _] := lone_T; have [circ_T' rank_T' _] := lone_T'.
have apart_T : (rk T <= rk_mod T T')%N by rewrite apart rank_T.
have [S S' a b ST S'T' over_S over_S' sum over_both some some' rank_sum] :=
  written_split_member (circuit_cyclic circ_T) (circuit_cyclic circ_T')
    apart_T inside oT oT'.
have [|circ rank] := written_closed over_both; first by by_counting.
have other_sign U (A : {set I}) x : lone U -> A \subset U ->
  A \subset S :|: S' ->
    written v A x -> (0 < rk A < rk (S :|: S'))%N ->
    exists B : {set I}, [/\ B \subset U, written v B (- x) & (1 < rk B)%N].
  move=> lone_U AU AS over_A /andP[some_A part].
  have [circ_U rank_U _] := lone_U.
  have [|B BU over_B] := cyclic_written (x := - x) (circuit_cyclic circ_U).
    by rewrite eqmx_opp (written_sub over_A).
  exists B; split=> //.
  have := written_both_signs circ_U AU BU over_A over_B some_A.
  have /implyP :=
    lone_two_members lone_U circ AU (subset_trans AS (subsetUr _ _)).
  by_counting.
have [|B [BT over_B two]] := other_sign _ _ _ lone_T ST (subsetUl _ _) over_S.
  by_counting.
have [|B' [B'T' over_B' two']] :=
  other_sign _ _ _ lone_T' S'T' (subsetUr _ _) over_S'; first by by_counting.
have apart_B := apartS BT B'T' apart_T.
have := written_apart over_B over_B' apart_B; rewrite -opprD -sum opprK.
have rank_B := rank_modE v B B'.
case/written_quotient/(_ (submx_refl _))=> [|/thin]; first by by_counting.
by rewrite rank_quotient; by_counting.
Qed.

(** * Pairs and triangles only *)

(* A ray in the sum of A and A', and in neither, is minus a ray of each. *)
Lemma shadow_ray A A' x : short v 2 -> cyclic v A -> cyclic v A' ->
  (rk A <= rk_mod A A')%N -> on_ray v setT x -> (x <= span (A :|: A'))%MS ->
  ~~ (x <= span A)%MS -> ~~ (x <= span A')%MS ->
  exists a, [/\ on_ray v setT a, (a <= span A)%MS & ((x + a)%R <= span A')%MS].
Proof.
move=> thin cyc_A cyc_A' apart [i [c [_ c_ge0 ->]]].
have [->|c0] := eqVneq c 0; first by rewrite scale0r !sub0mx.
rewrite !(eqmx_scale _ c0) => inside iA iA'.
have [S S' a b SA S'A' over_S over_S' sum over_both some some' rank_sum] :=
  written_split_member cyc_A cyc_A' apart inside iA iA'.
have [|/thin few rank] := written_closed over_both; first by by_counting.
have [|j [s [_ /ltW s_ge0 a_eq]]] := written_rank1 over_S; first by by_counting.
exists (c *: a); split.
- by apply: on_rayZ c_ge0 _; exists j, s; rewrite inE.
- by rewrite scalemx_sub // (written_sub over_S).
rewrite -scalerDr scalemx_sub // -[v i]opprK sum opprD addrAC addNr add0r.
by rewrite eqmx_opp (written_sub over_S').
Qed.

(* So a triangle in the sum of two planes, apart from both, has a triangle for
   its shadow in the first. *)
Lemma shadow_triangle A A' T : short v 2 -> cyclic v A -> cyclic v A' ->
  rk A = 2%N -> rk_mod A A' = 2%N -> circuit v T ->
  rk_mod T (A :|: A') = 0%N -> rk_mod T A = 2%N -> rk_mod T A' = 2%N ->
  exists T', [/\ circuit v T', rk T' = 2%N & rk_mod A T' = 0%N].
Proof.
move=> thin cyc_A cyc_A' rank_A AA' circ_T inside TA TA'.
have apart : (rk A <= rk_mod A A')%N by rewrite rank_A AA'.
have rank_T : rk T = 2%N.
  by have := thin T circ_T; have := rank_mod_le v T A; by_counting.
have outside B x : rk_mod T B = 2%N -> (x <= span T)%MS -> (x <= span B)%MS ->
  x = 0 by move=> TB; apply: apart_eq0; rewrite TB rank_T.
have shadow x y z : triangle v setT (span T) x y z -> exists a,
    [/\ on_ray v setT a, (a <= span A)%MS & ((x + a)%R <= span A')%MS].
  move=> tri; have [ray _ _] := triangle_rays tri.
  have [xT _ _] := triangle_sub tri; have /eqP x0 := triangle_neq0 tri.
  apply: shadow_ray (rank_mod0_sub inside xT) _ _ => //.
    by apply/negP => /(outside _ _ TA xT).
  by apply/negP => /(outside _ _ TA' xT).
have [|x [y [z [tri _]]]] := @triangle_of_circuit _ _ _ v setT T _ rank_T.
  by rewrite /circuit_in circ_T subsetT.
have [a [ray_a aA xa]] := shadow _ _ _ tri.
have [b [ray_b bA yb]] := shadow _ _ _ (triangle_rotate tri).
have [c [ray_c cA zc]] := shadow _ _ _ (triangle_rotate (triangle_rotate tri)).
have sum0 : a + b + c = 0.
  apply: (apart_eq0 apart); first by rewrite !addmx_sub.
  have -> : a + b + c = (x + a) + (y + b) + (z + c) - (x + y + z).
    by_coordinates.
  by rewrite (triangle_sum tri) subr0 addmx_sub // addmx_sub.
have free s t : s *: a + t *: b = 0 -> s = 0 /\ t = 0.
  move=> relation; apply: (triangle_basis tri);
    have [xT yT _] := triangle_sub tri.
  apply: (outside _ _ TA'); first by rewrite addmx_sub ?scalemx_sub.
  have -> : s *: x + t *: y = s *: (x + a) + t *: (y + b) - (s *: a + t *: b).
    by_coordinates.
  by rewrite relation subr0 addmx_sub // scalemx_sub.
have tri' : triangle v setT (a + b)%MS a b c.
  apply: make_triangle => //.
    apply: contra_neq (oner_neq0 R) => a0.
    by have [|//] := free 1 0; rewrite a0 scaler0 scale0r addr0.
  apply: contra_neqN (oner_neq0 R) => /sub_rVP[s ba].
  by have [|//] := free (- s) 1; rewrite scale1r scaleNr ba addNr.
have [T' /andP[circ_T' _] holds] := circuit_of_triangle tri'.
have plane := triangle_rank tri'; exists T'; split=> //.
  by apply/anti_leq; rewrite thin //= -{1}plane mxrankS.
apply/eqP; rewrite rank_mod_eq0; apply: submx_trans holds.
have inA : (a + b <= span A)%MS by rewrite addsmx_sub aA.
by rewrite -(mxrank_leqif_sup inA) plane -/(rk A) rank_A.
Qed.

(* Two hyperplanes of the span hold all the members between them. *)
Definition two_hyperplanes := exists u : bool -> 'rV[R]_n,
  (forall b, exists i, dot (u b) (v i) != 0) /\
  (forall i, exists b, dot (u b) (v i) = 0).

(* Two of the three members lie in the same hyperplane, and span the plane. *)
Lemma triangle_in_hyperplane (u : bool -> 'rV[R]_n) T :
  (forall i, exists b, dot (u b) (v i) = 0) -> circuit v T -> rk T = 2%N ->
  exists b, (span T <= perp (u b))%MS.
Proof.
move=> /fin_all_exists[side on_side] circ_T rank_T.
have /dinjectivePn[i iT [j /andP[ji jT] same]] : ~~ dinjectiveb side T.
  apply/dinjectiveP => /leq_card_in.
  by rewrite card_bool (card_circuit circ_T) rank_T.
have ijT : [set j; i] \subset T by rewrite subUset !sub1set iT andbT.
exists (side i); apply: submx_trans (span_on_same_rank ijT _) _.
  rewrite (eqP (circuit_proper circ_T ijT _)) -/(rk T) cards2 ji ?rank_T //.
  by rewrite (card_circuit circ_T) rank_T.
by apply/span_on_perpP => k /set2P[]->; rewrite ?on_side // same on_side.
Qed.

(* Two of three triangles lie in the same hyperplane, so they do not span. *)
Lemma three_triangles T1 T2 T3 : two_hyperplanes -> dimension v = 4%N ->
  circuit v T1 -> circuit v T2 -> circuit v T3 ->
  rk T1 = 2%N -> rk T2 = 2%N -> rk T3 = 2%N ->
  ~ [/\ rk_mod T1 T2 = 2%N, rk_mod T1 T3 = 2%N & rk_mod T2 T3 = 2%N].
Proof.
move=> [u [proper cover]] dim4 circ1 circ2 circ3 rank1 rank2 rank3.
have differ T T' b b' : rk_mod T T' = 2%N -> rk T' = 2%N ->
    (span T <= perp (u b))%MS -> (span T' <= perp (u b'))%MS -> b != b'.
  move=> apart rank' inT inT'; have [i] := proper b; apply: contra_neq => same.
  apply: perp_dot (mem_span_on v (in_setT i)).
  apply: submx_trans (span_on_same_rank (subsetT (T :|: T')) _) _.
    by rewrite -/(dimension v) -/(rk _) -rank_modE dim4 apart rank'.
  by rewrite span_onU addsmx_sub inT same.
have [b1 in1] := triangle_in_hyperplane cover circ1 rank1.
have [b2 in2] := triangle_in_hyperplane cover circ2 rank2.
have [b3 in3] := triangle_in_hyperplane cover circ3 rank3.
case=> /differ/(_ rank2 in1 in2) + /differ/(_ rank3 in1 in3) +.
move=> + + /differ/(_ rank3 in2 in3).
by case: (b1); case: (b2); case: (b3).
Qed.

(* In four dimensions, a triangle apart from a cyclic plane P holds every cyclic
   set that is apart from P. A second triangle would cast a third into P. *)
Theorem complement_holds P T C :
  short v 2 -> two_hyperplanes -> dimension v = 4%N ->
  cyclic v P -> rk P = 2%N -> circuit v T -> rk_mod T P = 2%N ->
  cyclic v C -> (rk C <= rk_mod C P)%N -> rk_mod C T = 0%N.
Proof.
move=> thin hyperplanes dim4 cyc_P rank_P circ_T TP cyc_C apart.
apply: (cyclic_within cyc_C) => D circ_D /apartS/(_ (subxx P) apart) DP {apart}.
have rank_T : rk T = 2%N.
  by have := thin T circ_T; have := rank_mod_le v T P; by_counting.
have inside : rk_mod D (T :|: P) = 0%N.
  by have := rank_mod_room v D (T :|: P); rewrite -rank_modE; by_counting.
have not_line := apart_circuit cyc_P (short_lone thin circ_T rank_T) TP circ_D
  inside (eq_leq (esym DP)).
apply/eqP; apply: contraT => outside; exfalso.
have [rank_D DT] : rk D = 2%N /\ rk_mod D T = 2%N.
  have := thin D circ_D; have := rank_mod_le v D T.
  by move: not_line outside; by_counting.
have PT : rk_mod P T = 2%N by have := rank_mod_sym v P T; by_counting.
rewrite setUC in inside; rewrite rank_D in DP.
have [T' [circ_T' rank_T' PT']] := shadow_triangle thin cyc_P
  (circuit_cyclic circ_T) rank_P PT circ_D inside DP DT.
have T'P : rk_mod T' P = 0%N by apply: rank_mod_full PT' _; by_counting.
have same X : rk_mod X T' = rk_mod X P by apply/anti_leq; rewrite !rank_modSr.
apply: (three_triangles hyperplanes dim4 circ_D circ_T circ_T'
  rank_D rank_T rank_T').
by split; [exact: DT | rewrite (same D) | rewrite (same T)].
Qed.

End Lone.
