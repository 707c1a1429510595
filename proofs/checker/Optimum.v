(* The rule for an optimum: the lower bound of Cuts.v, and selections whose
   ratios come as near to it as one likes.

   One witness serves a selection and a limit alike. It names at most n rows, a
   point w with w M in their span, and a dependence of their features in which
   each row has the sign of its residual at w. The rows that w fits may have any
   coefficient: they are anchors, and Penalty.v gives them a large weight. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares LeastNorm Learner Reaching Penalty.
From RiskRatio Require Import Meaning Scalars Lists Tables Fits Cuts.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* With full_rank, all_features spans each feature by the rows. *)
Record upper_witness := Upper {
  used_rows : seq nat;
  limit : point;
  dependence : seq term;
  all_features : seq (seq term)
}.

Definition check_upper T K (A : loaded K) wstar n (full_rank : bool) c u :=
  let rows := used_rows u in let used := indicator T K rows in
  let w := reads K (coordinates (limit u)) in let errors := errors_at A w in
  let coefficients := reads K (dependence u) in
  [&& (size rows <= n)%N && has (gtn (height T)) rows,
      same (times_metric A w) (pull A used (reads K (spanned_by (limit u)))),
      same (pull A used coefficients) [::] && all (fun i =>
        let r := nth (zero K) errors i in
        is0 r || gt0 (mul (nth (zero K) coefficients i) r)) rows,
      if full_rank then all (fun i => same (nth [::] (features A) i)
        (pull A used (reads K (nth [::] (all_features u) i))))
        (iota 0 (height T))
      else true
    & is_quotient (weighted_squares A errors) (loss_at A wstar) (Some c)].

(* An infinite value needs no selection. *)
Definition check_optimum T n full_rank v
    (w : fit_witness * upper_witness * lower_witness) K :=
  let: (fit, upper, lower) := w in
  let A := load T K in let wstar := fit_of K fit in
  if check_fit A fit &&
     (if v is Some c then check_upper T A wstar n full_rank c upper else true)
  then check_lower A wstar n full_rank v lower else false.

(** * Limits of outputs *)

Section Limits.
Variables (R : rcfType) (d : nat) (D : dataset R d) (p : D -> R) (M : 'M[R]_d).
Hypotheses (p_gt0 : forall i, 0 < p i) (M_symmetric : M^T = M).
Hypothesis M_positive : forall u, u != 0 -> 0 < dot (u *m M) u.
Variables (S : {set D}) (w : 'rV[R]_d) (c : D -> R).

Local Notation x := (@feature R d D).
Local Notation y := (@label R d D).
Local Notation U := (span_on x S).
Local Notation L := (objective p).

Hypothesis in_span : (w *m M <= U)%MS.
Hypothesis dependent : \sum_(i in S) c i *: x i = 0.
Hypothesis signed :
  forall i, i \in S -> residual w i != 0 -> 0 < c i * residual w i.

Let p_ge0 : nonneg p. Proof. by move=> i; apply: ltW. Qed.

(* Outputs cannot tell a feature from its projection on U. *)
Lemma projected_feature i : exists z,
  [/\ (z <= U)%MS, i \in S -> z = x i
    & forall v, (v *m M <= U)%MS -> dot v z = dot v (x i)].
Proof.
have [iS|_] := boolP (i \in S); first by exists (x i); rewrite mem_span_on.
have M_unit : M \in unitmx.
  rewrite -row_free_unit; apply/inj_row_free => u uM0.
  by apply: (norm2_le0 M_positive); rewrite uM0 dot0l.
have [u perp_u] := metric_projection M_positive U (x i *m invmx M).
rewrite mulmxDl mulmxKV // => projected; exists (x i + u *m M); split=> // v vU.
by rewrite dotDr [dot v (u *m M)]dotC dot_mulmx M_symmetric
    (perp_dot perp_u) ?addr0.
Qed.

Lemma outputs_approach e : 0 < e -> exists a : D -> R,
  [/\ nonneg a, supp a = S & forall v, metric_output M a v -> L v <= L w + e].
Proof.
move=> e_gt0; have /fin_all_exists[z /all_and3[zU zS zE]] := projected_feature.
have dependent' : \sum_(i in S) c i *: z i = 0.
  by rewrite -[RHS]dependent; apply: eq_bigr => i /zS->.
have spanning : spans z S.
  by move=> i; apply: submx_trans (zU i) _; apply/span_on_subP => j jS;
    rewrite -zS ?mem_span_on.
have [l l_gt0 near] :=
    penalty_approaches dependent' signed p_ge0 spanning e_gt0.
set a := penalty _ _ _ l in near.
have a_ge0 : nonneg a := penalty_ge0 signed l_gt0.
have rows : supp a = S := penalty_rows signed l_gt0.
exists a; split=> // v out.
have shiftE u i : errors x (residual w) (u - w) i = residual u i.
  by rewrite -errorsD addrC subrK.
have vU : ((v - w) *m M <= U)%MS.
  rewrite mulmxBl addmx_sub ?eqmx_opp // -rows.
  exact: (least_norm_fit_in_span M_symmetric M_positive a_ge0 out).
have lossE b : squares b (errors z (residual w) (v - w)) = objective b v.
  by apply: eq_squares => i; rewrite -shiftE /errors zE.
rewrite -lossE; apply: near => u; rewrite lossE (le_trans (out.1 (u + w))) //.
apply: ler_sum => i _;
  have [->|a_neq0] := eqVneq (a i) 0; first by rewrite !mul0r.
by rewrite -shiftE addrK /errors zS // -rows inE.
Qed.

(* A point that fits every row is itself the output. *)
Lemma output_of_exact_fit (a : D -> R) v :
  L w = 0 -> nonneg a -> supp a = S -> metric_output M a v -> v = w.
Proof.
move=> loss0 a_ge0 rows out.
apply: (least_norm_fit_eq M_symmetric M_positive a_ge0 _ _ out);
    rewrite ?rows //.
apply: normal_best_fit => //; rewrite /normal big1 // => i _.
have exact_fit : squares p (errors x y w) <= 0 by rewrite [squares _ _]loss0.
by rewrite (squares_le0 p_ge0 exact_fit) ?mulr0 ?scale0r ?lt0r_neq0.
Qed.

(* Weights on S can be scaled to a selection. *)
Lemma selection_on n (a : D -> R) : nonneg a -> (0 < #|supp a| <= n)%N ->
  exists (b : D -> R) v,
    [/\ selection n b, supp b = supp a, metric_output M b v
      & metric_output M a v].
Proof.
move=> a_ge0 /andP[/card_gt0P[j] + few]; rewrite inE => aj_neq0.
have sum_gt0 : 0 < \sum_i a i.
  by rewrite (bigD1 j) //= ltr_wpDr ?sumr_ge0 // lt0r aj_neq0 a_ge0.
pose b i := (\sum_k a k)^-1 * a i.
have rows : supp b = supp a.
  by apply/setP => i; rewrite !inE mulf_eq0 invr_eq0 gt_eqF.
have scaled u v :
    (objective b u <= objective b v) = (objective a u <= objective a v).
  have bE z : objective b z = (\sum_k a k)^-1 * objective a z.
    by rewrite mulr_sumr; apply: eq_bigr => i _; rewrite [RHS]mulrA.
  by rewrite !bE ler_pM2l ?invr_gt0.
have [v [best least]] := least_norm_fit_exists M_symmetric M_positive x y a_ge0.
exists b, v; split=> //.
  split; last by rewrite -/(supp b) rows.
    by move=> i; rewrite mulr_ge0 // invr_ge0 ltW.
  by rewrite -mulr_sumr mulVf ?lt0r_neq0.
split=> [u|u best_u]; first by rewrite scaled; apply: best.
by apply: least => z; have := best_u z; rewrite scaled.
Qed.

Theorem ratios_approach n wstar r bound : (0 < #|S| <= n)%N ->
  ratio_of p wstar w = Some r -> r < bound -> exists (b : D -> R) v,
    [/\ selection n b, supp b = S, metric_output M b v
      & less (ratio_of p wstar v) (Some bound)].
Proof.
move=> few; rewrite /ratio_of; case: ifP => [least_neq0 [<-]|_].
  have least_gt0 : 0 < L wstar by rewrite lt0r least_neq0; apply: squares_ge0.
  rewrite ltr_pdivrMr // => /midf_lt[over under].
  move: over; rewrite -subr_gt0 => /outputs_approach[a [a_ge0 rows near]].
  have [|b [v [chosen same out /near]]] := @selection_on n a a_ge0;
    first by rewrite rows.
  rewrite addrC subrK => close; exists b, v; split; rewrite ?same //=.
  by rewrite ltr_pdivrMr // (le_lt_trans close).
case: eqP => // loss0 [<-] above;
  have [a [a_ge0 rows _]] := outputs_approach ltr01.
have [|b [v [chosen same out out_a]]] := @selection_on n a a_ge0;
  first by rewrite rows.
exists b, v; split; rewrite ?same //.
by rewrite (output_of_exact_fit loss0 a_ge0 rows out_a) loss0 eqxx.
Qed.

End Limits.

(** * The rule *)

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (T : table).
Variable witness : fit_witness.
Local Notation A := (load T K).
Local Notation d := (width T).
Local Notation D := (dataset_of t T).
Hypothesis fit : check_fit A witness.

Theorem upper_sound n full_rank c u :
  check_upper T A (fit_of K witness) n full_rank c u ->
  is_upper_bound t T n full_rank (Some c).
Proof.
case/and5P=> /andP[few some] /(vec_same f d) in_span.
move=> /andP[/(vec_same f d) dependent /allP signed] spanning.
move=> /(is_quotientP f fit) value;
    apply: (fit_sound (f := f) fit) => bound above.
pose S := named t T (used_rows u).
have [||||b [v [chosen rows out beats]]] := @ratios_approach R d D _ _
  (mass_gt0 f fit) (metric_symmetric f fit) (metric_positive f fit) S
  (vec f d (reads K (coordinates (limit u))))
  (per_row f T (reads K (dependence u))) _ _ _ n _ _ _ _ value above.
- by rewrite -(times_metricE f fit) in_span; apply: pull_named.
- rewrite -[RHS](vec_nil f) -dependent pullE big_mkcond; apply: eq_bigr => i _.
  by rewrite indicatorE; case: (i \in _); rewrite ?mul1r ?mul0r ?scale0r.
- move=> i; rewrite inE -errors_atE /per_row !entryE -valueM.
  by case/signed/orP=> [/(is0P f)->|/(gt0P f)]; rewrite ?eqxx.
- rewrite (leq_trans (card_named _ _ _) few) andbT;
    case/hasP: some => k used small.
  by apply/card_gt0P; exists (Ordinal small); rewrite inE.
exists v => //; exists b; split=> // full; rewrite -/(supp b) rows.
apply/eqmx_rank/andP; split; first exact/span_onS/subsetT.
apply/span_on_subP => i _; move: spanning; rewrite full -(featureE f).
by move/(@all_rowsP R t)/(_ i)/(vec_same f d)->; apply: pull_named.
Qed.

End Soundness.

Theorem optimum_sound T n full_rank v :
  sound (fun R t => is_optimum t T n full_rank v)
    (check_optimum T n full_rank v).
Proof.
move=> [[witness upper] lower] K R t f; rewrite /check_optimum.
case: ifP => // /andP[fit above] /(lower_sound f fit) below; split=> //.
by case: v above {below} => [c /(upper_sound f fit) //|_];
    apply: (fit_sound (f := f) fit).
Qed.
