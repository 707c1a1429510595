(* The rules for the kind "formula": facts on numbers, and identities.

   An identity is brought over one denominator and multiplied out. A polynomial
   is a list of monomials, each a coefficient with a sorted list of symbols. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Meaning FormulaTerms Scalars Rings.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Facts *)

Definition check_fact K (x : fact) :=
  match x with
  | Equal a b => is0 (read K (Sub a b))
  | Differs a b => neq0 (read K (Sub a b))
  | Less a b => gt0 (read K (Sub b a))
  | AtMost a b => ge0 (read K (Sub b a))
  end.

Definition check_facts facts (_ : unit) K := all (check_fact K) facts.

Theorem facts_sound facts :
  sound (fun R t => are_facts t facts) (check_facts facts).
Proof.
move=> w K R t f; apply: sub_all => -[] a b /=.
- by move/(is0P f)/eqP; rewrite value_read subr_eq0.
- by move/(neq0P f); rewrite value_read subr_eq0.
- by move/(gt0P f); rewrite value_read subr_gt0.
by move/(ge0P f); rewrite value_read subr_ge0.
Qed.

(** * Identities *)

Definition monomial := (Z * seq nat)%type.
Implicit Types (m : monomial) (p q : seq monomial).

Fixpoint add_monomial m p :=
  if p is m' :: rest then
    if m.2 == m'.2 then
      let c := Z.add m.1 m'.1 in if Z.eqb c 0 then rest else (c, m.2) :: rest
    else m' :: add_monomial m rest
  else if Z.eqb m.1 0 then [::] else [:: m].

Definition monomial_times m m' : monomial :=
  (Z.mul m.1 m'.1, merge leq m.2 m'.2).

(* The polynomial p q + r. *)
Definition multiply_add p q r :=
  foldr (fun m r =>
    foldr (fun m' => add_monomial (monomial_times m m')) r q) r p.

Definition multiply p q := multiply_add p q [::].
Definition constant_of z : seq monomial := [:: (z, [::])].

(* A numerator and a denominator. *)
Fixpoint expand (e : symbolic) : seq monomial * seq monomial :=
  let sum x y := (multiply_add x.1 y.2 (multiply y.1 x.2), multiply x.2 y.2) in
  match e with
  | Numeral z => (constant_of z, constant_of 1)
  | Symbol k => ([:: (Zpos 1, [:: k])], constant_of 1)
  | Plus a b => sum (expand a) (expand b)
  | Minus a b =>
    let y := expand b in sum (expand a) (multiply (constant_of (-1)) y.1, y.2)
  | Times a b =>
    let: (x, y) := (expand a, expand b) in (multiply x.1 y.1, multiply x.2 y.2)
  | Divided a b =>
    let: (x, y) := (expand a, expand b) in (multiply x.1 y.2, multiply x.2 y.1)
  end.

Definition check_identities pairs (_ : unit) (_ : scalars) :=
  all (fun ab => nilp (expand (Minus ab.1 ab.2)).1) pairs.

Section Values.
Variables (R : rcfType) (s : nat -> R).

Definition of_monomial m := of_Z R m.1 * \prod_(k <- m.2) s k.
Definition of_sum p := \sum_(m <- p) of_monomial m.

Lemma of_sum_cons m p : of_sum (m :: p) = of_monomial m + of_sum p.
Proof. exact: big_cons. Qed.

Lemma of_sum_nil : of_sum [::] = 0.
Proof. exact: big_nil. Qed.

Lemma of_add_monomial m p :
  of_sum (add_monomial m p) = of_monomial m + of_sum p.
Proof.
elim: p => [|m' p IH] /=.
  by case: Z.eqb_spec => [m0|_];
      rewrite ?of_sum_cons // /of_monomial m0 mul0r add0r.
case: eqP => [same|_]; last by rewrite !of_sum_cons IH addrCA.
rewrite [in RHS]of_sum_cons addrA /of_monomial -same -mulrDl -of_ZD.
by case: Z.eqb_spec => [->|_]; rewrite ?of_sum_cons // mul0r add0r.
Qed.

Lemma of_monomial_times m m' :
  of_monomial (monomial_times m m') = of_monomial m * of_monomial m'.
Proof.
by rewrite /of_monomial of_ZM (perm_big _ (permEl (perm_merge _ _ _)))
    big_cat mulrACA.
Qed.

Lemma of_multiply_add p q r :
  of_sum (multiply_add p q r) = of_sum p * of_sum q + of_sum r.
Proof.
elim: p => [|m p IH] /=; first by rewrite of_sum_nil mul0r add0r.
rewrite of_sum_cons mulrDl -addrA -IH; move: (multiply_add p q r) => r'.
elim: (q) => [|m' q' IHq] /=; first by rewrite of_sum_nil mulr0 add0r.
by rewrite of_add_monomial of_monomial_times IHq of_sum_cons mulrDr addrA.
Qed.

Lemma of_multiply p q : of_sum (multiply p q) = of_sum p * of_sum q.
Proof. by rewrite of_multiply_add of_sum_nil addr0. Qed.

Lemma of_constant_of z : of_sum (constant_of z) = of_Z R z.
Proof. by rewrite /of_sum big_seq1 /of_monomial big_nil mulr1. Qed.

Lemma bothP (x y : option R) op z : both x y op = Some z ->
  exists a b, [/\ x = Some a, y = Some b & op a b = Some z].
Proof. by case: x y => // a [] // b found; exists a, b. Qed.

Lemma expandP e x : value_in s e = Some x ->
  of_sum (expand e).2 != 0 /\ x = of_sum (expand e).1 / of_sum (expand e).2.
Proof.
have one : of_sum (constant_of 1) = 1 by rewrite of_constant_of.
elim: e x => [z|k|a A b B|a A b B|a A b B|a A b B] x; rewrite [value_in _ _]/=.
- by case=> <-; rewrite one of_constant_of divr1 oner_neq0.
- case=> <-; rewrite one divr1 oner_neq0.
  by rewrite /of_sum big_seq1 /of_monomial big_seq1 mul1r.
all: case/bothP=> u [v [/A[a0 ->] /B[b0 ->]]]; cbn [expand fst snd].
- by case=> <-; rewrite of_multiply_add !of_multiply mulf_neq0 // addf_div.
- case=> <-; rewrite of_multiply_add !of_multiply mulf_neq0 // of_constant_of.
  by rewrite mulN1r -mulNr addf_div.
- by case=> <-; rewrite !of_multiply mulf_neq0 // mulf_div.
rewrite mulf_eq0; case: eqP => //= /eqP b1; case: ifP => // _ [<-].
by rewrite !of_multiply mulf_neq0 // invf_div mulf_div.
Qed.

End Values.

Theorem identities_sound pairs :
  sound (fun R t => are_identities t pairs) (check_identities pairs).
Proof.
move=> w K R t _ checked a b s x y listed aE bE; apply: subr0_eq.
have /expandP[_ ->] : value_in s (Minus a b) = Some (x - y) by rewrite /= aE bE.
suff /nilP-> : nilp (expand (Minus a b)).1 by rewrite of_sum_nil mul0r.
elim: pairs checked listed => // ab rest IH /andP[passed /IH others] [same|//].
by rewrite same in passed.
Qed.
