(** The graph of the model that a DIMACS text denotes. In it, the k-plexes and connected sets of
    Statement.v are those of the model. *)

From KPlex Require Import Statement DimacsSound.
From KPlex Require Export SetMeaning Connected.

(** The text calls a vertex by its number plus one. *)
Definition label G (N : numbering G) v := to_Z (N v) + 1.

Record models text G (N : numbering G) : Prop := Models {
  all_visible : forall v, v \in visible N;
  same_vertices : forall z, is_vertex text z <-> exists v, z = label N v;
  same_edges : forall u v, adjacent text (label N u) (label N v) <-> v \in neighbors u
}.

(** * There is such a graph *)

Section Rows.
Variables (text : list Z) (table : array bits).
Hypothesis denoted : denotes text table.
Let n := to_Z (PArray.length table).
Let V := 'I_(Z.to_nat n).
Let name (v : V) := of_Z (Z.of_nat v).
Let near (u : V) := [set v | BitsFacts.mem (PArray.get table (name u)) (to_Z (name v))].

Lemma name_exact v : to_Z (name v) = Z.of_nat v /\ to_Z (name v) < n.
Proof.
have /ltP low := ltn_ord v; have small : 0 <= n < 2 ^ 22 := length_bound table.
by rewrite to_Z_of_Z; lia.
Qed.

Lemma name_onto i : to_Z i < n -> exists v, name v = i.
Proof.
move=> low; have [natural _] := word_range i.
have within : (Z.to_nat (to_Z i) < Z.to_nat n)%N by apply/ltP; lia.
by exists (Ordinal within); rewrite /name /= Z2Nat.id // of_to_Z.
Qed.

Lemma near_adjacent u v : v \in near u <-> adjacent text (to_Z (name u) + 1) (to_Z (name v) + 1).
Proof. by rewrite inE; apply: (denoted_edges _ _ denoted); case: (name_exact u). Qed.

Theorem text_has_a_model :
  exists G (N : numbering G),
    [/\ models text N, extent N = to_Z (PArray.length table), len [set: G] < 2 ^ 22
      & forall v, means N (PArray.get table (N v)) (neighbors v)].
Proof.
have small : 0 <= n < 2 ^ 22 := length_bound table.
have both_ways u v : (u \in near v) = (v \in near u).
  by apply/idP/idP => /near_adjacent [differ edge]; apply/near_adjacent; split; (lia || tauto).
have no_loop v : (v \in near v) = false by apply/negP => /near_adjacent [].
pose G := Graph both_ways no_loop.
have counted : len [set: G] = n by rewrite /len cardsT card_ord; lia.
have injective (u v : G) : to_Z (name u) < n -> name u = name v -> u = v.
  by move=> _ /(f_equal to_Z); rewrite !(name_exact _).1 => /Nat2Z.inj /val_inj.
have [range few] : 0 <= n <= 2 ^ 22 /\ len [set: G] <= 2 ^ 22 by lia.
exists G, (@Numbering G name n range few injective name_onto); split=> // [||v]; first split.
- by move=> v; apply/visibleP; case: (name_exact v).
- move=> z; rewrite (denoted_vertices _ _ denoted) -/n /label /=.
  split=> [within|[v ->]]; last by have := name_exact v; lia.
  have exact_word : to_Z (of_Z (z - 1)) = z - 1 by apply: to_Z_of_Z; lia.
  by case: (@name_onto (of_Z (z - 1))) => [|v same]; [|exists v; rewrite same]; lia.
- by move=> u v; apply: iff_sym (near_adjacent u v).
- by lia.
- split; first by apply: (denoted_in_range _ _ denoted); case: (name_exact v).
  by apply/setP => u; rewrite in_meaning /= inE.
Qed.

End Rows.

(** * Lists of labels and sets of vertices *)

Section Labels.
Variables (text : list Z) (G : graph) (N : numbering G).
Hypothesis model : models text N.
Implicit Types (u v : G) (us : seq G).
Notation labels := (map (label N)).

Lemma label_injective : injective (label N).
Proof.
move=> u v /Z.add_cancel_r /to_Z_inj; apply: index_injective.
exact/visibleP/(all_visible model).
Qed.

Lemma in_labels v us : List.In (label N v) (labels us) <-> v \in us.
Proof.
by rewrite -In_mem; split=> [/in_map_iff [u [/label_injective ->]]|] //; apply: in_map.
Qed.

Lemma labels_distinct us : NoDup (labels us) <-> uniq us.
Proof.
elim: us => [|v us IH] /=; first by split=> // _; constructor.
by rewrite NoDup_cons_iff IH in_labels; split=> [[/negP -> ->]|/andP [/negP]].
Qed.

Lemma vertices_are_labels P : Forall (is_vertex text) P -> exists us, P = labels us.
Proof.
by elim=> [|z rest /(same_vertices model) [v ->] _ [us ->]]; [exists [::] | exists (v :: us)].
Qed.

Lemma size_labels us : uniq us -> Statement.size (labels us) = len [set u in us].
Proof. by move/len_list ->; congr Z.of_nat; apply: size_map. Qed.

Theorem same_kplexes k us : is_k_plex text k (labels us) <-> uniq us /\ is_kplex [set u in us] k.
Proof.
split=> [[/labels_distinct distinct [_ few]]|[distinct /kplexP few]].
  split=> //; apply/kplexP => v; rewrite inE => /in_labels listed.
  set missed := _ :\: _; have -> : missed = [set u in enum missed].
    by apply/setP => u; rewrite [RHS]inE mem_enum.
  rewrite -size_labels ?enum_uniq //; apply: (few _ _ listed);
    first exact/labels_distinct/enum_uniq.
  move=> _ /in_map_iff [u [<- /In_mem]]; rewrite mem_enum !inE => /andP [/negP apart there].
  by rewrite in_labels (same_edges model).
have vertices : Forall (is_vertex text) (labels us).
  by apply/Forall_forall => _ /in_map_iff [v [<- _]]; apply/(same_vertices model); exists v.
split; [exact/labels_distinct | split=> //].
move=> _ missed /in_map_iff [v [<- /In_mem listed]] once apart.
case: (@vertices_are_labels missed) => [|ms same].
  by apply: incl_Forall vertices => z /apart [].
move: once apart; rewrite {}same => /labels_distinct /size_labels -> apart.
apply: Z.le_trans (few v _); last by rewrite inE.
apply/len_subset/subsetP => u; rewrite !inE => /in_labels /apart [/in_labels ->].
by rewrite (same_edges model) andbT => /negP.
Qed.

Theorem same_connected_sets us : is_connected text (labels us) <-> connected [set u in us].
Proof.
set X := [set u in us]; have listed v : List.In (label N v) (labels us) <-> v \in X.
  by rewrite inE; apply: in_labels.
split=> [whole u v /listed uX /listed vX|whole side same].
  pose side z := [exists w, (label N w =? z) && joined X u w].
  have sides w : side (label N w) = joined X u w.
    apply/existsP/idP => [[x /andP [/Z.eqb_eq /label_injective ->]]|walk] //.
    by exists w; rewrite Z.eqb_refl.
  clearbody side; rewrite -sides -(whole side _ _ _ uX vX) ?sides; first exact: connect0.
  move=> a b /[dup] /in_map_iff [x [<- _]] /listed xX /[dup] /in_map_iff [y [<- _]] /listed yX.
  move=> near; have edge := (same_edges model x y).1 near.
  apply: etrans (sides x) (etrans _ (esym (sides y))).
  by apply/idP/idP => /connect_trans; apply; apply/connect1/setIP; rewrite // symmetric.
move=> a b /[dup] /in_map_iff [u [<- _]] /listed uX /[dup] /in_map_iff [v [<- _]] /listed vX.
case/connectP: (whole u v uX vX) => walk + -> {vX}.
elim: walk u uX => [//|w walk IH] u uX /andP [/setIP [wX edge] /(IH w wX)]; apply: etrans.
exact: (same _ _ ((listed u).2 uX) ((listed w).2 wX) ((same_edges model u w).2 edge)).
Qed.

End Labels.
