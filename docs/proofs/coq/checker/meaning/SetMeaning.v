(** What a row of bits and a view mean in the model, and each operation on that meaning. *)

From KPlex Require Export View BitsFacts.
From KPlex Require Export State.
Open Scope Z_scope.

(** To unfold these on unknown words takes for ever. *)
#[global] Opaque to_Z BitsFacts.mem.

(** A view's numbers for the vertices. Those that it does not see have [extent] or more. *)
Record numbering (G : graph) := Numbering {
  index :> G -> int;
  extent : Z;
  extent_range : 0 <= extent <= 2 ^ 22;
  graph_small : len [set: G] <= 2 ^ 22;
  index_injective : forall u v, to_Z (index u) < extent -> index u = index v -> u = v;
  index_onto : forall i, to_Z i < extent -> exists v, index v = i
}.

Lemma len_range G (N : numbering G) (X : {set G}) : 0 <= len X <= 2 ^ 22.
Proof. by have := graph_small N; have := len_subset (subsetT X); have := len_ge0 X; lia. Qed.

(** Note the range of each size and each word in the goal. *)
Ltac note_ranges :=
  repeat match goal with
  | N : numbering _ |- context [@len ?V ?X] =>
      lazymatch goal with
      | _ : 0 <= @len V X <= _ |- _ => fail
      | _ => assert (0 <= @len V X <= 2 ^ 22) by exact (len_range N X)
      end
  | |- context [to_Z ?a] =>
      lazymatch goal with _ : 0 <= to_Z a < _ |- _ => fail | _ => pose proof (word_range a) end
  end.

(** Turn the goal's word arithmetic into that of Z, where the context shows that it is exact.
    [known] rewrites the words whose values are known. *)
Ltac to_integers known :=
  let exactly := solve [to_integers known; note_ranges; lia] in
  repeat first
  [ progress known
  | match goal with
    | |- context [Uint63.eqb ?a ?b] => rewrite -> (eqb_exact a b)
    | |- context [Uint63.ltb ?a ?b] => rewrite -> (ltb_exact a b)
    | |- context [Uint63.leb ?a ?b] => rewrite -> (leb_exact a b)
    | |- context [to_Z (lesser ?a ?b)] => rewrite -> (lesser_exact a b)
    | |- context [to_Z (monus ?a ?b)] => rewrite -> (monus_exact a b)
    | |- context [to_Z 0%uint63] => change (to_Z 0%uint63) with 0
    | |- context [to_Z 1%uint63] => change (to_Z 1%uint63) with 1
    | |- context [to_Z 2%uint63] => change (to_Z 2%uint63) with 2
    | |- context [to_Z (Uint63.add ?a ?b)] => rewrite -> (add_exact a b) by exactly
    | |- context [to_Z (Uint63.sub ?a ?b)] => rewrite -> (sub_exact a b) by exactly
    | |- context [to_Z (Uint63.mul ?a ?b)] => rewrite -> (mul_exact a b) by exactly
    end ].

Lemma In_mem (T : eqType) (x : T) xs : List.In x xs <-> x \in xs.
Proof.
elim: xs => //= y ys ->; rewrite inE.
by split=> [[->|->]|/predU1P [->|]]; rewrite ?eqxx ?orbT; auto.
Qed.

Lemma len_list (V : finType) (us : seq V) : uniq us -> len [set u in us] = Z.of_nat (size us).
Proof. by move/card_uniqP <-; rewrite /len cardsE. Qed.

Section Sets.
Variables (G : graph) (N : numbering G).
Implicit Types (A B : bits) (X Y : {set G}) (u v : G) (us : seq G) (w : view).

Definition visible := [set v | to_Z (N v) <? extent N].

(** The set that [A] stands for. It is sealed, so that Coq never looks into the bits. *)
Fact sealed_meaning : {set_of | forall A, set_of A = [set v | BitsFacts.mem A (to_Z (N v))]}.
Proof. by eexists. Qed.
Definition meaning := sval sealed_meaning.

Lemma in_meaning A v : (v \in meaning A) = BitsFacts.mem A (to_Z (N v)).
Proof. by rewrite /meaning (svalP sealed_meaning) inE. Qed.

(** [A] holds the numbers of the vertices [X], and nothing else. *)
Record means A X : Prop := Means { means_fits : fits (extent N) A; means_set : meaning A = X }.

(** The rows of [w] are the graph on the visible vertices. *)
Record shows w : Prop := Shows {
  rows_mean : forall v, v \in visible -> means (row w (N v)) (neighbors v :&: visible);
  named_visible : to_Z (named w) <= extent N;
  k_range : 1 <= to_Z (the_k w) <= 2 ^ 23
}.

Lemma visibleP v : reflect (to_Z (N v) < extent N) (v \in visible).
Proof. by rewrite inE; apply: Z.ltb_spec0. Qed.

Lemma extent_small : extent N <= 2 ^ 30.
Proof. by have := extent_range N; lia. Qed.

Lemma index_small v : v \in visible -> to_Z (N v) < 2 ^ 30.
Proof. by move/visibleP; have := extent_small; lia. Qed.

Lemma index_eqb u v : v \in visible -> (N u =? N v)%uint63 = (u == v).
Proof.
move/visibleP=> shown; apply/idP/eqP => [/eqb_correct same|->]; last exact: eqb_refl.
exact/esym/(index_injective shown).
Qed.

(** A word below the extent is the number of a vertex, and likewise for a list. *)
Lemma vertex_at i : to_Z i < extent N -> exists2 v, v \in visible & i = N v.
Proof.
by move=> low; have [v same] := index_onto low; exists v => //; apply/visibleP; rewrite same.
Qed.

Lemma vertices_at vs :
  (forall i, List.In i vs -> to_Z i < extent N) ->
  exists2 us : seq G, {subset us <= visible} & vs = map N us.
Proof.
elim: vs => [|i vs IH] low; first by exists [::].
have [v shown ->] := vertex_at (low i (or_introl erefl)).
have [us all ->] := IH (fun j later => low j (or_intror later)).
by exists (v :: us) => // u /predU1P [->|/all].
Qed.

Lemma named_vertex w i : shows w -> (i <? named w)%uint63 -> exists2 v, v \in visible & i = N v.
Proof. by move=> /named_visible few /ltb_spec low; apply: vertex_at; lia. Qed.

Lemma named_vertices w vs :
  shows w -> forallb (fun i => i <? named w)%uint63 vs ->
  exists2 us : seq G, {subset us <= visible} & vs = map N us.
Proof.
by move=> /named_visible few /forallb_forall low; apply: vertices_at => i /low /ltb_spec; lia.
Qed.

Lemma means_mem A X v : means A X -> BitsFacts.mem A (to_Z (N v)) = (v \in X).
Proof. by case=> _ <-; rewrite in_meaning. Qed.

Lemma means_visible A X v : means A X -> v \in X -> v \in visible.
Proof. by case=> low <-; rewrite in_meaning => /low [_ /visibleP]. Qed.

Lemma means_subset A X : means A X -> X \subset visible.
Proof. by move=> mA; apply/subsetP => v; apply: means_visible mA. Qed.

Lemma means_meaning A X : means A X -> means A (meaning A).
Proof. by case. Qed.

Lemma means_same A X Y : means A X -> X =i Y -> means A Y.
Proof. by move=> mA /setP <-. Qed.

(** * Operations *)

Lemma means_Empty : means Empty set0.
Proof. by split; [apply: fits_Empty | apply/setP => v; rewrite !inE !in_meaning mem_Empty]. Qed.

Lemma means_union A B X Y : means A X -> means B Y -> means (union A B) (X :|: Y).
Proof.
by case=> ? <- [? <-];
  split; [apply: fits_union | apply/setP => v; rewrite !inE !in_meaning mem_union].
Qed.

Lemma means_common A B X Y : means A X -> means B Y -> means (common A B) (X :&: Y).
Proof.
by case=> ? <- [? <-];
  split; [apply: fits_common; left | apply/setP => v; rewrite !inE !in_meaning mem_common].
Qed.

Lemma means_minus A B X Y : means A X -> means B Y -> means (Bits.minus A B) (X :\: Y).
Proof.
by case=> ? <- [? <-];
  split; [apply: fits_minus | apply/setP => v; rewrite !inE !in_meaning mem_minus andbC].
Qed.

Lemma means_insert A X v : means A X -> v \in visible -> means (insert A (N v)) (v |: X).
Proof.
case=> low <- shown; split; first exact/(fits_insert _ _ _ extent_small low)/visibleP.
by apply/setP => u;
  rewrite !inE !in_meaning (mem_insert _ _ _ (index_small shown)) -eqb_exact index_eqb.
Qed.

Lemma means_delete A X v : means A X -> v \in visible -> means (delete A (N v)) (X :\ v).
Proof.
case=> low <- shown; split; first exact: fits_delete.
by apply/setP => u;
  rewrite !inE !in_meaning (mem_delete _ _ _ (index_small shown)) -eqb_exact index_eqb.
Qed.

Lemma means_of_list us : {subset us <= visible} -> means (of_list (map N us)) [set u in us].
Proof.
elim/last_ind: us => [_|us v IH all]; first by apply: (means_same means_Empty) => v; rewrite !inE.
rewrite /of_list map_rcons -[rcons _ _]cats1 fold_left_app /=.
apply: (means_same (means_insert (IH _) _)) => [u listed||u].
- by apply: all; rewrite mem_rcons inE listed orbT.
- by apply: all; rewrite mem_rcons mem_head.
- by rewrite !inE mem_rcons inE.
Qed.

Lemma means_those test A X : means A X -> means (those test A) [set v in X | test (N v)].
Proof.
case=> low <-; have kept := mem_those _ _ extent_small low test.
split; first by move=> z; rewrite kept => /andP [/low].
by apply/setP => v; rewrite !inE !in_meaning kept of_to_Z.
Qed.

(** * Questions *)

Lemma has_means A X v : means A X -> v \in visible -> Bits.has A (N v) = (v \in X).
Proof. by move=> mA /index_small /has_spec ->; apply: means_mem. Qed.

Lemma is_empty_means A X : means A X -> is_empty A -> X = set0.
Proof. by case=> _ <- none; apply/setP => v; rewrite !inE !in_meaning is_empty_sound. Qed.

Lemma is_subset_means A B X Y : means A X -> means B Y -> is_subset A B -> X \subset Y.
Proof.
by case=> _ <- [_ <-] sub; apply/subsetP => v; rewrite !in_meaning; apply: is_subset_sound.
Qed.

Lemma elements_means A X :
  means A X -> exists us, [/\ elements A = map N us, uniq us & us =i X].
Proof.
move=> mA; have low := means_fits mA; have listed := in_elements _ _ extent_small low.
have [i /listed /low [] //|us shown same] := @vertices_at (elements A).
exists us; split=> // [|v].
  have := elements_distinct _ _ extent_small low; rewrite same.
  elim: (us) => //= u rest IH /NoDup_cons_iff [once /IH ->]; rewrite andbT.
  by apply/negP => /In_mem /(in_map N).
rewrite -(means_mem v mA); apply/idP/idP => [/In_mem /(in_map N) there|/listed].
  by apply/listed; rewrite same.
rewrite same => /in_map_iff [u [equal /In_mem there]].
by rewrite -(index_injective (visibleP _ (shown u there)) equal).
Qed.

Lemma forallb_index test us : forallb test (map N us) = all (fun u => test (N u)) us.
Proof. by elim: us => //= u us ->. Qed.

Lemma forallb_means test A X :
  means A X -> forallb test (elements A) = [forall v in X, test (N v)].
Proof.
case/elements_means=> us [-> _ same]; rewrite forallb_index.
by apply/allP/forall_inP => every v there; apply: every; rewrite ?same // -same.
Qed.

Lemma existsb_means test A X :
  means A X -> existsb test (elements A) = [exists v in X, test (N v)].
Proof.
case/elements_means=> us [-> _ same].
have -> : existsb test (map N us) = has (fun u => test (N u)) us by elim: (us) => //= u rest ->.
by apply/hasP/exists_inP => -[v there passes]; exists v; rewrite // ?same // -same.
Qed.

Lemma length_index us : List.length (map N us) = size us.
Proof. exact: size_map. Qed.

Lemma how_many_index us : uniq us -> to_Z (how_many (map N us)) = len [set u in us].
Proof.
move/len_list=> same; rewrite how_many_exact length_index -same //.
by have := len_range N [set u in us]; lia.
Qed.

Lemma count_all_means A X : means A X -> to_Z (count_all A) = len X.
Proof.
move=> mA; rewrite (count_all_exact _ _ extent_small (means_fits mA)).
have [us [-> /len_list counted same]] := elements_means mA.
by rewrite length_index -(counted); congr len; apply/setP => v; rewrite inE.
Qed.

Lemma count_common_means A B X Y :
  means A X -> means B Y -> to_Z (count_common A B) = len (X :&: Y).
Proof. by move=> mA mB; rewrite count_common_spec; apply/count_all_means/means_common. Qed.

(** * Rows. Against a set of the view, a row is as good as all the neighbors. *)

Section Rows.
Variables (w : view) (A : bits) (X : {set G}).
Hypotheses (shown : shows w) (mA : means A X).

Lemma means_row_common v : v \in visible -> means (common (row w (N v)) A) (neighbors v :&: X).
Proof.
move/(rows_mean shown)/means_common/(_ mA).
by rewrite -setIA (setIidPr (means_subset mA)).
Qed.

Lemma means_common_row v : v \in visible -> means (common A (row w (N v))) (X :&: neighbors v).
Proof.
move/(rows_mean shown)/(means_common mA).
by rewrite setIA setIAC (setIidPl (means_subset mA)).
Qed.

Lemma means_minus_row v : v \in visible -> means (Bits.minus A (row w (N v))) (X :\: neighbors v).
Proof.
move/(rows_mean shown)/(means_minus mA)/means_same; apply=> u; rewrite in_setD in_setI in_setD.
by move: (subset_at u (means_subset mA)); arithmetic.
Qed.

Lemma count_row v : v \in visible -> to_Z (count_common (row w (N v)) A) = len (neighbors v :&: X).
Proof. by move=> vN; rewrite count_common_spec; apply/count_all_means/means_row_common. Qed.

Lemma means_next_to B Y :
  means B Y -> means (next_to w A B) [set v in X | neighbors v :&: Y != set0].
Proof.
move=> mB; rewrite /next_to; have [us [-> _ same]] := elements_means mB.
have every : {subset us <= visible} by move=> u; rewrite same; apply: means_visible mB.
apply: (@means_same _ [set v in X | has (fun u => u \in neighbors v) us]) => [|v]; last first.
  rewrite !inE; congr andb; apply/hasP/set0Pn => -[u]; last by case/setIP; exists u; rewrite ?same.
  by exists u; rewrite inE -same; apply/andP.
elim/last_ind: us every {same} => [_|us u IH every].
  by apply: (means_same means_Empty) => v; rewrite !inE andbF.
rewrite map_rcons -[rcons _ _]cats1 fold_left_app /=.
apply: (means_same (means_union (IH _) (means_row_common _))) => [x listed||v].
- by apply: every; rewrite mem_rcons inE listed orbT.
- by apply: every; rewrite mem_rcons mem_head.
- by rewrite !inE has_rcons (symmetric u v); case: (has _ _); arithmetic.
Qed.

End Rows.

Lemma has_row w u v :
  shows w -> v \in visible -> u \in visible -> Bits.has (row w (N v)) (N u) = (u \in neighbors v).
Proof. by move=> shown vN uN; rewrite (has_means (rows_mean shown vN) uN) in_setI uN andbT. Qed.

End Sets.

(** [eauto with meaning] finds the [X] of [means N A ?X]. *)
Create HintDb meaning discriminated.
#[export] Hint Resolve means_row_common means_common_row means_minus_row | 0 : meaning.
#[export] Hint Resolve means_Empty means_union means_common means_minus means_insert means_delete
  means_of_list means_those means_next_to : meaning.
