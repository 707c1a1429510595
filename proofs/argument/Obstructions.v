(* Propositions 48 and 52 of the paper, and the negation of (R). The paper
   proves them by exact computation, and so do we, with the verified checker.
   Lemma 51 carries the results from the directions to the whitened systems. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Terms Section7 Section8.
From RiskRatio Require Import Meaning Scalars Lists Tables Ranges GeometryTerms.
From RiskRatio Require Import Generation Elimination Subsets Vectors Energies.
From RiskRatio Require Import PositiveSpan StrictSelections SignCone Anchoring.
From RiskRatio Require Import Realisation GramWitness EightDirections.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* The index k of one of the eight rows. *)
Local Notation "# k" := (@Ordinal 8 k isT) (at level 2, format "# k").

(** * From the four triangles to the rectangle branch *)

Section Branch.
Variables (R : rcfType) (v : 'I_8 -> 'rV[R]_4).
Hypothesis shape : shaped v triangles.

Lemma listed_triangle s : s \in triangles -> pos_circuit v (among s).
Proof. by move=> listed; apply/(shaped_circuits_are shape)/map_f. Qed.

Lemma triangle_relation (a c h : 'I_8) :
  map val [:: a; c; h] \in triangles -> uniq [:: h; a; c] ->
  exists alpha beta,
    [/\ 0 < alpha, 0 < beta & v h + alpha *: v a + beta *: v c = 0].
Proof.
move/listed_triangle/minimal_circuitP => + /and3P[new];
  rewrite inE => + differ _.
have -> : among (map val [:: a; c; h]) = h |: [set a; c].
  by apply/setP => i; rewrite !inE !val_eqE orbA orbC.
case/circuit_generates=> [|_ [k k_gt0]]; first by move: new; rewrite !inE.
rewrite big_setU1 ?big_set1 ?inE //= => sum; exists (k a), (k c).
by rewrite -addrA -sum subrr !k_gt0 ?set21 ?set22.
Qed.

(* The first two triangles make up the smallest spanning set. *)
Lemma two_triangles : let A := among [:: 0; 1; 2]%nat in
  let C := among [:: 3; 4; 5]%nat in
  [/\ A :|: C = among (iota 0 6), [disjoint A & C],
      (lin_span v A :&: lin_span v C)%MS = 0
    & row_full (lin_span v A + lin_span v C)%MS].
Proof.
move=> A C; have union : A :|: C = among (iota 0 6).
  by apply/setP => i; rewrite !in_set -mem_cat.
have full : row_full (lin_span v A + lin_span v C)%MS.
  rewrite /row_full -span_onU union.
  by have [[-> _] _] := shaped_basis shape.
split=> //.
  by rewrite disjoints_subset; apply/subsetP => i;
    rewrite !inE => /or3P[]/eqP->.
have plane s : s \in triangles -> \rank (lin_span v (among s)) = 2%nat.
  by case/listed_triangle/(shaped_triangle shape).
apply/eqP; rewrite -mxrank_eq0 -(eqn_add2l 4) -{1}(eqP full).
by rewrite mxrank_sum_cap !plane.
Qed.

End Branch.

(* Rows 6 and 7 are the two cross gradients. *)
Lemma realised_rectangle (R : rcfType) (u : 'I_8 -> 'rV[R]_4) s S :
  realisable u s -> moment_root u s S ->
  shaped (grad (realisation u s S)) triangles ->
  rectangle (D := realisation u s S)
    (among [:: 0; 1; 2]%nat) (among [:: 3; 4; 5]%nat) #1 #2 #4 #5.
Proof.
move=> valid root shape; have [union apart meet full] := two_triangles shape.
have triangle T listed :=
  shaped_triangle shape (listed_triangle shape (s := T) listed).
split=> //.
- split; last by split=> //; apply: triangle.
  rewrite union; split; last exact: shaped_smallest shape.
    exact: realised_whitened.
  exact: realised_no_anchor.
- exists #6; split; rewrite ?inE ?(shaped_nonzero shape) //.
  exact: (triangle_relation shape).
exists #7; split; rewrite ?inE ?(shaped_nonzero shape) //.
exact: (triangle_relation shape).
Qed.

(** * Proposition 48 *)

Definition rectangle_terms : seq (seq term) :=
  [:: [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0]; [:: -1; -1; 0; 0];
      [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1]; [:: 0; 0; -1; -1];
      [:: -1; 0; -1; 0]; [:: 0; -1; 0; -1]]%written.

Section Rectangle.
Variable R : rcfType.
Local Notation v := (rectangle_vectors R).

Let L := [:: [:: 0; 1; 2]; [:: 3; 4; 5]; [:: 0; 3; 6]; [:: 1; 4; 7]]%nat.
Let written : v = eight (map (evals 0) rectangle_terms). Proof. by []. Qed.

Lemma rectangle_shaped : shaped v L.
Proof.
pose test K := check_shape rectangle_terms K L [:: [:: 0; 1; 3; 4; 6; 7]]%nat.
have [||K [f checked]] := @passed always [::] test R 0;
  [by_computing | by [] |].
exact: (shape_checked f written checked (rescaled_self v)).
Qed.

(* Each triangle has a vector that lies in no other plane. *)
Lemma cover_needs_all (F : {set {set 'I_8}}) :
  (forall C, C \in F -> pos_circuit v C) -> flats_cover v F ->
  F = [set C in map among L].
Proof.
have shape := rectangle_shaped; move=> circuits cover; apply/setP => C.
rewrite inE; apply/idP/idP => [/circuits/(shaped_circuits_are shape) //|].
case/mapP=> s sL ->.
have private : all (fun s => has (fun i =>
  all (fun s' : seq nat => (i \in s') ==> (s' == s)) L) (iota 0 8)) L by [].
have /hasP[i + /allP only] := allP private s sL; rewrite mem_iota => small.
have [B BF] := cover (@Ordinal 8 i small).
rewrite (shaped_plane shape _ (circuits B BF)).
have /(shaped_circuits_are shape)/mapP[s' /only same BE] := circuits B BF.
by rewrite {1}BE inE => /(implyP same)/eqP <-; rewrite -BE.
Qed.

Theorem proposition_48 : stated (Proposition_48 R).
Proof.
have shape := rectangle_shaped; have circuits := shaped_circuits_are shape.
have plane C : pos_circuit v C -> \rank (lin_span v C) = 2%nat.
  by case/(shaped_triangle shape).
split=> //; first exact: shaped_needs_six shape.
  move=> i; have /(all_ordinals i)/hasP[s sL inside] :
      all (fun i => has (fun s : seq nat => i \in s) L) (iota 0 8) by [].
  by exists (among s); rewrite ?mem_span_on // inE // map_f.
move=> F positive /(cover_needs_all positive) FE.
have four : #|F| = 4%nat.
  rewrite FE cardsE; apply/card_uniqP/(@map_uniq _ _ (@members 8)).
  by rewrite /L !map_cons !members_among.
rewrite (eq_bigr _ (fun C CF => plane C (positive C CF))).
by rewrite sum_nat_const four.
Qed.

(* The circuit a3 = h1 + h2 + b1 + b2. *)
Theorem proposition_48_needs_positive :
  stated (Proposition_48_needs_positive R).
Proof.
pose s := [:: 2; 3; 4; 6; 7]%nat; have sE := @members_among s isT.
pose test K := let U := map (reads K) rectangle_terms in
  (rank_rows 4 U s == Some 4%nat) &&
  all (fun B => all (fun i => i \in s) B ==> (rank_rows 4 U B == Some (size B)))
      (sets_of_sizes 8 (iota 0 5)).
have [||K [f /andP[/eqP full /allP free]]] := @passed always [::] test R 0;
  [by_computing | by [] |].
have along := written_directions f written isT (rescaled_self v).
rewrite -sE in full; move/(rank_members along): full => full.
exists (among s) => [|i]; last first.
  by exists (among s); rewrite ?set11 // submx_full //; apply/eqP.
split=> [|B /[dup] /proper_card + /proper_sub/subsetP inside].
  by rewrite /lin_independent full -size_members sE.
rewrite -[#|among s|]size_members sE => few; apply: (rank_members along).
rewrite -size_members; apply/eqP/(implyP (free _ _)).
  by apply/sets_of_sizesP; exists B; rewrite ?mem_iota.
by apply/all_members => i /inside; rewrite inE.
Qed.

End Rectangle.

(** * Proposition 52, and (R) *)

Definition layer_terms : seq (seq term) := let e := (1 / 100)%written in
  [:: [:: -1; -1; 0; 0]; [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0];
      [:: 0; 0; -1; -1]; [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1];
      [:: - e; 0; - e; 0]; [:: 0; - e; 0; - e]]%written.

Definition layer_mass_terms : seq term :=
  [seq m / 2700 | m <- [:: 399; 400; 401; 399; 400; 401; 100; 200]]%written.

Section Layer.
Variable R : rcfType.
Local Notation u := (layer_directions R).
Local Notation s := (layer_masses R).
Local Notation X := layer_terms.
Local Notation P := layer_mass_terms.
Local Notation value := (@eval R 0).

Let written : u = eight (map (evals 0) X).
Proof. by rewrite /layer_directions -[_^-1]mul1r. Qed.

Let weighed (i : 'I_8) : s i = (evals 0 P)`_i.
Proof. by case: i; do 8?case=> //. Qed.

Let less a b : passes_on always [::] (fun K => gt0 (read K (Sub b a))) ->
  value a < value b.
Proof. by move/less_checked; apply. Qed.

Lemma layer_checked : exists K (f : meaning K (0 : R)),
  check_shape X K triangles other_basis && check_masses X P K.
Proof. by apply: (@passed always [::]); first by_computing. Qed.

Lemma layer_realisable : realisable u s.
Proof.
by have [K [f /andP[]]] := layer_checked;
  apply: (masses_checked f written weighed).
Qed.

Lemma layer_shaped (v : 'I_8 -> 'rV[R]_4) c A :
  rescaled u v c A -> shaped v triangles.
Proof.
by have [K [f /andP[+ _]]] := layer_checked; apply: (shape_checked f written).
Qed.

Variable S : 'M[R]_4.
Hypothesis root : moment_root u s S.
Local Notation D := (realisation u s S).

Let valid := layer_realisable.
Let shape := layer_shaped (rescaled_grad valid root).

Let white : whitened D.
Proof. by have [_ /(_ S root)[[]]] := lemma_51 valid. Qed.

(* The energy of a plane is the sum of three masses. *)
Lemma layer_energy T : T \in triangles ->
  energy_inside D (lin_span (grad D) (among T)) =
  value (foldr (fun i => Add (nth (Int 0) P i)) (Int 0) T).
Proof.
move=> listed; transitivity (\sum_(i <- T) (evals (0 : R) P)`_i); last first.
  elim: T {listed} => [|i T IH]; rewrite ?big_nil // big_cons IH; congr (_ + _).
  by elim: P i => [|m l IHl] [|i] //=.
rewrite realised_energy //.
rewrite (eq_bigl _ _
  (fun i => shaped_plane shape i (listed_triangle shape listed))).
have /allP/(_ T listed)/members_among {2}<- :
  all (subseq^~ (iota 0 8)) triangles by [].
by rewrite big_map big_enum; apply: eq_bigr => i _; apply: weighed.
Qed.

Lemma layer_energies :
  let E T := energy_inside D (lin_span (grad D) (among T)) in
  [/\ E [:: 0; 1; 2]%nat = quotient 4 9, E [:: 3; 4; 5]%nat = quotient 4 9,
      E [:: 1; 4; 6]%nat = quotient 1 3
    & E [:: 2; 5; 7]%nat = quotient 167 450].
Proof.
by split; rewrite layer_energy // (quotientE 0);
  apply: (@equal_checked R 0 always _ _ _ isT); by_computing.
Qed.

Lemma layer_energy_small T :
  pos_circuit (grad D) T -> energy_inside D (lin_span (grad D) T) < 2%:R^-1.
Proof.
have [E1 E2 E3 E4] := layer_energies; rewrite -[2%:R^-1]mul1r.
case/(shaped_circuits_are shape)/mapP=> T' + ->; rewrite !inE.
by case/or4P=> /eqP->; rewrite (E1, E2, E3, E4) (quotientE 0);
  apply: (@less _ (1 / 2)%written); by_computing.
Qed.

Lemma layer_least_cost best v :
  passes_on always [::]
    (fun K => check_least_cost X P K best v (gram_witness X P)) ->
  anchor_cost D (among best) (value v) /\
    least_anchor_cost D (size best) (value v).
Proof.
case/(passed (t := 0 : R))=> // K [f].
exact: (least_cost_checked f written weighed valid root).
Qed.

(* The costs of the sets {0}, {0, 3} and {0, 4, 5}, which are the least. *)
Definition single_cost := (32003064046811 / 144192302726400)%written.
Definition double_cost := (66673189 / 150198750)%written.
Definition triple_cost := (148153821 / 133505000)%written.

Lemma layer_single : anchor_cost D (among [:: 0%nat]) (value single_cost) /\
  least_anchor_cost D 1 (value single_cost).
Proof. by apply: layer_least_cost; by_computing. Qed.

Lemma layer_double :
  exists t, [/\ least_anchor_cost D 2 t, about 4439 t & 3%:R^-1 < t].
Proof.
exists (value double_cost); split.
- by apply: (proj2 (@layer_least_cost [:: 0; 3]%nat double_cost _));
    by_computing.
- by apply: (@about_checked _ _ [::]); by_computing.
by rewrite -[3%:R^-1]mul1r; apply: (@less (1 / 3)%written); by_computing.
Qed.

Lemma layer_triple :
  exists t, [/\ least_anchor_cost D 3 t, about 11097 t & 1 < t].
Proof.
exists (value triple_cost); split.
- by apply: (proj2 (@layer_least_cost [:: 0; 4; 5]%nat triple_cost _));
    by_computing.
- by apply: (@about_checked _ _ [::]); by_computing.
by apply: (@less 1%written); by_computing.
Qed.

Lemma layer_one_row :
  exists2 q, output (fun i : D => (i == ord0)%:R) q & about 12219 (loss D q).
Proof.
have [+ _] := layer_single.
have -> : among [:: 0%nat] = [set ord0 : 'I_8] by apply/setP => i; rewrite !inE.
case/single_output=> q outputs cost; exists q; first exact: outputs.
rewrite (whitened_loss white) [excess q]cost.
by apply: (@about_checked R 0 [::] _ (1 + single_cost)%written); by_computing.
Qed.

(* The point w is on the far side of direction 0, and on the near side of the
   four that generate it. So Lemma 44 realises it. *)
Lemma layer_five_rows : exists (a : D -> R) q,
  [/\ strict_selection 5 a q, [set i | a i != 0] = among [:: 0; 4; 5; 6; 7]%nat
    & loss D q = value (2452861 / 2000000)%written].
Proof.
pose w := [:: -101 / 200; -101 / 200; 1 / 200; 1 / 200]%written.
pose B := [:: 4; 5; 6; 7]%nat.
pose test K := let U := map (reads K) X in
  let r i := sub (one K) (vdot (reads K w) (nth [::] U i)) in
  [&& test_generates 4 (map (nth [::] U) B) (nth [::] U 0) == Some true,
      lt0 (r 0%nat), all (fun i => gt0 (r i)) B
    & equal (vdot (reads K P) (mkseq (fun i => mul (r i) (r i)) 8))
            (read K (2452861 / 2000000)%written)].
have [||K [f /and4P[/eqP generated /(lt0P f) far /allP near /(equalP f)]]] :=
  @passed always [::] test R 0; [by_computing | by [] |].
pose q := vec f 4 (reads K w) *m S^T.
have errorE (i : 'I_8) :
    f (sub (one K) (vdot (reads K w) (nth [::] (map (reads K) X) i))) =
    1 - dot q (projective D i).
  by rewrite valueB value1 realised_dot // (vec_dot f (d := 4)) //
    (directionE f written).
rewrite value_read => <-.
have [|||a selects support] := @lemma_44 R 4 D (among B) #0 q.
- have := test_generates_sound (f := f) (nth [::] (map (reads K) X) 0)
    (enum_uniq (among B : {set 'I_8})) (directionE f written).
  rewrite (map_comp _ val) [map val _]members_among // generated.
  rewrite (directionE f written #0) -set_of_val membersK.
  case/(generates_member (rescaled_projective valid root)) => free sum.
  by split=> //; rewrite -size_members members_among.
- by rewrite -subr_lt0 -errorE.
- by move=> j; rewrite inE => /near/(gt0P f); rewrite errorE subr_gt0.
exists a, q; split=> //; first by rewrite support -set_of_cons.
rewrite realised_loss // (vdotE f (n := 8)) //; apply: eq_bigr => i _.
by rewrite entry_read entry_mkseq // valueM errorE realised_dot // weighed.
Qed.

End Layer.

Section Statements.
Variable R : rcfType.

Theorem proposition_52 : stated (Proposition_52 R).
Proof.
have valid := layer_realisable R; split=> [|S root]; first exact: valid.
have shape := layer_shaped (rescaled_grad valid root).
have less a b := @less_checked R 0 always [::] a b.
split.
- split; [exact: realised_whitened | | exact: shaped_circuits_are shape |].
    by do 6!eexists; apply: realised_rectangle.
  exact/shaped_needs_six/layer_shaped/rescaled_self.
- by have [E1 E2 E3 E4] := layer_energies root; split=> //;
    apply: layer_energy_small.
- split; [|exact: layer_double | exact: layer_triple].
  rewrite (quotientE 0); split; first exact: (layer_single root).2.
    by apply: (@about_checked _ _ [::]); by_computing.
  by rewrite -[5%:R^-1]mul1r; apply: (less (1 / 5)%written _ _ isT);
    by_computing.
- exact: layer_one_row.
have [a [q [selects support lossE]]] := layer_five_rows root; exists a, q.
rewrite lossE !(quotientE 0); split;
  [exact: selects | exact: support | by [] | |].
  by apply/andP; split; first apply: ltW; apply: (less _ _ _ isT); by_computing.
by apply: (less _ 2%written _ isT); by_computing.
Qed.

(* The system of Proposition 52 meets neither branch. *)
Theorem statement_not_R : stated (Statement_not_R R).
Proof.
have [valid] := proposition_52; have [[S root] _] := lemma_51 valid.
case/(_ S root)=> -[_ [A [C [a1 [a2 [c1 [c2 branch]]]]]] _ _] [_ _ _ _ small].
case=> _ [t [[_ least] _ dear]] _ _ _ /(_ _ _ _ _ _ _ _ branch).
case=> [[T [/small low _ _]]|[i [j [t' [differ _ cost]]]]].
  by rewrite leNgt low.
by rewrite leNgt (lt_le_trans dear (least _ _ _ cost)) // cards2 differ.
Qed.

End Statements.
