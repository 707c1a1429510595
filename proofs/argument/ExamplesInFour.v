(* Each set of hypotheses of Section 7 is met by some whitened system. All but
   the last are those of a list of integer vectors, by IntegerSystems.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Span Terms Section7 PositiveSpan.
From RiskRatio Require Import PositiveBasisLemmas MinimalCone Completion.
From RiskRatio Require Import SixGradients RectangleBranch IntegerSystems.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Examples.
Variable R : rcfType.

(** * Two triangles, and perhaps more rows *)

Section Triangles.
Variables (m : nat) (L : seq (seq int)).
Local Notation n := m.+1.+4.

Definition first_triangle : {set 'I_n.+1} :=
  @Ordinal n.+1 4 isT |: [set @Ordinal n.+1 0 isT; @Ordinal n.+1 1 isT].

Definition second_triangle : {set 'I_n.+1} :=
  @Ordinal n.+1 5 isT |: [set @Ordinal n.+1 2 isT; @Ordinal n.+1 3 isT].

(* The rows 4 and 5 close a triangle each, and no five rows span positively. *)
Lemma list_two_blocks :
  [&& well_formed n.+1 L, cancel_three L 4 0 1, cancel_three L 5 2 3
    & none_spans_below n.+1 L 6] ->
  exists2 M : 'M[R]_4, M \in unitmx &
    two_blocks (D := list_system n L M) first_triangle second_triangle.
Proof.
case/and4P=> good closeA closeC checked.
have [M unitM white] := list_whitened R good.
exists M => //; have images := @list_grad R n L M; set g := grad _ in images.
have full : row_full
    (span_on g [set @Ordinal n.+1 0 isT; @Ordinal n.+1 1 isT] +
     span_on g [set @Ordinal n.+1 2 isT; @Ordinal n.+1 3 isT])%MS.
  rewrite -sub1mx -span_onU sub1mx; apply: (image_full unitM images good).
  by case=> -[|[|[|[|]]]] // ? _; rewrite !inE.
have triA : circuit_of_rank g 2 first_triangle.
  apply: opposes_triangle; first exact: (image_opposes images).
  by rewrite -(leq_add2r 2); apply: rank_of_part full (card_set2_le _ _).
have triC : circuit_of_rank g 2 second_triangle.
  apply: opposes_triangle; first exact: (image_opposes images).
  by rewrite addsmxC in full; rewrite -(leq_add2r 2);
    apply: rank_of_part full (card_set2_le _ _).
have stand : standing (D := list_system n L M)
  (first_triangle :|: second_triangle).
  apply: (list_standing good unitM white checked).
  - exact: card_setU_le (card_set3_le _ _ _) (card_set3_le _ _ _).
  - by apply: cancelsU; apply/circuit_cancels/pos_circuitP;
      [case: triA | case: triC].
  - by case=> -[|[|[|[|]]]] // ? _; rewrite !inE.
by split=> //; apply: spanning_triangles => //;
  case: stand => _ _ [_ /spanning_full].
Qed.

End Triangles.

(** * The examples *)

(* Multiples of the four unit vectors. *)
Definition on_axes (a b c d : int) : seq (seq int) :=
  [:: [:: a; 0; 0; 0]; [:: 0; b; 0; 0]; [:: 0; 0; c; 0]; [:: 0; 0; 0; d]].

Definition closing : seq (seq int) := [:: [:: -1; -1; 0; 0]; [:: 0; 0; -1; -1]].

Definition plain_blocks := on_axes 1 1 1 1 ++ closing.

Definition one_cross :=
  on_axes 2%:R 1 2%:R 1 ++ closing ++ [:: [:: -1; 0; -1; 0]].

Definition two_crosses := on_axes 2%:R 2%:R 2%:R 2%:R ++ closing ++
  [:: [:: -1; 0; -1; 0]; [:: 0; -1; 0; -1]].

(* A simplex; two triangles; three triangles with a common vector; four
   pairs. *)
Theorem example_basis_sizes : stated (Example_basis_sizes R).
Proof.
case=> [|[|[|[|[|[|[|[|[|//]]]]]]]]] // _.
- by apply: (@list_basis R _ (rcons (on_axes 1 1 1 1) [:: -1; -1; -1; -1]));
    vm_compute.
- by apply: (@list_basis R _ plain_blocks); vm_compute.
- apply: (@list_basis R _ (on_axes 3%:R 1 1 1 ++
    [:: [:: -1; -1; 0; 0]; [:: -1; 0; -1; 0]; [:: -1; 0; 0; -1]])).
  by vm_compute.
- by apply: (@list_basis R _ (on_axes 1 1 1 1 ++ on_axes (-1) (-1) (-1) (-1)));
    vm_compute.
Qed.

(* The two triangles alone. *)
Theorem example_two_blocks : stated (Example_two_blocks R).
Proof.
have [|M _ two] := @list_two_blocks 0 plain_blocks; first by vm_compute.
exists (list_system 5 plain_blocks M), (first_triangle 0), (second_triangle 0).
split=> // i; suff /setUP[] : i \in first_triangle 0 :|: second_triangle 0.
- by left; apply: mem_span_on.
- by right; apply: mem_span_on.
by case: i => -[|[|[|[|[|[|]]]]]] // ?; rewrite !inE.
Qed.

(* One cross. No three rows cancel that use another member of A and one of C. *)
Lemma one_cross_system : exists (D : dataset R 4) (A C : {set D}),
  [/\ two_blocks A C, shared_endpoint A C, no_circuit_of_rank D 3
    & no_circuit_of_rank D 4].
Proof.
have [|M unitM two] := @list_two_blocks 1 one_cross; first by vm_compute.
have images := @list_grad R 6 one_cross M.
have short r : (2 < r)%N -> no_circuit_of_rank (list_system 6 one_cross M) r.
  by move=> + S; apply: (image_no_long_circuit unitM images); vm_compute.
exists (list_system 6 one_cross M), (first_triangle 1), (second_triangle 1).
split; [exact: two | | exact: short | exact: short].
split.
  exists (@Ordinal 7 6 isT), (@Ordinal 7 0 isT), (@Ordinal 7 2 isT).
  split; rewrite ?inE //; last exact: (image_opposes images).
  by apply: (image_neq0 unitM images); vm_compute.
left; exists (@Ordinal 7 0 isT).
move=> h a c [_ aA cC /opposes_interior/interior_cancels cancelled].
apply/eqP; apply: contraT => other.
have /all_rows/(_ h)/allP apart : all (fun h => all (fun a => all (fun c =>
    separated 7 one_cross [:: h; a; c] [:: h; a; c])
    [:: 5; 2; 3]) [:: 4; 1])%N (iota 0 7).
  by vm_compute.
have /apart/allP/(_ c) : val a \in [:: 4; 1]%N.
  by move: aA; rewrite !inE (negPf other).
rewrite !inE in cC * => /(_ cC).
by case/(separated_cone unitM images (S := h |: [set a; c])) => [i|i + []];
  rewrite ?inE // => ?; apply: cancelled; rewrite !inE.
Qed.

(* A smallest positively spanning set has six members, so five do not span. *)
Theorem example_shared_endpoint : stated (Example_shared_endpoint R).
Proof.
have [D [A [C [two shared no3 no4]]]] := one_cross_system.
exists D, A, C; split=> // S five spanS.
by have [_ /(_ five)[_ _ /no4]] := lemma_5 spanS.
Qed.

(* The triangle of that cross. *)
Theorem example_star : stated (Example_star R).
Proof.
have [D [A [C [two shared no3 no4]]]] := one_cross_system.
have [S triangle lines] := shared_star two shared no3 no4.
by exists D, S; split=> //; case: two => -[].
Qed.

(* Two crosses. The row 4 is off the side lines. *)
Theorem example_rectangle_branch : stated (Example_rectangle_branch R).
Proof.
have [|M unitM two] := @list_two_blocks 2 two_crosses; first by vm_compute.
have images := @list_grad R 7 two_crosses M.
have short r : (2 < r)%N -> no_circuit_of_rank (list_system 7 two_crosses M) r.
  by move=> + S; apply: (image_no_long_circuit unitM images); vm_compute.
have nonzero i : grad (list_system 7 two_crosses M) i != 0.
  by apply: (image_neq0 unitM images); vm_compute.
exists (list_system 7 two_crosses M), (first_triangle 2), (second_triangle 2).
exists (@Ordinal 8 0 isT), (@Ordinal 8 1 isT), (@Ordinal 8 2 isT),
  (@Ordinal 8 3 isT).
split; [| exact: short | exact: short |].
  by split=> //; [exists (@Ordinal 8 6 isT) | exists (@Ordinal 8 7 isT)];
    split; rewrite ?inE ?nonzero //; apply: (image_opposes images).
exists (@Ordinal 8 4 isT) => // j; rewrite !inE.
by case/or4P=> /eqP->; apply: (image_off_line unitM images); vm_compute.
Qed.

(* Proposition 46 finds one in that rectangle. *)
Theorem example_extremal_basis : stated (Example_extremal_basis R).
Proof.
have [D [A [C [a1 [a2 [c1 [c2 [rect no3 no4 _]]]]]]]] :=
  example_rectangle_branch.
exists D; have [[[white none _] _] _ _ _ _] := rect.
by split=> //; apply: rectangle_extremal rect no3 no4.
Qed.

Definition with_diagonal := on_axes 1 1 1 1 ++ [:: nseq 4 1; nseq 4 (- 2%:R)].

(* The sum of the four unit vectors, and the point with the value 1/2 on
   each. *)
Theorem example_sign_cone : stated (Example_sign_cone R).
Proof.
have good : well_formed 6 with_diagonal by vm_compute.
have [M unitM white] := list_whitened R good.
set D := list_system _ _ _ in white.
have images i : projective D i = int_vector R (entry with_diagonal i) *m M.
  by rewrite /projective invr1 scale1r.
pose S : {set D} := [set widen_ord (isT : 4 <= 6)%N k | k : 'I_4].
have [||size free] := @spanning_four _ D (projective D) S.
- by rewrite (leq_trans (leq_imset_card _ _)) ?card_ord.
- apply: (image_full unitM images good) => i small; apply/imsetP.
  by exists (Ordinal small) => //; apply: val_inj.
have sum : projective D (@Ordinal 6 4 isT) = \sum_(j in S) 1 *: projective D j.
  rewrite big_imset => [|j k _ _ [/val_inj]] //=.
  rewrite !big_ord_recl big_ord0 addr0 !scale1r !images -!mulmxDl;
    congr (_ *m _).
  by apply/rowP => -[[|[|[|[|]]]] ?] //; rewrite !mxE -!rmorphD.
have [q halves] := basis_interpolant (fun=> 2%:R^-1) size free.
exists D, S, (@Ordinal 6 4 isT), q; split=> // [||j /halves->].
- by split=> //; exists (fun=> 1); rewrite ?ltr01.
- rewrite sum dot_combination; under eq_bigr => j jS do rewrite halves // mul1r.
  by rewrite sumr_const size -[X in _ < X]mulr_natl ltr_pdivlMr ?ltr0n //
    mul1r ltr_nat.
- by rewrite invf_lt1 ?ltr0n ?ltr1n.
Qed.

(* Four anchors, and a row with no feature that holds all the energy. *)
Theorem example_anchor_in_4 : stated (Example_anchor_in_4 R).
Proof.
pose x (i : 'I_5) : 'rV[R]_4 :=
  if unlift ord0 i is Some j then row j 1%:M else 0.
pose y (i : 'I_5) : R := if i == ord0 then Num.sqrt 5%:R else 0.
have units j : x (lift ord0 j) = row j 1%:M by rewrite /x liftK.
have [|M unitM identity] := @covariance_one R 4 (Dataset x y (some_row 4)).
  by rewrite -sub1mx; apply/row_subP => j; rewrite -units (mem_span_on x).
exists (Dataset (fun i => x i *m M) y (some_row 4)), (lift ord0 ord0); split;
  last first.
  split=> //=; rewrite mulmx_free_eq0 ?row_free_unit // units.
  by apply/rV0Pn; exists ord0; rewrite !mxE oner_neq0.
split=> //.
  rewrite big1 ?scaler0 // => i _; rewrite /grad /= /y.
  by case: eqP => [->|_]; rewrite ?scale0r // /x unlift_none mul0mx scaler0.
rewrite big_ord_recl big1 => [|j _]; last by rewrite /= expr0n.
by rewrite /= addr0 sqr_sqrtr ?ler0n // card_ord mulVf ?pnatr_eq0.
Qed.

End Examples.
