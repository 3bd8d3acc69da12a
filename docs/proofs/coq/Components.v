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

Lemma component_start X u : u \in X -> u \in component X u.
Proof. by move=> uX; rewrite inE uX; apply: connect0. Qed.

Lemma component_inside X u : component X u \subset X.
Proof. by apply/subsetP => v /setIdP []. Qed.

Lemma component_of_member X u v : u \in X -> v \in component X u -> component X v = component X u.
Proof.
move=> uX /setIdP [_ /connectP [walk + ->]]; elim: walk u uX => //= w rest IH u uX.
by case/andP=> /setIP [wX near] /(IH _ wX) ->; apply: same_component.
Qed.

(** A component is the least set around a vertex that spreads no further. *)
Lemma component_spread X T u : T \subset component X u -> spread X T \subset component X u.
Proof.
move=> sub; rewrite subUset sub; apply/subsetP => v /setIdP [vX /set0Pn [w /setIP [near]]].
case/(subsetP sub)/setIdP=> _ walk; rewrite inE vX; apply: connect_trans walk (connect1 _).
by rewrite inE vX symmetric.
Qed.

Lemma component_least X T u : u \in T -> spread X T \subset T -> component X u \subset T.
Proof.
move=> uT /subsetP closed; apply/subsetP => v /setIdP [_ walk]; apply/negPn/negP.
by case/(spread_grows walk uT) => w /closed ->.
Qed.

Lemma connected_by_component X u : u \in X -> connected X <-> X \subset component X u.
Proof.
move=> uX; split=> [whole|/subsetP all v w vX wX].
  by apply/subsetP => v vX; rewrite inE vX whole.
by have := all w wX; rewrite -(component_of_member uX (all v vX)) => /setIdP [].
Qed.

Lemma component_of_subset X T u :
  T \subset X -> u \in T -> component X u \subset T -> component T u = component X u.
Proof.
move=> TX uT enough; have smaller : component T u \subset component X u.
  apply: component_least (component_start (subsetP TX u uT)) _.
  by apply: subset_trans (component_spread (subxx _)); rewrite /spread !setIdE setUS // setSI.
apply/eqP; rewrite eqEsubset smaller; apply: component_least (component_start uT) _.
apply: subset_trans (component_spread (subxx _)); apply/subsetP => v next.
have vT := subsetP enough v (subsetP (component_spread smaller) v next).
by case/setUP: next => [old|/setIdP [_ near]]; apply/setUP; [left | right; apply/setIdP].
Qed.

(** So components can be found one after another, each in what the others left. *)
Lemma other_component X u v :
  u \in X -> v \in X :\: component X u -> component (X :\: component X u) v = component X v.
Proof.
move=> uX other; have /setDP [vX apart] := other; apply: component_of_subset (subsetDl _ _) other _.
apply/subsetP => w wv; rewrite in_setD (subsetP (component_inside X v)) // andbT.
apply: contra apart => /(component_of_member uX) <-.
by rewrite (component_of_member vX wv) component_start.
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
