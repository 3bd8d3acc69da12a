(** The terms of kplex_ref/state.py, heredity and the sum of parts.

    Sets: [:|:] union, [:&:] intersection, [:\:] difference, [v |: A] and [A :\ v] add and
    remove one vertex. [<=?] and [<?] are comparisons with a boolean result. *)

From KPlex Require Export Counting.

Record graph := Graph {
  vertex :> finType;
  neighbors : vertex -> {set vertex};
  symmetric : forall u v, (u \in neighbors v) = (v \in neighbors u);
  loopless : forall v, (v \in neighbors v) = false
}.

Record state (G : graph) := State { k : Z; partial : {set G}; candidates : {set G} }.
Record part (G : graph) := Part { vertices : {set G}; capacity : Z }.

Section Terms.
Variable G : graph.
Implicit Types (s : state G) (A B I T : {set G}) (u v : G) (p : part G).

Definition is_kplex A (k : Z) := [forall v in A, len (A :\: neighbors v) <=? k].

Definition slack s v := k s - len (partial s :\: neighbors v).

Definition joinable (k : Z) (members pool : {set G}) :=
  [set v in pool | (v \notin members) && is_kplex (v |: members) k].

Definition adding s v :=
  State (k s) (v |: partial s) (joinable (k s) (v |: partial s) (candidates s)).

Definition without s A := State (k s) (partial s) (candidates s :\: A).

(** What the docstring of State promises. *)
Definition well_formed s :=
  [/\ 1 <= k s, is_kplex (partial s) (k s)
    & candidates s \subset joinable (k s) (partial s) setT].

(** The candidates [T] can join the partial solution together. *)
Definition extension s T := T \subset candidates s /\ is_kplex (partial s :|: T) (k s).

Definition provides_at_most s I (most : Z) :=
  forall T, extension s T -> T \subset I -> len T <= most.

Definition valid_part s p :=
  vertices p \subset candidates s /\ provides_at_most s (vertices p) (capacity p).

Definition valid_parts s parts := forall p, List.In p parts -> valid_part s p.

Definition covered (parts : seq (part G)) := \bigcup_(p <- parts) vertices p.

Definition value s (parts : seq (part G)) := len (partial s) + \sum_(p <- parts) capacity p.

Definition upper_bound s (bound : Z) :=
  forall T, extension s T -> len (partial s :|: T) <= bound.

Lemma kplexP A n : reflect (forall v, v \in A -> len (A :\: neighbors v) <= n) (is_kplex A n).
Proof. by apply: (iffP forall_inP) => all v /all /Z.leb_le. Qed.

Theorem heredity A B n : A \subset B -> is_kplex B n -> is_kplex A n.
Proof.
move=> AB /kplexP kplex; apply/kplexP => v /(subsetP AB) /kplex.
by have := len_subset (setSD (neighbors v) AB); lia.
Qed.

(** [well_formed] is no empty promise: it holds for State.of, and both branches keep it. *)
Theorem of_well_formed n A :
  1 <= n -> is_kplex A n -> well_formed (State n A (joinable n A setT)).
Proof. by []. Qed.

Theorem without_well_formed s A : well_formed s -> well_formed (without s A).
Proof. by case=> k1 kplex sub; split=> //; apply: subset_trans sub; apply: subsetDl. Qed.

Lemma candidate_joins s v :
  well_formed s -> v \in candidates s -> v \notin partial s /\ is_kplex (v |: partial s) (k s).
Proof. by case=> _ _ /subsetP sub /sub /setIdP [_ /andP]. Qed.

Theorem adding_well_formed s v :
  well_formed s -> v \in candidates s -> well_formed (adding s v).
Proof.
move=> ok /(candidate_joins ok) [_ kplex]; case: ok => k1 _ _; split=> //.
by apply/subsetP => u; rewrite !inE => /andP [].
Qed.

Lemma member_or_candidate s v : well_formed s -> ~~ ((v \in partial s) && (v \in candidates s)).
Proof. by move=> ok; apply/andP => -[vS /(candidate_joins ok) []]; rewrite vS. Qed.

Lemma extension_subset s T A : extension s T -> A \subset T -> extension s A.
Proof.
case=> TC kplex AT; split; first exact: subset_trans TC.
by apply: heredity kplex; apply: setUS.
Qed.

(** Slack lemma: no vertex of the grown k-plex misses more of [T] than its slack. *)
Theorem slack_lemma s T v :
  well_formed s -> extension s T -> v \in partial s :|: T -> len (T :\: neighbors v) <= slack s v.
Proof.
move=> ok [TC /kplexP kplex] /kplex; rewrite /slack.
suff: len (partial s :\: neighbors v) + len (T :\: neighbors v)
      <= len ((partial s :|: T) :\: neighbors v) by lia.
by count_at u; move: (subset_at u TC) (member_or_candidate u ok); arithmetic.
Qed.

Lemma in_grown s T v : v \in T -> v \in partial s :|: T.
Proof. by rewrite inE orbC => ->. Qed.

(** The slack lemma, for a [T] that is known to lie in [I]. *)
Lemma neighbors_and_slack s T I v :
  well_formed s -> extension s T -> v \in partial s :|: T -> T \subset I ->
  len T <= len (neighbors v :&: I) + slack s v.
Proof.
move=> ok ext vT TI; have := slack_lemma ok ext vT; have := len_split T (neighbors v).
by have := len_subset (setIS (neighbors v) TI); rewrite setIC; lia.
Qed.

Lemma provided s T I most : extension s T -> provides_at_most s I most -> len (T :&: I) <= most.
Proof. by move=> ext; apply; [apply: extension_subset ext (subsetIl _ _) | apply: subsetIr]. Qed.

Lemma provided_by_parts s T parts :
  extension s T -> valid_parts s parts ->
  len (T :&: covered parts) <= \sum_(p <- parts) capacity p.
Proof.
rewrite /covered => ext; elim: parts => [|p parts IH] valid.
  by rewrite !big_nil setI0 len0.
have [_ /(provided ext) head] := valid p (or_introl erefl).
have := IH (fun q later => valid q (or_intror later)); rewrite !big_cons.
set rest := \bigcup_(_ <- _) _.
suff: len (T :&: (vertices p :|: rest)) <= len (T :&: vertices p) + len (T :&: rest) by lia.
by count_at v; arithmetic.
Qed.

(** Sum of parts. The parts of every bound are disjoint, but the theorem does not need that. *)
Theorem sum_of_parts s parts :
  valid_parts s parts -> candidates s \subset covered parts -> upper_bound s (value s parts).
Proof.
move=> valid cover T ext; have := provided_by_parts ext valid.
rewrite (setIidPl (subset_trans ext.1 cover)) /value.
suff: len (partial s :|: T) <= len (partial s) + len T by lia.
by count_at v; arithmetic.
Qed.

Theorem size_part s I : provides_at_most s I (len I).
Proof. by move=> T _; apply: len_subset. Qed.

(** So [merit] never divides by zero. *)
Theorem capacity_positive s p v :
  well_formed s -> valid_part s p -> v \in vertices p -> 1 <= capacity p.
Proof.
move=> ok [/subsetP sub most] vp; rewrite -(len1 v); apply: most; last by rewrite sub1set.
by have [_ kplex] := candidate_joins ok (sub v vp); split; rewrite 1?setUC // sub1set sub.
Qed.

End Terms.
