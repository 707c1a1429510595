(* Let every vertex u own a piece of an edge that holds u, and let no vertex lie
   in more than three pieces. Then three colours suffice to colour the pieces so
   that those of one colour are disjoint. *)
From mathcomp Require Import all_ssreflect zify.
From RiskRatio Require Import Coverable.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(* Counting the members one by one gives the size of a set. *)
Lemma sum_membership (T : finType) (X : {set T}) : \sum_v (v \in X) = #|X|.
Proof. by rewrite -sum1_card [RHS]big_mkcond. Qed.

Section Colouring.
Variables (V E : finType) (ends : E -> {set V}) (owned : V -> {set V}).
Hypothesis two_ends : forall e, #|ends e| <= 2.
Hypothesis owned_piece : forall u, piece ends (owned u).
Hypothesis owner_in : forall u, u \in owned u.
Implicit Type S : {set V}.

(* The number of pieces that hold v and have their owner in S. *)
Definition degree S v := \sum_(u in S) (v \in owned u).

Hypothesis degree_le3 : forall S v, degree S v <= 3.

(* A piece has at most two vertices. *)
Lemma card_owned u : #|owned u| <= 2.
Proof.
by have [e /subset_leq_card/leq_trans->] := owned_piece u.
Qed.

(* Taking a piece away lowers the degree of its vertices by 1. *)
Lemma degree_without S u v :
  u \in S -> degree S v = (v \in owned u) + degree (S :\ u) v.
Proof. exact: big_setD1. Qed.

(* The degrees sum to at most 2 |S|. If each owner has degree 2 or more, that
   leaves no room for a degree of 3. *)
Lemma degree_le2 S v : {in S, forall u, 2 <= degree S u} -> degree S v <= 2.
Proof.
move=> busy.
have total : \sum_x degree S x <= #|S| * 2.
  rewrite exchange_big -sum_nat_const; apply: leq_sum => u _.
  by rewrite sum_membership card_owned.
have others : #|S :\ v| * 2 <= \sum_(x | x != v) degree S x.
  rewrite -sum_nat_const big_mkcond [leqRHS]big_mkcond; apply: leq_sum => x _.
  by rewrite !inE; case: (x != v) => //=; case: ifP => // /busy.
move: total others; rewrite (bigD1 v) //= (cardsD1 v S).
by move: (\sum_(x | _) _) => rest; clear; lia.
Qed.

(* Some piece meets at most two others: one whose owner is in no other piece,
   or else any piece, since all degrees are then at most 2. *)
Lemma loose_piece S : S != set0 ->
  exists2 u, u \in S & \sum_(v in owned u) degree (S :\ u) v <= 2.
Proof.
case/set0Pn => u0 u0S.
have [/exists_inP[u uS alone]|/exists_inPn busy] :=
  boolP [exists u in S, degree S u < 2].
- exists u => //.
  have alone' : degree (S :\ u) u = 0.
    by move: alone; rewrite (degree_without _ uS) owner_in; case: degree.
  have [v owned_u] := partner_exists (card_owned u) (owner_in u).
  have := degree_le3 S v; rewrite (degree_without _ uS) owned_u set22.
  have [<-|uv] := eqVneq u v; first by rewrite setUid big_set1 alone'.
  by rewrite big_setU1 ?inE //= big_set1 alone'.
- exists u0 => //; apply: leq_trans (card_owned u0).
  rewrite -sum1_card; apply: leq_sum => v v_in.
  have : degree S v <= 2 by apply: degree_le2 => u /busy; rewrite -leqNgt.
  by rewrite (degree_without _ u0S) v_in.
Qed.

(* A set Y that meets three sets at most twice in all misses one of them. *)
Lemma free_colour (X : 'I_3 -> {set V}) (Y : {set V}) :
  \sum_(v in Y) \sum_c (v \in X c) <= 2 ->
  exists c, {in Y, forall v, v \notin X c}.
Proof.
rewrite exchange_big /= => few.
have [/existsP[c]|/existsPn met] :=
  boolP [exists c, \sum_(v in Y) (v \in X c) == 0].
  by rewrite sum_nat_eq0 => /forall_inP free; exists c => v /free; rewrite eqb0.
suff : \sum_(c < 3) 1 <= 2 by rewrite sum1_card card_ord.
by apply: leq_trans few; apply: leq_sum => c _; rewrite lt0n.
Qed.

(* X c is the union of the n c pieces of colour c. Colour a loose piece last. *)
Theorem three_colours S :
  exists (X : 'I_3 -> {set V}) (n : 'I_3 -> nat),
    [/\ forall c, coverable ends (n c) (X c), \sum_c n c = #|S|
      & forall v, \sum_c (v \in X c) = degree S v].
Proof.
have [m] := ubnP #|S|; elim: m S => // m IH S size_S.
have [->|/loose_piece[u uS loose]] := eqVneq S set0.
  exists (fun=> set0), (fun=> 0); split=> [c||v].
  - exact: coverable_set0.
  - by rewrite cards0 big1.
  - by rewrite /degree big_set0 inE big1.
rewrite (cardsD1 u) uS in size_S *.
have [X [n [cover count often]]] := IH (S :\ u) size_S.
have [c0 free] : exists c, {in owned u, forall v, v \notin X c}.
  by apply: free_colour; under eq_bigr do rewrite often.
exists (fun c => if c == c0 then X c :|: owned u else X c).
exists (fun c => if c == c0 then (n c).+1 else n c); split=> [c||v].
- by case: ifP => // _; apply: coverable_add.
- rewrite -count (bigD1 c0) // [in RHS](bigD1 c0) //= eqxx addnA.
  by congr (_ + _); apply: eq_bigr => c /negbTE->.
- rewrite (degree_without _ uS) -often (bigD1 c0) // [in RHS](bigD1 c0) //=.
  rewrite eqxx addnA; congr (_ + _); last by apply: eq_bigr => c /negbTE->.
  rewrite inE; have [/free/negbTE->|] := boolP (v \in owned u) => //.
  by rewrite orbF.
Qed.

End Colouring.
