(* The scalars over an exact ring: its quotients, and the reading of terms.

   A quotient keeps its denominator as a list of positive divisors, so that a
   sum finds a small common denominator with no greatest common divisor. A
   number that cannot be computed, such as the inverse of something with no
   known sign, stays a formula whose sign is unknown. So every law holds with
   no condition. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat Meaning Scalars Rings.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Programs.
Variable K : exact_ring.

Record divisor := Divisor { divided_by : K; _ : sign_of divided_by = Positive }.

Inductive quotient :=
| Known of K & seq divisor
| Written of term
| Sum of quotient & quotient
| Product of quotient & quotient
| Inverse of quotient.

Implicit Types (x y : quotient) (a b : K) (ps qs : seq divisor).

Definition as_divisor a : option divisor :=
  match sign_of a as s return sign_of a = s -> _ with
  | Positive => fun positive => Some (Divisor positive)
  | _ => fun=> None
  end erefl.

Definition times_all a ps := foldr (fun p => times (divided_by p)) a ps.
Definition agree a b :=
  if sign_of (plus a (negate b)) is Null then true else false.

(* The list without one copy of p, if it has one. *)
Fixpoint without p qs :=
  if qs is q :: qs' then
    if agree (divided_by p) (divided_by q) then Some qs'
    else omap (cons q) (without p qs')
  else None.

(* The two lists without the divisors that they share. *)
Fixpoint unshared ps qs :=
  if ps is p :: ps' then
    if without p qs is Some qs' then unshared ps' qs'
    else let rest := unshared ps' qs in (p :: rest.1, rest.2)
  else ([::], qs).

Definition quotient_add x y :=
  if (x, y) is (Known a ps, Known b qs) then
    let rest := unshared ps qs in
    Known (plus (times_all a rest.2) (times_all b rest.1)) (rest.2 ++ ps)
  else Sum x y.

Definition quotient_mul x y :=
  if (x, y) is (Known a ps, Known b qs) then Known (times a b) (ps ++ qs)
  else Product x y.

Definition constant z := Known (whole K z) [::].

Definition quotient_opp x :=
  if x is Known a ps then Known (negate a) ps else Product (constant (-1)) x.

Definition quotient_inv x :=
  if x is Known a ps then
    if as_divisor a is Some p then Known (times_all (whole K 1) ps) [:: p]
    else if as_divisor (negate a) is Some p
    then Known (times_all (whole K (-1)) ps) [:: p] else Inverse x
  else Inverse x.

Definition quotient_sign x := if x is Known a _ then sign_of a else Unknown.

(* The root of a / D is that of a D, over D. The guess is tested. *)
Definition quotient_sqrt x :=
  if x is Known a ps then
    let square := times_all a ps in
    if guess_sqrt square is Some r then
      match sign_of r, agree (times r r) square with
      | (Positive | Null), true => Some (Known r ps)
      | _, _ => None
      end
    else None
  else None.

Variable var : quotient.

(* A division by an integer needs no divisor. *)
Definition reciprocal (e : term) x :=
  if e is Int (Zpos n) then Known (fraction K 1 n) [::] else quotient_inv x.

Fixpoint read_term (e : term) :=
  match e with
  | Int z => constant z
  | Var => var
  | Add a b => quotient_add (read_term a) (read_term b)
  | Sub a b => quotient_add (read_term a) (quotient_opp (read_term b))
  | Mul a b => quotient_mul (read_term a) (read_term b)
  | Div a b => quotient_mul (read_term a) (reciprocal b (read_term b))
  | Neg a => quotient_opp (read_term a)
  | Pow a n => iter n (quotient_mul (read_term a)) (constant 1)
  | Sqrt a => odflt (Written e) (quotient_sqrt (read_term a))
  end.

Definition quotients := Scalars read_term (constant 0) (constant 1)
  quotient_add quotient_mul quotient_opp quotient_inv quotient_sign.

End Programs.

Section Values.
Variables (K : exact_ring) (R : rcfType) (f : embedding K R) (t : R).
Implicit Types (x y : quotient K) (a b : K) (ps qs : seq (divisor K)).

Definition denominator ps := \prod_(p <- ps) f (divided_by p).

Fixpoint of_quotient x :=
  match x with
  | Known a ps => f a / denominator ps
  | Written e => eval t e
  | Sum x y => of_quotient x + of_quotient y
  | Product x y => of_quotient x * of_quotient y
  | Inverse x => (of_quotient x)^-1
  end.

Lemma denominator_gt0 ps : 0 < denominator ps.
Proof.
by apply: prodr_gt0 => -[a positive] _;
  have := image_sign f a; rewrite positive.
Qed.

Let denominator_neq0 ps := lt0r_neq0 (denominator_gt0 ps).

Lemma denominator_cons p ps :
  denominator (p :: ps) = f (divided_by p) * denominator ps.
Proof. exact: big_cons. Qed.

Lemma denominator_cat ps qs :
  denominator (ps ++ qs) = denominator ps * denominator qs.
Proof. exact: big_cat. Qed.

Lemma of_element a : of_quotient (Known a [::]) = f a.
Proof. by rewrite /= /denominator big_nil divr1. Qed.

Lemma of_constant z : of_quotient (constant K z) = of_Z R z.
Proof. by rewrite of_element image_whole. Qed.

Lemma image_times_all a ps : f (times_all a ps) = denominator ps * f a.
Proof.
elim: ps => [|p ps IH]; first by rewrite /denominator big_nil mul1r.
by rewrite /= image_times IH denominator_cons mulrA.
Qed.

Lemma agreeP a b : agree a b -> f a = f b.
Proof.
rewrite /agree; case: sign_of (image_sign f (plus a (negate b))) => //=.
by rewrite image_plus image_negate subr_eq0 => /eqP.
Qed.

Lemma withoutP p qs rest : without p qs = Some rest ->
  denominator qs = f (divided_by p) * denominator rest.
Proof.
elim: qs rest => //= q qs IH rest; rewrite denominator_cons.
case: ifP => [/agreeP-> [<-] //|_];
    case: without IH => // r /(_ r erefl)-> [<-].
by rewrite denominator_cons mulrCA.
Qed.

Lemma unsharedP ps qs : let rest := unshared ps qs in
  denominator rest.2 * denominator ps = denominator rest.1 * denominator qs.
Proof.
elim: ps qs => [|p ps IH] qs /=; first exact: mulrC.
case found: without => [qs'|] /=; rewrite !denominator_cons mulrCA IH.
  by rewrite (withoutP found) mulrCA.
by rewrite mulrA.
Qed.

Lemma of_quotient_add x y :
  of_quotient (quotient_add x y) = of_quotient x + of_quotient y.
Proof.
case: x y => // a ps [] // b qs /=.
rewrite image_plus !image_times_all denominator_cat mulrDl {2}unsharedP.
by rewrite -!mulf_div !divff // !mul1r.
Qed.

Lemma of_quotient_mul x y :
  of_quotient (quotient_mul x y) = of_quotient x * of_quotient y.
Proof.
by case: x y => // a ps [] // b qs /=;
    rewrite image_times denominator_cat mulf_div.
Qed.

Lemma of_quotient_opp x : of_quotient (quotient_opp x) = - of_quotient x.
Proof.
have general : of_quotient (constant K (-1)) * of_quotient x = - of_quotient x.
  by rewrite of_constant mulN1r.
by case: x general => // a ps _; rewrite /= image_negate mulNr.
Qed.

Lemma as_divisorP a p : as_divisor a = Some p -> denominator [:: p] = f a.
Proof.
rewrite /as_divisor /denominator big_seq1; move: (@erefl _ (sign_of a)).
by case: {2 3}(sign_of a) => // positive [<-].
Qed.

Lemma of_quotient_inv x : of_quotient (quotient_inv x) = (of_quotient x)^-1.
Proof.
case: x => //= a ps; case found: (as_divisor a) => [p|] /=.
  by rewrite (as_divisorP found) image_times_all image_whole mulr1 invf_div.
case found': as_divisor => [p|] //=; rewrite (as_divisorP found') image_negate.
by rewrite image_times_all image_whole mulrN1 invrN mulrNN invf_div.
Qed.

Lemma of_quotient_sign x : has_sign (quotient_sign x) (of_quotient x).
Proof.
by case: x => //= a ps;
    rewrite has_signM ?image_sign // invr_gt0 denominator_gt0.
Qed.

Lemma of_quotient_sqrt x y :
  quotient_sqrt x = Some y -> of_quotient y = Num.sqrt (of_quotient x).
Proof.
case: x => //= a ps; case: guess_sqrt => // r.
have root : 0 <= f r -> agree (times r r) (times_all a ps) ->
    f r / denominator ps = Num.sqrt (f a / denominator ps).
  move=> r_ge0 /agreeP; rewrite image_times image_times_all => square.
  rewrite -[LHS]ger0_norm ?divr_ge0 ?(ltW (denominator_gt0 _)) // -sqrtr_sqr.
  by rewrite expr2 mulf_div square -mulf_div divff // mul1r.
case: sign_of (image_sign f r) => //= r_sign; case: agree root => // root [<-].
  exact: root (ltW r_sign) _.
by apply: root; rewrite ?(eqP r_sign).
Qed.

Variable var : quotient K.
Hypothesis varE : of_quotient var = t.

Lemma of_reciprocal e x :
  of_quotient x = eval t e -> of_quotient (reciprocal e x) = (eval t e)^-1.
Proof.
move=> xE; have := of_quotient_inv x; rewrite xE.
by case: e {xE} => // -[] // n _; rewrite of_element image_fraction div1r.
Qed.

Lemma of_read_term e : of_quotient (read_term var e) = eval t e.
Proof.
elim: e => [z||a A b B|a A b B|a A b B|a A b B|a A|a A n|a A] //.
- exact: of_constant.
- by rewrite /= of_quotient_add A B.
- by rewrite /= of_quotient_add of_quotient_opp A B.
- by rewrite /= of_quotient_mul A B.
- by rewrite /= of_quotient_mul A of_reciprocal.
- by rewrite /= of_quotient_opp A.
- elim: n => [|n IH]; first exact: of_constant.
  by rewrite /= of_quotient_mul A exprS IH.
by rewrite /= -A; case found: quotient_sqrt => /=;
    [apply: of_quotient_sqrt | rewrite A].
Qed.

Definition quotient_meaning : meaning (quotients var) t :=
  @Meaning (quotients var) R t of_quotient of_read_term (of_constant 0)
    (of_constant 1) of_quotient_add of_quotient_mul of_quotient_opp
    of_quotient_inv of_quotient_sign.

End Values.
