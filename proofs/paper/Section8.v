(* Section 8 of the paper, "Three obstructions": statements 48 to 53, and the
   negation of (R). This file proves nothing, but for one triviality.
   Definitions.v, Terms.v and Section7.v define the words. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ssrZ.
From RiskRatio Require Import Definitions Terms Section7.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(** * The words of this section *)

(* The set of the indices that are listed. *)
Definition among n (s : seq nat) : {set 'I_n} := [set i | val i \in s].
Arguments among {n} s.

Section Words.
Variable R : rcfType.

(* The fraction a/b, for integers of any size. *)
Definition quotient (a b : Z) : R := (int_of_Z a)%:~R / (int_of_Z b)%:~R.

(* x rounds to k/10000. That is how we read a decimal after "about". *)
Definition about (k : Z) (x : R) := `|x - quotient k 10000| < quotient 1 20000.

(* Eight vectors of R^4, from their coordinates. s`_k is entry k of a list. *)
Definition eight (X : seq (seq R)) (i : 'I_8) : 'rV[R]_4 :=
  \row_k (nth [::] X i)`_k.

(* The positive circuits are exactly the listed sets. *)
Definition circuits_are (v : 'I_8 -> 'rV[R]_4) (L : seq (seq nat)) :=
  forall C, pos_circuit v C <-> C \in map among L.

(* The vectors positively span, but no five of them do. *)
Definition needs_six (v : 'I_8 -> 'rV[R]_4) :=
  positively_spans v [set: 'I_8] /\
  forall S : {set 'I_8}, (#|S| <= 5)%N -> ~ positively_spans v S.

(* The spans of the sets in F hold every vector. *)
Definition flats_cover (v : 'I_8 -> 'rV[R]_4) (F : {set {set 'I_8}}) :=
  forall i, exists2 C, C \in F & (v i <= lin_span v C)%MS.

Section Anchors.
Variables (d : nat) (D : dataset R d).

Definition interpolates (S : {set D}) q :=
  forall i, i \in S -> dot q (feature i) = label i.

(* t_S, the least |q|^2 of a point q that fits the rows of S. *)
Definition anchor_cost S t :=
  (exists2 q, interpolates S q & dot q q = t) /\
  forall q, interpolates S q -> t <= dot q q.

(* t is the least t_S over the sets of k rows. A set that no point fits has
   the cost infinity, and so plays no part. The paper takes the minimum over
   independent sets. In Proposition 52 no other set can be fitted. *)
Definition least_anchor_cost k t :=
  (exists2 S : {set D}, #|S| = k & anchor_cost S t) /\
  forall (S : {set D}) t', #|S| = k -> anchor_cost S t' -> t <= t'.

End Anchors.

(* The construction of Lemma 51, from directions and their masses s. *)
Section Realisation.
Variables (d N : nat) (direction : 'I_N.+1 -> 'rV[R]_d) (s : 'I_N.+1 -> R).

Definition direction_moment : 'M[R]_d :=
  \sum_i s i *: ((direction i)^T *m direction i).

Definition realisable :=
  [/\ forall i, 0 < s i, \sum_i s i = 1, forall i, direction i != 0,
      \sum_i s i *: direction i = 0 & positive_definite direction_moment].

(* The paper takes the symmetric square root of M. We allow every S with
   S^T S = M, and show that there is one. *)
Definition moment_root (S : 'M[R]_d) := S^T *m S = direction_moment.

Fact ordinal_rows : (0 < #|'I_N.+1|)%N.
Proof. by rewrite card_ord. Qed.

Definition realisation (S : 'M[R]_d) : dataset R d :=
  let eta i := Num.sqrt (N.+1%:R * s i) in
  Dataset (fun i => eta i *: (direction i *m invmx S)) eta ordinal_rows.

End Realisation.
End Words.

Arguments quotient {R} a b.
Arguments anchor_cost {R d} D S t.
Arguments least_anchor_cost {R d} D k t.

Section Section8.
Variable R : rcfType.

(** * Low-dimensional circuit covers fail *)

(* a1, a2, a3, b1, b2, b3, h1, h2 have the indices 0 to 7. *)
Definition rectangle_vectors := @eight R
  [:: [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0]; [:: -1; -1; 0; 0];
      [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1]; [:: 0; 0; -1; -1];
      [:: -1; 0; -1; 0]; [:: 0; -1; 0; -1]].

(* The rectangle obstruction. A cover by the flats of positive circuits must
   use all four, which are distinct planes, and they do cover. *)
Definition Proposition_48 : Prop :=
  let v := rectangle_vectors in
  let L := [:: [:: 0; 1; 2]; [:: 3; 4; 5]; [:: 0; 3; 6]; [:: 1; 4; 7]]%N in
  [/\ needs_six v, circuits_are v L,
      forall C, pos_circuit v C -> \rank (lin_span v C) = 2%N,
      flats_cover v [set C in map among L]
    & forall F : {set {set 'I_8}},
        (forall C, C \in F -> pos_circuit v C) -> flats_cover v F ->
        #|F| = 4%N /\ (\sum_(C in F) \rank (lin_span v C) = 8)%N].

(* If "circuit flats" took in circuits of any signs, the last clause would be
   false: one minimal dependent set spans R^4. *)
Definition Proposition_48_needs_positive : Prop :=
  let v := rectangle_vectors in
  let circuit (C : {set 'I_8}) := ~ lin_independent v C /\
    forall S : {set 'I_8}, S \proper C -> lin_independent v S in
  exists2 C : {set 'I_8}, circuit C & flats_cover v [set C].

(** * Anchor disjunctions fail *)

(* A single anchor. The excess is the ratio less 1. *)
Definition Proposition_49 : Prop :=
  forall (D : dataset R 4) (i : D), whitened D -> feature i != 0 ->
  let t := label i ^+ 2 / dot (feature i) (feature i) in
  t <= 5%:R^-1 ->
  approaches D 5 (5%:R / 3%:R * (1 + t) - 1) /\ 5%:R / 3%:R * (1 + t) <= 2%:R.

(* Two anchors with independent features, in dimension d. *)
Definition double_anchor d :=
  forall (D : dataset R d) (i j : D) t, whitened D ->
  i != j -> lin_independent (@feature R d D) [set i; j] ->
  anchor_cost D [set i; j] t -> t <= 3%:R^-1 ->
  approaches D 5 (3%:R / 2%:R * (1 + t) - 1) /\ 3%:R / 2%:R * (1 + t) <= 2%:R.

Definition Proposition_50 : Prop := double_anchor 4.

(* The dimension comes from Proposition 49, and it matters. *)
Definition Proposition_50_needs_dimension : Prop := double_anchor 5 -> False.

(* (R): a whitened system in the rectangle branch has a circuit plane with at
   least half of the energy, or two independent anchors that cost at most 1/3.
   The paper says that this is false. *)
Definition Statement_R : Prop :=
  forall (D : dataset R 4) (A C : {set D}) a1 a2 c1 c2,
  rectangle A C a1 a2 c1 c2 ->
  (exists2 T, circuit_of_rank (grad D) 2 T &
     2%:R^-1 <= energy_inside D (lin_span (grad D) T)) \/
  (exists (i j : D) t,
     [/\ i != j, lin_independent (@feature R 4 D) [set i; j],
         anchor_cost D [set i; j] t & t <= 3%:R^-1]).

Definition Statement_not_R : Prop := Statement_R -> False.

(* Projective realisation, for N + 1 directions. The system is whitened, its
   projective points are the images of the directions, and dependences,
   circuits and positive spanning carry over to its gradients. *)
Definition Lemma_51 : Prop :=
  forall d N (direction : 'I_N.+1 -> 'rV[R]_d) s, realisable direction s ->
  (exists S, moment_root direction s S) /\
  forall S, moment_root direction s S ->
  let D := realisation direction s S in
  let v := projective D in
  let M := direction_moment direction s in
  [/\ whitened D /\ forall i : D, label i ^+ 2 = N.+1%:R * s i,
      S \in unitmx /\ forall i, v i = direction i *m invmx S,
      (forall i j, dot (v i) (v j) = dot (direction i *m invmx M) (direction j))
        /\ forall i, grad D i = (N.+1%:R * s i) *: v i,
      forall c : 'I_N.+1 -> R,
        (\sum_i c i *: direction i = 0 <-> \sum_i c i *: v i = 0) /\
        (\sum_i c i *: direction i = 0 <-> \sum_i (c i / s i) *: grad D i = 0)
    & forall C : {set 'I_N.+1},
        (pos_circuit direction C <-> pos_circuit (grad D) C) /\
        (positively_spans direction C <-> positively_spans (grad D) C)].

(* The directions and the masses of Proposition 52. *)
Definition layer_directions := let e := 100%:R^-1 in @eight R
  [:: [:: -1; -1; 0; 0]; [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0];
      [:: 0; 0; -1; -1]; [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1];
      [:: - e; 0; - e; 0]; [:: 0; - e; 0; - e]].

Definition layer_masses (i : 'I_8) : R :=
  (nth 0 [:: 399; 400; 401; 399; 400; 401; 100; 200] i)%N%:R / 2700%:R.

(* The counterexample to (R). The least loss of a whitened system is 1, so a
   loss is a ratio. The paper does not print the weights of the five rows. *)
Definition Proposition_52 : Prop :=
  realisable layer_directions layer_masses /\
  forall S, moment_root layer_directions layer_masses S ->
  let D := realisation layer_directions layer_masses S in
  let plane_energy T := energy_inside D (lin_span (grad D) (among T)) in
  [/\ [/\ whitened D,
          exists (A C : {set D}) a1 a2 c1 c2, rectangle A C a1 a2 c1 c2,
          circuits_are (grad D)
            [:: [:: 0; 1; 2]; [:: 3; 4; 5]; [:: 1; 4; 6]; [:: 2; 5; 7]]%N
        & needs_six layer_directions],
      [/\ plane_energy [:: 0; 1; 2]%N = quotient 4 9,
          plane_energy [:: 3; 4; 5]%N = quotient 4 9,
          plane_energy [:: 1; 4; 6]%N = quotient 1 3,
          plane_energy [:: 2; 5; 7]%N = quotient 167 450
        & forall T, pos_circuit (grad D) T ->
            energy_inside D (lin_span (grad D) T) < 2%:R^-1],
      [/\ let t := quotient 32003064046811 144192302726400 in
          [/\ least_anchor_cost D 1 t, about 2219 t & 5%:R^-1 < t],
          exists t, [/\ least_anchor_cost D 2 t, about 4439 t & 3%:R^-1 < t]
        & exists t, [/\ least_anchor_cost D 3 t, about 11097 t & 1 < t]],
      exists2 q, output (fun i : D => (i == ord0)%:R) q & about 12219 (loss D q)
    & exists (a : D -> R) q,
        [/\ strict_selection 5 a q,
            [set i | a i != 0] = among [:: 0; 4; 5; 6; 7]%N,
            loss D q = quotient 2452861 2000000,
            quotient 12264 10000 <= loss D q < quotient 12265 10000
          & loss D q < 2%:R]].

(** * Cheap points need not be generated *)

Definition threshold_directions (e : R) := eight
  [:: [:: - e; - e; 0; 0]; [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0];
      [:: 0; 0; - e; - e]; [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1];
      [:: - e; 0; - e; 0]; [:: 0; - e; 0; - e]].

(* The other four indices are those of the side points. *)
Definition corners : {set 'I_8} := among [:: 0; 3; 6; 7]%N.

Definition threshold_masses (e : R) (i : 'I_8) :=
  if i \in corners then (4%:R * (1 + 2%:R * e))^-1
  else e / (2%:R * (1 + 2%:R * e)).

Definition threshold : R := (Num.sqrt 33%:R - 3%:R) / 12%:R.

(* The threshold family. Just the corners are strictly generated, a side point
   is not in the cone of the others, and below the threshold just the side
   points have a cost t below 1. *)
Definition Proposition_53 : Prop :=
  about 2287 threshold /\
  forall e, 0 < e ->
  realisable (threshold_directions e) (threshold_masses e) /\
  forall S, moment_root (threshold_directions e) (threshold_masses e) S ->
  let D := realisation (threshold_directions e) (threshold_masses e) S in
  let v := projective D in
  forall i : D, let t := (dot (v i) (v i))^-1 in
  [/\ strictly_generated (grad D) i <-> i \in corners,
      i \notin corners -> ~ in_cone (grad D) [set~ i] (grad D i),
      dot (v i) (v i) =
        (if i \in corners then 2%:R * e * (3%:R * e + 2%:R) / (e + 1)
         else (e ^+ 2 + 4%:R * e + 2%:R) / (e * (e + 1)))
        /\ anchor_cost D [set i] t,
      e < threshold -> if i \in corners then 1 < t else t < 1
    & e = 100%:R^-1 ->
        t = if i \in corners then quotient 5050 203 else quotient 101 20401].

(** * The hypotheses can be met *)

(* Those of Propositions 49 and 50, with costs that are not 0. Propositions 52
   and 53 meet those of (R) and of Lemma 51. *)
Definition Example_cheap_anchors : Prop :=
  exists (D : dataset R 4) (i j : D) t,
    [/\ whitened D, feature i != 0,
        0 < label i ^+ 2 / dot (feature i) (feature i) <= 5%:R^-1,
        i != j /\ lin_independent (@feature R 4 D) [set i; j]
      & anchor_cost D [set i; j] t /\ 0 < t <= 3%:R^-1].

End Section8.
