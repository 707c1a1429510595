(* The ranks of sets of members of a family of vectors, and their ranks modulo
   one another. All the geometry of this folder is said in these two numbers:

     rank_mod v C P = 0             C lies in the span of P
     rank_mod v C P = rank_on v C   the two spans meet only in 0

   A set is cyclic if it carries a positive dependence. A circuit of rank 2 is
   a triangle, and one of rank 3 is a solid. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Span Combinations Circuits Reaching KeepCircuits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Linear arithmetic, from the facts on natural numbers alone. *)
Ltac by_counting :=
  repeat match goal with
  | H : is_true (leq _ _) |- _ => revert H
  | H : @eq ?T _ _ |- _ => unify T nat; revert H
  end; clear; lia.

Section Terms.
Variables (R : realFieldType) (n : nat) (I : finType).
Implicit Types (v : I -> 'rV[R]_n) (C P S : {set I}).

Definition rank_on v S := \rank (span_on v S).

Definition quotient v P := modulo (span_on v P) v.

(* The lock keeps Coq from comparing two such ranks by computing them. *)
Definition rank_mod := locked (fun v C P => rank_on (quotient v P) C).

(* The definition, without its lock. *)
Lemma rank_quotient v P C : rank_on (quotient v P) C = rank_mod v C P.
Proof. by rewrite /rank_mod -lock. Qed.

Definition cyclic v S := exists2 f, dependence v f & supp f = S.

Definition circuit_of_rank v k C := circuit v C && (rank_on v C == k).

(* No circuit has a rank above k. *)
Definition short v k := forall C, circuit v C -> (rank_on v C <= k)%N.

End Terms.

Notation solid v := (circuit_of_rank v 3%N).

Section Ranks.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (C D P Q S : {set I}) (x : 'rV[R]_n).
Local Notation span := (span_on v).
Local Notation rk := (rank_on v).
Local Notation rk_mod := (rank_mod v).

(** * Ranks *)

(* Rank and nullity. *)
Lemma rank_modE C P : (rk_mod C P + rk P = rk (C :|: P))%N.
Proof. by rewrite -rank_quotient /rank_on rank_span_on_modulo span_onU. Qed.

(* What is lost modulo P is the intersection. *)
Lemma rank_meet C P : (\rank (span C :&: span P) + rk_mod C P = rk C)%N.
Proof.
apply: (@addIn (rk P)); rewrite -addnA rank_modE addnC /rank_on span_onU.
exact: mxrank_sum_cap.
Qed.

(* So no rank grows in a quotient. *)
Lemma rank_mod_le C P : (rk_mod C P <= rk C)%N.
Proof. by rewrite -(rank_meet C P) leq_addl. Qed.

(* Both sides are the rank of the union. *)
Lemma rank_mod_sym C P : (rk_mod C P + rk P = rk_mod P C + rk C)%N.
Proof. by rewrite !rank_modE setUC. Qed.

(* More members have no smaller rank. *)
Lemma rank_onS C D : C \subset D -> (rk C <= rk D)%N.
Proof. by move=> CD; apply/mxrankS/span_onS. Qed.

(* The union lies in the whole space. *)
Lemma rank_mod_room C P : (rk_mod C P + rk P <= dimension v)%N.
Proof. by rewrite rank_modE; apply/rank_onS/subsetT. Qed.

(* One nonzero member spans a line. *)
Lemma rank_on1 i : v i != 0 -> rk [set i] = 1%N.
Proof. by rewrite /rank_on span_on1 rank_rV => ->. Qed.

(* The rank modulo P vanishes on the span of P. *)
Lemma rank_mod_eq0 C P : (rk_mod C P == 0%N) = (span C <= span P)%MS.
Proof. by rewrite -rank_quotient /rank_on span_on_mulmx mxrank_eq0 submxE. Qed.

(* The same, member by member. *)
Lemma rank_mod0P C P :
  reflect (forall i, i \in C -> (v i <= span P)%MS) (rk_mod C P == 0%N).
Proof. by rewrite rank_mod_eq0; apply: span_on_subP. Qed.

(* The same, for any vector of the span. *)
Lemma rank_mod0_sub C P x :
  rk_mod C P = 0%N -> (x <= span C)%MS -> (x <= span P)%MS.
Proof. by move/eqP; rewrite rank_mod_eq0 => CP /submx_trans; apply. Qed.

(* A subset lies in the span. *)
Lemma rank_mod_subset C P : C \subset P -> rk_mod C P = 0%N.
Proof. by move=> CP; apply/eqP; rewrite rank_mod_eq0 span_onS. Qed.

(* A positive rank modulo P has a witness. *)
Lemma rank_mod_gt0P C P :
  reflect (exists2 i, i \in C & ~~ (v i <= span P)%MS) (0 < rk_mod C P)%N.
Proof.
rewrite lt0n; apply: (iffP idP) => [outside|[i iC]].
  by apply/forall_inPn; apply: contra outside => /forall_inP/rank_mod0P.
by apply: contra => /rank_mod0P; apply.
Qed.

(* Modulo a larger span, the intersection is larger. *)
Lemma rank_modSr C P Q : rk_mod P Q = 0%N -> (rk_mod C Q <= rk_mod C P)%N.
Proof.
move/eqP; rewrite rank_mod_eq0 => PQ.
rewrite -(leq_add2l (\rank (span C :&: span P))) rank_meet -(rank_meet C Q).
by rewrite leq_add2r mxrankS // capmxS.
Qed.

(* Divide by P first, and then by Q. *)
Lemma rank_mod_chain C Q P :
  (rk_mod C (Q :|: P) + rk_mod Q P = rk_mod (C :|: Q) P)%N.
Proof. by apply: (@addIn (rk P)); rewrite -addnA !rank_modE setUA. Qed.

(* The triangle inequality. *)
Lemma rank_mod_trans C Q P : (rk_mod C P <= rk_mod C Q + rk_mod Q P)%N.
Proof.
apply: (@leq_trans (rk_mod (C :|: Q) P)).
  by rewrite -(leq_add2r (rk P)) !rank_modE rank_onS ?setSU ?subsetUl.
by rewrite -rank_mod_chain leq_add2r rank_modSr // rank_mod_subset ?subsetUl.
Qed.

(* A smaller span has a smaller rank modulo P. *)
Lemma rank_modSl C D P : rk_mod C D = 0%N -> (rk_mod C P <= rk_mod D P)%N.
Proof. by move=> CD; have := rank_mod_trans C D P; rewrite CD. Qed.

(* Members in the span of P add nothing to it. *)
Lemma rank_modU_inside C P Q :
  rk_mod Q P = 0%N -> rk_mod C (P :|: Q) = rk_mod C P.
Proof.
move=> QP; apply/anti_leq/andP; split; apply: rank_modSr.
  exact/rank_mod_subset/subsetUl.
apply/eqP; rewrite rank_mod_eq0 span_onU addsmx_sub submx_refl.
by rewrite -rank_mod_eq0 QP.
Qed.

(* A subspace of the same rank is the whole. *)
Lemma rank_mod_full C P :
  rk_mod C P = 0%N -> (rk P <= rk C)%N -> rk_mod P C = 0%N.
Proof. by have := rank_mod_sym C P; by_counting. Qed.

(** * Spans that meet only in 0 *)

(* The intersection has the rank 0. *)
Lemma apart_eq0 C P x : (rk C <= rk_mod C P)%N ->
  (x <= span C)%MS -> (x <= span P)%MS -> x = 0.
Proof.
rewrite -(rank_meet C P) -[X in (_ <= X)%N]add0n leq_add2r leqn0 mxrank_eq0.
by move=> /eqP meet0 xC xP; apply/eqP; rewrite -submx0 -meet0 sub_capmx xC.
Qed.

(* Otherwise it has a nonzero vector. *)
Lemma common_vector C P : (rk_mod C P < rk C)%N ->
  exists x, [/\ x != 0, (x <= span C)%MS & (x <= span P)%MS].
Proof.
rewrite -(rank_meet C P) -[X in (X < _)%N]add0n ltn_add2r lt0n mxrank_eq0.
by case/rowV0Pn=> x; rewrite sub_capmx => /andP[xC xP] x0; exists x.
Qed.

(* Subsets of such sets are apart too. *)
Lemma apartS C P D Q : D \subset C -> Q \subset P ->
  (rk C <= rk_mod C P)%N -> rk_mod D Q = rk D.
Proof.
move=> DC QP apart; apply/anti_leq; rewrite rank_mod_le leqNgt /=.
apply/negP => /common_vector[x [/eqP x0 xD xQ]]; apply/x0/(apart_eq0 apart).
  exact: submx_trans xD (span_onS v DC).
exact: submx_trans xQ (span_onS v QP).
Qed.

(* A nonzero member in the span of P lowers the rank. *)
Lemma rank_mod_lt C P i : i \in C -> v i != 0 -> (v i <= span P)%MS ->
  (rk_mod C P < rk C)%N.
Proof.
move=> iC vi0 iP; rewrite ltnNge; apply: contra vi0 => apart.
by rewrite (apart_eq0 apart (mem_span_on v iC) iP).
Qed.

(** * Cyclic sets and circuits *)

(* The dependence is part of the definition. *)
Lemma circuit_cyclic C : circuit v C -> cyclic v C.
Proof. by case/circuitP. Qed.

(* A circuit has one member more than its rank. *)
Lemma card_circuit C : circuit v C -> #|C| = (rk C).+1.
Proof. by move/rank_circuit. Qed.

(* The two parts of the test. *)
Lemma circuit_of_rankP k C :
  reflect (circuit v C /\ rk C = k) (circuit_of_rank v k C).
Proof. by apply: (iffP andP) => -[circ_C /eqP]. Qed.

(* There are finitely many sets to test. *)
Lemma long_or_short k : (exists2 C, circuit v C & (k < rk C)%N) \/ short v k.
Proof.
have [/exists_inP|/exists_inPn none] :=
  boolP [exists (C | circuit v C), (k < rk C)%N]; [by left | right].
by move=> C /none; rewrite -leqNgt.
Qed.

(* Nonnegative coefficients do not cancel. *)
Lemma supp_add_ge0 (f g : I -> R) : (forall i, 0 <= f i) ->
  (forall i, 0 <= g i) -> supp (fun i => f i + g i) = supp f :|: supp g.
Proof.
by move=> f_ge0 g_ge0; apply/setP => i; rewrite !inE paddr_eq0 // negb_and.
Qed.

(* Add the two dependences. *)
Lemma cyclicU P Q : cyclic v P -> cyclic v Q -> cyclic v (P :|: Q).
Proof.
move=> [f dep_f <-] [g dep_g <-]; exists (fun i => f i + g i).
  exact: dependenceD.
exact: supp_add_ge0 dep_f.1 dep_g.1.
Qed.

(* A cyclic set is a union of circuits. *)
Lemma cyclic_within C P : cyclic v C ->
  (forall D, circuit v D -> D \subset C -> rk_mod D P = 0%N) ->
  rk_mod C P = 0%N.
Proof.
move=> [f dep_f <-] inside; apply/eqP/rank_mod0P => i.
case/(circuit_through dep_f)=> D [circ_D iD Df].
exact: rank_mod0_sub (inside D circ_D Df) (mem_span_on v iD).
Qed.

(* Any member of a cyclic set could be dropped, so the count is exact. *)
Lemma cyclic_circuit C : cyclic v C -> (0 < #|C| <= (rk C).+1)%N -> circuit v C.
Proof.
move=> cyc_C /andP[/card_gt0P[i iC] few]; apply/circuitP; split=> //.
have [f dep_f fC] := cyc_C; apply/anti_leq; rewrite few andbT.
rewrite (rank_span_onD1 v iC) (spanned_by_others _ dep_f.2) ?fC //.
by rewrite (cardsD1 i C) iC ltnS rank_span_on_le_card.
Qed.

(* Part of an independent set carries no relation either. *)
Lemma independentS C S : S \subset C -> independent v C -> independent v S.
Proof.
move=> SC free; apply: contraT => /dependent_relation[f [i [fS f0]]].
rewrite (independent_relation free (subset_trans fS SC) f0) => /eqP.
by rewrite eq_sym oner_eq0.
Qed.

(* A circuit is minimal. *)
Lemma circuit_proper C S :
  circuit v C -> S \subset C -> (#|S| < #|C|)%N -> independent v S.
Proof.
move=> circ_C SC fewer; have /properP[_ [i iC iS]] : S \proper C.
  by rewrite properEcard SC.
by apply: independentS (circuit_independent circ_C iC); rewrite subsetD1 SC.
Qed.

(* A zero member is a circuit by itself. *)
Lemma circuit_member_neq0 C i :
  circuit v C -> (0 < rk C)%N -> i \in C -> v i != 0.
Proof.
move=> circ_C rank_gt0 iC; have /eqP : independent v [set i].
  by rewrite (circuit_proper circ_C) ?sub1set // cards1 card_circuit.
by rewrite span_on1 rank_rV cards1; case: (v i != 0).
Qed.

End Ranks.

Arguments rank_mod0P {R n I v C P}.
Arguments rank_mod_gt0P {R n I v C P}.
Arguments circuit_of_rankP {R n I v k C}.

(** * Quotients *)

Section Quotients.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable Z : {set I}.
Implicit Types (C P : {set I}).
Local Notation w := (quotient v Z).

(* A quotient of a quotient is the quotient by the union. *)
Lemma rank_mod_quotient C P : rank_mod w C P = rank_mod v C (P :|: Z).
Proof.
by apply: (@addIn (rank_on w P));
  rewrite rank_modE !rank_quotient rank_mod_chain.
Qed.

(* A dependence stays one. *)
Lemma cyclic_quotient C : cyclic v C -> cyclic w C.
Proof. by case=> f dep_f fC; exists f => //; apply: dependence_modulo. Qed.

(* A circuit that keeps its rank stays one. *)
Lemma circuit_quotient C :
  circuit v C -> (rank_on v C <= rank_mod v C Z)%N -> circuit w C.
Proof.
move=> circ_C apart.
apply: cyclic_circuit; first exact/cyclic_quotient/circuit_cyclic.
by rewrite (card_circuit circ_C) rank_quotient.
Qed.

End Quotients.
