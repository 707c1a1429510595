(* The rule for the statements on vectors. It computes each answer by going
   through the sets of rows, with the two tests of Elimination.v. It works on
   directions: lists that are the vectors up to positive factors, and that can
   so be free of fractions. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Terms Span Combinations Circuits.
From RiskRatio Require Import Meaning Scalars Lists GeometryTerms.
From RiskRatio Require Import Generation Elimination Subsets Covers.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Programs.
Variables (K : scalars) (m : nat) (X : seq (seq K)) (d : nat).
Implicit Types (s : seq nat) (L : seq (seq nat)).
Local Notation n := (size X).
Local Notation direction := (nth [::] X).
Local Notation "'let?' x := a 'in' b" := (obind (fun x => b) a)
  (at level 200, x name, b at level 200).

Definition rank_rows s := rank_of m (map direction s).

Definition test_rank (r : nat) s := omap (eq_op^~ r) (rank_rows s).

Definition test_nonzero i := test_rank 1%N [:: i].

Definition test_circuit s :=
  if s is i :: others
  then test_generates m (map direction others) (map (@opp K) (direction i))
  else Some false.

(* The circuits of Circuits.v, among which each zero vector is one. *)
Definition all_circuits :=
  let? r := rank_rows (iota 0 n) in
  select test_circuit (sets_of_sizes n (iota 0 r.+2)).

Definition nonzero_circuits :=
  omap (filter (fun s => 1 < size s)%N) all_circuits.

(* The rows that do not raise the rank of s. *)
Definition flat_rows s :=
  let? r := rank_rows s in select (fun i => test_rank r (i :: s)) (iota 0 n).

Definition circuit_flats :=
  let? L := nonzero_circuits in obind in_order (each flat_rows L).

(* A set spans positively if the circuits inside it cover it. *)
Definition test_spanning circuits s :=
  let absent := nth true (mkseq (fun i => i \notin s) n) in
  let inside := [seq c <- circuits | ~~ has_lazily absent c] in
  if all (fun i => has (fun c : seq nat => i \in c) inside) s
  then test_rank d s else Some false.

(* Try all sets up to the size that is claimed. If none is claimed, even the
   union of all circuits must span too little. *)
Definition check_spanning L :=
  if all_circuits is Some circuits then
    if L is first :: _ then
      let sets := sets_of_sizes n (iota 0 (size first).+1) in
      all (fun s => size s == size first) L &&
      (obind in_order (select (test_spanning circuits) sets) == Some L)
    else
      let union :=
        [seq i <- iota 0 n | has (fun c : seq nat => i \in c) circuits] in
      if rank_rows union is Some r then (r < d)%N else false
  else false.

(* Some set of other rows, of one of these sizes, generates row i. *)
Definition test_generated_by sizes i :=
  any (fun s => if i \in s then Some false
                else test_generates m (map direction s) (direction i))
      (sets_of_sizes n sizes).

Definition test_generated i :=
  let? nonzero := test_nonzero i in
  if nonzero then test_generated_by [:: d] i else Some false.

Definition test_extreme i :=
  let? r := rank_rows (iota 0 n) in
  omap negb (test_generated_by (iota 0 r.+1) i).

Definition overlap_ranks L :=
  each (fun p => rank_rows (p.1 ++ p.2))
       [seq p <- pairs_of L | has (fun i => i \in p.2) p.1].

Definition check_answer (a : answer) : bool :=
  match a with
  | Circuits L => obind in_order nonzero_circuits == Some L
  | SpanningSets L => check_spanning L
  | GeneratedRows s => select test_generated (iota 0 n) == Some s
  | ExtremeRows s => select test_extreme (iota 0 n) == Some s
  | IndependentSets k L =>
    obind in_order (select (test_rank k) (sets_of_sizes n [:: k])) == Some L
  | Incidence counts =>
    if circuit_flats is Some L
    then counts == [seq count (fun s => i \in s) L | i <- iota 0 n] else false
  | Overlaps ranks =>
    obind overlap_ranks (obind in_order nonzero_circuits) == Some ranks
  | Cover number dimension =>
    if (circuit_flats, select test_nonzero (iota 0 n)) is (Some L, Some needed)
    then if each rank_rows L is Some ranks then
      check_least_cover (zip L (map (fun=> 1%N) L)) needed number &&
      check_least_cover (zip L ranks) needed dimension
    else false else false
  | NoCover =>
    if (circuit_flats, select test_nonzero (iota 0 n)) is (Some L, Some needed)
    then has (fun i => all (fun s => i \notin s) L) needed else false
  end.

End Programs.

(* The lists X are directions of the vectors v, perhaps in other coordinates. *)
Definition directions_of K (R : rcfType) (t : R) (f : meaning K t) m X n k
    (v : 'I_n -> 'rV[R]_k) :=
  size X = n /\
  exists c A, rescaled (fun i : 'I_n => vec f m (nth [::] X i)) v c A.

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t).
Variables (m : nat) (X : seq (seq K)) (n k : nat) (v : 'I_n -> 'rV[R]_k).
Variable d : nat.
Hypothesis directions : directions_of f m X v.
Implicit Types (S C : {set 'I_n}) (i : 'I_n) (L : seq (seq nat)).
Local Notation rank S := (\rank (span_on v S)).
Local Notation set_of := (set_of n).

Let size_X : size X = n. Proof. by case: directions. Qed.

Lemma set_of_val (s : seq 'I_n) : set_of (map val s) = [set j in s].
Proof. by apply/setP => i; rewrite !inE mem_map //; apply: val_inj. Qed.

Lemma set_of_cons i s : set_of (val i :: s) = i |: set_of s.
Proof. by apply/setP => j; rewrite !inE. Qed.

(** * The two tests *)

Lemma rank_rowsP s r : all (fun j => j < n)%N s ->
  rank_rows m X s = Some r -> rank (set_of s) = r.
Proof.
have [_ [c [A same]]] := directions; move=> /all_filterP <-.
have -> : [seq j <- s | (j < n)%N] = map val (pmap insub s : seq 'I_n).
  by rewrite (pmap_filter (insubK _)); apply: eq_filter => j;
    rewrite isSome_insub.
rewrite /rank_rows -map_comp set_of_val (rank_rescaled same).
exact: rank_of_sound.
Qed.

Lemma rank_members S r : rank_rows m X (members S) = Some r -> rank S = r.
Proof. by move/(rank_rowsP (members_lt S)); rewrite membersK. Qed.

Lemma rank_all r : rank_rows m X (iota 0 n) = Some r -> rank [set: 'I_n] = r.
Proof.
by rewrite -(filter_predT (iota 0 n)) -members_filter => /rank_members.
Qed.

Lemma test_rankP r s : all (fun j => j < n)%N s ->
  decides (test_rank m X r s) (rank (set_of s) = r).
Proof.
move/rank_rowsP; rewrite /test_rank; case: rank_rows => //= r' /(_ _ erefl)->.
by case: eqP.
Qed.

Lemma test_rank_members r S :
  decides (test_rank m X r (members S)) (rank S = r).
Proof. by have := test_rankP r (members_lt S); rewrite membersK. Qed.

Lemma test_nonzeroP i : decides (test_nonzero m X i) (v i != 0).
Proof.
apply: decides_iff (test_rankP _ _); last by rewrite /= ltn_ord.
have -> : set_of [:: val i] = [set i] by apply/setP => j; rewrite !inE.
by rewrite span_on1 rank_rV; case: (v i != 0).
Qed.

Lemma test_circuitP C : decides (test_circuit m X (members C)) (circuit v C).
Proof.
have [_ [c [A same]]] := directions.
rewrite -[X in circuit v X]membersK /members set_of_val (circuit_rescaled same).
case: (enum C) (enum_uniq C) => [_|i s /andP[new distinct]] /=.
  by case/circuit_nonempty=> i; rewrite inE.
rewrite -map_comp set_cons.
apply: decides_iff (test_generates_sound (f := f) _ distinct (fun=> erefl)).
have -> : vec f m (map (@opp K) (nth [::] X i)) = - vec f m (nth [::] X i).
  by apply/rowP => j; rewrite [RHS]mxE !vecE entry_opp.
by apply: iff_sym; apply: circuit_generates; rewrite inE.
Qed.

Lemma test_generated_byP sizes i :
  decides (test_generated_by m X sizes i)
    (exists2 S : {set 'I_n}, #|S| \in sizes & i \notin S /\
      generates v S (v i)).
Proof.
have [_ [c [A same]]] := directions; rewrite /test_generated_by size_X.
apply: any_set => S; rewrite mem_members; case: (i \in S); first by case.
rewrite -map_comp.
apply: decides_iff
  (test_generates_sound (f := f) _ (enum_uniq S) (fun=> erefl)).
rewrite -set_of_val membersK; have := generates_member same S i.
by split=> [|[]]; intuition.
Qed.

(** * Circuits and their flats *)

(* A circuit has at most one member more than the rank. *)
Lemma all_circuitsP L : all_circuits m X = Some L -> enumerates (circuit v) L.
Proof.
rewrite /all_circuits size_X; case found: rank_rows => [r|] // listed.
apply: enumerates_iff (select_sets listed test_circuitP) => C.
split=> [[] //|circ]; split=> //; rewrite mem_iota -(rank_circuit circ).
by rewrite -(rank_all found) add0n !ltnS mxrankS ?span_onS ?subsetT.
Qed.

Lemma nonzero_circuitsP L :
  nonzero_circuits m X = Some L -> enumerates (nonzero_circuit v) L.
Proof.
rewrite /nonzero_circuits; case found: all_circuits => [L'|] // [<-].
apply: enumerates_iff (enumerates_filter _ (all_circuitsP found)) => C.
rewrite size_members /nonzero_circuit.
split=> [[circ]|[/minimal_circuitP circ]]; rewrite (circuit_nonzero circ) //.
by split=> //; apply/minimal_circuitP.
Qed.

Lemma flat_rowsP s l : all (fun j => j < n)%N s ->
  flat_rows m X s = Some l -> l = members (flat_of v (set_of s)).
Proof.
move=> small; rewrite /flat_rows size_X.
case found: rank_rows => [r|] //= listed; apply: lists_rows_eq.
apply: select_rows listed _ => i; apply: decides_iff (test_rankP _ _).
  rewrite set_of_cons rank_span_onU1 (rank_rowsP small found) inE.
  by case: (_ <= _)%MS; split=> // /esym/n_Sn.
by rewrite /= ltn_ord.
Qed.

Lemma each_flatP P L flats : enumerates P L ->
  each (flat_rows m X) L = Some flats ->
  enumerates (fun U => exists2 C, P C & U = flat_of v C) flats.
Proof.
move=> listed /(eachP (h := fun s => members (flat_of v (set_of s))))->.
  by apply: enumerates_map listed _ => C; rewrite membersK.
by move=> _ l /listed[C _ ->]; apply/flat_rowsP/members_lt.
Qed.

Lemma circuit_flatsP L :
  circuit_flats m X = Some L -> lists_sets (circuit_flat v) L.
Proof.
rewrite /circuit_flats; case found: nonzero_circuits => [circuits|] //=.
move/obind_in_order; apply=> flats; apply: each_flatP.
exact: nonzero_circuitsP.
Qed.

Lemma overlap_ranksP L ranks : enumerates (nonzero_circuit v) L ->
  overlap_ranks m X L = Some ranks ->
  ranks = [seq rank (set_of (p.1 ++ p.2))
          | p <- pairs_of L & has (fun j => j \in p.2) p.1].
Proof.
move=> listed /eachP; apply=> p r; rewrite mem_filter.
case/andP=> _ /mem_pairs_of/andP[/listed[A _ ->] /listed[B _ ->]].
by move/rank_rowsP->; rewrite // all_cat !members_lt.
Qed.

(** * Spanning sets *)

(* The test is spans_by_circuits, read on lists. *)
Lemma test_spanningP circuits S : enumerates (circuit v) circuits ->
  decides (test_spanning m X d circuits (members S)) (spanning_set v d S).
Proof.
move=> listed; rewrite /test_spanning size_X.
set absent := nth true _; set inside := filter _ _.
have subsetE C : ~~ has_lazily absent (members C) = (C \subset S).
  rewrite has_lazilyE -all_predC; apply/all_members/subsetP => sub i /sub;
    by rewrite /= /absent nth_mkseq // negbK mem_members.
have coveredP i : reflect (exists C, [/\ circuit v C, i \in C & C \subset S])
                          (has (fun c : seq nat => val i \in c) inside).
  apply: (iffP hasP) => [[c]|[C [circ iC CS]]].
    rewrite mem_filter => /andP[+ /listed[C circ cE]].
    by rewrite cE mem_members subsetE; exists C.
  exists (members C); rewrite ?mem_members // mem_filter subsetE CS.
  exact/(enumerates_members _ listed).
case: all_members => [covered|uncovered [_ /spans_by_circuits spans]].
  apply: decides_iff (test_rank_members d S); split=> [full|[] //].
  by split=> //; apply/spans_by_circuits => i /covered/coveredP.
by apply: uncovered => i /spans/coveredP.
Qed.

Lemma check_spanningP L :
  check_spanning m X d L -> lists_sets (least_spanning_set v d) L.
Proof.
rewrite /check_spanning size_X; case found: all_circuits => [circuits|] //.
have listed := all_circuitsP found; case LE: {1}L => [|first rest].
  rewrite LE -members_filter; case union: rank_rows => [r|] // small.
  split=> // s; split=> // -[S [[full /spans_by_circuits covered] _] _].
  move: small; rewrite -(rank_members union) -full ltnNge mxrankS ?span_onS //.
  apply/subsetP => i /covered[C [circ iC _]]; rewrite inE; apply/hasP.
  by exists (members C);
    [apply/(enumerates_members _ listed) | rewrite mem_members].
case/andP=> /allP sizes /eqP/obind_in_order selected.
have [ordered {selected}short] :
    lists_sets (fun S => #|S| \in iota 0 (size first).+1 /\
      spanning_set v d S) L.
  by apply: selected => L' /select_sets; apply=> S; apply: test_spanningP.
have least S : spanning_set v d S -> (size first <= #|S|)%N.
  move=> spans; case: (leqP #|S| (size first)) => [small|/ltnW //].
  rewrite -size_members (eqP (sizes (members S) _)) //.
  by apply/(enumerates_members _ short); rewrite mem_iota.
have /short[F [_ F_spans] FE] : first \in L by rewrite LE mem_head.
split=> //; apply: enumerates_iff short => S; rewrite mem_iota /= ltnS.
split=> [[small spans]|[spans /(_ F F_spans)]]; last by rewrite FE size_members.
by split=> // B /least; apply: leq_trans.
Qed.

(** * Generated and extreme vectors *)

Lemma test_generatedP i :
  decides (test_generated m X d i) (generated_vector v d i).
Proof.
rewrite /test_generated; case: test_nonzero (test_nonzeroP i) => [[]|] //=.
  move=> nonzero; apply: decides_iff (test_generated_byP _ _).
  split=> [[B /[!inE] /eqP size_B [iB [free sum]]]
          |[_ [B [iB size_B free sum]]]].
    by split=> //; exists B.
  by exists B; rewrite ?size_B ?mem_head.
by move=> zero [].
Qed.

(* By Caratheodory's theorem, independent sets are enough. *)
Lemma test_extremeP i : decides (test_extreme m X i) (extreme_vector v i).
Proof.
rewrite /test_extreme size_X; case found: rank_rows => [r|] //.
apply/decides_not; apply: decides_iff (test_generated_byP _ _).
split=> [[B _ [iB]]|/cone_generates[B iB gen]].
  by apply: generates_cone; rewrite subsetC sub1set inE.
exists B => //; have [<- _] := gen.
by rewrite mem_iota -(rank_all found) add0n ltnS mxrankS ?span_onS ?subsetT.
Qed.

(** * The rule *)

Lemma needed_rows s :
  select (test_nonzero m X) (iota 0 n) = Some s ->
    s = members (nonzero_members v).
Proof.
move=> listed; apply: lists_rows_eq; apply: select_rows listed _ => i.
by rewrite inE; apply: test_nonzeroP.
Qed.

Theorem answer_sound a : check_answer m X d a -> answer_is_right v d a.
Proof.
case: a => [L|L|s|s|r L|counts|ranks|number dimension|] /=; rewrite ?size_X.
- by move/eqP/obind_in_order; apply; apply: nonzero_circuitsP.
- exact: check_spanningP.
- by move/eqP/select_rows; apply; apply: test_generatedP.
- by move/eqP/select_rows; apply; apply: test_extremeP.
- move/eqP/obind_in_order; apply=> L' /select_sets/(_ (test_rank_members r)).
  apply: enumerates_iff => S; rewrite inE /lin_independent.
  by split=> [[/eqP->]|[->]].
- by case: circuit_flats (@circuit_flatsP) => // L /(_ _ erefl) ? /eqP;
    exists L.
- case found: (obind in_order _) => [L|] //= /eqP.
  have listed := obind_in_order found (@nonzero_circuitsP).
  by move/(overlap_ranksP listed.2); exists L.
- case: circuit_flats (@circuit_flatsP) => // L /(_ _ erefl)[_ listed].
  case: select (@needed_rows) => // _ /(_ _ erefl)->.
  case found: each => [ranks|] //.
  rewrite (eachP (h := fun s => rank (set_of s)) found); last first.
    by move=> _ r /listed[U _ ->] /rank_members; rewrite membersK.
  case/andP=> few low; split; first exact: least_cover_sound listed few.
  exact: (least_cover_sound (cost := fun U => rank U)) listed low.
case: circuit_flats (@circuit_flatsP) => // L /(_ _ erefl)[_ listed].
case: select (@needed_rows) => // _ /(_ _ erefl)-> /hasP[_ /mapP[i + ->]].
rewrite mem_enum inE =>
  nonzero /allP outside F [flats /(_ i nonzero)[U /flats]].
by move/(enumerates_members _ listed)/outside; rewrite mem_members => /negP.
Qed.

End Soundness.
