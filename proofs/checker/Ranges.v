(* From an accepted check to a theorem on a whole range of Var.

   A plan cuts the range into open intervals and points, and gives each of them
   its own witness. The theorems by_checking and by_checking_numbers are what a
   generated file applies. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat Meaning Scalars.
From RiskRatio Require Import Rings Polynomials Quotients.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Whole gs w: the witness w serves throughout, with the square roots of gs.
   Split m l c r: the plans below m, at m and above m.
   Nowhere: the polynomial of Zero_between has no zero here. *)
Inductive plan W :=
| Whole of seq positive & W
| Split of term & plan W & plan W & plan W
| Nowhere.
Arguments Nowhere {W}.

Section Programs.
Variable K : exact_ring.

(* The scalars that know nothing of Var, and those where it is the number a. *)
Definition numbers := quotients (Written K Var).
Definition at_point a := quotients (read numbers a).

(* An end as a pair (a, D) that stands for a / D, where D = 0 means infinity. An
   end that cannot be computed counts as infinite, which only assumes less. *)
Definition end_of (side : Z) (e : option term) :=
  if omap (read numbers) e is Some (Known a ps)
  then (a, times_all (whole K 1) ps)
  else (whole K side, whole K 0).

(* The interval is the image of s > 0 under (a + b s) / (A + B s). *)
Definition on_interval modulus above below :=
  let: ((a, A), (b, B)) := (end_of (-1) above, end_of 1 below) in
  if sign_by_coefficients [:: A; B] is Positive then
    let ring := polynomials modulus [:: a; b] [:: A; B] in
    quotients (@Known ring [:: whole K 0; whole K 1] [::])
  else numbers.

Definition scalars_on modulus r :=
  match r with
  | At a => at_point a
  | Between above below => on_interval modulus above below
  | Zero_between _ _ _ => numbers
  end.

End Programs.

Definition polynomial_term p :=
  foldr (fun c e => Add (Int c) (Mul Var e)) (Int 0) p.

Section Plans.
Variables (W : Type) (check : W -> scalars -> bool).

Fixpoint follows modulus r (p : plan W) :=
  match p, r with
  | Whole gs w, _ => check w (scalars_on (with_roots gs) modulus r)
  | Split m lower middle upper, Between above below =>
    [&& follows modulus (Between above (Some m)) lower,
        follows modulus (At m) middle
      & follows modulus (Between (Some m) below) upper]
  | Nowhere, _ =>
    neq0 (read (scalars_on fractions [::] r) (polynomial_term modulus))
  | _, _ => false
  end.

Definition accepts r p :=
  if r is Zero_between modulus a b
  then follows modulus (Between (Some a) (Some b)) p
  else follows [::] r p.

End Plans.

Section Meanings.
Variables (K : exact_ring) (R : rcfType) (f : embedding K R) (t : R).

Definition number_meaning : meaning (numbers K) t :=
  @quotient_meaning K R f t (Written K Var) erefl.

(* The end a / D lies on the side of t that the sign says. *)
Lemma end_ofP side e : let: (a, D) := end_of K side e in
  (f a = of_Z R side /\ f D = 0) \/
  exists2 x, e = Some x & 0 < f D /\ f a = eval t x * f D.
Proof.
have infinite : f (whole K side) = of_Z R side /\ f (whole K 0) = 0.
  by rewrite !image_whole.
case: e => [x|]; last by left.
rewrite /end_of [omap _ _]/=; have := value_read number_meaning x; rewrite /=.
case: read_term; try by left.
move=> a ps /= xE; right; exists x => //.
by rewrite image_times_all image_whole mulr1 -xE divfK ?lt0r_neq0
    ?denominator_gt0.
Qed.

Lemma meaning_on modulus r :
  inside t r -> eval t (polynomial_term modulus) = 0 ->
  inhabited (meaning (scalars_on K modulus r) t).
Proof.
have any := inhabits number_meaning.
case: r => //= [a tE _|above below /andP[over under] vanishes].
  by split; apply: (@quotient_meaning K R f); rewrite of_read_term.
rewrite /on_interval; have := end_ofP (-1) above; have := end_ofP 1 below.
case: end_of => b B upper; case: end_of => a A lower.
have left_gt0 : 0 < t * f A - f a.
  case: lower over => [[-> ->] _|[x -> [A_gt0 ->]] over].
    by rewrite mulr0 sub0r opprK ltr01.
  by rewrite subr_gt0 ltr_pM2r.
have right_gt0 : 0 < f b - t * f B.
  case: upper under => [[-> ->] _|[x -> [B_gt0 ->]] under].
    by rewrite mulr0 subr0 ltr01.
  by rewrite subr_gt0 ltr_pM2r.
have s_gt0 := divr_gt0 left_gt0 right_gt0.
case: sign_by_coefficients (sign_by_coefficientsP f [:: A; B] s_gt0) =>
    // v_gt0.
have tE : value_at f ((t * f A - f a) / (f b - t * f B)) [:: a; b] =
    t * value_at f ((t * f A - f a) / (f b - t * f B)) [:: A; B].
  by rewrite /=; field; rewrite lt0r_neq0.
have zero : foldr (fun c x => of_Z R c + t * x) 0 modulus = 0.
  by rewrite -[RHS]vanishes; elim: (modulus) => //= c p ->.
split; apply: (@quotient_meaning _ R (embed_polynomials s_gt0 v_gt0 tE zero)).
by rewrite of_element /= !image_whole mulr0 addr0 mulr1 add0r.
Qed.

End Meanings.

Section Soundness.
Variables (W : Type) (S : forall R : rcfType, R -> Prop).
Variable check : W -> scalars -> bool.
Hypothesis check_sound : sound S check.

Lemma follows_sound modulus p r (R : rcfType) (t : R) :
  follows check modulus r p -> inside t r ->
  eval t (polynomial_term modulus) = 0 -> S t.
Proof.
move=> + + vanishes; elim: p r => [gs w|m lower L middle M upper U|] r /=.
- move=> accepted /(meaning_on (embed_roots R gs))/(_ vanishes)[f].
  exact: check_sound f accepted.
- case: r => // above below /and3P[/L {}L /M {}M /U {}U] /andP[over under].
  case: (ltrgtP t (eval t m)) => [less|more|//].
    by apply: L; apply/andP.
  by apply: U; apply/andP.
move=> nonzero /(@meaning_on _ _ (embed_fractions R) _ [::])/(_ erefl)[f].
by have := neq0P f nonzero; rewrite value_read vanishes eqxx.
Qed.

Theorem by_checking r p : accepts check r p = true ->
  forall (R : rcfType) (t : R), inside t r -> S t.
Proof.
case: r => [a|a b|modulus a b] accepted R t.
- by move/(follows_sound accepted); apply.
- by move/(follows_sound accepted); apply.
case=> between vanishes; apply: follows_sound accepted between _.
by rewrite -[RHS]vanishes; elim: (modulus) => //= c q ->.
Qed.

(* For a statement that does not mention Var. *)
Theorem by_checking_numbers p : accepts check (Between None None) p = true ->
  forall (R : rcfType) (t : R), S t.
Proof. by move=> accepted R t; apply: by_checking accepted _ _ _. Qed.

End Soundness.
