(* The span of some members of a finite family of vectors, and the passage to
   the quotient by a subspace. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Dot.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Span.
Variables (R : realFieldType) (d : nat) (I : finType) (x : I -> 'rV[R]_d).
Implicit Types (S T : {set I}) (u v : 'rV[R]_d).

(* For the features of a dataset, this is span_of. *)
Definition span_on S := (\sum_(i in S) <<x i>>)%MS.

(* Each member lies in the span. *)
Lemma mem_span_on S i : i \in S -> (x i <= span_on S)%MS.
Proof. by move=> iS; apply: (sumsmx_sup i iS); rewrite genmxE. Qed.

(* It is the least subspace that holds its generators. *)
Lemma span_on_subP m (A : 'M_(m, d)) S :
  reflect (forall i, i \in S -> (x i <= A)%MS) (span_on S <= A)%MS.
Proof.
by apply: (iffP sumsmx_subP) => inA i /inA; rewrite genmxE.
Qed.

(* A vector is orthogonal to a span if it is so to each member. *)
Lemma span_on_perpP u S :
  reflect (forall i, i \in S -> dot u (x i) = 0) (span_on S <= perp u)%MS.
Proof.
apply: (iffP (span_on_subP _ _)) => orthogonal i /orthogonal.
  by rewrite sub_perp => /eqP.
by rewrite sub_perp => ->.
Qed.

(* More members span more. *)
Lemma span_onS S T : S \subset T -> (span_on S <= span_on T)%MS.
Proof. by move/subsetP=> ST; apply/span_on_subP => i /ST/mem_span_on. Qed.

(* The empty set spans the zero space. *)
Lemma span_on0 : span_on set0 = 0.
Proof. exact: big_set0. Qed.

(* One member spans its line. *)
Lemma span_on1 i : (span_on [set i] :=: x i)%MS.
Proof. by rewrite /span_on big_set1; apply: genmxE. Qed.

(* A union spans the sum of the two spans. *)
Lemma span_onU S T : (span_on (S :|: T) :=: span_on S + span_on T)%MS.
Proof.
apply/eqmxP; rewrite addsmx_sub (span_onS (subsetUl S T)).
rewrite (span_onS (subsetUr S T)) !andbT.
apply/span_on_subP => i /setUP[] /mem_span_on /submx_trans; apply.
  exact: addsmxSl.
exact: addsmxSr.
Qed.

(* Its members are the linear combinations. *)
Lemma span_onP S v :
  reflect (exists c, v = \sum_(i in S) c i *: x i) (v <= span_on S)%MS.
Proof.
apply: (iffP idP) => [/sub_sumsmxP[B ->]|[c ->]]; last first.
  by apply: summx_sub => i /mem_span_on; apply: scalemx_sub.
have /fin_all_exists[c multiple] i : exists t, B i *m <<x i>>%MS = t *: x i.
  by apply/sub_rVP; rewrite -(genmxE (x i)) submxMl.
by exists c; apply: eq_bigr => i _.
Qed.

(* One more vector raises the rank by one, unless it was in the span. *)
Lemma rank_span_onU1 i S :
  \rank (span_on (i |: S)) = (~~ (x i <= span_on S)%MS + \rank (span_on S))%N.
Proof.
rewrite span_onU (adds_eqmx (span_on1 i) (eqmx_refl _)).
have [/addsmx_idPr-> //|outside] := boolP (x i <= span_on S)%MS.
apply/eqP; rewrite eqn_leq add1n; apply/andP; split.
  apply: leq_trans (mxrank_adds_leqif _ _) _.
  by rewrite -[X in (_ <= X)%N]add1n leq_add2r rank_leq_row.
by apply: rank_ltmx; rewrite ltmxE addsmxSr addsmx_sub (negPf outside).
Qed.

(* A span of lower rank misses some generator. *)
Lemma outside_span_on S T : (\rank (span_on S) < \rank (span_on T))%N ->
  exists2 i, i \in T & ~~ (x i <= span_on S)%MS.
Proof.
rewrite ltnNge => larger; apply/forall_inPn; apply: contra larger.
by move/forall_inP/span_on_subP/mxrankS.
Qed.

(* A subset of full rank spans all of it. *)
Lemma span_on_same_rank S T : S \subset T ->
  (\rank (span_on T) <= \rank (span_on S))%N -> (span_on T <= span_on S)%MS.
Proof. by move/span_onS/mxrank_leqif_sup/geq_leqif->. Qed.

(* Each member adds at most one dimension. *)
Lemma rank_span_on_le_card S : (\rank (span_on S) <= #|S|)%N.
Proof.
rewrite -sum1_card /span_on; elim/big_rec2: _ => [|i n A _ rankA].
  by rewrite mxrank0.
apply: leq_trans (mxrank_adds_leqif _ _) (leq_add _ rankA).
by rewrite genmxE rank_leq_row.
Qed.

End Span.

(* A linear map sends the span to the span of the images. *)
Lemma span_on_mulmx (R : realFieldType) d m (I : finType) (x : I -> 'rV[R]_d)
    (A : 'M_(d, m)) S :
  (span_on (fun i => x i *m A) S :=: span_on x S *m A)%MS.
Proof.
apply: eqmx_sym; apply: eqmx_trans (sumsmxMr_gen _ _ _) _.
apply: eqmx_sums => i _; apply/eqmxP.
by rewrite !genmxE !(eqmxMr A (genmxE (x i))) submx_refl.
Qed.

(** * Quotients *)

(* The linear map cokermx P has the kernel P, so its image serves as the
   quotient by P. *)
Section Quotient.
Variables (R : realFieldType) (d m : nat) (P : 'M[R]_(m, d)).

Definition modulo (I : Type) (x : I -> 'rV[R]_d) i := x i *m cokermx P.

(* The map to the quotient by P sends exactly P to 0. *)
Lemma kermx_cokermx : (kermx (cokermx P) :=: P)%MS.
Proof.
by apply/eqmxP; rewrite sub_kermx submxE mulmx_ker mulmx_coker !eqxx.
Qed.

(* To lie in a span modulo P is to lie in its sum with P. *)
Lemma submx_modulo k l (A : 'M_(k, d)) (B : 'M_(l, d)) :
  (A *m cokermx P <= B *m cokermx P)%MS = (A <= B + P)%MS.
Proof.
apply/idP/idP => [/submxP[C sameImage]|/sub_addsmxP[[C C'] ->] /=].
  rewrite -(subrK (C *m B) A) addrC addmx_sub_adds ?submxMl //.
  by rewrite submxE mulmxBl sameImage mulmxA subrr.
by rewrite mulmxDl -!mulmxA mulmx_coker mulmx0 addr0 submxMl.
Qed.

(* The rank-nullity theorem. *)
Lemma rank_modulo k (A : 'M_(k, d)) :
  (\rank (A *m cokermx P) + \rank P)%N = \rank (A + P)%MS.
Proof.
apply: (@addIn (\rank (A :&: P)%MS)); rewrite mxrank_sum_cap addnAC.
by rewrite -(cap_eqmx (eqmx_refl A) kermx_cokermx) mxrank_mul_ker.
Qed.

(* Rank and nullity, for the map to the quotient. *)
Lemma rank_span_on_modulo (I : finType) (x : I -> 'rV[R]_d) S :
  (\rank (span_on (modulo x) S) + \rank P)%N = \rank (span_on x S + P)%MS.
Proof. by rewrite span_on_mulmx rank_modulo. Qed.

End Quotient.
