(* The block datasets (prop:blocks). One row sits at each vertex of each
   simplex. The labels are chosen so that a given vector is the best fit, all
   residuals in a block are equal, and block j adds a given energy to L*. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Dot LeastSquares Learner Simplices.
Import GRing.Theory Num.Theory Order.TTheory.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section SimplexDataset.
Variables (R : rcfType) (d s : nat) (block : 'I_d -> 'I_s).
Variables (energies : 'I_s -> R) (centre : 'rV[R]_d).
Hypothesis s_gt0 : (0 < s)%N.
Hypothesis energies_gt0 : forall j, 0 < energies j.
Local Notation N := (#|vertex d s|%:R : R).
Local Notation x := (corner R block).

(* Each block has a vertex, and there is a block. *)
Lemma has_vertex : (0 < #|vertex d s|)%N.
Proof. by rewrite card_vertex ltn_addl. Qed.

(* The residual in block j. *)
Definition offset j := Num.sqrt (N * energies j / #|simplex block j|%:R).

Definition simplex_dataset : dataset R d :=
  Dataset x (fun v => dot centre (x v) + offset (block_of block v)) has_vertex.

Local Notation D := simplex_dataset.

(* It is the root of a positive number. *)
Lemma offset_gt0 j : 0 < offset j.
Proof.
by rewrite sqrtr_gt0 divr_gt0 ?mulr_gt0 // ltr0n ?has_vertex ?card_simplex.
Qed.

(* This is what the offset was chosen for. *)
Lemma offset_energy j : offset j ^+ 2 *+ #|simplex block j| = N * energies j.
Proof.
rewrite sqr_sqrtr; last by rewrite ltW // -sqrtr_gt0 offset_gt0.
by rewrite -[LHS]mulr_natr divfK // pnatr_eq0 card_simplex.
Qed.

(* A residual is the offset, less the error against the centre. *)
Lemma simplex_residual w (v : D) :
  residual w v = offset (block_of block v) - dot (w - centre) (x v).
Proof. by rewrite /residual /= dotBl opprB addrCA addrA. Qed.

(* At the centre only the offset is left. *)
Lemma centre_residual j (v : D) :
  v \in simplex block j -> residual centre v = offset j.
Proof. by rewrite inE simplex_residual subrr dot0l subr0 => /eqP->. Qed.

(* So each block has the energy that it was given. *)
Lemma simplex_energy j :
  \sum_(v in simplex block j) residual centre (v : D) ^+ 2 = N * energies j.
Proof.
by rewrite -offset_energy -sumr_const; apply: eq_bigr => v /centre_residual->.
Qed.

(* The gradients of a block sum to zero, as its vertices do. *)
Lemma simplex_gradients j :
  \sum_(v in simplex block j) gradient centre (v : D) = 0.
Proof.
under eq_bigr => v v_in do rewrite /gradient (centre_residual v_in).
by rewrite -scaler_sumr sum_corners scaler0.
Qed.

(* The normal equations hold, block by block. *)
Lemma centre_normal : normal (uniform D) x (@residual R d D centre).
Proof.
rewrite /normal; under eq_bigr do rewrite -scalerA.
rewrite -scaler_sumr (sum_by_simplices block) big1 ?scaler0 // => j _.
exact: simplex_gradients.
Qed.

(* A solution of the normal equations is a best fit. *)
Lemma centre_is_best : minimises (loss D) centre.
Proof. exact: (normal_best_fit (@uniform_ge0 R d D) centre_normal). Qed.

(* Pythagoras. *)
Lemma simplex_loss w :
  loss D w = loss D centre + (\sum_v dot (w - centre) (x v) ^+ 2) / N.
Proof.
rewrite mulrC mulr_sumr.
exact: (pythagoras (y := @label R d D) w centre_normal).
Qed.

(* Add up the blocks. *)
Lemma total_energy :
  \sum_(v : D) residual centre v ^+ 2 = N * \sum_j energies j.
Proof.
rewrite (sum_by_simplices block) mulr_sumr.
by apply: eq_bigr => j _; apply: simplex_energy.
Qed.

(* The loss is the mean of those squares. *)
Lemma centre_loss : loss D centre = \sum_j energies j.
Proof.
rewrite /loss /objective -mulr_sumr total_energy mulKf //.
by rewrite pnatr_eq0 -lt0n has_vertex.
Qed.

End SimplexDataset.
