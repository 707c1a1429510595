(* If no circuit crosses the border of a set G, the family is the direct sum of
   G and the rest: a dependence splits into two, and the ranks add. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Span Combinations Circuits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Splitting.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variables (lambda : I -> R) (G : {set I}).
Implicit Types (f g : I -> R) (C S : {set I}).
Local Notation K := (supp lambda).

Definition part_on S f i := if i \in S then f i else 0.

(* A part keeps the support within its set. *)
Lemma supp_part_on S f : supp (part_on S f) = supp f :&: S.
Proof.
apply/setP => i; rewrite !inE /part_on.
by case: ifP; rewrite ?eqxx ?andbT ?andbF.
Qed.

(* A function is the sum of its parts inside and outside a set. *)
Lemma part_on_split f i : f i = part_on G f i + part_on (~: G) f i.
Proof. by rewrite /part_on inE; case: (i \in G); rewrite ?addr0 ?add0r. Qed.

Hypotheses (dep : dependence v lambda) (GK : G \subset K).
Hypothesis closed :
  forall C i, circuit_in v K C -> i \in C -> i \in G -> C \subset G.

(* This holds for the relation of a circuit, and those span all relations. *)
Lemma part_on_relation g : supp g \subset K -> combination v g = 0 ->
  combination v (part_on G g) = 0.
Proof.
pose w i := if i \in G then v i else 0.
have same f : combination v (part_on G f) = combination w f.
  apply: eq_bigr => i _; rewrite /part_on /w.
  by case: ifP; rewrite ?scaler0 ?scale0r.
rewrite same; apply: (circuits_span_relations dep) => C f circC fC.
rewrite !(combination_on _ fC); have [CG | CG] := boolP (C \subset G).
  move=> f0; rewrite -[RHS]f0; apply: eq_bigr => i iC.
  by rewrite /w (subsetP CG).
move=> _; apply: big1 => i iC; rewrite /w ifN ?scaler0 //.
exact: contra (closed circC iC) CG.
Qed.

(* So the part of lambda on G is a dependence, and so is the remainder. *)
Lemma dependence_inside : dependence v (part_on G lambda).
Proof.
split; last exact: part_on_relation dep.2.
by move=> i; rewrite /part_on; case: ifP; rewrite ?dep.1.
Qed.

(* What is left of a dependence, once the part inside is taken away, is one
   too. *)
Lemma dependence_outside : dependence v (part_on (~: G) lambda).
Proof.
split; first by move=> i; rewrite /part_on; case: ifP; rewrite ?dep.1.
have := dep.2; rewrite (eq_combination v (part_on_split lambda)) combinationD.
by rewrite dependence_inside.2 add0r.
Qed.

(* A vector in both spans gives a relation, whose part on G is that vector. *)
Lemma rank_split : \rank (span_on v K)
  = (\rank (span_on v G) + \rank (span_on v (K :\: G)))%N.
Proof.
rewrite -{1}(setID K G) (setIidPr GK) span_onU mxrank_disjoint_sum //.
apply/eqP/rowV0P => x; rewrite sub_capmx -[X in _ && X]eqmx_opp.
case/andP=> /combinationP [f fG xE] /combinationP [g]; rewrite subsetD.
case/andP=> gK gG xE'; rewrite -[RHS](@part_on_relation (fun i => f i + g i)).
- rewrite xE; apply: eq_combination => i; rewrite /part_on.
  have [iG | /(supp_subP fG) //] := boolP (i \in G).
  by rewrite (@notin_supp _ _ g) ?addr0 // (disjointFl gG).
- exact: supp_add (subset_trans fG GK) gK.
- by rewrite combinationD -xE -xE' subrr.
Qed.

End Splitting.
