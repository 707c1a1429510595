(* Computable rings with a sign test, from which the scalars are built.

     exact_ring      the operations. Nothing divides.
     embedding K R   a map into R that respects them
     fractions       fractions of integers, not in lowest terms
     with_root K g   the ring K with the square root of g added
     with_roots gs   the fractions with the square roots of all of gs *)
From Coq Require Import BinInt BinPos Pnat.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat Meaning Scalars.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* No law is asked of guess_sqrt: whoever uses its answer squares it. *)
Record exact_ring := ExactRing {
  element :> Type;
  fraction : Z -> positive -> element;
  plus : element -> element -> element;
  times : element -> element -> element;
  negate : element -> element;
  sign_of : element -> verdict;
  guess_sqrt : element -> option element
}.

Definition whole K z := fraction K z 1%positive.

Record embedding (K : exact_ring) (R : rcfType) := Embedding {
  image_of :> K -> R;
  image_fraction : forall a p,
    image_of (fraction K a p) = of_Z R a / of_Z R (Zpos p);
  image_plus : forall x y, image_of (plus x y) = image_of x + image_of y;
  image_times : forall x y, image_of (times x y) = image_of x * image_of y;
  image_negate : forall x, image_of (negate x) = - image_of x;
  image_sign : forall x, has_sign (sign_of x) (image_of x)
}.

Lemma image_whole K R (f : embedding K R) z : f (whole K z) = of_Z R z.
Proof. by rewrite image_fraction divr1. Qed.

Lemma has_signM (R : rcfType) s (x y : R) :
  0 < y -> has_sign s (x * y) = has_sign s x.
Proof.
move=> y_gt0; case: s; rewrite /= ?pmulr_lgt0 ?pmulr_llt0 //.
by rewrite mulf_eq0 (gt_eqF y_gt0) orbF.
Qed.

(* The sign of a sum, where those of its two terms tell it. *)
Definition sign_of_sum s s' :=
  match s, s' with
  | r, Null | Null, r => r
  | Positive, Positive => Positive
  | Negative, Negative => Negative
  | _, _ => Unknown
  end.

Lemma has_signD (R : rcfType) s s' (x y : R) :
  has_sign s x -> has_sign s' y -> has_sign (sign_of_sum s s') (x + y).
Proof.
case: s s' => [] [] //= X Y; rewrite ?(eqP X) ?(eqP Y) ?add0r ?addr0 //.
  exact: addr_gt0.
by rewrite -oppr_gt0 opprD addr_gt0 ?oppr_gt0.
Qed.

(** * Integers in R *)

Section Integers.
Variable R : rcfType.
Local Notation of_Z := (of_Z R).

Lemma of_Z_gt0 p : 0 < of_Z (Zpos p).
Proof. by rewrite ltr0n; apply/ssrnat.ltP/Pos2Nat.is_pos. Qed.

Lemma of_ZN a : of_Z (Z.opp a) = - of_Z a.
Proof. by case: a => //= *; rewrite ?oppr0 ?opprK. Qed.

Lemma of_Z_pos_sub p q : of_Z (Z.pos_sub p q) = of_Z (Zpos p) - of_Z (Zpos q).
Proof.
have := Z.pos_sub_discr p q; case: Z.pos_sub => [|k|k] -> /=.
- by rewrite subrr.
- by rewrite Pos2Nat.inj_add natrD addrC addKr.
by rewrite Pos2Nat.inj_add natrD opprD addNKr.
Qed.

Lemma of_ZD a b : of_Z (Z.add a b) = of_Z a + of_Z b.
Proof.
case: a b => [|p|p] [|q|q]; rewrite /= ?of_Z_pos_sub ?add0r ?addr0 //=.
- by rewrite Pos2Nat.inj_add natrD.
- by rewrite addrC.
by rewrite Pos2Nat.inj_add natrD opprD.
Qed.

Lemma of_ZM a b : of_Z (Z.mul a b) = of_Z a * of_Z b.
Proof.
case: a b => [|p|p] [|q|q]; rewrite /= ?mul0r ?mulr0 // Pos2Nat.inj_mul natrM.
all: by rewrite ?mulrNN ?mulrN ?mulNr.
Qed.

End Integers.

(** * Fractions *)

Variant ratio := Ratio of Z & positive.

(* A sum is written over the least common denominator. *)
Definition ratio_plus (x y : ratio) :=
  let: (Ratio a p, Ratio b q) := (x, y) in
  if Z.eqb a 0 then y else if Z.eqb b 0 then x else
  if Pos.eqb p q then Ratio (Z.add a b) p else
  let: (_, (p', q')) := Pos.ggcd p q in
  Ratio (Z.add (Z.mul (Zpos q') a) (Z.mul (Zpos p') b)) (Pos.mul q' p).

Definition ratio_times (x y : ratio) :=
  let: (Ratio a p, Ratio b q) := (x, y) in
  if Z.eqb a 0 then x else if Z.eqb b 0 then y else
  Ratio (Z.mul a b) (Pos.mul p q).

Definition ratio_sign (x : ratio) :=
  let: Ratio a _ := x in
  match a with Z0 => Null | Zpos _ => Positive | Zneg _ => Negative end.

Definition ratio_sqrt (x : ratio) :=
  let: Ratio a p := x in
  let: (root, rest) := Z.sqrtrem (Z.mul a (Zpos p)) in
  if Z.eqb rest 0 then Some (Ratio root p) else None.

Definition fractions := ExactRing Ratio ratio_plus ratio_times
  (fun '(Ratio a p) => Ratio (Z.opp a) p) ratio_sign ratio_sqrt.

Section Fractions.
Variable R : rcfType.
Local Notation of_Z := (of_Z R).

Definition of_ratio (x : ratio) :=
  let: Ratio a p := x in of_Z a / of_Z (Zpos p).

Lemma of_ratio_plus x y : of_ratio (ratio_plus x y) = of_ratio x + of_ratio y.
Proof.
case: x y => [a p] [b q]; rewrite /ratio_plus.
case: Z.eqb_spec => [->|_]; first by rewrite /= mul0r add0r.
case: Z.eqb_spec => [->|_]; first by rewrite /= mul0r addr0.
case: Pos.eqb_spec => [->|_]; first by rewrite /of_ratio of_ZD mulrDl.
have := Pos.ggcd_correct_divisors p q; case: Pos.ggcd => g [p' q'] [-> ->].
rewrite /of_ratio of_ZD !Pos2Z.inj_mul !of_ZM.
have neq0 k := lt0r_neq0 (of_Z_gt0 R k); move: (neq0 g) (neq0 p') (neq0 q').
move: (of_Z (Zpos g)) (of_Z (Zpos p')) (of_Z (Zpos q')) => G P Q G0 P0 Q0.
by field; rewrite G0 P0 Q0.
Qed.

Lemma of_ratio_times x y : of_ratio (ratio_times x y) = of_ratio x * of_ratio y.
Proof.
case: x y => [a p] [b q]; rewrite /ratio_times.
case: Z.eqb_spec => [->|_]; first by rewrite /= !mul0r.
case: Z.eqb_spec => [->|_]; first by rewrite /= !mul0r mulr0.
by rewrite /of_ratio Pos2Z.inj_mul !of_ZM invfM mulrACA.
Qed.

Definition embed_fractions : embedding fractions R.
Proof.
apply: (@Embedding fractions R of_ratio) => //.
- exact: of_ratio_plus.
- exact: of_ratio_times.
- by case=> a p; rewrite /= of_ZN mulNr.
case=> a p; rewrite /of_ratio has_signM ?invr_gt0 ?of_Z_gt0 //.
by case: a => [|a|a]; rewrite /= ?oppr_lt0 ?of_Z_gt0.
Defined.

End Fractions.

(** * One more square root *)

(* Surd a b stands for a + b sqrt g, and Plain a for a. *)
Variant surd T := Plain of T | Surd of T & T.

Section Root.
Variables (K : exact_ring) (g : positive).
Implicit Types x y : surd K.
Let square := whole K (Zpos g).

Definition surd_plus x y :=
  match x, y with
  | Plain a, Plain c => Plain (plus a c)
  | Plain a, Surd c e | Surd c e, Plain a => Surd (plus a c) e
  | Surd a b, Surd c e => Surd (plus a c) (plus b e)
  end.

Definition surd_times x y :=
  match x, y with
  | Plain a, Plain c => Plain (times a c)
  | Plain a, Surd c e | Surd c e, Plain a => Surd (times a c) (times a e)
  | Surd a b, Surd c e => Surd (plus (times a c) (times square (times b e)))
                               (plus (times a e) (times b c))
  end.

Definition surd_negate x :=
  match x with
  | Plain a => Plain (negate a)
  | Surd a b => Surd (negate a) (negate b)
  end.

(* The product of a + b sqrt g and its conjugate. *)
Definition surd_norm (a b : K) :=
  plus (times a a) (negate (times square (times b b))).

Definition surd_sign x :=
  match x with
  | Plain a => sign_of a
  | Surd a b =>
    match sign_of a, sign_of b with
    | Positive, Negative => sign_of (surd_norm a b)
    | Negative, Positive => sign_of (negate (surd_norm a b))
    | s, s' => sign_of_sum s s'
    end
  end.

(* The root of a lies in K, or is sqrt g times the root of a / g. *)
Definition surd_sqrt x :=
  if x is Plain a then
    if guess_sqrt a is Some r then Some (Plain r)
    else omap (Surd (whole K 0)) (guess_sqrt (times a (fraction K 1 g)))
  else None.

Definition with_root := ExactRing (fun a p => Plain (fraction K a p))
  surd_plus surd_times surd_negate surd_sign surd_sqrt.

Variables (R : rcfType) (f : embedding K R).
Let r := Num.sqrt (of_Z R (Zpos g)).

Definition of_surd x :=
  match x with Plain a => f a | Surd a b => f a + f b * r end.

Let image_square : f square = r * r.
Proof. by rewrite image_whole -expr2 sqr_sqrtr // ltW // of_Z_gt0. Qed.

(* Where the two terms differ in sign, the conjugate has the sign of a. *)
Lemma of_surd_sign x : has_sign (surd_sign x) (of_surd x).
Proof.
case: x => [a|a b] /=; first exact: image_sign.
have normE : f (surd_norm a b) = (f a + f b * r) * (f a - f b * r).
  by rewrite !(image_plus, image_negate, image_times) image_square; ring.
have r_gt0 : 0 < r by rewrite sqrtr_gt0 of_Z_gt0.
have A := image_sign f a; have := image_sign f b.
rewrite -(has_signM _ _ r_gt0) => B; have := has_signD A B.
case: (sign_of a) (sign_of b) A B => [] [] //= A B _.
  rewrite -(@has_signM _ _ _ (f a - f b * r)) -?normE ?image_sign //.
  by rewrite subr_gt0 (lt_trans B).
rewrite -(@has_signM _ _ _ (- (f a - f b * r))).
  by rewrite mulrN -normE -image_negate image_sign.
by rewrite opprB subr_gt0 (lt_trans A).
Qed.

Definition embed_root : embedding with_root R.
Proof.
apply: (@Embedding with_root R of_surd); last exact: of_surd_sign.
- exact: image_fraction.
- by move=> [a|a b] [c|c e]; rewrite /= !image_plus; ring.
- move=> x y; case: x => [a|a b]; case: y => [c|c e];
  by rewrite /= !(image_plus, image_times) ?image_square; ring.
by move=> [a|a b]; rewrite /= !image_negate; ring.
Defined.

End Root.

Definition with_roots (gs : seq positive) :=
  foldr (fun g K => with_root K g) fractions gs.

Fixpoint embed_roots R gs : embedding (with_roots gs) R :=
  if gs is g :: rest then embed_root g (embed_roots R rest)
  else embed_fractions R.
