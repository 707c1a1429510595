(* What a certificate's statements of arithmetic assert
   (docs/certificate-format.md). This file proves nothing. Definitions.v and
   Meaning.v define the words. A point, a mixture or multipliers in a
   certificate are only witnesses, and so are not part of what it asserts. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Meaning.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section ArithmeticTerms.
Variables (R : rcfType) (t : R).

Definition is_greatest (P : R -> Prop) v := P v /\ forall z, P z -> z <= v.
Definition is_smallest (P : R -> Prop) v := P v /\ forall z, P z -> v <= z.

(** * Partitions *)

Definition is_harmonic d s v := least_harmonic_sum R d s = eval t v.

Definition is_gamma d k v := Gamma R d k = eval t v.

Definition part (parts : seq nat) (j : 'I_(size parts)) := nth 0%N parts j.
Arguments part : clear implicits.

Definition is_phi parts k v := Phi R (part parts) k = eval t v.

Definition is_phi_max d k v :=
  is_greatest (fun z => exists s (r : 'I_s -> nat),
                 [/\ (k < s)%N, parts_of d r & Phi R r k = z]) (eval t v).

(* z is the sum of the s - k smallest x_j: the least sum that leaves out k. *)
Definition sum_of_smallest s (x : 'I_s -> R) k z :=
  is_smallest (fun z => exists2 K : {set 'I_s},
                 #|K| = k & \sum_(j | j \notin K) x j = z) z.

Definition is_allocation parts k v :=
  is_greatest (fun z => exists x : 'I_(size parts) -> R,
                 [/\ forall j, 0 <= x j, \sum_j x j / (part parts j)%:R <= 1
                   & sum_of_smallest x k z]) (eval t v).

(** * Linear programs in n variables *)

(* A form lists its constant, and then its coefficient of each variable. *)
Definition form_at n (a : seq term) (x : nat -> R) :=
  (evals t a)`_0 + \sum_(j < n) (evals t a)`_j.+1 * x j.

(* A constraint (a, b) says that a <= b. *)
Definition is_feasible n (constraints : seq (seq term * seq term)) x :=
  (forall j, 0 <= x j) /\
  all (fun c => form_at n c.1 x <= form_at n c.2 x) constraints.

Variant goal := Maximise | Minimise.

Definition is_linear_program g n objective constraints v :=
  let reached z :=
    exists2 x, is_feasible n constraints x & form_at n objective x = z in
  if g is Maximise then is_greatest reached (eval t v)
  else is_smallest reached (eval t v).

End ArithmeticTerms.

Arguments part : clear implicits.
