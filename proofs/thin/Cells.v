(* A thin family has a grid or an atlas.

   The cells are circuits, one for each maximal span. A vector is shared if it
   lies in two cells. A shared vector is parallel to a member of each of them.
   If all the members of a cell are shared, there is a grid. Otherwise drop
   from each cell a member that is not shared: the others are its chart. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Span Combinations Circuits Rays Triangles
  Planes Spokes Charts.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Cells.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable K : {set I}.
Hypothesis thinK : thin v K.
Implicit Types (C X Y : {set I}) (F : {set {set I}}) (w : 'rV[R]_n).
Local Notation span := (span_on v).

(** * Cells *)

(* F is a set of circuits, and every circuit lies in the span of one of them. *)
Definition holds_circuits F :=
  [forall X in F, circuit_in v K X] &&
  [forall (C | circuit_in v K C), exists X in F, (span C <= span X)%MS].

(* Each circuit holds itself. The cells are a minimal such set. *)
Lemma all_hold_circuits : holds_circuits [set C | circuit_in v K C].
Proof.
apply/andP; split; apply/forall_inP => C; first by rewrite inE.
by move=> circC; apply/exists_inP; exists C; rewrite ?inE.
Qed.

Section Minimal.
Variable cells : {set {set I}}.
Hypothesis minimal : minset holds_circuits cells.

(* Each cell is given by a circuit. *)
Lemma cell_is_circuit X : X \in cells -> circuit_in v K X.
Proof.
by have /andP [/forall_inP circuits _] := minsetp minimal; apply: circuits.
Qed.

(* The span of each circuit lies in that of some cell. *)
Lemma circuit_in_cell C : circuit_in v K C ->
  exists2 X, X \in cells & (span C <= span X)%MS.
Proof.
by have /andP [_ /forall_inP held] := minsetp minimal => /held /exists_inP.
Qed.

(* A cell inside another could be dropped. *)
Lemma cells_not_nested X Y : Y \in cells :\ X -> X \in cells ->
  ~~ (span X <= span Y)%MS.
Proof.
move=> cellY cellX; apply/negP => XY.
suff /(minsetinf minimal) same : holds_circuits (cells :\ X).
  by rewrite -same ?setD11 ?subsetDl in cellX.
apply/andP; split; apply/forall_inP => C.
  by case/setD1P=> _ /cell_is_circuit.
case/circuit_in_cell=> Z cellZ CZ; apply/exists_inP.
have [ZX | ZX] := eqVneq Z X; last by exists Z => //; apply/setD1P.
by exists Y; rewrite // (submx_trans CZ) // ZX.
Qed.

(** * Shared vectors *)

(* The vector w lies in a cell other than X. *)
Definition shared X w := [exists Y in cells :\ X, (w <= span Y)%MS].

(* Two different cells are so in either order. *)
Lemma other_cell X Y : Y \in cells :\ X -> X \in cells ->
  X \in cells :\ Y /\ Y \in cells.
Proof. by case/setD1P=> YX cellY cellX; rewrite !inE eq_sym YX. Qed.

(* A cell that meets another is a plane: a line would lie inside the other. *)
Lemma shared_triangle X Y w : Y \in cells :\ X -> X \in cells ->
  w != 0 -> (w <= span X)%MS -> (w <= span Y)%MS ->
  exists x y z, triangle v K (span X) x y z /\
    {in [:: x; y; z], forall m, exists2 i, i \in X & (m :=: v i)%MS}.
Proof.
move=> cellY cellX w0 wX wY; have circX := cell_is_circuit cellX.
apply: (triangle_of_circuit circX); apply/anti_leq.
rewrite -ltnS (rank_circuit (andP circX).1) thinK //= ltnNge.
apply: contra (cells_not_nested cellY cellX) => line.
by rewrite -(line_eqmx line w0 wX).
Qed.

(* It lies on the common ray of the two planes. *)
Lemma shared_is_member X w : X \in cells -> w != 0 -> (w <= span X)%MS ->
  shared X w -> exists2 i, i \in X & (w :=: v i)%MS.
Proof.
move=> cellX w0 wX /exists_inP [Y otherY wY].
have [otherX cellY] := other_cell otherY cellX.
have [x [y [z [T members]]]] := shared_triangle otherY cellX w0 wX wY.
have [a [b [c [T' _]]]] := shared_triangle otherX cellY w0 wY wX.
have [m [m' [t [/members [i iX mi] _ _ _ wm]]]] :=
  common_ray thinK T T' (cells_not_nested otherY cellX) w0 wX wY.
by exists i => //; apply: eqmx_trans mi.
Qed.

(* A shared ray of a triangle is in a triangle of the other cell. *)
Lemma shared_spoke X x y z : X \in cells -> triangle v K (span X) x y z ->
  shared X x -> exists b c, spoke v K (span X) x b c.
Proof.
move=> cellX T /exists_inP [Y otherY xY]; have [xX _ _] := triangle_sub T.
have [otherX cellY] := other_cell otherY cellX.
have [a [b [c [T' _]]]] := shared_triangle otherX cellY (triangle_neq0 T) xY xX.
have [m [t [mT' t_gt0 xE]]] :=
  member_in_plane thinK T T' (cells_not_nested otherY cellX) xY.
have [b' [c' /(triangle_scale t_gt0)]] := triangle_at T' mT'.
rewrite -xE => Tx; exists (t *: b'), (t *: c'), (span Y).
have YX := cells_not_nested otherX cellY; split=> //; apply: contra YX.
- exact: triangle_spans Tx xX.
- exact: triangle_spans (triangle_swap Tx) xX.
Qed.

(* The cell is a triangle with three spokes. *)
Lemma shared_cell_has_grid X : X \in cells ->
  {in X, forall i, shared X (v i)} -> has_grid v K.
Proof.
move=> cellX all_shared.
have [i iX vi0] : exists2 i, i \in X & v i != 0.
  have [j /all_shared] := circuit_nonempty (andP (cell_is_circuit cellX)).1.
  case/exists_inP=> Y /cells_not_nested /(_ cellX) XY _.
  apply/exists_inP; apply: contraR XY => /exists_inPn zero.
  by apply/span_on_subP => i /zero /negPn /eqP ->; apply: sub0mx.
have /exists_inP [Y otherY viY] := all_shared i iX.
have [x [y [z [T members]]]] :=
  shared_triangle otherY cellX vi0 (mem_span_on v iX) viY.
have spokes m : m \in [:: x; y; z] -> exists b c, spoke v K (span X) m b c.
  move=> mT; have [y' [z' Tm]] := triangle_at T mT.
  apply: (shared_spoke cellX Tm); have [j /all_shared] := members m mT.
  by case/exists_inP=> Z otherZ jZ mj; apply/exists_inP; exists Z; rewrite ?mj.
have [|b1 [c1 S1]] := spokes x; first exact: mem_head.
have [|b2 [c2 S2]] := spokes y; first by rewrite !inE eqxx orbT.
have [|b3 [c3 S3]] := spokes z; first by rewrite !inE eqxx !orbT.
exact: (three_spokes_make_grid thinK T S1 S2 S3).
Qed.

(** * Charts *)

(* Parallel members must be one vertex, so each line has a leader. *)
Definition leader i := odflt i [pick j in K | (v j == v i)%MS].

(* A leader is a member on the same line. *)
Lemma leaderP i : i \in K -> leader i \in K /\ (v (leader i) :=: v i)%MS.
Proof. by rewrite /leader; case: pickP => [j /andP [jK /eqmxP] | ]. Qed.

(* Both searches range over the same members, and they succeed. *)
Lemma leader_eq i j : i \in K -> (v i :=: v j)%MS -> leader i = leader j.
Proof.
move=> iK ij; rewrite /leader.
have -> : [pick k in K | (v k == v j)%MS] = [pick k in K | (v k == v i)%MS].
  by apply: eq_pick => k; rewrite /= !ij.
by case: pickP => // /(_ i); rewrite iK submx_refl.
Qed.

(* A leader spans the same line. *)
Lemma span_leaders (S : {set I}) :
  S \subset K -> (span (leader @: S) :=: span S)%MS.
Proof.
move/subsetP=> SK; apply/eqmxP/andP; split; apply/span_on_subP.
- by move=> _ /imsetP [i iS ->]; rewrite (leaderP (SK i iS)).2 mem_span_on.
- by move=> i iS; rewrite -(leaderP (SK i iS)).2 mem_span_on ?imset_f.
Qed.

(* A basis of the cell X that holds the leader of each shared member. *)
Definition is_chart X (B : {set I}) :=
  [/\ B \subset K, independent v B, (span B :=: span X)%MS
    & forall i, i \in K -> v i != 0 -> (v i <= span X)%MS -> shared X (v i) ->
        leader i \in B].

(* A shared vector is parallel to a member, and that member is not k. *)
Lemma chart_of_cell X k : X \in cells -> k \in X -> ~~ shared X (v k) ->
  is_chart X (leader @: (X :\ k)).
Proof.
move=> cellX kX private; have /andP [circX XK] := cell_is_circuit cellX.
have restK : X :\ k \subset K := subset_trans (subsetDl _ _) XK.
split.
- by apply/subsetP => _ /imsetP [i /(subsetP restK) /leaderP [iK _] ->].
- rewrite /independent eqn_leq rank_span_on_le_card (span_leaders restK).
  by rewrite (eqP (circuit_independent circX kX)) leq_imset_card.
- apply: eqmx_trans (span_leaders restK) _; apply/eqmxP.
  by rewrite circuit_spanD1 // span_onS // subsetDl.
move=> i iK vi0 viX shared_i.
have [j jX ij] := shared_is_member cellX vi0 viX shared_i.
rewrite (leader_eq iK ij) imset_f // !inE jX andbT.
apply: contraNneq private => <-; have /exists_inP [Y otherY viY] := shared_i.
by apply/exists_inP; exists Y; rewrite -?ij.
Qed.

(* A member in two cells has one coordinate, on its leader. *)
Lemma cell_charts_agree (chart : {set I} -> {set I}) i :
  {in cells, forall X, is_chart X (chart X)} -> i \in K ->
  exists2 S, (v i <= span S)%MS &
    {in cells, forall X, (v i <= span X)%MS -> S \subset chart X}.
Proof.
move=> charts iK; have [-> | vi0] := eqVneq (v i) 0.
  by exists set0 => [|X _ _]; rewrite ?sub0mx ?sub0set.
have [/exists_inP [X cellX /andP [viX private]] | /exists_inPn all_shared] :=
  boolP [exists X in cells, (v i <= span X)%MS && ~~ shared X (v i)].
- exists (chart X) => [|Y cellY viY].
    by have [_ _ -> _] := charts X cellX.
  suff -> : Y = X by [].
  apply: contraNeq private => YX; apply/exists_inP; exists Y => //.
  exact/setD1P.
- exists [set leader i] => [|X cellX viX].
    by rewrite span_on1 (leaderP iK).2.
  have [_ _ _ has_leader] := charts X cellX; rewrite sub1set has_leader //.
  by have := all_shared X cellX; rewrite viX negbK.
Qed.

(* Choose a chart for each cell, and a cell for each circuit. *)
Lemma private_members_give_atlas :
  {in cells, forall X, exists2 k, k \in X & ~~ shared X (v k)} ->
  exists cell chart, atlas v K cell chart.
Proof.
move=> private.
have /fin_all_exists [chart charts] X : exists B, X \in cells -> is_chart X B.
  have [cellX | _] := boolP (X \in cells); last by exists X.
  have [k kX privk] := private X cellX.
  by exists (leader @: (X :\ k)) => _; apply: chart_of_cell.
have /fin_all_exists [cell cellP] C :
    exists X, circuit_in v K C -> X \in cells /\ (span C <= span X)%MS.
  have [/circuit_in_cell [X] | _] := boolP (circuit_in v K C); last by exists C.
  by exists X.
exists cell, (fun C => chart (cell C)); split.
- by move=> C /cellP [/cell_is_circuit].
- by move=> C /cellP [].
- by move=> C /cellP [/charts []].
- move=> i /(cell_charts_agree charts) [S viS agree]; exists S => // C.
  by case/cellP=> /agree.
Qed.

End Minimal.

(* Either case can be tested, as there are finitely many cells. *)
Theorem grid_or_atlas : has_grid v K \/ exists cell chart, atlas v K cell chart.
Proof.
have [cells minimal _] := minset_exists all_hold_circuits.
have [/exists_inP [X cellX /forall_inP all_shared] | /exists_inPn private] :=
  boolP [exists X in cells, forall i in X, shared cells X (v i)].
- by left; apply: shared_cell_has_grid cellX all_shared.
- right; apply: (private_members_give_atlas minimal) => X /private.
  by move/forall_inPn.
Qed.

End Cells.
