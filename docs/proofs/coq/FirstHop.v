(** The first-hop rule of kplex_ref/reductions.py. *)

From KPlex Require Export Reductions.

Section FirstHop.
Variables (G : graph) (s : state G) (need : Z) (member : G).
Implicit Types (T : {set G}) (rule : state G -> Z -> {set G}).

Definition first_hop := State (k s) set0 (neighbors member :&: candidates s).

Definition hopeless_in_first_hop rule :=
  let lacks := need - slack s member in
  if 0 <? lacks then rule first_hop lacks else set0.

(** All that is asked of the inner rule. *)
Definition sound_rule rule := forall small n,
  well_formed small -> 1 <= n ->
  rule small n \subset partial small :|: candidates small /\ in_no_goal small n (rule small n).

Hypotheses (ok : well_formed s) (inside : member \in partial s).

Lemma first_hop_well_formed : well_formed first_hop.
Proof.
have [k1 kplex _] := ok; split=> //=; first exact: heredity (sub0set _) kplex.
apply/subsetP => v /setIP [_ /(candidate_joins ok) [_ joins]]; rewrite !inE /=.
by apply: heredity joins; apply/setUS/sub0set.
Qed.

Theorem first_hop_goal T :
  goal s need T -> goal first_hop (need - slack s member) (neighbors member :&: T).
Proof.
case=> ext large; split; first split.
- exact: setIS ext.1.
- by apply: heredity ext.2; apply: setUSS; [apply: sub0set | apply: subsetIr].
- have /(slack_lemma ok ext) : member \in partial s :|: T by rewrite inE inside.
  by have := len_split T (neighbors member); rewrite setIC; lia.
Qed.

Theorem first_hop_rule rule : sound_rule rule -> in_no_goal s need (hopeless_in_first_hop rule).
Proof.
move=> sound T v /first_hop_goal reached; rewrite /hopeless_in_first_hop.
case: Z.ltb_spec => [short|_]; last by rewrite inE.
case: (sound first_hop (need - slack s member) first_hop_well_formed) => [|/subsetP sub none].
  by lia.
move=> hopeless; move: (sub v hopeless) (none _ _ reached hopeless); rewrite /= !set0U.
by case/setIP=> near vC; rewrite candidate_taken // inE near.
Qed.

End FirstHop.
