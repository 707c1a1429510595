(* What a certificate's statements on vectors assert, and those on energies and
   anchor costs (docs/certificate-format.md). This file proves nothing.
   Definitions.v, paper/Terms.v and Meaning.v define the words.

   A certificate writes a set of rows as an increasing list of numbers. Each
   list of sets or of rows below is complete: it holds all that qualify. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Definitions Terms Meaning.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(** * Lists of rows, and lists of sets of rows *)

(* The lexicographic order. *)
Fixpoint comes_before (s t : seq nat) :=
  match s, t with
  | _, [::] => false
  | [::], _ => true
  | a :: s', b :: t' => if a == b then comes_before s' t' else (a < b)%N
  end.

(* k is the least natural number with the property P. *)
Definition is_least_nat (P : nat -> Prop) k :=
  P k /\ forall l, P l -> (k <= l)%N.

(* Each entry with each later one. *)
Fixpoint pairs_of T (s : seq T) : seq (T * T) :=
  if s is a :: s' then [seq (a, b) | b <- s'] ++ pairs_of s' else [::].

Section Listing.
Variable n : nat.

(* From a list of numbers to a set of rows, and back. *)
Definition set_of (s : seq nat) : {set 'I_n} := [set i | val i \in s].

Definition members (S : {set 'I_n}) : seq nat := [seq val i | i <- enum S].

(* s lists the rows with the property P, in order. *)
Definition lists_rows (P : 'I_n -> Prop) (s : seq nat) :=
  exists2 S : {set 'I_n}, s = members S & forall i, i \in S <-> P i.

(* L lists the sets with the property P, in order. *)
Definition lists_sets (P : {set 'I_n} -> Prop) (L : seq (seq nat)) :=
  sorted comes_before L /\
  forall s, s \in L <-> exists2 S, P S & s = members S.

End Listing.

(** * On vectors *)

(* A kind on vectors with its value. NoCover is the cover ["inf", "inf"]. *)
Variant answer :=
| Circuits of seq (seq nat)
| SpanningSets of seq (seq nat)
| GeneratedRows of seq nat
| ExtremeRows of seq nat
| IndependentSets of nat & seq (seq nat)
| Incidence of seq nat
| Overlaps of seq nat
| Cover of nat & nat
| NoCover.

Section Vectors.
Variables (R : realFieldType) (n m : nat) (v : 'I_n -> 'rV[R]_m).
Implicit Types (B C S U : {set 'I_n}) (L : seq (seq nat)).

(* The format's d: the length m, or for gradients the rank of the features. *)
Variable d : nat.

(* A positive circuit of the format has no zero vector. *)
Definition nonzero_circuit C := pos_circuit v C /\ C \subset nonzero_members v.

(* S positively spans a space of dimension d. *)
Definition spanning_set S :=
  \rank (lin_span v S) = d /\
  forall x : 'rV_m, (x <= lin_span v S)%MS -> in_cone v S x.

Definition least_spanning_set S :=
  spanning_set S /\ forall B, spanning_set B -> (#|S| <= #|B|)%N.

(* A strictly positive combination of d independent others. *)
Definition generated_vector i := v i != 0 /\ exists B,
  [/\ i \notin B, #|B| = d, lin_independent v B
    & exists2 c : 'I_n -> R,
        forall j, j \in B -> 0 < c j & v i = \sum_(j in B) c j *: v j].

(* A zero vector is in every cone, so it is not extreme. *)
Definition extreme_vector i := ~ in_cone v [set~ i] (v i).

(* A flat is given by the vectors that it holds, which span it. *)
Definition flat_of S := [set i | (v i <= lin_span v S)%MS].

Definition circuit_flat U := exists2 C, nonzero_circuit C & U = flat_of C.

(* Flats of positive circuits that together hold every nonzero vector. *)
Definition flat_cover (F : seq {set 'I_n}) :=
  (forall U, U \in F -> circuit_flat U) /\
  forall i, v i != 0 -> exists2 U, U \in F & i \in U.

(* The total cost of some cover is k. *)
Definition cover_costs (cost : {set 'I_n} -> nat) k :=
  exists2 F, flat_cover F & (\sum_(U <- F) cost U)%N = k.

Definition answer_is_right (a : answer) : Prop :=
  match a with
  | Circuits L => lists_sets nonzero_circuit L
  | SpanningSets L => lists_sets least_spanning_set L
  | GeneratedRows s => lists_rows generated_vector s
  | ExtremeRows s => lists_rows extreme_vector s
  | IndependentSets k L =>
    lists_sets (fun S => #|S| = k /\ lin_independent v S) L
  | Incidence counts =>
    exists2 L, lists_sets circuit_flat L &
      counts = [seq count (fun s => i \in s) L | i <- iota 0 n]
  | Overlaps ranks =>
    exists2 L, lists_sets nonzero_circuit L &
      ranks = [seq \rank (lin_span v (set_of n (p.1 ++ p.2)))
              | p <- pairs_of L & has (fun i => i \in p.2) p.1]
  | Cover number dimension =>
    is_least_nat (cover_costs (fun=> 1%N)) number /\
    is_least_nat (cover_costs (fun U => \rank (lin_span v U))) dimension
  | NoCover => forall F, ~ flat_cover F
  end.

End Vectors.

Section Written.
Variables (R : rcfType) (t : R).

(* A statement with the key "vectors". *)
Definition of_vectors (X : seq (seq term)) (a : answer) :=
  let d := size (head [::] X) in
  let v (i : 'I_(size X)) := vector d (evals t (nth [::] X i)) in
  answer_is_right v d a.

Variable T : table.
Local Notation D := (dataset_of t T).
Local Notation n := (height T).
Local Notation loss_at := (objective (mass t T)).

Definition features_of (i : 'I_n) := feature (i : D).
Definition gradients_of wstar (i : 'I_n) := gradient wstar (i : D).

(* A statement without that key. *)
Definition of_gradients (a : answer) := at_fit t T (fun wstar =>
  answer_is_right (gradients_of wstar) (dimension_of [set: D]) a).

(** * Energies and anchor costs *)

(* The share of L* in the rows of the flat that these rows span. *)
Definition flat_energy wstar (rows : seq nat) :=
  (\sum_(i in flat_of features_of (set_of n rows))
     mass t T i * residual wstar (i : D) ^+ 2) / loss_at wstar.

Definition is_energy rows v := at_fit t T (fun wstar =>
  0 < loss_at wstar /\ flat_energy wstar rows = eval t v).

(* U is the rows with a nonzero feature in the plane of a positive triangle. *)
Definition triangle_plane wstar (U : {set 'I_n}) :=
  exists2 C, nonzero_circuit (gradients_of wstar) C /\ #|C| = 3%N &
    U = flat_of features_of C :&: nonzero_members features_of.

(* The entries are given as the list of their rows, and that of their values. *)
Definition is_plane_energies planes values := at_fit t T (fun wstar =>
  [/\ 0 < loss_at wstar, lists_sets (triangle_plane wstar) planes
    & map (flat_energy wstar) planes = evals t values]).

Definition fits_rows (S : {set 'I_n}) w :=
  forall i, i \in S -> residual w (i : D) = 0.

(* c is the least ratio less 1 of a point that fits S. None stands for "inf". *)
Definition costs wstar S (c : option R) :=
  if c is Some c then
    (exists2 w, fits_rows S w & loss_at w / loss_at wstar - 1 = c) /\
    forall w, fits_rows S w -> c <= loss_at w / loss_at wstar - 1
  else forall w, ~ fits_rows S w.

Definition is_anchor_costs k sets values := at_fit t T (fun wstar =>
  [/\ 0 < loss_at wstar, lists_sets (fun S : {set 'I_n} => #|S| = k) sets,
      size values = size sets
    & forall j, (j < size sets)%N ->
        costs wstar (set_of n (nth [::] sets j))
          (eval_opt t (nth None values j))]).

End Written.

Arguments features_of {R} t T i.
Arguments gradients_of {R} t T wstar i.
Arguments flat_energy {R} t T wstar rows.
Arguments triangle_plane {R} t T wstar U.
Arguments fits_rows {R} t T S w.
Arguments costs {R} t T wstar S c.
