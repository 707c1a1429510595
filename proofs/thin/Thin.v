(* The bound for a thin family, one whose circuits have at most three members.
   In rank d, some k circuits leave a cost of at most max(1 - k/d, 2 - 4k/d)
   times the mass. For the family is modelled by a graph on d vertices, and
   some k edges cover most of that graph. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Span Combinations Circuits Cost Models
  Splitting Grids GridRays GridModel Spokes Charts Cells EdgeCover.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Thin.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Implicit Type lambda : I -> R.
Local Notation rank_of lambda := (\rank (span_on v (supp lambda))).

(* Split off grids, four dimensions at a time, until an atlas is left. *)
Theorem thin_has_model lambda : dependence v lambda -> thin v (supp lambda) ->
  has_model v (supp lambda) lambda (rank_of lambda).
Proof.
have [d] := ubnP (rank_of lambda); elim: d lambda => // d IH lambda.
move=> small dep thinK.
have [[g gridg rays] | [cell [chart At]]] := grid_or_atlas thinK; last first.
  exact: atlas_has_model At.
pose G := grid_members v (supp lambda) g.
have closed := grid_is_closed thinK gridg rays.
pose rest := part_on (~: G) lambda.
have restK : supp rest \subset supp lambda by rewrite supp_part_on subsetIl.
have rankE : rank_of lambda = (4 + rank_of rest)%N.
  rewrite (rank_split dep (grid_members_sub _ _ _) closed) supp_part_on setDE.
  by rewrite (span_grid_members gridg rays) (grid_rank gridg).
rewrite rankE; apply: has_model_add (part_on_split G lambda).
- apply: (grid_has_model gridg rays (dependence_inside dep closed)) => i.
  by rewrite supp_part_on => /setIP [_ /(grid_memberP thinK gridg rays)].
- apply: (has_modelS restK); apply: IH (dependence_outside dep closed) _.
    by rewrite -ltnS (leq_trans _ small) // rankE ltnS -add1n leq_add2r.
  by move=> C /(circuit_inS restK) /thinK.
Qed.

(* Keep the circuits of the edges that cover most of the model. *)
Theorem thin_cost_bound lambda k :
  dependence v lambda -> thin v (supp lambda) ->
  (0 < rank_of lambda)%N -> (k <= rank_of lambda)%N ->
  exists kept : {set {set I}},
    [/\ (#|kept| <= k)%N, forall C, C \in kept -> circuit_in v (supp lambda) C
      & costs_at_most v lambda (\sum_(C in kept) span_on v C)%MS
          (Num.max (1 - k%:R / (rank_of lambda)%:R)
                   (2%:R - 4%:R * k%:R / (rank_of lambda)%:R)
           * \sum_i lambda i)].
Proof.
move=> dep /(thin_has_model dep) [G M <-] d_gt0 kd.
have [A few cheap] := few_edges_cover_most
  (two_ends M) (vertex_on_edge M) (edge_mass_ge0 M) d_gt0 kd.
exists [set edge_circuit e | e in A]; split.
- exact: leq_trans (leq_imset_card _ _) few.
- by move=> _ /imsetP [e _ ->]; apply: edge_circuit_in M e.
rewrite -(total_edge_mass M); apply: cost_weaken (frefl _) cheap.
apply: (cost_of_keeping M) => a aA.
by apply: (sumsmx_sup (edge_circuit a)); rewrite ?imset_f.
Qed.

End Thin.
