(** kplex_ref/peeling.py: the peeling lemma, and that it accepts every coloring part. *)

From KPlex Require Export Coloring.

Section Peeling.
Variables (G : graph) (s : state G).
Implicit Types (I T left : {set G}) (most : Z) (p : part G).

Definition peel_once most left :=
  left :\: [set v in left | len (neighbors v :&: left) + slack s v <=? most].

(** One round a vertex is enough to end the while loop: see [peel_terminates]. *)
Definition peel I most := iter #|I| (peel_once most) I.

Definition fits_by_peeling I most := len (peel I most) <=? most.

Theorem peel_terminates I most : peel_once most (peel I most) = peel I most.
Proof.
rewrite /peel; move: {-1}#|I| (leqnn #|I|) => rounds.
elim: rounds I => [|rounds IH] I small.
  by move: small; rewrite leqn0 cards_eq0 => /eqP ->; apply: set0D.
have [same|/proper_card less] := eqVproper (subsetDl I _ : peel_once most I \subset I).
- by rewrite iter_fix.
- by rewrite iterSr IH // -ltnS (leq_trans less).
Qed.

(** No vertex of [T] is weak within [T]. What survives peeling is the largest such set. *)
Let sturdy most T := forall v, v \in T -> most < len (neighbors v :&: T) + slack s v.

Lemma sturdy_survives I T most : sturdy most T -> T \subset I -> T \subset peel I most.
Proof.
move=> strong TI; rewrite /peel; elim: #|I| => //= rounds; move: (iter _ _ _) => left sub.
apply/subsetP => v vT; rewrite !inE (subsetP sub) //=.
by have := strong v vT; have := len_subset (setIS (neighbors v) sub); arithmetic.
Qed.

Lemma fits_by_peelingP I most :
  fits_by_peeling I most <-> forall T, T \subset I -> sturdy most T -> len T <= most.
Proof.
split=> [/Z.leb_le few T TI strong|small].
  by have := len_subset (sturdy_survives strong TI); lia.
apply/Z.leb_le/small.
  by rewrite /peel; elim: #|I| => //= rounds; apply: subset_trans (subsetDl _ _).
by move=> v; rewrite -{1}peel_terminates !inE; arithmetic.
Qed.

Theorem peeling_lemma I most :
  well_formed s -> fits_by_peeling I most -> provides_at_most s I most.
Proof.
move=> ok /fits_by_peelingP small T ext TI; case: (Z.le_gt_cases (len T) most) => // large.
apply: small => // v vT.
by have := neighbors_and_slack ok ext (in_grown s vT) (subxx T); lia.
Qed.

(** With [tisub_le_gcb], this covers the parts of GCB too. *)
Theorem independent_set_peels I most :
  independent I -> tisub_capacity s I <= most -> fits_by_peeling I most.
Proof.
move=> apart enough; apply/fits_by_peelingP => T TI strong.
have most0 : 0 <= tisub_capacity s I.
  by rewrite -(len0 G); apply: tisub_ge (sub0set _) _ => v; rewrite inE.
case: (Z.le_gt_cases (len T) most) => // large.
case: (@subset_of_size _ set0 T (most + 1) (sub0set _)) => [|M [_ MT size]].
  by rewrite len0; lia.
suff: len M <= tisub_capacity s I by lia.
apply: tisub_ge (subset_trans MT TI) _ => v /(subsetP MT) vT.
have := strong v vT; have := len_subset (setIS (neighbors v) TI).
by rewrite (independent_neighbors apart (subsetP TI v vT)) len0; lia.
Qed.

Lemma rule_1_peels p v : fits_by_rule_1 s p v -> fits_by_peeling (v |: vertices p) (capacity p).
Proof.
rewrite /fits_by_rule_1; move: (v |: _) => I /Z.leb_le few; apply/fits_by_peelingP => T TI strong.
apply: Z.le_trans few; apply/len_subset/subsetP => u uT; rewrite !inE (subsetP TI) //=.
have := strong u uT; have := len_subset (setIS (neighbors u) TI).
by case: eqP => [->|]; rewrite ?len0; arithmetic.
Qed.

Lemma rule_2_peels p v :
  fits_by_peeling (vertices p) (capacity p) -> fits_by_rule_2 s p v ->
  fits_by_peeling (v |: vertices p) (capacity p).
Proof.
move=> /fits_by_peelingP before /Z.leb_le fits; apply/fits_by_peelingP => T TI strong.
apply: before (subset_without_new TI _) (strong); apply/negP => /strong.
by have := len_subset (setIS (neighbors v) TI); rewrite own_neighbors; lia.
Qed.

Theorem try_color_peels order :
  fits_by_peeling (vertices (try_color s order)) (capacity (try_color s order)).
Proof.
pose peels p := fits_by_peeling (vertices p) (capacity p).
apply: (foldl_keeps (P := peels)) => [p v _ before|].
  by case: andP => // -[_]; apply: rule_2_peels.
apply: (foldl_keeps (P := peels)) => [p v _ before|].
  by case: andP => // -[_]; apply: rule_1_peels.
by apply: independent_set_peels (Z.le_refl _); apply: greedy_is_independent.
Qed.

End Peeling.
