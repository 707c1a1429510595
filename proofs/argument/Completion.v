(* Completing a positive circuit to a selection of d + 1 rows: by volume
   sampling in the quotient (Lemma 34), or by one row on each line if the
   quotient consists of lines (Lemma 35). A circuit of full rank needs no
   completion (Proposition 36). *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Learner.
From RiskRatio Require Import Reaching Terms Section2 Section7 PositiveSpan.
From RiskRatio Require Import PositiveBasisLemmas StrictSelections MinimalCone.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Lines modulo a subspace *)

Section Duals.
Variables (R : realFieldType) (d : nat) (J : finType) (u : J -> 'rV[R]_d).
Variables (P : 'M[R]_d) (S : {set J}).

(* The direction f j is orthogonal to P, and sees u j alone. *)
Definition dual_family (f : J -> 'rV_d) := forall j, j \in S ->
  (P <= perp (f j))%MS /\ forall k, k \in S -> dot (f j) (u k) = (k == j)%:R.

(* If the u j are a basis modulo P, none is spanned by the others. *)
Lemma dual_exists : row_full (P + span_on u S)%MS -> (\rank P + #|S| <= d)%N ->
  exists f, dual_family f.
Proof.
move=> /eqP full few.
suff /fin_all_exists[f sees] j : exists w, j \in S ->
    (P <= perp w)%MS /\ forall k, k \in S -> dot w (u k) = (k == j)%:R.
  by exists f.
have [jS|_] := boolP (j \in S); last by exists 0.
have : ~~ (u j <= P + span_on u (S :\ j))%MS.
  apply/negP => spare.
  have /mxrankS : (P + span_on u S <= P + span_on u (S :\ j))%MS.
    by rewrite addsmx_sub addsmxSl -{1}(setD1K jS) spanU_sub span_on1 spare
      addsmxSr.
  have := (mxrank_adds_leqif P (span_on u (S :\ j))).1.
  move: few (rank_span_on_le_card u (S :\ j)).
  by rewrite full (cardsD1 j S) jS; lia.
case/separating_direction=> w;
  rewrite addsmx_sub => /andP[Pw /span_on_perpP others] sees.
exists ((dot w (u j))^-1 *: w) => _; split=> [|k kS].
  by rewrite perp_kermx scalemx_sub // -perp_kermx.
rewrite dotZl; have [->|kj] := eqVneq k j; first exact: mulVf.
by rewrite (others k) ?mulr0 // !inE kj.
Qed.

Variable f : J -> 'rV[R]_d.
Hypothesis dual_f : dual_family f.

(* So f j gives the coordinate of a vector on the line j. *)
Lemma dot_on_line j w (z : 'rV_d) : j \in S -> (z <= P + u j)%MS ->
  (P <= perp w)%MS -> dot w z = dot w (u j) * dot (f j) z.
Proof.
move=> jS /sub_addsmxP[[a b] /= ->] Pw; have [Pf sees] := dual_f jS.
rewrite [b]mx11_scalar mul_scalar_mx !dotDr !dotZr sees // eqxx.
by rewrite (perp_dot Pw) ?(perp_dot Pf) ?submxMl // !add0r mulr1 mulrC.
Qed.

(* The other directions do not see that vector. *)
Lemma dot_off_line j k (z : 'rV_d) : j \in S -> (z <= P + u j)%MS ->
  (k \in S) && (k != j) -> dot (f k) z = 0.
Proof.
move=> jS on_j /andP[/dual_f[Pf sees] kj].
by rewrite (dot_on_line jS on_j Pf) sees // eq_sym (negPf kj) mul0r.
Qed.

(* A combination of the directions acts on each line by one of its terms. *)
Lemma dot_duals (t : J -> R) j (z : 'rV_d) : j \in S -> (z <= P + u j)%MS ->
  dot (\sum_(k in S) t k *: f k) z = dot (t j *: f j) z.
Proof.
move=> jS on_j; rewrite dotC dot_combination (bigD1 j) //= big1 => [|k other].
  by rewrite addr0 dotZl dotC.
by rewrite dotC (dot_off_line jS on_j other) mulr0.
Qed.

End Duals.

(* Any values on a basis are those of some point. *)
Lemma basis_interpolant (R : realFieldType) d (J : finType) (u : J -> 'rV[R]_d)
    (S : {set J}) (t : J -> R) :
  #|S| = d -> lin_independent u S ->
  exists q, forall j, j \in S -> dot q (u j) = t j.
Proof.
move=> size free; have [||f dual_f] := @dual_exists _ _ _ u 0 S.
- by rewrite /row_full adds0mx free size.
- by rewrite mxrank0 size.
exists (\sum_(k in S) t k *: f k) => j jS.
rewrite (dot_duals dual_f t jS (addsmxSr _ _)) dotZl (dual_f j jS).2 //.
by rewrite eqxx mulr1.
Qed.

(* In dimension 0 there is one point, and any selection returns it. *)
Lemma attains_dimension0 (R : realFieldType) (D : dataset R 0) c :
  0 <= c -> attains D 1 c.
Proof.
move=> c_ge0; have [a selects] := selection_exists D (ltn0Sn 0).
exists a, 0; rewrite /excess dot0l; split=> //; split=> // [u w t|w].
  by rewrite (thinmx0 u) (thinmx0 w) eqxx.
by rewrite (thinmx0 w).
Qed.

Section Whitened.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Hypothesis white : whitened D.
Local Notation x := (@feature R d D).
Local Notation y := (@label R d D).
Local Notation g := (grad D).

(* The energy outside a subspace is a part of the whole. *)
Lemma energy_outside_le1 P : energy_outside D P <= 1.
Proof.
rewrite -(energy_split white P) lerDr mulr_ge0 ?invr_ge0 ?ler0n //.
by apply: sumr_ge0 => i _; apply: sqr_ge0.
Qed.

(* Keep the rows C, at a point that is orthogonal to their gradients. A row of
   the label 0 is left out, since its feature need not lie in their span. *)
Lemma attains_completed r (C T : {set D}) q c (P := span_on g C) :
  (0 < d)%N -> circuit_of_rank g r C -> (P <= perp q)%MS ->
  (forall i, i \in T -> dot q (x i) = y i) -> row_full (P + span_on x T)%MS ->
  (r + #|T| <= d)%N -> excess q <= c -> attains D d.+1 c.
Proof.
move=> d_gt0 [[[_ [a [a_gt0 sum0]]] _] size _] Pq fitted full few.
pose K := [set i in C | y i != 0].
apply: (attains_keeping (C := K) d_gt0 _ _ fitted).
- apply: (relation_cancels (c := a)); split=> [i /setIdP[/a_gt0] //|].
  rewrite -[RHS]sum0 big_mkcond [RHS]big_mkcond; apply: eq_bigr => i _.
  rewrite inE /grad; case: (i \in C); case: eqP => //= ->.
  by rewrite scale0r scaler0.
- move=> i /setIdP[/(mem_span_on g) + nonzero]; rewrite eqmx_scale //.
  exact: perp_dot Pq.
- rewrite -sub1mx (submx_trans (submx_full _ full)) // span_onU addsmxS //.
  apply/span_on_subP => i iC; rewrite /grad.
  have [->|nonzero] := eqVneq (y i) 0; first by rewrite scale0r sub0mx.
  by rewrite scalemx_sub // mem_span_on // inE iC.
- have : (#|K| <= #|C|)%N by apply/subset_leq_card/subsetP => i /setIdP[].
  by lia.
Qed.

Section Lines.
Variables (J : finType) (u : J -> 'rV[R]_d) (S : {set J}) (P : 'M[R]_d).
Hypothesis on_lines : forall i, exists2 j, j \in S & (x i <= P + u j)%MS.

(* The features span, so P and the lines do. *)
Lemma lines_full : row_full (P + span_on u S)%MS.
Proof.
rewrite -sub1mx (submx_trans (submx_full _ (whitened_full white))) //.
apply/span_on_subP => i _; have [j jS /submx_trans] := on_lines i.
by apply; rewrite addsmxS ?mem_span_on.
Qed.

(* The covariance identity makes the lines orthogonal: the excesses add up. *)
Lemma excess_duals f t : dual_family u P S f ->
  excess (\sum_(k in S) t k *: f k) = \sum_(k in S) excess (t k *: f k).
Proof.
move=> dual_f; apply: (mulfI (lt0r_neq0 (size_gt0 D))); rewrite [RHS]mulr_sumr.
under [RHS]eq_bigr do rewrite -(whitened_squares white).
rewrite -(whitened_squares white) exchange_big; apply: eq_bigr => i _.
have [j jS on_j] := on_lines i.
rewrite (dot_duals dual_f t jS on_j) (bigD1 j) //= big1 ?addr0 // => k other.
by rewrite dotZl (dot_off_line dual_f jS on_j other) mulr0 expr0n.
Qed.

(* A row counts for one line at most, and for none if it lies in P. *)
Lemma energy_of_lines f : dual_family u P S f ->
  \sum_(k in S) energy_along D (f k) <= energy_outside D P.
Proof.
move=> dual_f; rewrite -mulr_sumr ler_pM2l ?invr_gt0 ?size_gt0 //.
under eq_bigr do rewrite big_mkcond.
rewrite exchange_big [X in _ <= X]big_mkcond; apply: ler_sum => i _ /=.
have [j jS on_j] := on_lines i; rewrite (bigD1 j) //= big1 => [|k other].
  rewrite addr0; have [/(perp_dot (dual_f j jS).1)->|_] := boolP (x i <= P)%MS.
    by rewrite eqxx.
  by case: ifP; rewrite ?sqr_ge0.
by rewrite (dot_off_line dual_f jS on_j other) eqxx.
Qed.

(* Fit a cheap row on each line. *)
Lemma fit_on_lines : (\rank P + #|S| <= d)%N -> exists (T : {set D}) q,
  [/\ (#|T| <= #|S|)%N, (P <= perp q)%MS,
      forall i, i \in T -> dot q (x i) = y i,
      row_full (P + span_on x T)%MS & excess q <= energy_outside D P].
Proof.
case/(dual_exists lines_full)=> f dual_f; have /card_gt0P[i0 _] := has_row D.
have /fin_all_exists[p /fin_all_exists[t cheap]] j : exists i t, j \in S ->
    [/\ (x i <= P + u j)%MS, dot (f j) (x i) != 0, dot (t *: f j) (x i) = y i
      & excess (t *: f j) <= energy_along D (f j)].
  have [jS|_] := boolP (j \in S); last by exists i0, 0.
  have [|i [t [seen fitted cheap]]] := cheap_row white (u := f j).
    by apply: contra_eq_neq ((dual_f j jS).2 j jS) => ->;
      rewrite dot0l eqxx eq_sym oner_neq0.
  exists i, t => _; split=> //; have [k kS on_k] := on_lines i.
  have [-> //|jk] := eqVneq j k.
  by rewrite (dot_off_line dual_f kS on_k) ?jS ?eqxx in seen.
exists (p @: S), (\sum_(k in S) t k *: f k); split.
- exact: leq_imset_card.
- rewrite perp_kermx; apply: summx_sub => k /dual_f[Pf _].
  by rewrite scalemx_sub // -perp_kermx.
- move=> _ /imsetP[j jS ->]; have [on_j _ <- _] := cheap j jS.
  exact: (dot_duals dual_f).
- rewrite -sub1mx (submx_trans (submx_full _ lines_full)) // addsmx_sub
    addsmxSl.
  apply/span_on_subP => j jS; apply: submx_by_duality => w.
  rewrite addsmx_sub => /andP[Pw /span_on_perpP/(_ _ (imset_f p jS))].
  have [on_j seen _ _] := cheap j jS; rewrite (dot_on_line dual_f jS on_j Pw).
  by move/eqP; rewrite mulf_eq0 (negPf seen) orbF => /eqP.
- rewrite excess_duals //; apply: le_trans (energy_of_lines dual_f).
  by apply: ler_sum => j /cheap[].
Qed.

End Lines.

(* A circuit, and those rows. *)
Lemma attains_on_lines r C (J : finType) (u : J -> 'rV_d) (S : {set J}) :
  (0 < d)%N -> circuit_of_rank g r C -> (r + #|S| <= d)%N ->
  (forall i, exists2 j, j \in S & (x i <= span_on g C + u j)%MS) ->
  attains D d.+1 (energy_outside D (span_on g C)).
Proof.
move=> d_gt0 circC few /fit_on_lines[|T [q [size Pq fitted full]]].
  by case: circC => _ _ ->.
apply: attains_completed d_gt0 circC Pq fitted full _.
by apply: leq_trans few; rewrite leq_add2l.
Qed.

End Whitened.

Section Statements.
Variable R : rcfType.

(* Lemma 3 gives a cheap interpolant of the rows outside P, modulo P. *)
Theorem lemma_34 : stated (Lemma_34 R).
Proof.
case=> [|d] D r C white circC; first by apply: attains_dimension0;
  rewrite mul0r.
set P := lin_span _ C; pose z := modulo P (@feature R _ D).
pose A := [set i : D | ~~ (feature i <= P)%MS].
have dead i : i \notin A -> z i = 0 by rewrite inE negbK submxE => /eqP.
have [|u [T [_ few spanning fitted cheap]]] :=
  @interpolant_in_span R _ D z (@label R _ D) A.
  rewrite big_rmcond => [|i /dead->]; last exact: scaler0.
  apply/eqP; rewrite combination_modulo.
  by rewrite [X in (X <= _)%MS](whitened_gradients white) sub0mx.
have ranks : (\rank (span_on z A) + r <= d.+1)%N.
  by case: circC => _ _ <-; rewrite rank_span_on_modulo rank_leq_col.
have same (w : 'rV_d.+1) : dot (u *m (cokermx P)^T) w = dot u (w *m cokermx P).
  by rewrite dot_mulmx trmxK.
apply: (attains_completed (T := T) (q := u *m (cokermx P)^T) _ circC) => //.
- by apply/rV_subP => w; rewrite sub_perp same submxE => /eqP->; rewrite dot0r.
- by move=> i /fitted; rewrite same.
- rewrite -sub1mx (submx_trans (submx_full _ (whitened_full white))) //.
  apply/span_on_subP => i _; rewrite addsmxC -submx_modulo -span_on_mulmx.
  rewrite -[_ *m _]/(z i); have [iA|/dead->] := boolP (i \in A);
    last exact: sub0mx.
  exact: submx_trans (mem_span_on z iA) spanning.
- by rewrite addnC (leq_trans _ ranks) // leq_add2r.
rewrite mulrCA ler_pdivlMl ?size_gt0 // -(whitened_squares white).
under eq_bigr do rewrite same.
rewrite big_rmcond in cheap; last by move=> i /dead->; rewrite dot0r expr0n.
apply: le_trans cheap _; rewrite (eq_bigl _ _ (in_set _)) ler_wpM2r ?ler_nat //;
  last by lia.
by apply: sumr_ge0 => i _; apply: sqr_ge0.
Qed.

(* The energies of the two lines add up to 1 at most. *)
Theorem lemma_35 : stated (Lemma_35 R).
Proof.
move=> D C white triangle [u1 [u2 on_lines]].
apply: attains_weaken (leqnn _)
  (energy_outside_le1 white (span_on (grad D) C)) _.
apply: (attains_on_lines white (u := fun b => if b then u1 else u2) (S := setT)
  _ triangle) => //.
  by rewrite cardsT card_bool.
by move=> i; case: (on_lines i); [exists true | exists false].
Qed.

(* Lemma 2, for a circuit of full rank. *)
Lemma full_circuit_recovers (D : dataset R 4) C :
  whitened D -> circuit_of_rank (grad D) 4 C -> exact_recovery D 5.
Proof.
move=> white circC; have spanC := full_circuit_spans circC.
apply: (recovery_by_cancelling _ white (spanning_cancels spanC)) => //.
  rewrite -sub1mx (submx_trans _ (span_grad_sub C)) // sub1mx.
  exact: spanning_full.
by case: circC => _ ->.
Qed.

(* By Lemma 5(2), the basis is such a circuit. *)
Theorem proposition_36 : stated (Proposition_36 R).
Proof.
move=> D B [white _ [_ spanB _]] five.
have [_ /(_ five)[_ _ circB] _ _] := lemma_5 spanB.
exact: full_circuit_recovers circB.
Qed.

(* The paper's two exits: a circuit of rank 3 is completed by Lemma 34, and one
   of rank 4 recovers the optimum. *)
Lemma long_circuit_or_none (D : dataset R 4) : whitened D ->
  attains D 5 1 \/ (no_circuit_of_rank D 3 /\ no_circuit_of_rank D 4).
Proof.
move=> white; pose has_rank r C := circuit (grad D) C && (#|C| == r.+1).
have [C /circuit_of_rankP circC|no3] := pickP (has_rank 3%N).
  left; apply: attains_weaken (lemma_34 white circC) => //.
  by rewrite mul1r energy_outside_le1.
have [C /circuit_of_rankP circC|no4] := pickP (has_rank 4%N).
  by left; apply: recovery_attains ler01 (full_circuit_recovers white circC).
by right; split=> C /circuit_of_rankP; [move: (no3 C) | move: (no4 C)];
  rewrite /has_rank => ->.
Qed.

End Statements.
