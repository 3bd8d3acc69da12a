(** The connectivity rule of kplex_ref/reductions.py, and when connectivity comes for free. *)

From KPlex Require Export Reductions.

Section Connected.
Variable G : graph.
Implicit Types (s : state G) (T X Y : {set G}) (u v member : G).

(** Some path leads from [u] to [v] by steps to vertices of [X]. *)
Definition joined X := connect (fun u v => v \in X :&: neighbors u).

Definition connected X := forall u v, u \in X -> v \in X -> joined X u v.

Definition hopeless_by_connectivity s member :=
  let all := partial s :|: candidates s in [set v in all | ~~ joined all member v].

Lemma joined_subset X Y u v : X \subset Y -> joined X u v -> joined Y u v.
Proof. by move=> XY; apply: connect_sub => a b step; apply/connect1/(subsetP (setSI _ XY)). Qed.

Theorem connectivity_rule s member T v :
  member \in partial s -> extension s T -> connected (partial s :|: T) ->
  v \in hopeless_by_connectivity s member -> v \notin partial s :|: T.
Proof.
move=> inside [TC _] whole /setIdP [_]; apply: contra => vT.
by apply: joined_subset (setUS _ TC) _; apply: whole; rewrite // inE inside.
Qed.

Theorem large_is_connected X n : is_kplex X n -> 2 * n - 1 <= len X -> connected X.
Proof.
move=> kplex large u v uX vX; have [->|differ] := eqVneq u v; first exact: connect0.
have [near|apart] := boolP (u \in neighbors v); first by apply: connect1; rewrite inE vX symmetric.
have [w /setIP [first second]] := two_hops kplex large uX vX differ apart.
by apply: (connect_trans (y := w)); apply: connect1; rewrite // inE vX symmetric.
Qed.

End Connected.
