(** The two rules of a connected search, and when connectivity comes for free. *)

From KPlex Require Export Reductions.

Section Connected.
Variable G : graph.
Implicit Types (s : state G) (T X Y : {set G}) (u v member : G).

(** Some path leads from [u] to [v] by steps to vertices of [X]. *)
Definition joined X := connect (fun u v => v \in X :&: neighbors u).

Definition connected X := forall u v, u \in X -> v \in X -> joined X u v.

Definition spread X (reached : {set G}) :=
  reached :|: [set v in X | neighbors v :&: reached != set0].

(** What [steps] steps within [X] can reach from [u]. *)
Definition within (steps : nat) X u := iter steps (spread X) [set u].

Definition hopeless_by_connectivity s member :=
  let vertices := partial s :|: candidates s in
  vertices :\: within (Z.to_nat (Z.min (k s) (len vertices))) vertices member.

Definition adjacent_candidates s :=
  if partial s == set0 then candidates s
  else [set v in candidates s | neighbors v :&: partial s != set0].

Lemma spread_to X Y u v : u \in Y -> v \in X -> v \in neighbors u -> v \in spread X Y.
Proof.
move=> uY vX near; apply/setUP; right; rewrite inE vX /=.
by apply/set0Pn; exists u; rewrite inE symmetric near.
Qed.

Lemma within_start steps X u : u \in within steps X u.
Proof. by elim: steps => [|steps IH] /=; [apply: set11 | rewrite inE IH]. Qed.

Lemma within_inside steps X u : u \in X -> within steps X u \subset X.
Proof.
move=> uX; elim: steps => [|steps IH] /=; first by rewrite sub1set.
by rewrite subUset IH; apply/subsetP => v /setIdP [].
Qed.

Lemma within_subset steps X Y u : X \subset Y -> within steps X u \subset within steps Y u.
Proof.
move=> XY; elim: steps => //= steps IH; apply: setUSS => //.
apply/subsetP => v /setIdP [vX some]; rewrite inE (subsetP XY) //=.
exact: subset_neq0 (setIS _ IH) some.
Qed.

Lemma spread_grows X Y u v :
  joined X u v -> u \in Y -> v \notin Y -> exists2 w, w \in spread X Y & w \notin Y.
Proof.
case/connectP=> walk steps ->; elim: walk u steps => [|w rest IH] u /=; first by move=> _ ->.
case/andP=> /setIP [wX near] later uY; have [wY|wY] := boolP (w \in Y); first exact: IH.
by exists w => //; apply: spread_to uY wX near.
Qed.

(** While some vertex is out of reach, each step finds one more vertex that [u] misses. *)
Lemma far_means_missed steps X u v :
  joined X u v -> v \notin within steps X u ->
  Z.of_nat steps < len (within steps.+1 X u :\: neighbors u).
Proof.
move=> walk; elim: steps => [|steps IH] far.
  suff /len_member : u \in within 1 X u :\: neighbors u by lia.
  by rewrite in_setD loopless within_start.
have /IH : v \notin within steps X u by apply: contra far; apply/subsetP/subsetUl.
suff /len_proper : within steps.+1 X u :\: neighbors u \proper within steps.+2 X u :\: neighbors u.
  by lia.
have [w next new] := spread_grows walk (within_start steps.+1 X u) far.
apply/properP; split; first exact/setSD/subsetUl.
exists w; rewrite in_setD; last by rewrite (negbTE new) andbF.
apply/andP; split=> //; apply: contra (new); apply: spread_to (within_start steps X u) _.
by move: next; rewrite in_setU (negbTE new) => /setIdP [].
Qed.

Theorem connectivity_rule s member T v :
  member \in partial s -> extension s T -> connected (partial s :|: T) ->
  v \in hopeless_by_connectivity s member -> v \notin partial s :|: T.
Proof.
move=> inside [TC /kplexP kplex] whole /setDP [_ far]; apply/negP => vT.
have uT : member \in partial s :|: T by rewrite inE inside.
have sub := setUS (partial s) TC.
have /(far_means_missed (whole _ _ uT vT)) := contra (subsetP (within_subset _ member sub) v) far.
set steps := Z.to_nat _.
have := len_subset (setSD (neighbors member) (within_inside steps.+1 uT)).
have := len_subset (subset_trans (subsetDl _ (neighbors member)) sub).
by have := kplex _ uT; lia.
Qed.

Theorem connected_goal_holds_a_neighbor s member T v :
  member \in partial s -> connected (partial s :|: T) -> v \in T :\: partial s ->
  exists2 w, w \in T & neighbors w :&: partial s != set0.
Proof.
move=> inside whole /setDP [vT outside].
have walk : joined (partial s :|: T) member v by apply: whole; rewrite inE ?inside ?vT ?orbT.
have [w next /negbTE new] := spread_grows walk inside outside.
by move: next; rewrite in_setU new => /setIdP []; rewrite inE new; exists w.
Qed.

Theorem connected_goal_holds_adjacent s need T :
  well_formed s -> 1 <= need -> goal s need T -> connected (partial s :|: T) ->
  exists v, v \in T :&: adjacent_candidates s.
Proof.
move=> ok positive [[/subsetP TC _] large] whole; rewrite /adjacent_candidates.
have [v vT] : exists v, v \in T by apply: len_witness; lia.
case: ifPn => [_|/set0Pn [member inside]]; first by exists v; rewrite inE vT TC.
have [outside _] := candidate_joins ok (TC v vT).
have fresh : v \in T :\: partial s by rewrite inE outside.
have [w wT near] := connected_goal_holds_a_neighbor inside whole fresh.
by exists w; rewrite !inE wT TC.
Qed.

Theorem large_is_connected X n : is_kplex X n -> 2 * n - 1 <= len X -> connected X.
Proof.
move=> kplex large u v uX vX; have [->|differ] := eqVneq u v; first exact: connect0.
have [near|apart] := boolP (u \in neighbors v); first by apply: connect1; rewrite inE vX symmetric.
have [w /setIP [first second]] := two_hops kplex large uX vX differ apart.
by apply: (connect_trans (y := w)); apply: connect1; rewrite // inE vX symmetric.
Qed.

End Connected.
