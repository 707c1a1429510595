(* The rules for the statements of arithmetic. Those on partitions need no
   witness: they evaluate closed forms that are proved elsewhere or here. A
   linear program is checked by weak duality. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Extrema Harmonic Allocation.
From RiskRatio Require Import Meaning Scalars Lists ArithmeticTerms.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Definition nat_fraction K a b :=
  read K (Div (Int (Z.of_nat a)) (Int (Z.of_nat b))).

Lemma value_fraction K (R : rcfType) (t : R) (f : meaning K t) a b :
  f (nat_fraction K a b) = a%:R / b%:R.
Proof. by rewrite value_read /= !of_Z_nat. Qed.

(** * Harmonic sums and Gamma *)

(* The harmonic sum of the balanced partition, which is the least. *)
Definition balanced_sum K d s :=
  add (nat_fraction K (s - d %% s) (d %/ s))
      (nat_fraction K (d %% s) (d %/ s).+1).

Definition check_harmonic d s v (_ : unit) K :=
  (0 < s <= d)%N && equal (balanced_sum K d s) (read K v).

Theorem harmonic_sound d s v :
  sound (fun R t => is_harmonic t d s v) (check_harmonic d s v).
Proof.
move=> w K R t f /andP[range /(equalP f)].
by rewrite valueD !value_fraction value_read -least_harmonic_sum_closed_form.
Qed.

(* No number of parts gives more than v, and one gives v. *)
Definition check_gamma d k v (_ : unit) K :=
  let value := read K v in
  let gaps := [seq sub value (div (of_nat K (s - k)) (balanced_sum K d s))
              | s <- index_iota k.+1 d.+1] in
  [&& ge0 value, all (@ge0 K) gaps & has (@is0 K) gaps].

Theorem gamma_sound d k v :
  sound (fun R t => is_gamma t d k v) (check_gamma d k v).
Proof.
move=> w K R t f /and3P[/(ge0P f)]; rewrite all_map has_map value_read.
move=> v_ge0 /allP above /hasP[s s_in /(is0P f)].
have gapE s' :
    f (sub (read K v) (div (of_nat K (s' - k)) (balanced_sum K d s'))) =
    eval t v - (s' - k)%:R /
      ((s' - d %% s')%:R / (d %/ s')%:R + (d %% s')%:R / (d %/ s').+1%:R).
  by rewrite valueB value_div valueD !value_fraction value_nat value_read.
rewrite gapE => /subr0_eq reached; apply/le_anti/andP.
rewrite Gamma_closed_form; split; last first.
  by rewrite reached (Extrema.le_bigmax _ _ s_in).
apply: (bigmax_ind (Q := fun z => z <= _)) => // s' /above/(ge0P f).
by rewrite gapE subr_ge0.
Qed.

Lemma check_gamma_range d k v w K : check_gamma d k v w K -> (k < d)%N.
Proof.
case/and3P=> _ _; rewrite has_map => /hasP[s].
by rewrite mem_index_iota => /andP[ks sd] _; apply: leq_trans ks sd.
Qed.

(* The largest Phi is Gamma. *)
Theorem phi_max_sound d k v :
  sound (fun R t => is_phi_max t d k v) (check_gamma d k v).
Proof.
move=> w K R t f checked; rewrite /is_phi_max -(gamma_sound f checked).
split; first exact/Phi_reaches_Gamma/(check_gamma_range checked).
by move=> _ [s [r [_ parts <-]]]; apply: Phi_le_Gamma.
Qed.

(** * Phi and the allocation program *)

Section Threshold.
Variables (R : realFieldType) (d s : nat) (r : 'I_s -> nat) (k : nat).
Hypothesis parts : parts_of d r.

Let r_gt0 j : 0 < (r j)%:R :> R.
Proof. by rewrite ltr0n (part_gt0 parts). Qed.

Let harmonic_on (J : {set 'I_s}) : (k < #|J|)%N ->
  0 < \sum_(j in J) (r j)%:R^-1 :> R.
Proof. by move=> large; apply: harmonic_gt0 parts (leq_trans _ large). Qed.

(* If the parts of size at least v give the value v, then no set gives more. *)
Lemma Phi_by_threshold (J : {set 'I_s}) (v : R) :
  (forall j, (j \in J) = (v <= (r j)%:R)) -> (k < #|J|)%N ->
  (#|J| - k)%:R = v * (\sum_(j in J) (r j)%:R^-1) -> Phi R r k = v.
Proof.
move=> JE large vE; apply/le_anti/andP; split; last first.
  by apply: le_trans (le_Phi R r large); rewrite vE mulfK ?gt_eqF ?harmonic_on.
have [|B larger ->] := Phi_attained R parts (k := k).
  by rewrite (leq_trans large) // -[X in (_ <= X)%N]card_ord max_card.
have gain (A : {set 'I_s}) : (k < #|A|)%N ->
    (#|A| - k)%:R - v * (\sum_(j in A) (r j)%:R^-1) =
    \sum_(j in A) (1 - v / (r j)%:R) - k%:R.
  by move/ltnW/natrB->; rewrite sumrB sumr_const mulr_sumr addrAC.
rewrite ler_pdivrMr ?harmonic_on // -subr_le0 gain //.
rewrite -[X in _ <= X](subrr (#|J| - k)%:R) {2}vE gain // lerD2r.
rewrite big_mkcond [X in _ <= X]big_mkcond; apply: ler_sum => j _.
have -> : (j \in J) = (0 <= 1 - v / (r j)%:R).
  by rewrite subr_ge0 ler_pdivrMr // mul1r.
by case: (j \in B); case: (lerP 0 (1 - _)) => // /ltW.
Qed.

(* An equal share for each part of the best set reaches Phi. *)
Lemma allocation_reaches_Phi : (k < s)%N -> exists x : 'I_s -> R,
  [/\ forall j, 0 <= x j, \sum_j x j / (r j)%:R <= 1
    & forall K : {set 'I_s}, #|K| = k ->
      Phi R r k <= \sum_(j | j \notin K) x j].
Proof.
case/(Phi_attained R parts) => J large ->; have := harmonic_on large.
set h := \sum_(j in J) _ => h_gt0.
exists (fun j => if j \in J then h^-1 else 0); split=> [j||K size_K].
- by case: ifP; rewrite // invr_ge0 ltW.
- rewrite (eq_bigr (fun j => if j \in J then h^-1 / (r j)%:R else 0)).
    by rewrite -big_mkcond -mulr_sumr mulVf ?gt_eqF.
  by move=> j _; case: ifP; rewrite ?mul0r.
rewrite -big_mkcondr (eq_bigl (mem (J :\: K))) => [|j]; last by rewrite !inE.
rewrite sumr_const -[X in _ <= X]mulr_natl ler_pM2r ?invr_gt0 // ler_nat.
by rewrite cardsD leq_sub2l // -size_K subset_leq_card ?subsetIr.
Qed.

(* No allocation does better, by the selector's strategy. *)
Lemma allocation_below_Phi (x : 'I_s -> R) : (k < s)%N ->
  (forall j, 0 <= x j) -> \sum_j x j / (r j)%:R <= 1 ->
  exists2 K : {set 'I_s}, #|K| = k & \sum_(j | j \notin K) x j <= Phi R r k.
Proof.
move=> /ltnW few x_ge0 budget.
have [|K size_K] := selector_strategy parts _ budget few.
  by move=> j; rewrite divr_ge0 ?ler0n.
by under eq_bigr do rewrite mulrC divfK ?gt_eqF //; exists K.
Qed.

End Threshold.

(* The test of Phi_by_threshold. *)
Definition check_phi (parts : seq nat) k v (_ : unit) K :=
  let value := read K v in
  let gap r := sub (of_nat K r) value in
  let large := [seq r <- parts | ge0 (gap r)] in
  [&& all (leq 1) parts, all (fun r => ge0 (gap r) || lt0 (gap r)) parts,
      (k < size large)%N
    & equal (of_nat K (size large - k))
            (mul value (total (map (nat_fraction K 1) large)))].

Lemma check_phi_range parts k v w K : check_phi parts k v w K ->
  parts_of (\sum_j part parts j)%N (part parts) /\ (k < size parts)%N.
Proof.
case/and4P=> /(all_nthP 0%N) positive _ large _; split.
  by rewrite /parts_of eqxx andbT; apply/forallP => j; apply: positive.
by rewrite (leq_trans large) // size_filter count_size.
Qed.

Theorem phi_sound parts k v :
  sound (fun R t => is_phi t parts k v) (check_phi parts k v).
Proof.
move=> w K R t f /[dup] /check_phi_range[partition _].
case/and4P=> _ /(all_nthP 0%N) known; set big := fun r => ge0 _.
pose J := [set j | big (part parts j)].
have -> : size (filter big parts) = #|J|.
  by rewrite size_filter -sum1_count (big_nth 0%N) big_mkord sum1dep_card.
move=> large /(equalP f); rewrite value_nat valueM value_read => vE.
apply: (Phi_by_threshold partition _ large) => [j|].
  rewrite inE -subr_ge0 -(value_nat f) -(value_read f) -valueB.
  apply/idP/idP => [/(ge0P f) //|]; case/orP: (known j (ltn_ord j)) => //.
  by move/(lt0P f); rewrite ltNge => /negP.
rewrite vE; congr (_ * _);
  transitivity (\sum_(r <- filter big parts) r%:R^-1 : R).
  elim: (filter _ _) => [|r l IH]; first by rewrite big_nil value0.
  by rewrite big_cons -IH /= valueD value_fraction mul1r.
by rewrite big_filter (big_nth 0%N) big_mkord; apply: eq_bigl => j; rewrite inE.
Qed.

(* The value of the allocation program is Phi. *)
Theorem allocation_sound parts k v :
  sound (fun R t => is_allocation t parts k v) (check_phi parts k v).
Proof.
move=> w K R t f checked; rewrite /is_allocation -(phi_sound f checked).
have [partition few] := check_phi_range checked.
split=> [|z [x [x_ge0 budget [_ least]]]]; last first.
  have [B size_B] := allocation_below_Phi partition few x_ge0 budget.
  by apply: le_trans; apply: least; exists B.
have [x [x_ge0 budget above]] := allocation_reaches_Phi R partition few.
exists x; split=> //; split=> [|_ [B /above + <-] //].
have [B size_B below] := allocation_below_Phi partition few x_ge0 budget.
by exists B => //; apply/le_anti; rewrite below above.
Qed.

(** * Linear programs *)

(* The witness is an optimal point, with a multiplier for each constraint. *)
Definition check_linear_program g n objective
    (constraints : seq (seq term * seq term)) v (w : seq term * seq term) K :=
  let x := one K :: reads K w.1 in
  let y := reads K w.2 in
  let slacks := [seq vsub (reads K c.2) (reads K c.1) | c <- constraints] in
  let gain := vsub (reads K objective) [:: read K v] in
  let signed := if g is Maximise then gain else map (@opp K) gain in
  [&& (size x <= n.+1)%N && all (@ge0 K) (reads K w.1),
      all (fun slack => ge0 (vdot x slack)) slacks, is0 (vdot x gain),
      all (@ge0 K) y
    & all (@ge0 K) (map (@opp K) (vadd signed (comb y slacks)))].

Section Forms.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t).
Variables (n : nat) (x : nat -> R).

Let with_one k := if k is j.+1 then x j else 1.

Definition form_value (u : seq K) := \sum_(k < n.+1) with_one k * entry f u k.

Lemma form_read a : form_value (reads K a) = form_at t n a x.
Proof.
rewrite /form_value big_ord_recl mul1r entry_read; congr (_ + _).
by apply: eq_bigr => j _; rewrite entry_read mulrC.
Qed.

Lemma form_add u v : form_value (vadd u v) = form_value u + form_value v.
Proof.
by rewrite -big_split; apply: eq_bigr => k _; rewrite entry_add mulrDr.
Qed.

Lemma form_opp u : form_value (map (@opp K) u) = - form_value u.
Proof. by rewrite -sumrN; apply: eq_bigr => k _; rewrite entry_opp mulrN. Qed.

Lemma form_sub u v : form_value (vsub u v) = form_value u - form_value v.
Proof. by rewrite form_add form_opp. Qed.

Lemma form_constant v : form_value [:: read K v] = eval t v.
Proof.
rewrite (form_read [:: v]) /form_at big1 ?addr0 // => j _.
by rewrite /= nth_nil mul0r.
Qed.

Lemma form_ge0 u : (forall j, 0 <= x j) -> all (@ge0 K) u -> 0 <= form_value u.
Proof.
move=> x_ge0 u_ge0; apply: sumr_ge0 => -[[|j] _] _ /=;
  by rewrite mulr_ge0 ?ler01 ?entry_ge0.
Qed.

Lemma form_comb_ge0 y U : all (@ge0 K) y ->
  all (fun u => 0 <= form_value u) U -> 0 <= form_value (comb y U).
Proof.
have none : 0 <= form_value [::].
  by apply: sumr_ge0 => k _; rewrite entry_nil mulr0.
elim: y U => [|a y IH] [|u U] //= /andP[/(ge0P f) a_ge0 /IH{}IH].
case/andP=> u_ge0 /IH; rewrite form_add; apply: addr_ge0.
rewrite /form_value; under eq_bigr do rewrite entry_scale mulrCA.
by rewrite -mulr_sumr mulr_ge0.
Qed.

End Forms.

Theorem linear_program_sound g n objective constraints v :
  sound (fun R t => is_linear_program t g n objective constraints v)
        (check_linear_program g n objective constraints v).
Proof.
move=> [p y] K R t f
  /and5P[/andP[short p_ge0] slack /(is0P f) reach y_ge0 dual].
pose x := entry f (reads K p).
have at_x u : f (vdot (one K :: reads K p) u) = form_value f n x u.
  rewrite (vdotE f _ short); apply: eq_bigr => -[[|j] ?] _ //.
  by rewrite [entry _ _ _]value1.
have reached : exists2 x,
    is_feasible t n constraints x & form_at t n objective x = eval t v.
  exists x; last first.
    by apply: subr0_eq; rewrite -reach at_x form_sub form_read form_constant.
  split=> [j|]; first exact: entry_ge0.
  move: slack; rewrite all_map; apply: sub_all => c /(ge0P f).
  by rewrite at_x form_sub !form_read subr_ge0.
move: dual; set slacks := map _ constraints.
set signed := if g is Maximise then _ else _.
move=> dual; have bound z : is_feasible t n constraints z ->
    form_value f n z signed <= 0.
  case=> z_ge0 feasible; have := form_ge0 f n z_ge0 dual.
  rewrite form_opp form_add oppr_ge0; apply: le_trans; rewrite lerDl.
  apply: form_comb_ge0 y_ge0 _; rewrite all_map; apply: sub_all feasible => c.
  by rewrite /= form_sub !form_read subr_ge0.
rewrite {dual}/signed in bound; case: g bound => bound;
  split=> // _ [z /bound + <-];
  by rewrite ?form_opp form_sub form_read form_constant ?opprB subr_le0.
Qed.
