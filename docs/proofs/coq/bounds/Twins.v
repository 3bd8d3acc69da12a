(** Each function of Executable.v computes, on lists, what its namesake in Coloring.v or
    Partition.v defines on sets. So the lemmas hold of what runs. *)

From KPlex Require Export Coloring Partition Executable.

Section Lists.
Variable V : finType.
Implicit Types (l : seq V) (A B : {set V}).

(** [l] holds each vertex of [A] once, in any order. *)
Definition lists l A := uniq l /\ l =i A.

Lemma lists_perm l A : lists l A -> perm_eq l (enum A).
Proof. by case=> once same; apply: uniq_perm (enum_uniq _) _ => // v; rewrite mem_enum. Qed.

Lemma lists_size l A : lists l A -> size l = #|A|.
Proof. by move/lists_perm/perm_size; rewrite cardE. Qed.

Lemma lists_len l A : lists l A -> Ref.len l = len A.
Proof. by rewrite /Ref.len => /lists_size ->. Qed.

Lemma lists_empty l A : lists l A -> (l == [::]) = (A == set0).
Proof. by rewrite -size_eq0 -cards_eq0 => /lists_size ->. Qed.

Lemma lists_set l A : lists l A -> [set v in l] = A.
Proof. by case=> _ same; apply/setP => v; rewrite inE. Qed.

Lemma lists_filter (keep : pred V) l A B :
  lists l A -> (forall v, (v \in B) = keep v && (v \in A)) -> lists (filter keep l) B.
Proof. by case=> once same kept; split=> [|v]; rewrite ?filter_uniq // mem_filter same kept. Qed.

Lemma lists_union l l' A B : lists l A -> lists l' B -> lists (Ref.union l l') (A :|: B).
Proof.
by case=> _ lA [_ lB]; split=> [|v]; rewrite ?undup_uniq // mem_undup mem_cat lA lB inE.
Qed.

Lemma lists_add v l A : lists l A -> lists (Ref.union [:: v] l) (v |: A).
Proof. by apply: lists_union; split=> // u; rewrite !inE. Qed.

End Lists.

Lemma foldl_in_step (X Y V : Type) (related : X -> Y -> Prop) f g (order : seq V) x y :
  (forall x y v, related x y -> related (f x v) (g y v)) ->
  related x y -> related (foldl f x order) (foldl g y order).
Proof. by move=> step; elim: order x y => //= v rest IH x y /(step _ _ v) /IH. Qed.

#[local] Canonical Z_eqType := EqType Z (EqMixin Z.eqb_spec).

Lemma sort_forgets_order (a b : seq Z) : perm_eq a b -> sort Z.geb a = sort Z.geb b.
Proof. by apply/perm_sortP => [x y|x y z|x y]; arithmetic. Qed.

Section Twins.
Variable G : graph.

(** [t] is the state [s], with its members and its candidates in some order. *)
Record represents (t : Ref.state G) (s : state G) : Prop := Represents {
  same_edges : forall v u, Ref.adjacent t v u = (u \in neighbors v);
  same_k : Ref.k t = k s;
  same_partial : lists (Ref.partial t) (partial s);
  same_candidates : lists (Ref.candidates t) (candidates s)
}.

(** That is no empty promise: any order of any state represents it. *)
Theorem any_order_represents (n : Z) (members pool : seq G) :
  uniq members -> uniq pool ->
  represents (Ref.State (fun v u => u \in neighbors v) n members pool)
             (State n [set v in members] [set v in pool]).
Proof. by split=> //; split=> // v; rewrite inE. Qed.

Definition same_part (p : Ref.part G) (q : part G) :=
  lists (Ref.vertices p) (vertices q) /\ Ref.capacity p = capacity q.

Variables (t : Ref.state G) (s : state G).
Hypothesis same : represents t s.
Notation order := (Ref.candidates t).

Lemma neighbors_twin v l A : lists l A -> lists (Ref.neighbors_among t v l) (neighbors v :&: A).
Proof. by move/lists_filter; apply=> u; rewrite inE (same_edges same). Qed.

Lemma missed_twin v l A : lists l A -> lists (Ref.missed_among t v l) (A :\: neighbors v).
Proof. by move/lists_filter; apply=> u; rewrite inE (same_edges same). Qed.

Lemma slack_twin v : Ref.slack t v = slack s v.
Proof. by rewrite /Ref.slack (same_k same) (lists_len (missed_twin v (same_partial same))). Qed.

Lemma greedy_twin : lists (Ref.greedy_independent_set t) (greedy_independent_set order).
Proof.
apply: foldl_in_step => [l A v lA|]; last by split=> // v; rewrite inE.
by rewrite (lists_empty (neighbors_twin v lA)); case: ifP => // _; apply: lists_add.
Qed.

Theorem gcb_capacity_twin l I : lists l I -> Ref.gcb_capacity t l = gcb_capacity s I.
Proof. by rewrite /Ref.gcb_capacity (same_k same) => /lists_len ->. Qed.

Theorem tisub_capacity_twin l I : lists l I -> Ref.tisub_capacity t l = tisub_capacity s I.
Proof.
move/lists_perm => lI; congr count_ranked; rewrite (eq_map slack_twin).
exact/sort_forgets_order/perm_map.
Qed.

Theorem rule_1_twin p q v : same_part p q -> Ref.fits_by_rule_1 t p v = fits_by_rule_1 s q v.
Proof.
rewrite /Ref.fits_by_rule_1 => -[/(lists_add v) grown ->]; congr Z.leb.
apply/lists_len/lists_union; apply: (lists_filter grown) => u; rewrite inE andbC.
- by rewrite slack_twin.
- by rewrite (lists_empty (neighbors_twin u grown)).
Qed.

Theorem rule_2_twin p q v : same_part p q -> Ref.fits_by_rule_2 t p v = fits_by_rule_2 s q v.
Proof.
by rewrite /Ref.fits_by_rule_2 slack_twin => -[/(neighbors_twin v) /lists_len -> ->].
Qed.

Lemma gcb_part_twin : same_part (Ref.gcb_part t) (gcb_part s order).
Proof. by split; [apply: greedy_twin | apply/gcb_capacity_twin/greedy_twin]. Qed.

Lemma tisub_part_twin : same_part (Ref.tisub_part t) (tisub_part s order).
Proof. by split; [apply: greedy_twin | apply/tisub_capacity_twin/greedy_twin]. Qed.

Lemma one_pass_twin fits (fits' : part G -> G -> bool) p q :
  (forall p q v, same_part p q -> fits t p v = fits' q v) ->
  same_part p q -> same_part (Ref.one_pass t p fits) (one_pass fits' q order).
Proof.
move=> agree; apply: foldl_in_step => {}p {}q v pq; rewrite (agree _ _ _ pq) pq.1.2.
by case: ifP => // _; split; [apply: lists_add pq.1 | apply: pq.2].
Qed.

Theorem try_color_twin : same_part (Ref.try_color t) (try_color s order).
Proof. exact: one_pass_twin rule_2_twin (one_pass_twin rule_1_twin tisub_part_twin). Qed.

Theorem partition_part_twin member :
  same_part (Ref.partition_part t member) (partition_part s member).
Proof.
have missed := missed_twin member (same_candidates same).
by split=> //=; rewrite slack_twin (lists_len missed).
Qed.

End Twins.
