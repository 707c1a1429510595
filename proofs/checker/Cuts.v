(* The rule for a lower bound on the ratio of all selections of n rows.

   Suppose that a selection beats the bound. Each cut in the witness then gives
   a clause on the states of its rows, and Clauses.v finds that no states
   satisfy them all. A cut that fails its test gives no clause.

     Balance u js   Along u the weighted gradients cancel. So if a row j of js
                    pulls along u, another row pulls against it.
     Span u         With full_rank, u is not orthogonal to all selected rows.
     Bound l k      If the selected features are orthogonal to k, and each
                    residual has the sign of its multiplier in l, then the
                    output is far from w*, and its loss is too large. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat Definitions Dot Span Combinations.
From RiskRatio Require Import LeastSquares LeastNorm.
From RiskRatio Require Import Meaning Scalars Lists Tables Fits Clauses.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Variant cut :=
| Balance of seq term & seq nat
| Span of seq term
| Bound of seq term & seq term.

(* The matrix should be the scale times an inverse of the moment of the written
   masses. Each Bound tests what it needs of that. The excesses are at least
   (v - 1) L*, times the total mass. A short one, tried first, saves time. *)
Record lower_witness := Lower {
  inverse_moment : seq (seq term);
  inverse_scale : term;
  excesses : seq term;
  cuts : seq (seq cut)
}.

Section Programs.
Variables (K : scalars) (A : loaded K) (wstar : seq K).
Local Notation N := (size (features A)).

Definition signs (u : seq K) := nth Null (map (@sign K) u).

(* A residual in this state, times a number of this sign, is at least 0. *)
Definition agrees (r : verdict) s :=
  match s, r with
  | Over, (Positive | Null) | Under, (Negative | Null)
  | (Out | Exact), _ => true
  | _, _ => false
  end.

(* The same product is positive. *)
Definition pulls (r : verdict) s :=
  match s, r with Over, Positive | Under, Negative => true | _, _ => false end.

Definition is_null r := if r is Null then true else false.

Definition balance_clause (p : nat -> verdict) j :=
  clause_of N (fun i s => ~~ (if i == j then pulls else agrees) (p i) s).

Definition span_clause (p : nat -> verdict) :=
  clause_of N (fun i s => is_selected s && ~~ is_null (p i)).

Definition bound_clause (l p : nat -> verdict) :=
  clause_of N (fun i s =>
    ~~ if is_selected s then is_null (p i) && agrees (l i) s
       else is_null (l i)).

(* On the region of the cut, sum p_i s_i <w* - w, x_i> is at least the gap. The
   test too_far says if the gap and sum p_i s_i^2 put w past the bound. *)
Definition check_bound (too_far : K -> K -> bool) G q residuals l k :=
  let normal := times_metric A k in
  let form := vadd (comb l (features A)) normal in
  let z := comb form G in let s := predict A z in
  let gap :=
    mul q (sub (vdot (take (columns A) wstar) normal) (vdot l residuals)) in
  [&& (size l <= N)%N, gt0 q, gt0 gap,
      same (pull A (masses A) s) (vscale q form)
    & too_far (mul gap gap) (mul q (vdot (take (columns A) form) z))].

Definition clauses_of_cut (full_rank : bool) too_far G q residuals c :
    seq clause :=
  match c with
  | Balance u js =>
    map (balance_clause (signs (predict A (reads K u)))) [seq j <- js | j < N]%N
  | Span u =>
    let p := predict A (reads K u) in
    if full_rank && has (@neq0 K) p then [:: span_clause (signs p)] else [::]
  | Bound l k =>
    let: (l, k) := (reads K l, reads K k) in
    if check_bound too_far G q residuals l k
    then [:: bound_clause (signs l) (signs (predict A k))] else [::]
  end.

Definition check_cuts n full_rank too_far (w : lower_witness) :=
  let G := map (reads K) (inverse_moment w) in
  let clauses := clauses_of_cut full_rank too_far G (read K (inverse_scale w))
                   (errors_at A wstar) in
  no_states N n (clause_of N (fun=> is_selected)
                 :: flatten (map clauses (flatten (cuts w)))).

Fixpoint exceeds (es : seq K) gap2 size2 :=
  if es is e :: rest then
    if ge0 (sub gap2 (mul e size2)) then true else exceeds rest gap2 size2
  else false.

(* If L* = 0, any excess makes the ratio infinite. If not, none does. *)
Definition too_far_for (least : K) (v : option term) es : K -> K -> bool :=
  if is0 least then fun _ _ => true else
  if v is Some c then
    let excess := mul (sub (read K c) (one K)) least in
    exceeds [seq e <- reads K es | ge0 (sub e excess)]
  else fun _ _ => false.

Definition check_lower n full_rank v w :=
  if (if v is Some c then ge0 (sub (one K) (read K c)) else false) then true
  else let too_far := too_far_for (loss_at A wstar) v (excesses w) in
       check_cuts n full_rank too_far w.

End Programs.

Definition check_lower_bound T n full_rank v
    (w : fit_witness * lower_witness) K :=
  let A := load T K in
  check_fit A w.1 && check_lower A (fit_of K w.1) n full_rank v w.2.

(* The inequality of Cauchy and Schwarz. *)
Lemma weighted_schwarz (R : rcfType) (I : finType) (p s e : I -> R) :
  nonneg p ->
  (\sum_i p i * s i * e i) ^+ 2 <= squares p e * squares p s.
Proof.
move=> p_ge0; set c := \sum_i _.
have [s_le0|s_gt0] := lerP (squares p s) 0.
  rewrite [c]big1 ?expr0n ?mulr_ge0 ?squares_ge0 // => i _.
  have [->|/(squares_le0 p_ge0 s_le0)->] := eqVneq (p i) 0;
  by rewrite ?mulr0 !mul0r.
rewrite -subr_ge0 -(pmulr_rge0 _ s_gt0).
have expand b : squares p (fun i => b * e i - c * s i) =
    b * b * squares p e - 2%:R * b * c * (\sum_i p i * s i * e i)
    + c * c * squares p s.
  by move: c => c; rewrite /squares; termwise=> i _; ring.
have := squares_ge0 (fun i => squares p s * e i - c * s i) p_ge0.
by rewrite expand -/c; congr (0 <= _); ring.
Qed.

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t) (T : table).
Variable witness : fit_witness.

Local Notation A := (load T K).
Local Notation d := (width T).
Local Notation D := (dataset_of t T).
Local Notation x := (@feature R d D).
Local Notation vec := (vec f d).
Local Notation per_row := (per_row f T).
Local Notation M := (metric t T).
Local Notation L := (objective (mass t T)).
Local Notation fitted := (fit_of K witness).
Local Notation wstar := (vec fitted).
Local Notation total_mass := (f (total (masses A))).

Hypothesis fit : check_fit A witness.

Lemma signsP u (i : D) : has_sign (signs u (number i)) (per_row u i).
Proof.
rewrite /per_row entryE /signs.
case: (ltnP (number i) (size u)) => [small|large].
  by rewrite (nth_map (zero K)) // value_sign.
by rewrite !nth_default ?size_map // value0 /has_sign eqxx.
Qed.

Lemma is_nullP u (i : D) : is_null (signs u (number i)) -> per_row u i = 0.
Proof. by case: signs (signsP u i) => //= /eqP. Qed.

Section Selection.
Variables (n : nat) (full_rank : bool) (a : D -> R) (w : 'rV[R]_d).
Hypotheses (chosen : selection n a) (out : metric_output M a w).
Hypothesis spanning :
  full_rank -> dimension_of [set i | a i != 0] = dimension_of [set: D].

Let a_ge0 : nonneg a. Proof. by case: chosen. Qed.

(** * The states of a selection *)

Definition state_at (i : D) :=
  if a i == 0 then Out else
  if residual w i == 0 then Exact else if 0 < residual w i then Over else Under.

Definition state_of k := state_at (inord k : 'I_(height T)).

Lemma state_ofE i : state_of (number i) = state_at i.
Proof. by rewrite /state_of inord_val. Qed.

Lemma is_selectedE i : is_selected (state_at i) = (a i != 0).
Proof. by rewrite /state_at; do ![case: ifP => //]. Qed.

Lemma count_selected :
  (count (is_selected \o state_of) (iota 0 (height T)) <= n)%N.
Proof.
case: chosen => _ _; apply: leq_trans.
rewrite -val_enum_ord count_map cardsE cardE -size_filter enumT.
by rewrite (@eq_filter _ _ (fun i => a i != 0)) // => i /=;
    rewrite state_ofE is_selectedE.
Qed.

(* A clause holds if it is absurd that it forbids the state of every row. *)
Lemma clause_holds (allowed : nat -> pred state) :
  ~ (forall i : D, ~~ allowed (number i) (state_at i)) ->
  holds state_of 0 (clause_of (size (features A)) allowed).
Proof.
move=> absurd; rewrite holds_clause_of size_features -[has _ _]negbK -all_predC.
by apply/negP => /(@all_rowsP R t) none; apply: absurd => i; rewrite -state_ofE;
    apply: none.
Qed.

Lemma agreesP u i : agrees (signs u (number i)) (state_at i) ->
  a i != 0 -> 0 <= residual w i * per_row u i.
Proof.
rewrite /state_at; case: eqP => //= _.
case: ltrgt0P => r; rewrite ?r ?mul0r //=;
    case: signs (signsP u i) => //= s _ _.
- by rewrite pmulr_rge0 // ltW.
- by rewrite (eqP s) mulr0.
- by rewrite nmulr_rge0 // ltW.
by rewrite (eqP s) mulr0.
Qed.

Lemma pullsP u i : pulls (signs u (number i)) (state_at i) ->
  0 < a i * residual w i * per_row u i.
Proof.
rewrite /state_at; case: eqVneq => //= a_neq0.
rewrite -mulrA pmulr_rgt0; last by rewrite lt0r a_neq0 a_ge0.
case: (ltrgt0P (residual w i)) => //= r; case: signs (signsP u i) => //= s _.
  by rewrite pmulr_rgt0.
by rewrite nmulr_rgt0.
Qed.

(** * Each cut gives clauses that hold *)

Lemma some_row_holds :
  holds state_of 0 (clause_of (size (features A)) (fun=> is_selected)).
Proof.
apply: clause_holds => none; case: chosen => _ + _; rewrite big1 => [/eqP|i _].
  by rewrite eq_sym oner_eq0.
by apply/eqP; have := none i; rewrite is_selectedE negbK.
Qed.

Lemma balance_holds u (j : D) :
  holds state_of 0 (balance_clause A (signs (predict A u)) (number j)).
Proof.
apply: clause_holds => rows.
have /eqP := normal_dot (vec u) (best_fit_normal a_ge0 out.1).
apply/negP/lt0r_neq0; rewrite (bigD1 j) //; apply: ltr_wpDr; last first.
  by have := rows j; rewrite eqxx negbK => /pullsP; rewrite predictE.
apply: sumr_ge0 => i other; have := rows i; rewrite ifN // negbK => /agreesP.
rewrite predictE -mulrA;
  have [->|_ /(_ isT)] := eqVneq (a i) 0; first by rewrite mul0r.
exact: mulr_ge0.
Qed.

Lemma span_holds u : full_rank -> has (@neq0 K) (predict A u) ->
  holds state_of 0 (span_clause A (signs (predict A u))).
Proof.
move=> /spanning same_rank /(has_nthP (zero K))[k + /(neq0P f)].
rewrite size_map size_features -entryE => small.
rewrite [entry _ _ _](predictE f u (Ordinal small : D)) => /eqP outside.
apply: clause_holds => rows; apply: outside.
apply: (@perp_dot _ _ _ (span_on x [set i | a i != 0])).
  apply/span_on_perpP => i; rewrite inE -is_selectedE -predictE => selected.
  by apply: is_nullP; have := rows i; rewrite selected negbK.
apply: submx_trans (span_on_same_rank (subsetT _) (eq_leq (esym same_rank))).
by rewrite mem_span_on ?inE.
Qed.

(* L(w) - L* is the mean square of these differences. *)
Let shift := predictions x (wstar - w).

Lemma excessE : L w - L wstar = squares (mass t T) shift.
Proof.
have normal := best_fit_normal (mass_ge0 f fit) (fit_is_output f fit).1.
rewrite [L w](pythagoras w normal) addrC addKr; apply: eq_bigr => i _.
by rewrite /shift /predictions -opprB dotNl sqrrN.
Qed.

(* The linear form of a Bound is large on its region. *)
Lemma form_large l k : (size l <= height T)%N ->
  (forall i, a i != 0 -> dot (vec k) (x i) = 0) ->
  (forall i, 0 <= residual w i * per_row l i) ->
  dot wstar (vec k *m M) - f (vdot l (errors_at A fitted)) <=
  dot (wstar - w) (vec (comb l (features A)) + vec k *m M).
Proof.
move=> short orthogonal signed; have symmetric := metric_symmetric f fit.
have wk0 : dot w (vec k *m M) = 0.
  rewrite dotC dot_mulmx symmetric;
      apply: (@perp_dot _ _ _ (span_on x (supp a))).
    by apply/span_on_perpP => i; rewrite inE; apply: orthogonal.
  exact: (least_norm_fit_in_span symmetric (metric_positive f fit) a_ge0 out).
rewrite dotDr [dot _ (_ *m M) in X in _ <= X]dotBl wk0 subr0 addrC lerD2r.
rewrite comb_featuresE dot_combination (vdotE f _ short) -sumrN.
apply: ler_sum => i _;
    rewrite [entry _ (errors_at _ _) _](errors_atE f _ (i : D)).
rewrite -subr_ge0; have := signed i; congr (0 <= _).
by rewrite /residual dotBl -[entry f l i]/(per_row l i); ring.
Qed.

(* The sum of squares of a Bound is a product of short vectors. *)
Lemma size_of_form z q form :
  vec (pull A (masses A) (predict A z)) = vec (vscale q form) ->
  f (mul q (vdot (take d form) z)) = f (weighted_squares A (predict A z)).
Proof.
move=> solves; rewrite valueM (vec_dot f _ (size_take_le _ _)) vec_take.
rewrite -dotZl -vec_scale -solves dotC pullE dot_combination.
rewrite (vdotE f _ (eq_leq (size_masses fit))); apply: eq_bigr => i _.
by rewrite entry_mul -predictE mulrA.
Qed.

(* The meaning of a test too_far: it never passes at the selection. *)
Definition never (too_far : K -> K -> bool) := forall gap2 size2,
  0 < f gap2 -> 0 <= f size2 ->
  f gap2 <= total_mass * (L w - L wstar) * f size2 -> ~~ too_far gap2 size2.

Lemma bound_holds too_far G q l k : never too_far ->
  check_bound A fitted too_far G q (errors_at A fitted) l k ->
  holds state_of 0 (bound_clause A (signs l) (signs (predict A k))).
Proof.
move=> near; rewrite /check_bound size_features.
set s := predict A (comb _ G); set gap := mul q _.
case/and5P=> short /(gt0P f) q_gt0 /(gt0P f) gap_gt0 /(vec_same f d) solves far.
apply: clause_holds => rows; apply/negP: far;
  have m_gt0 := total_mass_gt0 f fit.
have large : f gap <= total_mass * (\sum_i mass t T i * per_row s i * shift i).
  have -> : total_mass * (\sum_i mass t T i * per_row s i * shift i) =
      dot (wstar - w) (vec (pull A (masses A) s)).
    rewrite pullE dot_combination mulr_sumr; apply: eq_bigr => i _.
    by rewrite (massE f fit) -!mulrA mulVKf ?lt0r_neq0.
  rewrite solves vec_scale dotZr valueM ler_pM2l // valueB vec_add.
  rewrite (vec_dot f _ (size_take_le _ _)) vec_take (times_metricE f fit).
  apply: form_large => // i; have := rows i; rewrite negbK is_selectedE.
    by move=> + selected; rewrite selected -predictE => /andP[/is_nullP].
  by case: ifP => [selected /andP[_ /agreesP->]|_ /is_nullP->]; rewrite ?mulr0.
have := size_of_form solves; rewrite (weighted_squaresE f fit) => sizeE.
apply: near; rewrite ?[f (mul gap gap)]valueM ?sizeE.
- exact: mulr_gt0.
- by rewrite pmulr_rge0 // (squares_ge0 _ (mass_ge0 f fit)).
apply: le_trans (ler_pM (ltW gap_gt0) (ltW gap_gt0) large large) _.
rewrite mulrACA [X in _ <= X]mulrACA ler_pM2l ?mulr_gt0 // excessE -expr2.
exact: weighted_schwarz (mass_ge0 f fit).
Qed.

Lemma cut_holds too_far : never too_far -> forall G q c, all (holds state_of 0)
  (clauses_of_cut A fitted full_rank too_far G q (errors_at A fitted) c).
Proof.
move=> near G q [u js|u|l k]; rewrite /clauses_of_cut.
- rewrite all_map; apply/allP => j;
    rewrite mem_filter size_features => /andP[small _].
  exact: (balance_holds _ (Ordinal small)).
- by case: ifP => // /andP[full some]; rewrite all_seq1 span_holds.
by case: ifP => // checked; rewrite all_seq1 (bound_holds near checked).
Qed.

Lemma cuts_sound too_far lower :
  never too_far -> ~~ check_cuts A fitted n full_rank too_far lower.
Proof.
move=> near; apply: (@no_states_sound state_of _ 0); last first.
  by rewrite size_features count_selected.
rewrite -cat1s all_cat all_seq1 some_row_holds andTb.
have := cut_holds near (map (reads K) (inverse_moment lower))
  (read K (inverse_scale lower)).
move: (clauses_of_cut _ _ _ _ _ _ _) => clauses each.
by elim: (flatten (cuts lower)) => //= c rest IH; rewrite all_cat each.
Qed.

End Selection.

(** * The bound *)

Lemma least_loss w : L wstar <= L w.
Proof. exact: (fit_is_output f fit).1. Qed.

Lemma loss_ge0 w : 0 <= L w.
Proof. exact: squares_ge0 (mass_ge0 f fit). Qed.

Lemma ratio_ge1 w c : c <= 1 -> ~~ less (ratio_of (mass t T) wstar w) (Some c).
Proof.
move=> c_le1; rewrite /ratio_of; case: ifP => [least_neq0|_] /=.
  rewrite -leNgt (le_trans c_le1) // ler_pdivlMr ?mul1r ?least_loss //.
  by rewrite lt0r least_neq0 loss_ge0.
by case: ifP => //= _; rewrite -leNgt.
Qed.

Lemma too_far_never w v es :
  less (ratio_of (mass t T) wstar w) (eval_opt t v) ->
  never w (too_far_for (loss_at A fitted) v es).
Proof.
move=> beats gap2 size2 gap_gt0 size_ge0 near;
  have m_gt0 := total_mass_gt0 f fit.
have excess_neq0 : L w - L wstar != 0.
  by apply: contraTneq near => ->; rewrite mulr0 mul0r -ltNge.
have least_neq0 : L wstar != 0.
  apply: contraTneq beats => least0; move: excess_neq0.
  by rewrite /ratio_of least0 subr0 eqxx => /negPf->.
rewrite /too_far_for; case: ifP => [/(is0P f)/eqP|_].
  by rewrite (lossE f fit) mulf_eq0 (gt_eqF m_gt0) (negPf least_neq0).
case: v beats => // c; rewrite /ratio_of least_neq0 /=.
rewrite ltr_pdivrMr ?lt0r ?least_neq0 ?loss_ge0 // => beats.
elim: (reads K es) => //= e rest IH; case: ifP => //= /(ge0P f).
rewrite valueB subr_ge0 => large; case: ifP => // /(ge0P f).
apply: contraLR => _; rewrite -ltNge valueB subr_lt0.
apply: le_lt_trans (near) _; rewrite valueM ltr_pM2r; last first.
  by rewrite lt0r size_ge0 andbT; apply: contraTneq near => ->;
      rewrite mulr0 -ltNge.
apply: lt_le_trans large; rewrite valueM valueB value_read value1 (lossE f fit).
by rewrite mulrCA ltr_pM2l // mulrBl mul1r ltrD2r.
Qed.

Theorem lower_sound n full_rank v lower :
  check_lower A fitted n full_rank v lower -> is_lower_bound t T n full_rank v.
Proof.
move=> checked; apply: (fit_sound (f := f) fit) => w [a [chosen out spanning]].
move: checked; rewrite /check_lower; case: ifP => [+ _|_].
  case: v => // c /(ge0P f); rewrite valueB value1 value_read subr_ge0.
  exact: ratio_ge1.
apply: contraL => /(too_far_never (excesses lower)).
exact: (cuts_sound chosen out spanning).
Qed.

End Soundness.

Theorem lower_bound_sound T n full_rank v :
  sound (fun R t => is_lower_bound t T n full_rank v)
        (check_lower_bound T n full_rank v).
Proof. by move=> w K R t f /andP[fit]; apply: lower_sound. Qed.
