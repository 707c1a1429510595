(* Linear combinations of a finite family of vectors v_i, with coefficients
   given as functions. A set of members is independent exactly when it carries
   no relation. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Span.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory.
Local Open Scope ring_scope.

(** * Coefficients *)

Section Support.
Variables (R : fieldType) (I : finType).
Implicit Types (f g : I -> R) (S : {set I}).

Definition supp f := [set i | f i != 0].

(* The coefficient c at i, and zero elsewhere. *)
Definition single (i : I) (c : R) j := if j == i then c else 0.

(* Coefficients are carried by S when they vanish outside it. *)
Lemma supp_subP f S :
  reflect (forall i, i \notin S -> f i = 0) (supp f \subset S).
Proof.
apply: (iffP subsetP) => [inside i | outside i].
- by apply: contraNeq => fi; apply: inside; rewrite inE.
- by rewrite inE; apply: contraR => /outside ->.
Qed.

(* Outside its support a function is 0. *)
Lemma notin_supp f i : i \notin supp f -> f i = 0.
Proof. by rewrite inE negbK => /eqP. Qed.

(* The coefficients carried by S form a subspace, with these generators. *)
Lemma supp_single i c S : i \in S -> supp (single i c) \subset S.
Proof.
move=> iS; apply/supp_subP => j; rewrite /single.
by case: eqP => // ->; rewrite iS.
Qed.

(* A single coefficient sits at one index only. *)
Lemma single_neq0 i c j : single i c j != 0 -> j = i.
Proof. by rewrite /single; case: (j =P i); rewrite ?eqxx. Qed.

(* Only the term i = j counts. *)
Lemma sum_single f j : \sum_i single i (f i) j = f j.
Proof.
rewrite (bigD1 j) //= /single eqxx big1 ?addr0 // => i.
by rewrite eq_sym => /negPf ->.
Qed.

(* A sum is 0 wherever both terms are. *)
Lemma supp_add f g S :
  supp f \subset S -> supp g \subset S -> supp (fun i => f i + g i) \subset S.
Proof.
move=> /supp_subP f0 /supp_subP g0; apply/supp_subP => i iS.
by rewrite f0 // g0 // addr0.
Qed.

(* A multiple is 0 wherever the function is. *)
Lemma supp_scale c f S : supp f \subset S -> supp (fun i => c * f i) \subset S.
Proof. by move=> /supp_subP f0; apply/supp_subP => i /f0 ->; rewrite mulr0. Qed.

End Support.

Section Combination.
Variables (R : fieldType) (V : lmodType R) (I : finType) (v : I -> V).
Implicit Types (f g : I -> R) (S : {set I}).

Definition combination f := \sum_i f i *: v i.

(* A combination is a linear function of its coefficients. *)
Lemma eq_combination f g : f =1 g -> combination f = combination g.
Proof. by move=> fg; apply: eq_bigr => i _; rewrite fg. Qed.

(* Zero coefficients give the zero vector. *)
Lemma combination0 : combination (fun=> 0) = 0.
Proof. by apply: big1 => i _; rewrite scale0r. Qed.

(* A combination is additive in its coefficients. *)
Lemma combinationD f g :
  combination (fun i => f i + g i) = combination f + combination g.
Proof. by rewrite -big_split; apply: eq_bigr => i _; rewrite scalerDl. Qed.

(* It scales with them. *)
Lemma combinationZ c f : combination (fun i => c * f i) = c *: combination f.
Proof. by rewrite scaler_sumr; apply: eq_bigr => i _; rewrite scalerA. Qed.

(* It commutes with a finite sum of them. *)
Lemma combination_sum (J : finType) (P : pred J) (f : J -> I -> R) :
  combination (fun i => \sum_(j | P j) f j i)
  = \sum_(j | P j) combination (f j).
Proof. by rewrite exchange_big; apply: eq_bigr => i _; rewrite scaler_suml. Qed.

(* Zero terms may be left out. *)
Lemma combination_on f S :
  supp f \subset S -> combination f = \sum_(i in S) f i *: v i.
Proof.
by move/supp_subP=> f0; rewrite big_rmcond // => i /f0 ->; rewrite scale0r.
Qed.

(* One coefficient gives a multiple of one vector. *)
Lemma combination_single i c : combination (single i c) = c *: v i.
Proof.
by rewrite (combination_on (supp_single c (set11 i))) big_set1 /single eqxx.
Qed.

End Combination.

(** * Independence *)

Section Independence.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Types (f g : I -> R) (S T : {set I}) (x : 'rV[R]_n).
Local Notation span_on := (span_on v).

Definition independent S := \rank (span_on S) == #|S|.

(* The span of S consists of the combinations carried by S. *)
Lemma combinationP S x :
  reflect (exists2 f, supp f \subset S & x = combination v f)
          (x <= span_on S)%MS.
Proof.
apply: (iffP (span_onP _ _ _)) => [[c ->] | [f fS ->]]; last first.
  by exists f; apply: combination_on.
exists (fun i => if i \in S then c i else 0).
  by apply/supp_subP => i /negPf ->.
by rewrite big_mkcond; apply: eq_bigr => i _; case: ifP; rewrite ?scale0r.
Qed.

(* A member adds one dimension, unless the others span it. *)
Lemma rank_span_onD1 S i : i \in S ->
  \rank (span_on S)
  = (~~ (v i <= span_on (S :\ i))%MS + \rank (span_on (S :\ i)))%N.
Proof. by move=> iS; rewrite -rank_span_onU1 setD1K. Qed.

(* A subspace holds the opposite of each of its vectors. *)
Lemma cancelled_sub m (P : 'M_(m, n)) x y :
  (y <= P)%MS -> x + y = 0 -> (x <= P)%MS.
Proof. by move=> yP /eqP; rewrite addr_eq0 => /eqP ->; rewrite eqmx_opp. Qed.

(* Any nonzero vector of a line spans it. *)
Lemma line_eqmx (P : 'M_n) x :
  (\rank P <= 1)%N -> x != 0 -> (x <= P)%MS -> (x :=: P)%MS.
Proof.
move=> line x0 xP; apply/eqmxP.
by rewrite -(geq_leqif (mxrank_leqif_eq xP)) rank_rV x0.
Qed.

(* Solve a relation for a member that it involves. *)
Lemma spanned_by_others f S i :
  supp f \subset S -> combination v f = 0 -> i \in supp f ->
  (v i <= span_on (S :\ i))%MS.
Proof.
move=> fS f0 fi; have iS := subsetP fS i fi; rewrite inE in fi.
move: f0; rewrite (combination_on v fS) (big_setD1 i iS) -(eqmx_scale _ fi).
apply: cancelled_sub.
by apply: summx_sub => j jS; apply/scalemx_sub/mem_span_on.
Qed.

(* A member of a relation could be dropped without lowering the rank. *)
Lemma independent_relation S f :
  independent S -> supp f \subset S -> combination v f = 0 -> forall i, f i = 0.
Proof.
move=> /eqP rankS fS f0 i; apply/notin_supp/negP => fi.
have iS := subsetP fS i fi; have := rank_span_on_le_card v (S :\ i).
move: rankS; rewrite (rank_span_onD1 iS) (spanned_by_others fS f0 fi).
by rewrite add0n (cardsD1 i S) iS => ->; rewrite ltnn.
Qed.

(* Remove members one by one, until the others span one of them. *)
Lemma dependent_relation S : ~~ independent S ->
  exists f i, [/\ supp f \subset S, combination v f = 0 & f i = 1].
Proof.
have [m] := ubnP #|S|; elim: m S => // m IH S smallS.
have [-> | [i iS]] := set_0Vmem S.
  by rewrite /independent span_on0 mxrank0 cards0.
have restS : S :\ i \subset S by apply: subsetDl.
rewrite (cardsD1 i S) iS in smallS.
rewrite /independent (rank_span_onD1 iS) (cardsD1 i S) iS.
case: combinationP => [[f fS vi] _ | _ /(IH _ smallS) [f [j [fS f0 fj]]]].
- exists (fun j => single i 1 j + -1 * f j), i; split.
  + exact/supp_add/supp_scale/(subset_trans fS)/restS/supp_single.
  + rewrite combinationD combinationZ combination_single -vi.
    by rewrite scale1r scaleN1r subrr.
  + by rewrite /single eqxx (supp_subP _ _ fS) ?setD11 // mulr0 addr0.
- by exists f, j; split=> //; apply: subset_trans restS.
Qed.

(* The difference of the coefficients is a relation. *)
Lemma independent_coefficients S f g :
  independent S -> supp f \subset S -> supp g \subset S ->
  combination v f = combination v g -> f =1 g.
Proof.
move=> freeS fS gS fg i; apply/subr0_eq; rewrite -mulN1r.
apply: (independent_relation freeS (supp_add fS (supp_scale (-1) gS))).
by rewrite combinationD combinationZ fg scaleN1r subrr.
Qed.

End Independence.

(* Its entries are that coefficient and 0. *)
Lemma single_ge0 (R : numFieldType) (I : finType) (i j : I) (c : R) :
  0 <= c -> 0 <= single i c j.
Proof. by rewrite /single; case: ifP. Qed.

Arguments supp_subP {R I f S}.
Arguments combinationP {R n I v S x}.
