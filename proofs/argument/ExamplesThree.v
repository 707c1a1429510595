(* Systems in R^3 that meet the hypotheses of the paper's Sections 2, 3 and 6.
   Each has six rows. Its gradients are integer vectors, up to the map that
   whitens them. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Terms Section2 Section6 PositiveSpan.
From RiskRatio Require Import StrictSelections WhiteningMap EndpointBudget.
From RiskRatio Require Import FiveVectors IntegerFamilies.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Local Notation "''r' k" := (@Ordinal 6 k isT) (at level 0, k at level 0).

Definition six_rows := [:: 'r 0; 'r 1; 'r 2; 'r 3; 'r 4; 'r 5].

(* The list has every row. *)
Lemma in_six_rows i : i \in six_rows.
Proof. by case: i => -[|[|[|[|[|[|]]]]]]. Qed.

(* There are six. *)
Lemma size_six_rows : size six_rows = #|'I_6|.
Proof. by rewrite card_ord. Qed.

(* Three opposite pairs. *)
Definition axis_vectors (i : 'I_6) : seq int :=
  nth [::] [:: [:: 1; 0; 0]; [:: -1; 0; 0]; [:: 0; 1; 0]; [:: 0; -1; 0];
               [:: 0; 0; 1]; [:: 0; 0; -1]] i.

(* A triangle, a pair and a zero. *)
Definition split_vectors (i : 'I_6) : seq int :=
  nth [::] [:: [:: 1; 0; 0]; [:: 0; 1; 0]; [:: -1; -1; 0]; [:: 0; 0; 1];
               [:: 0; 0; -1]; [:: 0; 0; 0]] i.

(* Two triangles that share the first vector, and a vector of a cross type. *)
Definition crossed_vectors (i : 'I_6) : seq int :=
  nth [::] [:: [:: 4%:Z; 0; 0]; [:: - 2%:Z; 2%:Z; 0]; [:: -1; -1; 0];
               [:: - 2%:Z; 0; 2%:Z]; [:: -1; 0; -1]; [:: 2%:Z; -1; -1]] i.

(* Any five of the axis vectors lie on one side of a plane. *)
Lemma axis_sided : one_sided axis_vectors 5 six_rows directions.
Proof. by vm_compute. Qed.

(* So do any four of the crossed vectors. *)
Lemma crossed_sided : one_sided crossed_vectors 4 six_rows directions.
Proof. by vm_compute. Qed.

Section Examples.
Variable R : rcfType.

Let has_rows : (0 < #|'I_6|)%N. Proof. by rewrite card_ord. Qed.

(* The features z A, with the labels y. *)
Definition six_row_system z (y : 'I_6 -> nat) (A : 'M[R]_3) :=
  Dataset (fun i => int_vector R (z i) *m A) (fun i => (y i)%:R) has_rows.

(* If the vectors span, and the labels meet the last two identities, then some
   invertible A whitens the system. *)
Lemma six_rows_whitened z y S :
  positively_spans (fun i => int_vector R (z i) *m 1%:M) S ->
  int_sum z [seq (y i, i) | i <- six_rows] == [:: 0; 0; 0] ->
  sumn [seq y i ^ 2 | i <- six_rows]%N = 6%N ->
  exists2 A, A \in unitmx & whitened (six_row_system z y A).
Proof.
move=> /spanning_full full /eqP sum0 energy; pose D := six_row_system z y 1%:M.
have /covariance_positiveP positive : row_full (span_of [set: D]).
  by rewrite -sub1mx (submx_trans _ (span_onS _ (subsetT S))) ?sub1mx.
have [Q root] := square_root_exists positive.
have unitQ := square_root_unit positive root.
have listing : perm_eq (index_enum (finite 'I_6)) six_rows.
  by apply: uniq_perm; rewrite ?index_enum_uniq // => i;
    rewrite mem_index_enum in_six_rows.
exists (invmx Q); first by rewrite unitmx_inv.
split.
- have := covariance_mulmx (D := D) (invmx Q) (@label _ _ D).
  rewrite -root mulmxA mulmxK // -trmx_mul mulmxV // trmx1 => identity.
  rewrite -[RHS]identity.
  by congr (_ *: _); apply: eq_bigr => i _; rewrite /= !mulmx1.
- have := family_sum (z := z) (A := invmx Q) (fun=> erefl)
    [seq (y i, i) | i <- six_rows].
  rewrite sum0 int_vector0 mul0mx big_map -(perm_big _ listing) => gradients.
  by rewrite [\sum_i _]gradients scaler0.
rewrite /=; under eq_bigr do rewrite -natrX.
rewrite sumnE big_map in energy.
by rewrite -natr_sum (perm_big _ listing) energy card_ord mulVf ?pnatr_eq0.
Qed.

(* With the labels 1, the gradients are the features. *)
Lemma six_rows_grad z A i :
  grad (six_row_system z (fun=> 1%N) A) i = int_vector R (z i) *m A.
Proof. exact: scale1r. Qed.

(* So no row is an anchor. *)
Lemma six_rows_no_anchor z A : no_anchor (six_row_system z (fun=> 1%N) A).
Proof. by move=> i; rewrite six_rows_grad. Qed.

(** * Three opposite pairs *)

Section Spanning.
Variables (A : 'M[R]_3) (v : 'I_6 -> 'rV[R]_3).
Hypothesis unitA : A \in unitmx.

(* Each sense of each axis is a member. *)
Lemma axis_spans :
  (forall i, v i = int_vector R (axis_vectors i) *m A) -> positively_spans v
    setT.
Proof.
move=> vE; apply: (family_spans unitA vE (members := six_rows) (c := 0)
  (sums := [seq [:: (1%N, i)] | i <- six_rows])) => // i.
by rewrite in_setT.
Qed.

(* The triangle gives the opposites of its first two members. *)
Lemma split_spans : (forall i, v i = int_vector R (split_vectors i) *m A) ->
  positively_spans v (five 'r 0 'r 1 'r 2 'r 3 'r 4).
Proof.
move=> vE; pose rows := [:: 'r 0; 'r 1; 'r 2; 'r 3; 'r 4].
apply: (family_spans unitA vE (members := rows) (c := 0)
  (sums := [seq [:: (1, i); (1, 'r 2)] | i <- rows]
           ++ [seq [:: (1, i)] | i <- rows])%N) => // i.
by rewrite !inE !orbA.
Qed.

(* The shared vector cancels the first entry of each other one. *)
Lemma crossed_spans : (forall i, v i = int_vector R (crossed_vectors i) *m A) ->
  positively_spans v (five 'r 0 'r 1 'r 2 'r 3 'r 4).
Proof.
move=> vE; pose rows := [:: 'r 0; 'r 1; 'r 2; 'r 3; 'r 4].
apply: (family_spans unitA vE (members := rows) (c := 3)
  (sums := [:: [:: (1, 'r 0)]; [:: (1, 'r 1); (2, 'r 2)];
               [:: (1, 'r 0); (2, 'r 1)]; [:: (1, 'r 0); (4, 'r 2)];
               [:: (1, 'r 0); (2, 'r 3)];
                 [:: (1, 'r 0); (4, 'r 4)]])%N) => // i.
by rewrite !inE !orbA.
Qed.

End Spanning.

Theorem example_six_axes : stated (Example_six_axes R).
Proof.
have [//|//|A unitA white] :=
  six_rows_whitened (y := fun=> 1%N) (axis_spans (unitmx1 _ _) (fun=> erefl)).
have gE := @six_rows_grad axis_vectors A; have all := axis_spans unitA gE.
have needs S := family_needs unitA gE (S := S) (isT : uniq six_rows)
  size_six_rows axis_sided.
have [|basis six] := fewest_basis needs all; first by rewrite cardsT card_ord.
exists (six_row_system axis_vectors (fun=> 1%N) A), setT.
split; [exact: white | exact: six_rows_no_anchor |].
split=> [||i]; [| exact: six | by exists i; rewrite ?in_setT ?submx_refl].
split=> [||S _ /needs]; [| exact: all | by rewrite six].
by apply/subsetP => i /(basis_neq0 basis); rewrite inE.
Qed.

Theorem example_whitening : stated (Example_whitening R).
Proof.
have [D [_ [white _ _]]] := example_six_axes; have full := whitened_full white.
exists D, 0; split=> // [|w|]; first exact/covariance_positiveP.
  by rewrite !whitened_loss // lerD2l /excess dot0l dot_ge0.
by rewrite whitened_loss // /excess dot0l addr0 ltr01.
Qed.

Theorem example_certificate : stated (Example_certificate R).
Proof.
have [D [_ [white _ _]]] := example_six_axes.
have [alpha relation] := cancels_relation
  (all_cancel (whitened_gradients white)).
by exists D, setT, alpha; split=> //; apply: whitened_full.
Qed.

Theorem example_rigid : stated (Example_rigid R).
Proof.
have [D [B [_ _ [smallest six _]]]] := example_six_axes.
have [BG all least] := smallest;
  have /card_gt0P[i iB] : (0 < #|B|)%N by rewrite six.
have [C [/pos_circuitP circC _ CB]] :=
  cancels_circuit (spanning_cancels all) iB.
have fewest (S : {set D}) (SB : S \subset B) := least S (subset_trans SB BG).
exists D, (grad D), B, C; split=> //;
  last exact: smallest_spanning_basis smallest.
by split=> // S /fewest needs few /needs/leq_trans/(_ few); rewrite six.
Qed.

(** * A triangle and a pair *)

(* The triangle has the labels 0. *)
Theorem example_anchor : stated (Example_anchor R).
Proof.
pose y (i : 'I_6) := nth 0%N [:: 0; 0; 0; 1; 1; 2]%N i.
have [//|//|A unitA white] :=
  six_rows_whitened (y := y) (split_spans (unitmx1 _ _) (fun=> erefl)).
exists (six_row_system split_vectors y A), 'r 0; split=> //; split=> //=.
rewrite mulmx_free_eq0 ?row_free_unit //; apply/rV0Pn; exists ord0.
by rewrite mxE oner_neq0.
Qed.

Theorem example_split : stated (Example_split R).
Proof.
have [//|//|A unitA white] :=
  six_rows_whitened (y := fun=> 1%N) (split_spans (unitmx1 _ _) (fun=> erefl)).
have gE := @six_rows_grad split_vectors A; have all := split_spans unitA gE.
set D := six_row_system _ _ A in white gE all.
exists D, [set 'r 0; 'r 1; 'r 2], [set 'r 3; 'r 4].
split; [exact: white | exact: six_rows_no_anchor |].
have triangle : has_type (grad D) 'r 2 'r 0 'r 1.
  exact: (family_type gE (a := 0) (b := 0) (c := 0)).
have opposite : grad D 'r 4 = - grad D 'r 3.
  by rewrite !gE -mulNmx; congr (_ *m _); apply/rowP => -[[|[|[|k]]] ?];
    rewrite !mxE //= oppr0.
have full := spanning_full all; split.
- have [|//] := type_circuit triangle.
  apply: (@plane_rank _ _ _ _ _ 'r 3) => P in0 in1 in3.
  rewrite -sub1mx (submx_trans (submx_full _ full)) //; apply/span_on_subP.
  by apply: all_five; rewrite // ?opposite ?eqmx_opp // (type_sub triangle).
- apply: small_circuit; rewrite -?card_gt0 ?cards2 //.
    by move=> i /set2P[]->; [rewrite -opposite | rewrite opposite opprK];
      apply: in_cone_mem; listed.
  apply: leq_trans (mxrankS (mem_span_on _ (set21 _ _))).
  rewrite rank_rV lt0b gE mulmx_free_eq0 ?row_free_unit //; apply/rV0Pn.
  by exists ord_max; rewrite mxE oner_neq0.
- by rewrite /row_full -span_onU setUA.
move=> i; have := in_six_rows i; rewrite !inE.
do 3 (case/predU1P=> [->|]; first by left; apply: mem_span_on; listed).
do 2 (case/predU1P=> [->|]; first by right; apply: mem_span_on; listed).
by move/eqP->; left; rewrite gE int_vector0 mul0mx sub0mx.
Qed.

(** * A coupled basis with a cross gradient *)

Theorem example_coupled : stated (Example_coupled R).
Proof.
have [//|//|A unitA white] :=
  six_rows_whitened (y := fun=> 1%N)
    (crossed_spans (unitmx1 _ _) (fun=> erefl)).
have gE := @six_rows_grad crossed_vectors A; have all := crossed_spans unitA gE.
set D := six_row_system _ _ A in white gE all.
have needs S := family_needs unitA gE (S := S) (isT : uniq six_rows)
  size_six_rows crossed_sided.
have link : linked (grad D) 'r 0 'r 1 'r 2 'r 3 'r 4.
  split; first exact: all.
    exact: (family_type gE (a := 0) (b := 0) (c := 1)).
  exact: (family_type gE (a := 0) (b := 0) (c := 1)).
exists D, 'r 0, 'r 1, 'r 2, 'r 3, 'r 4, 'r 5; split.
- by split; [apply: white | apply: six_rows_no_anchor].
- exact: linked_coupled.
- have [|//] := type_circuit (type_rotate (type_rotate (first_triangle link))).
  apply: (@plane_rank _ _ _ _ _ 'r 3) => P.
  by apply: (linked_full link); split; apply: set21.
- move=> C [/pos_circuitP/circuit_cancels inC four /eqP full].
  by have := needs _ (cancels_spanning inC full); rewrite four.
exact: (family_type gE (a := 1) (b := 0) (c := 0)).
Qed.

(** * A penalty *)

(* Minimise |q|^2 in the plane, subject to q_1 = 0. *)
Theorem example_penalty : stated (Example_penalty R).
Proof.
have value (q : 'rV[R]_2) : quadratic 1%:M 0 0 q = dot q q.
  by rewrite /quadratic mulmx1 dot0l !addr0.
exists (pid_mx 1), 0, 1%:M, 0, 0, 0; split=> [||u|q|q|u].
- exact: rank_pid_mx.
- exact: trmx1.
- by rewrite mulmx1 dot_ge0.
- by rewrite value dot_ge0.
- split=> [[_ /(_ 0 (mul0mx _ _))]|->].
    by rewrite !value dot0l leNgt dot_gt0 => /negPn/eqP.
  by rewrite mul0mx; split=> // w _; rewrite !value dot0l dot_ge0.
by rewrite mulmx1.
Qed.

End Examples.
