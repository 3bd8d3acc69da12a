(** Each of the eight bounds of Executable.v is an instance of [every_bound_is_valid]. *)

From KPlex Require Export Bounds Twins.

Section Instances.
Variable G : graph.
Implicit Types (t : Ref.state G) (s : state G) (p : Ref.part G).
Implicit Types (next : Ref.state G -> option (Ref.part G)) (bound : Ref.state G -> Ref.bound G).

Definition as_part p := Part [set v in Ref.vertices p] (Ref.capacity p).

(** [bound] returns just the parts of the loop in Bounds.v, for some choice among the offers. *)
Definition instance bound := forall t s, represents t s ->
  Ref.partial_size (bound t) = len (partial s) /\
  exists2 next_part, selects next_part &
    map as_part (Ref.parts (bound t)) = extract_parts #|candidates s| s next_part.

Theorem instance_is_valid bound t s :
  instance bound -> represents t s -> well_formed s -> upper_bound s (Ref.value (bound t)).
Proof.
move=> /[apply] -[members [next_part offered parts]] /(every_bound_is_valid offered).
by rewrite -parts /value /Ref.value members big_map foldrE big_map.
Qed.

(** So the loop ends because no candidate is left, as Python's does. *)
Theorem instance_covers_the_candidates bound t s :
  instance bound -> represents t s -> well_formed s ->
  let parts := map as_part (Ref.parts (bound t)) in
  valid_parts s parts /\ candidates s \subset covered parts.
Proof.
move=> /[apply] -[_ [next_part offered ->]] ok.
exact: extraction_terminates offered ok (Z.le_refl _).
Qed.

(** * Every part that the functions return is on offer *)

Definition offered s p := on_offer s (as_part p).

Lemma as_same_part p q : same_part p q -> as_part p = q.
Proof. by rewrite /as_part => -[/lists_set -> ->]; case: q. Qed.

Section Offers.
Variables (t : Ref.state G) (s : state G).
Hypothesis same : represents t s.
Let scan : scans s (Ref.candidates t) := (same_candidates same).2.

Lemma gcb_part_offered : offered s (Ref.gcb_part t).
Proof. by rewrite /offered (as_same_part (gcb_part_twin same)); apply: offer_gcb. Qed.

Lemma tisub_part_offered : offered s (Ref.tisub_part t).
Proof. by rewrite /offered (as_same_part (tisub_part_twin same)); apply: offer_tisub. Qed.

Lemma try_color_offered : offered s (Ref.try_color t).
Proof. by rewrite /offered (as_same_part (try_color_twin same)); apply: offer_try_color. Qed.

Lemma partition_parts_offered : List.Forall (offered s) (Ref.partition_parts t).
Proof.
have : all (mem (partial s)) (Ref.partial t) by apply/allP => v; rewrite (same_partial same).2.
rewrite /Ref.partition_parts; elim: (Ref.partial t) => [|member rest IH]; first by constructor.
case/andP=> inside /IH later; have twin := partition_part_twin same member.
rewrite map_cons /filter -/(filter _ _) (lists_empty twin.1); case: ifP => // some.
by constructor=> //; rewrite /offered (as_same_part twin); apply: offer_partition.
Qed.

Lemma first_partition_offered p : Ref.first_partition t = Some p -> offered s p.
Proof. by rewrite /Ref.first_partition; case: partition_parts_offered => // ? ? ? _ [<-]. Qed.

Lemma max_offered p p' : offered s p -> offered s p' -> offered s (Ref.max_by_merit p p').
Proof. by rewrite /Ref.max_by_merit; case: ifP. Qed.

Lemma select_partition_offered p : Ref.select_partition t = Some p -> offered s p.
Proof.
rewrite /Ref.select_partition; case: partition_parts_offered => // best later good others [<-].
by elim: others best good => //= p' rest good' _ IH best good; apply/IH/max_offered.
Qed.

Lemma better_part_offered coloring_part :
  offered s (coloring_part t) -> offered s (Ref.better_part coloring_part t).
Proof.
rewrite /Ref.better_part; case: Ref.select_partition select_partition_offered => // p good.
exact/max_offered/good.
Qed.

End Offers.

(** * The loop on lists is the loop on sets

    The loop on sets has no order. Its [next_part] lists each state in the order of the first. *)

Definition arranged (first : seq G) (A : {set G}) :=
  [seq v <- first ++ [seq v <- enum G | v \notin first] | v \in A].

Lemma arranged_lists first A : uniq first -> lists (arranged first A) A.
Proof.
move=> once; apply: (@lists_filter _ _ _ setT) => [|v]; last by rewrite inE andbT.
split=> [|v]; last by rewrite mem_cat mem_filter mem_enum !inE andbT orbN.
rewrite cat_uniq once filter_uniq ?enum_uniq // andbT.
by apply/hasPn => v; rewrite mem_filter => /andP [].
Qed.

Lemma arranged_itself first A : lists first A -> arranged first A = first.
Proof.
case=> _ same; rewrite /arranged -(eq_filter same) filter_cat -filter_predI.
rewrite (all_filterP (allss _)) (@eq_filter _ _ pred0) ?filter_pred0 ?cats0 // => v.
exact: andbN.
Qed.

Definition in_order_of t s :=
  Ref.State (Ref.adjacent t) (k s)
            (arranged (Ref.partial t) (partial s)) (arranged (Ref.candidates t) (candidates s)).

Lemma in_order_represents t s s' : represents t s -> represents (in_order_of t s') s'.
Proof. by case=> edges _ [members _] [pool _]; split=> //; apply: arranged_lists. Qed.

Lemma in_own_order t s : represents t s -> in_order_of t s = t.
Proof.
case=> _ equal_k members pool; rewrite /in_order_of -equal_k !arranged_itself //.
by case: (t).
Qed.

Lemma in_order_without t s l :
  Ref.without (in_order_of t s) l = in_order_of t (without s [set v in l]).
Proof.
by congr Ref.State; rewrite /= -filter_predI; apply: eq_filter => v; rewrite /= !inE.
Qed.

Lemma take_parts_twin next t s rounds s' : represents t s ->
  map as_part (Ref.take_parts rounds (in_order_of t s') next)
  = extract_parts rounds s' (fun rest => omap as_part (next (in_order_of t rest))).
Proof.
move=> same; elim: rounds s' => // rounds IH s'.
have pool := same_candidates (in_order_represents s' same).
rewrite /= (lists_empty pool); case: ifP => //= _; rewrite in_order_without IH.
by case: (next _) => //=; rewrite /as_part /= (lists_set pool) (lists_len pool).
Qed.

Lemma extract_parts_instance next :
  (forall t s, represents t s -> forall p, next t = Some p -> offered s p) ->
  instance (fun t => Ref.extract_parts t next).
Proof.
move=> offers t s same; split; first exact: lists_len (same_partial same).
exists (fun rest => omap as_part (next (in_order_of t rest))).
  move=> rest q; case found: (next _) => [p|] // [<-].
  exact: offers (in_order_represents rest same) _ found.
by rewrite -(take_parts_twin _ _ _ same) (in_own_order same) -(lists_size (same_candidates same)).
Qed.

Lemma coloring_instance coloring_part :
  (forall t s, represents t s -> offered s (coloring_part t)) ->
  instance (fun t => Ref.extract_parts t (Some \o coloring_part)).
Proof. by move=> offers; apply: extract_parts_instance => t s /offers good p [<-]. Qed.

Lemma select_ub_instance coloring_part :
  (forall t s, represents t s -> offered s (coloring_part t)) ->
  instance (fun t => Ref.select_ub t coloring_part).
Proof.
by move=> offers; apply: coloring_instance => t s same; apply/(better_part_offered same)/offers.
Qed.

(** * The eight bounds *)

Theorem gcb_instance : instance (@Ref.gcb G).
Proof. exact: coloring_instance gcb_part_offered. Qed.

Theorem relaxgcb_norules_instance : instance (@Ref.relaxgcb_norules G).
Proof. exact: coloring_instance tisub_part_offered. Qed.

Theorem relaxgcb_instance : instance (@Ref.relaxgcb G).
Proof. exact: coloring_instance try_color_offered. Qed.

Theorem pub_instance : instance (@Ref.pub G).
Proof. exact: extract_parts_instance first_partition_offered. Qed.

Theorem disepub_instance : instance (@Ref.disepub G).
Proof. exact: extract_parts_instance select_partition_offered. Qed.

Theorem gcbpub_instance : instance (@Ref.gcbpub G).
Proof. exact: select_ub_instance gcb_part_offered. Qed.

Theorem relaxpub_norules_instance : instance (@Ref.relaxpub_norules G).
Proof. exact: select_ub_instance tisub_part_offered. Qed.

Theorem relaxpub_instance : instance (@Ref.relaxpub G).
Proof. exact: select_ub_instance try_color_offered. Qed.

End Instances.
