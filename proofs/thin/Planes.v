(* Two planes in a thin family. If the planes of two triangles meet in a line,
   then both triangles have one and the same ray on that line. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Combinations Circuits Rays Triangles.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Planes.
Variables (R : realFieldType) (n : nat) (I : finType) (v : I -> 'rV[R]_n).
Variable K : {set I}.
Hypothesis thinK : thin v K.
Implicit Types (x y z w a b c : 'rV[R]_n) (P Q : 'M[R]_n).
Local Notation on_ray := (on_ray v K).
Local Notation triangle := (triangle v K).

(* Both planes have dimension two. *)
Lemma plane_sub_sym P Q x y z a b c : triangle P x y z -> triangle Q a b c ->
  (P <= Q -> Q <= P)%MS.
Proof.
move=> /triangle_rank rankP /triangle_rank rankQ PQ.
by rewrite -(mxrank_leqif_sup PQ) rankP rankQ.
Qed.

(* The triangle spans its plane positively, so one_ray_cancels applies. *)
Lemma one_member_cancels Q a b c x y : triangle Q a b c ->
  on_ray x -> on_ray y -> ~~ (x <= Q)%MS -> ((x + y)%R <= Q)%MS ->
  exists m t, [/\ m \in [:: a; b; c], 0 <= t & x + y + t *: m = 0].
Proof.
move=> T rayx rayy xQ; rewrite -eqmx_opp => /(triangle_cone T).
move=> [p [q [r [p_ge0 q_ge0 r_ge0 cone]]]].
pose us := [:: p *: a; q *: b; r *: c].
have multiple u : u \in us ->
    exists m s, [/\ m \in [:: a; b; c], 0 <= s & u = s *: m].
  rewrite !inE => /or3P [] /eqP ->; [exists a, p | exists b, q | exists c, r];
  by rewrite !inE eqxx ?orbT.
have [||u [t []]] := one_ray_cancels (us := us) thinK rayx rayy xQ isT.
- move=> _ /multiple [m [s [/(triangle_at T) [y' [z' T']] s_ge0 ->]]].
  have [raym _ _] := triangle_rays T'; have [mQ _ _] := triangle_sub T'.
  by split; [apply: on_rayZ | apply: scalemx_sub].
- by rewrite !big_cons big_nil addr0 (addrA (p *: a)) -cone subrr.
move=> /multiple [m [s [mT s_ge0 ->]]] t_ge0; rewrite scalerA => relation.
by exists m, (t * s); rewrite mulr_ge0.
Qed.

(* If x lies in another plane, y and z are outside it, and their sum is in it.
   So x is a member of every triangle there, up to scale. *)
Lemma member_in_plane P Q x y z a b c : triangle P x y z -> triangle Q a b c ->
  ~~ (P <= Q)%MS -> (x <= Q)%MS ->
  exists m t, [/\ m \in [:: a; b; c], 0 < t & x = t *: m].
Proof.
move=> T T' PQ xQ; have [_ rayy rayz] := triangle_rays T.
have sum0 := triangle_sum (triangle_rotate T).
have [||m [t [mT t_ge0]]] := one_member_cancels T' rayy rayz.
- by apply: contra PQ; apply: triangle_spans T xQ.
- exact: cancelled_sub sum0.
rewrite -sum0 => /addrI xE; exists m, t; split=> //.
rewrite lt0r t_ge0 andbT; apply: contra_neq (triangle_neq0 T) => t0.
by rewrite -xE t0 scale0r.
Qed.

(* If a positive combination of x and y lies in Q, the ray that cancels it
   lies in P. *)
Lemma crossing_side P Q x y z a b c p q :
  triangle P x y z -> triangle Q a b c -> ~~ (x <= Q)%MS -> 0 < p -> 0 <= q ->
  ((p *: x + q *: y)%R <= Q)%MS -> exists2 m, m \in [:: a; b; c] & (m <= P)%MS.
Proof.
move=> T T' xQ p_gt0 q_ge0 inQ; have [rayx rayy _] := triangle_rays T.
have [|m [t [mT _ relation]]] := one_member_cancels T'
  (on_rayZ (ltW p_gt0) rayx) (on_rayZ q_ge0 rayy) _ inQ.
  by rewrite eqmx_scale // lt0r_neq0.
have t0 : t != 0.
  apply: contra_neq (lt0r_neq0 p_gt0) => t0.
  by move: relation; rewrite t0 scale0r addr0; apply: triangle_free T.
exists m => //; rewrite -(eqmx_scale _ t0); have [xP yP _] := triangle_sub T.
rewrite addrC in relation; apply: cancelled_sub relation.
by rewrite addmx_sub ?scalemx_sub.
Qed.

(* A line of P holds a member, or passes between two members. In the second
   case a member of the other triangle lies in P. *)
Lemma member_on_meet P Q x y z a b c w :
  triangle P x y z -> triangle Q a b c ->
  w != 0 -> (w <= P)%MS -> (w <= Q)%MS ->
  exists2 m, m \in [:: x; y; z] & (m <= Q)%MS.
Proof.
move=> T T' w0 /(triangle_coordinates T) [s [t wE]] wQ.
have [xQ | xQ] := boolP (x <= Q)%MS; first by exists x; rewrite ?mem_head.
have [s0 | s0] := eqVneq s 0.
  move: w0 wQ; rewrite wE s0 scale0r add0r scaler_eq0 => /norP [t0 _].
  by rewrite eqmx_scale // => yQ; exists y; rewrite // !inE eqxx orbT.
have [r inQ] : exists r, ((1 *: x + r *: y)%R <= Q)%MS.
  by exists (s^-1 * t); rewrite -(mulVf s0) -!scalerA -scalerDr -wE scalemx_sub.
have [m mT' mP] : exists2 m, m \in [:: a; b; c] & (m <= P)%MS.
  have [r_ge0 | r_lt0] := lerP 0 r.
    exact: crossing_side T T' xQ ltr01 r_ge0 inQ.
  apply: (crossing_side (p := 1 - r) (q := - r) (triangle_swap T) T' xQ).
  - by rewrite subr_gt0 (lt_trans r_lt0 ltr01).
  - by rewrite oppr_ge0 ltW.
  have -> : (1 - r) *: x + - r *: z = 1 *: x + r *: y - r *: (x + y + z).
    by_coordinates.
  by rewrite (triangle_sum T) scaler0 subr0.
have [b' [c' Tm]] := triangle_at T' mT'.
have [|m' [u [mT /lt0r_neq0 u0 mE]]] := member_in_plane Tm T _ mP.
  apply: contra xQ => /(plane_sub_sym T' T); apply: submx_trans.
  by case: (triangle_sub T).
by exists m'; rewrite // -(eqmx_scale _ u0) -mE (triangle_member T').
Qed.

(* The planes meet in one line only, so that member lies on the line of w. *)
Theorem common_ray P Q x y z a b c w :
  triangle P x y z -> triangle Q a b c -> ~~ (P <= Q)%MS ->
  w != 0 -> (w <= P)%MS -> (w <= Q)%MS ->
  exists m m' t, [/\ m \in [:: x; y; z], m' \in [:: a; b; c], 0 < t,
                     m = t *: m' & (w :=: m)%MS].
Proof.
move=> T T' PQ w0 wP wQ; have [m mT mQ] := member_on_meet T T' w0 wP wQ.
have [y' [z' Tm]] := triangle_at T mT.
have [m' [t [mT' t_gt0 mE]]] := member_in_plane Tm T' PQ mQ.
exists m, m', t; split=> //.
have line : (\rank (P :&: Q) <= 1)%N.
  rewrite -ltnS -(triangle_rank T) (ltn_leqif (mxrank_leqif_sup (capmxSl P Q))).
  by rewrite sub_capmx (negPf PQ) andbF.
apply: eqmx_trans (line_eqmx line w0 _) (eqmx_sym (line_eqmx line _ _)).
- by rewrite sub_capmx wP.
- exact: triangle_neq0 Tm.
- by rewrite sub_capmx (triangle_member T).
Qed.

End Planes.
