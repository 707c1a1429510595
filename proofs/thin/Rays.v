(* The rays of a thin family, one whose circuits have at most three members.
   If some rays sum to zero, each of them is cancelled by just two of the
   others. All that follows uses thinness through this rule. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Span Combinations Circuits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Proves an identity between linear combinations of vectors. Coordinates are
   made variables first: ring would tell apart two spellings of their type. *)
Ltac by_coordinates :=
  apply/rowP => ?; rewrite !mxE;
  repeat match goal with
  | |- context [fun_of_matrix ?x ?i ?j] => move: (x i j) => ?
  end; ring.

Section Rays.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable K : {set I}.
Implicit Types (x y z : 'rV[R]_n) (C : {set I}).

(* A nonnegative multiple of a member of K. It may be zero. *)
Definition on_ray x := exists i c, [/\ i \in K, 0 <= c & x = c *: v i].

(* A member lies on its own ray. *)
Lemma on_ray_member i : i \in K -> on_ray (v i).
Proof. by exists i, 1; rewrite scale1r ler01. Qed.

(* A multiple that is not negative stays on the ray. *)
Lemma on_rayZ c x : 0 <= c -> on_ray x -> on_ray (c *: x).
Proof.
move=> c_ge0 [i [a [iK a_ge0 ->]]].
by exists i, (c * a); rewrite scalerA mulr_ge0.
Qed.

(* A sum of rays is a nonnegative combination of the members behind them. *)
Lemma sum_of_rays ys : {in ys, forall y, on_ray y} ->
  exists f, [/\ forall j, 0 <= f j, combination v f = \sum_(y <- ys) y,
    supp f \subset K & forall j, j \in supp f ->
      exists y s, [/\ y \in ys, 0 <= s & v j = s *: y]].
Proof.
elim: ys => [_ | y ys IH rays].
  exists (fun=> 0); split=> //; first by rewrite big_nil combination0.
    exact/supp_subP.
  by move=> j; rewrite inE eqxx.
have [i [c [iK c_ge0 yE]]] := rays y (mem_head _ _).
have [z zys | f [f_ge0 sum_f fK behind]] := IH.
  by apply: rays; rewrite inE zys orbT.
exists (fun j => single i c j + f j); split=> [j | | | j].
- by rewrite addr_ge0 ?single_ge0.
- by rewrite combinationD combination_single big_cons sum_f yE.
- exact/supp_add/fK/supp_single.
have [/behind [z [s [zys s_ge0 vj]]] _ | /notin_supp fj] :=
  boolP (j \in supp f); first by exists z, s; rewrite inE zys orbT.
rewrite inE fj addr0 /single; case: (j =P i) => [-> c0 | _]; last first.
  by rewrite eqxx.
by exists y, c^-1; rewrite mem_head invr_ge0 yE scalerK.
Qed.

Hypothesis thinK : thin v K.

(* Besides i and j, a circuit has at most one member. *)
Lemma circuit_third C i j : circuit_in v K C -> i \in C -> j \in C :\ i ->
  exists k s t, [/\ k \in C :\ i, 0 < s, 0 <= t
                  & v i + s *: v j + t *: v k = 0].
Proof.
move=> circC iC jC; have small := thinK circC.
have [f f_gt0] := circuit_relation (andP circC).1 iC.
rewrite (big_setD1 j jC) /= addrA.
have [-> | [k kC]] := set_0Vmem (C :\ i :\ j).
  by rewrite big_set0 => sum0; exists j, (f j), 0; rewrite scale0r f_gt0.
move: small; rewrite (cardsD1 i) (cardsD1 j) (cardsD1 k) iC jC kC.
rewrite !ltnS leqn0 cards_eq0 (big_setD1 k kC) => /eqP ->.
rewrite big_set0 /= addr0 => sum0; have /setD1P [_ kCi] := kC.
by exists k, (f j), (f k); rewrite ltW ?f_gt0.
Qed.

(* The sum is a dependence. Take a circuit within it through x. *)
Lemma two_rays_cancel x ys :
  on_ray x -> x != 0 -> {in ys, forall y, on_ray y} ->
  x + \sum_(y <- ys) y = 0 ->
  exists y z s t, [/\ y \in ys, z \in ys, 0 <= s, 0 <= t
                    & x + s *: y + t *: z = 0].
Proof.
move=> [i [c [iK c_ge0 ->]]]; rewrite scaler_eq0 negb_or => /andP [c0 vi0].
move=> /sum_of_rays [f [f_ge0 <- fK behind]] sum0.
pose h j := single i c j + f j.
have deph : dependence v h.
  split=> [j|]; first by rewrite addr_ge0 ?single_ge0.
  by rewrite combinationD combination_single.
have [|C [circC iC Ch]] := circuit_through (i := i) deph.
  by rewrite inE /h /single eqxx paddr_eq0 // negb_and c0.
have CK : circuit_in v K C.
  by rewrite /circuit_in circC (subset_trans Ch) // supp_add ?supp_single.
have others j : j \in C :\ i -> j \in supp f.
  by case/setD1P=> /negPf ji /(subsetP Ch); rewrite !inE /h /single ji add0r.
have [empty | [j jC]] := set_0Vmem (C :\ i).
  have [g _] := circuit_relation circC iC.
  by rewrite empty big_set0 addr0 => /eqP; rewrite (negPf vi0).
have [k [s [t [kC /ltW s_ge0 t_ge0 relation]]]] := circuit_third CK iC jC.
have [y [a [yys a_ge0 vj]]] := behind j (others j jC).
have [z [b [zys b_ge0 vk]]] := behind k (others k kC).
exists y, z, (c * s * a), (c * t * b); split; rewrite ?mulr_ge0 //.
by rewrite -[RHS](scaler0 _ c) -relation vj vk; by_coordinates.
Qed.

(* The same, for a nonnegative combination of a family of rays. *)
Lemma two_terms_cancel (J : finType) (w : J -> 'rV_n) m (S : {set J}) x :
  on_ray x -> x != 0 -> (forall p, on_ray (w p)) ->
  {in S, forall p, 0 <= m p} ->
  x + \sum_(p in S) m p *: w p = 0 ->
  exists p q s t, [/\ p \in S, q \in S, 0 <= s, 0 <= t
                    & x + s *: w p + t *: w q = 0].
Proof.
move=> rayx x0 rays m_ge0 sum0.
have [||y [z [s [t []]]]] :=
  @two_rays_cancel x [seq m p *: w p | p in S] rayx x0.
- by move=> _ /imageP [p pS ->]; apply/on_rayZ/rays/m_ge0.
- by rewrite big_image.
move=> /imageP [p pS ->] /imageP [q qS ->] s_ge0 t_ge0.
rewrite !scalerA => relation; exists p, q, (s * m p), (t * m q).
by split=> //; rewrite mulr_ge0 ?m_ge0.
Qed.

(* If rays in a subspace P cancel two rays outside it, one of them does so.
   For x needs y to cancel it modulo P, which leaves room for one more ray. *)
Lemma one_ray_cancels (P : 'M_n) x y us :
  on_ray x -> on_ray y -> ~~ (x <= P)%MS -> us != [::] ->
  {in us, forall u, on_ray u /\ (u <= P)%MS} ->
  x + y + \sum_(u <- us) u = 0 ->
  exists u t, [/\ u \in us, 0 <= t & x + y + t *: u = 0].
Proof.
move=> rayx rayy xP some_u inside sum0.
have inP u t : u \in us -> (t *: u <= P)%MS.
  by case/inside=> _; apply: scalemx_sub.
have xyP : ((x + y)%R <= P)%MS.
  by apply: cancelled_sub sum0; rewrite big_seq summx_sub // => u /inside [].
have finish u s t : u \in us -> 0 <= t -> x + s *: y + t *: u = 0 ->
    exists u t, [/\ u \in us, 0 <= t & x + y + t *: u = 0].
  move=> uus t_ge0 relation; exists u, t; split=> //.
  suff s1 : s = 1 by rewrite s1 scale1r in relation.
  apply: contraNeq xP; rewrite -subr_eq0 => s1; rewrite -(eqmx_scale _ s1).
  have -> : (s - 1) *: x = s *: (x + y) + t *: u - (x + s *: y + t *: u).
    by_coordinates.
  by rewrite relation subr0 addmx_sub ?(inP u) // scalemx_sub.
have [|||a [b [s [t []]]]] := @two_rays_cancel x (y :: us) rayx.
- by apply: contraNneq xP => ->; apply: sub0mx.
- by move=> u /predU1P [-> | /inside []].
- by rewrite big_cons addrA.
move=> /predU1P [-> | aus] /predU1P [-> | bus] s_ge0 t_ge0 relation.
- apply: (finish us`_0 (s + t) 0) => //.
    by rewrite mem_nth // lt0n size_eq0.
  by rewrite scale0r addr0 scalerDl addrA.
- exact: finish relation.
- by rewrite addrAC in relation; apply: finish relation.
- case/negP: xP; rewrite -addrA in relation.
  by apply: cancelled_sub relation; rewrite addmx_sub ?inP.
Qed.

End Rays.
