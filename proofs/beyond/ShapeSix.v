(* The geometry of dimension 6. No circuit is longer than a solid, and the
   quotient by a member o has the shape of ShapeFive.v. There are two cases.

   If the quotient has a solid, we need that the circuits through o are neither
   solids nor far triangles there. That holds unless two solids, one through o,
   split the space, and then one of the two is cheap to keep.

   If it has none, a count of masses shows that some circuit is cheap. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Span Combinations Circuits Reaching.
From RiskRatio Require Import RankCalculus Written LoneTriangles ShapeFive.
From RiskRatio Require Import CircuitMasses.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Six.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable o : I.
Implicit Types (C D J K P S T : {set I}) (f g : I -> R).
Local Notation span := (span_on v).
Local Notation rk := (rank_on v).
Local Notation rk_mod := (rank_mod v).
Local Notation w := (quotient v [set o]).
Hypotheses (dim6 : dimension v = 6%N) (short3 : short v 3).
Hypotheses (vo_neq0 : v o != 0) (shape : five_shape w).

(** * Two solids that split the space *)

Definition splits P J := [&& solid v P, solid v J, o \in J & rk_mod J P == 3%N].

Section Split.
Variables P J : {set I}.
Hypothesis split_PJ : splits P J.

Let circ_P : circuit v P. Proof. by case/and4P: split_PJ => /andP[]. Qed.
Let rank_P : rk P = 3%N. Proof. by case/and4P: split_PJ => /andP[_ /eqP]. Qed.
Let circ_J : circuit v J. Proof. by case/and4P: split_PJ => _ /andP[]. Qed.
Let rank_J : rk J = 3%N. Proof. by case/and4P: split_PJ => _ /andP[_ /eqP]. Qed.
Let oJ : o \in J. Proof. by case/and4P: split_PJ. Qed.
Let JP : rk_mod J P = 3%N. Proof. by case/and4P: split_PJ => _ _ _ /eqP. Qed.
Let apart : (rk J <= rk_mod J P)%N. Proof. by rewrite rank_J JP. Qed.

(* Modulo o, P is still a solid, and the rest of J is a triangle far from it. *)
Lemma split_image :
  [/\ solid w P, circuit w (J :\ o) & rank_mod w (J :\ o) P = 2%N].
Proof.
have line := rank_on1 vo_neq0; have oP : rk_mod [set o] P = rk [set o].
  by apply: apartS apart; rewrite ?sub1set.
have Po : rk_mod P [set o] = 3%N.
  by have := rank_mod_sym v P [set o]; by_counting.
have far : rank_mod w (J :\ o) P = 2%N.
  have := rank_mod_chain v (J :\ o) [set o] P.
  by rewrite rank_mod_quotient !(setUC _ [set o]) setD1K //; by_counting.
split=> //.
  by rewrite /circuit_of_rank rank_quotient Po circuit_quotient // Po rank_P.
have [||//] := written_quotient (o := o) (written_others circ_J oJ).
  by rewrite eqmx_opp.
by apply: leq_trans (rank_mod_le v _ (P :|: [set o]));
  rewrite -rank_mod_quotient far.
Qed.

(* A circuit of rank 2 modulo P and o is no solid there, so it is apart from P,
   and the far triangle holds it. *)
Lemma split_holds C : circuit v C -> (1 < rank_mod w C P)%N -> rk_mod C J = 0%N.
Proof.
move=> circ_C two; have [solid_P circ_T far] := split_image.
have plane : (rank_on w C <= 2)%N.
  rewrite leqNgt; apply: contraL two => long; rewrite -leqNgt.
  apply: (five_solids_meet shape solid_P); rewrite rank_quotient in long.
  rewrite /circuit_of_rank circuit_quotient ?(leq_trans (short3 circ_C)) //=.
  by rewrite rank_quotient eqn_leq long (leq_trans (rank_mod_le _ _ _)) ?short3.
rewrite -(setD1K oJ) setUC -rank_mod_quotient.
apply: cyclic_within; first exact/cyclic_quotient/circuit_cyclic.
move=> D circ_D DC; apply: (five_far_holds shape solid_P circ_T far circ_D).
by rewrite (apartS DC (subxx P) (leq_trans plane two)).
Qed.

(* Modulo P, a member outside J is cancelled by o and one other member of J.
   With two others it would close a circuit that the last lemma forbids. *)
Lemma split_member i : ~~ (v i <= span J)%MS -> exists g,
  [/\ forall j, 0 <= g j, supp g \subset J,
      ((v i + combination v g)%R <= span P)%MS
    & forall j, j \in supp g -> (v j <= span (i |: (P :|: [set o])))%MS].
Proof.
move=> iJ; have [iP|iP] := boolP (v i <= span P)%MS.
  exists (fun=> 0); rewrite combination0 addr0; split=> // [|j].
    exact/supp_subP.
  by rewrite inE eqxx.
have /eqP/rank_mod0P/(_ i (in_setT i)) inside : rk_mod setT (J :|: P) = 0%N.
  by have := rank_mod_room v setT (J :|: P); rewrite -rank_modE; by_counting.
have [S S' a b SJ S'P over_S over_S' sum over_both some _ rank_sum] :=
  written_split_member (circuit_cyclic circ_J) (circuit_cyclic circ_P)
    apart inside iJ iP.
have [|circ_D _] := written_closed over_both; first by by_counting.
have line : (rank_mod w S P <= 1)%N.
  rewrite leqNgt; apply: contra iJ => two.
  apply: rank_mod0_sub (mem_span_on v (setU11 i (S :|: S'))).
  apply: (split_holds circ_D); apply: leq_trans two _.
  by apply/rank_modSl/rank_mod_subset; rewrite setUCA subsetUl.
have cancels : ((v i + a)%R <= span P)%MS.
  rewrite -[v i]opprK sum opprD addrAC addNr add0r eqmx_opp.
  exact: written_sub over_S' S'P.
have [_ [g [g_ge0 gS a_eq]]] := over_S; exists g; rewrite -a_eq gS.
split=> // j jS; set X := i |: _.
have oX : (v o <= span X)%MS by rewrite mem_span_on // !inE eqxx !orbT.
have [-> //|jo] := eqVneq j o.
have S_two : supp g \subset [set j; o].
  rewrite gS; apply/subsetP => k kS; rewrite !inE; apply: contraLR line.
  case/norP=> kj ko; have [_ circ_T far] := split_image.
  have kjS : [set k; j] \subset S by rewrite subUset !sub1set kS.
  have kjT : [set k; j] \subset J :\ o.
    by rewrite subUset !sub1set !inE ko jo !(subsetP SJ).
  have card_T : #|J :\ o| = 3%N.
    by have := card_circuit circ_J; rewrite (cardsD1 o) oJ rank_J => -[].
  rewrite -ltnNge (leq_trans _ (rank_modSl P (rank_mod_subset w kjS))) //.
  rewrite (apartS kjT (subxx P)); last first.
    by rewrite far -ltnS -card_circuit ?card_T.
  by rewrite /rank_on (eqP (circuit_proper circ_T kjT _)) cards2 kj ?card_T.
have gj : g j != 0 by rewrite -gS inE in jS.
rewrite -(eqmx_scale _ gj) (_ : g j *: v j = v i + a - v i - g o *: v o).
  rewrite addmx_sub ?eqmx_opp ?scalemx_sub // addmx_sub //.
    by apply: submx_trans cancels (span_onS v _); rewrite /X setUCA subsetUl.
  by rewrite eqmx_opp mem_span_on ?setU11.
rewrite (addrC (v i)) addrK a_eq (combination_on v S_two) big_setU1 ?inE //=.
by rewrite big_set1 addrK.
Qed.

(* Let some members outside J have the rank 1 modulo P and o, and a positive sum
   in J. The members of J that cancel them are not all of J. So minus the sum is
   written over those, and they span the first ones modulo P. *)
Lemma split_sum f : (forall i, 0 <= f i) ->
  (forall i, i \in supp f -> ~~ (v i <= span J)%MS) ->
  (rank_mod w (supp f) P <= 1)%N -> (combination v f <= span J)%MS ->
  exists S, [/\ S \subset J, written v S (- combination v f)
              & (rk_mod (supp f) P <= rk S)%N].
Proof.
move=> f_ge0 outside line sumJ.
have /fin_all_exists[g cancel] i : exists g, i \in supp f ->
    [/\ forall j, 0 <= g j, supp g \subset J,
        ((v i + combination v g)%R <= span P)%MS
      & forall j, j \in supp g -> (v j <= span (i |: (P :|: [set o])))%MS].
  by have [/outside/split_member[g]|_] := boolP (i \in supp f);
    [exists g | exists f].
pose G j := \sum_(i in supp f) f i * g i j.
have term_ge0 j i : i \in supp f -> 0 <= f i * g i j.
  by case/cancel=> g_ge0 _ _ _; apply: mulr_ge0.
have suppG j : (j \in supp G) = [exists i in supp f, j \in supp (g i)].
  rewrite inE; apply/idP/exists_inP => [Gj|[i fi gij]].
    apply/exists_inP; apply: contraNT Gj => /exists_inPn zero.
    by rewrite /G big1 // => i /zero/notin_supp->; rewrite mulr0.
  apply/eqP => /(psumr_eq0P (term_ge0 j))/(_ i fi)/eqP; apply/negP.
  by rewrite !inE in fi gij; apply: mulf_neq0.
have GJ : supp G \subset J.
  by apply/subsetP => j;
    rewrite suppG => /exists_inP[i /cancel[_ /subsetP + _ _]]; apply.
have G_line : (rank_mod w (supp G) P <= 1)%N.
  apply: leq_trans line;
    rewrite !rank_mod_quotient -(leq_add2r (rk (P :|: [set o]))).
  rewrite !rank_modE /rank_on mxrankS // span_onU addsmx_sub.
  rewrite (span_onS v (subsetUr _ _)) andbT; apply/span_on_subP => j.
  rewrite suppG => /exists_inP[i fi]; have [_ _ _ near] := cancel i fi.
  by move/near/submx_trans; apply; rewrite span_onS // setSU ?sub1set.
have free : independent v (supp G).
  apply: (circuit_proper circ_J GJ); rewrite ltnNge;
    apply: contraL G_line => all.
  have /eqP-> : supp G == J by rewrite eqEcard GJ.
  have [_ _ far] := split_image; rewrite -ltnNge -[X in (X <= _)%N]far.
  exact/rank_modSl/rank_mod_subset/subsetDl.
exists (supp G); split=> //.
  split=> //; exists G; split=> // [j|]; first exact/sumr_ge0/term_ge0.
  apply/eqP; rewrite eq_sym -addr_eq0 addrC; apply/eqP/(apart_eq0 apart).
    by rewrite addmx_sub //; apply/combinationP; exists G.
  rewrite combination_sum (combination_on v (subxx (supp f))) -big_split /=.
  apply: summx_sub => i /cancel[_ _ inP _].
  by rewrite combinationZ -scalerDr scalemx_sub.
apply: leq_trans (rank_mod_le v _ P); rewrite -(leq_add2r (rk P)) !rank_modE.
rewrite /rank_on mxrankS // span_onU addsmx_sub (span_onS v (subsetUr _ _))
  andbT.
apply/span_on_subP => i fi; have [_ _ inP _] := cancel i fi.
rewrite span_onU -(addrK (combination v (g i)) (v i)) addrC addmx_sub_adds //.
rewrite eqmx_opp; apply/combinationP; exists (g i) => //.
by apply/subsetP => j gij; rewrite suppG; apply/exists_inP; exists i.
Qed.

(* The hard case is a circuit of rank 2 or more modulo J. It has at most one
   member in J, and the last lemma applies to the others. *)
Theorem split_ranks C : circuit v C -> (rk_mod C P + rk_mod C J <= 3)%N.
Proof.
move=> circ_C; have few := short3 circ_C.
have [/(split_holds circ_C)->|line] := ltnP 1 (rank_mod w C P).
  by rewrite addn0 (leq_trans (rank_mod_le _ _ _)).
have [near|two] := leqP (rk_mod C J) 1.
  have := rank_mod_trans v C (P :|: [set o]) P; rewrite -rank_mod_quotient.
  have := rank_modE v (P :|: [set o]) P; rewrite setUAC setUid setUC -rank_modE.
  by have := rank_mod_le v [set o] P; rewrite (rank_on1 vo_neq0); by_counting.
have le_C := rank_mod_le v C J.
have [/exists_inP[k kC kJ]|/exists_inPn outside] :=
  boolP [exists k in C, (v k <= span J)%MS]; last first.
  have [f [f_ge0 sum0] fC] := circuit_cyclic circ_C.
  have [|||S [_ over_S]] := split_sum f_ge0; rewrite ?fC ?sum0 ?sub0mx //.
  by have := written_neq0 over_S; rewrite sum0 oppr0 eqxx; by_counting.
have over_rest := written_others circ_C kC.
have [_ [f [f_ge0 fC sum]]] := over_rest.
have rest_C : rk_mod (C :\ k) C = 0%N by apply/rank_mod_subset/subsetDl.
have C_rest : rk_mod C (C :\ k) = 0%N.
  by apply/eqP; rewrite rank_mod_eq0 circuit_spanD1.
have [i|||S []] := split_sum f_ge0; rewrite ?fC -?sum ?eqmx_opp ?opprK //.
- case/setD1P=> ik iC; apply/negP => iJ.
  have ikC : [set i; k] \subset C by rewrite subUset !sub1set iC.
  have rank_ik : rk [set i; k] = 2%N.
    rewrite /rank_on (eqP (circuit_proper circ_C ikC _)) cards2 ik //.
    by rewrite (card_circuit circ_C); by_counting.
  have /eqP/(rank_modSr C) : rk_mod [set i; k] J == 0%N.
    by apply/rank_mod0P => j /set2P[]->.
  have := rank_mod_sym v C [set i; k]; rewrite (rank_mod_subset v ikC).
  by_counting.
- exact: leq_trans (rank_modSl P (rank_mod_subset w (subsetDl _ _))) line.
move=> SJ over_S; have := rank_modSl P C_rest; have := rank_modSl J C_rest.
have := rank_modSr (C :\ k) (rank_mod_subset v SJ) => le_S le_J le_P le_rank.
have some : (0 < rk S)%N.
  by rewrite -(written_neq0 over_S) (circuit_member_neq0 circ_C) //;
    by_counting.
have /short3 : circuit v (S :|: C :\ k).
  apply: (written_circuit over_S over_rest); have := rank_mod_sym v S (C :\ k).
  by have := rank_onS v (subsetDl C [set k]); by_counting.
by rewrite setUC -rank_modE; by_counting.
Qed.

End Split.

(* Otherwise no circuit through o holds a solid of the quotient that comes from
   a circuit, nor a triangle that is far from it. *)
Theorem far_from_anchor K C : (forall P J, ~~ splits P J) ->
  solid w K -> circuit v C -> K \subset C ->
  ~~ through_anchor v o K /\
  forall T, rank_mod w T K = 2%N -> ~~ through_anchor v o T.
Proof.
move=> no_split /circuit_of_rankP[circ_K rank_K] circ_C KC.
have whole J : circuit v J -> K \subset J -> K = J.
  move=> circ_J KJ; apply/eqP; rewrite eqEcard KJ (card_circuit circ_J).
  by rewrite (card_circuit circ_K) rank_K ltnS short3.
have {circ_C KC} circ_vK : circuit v K by rewrite (whole C circ_C KC).
rewrite rank_quotient in rank_K.
have [rank_vK oK] : rk K = 3%N /\ rk_mod [set o] K = 1%N.
  have := short3 circ_vK; have := rank_mod_le v K [set o].
  by have := rank_mod_sym v K [set o]; rewrite (rank_on1 vo_neq0); by_counting.
split=> [|T far]; apply/existsP => -[J /and3P[circ_J oJ inJ]].
  by rewrite (whole J) // rank_mod_subset ?sub1set in oK.
have := rank_modSl K (rank_mod_subset w inJ).
rewrite far rank_mod_quotient setUC.
have := rank_mod_chain v J [set o] K.
rewrite (setUidPl _ : J :|: _ = J) ?sub1set //.
have := no_split K J; rewrite /splits /circuit_of_rank circ_vK circ_J oJ /=.
by have := short3 circ_J; have := rank_mod_le v J K; by_counting.
Qed.

(** * Only pairs and triangles modulo o *)

Hypothesis thin_w : short w 2.

Let three_planes := five_thin shape thin_w.

Let solid_cyclic K : solid v K -> cyclic w K.
Proof. by case/andP=> /circuit_cyclic/cyclic_quotient. Qed.

(* Two solids that share only o are two planes that are apart modulo o. *)
Theorem thin_far_solids K K' D : solid v K -> solid v K' ->
  (1 < rk_mod K' K)%N -> circuit w D -> (rk_mod D K + rk_mod D K' <= 3)%N.
Proof.
move=> solid_K solid_K' + circ_D; rewrite -!(rank_mod_solid vo_neq0 thin_w) //.
have [_ plane] := solid_through vo_neq0 thin_w solid_K.
have [_ plane'] := solid_through vo_neq0 thin_w solid_K'.
have := thin_w circ_D; have := rank_mod_le w D K; have := rank_mod_le w D K'.
have := rank_mod_le w K' K => *; rewrite leqNgt; apply/negP => four.
apply: (three_planes (solid_cyclic solid_K') (solid_cyclic solid_K) plane' plane
  circ_D).
by split; by_counting.
Qed.

Section Far.
Variable K : {set I}.
Hypotheses (meet : solids_meet v) (solid_K : solid v K).

Let far T := circuit v T && (rk_mod T K == 2%N).

Let far_is_lone T : far T -> lone v T.
Proof.
by case/andP=> circ_T /eqP two; apply: (far_lone short3 meet solid_K);
  rewrite ?two.
Qed.

(* Two far triangles meet modulo o, and o does not lie between them. *)
Lemma far_triangles_meet T T' : far T -> far T' -> (rk_mod T' T <= 1)%N.
Proof.
move=> far_T far_T'; have [oK plane] := solid_through vo_neq0 thin_w solid_K.
have image U : far U ->
    [/\ circuit w U, rank_on w U = 2%N, rank_mod w U K = 2%N & ~~
      (v o <= span U)%MS].
  move=> far_U; have [circ_U rank_U _] := far_is_lone far_U.
  have /andP[_ /eqP UK] := far_U.
  have apart : (rk U <= rk_mod U K)%N by rewrite UK rank_U.
  have [circ_wU ->] := apart_from_solid vo_neq0 thin_w solid_K circ_U apart.
  rewrite rank_mod_solid //; split=> //; apply: contra vo_neq0 => oU.
  by rewrite (apart_eq0 apart oU) // (rank_mod0_sub oK) ?mem_span_on ?set11.
have [circ_T plane_T TK oT] := image T far_T.
have [circ_T' _ T'K oT'] := image T' far_T'.
have lone_T := far_is_lone far_T; have lone_T' := far_is_lone far_T'.
rewrite leqNgt; apply/negP => two; have apart : rk_mod T' T = 2%N.
  by apply/anti_leq; rewrite two -{1}(lone_rank lone_T') rank_mod_le.
have outside : (0 < rk_mod [set o] (T' :|: T))%N.
  apply/rank_mod_gt0P; exists o; rewrite ?set11 //.
  by apply/negP => /(between_triangles thin_w lone_T' lone_T apart);
    apply/negP/norP.
apply: (three_planes (circuit_cyclic circ_T) (solid_cyclic solid_K) plane_T
  plane circ_T').
split; [exact: TK | | exact: T'K].
have := rank_mod_sym v (T' :|: T) [set o].
have := rank_mod_le v (T' :|: T) [set o].
rewrite -(rank_quotient v [set o]) -!rank_modE (rank_on1 vo_neq0)
  (lone_rank lone_T).
by_counting.
Qed.

(* A second solid that is apart from a far triangle T leaves the span of K and
   T. So the two solids and T split the space, and T is the only such plane. *)
Lemma apart_from_one K' T T' : solid v K' -> rk_mod K' K = 1%N ->
  far T -> far T' -> rk_mod K' T = 3%N -> rk_mod K' T' = 3%N ->
    rk_mod T' T = 0%N.
Proof.
move=> /circuit_of_rankP[circ_K' rank_K'] line far_T far_T' K'T K'T'.
have /circuit_of_rankP[/circuit_cyclic cyc_K rank_K] := solid_K.
have complement U : far U -> rk_mod K' U = 3%N -> rk_mod U (K' :|: K) = 2%N.
  move=> far_U K'U; have lone_U := far_is_lone far_U;
    have /andP[_ /eqP UK] := far_U.
  have avoids i : i \in K' -> ~~ (v i <= span U)%MS.
    move=> iK'.
    have vi0 : v i != 0 by rewrite (circuit_member_neq0 circ_K') ?rank_K'.
    by apply/negP => /(rank_mod_lt iK' vi0); rewrite K'U rank_K'.
  have leaves : rk_mod K' (U :|: K) != 0%N.
    by apply/eqP => /(avoiding_circuit cyc_K lone_U UK circ_K')/(_ avoids);
      rewrite line.
  have := rank_mod_chain v K' U K; rewrite (setUC K') -rank_mod_chain.
  by move: leaves (rank_mod_le v U (K' :|: K)) (lone_rank lone_U); by_counting.
have TQ := complement T far_T K'T.
have [circ_T' rank_T' _] := far_is_lone far_T'.
have inside : rk_mod T' (T :|: (K' :|: K)) = 0%N.
  by have := rank_mod_room v T' (T :|: (K' :|: K)); rewrite -!rank_modE;
    by_counting.
have := apart_circuit (cyclicU (circuit_cyclic circ_K') cyc_K)
  (far_is_lone far_T)
  TQ circ_T' inside; rewrite (complement T') // rank_T' => /(_ isT).
by have := far_triangles_meet far_T far_T'; by_counting.
Qed.

(* Not every circuit costs more than 3E/2. If K does, the far triangles have
   more than half of the mass. If each of them does too, each far plane is
   outweighed by the solids that are apart from it. *)
Theorem six_count m e : weighting v m (e + e) -> 0 <= e ->
  ~ (forall S, circuit v S -> e + e + e < cost v m S).
Proof.
move=> weights e_ge0 dear; have dear_K := dear K (andP solid_K).1.
have at_most_two C : circuit v C -> (rk_mod C K <= 2)%N.
  move=> circ_C; have [/leqW //|/(far_lone short3 meet solid_K circ_C)] :=
    leqP (rk_mod C K) 1.
  by move/lone_rank=> <-; apply: rank_mod_le.
have heavy_far : e < total m far.
  rewrite -(ltrD2l (e + e)); apply: (lt_le_trans dear_K).
  rewrite -[e + e]mul1r -(total_const weights 1) -totalD.
  apply: (total_le weights) => C circ_C _; rewrite /far circ_C.
  by case: (rk_mod C K) (at_most_two C circ_C) => [|[|[|]]].
have [|T0 [_ _]] := total_witness (f := far) (k := 0) weights.
  by rewrite mul0r (le_lt_trans e_ge0).
rewrite lt0b => far0.
pose apart T C := [&& solid v C, rk_mod C K == 1%N & rk_mod C T == 3%N].
have heavy_rest : total m far + 0 < total m (fun C => ~~ far C).
  apply: (outweighed (related := apart) weights (lexx 0) far0).
  - by move=> T C _ /and3P[_ /eqP line _]; rewrite /far line andbF.
  - move=> T T' C far_T far_T' /and3P[solid_C /eqP line /eqP CT]
      /and3P[_ _ /eqP].
    exact: apart_from_one.
  move=> T far_T; rewrite addr0 -(ltrD2l (3%:R * (e + e))).
  apply: (@lt_le_trans _ _ (cost v m K + cost v m T + total m
    (fun C => rk_mod C T == 0%N))).
    rewrite ltrD2r (_ : _ * _ = (e + e + e) + (e + e + e)); last by ring.
    exact: ltrD dear_K (dear T (andP far_T).1).
  rewrite -(total_const weights) -!totalD;
    apply: (total_le weights) => C circ_C _.
  have /implyP := far_triangles_meet (T' := C) far_T.
  rewrite /apart /far /circuit_of_rank circ_C /=.
  by move: (at_most_two C circ_C) (short3 circ_C) (rank_mod_le v C T);
    by_counting.
rewrite addr0 in heavy_rest;
  have := ltrD heavy_far (lt_trans heavy_far heavy_rest).
apply/negP; rewrite -leNgt -totalD -[e + e]mul1r -(total_const weights 1).
by apply: (total_le weights) => C _ _; case: (far C).
Qed.

End Far.
End Six.
