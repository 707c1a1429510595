(* Section 10 of the paper, "Discussion and open problems": statement 54. This
   file proves nothing. Definitions.v defines the words. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions.
Local Open Scope ring_scope.

Section Section10.
Variable R : rcfType.

(* This is open: no theorem here proves it or refutes it. *)
Definition Conjecture_54 : Prop :=
  forall d k : nat, (1 <= k <= d - 1)%N ->
  F_equals d (d + k) (1 + Gamma R d k).

(* The cells for which it is proved. *)
Definition Conjecture_54_cells : Prop :=
  forall d k : nat, (1 <= k <= d - 1)%N -> (d <= 3 * k)%N \/ (d <= 6)%N ->
  F_equals d (d + k) (1 + Gamma R d k).

End Section10.
