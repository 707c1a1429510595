(* The cheapest cover of some rows by listed sets, each with a cost. The search
   branches on the sets that hold the first row that is left. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Terms GeometryTerms Subsets.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(* This is has, but it stops at the first success under vm_compute too. *)
Fixpoint has_lazily T (p : pred T) (s : seq T) :=
  if s is x :: s' then if p x then true else has_lazily p s' else false.

Lemma has_lazilyE T (p : pred T) s : has_lazily p s = has p s.
Proof. by elim: s => //= x s ->. Qed.

(* Sets of a total cost within the budget cover the rows. Each step covers a
   row, so as many steps as rows are enough. *)
Fixpoint coverable steps (sets : seq (seq nat * nat)) budget (rows : seq nat) :=
  match rows, steps with
  | [::], _ => true
  | _, 0 => false
  | i :: _, steps.+1 =>
    has_lazily (fun p : seq nat * nat =>
      if (i \in p.1) && (p.2 <= budget)
      then coverable steps sets (budget - p.2) [seq j <- rows | j \notin p.1]
      else false) sets
  end.

Definition check_least_cover sets rows k :=
  coverable (size rows) sets k rows &&
  (if k is less.+1 then ~~ coverable (size rows) sets less rows else true).

Section Covers.
Variables (n : nat) (P : {set 'I_n} -> Prop) (cost : {set 'I_n} -> nat).
Variable L : seq (seq nat).
Hypothesis listed : enumerates P L.

Let sets := zip L [seq cost (set_of n s) | s <- L].

Let setsP p : p \in sets <-> exists2 U, P U & p = (members U, cost U).
Proof.
rewrite /sets -{1}(map_id L) zip_map.
split=> [/mapP[_ /listed[U PU ->] ->]|[U PU ->]].
  by exists U; rewrite ?membersK.
apply/mapP; exists (members U); rewrite ?membersK //.
exact/(enumerates_members _ listed).
Qed.

Definition covers_within budget (rows : seq nat) := exists F : seq {set 'I_n},
  [/\ forall U, U \in F -> P U, \sum_(U <- F) cost U <= budget
    & forall j, j \in rows -> exists2 U, U \in F & j \in members U].

Lemma covers_nothing budget : covers_within budget [::].
Proof. by exists [::]; rewrite big_nil. Qed.

Lemma coverable_sound steps budget rows :
  coverable steps sets budget rows -> covers_within budget rows.
Proof.
elim: steps budget rows => [|steps IH] budget [|i rows];
  try by [move=> _; apply: covers_nothing|].
rewrite [coverable _ _ _ _]has_lazilyE => /hasP[_ /setsP[U PU ->]].
case: ifP => // /andP[_ cheap] /IH[F [allowed within covered]].
exists (U :: F); split=> [V /predU1P[->|/allowed] //||j needed].
  by rewrite big_cons -leq_subRL.
case inside: (j \in members U); first by exists U; rewrite ?mem_head.
have [|V VF jV] := covered j; first by rewrite mem_filter inside.
by exists V; rewrite // inE VF orbT.
Qed.

Lemma coverable_complete steps budget rows : size rows <= steps ->
  covers_within budget rows -> coverable steps sets budget rows.
Proof.
elim: steps budget rows => [|steps IH] budget [|i rows] // short.
move=> [F [allowed within covered]]; have [U UF iU] := covered i (mem_head _ _).
rewrite [coverable _ _ _ _]has_lazilyE; apply/hasP; exists (members U, cost U).
  by apply/setsP; exists U => //; apply: allowed.
rewrite (big_rem U UF) /= in within.
have cheap : cost U <= budget by apply: leq_trans within; apply: leq_addr.
rewrite [_ && _]/= {1}iU cheap; apply: IH.
  by rewrite /= iU size_filter (leq_trans (count_size _ _)).
exists (rem U F); split=> [V /mem_rem/allowed //||j];
  first by rewrite leq_subRL.
rewrite mem_filter => /andP[jU /covered[V VF jV]]; exists V => //.
move: VF; rewrite (perm_mem (perm_to_rem UF)) => /predU1P[VU|//].
by rewrite /= -VU jV in jU.
Qed.

End Covers.

Theorem least_cover_sound (R : realFieldType) n m (v : 'I_n -> 'rV[R]_m)
    (cost : {set 'I_n} -> nat) L k :
  enumerates (circuit_flat v) L ->
  check_least_cover (zip L [seq cost (set_of n s) | s <- L])
    (members (nonzero_members v)) k ->
  is_least_nat (cover_costs v cost) k.
Proof.
move=> listed /andP[/(coverable_sound listed)[F [flats within covered]] tight].
have least l : cover_costs v cost l -> k <= l.
  case: k tight {within} => // k tight [G [allowed holds] <-]; rewrite ltnNge.
  apply: contra tight => cheap; apply: (coverable_complete listed) => //.
  exists G; split=> // _ /mapP[i + ->]; rewrite mem_enum inE => /holds[U UG iU].
  by exists U; rewrite ?mem_members.
have cover : flat_cover v F.
  split=> // i nonzero; have [|U UF] := covered (val i).
    by rewrite mem_members inE.
  by rewrite mem_members; exists U.
split=> //; exists F => //; apply/eqP; rewrite eqn_leq within least //.
by exists F.
Qed.
