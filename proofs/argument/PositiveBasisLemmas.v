(* Lemmas 4 to 7 of the paper, on positively spanning sets, and the
   counterexamples to Lemmas 4 and 5 as printed. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Span Combinations Circuits Reaching.
From RiskRatio Require Import Terms Section2 PositiveSpan.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Tools.
Variables (R : rcfType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (B C G S V : {set I}) (f l : I -> R).

(** * Opposite pairs *)

(* A spanning set holds a linear basis. *)
Lemma linear_basis_in S : row_full (span_on v S) ->
  exists2 a : 'I_m -> I, forall j, a j \in S & (\matrix_j v (a j)) \in unitmx.
Proof.
move=> full; pose M := \matrix_(k < #|S|) v (enum_val k).
have fullM : row_full M.
  rewrite -sub1mx (submx_trans (submx_full _ full)) //.
  apply/span_on_subP => i iS; apply: (eq_row_sub (enum_rank_in iS i)).
  by rewrite rowK enum_rankK_in.
exists (fun j => enum_val (fullrankfun fullM j)) => [j|].
  exact: enum_valP.
have := fullrowsub_unit fullM; congr (_ \in unitmx).
by apply/matrixP => j k; rewrite !mxE.
Qed.

(* A cone that holds the lines of a linear basis is the whole space. *)
Lemma lines_spanning (A : 'M_m) S : A \in unitmx ->
  (forall j t, in_cone v S (t *: row j A)) -> positively_spans v S.
Proof.
move=> unitA lines x; rewrite -(mulmxKV unitA x) mulmx_sum_row.
exact: in_cone_sum.
Qed.

(* An opposite pair positively spans its line. *)
Lemma pair_in_cone S a b lambda t : 0 < lambda -> v b = - (lambda *: v a) ->
  a \in S -> b \in S -> in_cone v S (t *: v a).
Proof.
move=> lambda_gt0 opposite aS bS; apply: line_in_cone; first exact: in_cone_mem.
apply: (in_cone_unscale lambda_gt0).
by rewrite scalerN -opposite; apply: in_cone_mem.
Qed.

(* Steinitz's subset is all of a positive basis, whatever part it starts from.
   So a part that is cheap for its rank makes the basis small. *)
Lemma basis_card_from B C : positive_basis v B -> cancels v C -> C \subset B ->
  (#|B| + 2 * \rank (span_on v C) <= #|C| + 2 * m)%N.
Proof.
move=> basis inC CB; have full := spanning_full basis.1.
have [S [SB inS spanS]] := steinitz_from (spanning_cancels basis.1) inC CB.
rewrite (eqP full) (basis_minimal basis SB) //; apply: cancels_spanning inS _.
by rewrite -sub1mx (submx_trans _ spanS) ?sub1mx.
Qed.

(* With 2m members, every circuit is a pair. *)
Lemma largest_basis_partner B a :
  positive_basis v B -> #|B| = (2 * m)%N -> a \in B ->
  exists b t, [/\ b \in B, 0 < t & v b = - (t *: v a)].
Proof.
move=> basis size aB.
have [C [circC aC CB]] := cancels_circuit (spanning_cancels basis.1) aB.
have [|b [t [Cab t_gt0 opposite]]] := pair_opposite circC _ aC.
  have := basis_card_from basis (circuit_cancels circC) CB.
  have := mxrankS (mem_span_on v aC); rewrite rank_rV (basis_neq0 basis aB).
  by rewrite size -(rank_circuit circC) /=; lia.
by exists b, t; rewrite (subsetP CB) // Cab set22.
Qed.

(* A linear basis in B and its partners positively span, so they are all. *)
Lemma largest_basis_pairs B :
  positive_basis v B -> #|B| = (2 * m)%N -> opposite_pairs v B.
Proof.
move=> basis size; have [a aB unitA] := linear_basis_in (spanning_full basis.1).
have /fin_all_exists[b /fin_all_exists[lambda]] j :=
  largest_basis_partner basis size (aB j).
case/all_and3=> bB lambda_gt0 opposite; exists a, b, lambda; split=> //.
apply/esym/(basis_minimal basis).
  by apply/subsetP => i /setUP[] /imsetP[j _ ->].
apply: (lines_spanning unitA) => j t; rewrite rowK.
apply: (pair_in_cone _ (lambda_gt0 j) (opposite j)); apply/setUP.
  by left; apply: imset_f.
by right; apply: imset_f.
Qed.

(** * Kernels and extreme rays *)

(* The kernel is closed under linear combinations. *)
Lemma kernel_subspace V : linear_subspace (kernel_of v V).
Proof.
split=> [|f g t [fV f0] [gV g0]]; split.
- exact/supp_subP.
- by apply: big1 => i _; rewrite scale0r.
- exact: supp_add fV (supp_scale t gV).
under eq_bigr do rewrite scalerDl -scalerA.
by rewrite big_split /= -scaler_sumr f0 g0 scaler0 addr0.
Qed.

(* A member of the kernel is a relation. *)
Lemma kernel_ofP V f :
  kernel_of v V f <-> supp f \subset V /\ combination v f = 0.
Proof.
by split=> -[fV sum0]; split; rewrite // -[RHS]sum0 (combination_on v fV).
Qed.

(* Match f with a multiple of l at one member. The others are independent. *)
Lemma circuit_kernel C : circuit v C ->
  exists2 l, line_through (kernel_of v C) l & forall i, i \in C -> 0 < l i.
Proof.
move=> circC; have [i iC] := circuit_nonempty circC.
have /circuitP[_ [l dep lC]] := circC.
have l_gt0 j : j \in C -> 0 < l j by rewrite (dependence_gt0 _ dep) lC.
have Kl : kernel_of v C l by apply/kernel_ofP; rewrite lC; case: dep.
exists l => //; split=> // [|f Kf].
  by apply/set0Pn; exists i; rewrite -lC in iC.
have /kernel_ofP[inC sum0] := (kernel_subspace C).2 _ _ (- (f i / l i)) Kf Kl.
exists (f i / l i) => j; apply: subr0_eq; rewrite -mulNr; move: j.
apply: (independent_relation (circuit_independent circC iC) _ sum0).
by rewrite subsetD1 inC inE mulNr divfK ?subrr ?eqxx // lt0r_neq0 ?l_gt0.
Qed.

(* For a small e, l is the sum of l/2 + e f and l/2 - e f, both in the cone. *)
Lemma extreme_ray_line K l : linear_subspace K -> extreme_ray K l ->
  line_through (fun f => K f /\ support_of f \subset support_of l) l.
Proof.
move=> [K0 KD] [[Kl l_ge0] nonzero extreme]; split=> // f [Kf /supp_subP fl].
have [t large] := large_multiple l (fun i => `|f i|).
have l_gt0 i : i \in support_of l -> 0 < l i by rewrite inE lt0r l_ge0 andbT.
have t_gt0 : 0 < t.
  have /set0Pn[i /l_gt0 li] := nonzero.
  by rewrite -(pmulr_lgt0 _ li) (le_lt_trans _ (large i li)).
pose half s i := 0 + 2%:R^-1 * l i + s / (2%:R * t) * f i.
have halfE s i : half s i = (t * l i + s * f i) / (2%:R * t).
  by rewrite /half; field; rewrite lt0r_neq0.
have inside s : `|s| = 1 -> nonnegative_in K (half s).
  move=> sign; split=> [|i]; first exact: (KD _ _ _ (KD _ _ _ K0 Kl) Kf).
  rewrite halfE divr_ge0 ?mulr_ge0 ?ler0n ?(ltW t_gt0) //.
  have [/l_gt0/large/ltW|/fl->] := boolP (i \in support_of l).
    rewrite -lerBlDr sub0r; apply: le_trans.
    by rewrite -[`|f i|]mul1r -sign -normrM -normrN ler_norm.
  by rewrite mulr0 addr0 mulr_ge0 // ltW.
have [|s multiple] := extreme _ _ (inside _ (normr1 _)) (inside _ (normrN1 _)).
  by move=> i; rewrite !halfE; field; rewrite lt0r_neq0.
exists (2%:R * t * s - t) => i; rewrite mulrBl -(mulrA _ s) -multiple halfE.
by field; rewrite lt0r_neq0.
Qed.

(* The relation of a circuit in the support of l is a multiple of l. *)
Lemma extreme_ray_circuit V l :
  extreme_ray (kernel_of v V) l -> pos_circuit v (support_of l).
Proof.
move=> extreme; have [_ _ line] := extreme_ray_line (kernel_subspace V) extreme.
have [[/kernel_ofP[lV sum0] l_ge0] /set0Pn[i li] _] := extreme.
have [C [circC iC Cl]] := circuit_through (conj l_ge0 sum0) li.
have /circuitP[_ [f [_ f0] fC]] := circC; rewrite -fC in Cl iC circC.
have [|t multiple] := line f.
  by split=> //; apply/kernel_ofP; rewrite (subset_trans Cl).
suff -> : support_of l = supp f by apply/pos_circuitP.
move: iC; rewrite inE multiple mulf_eq0 => /norP[/negPf t_neq0 _].
by apply/setP => j; rewrite !inE multiple mulf_eq0 t_neq0.
Qed.

(** * The construction behind rigidity *)

(* Let g have the coordinates c along opposite pairs. Keep g, and on each line
   that it uses keep only the vector that points against it. *)
Lemma exchange_pairs G (a b : 'I_m -> I) lambda g (c : 'I_m -> R) :
  (\matrix_j v (a j)) \in unitmx -> (forall j, 0 < lambda j) ->
  (forall j, v (b j) = - (lambda j *: v (a j))) ->
  (forall j, a j \in G /\ b j \in G) -> g \in G ->
  v g = \sum_j c j *: v (a j) ->
  exists S, [/\ S \subset G, positively_spans v S
              & (#|S| + #|supp c| <= 2 * m + 1)%N].
Proof.
move=> unitA lambda_gt0 opposite /all_and2[aG bG] gG coordinates.
pose r j := if 0 < c j then b j else a j.
pose S := g |: ([set r j | j : 'I_m] :|: b @: ~: supp c).
have rS j : r j \in S by rewrite !inE imset_f ?orbT.
have against j : in_cone v S (- (c j *: v (a j))).
  have := in_cone_mem v (rS j); rewrite /r; case: ltrP => [c_gt0|c_le0].
    rewrite opposite -!scalerN => /(in_cone_unscale (lambda_gt0 j)).
    exact/in_coneZ/ltW.
  by rewrite -scaleNr; apply: in_coneZ; rewrite oppr_ge0.
exists S; split.
- apply/subsetP => i /setU1P[-> //|/setUP[] /imsetP[j _ ->] //].
  by rewrite /r; case: ifP.
- apply: (lines_spanning unitA) => j t; rewrite rowK.
  have [c0|c_neq0] := eqVneq (c j) 0.
    apply: (pair_in_cone _ (lambda_gt0 j) (opposite j)).
      by have := rS j; rewrite /r c0 ltxx.
    by rewrite !inE (imset_f b) ?orbT // !inE c0 eqxx.
  rewrite -(divfK c_neq0 t) -scalerA; apply: line_in_cone (against j).
  have -> : c j *: v (a j) = v g + \sum_(h | h != j) - (c h *: v (a h)).
    by rewrite coordinates (bigD1 j) //= sumrN addrK.
  by apply: in_coneD; [apply/in_cone_mem/setU11 | apply: in_cone_sum].
have few : (#|S| <= 1 + (#|'I_m| + #|~: supp c|))%N.
  rewrite cardsU1 leq_add ?leq_b1 // (leq_trans (leq_card_setU _ _)) //.
  by rewrite leq_add ?leq_imset_card.
by move: few (cardsC (supp c)); rewrite card_ord; lia.
Qed.

(** * Quotients by a circuit *)

(* What is spare in the quotient is spare in B, as the cone of C is its span. *)
Lemma basis_quotient B C k (pi : 'M_(m, k)) :
  positive_basis v B -> C \subset B -> cancels v C ->
  row_full pi -> (kermx pi == span_on v C)%MS ->
  positive_basis (fun i => v i *m pi) (B :\: C).
Proof.
move=> basis CB inC onto /andP[kernel killed]; split=> [y|S].
  have /submxP[x ->] := submx_full y onto.
  apply: in_cone_trans (in_cone_mulmx pi (basis.1 x)) => i iB.
  have [iC|iC] := boolP (i \in C); last by apply: in_cone_mem; rewrite inE iC.
  have /sub_kermxP-> := submx_trans (mem_span_on v iC) killed.
  exact: in_cone0.
case/properP=> SB [b /setDP[bB bC] bS] all; apply: (basis_member basis bB).
apply: in_coneS (in_cone_lift inC kernel (all _)).
by rewrite subsetD1 subUset CB (subset_trans SB) ?subsetDl // inE negb_or bC.
Qed.

End Tools.

Section Lemmas.
Variable R : rcfType.

Theorem lemma_4 : stated (Lemma_4 R).
Proof.
move=> m m_gt0 I v B basis; split; last exact: largest_basis_pairs.
have none : cancels v set0 by move=> i; rewrite inE.
rewrite addn1 (spanning_card m_gt0 basis.1).
have := basis_card_from basis none (sub0set B).
by rewrite span_on0 mxrank0 cards0 addn0.
Qed.

(* The empty set is a positive basis of R^0. *)
Theorem lemma_4_needs_repair : ~ Lemma_4_as_printed R.
Proof.
move=> /(_ 0%N (finite bool) (fun=> 0) set0)[]; last by rewrite cards0.
split=> [x|S /proper_card]; last by rewrite cards0.
by rewrite thinmx0; apply: in_cone0.
Qed.

Theorem lemma_5 : stated (Lemma_5 R).
Proof.
move=> m I v V all; have inV := spanning_cancels all.
have full := spanning_full all; split.
- exact: cancels_relation.
- move=> size; have circV : circuit_of_rank v m V.
    by apply: small_circuit; rewrite -?card_gt0 ?size ?(eqP full).
  by split=> //; apply/circuit_kernel/pos_circuitP; case: circV.
- exact: extreme_ray_line.
exact: extreme_ray_circuit.
Qed.

(* Take the vectors 1 and -1, all of R^2 for K, and l = (1,0). *)
Theorem lemma_5_needs_repair : ~ Lemma_5_as_printed R.
Proof.
pose v (i : bool) : 'rV[R]_1 := if i then 1%:M else - 1%:M.
have v_neq0 i : v i != 0 by case: i; rewrite /= ?oppr_eq0 oner_neq0.
pose l (i : bool) : R := i%:R.
have support : support_of l = [set true].
  by apply/setP => -[]; rewrite !inE /l ?oner_neq0 ?eqxx.
move=> /(_ _ _ v v_neq0 _ (fun=> True) l)[] //.
- move=> x; rewrite [x]mx11_scalar -scalemx1; apply: line_in_cone.
    exact: (in_cone_mem v (in_setT true)).
  exact: (in_cone_mem v (in_setT false)).
- split=> [||f g [_ f_ge0] [_ g_ge0] sum].
  + by split=> // i; apply: ler0n.
  + by rewrite support -card_gt0 cards1.
  exists (f true) => -[]; rewrite /l ?mulr1 // mulr0.
  by have /esym/eqP := sum false; rewrite paddr_eq0 // => /andP[/eqP].
rewrite support => f [[/subsetP inside] /eqP sum0 /set0Pn[i fi] _].
have /set1P i_true := inside i fi; move: fi sum0.
by rewrite i_true inE big_set1 scaler_eq0 (negPf (v_neq0 true)) => /negPf->.
Qed.

Theorem lemma_6 : stated (Lemma_6 R).
Proof.
move=> m I v G [nonzero all none].
have [B smallest] := smallest_spanning_exists all.
have [BG spanB _] := smallest.
have large : (2 * m - 1 < #|B|)%N by rewrite ltnNge; apply/negP => /(none _ BG).
have basis := smallest_spanning_basis smallest.
have m_gt0 : (0 < m)%N.
  have /card_gt0P[b /(basis_neq0 basis)] : (0 < #|B|)%N by lia.
  by case/rV0Pn=> -[k k_lt] _; lia.
have [/andP[_ small] []] := lemma_4 m_gt0 basis; first by lia.
move=> a [b [lambda [unitA lambda_gt0 opposite Bab]]].
set A := \matrix_j _ in unitA; exists A => // g gG.
pose c j := (v g *m invmx A) 0 j.
have coordinates : v g = \sum_j c j *: v (a j).
  rewrite -(mulmxKV unitA (v g)) mulmx_sum_row.
  by apply: eq_bigr => j _; rewrite rowK.
have inG j : a j \in G /\ b j \in G.
  by rewrite !(subsetP BG) // Bab inE imset_f ?orbT.
have [S [SG spanS size]] :=
  exchange_pairs unitA lambda_gt0 opposite inG gG coordinates.
have /card_le1P single : (#|supp c| <= 1)%N.
  by rewrite leqNgt; apply/negP => two; apply: (none S) => //; lia.
have [j cj] : exists j, supp c \subset [set j].
  have [->|[j /single same]] := set_0Vmem (supp c).
    by exists (Ordinal m_gt0); apply: sub0set.
  by exists j; apply/subsetP => h; rewrite same !inE.
exists j; rewrite coordinates -/(combination _ c) (combination_on _ cj).
by rewrite big_set1 rowK scalemx_sub.
Qed.

Theorem lemma_7 : stated (Lemma_7 R).
Proof.
move=> m I v G B C /smallest_spanning_basis basis CB.
move=> /pos_circuitP/circuit_cancels inC; split=> [x|k pi onto kernel].
  by split; [apply: cancels_span | apply: in_cone_span].
have quotient := basis_quotient basis CB inC onto kernel.
by split=> // b /(basis_neq0 quotient).
Qed.

End Lemmas.
