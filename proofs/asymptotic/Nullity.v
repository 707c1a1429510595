(* Adding circuits to a balanced set of rows, and dropping them.

   The nullity of a set is the number of its rows beyond its rank: it is what
   the set spends of the budget k. One more unit of nullity buys a circuit of
   large rank, unless interpolation is cheap ([add_circuit]). And a balanced
   set of nullity b has a balanced subset of any nullity a <= b that keeps the
   share a/b of its rank ([drop_circuits]). *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares.
From RiskRatio Require Import Combinations Circuits Reaching Interpolation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Nullity *)

Section Nullity.
Variables (R : realFieldType) (I : finType) (d : nat) (x : I -> 'rV[R]_d).
Implicit Types (A S T : {set I}).

Definition rank_of T := \rank (span_on x T).

Definition nullity T := (#|T| - rank_of T)%N.

(* The subtraction is a true one. *)
Lemma nullityE T : (nullity T + rank_of T)%N = #|T|.
Proof. exact/subnK/rank_span_on_le_card. Qed.

(* Rank grows with the set. *)
Lemma rank_ofS S T : S \subset T -> (rank_of S <= rank_of T)%N.
Proof. by move/(span_onS x)/mxrankS. Qed.

(* Rank is submodular. *)
Lemma rank_submodular A S :
  (rank_of (A :|: S) + rank_of (A :&: S) <= rank_of A + rank_of S)%N.
Proof.
rewrite /rank_of -(mxrank_sum_cap (span_on x A)) span_onU leq_add2l mxrankS //.
by rewrite sub_capmx !span_onS ?subsetIl ?subsetIr.
Qed.

(* So nullity is supermodular. *)
Lemma nullity_supermodular A S :
  (nullity A + nullity S <= nullity (A :|: S) + nullity (A :&: S))%N.
Proof.
by have := cardsUI A S; rewrite -!nullityE; have := rank_submodular A S; lia.
Qed.

(* A row adds to the nullity if the others span it. *)
Lemma nullityD1 T i : i \in T ->
  nullity T = ((x i <= span_on x (T :\ i))%MS + nullity (T :\ i))%N.
Proof.
move=> iT; have := cardsD1 i T; rewrite iT -!nullityE {1}/rank_of.
by rewrite (rank_span_onD1 x iT) -/(rank_of _); case: (_ <= _)%MS => /=; lia.
Qed.

End Nullity.

Section Quotients.
Variables (R : realFieldType) (I : finType) (d : nat) (x : I -> 'rV[R]_d).
Implicit Types (A S T : {set I}).

(* Nullities add in a quotient, as ranks do. *)
Lemma nullity_modulo S A :
  (nullity x (S :|: A) + #|S :&: A|
   = nullity x S + nullity (modulo (span_on x S) x) A)%N.
Proof.
have : (rank_of (modulo (span_on x S) x) A + rank_of x S)%N
       = rank_of x (S :|: A).
  by rewrite rank_span_on_modulo -span_onU setUC.
have := cardsUI S A; rewrite -(nullityE (modulo (span_on x S) x) A).
by rewrite -(nullityE x S) -(nullityE x (S :|: A)); lia.
Qed.

(* In particular for the rest of a larger set. *)
Lemma nullity_rest S T : S \subset T ->
  nullity x T = (nullity x S + nullity (modulo (span_on x S) x) (T :\: S))%N.
Proof.
move=> /setIidPr ST; rewrite -nullity_modulo -{1}ST setID.
by rewrite setIDA setDE setIAC setICr set0I cards0 addn0.
Qed.

(* So nullity grows with the set. *)
Lemma nullityS S T : S \subset T -> (nullity x S <= nullity x T)%N.
Proof. by move/nullity_rest->; apply: leq_addr. Qed.

(* A set of positive nullity has a relation. *)
Lemma nullity_dependent (y : I -> 'rV[R]_d) T :
  (0 < nullity y T)%N -> ~~ independent y T.
Proof. by rewrite subn_gt0 /independent => /ltn_eqF->. Qed.

End Quotients.

(** * Adding circuits *)

Section Adding.
Variables (R : realFieldType) (I : finType) (d : nat) (p s : I -> R).
Hypothesis p_gt0 : forall i, 0 < p i.
Implicit Types (x : I -> 'rV[R]_d) (C F T : {set I}).

(* If no circuit has a rank above t, interpolation costs at most t. *)
Lemma large_circuit_or_cheap x t :
  normal p x s -> (forall i, s i = 0 -> x i = 0) ->
  reaches p x s (dimension x) (squares p s + squares p s * t) \/
  exists C, [/\ balanced x s C, (nullity x C <= 1)%N & t <= (rank_of x C)%:R].
Proof.
move=> normal_s none_fitted; pose v := unit_feature x s.
have same_rank C : rank_of x C = \rank (span_on v C).
  by rewrite (span_on_unit none_fitted).
have [C /andP[circ large]|short] :=
  pickP (fun C => circuit v C && (t <= (rank_of x C)%:R)).
  right; exists C; split=> //; last first.
    by rewrite /nullity same_rank -(rank_circuit circ) subSnn.
  have /circuitP[_ [f dep_f <-]] := circ.
  apply: (@eq_balanced _ _ _ _ (fun i => s i * 1)) => [i _|].
    exact: mulr1.
  apply: balanced_unit; exists f; first by rewrite -combination_on ?dep_f.2.
  by move=> i fi _; rewrite mulr1 (dependence_gt0 _ dep_f).
have dep : dependence v (unit_mass s p).
  by split; [apply: unit_mass_ge0 => i; apply: ltW | apply: unit_dependence].
left; apply: (reaches_unit none_fitted); rewrite -(dimension_unit none_fitted).
apply: (reaches_affine_bound dep) => [i|]; first exact: unit_mass_gt0.
have [part [dep_part within sum_parts]] := sum_of_circuits dep.
apply: (affine_bound_sum _ sum_parts) => [C /andP[circ _]|].
  exact: affine_bound_circuit (dep_part C) (within C) circ.
rewrite [X in _ <= X * _](eq_bigr _ (fun i _ => sum_parts i)).
rewrite exchange_big mulr_suml; apply: ler_sum => C /andP[circ _].
apply: ler_wpM2l; first by apply: sumr_ge0 => i _; apply: (dep_part C).1.
by have := short C; rewrite circ same_rank => /negbT; rewrite -ltNge => /ltW.
Qed.

(* Independent fitted rows join a balanced set for free. *)
Lemma add_fitted x T F : balanced x s T -> {in F, forall i, s i = 0} ->
  exists T', [/\ balanced x s T', (nullity x T' <= nullity x T)%N, T \subset T'
               & (span_on x T' :=: span_on x T + span_on x F)%MS].
Proof.
move=> bal fit; rewrite [span_on x F]/span_on.
elim/big_rec: _ => [|i P /fit si0 [S [bal_S few TS same]]].
  by exists T; split=> //; apply/eqmx_sym/addsmx0.
have {}same : (x i + span_on x S :=: span_on x T + (<<x i>> + P))%MS.
  rewrite addsmxA (addsmxC (span_on x T)) -addsmxA.
  exact: adds_eqmx (eqmx_sym (genmxE _)) same.
have [spanned|new] := boolP (x i <= span_on x S)%MS.
  by exists S; split=> //; apply: eqmx_trans same; apply/eqmx_sym/addsmx_idPr.
have iS : i \notin S by apply: contra new; apply: mem_span_on.
exists (i |: S); split.
- rewrite setUC; apply: (balanced_modulo bal_S).
  by apply: anchors_balanced => j /set1P->.
- by rewrite (nullityD1 x (setU11 i S)) setU1K // (negPf new).
- exact: subset_trans TS (subsetUr _ _).
apply: eqmx_trans (span_onU _ _ _) (eqmx_trans _ same).
exact: adds_eqmx (span_on1 x i) (eqmx_refl _).
Qed.

(* Keep T, which spans every fitted row, and apply the dichotomy modulo T. *)
Theorem add_circuit x T t : balanced x s T ->
  (forall i, s i = 0 -> (x i <= span_on x T)%MS) ->
  normal p (modulo (span_on x T) x) s ->
  reaches p x s (dimension x + nullity x T) (squares p s + squares p s * t) \/
  exists T', [/\ balanced x s T', (nullity x T' <= (nullity x T).+1)%N,
                 T \subset T' & (rank_of x T)%:R + t <= (rank_of x T')%:R].
Proof.
move=> bal spanned /(large_circuit_or_cheap t)[i /spanned| |].
- by rewrite submxE => /eqP.
- move/(reaches_keep bal) => reached; left; apply: reaches_mono reached => //.
  by rewrite -(nullityE x) -(dimension_modulo x T) addnAC -addnA addnC.
move=> [C [bal_C few large]]; right; exists (T :|: C); split.
- exact: balanced_modulo.
- by have := nullity_modulo x T C; lia.
- exact: subsetUl.
rewrite [rank_of x (_ :|: _)]/rank_of setUC span_onU -rank_span_on_modulo.
by rewrite natrD addrC lerD2r.
Qed.

End Adding.

(** * Dropping circuits *)

Section OneSet.
Variables (R : realFieldType) (I : finType) (d : nat).
Variables (x : I -> 'rV[R]_d) (s : I -> R) (T : {set I}).
Hypotheses (s_ge0 : nonneg s) (bal_T : balanced x s T).
Implicit Types (A S : {set I}).

Let anchors := [set i in T | s i == 0].

(* A face leaves out some rows of T, none of them fitted, and is balanced. *)
Definition face S := [/\ anchors \subset S, S \proper T & balanced x s S].

(* The rows outside a set that holds the anchors depend positively on it. *)
Lemma rest_dependence S : anchors \subset S ->
  exists2 f, dependence (modulo (span_on x S) x) f & supp f = T :\: S.
Proof.
move=> /subsetP holds; have [c sum0 signs] := bal_T.
have c_gt0 i : i \in T :\: S -> 0 < c i.
  case/setDP=> iT iS; have unfit : s i != 0.
    by apply: contra iS => fit; rewrite holds // inE iT.
  by have := signs i iT unfit; rewrite pmulr_lgt0 // lt0r unfit s_ge0.
exists (fun i => if i \in T :\: S then c i else 0); last first.
  apply/setP => i; rewrite inE.
  by case: ifP => [/c_gt0/lt0r_neq0|]; rewrite ?eqxx.
split=> [i|]; first by case: ifP => // /c_gt0/ltW.
apply/eqP; rewrite combination_modulo.
have -> : \sum_i (if i \in T :\: S then c i else 0) *: x i
          = \sum_(i in T :\: S) c i *: x i.
  rewrite [RHS]big_mkcond; apply: eq_bigr => i _.
  by case: ifP; rewrite ?scale0r.
move: sum0; rewrite (big_setID S) /= addrC; apply: cancelled_sub.
by apply: summx_sub => i /setIP[_ iS]; rewrite scalemx_sub ?mem_span_on.
Qed.

(* So a face has a lower nullity. *)
Lemma face_nullity S : face S -> (nullity x S < nullity x T)%N.
Proof.
move=> [/rest_dependence[f [_ f0] rest] /properP[ST [i iT iS]] _].
have fi : i \in supp f by rewrite rest inE iS.
rewrite (nullity_rest x ST) -rest (nullityD1 _ fi).
by rewrite (spanned_by_others (subxx _) f0 fi) addnS ltnS leq_addr.
Qed.

(* Shrink that dependence along a relation on A. Only rows of A can vanish. *)
Lemma larger_face S A : anchors \subset S -> balanced x s S ->
  S \subset A -> A \subset T -> (nullity x S < nullity x A)%N ->
  exists S', [/\ face S', S \subset S' & T :\: A \subset S'].
Proof.
move=> holds bal_S SA AT; have [f dep_f rest] := rest_dependence holds.
rewrite (nullity_rest x SA) -{1}[nullity x S]addn0 ltn_add2l.
case/nullity_dependent/dependent_relation => g [j [gA g0 gj]].
have [||t _ /= []] := shrink_dependence (i := j) dep_f _ g0.
- by rewrite rest (subset_trans gA) ?setSD.
- by rewrite gj ltr01.
set f' := fun i => _; rewrite rest.
move=> dep /properP[inside [k /setDP[kT kS] gone]].
exists (S :|: supp f'); split; first split.
- exact: subset_trans holds (subsetUl _ _).
- apply/properP; split; last by exists k; rewrite // in_setU negb_or kS.
  by rewrite subUset (subset_trans SA) // (subset_trans inside) ?subsetDl.
- apply: (balanced_modulo bal_S); exists f' => [|i fi unfit].
    by rewrite -combination_on ?dep.2.
  by rewrite mulr_gt0 ?(dependence_gt0 _ dep) // lt0r unfit s_ge0.
- exact: subsetUl.
apply/subsetP => i /setDP[iT iA]; have iS := contra (subsetP SA i) iA.
have : i \in supp f by rewrite rest inE iS.
rewrite !inE /f' (supp_subP gA) ?mulr0 ?addr0 => [->|]; first exact: orbT.
by rewrite inE (negPf iA) andbF.
Qed.

(* So each face lies in one whose nullity is only one below that of T. *)
Lemma facet_above S : face S ->
  exists S', [/\ face S', S \subset S' & (nullity x S').+1 = nullity x T].
Proof.
have [m] := ubnP #|~: S|; elim: m S => // m IH S lt_m face_S.
have := face_nullity face_S; rewrite leq_eqVlt => /orP[/eqP|low].
  by exists S.
have [holds /properP[ST [i iT iS]] bal_S] := face_S.
have [||S1 [face1 SS1 /subsetP new]] :=
  larger_face holds bal_S _ (subsetDl T [set i]).
- by rewrite subsetD1 ST.
- by move: low; rewrite (nullityD1 x iT); case: (_ <= _)%MS => //= /ltnW.
have [|S2 [face2 S12 facet]] := IH S1 _ face1.
  apply: leq_trans (proper_card _) lt_m; rewrite properC; apply/properP.
  by split=> //; exists i; rewrite // new // !inE eqxx.
by exists S2; split=> //; apply: subset_trans S12.
Qed.

(* If the anchors have a relation, pass the coefficient of one to the rest. *)
Lemma spare_anchor : (0 < nullity x anchors)%N ->
  exists i, [/\ i \in T, balanced x s (T :\ i)
              & (x i <= span_on x (T :\ i))%MS].
Proof.
case/nullity_dependent/dependent_relation => g [i [within g0 gi]].
have gT : supp g \subset T.
  by apply: subset_trans within _; apply/subsetP => j /setIdP[].
have in_g : i \in supp g by rewrite inE gi oner_neq0.
have iT := subsetP gT i in_g; have [c sum0 signs] := bal_T.
exists i; split=> //; last exact: spanned_by_others gT g0 in_g.
exists (fun j => c j - c i * g j) => [|j /setD1P[_ jT] unfit]; last first.
  by rewrite (supp_subP within) ?mulr0 ?subr0 ?signs // inE jT.
have : \sum_(j in T) (c j - c i * g j) *: x j = 0.
  under eq_bigr do rewrite scalerBl -scalerA.
  by rewrite sumrB -scaler_sumr -(combination_on x gT) g0 sum0 scaler0 subrr.
by rewrite (big_setD1 i iT) /= gi mulr1 subrr scale0r add0r.
Qed.

(* Ranks are measured in any quotient. *)
Variable P : 'M[R]_d.
Local Notation rank := (rank_of (modulo P x)).
Local Notation b := (nullity x T).

Definition good_drop S :=
  [/\ balanced x s S, (nullity x S < b)%N
    & (b * rank T <= b * rank S + rank T)%N].

(* The rows that m facets leave out can be chosen disjoint. If each facet loses
   more than the share 1/b of the rank, what is left has lost more than m/b. *)
Lemma good_drop_or_losses m : nullity x anchors = 0%N -> (m <= b)%N ->
  (exists S, good_drop S) \/
  exists A, [/\ anchors \subset A, A \subset T, (b <= nullity x A + m)%N
              & (b * rank A + m * (rank T).+1 <= b * rank T)%N].
Proof.
move=> free; elim: m => [_|m IH lt_m].
  right; exists T; rewrite !addn0; split=> //.
  by apply/subsetP => j /setIdP[].
have [|[A [holds AT high lost]]] := IH (ltnW lt_m); first by left.
have [||S1 [/facet_above[S [face_S S1S facet]] _ covers]] :=
  larger_face (subxx _) _ holds AT.
- by apply: anchors_balanced => j /setIdP[_ /eqP].
- by rewrite free; lia.
have [holds_S /proper_sub ST bal_S] := face_S.
have [good|bad] := leqP (b * rank T) (b * rank S + rank T).
  by left; exists S; split; rewrite // -facet.
have union : A :|: S = T.
  by apply/eqP; rewrite eqEsubset subUset AT ST -subDset (subset_trans covers).
right; exists (A :&: S); split.
- by rewrite subsetI holds.
- exact: subset_trans (subsetIl _ _) AT.
- by have := nullity_supermodular x A S; rewrite union; lia.
have := leq_mul (leqnn b) (rank_submodular (modulo P x) A S).
by rewrite union; lia.
Qed.

(* No set loses more than the whole rank, so one of b facets is good. *)
Lemma drop_circuit : (0 < b)%N -> exists S, good_drop S.
Proof.
move=> b_gt0; have [free|] := posnP (nullity x anchors).
  by have [//|[A [_ _ _]]] := good_drop_or_losses free (leqnn b); lia.
case/spare_anchor => i [iT bal spanned]; exists (T :\ i); split=> //.
  by rewrite (nullityD1 x iT) spanned.
rewrite {1}/rank_of (rank_span_onD1 _ iT) span_on_mulmx (submxMr _ spanned).
exact: leq_addr.
Qed.

End OneSet.

(* The factors (b - 1)/b telescope. *)
Theorem drop_circuits (R : realFieldType) (I : finType) d (x : I -> 'rV[R]_d) s
    (P : 'M_d) T a j :
  nonneg s -> balanced x s T -> (nullity x T <= a + j)%N ->
  exists S, [/\ balanced x s S, (nullity x S <= a)%N
    & (a * rank_of (modulo P x) T <= (a + j) * rank_of (modulo P x) S)%N].
Proof.
move=> s_ge0; elim: j T => [|j IH] T bal.
  by rewrite addn0; exists T.
rewrite addnS leq_eqVlt => /orP[/eqP full|]; last first.
  by case/(IH T bal) => S [? ? kept]; exists S; split=> //; lia.
have [|T' [bal']] := drop_circuit s_ge0 bal P; rewrite full // => few step.
have [S [bal_S few_S kept]] := IH T' bal' few; exists S; split=> //.
have [->|a_gt0] := posnP a; first by [].
rewrite -(@leq_pmul2l (a + j)) ?addn_gt0 ?a_gt0 //.
by have := leq_mul (leqnn a) step; have := leq_mul (leqnn (a + j).+1) kept; lia.
Qed.
