(* Gaussian elimination without division, on lists of scalars. It finds the rank
   of a list of vectors, and decides whether they generate a vector. Where a
   sign is unknown it gives no answer. Entries double in length at each step, so
   it suits a few dimensions only. *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat.
From RiskRatio Require Import Definitions Terms Dot Span Combinations.
From RiskRatio Require Import Meaning Scalars Lists Generation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(** * One step, in the language of vectors *)

Section Step.
Variables (R : realFieldType) (m : nat) (I : finType).
Implicit Types (v : I -> 'rV[R]_m) (S : {set I}) (e u x : 'rV[R]_m).

Lemma coefficients_unique v S (c c' : I -> R) i :
  lin_independent v S -> i \in S ->
  \sum_(j in S) c j *: v j = \sum_(j in S) c' j *: v j -> c i = c' i.
Proof.
move=> /eqP free iS; rewrite -!combination_cut => same.
have := independent_coefficients free (supp_cut_sub S c) (supp_cut_sub S c').
by move/(_ same i); rewrite /cut_to iS.
Qed.

(* The map that removes x with the pivot e. Its kernel is the line of x. *)
Definition removal e x : 'M[R]_m := (dot e x)%:M - e^T *m x.

Lemma removalE e x u : u *m removal e x = dot e x *: u - dot e u *: x.
Proof.
rewrite mulmxBr mul_mx_scalar mulmxA [u *m _]mx11_scalar.
by rewrite mul_scalar_mx -dotE (dotC u).
Qed.

Variables (v : I -> 'rV[R]_m) (b : I) (e : 'rV[R]_m).
Hypothesis pivot_gt0 : 0 < dot e (v b).
Local Notation P := (removal e (v b)).
Local Notation v' := (fun j => v j *m P).

Lemma removed : v b *m P = 0.
Proof. by rewrite removalE subrr. Qed.

Lemma removal_kernel : (kermx P :=: v b)%MS.
Proof.
apply/eqmxP; rewrite sub_kermx removed eqxx andbT.
apply/rV_subP => u /sub_kermxP; rewrite removalE => /subr0_eq parallel.
by rewrite -(eqmx_scale _ (lt0r_neq0 pivot_gt0)) parallel scalemx_sub.
Qed.

(* Removing a nonzero member lowers the rank by one. *)
Lemma rank_removal S : \rank (span_on v (b |: S)) = (\rank (span_on v' S)).+1.
Proof.
have nonzero : v b != 0.
  by apply: contraTneq pivot_gt0 => ->; rewrite dot0r ltxx.
have /capmx_idPr line : (kermx P <= span_on v (b |: S))%MS.
  by rewrite removal_kernel mem_span_on ?setU11.
rewrite -(mxrank_mul_ker _ P) line removal_kernel rank_rV nonzero addn1.
by rewrite -span_on_mulmx rank_span_onU1 removed sub0mx.
Qed.

Variable S : {set I}.
Hypothesis b_new : b \notin S.

Lemma independent_removal : lin_independent v (b |: S) <-> lin_independent v' S.
Proof.
rewrite /lin_independent rank_removal cardsU1 b_new add1n.
by split=> [[]|->].
Qed.

Lemma sum_removal (c : I -> R) :
  (\sum_(j in S) c j *: v j) *m P = \sum_(j in S) c j *: v' j.
Proof. by rewrite mulmx_suml; apply: eq_bigr => j _; rewrite scalemxAl. Qed.

Lemma generates_removal x : generates v (b |: S) x -> generates v' S (x *m P).
Proof.
move=> [/independent_removal free [c c_gt0 ->]]; split=> //.
exists c => [j jS|]; first by rewrite c_gt0 // setU1r.
by rewrite big_setU1 // mulmxDl -scalemxAl removed scaler0 add0r sum_removal.
Qed.

(* Back substitution: the coefficients before the step, from those after it. *)
Definition substituted x p (c : I -> R) j :=
  if j == b then p * dot e x - \sum_(i in S) c i * dot e (v i)
  else dot e (v b) * c j.

Lemma back_substitution x p c :
  p *: (x *m P) = \sum_(j in S) c j *: v' j ->
  (dot e (v b) * p) *: x = \sum_(j in b |: S) substituted x p c j *: v j.
Proof.
move/eqP; rewrite -sum_removal scalemxAl -subr_eq0 -mulmxBl removalE subr_eq0.
rewrite scalerBr subr_eq scalerA dotBr dotZr dot_combination => /eqP->.
rewrite big_setU1 //= {1}/substituted eqxx scaler_sumr; congr (_ + _).
apply: eq_bigr => j jS; rewrite /substituted ifN ?scalerA //.
by apply: contraNneq b_new => <-.
Qed.

End Step.

(** * The programs *)

(* A test may give no answer. An answer that it gives must be right. *)
Definition decides (answer : option bool) (P : Prop) :=
  match answer with Some true => P | Some false => ~ P | None => True end.

Lemma decides_iff answer P Q :
  (P <-> Q) -> decides answer P -> decides answer Q.
Proof. by case: answer => [[]|] /=; tauto. Qed.

Section Programs.
Variables (K : scalars) (m : nat).
Implicit Types (b e u x : seq K) (B : seq (seq K)).

(* A coordinate vector, or its negative, that is positive on b. *)
Definition pivot b :=
  let k := find (@neq0 K) b in
  let signed := if gt0 (nth (zero K) b k) then one K else opp (one K) in
  let e := rcons (nseq k (zero K)) signed in
  if (size e <= m)%N && gt0 (vdot e b) then Some e else None.

Definition remove e b u := vsub (vscale (vdot e b) u) (vscale (vdot e u) b).

(* The number of steps is the length of B. *)
Fixpoint rank_by steps B : option nat :=
  match steps, B with
  | steps.+1, b :: B =>
    if pivot b is Some e then omap succn (rank_by steps (map (remove e b) B))
    else if same b [::] then rank_by steps B else None
  | _, _ => Some 0%N
  end.

(* Generated p c says that p x is the combination of B with the weights c. *)
Variant outcome := Generated of K & seq K | NotGenerated | Undecided.

Fixpoint generate steps B x : outcome :=
  match steps, B with
  | steps.+1, b :: B =>
    if pivot b is Some e then
      match generate steps (map (remove e b) B) (remove e b x) with
      | Generated p c =>
        let first := sub (mul p (vdot e x)) (vdot c (map (vdot e) B)) in
        if gt0 first
        then Generated (mul (vdot e b) p) (first :: vscale (vdot e b) c)
        else if ge0 (opp first) then NotGenerated else Undecided
      | other => other
      end
    else if same b [::] then NotGenerated else Undecided
  | _, _ =>
    if pivot x is Some _ then NotGenerated
    else if same x [::] then Generated (one K) [::] else Undecided
  end.

Definition rank_of B := rank_by (size B) B.

Definition test_generates B x :=
  match generate (size B) B x with
  | Generated _ _ => Some true
  | NotGenerated => Some false
  | Undecided => None
  end.

End Programs.

Section Soundness.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t).
Variables (m : nat) (I : finType).
Implicit Types (b e u x : seq K) (s : seq I) (g : I -> seq K).
Implicit Type v : I -> 'rV[R]_m.
Local Notation vec := (vec f m).

Lemma pivotP b e : pivot m b = Some e ->
  0 < dot (vec e) (vec b) /\ forall u, f (vdot e u) = dot (vec e) (vec u).
Proof.
rewrite /pivot; case: ifP => // /andP[short /(gt0P f) pos] [<-].
by split=> [|u]; rewrite -vec_dot.
Qed.

Lemma removeE b e u : pivot m b = Some e ->
  vec (remove e b u) = vec u *m removal (vec e) (vec b).
Proof. by case/pivotP=> _ dotE; rewrite removalE vec_sub !vec_scale !dotE. Qed.

Lemma vec_zero b : same b [::] -> vec b = 0.
Proof. by move/(vec_same f m)->; apply: vec_nil. Qed.

Theorem rank_of_sound s g v r : (forall j, vec (g j) = v j) ->
  rank_of m (map g s) = Some r -> \rank (span_on v [set j in s]) = r.
Proof.
rewrite /rank_of size_map; elim: s g v r => [|b s IH] g v r gE /=.
  have -> : [set j in [::]] = set0 :> {set I} by apply/setP => j; rewrite !inE.
  by case=> <-; rewrite span_on0 mxrank0.
rewrite set_cons; case found: (pivot m (g b)) => [e|]; last first.
  case: ifP => // /vec_zero; rewrite gE rank_span_onU1 => -> /(IH _ _ _ gE).
  by rewrite sub0mx.
have [pos _] := pivotP found; rewrite gE in pos.
rewrite (rank_removal pos) -map_comp; case rest: rank_by => [r'|] // [<-].
by congr _.+1; apply: IH rest => j; rewrite /= removeE // !gE.
Qed.

(* What an outcome promises about the members s of the family v. *)
Definition right_outcome v s (x : 'rV[R]_m) (o : outcome K) :=
  match o with
  | Generated p weights =>
    exists c, [/\ lin_independent v [set j in s], 0 < f p,
      map f weights = map c s, forall j, j \in s -> 0 < c j
    & f p *: x = \sum_(j in [set j in s]) c j *: v j]
  | NotGenerated => ~ generates v [set j in s] x
  | Undecided => True
  end.

Lemma vdot_map s weights (c : I -> R) (h : I -> K) :
  uniq s -> map f weights = map c s ->
  f (vdot weights (map h s)) = \sum_(j in [set j in s]) c j * f (h j).
Proof.
move=> distinct; rewrite (eq_bigl (mem s)) => [|j]; last by rewrite inE.
rewrite -big_uniq //; elim: s weights {distinct} => [|b s IH] [|a w] //=.
  by rewrite big_nil value0.
by rewrite big_cons => -[<- /IH <-]; rewrite -valueM -valueD.
Qed.

(* The empty set generates only 0. *)
Lemma generate_nil v x : right_outcome v [::] (vec x) (generate m 0 [::] x).
Proof.
have none : [set j in [::]] = set0 :> {set I} by apply/setP => j; rewrite !inE.
rewrite /=; case found: (pivot m x) => [e|] /=.
  rewrite none => -[_ [c _]]; rewrite big_set0 => x0.
  by have [] := pivotP found; rewrite x0 dot0r ltxx.
case: ifP => //= /vec_zero->; exists (fun=> 0).
rewrite none big_set0 scaler0 value1 ltr01; split=> //.
by rewrite /lin_independent /lin_span big_set0 mxrank0 cards0.
Qed.

(* The coefficients are unique, so one that is not positive settles it. *)
Lemma generate_sound s g v x : uniq s -> (forall j, vec (g j) = v j) ->
  right_outcome v s (vec x) (generate m (size s) (map g s) x).
Proof.
elim: s g v x => [g v x _ _|b s IH g v x]; first exact: generate_nil.
case/andP=> new distinct gE /=; set S := [set j in s].
have bS : b \notin S by rewrite inE.
case found: (pivot m (g b)) => [e|]; last first.
  case: ifP => //= /vec_zero; rewrite gE set_cons => zero [+ _].
  rewrite /lin_independent rank_span_onU1 zero sub0mx cardsU1 bS add0n => full.
  by have := rank_span_on_le_card v S; rewrite full ltnn.
have [pos dotE] := pivotP found; rewrite gE in pos.
have g'E j : vec (remove e (g b) (g j)) = v j *m removal (vec e) (v b).
  by rewrite removeE // !gE.
have := IH _ _ (remove e (g b) x) distinct g'E; rewrite removeE // gE -map_comp.
case: generate => [p w||] //=; last first.
  by rewrite set_cons => none /(generates_removal pos bS).
move=> [c [/(independent_removal pos bS) free p_gt0 wE c_gt0]].
move/(back_substitution bS); set c' := substituted _ _ _ _ _ _ _ => sum.
set first := sub _ _; have firstE : f first = c' b.
  rewrite valueB valueM -map_comp (vdot_map _ distinct wE) /c' /substituted.
  by rewrite eqxx dotE; congr (_ - _); apply: eq_bigr => j _; rewrite dotE gE.
have c'E j : j \in s -> c' j = dot (vec e) (v b) * c j.
  by move=> js; rewrite /c' /substituted ifN //; apply: contraNneq new => <-.
case: ifP => [/(gt0P f) first_gt0|_] /=.
  exists c'; rewrite set_cons valueM dotE gE mulr_gt0 // firstE; split=> //.
    congr (_ :: _); have /eq_in_map-> := c'E.
    rewrite (map_comp ( *%R _) c) -wE -!map_comp.
    by apply: eq_map => a; rewrite /= valueM dotE gE.
  move=> j /predU1P[->|js]; first by rewrite -firstE.
  by rewrite c'E // mulr_gt0 // c_gt0.
case: ifP => //= /(ge0P f); rewrite valueN oppr_ge0 firstE set_cons.
move=> first_le0 [_ [a a_gt0 xE]]; move: sum; rewrite xE scaler_sumr.
under eq_bigr do rewrite scalerA.
move/(coefficients_unique free (setU11 b S)) => same; move: first_le0.
by rewrite -same leNgt !mulr_gt0 // a_gt0 // setU11.
Qed.

Theorem test_generates_sound s g v x : uniq s -> (forall j, vec (g j) = v j) ->
  decides (test_generates m (map g s) x) (generates v [set j in s] (vec x)).
Proof.
move=> distinct /(generate_sound x distinct); rewrite /test_generates size_map.
case: generate => //= p w [c [free p_gt0 _ c_gt0 sum]]; split=> //.
exists (fun j => (f p)^-1 * c j) => [j|].
  by rewrite inE => /c_gt0; apply: mulr_gt0; rewrite invr_gt0.
rewrite -(scalerK (lt0r_neq0 p_gt0) (vec x)) sum scaler_sumr.
by apply: eq_bigr => j _; rewrite scalerA.
Qed.

End Soundness.
