(* Families of integer vectors in R^3, for the examples. That some members
   positively span, that no few members do, and that three form a triangle, are
   all checked by computation. An invertible map A changes none of this, so it
   holds of the gradients after whitening too. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Terms Section6.
From RiskRatio Require Import PositiveSpan PositiveBasisLemmas FiveVectors.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * The checks *)

Section Checks.
Variables (I : finType) (z : I -> seq int).

(* The combination with these pairs of a coefficient and a member. *)
Definition int_sum (terms : seq (nat * I)) : seq int :=
  mkseq (fun k => foldr (fun p s => p.1%:Z * (z p.2)`_k + s) 0 terms) 3.

Definition int_dot (u x : seq int) := u`_0 * x`_0 + u`_1 * x`_1 + u`_2 * x`_2.

(* The nonzero vectors with entries from -2 to 2. *)
Definition directions : seq (seq int) :=
  let entries := [seq k%:Z - 2%:Z | k <- iota 0 5] in
  [seq u <- [seq a :: bc | a <- entries,
                           bc <- [seq [:: b; c] | b <- entries, c <- entries]]
  | 0 < int_dot u u].

(* However one picks at most k of the members, some direction in us has no
   negative product with any of them. *)
Fixpoint one_sided k (members : seq I) (us : seq (seq int)) : bool :=
  if members is i :: rest then
    one_sided k rest us &&
    (if k is l.+1 then one_sided l rest [seq u <- us | 0 <= int_dot u (z i)]
     else true)
  else us != [::].

(* Each member is left out, or picked; then it rules out some directions. *)
Lemma one_sidedP (picked : pred I) members k us :
  one_sided k members us -> (count picked members <= k)%N ->
  exists2 u, u \in us & all (fun i => 0 <= int_dot u (z i))
    (filter picked members).
Proof.
elim: members k us => [k [|u us] //|i rest IH k us /= /andP[skip take]].
  by exists u; rewrite ?mem_head.
case: (picked i); last exact: IH.
case: k take {skip} => // k /IH/[apply] -[u].
by rewrite mem_filter => /andP[side u_in] others; exists u; rewrite //= side.
Qed.

End Checks.

(** * What they show *)

Section Vectors.
Variable R : rcfType.

Definition int_vector (x : seq int) : 'rV[R]_3 := \row_k (x`_k)%:~R.

(* The integers embed with their sums and products. *)
Lemma dot_int_vector u x :
  dot (int_vector u) (int_vector x) = (int_dot u x)%:~R.
Proof.
by rewrite /dot !big_ord_recl big_ord0 !mxE addr0 addrA !intrD !intrM.
Qed.

(* So combinations can be computed in the integers. *)
Lemma int_vector_sum (I : finType) (z : I -> seq int) terms :
  int_vector (int_sum z terms) = \sum_(p <- terms) p.1%:R *: int_vector (z p.2).
Proof.
apply/rowP => k; rewrite mxE nth_mkseq // summxE.
elim: terms => [|p rest IH]; first by rewrite big_nil.
by rewrite big_cons -IH /= intrD intrM !mxE.
Qed.

(* Three zeros are the zero vector. *)
Lemma int_vector0 : int_vector [:: 0; 0; 0] = 0.
Proof. by apply/rowP => -[[|[|[|k]]] ?]; rewrite !mxE. Qed.

Variables (I : finType) (z : I -> seq int) (A : 'M[R]_3) (v : I -> 'rV[R]_3).
Hypothesis unitA : A \in unitmx.
Hypothesis vE : forall i, v i = int_vector (z i) *m A.

(* The map A keeps the coefficients. *)
Lemma family_sum terms :
  \sum_(p <- terms) p.1%:R *: v p.2 = int_vector (int_sum z terms) *m A.
Proof.
by rewrite int_vector_sum mulmx_suml; apply: eq_bigr => p _;
  rewrite vE scalemxAl.
Qed.

(* A triangle, from its three coefficients less 1. *)
Lemma family_type a b c g i j :
  int_sum z [:: (a.+1, g); (b.+1, i); (c.+1, j)] == [:: 0; 0; 0] ->
  has_type v g i j.
Proof.
move=> /eqP sum0; have := family_sum [:: (a.+1, g); (b.+1, i); (c.+1, j)].
rewrite sum0 int_vector0 mul0mx !big_cons big_nil addr0 addrA.
by apply: relation_type; rewrite ltr0n.
Qed.

(* The set S positively spans if, along each axis and in both senses, one of
   the given combinations of its members has the length c + 1. *)
Lemma family_spans (S : {set I}) (members : seq I) c
    (sums : seq (seq (nat * I))) :
  {subset members <= S} ->
  all (fun terms => all (mem members) (unzip2 terms)) sums ->
  all (mem [seq int_sum z terms | terms <- sums])
      [seq mkseq (fun k => if k == j then t else 0) 3
      | j <- iota 0 3, t <- [:: c.+1%:Z; - c.+1%:Z]] ->
  positively_spans v S.
Proof.
move=> inS /allP inside /allP reached.
have axis (j : 'I_3) t :
    t \in [:: c.+1%:Z; - c.+1%:Z] -> in_cone v S (t%:~R *: row j A).
  move=> sign; pose e j t : seq int :=
    mkseq (fun k => if k == j then t else 0) 3.
  have /mapP[terms /inside/allP used sum] :
      e (j : nat) t \in [seq int_sum z terms | terms <- sums].
    by apply/reached/(allpairs_f e) => //; rewrite mem_iota ltn_ord.
  have -> : t%:~R *: row j A = int_vector (e (j : nat) t) *m A.
    rewrite rowE scalemxAl; congr (_ *m _); apply/rowP => k.
    rewrite !mxE nth_mkseq // eqxx -[k == j]/(k == j :> nat).
    by case: (k == j :> nat); rewrite ?mulr1 ?mulr0.
  rewrite sum -family_sum big_seq.
  apply: big_ind => [||p /(map_f snd)/used/inS];
    [exact: in_cone0 | exact: in_coneD |].
  by move/(in_cone_mem v); apply/in_coneZ/ler0n.
apply: (lines_spanning unitA) => j t.
apply: line_in_cone; apply: (in_cone_unscale (ltr0Sn R c)).
  exact: (axis j c.+1%:Z (mem_head _ _)).
by rewrite scalerN -scaleNr; have := axis j _ (mem_last _ [:: - c.+1%:Z]);
  rewrite mulrNz.
Qed.

(* Members on one side of a plane do not positively span. *)
Lemma family_needs k members (S : {set I}) :
  uniq members -> size members = #|I| -> one_sided z k members directions ->
  positively_spans v S -> (k < #|S|)%N.
Proof.
move=> distinct complete sided all; rewrite ltnNge; apply/negP => few.
have every i : i \in members.
  by move/card_uniqP: distinct;
    rewrite complete => /subset_cardP/(_ (subset_predT _))->.
have [|u] := one_sidedP (picked := mem S) sided.
  rewrite -size_filter (leq_trans _ few) // cardE uniq_leq_size ?filter_uniq //.
  by move=> i; rewrite mem_filter mem_enum => /andP[].
rewrite mem_filter => /andP[u_gt0 _] /allP side.
have [c c_ge0] := all (- int_vector u *m A).
under eq_bigr do rewrite vE; rewrite -combination_mulmx.
move/(can_inj (mulmxK unitA))/(congr1 (dot (int_vector u))).
rewrite dotNr dot_combination dot_int_vector => sum.
move: u_gt0; rewrite -(ltr0z R) ltNge -oppr_ge0 sum sumr_ge0 // => i iS.
by rewrite mulr_ge0 // dot_int_vector ler0z side // mem_filter every andbT.
Qed.

End Vectors.

Section Bases.
Variables (R : rcfType) (I : finType) (v : I -> 'rV[R]_3).

(* A positively spanning set of the least possible size is a positive basis. *)
Lemma fewest_basis (B : {set I}) k :
  (forall S, positively_spans v S -> (k < #|S|)%N) ->
  positively_spans v B -> (#|B| <= k.+1)%N -> positive_basis v B /\ #|B| = k.+1.
Proof.
move=> needs all few; have size : #|B| = k.+1 by apply/anti_leq;
  rewrite few needs.
by split=> //; split=> // S /proper_card + /needs;
  rewrite size ltnS leqNgt => /negP.
Qed.

(* So two triangles are a coupled basis, if no four vectors positively span. *)
Lemma linked_coupled b1 b2 b3 b4 b5 :
  (forall S, positively_spans v S -> (4 < #|S|)%N) ->
  linked v b1 b2 b3 b4 b5 -> coupled_basis v b1 b2 b3 b4 b5.
Proof.
move=> needs [all one two]; have [|basis size] := fewest_basis needs all.
  by apply: (@card_listed _ _ [:: b1; b2; b3; b4; b5]) => i; rewrite !inE !orbA.
by split=> //; exists 1; last apply: relations_of_triangles; rewrite ?ltr01.
Qed.

End Bases.
