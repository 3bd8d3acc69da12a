(** What a node means in the model, and the invariant [keeps] that every step is proved to keep. *)

From KPlex Require Export Frame WeightSteps SetMeaning.
From KPlex Require Export Connected Steps.
Open Scope Z_scope.

Section Nodes.
Variables (G : graph) (N : numbering G).
Implicit Types (f g : node) (A C : bits) (P X : {set G}) (u v : G).

Definition state_of f := State (to_Z (k_of f)) (meaning N (members f)) (meaning N (pool f)).

(** A part counts only for the candidates that are left. *)
Definition part_of X (piece : bits * int) := Part (meaning N piece.1 :&: X) (to_Z piece.2).
Definition parts_of f := map (part_of (meaning N (pool f))) (pieces (covering f)).

(** The tests of [do_dear] and [do_cheap]. *)
Definition is_dear f l v := (Frame.price l + spare l <? cost_of f (loads l) (N v))%uint63.
Definition is_cheap f l v := (cost_of f (loads l) (N v) + spare l <? Frame.price l)%uint63.

Definition by_ledger (test : ledger -> G -> bool) f :=
  [set v in meaning N (pool f) | if weighing f is Some l then test l v else false].

Definition frame_of f :=
  Steps.Frame (state_of f) (to_Z (aim f)) (parts_of f)
              (by_ledger (is_dear f) f) (by_ledger (is_cheap f) f) (dead f).

(** The bits of a cover are of the view, and [in_pieces] has all that its parts have. *)
Definition cover_fits (c : Frame.cover) :=
  means N (in_pieces c) (meaning N (in_pieces c)) /\
  forall piece, List.In piece (pieces c) ->
    means N piece.1 (meaning N piece.1) /\ meaning N piece.1 \subset meaning N (in_pieces c).

(** What makes the words of [f] mean anything. *)
Record represented f : Prop := Represented {
  seen_shows : shows N (seen f);
  means_members : means N (members f) (partial (state_of f));
  means_pool : means N (pool f) (candidates (state_of f));
  covering_fits : cover_fits (covering f);
  depth_exact : to_Z (depth f) = len (partial (state_of f));
  aim_small : to_Z (aim f) <= 2 ^ 23
}.

(** [P] is a goal of [f]. [whole] is false in a first hop, whose target may be 0. *)
Record keeps (whole : bool) f P : Prop := Keeps {
  keeps_represented : represented f;
  keeps_holds : holds (frame_of f) P;
  keeps_connected : paths_matter (seen f) -> connected P;
  keeps_need : whole -> to_Z (depth f) < to_Z (aim f)
}.

(** What the steps that take no vertex leave as it is. *)
Definition same_members f g :=
  [/\ seen g = seen f, members g = members f, depth g = depth f & aim g = aim f].

(** * The words of a node *)

Section Words.
Variable f : node.
Hypothesis rep : represented f.
Notation s := (state_of f).

Lemma means_present : means N (present f) (partial s :|: candidates s).
Proof. exact: means_union (means_members rep) (means_pool rep). Qed.

Lemma member_visible v : v \in partial s -> v \in visible N.
Proof. exact: means_visible (means_members rep). Qed.

Lemma candidate_visible v : v \in candidates s -> v \in visible N.
Proof. exact: means_visible (means_pool rep). Qed.

Lemma is_member_sound i : is_member f i -> exists2 v, v \in partial s & i = N v.
Proof.
case/andP=> /(named_vertex (seen_shows rep)) [v vN ->].
by rewrite (has_means (means_members rep) vN); exists v.
Qed.

Lemma is_candidate_sound i : is_candidate f i -> exists2 v, v \in candidates s & i = N v.
Proof.
case/andP=> /(named_vertex (seen_shows rep)) [v vN ->].
by rewrite (has_means (means_pool rep) vN); exists v.
Qed.

Lemma k_small : 1 <= to_Z (k_of f) <= 2 ^ 23.
Proof. exact: k_range (seen_shows rep). Qed.

Lemma inside_exact v :
  v \in visible N -> to_Z (Frame.inside f (N v)) = len (neighbors v :&: partial s).
Proof. exact: (count_row (seen_shows rep) (means_members rep)). Qed.

Lemma degree_exact v :
  v \in visible N ->
  to_Z (degree f (N v)) = len (neighbors v :&: partial s) + len (neighbors v :&: candidates s).
Proof.
move=> vN; rewrite /degree /around.
by to_integers ltac:(rewrite ?inside_exact ?(count_row (seen_shows rep) (means_pool rep)) //).
Qed.

(** Slack and reach, in the terms that the program counts. *)
Lemma slack_counted v :
  slack s v = to_Z (k_of f) + len (neighbors v :&: partial s) - len (partial s).
Proof. by rewrite /slack (len_split (partial s) (neighbors v)) setIC [k s]/=; lia. Qed.

Lemma reach_counted v :
  v \in visible N -> reach s v = to_Z (k_of f) + to_Z (degree f (N v)) - to_Z (depth f).
Proof. by move=> vN; rewrite /reach slack_counted degree_exact // (depth_exact rep); lia. Qed.

Lemma slack_exact v : v \in visible N -> 0 <= slack s v -> to_Z (slack_of f (N v)) = slack s v.
Proof.
rewrite slack_counted /slack_of => vN room; have small := k_small.
by to_integers ltac:(rewrite ?inside_exact ?(depth_exact rep) //).
Qed.

End Words.

Lemma member_slack (s : state G) v : well_formed s -> v \in partial s -> 0 <= slack s v.
Proof. by case=> _ /kplexP kplex _ /kplex; rewrite /slack; lia. Qed.

Lemma candidate_slack (s : state G) v : well_formed s -> v \in candidates s -> 1 <= slack s v.
Proof.
move=> ok /(candidate_joins ok) [vS /kplexP /(_ v (setU11 _ _))]; rewrite /slack.
suff: len (partial s :\: neighbors v) + len [set v] <= len ((v |: partial s) :\: neighbors v).
  by rewrite len1; lia.
by count_at u; case: eqP => [->|_]; rewrite ?loopless ?(negbTE vS); arithmetic.
Qed.

(** * Changing one field of a node *)

Variable whole : bool.

Lemma keeps_alive f P : keeps whole f P -> dead f = false.
Proof. by case=> _ /not_refuted. Qed.

Lemma keeps_formed f P : keeps whole f P -> well_formed (state_of f).
Proof. by case=> _ /formed. Qed.

Lemma goal_present f P :
  keeps whole f P -> P \subset partial (state_of f) :|: candidates (state_of f).
Proof. by case=> _ /inside /and3P []. Qed.

Lemma no_cover_fits : cover_fits no_cover.
Proof. by split=> //; apply: means_meaning (means_Empty N). Qed.

Lemma frame_of_new w S d C t :
  frame_of (new_node w S d C t)
  = fresh (State (to_Z (the_k w)) (meaning N S) (meaning N C)) (to_Z t).
Proof. by congr Steps.Frame; apply/setP => v; rewrite !inE andbF. Qed.

Lemma keeps_new w S d C t X Y P :
  shows N w -> means N S X -> means N C Y -> to_Z d = len X -> to_Z t <= 2 ^ 23 ->
  holds (fresh (State (to_Z (the_k w)) X Y) (to_Z t)) P ->
  (paths_matter w -> connected P) -> (whole -> to_Z d < to_Z t) ->
  keeps whole (new_node w S d C t) P.
Proof.
move=> shown mS mC; move: (means_meaning mS) (means_meaning mC).
case: mS mC => _ <- [_ <-] *; split; rewrite ?frame_of_new //.
by split=> //; apply: no_cover_fits.
Qed.

Lemma represented_with_pool f C X : represented f -> means N C X -> represented (with_pool f C).
Proof. by case=> ? ? _ ? ? ? /means_meaning. Qed.

Lemma state_with_pool f C X :
  means N C X -> state_of (with_pool f C) = State (to_Z (k_of f)) (partial (state_of f)) X.
Proof. by case=> _ <-. Qed.

Lemma parts_with_pool f C X :
  means N C (candidates (state_of f) :\: X) -> parts_of (with_pool f C) = map (cut X) (parts_of f).
Proof.
by case=> _ same; rewrite /parts_of -map_comp; apply: eq_map => piece; rewrite /= /cut -setIDA same.
Qed.

(** Fewer candidates, among them all that the goal has. *)
Lemma keeps_with_pool f P C X :
  keeps whole f P -> means N C X -> X \subset candidates (state_of f) ->
  P :&: candidates (state_of f) \subset X -> keeps whole (with_pool f C) P.
Proof.
case=> rep h linked needy mC fewer enough; split=> //; first exact: represented_with_pool mC.
pose gone := candidates (state_of f) :\: X.
have /(removal_keeps h) : gone \subset ~: P.
  by apply/subsetP => v; move: (subset_at v enough); rewrite !in_setC in_setD in_setI; arithmetic.
have same : candidates (state_of f) :\: gone = meaning N C.
  by rewrite (means_set mC) setDDr setDv set0U; apply/setIidPr.
rewrite /remove /without [current _]/= same.
have /parts_with_pool <- : means N C (candidates (state_of f) :\: gone).
  by rewrite same; apply: means_meaning mC.
have less test : by_ledger test (with_pool f C) \subset by_ledger test f.
  by rewrite /by_ledger !setIdE setSI // [meaning _ _](means_set mC).
case=> ok valid apart lies enough' dear cheap alive; split=> //.
- exact: subset_trans (less _) dear.
- exact: subset_trans (less _) cheap.
Qed.

(** The same, for a step that the model makes by [remove]. *)
Lemma keeps_remove f P C X :
  keeps whole f P -> holds (remove (frame_of f) X) P ->
  means N C (candidates (state_of f) :\: X) -> keeps whole (with_pool f C) P.
Proof.
move=> kept /inside /and3P [_ _ /= sub] mC; apply: (keeps_with_pool kept mC (subsetDl _ _)).
apply/subsetP => v; move: (subset_at v sub) (member_or_candidate v (keeps_formed kept)).
by rewrite /= in_setU in_setI; arithmetic.
Qed.

Lemma keeps_dead_if (found : bool) f P :
  keeps whole f P -> ~ found -> keeps whole (dead_if found f) P.
Proof. by case: found => [_ []|[[? ? ? ? ? ?] []]]. Qed.

Lemma keeps_with_ledger f P l :
  keeps whole f P ->
  (forall v, v \in candidates (state_of f) -> is_dear f l v -> v \notin P) ->
  (forall v, v \in candidates (state_of f) -> is_cheap f l v -> v \in P) ->
  keeps whole (with_ledger f (Some l)) P.
Proof.
case=> -[? ? ? ? ? ?] [? ? ? ? ? _ _ ?] ? ? dear cheap; split=> //; split=> //.
- by apply/subsetP => v /setIdP [vC costly]; rewrite inE dear.
- by apply/subsetP => v /setIdP []; apply: cheap.
Qed.

Lemma frame_without_ledger f :
  frame_of (with_ledger f None)
  = Steps.Frame (state_of f) (to_Z (aim f)) (parts_of f) set0 set0 (dead f).
Proof. by congr Steps.Frame; apply/setP => v; rewrite !inE andbF. Qed.

Lemma dear_is_outside f P l v :
  keeps whole f P -> weighing f = Some l -> v \in candidates (state_of f) -> is_dear f l v ->
  v \notin P.
Proof.
case=> _ /dear_outside /subsetP sub _ _ last vC costly.
by rewrite -in_setC sub //; apply/setIdP; rewrite last.
Qed.

Lemma cheap_is_inside f P l v :
  keeps whole f P -> weighing f = Some l -> v \in candidates (state_of f) -> is_cheap f l v ->
  v \in P.
Proof. by case=> _ /cheap_inside /subsetP sub _ _ last vC low; apply/sub/setIdP; rewrite last. Qed.

End Nodes.

#[export] Hint Resolve seen_shows means_members means_pool means_present : meaning.
#[export] Hint Extern 0 (means _ _ _) => progress unfold around : meaning.
