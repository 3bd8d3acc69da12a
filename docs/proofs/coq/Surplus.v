(** The surplus rule of kplex_ref/reductions.py, and the outlook of kernels/rules/branching.pxi. *)

From KPlex Require Export Reductions.

Section Surplus.
Variables (G : graph) (s : state G) (need : Z).
Implicit Types (T X gone : {set G}) (v : G) (parts : seq (part G)).

Fixpoint disjoint_parts parts : Prop :=
  if parts is p :: rest then vertices p \subset ~: covered rest /\ disjoint_parts rest else True.

Definition surplus parts v :=
  \sum_(p <- parts) Z.max 0 (len ((v |: neighbors v) :&: vertices p) - capacity p).

Definition hopeless_by_surplus parts :=
  [set v in partial s :|: candidates s | reach s v - surplus parts v <? need].

(** [gone] holds the candidates that left while they were in no part. *)
Definition outlook parts gone v := reach s v - surplus parts v - len (neighbors v :&: gone).

Lemma covered_candidates parts : valid_parts s parts -> covered parts \subset candidates s.
Proof.
rewrite /covered; elim: parts => [|p rest IH] valid; first by rewrite big_nil sub0set.
by rewrite big_cons subUset (valid p (or_introl erefl)).1 IH // => q later; apply: valid; right.
Qed.

Lemma surplus_is_left_out T v parts :
  extension s T -> valid_parts s parts -> disjoint_parts parts ->
  surplus parts v <= len ((v |: neighbors v) :&: covered parts :\: T).
Proof.
move=> ext valid apart; rewrite /surplus; move: (v |: _) => X.
elim: parts valid apart => [|p rest IH] valid.
  by rewrite big_nil => _; apply: len_ge0.
case=> apart /(IH (fun q later => valid q (or_intror later))).
have [_ /(provided ext) most] := valid p (or_introl erefl).
have -> : covered (p :: rest) = vertices p :|: covered rest by rewrite /covered big_cons.
rewrite big_cons; set others := bigop _ _ _; have := len_ge0 (X :&: vertices p :\: T).
have : len (X :&: vertices p) <= len (T :&: vertices p) + len (X :&: vertices p :\: T).
  by count_at w; arithmetic.
suff: len (X :&: vertices p :\: T) + len (X :&: covered rest :\: T)
      <= len (X :&: (vertices p :|: covered rest) :\: T) by lia.
by count_at w; move: (subset_at w apart); rewrite inE; arithmetic.
Qed.

Hypothesis ok : well_formed s.

Theorem outlook_bound parts gone T v :
  valid_parts s parts -> disjoint_parts parts -> gone \subset candidates s :\: covered parts ->
  extension s T -> T \subset ~: gone -> v \in partial s :|: T -> len T <= outlook parts gone v.
Proof.
move=> valid apart uncovered ext avoids inside; rewrite /outlook /reach.
have := surplus_is_left_out (v := v) ext valid apart; have := slack_lemma ok ext inside.
have : len ((v |: neighbors v) :&: covered parts :\: T) <= len (neighbors v :&: covered parts :\: T).
  apply/len_subset/subsetP => w; rewrite !inE; case: eqP => //= ->.
  case/andP=> vT /(subsetP (covered_candidates valid)) vC.
  by move: inside; rewrite (candidate_taken ok) // (negbTE vT).
suff: len T + len (neighbors v :&: covered parts :\: T) + len (neighbors v :&: gone)
      <= len (neighbors v :&: candidates s) + len (T :\: neighbors v) by lia.
count_at w; move: (subset_at w ext.1) (subset_at w (covered_candidates valid)).
by move: (subset_at w uncovered) (subset_at w avoids); rewrite !inE; arithmetic.
Qed.

Theorem surplus_rule parts :
  valid_parts s parts -> disjoint_parts parts -> in_no_goal s need (hopeless_by_surplus parts).
Proof.
move=> valid apart T v [ext large] /setIdP [_ /Z.ltb_lt short]; apply/negP => inside.
have avoids : T \subset ~: set0 by rewrite setC0 subsetT.
by have := outlook_bound valid apart (sub0set _) ext avoids inside; rewrite /outlook setI0 len0; lia.
Qed.

End Surplus.
