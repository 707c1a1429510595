(* What a statement of the kind "formula" asserts. This file proves nothing.

   Python unfolds the lists of an expression, and puts the written value of each
   earlier statement in place of its name. What remains are facts on numbers:
   that each entry equals its written value, and that each step which is not
   arithmetic was taken rightly. For example, floor(7/2) = 3 becomes 3 <= 7/2
   and 7/2 < 3 + 1. A formula in symbols becomes a list of identities. *)
From Coq Require Import BinInt.
From Coq Require List.
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Meaning.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Variant fact :=
| Equal of term & term
| Differs of term & term
| Less of term & term
| AtMost of term & term.

(* Like a term, but with any number of variables, and no square root. *)
Inductive symbolic :=
| Numeral of Z
| Symbol of nat
| Plus of symbolic & symbolic
| Minus of symbolic & symbolic
| Times of symbolic & symbolic
| Divided of symbolic & symbolic.

Definition numeral_of e := if e is Numeral z then Some z else None.
Definition of_numeral z := Numeral z.
Definition raised e n := iter n (Times e) (Numeral 1).

Declare Scope symbolic_scope.
Delimit Scope symbolic_scope with symbolic.
Bind Scope symbolic_scope with symbolic.
Number Notation symbolic of_numeral numeral_of : symbolic_scope.
Infix "+" := Plus : symbolic_scope.
Infix "-" := Minus : symbolic_scope.
Infix "*" := Times : symbolic_scope.
Infix "/" := Divided : symbolic_scope.
Infix "^" := raised : symbolic_scope.
Notation "- e" := (Minus (Numeral 0) e) : symbolic_scope.

Local Open Scope ring_scope.

Section Formulas.
Variables (R : rcfType) (t : R).

Definition is_fact (x : fact) : bool :=
  match x with
  | Equal a b => eval t a == eval t b
  | Differs a b => eval t a != eval t b
  | Less a b => eval t a < eval t b
  | AtMost a b => eval t a <= eval t b
  end.

Definition are_facts (facts : seq fact) : Prop := all is_fact facts.

Definition both (x y : option R) (op : R -> R -> option R) :=
  if (x, y) is (Some x, Some y) then op x y else None.

(* The value when symbol k is s k. There is none if a divisor is 0. *)
Fixpoint value_in (s : nat -> R) (e : symbolic) : option R :=
  match e with
  | Numeral z => Some (of_Z R z)
  | Symbol k => Some (s k)
  | Plus a b => both (value_in s a) (value_in s b) (fun x y => Some (x + y))
  | Minus a b => both (value_in s a) (value_in s b) (fun x y => Some (x - y))
  | Times a b => both (value_in s a) (value_in s b) (fun x y => Some (x * y))
  | Divided a b => both (value_in s a) (value_in s b)
      (fun x y => if y == 0 then None else Some (x / y))
  end.

End Formulas.

(* The two sides of each pair agree wherever both have a value. *)
Definition are_identities (R : rcfType) (_ : R) pairs :=
  forall a b (s : nat -> R) x y, List.In (a, b) pairs ->
    value_in s a = Some x -> value_in s b = Some y -> x = y.
