(* The definitions of G. Zhang, "Exact Risk Ratios for Weighted Data Selection
   in Linear Regression" (2026). This file proves nothing. With Theorems.v it
   is all that a referee must read for the main theorems: Coq checks the rest.

   Notation of Mathematical Components:
     'rV[R]_d   vectors of length d; v 0 k is entry k of v
     'I_s       the numbers 0, ..., s - 1
     n%:R       the natural number n as an element of R
     #|A|       the number of elements of A
     (v <= E)%MS, \rank E
                v lies in the span of the rows of the matrix E; its dimension *)
From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Definitions.

(* Any ordered field: the reals, the real algebraic numbers, the rationals. *)
Variable R : realFieldType.

Definition dot d (u v : 'rV[R]_d) : R := \sum_k u 0 k * v 0 k.

Definition minimises T (f : T -> R) (w : T) := forall v, f w <= f v.

(* R need not be complete, so an infimum is only compared with numbers. *)
Definition inf_at_most (S : R -> Prop) c :=
  forall e, 0 < e -> exists2 x, S x & x <= c + e.

Definition inf_at_least (S : R -> Prop) c := forall x, S x -> c <= x.

(** * Datasets and the learner (Section 2.1 of the paper) *)

(* A finite multiset in R^d x R, not empty. Two rows may be equal. *)
Record dataset d := Dataset {
  rows :> finType;
  feature : rows -> 'rV[R]_d;
  label : rows -> R;
  has_row : (0 < #|rows|)%N
}.

Section OneDataset.
Variables (d : nat) (D : dataset d).

Definition residual w (i : D) := label i - dot w (feature i).

(* The squared losses, weighted by a. *)
Definition objective (a : D -> R) w := \sum_i a i * residual w i ^+ 2.

(* L_D(w), the mean squared loss. *)
Definition loss := objective (fun=> #|D|%:R^-1).

(* Convex weights on at most n rows. *)
Definition selection n (a : D -> R) :=
  [/\ forall i, 0 <= a i, \sum_i a i = 1 & (#|[set i | a i != 0%R]| <= n)%N].

(* The learner returns the minimiser of least Euclidean norm. *)
Definition output (a : D -> R) w :=
  minimises (objective a) w /\
  forall v, minimises (objective a) v -> dot w w <= dot v v.

(* The losses that budget n can give. The paper calls their infimum L*(n). *)
Definition selected_losses n (L : R) :=
  exists a w, [/\ selection n a, output a w & loss w = L].

(* The risk ratio is L*(n) / L*, where L* is the least loss. If L* is zero, the
   ratio is 1 when L*(n) is zero too, and infinite when it is not. *)
Definition ratio_at_most n c :=
  exists2 wstar, minimises loss wstar &
    1 <= c /\ inf_at_most (selected_losses n) (c * loss wstar).

Definition ratio_at_least n c :=
  exists2 wstar, minimises loss wstar &
    if loss wstar == 0
    then c <= 1 \/ exists2 b, 0 < b & inf_at_least (selected_losses n) b
    else inf_at_least (selected_losses n) (c * loss wstar).

End OneDataset.

(** * F(d,n), the supremum of the risk ratio over all datasets *)

Definition F_at_most d n c := forall D : dataset d, ratio_at_most D n c.

Definition F_at_least d n c :=
  forall b, b < c -> exists D : dataset d, ratio_at_least D n b.

Definition F_equals d n c := F_at_most d n c /\ F_at_least d n c.

Definition F_infinite d n := forall c, F_at_least d n c.

(** * The harmonic quantities (Sections 4 and 5) *)

(* The parts r_0, ..., r_(s-1) are positive and sum to d. *)
Definition parts_of d s (r : 'I_s -> nat) :=
  [forall j, 0 < r j]%N && (\sum_j r j == d)%N.

(* The least sum of 1/r_j over the partitions of d into s parts. No such sum
   exceeds s, so the minimum may start from s. *)
Definition least_harmonic_sum d s : R :=
  \big[Num.min/s%:R]_(r : {ffun 'I_s -> 'I_d.+1} | parts_of d (fun j => r j))
     \sum_j (r j)%:R^-1.

(* A maximum over s = k + 1, ..., d. *)
Definition Gamma d k : R :=
  \big[Num.max/0]_(k.+1 <= s < d.+1) ((s - k)%:R / least_harmonic_sum d s).

(* A maximum over the sets J of more than k parts. *)
Definition Phi s (r : 'I_s -> nat) k : R :=
  \big[Num.max/0]_(J : {set 'I_s} | (k < #|J|)%N)
     ((#|J| - k)%:R / \sum_(j in J) (r j)%:R^-1).

(** * Circuit blocks (Section 5) *)

Section Blocks.
Variables (d : nat) (D : dataset d) (wstar : 'rV[R]_d).

Definition gradient (i : D) := residual wstar i *: feature i.

(* The span of the features of the rows in S. *)
Definition span_of (S : {set D}) := (\sum_(i in S) <<feature i>>)%MS.

Definition positively_dependent (C : {set D}) :=
  C != set0 /\ exists2 c : D -> R,
    forall i, i \in C -> 0 < c i & \sum_(i in C) c i *: gradient i = 0.

Definition positive_circuit (C : {set D}) :=
  positively_dependent C /\
  forall B : {set D}, B \proper C -> ~ positively_dependent B.

(* D is in the model class of r, with the blocks E_j. The paper asks that the
   blocks be orthogonal after whitening. Here their sum is direct, which is
   the same, because every feature lies in a block. *)
Record has_blocks s (r : 'I_s -> nat) (E : 'I_s -> 'M[R]_d) : Prop := {
  fit_is_best : minimises (@loss d D) wstar;
  loss_is_positive : 0 < @loss d D wstar;
  block_parts : parts_of d r;
  block_rank : forall j, \rank (E j) = r j;
  blocks_span : \rank (\sum_j E j)%MS = d;
  feature_in_block : forall i : D, exists j, (feature i <= E j)%MS;
  block_circuit : forall j, exists C,
    [/\ positive_circuit C, #|C| = (r j).+1
      & (\sum_(i in C) <<gradient i>> == E j)%MS]
}.

(* R_j, the share of L* in the rows of a block. A zero feature is in none. *)
Definition energy (E : 'M[R]_d) : R :=
  (\sum_(i : D | (feature i != 0) && (feature i <= E)%MS) residual wstar i ^+ 2)
  / (\sum_(i : D) residual wstar i ^+ 2).

End Blocks.

(** * Certificates (docs/certificate-format.md, "Data" and "The optimum") *)

(* These terms are not the paper's. Only the theorems on certificates use them.
   Rows have masses, and the metric M breaks ties between minimisers. *)
Section Certificates.
Variables (d : nat) (D : dataset d) (mass : D -> R) (M : 'M[R]_d).
Variable wstar : 'rV[R]_d.
Implicit Types (U V Z : {set D}) (i j : D) (u w : 'rV[R]_d).

Local Notation L := (objective mass).
Local Notation dim U := (\rank (span_of U)).

Definition valid_data :=
  [/\ forall i, 0 < mass i, M^T = M, forall u, u != 0 -> 0 < dot (u *m M) u
    & minimises L wstar].

Definition metric_output (a : D -> R) w :=
  minimises (objective a) w /\
  forall u, minimises (objective a) u -> dot (w *m M) w <= dot (u *m M) u.

(* None stands for infinity. *)
Definition ratio_of w : option R :=
  if L wstar != 0 then Some (L w / L wstar)
  else if L w == 0 then Some 1 else None.

Definition less (b c : option R) :=
  match b, c with
  | Some b, Some c => b < c
  | Some _, None => true
  | None, _ => false
  end.

(* A flat is given by all of its rows. *)
Definition flat U := forall i, (feature i <= span_of U)%MS -> i \in U.

(* The point of the candidate with the flat U and the anchors Z. *)
Definition admissible U Z w :=
  (w *m M <= span_of U)%MS /\ forall i, i \in Z -> residual w i = 0.

Definition point_of U Z w :=
  admissible U Z w /\ forall u, admissible U Z u -> L w <= L u.

(* Modulo the anchors, g is a positive multiple of h. *)
Definition same_ray Z (g h : 'rV[R]_d) :=
  exists2 t, 0 < t & ((g - t *: h)%R <= span_of Z)%MS.

(* A node holds a direction, and children that are labelled by rows. The list
   of their labels is unzip1 children. *)
Inductive tree := Node of 'rV[R]_d & seq (D * tree).

Definition escape U Z w (chosen : seq D) u :=
  [/\ forall i, i \in Z -> dot u (feature i) = 0,
      exists2 i, i \in U & dot u (feature i) != 0
    & forall j, j \in chosen -> 0 <= dot u (gradient w j)].

(* The test of a tree. Each ray against the direction is skipped or labels a
   child. (A checker also refuses needless children; they would do no harm.) *)
Fixpoint passes U Z w budget (chosen skipped : seq D) (t : tree) : Prop :=
  let: Node u children := t in
  escape U Z w chosen u /\
  if budget is rest.+1 then
    (forall i, i \in U -> dot u (gradient w i) < 0 ->
       exists2 j, j \in unzip1 children ++ skipped
         & same_ray Z (gradient w i) (gradient w j)) /\
    (forall earlier j child later, children = earlier ++ (j, child) :: later ->
       passes U Z w rest (j :: chosen) (unzip1 earlier ++ skipped) child)
  else children = [::].

(* The statement: with n rows, the ratio is at least v. *)
Variables (n : nat) (full_rank : bool) (v : option R).

(* Every ray at w is a ray at w'. *)
Definition rays_among U Z w w' :=
  forall i, i \in U -> ~~ (gradient w i <= span_of Z)%MS ->
  exists2 j, j \in U & same_ray Z (gradient w i) (gradient w' j).

(* Some candidate of the same situation has a tree that passes. *)
Definition refuted U Z w := exists Z' w' t,
  [/\ point_of U Z' w', (span_of Z' == span_of Z)%MS, #|Z'| = #|Z|,
      rays_among U Z w w' /\ rays_among U Z w' w
    & passes U Z' w' (n - #|Z'|) [::] [::] t].

(* The three cases. A flat with no rows is {0}, where it does not count. *)
Definition ruled_out U Z w :=
  if #|Z| == dim U then U = set0 else dim U = n \/ refuted U Z w.

(* The walk from a candidate ends with no refusal. It adds anchors in the order
   of the rows, enum_rank, and steps down only from a flat with no anchors. *)
Inductive walk U Z : Prop :=
| TurnBack w of point_of U Z w & ~~ less (ratio_of w) v
| GoOn w of point_of U Z w & ruled_out U Z w
  & (forall i, i \in U -> ~~ (feature i <= span_of Z)%MS ->
       (forall j, j \in Z -> enum_rank j < enum_rank i)%N -> walk U (i |: Z))
  & (Z = set0 -> ~~ full_rank ->
       forall V, flat V -> V \subset U -> (dim V).+1 = dim U -> walk V set0).

(* A checker accepts "lower". *)
Definition lower_accepted :=
  less (Some 1) v -> (full_rank -> dim [set: D] <= n)%N ->
  forall U, flat U -> dim U = minn n (dim [set: D]) -> walk U set0.

(* What it then claims. *)
Definition lower_holds := forall a : D -> R,
  selection n a -> (full_rank -> dim [set i | a i != 0] = dim [set: D]) ->
  (exists w, metric_output a w) /\
  forall w, metric_output a w -> ~~ less (ratio_of w) v.

End Certificates.
End Definitions.

Arguments loss {R d} D w.
Arguments has_blocks {R d} D wstar {s} r E.
Arguments energy {R d} D wstar E.
