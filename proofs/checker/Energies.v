(* The rules for a certificate's written vectors and gradients, for energies,
   and for anchor costs. The first three lead to Vectors.v. An anchor cost is
   witnessed by a point and its Lagrange multipliers. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Terms Dot LeastSquares.
From RiskRatio Require Import Meaning Scalars Lists Tables GeometryTerms.
From RiskRatio Require Import Generation Elimination Subsets Vectors.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Directions *)

(* Each vector as a positive factor, and a direction. *)
Definition factored := seq (term * seq term).

Definition directions K (w : factored) := [seq reads K p.2 | p <- w].

Definition check_directions (K : scalars) (X : seq (seq K)) (w : factored) :=
  (size w == size X) &&
  all (fun i => let: (c, u) := nth (Var, [::]) w i in
         gt0 (read K c) && same (nth [::] X i) (vscale (read K c) (reads K u)))
      (iota 0 (size X)).

(* The direction of a u, if the sign of a is known. *)
Definition turned (K : scalars) (a : K) (u : seq K) :=
  if gt0 a then u else if lt0 a then map (@opp K) u else [::].

Definition sign_known (K : scalars) (a : K) := [|| gt0 a, lt0 a | is0 a].

Definition all_turned (K : scalars) (r : seq K) U :=
  mkseq (fun i => turned (nth (zero K) r i) (nth [::] U i)) (size U).

Definition signs_known (K : scalars) (r : seq K) n :=
  all (fun i => sign_known (nth (zero K) r i)) (iota 0 n).

Section Directions.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (m n : nat).

Lemma all_ordinals (p : pred nat) (i : 'I_n) : all p (iota 0 n) -> p i.
Proof. by move/allP; apply; rewrite mem_iota /=. Qed.

Lemma directions_sound X w (v : 'I_n -> 'rV[R]_m) :
  size X = n -> (forall i : 'I_n, vec f m (nth [::] X i) = v i) ->
  check_directions X w -> directions_of f m (directions K w) v.
Proof.
rewrite /check_directions => -> vE /andP[/eqP size_w /all_ordinals checked].
split; first by rewrite size_map.
exists (fun i : 'I_n => f (read K (nth (Var, [::]) w i).1)), 1%:M.
split=> [i||i]; last 2 first.
- by rewrite row_free_unit unitmx1.
- rewrite mulmx1 -vE (nth_map (Var, [::])) ?size_w // -vec_scale.
  by case: (nth _ w i) (checked i) => c u /andP[_ /(vec_same f m)].
by case: (nth _ w i) (checked i) => c u /andP[/(gt0P f)].
Qed.

Lemma turnedE a u :
  sign_known a -> vec f m (turned a u) = Num.sg (f a) *: vec f m u.
Proof.
rewrite /sign_known /turned; case: ifP => [/(gt0P f)/gtr0_sg-> _|_].
  by rewrite scale1r.
case: ifP => [/(lt0P f)/ltr0_sg-> _|_ /(is0P f)->].
  by apply/rowP => j; rewrite [RHS]mxE !vecE entry_opp mulN1r.
by rewrite sgr0 scale0r vec_nil.
Qed.

(* A gradient has the direction of its feature, turned by its residual. *)
Lemma all_turned_sound r U k (x v : 'I_n -> 'rV[R]_k) :
  directions_of f m U x -> (forall i : 'I_n, v i = entry f r i *: x i) ->
  signs_known r n -> directions_of f m (all_turned r U) v.
Proof.
move=> [size_U [c [A [c_gt0 free xE]]]] vE /all_ordinals known.
split; first by rewrite size_mkseq.
exists (fun i : 'I_n =>
  (if entry f r i == 0 then 1 else `|entry f r i|) * c i), A.
split=> // i.
  by rewrite mulr_gt0 //; case: eqVneq; rewrite ?ltr01 ?normr_gt0.
rewrite nth_mkseq ?size_U // turnedE // -entryE vE xE -scalemxAl !scalerA.
congr (_ *: _); case: eqVneq => [->|_]; first by rewrite sgr0 mul0r mulr0.
by rewrite mulrAC [`|_| * _]mulrC -numEsg.
Qed.

End Directions.

(** * Written vectors *)

Definition check_vectors (X : seq (seq term)) a (w : factored) K :=
  let d := size (head [::] X) in
  check_directions (map (reads K) X) w && check_answer d (directions K w) d a.

Theorem vectors_sound X a :
  sound (fun R t => of_vectors t X a) (check_vectors X a).
Proof.
move=> w K R t f /andP[checked]; apply: (answer_sound (f := f)).
apply: directions_sound checked => [|i]; first exact: size_map.
by rewrite (nth_map [::]) // vec_read.
Qed.

(** * Gradients, energies and anchor costs *)

(* The best fit, and the directions of the features. *)
Definition system_witness := (fit_witness * factored)%type.

Section Programs.
Variables (K : scalars) (A : loaded K).
Implicit Types (r : seq K) (U : seq (seq K)).

Definition check_system (w : system_witness) :=
  check_fit A w.1 && check_directions (features A) w.2.

(* For the residuals r and the directions U of the features. *)
Definition check_flat_energy r U rows v :=
  if flat_rows (columns A) U rows is Some flat then
    let shares := vmul (masses A) (vmul r r) in
    equal (total [seq nth (zero K) shares i | i <- flat])
          (mul (read K v) (weighted_squares A r))
  else false.

Definition triangle_planes r U :=
  let m := columns A in
  match nonzero_circuits m (all_turned r U),
        select (test_nonzero m U) (iota 0 (size U)) with
  | Some circuits, Some nonzero =>
    omap (map (filter (fun i => i \in nonzero)))
         (each (flat_rows m U) [seq s <- circuits | size s == 3%N])
  | _, _ => None
  end.

(* With a finite cost, the point w fits the rows, and there the gradient of the
   loss is the combination c of their features. With the cost infinity, that
   combination of the features is 0, and that of the labels is not. *)
Definition check_cost least (rows : seq nat) (v : option term)
    (witness : seq term * seq term) :=
  let c := reads K witness.2 in
  let combined := comb c (map (nth [::] (features A)) rows) in
  if v is Some v then
    let r := errors_at A (reads K witness.1) in
    [&& all (fun i => is0 (nth (zero K) r i)) rows,
        same (pull A (masses A) r) combined
      & equal (weighted_squares A r) (mul (add (read K v) (one K)) least)]
  else
    same combined [::] && neq0 (vdot c (map (nth (zero K) (labels A)) rows)).

End Programs.

Definition check_gradients T a (w : system_witness) K :=
  let A := load T K in
  let U := directions K w.2 in
  let r := errors_at A (fit_of K w.1) in
  [&& check_system A w, signs_known r (height T)
    & if rank_rows (width T) U (iota 0 (height T)) is Some d
      then check_answer (width T) (all_turned r U) d a else false].

Definition check_energy T rows v (w : system_witness) K :=
  let A := load T K in
  let r := errors_at A (fit_of K w.1) in
  [&& check_system A w, gt0 (weighted_squares A r),
      all (fun i => i < height T)%N rows
    & check_flat_energy A r (directions K w.2) rows v].

Definition check_plane_energies T planes values (w : system_witness) K :=
  let A := load T K in
  let U := directions K w.2 in
  let r := errors_at A (fit_of K w.1) in
  [&& check_system A w, gt0 (weighted_squares A r), signs_known r (height T),
      obind in_order (triangle_planes A r U) == Some planes
    & all2 (check_flat_energy A r U) planes values].

Definition check_anchor_costs T k sets (values : seq (option term))
    (w : fit_witness * seq (seq term * seq term)) K :=
  let A := load T K in
  let least := weighted_squares A (errors_at A (fit_of K w.1)) in
  [&& check_fit A w.1, gt0 least,
      in_order (sets_of_sizes (height T) [:: k]) == Some sets,
      size values == size sets
    & all (fun j => check_cost A least (nth [::] sets j) (nth None values j)
                      (nth ([::], [::]) w.2 j)) (iota 0 (size sets))].

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (T : table).
Variable best : fit_witness.
Hypothesis fit : check_fit (load T K) best.
Local Notation A := (load T K).
Local Notation D := (dataset_of t T).
Local Notation n := (height T).
Local Notation m := (width T).
Local Notation wstar := (vec f m (fit_of K best)).
Local Notation r := (errors_at A (fit_of K best)).
Local Notation L := (objective (mass t T)).

Lemma feature_directions w : check_directions (features A) w ->
  directions_of f m (directions K w) (features_of t T).
Proof.
by apply: directions_sound; [apply: size_features | apply: featureE].
Qed.

Lemma gradient_directions U :
  directions_of f m U (features_of t T) -> signs_known r n ->
  directions_of f m (all_turned r U) (gradients_of t T wstar).
Proof.
by move/all_turned_sound; apply=> i; congr (_ *: _); apply/esym/errors_atE.
Qed.

Lemma triangle_planesP U planes :
  directions_of f m U (features_of t T) -> signs_known r n ->
  triangle_planes A r U = Some planes ->
  enumerates (triangle_plane t T wstar) planes.
Proof.
move=> along /(gradient_directions along)/nonzero_circuitsP circuitsP.
rewrite /triangle_planes along.1;
  case: nonzero_circuits circuitsP => // circuits.
move/(_ _ erefl)/(enumerates_filter (fun s => size s == 3%N)) => triangles.
case: select (needed_rows along) => // _ /(_ _ erefl)->.
case found: each => [flats|] // [<-].
have cut S := filter_members S (nonzero_members (features_of t T)).
have := enumerates_map (each_flatP along triangles found) cut.
apply: enumerates_iff => S.
split=> [[flat [C [circ]]]|[C [circ three] ->]].
  by rewrite size_members => /eqP three -> ->; exists C.
by eexists=> //; exists C; rewrite // size_members three.
Qed.

Hypothesis inexact : gt0 (weighted_squares A r).

Lemma least_loss_gt0 : 0 < L wstar.
Proof.
by have := gt0P f inexact;
  rewrite (lossE f fit) pmulr_rgt0 ?(total_mass_gt0 f fit).
Qed.

Lemma flat_energy_sound U rows v :
  directions_of f m U (features_of t T) -> all (fun i => i < n)%N rows ->
  check_flat_energy A r U rows v -> flat_energy t T wstar rows = eval t v.
Proof.
move=> along small; rewrite /check_flat_energy.
case found: flat_rows => [flat|] // /(equalP f).
rewrite (flat_rowsP along small found) valueM value_read (lossE f fit) mulrA.
have total_neq0 := lt0r_neq0 (total_mass_gt0 f fit).
move/(canLR (mulfK (lt0r_neq0 least_loss_gt0)))/(canLR (mulfK total_neq0)) <-.
rewrite mulrAC; congr (_ / _).
have total_map (g : nat -> K) s : f (total (map g s)) = \sum_(i <- s) f (g i).
  by elim: s => [|i s IH]; rewrite ?big_nil ?value0 // big_cons -IH valueD.
rewrite total_map big_map big_enum mulr_suml; apply: eq_bigr => i _.
rewrite -entryE !entry_mul -expr2 (massE f fit) -errors_atE.
by rewrite -mulrA mulrC.
Qed.

(* A point that fits the rows fits each combination of them. *)
Lemma fits_combination (S : {set 'I_n}) w c : fits_rows t T S w ->
  dot w (vec f m (comb c (map (nth [::] (features A)) (members S)))) =
  f (vdot c (map (nth (zero K) (labels A)) (members S))).
Proof.
move=> fits; have : {subset enum S <= S} by move=> i; rewrite mem_enum.
rewrite /members; elim: (enum S) c => [|i s IH] [|a c] inside;
  try by rewrite vec_nil dot0r value0.
rewrite [vec _ _ _]vec_add vec_scale dotDr dotZr [RHS]valueD valueM IH.
  rewrite -entryE [entry _ _ _](labelE f (T := T) i) (featureE f (T := T) i).
  by rewrite (subr0_eq (fits i (inside i (mem_head _ _)))).
by move=> j js; apply: inside; rewrite inE js orbT.
Qed.

(* The loss is convex, so it lies above its tangent. *)
Lemma above_tangent (w u : 'rV_m) :
  \sum_(i : D) mass t T i * residual w i * dot (u - w) (feature i) = 0 ->
  L w <= L u.
Proof.
move=> level; rewrite -[L w]subr0 -(mul0rn _ 2) -level -sumrMnl -sumrB.
apply: ler_sum => i _; have -> :
  residual u i = residual w i - dot (u - w) (feature i).
  by rewrite /residual dotBl opprB addrA subrK.
rewrite -mulrA -mulrnAr -mulrBr ler_wpM2l ?(mass_ge0 f fit) //.
by rewrite [X in _ <= X]sqrrB lerDl sqr_ge0.
Qed.

(* Between two points that fit the rows, the tangent is level. *)
Lemma cost_sound (S : {set 'I_n}) v witness :
  check_cost A (weighted_squares A r) (members S) v witness ->
  costs t T wstar S (eval_opt t v).
Proof.
rewrite /check_cost; case: v => [v|]; last first.
  case/andP=> /(vec_same f m) cancels /(neq0P f) + w /fits_combination fits.
  by rewrite -fits cancels vec_nil dot0r eqxx.
set w := reads K witness.1; case/and3P=> /all_members zeros /(vec_same f m).
have total_neq0 := lt0r_neq0 (total_mass_gt0 f fit).
move=> stationary /(equalP f); rewrite valueM !(lossE f fit) mulrCA.
move/(mulfI total_neq0)/(canLR (mulfK (lt0r_neq0 least_loss_gt0))).
rewrite valueD value_read value1 => /(canLR (addrK 1)) vE.
have fits : fits_rows t T S (vec f m w).
  by move=> i /zeros/(is0P f); rewrite -entryE -errors_atE.
split=> [|u u_fits]; first by exists (vec f m w).
rewrite -vE lerD2r ler_pM2r ?invr_gt0 ?least_loss_gt0 //; apply: above_tangent.
have : dot (u - vec f m w) (vec f m (pull A (masses A) (errors_at A w))) = 0.
  by rewrite stationary dotBl !fits_combination // subrr.
rewrite pullE dot_combination => /(congr1 ( *%R (f (total (masses A)))^-1)).
rewrite mulr0 mulr_sumr; apply: etrans; apply: eq_bigr => i _.
by rewrite errors_atE (massE f fit) !mulrA.
Qed.

End Soundness.

Theorem gradients_sound T a :
  sound (fun R t => of_gradients t T a) (check_gradients T a).
Proof.
move=> w K R t f /and3P[/andP[fit /(feature_directions f) along] known].
case found: rank_rows => [d|] // checked; apply: (fit_sound (f := f) fit).
rewrite [dimension_of _](rank_all along found).
exact: answer_sound (gradient_directions along known) _ checked.
Qed.

Theorem energy_sound T rows v :
  sound (fun R t => is_energy t T rows v) (check_energy T rows v).
Proof.
move=> w K R t f /and4P[/andP[fit /(feature_directions f) along] inexact].
move=> small checked; apply: (fit_sound (f := f) fit).
split; first exact: least_loss_gt0.
exact: flat_energy_sound along small checked.
Qed.

Theorem plane_energies_sound T planes values :
  sound (fun R t => is_plane_energies t T planes values)
        (check_plane_energies T planes values).
Proof.
move=> w K R t f /and5P[/andP[fit /(feature_directions f) along] inexact known].
move=> /eqP/obind_in_order/(_ (fun L => triangle_planesP along known)) listed.
move=> checked; apply: (fit_sound (f := f) fit); split=> //.
  exact: least_loss_gt0.
have : all (all (fun i => i < height T)%N) planes.
  by apply/allP => _ /listed.2[S _ ->]; apply: members_lt.
elim: planes values checked {listed} => [|s planes IH] [|v values] //.
case/andP=> first /IH rest /andP[small /rest]; rewrite !map_cons => ->.
by rewrite (flat_energy_sound fit inexact along small first).
Qed.

Theorem anchor_costs_sound T k sets values :
  sound (fun R t => is_anchor_costs t T k sets values)
        (check_anchor_costs T k sets values).
Proof.
move=> w K R t f /and5P[fit inexact /eqP ordered /eqP sizes /allP checked].
have listed : lists_sets (fun S : {set 'I_(height T)} => #|S| = k) sets.
  apply: (obind_in_order (found := Some _) ordered) => _ [<-] s.
  split=> [/sets_of_sizesP[S /[!inE] /eqP]|[S <- ->]]; first by exists S.
  by apply/sets_of_sizesP; exists S; rewrite ?mem_head.
apply: (fit_sound (f := f) fit); split=> // [|j small].
  exact: least_loss_gt0.
have /checked : j \in iota 0 (size sets) by rewrite mem_iota.
have /listed.2[S _ ->] := mem_nth [::] small.
by rewrite membersK; apply: cost_sound.
Qed.
