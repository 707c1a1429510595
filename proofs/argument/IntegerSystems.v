(* Whitened systems in R^4 from lists of integer vectors, for the examples.

   A list with the sum 0 gives a whitened system whose gradients are the images
   of its vectors under one invertible map. So its relations are those of the
   list, and if some of the vectors lie in a half-space, so do their gradients.
   Coq searches for the relations and for the half-spaces. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Combinations Circuits.
From RiskRatio Require Import Terms Section7 PositiveSpan StrictSelections.
From RiskRatio Require Import WhiteningMap MinimalCone.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * The searches *)

Fixpoint sublists (s : seq nat) :=
  if s is k :: rest then sublists rest ++ map (cons k) (sublists rest)
    else [:: [::]].

(* The list misses none. *)
Lemma mem_sublists l s : subseq l s -> l \in sublists s.
Proof.
elim: s l => [|k s IH] [|j l] //=; rewrite mem_cat;
  first by rewrite IH ?sub0seq.
by case: eqP => [->|_] /IH => [/(map_f (cons k))|] ->; rewrite ?orbT.
Qed.

Section Searches.
Variables (n : nat) (L : seq (seq int)).

Definition entry k := nth [::] L k.

Definition int_dot (u w : seq int) :=
  u`_0 * w`_0 + (u`_1 * w`_1 + (u`_2 * w`_2 + u`_3 * w`_3)).

Definition directions : seq (seq int) :=
  iter 4 (fun us => [seq t :: u | t <- [:: -1; 0; 1], u <- us]) [:: [::]].

(* The vectors l lie in a half-space, and one of the targets strictly so. *)
Definition separated (l targets : seq nat) :=
  has (fun u => if all (fun k => 0 <= int_dot u (entry k)) l
    then has (fun k => (k < n)%N && (0 < int_dot u (entry k))) targets
    else false) directions.

(* The vectors i, j and k cancel, with the coefficients 1 or 2. *)
Definition cancel_three i j k :=
  let some P := has P [:: 0; 1]%N in
  some (fun a => some (fun b => some (fun c => all (fun t =>
    (entry i)`_t *+ a.+1 + (entry j)`_t *+ b.+1 + (entry k)`_t *+ c.+1 == 0)
    (iota 0 4)))).

(* The first four vectors lie on the four axes, none is 0, and all sum to 0. *)
Definition well_formed := [&& (3 < n)%N,
  all (fun k => all (fun t => ((entry k)`_t != 0) == (t == k)) (iota 0 4))
    (iota 0 4),
  all (fun k => separated [::] [:: k]) (iota 0 n)
  & all (fun t => foldr (fun k s => (entry k)`_t + s) 0 (iota 0 n) == 0)
    (iota 0 4)].

(* Any set of fewer than k vectors lies in a half-space. *)
Definition none_spans_below k :=
  all (fun l => if (size l < k)%N then separated l (iota 0 n) else true)
    (sublists (iota 0 n)).

(* A set of four or more has no positive relation, or holds a triangle. *)
Definition only_triangles :=
  let is_triangle l :=
    if l is [:: i; j; k] then cancel_three i j k else false in
  let triangles := filter is_triangle (sublists (iota 0 n)) in
  all (fun l => if (size l <= 3)%N || has (subseq^~ l) triangles then true
                else separated l l) (sublists (iota 0 n)).

End Searches.

(** * What they show *)

Section Vectors.
Variable R : rcfType.

Definition int_vector (u : seq int) : 'rV[R]_4 := \row_t (u`_t)%:~R.

(* The products of integers are those of their images. *)
Lemma dot_int_vector u w :
  dot (int_vector u) (int_vector w) = (int_dot u w)%:~R.
Proof. by rewrite /dot !big_ord_recl big_ord0 addr0 !mxE !rmorphD !rmorphM. Qed.

(* A property of all numbers below n holds of each row. *)
Lemma all_rows n (P : pred nat) : all P (iota 0 n) -> forall i : 'I_n, P i.
Proof. by move=> /allP holds i; rewrite holds // mem_iota /=. Qed.

(* Each set of rows is one of the sublists. *)
Lemma listed n (S : {set 'I_n}) : exists2 l, l \in sublists (iota 0 n) &
  size l = #|S| /\ forall k, k \in l <-> exists2 i, i \in S & k = val i.
Proof.
exists [seq val i | i in S]; last first.
  by split=> [|k]; [apply: size_image | split=> /imageP].
by rewrite mem_sublists // -val_enum_ord map_subseq // enumT filter_subseq.
Qed.

Section Family.
Variables (n : nat) (L : seq (seq int)) (M : 'M[R]_4) (v : 'I_n -> 'rV[R]_4).
Hypothesis unitM : M \in unitmx.
Hypothesis images : forall i, v i = int_vector (entry L i) *m M.
Hypothesis good : well_formed n L.
Implicit Types (S : {set 'I_n}) (i j k : 'I_n).

(* The direction that acts on the images as u does on the vectors. *)
Lemma image_direction u : exists w, forall i,
  dot w (v i) = (int_dot u (entry L i))%:~R.
Proof.
exists (int_vector u *m (invmx M)^T) => i.
by rewrite dot_mulmx trmxK images mulmxK // dot_int_vector.
Qed.

(* A cone in a half-space misses the opposite of a vector strictly inside. *)
Lemma separated_cone S l targets : separated n L l targets ->
  (forall i, i \in S -> val i \in l) ->
  exists2 k : 'I_n, val k \in targets & ~ in_cone v S (- v k).
Proof.
case/hasP=> u _; case: allP => // inside /hasP[k target /andP[lt_kn strict]] Sl.
have [w values] := image_direction u.
exists (Ordinal lt_kn) => // -[c c_ge0 /(congr1 (dot w))].
rewrite dotNr values dot_combination => opposite.
move: strict; rewrite -(ltr0z R) ltNge -oppr_ge0 opposite sumr_ge0 // => i iS.
by rewrite mulr_ge0 // values ler0z inside ?Sl.
Qed.

(* No member is 0. *)
Lemma image_neq0 i : v i != 0.
Proof.
case/and4P: good => _ _ /all_rows/(_ i)/(separated_cone (S := set0))[j|k].
  by rewrite inE.
by rewrite inE val_eqE => /eqP-> + _; apply: contra_not_neq => ->;
  rewrite oppr0; apply: in_cone0.
Qed.

(* The first four span. *)
Lemma image_full S : (forall i, (i < 4)%N -> i \in S) -> row_full (span_on v S).
Proof.
case/and4P: good => four /all_rows axes _ _ first; apply/full_spanP => u unseen.
apply: (row_free_inj (A := M^T)); first by rewrite row_free_unit unitmx_tr.
apply/rowP => t; rewrite mul0mx [RHS]mxE; have /all_rows on_axis := axes t.
have := unseen _ (first (widen_ord four t) (ltn_ord t)).
rewrite images dotC dot_mulmx /dot (bigD1 t) //= big1 => [|s st].
  move/eqP; rewrite addr0 mulf_eq0 mxE intr_eq0.
  by have /eqP/[!eqxx]/negPf-> := on_axis t => /eqP.
by have /eqP/[!(val_eqE, negPf st)]/negbFE/eqP e := on_axis s;
  rewrite mxE e mul0r.
Qed.

(* All of them sum to 0. *)
Lemma image_sum : \sum_i v i = 0.
Proof.
case/and4P: good => _ _ _ /all_rows sums; under eq_bigr do rewrite images.
rewrite -mulmx_suml [X in X *m _](_ : _ = 0) ?mul0mx //; apply/rowP => t.
rewrite summxE [RHS]mxE; under eq_bigr do rewrite mxE.
rewrite -rmorph_sum -(big_mkord xpredT (fun k : nat => (entry L k)`_t))
  /index_iota subn0.
by have := sums t;
  rewrite -(foldr_map (fun k : nat => (entry L k)`_t)) foldrE big_map => /eqP->.
Qed.

(* A relation among the vectors is one among their images. *)
Lemma image_opposes i j k : cancel_three L i j k -> opposes v i j k.
Proof.
case/hasP=> a _ /hasP[b _ /hasP[c _ /all_rows sums]].
have sum0 : a.+1%:R *: v i + b.+1%:R *: v j + c.+1%:R *: v k = 0.
  rewrite !images !scalemxAl -!mulmxDl [X in X *m _](_ : _ = 0) ?mul0mx //.
  by apply/rowP => t;
    rewrite !mxE !mulr_natl -!rmorphMn -!rmorphD (eqP (sums t)).
exists (a.+1%:R^-1 * b.+1%:R), (a.+1%:R^-1 * c.+1%:R).
split; rewrite ?mulr_gt0 ?invr_gt0 ?ltr0n // -[RHS](scaler0 _ a.+1%:R^-1) -sum0.
by rewrite !scalerDr scalerK ?pnatr_eq0 // !scalerA.
Qed.

(* A set in a half-space does not span positively. *)
Lemma image_spanning_card m S :
  none_spans_below n L m -> positively_spans v S -> (m <= #|S|)%N.
Proof.
have [l + [<- rows]] := listed S => + /allP checked spanS => /checked.
case: ltnP => // _ /(separated_cone (S := S))[i iS|k _ []]; last exact: spanS.
by apply/rows; exists i.
Qed.

(* A circuit has a positive relation, and holds no smaller one. *)
Lemma image_no_long_circuit r S :
  only_triangles n L -> (2 < r)%N -> ~ circuit_of_rank v r S.
Proof.
move=> /allP checked long [circS size _].
have [l /checked + [count rows]] := listed S.
rewrite count size ltnNge long /=; case: hasP => [[t] + + _|_].
  rewrite mem_filter;
    case: t => [|i [|j [|k []]]] // /andP[+ _] /mem_subseq/allP.
  move=> + /and4P[/rows[a aS ia] /rows[b bS jb] /rows[c cS kc] _].
  rewrite ia jb kc
    => /image_opposes/opposes_interior/interior_cancels/cancels_relation.
  move=> relation; apply: (circS.2 (a |: [set b; c])).
    rewrite properEcard !subUset !sub1set aS bS cS size ltnS.
    exact: leq_trans (card_set3_le _ _ _) long.
  by split=> //; apply/set0Pn; exists a; apply: setU11.
case/(separated_cone (S := S)) => [i iS|k /rows[i iS /val_inj->] []].
  by apply/rows; exists i.
exact/circuit_cancels/iS/pos_circuitP.
Qed.

(* A direction that sees i and not j shows that their lines differ. *)
Lemma image_off_line i j :
  has (fun u => (int_dot u (entry L j) == 0) && (int_dot u (entry L i) != 0))
    directions ->
  ~~ (v i <= v j)%MS.
Proof.
case/hasP=> u _ /andP[/eqP unseen]; have [w values] := image_direction u.
apply: contra => /sub_rVP[t on_j].
by rewrite -(intr_eq0 R) -values on_j dotZr values unseen mulr0.
Qed.

End Family.

(** * The whitened system of a list *)

(* Features that span can be given the covariance 1. *)
Lemma covariance_one d (D : dataset R d) : row_full (span_of [set: D]) ->
  exists2 M : 'M_d, M \in unitmx &
    covariance (Dataset (fun i : D => feature i *m M) (@label R d D)
      (has_row D)) = 1%:M.
Proof.
move/covariance_positiveP => positive.
have [S root] := square_root_exists positive.
have unitS := square_root_unit positive root.
exists (invmx S); first by rewrite unitmx_inv.
by rewrite covariance_mulmx -root mulmxA mulmxK // -trmx_mul mulmxV ?trmx1.
Qed.

(* There is a row. *)
Lemma some_row n : (0 < #|'I_n.+1|)%N.
Proof. by rewrite card_ord. Qed.

(* The features are the images under M, and every label is 1. *)
Definition list_system n L (M : 'M[R]_4) :=
  Dataset (fun i : 'I_n.+1 => int_vector (entry L i) *m M) (fun=> 1)
    (some_row n).

(* So they are the gradients too. *)
Lemma list_grad n L M i :
  grad (list_system n L M) i = int_vector (entry L i) *m M.
Proof. exact: scale1r. Qed.

(* For a suitable M the system is whitened. *)
Lemma list_whitened n L : well_formed n.+1 L ->
  exists2 M, M \in unitmx & whitened (list_system n L M).
Proof.
move=> good; pose x (i : 'I_n.+1) := int_vector (entry L i).
have [|M unitM identity] :=
  @covariance_one 4 (Dataset x (fun=> 1) (some_row n)).
  by apply: (image_full (v := x) (unitmx1 _ _) _ good) => i;
    rewrite ?mulmx1 ?inE.
exists M => //; split=> //;
  first by rewrite (image_sum (@list_grad n L M) good) scaler0.
by rewrite /= expr1n sumr_const mulVf // pnatr_eq0 card_ord.
Qed.

Section System.
Variables (n : nat) (L : seq (seq int)) (M : 'M[R]_4).
Local Notation D := (list_system n L M).
Hypotheses (good : well_formed n.+1 L) (unitM : M \in unitmx)
  (white : whitened D).

(* A set of k rows that spans positively is smallest, if no fewer do. *)
Lemma list_standing k (B : {set D}) : none_spans_below n.+1 L k ->
  (#|B| <= k)%N -> cancels (grad D) B ->
  (forall i : 'I_n.+1, (i < 4)%N -> i \in B) -> standing B.
Proof.
move=> checked few inB first; have images := @list_grad n L M.
split=> // [i|]; first by rewrite images.
split=> [||S _ /(image_spanning_card unitM images checked)];
  last exact: leq_trans.
  by apply/subsetP => i _; rewrite inE (image_neq0 unitM images good).
exact/(cancels_spanning inB)/(image_full unitM images good).
Qed.

End System.

(* If no row can be left out, all rows together are the smallest set. *)
Lemma list_basis n L : well_formed n.+1 L && none_spans_below n.+1 L n.+1 ->
  exists (D : dataset R 4) (B : {set D}), standing B /\ #|B| = n.+1.
Proof.
case/andP=> good checked; have [M unitM white] := list_whitened good.
exists (list_system n L M), setT; split; last by rewrite cardsT card_ord.
apply: (list_standing good unitM white checked) => [||i _];
  rewrite ?cardsT ?card_ord ?inE //.
apply: (relation_cancels (c := fun=> 1)); split=> [i _|]; first exact: ltr01.
by rewrite -[RHS](whitened_gradients white); apply: eq_big => i;
  rewrite ?inE ?scale1r.
Qed.

End Vectors.
