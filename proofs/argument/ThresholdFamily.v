(* Proposition 53 of the paper, the threshold family. The verified checker
   computes with polynomials in the parameter, so one run covers every value. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Dot Terms Section7 Section8.
From RiskRatio Require Import Meaning Scalars Lists Ranges GeometryTerms.
From RiskRatio Require Import Generation Subsets Vectors Energies.
From RiskRatio Require Import Anchoring Realisation EightDirections.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Terms.
Local Open Scope written_scope.
Local Notation e := Var.

Definition threshold_terms : seq (seq term) :=
  [:: [:: - e; - e; 0; 0]; [:: 1; 0; 0; 0]; [:: 0; 1; 0; 0];
      [:: 0; 0; - e; - e]; [:: 0; 0; 1; 0]; [:: 0; 0; 0; 1];
      [:: - e; 0; - e; 0]; [:: 0; - e; 0; - e]].

Definition is_corner (i : nat) := i \in [:: 0; 3; 6; 7]%nat.

Definition threshold_mass_terms := mkseq (fun i =>
  if is_corner i then 1 / (4 * (1 + 2 * e)) else e / (2 * (1 + 2 * e))) 8.

Definition corner_cost := (e + 1) / (2 * e * (3 * e + 2)).
Definition side_cost := e * (e + 1) / (Pow e 2 + 4 * e + 2).
Definition cost_term i := if is_corner i then corner_cost else side_cost.

(* The cheapest point that fits each direction. *)
Definition cheapest_points :=
  let a := -1 / (2 * e) in
  let b := 1 / (2 * (3 * e + 2)) in
  let c := - side_cost in
  let d := Pow e 2 / (Pow e 2 + 4 * e + 2) in
  [:: [:: a; a; b; b]; [:: 1; c; c; d]; [:: c; 1; d; c]; [:: b; b; a; a];
      [:: c; d; 1; c]; [:: d; c; c; 1]; [:: a; b; a; b]; [:: b; a; b; a]].

Definition threshold_term := (Sqrt 33 - 3) / 12.

Definition check_family K :=
  let X := threshold_terms in
  let U := map (reads K) X in
  [&& check_shape X K triangles other_basis,
      check_masses X threshold_mass_terms K,
      all (fun i => test_generated 4 U 4 i == Some (is_corner i)) (iota 0 8),
      all (fun i => test_extreme 4 U i == Some (~~ is_corner i)) (iota 0 8)
    & all (fun i => check_anchors X threshold_mass_terms K [:: i]
                      (Some (cost_term i))
                      (nth [::] cheapest_points i, [:: - cost_term i]))
          (iota 0 8)].

End Terms.

Section Family.
Variables (R : rcfType) (e : R).
Hypothesis e_gt0 : 0 < e.
Local Notation u := (threshold_directions e).
Local Notation s := (threshold_masses e).

Let written : u = eight (map (evals e) threshold_terms). Proof. by []. Qed.

Let cornerE (i : 'I_8) : (i \in corners) = is_corner i.
Proof. by rewrite inE. Qed.

Let weighed (i : 'I_8) : s i = (evals e threshold_mass_terms)`_i.
Proof.
rewrite (nth_map Var) // nth_mkseq // /threshold_masses cornerE.
by case: is_corner => //; rewrite -[LHS]mul1r.
Qed.

Lemma family_checked : exists K (f : meaning K e), check_family K.
Proof.
by apply: (@passed (Between (Some 0%written) None) [::]);
  [by_computing | apply/andP].
Qed.

Lemma family_realisable : realisable u s.
Proof.
have [K [f /and3P[+ + _]]] := family_checked.
exact: (masses_checked f written weighed).
Qed.

Lemma below_threshold i : e < threshold R ->
  if is_corner i then 1 < eval e (cost_term i) else eval e (cost_term i) < 1.
Proof.
move=> below; pose r := Between (Some 0%written) (Some threshold_term).
have within : inside e r by apply/andP.
rewrite /cost_term; case: is_corner.
  by apply: (@less_checked R e r [:: 33%positive] 1%written _ _ within);
    by_computing.
by apply: (@less_checked R e r [:: 33%positive] _ 1%written _ within);
  by_computing.
Qed.

Variable S : 'M[R]_4.
Hypothesis root : moment_root u s S.
Local Notation D := (realisation u s S).
Let valid := family_realisable.

Lemma family_generation (i : D) :
  (strictly_generated (grad D) i <-> i \in corners) /\
  (i \notin corners -> ~ in_cone (grad D) [set~ i] (grad D i)).
Proof.
have [K [f /and5P[checked _ generated extreme _]]] := family_checked.
have along := written_directions f written isT (rescaled_grad valid root).
have shape := shape_checked f written checked (rescaled_grad valid root).
have := test_extremeP along i; rewrite (eqP (all_ordinals i extreme)) cornerE.
have := test_generatedP 4 along i; rewrite (eqP (all_ordinals i generated)).
case: is_corner => [[_ [B [new four free sum]]] _|none outside]; split=> //.
  by split=> // _; exists B.
split=> // -[B new [four free sum]]; case: none.
by split; [apply: (shaped_nonzero shape) | exists B].
Qed.

(* The cost of a row, by the checker, is also 1/|v|^2. *)
Lemma family_cost (i : D) :
  anchor_cost D [set i] (eval e (cost_term (val i))) /\
  (dot (projective D i) (projective D i))^-1 = eval e (cost_term (val i)).
Proof.
have [K [f /and5P[_ _ _ _ /(all_ordinals i)]]] := family_checked.
have -> : [:: val i] = members [set i] by rewrite /members enum_set1.
move/(anchors_checked f written weighed valid root) => cost; split=> //.
have [_ /(_ S root)[_ [_ vE] _ _ _]] := lemma_51 valid.
have : projective D i != 0.
  rewrite vE mulmx_free_eq0; first by case: valid.
  by rewrite row_free_unit unitmx_inv (root_unit valid root).
rewrite scaler_eq0 => /norP[_ /single_anchor_cost/(anchor_cost_unique cost)->].
by rewrite [dot _ _]dotZl dotZr mulrA !invfM invrK.
Qed.

End Family.

Section Statements.
Variable R : rcfType.

Theorem proposition_53 : stated (Proposition_53 R).
Proof.
split=> [|e e_gt0].
  by apply: (@about_checked R 0 [:: 33%positive] _ threshold_term);
    by_computing.
split=> [|S root i]; first exact: family_realisable.
have [generated extreme] := family_generation e_gt0 root i.
have [cost tE] := family_cost e_gt0 root i; rewrite tE.
split=> //; rewrite inE -/(is_corner _).
- split=> //; rewrite -[LHS]invrK tE /cost_term.
  by case: is_corner; apply: invf_div.
- exact: below_threshold.
move->; rewrite /cost_term -[_^-1]mul1r.
by case: is_corner; rewrite (quotientE (1 / 100%:R));
  apply: (@equal_checked _ _ (At (1 / 100)%written));
    [by_computing | | by_computing |].
Qed.

End Statements.
