(* Polynomials in Var as an exact ring, with the signs that they keep on an
   interval. A polynomial is the list of its coefficients, the constant first.

   The interval is the image of s > 0 under t = u(s) / v(s). A polynomial in s
   whose coefficients agree in sign has that sign. If they disagree, the half
   line is cut at 1, and each part is mapped onto the half line again.

   Products are reduced by a modulus, a polynomial that vanishes at t. So the
   same ring serves a number field. The modulus [::] reduces nothing. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat Meaning Scalars Rings.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* How often an interval may be cut in the search for a sign. *)
Definition deepest_cut := 16%nat.

Definition same_verdict s s' :=
  match s, s' with
  | Positive, Positive | Negative, Negative => true
  | _, _ => false
  end.

Section Programs.
Variable K : exact_ring.
Implicit Types (p q u v : seq K) (c : K).

(* c + Var * p, with no zero as its leading coefficient. *)
Definition push c p :=
  if p is [::] then (if sign_of c is Null then [::] else [:: c]) else c :: p.

Fixpoint poly_plus p q :=
  match p, q with
  | a :: p', b :: q' => push (plus a b) (poly_plus p' q')
  | [::], r | r, [::] => r
  end.

Definition poly_scale c p := map (times c) p.

Fixpoint poly_times p q :=
  if p is c :: p'
  then poly_plus (poly_scale c q) (push (whole K 0) (poly_times p' q))
  else [::].

(* The pair (p(u / v) * w, w), where w is a power of v. *)
Fixpoint substitute u v p :=
  if p is c :: p' then
    let: (q, w) := substitute u v p' in
    let w' := if p' is [::] then w else poly_times v w in
    (poly_plus (poly_scale c w') (poly_times u q), w')
  else ([::], [:: whole K 1]).

Definition sign_by_coefficients p :=
  foldr (fun c => sign_of_sum (sign_of c)) Null p.

(* The sign on s > 0: at 1, at 1 + 2 s, and at 1 / (1 + 2 s). *)
Fixpoint half_line_sign depth p :=
  match sign_by_coefficients p, depth with
  | Unknown, depth'.+1 =>
    let unit := [:: whole K 1] in let line := [:: whole K 1; whole K 2] in
    let part u v := half_line_sign depth' (substitute u v p).1 in
    let s := part unit unit in
    if same_verdict s (part line unit) then
      if same_verdict s (part unit line) then s else Unknown
    else Unknown
  | s, _ => s
  end.

Variables (modulus : seq Z) (u v : seq K).

Definition interval_sign p :=
  match p with
  | [::] => Null
  | [:: c] => sign_of c
  | _ => half_line_sign deepest_cut (substitute u v p).1
  end.

(* The modulus over its leading coefficient, with the opposite sign. *)
Definition reducer :=
  [seq fraction K (Z.opp z) (Z.to_pos (last Z0 modulus)) | z <- modulus].

Definition reduce_top p :=
  if size p == size modulus
  then poly_plus p (poly_scale (last (whole K 0) p) reducer) else p.

Definition reduce p :=
  if (0 < size modulus <= size p)%nat
  then foldr (fun c q => reduce_top (c :: q)) [::] p else p.

Definition poly_sqrt p :=
  if p is [:: c] then omap (push^~ [::]) (guess_sqrt c) else Some [::].

Definition polynomials := ExactRing (fun a n => push (fraction K a n) [::])
  poly_plus (fun p q => reduce (poly_times p q)) (map (@negate K))
  interval_sign poly_sqrt.

End Programs.

Section Values.
Variables (K : exact_ring) (R : rcfType) (f : embedding K R).
Implicit Types (p q u v : seq K) (c : K) (s t : R).

Fixpoint value_at t p := if p is c :: p' then f c + t * value_at t p' else 0.

Lemma value_push t c p : value_at t (push c p) = f c + t * value_at t p.
Proof.
case: p => //=; case: sign_of (image_sign f c) => //= /eqP->.
by rewrite mulr0 addr0.
Qed.

Lemma value_plus t p q :
  value_at t (poly_plus p q) = value_at t p + value_at t q.
Proof.
elim: p q => [|a p IH] [|b q]; rewrite /= ?add0r ?addr0 //.
by rewrite value_push IH image_plus mulrDr addrACA.
Qed.

Lemma value_scale t c p : value_at t (poly_scale c p) = f c * value_at t p.
Proof.
by elim: p => [|a p IH]; rewrite /= ?mulr0 // IH image_times mulrDr mulrCA.
Qed.

Lemma value_times t p q :
  value_at t (poly_times p q) = value_at t p * value_at t q.
Proof.
elim: p => [|c p IH] /=; first by rewrite mul0r.
by rewrite value_plus value_scale value_push image_whole IH add0r mulrDl mulrA.
Qed.

Lemma value_unit t : value_at t [:: whole K 1] = 1.
Proof. by rewrite /= image_whole mulr0 addr0. Qed.

(* If t = u(s) / v(s), then p(t) has the sign of the new polynomial at s. *)
Lemma substitute_sign u v p s t r :
  0 < value_at s v -> value_at s u = t * value_at s v ->
  has_sign r (value_at s (substitute u v p).1) = has_sign r (value_at t p).
Proof.
move=> v_gt0 uE; suff [w_gt0 ->] : let: qw := substitute u v p in
    0 < value_at s qw.2 /\ value_at s qw.1 = value_at t p * value_at s qw.2.
  exact: has_signM.
elim: p => [|c p]; first by rewrite [substitute _ _ _]/= value_unit mulr1 ltr01.
rewrite [substitute _ _ (_ :: _)]/=; case: substitute => q w /= [w_gt0 qE].
rewrite value_plus value_scale value_times uE qE.
case: p {qE} => [|b p]; first by split=> //=; ring.
by rewrite value_times mulr_gt0 //; split=> //; ring.
Qed.

Lemma sign_by_coefficientsP s p :
  0 < s -> has_sign (sign_by_coefficients p) (value_at s p).
Proof.
move=> s_gt0; elim: p => //= c p IH.
by apply: has_signD (image_sign f c) _; rewrite mulrC has_signM.
Qed.

Lemma half_line_signP depth p s :
  0 < s -> has_sign (half_line_sign depth p) (value_at s p).
Proof.
elim: depth p s => [|n IH] p s s_gt0 /=.
  by case: sign_by_coefficients (sign_by_coefficientsP p s_gt0).
case: sign_by_coefficients (sign_by_coefficientsP p s_gt0) => // _.
set unit := [:: whole K 1]; set line := [:: _; _].
have part u v x : 0 < x -> 0 < value_at x v ->
    value_at x u = s * value_at x v ->
    has_sign (half_line_sign n (substitute u v p).1) (value_at s p).
  by move=> x_gt0 v_gt0 uE; rewrite -(substitute_sign _ _ v_gt0 uE) IH.
have two_gt0 : 0 < 2%:R :> R by rewrite ltr0n.
have lineE y : value_at ((y - 1) / 2%:R) line = y.
  by rewrite /= !image_whole mulr0 addr0 divfK ?lt0r_neq0 // addrC subrK.
have same r r' : same_verdict r r' -> r = r' by case: r r' => [] [].
case: ifP => // /same above; case: ifP => // /same below.
case: (ltrgtP s 1) => [s_lt1|s_gt1|s1].
- rewrite below; apply: (part _ _ ((s^-1 - 1) / 2%:R));
    rewrite ?lineE ?invr_gt0 //.
    by rewrite divr_gt0 // subr_gt0 invf_gt1.
  by rewrite value_unit mulfV ?lt0r_neq0.
- rewrite above; apply: (part _ _ ((s - 1) / 2%:R)).
  + by rewrite divr_gt0 // subr_gt0.
  + by rewrite value_unit ltr01.
  by rewrite lineE value_unit mulr1.
by apply: (part _ _ 1); rewrite ?value_unit ?s1 ?mulr1 ?ltr01.
Qed.

Variables (modulus : seq Z) (u v : seq K) (s t : R).
Hypotheses (s_gt0 : 0 < s) (v_gt0 : 0 < value_at s v).
Hypothesis in_interval : value_at s u = t * value_at s v.
Hypothesis vanishes : foldr (fun z x => of_Z R z + t * x) 0 modulus = 0.

Lemma value_reducer : value_at t (reducer K modulus) = 0.
Proof.
rewrite /reducer; move: (Z.to_pos _) => n.
rewrite -[RHS](mul0r (- (of_Z R (Zpos n))^-1)) -[X in X * _]vanishes.
elim: (modulus) => [|c m IH]; first by rewrite mul0r.
by rewrite /= IH image_fraction of_ZN /=; ring.
Qed.

Lemma value_reduce p : value_at t (reduce modulus p) = value_at t p.
Proof.
have top q : value_at t (reduce_top modulus q) = value_at t q.
  rewrite /reduce_top; case: ifP => // _.
  by rewrite value_plus value_scale value_reducer mulr0 addr0.
by rewrite /reduce; case: ifP => // _; elim: p => //= c p <-; rewrite top.
Qed.

Definition embed_polynomials : embedding (polynomials modulus u v) R.
Proof.
apply: (@Embedding (polynomials modulus u v) R (value_at t)).
- by move=> a n; rewrite value_push mulr0 addr0 image_fraction.
- exact: value_plus.
- by move=> p q; rewrite value_reduce value_times.
- elim=> [|c p /= ->]; first by rewrite oppr0.
  by rewrite image_negate mulrN opprD.
have general p := half_line_signP deepest_cut (substitute u v p).1 s_gt0.
case=> [|c [|b p]]; [exact: eqxx | by rewrite /= mulr0 addr0 image_sign |].
by rewrite -(substitute_sign _ _ v_gt0 in_interval); apply: general.
Defined.

End Values.
