(** [hopeless_edges] of kplex_ref/reductions.py: the edge form of the common-neighbor rule. *)

From KPlex Require Export Reductions.

Section Edges.
Variables (G : graph) (s : state G) (need : Z).
Implicit Types (T : {set G}) (u v : G).

Definition hopeless_edge u v :=
  let shared := neighbors u :&: neighbors v :&: candidates s in
  [&& u \in candidates s, v \in candidates s, u \in neighbors v
    & len shared <? need - slack s u - slack s v].

Hypothesis ok : well_formed s.

Theorem edge_rule T u v :
  hopeless_edge u v -> goal s need T -> ~~ ((u \in partial s :|: T) && (v \in partial s :|: T)).
Proof.
case/and4P=> _ _ _ /Z.ltb_lt few [ext large].
apply/andP => -[/(slack_lemma ok ext) first /(slack_lemma ok ext) second].
suff: len T <= len (neighbors u :&: neighbors v :&: candidates s)
               + len (T :\: neighbors u) + len (T :\: neighbors v) by lia.
by count_at w; move: (subset_at w ext.1); arithmetic.
Qed.

(** The graph without any number of hopeless edges. *)
Variable kept : G -> {set G}.
Hypothesis kept_symmetric : forall u v, (u \in kept v) = (v \in kept u).
Hypothesis kept_loopless : forall v, (v \in kept v) = false.
Hypothesis none_added : forall v, kept v \subset neighbors v.
Hypothesis only_hopeless : forall u v, u \in neighbors v :\: kept v -> hopeless_edge u v.

Let thinned := @State (Graph kept_symmetric kept_loopless) (k s) (partial s) (candidates s).

Theorem deleting_edges_keeps_the_goals T : goal thinned need T <-> goal s need T.
Proof.
split=> reached; have [[TC /kplexP kplex] large] := reached; do 2!split=> //.
- apply/kplexP => v /kplex /=; apply: Z.le_trans.
  exact/len_subset/setDS/none_added.
- apply/kplexP => v /= vT; apply: Z.le_trans (kplex v vT); apply/len_subset/subsetP => u.
  case/setDP=> uT gone; apply/setDP; split=> //; apply/negP => near.
  have deleted : u \in @neighbors G v :\: kept v by apply/setDP.
  have := edge_rule (only_hopeless deleted) reached.
  by rewrite uT vT.
Qed.

End Edges.
