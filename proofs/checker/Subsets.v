(* Going through all sets of rows with a test that may give no answer. A set of
   rows is computed with as the increasing list of its members. *)
From mathcomp Require Import all_ssreflect.
From RiskRatio Require Import GeometryTerms Elimination.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(** * Searching a list *)

Section Searching.
Variable T : eqType.
Implicit Types (test : T -> option bool) (l : seq T).

(* The entries that pass, if the test answers on all. *)
Fixpoint select test l : option (seq T) :=
  if l is x :: l' then
    match test x, select test l' with
    | Some passes, Some rest => Some (if passes then x :: rest else rest)
    | _, _ => None
    end
  else Some [::].

Lemma selectP test l l' : select test l = Some l' ->
  l' = [seq x <- l | test x == Some true] /\ all test l.
Proof.
elim: l l' => [l' [<-] //|x l IH l'] /=; case: (test x) => // passes.
by case: select IH => // rest /(_ _ erefl)[<- ->] [<-]; case: passes.
Qed.

(* Whether some entry passes. It stops at the first that does. *)
Fixpoint any test l : option bool :=
  if l is x :: l' then
    match test x with
    | Some true => Some true
    | Some false => any test l'
    | None => None
    end
  else Some false.

Lemma anyP test l (P : T -> Prop) :
  (forall x, x \in l -> decides (test x) (P x)) ->
  decides (any test l) (exists2 x, x \in l & P x).
Proof.
elim: l => [_ []|x l IH right] //=; have := right x (mem_head x l).
case: (test x) => [[]|] //= Px; first by exists x; rewrite ?mem_head.
apply: decides_iff (IH _) => [|y yl]; last by apply: right; rewrite inE yl orbT.
split=> [[y yl Py]|[y /predU1P[-> //|yl Py]]]; exists y => //.
by rewrite inE yl orbT.
Qed.

(* The values of g on a list, if it has them all. *)
Fixpoint each U (g : T -> option U) l : option (seq U) :=
  if l is x :: l' then
    if g x is Some y then omap (cons y) (each g l') else None
  else Some [::].

Lemma eachP U (g : T -> option U) (h : T -> U) l (l' : seq U) :
  each g l = Some l' -> (forall x y, x \in l -> g x = Some y -> y = h x) ->
  l' = map h l.
Proof.
elim: l l' => [l' [<-] //|x l IH l'] /=; case gx: (g x) => [y|] //.
case: each IH => // rest /(_ _ erefl) IH [<-] right.
rewrite (right x y) ?mem_head // IH // => z w zl.
by apply: right; rewrite inE zl orbT.
Qed.

Lemma mem_pairs_of l p : p \in pairs_of l -> (p.1 \in l) && (p.2 \in l).
Proof.
elim: l => //= x l IH; rewrite mem_cat !inE.
by case/orP=> [/mapP[y yl ->]|/IH/andP[-> ->]]; rewrite /= ?eqxx ?yl !orbT.
Qed.

End Searching.

Lemma decides_answer answer P :
  decides answer P -> answer -> (answer == Some true) <-> P.
Proof. by case: answer => [[]|]. Qed.

Lemma decides_not answer P :
  decides answer P -> decides (omap negb answer) (~ P).
Proof. by case: answer => [[]|] //= yes; apply. Qed.

(** * Sets of rows *)

(* The sublists of s with k entries. *)
Fixpoint sublists k (s : seq nat) {struct s} : seq (seq nat) :=
  match k, s with
  | 0, _ => [:: [::]]
  | _.+1, [::] => [::]
  | k'.+1, a :: s' => map (cons a) (sublists k' s') ++ sublists k s'
  end.

Lemma mem_sublists k s u : (u \in sublists k s) = subseq u s && (size u == k).
Proof.
elim: s k u => [|a s IH] [|k] u; try by case: u => //= *; rewrite andbF.
rewrite [sublists _ _]/= mem_cat IH; case: u => [|b u] /=.
  by rewrite andbF orbF; apply/mapP => -[].
case: (eqVneq b a) => [->|ba]; last first.
  by case: mapP => // -[w _ [/eqP]]; rewrite (negbTE ba).
rewrite mem_map ?IH ?eqSS => [|x y []] //.
by apply/orb_idr => /andP[/cons_subseq-> ->].
Qed.

Section Sets.
Variable n : nat.
Implicit Types (S : {set 'I_n}) (P : {set 'I_n} -> Prop) (L : seq (seq nat)).
Local Notation set_of := (set_of n).

Lemma mem_members S i : (val i \in members S) = (i \in S).
Proof. by rewrite mem_map ?mem_enum //; apply: val_inj. Qed.

Lemma membersK : cancel (@members n) set_of.
Proof. by move=> S; apply/setP => i; rewrite inE mem_members. Qed.

Lemma size_members S : size (members S) = #|S|.
Proof. by rewrite size_map cardE. Qed.

Lemma members_lt S : all (fun i => i < n) (members S).
Proof. by apply/allP => _ /mapP[i _ ->]; apply: ltn_ord. Qed.

Lemma all_members (p : pred nat) S :
  reflect (forall i, i \in S -> p (val i)) (all p (members S)).
Proof.
rewrite all_map; apply: (iffP allP) => holds i; have := holds i;
  by rewrite mem_enum.
Qed.

Lemma members_filter (p : pred nat) :
  members [set i : 'I_n | p i] = filter p (iota 0 n).
Proof.
rewrite -val_enum_ord filter_map enumT; congr map.
by apply: eq_filter => i; rewrite /= inE.
Qed.

Lemma filter_members S B :
  [seq i <- members S | i \in members B] = members (S :&: B).
Proof.
rewrite filter_map -filter_predI; congr map.
by apply: eq_filter => i; rewrite /= mem_members inE andbC.
Qed.

(* The sets of the sizes ks, as lists. *)
Definition sets_of_sizes (ks : seq nat) :=
  flatten [seq sublists k (iota 0 n) | k <- ks].

Lemma sets_of_sizesP (ks s : seq nat) :
  reflect (exists2 S : {set 'I_n}, #|S| \in ks & s = members S)
    (s \in sets_of_sizes ks).
Proof.
apply: (iffP flatten_mapP) => [[k kks]|[S Sks ->]].
  rewrite mem_sublists => /andP[/(subseq_uniqP (iota_uniq 0 n)) sE /eqP sk].
  rewrite -members_filter in sE; exists (set_of s) => //.
  by rewrite -size_members -sE sk.
exists #|S| => //; rewrite mem_sublists size_members eqxx andbT.
by rewrite -(membersK S) members_filter filter_subseq.
Qed.

(* L holds the sets with the property P, in any order. *)
Definition enumerates P L :=
  forall s, s \in L <-> exists2 S, P S & s = members S.

Lemma enumerates_iff P Q L :
  (forall S, P S <-> Q S) -> enumerates P L -> enumerates Q L.
Proof.
move=> PQ listed s; apply: iff_trans (listed s) _.
by split=> -[S /PQ holds ->]; exists S.
Qed.

Lemma enumerates_members P L S : enumerates P L -> members S \in L <-> P S.
Proof.
move=> listed; split=> [/listed[S' holds /(can_inj membersK)-> //]|holds].
by apply/listed; exists S.
Qed.

Lemma enumerates_map P L (g : seq nat -> seq nat)
    (h : {set 'I_n} -> {set 'I_n}) :
  enumerates P L -> (forall S, g (members S) = members (h S)) ->
  enumerates (fun U => exists2 S, P S & U = h S) (map g L).
Proof.
move=> listed gE s; split=> [/mapP[_ /listed[S PS ->] ->]|[_ [S PS ->] ->]].
  by exists (h S); [exists S | apply: gE].
by rewrite -gE map_f //; apply/listed; exists S.
Qed.

Lemma lists_rows_eq S s : lists_rows (fun i => i \in S) s -> s = members S.
Proof.
by case=> S' -> same; congr members; apply/setP => i; apply/idP/idP => /same.
Qed.

Lemma enumerates_filter P L (p : pred (seq nat)) :
  enumerates P L -> enumerates (fun S => P S /\ p (members S)) (filter p L).
Proof.
move=> listed s; rewrite mem_filter; split=> [/andP[ps /listed[S PS sE]]|].
  by exists S; rewrite -?sE.
by case=> S [PS pS] ->; rewrite pS; apply/listed; exists S.
Qed.

(* Selecting among all sets of some sizes misses none. *)
Lemma select_sets P test ks L :
  select test (sets_of_sizes ks) = Some L ->
  (forall S, decides (test (members S)) (P S)) ->
  enumerates (fun S => #|S| \in ks /\ P S) L.
Proof.
move=> /selectP[-> /allP answered] right s; rewrite mem_filter; split.
  case/andP=> passes /[dup] /answered + /sets_of_sizesP[S Sks sE].
  by rewrite sE in passes * => /(decides_answer (right S))[/(_ passes)];
    exists S.
case=> S [Sks PS] ->.
have tried : members S \in sets_of_sizes ks by apply/sets_of_sizesP; exists S.
by rewrite tried andbT; apply/(decides_answer (right S) (answered _ tried)).
Qed.

Lemma any_set P test ks :
  (forall S, decides (test (members S)) (P S)) ->
  decides (any test (sets_of_sizes ks))
          (exists2 S : {set 'I_n}, #|S| \in ks & P S).
Proof.
move=> right; apply: decides_iff (anyP (P := fun s => P (set_of s)) _).
  split=> [[s /sets_of_sizesP[S Sks ->]]|[S Sks PS]].
    by rewrite membersK; exists S.
  by exists (members S); rewrite ?membersK //; apply/sets_of_sizesP; exists S.
by move=> s /sets_of_sizesP[S _ ->]; rewrite membersK.
Qed.

Lemma select_rows (P : 'I_n -> Prop) test s :
  select test (iota 0 n) = Some s -> (forall i, decides (test (val i)) (P i)) ->
  lists_rows P s.
Proof.
move=> /selectP[-> /allP answered] right; rewrite -members_filter.
eexists => // i; rewrite inE; apply: decides_answer (right i) _.
by apply: answered; rewrite mem_iota /=.
Qed.

(* The list in order and with no repeats. We check the order, not the sort. *)
Definition in_order L :=
  let L := sort comes_before L in
  let L' := if sorted comes_before L then L else undup L in
  if sorted comes_before L' then Some L' else None.

Lemma obind_in_order P found L : obind in_order found = Some L ->
  (forall L', found = Some L' -> enumerates P L') -> lists_sets P L.
Proof.
case: found => //= L'; rewrite /in_order.
set sifted := if _ then _ else undup _.
case: ifP => // ordered [<-] listed; split=> // s; rewrite /sifted.
by case: ifP => _; rewrite ?mem_undup mem_sort; apply: listed.
Qed.

End Sets.
