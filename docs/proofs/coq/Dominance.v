(** The dominance rule of kplex_ref/reductions.py. *)

From KPlex Require Export Reductions.

Section Dominance.
Variables (G : graph) (s : state G) (v : G).
Implicit Types (T : {set G}) (u : G).

Definition dominating_candidates :=
  let unsafe := [set w in partial s | reach s w <? len (candidates s)] in
  let must_keep := neighbors v :&: (unsafe :|: candidates s) in
  [set u in candidates s :\ v | (slack s v <=? slack s u) && (must_keep :\ u \subset neighbors u)].

Lemma swap_misses (A N M : {set G}) u :
  v \in A -> (u \notin M -> v \notin N) -> A :&: N :\ v \subset M ->
  len ((u |: A :\ v) :\: M) <= len (A :\: N).
Proof.
move=> vA same keeps.
have := len_remove ((u |: A :\ v) :\: M) u; have := len_remove (A :\: N) v.
have : len ((u |: A :\ v) :\: M :\ u) <= len (A :\: N :\ v).
  by count_at w; move: (subset_at w keeps); rewrite !inE; case: (w == u) (w == v) => [] []; arithmetic.
rewrite !inE eqxx vA; case: (u \in M) same => [_|/(_ isT) ->]; arithmetic.
Qed.

Hypothesis ok : well_formed s.

(** Certificates also let a safe [u] have less slack than [v]. *)
Lemma swap_keeps T u :
  let unsafe := [set w in partial s | reach s w <? len (candidates s)] in
  u \in candidates s -> len (candidates s) <= reach s u \/ slack s v <= slack s u ->
  neighbors v :&: (unsafe :|: candidates s) :\ u \subset neighbors u ->
  extension s T -> v \in T -> u \notin T -> extension s (u |: T :\ v).
Proof.
move=> /= uC roomy /subsetP keeps ext vT uT.
have swappedC : u |: T :\ v \subset candidates s.
  by rewrite subUset sub1set uC; apply: subset_trans ext.1; apply: subsetDl.
have TC := subsetP ext.1; split=> //; apply/kplexP => w inside.
suff: len (candidates s) <= reach s w \/ len ((u |: T :\ v) :\: neighbors w) <= slack s w.
  case=> [safe|]; first exact: safe_vertex swappedC.
  rewrite /slack; move: (u |: _) => X.
  suff: len ((partial s :|: X) :\: neighbors w)
        <= len (partial s :\: neighbors w) + len (X :\: neighbors w) by lia.
  by count_at x; arithmetic.
have [->|differ] := eqVneq w u.
  case: roomy => roomy; [by left | right].
  apply: Z.le_trans roomy; apply: Z.le_trans (slack_lemma ok ext (in_grown s vT)).
  apply: swap_misses => //; first by rewrite !loopless.
  apply/subsetP => x /setD1P [_ /setIP [xT near]]; apply: keeps.
  have other : x != u by apply: contraNneq uT => <-.
  by rewrite !inE other near (TC x xT) orbT.
have old : w \in partial s :|: T.
  by move: inside; rewrite !inE (negbTE differ); case: (w == v); arithmetic.
case: (Z.ltb_spec (reach s w) (len (candidates s))) => [/Z.ltb_lt unsafe|]; [right | by left].
apply: Z.le_trans (slack_lemma ok ext old); apply: swap_misses => //.
  apply: contra; rewrite (symmetric v) (symmetric u) => near; apply: keeps.
  by move: old (subset_at w ext.1); rewrite !inE differ near unsafe; arithmetic.
by apply/subsetP => x /setD1P [_ /setIP []].
Qed.

Theorem dominance_rule T u :
  u \in dominating_candidates -> extension s T -> v \in T -> u \notin T ->
  extension s (u |: T :\ v).
Proof. by case/setIdP=> /setD1P [_ uC] /andP [/Z.leb_le roomy]; apply: swap_keeps; last right. Qed.

(** The two branches on [v]: the one that takes [v] and all that dominate it, and the one
    without [v]. For each k-plex of the state, one of them holds a k-plex as large. *)
Theorem dominance_keeps_an_optimum T :
  extension s T ->
  exists X, [/\ extension s X, len X = len T & v \in X -> dominating_candidates \subset X].
Proof.
move=> ext; have [vT|vT] := boolP (v \in T); last by exists T; rewrite (negbTE vT).
have [all|/subsetPn [u better uT]] := boolP (dominating_candidates \subset T); first by exists T.
exists (u |: T :\ v); split; first exact: dominance_rule.
  have := len_remove T v; have := len_remove (u |: T :\ v) u.
  by rewrite setU11 vT setU1K ?inE ?(negbTE uT) ?andbF //; lia.
case/setIdP: better => /setD1P [differ _] _.
by rewrite !inE eqxx eq_sym (negbTE differ).
Qed.

End Dominance.
