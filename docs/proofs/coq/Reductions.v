(** The rules of kplex_ref/reductions.py that have no file of their own. *)

From KPlex Require Export State.

Section Terms.
Variable G : graph.
Implicit Types (s : state G) (T X : {set G}) (v : G) (need : Z).

(** [partial s :|: T] is a goal. *)
Definition goal s need T := extension s T /\ need <= len T.

Definition in_no_goal s need X := forall T v, goal s need T -> v \in X -> v \notin partial s :|: T.

Definition in_every_goal s need X := forall T, goal s need T -> X \subset T.

Definition reach s v := len (neighbors v :&: candidates s) + slack s v.

(** [v] is in the [degree]-core: in a set whose vertices all have that many neighbors in it. *)
Definition in_core (degree : Z) v :=
  exists2 X : {set G}, v \in X & forall u, u \in X -> degree <= len (neighbors u :&: X).

Theorem core_reduction X n v : is_kplex X n -> v \in X -> in_core (len X - n) v.
Proof.
move=> /kplexP kplex vX; exists X => // u /kplex.
by have := len_split X (neighbors u); rewrite setIC; lia.
Qed.

(** The core number of [v] is the least [core] that meets the premise. *)
Theorem core_bound X n v core : ~ in_core (core + 1) v -> is_kplex X n -> v \in X -> len X <= core + n.
Proof.
move=> outside kplex vX; case: (Z.le_gt_cases (len X) (core + n)) => // large.
have [Y vY dense] := core_reduction kplex vX.
by case: outside; exists Y => // u /dense; lia.
Qed.

(** The edge form of the common-neighbor rule, behind truss reduction. *)
Theorem shared_neighbors X n u v :
  is_kplex X n -> u \in X -> v \in X -> u != v ->
  len X - 2 * n + (if u \in neighbors v then 0 else 2) <= len (X :&: neighbors u :&: neighbors v).
Proof.
move=> /kplexP kplex uX vX differ; have := kplex u uX; have := kplex v vX.
pose twice := X :\: neighbors u :\: neighbors v.
have : len X + len twice <=
    len (X :&: neighbors u :&: neighbors v) + len (X :\: neighbors u) + len (X :\: neighbors v).
  by count_at w; arithmetic.
case: ifP => [_|apart]; first by have := len_ge0 twice; lia.
have /len_subset : [set u; v] \subset twice.
  by rewrite subUset !sub1set !inE uX vX !loopless (symmetric v u) apart.
have -> : len [set u; v] = 2 by rewrite /len cards2 differ.
by lia.
Qed.

Theorem two_hops X n u v :
  is_kplex X n -> 2 * n - 1 <= len X -> u \in X -> v \in X -> u != v -> u \notin neighbors v ->
  exists w, w \in X :&: neighbors u :&: neighbors v.
Proof.
move=> kplex large uX vX differ /negbTE apart; apply: len_witness.
by have := shared_neighbors kplex uX vX differ; rewrite apart; lia.
Qed.

End Terms.

Section Rules.
Variables (G : graph) (s : state G) (need : Z).
Implicit Types (T : {set G}) (v member : G).

Definition hopeless_by_degree := [set v in partial s :|: candidates s | reach s v <? need].

Definition forced_by_degree :=
  let tight := [set member in partial s | reach s member =? need] in
  [set v in candidates s | neighbors v :&: tight != set0].

Definition pair_reach member v :=
  let shared := neighbors v :&: neighbors member :&: candidates s in
  let counted_twice := v \notin neighbors member in
  len shared + slack s v + slack s member - Z.b2z counted_twice.

Definition hopeless_by_common_neighbors member :=
  [set v in candidates s | pair_reach member v <? need].

Definition harmless_candidates :=
  let unsafe := [set v in partial s :|: candidates s | reach s v <? len (candidates s)] in
  [set v in candidates s | unsafe \subset neighbors v].

Hypothesis ok : well_formed s.

Theorem degree_rule : in_no_goal s need hopeless_by_degree.
Proof.
move=> T v [ext large] /setIdP [_ /Z.ltb_lt]; rewrite /reach => short; apply/negP => inside.
by have := neighbors_and_slack ok ext inside ext.1; lia.
Qed.

Theorem forced_by_degree_rule : in_every_goal s need forced_by_degree.
Proof.
move=> T [ext large]; apply/subsetP => v /setIdP [vC /set0Pn [u]].
rewrite !inE symmetric /reach => /and3P [near uS /Z.eqb_eq tight]; apply/negPn/negP => vT.
have inside : u \in partial s :|: T by rewrite inE uS.
have /(neighbors_and_slack ok ext inside) : T \subset candidates s :\ v by rewrite subsetD1 ext.1.
by have := len_remove (neighbors u :&: candidates s) v; rewrite inE near vC setIDA; lia.
Qed.

(** A member that lacks neighbors: every goal meets [X] if [X] omits fewer than it lacks. *)
Theorem short_member T member (X : {set G}) :
  goal s need T -> member \in partial s ->
  len (neighbors member :&: candidates s :\: X) < need - slack s member ->
  exists v, v \in T :&: X.
Proof.
move=> [ext large] uS few; apply: len_witness.
have /(slack_lemma ok ext) : member \in partial s :|: T by rewrite inE uS.
suff: len T <= len (T :&: X) + len (T :\: neighbors member)
               + len (neighbors member :&: candidates s :\: X) by lia.
by count_at w; move: (subset_at w ext.1); arithmetic.
Qed.

Lemma candidate_taken T v : v \in candidates s -> (v \in partial s :|: T) = (v \in T).
Proof. by move=> /(candidate_joins ok) [/negbTE vS _]; rewrite inE vS. Qed.

Theorem common_neighbor_rule member :
  member \in partial s -> in_no_goal s need (hopeless_by_common_neighbors member).
Proof.
move=> uS T v [ext large] /setIdP [vC /Z.ltb_lt]; rewrite /pair_reach candidate_taken // => short.
apply/negP => vT; have := slack_lemma ok ext (in_grown s vT).
have /(slack_lemma ok ext) : member \in partial s :|: T by rewrite inE uS.
pose twice := T :\: neighbors v :\: neighbors member.
have := len_remove twice v; have := len_ge0 (twice :\ v); rewrite !inE loopless vT.
suff: len T + len twice <= len (neighbors v :&: neighbors member :&: candidates s)
                           + len (T :\: neighbors v) + len (T :\: neighbors member).
  by move: short; arithmetic.
by count_at w; move: (subset_at w ext.1); arithmetic.
Qed.

(** With one member and goals of [2k - 1] or more, the rule drops all beyond two hops. *)
Theorem two_hop_corollary member v :
  partial s = [set member] -> 2 * k s - 1 <= 1 + need -> v \in candidates s ->
  v \notin neighbors member -> neighbors v :&: neighbors member :&: candidates s = set0 ->
  v \in hopeless_by_common_neighbors member.
Proof.
move=> alone large vC apart none; rewrite inE vC /pair_reach none len0 apart /slack alone.
have missed w : member \notin neighbors w -> [set member] :\: neighbors w = [set member].
  by move=> far; apply/setDidPl; rewrite disjoints1.
by rewrite !missed ?loopless 1?symmetric // len1; arithmetic.
Qed.

(** No choice of candidates takes a safe vertex over its limit. *)
Theorem safe_vertex T v :
  len (candidates s) <= reach s v -> T \subset candidates s ->
  len ((partial s :|: T) :\: neighbors v) <= k s.
Proof.
rewrite /reach /slack => safe TC.
suff: len ((partial s :|: T) :\: neighbors v) + len (neighbors v :&: candidates s)
      <= len (partial s :\: neighbors v) + len (candidates s) by lia.
by count_at w; move: (subset_at w TC); arithmetic.
Qed.

Theorem harmless_rule T v : v \in harmless_candidates -> extension s T -> extension s (v |: T).
Proof.
case/setIdP=> vC /subsetP unsafe_near [TC /kplexP kplex].
have grownC : v |: T \subset candidates s by rewrite subUset sub1set vC.
split=> //; apply/kplexP => u inside; have [near|far] := boolP (u \in neighbors v).
- have /kplex : u \in partial s :|: T.
    by move: inside near; rewrite !inE; case: eqP => // ->; rewrite loopless.
  apply: Z.le_trans; apply/len_subset/subsetP => w; rewrite !inE.
  by case: eqP => // ->; rewrite symmetric near.
- have : ~~ (reach s u <? len (candidates s)).
    by apply: contra far => short; apply/unsafe_near/setIdP; rewrite (subsetP (setUS _ grownC)).
  by move=> safe; apply: safe_vertex grownC; move: safe; arithmetic.
Qed.

Theorem largest_holds_harmless T :
  extension s T -> (forall X, extension s X -> len X <= len T) -> harmless_candidates \subset T.
Proof.
move=> ext largest; apply/subsetP => v /harmless_rule /(_ ext) /largest.
by have [//|vT] := boolP (v \in T); have := len_remove (v |: T) v; rewrite setU11 setU1K //; lia.
Qed.

End Rules.
