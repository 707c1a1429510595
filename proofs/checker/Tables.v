(* The checker on a table: its rows as scalars, the output of given weights, and
   the best fit. Nothing is solved here. A witness gives the point, and the
   checker tests the normal equations.

     load T K            the table, read into the scalars K
     predict, errors_at  the predictions and the residuals of a point
     weighted_squares    the loss of a list of residuals, times the total mass
     per_row f u         a list with an entry for each row, as a function
     check_output        the weights have the given output
     check_fit           the data are valid, and w* is the given point *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares LeastNorm Meaning Scalars Lists.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Record loaded (K : scalars) := Loaded {
  columns : nat;
  features : seq (seq K);
  labels : seq K;
  masses : seq K;
  metric_rows : option (seq (seq K))
}.

Definition load T K : loaded K :=
  let rows :=
    mkseq (fun i => reads K (nth [::] (written_rows T) i)) (height T) in
  Loaded (width T) (map (take (width T)) rows)
    [seq nth (zero K) row (width T) | row <- rows]
    (reads K (written_masses T)) (omap (map (reads K)) (written_metric T)).

(* A point w, and the c with w M = sum a_i c_i x_i, for the weights a. *)
Record point := Point { coordinates : seq term; spanned_by : seq term }.

(* The best fit and, if there is a metric, a basis that is orthogonal in it. *)
Record fit_witness :=
  Fit { fit_point : point; orthogonal_basis : seq (seq term) }.

Definition fit_of K (w : fit_witness) := reads K (coordinates (fit_point w)).

Section Programs.
Variables (K : scalars) (A : loaded K).
Implicit Types (a s u w : seq K).

Definition predict u := [seq vdot x u | x <- features A].
Definition errors_at w := vsub (labels A) (predict w).
Definition weighted_squares s := vdot (masses A) (vmul s s).
Definition times_metric w := if metric_rows A is Some M then comb w M else w.

(* The sum of the a_i s_i x_i. *)
Definition pull a s := comb (vmul a s) (features A).

Definition check_output a (p : point) :=
  let w := reads K (coordinates p) in
  same (pull a (errors_at w)) [::] &&
  same (times_metric w) (pull a (reads K (spanned_by p))).

Definition all_pairs n (test : nat -> nat -> bool) :=
  all (fun j => all (test j) (iota 0 n)) (iota 0 n).

(* M is symmetric, and B M B^T is diagonal and positive. *)
Definition check_metric (B : seq (seq K)) :=
  if metric_rows A is Some M then
    let d := columns A in
    let at_ j k := nth (zero K) (nth [::] M j) k in
    let BM := [seq take d (comb b M) | b <- B] in
    [&& size M == d, size B == d,
        all_pairs d (fun j k => equal (at_ j k) (at_ k j))
      & all_pairs d (fun j k =>
          let x := vdot (nth [::] BM j) (nth [::] B k) in
          if j == k then gt0 x else is0 x)]
  else true.

Definition check_fit (w : fit_witness) :=
  [&& size (masses A) == size (features A), all (@gt0 K) (masses A),
      check_metric (map (reads K) (orthogonal_basis w))
    & check_output (masses A) (fit_point w)].

End Programs.

Lemma all_pairsP n test : all_pairs n test -> forall j k : 'I_n, test j k.
Proof.
by move=> /allP rows j k; apply: (allP (rows j _)); rewrite mem_iota ltn_ord.
Qed.

(* A matrix is positive definite if some basis makes it a positive diagonal. *)
Lemma diagonal_positive (R : rcfType) d (M B : 'M[R]_d) (c : 'rV[R]_d) :
  (forall k, 0 < c 0 k) -> B *m M *m B^T = diag_mx c ->
  forall u : 'rV_d, u != 0 -> 0 < dot (u *m M) u.
Proof.
move=> c_gt0 diagonal u.
have : diag_mx c \in unitmx.
  by rewrite unitmxE det_diag unitfE lt0r_neq0 // prodr_gt0.
rewrite -diagonal !unitmx_mul => /andP[/andP[B_unit _] _].
rewrite -(mulmxKV B_unit u); move: (u *m invmx B) => z.
rewrite dotC dot_mulmx -(mulmxA z) -(mulmxA z) diagonal => zB_neq0.
have /rV0Pn[k zk_neq0] : z != 0
  by apply: contraNneq zB_neq0 => ->; rewrite mul0mx.
have termE j : z 0 j * (z *m diag_mx c) 0 j = z 0 j ^+ 2 * c 0 j.
  by rewrite mul_mx_diag mxE mulrA.
rewrite /dot (bigD1 k) //=; apply: ltr_wpDr.
  by apply: sumr_ge0 => j _; rewrite termE mulr_ge0 ?sqr_ge0 ?ltW.
by rewrite termE pmulr_lgt0 // exprn_even_gt0.
Qed.

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (T : table).
Implicit Types (a s u w : seq K).

Local Notation A := (load T K).
Local Notation d := (width T).
Local Notation D := (dataset_of t T).
Local Notation x := (@feature R d D).
Local Notation M := (metric t T).
Local Notation vec := (vec f d).

Definition per_row u (i : D) := entry f u (number i).

(** * The rows *)

Lemma number_lt (i : D) : (number i < height T)%N.
Proof. exact: ltn_ord. Qed.

Lemma size_features : size (features A) = height T.
Proof. by rewrite size_map size_mkseq. Qed.

Lemma nth_features (i : D) : nth [::] (features A) (number i) =
  take d (reads K (nth [::] (written_rows T) (number i))).
Proof. by rewrite (nth_map [::]) ?size_mkseq ?nth_mkseq ?number_lt. Qed.

Lemma size_take_le n u : (size (take n u) <= n)%N.
Proof. by rewrite size_take; case: ltnP. Qed.

Lemma featureE (i : D) : vec (nth [::] (features A) (number i)) = x i.
Proof. by rewrite nth_features vec_take vec_read. Qed.

Lemma labelE (i : D) : per_row (labels A) i = label i.
Proof.
rewrite /per_row entryE (nth_map [::]) ?size_mkseq ?nth_mkseq ?number_lt //.
by rewrite -entryE entry_read.
Qed.

Lemma predictE u (i : D) : per_row (predict A u) i = dot (vec u) (x i).
Proof.
rewrite /per_row entryE (nth_map [::]) ?size_features ?number_lt //.
by rewrite (@vec_dot _ _ _ f d) ?featureE 1?dotC // nth_features size_take_le.
Qed.

Lemma errors_atE w (i : D) : per_row (errors_at A w) i = residual (vec w) i.
Proof. by rewrite /residual -labelE -predictE; apply: entry_sub. Qed.

Lemma comb_featuresE a : vec (comb a (features A)) = \sum_i per_row a i *: x i.
Proof.
rewrite (vec_comb f d a (eq_leq size_features)).
by apply: eq_bigr => i _; rewrite (featureE i).
Qed.

Lemma pullE a s : vec (pull A a s) = \sum_i (per_row a i * per_row s i) *: x i.
Proof.
by rewrite comb_featuresE; apply: eq_bigr => i _; rewrite /per_row entry_mul.
Qed.

(* A combination of the rows of nonzero weight lies in their span. *)
Lemma pull_in_span a s (S : {set D}) :
  (forall i, per_row a i != 0 -> i \in S) -> (vec (pull A a s) <= span_of S)%MS.
Proof.
move=> in_S; rewrite pullE; apply: summx_sub => i _.
have [->|/in_S iS] := eqVneq (per_row a i) 0;
  first by rewrite mul0r scale0r sub0mx.
exact/scalemx_sub/(mem_span_on x).
Qed.

(** * The metric *)

Lemma comb_matrix (B : seq (seq term)) w : (size B <= d)%N ->
  vec (comb w (map (reads K) B)) = vec w *m square_matrix t d B.
Proof.
move=> short; rewrite (@vec_comb _ _ _ f d d) ?size_map // mulmx_sum_row.
apply: eq_bigr => j _; rewrite vecE; congr (_ *: _); apply/rowP => k.
rewrite vecE !mxE -(entry_read f); congr (entry f _ _).
by elim: B (j : nat) {short} => [|b B IH] [|n] //=.
Qed.

Variable witness : fit_witness.
Hypothesis fit : check_fit A witness.

Let metric_checked : check_metric A (map (reads K) (orthogonal_basis witness)).
Proof. by case/and4P: fit. Qed.

Lemma times_metricE w : vec (times_metric A w) = vec w *m M.
Proof.
move: metric_checked; rewrite /check_metric /times_metric /metric /=.
case: written_metric => [B|_] /=; last by rewrite mulmx1.
by case/andP; rewrite size_map => /eqP/eq_leq/comb_matrix.
Qed.

Lemma square_matrixE (B : seq (seq term)) j k :
  square_matrix t d B j k = f (nth (zero K) (nth [::] (map (reads K) B) j) k).
Proof.
rewrite mxE -entryE -(entry_read f); congr (entry f _ _).
by elim: B (j : nat) => [|b B IH] [|n] //=.
Qed.

Lemma metric_symmetric : M^T = M.
Proof.
move: metric_checked; rewrite /check_metric /metric /=.
case: written_metric => [B|_] /=; last exact: trmx1.
case/and4P=> _ _ /all_pairsP symmetric _; apply/matrixP => j k.
by rewrite mxE !square_matrixE; apply/equalP/symmetric.
Qed.

Lemma metric_positive (u : 'rV_d) : u != 0 -> 0 < dot (u *m M) u.
Proof.
move: metric_checked; rewrite /check_metric /metric /=.
case: written_metric => [N|_] /=; last by rewrite mulmx1 dot_gt0.
set B := map _ (orthogonal_basis _); rewrite size_map.
case/and4P=> /eqP/eq_leq size_N /eqP size_B _ /all_pairsP diagonal.
pose P : 'M[R]_d := \matrix_j vec (nth [::] B j).
pose G := P *m square_matrix t d N *m P^T.
have GE j k : G j k = f (vdot
    (nth [::] [seq take d (comb b (map (reads K) N)) | b <- B] j)
      (nth [::] B k)).
  rewrite (nth_map [::]) ?size_B // (vec_dot f _ (size_take_le _ _)).
  rewrite vec_take comb_matrix // mxE; apply: eq_bigr => l _.
  by rewrite -(rowK (fun j => vec (nth [::] B j)) j) -row_mul !mxE.
apply: (@diagonal_positive _ _ _ P (\row_k G k k)) => [k|].
  by rewrite mxE GE gt0P //; have := diagonal k k; rewrite eqxx.
apply/matrixP => j k; rewrite -/G [RHS]mxE [X in X *+ _]mxE.
have := diagonal j k; rewrite val_eqE.
by case: eqP => [->|_ /(is0P f)]; rewrite -?GE.
Qed.

(** * Outputs *)

(* The weights b are a positive multiple of the list a. *)
Theorem output_sound a p c (b : D -> R) :
  c != 0 -> (forall i, b i = c * per_row a i) -> nonneg b ->
  check_output A a p ->
  metric_output M b (vector d (evals t (coordinates p))).
Proof.
move=> c_neq0 bE b_ge0 /andP[/(vec_same f d) balanced /(vec_same f d) in_span].
rewrite -(vec_read f);
    apply: (in_span_least_norm metric_symmetric metric_positive).
- exact: b_ge0.
- apply: normal_best_fit => //; rewrite /normal -[RHS](scaler0 _ c).
  rewrite -[in RHS](vec_nil f d) -balanced pullE scaler_sumr.
  apply: eq_bigr => i _.
  by rewrite errors_atE bE scalerA mulrA.
rewrite -times_metricE in_span; apply: pull_in_span => i a_neq0.
by rewrite inE bE mulf_neq0.
Qed.

(** * The masses and the best fit *)

Local Notation total_mass := (f (total (masses A))).

Lemma size_masses : size (masses A) = height T.
Proof. by case/andP: fit => /eqP->; rewrite size_features. Qed.

Lemma written_mass_gt0 i : 0 < per_row (masses A) i.
Proof.
case/and3P: fit => _ /(all_nthP (zero K)) positive _.
by rewrite /per_row entryE gt0P ?positive ?size_masses ?number_lt.
Qed.

Lemma total_mass_gt0 : 0 < total_mass.
Proof.
rewrite (totalE f (eq_leq size_masses)) big_ord_recl ltr_wpDr //.
  by apply: sumr_ge0 => i _; apply/ltW/(written_mass_gt0 (lift ord0 i)).
exact: (written_mass_gt0 ord0).
Qed.

Lemma massE i : mass t T i = total_mass^-1 * per_row (masses A) i.
Proof.
rewrite (totalE f (eq_leq size_masses)) mulrC /per_row entry_read.
by congr (_ / _); apply: eq_bigr => j _; rewrite entry_read.
Qed.

Lemma mass_gt0 i : 0 < mass t T i.
Proof.
by rewrite massE mulr_gt0 ?invr_gt0 ?total_mass_gt0 ?written_mass_gt0.
Qed.

Lemma mass_ge0 : nonneg (mass t T).
Proof. by move=> i; apply/ltW/mass_gt0. Qed.

Lemma weighted_squaresE s :
  f (weighted_squares A s) = total_mass * squares (mass t T) (per_row s).
Proof.
rewrite (vdotE f _ (eq_leq size_masses)) mulr_sumr; apply: eq_bigr => i _.
by rewrite entry_mul massE -mulrA mulVKf // lt0r_neq0 // total_mass_gt0.
Qed.

Lemma lossE w :
  f (weighted_squares A (errors_at A w)) =
    total_mass * objective (mass t T) (vec w).
Proof. by rewrite weighted_squaresE (eq_squares _ (errors_atE w)). Qed.

Local Notation wstar := (vec (fit_of K witness)).

Lemma fit_is_output : metric_output M (mass t T) wstar.
Proof.
rewrite vec_read; apply: (output_sound _ massE mass_ge0);
    last by case/and4P: fit.
by rewrite invr_eq0 lt0r_neq0 // total_mass_gt0.
Qed.

Lemma fit_is_valid : valid_data (mass t T) M wstar.
Proof.
split; [exact: mass_gt0 | exact: metric_symmetric | exact: metric_positive |].
by case: fit_is_output.
Qed.

Theorem fit_sound (P : 'rV[R]_d -> Prop) : P wstar -> at_fit t T P.
Proof.
by exists wstar; split; [exact: fit_is_valid | exact: fit_is_output |].
Qed.

End Soundness.

Arguments per_row {K R t} f T u i.
