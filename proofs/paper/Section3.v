(* Section 3 of the paper, "The budget 2d - 1": statements 8 to 11. This file
   proves nothing. Terms.v and Definitions.v define the words. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Section3.
Variable R : rcfType.

(* In a whitened system, some strictly convex selection of at most 2d - 1 rows
   has an excess of at most 1/d. The section takes d >= 1 throughout. *)
Definition Theorem_8 : Prop :=
  forall d (D : dataset R d),
  (0 < d)%N -> whitened D -> attains D (2 * d - 1) d%:R^-1.

(* On every dataset, the budget 2d - 1 has a ratio of at most 1 + 1/d. *)
Definition Theorem_9 : Prop :=
  forall d (D : dataset R d),
  (0 < d)%N -> ratio_at_most D (2 * d - 1) (1 + d%:R^-1).

(* No smaller number will do. *)
Definition Theorem_10 : Prop :=
  forall d, (0 < d)%N -> F_at_least d (2 * d - 1) (1 + d%:R^-1 : R).

(* So that is the value of F, and F(2,3) = 3/2. *)
Definition Corollary_11 : Prop :=
  (forall d, (0 < d)%N -> F_equals d (2 * d - 1) (1 + d%:R^-1 : R)) /\
  F_equals 2 3 (3%:R / 2%:R : R).

End Section3.
