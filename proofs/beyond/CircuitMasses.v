(* The masses of circuits. The normal equations split into circuits, and each
   takes a share of the energy. To keep a circuit S and interpolate the rest
   costs at most the sum of mass times rank modulo S. After the cheapest row is
   fitted at a cost t, the circuits through it have a mass of at least 2t. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Combinations.
From RiskRatio Require Import Circuits Reaching Interpolation KeepCircuits.
From RiskRatio Require Import RankCalculus Prices.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Sums over circuits *)

Section Totals.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable m : {set I} -> R.
Implicit Types (C K S : {set I}) (f g : {set I} -> nat).

(* If f is a test, this is the mass of the circuits that pass it. *)
Definition total f := \sum_C m C * (f C)%:R.

Definition cost S := total (rank_mod v ^~ S).

(* The masses sit on circuits, and sum to E. *)
Definition weighting E :=
  [/\ forall C, 0 <= m C, forall C, m C != 0 -> circuit v C & \sum_C m C = E].

(* Totals add. *)
Lemma totalD f g : total (fun C => f C + g C)%N = total f + total g.
Proof. by rewrite -big_split; apply: eq_bigr => C _; rewrite natrD mulrDr. Qed.

(* There are finitely many circuits to test. *)
Lemma cheap_or_dear c :
  (exists2 S, circuit v S & cost S <= c) \/ forall S, circuit v S -> c < cost S.
Proof.
have [/exists_inP|/exists_inPn none] :=
  boolP [exists (S | circuit v S), cost S <= c]; [by left | right].
by move=> S /none; rewrite -ltNge.
Qed.

Variable E : R.
Hypothesis weights : weighting E.

(* A constant gives a multiple of the energy. *)
Lemma total_const k : total (fun=> k) = k%:R * E.
Proof. by have [_ _ <-] := weights; rewrite mulrC mulr_suml. Qed.

(* Only the circuits of positive mass count. *)
Lemma total_le f g :
  (forall C, circuit v C -> m C != 0 -> (f C <= g C)%N) -> total f <= total g.
Proof.
have [m_ge0 on_circuits _] := weights; move=> le_fg; apply: ler_sum => C _.
have [->|mC] := eqVneq (m C) 0; first by rewrite !mul0r.
by rewrite ler_wpM2l // ler_nat le_fg ?on_circuits.
Qed.

(* A total above kE has a term above k. *)
Lemma total_witness f k : k%:R * E < total f ->
  exists C, [/\ circuit v C, m C != 0 & (k < f C)%N].
Proof.
have [C /and3P[]|none] :=
  pickP [pred C | [&& circuit v C, m C != 0 & (k < f C)%N]].
  by exists C.
rewrite -total_const ltNge total_le // => C circ_C mC.
by have /= := none C; rewrite circ_C mC ltnNge => /negbFE.
Qed.

(* Let each set K of a class A be outweighed, by more than e, by the circuits
   that are related to it, and let no circuit be related to two spans. Sum over
   one set for each span. *)
Lemma outweighed (A B : pred {set I}) (related : rel {set I}) e K0 :
  0 <= e -> A K0 ->
  (forall K C, A K -> related K C -> B C) ->
  (forall K K' C, A K -> A K' -> related K C -> related K' C ->
     rank_mod v K' K = 0%N) ->
  (forall K, A K ->
     total (fun C => rank_mod v C K == 0%N) + e < total (related K)) ->
  total A + e < total B.
Proof.
move=> e_ge0 AK0 inB one_span heavy.
pose same K :=
  [pred K' | A K' && (<<span_on v K'>> == <<span_on v K>> :> 'M_n)%MS].
pose first K := A K && (pick (same K) == Some K).
have some_first C : A C -> exists2 K, first K & rank_mod v C K == 0%N.
  move=> AC; case E_C : (pick (same C)) => [K|]; last first.
    by move: E_C; case: pickP => // /(_ C); rewrite /= AC eqxx.
  have /andP[AK /eqP KC] : same C K by move: E_C; case: pickP => // ? ? [<-].
  exists K; first by rewrite /first AK /same KC E_C /=.
  by rewrite rank_mod_eq0; case/genmxP/andP: KC.
have one_first C K K' : first K -> first K' -> related K C -> related K' C ->
  K' = K.
  move=> /andP[AK /eqP pick_K] /andP[AK' /eqP pick_K'] KC K'C.
  have /genmxP same_span : (span_on v K' == span_on v K)%MS.
    by rewrite -!rank_mod_eq0 !(one_span _ _ C).
  by apply: Some_inj; rewrite -pick_K -pick_K' /same same_span.
have sum_total (f : {set I} -> {set I} -> nat) :
    \sum_(K | first K) total (f K) =
      total (fun C => \sum_(K | first K) f K C)%N.
  by rewrite exchange_big; apply: eq_bigr => C _; rewrite natr_sum mulr_sumr.
apply: (@lt_le_trans _ _ (\sum_(K | first K) total (related K))); last first.
  rewrite (sum_total related); apply: total_le => C _ _.
  have [K /andP[first_K KC]|none] := pickP [pred K | first K && related K C].
    rewrite (bigD1 K) //= KC (inB K C (andP first_K).1 KC) big1 // => K'.
    case/andP=> first_K' other; apply/eqP; rewrite eqb0.
    by apply: contra other => /(one_first C K K' first_K first_K' KC)->.
  by rewrite big1 // => K first_K; have /= := none K; rewrite first_K /= => ->.
apply: (@le_lt_trans _ _
  (\sum_(K | first K) total (fun C => rank_mod v C K == 0%N) + e)).
  rewrite lerD2r sum_total; apply: total_le => C _ _.
  by case AC : (A C) => //; have [K first_K CK] := some_first C AC;
    rewrite (bigD1 K) //= CK.
have [K first_K _] := some_first K0 AK0.
rewrite !(bigD1 K first_K) /= addrAC ltr_leD ?heavy ?(andP first_K).1 //.
apply: ler_sum => K' /andP[/andP[/heavy/ltW + _] _]; apply: le_trans.
by rewrite lerDl.
Qed.

End Totals.

(** * Decompositions *)

Section Decomposition.
Variables (R : realFieldType) (I : finType) (d : nat) (p : I -> R).
Hypothesis p_gt0 : forall i, 0 < p i.
Implicit Types (x w : I -> 'rV[R]_d) (r f : I -> R) (C D S : {set I}).
Implicit Types (part : {set I} -> I -> R).

(* Each circuit of w has a dependence, and these share out the energy. *)
Definition decomposes w r part :=
  [/\ forall C, dependence w (part C),
      forall C i, part C i != 0 -> circuit w C /\ i \in C
    & forall i, p i * r i ^+ 2 = \sum_C part C i * r i].

Definition mass r part C := \sum_i part C i * r i.

(* A sum that is not zero has a term that is not. *)
Lemma nonzero_term (J : finType) (F : J -> R) :
  \sum_j F j != 0 -> exists j, F j != 0.
Proof.
move=> sum0; apply/existsP; apply: contraNT sum0 => /existsPn zero.
by rewrite big1 // => j _; apply/eqP/negPn/zero.
Qed.

(* As [sum_of_circuits], with a zero part for every other set. *)
Lemma split_dependence w f : dependence w f -> exists part,
  [/\ forall C, dependence w (part C),
      forall C i, part C i != 0 -> [/\ circuit w C, i \in C & C \subset supp f]
    & forall i, f i = \sum_C part C i].
Proof.
case/sum_of_circuits=> part [dep_part within sum_parts].
exists (fun C => if circuit_in w (supp f) C then part C else fun=> 0).
split=> [C|C i|i].
- by case: ifP => // _; apply: dependence0.
- case: ifP => [/andP[circ_C Cf] live|]; last by rewrite eqxx.
  by rewrite (subsetP (within C)) ?inE.
- by rewrite sum_parts big_mkcond; apply: eq_bigr => C _; case: ifP.
Qed.

(* With nonnegative residuals the normal equations are a dependence. *)
Lemma decomposition_exists w r :
  normal p w r -> nonneg r -> exists part, decomposes w r part.
Proof.
move=> normal_r r_ge0.
have [|part [dep_part within sum_parts]] :=
  @split_dependence w (fun i => p i * r i).
  by split=> // i; rewrite mulr_ge0 // ltW.
exists part; split=> // [C i /within[] //|i].
by rewrite -mulr_suml -sum_parts mulrA.
Qed.

(* The masses sum to the energy. *)
Lemma mass_weighting w r part : nonneg r -> decomposes w r part ->
  weighting w (mass r part) (squares p r).
Proof.
move=> r_ge0 [dep_part within sum_parts]; split=> [C|C|].
- by apply: sumr_ge0 => i _; rewrite mulr_ge0 ?(dep_part C).1.
- by case/nonzero_term=> i; rewrite mulf_eq0 => /norP[/within[]].
- by rewrite exchange_big; apply: eq_bigr => i _; rewrite sum_parts.
Qed.

Section Keep.
Variables (x : I -> 'rV[R]_d) (r : I -> R).
Hypotheses (r_ge0 : nonneg r) (none_fitted : forall i, r i = 0 -> x i = 0).

(* Keep the circuit S, and interpolate modulo its span. The family w is x, or
   its quotient by a part of that span. *)
Theorem reaches_keeping w part S : decomposes w r part -> circuit x S ->
  (forall f, dependence w f -> dependence (quotient x S) f) ->
  reaches p x r (dimension x).+1 (squares p r + cost x (mass r part) S).
Proof.
move=> [dep_part within sum_parts] circ_S coarser.
rewrite -(dimension_modulo x S) addnC -addSn (rank_circuit circ_S).
apply: reaches_keep; first exact: circuit_balanced_nonneg.
rewrite -/(quotient x S); set y := quotient x S in coarser *.
have unfitted i : r i = 0 -> y i = 0.
  by move/none_fitted => xi0; rewrite /y /quotient /modulo xi0 mul0mx.
have dep_unit C : dependence (unit_feature y r) (fun i => part C i * r i).
  have [part_ge0 sum0] := coarser _ (dep_part C).
  split=> [i|]; first exact: mulr_ge0.
  by rewrite -[RHS]sum0; apply: eq_bigr => i _; rewrite -scalerA unit_featureK.
apply: (reaches_unit unfitted); rewrite -(dimension_unit unfitted).
apply: (reaches_parts _ _ dep_unit sum_parts).
- split; first by apply: unit_mass_ge0 => i; apply: ltW.
  rewrite (eq_combination _ sum_parts) combination_sum.
  by apply: big1 => C _; apply: (dep_unit C).2.
- by move=> i; apply: unit_mass_gt0.
apply: ler_sum => C _; apply: ler_wpM2l.
  by apply: sumr_ge0 => i _; apply: (dep_unit C).1.
rewrite ler_nat (span_on_unit unfitted) -rank_quotient.
apply/mxrankS/span_onS/subsetP => i.
by rewrite inE mulf_eq0 => /norP[/within[]].
Qed.

(* Either a circuit is cheap enough to keep, or all are dear. *)
Corollary reaches_or_dear part c : decomposes x r part ->
  reaches p x r (dimension x).+1 (squares p r + c) \/
  forall S, circuit x S -> c < cost x (mass r part) S.
Proof.
move=> parts; have [[S circ_S cheap]|] := cheap_or_dear x (mass r part) c;
  last by right.
left; apply: reaches_mono (reaches_keeping parts circ_S _) => //.
  by rewrite lerD2l.
by move=> f; apply: dependence_modulo.
Qed.

(* If the ranks modulo two circuits sum to at most k, one of them costs at most
   half of kE. *)
Corollary reaches_one_of_two w S S' k : normal p w r ->
  circuit x S -> (forall f, dependence w f -> dependence (quotient x S) f) ->
  circuit x S' -> (forall f, dependence w f -> dependence (quotient x S') f) ->
  (forall C, circuit w C -> rank_mod x C S + rank_mod x C S' <= k)%N ->
  reaches p x r (dimension x).+1 ((k.+2%:R / 2%:R) * squares p r).
Proof.
move=> /decomposition_exists/(_ r_ge0)[part parts] circ_S le_S circ_S' le_S'
  ranks.
have weights := mass_weighting r_ge0 parts.
have := total_le weights (fun C circ_C _ => ranks C circ_C).
rewrite totalD (total_const weights) -!/(cost x _ _) {ranks}.
wlog le_cost : S S' circ_S le_S circ_S' le_S' /
    cost x (mass r part) S <= cost x (mass r part) S'.
  move=> ordered.
  have /orP[] := le_total (cost x (mass r part) S) (cost x (mass r part) S').
    exact: ordered.
  by rewrite addrC; apply: ordered.
move=> sum_le; apply: reaches_mono (reaches_keeping parts circ_S le_S) => //.
rewrite mulrAC ler_pdivlMr ?ltr0n // -[k.+2]add2n (natrD _ 2 k).
rewrite [leRHS]mulrDl [leLHS]mulrDl [squares p r * _]mulrC lerD2l.
by apply: le_trans sum_le; rewrite mulr_natr mulr2n lerD2l.
Qed.

End Keep.

(* A dependence modulo Z is one modulo any larger span. *)
Lemma dependence_coarser x Z S f : rank_mod x Z S = 0%N ->
  dependence (quotient x Z) f -> dependence (quotient x S) f.
Proof.
move=> ZS [f_ge0 /eqP]; rewrite combination_modulo => /(rank_mod0_sub ZS) inS.
by split=> //; apply/eqP; rewrite combination_modulo.
Qed.

(** * The circuits through the cheapest row are heavy *)

Section Heavy.
Variables (x : I -> 'rV[R]_d) (r e : I -> R) (o : I) (t : R).
Hypothesis anchored : anchoring p x r o e t.
Local Notation y := (quotient x [set o]).

Definition through_anchor D :=
  [exists C, [&& circuit x C, o \in C & D \subset C]].

(* Evaluate a dependence at the anchor's point u. Each e_i + 2 <u, x_i> is
   nonnegative, and for the anchor it is twice the old residual. *)
Lemma anchor_share f : dependence x f -> 2%:R * (f o * r o) <= \sum_i f i * e i.
Proof.
have [u e_eq small] := anchor_point anchored; move=> [f_ge0 sum0].
have -> : \sum_i f i * e i = \sum_i f i * (r i + dot u (x i)).
  have vanishes : 2%:R * dot u (combination x f) = 0.
    by rewrite sum0 dot0r mulr0.
  rewrite -[LHS]addr0 -[X in _ + X = _]vanishes.
  rewrite dot_combination e_eq /errors; termwise=> i _.
  by move: (dot _ _) => s; ring.
have := anchor_fitted anchored; rewrite e_eq => /subr0_eq fitted.
rewrite (bigD1 o) //= -fitted mulrDr mulr_natl mulr2n lerDl.
apply: sumr_ge0 => i _; rewrite mulr_ge0 // -lerBlDr sub0r.
by apply: le_trans (small i); rewrite -normrN ler_norm.
Qed.

(* With the anchor's pull, the new normal equations are a dependence of the old
   features. Split it into circuits, and split these again modulo the anchor. *)
Theorem heavy_decomposition : exists part,
  [/\ decomposes y e part,
      forall D, mass e part D != 0 -> exists2 C, circuit x C & D \subset C
    & 2%:R * t <= total (mass e part) through_anchor].
Proof.
have [c [c_ge0 cost_t] sum0] := anchor_pull anchored.
have e_ge0 := anchor_signs anchored; have fitted := anchor_fitted anchored.
have [|old [dep_old in_old sum_old]] :=
  @split_dependence x (fun i => p i * e i + single o c i).
  split=> [i|]; last by rewrite combinationD combination_single.
  by rewrite addr_ge0 ?single_ge0 // mulr_ge0 // ltW.
have /fin_all_exists[new /all_and3[dep_new in_new sum_new]] C :=
  split_dependence (dependence_modulo (span_on x [set o]) (dep_old C)).
have comes_from C D i : new C D i != 0 -> circuit x C /\ D \subset C.
  case/in_new=> _ iD /subsetP inside; split.
    by have := inside i iD; rewrite inE => /in_old[].
  by apply/subsetP => j /inside; rewrite inE => /in_old[].
have new_ge0 C D i : 0 <= new C D i * e i by rewrite mulr_ge0 ?(dep_new C D).1.
exists (fun D i => \sum_C new C D i); split; first split.
- move=> D; split=> [i|].
    by apply: sumr_ge0 => C _; apply: (dep_new C D).1.
  by rewrite combination_sum big1 // => C _; apply: (dep_new C D).2.
- by move=> D i /nonzero_term[C /in_new[]].
- move=> i;
    rewrite -mulr_suml exchange_big -(eq_bigr _ (fun C _ => sum_new C i)).
  rewrite -sum_old /single mulrDl -mulrA; case: eqP => [->|_].
    by rewrite fitted expr2 !mulr0 addr0.
  by rewrite mul0r addr0.
- move=> D /nonzero_term[i]; rewrite mulf_eq0 => /norP[/nonzero_term[C]].
  by case/comes_from; exists C.
have -> : total (mass e (fun D i => \sum_C new C D i)) through_anchor =
    \sum_C \sum_i \sum_D new C D i * e i * (through_anchor D)%:R.
  under [RHS]eq_bigr do rewrite exchange_big.
  rewrite exchange_big; apply: eq_bigr => D _; rewrite exchange_big mulr_suml.
  by apply: eq_bigr => i _; rewrite !mulr_suml.
have := sum_old o; rewrite fitted mulr0 add0r /single eqxx -cost_t => ->.
rewrite mulr_suml mulr_sumr; apply: ler_sum => C _.
have [->|/in_old[circ_C oC _]] := eqVneq (old C o) 0.
  by rewrite mul0r mulr0; do 2!apply: sumr_ge0 => ? _; rewrite mulr_ge0 ?ler0n.
apply: le_trans (anchor_share (dep_old C)) _; apply: ler_sum => i _.
rewrite sum_new mulr_suml; apply: ler_sum => D _.
have [->|/comes_from[_ DC]] := eqVneq (new C D i) 0; first by rewrite !mul0r.
suff -> : through_anchor D by rewrite mulr1.
by apply/existsP; exists C; apply/and3P.
Qed.

End Heavy.
End Decomposition.
