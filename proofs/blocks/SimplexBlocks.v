(* The block datasets of SimplexDataset.v lie in the model class, and their
   blocks have the energies that they were built with. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Dot Span.
From RiskRatio Require Import Harmonic Simplices SimplexDataset.
Import GRing.Theory Num.Theory Order.TTheory.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section CoordinateSpaces.
Variables (R : realFieldType) (d s : nat) (block : 'I_d -> 'I_s).
Local Notation x := (corner R block).

Definition block_space j := span_on (@unit_vector R d) (coordinates block j).

(* Distinct unit vectors are independent. *)
Lemma rank_block_space j : \rank (block_space j) = #|coordinates block j|.
Proof.
have /mxdirectP-> /= :
    mxdirect (\sum_(k in coordinates block j) <<unit_vector R k>>).
  exact: (@mxdirect_delta _ _ _ _ id).
by rewrite -sum1_card; apply: eq_bigr => k _; rewrite mxrank_gen mxrank_delta.
Qed.

(* Each coordinate lies in some block. *)
Lemma block_spaces_span : row_full (\sum_j block_space j)%MS.
Proof.
rewrite -sub1mx; apply/row_subP => k; rewrite row1.
by rewrite (sumsmx_sup (block k)) // (mem_span_on (@unit_vector R d)) // inE.
Qed.

(* A vertex has no entry outside the coordinates of its block. *)
Lemma corner_in_block v : (x v <= block_space (block_of block v))%MS.
Proof.
case: v => [k|j] /=; first by rewrite mem_span_on // inE.
by rewrite eqmx_opp; apply: summx_sub => k; apply: mem_span_on.
Qed.

(* Some coordinate of its own block sees a vertex, and sees no other block. *)
Lemma corner_in_blockE v j : coordinates block (block_of block v) != set0 ->
  (x v != 0) && (x v <= block_space j)%MS = (v \in simplex block j).
Proof.
move=> /set0Pn[k0 /[1!inE] /eqP k0_in].
have [k same seen] : exists2 k, block k = block_of block v &
    dot (axis R (inl k : vertex d s)) (x v) != 0.
  case: v k0_in => [k _|i k0_in]; [exists k | exists k0] => //.
  - by rewrite dot_axis eqxx subr0 oner_neq0.
  - by rewrite dot_axis /= k0_in eqxx sub0r oppr_eq0 oner_neq0.
have -> /= : x v != 0 by apply: contra_neq seen => ->; apply: dot0r.
rewrite inE; apply/idP/eqP => [|<-]; last exact: corner_in_block.
apply: contraTeq => other; apply: contra seen => /perp_dot-> //.
apply/span_on_perpP => l /[1!inE] l_in; rewrite dot_units.
by case: (l =P k) l_in => // ->; rewrite same (negbTE other).
Qed.

End CoordinateSpaces.

Section SimplexBlocks.
Variables (R : rcfType) (d s : nat) (r : 'I_s -> nat) (block : 'I_d -> 'I_s).
Variables (energies : 'I_s -> R) (centre : 'rV[R]_d).
Hypothesis s_gt0 : (0 < s)%N.
Hypothesis parts : parts_of d r.
Hypothesis sizes : forall j, #|coordinates block j| = r j.
Hypothesis energies_gt0 : forall j, 0 < energies j.
Hypothesis sum_energies : \sum_j energies j = 1.
Local Notation D := (simplex_dataset block energies centre s_gt0).

(* No residual is zero, so a gradient and its feature span the same line. *)
Lemma gradient_is_corner (v : D) : (gradient centre v :=: corner R block v)%MS.
Proof.
apply: eqmx_scale; rewrite (centre_residual (j := block_of block v)) ?inE //.
by rewrite gt_eqF ?offset_gt0.
Qed.

(* A relation that misses one vertex of a simplex misses them all. *)
Lemma simplex_is_circuit j :
  positive_circuit centre (simplex block j : {set D}).
Proof.
split.
  split; first by rewrite -card_gt0 card_simplex.
  exists (fun=> 1) => [v _|]; first exact: ltr01.
  under eq_bigr do rewrite scale1r.
  exact: simplex_gradients.
move=> B /properP[/subsetP inside [v v_in vB]] [/set0Pn[u uB] [c c_gt0 sum0]].
pose coefficient (i : D) := if i \in B then c i * residual centre i else 0.
have : coefficient u = coefficient v.
  apply: (@relation_is_constant R d s block).
  - rewrite -[RHS]sum0 [RHS]big_mkcond; apply: eq_bigr => i _.
    by rewrite /coefficient scalerA; case: ifP; rewrite ?scale0r.
  - by move: (inside u uB) v_in; rewrite !inE => /eqP-> /eqP->.
rewrite /coefficient uB (negbTE vB) (centre_residual (inside u uB)).
by apply/eqP; rewrite gt_eqF // mulr_gt0 ?c_gt0 ?offset_gt0.
Qed.

(* The unit vectors of a block are among its vertices. *)
Lemma simplex_spans_block j :
  (span_on (@gradient R d D centre) (simplex block j)
   == block_space R block j)%MS.
Proof.
apply/andP; split; apply/span_on_subP.
- by move=> v /[1!inE] /eqP<-; rewrite gradient_is_corner corner_in_block.
- move=> k /[1!inE] k_in; rewrite -(gradient_is_corner (inl k)).
  by rewrite mem_span_on // inE.
Qed.

(* The simplex dataset is in the model class of its partition. *)
Theorem simplex_has_blocks : has_blocks D centre r (block_space R block).
Proof.
split=> // [||j||v|j].
- exact: centre_is_best.
- by rewrite centre_loss // sum_energies ltr01.
- by rewrite rank_block_space.
- exact/eqP/block_spaces_span.
- by exists (block_of block v); apply: corner_in_block.
- exists (simplex block j); split; last exact: simplex_spans_block.
  + exact: simplex_is_circuit.
  + by rewrite card_simplex sizes.
Qed.

(* The rows that count for block j are the vertices of its simplex. *)
Theorem simplex_energies j :
  energy D centre (block_space R block j) = energies j.
Proof.
rewrite /energy (eq_bigl (fun v : D => v \in simplex block j)) => [|v].
- rewrite simplex_energy // total_energy // sum_energies mulr1 mulrC mulKf //.
  by rewrite pnatr_eq0 -lt0n has_vertex.
- by apply: corner_in_blockE; rewrite -card_gt0 sizes (part_gt0 parts).
Qed.

End SimplexBlocks.
