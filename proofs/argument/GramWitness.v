(* Witnesses for the anchor costs of directions in R^4 with rational masses, by
   the paper's formula t = 1^T K^-1 1, where K has the entries d_i^T M^-1 d_j.
   Nothing here is proved or trusted: check_cost tests what it returns. *)
From Coq Require Import List QArith.
From RiskRatio Require Import Meaning.
Import ListNotations.
Local Open Scope Q_scope.

Fixpoint rational (e : term) : Q :=
  match e with
  | Int z => inject_Z z
  | Neg a => - rational a
  | Div a b => rational a / rational b
  | _ => 0
  end.

Definition as_term (q : Q) :=
  let q := Qred q in Div (Int (Qnum q)) (Int (Zpos (Qden q))).

Definition qdot (u v : list Q) :=
  Qred (fold_right (fun p sum => fst p * snd p + sum) 0 (combine u v)).

Definition columns_of (A : list (list Q)) :=
  map (fun k => map (fun row => nth k row 0) A) (seq 0 4).

(* Expansion along the first row, for a matrix of order n. *)
Fixpoint determinant n (A : list (list Q)) : Q :=
  match n, A with
  | S n', row :: rest =>
    let minor j := map (fun r => firstn j r ++ skipn (S j) r) rest in
    qdot row (map (fun j => (-1) ^ Z.of_nat j * determinant n' (minor j))
      (seq 0 n))
  | _, _ => 1
  end.

(* The numerators of Cramer's rule, for a symmetric matrix. *)
Definition numerators (A : list (list Q)) b :=
  let n := length A in
  map (fun j => determinant n (firstn j A ++ b :: skipn (S j) A)) (seq 0 n).

Definition solution A b :=
  let det := determinant (length A) A in
  map (fun x => Qred (x / det)) (numerators A b).

(* For a list of rows, their cost with its point and multipliers. If K is
   singular, the numerators are a dependence, which shows the cost infinite. *)
Definition gram_witness (directions : list (list term)) (masses : list term) :=
  let D := map (map rational) directions in
  let weigh c := map (fun p => rational (fst p) * snd p) (combine masses c) in
  let M := map (fun c => map (qdot (weigh c)) (columns_of D)) (columns_of D) in
  let images := map (solution M) D in
  fun rows : list nat =>
    let chosen := map (fun i => nth i images []) rows in
    let K := map (fun i => map (qdot (nth i D [])) chosen) rows in
    let ones := map (fun _ => 1) rows in
    if Qeq_bool (determinant (length rows) K) 0
    then (None, ([], map as_term (numerators K ones)))
    else
      let c := solution K ones in
      (Some (as_term (qdot c ones)),
       (map (fun column => as_term (qdot c column)) (columns_of chosen),
        map (fun x => as_term (- x)) c)).
