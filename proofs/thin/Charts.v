(* Charts, and the graph that they make. A chart is a basis for the span of a
   circuit. Suppose that every circuit lies in a chart, and that the charts
   around a member agree on its coordinates. Then all the charts together are
   a basis. Its members are the vertices of a model, with the charts as
   edges. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Span Combinations Circuits Cost Models.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Charts.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (C S K : {set I}).

(* The circuit C lies in chart C, a basis for the span of the circuit cell C. *)
Record atlas K (cell chart : {set I} -> {set I}) : Prop := Atlas {
  cell_circuit : forall C, circuit_in v K C -> circuit_in v K (cell C);
  cell_holds : forall C, circuit_in v K C ->
    (span_on v C <= span_on v (cell C))%MS;
  chart_basis : forall C, circuit_in v K C ->
    [/\ chart C \subset K, independent v (chart C)
      & (span_on v (chart C) :=: span_on v (cell C))%MS];
  charts_agree : forall i, i \in K -> exists2 S, (v i <= span_on v S)%MS &
    forall C, circuit_in v K C -> (v i <= span_on v (cell C))%MS ->
      S \subset chart C
}.

Variables (lambda : I -> R) (cell chart : {set I} -> {set I}).
Local Notation K := (supp lambda).
Hypotheses (dep : dependence v lambda) (thinK : thin v K).
Hypothesis At : atlas K cell chart.

Definition vertices := \bigcup_(C | circuit_in v K C) chart C.

(* Each vertex is a member of the family. *)
Lemma vertices_sub : vertices \subset K.
Proof. by apply/bigcupsP => C /(chart_basis At) []. Qed.

(* The members of a circuit lie in its cell. *)
Lemma member_in_cell C i : circuit_in v K C -> i \in C ->
  (v i <= span_on v (cell C))%MS.
Proof. by move=> /(cell_holds At) /span_on_subP; apply. Qed.

(* Each member has coordinates that serve in every chart around it. *)
Lemma common_coordinates : exists coord : I -> I -> R,
  forall i C, i \in K -> circuit_in v K C -> (v i <= span_on v (cell C))%MS ->
    supp (coord i) \subset chart C /\ combination v (coord i) = v i.
Proof.
suff /fin_all_exists [coord good] i : exists f : I -> R,
    forall C, i \in K -> circuit_in v K C -> (v i <= span_on v (cell C))%MS ->
      supp f \subset chart C /\ combination v f = v i by exists coord.
have [iK | _] := boolP (i \in K); last by exists lambda.
have [S /combinationP [f fS vi] agree] := charts_agree At iK.
by exists f => C _ circC inside; rewrite (subset_trans fS) ?agree.
Qed.

(* The coordinate on a vertex b obeys the relation of each circuit, as a chart
   is independent. So it obeys a relation g among the vertices: g b = 0. *)
Lemma vertices_independent : independent v vertices.
Proof.
apply/negPn/negP => /dependent_relation [g [b [gB g0 gb]]].
have [coord coordP] := common_coordinates.
pose w i : R^o := coord i b.
have : combination w g = 0.
  apply: (circuits_span_relations dep _ (subset_trans gB vertices_sub) g0).
  move=> C f circC fC f0; have [_ free _] := chart_basis At circC.
  have inside i (iC : i \in C) := coordP i C (subsetP (andP circC).2 i iC)
    circC (member_in_cell circC iC).
  pose h j := \sum_(i in C) f i * coord i j.
  rewrite (combination_on w fC); apply: (independent_relation (f := h) free).
    apply/supp_subP => j outside; apply: big1 => i /inside [/supp_subP zero _].
    by rewrite zero ?mulr0.
  rewrite combination_sum -[RHS]f0 (combination_on v fC).
  by apply: eq_bigr => i /inside [_ <-]; apply: combinationZ.
have own i : i \in vertices -> w i = single i 1 b.
  move=> iB; have /bigcupP [C circC iC] := iB.
  have [_ free spans] := chart_basis At circC.
  have [|inside vi] := coordP i C (subsetP vertices_sub i iB) circC.
    by rewrite -spans mem_span_on.
  apply: (independent_coefficients free inside (supp_single 1 iC)).
  by rewrite combination_single scale1r.
have bB : b \in vertices by rewrite (subsetP gB) // inE gb oner_neq0.
rewrite (combination_on w gB) (big_setD1 b bB) /= big1 => [|i /setD1P [ib iB]].
  by rewrite own // gb /single eqxx scale1r addr0; apply/eqP/oner_neq0.
by rewrite own // /single eq_sym (negPf ib) scaler0.
Qed.

(* They span too, since every member is in a circuit. *)
Lemma card_vertices : #|vertices| = \rank (span_on v K).
Proof.
rewrite -(eqP vertices_independent); apply/eqmx_rank.
rewrite (span_onS v vertices_sub); apply/span_on_subP => i iK.
have [C [circ iC CK]] := circuit_through dep iK.
have circC : circuit_in v K C by apply/andP.
have [_ _ spans] := chart_basis At circC.
apply: submx_trans (member_in_cell circC iC) _.
by rewrite -spans span_onS // (bigcup_sup _ circC).
Qed.

(** * The graph *)

Let circuits := [set C | circuit_in v K C].
Let member (x : 'I_#|vertices|) : I := enum_val x.
Let circuit_at (e : 'I_#|circuits|) : {set I} := enum_val e.

(* Each edge stands for a circuit. *)
Lemma circuit_atP e : circuit_in v K (circuit_at e).
Proof. by have := enum_valP e; rewrite inE. Qed.

(* And each circuit has exactly one edge. *)
Lemma sum_over_circuits (F : {set I} -> R) :
  \sum_(C | circuit_in v K C) F C = \sum_e F (circuit_at e).
Proof. by rewrite -big_enum_val; apply: eq_bigl => C; rewrite inE. Qed.

(* Every circuit is an edge, with the mass of its part of lambda. *)
Definition chart_graph (part : {set I} -> I -> R) := Graph
  (fun e => member @^-1: chart (circuit_at e))
  (fun e => \sum_i part (circuit_at e) i)
  (fun e => cell (circuit_at e)).

(* A circuit of at most three members has rank at most two. *)
Lemma chart_two_ends part (e : edge (chart_graph part)) : (#|ends e| <= 2)%N.
Proof.
have [_ /eqP free spans] := chart_basis At (circuit_atP e).
have circ := cell_circuit At (circuit_atP e).
apply: (@leq_trans #|chart (circuit_at e)|).
  rewrite -(card_imset _ enum_val_inj) subset_leq_card //.
  by rewrite sub_imset_pre.
by rewrite -free spans -ltnS (rank_circuit (andP circ).1) thinK.
Qed.

(* A covered vertex lies in P, so the open ends span a circuit modulo P. *)
Lemma open_ends_span part (A : {set edge (chart_graph part)}) (P : 'M_n) e :
  {in A, forall a, span_on v (edge_circuit a) <= P}%MS ->
  (span_on v (circuit_at e) <= span_on (v \o member) (open_ends A e) + P)%MS.
Proof.
move=> kept; have circ := circuit_atP e.
apply: submx_trans (cell_holds At circ) _; have [_ _ <-] := chart_basis At circ.
apply/span_on_subP => i ie.
have iB : i \in vertices by apply/bigcupP; exists (circuit_at e).
pose x := enum_rank_in iB i; have xi : member x = i by apply: enum_rankK_in.
have [/bigcupP [a aA] | uncovered] := boolP (x \in \bigcup_(a in A) ends a).
- rewrite inE xi => ia; apply: submx_trans (addsmxSr _ _).
  apply: submx_trans (kept a aA).
  have [_ _ <-] := chart_basis At (circuit_atP a).
  exact: mem_span_on.
- apply: submx_trans (addsmxSl _ _); rewrite -xi.
  by apply: (mem_span_on (v \o member)); rewrite inE uncovered inE xi.
Qed.

(* Any decomposition of lambda into circuits will do. *)
Theorem atlas_has_model : has_model v K lambda (\rank (span_on v K)).
Proof.
have [part [dep_part partC sum_part]] := sum_of_circuits dep.
have lambdaE i : lambda i = \sum_e part (circuit_at e) i.
  by rewrite sum_part sum_over_circuits.
exists (chart_graph part); last by rewrite card_ord card_vertices.
split=> [| x | e | | e | A P kept].
- exact: chart_two_ends.
- have /bigcupP [C circC xC] := enum_valP x.
  have C_in : C \in circuits by rewrite inE.
  by exists (enum_rank_in C_in C); rewrite inE /circuit_at enum_rankK_in.
- by apply: sumr_ge0 => i _; apply: (dep_part _).1.
- by rewrite exchange_big; apply: eq_bigr => i _; rewrite lambdaE.
- exact: (cell_circuit At (circuit_atP e)).
apply: cost_weaken lambdaE (lexx _).
apply: (cost_of_parts (w := fun=> v \o member)) => e; first exact: dep_part.
exact: submx_trans (span_onS v (partC _)) (open_ends_span e kept).
Qed.

End Charts.
