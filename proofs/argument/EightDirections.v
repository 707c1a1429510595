(* The verified checker, applied to eight written directions in R^4 with masses.
   Each test here gives a fact in the words of paper/Section8.v. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Terms Section7 Section8.
From RiskRatio Require Import Meaning Scalars Lists Tables Ranges GeometryTerms.
From RiskRatio Require Import Generation Elimination Subsets Vectors Energies.
From RiskRatio Require Import PositiveSpan StrictSelections Realisation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Running a test *)

(* The test passes on the range r, with the square roots of the numbers gs. *)
Definition passes_on r gs (test : scalars -> bool) :=
  accepts (fun _ : unit => test) r (Whole gs tt).

Definition always := Between None None.

(* A test that passes has passed in scalars that have a meaning at t. *)
Lemma passed r gs test (R : rcfType) (t : R) :
  passes_on r gs test -> inside t r -> exists K (f : meaning K t), test K.
Proof.
move=> accepted; apply: (by_checking _ accepted (t := t)
  (S := fun R t => exists K (f : meaning K t), test K)).
by move=> _ K R' t' f; exists K, f.
Qed.

(* Proves that a test passes. The kernel computes it, at Qed. *)
Ltac by_computing := vm_cast_no_check (@erefl bool true).

Section Numbers.
Variables (R : rcfType) (t : R).

Lemma quotientE a b : Section8.quotient a b = eval t (Div (Int a) (Int b)).
Proof.
have same z : (int_of_Z z)%:~R = of_Z R z.
  case: z => // p; have -> : int_of_Z (Zneg p) = - (Pos.to_nat p)%:Z by lia.
  by rewrite mulrNz.
by rewrite /Section8.quotient !same.
Qed.

Lemma less_checked r gs a b :
  passes_on r gs (fun K => gt0 (read K (Sub b a))) -> inside t r ->
  eval t a < eval t b.
Proof.
by move=> /passed/[apply] -[K [f /(gt0P f)]]; rewrite value_read subr_gt0.
Qed.

Lemma equal_checked r a b :
  passes_on r [::] (fun K => equal (read K a) (read K b)) -> inside t r ->
  eval t a = eval t b.
Proof. by move=> /passed/[apply] -[K [f /(equalP f)]]; rewrite !value_read. Qed.

Lemma about_checked gs k e :
  let error := Sub e (Div (Int k) 10000) in
  let half := (1 / 20000)%written in
  passes_on always gs (fun K => gt0 (read K (Sub error (Neg half)))) ->
  passes_on always gs (fun K => gt0 (read K (Sub half error))) ->
  about k (eval t e).
Proof.
move=> error half /less_checked/(_ isT) above /less_checked/(_ isT) below.
by rewrite /about ltr_norml !quotientE; apply/andP; split.
Qed.

End Numbers.

(** * The shape of a rectangle *)

(* The circuits of v are the triangles L, whose planes hold no other vector. The
   first six vectors are a smallest set that positively spans. *)
Record shaped (R : rcfType) (v : 'I_8 -> 'rV[R]_4) L : Prop := {
  shaped_nonzero : forall i, v i != 0;
  shaped_circuits : enumerates (circuit v) L;
  shaped_flats : forall C, circuit v C -> flat_of v C = C /\ #|C| = 3%N;
  shaped_basis : least_spanning_set v 4 (among (iota 0 6))
}.

(* The circuits in Propositions 52 and 53, and their second smallest basis. *)
Definition triangles :=
  [:: [:: 0; 1; 2]; [:: 3; 4; 5]; [:: 1; 4; 6]; [:: 2; 5; 7]]%nat.

Definition other_basis := [:: [:: 1; 2; 4; 5; 6; 7]]%nat.

Lemma members_among s :
  subseq s (iota 0 8) -> members (among s : {set 'I_8}) = s.
Proof.
by move/(subseq_uniqP (iota_uniq 0 8)) => {2}->; apply: members_filter.
Qed.

Section Shapes.
Variables (R : rcfType) (v : 'I_8 -> 'rV[R]_4) (L : seq (seq nat)).
Hypothesis shape : shaped v L.

Lemma shaped_circuits_are : circuits_are v L.
Proof.
have listed := shaped_circuits shape; move=> C.
split=> [/minimal_circuitP/(enumerates_members _ listed) CL|].
  by rewrite -(membersK C) (map_f among).
by case/mapP=> _ /listed[B /minimal_circuitP + ->] ->;
  rewrite [among _]membersK.
Qed.

Lemma shaped_triangle C : pos_circuit v C -> circuit_of_rank v 2 C.
Proof.
move=> /[dup] /minimal_circuitP circ; have [_ three] := shaped_flats shape circ.
by split=> //; apply: succn_inj; rewrite rank_circuit.
Qed.

Lemma shaped_plane C i :
  pos_circuit v C -> (v i <= lin_span v C)%MS = (i \in C).
Proof.
move/minimal_circuitP/(shaped_flats shape) => [flat _].
by rewrite -[in RHS]flat inE.
Qed.

Lemma spanning_setP S : spanning_set v 4 S <-> positively_spans v S.
Proof.
split=> [[/eqP full spans] x|spans]; first exact/spans/submx_full.
by split=> //; apply/eqP/spanning_full.
Qed.

Lemma shaped_smallest :
  smallest_spanning v (nonzero_members v) (among (iota 0 6)).
Proof.
have [/spanning_setP spans least] := shaped_basis shape.
split=> // [|S _ /spanning_setP/least //].
by apply/subsetP => i _; rewrite inE (shaped_nonzero shape).
Qed.

Lemma shaped_needs_six : needs_six v.
Proof.
have [/spanning_setP spans least] := shaped_basis shape.
split=> [x|S few /spanning_setP/least];
  first exact: in_coneS (subsetT _) (spans x).
by rewrite -size_members members_among // => /leq_trans/(_ few).
Qed.

End Shapes.

(** * The tests *)

Section Tests.
Variables (X : seq (seq term)) (masses : seq term) (K : scalars).
Local Notation U := (map (reads K) X).
Local Notation p := (reads K masses).

Definition check_shape L spanning :=
  [&& size X == 8%N, all (fun i => test_nonzero 4 U i == Some true) (iota 0 8),
      omap (perm_eq L) (all_circuits 4 U) == Some true,
      all (fun s => (flat_rows 4 U s == Some s) && (size s == 3%N)) L
    & check_spanning 4 U 4 (iota 0 6 :: spanning)].

Definition check_masses :=
  [&& size masses == 8%N, all (@gt0 K) p, equal (total p) (one K)
    & same (comb p U) [::]].

(* The directions as a table, with the labels 1. Its best fit is 0. *)
Definition unit_labels := Table
  (mkseq (fun i => rcons (mkseq (nth (Int 0) (nth [::] X i)) 4) (Int 1)) 8)
  masses None.

Definition fit_at_0 := Fit (Point [::] [::]) [::].

Definition check_anchors rows v witness :=
  let A := load unit_labels K in
  let least := weighted_squares A (errors_at A [::]) in
  [&& check_fit A fit_at_0, gt0 least & check_cost A least rows v witness].

(* The set best has the cost v, and no set of its size costs less. *)
Definition check_least_cost best v
    (guess : seq nat -> option term * (seq term * seq term)) :=
  [&& subseq best (iota 0 8), check_anchors best (Some v) (guess best).2
    & all (fun rows => let: (cost, witness) := guess rows in
             check_anchors rows cost witness &&
             if cost is Some c then ge0 (read K (Sub c v)) else true)
          (sets_of_sizes 8 [:: size best])].

End Tests.

Section Written.
Variables (R : rcfType) (t : R) (K : scalars) (f : meaning K t).
Variables (X : seq (seq term)) (u : 'I_8 -> 'rV[R]_4).
Hypothesis uE : u = eight (map (evals t) X).
Local Notation U := (map (reads K) X).

Lemma directionE (i : 'I_8) : vec f 4 (nth [::] U i) = u i.
Proof.
rewrite uE /eight; elim: X (nat_of_ord i) => [|x X' IH] [|j] //=;
  exact: vec_read.
Qed.

Lemma written_directions (v : 'I_8 -> 'rV[R]_4) c A :
  size X == 8%N -> rescaled u v c A -> directions_of f 4 U v.
Proof.
move=> /eqP eight [c_gt0 free vE]; split; first by rewrite size_map.
by exists c, A; split=> // i; rewrite directionE.
Qed.

Lemma rescaled_self : rescaled u u (fun=> 1) 1%:M.
Proof.
by split=> [_||i]; rewrite ?ltr01 ?row_free_unit ?unitmx1 // mulmx1 scale1r.
Qed.

Lemma shape_checked L spanning (v : 'I_8 -> 'rV[R]_4) c A :
  check_shape X K L spanning -> rescaled u v c A -> shaped v L.
Proof.
case/and5P=> eight nonzero circuits /allP flats six.
move/(written_directions eight) => along.
have listed : enumerates (circuit v) L.
  case: all_circuits circuits (all_circuitsP along) =>
    // L' /eqP[/perm_mem same].
  by move/(_ _ erefl) => listed s; rewrite same.
split=> // [i|C /(enumerates_members _ listed)/flats/andP[/eqP flat /eqP]|].
- by have := test_nonzeroP along i; rewrite (eqP (all_ordinals i nonzero)).
- rewrite size_members; split=> //; apply: (can_inj (@membersK 8)).
  by rewrite [RHS](flat_rowsP along (members_lt C) flat) membersK.
have [_ sets] := check_spanningP along six.
by apply/(enumerates_members _ sets); rewrite members_among ?mem_head.
Qed.

Variables (masses : seq term) (s : 'I_8 -> R).
Hypothesis sE : forall i : 'I_8, s i = (evals t masses)`_i.

Lemma masses_checked L spanning :
  check_shape X K L spanning -> check_masses X masses K -> realisable u s.
Proof.
move=> /[dup] /andP[/eqP size_X _] /shape_checked/(_ rescaled_self) shape.
case/and4P=> /eqP size_p /(all_nthP (zero K)) positive /(equalP f) +
  /(vec_same f 4).
rewrite (totalE f (n := 8)) ?(vec_comb f 4 (n := 8));
  rewrite ?size_map ?size_p ?size_X //.
rewrite value1 vec_nil => sum balanced.
have s_gt0 i : 0 < s i.
  by rewrite sE -(entry_read f) entryE gt0P // positive // size_map size_p.
split=> //.
- by rewrite -sum; apply: eq_bigr => i _; rewrite entry_read.
- exact: shaped_nonzero shape.
- by rewrite -[RHS]balanced; apply: eq_bigr => i _;
    rewrite entry_read sE directionE.
exact/moment_positive/spanning_full/(shaped_needs_six shape).1.
Qed.

Variable S : 'M[R]_4.
Hypotheses (valid : realisable u s) (root : moment_root u s S).
Local Notation D := (realisation u s S).
Local Notation T := (unit_labels X masses).

Let residualE w (i : 'I_8) :
  residual (D := dataset_of t T) w i = 1 - dot w (u i).
Proof.
rewrite /residual [label _]/= [feature _]/= /written_row nth_mkseq //.
congr (_ - dot w _); apply/rowP => k; rewrite -directionE vecE mxE.
have -> : nth [::] U i = reads K (nth [::] X i).
  by elim: X (nat_of_ord i) => [|x X' IH] [|j] //=.
rewrite entry_read (nth_map (Int 0)) ?size_rcons ?ltnS 1?ltnW //.
rewrite nth_rcons size_mkseq ltn_ord nth_mkseq //.
by elim: (nth _ X i) (nat_of_ord k) => [|x row IH] [|j] //=.
Qed.

Lemma written_loss w : objective (mass t T) w = loss D (w *m S^T).
Proof.
have [_ one _ _ _] := valid; rewrite realised_loss //; apply: eq_bigr => i _.
rewrite residualE /mass (eq_bigr s) => [|j _]; last by rewrite sE.
by rewrite one divr1 sE.
Qed.

(* The table and the whitened system have the same losses, so the same costs. *)
Lemma anchors_checked (Z : {set D}) v witness :
  check_anchors X masses K (members Z) v witness ->
  if v is Some v then anchor_cost D Z (eval t v)
  else forall q, ~ interpolates Z q.
Proof.
case/and3P=> fit inexact /(cost_sound f fit inexact).
have white := realised_whitened valid root.
have fitsE w : fits_rows t T Z w <-> interpolates Z (w *m S^T).
  apply: iff_trans _ (iff_sym (realised_interpolates valid root Z w)).
  by split=> fits i /fits; rewrite residualE.
have costE w :
    objective (mass t T) w / objective (mass t T) (vec f 4 [::]) - 1 =
    excess (w *m S^T).
  rewrite !written_loss vec_nil mul0mx !whitened_loss // {2}/excess dot0l.
  by rewrite addr0 divr1 addrC addKr.
case: v => [v [[w /fitsE fits] + least]|none q]; last first.
  by have [w ->] := realised_onto valid root q; move/fitsE/none.
rewrite costE => cost; split=> [|q]; first by exists (w *m S^T).
by have [w' ->] := realised_onto valid root q; move/fitsE/least; rewrite costE.
Qed.

Lemma least_cost_checked best v guess :
  check_least_cost X masses K best v guess ->
  anchor_cost D (among best) (eval t v) /\
    least_anchor_cost D (size best) (eval t v).
Proof.
case/and3P=> /members_among bestE; rewrite -{1}bestE => /anchors_checked cost.
move=> /allP others; split=> //; split=> [|Z c size_Z [[q fits <-] _]].
  by exists (among best); rewrite // -size_members bestE.
have /others : members Z \in sets_of_sizes 8 [:: size best].
  by apply/sets_of_sizesP; exists Z; rewrite // inE; apply/eqP.
case: (guess _) => [[v'|] witness] /andP[/anchors_checked];
  last by move/(_ q fits).
move=> [_ /(_ q fits) least] /(ge0P f); rewrite value_read subr_ge0.
by move/le_trans; apply.
Qed.

End Written.
