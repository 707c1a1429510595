(* Definition 14 of the paper asks for orthogonal blocks after whitening, and
   has_blocks of Definitions.v asks for a direct sum before it. This file shows
   that whitening leads from the second to the first, with the same energies. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span LeastSquares Learner.
From RiskRatio Require Import OneBlock Terms Section5.
From RiskRatio Require Import StrictSelections WhiteningMap.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * Whitened systems *)

Section Whitened.
Variables (R : rcfType) (d s : nat) (D : dataset R d).
Variables (r : 'I_s -> nat) (E : 'I_s -> 'M[R]_d).
Hypothesis white : whitened D.

(* At the optimum 0, a residual is the label. *)
Lemma residual_at_0 (i : D) : residual 0 i = label i.
Proof. by rewrite /residual dot0l subr0. Qed.

(* So the two kinds of gradient agree. *)
Lemma gradient_at_0 (i : D) : gradient 0 i = grad D i.
Proof. by rewrite /gradient residual_at_0. Qed.

(* And so do the two kinds of energy. *)
Lemma energy_at_0 P : energy D 0 P = energy_of_block D P.
Proof.
rewrite /energy mulrC; under eq_bigr do rewrite residual_at_0.
rewrite whitened_labels //; congr (_ * _).
by apply: eq_bigr => i _; rewrite residual_at_0.
Qed.

(* Their circuits are the same. *)
Lemma circuit_at_0 (C : {set D}) :
  pos_circuit (grad D) C <-> positive_circuit 0 C.
Proof.
have same S : pos_dependent (grad D) S <-> positively_dependent 0 S.
  have sums c :
      \sum_(i in S) c i *: gradient 0 i = \sum_(i in S) c i *: grad D i.
    by apply: eq_bigr => i _; rewrite gradient_at_0.
  split=> -[some [c]].
  - by case; rewrite -sums; split=> //; exists c.
  - by rewrite sums; split=> //; exists c.
by split=> -[/same dependent minimal]; split=> // B /minimal + /same.
Qed.

(* And so are their spans. *)
Lemma span_at_0 (C : {set D}) :
  (\sum_(i in C) <<gradient 0 i>>)%MS = lin_span (grad D) C.
Proof. by apply: eq_bigr => i _; rewrite gradient_at_0. Qed.

(* Forget that the blocks are orthogonal. *)
Lemma circuit_blocks_direct : circuit_blocks D r E -> has_blocks D 0 r E.
Proof.
case=> _ parts ranks /eqP fill _ inside circuits; split=> // [w||j].
- by rewrite !whitened_loss // lerD2l {1}/excess dot0l dot_ge0.
- by rewrite whitened_loss // /excess dot0l addr0 ltr01.
have [C [/circuit_at_0 circ size _] spanning] := circuits j.
by exists C; rewrite span_at_0.
Qed.

(* Take the predictor w that acts like u on the block of u, and like 0 on the
   others. The covariance is the identity, so w lies in that block, and is u. *)
Lemma direct_blocks_orthogonal j l (u v : 'rV[R]_d) :
  (forall i : D, exists j, (feature i <= E j)%MS) ->
  (forall p : 'I_s -> 'rV[R]_d, exists w,
     forall j v, (v <= E j)%MS -> dot w v = dot (p j) v) ->
  j != l -> (u <= E j)%MS -> (v <= E l)%MS -> dot u v = 0.
Proof.
move=> inside glue jl u_in v_in.
have [w acts] := glue (fun k => if k == j then u else 0).
have w_in : (w <= E j)%MS.
  rewrite -(eqmx_scale _ (lt0r_neq0 (size_gt0 D))) -whitened_frame //.
  apply: summx_sub => i _; have [k in_k] := inside i; rewrite (acts k) //.
  by case: eqP => [<-|_]; rewrite ?dot0l ?scale0r ?sub0mx // scalemx_sub.
have /eqP : dot (w - u) (w - u) = 0.
  by rewrite dotBl (acts j) ?eqxx ?subrr // addmx_sub ?eqmx_opp.
rewrite dot_eq0 subr_eq0 => /eqP<-.
by rewrite (acts l) // eq_sym (negbTE jl) dot0l.
Qed.

(* So in a whitened system, blocks with a direct sum are orthogonal. *)
Lemma direct_circuit_blocks : has_blocks D 0 r E -> circuit_blocks D r E.
Proof.
move=> blocks; have [_ _ parts ranks /eqP fill inside circuits] := blocks.
split=> // [j l u v|j].
  exact: (direct_blocks_orthogonal inside (glue_predictors blocks)).
have [C [/circuit_at_0 circ size]] := circuits j; rewrite span_at_0 => spanning.
by exists C => //; split=> //; rewrite (eqmxP spanning).
Qed.

End Whitened.

(** * Whitening a dataset with blocks *)

Section Whitening.
Variables (R : rcfType) (d s : nat) (D : dataset R d) (wstar : 'rV[R]_d).
Variables (r : 'I_s -> nat) (E : 'I_s -> 'M[R]_d).
Hypothesis blocks : has_blocks D wstar r E.

(* The circuits alone span the space. *)
Lemma blocks_full_rank : row_full (span_of [set: D]).
Proof.
rewrite -col_leq_rank -[leqLHS](blocks_span blocks); apply: mxrankS.
apply/sumsmx_subP => j _.
have [C [_ _ /andP[_ /submx_trans]]] := block_circuit blocks j; apply.
apply/(span_on_subP (gradient wstar)) => i _.
by rewrite scalemx_sub // (mem_span_on (@feature R d D)) ?inE.
Qed.

(* So the dataset can be whitened. *)
Lemma blocks_covariance : positive_definite (covariance D).
Proof. exact/covariance_positiveP/blocks_full_rank. Qed.

Variable S : 'M[R]_d.
Hypothesis root : S^T *m S = covariance D.
Local Notation W := (whitening D wstar S).
Local Notation scale := (Num.sqrt (loss D wstar)).

Definition whitened_block j := E j *m invmx S.

Let unitS : S \in unitmx := square_root_unit blocks_covariance root.

Let free : row_free (invmx S).
Proof. by rewrite row_free_unit unitmx_inv. Qed.

Let scale_neq0 : scale != 0.
Proof. by rewrite lt0r_neq0 // sqrtr_gt0 (loss_is_positive blocks). Qed.

Let white : whitened W.
Proof.
apply: whitening_whitened root; first exact: blocks_covariance.
- exact: fit_is_best blocks.
- exact: loss_is_positive blocks.
Qed.

(* The gradients are moved by one invertible map, which keeps relations. *)
Lemma whitening_dependent (C : {set D}) :
  pos_dependent (grad W) C <-> positively_dependent wstar C.
Proof.
have same c : (\sum_(i in C) c i *: grad W i == 0)
            = (\sum_(i in C) c i *: gradient wstar i == 0).
  under eq_bigr do rewrite whitening_grad scalemxAl.
  rewrite -mulmx_suml -scalemxAr scaler_eq0 invr_eq0 (negbTE scale_neq0).
  by rewrite mulmx_free_eq0.
split=> -[some [c]].
- by case=> positive /eqP; rewrite same => /eqP; split=> //; exists c.
- by move=> positive /eqP; rewrite -same => /eqP; split=> //; exists c.
Qed.

(* It moves their spans too. *)
Lemma whitening_span (C : {set D}) :
  (lin_span (grad W) C :=: span_on (gradient wstar) C *m invmx S)%MS.
Proof.
apply: eqmx_trans (span_on_mulmx _ _ _); apply: eqmx_sums => i _.
rewrite whitening_grad -scalemxAr.
by rewrite (eq_genmx (eqmx_scale _ _)) ?invr_eq0.
Qed.

(* A predictor for the moved blocks is a moved predictor. *)
Lemma glue_whitened (p : 'I_s -> 'rV[R]_d) : exists w,
  forall j v, (v <= whitened_block j)%MS -> dot w v = dot (p j) v.
Proof.
have [w acts] := glue_predictors blocks (fun j => p j *m (invmx S)^T).
exists (w *m S^T) => j v v_in; rewrite dot_mulmx trmxK (acts j).
  by rewrite dot_mulmx trmxK mulmxK.
by rewrite -[E j](mulmxKV unitS) submxMr.
Qed.

(* Each clause carries over, and orthogonality comes with whitening. *)
Theorem whitening_blocks : circuit_blocks W r whitened_block.
Proof.
have ranks j : \rank (whitened_block j) = r j.
  by rewrite mxrankMfree // (block_rank blocks).
have inside (i : W) : exists j, (feature i <= whitened_block j)%MS.
  by have [j in_j] := feature_in_block blocks i; exists j; apply: submxMr.
split=> // [||j l u v|j].
- exact: block_parts blocks.
- by rewrite /row_full -sumsmxMr mxrankMfree // (blocks_span blocks).
- exact: (direct_blocks_orthogonal white inside glue_whitened).
have [C [[dependent minimal] size /eqmxP spanning]] := block_circuit blocks j.
have moved := eqmx_trans (whitening_span C) (eqmxMr _ spanning).
exists C; last exact/eqmxP.
split=> //; last by rewrite moved ranks.
split; first exact/whitening_dependent.
by move=> B /minimal + /whitening_dependent.
Qed.

(* The labels are the residuals, scaled so that their mean square is 1. *)
Lemma whitening_energy j :
  energy_of_block W (whitened_block j) = energy D wstar (E j).
Proof.
have size_neq0 := lt0r_neq0 (size_gt0 D).
rewrite /energy_of_block /=.
under eq_bigl do rewrite mulmx_free_eq0 // submxMfree //.
have loss_ge0 := ltW (loss_is_positive blocks).
under eq_bigr do rewrite expr_div_n sqr_sqrtr //.
rewrite -mulr_suml /loss /objective -mulr_sumr invfM invrK.
by rewrite mulrCA mulKf.
Qed.

(* So the costs agree. *)
Lemma whitening_cost K : cost_outside W r whitened_block K =
  \sum_(j | j \notin K) (r j)%:R * energy D wstar (E j).
Proof. by apply: eq_bigr => j _; rewrite whitening_energy. Qed.

(* A strictly convex selection has one minimiser in any coordinates. *)
Lemma unwhitened_selection n c : attains W n c ->
  exists (a : D -> R) w,
    [/\ selection n a, output a w, forall v, minimises (objective a) v -> v = w
      & loss D w <= (1 + c) * loss D wstar].
Proof.
have loss_gt0 := loss_is_positive blocks.
have objectiveE := whitening_objective blocks_covariance loss_gt0 root.
case=> a [q [[selects convex best] cheap]].
have is_q v :
    minimises (objective (D := D) a) v -> whitened_point D wstar S v = q.
  move=> best_v; apply: strictly_convex_unique convex _ best => p.
  have [u ->] := whitened_point_onto blocks_covariance loss_gt0 root p.
  by rewrite -(ler_pM2r loss_gt0) -!objectiveE.
have [/(@output_exists _ _ D)[w w_output] _ _] := selects.
exists a, w; split=> // [v /is_q|].
- rewrite -(is_q w w_output.1) => /(scalerI (invr_neq0 scale_neq0)) same.
  have unit_tr : S^T \in unitmx by rewrite unitmx_tr.
  exact: addIr (can_inj (mulmxK unit_tr) same).
- rewrite [loss D w]objectiveE ler_pM2r // (is_q w w_output.1).
  by rewrite [leLHS](whitened_loss white) lerD2l.
Qed.

End Whitening.

(* So has_blocks puts a dataset in the paper's model class. *)
Theorem blocks_in_model_class (R : rcfType) d s (D : dataset R d) wstar
    (r : 'I_s -> nat) E :
  has_blocks D wstar r E -> in_model_class D r.
Proof.
move=> blocks; have [S root] := square_root_exists (blocks_covariance blocks).
exists wstar, S, (whitened_block E S); split=> //.
- exact: blocks_full_rank blocks.
- exact: fit_is_best blocks.
- exact: loss_is_positive blocks.
- exact: whitening_blocks.
Qed.
