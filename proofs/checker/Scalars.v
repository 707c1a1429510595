(* The numbers with which the checker computes, as an interface.

     scalars       operations, and a sign test that may give up
     meaning K t   a map from K to R that respects them, when Var is t
     sound S check whenever check accepts a witness, S is true

   A rule is written once, for any scalars. Ranges.v then runs it on fractions,
   square roots, functions of a parameter and algebraic numbers. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Meaning.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Variant verdict := Positive | Negative | Null | Unknown.

Definition has_sign (R : rcfType) s (x : R) : bool :=
  match s with
  | Positive => 0 < x
  | Negative => x < 0
  | Null => x == 0
  | Unknown => true
  end.

Record scalars := Scalars {
  carrier :> Type;
  read : term -> carrier;
  zero : carrier;
  one : carrier;
  add : carrier -> carrier -> carrier;
  mul : carrier -> carrier -> carrier;
  opp : carrier -> carrier;
  inv : carrier -> carrier;
  sign : carrier -> verdict
}.

Record meaning (K : scalars) (R : rcfType) (t : R) := Meaning {
  value :> K -> R;
  value_read : forall e, value (read K e) = eval t e;
  value0 : value (zero K) = 0;
  value1 : value (one K) = 1;
  valueD : forall x y, value (add x y) = value x + value y;
  valueM : forall x y, value (mul x y) = value x * value y;
  valueN : forall x, value (opp x) = - value x;
  valueV : forall x, value (inv x) = (value x)^-1;
  value_sign : forall x, has_sign (sign x) (value x)
}.

Definition sound W (S : forall R : rcfType, R -> Prop)
    (check : W -> scalars -> bool) :=
  forall w K (R : rcfType) (t : R) (f : meaning K t), check w K -> S R t.

Section Operations.
Variable K : scalars.
Implicit Types x y : K.

Definition sub x y := add x (opp y).
Definition div x y := mul x (inv y).
Definition of_nat n := read K (Int (Z.of_nat n)).

(* A test that fails proves nothing, since the sign may be unknown. *)
Definition is0 x := if sign x is Null then true else false.
Definition gt0 x := if sign x is Positive then true else false.
Definition lt0 x := if sign x is Negative then true else false.
Definition ge0 x := match sign x with Positive | Null => true | _ => false end.
Definition neq0 x :=
  match sign x with Positive | Negative => true | _ => false end.
Definition equal x y := is0 (sub x y).

End Operations.

Lemma of_Z_nat (R : rcfType) n : of_Z R (Z.of_nat n) = n%:R.
Proof. by case: n => //= n; rewrite Pnat.SuccNat2Pos.id_succ. Qed.

Section Laws.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t).
Implicit Types x y : K.

Lemma valueB x y : f (sub x y) = f x - f y.
Proof. by rewrite valueD valueN. Qed.

Lemma value_div x y : f (div x y) = f x / f y.
Proof. by rewrite valueM valueV. Qed.

Lemma value_nat n : f (of_nat K n) = n%:R.
Proof. by rewrite value_read /= of_Z_nat. Qed.

Lemma is0P x : is0 x -> f x = 0.
Proof. by rewrite /is0; case: sign (value_sign f x) => //= /eqP. Qed.

Lemma gt0P x : gt0 x -> 0 < f x.
Proof. by rewrite /gt0; case: sign (value_sign f x). Qed.

Lemma lt0P x : lt0 x -> f x < 0.
Proof. by rewrite /lt0; case: sign (value_sign f x). Qed.

Lemma ge0P x : ge0 x -> 0 <= f x.
Proof. by rewrite /ge0; case: sign (value_sign f x) => //= [/ltW|/eqP->]. Qed.

Lemma neq0P x : neq0 x -> f x != 0.
Proof.
by rewrite /neq0; case: sign (value_sign f x) => //= [/gt_eqF|/lt_eqF] ->.
Qed.

Lemma equalP x y : equal x y -> f x = f y.
Proof. by move/is0P; rewrite valueB; apply: subr0_eq. Qed.

End Laws.
