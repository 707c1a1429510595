(* Sets of vertices that few edges cover. The result is the exchange property:
   of two such sets, the one that takes more edges can hand an edge to the
   other, and every vertex stays in as many of the two sets as before. *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(* A set of at most two elements is one of them and its partner, which may be
   the same element. *)
Lemma partner_exists (T : finType) (S : {set T}) x :
  #|S| <= 2 -> x \in S -> exists y, S = [set x; y].
Proof.
move=> small xS; rewrite -(setD1K xS).
have : #|S :\ x| <= 1 by rewrite (cardsD1 x) xS in small.
rewrite leq_eqVlt ltnS leqn0 cards_eq0 => /orP[/cards1P[y ->]|/eqP->].
- by exists y.
- by exists x; rewrite setU0 setUid.
Qed.

Section Coverable.
Variables (V E : finType) (ends : E -> {set V}).
Implicit Types X Y P Q : {set V}.

Definition covered (A : {set E}) := \bigcup_(a in A) ends a.

Definition coverable j X :=
  exists2 A : {set E}, #|A| <= j & X \subset covered A.

(* X lies within one edge. *)
Definition piece X := exists e, X \subset ends e.

(* The empty set needs no edge. *)
Lemma coverable_set0 j : coverable j set0.
Proof. by exists set0; rewrite ?cards0 ?sub0set. Qed.

(* A larger budget covers whatever a smaller one does. *)
Lemma coverable_more i j X : i <= j -> coverable i X -> coverable j X.
Proof. by move=> ij [A few XA]; exists A => //; apply: leq_trans ij. Qed.

(* One more edge covers one more piece. *)
Lemma coverable_add j X Y :
  coverable j X -> piece Y -> coverable j.+1 (X :|: Y).
Proof.
move=> [A few XA] [e Ye]; exists (A :|: [set e]).
  by rewrite (leq_trans (leq_card_setU _ _)) // cards1 addn1.
by rewrite /covered bigcup_setU big_set1 setUSS.
Qed.

(* Take one edge at each vertex. *)
Lemma coverable_all : (forall v, exists e, v \in ends e) -> coverable #|V| setT.
Proof.
move=> on_edge; exists [set xchoose (on_edge v) | v : V].
  exact: leq_imset_card.
apply/subsetP => v _; apply/bigcupP; exists (xchoose (on_edge v)).
- exact: imset_f.
- exact: (xchooseP (on_edge v)).
Qed.

Hypothesis two_ends : forall e, #|ends e| <= 2.

(* Dropping the edge that covers x uncovers only x and a partner. *)
Lemma coverable_drop j X x : coverable j X -> x \in X ->
  exists y, [/\ 0 < j, piece [set x; y] & coverable j.-1 (X :\: [set x; y])].
Proof.
move=> [A few /subsetP XA] /XA/bigcupP[e eA xe].
have [y ends_e] := partner_exists (two_ends e) xe.
rewrite (cardsD1 e) eA add1n in few.
exists y; rewrite -ends_e; split; [by case: j few | by exists e |].
exists (A :\ e); first by case: j few.
by rewrite subDset -(big_setD1 _ eA); apply/subsetP.
Qed.

(* Every vertex is in at least as many of P and Q as of X and Y. *)
Definition as_often X Y P Q :=
  forall v, (v \in X) + (v \in Y) <= (v \in P) + (v \in Q).

(* The order of the last two sets does not matter. *)
Lemma as_often_swap X Y P Q : as_often X Y P Q -> as_often X Y Q P.
Proof. by move=> often v; rewrite [leqRHS]addnC. Qed.

(* The piece {y, a} moves from Y to X, if X holds neither vertex. *)
Lemma as_often_move X Y y a : y \notin X -> a \notin X ->
  as_often X Y (X :|: [set y; a]) (Y :\: [set y; a]).
Proof.
move=> /negbTE yX /negbTE aX v; rewrite in_setU in_setD.
have [/set2P[]->|_] := boolP (v \in [set y; a]).
- by rewrite yX leq_b1.
- by rewrite aX leq_b1.
- by rewrite orbF.
Qed.

(* The path y - a - b is put back, with its two edges on different sides. The
   edge at b goes to a side that lacks b, if there is one. *)
Lemma as_often_rejoin X Y P Q y a b :
  y \notin X -> (b \in P) ==> (b \in Q) ->
  as_often (X :\: [set a; b]) (Y :\: [set y; a]) P Q ->
  as_often X Y (P :|: [set a; b]) (Q :|: [set y; a]).
Proof.
move=> /negbTE yX bPQ often v; move: (often v); rewrite !inE.
have [_ _|_] := eqVneq v a; first by rewrite !orbT leq_add ?leq_b1.
have [-> _|_] := eqVneq v y; first by rewrite yX orbT leq_add ?leq_b1.
have [->|_] := eqVneq v b; last by rewrite !orbF.
by move: bPQ; case: (b \in X) (b \in Y) (b \in P) (b \in Q) => [] [] [] [].
Qed.

(* Take y in Y but not in X, and its partner a. If X lacks a too, the piece
   moves over. Otherwise a has a partner b in X: drop both edges, exchange by
   induction, and put the two edges back. *)
Theorem coverable_exchange i j X Y :
  i <= j -> coverable i X -> coverable j.+1 Y ->
  exists P Q, [/\ coverable i.+1 P, coverable j Q & as_often X Y P Q].
Proof.
elim/ltn_ind: i j X Y => i IH j X Y ij covX covY.
have [YX|/subsetPn[y yY yX]] := boolP (Y \subset X).
  exists X, X; split; [exact: coverable_more covX.. |].
  move=> v; rewrite leq_add2l.
  by have [/(subsetP YX)->|] := boolP (v \in Y).
have [a [_ piece_ya /= covY']] := coverable_drop covY yY.
have [aX|aX] := boolP (a \in X); last first.
  exists (X :|: [set y; a]), (Y :\: [set y; a]).
  by split; [apply: coverable_add | | apply: as_often_move].
have [b [i_gt0 piece_ab covX']] := coverable_drop covX aX.
case: i i_gt0 IH ij covX' {covX} => // i _ IH.
case: j covY' {covY} => // j covY' ij covX'.
have [P [Q [covP covQ often]]] := IH i (ltnSn i) j _ _ ij covX' covY'.
have [bP|bP] := boolP (b \in P).
- exists (P :|: [set y; a]), (Q :|: [set a; b]).
  split; [exact: coverable_add.. |].
  apply/as_often_swap/as_often_rejoin => //; last exact: as_often_swap.
  by rewrite bP implybT.
- exists (P :|: [set a; b]), (Q :|: [set y; a]).
  split; [exact: coverable_add.. |].
  by apply: as_often_rejoin; rewrite ?(negbTE bP).
Qed.

End Coverable.
