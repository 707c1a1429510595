(* The rules for the kinds of statement that speak of one fit: rank, minimizer,
   residuals, loss, moment, output, ratio and held-out. The rule for the kind
   root stands at the end. Each check_foo has a theorem foo_sound. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares Meaning Scalars Lists Tables.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Programs.
Variable T : table.
Local Notation d := (width T).
Local Notation N := (height T).

(* Lists with an entry for each row: 1 on the named rows, and their weights. *)
Definition indicator K (rows : seq nat) :=
  mkseq (fun i => if i \in rows then one K else zero K) N.
Definition spread K (rows : seq nat) weights :=
  let a := reads K weights in mkseq (fun i => nth (zero K) a (index i rows)) N.

(* The loss of a point, times the total mass. *)
Definition loss_at K (A : loaded K) w := weighted_squares A (errors_at A w).

Definition is_quotient (K : scalars) (loss least : K) (v : option term) :=
  if v is Some c then
    if is0 least then is0 loss && equal (read K c) (one K)
    else neq0 least && equal loss (mul (read K c) least)
  else is0 least && neq0 loss.

(* Some combinations of the rows, and their dual vectors, span all the rows. *)
Definition check_rank rows r (w : seq (seq term) * seq (seq term)) K :=
  let A := load T K in
  let basis := [seq pull A (indicator K rows) (reads K c) | c <- w.1] in
  let duals := [seq take d (reads K u) | u <- w.2] in
  [&& size basis == r, size duals == r,
      all_pairs r (fun j k => equal (vdot (nth [::] duals k) (nth [::] basis j))
                                    (if j == k then one K else zero K))
    & all (fun i => let x := nth [::] (features A) i in
             same x (comb [seq vdot u x | u <- duals] basis)) rows].

Definition check_minimizer v fit K :=
  [&& size v == d, check_fit (load T K) fit & same (fit_of K fit) (reads K v)].

Definition check_residuals r fit K :=
  let A := load T K in
  [&& size r == N, check_fit A fit
    & same (errors_at A (fit_of K fit)) (reads K r)].

Definition check_loss v fit K :=
  let A := load T K in
  check_fit A fit &&
  equal (loss_at A (fit_of K fit)) (mul (total (masses A)) (read K v)).

(* Row j of the moment is the sum of the a_i x_ij x_i. *)
Definition check_moment chosen (H : seq (seq term)) fit K :=
  let A := load T K in
  let: (a, scale) :=
    if chosen is Some (rows, weights) then (spread K rows weights, one K)
    else (masses A, total (masses A)) in
  [&& shape H == nseq d d, check_fit A fit
    & all (fun j => same (pull A a [seq nth (zero K) x j | x <- features A])
                         (vscale scale (reads K (nth [::] H j)))) (iota 0 d)].

Definition check_selection K (A : loaded K) rows (weights : seq term) n p :=
  let a := spread K rows weights in
  [&& (size weights <= size rows <= n)%N, all (@ge0 K) a, gt0 (total a)
    & check_output A a p].

Definition check_selected rows weights v (w : fit_witness * point) K :=
  let A := load T K in
  [&& size v == d, check_fit A w.1, check_selection A rows weights N w.2
    & same (reads K (coordinates w.2)) (reads K v)].

Definition check_ratio rows weights n v (w : fit_witness * point) K :=
  let A := load T K in
  [&& check_fit A w.1, check_selection A rows weights n w.2
    & is_quotient (loss_at A (reads K (coordinates w.2)))
                  (loss_at A (fit_of K w.1)) v].

Definition check_held_out r v (w : fit_witness * seq point) K :=
  let A := load T K in let least := loss_at A (fit_of K w.1) in
  [&& size r == N, size v == N, check_fit A w.1 & all (fun i =>
    let p := nth (Point [::] [::]) w.2 i in
    let errors := errors_at A (reads K (coordinates p)) in
    [&& check_output A (set_nth (zero K) (masses A) i (zero K)) p,
        equal (nth (zero K) errors i) (nth (zero K) (reads K r) i)
      & is_quotient (weighted_squares A errors) least (nth None v i)])
    (iota 0 N)].

End Programs.

Section Lemmas.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (T : table).
Local Notation A := (load T K).
Local Notation d := (width T).
Local Notation D := (dataset_of t T).

Definition named (rows : seq nat) := [set i : D | number i \in rows].

Lemma card_named rows : (#|named rows| <= size rows)%N.
Proof.
rewrite cardE -(size_map (@number R t T)); apply: uniq_leq_size.
  by rewrite map_inj_uniq ?enum_uniq //; apply: val_inj.
by move=> k /mapP[i]; rewrite mem_enum inE => ? ->.
Qed.

Lemma all_rowsP (test : pred nat) :
  all test (iota 0 (height T)) -> forall i : D, test (number i).
Proof. by move=> /allP passed i; rewrite passed // mem_iota number_lt. Qed.

Lemma indicatorE rows i :
  per_row f T (indicator T K rows) i = (i \in named rows)%:R.
Proof.
by rewrite /per_row entry_mkseq ?number_lt // inE; case: ifP;
    rewrite ?value0 ?value1.
Qed.

Lemma pull_named rows c :
  (vec f d (pull A (indicator T K rows) c) <= span_of (named rows))%MS.
Proof.
by apply: pull_in_span => i; rewrite indicatorE; case: (i \in _); rewrite ?eqxx.
Qed.

Lemma spreadE rows weights i :
  per_row f T (spread T K rows weights) i = weight t T rows weights i.
Proof. by rewrite /per_row entry_mkseq ?number_lt // -entryE entry_read. Qed.

Variable witness : fit_witness.
Hypothesis fit : check_fit A witness.
Local Notation wstar := (vec f d (fit_of K witness)).

Lemma is_quotientP w v :
  is_quotient (loss_at A w) (loss_at A (fit_of K witness)) v ->
  ratio_of (mass t T) wstar (vec f d w) = eval_opt t v.
Proof.
have total_neq0 := lt0r_neq0 (total_mass_gt0 f fit).
have zeroE u : (objective (mass t T) (vec f d u) == 0) = (f (loss_at A u) == 0).
  by rewrite (lossE f fit) mulf_eq0 (negPf total_neq0).
rewrite /ratio_of !zeroE; case: v => [c|] /=; last first.
  by case/andP=> /(is0P f)-> /(neq0P f)/negPf->; rewrite eqxx.
case: ifP => [/(is0P f)-> /andP[/(is0P f)-> /(equalP f)]|_].
  by rewrite eqxx value_read value1 => ->.
case/andP=> /(neq0P f) least_neq0 /(equalP f); rewrite least_neq0.
rewrite valueM value_read !(lossE f fit) mulrCA => /(mulfI total_neq0)->.
by rewrite mulfK ?zeroE.
Qed.

Lemma selection_sound rows weights n p : check_selection T A rows weights n p ->
  selects n (weight t T rows weights) /\
  metric_output (metric t T) (weight t T rows weights)
    (vec f d (reads K (coordinates p))).
Proof.
case/and4P=> /andP[short few] signs /(gt0P f) sum_gt0 solved.
have a_ge0 i : 0 <= weight t T rows weights i by rewrite -spreadE entry_ge0.
split; last first.
  rewrite vec_read;
      apply: (output_sound (f := f) fit (oner_neq0 R)) solved => // i.
  by rewrite mul1r spreadE.
move: sum_gt0; rewrite (totalE f (eq_leq (size_mkseq _ _))).
rewrite (eq_bigr _ (fun i _ => spreadE rows weights i));
  set s := \sum_i _ => s_gt0.
exists s^-1; rewrite ?invr_gt0 //; split.
- by move=> i; rewrite mulr_ge0 // invr_ge0 ltW.
- by rewrite -mulr_sumr mulVf ?lt0r_neq0.
apply: leq_trans (leq_trans (card_named rows) few).
apply/subset_leq_card/subsetP => i; rewrite !inE; apply: contraR => absent.
by rewrite /weight nth_default ?mulr0 // size_map memNindex.
Qed.

End Lemmas.

Section Theorems.
Variable T : table.
Local Notation d := (width T).

Theorem rank_sound rows r :
  sound (fun R t => is_rank t T rows r) (check_rank T rows r).
Proof.
move=> [cs us] K R t f; rewrite /check_rank [(_, _).1]/= [(_, _).2]/=.
set basis := map _ cs; set duals := map _ us.
case/and4P=> /eqP size_b /eqP size_u /all_pairsP dual /allP spanned.
pose B : 'M[R]_(r, d) := \matrix_j vec f d (nth [::] basis j).
have /eqP <- : row_free B.
  apply/row_freeP; exists (\matrix_(k < r) vec f d (nth [::] duals k))^T.
  apply/matrixP => j k; have /(equalP f) := dual j k.
  rewrite (@vec_dot _ _ _ f d); last first.
    by rewrite (nth_map [::]) ?size_take_le //
      -(size_map _ _ : size duals = _) size_u.
  rewrite dotC val_eqE fun_if value0 value1 !mxE => dotE.
  by transitivity (if j == k then 1 else 0 : R);
    [rewrite -dotE; apply: eq_bigr => l _; rewrite !mxE | case: eqP].
apply/eqmx_rank/andP; split.
  apply/span_on_subP => i;
      rewrite inE -(featureE f) => /spanned/(vec_same f d)->.
  rewrite (vec_comb f d _ (eq_leq size_b)); apply: summx_sub => j _.
  by apply/scalemx_sub/(eq_row_sub j); rewrite rowK.
apply/row_subP => j; rewrite rowK (nth_map [::]); first exact: pull_named.
by rewrite -(size_map _ _ : size basis = _) size_b.
Qed.

Theorem minimizer_sound v :
  sound (fun R t => is_minimizer t T v) (check_minimizer T v).
Proof.
move=> w K R t f /and3P[/eqP size_v fit /(vec_same f d) agree].
by split=> //; apply: (fit_sound (f := f) fit); rewrite agree vec_read.
Qed.

Theorem residuals_sound r :
  sound (fun R t => is_residuals t T r) (check_residuals T r).
Proof.
move=> w K R t f /and3P[/eqP size_r fit agree].
split=> //; apply: (fit_sound (f := f) fit) => i.
by rewrite -errors_atE /per_row (entry_same f _ agree) entry_read.
Qed.

Theorem loss_sound v : sound (fun R t => is_loss t T v) (check_loss T v).
Proof.
move=> w K R t f /andP[fit /(equalP f)];
    rewrite (lossE f fit) valueM value_read.
by move/(mulfI (lt0r_neq0 (total_mass_gt0 f fit)));
    apply: (fit_sound (f := f) fit).
Qed.

Lemma moment_rows K (R : rcfType) (t : R) (f : meaning K t) a c H b :
  f c != 0 -> (forall i, b i = (f c)^-1 * per_row f T a i) ->
  all (fun j =>
    same (pull (load T K) a [seq nth (zero K) x j | x <- features (load T K)])
         (vscale c (reads K (nth [::] H j)))) (iota 0 d) ->
  \sum_(i : dataset_of t T) b i *: ((feature i)^T *m feature i) =
    square_matrix t d H.
Proof.
move=> c_neq0 bE /allP rows; apply/matrixP => j k.
have /rows/(vec_same f d)/rowP/(_ k) : (j : nat) \in iota 0 d
  by rewrite mem_iota /=.
rewrite vec_scale vec_read pullE !summxE !mxE => /(canLR (mulKf c_neq0))<-.
rewrite mulr_sumr; apply: eq_bigr => i _.
rewrite [LHS]mxE [X in _ * X]mxE big_ord1 [_^T _ _]mxE
    [X in _ = _ * X]mxE bE -!mulrA.
congr (_ * (_ * (_ * _))); rewrite -(featureE f) vecE /per_row !entryE.
by rewrite [in RHS](nth_map [::]) // size_features number_lt.
Qed.

Theorem moment_sound chosen H :
  sound (fun R t => is_moment t T chosen H) (check_moment T chosen H).
Proof.
move=> w K R t f;
    case: chosen => [[rows weights]|] /and3P[/eqP shaped fit checked].
  split=> //; apply: (moment_rows (f := f)) checked;
      rewrite value1 ?oner_neq0 // => i.
  by rewrite invr1 mul1r spreadE.
split=> //; apply: (moment_rows _ (massE f fit) checked).
exact/lt0r_neq0/(total_mass_gt0 f fit).
Qed.

Theorem selected_sound rows weights v :
  sound (fun R t => is_output t T rows weights v)
    (check_selected T rows weights v).
Proof.
move=> w K R t f /and4P[/eqP size_v fit /(selection_sound f fit)[chosen out]].
move=> /(vec_same f d) agree; split=> //; apply: (fit_sound (f := f) fit).
by rewrite -(vec_read f) -agree.
Qed.

Theorem ratio_sound rows weights n v :
  sound (fun R t => is_ratio t T rows weights n v)
    (check_ratio T rows weights n v).
Proof.
move=> w K R t f /and3P[fit /(selection_sound f fit)[chosen out]].
move=> /(is_quotientP f fit) value; split=> //; apply: (fit_sound (f := f) fit).
by eexists; first exact: out.
Qed.

Theorem held_out_sound r v :
  sound (fun R t => is_held_out t T r v) (check_held_out T r v).
Proof.
move=> w K R t f /and4P[/eqP size_r /eqP size_v fit /(@all_rowsP R t) each].
split=> //; apply: (fit_sound (f := f) fit) => i.
case/and3P: (each i) => solved /(equalP f) missed /(is_quotientP f fit) value.
eexists; split; last exact: value.
  rewrite vec_read; apply: (output_sound (f := f) fit _ _ _ solved) => [|j|j].
  - exact/invr_neq0/lt0r_neq0/(total_mass_gt0 f fit).
  - rewrite (massE f fit) /per_row !entryE nth_set_nth /= val_eqE.
    by case: eqP; rewrite ?value0 ?mulr0.
  by case: eqP => // _; apply: (mass_ge0 f fit).
by rewrite -errors_atE /per_row entryE missed -entryE entry_read.
Qed.

End Theorems.

(** * The kind "root" *)

(* The witness is the quotient of e by Var - v, which has no zero. *)
Definition check_root (above below : option term) e v (rest : term) K :=
  [&& if above is Some a then gt0 (read K (Sub v a)) else true,
      if below is Some b then gt0 (read K (Sub b v)) else true,
      neq0 (read K rest) & equal (read K e) (read K (Mul (Sub Var v) rest))].

Theorem root_sound above below e v :
  sound (fun R t => is_root t above below e v) (check_root above below e v).
Proof.
move=> rest K R t f /and4P[over under /(neq0P f) + /(equalP f)].
rewrite !value_read /= => /negPf rest_neq0 factored; split.
- by case: above over => // a /(gt0P f); rewrite value_read subr_gt0.
- by case: below under => // b /(gt0P f); rewrite value_read subr_gt0.
rewrite factored; split=> [/eqP|<-]; last by rewrite subrr mul0r.
by rewrite mulf_eq0 rest_neq0 orbF subr_eq0 => /eqP.
Qed.
