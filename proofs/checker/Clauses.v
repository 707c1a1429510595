(* A search over the states of the rows.

   In a selection, each row is left out, or is selected with a residual that is
   positive, negative or zero. A clause allows some states for each row, and
   holds if at least one row is in a state that it allows. The function
   no_states tries all states, row by row, with at most n rows selected, and
   turns back as soon as a clause can no longer hold. *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Variant state := Out | Over | Under | Exact.

Definition is_selected s := if s is Out then false else true.

(* For each of the four states, whether it is allowed. *)
Variant allowance := Allow of bool & bool & bool & bool.

Definition allows (m : allowance) s :=
  let: Allow out over under exactly := m in
  match s with Out => out | Over => over | Under => under
  | Exact => exactly end.

Definition allowance_of (allowed : pred state) :=
  Allow (allowed Out) (allowed Over) (allowed Under) (allowed Exact).

Definition clause := seq allowance.

(* Rows at the end that allow nothing are dropped, so a clause fails early. *)
Definition extend (allowed : pred state) (c : clause) : clause :=
  let m := allowance_of allowed in
  if (m, c) is (Allow false false false false, [::]) then [::] else m :: c.

Definition clause_of N (allowed : nat -> pred state) : clause :=
  foldr (fun i => extend (allowed i)) [::] (iota 0 N).

(* Put the first row in the state s. Add to open what remains of each clause
   that does not hold yet. The answer is None if one of them cannot hold. *)
Fixpoint assign s (clauses open : seq clause) :=
  match clauses with
  | [::] => Some open
  | [::] :: _ => None
  | (m :: c) :: rest =>
    if allows m s then assign s rest open
    else if c is [::] then None else assign s rest (c :: open)
  end.

Fixpoint no_states N n clauses :=
  if N is N'.+1 then
    let closed s n' :=
      if assign s clauses [::] is Some open then no_states N' n' open
      else true in
    if ~~ closed Out n then false else
    if n is n'.+1 then
      if ~~ closed Over n' then false else
      if ~~ closed Under n' then false else closed Exact n'
    else true
  else false.

Section Soundness.
Variable state_of : nat -> state.

(* The clause c, whose first entry speaks of row j, holds. *)
Fixpoint holds j (c : clause) :=
  if c is m :: rest then allows m (state_of j) || holds j.+1 rest else false.

Lemma holds_extend j allowed c :
  holds j (extend allowed c) = allowed (state_of j) || holds j.+1 c.
Proof.
have -> : allowed (state_of j) = allows (allowance_of allowed) (state_of j).
  by case: state_of.
rewrite /extend; case: (allowance_of allowed) c => [[] [] [] []] [] //=.
by case: state_of.
Qed.

Lemma holds_clause_of N allowed :
  holds 0 (clause_of N allowed) =
    has (fun i => allowed i (state_of i)) (iota 0 N).
Proof.
by rewrite /clause_of; elim: N 0 => //= N IH j; rewrite holds_extend IH.
Qed.

Lemma holds_assign j clauses open :
  all (holds j) clauses -> all (holds j.+1) open ->
  exists2 next,
    assign (state_of j) clauses open = Some next & all (holds j.+1) next.
Proof.
elim: clauses open => [|[|m c] rest IH] open //=; first by exists open.
case: allows => /= [|/andP[holds_c holds_rest] holds_open]; first exact: IH.
by case: c holds_c => // m' c holds_c; apply: IH => //; apply/andP.
Qed.

Theorem no_states_sound N j n clauses :
  all (holds j) clauses -> count (is_selected \o state_of) (iota j N) <= n ->
  ~~ no_states N n clauses.
Proof.
elim: N j n clauses => //= N IH j n clauses.
case/(@holds_assign j _ [::]) => // next + /IH goes_on.
case: (state_of j) => -> /=; first by move/goes_on->.
- by case: n => // n /goes_on->; case: ifP.
- by case: n => // n /goes_on->; do 2?case: ifP.
by case: n => // n /goes_on/negPf->; do 3?case: ifP.
Qed.

End Soundness.
