(* A vector is written over a set S if S is independent and the vector is a
   positive combination of all of it. Every vector in the span of a cyclic set
   is written over some part of that set. If x and -x are written over sets
   whose spans share only the line of x, their union is a circuit. That is how
   every long circuit of this folder is found. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Reaching RankCalculus.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Written.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (C P Q S : {set I}) (x y : 'rV[R]_n) (f g : I -> R).
Local Notation span := (span_on v).
Local Notation rk := (rank_on v).
Local Notation rk_mod := (rank_mod v).

Definition written S x := independent v S /\
  exists f, [/\ forall i, 0 <= f i, supp f = S & x = combination v f].

(* The set is independent. *)
Lemma card_written S x : written S x -> #|S| = rk S.
Proof. by case=> /eqP. Qed.

(* The vector lies in the span of any set that holds S. *)
Lemma written_sub S P x : written S x -> S \subset P -> (x <= span P)%MS.
Proof. by case=> _ [f [_ <- ->]] fP; apply/combinationP; exists f. Qed.

(* Only zero is written over the empty set. *)
Lemma written_neq0 S x : written S x -> (x != 0) = (0 < rk S)%N.
Proof.
move=> over_S; rewrite -(card_written over_S); apply/idP/card_gt0P => [|[i]].
  have [S0|//] := set_0Vmem S; last by case=> i; exists i.
  by have := written_sub over_S (subxx S); rewrite S0 span_on0 submx0 => ->.
case: over_S => free [f [_ fS ->]]; rewrite -fS inE; apply: contra_neq => f0.
by apply: (independent_relation free _ f0); rewrite fS.
Qed.

(* The support of one nonzero coefficient. *)
Lemma supp_single_eq (i : I) (c : R) : c != 0 -> supp (single i c) = [set i].
Proof.
by move=> c0; apply/setP => j; rewrite !inE /single; case: ifP; rewrite ?eqxx.
Qed.

(* A positive multiple of a nonzero member. *)
Lemma written1 i c : v i != 0 -> 0 < c -> written [set i] (c *: v i).
Proof.
move=> vi0 c_gt0; split; first by rewrite /independent cards1 -(rank_on1 vi0).
exists (single i c); rewrite combination_single supp_single_eq ?lt0r_neq0 //.
by split=> // j; apply/single_ge0/ltW.
Qed.

(* Nothing else is written over one member. *)
Lemma written_rank1 S x : written S x -> rk S = 1%N ->
  exists j s, [/\ j \in S, 0 < s & x = s *: v j].
Proof.
move=> over_S; rewrite -(card_written over_S) => /eqP/cards1P[j Sj].
have [_ [f [f_ge0 fS ->]]] := over_S; have jS : j \in S by rewrite Sj set11.
exists j, (f j); split=> //.
  by move: jS; rewrite -fS inE lt0r f_ge0 andbT.
by rewrite (combination_on v (subxx _)) fS Sj big_set1.
Qed.

(* Add the coefficients. *)
Lemma written_add S S' x y : written S x -> written S' y ->
  independent v (S :|: S') -> written (S :|: S') (x + y).
Proof.
move=> [_ [f [f_ge0 <- ->]]] [_ [g [g_ge0 <- ->]]] free; split=> //.
exists (fun i => f i + g i); rewrite combinationD supp_add_ge0 //.
by split=> // i; apply: addr_ge0.
Qed.

(* Independent sets whose spans are apart have an independent union. *)
Lemma written_apart S S' x y : written S x -> written S' y ->
  rk_mod S S' = rk S -> written (S :|: S') (x + y).
Proof.
move=> over_S over_S' apart; apply: (written_add over_S over_S').
rewrite /independent eqn_leq rank_span_on_le_card -/(rk _) -rank_modE apart.
by rewrite -(card_written over_S) -(card_written over_S') leq_card_setU.
Qed.

(* Two members of a circuit that has more. *)
Lemma written2 C i j s t : circuit v C -> (1 < rk C)%N ->
  i \in C -> j \in C -> 0 < s -> 0 < t ->
  written [set i; j] (s *: v i + t *: v j).
Proof.
move=> circ_C long iC jC s_gt0 t_gt0.
have live := circuit_member_neq0 circ_C (ltnW long).
apply: written_add; [exact/written1/s_gt0/live | exact/written1/t_gt0/live |].
apply: (circuit_proper circ_C); first by rewrite subUset !sub1set iC.
by rewrite cards2 (card_circuit circ_C) ltnS (leq_trans _ long) // ltnS leq_b1.
Qed.

(* The theorem of Caratheodory: subtract relations until none is left. *)
Lemma written_cone f : (forall i, 0 <= f i) ->
  exists2 S : {set I}, S \subset supp f & written S (combination v f).
Proof.
have [m] := ubnP #|supp f|; elim: m f => // m IH f small f_ge0.
have [free|/dependent_relation[g [i [gf g0 gi]]]] :=
  boolP (independent v (supp f)).
  by exists (supp f) => //; split=> //; exists f.
have gi_gt0 : 0 < g i by rewrite gi ltr01.
have [k gk least] :=
  @arg_minP _ _ _ i (fun j => 0 < g j) (fun j => f j / g j) gi_gt0.
pose rest j := f j + - (f k / g k) * g j.
have smaller : supp rest \proper supp f.
  apply/properP; split; first exact/supp_add/supp_scale.
  exists k; first by rewrite (subsetP gf) // inE lt0r_neq0.
  by rewrite inE /rest mulNr (divfK (lt0r_neq0 gk)) subrr eqxx.
have [|j|S S_rest] := IH rest.
- exact: leq_trans (proper_card smaller) _.
- rewrite /rest mulNr subr_ge0; have [gj|gj] := ltrP 0 (g j).
    by rewrite -ler_pdivlMr // least.
  by apply: le_trans (mulr_ge0_le0 _ gj) (f_ge0 j); rewrite divr_ge0 // ltW.
rewrite combinationD combinationZ g0 scaler0 addr0 => over_S.
by exists S => //; apply: subset_trans S_rest (proper_sub smaller).
Qed.

(* A large multiple of the dependence makes any coefficients nonnegative. *)
Lemma cyclic_written P x : cyclic v P -> (x <= span P)%MS ->
  exists2 S : {set I}, S \subset P & written S x.
Proof.
move=> [f dep_f <-] /combinationP[g gf ->].
have [t large] := large_multiple f (fun i => - g i).
have [i|S inside] := @written_cone (fun i => g i + t * f i).
  have [fi|fi] := boolP (i \in supp f).
    by rewrite -lerBlDl sub0r ltW // large // (dependence_gt0 _ dep_f).
  by rewrite (supp_subP gf) // (notin_supp fi) mulr0 addr0.
rewrite combinationD combinationZ dep_f.2 scaler0 addr0 => over_S.
by exists S => //; apply/(subset_trans inside)/supp_add/supp_scale.
Qed.

(** * Finding circuits *)

(* The coefficients of x and -x add up to a dependence. *)
Lemma written_cyclic S S' x :
  written S x -> written S' (- x) -> cyclic v (S :|: S').
Proof.
move=> [_ [f [f_ge0 <- xf]]] [_ [g [g_ge0 <- xg]]].
exists (fun i => f i + g i); last exact: supp_add_ge0.
by split=> [i|]; rewrite ?addr_ge0 // combinationD -xf -xg subrr.
Qed.

(* If the spans share only a line, that dependence is the only relation. *)
Lemma written_circuit S S' x : written S x -> written S' (- x) ->
  (0 < rk S <= (rk_mod S S').+1)%N -> circuit v (S :|: S').
Proof.
move=> over_S over_S' /andP[nonempty one_line].
apply: cyclic_circuit (written_cyclic over_S over_S') _.
have [union _] := leq_card_setU S S'.
have := subset_leq_card (subsetUl S S'); rewrite -rank_modE.
by move: union; rewrite (card_written over_S) (card_written over_S');
  by_counting.
Qed.

(* Within a circuit, x and -x take all the members between them. *)
Lemma written_both_signs C S S' x : circuit v C ->
  S \subset C -> S' \subset C -> written S x -> written S' (- x) ->
  (0 < rk S)%N -> (rk C < rk S + rk S')%N.
Proof.
move=> circ_C SC S'C over_S over_S'.
rewrite -(card_written over_S) -(card_written over_S') -(card_circuit circ_C).
case/card_gt0P=> i iS; apply: leq_trans (leq_card_setU S S').
rewrite leqNgt; apply/negP => /(circuit_proper circ_C).
rewrite subUset SC => /(_ S'C) free.
have [f dep_f fS] := written_cyclic over_S over_S'.
have : i \in supp f by rewrite fS inE iS.
by rewrite inE (independent_relation free _ dep_f.2) ?fS ?eqxx.
Qed.

(* Minus a member of a circuit is written over the others. *)
Lemma written_others C i :
  circuit v C -> i \in C -> written (C :\ i) (- v i).
Proof.
move=> circ_C iC; split; first exact: circuit_independent.
have [f f_gt0 /eqP] := circuit_relation circ_C iC.
rewrite addrC addr_eq0 => /eqP <-.
exists (fun j => if j \in C :\ i then f j else 0); split.
- by move=> j; case: ifP => // /f_gt0/ltW.
- apply/setP => j; rewrite [LHS]inE.
  by case: ifP => [/f_gt0/lt0r_neq0|]; rewrite ?eqxx.
- rewrite big_mkcond; apply: eq_bigr => j _.
  by case: ifP; rewrite ?scale0r.
Qed.

(* A vector in the direct sum of two cyclic sets, and in neither of them. *)
Variant split_over P Q x : Prop :=
  SplitOver S S' a b of S \subset P & S' \subset Q
  & written S a & written S' b & x = a + b & written (S :|: S') x
  & (0 < rk S)%N & (0 < rk S')%N & rk (S :|: S') = (rk S + rk S')%N.

(* Write each of its two parts. *)
Lemma written_split P Q x : cyclic v P -> cyclic v Q ->
  (rk P <= rk_mod P Q)%N -> (x <= span (P :|: Q))%MS ->
  ~~ (x <= span P)%MS -> ~~ (x <= span Q)%MS -> split_over P Q x.
Proof.
move=> cyc_P cyc_Q apart; rewrite span_onU => /sub_addsmxP[[a b] /= ->] xP xQ.
have [S SP over_S] := cyclic_written cyc_P (submxMl a _).
have [S' S'Q over_S'] := cyclic_written cyc_Q (submxMl b _).
have apart' := apartS SP S'Q apart.
apply: (SplitOver SP S'Q over_S over_S') => //; first exact: written_apart.
- rewrite -(written_neq0 over_S); apply: contraNneq xQ => ->.
  by rewrite add0r submxMl.
- rewrite -(written_neq0 over_S'); apply: contraNneq xP => ->.
  by rewrite addr0 submxMl.
- by rewrite -rank_modE apart'.
Qed.

(* The same for minus a member. *)
Lemma written_split_member P Q i : cyclic v P -> cyclic v Q ->
  (rk P <= rk_mod P Q)%N -> (v i <= span (P :|: Q))%MS ->
  ~~ (v i <= span P)%MS -> ~~ (v i <= span Q)%MS -> split_over P Q (- v i).
Proof. by move=> *; apply: written_split; rewrite ?eqmx_opp. Qed.

(* A member closes a circuit with any set over which its opposite is written. *)
Lemma written_closed S i : written S (- v i) -> (0 < rk S)%N ->
  circuit v (i |: S) /\ rk (i |: S) = rk S.
Proof.
move=> over_S; rewrite -(written_neq0 over_S) oppr_eq0 => vi0; split.
  apply: (written_circuit (written1 vi0 ltr01)); first by rewrite scale1r.
  by rewrite rank_on1.
have := written_sub over_S (subxx S); rewrite eqmx_opp => iS.
by rewrite /rank_on rank_span_onU1 iS.
Qed.

(* If a multiple of o is written over S, then S is a circuit modulo o. *)
Lemma written_quotient S o x : written S x -> (x <= v o)%MS -> (0 < rk S)%N ->
  circuit (quotient v [set o]) S /\ (rk S <= (rk_mod S [set o]).+1)%N.
Proof.
move=> over_S xo nonempty; have line := rank_span_on_le_card v [set o].
rewrite cards1 -/(rk _) in line.
have one_less : (rk S <= (rk_mod S [set o]).+1)%N.
  by have := rank_mod_sym v S [set o]; by_counting.
split=> //; apply: cyclic_circuit; last first.
  by rewrite (card_written over_S) rank_quotient nonempty.
have [_ [f [f_ge0 fS vo]]] := over_S; exists f => //; split=> //.
by apply/eqP; rewrite combination_modulo -/(combination v f) -vo span_on1.
Qed.

(* In a cyclic set of rank 1 modulo P, each member outside P has an opposite
   there. For the terms of the dependence cannot all have one sign. *)
Lemma opposite_member C P i : cyclic v C -> (rk_mod C P <= 1)%N ->
  i \in C -> ~~ (v i <= span P)%MS ->
  exists j c, [/\ j \in C, 0 < c & ((v i + c *: v j)%R <= span P)%MS].
Proof.
rewrite -rank_quotient => /(cyclic_quotient P)[f dep_f <-] line fi.
set w := quotient v P in dep_f line.
rewrite submxE -/(modulo _ v i) -/(quotient v P) -/w => wi0.
have [j fj negative] : exists2 j, j \in supp f & dot (w i) (w j) < 0.
  apply/exists_inP; apply: contraTT (fi) => /exists_inPn positive.
  have terms j : true -> 0 <= f j * dot (w i) (w j).
    have [/positive|/notin_supp->] := boolP (j \in supp f); last first.
      by rewrite mul0r.
    by rewrite -leNgt => /(mulr_ge0 (dep_f.1 j)).
  have /eqP : f i * dot (w i) (w i) = 0.
    apply: (psumr_eq0P terms) => //.
    by rewrite -dot_combination [\sum_j _ *: _]dep_f.2 dot0r.
  by rewrite mulf_eq0 dot_eq0 (negPf wi0) orbF inE negbK.
have /sub_rVP[a wj] : (w j <= w i)%MS.
  by rewrite (line_eqmx line wi0 (mem_span_on w fi)) mem_span_on.
move: negative; rewrite wj dotZr pmulr_llt0 ?dot_gt0 // => a_lt0.
exists j, (- a^-1); rewrite oppr_gt0 invr_lt0; split=> //.
rewrite submxE mulmxDl -scalemxAl -[v j *m _]/(w j) wj scaleNr.
by rewrite scalerK ?ltr0_neq0 // subrr.
Qed.

End Written.
