(* Statements 15 and 16 of the paper: the exact value of the model class. Each
   block takes its circuit, or the interpolant of Lemma 3. The game between the
   selector and the energies is solved in blocks/Allocation.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Learner Ratios.
From RiskRatio Require Import Harmonic Allocation OneBlock BlockValue.
From RiskRatio Require Import Terms Section5 PositiveSpan StrictSelections.
From RiskRatio Require Import WhiteningMap BlockInstances ModelClass.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Selection.
Variables (R : rcfType) (d s : nat) (D : dataset R d).
Variables (r : 'I_s -> nat) (E : 'I_s -> 'M[R]_d).
Hypothesis d_gt0 : (0 < d)%N.
Hypothesis blocks : circuit_blocks D r E.
Local Notation x := (@feature R d D).

Let white := system_is_whitened blocks.
Let direct := circuit_blocks_direct white blocks.

(* The paper's I_j. *)
Definition rows_of j := [set i | in_block E j (i : D)].

(* The rows S span block j. At the point u, either they are fitted, or they
   cancel and u is 0. They are at most n, and u costs at most c. *)
Record block_choice j (fitted : bool) n c u (S : {set D}) : Prop := {
  choice_size : (#|S| <= n)%N;
  choice_inside : forall i, i \in S -> (x i <= E j)%MS;
  choice_spans : (E j <= span_on x S)%MS;
  choice_stationary : if fitted then forall i, i \in S -> dot u (x i) = label i
                      else cancels (grad D) S /\ u = 0;
  choice_cost : #|D|%:R^-1 * (\sum_(i in rows_of j) dot u (x i) ^+ 2) <= c
}.

(* Take the circuit. No gradient is 0, so its features lie in the block. *)
Lemma circuit_choice j : exists S, block_choice j false (r j).+1 0 0 S.
Proof.
have [C [circ size rank] /andP[inside spanning]] := circuit_in_block blocks j.
exists C; split=> [|i iC|||]; first by rewrite size.
- have nonzero : grad D i != 0.
    apply/eqP => zero; apply: (circ.2 [set i]).
      rewrite properEcard sub1set iC cards1 size ltnS.
      exact: part_gt0 (dimensions_sum blocks) j.
    split; first by apply/set0Pn; exists i; rewrite inE.
    by exists (fun=> 1); rewrite /positive_relation big_set1 zero scaler0 ltr01.
  move: nonzero; rewrite scaler_eq0 negb_or => /andP[/eqmx_scale<- _].
  exact: submx_trans (mem_span_on (grad D) iC) inside.
- exact: submx_trans spanning (span_grad_sub _).
- by split=> //; apply/circuit_cancels/pos_circuitP.
- by rewrite big1 ?mulr0 // => i _; rewrite dot0l expr0n.
Qed.

(* The rows of a block span it, since those of its circuit do. *)
Lemma rows_of_span j : (span_on x (rows_of j) :=: E j)%MS.
Proof.
apply/eqmxP/andP; split; first by apply/span_on_subP => i /[1!inE] /andP[].
have [C [_ inside /submx_trans spanning _ _]] := circuit_choice j.
apply/spanning/span_on_subP => i /inside in_j.
have [->|nonzero] := eqVneq (x i) 0; first exact: sub0mx.
by rewrite mem_span_on // inE /in_block nonzero.
Qed.

(* The normal equations hold in each block, so Lemma 3 applies there. *)
Lemma basis_choice j : exists u S,
  block_choice j true (r j) ((r j)%:R * energy_of_block D (E j)) u S.
Proof.
have balance : \sum_(i in rows_of j) label i *: x i = 0.
  rewrite -[RHS](mul0mx _ (projection E j)) -[in RHS](whitened_gradients white).
  rewrite mulmx_suml big_mkcond; apply: eq_bigr => i _.
  rewrite -scalemxAl -(block_featureE direct) inE /block_feature.
  by case: ifP; rewrite ?scaler0.
have [u [S []]] := interpolant_in_span balance.
rewrite !rows_of_span (block_dimension blocks) => /subsetP inside few spanning.
move=> fitted cheap; exists u, S; split=> // [i /inside /[1!inE] /andP[] //|].
rewrite mulrCA ler_pM2l ?invr_gt0 ?size_gt0 //; apply: le_trans cheap _.
by under eq_bigl do rewrite inE.
Qed.

(* A union has at most the members of its parts. *)
Lemma card_union_le (P : pred 'I_s) (S : 'I_s -> {set D}) :
  (#|\bigcup_(j | P j) S j| <= \sum_(j | P j) #|S j|)%N.
Proof.
elim/big_rec2: _ => [|j n U _ Un]; first by rewrite cards0.
by rewrite (leq_trans (leq_card_setU _ _)) // leq_add2l.
Qed.

(* Each block takes its dimension in rows, and one more if it is in K. *)
Lemma count_choices (K : {set 'I_s}) (S : 'I_s -> {set D}) :
  (forall j, #|S j| <= r j + (j \in K))%N -> (\sum_j #|S j| <= d + #|K|)%N.
Proof.
move=> few; apply: leq_trans (leq_sum _ (fun j _ => few j)) _.
rewrite big_split /= (sum_parts (dimensions_sum blocks)) leq_add2l.
by rewrite -sum1_card [leqRHS]big_mkcond.
Qed.

(* A union of sets that cancel does so too. *)
Lemma union_cancels (P : pred 'I_s) (S : 'I_s -> {set D}) :
  (forall j, P j -> cancels (grad D) (S j)) ->
  cancels (grad D) (\bigcup_(j | P j) S j).
Proof. by apply: big_ind => [i /[1!inE]|A B]; last exact: cancelsU. Qed.

(* Rows that span each block span the space. *)
Lemma union_full (S : 'I_s -> {set D}) :
  (forall j, E j <= span_on x (S j))%MS -> row_full (span_on x (\bigcup_j S j)).
Proof.
move=> spanning; rewrite -col_leq_rank -[leqLHS](eqP (blocks_fill blocks)).
apply/mxrankS/sumsmx_subP => j _; apply: submx_trans (spanning j) _.
by rewrite span_onS // (bigcup_sup j).
Qed.

(* Every row with a feature lies in a block, so the blocks' costs cover all. *)
Lemma glued_excess (u : 'I_s -> 'rV[R]_d) q :
  (forall j v, (v <= E j)%MS -> dot q v = dot (u j) v) ->
  excess q <= \sum_j #|D|%:R^-1 * \sum_(i in rows_of j) dot (u j) (x i) ^+ 2.
Proof.
move=> glued; rewrite -mulr_sumr ler_pdivlMl ?size_gt0 // -whitened_squares //.
rewrite (exchange_big_dep predT) //=; apply: ler_sum => i _.
have [zero|nonzero] := eqVneq (x i) 0.
  by rewrite {1}zero dot0r expr0n sumr_ge0 // => j _; apply: sqr_ge0.
have [j in_j] := features_in_blocks blocks i.
rewrite (bigD1 j) /= ?inE /in_block ?nonzero // (glued j) // lerDl.
by apply: sumr_ge0 => l _; apply: sqr_ge0.
Qed.

(* Take the circuits of the blocks in K, and bases of the others. *)
Lemma blocks_attain (K : {set 'I_s}) :
  attains D (d + #|K|) (cost_outside D r E K).
Proof.
pose cost j := if j \notin K then (r j)%:R * energy_of_block D (E j) else 0.
have /fin_all_exists[u /fin_all_exists[S chosen]] j :
    exists u S, block_choice j (j \notin K) (r j + (j \in K)) (cost j) u S.
  rewrite /cost; case: (j \in K); last by rewrite addn0; apply: basis_choice.
  by rewrite addn1; exists 0; apply: circuit_choice.
have [q glued] := glue_predictors direct u.
have acts j i : i \in S j -> dot q (x i) = dot (u j) (x i).
  by move/(choice_inside (chosen j)); apply: glued.
have kept j : j \in K -> cancels (grad D) (S j) /\ u j = 0.
  by move=> jK; have := choice_stationary (chosen j); rewrite jK.
apply: (@attains_keeping _ _ _ _ _
  (\bigcup_(j in K) S j) (\bigcup_(j | j \notin K) S j) q) => //.
- by apply: union_cancels => j /kept[].
- by move=> i /bigcupP[j /kept[_ zero] /acts->]; rewrite zero dot0l.
- move=> i /bigcupP[j jK iS]; rewrite (acts j) //.
  by have := choice_stationary (chosen j); rewrite jK; apply.
- have := union_full (fun j => choice_spans (chosen j)).
  by rewrite (bigID (fun j => j \in K)).
- apply: leq_trans (leq_add (card_union_le _ _) (card_union_le _ _)) _.
  have := count_choices (fun j => choice_size (chosen j)).
  by rewrite (bigID (fun j => j \in K)).
- apply: le_trans (glued_excess glued) _; rewrite [leRHS]big_mkcond.
  by apply: ler_sum => j _; apply: choice_cost (chosen j).
Qed.

(* With every circuit, Lemma 2 recovers the optimum. *)
Lemma blocks_recover k : (s <= k)%N -> exact_recovery D (d + k).
Proof.
move=> sk; have /fin_all_exists[S chosen] := circuit_choice.
apply: (@recovery_by_cancelling _ _ _ (\bigcup_j S j)) => //.
- by apply: union_cancels => j _; have [] := choice_stationary (chosen j).
- exact: union_full (fun j => choice_spans (chosen j)).
apply: leq_trans (card_union_le _ _) (leq_trans (@count_choices setT S _) _).
- by move=> j; rewrite inE addn1 (choice_size (chosen j)).
- by rewrite cardsT card_ord leq_add2l.
Qed.

(* The energies are a move of the adversary. *)
Lemma blocks_cost_le_Phi k : (k < s)%N ->
  exists2 K : {set 'I_s}, #|K| = k & cost_outside D r E K <= Phi R r k.
Proof.
move=> /ltnW/(block_cost_le_Phi direct)[K size cheap]; exists K => //.
by rewrite /cost_outside; under eq_bigr do rewrite -energy_at_0 //.
Qed.

End Selection.

Section Theorems.
Variable R : rcfType.

(* The worst energies are realised by whitening a dataset of simplices. *)
Theorem theorem_15 : stated (Theorem_15 R).
Proof.
move=> d s k r d_gt0 parts; split=> [D E K blocks <-|D E ks blocks|b ks|D E].
- exact: blocks_attain.
- exact: blocks_cost_le_Phi.
- case/(block_cost_near_Phi parts ks) => D [wstar [E [blocks dear]]].
  have [S root] := square_root_exists (blocks_covariance blocks).
  exists (whitening D wstar S), (whitened_block E S).
  by split=> [|K /dear]; [apply: whitening_blocks | rewrite whitening_cost].
- by move=> sk blocks; apply: blocks_recover blocks _ sk.
Qed.

(* The selection of Theorem 15, in the dataset's own coordinates. *)
Lemma selection_by_theorem_15 d s (D : dataset R d) wstar (r : 'I_s -> nat) E :
  (0 < d)%N -> has_blocks D wstar r E -> forall K : {set 'I_s},
  exists (a : D -> R) w,
    [/\ selection (d + #|K|) a, output a w,
        forall v, minimises (objective a) v -> v = w
      & loss D w <=
        (1 + \sum_(j | j \notin K) (r j)%:R * energy D wstar (E j))
        * loss D wstar].
Proof.
move=> d_gt0 blocks K.
have [S root] := square_root_exists (blocks_covariance blocks).
have [selects _ _ _] := theorem_15 #|K| d_gt0 (block_parts blocks).
apply: (unwhitened_selection blocks root); rewrite -(whitening_cost blocks root).
exact: selects (whitening_blocks blocks root) _.
Qed.

(* Theorem 15 bounds the class, and Proposition 12 attains the bound. *)
Theorem corollary_16 : stated (Corollary_16 R).
Proof.
move=> d k kd; split=> [s r parts||s r D ks|].
- exact: Phi_le_Gamma.
- exact: Phi_reaches_Gamma.
- case=> wstar [S [E [full best loss_gt0 root blocks]]].
  have /covariance_positiveP positive := full.
  have parts := dimensions_sum blocks.
  have [selects least _ _] := theorem_15 k (leq_ltn_trans (leq0n k) kd) parts.
  have [K size cheap] := least _ _ ks blocks.
  have Phi_le := Phi_le_Gamma R parts k.
  apply: ratio_of_whitening positive best loss_gt0 root _ _.
    exact: le_trans (Phi_ge0 R r k) Phi_le.
  apply/attains_approaches/(attains_weaken (leqnn _) (le_trans cheap Phi_le)).
  exact: selects.
- have [s [r [ks parts ->]]] := Gamma_attained R kd.
  have [D [wstar [E [blocks _ lower _]]]] := proposition_12 R parts ks.
  by exists s, r, D; split=> //; apply: blocks_in_model_class blocks.
Qed.

Theorem example_model_class : stated (Example_model_class R).
Proof.
move=> d s r s_gt0 parts.
have [D [wstar [E [blocks _ _ _]]]] := proposition_12 R parts s_gt0.
by exists D; apply: blocks_in_model_class blocks.
Qed.

End Theorems.
