(* A refutation tree is sound: if it passes, no set of gradients within its
   budget has a member against every escape direction. Balanced rows have such
   a member, so a refuted candidate is not feasible. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From RiskRatio Require Import Definitions Dot Span Reaching.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Trees.
Variables (R : realFieldType) (d : nat) (D : dataset R d).
Implicit Types (S T U Z : {set D}) (i j : D) (u w : 'rV[R]_d).

Local Notation x := (@feature R d D).

(** * Rays *)

(* Take the factor 1. *)
Lemma same_ray_refl Z g : same_ray Z g g.
Proof. by exists 1; rewrite ?ltr01 // scale1r subrr sub0mx. Qed.

(* Multiply the two factors. *)
Lemma same_ray_trans Z g h k :
  same_ray Z g h -> same_ray Z h k -> same_ray Z g k.
Proof.
move=> [s s_gt0 gh] [t t_gt0 hk]; exists (s * t); first exact: mulr_gt0.
have -> : g - (s * t) *: k = (g - s *: h) + s *: (h - t *: k).
  by rewrite scalerBr scalerA addrA subrK.
by rewrite addmx_sub // scalemx_sub.
Qed.

(* A direction that is zero on the anchors sees only the ray. *)
Lemma same_ray_sign Z u g h :
  (forall i, i \in Z -> dot u (x i) = 0) -> same_ray Z g h ->
  (dot u g < 0) = (dot u h < 0).
Proof.
move=> /span_on_perpP Z_perp [t t_gt0 /(perp_dot Z_perp)].
by rewrite dotBr dotZr => /subr0_eq->; rewrite pmulr_rlt0.
Qed.

(** * The test of a tree *)

Section OneTree.
Variables (U Z : {set D}) (w : 'rV[R]_d) (g : D -> 'rV[R]_d).

Definition blocks_escapes T chosen :=
  forall u, escape U Z w chosen u -> exists2 i, i \in T & dot u (g i) < 0.

Definition avoids T (skipped : seq D) :=
  forall i j, i \in T -> j \in skipped -> ~ same_ray Z (g i) (gradient w j).

(* Once its ray is chosen, a member is against no escape direction. *)
Lemma blocks_after_choice T chosen i j :
  same_ray Z (g i) (gradient w j) ->
  blocks_escapes T chosen -> blocks_escapes (T :\ i) (j :: chosen).
Proof.
move=> on_ray blocks u [on_Z live respects].
have [|k kT against] := blocks u.
  by split=> // k k_chosen; apply: respects; rewrite inE k_chosen orbT.
exists k => //; rewrite !inE kT andbT; apply: contraTneq against => ->.
by rewrite (same_ray_sign on_Z on_ray) -leNgt respects ?mem_head.
Qed.

(* By induction T avoids each child in turn. But its member against the
   direction of the node lies on a ray that is skipped or labels a child. *)
Theorem tree_sound budget T chosen skipped t :
  (forall i, i \in T -> exists2 j, j \in U & same_ray Z (g i) (gradient w j)) ->
  (#|T| <= budget)%N -> blocks_escapes T chosen -> avoids T skipped ->
  ~ passes U Z w budget chosen skipped t.
Proof.
elim: budget T chosen skipped t => [|rest IH] T chosen skipped [u children].
  move=> _ /[!(leqn0, cards_eq0)] /eqP-> blocks _ [/blocks[i]].
  by rewrite inE.
move=> on_rays few blocks avoided [escape_u [covered pass]].
have avoids_prefix earlier later :
    children = earlier ++ later -> avoids T (unzip1 earlier ++ skipped).
  elim/last_ind: earlier later => [//|earlier [j child] IHe] later.
  rewrite cat_rcons => /[dup] /IHe avoided' /pass pass_child i k iT.
  rewrite /unzip1 map_rcons mem_cat mem_rcons inE -orbA -mem_cat.
  case/predU1P=> [-> on_ray|]; last exact: avoided'.
  apply: (IH (T :\ i)) pass_child.
  - by move=> l /setD1P[_ /on_rays].
  - by move: few; rewrite (cardsD1 i) iT.
  - exact: blocks_after_choice.
  - by move=> l m /setD1P[_]; apply: avoided'.
have [i iT against] := blocks u escape_u; have [j jU ray_ij] := on_rays i iT.
have [on_Z _ _] := escape_u; rewrite (same_ray_sign on_Z ray_ij) in against.
have [k listed ray_jk] := covered j jU against.
apply: (avoids_prefix children [::] _ i k iT listed); first by rewrite cats0.
exact: same_ray_trans ray_jk.
Qed.

End OneTree.

(** * Balanced rows *)

Section Balanced.
Variables (U S Z : {set D}) (w : 'rV[R]_d).
Hypothesis bal : balanced x (residual w) S.
Hypothesis spanning : (span_of U <= span_of S)%MS.
Hypothesis anchored :
  forall i, i \in S -> residual w i = 0 -> (x i <= span_of Z)%MS.

(* Otherwise the dependence, read along u, has a positive term and no negative
   one. *)
Lemma balanced_blocks u k :
  (span_of Z <= perp u)%MS -> k \in U -> dot u (x k) != 0 ->
  exists2 i, i \in S & dot u (gradient w i) < 0.
Proof.
move=> Z_perp kU k_moves; have [c sum0 signs] := bal.
apply/exists_inP; apply: contraNT k_moves => /exists_inPn none.
have term_gt0 i : i \in S -> dot u (x i) != 0 -> 0 < c i * dot u (x i).
  move=> iS moves; have live : residual w i != 0.
    by apply: contra_neq moves => /(anchored iS)/(perp_dot Z_perp).
  have along : 0 < residual w i * dot u (x i).
    by rewrite lt0r mulf_neq0 //= leNgt -dotZr none.
  have := mulr_gt0 (signs i iS live) along.
  rewrite [residual w i * _]mulrC mulrACA pmulr_lgt0 //.
  by rewrite -expr2 exprn_even_gt0.
have term_ge0 i : i \in S -> 0 <= c i * dot u (x i).
  move=> iS; have [->|moves] := eqVneq (dot u (x i)) 0; first by rewrite mulr0.
  exact/ltW/term_gt0.
have S_perp : (span_of S <= perp u)%MS.
  apply/span_on_perpP => i iS; apply/eqP; apply: contraT => /(term_gt0 i iS).
  by rewrite (psumr_eq0P term_ge0) ?ltxx // -dot_combination sum0 dot0r.
by rewrite (perp_dot S_perp) // (submx_trans (mem_span_on x kU)).
Qed.

(* The gradients of S outside the span of the anchors contradict the tree. *)
Theorem balanced_not_refuted mass M n :
  Z \subset S -> S \subset U -> (#|S| <= n)%N -> ~ refuted mass M n U Z w.
Proof.
move=> ZS SU few [Z' [w' [t [_ /eqmxP same_span same_size [rays _]]]]].
pose T := [set i in S | ~~ (gradient w i <= span_of Z)%MS].
apply: (@tree_sound U Z' w' (gradient w) _ T) => //.
- move=> i /setIdP[/(subsetP SU) iU /(rays i iU)[j jU [s s_gt0 ray]]].
  by exists j => //; exists s; rewrite ?same_span.
- apply: (@leq_trans #|S :\: Z|).
    apply/subset_leq_card/subsetP => i /setIdP[iS outside].
    rewrite inE iS andbT; apply: contra outside => iZ.
    exact/scalemx_sub/(mem_span_on x).
  by rewrite cardsD (setIidPr ZS) same_size leq_sub2r.
- move=> u [/span_on_perpP Z_perp [k kU moves] _].
  have {}Z_perp : (span_of Z <= perp u)%MS by rewrite -same_span.
  have [i iS against] := balanced_blocks Z_perp kU moves.
  exists i => //; rewrite inE iS; apply: contraTN against.
  by move/(perp_dot Z_perp)->; rewrite ltxx.
Qed.

End Balanced.
End Trees.
