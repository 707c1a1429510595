(* Lists of scalars as vectors. A missing entry counts as 0, so that few lemmas
   speak of lengths.

     reads K u            the written numbers u as scalars
     vadd, vsub, vmul     entry by entry; vscale c u is c times u
     total u, vdot u v    the sum of the entries, and the inner product
     comb c X             the combination of the vectors X with coefficients c
     same u v             all entries are equal
     entry f u k          the value of entry k
     vec f d u            the first d values, as a vector of R^d *)
From mathcomp Require Import all_ssreflect all_algebra.
From RiskRatio Require Import Compat Definitions Dot Meaning Scalars.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Programs.
Variable K : scalars.
Implicit Types (u v c : seq K) (X : seq (seq K)).

Definition reads (u : seq term) := map (read K) u.

Fixpoint vadd u v :=
  match u, v with
  | a :: u', b :: v' => add a b :: vadd u' v'
  | [::], w | w, [::] => w
  end.

Fixpoint vmul u v :=
  match u, v with
  | a :: u', b :: v' => mul a b :: vmul u' v'
  | _, _ => [::]
  end.

Definition vsub u v := vadd u (map (@opp K) v).
Definition vscale a u := map (mul a) u.
Definition total u := foldr (@add K) (zero K) u.
Definition vdot u v := total (vmul u v).
Definition same u v := all (@is0 K) (vsub u v).

Fixpoint comb c X :=
  match c, X with
  | a :: c', v :: X' => vadd (vscale a v) (comb c' X')
  | _, _ => [::]
  end.

End Programs.

Section Values.
Variables (K : scalars) (R : rcfType) (t : R) (f : meaning K t).
Implicit Types (u v c : seq K) (X : seq (seq K)).

Definition entry u k := (map f u)`_k.
Definition vec d u := vector d (map f u).

Lemma values_read e : map f (reads K e) = evals t e.
Proof. by rewrite -map_comp; apply: eq_map; apply: value_read. Qed.

(** * Entries *)

Lemma entry_read e k : entry (reads K e) k = (evals t e)`_k.
Proof. by rewrite /entry values_read. Qed.

Lemma entryE u k : entry u k = f (nth (zero K) u k).
Proof. by elim: u k => [|a u IH] [|k] //=; rewrite ?value0 // -IH. Qed.

Lemma entry_default u k : (size u <= k)%N -> entry u k = 0.
Proof. by move=> short; rewrite /entry nth_default ?size_map. Qed.

Lemma entry_nil k : entry [::] k = 0.
Proof. exact: entry_default. Qed.

Lemma entry_add u v k : entry (vadd u v) k = entry u k + entry v k.
Proof.
elim: u v k => [|a u IH] [|b v] k; rewrite /= ?entry_nil ?add0r ?addr0 //.
by case: k => [|k]; [apply: valueD | apply: IH].
Qed.

Lemma entry_mul u v k : entry (vmul u v) k = entry u k * entry v k.
Proof.
elim: u v k => [|a u IH] [|b v] k; rewrite /= ?entry_nil ?mul0r ?mulr0 //.
by case: k => [|k]; [apply: valueM | apply: IH].
Qed.

Lemma entry_opp u k : entry (map (@opp K) u) k = - entry u k.
Proof.
elim: u k => [|a u IH] k; first by rewrite entry_nil oppr0.
by case: k => [|k]; [apply: valueN | apply: IH].
Qed.

Lemma entry_sub u v k : entry (vsub u v) k = entry u k - entry v k.
Proof. by rewrite entry_add entry_opp. Qed.

Lemma entry_scale a u k : entry (vscale a u) k = f a * entry u k.
Proof.
elim: u k => [|b u IH] k; first by rewrite entry_nil mulr0.
by case: k => [|k]; [apply: valueM | apply: IH].
Qed.

Lemma entry_mkseq g n k : (k < n)%N -> entry (mkseq g n) k = f (g k).
Proof. by move=> small; rewrite entryE nth_mkseq. Qed.

(* What a test shows of all entries, it shows of the missing ones too. *)
Lemma entry_all (test : pred K) (P : R -> Prop) u k :
  P 0 -> (forall a, test a -> P (f a)) -> all test u -> P (entry u k).
Proof.
move=> P0 tested /(all_nthP (zero K)) passed.
by case: (ltnP k (size u)) => [/passed/tested|/entry_default->];
    rewrite -?entryE.
Qed.

Lemma entry_ge0 u k : all (@ge0 K) u -> 0 <= entry u k.
Proof. by apply: (@entry_all _ (fun x => 0 <= x)) => //; apply: ge0P. Qed.

Lemma entry_same u v k : same u v -> entry u k = entry v k.
Proof.
move=> zeros; apply: subr0_eq; rewrite -entry_sub.
by apply: (@entry_all _ (fun x => x = 0)) zeros => //; apply: is0P.
Qed.

(** * Sums *)

Lemma size_vmul u v : size (vmul u v) = minn (size u) (size v).
Proof. by elim: u v => [|a u IH] [|b v] //=; rewrite IH minnSS. Qed.

Lemma totalE n u : (size u <= n)%N -> f (total u) = \sum_(k < n) entry u k.
Proof.
elim: u n => [n _|a u IH [|n] //= /IH sum_u].
  by rewrite value0 big1 // => k _; rewrite entry_nil.
by rewrite big_ord_recl valueD sum_u.
Qed.

Lemma vdotE n u v : (size u <= n)%N ->
  f (vdot u v) = \sum_(k < n) entry u k * entry v k.
Proof.
move=> short; rewrite (@totalE n) ?size_vmul ?geq_min ?short //.
by apply: eq_bigr => k _; rewrite entry_mul.
Qed.

(** * Vectors *)

Variable d : nat.

Lemma vecE u k : vec d u 0 k = entry u k.
Proof. by rewrite mxE. Qed.

Lemma vec_read e : vec d (reads K e) = vector d (evals t e).
Proof. by rewrite /vec values_read. Qed.

Lemma vec_nil : vec d [::] = 0.
Proof. by apply/rowP => k; rewrite vecE entry_nil mxE. Qed.

Lemma vec_add u v : vec d (vadd u v) = vec d u + vec d v.
Proof. by apply/rowP => k; rewrite vecE entry_add !mxE. Qed.

Lemma vec_sub u v : vec d (vsub u v) = vec d u - vec d v.
Proof. by apply/rowP => k; rewrite vecE entry_sub !mxE. Qed.

Lemma vec_scale a u : vec d (vscale a u) = f a *: vec d u.
Proof. by apply/rowP => k; rewrite vecE entry_scale !mxE. Qed.

Lemma vec_same u v : same u v -> vec d u = vec d v.
Proof. by move=> uv; apply/rowP => k; rewrite !vecE; apply: entry_same. Qed.

Lemma vec_take u : vec d (take d u) = vec d u.
Proof. by apply/rowP => k; rewrite !mxE map_take nth_take. Qed.

Lemma vec_dot u v : (size u <= d)%N -> f (vdot u v) = dot (vec d u) (vec d v).
Proof. by move/vdotE->; apply: eq_bigr => k _; rewrite !vecE. Qed.

Lemma vec_comb n c X : (size X <= n)%N ->
  vec d (comb c X) = \sum_(i < n) entry c i *: vec d (nth [::] X i).
Proof.
elim: X n c => [n c _|v X IH [|n] // [|a c] short].
- by rewrite big1 => [|i _]; [case: c; rewrite /= vec_nil |
    rewrite nth_nil vec_nil scaler0].
- by rewrite vec_nil big1 // => i _; rewrite entry_nil scale0r.
by rewrite big_ord_recl /= vec_add vec_scale (IH n).
Qed.

End Values.
