(* Positive circuits, cones and positive spanning, through one notion: the
   independent set B generates x when x is a strictly positive combination of
   B. A checker that decides this notion, and ranks, decides all the others.
   None of them changes under positive scalings and an injective linear map. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Terms Span Combinations Circuits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Generation.
Variables (R : realFieldType) (m : nat) (I : finType) (v : I -> 'rV[R]_m).
Implicit Types (B C S : {set I}) (c : I -> R) (x : 'rV[R]_m).

Definition generates B x := lin_independent v B /\
  exists2 c, forall j, j \in B -> 0 < c j & x = \sum_(j in B) c j *: v j.

Definition cut_to B c j := if j \in B then c j else 0.

Lemma combination_cut B c :
  combination v (cut_to B c) = \sum_(j in B) c j *: v j.
Proof.
rewrite [RHS]big_mkcond; apply: eq_bigr => j _.
by rewrite /cut_to; case: ifP; rewrite ?scale0r.
Qed.

Lemma supp_cut_sub B c : supp (cut_to B c) \subset B.
Proof. by apply/supp_subP => j /negbTE out; rewrite /cut_to out. Qed.

Lemma cut_ge0 B c j : (forall j, j \in B -> 0 < c j) -> 0 <= cut_to B c j.
Proof. by move=> c_gt0; rewrite /cut_to; case: ifP => // /c_gt0/ltW. Qed.

Lemma relation_dependence C c : positive_relation v C c ->
  dependence v (cut_to C c) /\ supp (cut_to C c) = C.
Proof.
move=> [c_gt0 sum0]; split.
  by split=> [j|]; [apply: cut_ge0 | rewrite combination_cut].
apply/setP => j; rewrite inE /cut_to.
by case: ifP => [/c_gt0/lt0r_neq0|_]; rewrite ?eqxx.
Qed.

Lemma sum_in_span B c : ((\sum_(j in B) c j *: v j)%R <= span_on v B)%MS.
Proof. by apply/span_onP; exists c. Qed.

Lemma circuit_pos_dependent C : circuit v C -> pos_dependent v C.
Proof.
move=> circ; split; first exact/set0Pn/(circuit_nonempty circ).
have /circuitP[_ [f dep <-]] := circ; exists f.
split=> [i|]; first by rewrite (dependence_gt0 _ dep).
by rewrite -combination_on //; case: dep.
Qed.

(* The circuits of Circuits.v, defined by rank, are the minimal ones. *)
Lemma minimal_circuitP C : reflect (pos_circuit v C) (circuit v C).
Proof.
apply: (iffP idP) => [circ|[[/set0Pn[i iC] [c rel]] minimal]].
  split=> [|S /properP[SC [i iC iS]]]; first exact: circuit_pos_dependent.
  move=> [/set0Pn[j jS] [c /relation_dependence[[_ sum0] suppS]]].
  have inside : supp (cut_to S c) \subset C :\ i.
    by rewrite suppS subsetD1 SC.
  have := independent_relation (circuit_independent circ iC) inside sum0 j.
  by move/eqP; apply/negP; move: jS; rewrite -{1}suppS inE.
have [dep suppC] := relation_dependence rel; rewrite -suppC in iC.
have [B [circ _]] := circuit_through dep iC; rewrite suppC subEproper.
by case/orP=> [/eqP <- //|/minimal[]]; apply: circuit_pos_dependent.
Qed.

(* A circuit is a vector, with a set that generates its negative. *)
Lemma circuit_generates B i :
  i \notin B -> circuit v (i |: B) <-> generates B (- v i).
Proof.
move=> iB; split=> [circ|[free [c c_gt0 sum]]].
  have := circuit_independent circ (setU11 i B).
  have [c] := circuit_relation circ (setU11 i B).
  rewrite setU1K // => c_gt0 /eqP; rewrite addrC addr_eq0 => /eqP sum /eqP free.
  by split=> //; exists c.
have inside : (v i <= span_on v B)%MS by rewrite -eqmx_opp sum sum_in_span.
apply/circuitP; split; first by rewrite rank_span_onU1 inside cardsU1 iB -free.
pose e j := if j \in B then c j else 1.
suff /relation_dependence[] : positive_relation v (i |: B) e.
  by exists (cut_to (i |: B) e).
split=> [j _|]; first by rewrite /e; case: ifP => [/c_gt0|]; rewrite ?ltr01.
rewrite big_setU1 //= {1}/e (negbTE iB) scale1r -[RHS](subrr (v i)) sum.
by congr (_ + _); apply: eq_bigr => j jB; rewrite /e jB.
Qed.

(* Only a circuit of one member has a zero vector. *)
Lemma circuit_nonzero C :
  circuit v C -> (C \subset nonzero_members v) = (1 < #|C|)%N.
Proof.
move=> circ; apply/subsetP/idP => [nonzero|large i iC].
  have [i iC] := circuit_nonempty circ; rewrite -(rank_circuit circ) ltnS.
  apply: leq_trans (mxrankS (mem_span_on v iC)).
  by have := nonzero i iC; rewrite inE rank_rV => ->.
move: large; rewrite (cardsD1 i) iC ltnS => /card_gt0P[j /setD1P[ji jC]].
by rewrite inE (circuit_neq0 circ jC) // !inE eq_sym ji.
Qed.

Lemma generates_cone B S x : B \subset S -> generates B x -> in_cone v S x.
Proof.
move=> BS [_ [c c_gt0 ->]]; exists (cut_to B c) => [j|]; first exact: cut_ge0.
rewrite -combination_cut; apply: combination_on.
exact: subset_trans (supp_cut_sub B c) BS.
Qed.

Lemma cone_sum S (P : pred I) (f : I -> 'rV[R]_m) :
  (forall i, P i -> in_cone v S (f i)) -> in_cone v S (\sum_(i | P i) f i).
Proof.
apply: (big_ind (in_cone v S)) => [|x y [a a_ge0 ->] [b b_ge0 ->]].
  by exists (fun=> 0) => //; rewrite big1 // => i _; rewrite scale0r.
exists (fun i => a i + b i) => [i|]; first exact: addr_ge0.
by rewrite -big_split; apply: eq_bigr => i _; rewrite scalerDl.
Qed.

Lemma cone_scale S t x : 0 <= t -> in_cone v S x -> in_cone v S (t *: x).
Proof.
move=> t_ge0 [c c_ge0 ->]; exists (fun i => t * c i) => [i|].
  exact: mulr_ge0.
by rewrite scaler_sumr; apply: eq_bigr => i _; rewrite scalerA.
Qed.

Lemma cone_member S i : i \in S -> in_cone v S (v i).
Proof.
move=> iS; exists (single i 1) => [j|]; first exact: single_ge0 ler01.
by rewrite -combination_on ?supp_single // combination_single scale1r.
Qed.

(* A member whose negative is in the cone lies in a dependence. *)
Lemma opposite_in_cone S i : i \in S ->
  in_cone v S (- v i) <-> exists C, [/\ circuit v C, i \in C & C \subset S].
Proof.
move=> iS; split=> [[c c_ge0 sum]|[C [circ iC CS]]]; last first.
  apply: (@generates_cone (C :\ i)).
    exact: subset_trans (subsetDl _ _) CS.
  by apply/circuit_generates; rewrite ?setD11 ?setD1K.
have cut_nonneg j : 0 <= cut_to S c j by rewrite /cut_to; case: ifP.
pose f j := single i 1 j + cut_to S c j.
have dep : dependence v f.
  split=> [j|]; first by rewrite addr_ge0 ?single_ge0 ?ler01.
  by rewrite combinationD combination_single combination_cut -sum scale1r subrr.
have [|C [circ iC Cf]] := circuit_through (i := i) dep.
  by rewrite -(dependence_gt0 _ dep) /f /single eqxx ltr_wpDr ?ltr01.
exists C; split=> //; apply: subset_trans Cf _.
by rewrite supp_add ?supp_single ?supp_cut_sub.
Qed.

(* A set positively spans its span just when it is a union of circuits. *)
Lemma spans_by_circuits S :
  (forall x, (x <= span_on v S)%MS -> in_cone v S x) <->
  forall i, i \in S -> exists C, [/\ circuit v C, i \in C & C \subset S].
Proof.
split=> [spans i iS|covered x /span_onP[c ->]].
  by apply/(opposite_in_cone iS)/spans; rewrite eqmx_opp mem_span_on.
apply: cone_sum => i iS; case: (lerP 0 (c i)) => [c_ge0|/ltW c_le0].
  exact/cone_scale/cone_member.
rewrite -[c i]opprK scaleNr -scalerN; apply: cone_scale.
  by rewrite oppr_ge0.
exact/(opposite_in_cone iS)/covered.
Qed.

End Generation.

Arguments minimal_circuitP {R m I v C}.

(* Caratheodory's theorem, from a circuit of the family with v_i negated. *)
Lemma cone_generates (R : realFieldType) m (I : finType) (v : I -> 'rV[R]_m) i :
  in_cone v [set~ i] (v i) ->
  exists2 B : {set I}, i \notin B & generates v B (v i).
Proof.
move=> [c c_ge0 sum]; pose u j := if j == i then - v i else v j.
have uE j : j != i -> u j = v j by rewrite /u => /negbTE->.
have ui : - u i = v i by rewrite /u eqxx opprK.
have /opposite_in_cone[|C [circ iC _]] : in_cone u [set: I] (- u i).
- exists (cut_to [set~ i] c) => [j|]; first by rewrite /cut_to; case: ifP.
  rewrite -combination_on ?subsetT // combination_cut ui sum.
  by apply: eq_bigr => j; rewrite !inE => /uE->.
- by rewrite inE.
move: circ; rewrite -(setD1K iC) => /circuit_generates[|free [e e_gt0 eq]].
  by rewrite setD11.
exists (C :\ i); rewrite ?setD11 //; split.
  apply: etrans free; congr (\rank _).
  by apply: eq_bigr => j /setD1P[/uE->].
by exists e => //; rewrite -ui eq; apply: eq_bigr => j /setD1P[/uE->].
Qed.

(** * Families of the same shape *)

Section Rescaling.
Variables (R : realFieldType) (m k : nat) (I : finType).
Variables (u : I -> 'rV[R]_m) (v : I -> 'rV[R]_k).
Implicit Types (B C S : {set I}) (x : 'rV[R]_m).

Definition rescaled (t : I -> R) (A : 'M[R]_(m, k)) :=
  [/\ forall i, 0 < t i, row_free A & forall i, v i = t i *: (u i *m A)].

Variables (t : I -> R) (A : 'M[R]_(m, k)).
Hypothesis same_shape : rescaled t A.

Let t_gt0 i : 0 < t i. Proof. by case: same_shape. Qed.
Let t_neq0 i : t i != 0. Proof. exact: lt0r_neq0. Qed.
Let A_free : row_free A. Proof. by case: same_shape. Qed.
Let vE i : v i = t i *: (u i *m A). Proof. by case: same_shape. Qed.

Lemma span_rescaled S : (span_on v S :=: span_on u S *m A)%MS.
Proof.
suff -> : span_on v S = span_on (fun i => u i *m A) S by apply: span_on_mulmx.
by apply: eq_bigr => i _; rewrite vE; apply/eq_genmx/eqmx_scale.
Qed.

Lemma rank_rescaled S : \rank (span_on v S) = \rank (span_on u S).
Proof. by rewrite span_rescaled mxrankMfree. Qed.

Lemma sum_rescaled S c :
  \sum_(j in S) c j *: v j = (\sum_(j in S) (c j * t j) *: u j) *m A.
Proof.
by rewrite mulmx_suml; apply: eq_bigr => j _; rewrite vE scalerA scalemxAl.
Qed.

Lemma sum_unscaled S c :
  (\sum_(j in S) c j *: u j) *m A = \sum_(j in S) (c j / t j) *: v j.
Proof.
by rewrite sum_rescaled; congr (_ *m _); apply: eq_bigr => j _; rewrite divfK.
Qed.

Lemma cone_rescaled S x : in_cone v S (x *m A) <-> in_cone u S x.
Proof.
split=> [[c c_ge0]|[c c_ge0 ->]].
  rewrite sum_rescaled => /(row_free_inj A_free) ->.
  by exists (fun j => c j * t j) => // j; rewrite mulr_ge0 // ltW.
rewrite sum_unscaled.
by exists (fun j => c j / t j) => // j; rewrite divr_ge0 // ltW.
Qed.

Lemma generates_rescaled B s x :
  0 < s -> generates v B (s *: (x *m A)) <-> generates u B x.
Proof.
move=> s_gt0; rewrite /generates /lin_independent rank_rescaled.
split=> [[free [c c_gt0]]|[free [c c_gt0 ->]]].
  rewrite sum_rescaled scalemxAl => /(row_free_inj A_free) sum.
  split=> //; exists (fun j => s^-1 * (c j * t j)) => [j /c_gt0 pos|].
    by rewrite !mulr_gt0 ?invr_gt0.
  rewrite -(scalerK (lt0r_neq0 s_gt0) x) sum scaler_sumr.
  by apply: eq_bigr => j _; rewrite scalerA.
split=> //; exists (fun j => s * (c j / t j)) => [j /c_gt0 pos|].
  by rewrite !mulr_gt0 ?invr_gt0.
by rewrite sum_unscaled scaler_sumr; apply: eq_bigr => j _; rewrite scalerA.
Qed.

Lemma generates_member B i : generates v B (v i) <-> generates u B (u i).
Proof. by rewrite vE; apply: generates_rescaled. Qed.

Lemma generates_opposite B i : generates v B (- v i) <-> generates u B (- u i).
Proof. by rewrite vE -scalerN -mulNmx; apply: generates_rescaled. Qed.

Lemma circuit_rescaled C : circuit v C = circuit u C.
Proof.
apply/idP/idP => circ; have [i iC] := circuit_nonempty circ; move: circ;
  have out : i \notin C :\ i by [rewrite setD11];
  rewrite -(setD1K iC) => /(circuit_generates _ out)/generates_opposite gen;
  exact/(circuit_generates _ out).
Qed.

End Rescaling.
