(* With unit residuals: k pairs and triangles can be kept with only k rows more
   than the dimensions that they remove. Interpolation in the quotient by their
   span then pays the cost of thin/Cost.v. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Definitions Dot Span LeastSquares.
From RiskRatio Require Import Combinations Circuits Cost Reaching Interpolation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section ShortDependence.
Variables (R : realFieldType) (I : finType) (d : nat) (v : I -> 'rV[R]_d).
Implicit Types (f : I -> R) (C : {set I}).

(* The coefficients of a dependence balance its support. *)
Lemma dependence_balanced f : dependence v f -> balanced v (fun=> 1) (supp f).
Proof.
move=> dep_f; exists f; first by rewrite -combination_on ?dep_f.2.
by move=> i fi _; rewrite mulr1 (dependence_gt0 _ dep_f).
Qed.

(* A circuit is such a support. *)
Lemma circuit_balanced C : circuit v C -> balanced v (fun=> 1) C.
Proof. by case/circuitP=> _ [f /dependence_balanced bal <-]. Qed.

(* A dependence stays one in any quotient. *)
Lemma dependence_modulo (P : 'M_d) f :
  dependence v f -> dependence (modulo P v) f.
Proof.
case=> f_ge0 sum0; split=> //; apply/eqP.
by rewrite combination_modulo [\sum_i _ *: _]sum0 sub0mx.
Qed.

(* A dependence of at most three members vanishes, holds a pair, or is a
   triangle. *)
Lemma short_dependence f : dependence v f -> (#|supp f| <= 3)%N ->
  exists B, [/\ balanced v (fun=> 1) B, (span_on v B == span_on v (supp f))%MS
              & (#|B| <= (\rank (span_on v B)).+1)%N].
Proof.
move=> dep_f short.
have [large|small] := leqP 2 (\rank (span_on v (supp f))).
  exists (supp f); split; rewrite ?submx_refl ?(leq_trans short) //.
  exact: dependence_balanced.
have [rank0|positive] := posnP (\rank (span_on v (supp f))).
  exists set0; split; last by rewrite cards0.
    by apply: anchors_balanced => i; rewrite inE.
  by rewrite span_onS ?span_on_same_rank ?sub0set ?rank0.
have [|i fi] := @outside_span_on _ _ _ v set0 (supp f).
  by rewrite span_on0 mxrank0.
rewrite span_on0 submx0 => vi_neq0.
have [B [circ_B iB Bf]] := circuit_through dep_f fi.
exists B; split; [exact: circuit_balanced | | by rewrite rank_circuit].
rewrite span_onS // span_on_same_rank //.
apply: leq_trans (mxrankS (mem_span_on v iB)).
by rewrite rank_rV vi_neq0.
Qed.

End ShortDependence.

Section KeepCircuits.
Variables (R : realFieldType) (I : finType) (d : nat) (v : I -> 'rV[R]_d).
Implicit Types (C T : {set I}) (kept : {set {set I}}) (P : 'M[R]_d).

(* Apply the last lemma to C modulo the rows T that are kept already. *)
Lemma keep_one_more T C :
  balanced v (fun=> 1) T -> circuit v C -> (#|C| <= 3)%N ->
  exists T', [/\ balanced v (fun=> 1) T',
    (span_on v T' :=: span_on v C + span_on v T)%MS
    & (#|T'| + \rank (span_on v T) <= #|T| + \rank (span_on v T') + 1)%N].
Proof.
move=> bal_T /circuitP[_ [f dep_f <-]] short.
have [B [bal_B same_span few]] :=
  short_dependence (dependence_modulo (span_on v T) dep_f) short.
exists (T :|: B); split; first exact: balanced_modulo.
  move: same_span; rewrite !span_on_mulmx !submx_modulo => /andP[Bf fB].
  apply/eqmxP; rewrite setUC !span_onU !addsmx_sub Bf fB.
  by rewrite !addsmxSr.
have [union _] := leq_card_setU B T.
rewrite setUC span_onU -rank_span_on_modulo.
move: few union; move: (\rank _) (\rank _) => rank_B rank_T; clear; lia.
Qed.

(* Each circuit adds at most one row more than it adds dimensions. *)
Lemma keep_circuits kept :
  (forall C, C \in kept -> circuit v C /\ (#|C| <= 3)%N) ->
  exists T, [/\ balanced v (fun=> 1) T,
    (span_on v T :=: \sum_(C in kept) span_on v C)%MS
    & (#|T| <= \rank (span_on v T) + #|kept|)%N].
Proof.
move=> short; rewrite -[#|kept|]sum1_card.
elim/big_rec2: _ => [|C k P /short[circ_C short_C] [T [bal_T span_T few]]].
  exists set0; rewrite cards0 span_on0; split=> //.
  by apply: anchors_balanced => i; rewrite inE.
have [T' [bal' span' few']] := keep_one_more bal_T circ_C short_C.
exists T'; split=> //.
  exact: eqmx_trans span' (adds_eqmx (eqmx_refl _) span_T).
by move: few few'; move: (\rank _) (\rank _) => rank_T rank_T'; clear; lia.
Qed.

Variable lambda : I -> R.
Hypothesis dep_lambda : dependence v lambda.
Hypothesis lambda_gt0 : forall i, v i != 0 -> 0 < lambda i.

(* The parts are still dependences in the quotient. *)
Lemma reaches_cost P P' c :
  (P' :=: P)%MS -> costs_at_most v lambda P c ->
  reaches lambda (modulo P' v) (fun=> 1) (dimension (modulo P' v))
          (\sum_i lambda i + c).
Proof.
move=> same [J [part [dep_part sum_parts cheap]]].
have same_rank S :
    \rank (span_on (modulo P' v) S) = \rank (span_on (modulo P v) S).
  apply: (@addIn (\rank P)); rewrite -{1}same !rank_span_on_modulo.
  by rewrite (adds_eqmx (eqmx_refl _) same).
apply: (reaches_parts _ _ _ sum_parts) => [|i live|j|].
- exact: dependence_modulo.
- apply: lambda_gt0; apply: contra_neq live.
  by rewrite /modulo => ->; rewrite mul0mx.
- exact: dependence_modulo.
- by under eq_bigr do rewrite same_rank.
Qed.

(* Keep the circuits, and interpolate in the quotient. *)
Theorem reaches_kept kept c :
  (forall C, C \in kept -> circuit v C /\ (#|C| <= 3)%N) ->
  costs_at_most v lambda (\sum_(C in kept) span_on v C)%MS c ->
  reaches lambda v (fun=> 1) (dimension v + #|kept|) (\sum_i lambda i + c).
Proof.
move=> /keep_circuits[T [bal_T span_T few]] /(reaches_cost span_T).
move/(reaches_keep bal_T); apply: reaches_mono => //.
by rewrite -(dimension_modulo v T) addnC -addnA leq_add2l.
Qed.

End KeepCircuits.
