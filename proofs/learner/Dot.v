(* The dot product is bilinear, symmetric and positive definite. A vector lies
   in a subspace exactly when every direction orthogonal to the subspace is
   orthogonal to the vector. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* Turns an equation between linear combinations of sums over one range into
   the equation between their terms. *)
Ltac termwise :=
  rewrite ?(mulr_sumr, =^~ sumrN, =^~ big_split) /=; apply: eq_bigr.

Section Dot.
Variables (R : realFieldType) (d : nat).
Implicit Types (u v w : 'rV[R]_d) (t : R).

(* As a product of matrices, it inherits their algebra. *)
Lemma dotE u v : dot u v = (u *m v^T) 0 0.
Proof. by rewrite mxE; apply: eq_bigr => k _; rewrite mxE. Qed.

(* The product is symmetric. *)
Lemma dotC u v : dot u v = dot v u.
Proof. by apply: eq_bigr => k _; rewrite mulrC. Qed.

(* It is linear on the left: this is the zero vector. *)
Lemma dot0l v : dot 0 v = 0.
Proof. by rewrite dotE mul0mx mxE. Qed.

(* A sum on the left. *)
Lemma dotDl u v w : dot (u + v) w = dot u w + dot v w.
Proof. by rewrite !dotE mulmxDl mxE. Qed.

(* A multiple on the left. *)
Lemma dotZl t u v : dot (t *: u) v = t * dot u v.
Proof. by rewrite !dotE -scalemxAl mxE. Qed.

(* An opposite on the left. *)
Lemma dotNl u v : dot (- u) v = - dot u v.
Proof. by rewrite -scaleN1r dotZl mulN1r. Qed.

(* A difference on the left. *)
Lemma dotBl u v w : dot (u - v) w = dot u w - dot v w.
Proof. by rewrite dotDl dotNl. Qed.

(* By symmetry it is linear on the right: this is the zero vector. *)
Lemma dot0r u : dot u 0 = 0.
Proof. by rewrite dotC dot0l. Qed.

(* A sum on the right. *)
Lemma dotDr u v w : dot u (v + w) = dot u v + dot u w.
Proof. by rewrite !(dotC u) dotDl. Qed.

(* A multiple on the right. *)
Lemma dotZr t u v : dot u (t *: v) = t * dot u v.
Proof. by rewrite !(dotC u) dotZl. Qed.

(* An opposite on the right. *)
Lemma dotNr u v : dot u (- v) = - dot u v.
Proof. by rewrite !(dotC u) dotNl. Qed.

(* A difference on the right. *)
Lemma dotBr u v w : dot u (v - w) = dot u v - dot u w.
Proof. by rewrite dotDr dotNr. Qed.

(* A finite sum on the right. *)
Lemma dot_sumr I (s : seq I) (P : pred I) u (f : I -> 'rV_d) :
  dot u (\sum_(i <- s | P i) f i) = \sum_(i <- s | P i) dot u (f i).
Proof. exact: (big_morph _ (dotDr u) (dot0r u)). Qed.

(* A linear combination on the right. *)
Lemma dot_combination (I : finType) (P : pred I) u c (x : I -> 'rV_d) :
  dot u (\sum_(i | P i) c i *: x i) = \sum_(i | P i) c i * dot u (x i).
Proof. by rewrite dot_sumr; apply: eq_bigr => i _; rewrite dotZr. Qed.

(* The product of a vector with itself is a sum of squares. *)
Lemma dot_ge0 u : 0 <= dot u u.
Proof. by apply: sumr_ge0 => k _; apply: sqr_ge0. Qed.

(* A sum of squares is 0 only if each term is. *)
Lemma dot_eq0 u : (dot u u == 0) = (u == 0).
Proof.
apply/eqP/eqP => [sum0|->]; last exact: dot0l.
apply/rowP => k; apply/eqP; rewrite mxE -sqrf_eq0; apply/eqP.
by apply: (psumr_eq0P _ sum0) => // l _; apply: sqr_ge0.
Qed.

(* So every other vector has a positive square. *)
Lemma dot_gt0 u : (0 < dot u u) = (u != 0).
Proof. by rewrite lt0r dot_eq0 dot_ge0 andbT. Qed.

(** * Duality *)

(* The vectors orthogonal to u. So (A <= perp u)%MS says that u is orthogonal
   to the subspace A. *)
Definition perp u : 'M[R]_d := kermx u^T.

(* The space perp u holds the vectors orthogonal to u. *)
Lemma sub_perp u v : (v <= perp u)%MS = (dot u v == 0).
Proof.
rewrite sub_kermx dotC dotE; apply/eqP/eqP => [->|entry0].
  by rewrite mxE.
by apply/rowP => k; rewrite ord1 entry0 mxE.
Qed.

(* What is orthogonal to the rows of a matrix is so to their span. *)
Lemma perp_dot m (A : 'M_(m, d)) u v :
  (A <= perp u)%MS -> (v <= A)%MS -> dot u v = 0.
Proof. by move=> Au vA; apply/eqP; rewrite -sub_perp (submx_trans vA). Qed.

(* The directions orthogonal to A form the kernel of its transpose. *)
Lemma perp_kermx m (A : 'M_(m, d)) u : (A <= perp u)%MS = (u <= kermx A^T)%MS.
Proof. by rewrite !sub_kermx -trmx_eq0 trmx_mul trmxK. Qed.

(* If v is outside A, some column of the cokernel of A detects it. *)
Lemma separating_direction m (A : 'M_(m, d)) v :
  ~~ (v <= A)%MS -> exists2 u, (A <= perp u)%MS & dot u v != 0.
Proof.
rewrite submxE => /rV0Pn[k detects]; exists (col k (cokermx A))^T.
  by rewrite sub_kermx trmxK colE mulmxA mulmx_coker mul0mx.
by rewrite dotC dotE trmxK colE mulmxA -colE mxE.
Qed.

(* A vector outside a span is told from it by some orthogonal direction. *)
Lemma submx_by_duality m (A : 'M_(m, d)) v :
  (forall u, (A <= perp u)%MS -> dot u v = 0) -> (v <= A)%MS.
Proof.
move=> orthogonal; apply: contraT => /separating_direction[u /orthogonal->].
by rewrite eqxx.
Qed.

End Dot.

(* The transpose is the adjoint. *)
Lemma dot_mulmx (R : realFieldType) m d (A : 'M[R]_(m, d)) u v :
  dot (u *m A) v = dot u (v *m A^T).
Proof. by rewrite !dotE trmx_mul trmxK mulmxA. Qed.
