(** kplex_ref/coloring.py: GCB, TISUB (Lemma 1), Rule 1 (Lemma 2), Rule 2 (Lemma 3), TryColor.

    [order] is the order in which the candidates are scanned. *)

From KPlex Require Export State.

(** Python's [sum(slack >= rank for rank, slack in enumerate(slacks, start=rank))]. *)
Fixpoint count_ranked (rank : Z) (slacks : seq Z) :=
  if slacks is slack :: rest then Z.b2z (slack >=? rank) + count_ranked (rank + 1) rest else 0.

Lemma count_ranked_range most slacks rank :
  all (Z.geb most) slacks ->
  0 <= count_ranked rank slacks <= Z.min (Z.of_nat (size slacks)) (Z.max 0 (most - rank + 1)).
Proof.
elim: slacks rank => [|x rest IH] rank; first by rewrite /=; lia.
case/andP=> small /(IH (rank + 1)); rewrite [size (_ :: _)]/= [count_ranked rank _]/=.
by move: small; arithmetic.
Qed.

Lemma count_ranked_ge least slacks rank :
  sorted Z.geb slacks ->
  Z.max 0 (Z.min (Z.of_nat (count (Z.leb least) slacks)) (least - rank + 1))
  <= count_ranked rank slacks.
Proof.
elim: slacks rank => [|x rest IH] rank descending; first by rewrite /=; lia.
have := IH (rank + 1) (path_sorted descending).
rewrite [count _ (_ :: _)]/= [count_ranked rank _]/= -plusE.
case: (Z.leb_spec least x) => below; rewrite /nat_of_bool; first by lia.
suff -> : count (Z.leb least) rest = O by lia.
have : all (Z.geb x) rest by apply: order_path_min descending => a b c; arithmetic.
by elim: (rest) => //= y more IHy /andP [? /IHy ->]; case: Z.leb_spec => //; arithmetic.
Qed.

Section Coloring.
Variables (G : graph) (s : state G).
Implicit Types (I T : {set G}) (u v : G) (p : part G) (order : seq G).

Definition independent I := forall u v, u \in I -> v \in I -> u \notin neighbors v.

Definition greedy_independent_set order :=
  foldl (fun taken v => if neighbors v :&: taken == set0 then v |: taken else taken) set0 order.

Definition gcb_capacity I := Z.min (len I) (k s).

Definition tisub_capacity I := count_ranked 1 (sort Z.geb [seq slack s v | v in I]).

Definition conflict_vertices I := [set v in I | neighbors v :&: I != set0].

Definition loose_vertices I (capacity : Z) := [set v in I | slack s v >? capacity].

Definition fits_by_rule_1 p v :=
  let grown := v |: vertices p in
  len (loose_vertices grown (capacity p) :|: conflict_vertices grown) <=? capacity p.

Definition fits_by_rule_2 p v := len (neighbors v :&: vertices p) + slack s v <=? capacity p.

Definition gcb_part order := let I := greedy_independent_set order in Part I (gcb_capacity I).

Definition tisub_part order := let I := greedy_independent_set order in Part I (tisub_capacity I).

Definition one_pass (fits : part G -> G -> bool) :=
  foldl (fun p v =>
    if (v \notin vertices p) && fits p v then Part (v |: vertices p) (capacity p) else p).

Definition try_color order :=
  one_pass fits_by_rule_2 (one_pass fits_by_rule_1 (tisub_part order) order) order.

Hypothesis ok : well_formed s.

Lemma independent_neighbors I v : independent I -> v \in I -> neighbors v :&: I = set0.
Proof.
move=> apart vI; apply/setP => u; rewrite !inE andbC.
by case uI: (u \in I) => //; apply/negbTE/apart.
Qed.

Lemma misses_all I T v :
  independent I -> extension s T -> T \subset I -> v \in T -> len T <= slack s v.
Proof.
move=> apart ext TI vT; have := neighbors_and_slack ok ext (in_grown s vT) TI.
by rewrite independent_neighbors ?len0 ?(subsetP TI).
Qed.

Lemma slack_le_k v : slack s v <= k s.
Proof. by rewrite /slack; have := len_ge0 (partial s :\: neighbors v); lia. Qed.

Lemma tisub_ge I T : T \subset I -> (forall v, v \in T -> len T <= slack s v) ->
  len T <= tisub_capacity I.
Proof.
move=> TI roomy; rewrite /tisub_capacity; set slacks := sort _ _.
have descending : sorted Z.geb slacks by apply: sort_sorted => a b; arithmetic.
have := @count_ranked_ge (len T) _ 1 descending.
suff: len T <= Z.of_nat (count (Z.leb (len T)) slacks) by lia.
apply/inj_le/leP; rewrite -size_filter filter_sort ?size_sort; try by move=> ? *; arithmetic.
rewrite filter_map size_map cardE; apply: uniq_leq_size (enum_uniq _) _ => v.
rewrite mem_enum => vT; rewrite mem_filter mem_enum.
by rewrite (subsetP TI) // andbT; apply/Z.leb_le/roomy.
Qed.

Theorem tisub I : independent I -> provides_at_most s I (tisub_capacity I).
Proof. by move=> apart T ext TI; apply: tisub_ge => // v; apply: misses_all TI. Qed.

Theorem tisub_le_gcb I : tisub_capacity I <= gcb_capacity I.
Proof.
rewrite /tisub_capacity /gcb_capacity; set slacks := sort _ _.
have /(@count_ranked_range _ _ 1) : all (Z.geb (k s)) slacks.
  by rewrite all_sort all_map; apply/allP => v _ /=; have := @slack_le_k v; arithmetic.
by rewrite size_sort size_image -/(len I); case: ok => k1 _ _; lia.
Qed.

Theorem gcb I : independent I -> provides_at_most s I (gcb_capacity I).
Proof. by move=> apart T ext /(tisub apart ext); have := @tisub_le_gcb I; lia. Qed.

(** Rule 1 asks nothing of the part: the count alone proves the capacity. *)
Theorem rule_1 p v : fits_by_rule_1 p v -> provides_at_most s (v |: vertices p) (capacity p).
Proof.
rewrite /fits_by_rule_1; move: (v |: _) => I /Z.leb_le few T ext TI.
have [/len_subset|/subsetPn [u uT]] :=
  boolP (T \subset loose_vertices I (capacity p) :|: conflict_vertices I); first by lia.
rewrite !inE (subsetP TI) //= negb_or negbK => /andP [tight /eqP alone].
by have := neighbors_and_slack ok ext (in_grown s uT) TI; rewrite alone len0; arithmetic.
Qed.

Lemma own_neighbors v I : neighbors v :&: (v |: I) = neighbors v :&: I.
Proof. by apply/setP => u; rewrite !inE; case: eqP => // ->; rewrite loopless. Qed.

Lemma subset_without_new T I v : T \subset v |: I -> v \notin T -> T \subset I.
Proof.
move=> TI vT; apply/subsetP => u uT.
by case/setU1P: (subsetP TI u uT) => // same; rewrite -same uT in vT.
Qed.

Theorem rule_2 p v :
  provides_at_most s (vertices p) (capacity p) -> fits_by_rule_2 p v ->
  provides_at_most s (v |: vertices p) (capacity p).
Proof.
move=> before /Z.leb_le fits T ext TI; have [vT|vT] := boolP (v \in T).
- by have := neighbors_and_slack ok ext (in_grown s vT) TI; rewrite own_neighbors; lia.
- exact: before ext (subset_without_new TI vT).
Qed.

Lemma foldl_keeps (A : Type) (P : A -> Prop) (step : A -> G -> A) order start :
  (forall a v, v \in order -> P a -> P (step a v)) -> P start -> P (foldl step start order).
Proof.
elim: order start => //= v rest IH start keeps holds; apply: IH.
- by move=> a u later; apply: keeps; rewrite inE later orbT.
- by apply: keeps holds; apply: mem_head.
Qed.

Theorem greedy_is_independent order : independent (greedy_independent_set order).
Proof.
apply: (foldl_keeps (P := independent)) => [I v _ apart|u v]; last by rewrite inE.
case: eqP => // /setP alone.
have far u : u \in I -> u \notin neighbors v.
  by move=> uI; move: (alone u); rewrite !inE uI andbT => ->.
move=> a b /setU1P [->|aI] /setU1P [->|bI]; rewrite ?loopless //; auto.
by rewrite symmetric far.
Qed.

(** [order] lists the candidates. *)
Definition scans order := order =i candidates s.

(** What the loop of a bound needs of each part. *)
Definition makes_progress p := valid_part s p /\ vertices p != set0.

Lemma greedy_progress order most :
  scans order -> candidates s != set0 -> provides_at_most s (greedy_independent_set order) most ->
  makes_progress (Part (greedy_independent_set order) most).
Proof.
move=> scan /set0Pn [w]; rewrite -scan => some valid; split; first split=> //.
  apply: (foldl_keeps (P := fun I => I \subset candidates s)) (sub0set _) => I v.
  by rewrite scan; case: ifP => // _ vC IC; rewrite subUset sub1set vC.
case: order some {scan valid} => // v rest _; apply/set0Pn; exists v.
rewrite /greedy_independent_set /= setI0 eqxx.
apply: (foldl_keeps (P := fun I => v \in I)) (setU11 _ _) => I u _.
by case: ifP => // _; apply: setU1r.
Qed.

Theorem gcb_part_valid order :
  scans order -> candidates s != set0 -> makes_progress (gcb_part order).
Proof. by move=> scan some; apply/greedy_progress/gcb/greedy_is_independent. Qed.

Theorem tisub_part_valid order :
  scans order -> candidates s != set0 -> makes_progress (tisub_part order).
Proof. by move=> scan some; apply/greedy_progress/tisub/greedy_is_independent. Qed.

Lemma one_pass_progress (fits : part G -> G -> bool) p order :
  (forall q v, valid_part s q -> fits q v -> provides_at_most s (v |: vertices q) (capacity q)) ->
  scans order -> makes_progress p -> makes_progress (one_pass fits p order).
Proof.
move=> sound scan; apply: foldl_keeps => q v; rewrite scan => vC [valid some].
case: andP => // -[_ /(sound _ _ valid) grown]; split; last by apply/set0Pn; exists v; apply: setU11.
by split=> //=; rewrite subUset sub1set vC valid.1.
Qed.

Theorem try_color_valid order :
  scans order -> candidates s != set0 -> makes_progress (try_color order).
Proof.
move=> scan some; apply: one_pass_progress => //; first by move=> q v [_]; apply: rule_2.
by apply: one_pass_progress (tisub_part_valid scan some) => // q v _; apply: rule_1.
Qed.

End Coloring.
