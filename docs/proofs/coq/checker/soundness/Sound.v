(** The theorem of Statement.v. The first state is made only from a true witness, and it has a goal
    if the bound is false. No share could then close it. *)

From KPlex Require Import Statement Check DimacsSound SharesSound ReplaySound TextMeaning.
Local Opaque loop.

Lemma small_k_exact h : 0 < stated_k h -> to_Z (small_k h) = Z.min (stated_k h) (2 ^ 23).
Proof. by move=> positive; apply: to_Z_of_Z; lia. Qed.

Section Claim.
Variables (text : list Z) (G : graph) (N : numbering G) (table : array bits) (h : header).
Hypothesis model : models text N.
Hypothesis same_extent : extent N = to_Z (PArray.length table).
Hypothesis table_means : forall v, means N (PArray.get table (N v)) (neighbors v).
Implicit Types (P : {set G}) (us : seq G).

Notation view := (whole_view table h).
Notation everything := (of_list (below (named view))).
Notation outermost := (new_node view Empty 0 everything (stated_bound h + 1)).

Lemma small_k_suffices P :
  0 < stated_k h -> is_kplex P (to_Z (small_k h)) = is_kplex P (stated_k h).
Proof.
move/small_k_exact ->; apply/kplexP/kplexP => few v /few; first by lia.
by have := len_range N (P :\: neighbors v); lia.
Qed.

Lemma whole_view_shows : 0 < stated_k h -> shows N view.
Proof.
move=> positive; split=> [v _||].
- by apply: (means_same (table_means v)) => u; rewrite in_setI (all_visible model) andbT.
- by rewrite same_extent; apply: Z.le_refl.
- by rewrite [the_k _]/= small_k_exact //; lia.
Qed.

Lemma means_everything : means N everything setT.
Proof.
have listed i : List.In i (below (named view)) <-> to_Z i < extent N.
  by rewrite same_extent; apply: in_below.
have [us shown same] := vertices_at (fun i => (listed i).1).
rewrite same; apply: (means_same (means_of_list shown)) => v; rewrite !inE.
have /visibleP /listed := all_visible model v;
  rewrite same => /in_map_iff [u [equal /In_mem there]].
by rewrite -(index_injective (visibleP _ _ (shown u there)) equal).
Qed.

(** What [first_node] has tested. [ws] is the witness and [rs] the required vertices. *)
Record tested first (ws rs : seq G) : Prop := Tested {
  k_positive : 0 < stated_k h;
  bound_small : to_Z (stated_bound h) <= extent N;
  witness_named : found h = map N ws;
  required_named : included h = map N rs;
  witness_distinct : uniq ws;
  required_distinct : uniq rs;
  witness_kplex : is_kplex [set u in ws] (stated_k h);
  witness_includes : {subset rs <= [set u in ws]};
  witness_connected : must_connect h -> connected [set u in ws];
  required_taken : take_in_turn outermost (map N rs) = Ok first
}.

Lemma first_node_tests first : first_node table h = Ok first -> exists ws rs, tested first ws rs.
Proof.
rewrite /first_node; case/requireP=> /andP [/Z.ltb_lt positive /leb_spec small].
have shown : shows N (seen outermost) := whole_view_shows positive.
case listed: (Frame.set_of _ _ (found h)) => [W|]; last discriminate.
have {listed} [ws [named_ws distinct_ws _ mW]] := set_of_sound shown means_everything listed.
case/requireP; rewrite named_ws forallb_index => /allP dense.
case listed: (Frame.set_of _ _ (included h)) => [R|]; last discriminate.
have {listed} [rs [named_rs distinct_rs includes _]] := set_of_sound shown mW listed.
case joined: (if must_connect h then _ else _) => [[]|]; try discriminate.
rewrite named_rs => taken; exists ws, rs; split; try assumption.
- by rewrite same_extent.
- rewrite -small_k_suffices //; apply/kplexP => v; rewrite inE => /dense /leb_spec.
  have counted := count_row shown mW (all_visible model v); have range := k_range shown.
  have := len_range N (neighbors v :&: [set u in ws]).
  move: counted range; rewrite [seen _]/= [the_k _]/= => counted range few.
  rewrite (count_all_means mW) add_exact counted; last by lia.
  by rewrite (len_split [set u in ws] (neighbors v)) setIC; lia.
- by move=> asked; rewrite asked in joined; apply: (is_joined_true shown mW joined).
Qed.

Lemma labels_of us : map_all (fun v => to_Z v + 1) (map N us) = map (label N) us.
Proof. by rewrite map_all_spec; apply: map_map. Qed.

Lemma witness_is_wanted first ws rs :
  tested first ws rs -> wanted text (claim_of h) (witness (claim_of h)).
Proof.
case=> _ _ named_ws named_rs distinct _ kplex includes joined _.
rewrite /wanted /= named_ws named_rs !labels_of (same_kplexes model) (same_connected_sets model).
split=> //; split=> // _ /in_map_iff [v [<- /In_mem /includes]].
by rewrite inE (in_labels model).
Qed.

Lemma larger_is_a_goal first ws rs (P : list Z) :
  tested first ws rs -> wanted text (claim_of h) P -> to_Z (stated_bound h) < Statement.size P ->
  has_goal G (Whole first).
Proof.
case=> positive small _ named_rs _ distinct _ _ _ taken [kplex].
have [us same] := vertices_are_labels model kplex.2.1; move: kplex.
rewrite /= {}same named_rs labels_of (same_kplexes model) (same_connected_sets model).
case=> /(size_labels N) ->; rewrite -small_k_suffices // => kplex [includes joined] larger.
have shown := whole_view_shows positive; have range := extent_range N.
have next : to_Z (stated_bound h + 1) = to_Z (stated_bound h) + 1.
  by rewrite add_exact to_Z_1 //; lia.
have kept : keeps N true outermost [set u in us].
{ apply: (keeps_new shown (means_Empty N) means_everything); rewrite ?next ?to_Z_0 ?len0.
  - by [].
  - by lia.
  - apply: holds_fresh; [exact/no_members_well_formed/(k_range shown).1 | | lia].
    by rewrite /lies_in /= kplex sub0set set0U subsetT.
  - by case/andP=> /joined.
  - by have := word_range (stated_bound h); lia. }
apply: whole_goal (take_in_turn_sound kept distinct _ taken) => v listed.
rewrite /state_of [candidates _]/= (means_set means_everything) setIT inE.
exact/(in_labels model)/includes/(in_labels model).
Qed.

End Claim.

Lemma rejection_is_no_claim number m cause c : rejection number m cause <> Verified c.
Proof. by case: cause m => why []. Qed.

(** The steps of the certificate, in whichever format its header announces. *)
Definition reader_of (table : array bits) certificate h :=
  (if is_binary h then read_binary else read_text) certificate (PArray.length table).

Lemma check_steps_verified shares share table certificate h first c :
  check_steps shares share table certificate h first = Verified c ->
  c = claim_of h /\ exists reached,
    follow_share shares share (reader_of table certificate h) (Whole first) (body h)
    = Closed reached.
Proof.
rewrite /check_steps; set read := if is_binary h then read_binary _ _ else _.
have -> : reader_of table certificate h = read by rewrite /reader_of /read; case: (is_binary h).
case: (follow_share _ _ _ _ _) => [reached|number m cause /rejection_is_no_claim //].
case: (read reached) => -[] // last; case: (_ last) => // -[<-].
by split=> //; exists reached.
Qed.

Theorem check_sound : sound check.
Proof.
move=> graph_file text certificate shares c bytes some; rewrite /check.
have first_share : to_Z 0 < to_Z shares by rewrite to_Z_0.
case parsed: (read_dimacs graph_file) => [[table|[why|why]] number]; try by move/(_ _ first_share).
have [G [N [model same_extent few table_means]]] :=
  text_has_a_model (read_dimacs_sound _ _ _ _ bytes parsed).
case: (read_header certificate table) => [h _|line why /(_ _ first_share) //].
case made: (first_node table h) => [first|cause];
  last by move/(_ _ first_share)/rejection_is_no_claim.
have [ws [rs passed]] := first_node_tests model same_extent table_means made.
move=> accepted; have [-> _] := check_steps_verified (accepted _ first_share).
split=> [|P asked]; first exact: (witness_is_wanted model passed).
apply/Z.nlt_ge => /(larger_is_a_goal model same_extent table_means passed asked).
apply: (shares_leave_no_goal (reader_of table certificate h) _ (no_move_loses_a_goal few)
                             shares _ (body h) some).
by move=> share /accepted /check_steps_verified [].
Qed.
