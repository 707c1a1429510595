(* What the statements of a certificate assert (docs/certificate-format.md).
   This file proves nothing. It says how written numbers become elements of a
   real closed field R, how written rows become a dataset, and what each kind
   of statement on a dataset means, in the terms of Definitions.v.

   Notation of Mathematical Components, besides that in Definitions.v:
     u`_k            entry k of the list u, or 0 if there is none
     Some v, None    the value v, and infinity *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(** * Written numbers *)

(* Var is the parameter of a family, or the generator of a number field. *)
Inductive term :=
| Int of Z
| Var
| Add of term & term
| Sub of term & term
| Mul of term & term
| Div of term & term
| Neg of term
| Pow of term & nat
| Sqrt of term.

Definition integer_of e := if e is Int z then Some z else None.
Definition of_integer z := Int z.

Declare Scope written_scope.
Delimit Scope written_scope with written.
Bind Scope written_scope with term.
Number Notation term of_integer integer_of : written_scope.
Infix "+" := Add : written_scope.
Infix "-" := Sub : written_scope.
Infix "*" := Mul : written_scope.
Infix "/" := Div : written_scope.
Infix "^" := Pow : written_scope.
Notation "- e" := (Neg e) : written_scope.

(* The values of Var of which a theorem speaks. An end None is infinite, and a
   polynomial lists its coefficients from the constant term up. *)
Variant range :=
| At of term
| Between of option term & option term
| Zero_between of seq Z & term & term.

(* The key "data" of a case. A row holds its features, and then its label. *)
Record table := Table {
  written_rows : seq (seq term);
  written_masses : seq term;
  written_metric : option (seq (seq term))
}.

(* The numbers of rows and of features. A table has at least one row. *)
Definition height T := (size (written_rows T)).-1.+1.
Definition width T := (size (head [::] (written_rows T))).-1.

Local Open Scope ring_scope.

Section Meaning.
Variables (R : rcfType) (t : R).

Definition of_Z (z : Z) : R :=
  match z with
  | Z0 => 0
  | Zpos p => (Pos.to_nat p)%:R
  | Zneg p => - (Pos.to_nat p)%:R
  end.

(* The value of a term when Var is t. *)
Fixpoint eval (e : term) : R :=
  match e with
  | Int z => of_Z z
  | Var => t
  | Add a b => eval a + eval b
  | Sub a b => eval a - eval b
  | Mul a b => eval a * eval b
  | Div a b => eval a / eval b
  | Neg a => - eval a
  | Pow a n => eval a ^+ n
  | Sqrt a => Num.sqrt (eval a)
  end.

Definition evals (u : seq term) := map eval u.
Definition eval_opt (v : option term) := omap eval v.

Definition between (above below : option term) :=
  (if above is Some a then eval a < t else true) &&
  (if below is Some b then t < eval b else true).

Definition inside (r : range) : Prop :=
  match r with
  | At a => t = eval a
  | Between above below => between above below
  | Zero_between p a b =>
    between (Some a) (Some b) /\ foldr (fun c x => of_Z c + t * x) 0 p = 0
  end.

Definition vector d (u : seq R) : 'rV[R]_d := \row_k u`_k.

Definition square_matrix d (A : seq (seq term)) : 'M[R]_d :=
  \matrix_(j, k) (evals (nth [::] A j))`_k.

(** * Written datasets *)

Variable T : table.
Local Notation d := (width T).

Definition written_row i := evals (nth [::] (written_rows T) i).

Definition dataset_of : dataset R d :=
  Dataset (fun i : 'I_(height T) => vector d (written_row i))
          (fun i => (written_row i)`_d)
          (eq_ind_r (leq 1) (ltn0Sn _) (card_ord (height T))).
Local Notation D := dataset_of.

(* The number of a row, counted from 0. *)
Definition number (i : D) : nat := (i : 'I_(height T)).

Definition mass (i : D) :=
  let p := evals (written_masses T) in
  p`_(number i) / \sum_(j : D) p`_(number j).

Definition metric : 'M[R]_d :=
  if written_metric T is Some M then square_matrix d M else 1%:M.

(* The data are valid, and the output w* of the masses has the property P. *)
Definition at_fit (P : 'rV[R]_d -> Prop) := exists wstar,
  [/\ valid_data mass metric wstar, metric_output metric mass wstar & P wstar].

(* The keys "rows" and "weights". A row that is not named has the weight 0. *)
Definition weight (rows : seq nat) (weights : seq term) (i : D) :=
  (evals weights)`_(index (number i) rows).

Definition dimension_of (S : {set D}) := \rank (span_of S).

(** * The kinds of statement on a dataset *)

Definition is_rank (rows : seq nat) r :=
  dimension_of [set i | number i \in rows] = r.

Definition is_minimizer (w : seq term) :=
  size w = d /\ at_fit (fun wstar => wstar = vector d (evals w)).

Definition is_residuals (r : seq term) :=
  size r = height T /\
  at_fit (fun wstar => forall i : D, residual wstar i = (evals r)`_(number i)).

Definition is_loss v := at_fit (fun wstar => objective mass wstar = eval v).

(* With no selection, the weights are the masses. *)
Definition is_moment (chosen : option (seq nat * seq term)) H :=
  let a := if chosen is Some (rows, weights) then weight rows weights else mass
  in shape H = nseq d d /\
     \sum_(i : D) a i *: ((feature i)^T *m feature i) = square_matrix d H.

(* The weights a are a selection of at most n rows, up to a positive factor. *)
Definition selects n (a : D -> R) :=
  exists2 c, 0 < c & selection n (fun i => c * a i).

Definition is_output rows weights (w : seq term) :=
  let a := weight rows weights in
  [/\ size w = d, selects (height T) a
    & at_fit (fun=> metric_output metric a (vector d (evals w)))].

Definition is_ratio rows weights n v :=
  let a := weight rows weights in
  selects n a /\ at_fit (fun wstar =>
    exists2 w, metric_output metric a w & ratio_of mass wstar w = eval_opt v).

(* The two lists: residuals, and ratios, with each row left out in turn. *)
Definition is_held_out (r : seq term) (v : seq (option term)) :=
  [/\ size r = height T, size v = height T & at_fit (fun wstar =>
    forall i : D, exists w,
      [/\ metric_output metric (fun j => if j == i then 0 else mass j) w,
          residual w i = (evals r)`_(number i)
        & ratio_of mass wstar w = eval_opt (nth None v (number i))])].

(* Some selection of at most n rows has the output w. With full_rank, only the
   selections count whose features span as much as those of all rows. *)
Definition is_reached n (full_rank : bool) w := exists a : D -> R,
  [/\ selection n a, metric_output metric a w
    & full_rank -> dimension_of [set i | a i != 0] = dimension_of [set: D]].

(* No selection has a ratio below v. *)
Definition is_lower_bound n full_rank v := at_fit (fun wstar =>
  forall w, is_reached n full_rank w ->
    ~~ less (ratio_of mass wstar w) (eval_opt v)).

(* Every bound above v is beaten by some selection. *)
Definition is_upper_bound n full_rank v := at_fit (fun wstar =>
  forall c, less (eval_opt v) (Some c) ->
    exists2 w, is_reached n full_rank w
      & less (ratio_of mass wstar w) (Some c)).

(* The infimum of the ratio is v. *)
Definition is_optimum n full_rank v :=
  is_lower_bound n full_rank v /\ is_upper_bound n full_rank v.

End Meaning.

Arguments mass {R} t T i.
Arguments weight {R} t T rows weights i.
Arguments at_fit {R} t T P.
Arguments is_reached {R} t T n full_rank w.

(** * The kind "root" *)

(* The number v lies between the ends, and e vanishes at v and nowhere else. *)
Definition is_root (R : rcfType) (t : R) (above below : option term) e v :=
  [/\ if above is Some a then eval t a < eval t v else true,
      if below is Some b then eval t v < eval t b else true
    & eval t e = 0 <-> t = eval t v].
