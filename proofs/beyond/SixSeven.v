(* Seven rows reach the ratio 5/2 in dimension 6. Long circuits are kept, and
   otherwise the cheapest row is fitted. What is left reaches 15/7, which is
   enough, or has the shape of ShapeFive.v. Then one of the two cases of
   ShapeSix.v applies. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Span LeastSquares Circuits Reaching KeepCircuits.
From RiskRatio Require Import Dichotomy Guarantees RankCalculus ShapeFive.
From RiskRatio Require Import Prices CircuitMasses FiveSix ShapeSix.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Systems.
Variables (R : realFieldType) (I : finType) (d : nat) (p : I -> R).
Hypothesis p_gt0 : forall i, 0 < p i.

Section OneSystem.
Variables (x : I -> 'rV[R]_d) (r : I -> R).
Hypotheses (normal_r : normal p x r) (r_ge0 : nonneg r).
Hypotheses (dim6 : dimension x = 6%N) (unfitted : forall i, r i = 0 -> x i = 0).

Local Notation E := (squares p r).
Local Notation served := (reaches p x r 7 (5%:R / 2%:R * E)).

(* A circuit of rank 5 gives the ratio 2. For one of rank 4, take the prices
   3/22 and 5/22. *)
Lemma six_long_circuit K : circuit x K -> (3 < rank_on x K)%N -> served.
Proof.
move=> circ_K; rewrite leq_eqVlt => /orP[/eqP/esym rank_K|long]; last first.
  have := reaches_circuit p_gt0 (m := 1) normal_r r_ge0 circ_K.
  rewrite dim6 addn1 => /(_ long); apply: reaches_ratio_mono => //.
  by rewrite -[X in X <= _]divr1; apply: (@ler_fraction _ 2 1).
have plane : dimension (quotient x K) = 2%N.
  by apply: (@addIn (rank_on x K)); rewrite dimension_modulo rank_K.
apply: (reaches_two_prices p_gt0 (a := 3%:R / 22%:R) (b := 2%:R / 22%:R)
  (k := 1) (c := 11%:R / 5%:R) normal_r r_ge0 _ _ _ circ_K _ dim6).
- by rewrite divr_ge0 ?ler0n.
- by rewrite divr_ge0 ?ler0n.
- by rewrite plane dim6; field.
- by rewrite divr_ge0 ?ler0n.
- by rewrite rank_K.
- exact: guarantee_five_six.
- by rewrite le_eqVlt; apply/predU1l; field.
rewrite [X in X <= _](_ : _ = 27%:R / 11%:R); [exact: ler_fraction | by field].
Qed.

Variables (o : I) (e : I -> R) (t : R).
Local Notation y := (quotient x [set o]).
Hypotheses (short3 : short x 3) (anchored : anchoring p x r o e t).
Hypothesis shape : five_shape y.

Let xo_neq0 := anchor_neq0 anchored.

(* Count in the quotient. The solids and their far triangles would need a mass
   above 5(E/2 - 2t) >= E - t, and the circuits through o leave only E - t. *)
Lemma six_solid_quotient K :
  (forall i, e i = 0 -> y i = 0) -> solid y K -> served.
Proof.
move=> unfitted_y solid_K.
have [/existsP[P /existsP[J split_PJ]]|/existsPn no_split] :=
  boolP [exists P, exists J, splits x o P J].
  have /and4P[/andP[circ_P _] /andP[circ_J _] _ _] := split_PJ.
  rewrite -[7%N]/6.+1 -dim6.
  apply: (reaches_one_of_two p_gt0 r_ge0 unfitted normal_r circ_P _ circ_J).
  - by move=> f; apply: dependence_modulo.
  - by move=> f; apply: dependence_modulo.
  - exact: split_ranks split_PJ.
have {}no_split P J : ~~ splits x o P J by have /existsPn := no_split P.
have [part [parts comes_from heavy]] := heavy_decomposition p_gt0 anchored.
have e_ge0 := anchor_signs anchored; have weights := mass_weighting e_ge0 parts.
have t_ge0 : 0 <= t.
  by have [c [c_ge0 <-] _] := anchor_pull anchored; apply: mulr_ge0.
have [g g_ge0 E_eq] : exists2 g, 0 <= g & E = 6%:R * t + 2%:R * g.
  exists ((E - 6%:R * t) / 2%:R); last first.
    by rewrite [2%:R * _]mulrC divfK ?pnatr_eq0 // addrC subrK.
  by rewrite divr_ge0 ?ler0n // subr_ge0 -{1}dim6 (anchor_cost anchored).
have [|dear] :=
  reaches_or_dear p_gt0 e_ge0 unfitted_y (squares p e + (g + t)) parts.
  rewrite (five_dimension shape) => /(anchored_reaches anchored).
  apply: reaches_mono => //; rewrite (anchor_loss anchored) E_eq.
  by rewrite le_eqVlt; apply/predU1l; field.
have rest :
  5%:R * (g + t) < total (mass e part) (fun D => ~~ through_anchor x o D).
  apply: (five_count shape weights (addr_ge0 g_ge0 t_ge0) solid_K dear).
  move=> S solid_S /comes_from[C circ_C SC].
  have [not_S not_far] :=
    far_from_anchor dim6 short3 xo_neq0 no_split solid_S circ_C SC.
  by split=> // T _; apply: not_far.
exfalso; have := ltr_leD rest heavy; apply/negP; rewrite -leNgt -totalD.
apply: le_trans (total_le (g := fun=> 1%N) weights _) _.
  by move=> D _ _; case: through_anchor.
rewrite (total_const weights) (anchor_loss anchored) E_eq -subr_ge0.
by rewrite [X in 0 <= X](_ : _ = 3%:R * g) ?mulr_ge0 ?ler0n //; ring.
Qed.

(* Here the first residuals are enough. With no solid at all the excess is
   4/3. *)
Lemma six_thin_quotient : short y 2 -> served.
Proof.
move=> thin.
have [[K [K' [solid_K solid_K' far]]]|meet] := far_solids_or_meet x.
  have coarser S f : solid x S -> dependence y f -> dependence (quotient x S) f.
    by case/(solid_through xo_neq0 thin)=> oS _; apply: dependence_coarser.
  rewrite -[7%N]/6.+1 -dim6.
  apply: (reaches_one_of_two p_gt0 r_ge0 unfitted (normal_modulo _ normal_r)
    (andP solid_K).1 (fun f => coarser K f solid_K)
    (andP solid_K').1 (fun f => coarser K' f solid_K')).
  by move=> D; apply: thin_far_solids.
have [|[K solid_K]|] := solid_or_thin p_gt0 normal_r r_ge0 unfitted short3.
- by rewrite dim6.
- have [part parts] := decomposition_exists p_gt0 normal_r r_ge0.
  have := mass_weighting r_ge0 parts; rewrite {1}(splitr E) => weights.
  have [|dear] := reaches_or_dear p_gt0 r_ge0 unfitted
      (E / 2%:R + E / 2%:R + E / 2%:R) parts.
    rewrite dim6; apply: reaches_mono => //.
    by rewrite le_eqVlt; apply/predU1l; move: (E) => ?; field.
  case: (six_count dim6 short3 xo_neq0 shape thin meet solid_K weights _ dear).
  by rewrite divr_ge0 ?ler0n ?loss_ge0.
rewrite dim6; apply: reaches_ratio_mono => //; rewrite -lerBrDl ge_max.
have -> : 1 - 1%:R / 6%:R = 5%:R / 6%:R :> R by field.
have -> : 2%:R - 4%:R * 1%:R / 6%:R = 4%:R / 3%:R :> R by field.
have -> : 5%:R / 2%:R - 1 = 3%:R / 2%:R :> R by field.
by rewrite !ler_fraction.
Qed.

End OneSystem.

(* Fit the cheapest row: (7/6)(15/7) = 5/2. *)
Theorem guarantee_six_seven : guarantee d p 6 7 (5%:R / 2%:R).
Proof.
apply: guarantee_nonneg => x r normal_r r_ge0 le6.
have smaller : 11%:R / 5%:R <= 5%:R / 2%:R :> R by apply: ler_fraction.
have [//|[dim6 unfitted]] :=
  reaches_or_unfitted p_gt0 (guarantee_five_six p_gt0) smaller normal_r le6.
have [[K]|short3] := long_or_short x 3; first exact: six_long_circuit.
have [|o [e [t anchored]]] := cheapest_anchor p_gt0 normal_r r_ge0.
  by rewrite dim6.
have [reached|[unfitted_y shape]] :=
  five_dichotomy p_gt0 (anchored_normal anchored)
  (anchor_signs anchored) (eq_leq (anchored_dimension anchored dim6)).
  apply: (anchored_ratio anchored dim6 _ _ reached); last by field.
  by rewrite divr_ge0 ?ler0n.
have [[K circ_K long]|] := long_or_short (quotient x [set o]) 2; last first.
  exact: six_thin_quotient anchored shape.
apply: (six_solid_quotient normal_r r_ge0 dim6 unfitted short3 anchored shape
  (K := K)) => //.
by rewrite /circuit_of_rank circ_K eqn_leq (five_short shape).
Qed.

End Systems.
