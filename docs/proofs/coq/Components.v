(** The component rule of kplex_ref/reductions.py. *)

From KPlex Require Export Connected.

Section Components.
Variable G : graph.
Implicit Types (s : state G) (C T X : {set G}) (u v : G) (chosen : {set {set G}}).

Definition component X u := [set v in X | joined X u v].

Definition components X := [set component X u | u in X].

Definition most_components (size k : Z) := size / Z.max 1 (size - k + 1).

Definition piece X T C := [set v in T | component X v == C].

Lemma same_component X u v :
  u \in X -> v \in X -> v \in neighbors u -> component X v = component X u.
Proof.
move=> uX vX near; apply/setP => w; rewrite !inE; congr (_ && _).
by apply/idP/idP; apply: connect_trans; apply: connect1; rewrite inE ?uX ?vX // symmetric.
Qed.

Lemma sum_of_pieces X T :
  len T = \sum_(C in [set component X v | v in T]) len (piece X T C).
Proof.
rewrite -[LHS]Z.mul_1_r -sum_constant (partition_big_imset (component X)) /=.
apply: eq_bigr => C _; rewrite -[RHS]Z.mul_1_r -sum_constant.
by apply: eq_bigl => v; rewrite inE.
Qed.

(** A piece holds a vertex and all its neighbors in the k-plex. *)
Lemma piece_is_large X T n v :
  T \subset X -> is_kplex T n -> v \in T ->
  Z.max 1 (len T - n + 1) <= len (piece X T (component X v)).
Proof.
move=> /subsetP TX /kplexP kplex vT; set own := piece _ _ _.
have /len_subset : T :&: neighbors v \subset own :\ v.
  apply/subsetP => u /setIP [uT near].
  rewrite !inE uT (same_component (TX v vT) (TX u uT) near) eqxx /= andbT.
  by apply: contraTneq near => ->; rewrite loopless.
have inside : v \in own by rewrite inE vT eqxx.
have := len_remove own v; have := len_split T (neighbors v); have := len_ge0 (own :\ v).
by have := kplex v vT; rewrite inside; lia.
Qed.

Theorem few_components X T n :
  T \subset X -> is_kplex T n ->
  exists chosen, [/\ chosen \subset components X, len chosen <= most_components (len T) n
                   & len T <= \sum_(C in chosen) len C].
Proof.
move=> TX kplex; exists [set component X v | v in T]; split; first exact: imsetS.
- apply: Z.div_le_lower_bound; first by lia.
  rewrite Z.mul_comm -sum_constant [X in _ <= X](sum_of_pieces X).
  by apply: sum_le => C /imsetP [v vT ->]; apply: piece_is_large.
- rewrite (sum_of_pieces X); apply: sum_le => C _; apply/len_subset/subsetP.
  by move=> v /setIdP [/(subsetP TX) vX /eqP <-]; rewrite inE vX; apply: connect0.
Qed.

(** [most_by_components] sums the largest, so it is the least [most] that meets the premise. *)
Theorem component_rule s size most T :
  (forall chosen, chosen \subset components (candidates s) ->
     len chosen <= most_components size (k s) -> \sum_(C in chosen) len C <= most) ->
  0 <= size -> most < size -> T \subset candidates s -> is_kplex T (k s) -> len T < size.
Proof.
move=> largest positive short TC kplex; case: (Z.lt_ge_cases (len T) size) => // large.
have [|M [_ MT sized]] := subset_of_size (n := size) (sub0set T); first by rewrite len0; lia.
have [chosen []] := few_components (subset_trans MT TC) (heredity MT kplex).
by rewrite sized => among /(largest _ among); lia.
Qed.

End Components.
