(* A command that prints, from the terms that Coq's kernel checked, two kinds
   of line. Each lists only names of this project.

     SAYS theorem name ...   the names in a theorem's statement
     USES name name ...      the names in the proof or body of the first

   There is a line USES for each name that the given theorems reach. *)
From elpi Require Import elpi.

Elpi Command Uses.
Elpi Accumulate lp:{{
pred ours i:gref.
ours Name :- coq.gref->path Name ["RiskRatio"|_].

pred spelt i:gref, o:string.
spelt Name Text :-
  coq.gref->path Name Path, coq.gref->id Name Last,
  std.string.concat "." {std.append Path [Last]} Text.

pred show i:string, i:gref, i:coq.gref.set, o:list gref.
show Word Name All Ours :-
  std.filter {coq.gref.set.elements All} ours Ours,
  std.map [Name|Ours] spelt Texts,
  coq.say Word {std.string.concat " " Texts}.

pred visit i:list gref, i:coq.gref.set.
visit [] _.
visit [Name|Rest] Seen :- coq.gref.set.mem Name Seen, !, visit Rest Seen.
visit [Name|Rest] Seen :-
  show "USES" Name {coq.env.dependencies Name _} Used, !,
  visit {std.append Used Rest} {coq.gref.set.add Name Seen}.

pred theorem i:argument, o:gref.
theorem (str Text) Name :-
  coq.locate Text Name, coq.env.typeof Name Statement,
  show "SAYS" Name {coq.env.term-dependencies Statement} _.

main Names :- visit {std.map Names theorem} {coq.gref.set.empty}.
}}.
