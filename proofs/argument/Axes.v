(* Whitened systems whose gradients lie on d lines. The lines are orthogonal, so
   a selection can treat each one alone: keep an opposite pair on it, or its
   cheapest row. Theorem 8 and Proposition 26 share this argument. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations.
From RiskRatio Require Import Terms Section2 PositiveSpan StrictSelections.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section DualBasis.
Variables (R : realFieldType) (d : nat) (e : 'I_d -> 'rV[R]_d).
Implicit Types (u v : 'rV[R]_d).

(* Two nonzero vectors on one line span it alike. *)
Lemma line_sym u v : u != 0 -> (u <= v)%MS -> (v <= u)%MS.
Proof.
move=> u_neq0 uv; rewrite -(geq_leqif (mxrank_leqif_sup uv)).
by rewrite (rank_rV u) u_neq0 rank_leq_row.
Qed.

(* What is orthogonal to v is so to its line. *)
Lemma dot_line w u v : (u <= v)%MS -> dot w v = 0 -> dot w u = 0.
Proof. by case/sub_rVP=> t -> orthogonal; rewrite dotZr orthogonal mulr0. Qed.

Hypothesis basis : (\matrix_j e j) \in unitmx.

Definition dual j := row j (invmx (\matrix_j e j))^T.

(* It reads off coordinate j. *)
Lemma dot_dual j k : dot (dual j) (e k) = (k == j)%:R.
Proof.
have /matrixP/(_ k j) := mulmxV basis; rewrite !mxE => <-.
by apply: eq_bigr => l _; rewrite !mxE mulrC.
Qed.

(* So it is not 0. *)
Lemma dual_neq0 j : dual j != 0.
Proof.
apply: contra_eq_neq (dot_dual j j) => ->.
by rewrite dot0l eqxx eq_sym oner_neq0.
Qed.

(* Only 0 is orthogonal to the whole basis. *)
Lemma basis_separates u : (forall k, dot u (e k) = 0) -> u = 0.
Proof.
move=> orthogonal; apply/eqP; rewrite -dot_eq0 -{2}(mulmxKV basis u).
rewrite mulmx_sum_row dot_combination big1 // => k _.
by rewrite rowK orthogonal mulr0.
Qed.

(* A dual vector sees only its own line. *)
Lemma dual_unseen j k v : (v <= e k)%MS -> k != j -> dot (dual j) v = 0.
Proof. by move=> /dot_line + /negPf kj; apply; rewrite dot_dual kj. Qed.

(* A nonzero vector has a nonzero coordinate. *)
Lemma dual_sees v : v != 0 -> exists j, dot (dual j) v != 0.
Proof.
rewrite -{1}(mulmxKV basis v) => v_neq0.
have /rV0Pn[j entry] : v *m invmx (\matrix_j e j) != 0.
  by apply: contraNneq v_neq0 => ->; rewrite mul0mx.
exists j; move: entry; rewrite mxE; congr (_ != _).
by apply: eq_bigr => l _; rewrite !mxE mulrC.
Qed.

End DualBasis.

(* The v (a j) are a basis, v (b j) is opposite to v (a j), and their lines hold
   the whole family. *)
Record axes (R : realFieldType) d (I : finType) (v : I -> 'rV[R]_d)
    (a b : 'I_d -> I) : Prop := {
  axes_basis : (\matrix_j v (a j)) \in unitmx;
  axes_pair : forall j, exists2 t, 0 < t & v (b j) = - (t *: v (a j));
  axes_cover : forall i, exists j, (v i <= v (a j))%MS
}.

(* Opposite pairs are axes, if the lines of B hold the family. *)
Lemma pairs_axes (R : rcfType) d (I : finType) (v : I -> 'rV[R]_d) B :
  opposite_pairs v B -> (forall i, exists2 k, k \in B & (v i <= v k)%MS) ->
  exists a b, axes v a b.
Proof.
case=> a [b [lambda [basis lambda_gt0 opposite ->]]] cover.
exists a, b; split=> // [j|i]; first by exists (lambda j).
have [_ /setUP[] /imsetP[j _ ->] on_line] := cover i; exists j => //.
by rewrite (submx_trans on_line) // opposite eqmx_opp scalemx_sub.
Qed.

(* If the lines of a basis hold the family, a set that spans meets each. *)
Lemma lines_of_spanning (R : realFieldType) d (I : finType) (v : I -> 'rV[R]_d)
    (A : 'M_d) (B : {set I}) :
  (0 < d)%N -> A \in unitmx -> row_full (span_on v B) ->
  (forall i, i \in nonzero_members v -> exists j, (v i <= row j A)%MS) ->
  forall i, exists2 k, k \in B & (v i <= v k)%MS.
Proof.
move=> d_gt0 unitA full nonzero_on i.
have cover k : exists j, (v k <= row j A)%MS.
  have [->|v_neq0] := eqVneq (v k) 0; last by apply: nonzero_on; rewrite inE.
  by exists (Ordinal d_gt0); apply: sub0mx.
have basis : (\matrix_j row j A) \in unitmx.
  by congr (_ \in unitmx): unitA; apply/row_matrixP => j; rewrite rowK.
have [j on_j] := cover i; pose w := dual (fun j => row j A) j.
have /forall_inPn[k kB seen] : ~~ [forall k in B, dot w (v k) == 0].
  apply: contra (dual_neq0 basis j) => /forall_inP unseen.
  by apply/eqP/(full_spanP full) => k /unseen/eqP.
exists k => //; apply: submx_trans on_j (line_sym _ _).
  by apply: contraNneq seen => ->; rewrite dot0r.
have [l on_l] := cover k; have [<- //|lj] := eqVneq l j.
by rewrite (dual_unseen basis on_l lj) eqxx in seen.
Qed.

Section Axes.
Variables (R : realFieldType) (d : nat) (D : dataset R d) (a b : 'I_d -> D).
Hypothesis d_gt0 : (0 < d)%N.
Hypothesis lines : axes (grad D) a b.
Implicit Types (K : {set 'I_d}) (j k : 'I_d) (i : D).
Local Notation x := (@feature R d D).
Local Notation axis j := (grad D (a j)).
Local Notation w := (dual (fun j => axis j)).

Let basis := axes_basis lines.

Definition pairs_on K := a @: K :|: b @: K.

(* They take two rows a line. *)
Lemma card_pairs_on K : (#|pairs_on K| <= 2 * #|K|)%N.
Proof.
rewrite mul2n -addnn (leq_trans (leq_card_setU _ _)) //.
by rewrite leq_add ?leq_imset_card.
Qed.

(* The two gradients of a pair cancel each other. *)
Lemma pairs_on_cancel K : cancels (grad D) (pairs_on K).
Proof.
move=> _ /setUP[] /imsetP[j jK ->];
  have [t t_gt0 opposite] := axes_pair lines j.
  apply: (in_cone_unscale t_gt0); rewrite scalerN -opposite.
  by apply: in_cone_mem; rewrite inE (imset_f b) ?orbT.
rewrite opposite opprK; apply: in_coneZ (ltW t_gt0) (in_cone_mem _ _).
by rewrite inE imset_f.
Qed.

(* Their features span their lines. *)
Lemma pairs_on_span K u k :
  (forall i, i \in pairs_on K -> dot u (x i) = 0) -> k \in K ->
  dot u (axis k) = 0.
Proof. by move=> unseen kK; rewrite dotZr unseen ?mulr0 // inE imset_f. Qed.

(* An anchor can stand in for the pair on a line along which it points. *)
Lemma anchor_replaces_pair i : anchor i ->
  exists S, [/\ cancels (grad D) S, row_full (span_on x S)
              & (#|S| <= 2 * d - 1)%N].
Proof.
case=> label0 /(dual_sees basis)[j seen]; exists (i |: pairs_on [set~ j]);
  split.
- apply: cancelsU (pairs_on_cancel (K := _)) => _ /set1P->.
  by rewrite /grad label0 scale0r oppr0; apply: in_cone0.
- apply/full_spanP => u unseen.
  have multiple : u = dot u (axis j) *: w j.
    apply/subr0_eq/(basis_separates basis) => k;
      rewrite dotBl dotZl dot_dual //.
    have [->|kj] := eqVneq k j; first by rewrite mulr1 subrr.
    rewrite mulr0 subr0 (pairs_on_span (K := [set~ j])) ?inE // => l paired.
    by rewrite unseen // setU1r.
  have /eqP := unseen i (setU11 _ _).
  rewrite multiple dotZl mulf_eq0 (negPf seen) orbF => /eqP->.
  exact: scale0r.
have := card_pairs_on [set~ j]; rewrite cardsC1 card_ord cardsU1.
by case: (_ \notin _); lia.
Qed.

Hypothesis white : whitened D.
Hypothesis none : no_anchor D.

(* With no anchor, the features lie on the lines too. *)
Lemma feature_on_axis i j : dot (w j) (x i) != 0 -> (x i <= axis j)%MS.
Proof.
have [k /(submx_trans (feature_sub_grad i none)) on_k] := axes_cover lines i.
by have [<- //|kj] := eqVneq k j; rewrite (dual_unseen basis on_k kj) eqxx.
Qed.

(* By the covariance identity each dual vector lies on its own line. So the
   lines are orthogonal. *)
Lemma dual_on_axis j : (w j <= axis j)%MS.
Proof.
rewrite -(eqmx_scale _ (lt0r_neq0 (size_gt0 D))) -whitened_frame //.
apply: summx_sub => i _; have [->|] := eqVneq (dot (w j) (x i)) 0.
  by rewrite scale0r sub0mx.
by move/feature_on_axis; apply: scalemx_sub.
Qed.

Definition axis_energy j := energy_along D (w j).

(* No row counts for two lines. *)
Lemma sum_axis_energy : \sum_j axis_energy j <= 1.
Proof.
rewrite -mulr_sumr ler_pdivrMl ?size_gt0 // mulr1 -whitened_labels //.
rewrite (exchange_big_dep predT) //=; apply: ler_sum => i _.
have [k /(submx_trans (feature_sub_grad i none)) on_k] := axes_cover lines i.
rewrite big_mkcond (bigD1 k) //= big1 ?addr0 => [|j].
  by case: ifP; rewrite ?sqr_ge0.
by rewrite eq_sym => /(dual_unseen basis on_k)->; rewrite eqxx.
Qed.

(* Keep the pairs on the lines K, and the cheapest row on each other line. *)
Lemma axes_attain K : attains D (d + #|K|) (\sum_(j in ~: K) axis_energy j).
Proof.
have /fin_all_exists[best /fin_all_exists[t]] j :=
  cheap_row white (dual_neq0 basis j).
case/all_and3=> seen fitted cheap; pose q := \sum_(j in ~: K) t j *: w j.
have predict k (v : 'rV_d) : (v <= axis k)%MS ->
    dot q v = if k \in ~: K then dot (t k *: w k) v else 0.
  move=> on_k; rewrite dotC dot_sumr big_mkcond (bigD1 k) //= dotC big1 ?addr0
    //.
  move=> j; rewrite eq_sym dotZr dotC => /(dual_unseen basis on_k)->.
  by rewrite mulr0 if_same.
apply: (attains_keeping (C := pairs_on K) (T := best @: ~: K) (q := q) d_gt0).
- exact: pairs_on_cancel.
- move=> i paired; have [k kK on_k] :
    exists2 k, k \in K & (grad D i <= axis k)%MS.
    case/setUP: paired => /imsetP[k kK ->]; exists k => //.
    by have [s _ ->] := axes_pair lines k; rewrite eqmx_opp scalemx_sub.
  by rewrite (predict k) ?inE ?kK // (submx_trans (feature_sub_grad i none)).
- by move=> _ /imsetP[k kK ->]; rewrite (predict k) ?kK ?feature_on_axis.
- apply/full_spanP => u unseen; apply: (basis_separates basis) => k.
  have [kK|kK] := boolP (k \in K).
    by apply: pairs_on_span kK => i paired; rewrite unseen // inE paired.
  apply: dot_line (line_sym _ (feature_on_axis (seen k))) (unseen _ _).
    by apply: contraNneq (seen k) => ->; rewrite dot0r.
  by rewrite inE (imset_f best) ?orbT ?inE.
- apply: leq_trans (leq_add (card_pairs_on K) (leq_imset_card best _)) _.
  by rewrite mul2n -addnn -addnA cardsC card_ord addnC.
rewrite /excess {2}/q dot_sumr; apply: ler_sum => k kK.
by rewrite (predict k) ?kK ?cheap // scalemx_sub ?dual_on_axis.
Qed.

(* Lose a row only on the lightest line. *)
Lemma axes_all_but_one_pair : attains D (2 * d - 1) d%:R^-1.
Proof.
have [j _ least] := arg_minP axis_energy (isT : predT (Ordinal d_gt0)).
apply: attains_weaken (axes_attain [set~ j]).
  by rewrite cardsC1 card_ord; lia.
rewrite setCK big_set1 -[d%:R^-1]mul1r ler_pdivlMr ?ltr0n //.
apply: le_trans sum_axis_energy; rewrite mulr_natr -[X in _ *+ X]card_ord.
by rewrite -sumr_const; apply: ler_sum => k _; apply: least.
Qed.

(* Keep a pair only on the heaviest line. *)
Lemma axes_one_pair : attains D d.+1 (1 - d%:R^-1).
Proof.
have [j _ most] := arg_maxP axis_energy (isT : predT (Ordinal d_gt0)).
apply: attains_weaken (axes_attain [set j]); first by rewrite cards1 addn1.
have share : 0 <= 1 - d%:R^-1 :> R by rewrite subr_ge0 invf_le1 ?ltr0n ?ler1n.
apply: le_trans (ler_piMr share sum_axis_energy).
rewrite mulrBl mul1r lerBrDr [X in _ <= X](bigD1 j) //= addrC.
rewrite (eq_bigl _ _ (fun k => in_setC1 k j)) lerD2r ler_pdivrMl ?ltr0n //
  mulr_natl.
by rewrite -[X in _ *+ X]card_ord -sumr_const; apply: ler_sum => k _;
  apply: most.
Qed.

End Axes.
