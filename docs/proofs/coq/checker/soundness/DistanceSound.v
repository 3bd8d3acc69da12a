(** The steps of DistanceSteps.v lose no goal. *)

From KPlex Require Export DistanceSteps FrameSound.
From KPlex Require Export Distances.
Open Scope Z_scope.

Section Distance.
Variables (G : graph) (N : numbering G).
Implicit Types (f g hop : node) (A : bits) (P X : {set G}) (u v : G).
Notation S f := (partial (state_of N f)).
Notation C f := (candidates (state_of N f)).

Lemma two_hops_spanned f :
  represented N f -> spans_two_hops f ->
  2 * to_Z (k_of f) <= to_Z (aim f) + 1 /\ paths_matter (seen f) = false.
Proof.
move=> rep /andP [+ /negbTE ->]; have small := k_small rep; have low := aim_small rep.
by to_integers idtac => /Z.leb_le.
Qed.

Lemma no_members f : represented N f -> (depth f =? 0)%uint63 -> S f = set0.
Proof.
move=> rep; rewrite eqb_exact to_Z_0 (depth_exact rep) => /Z.eqb_eq none.
by case: (set_0Vmem (S f)) => // -[v /len_member]; lia.
Qed.

(** Whatever has enough neighbors in [X] has one there, so [next_to] overlooks nothing. *)
Lemma means_second_hop f v A X :
  represented N f -> spans_two_hops f -> v \in visible N -> means N A X ->
  means N (second_hop f (N v) A)
    [set u in C f :\: neighbors v
     | to_Z (aim f) - 2 * to_Z (k_of f) + 2 <=? len (neighbors u :&: X)].
Proof.
move=> rep /(two_hops_spanned rep) [large _] vN mA; have shown := seen_shows rep.
have small := k_small rep; have low := aim_small rep.
have := means_minus_row shown (means_next_to shown (means_pool rep) mA) vN.
move=> reached; apply: (means_same (means_those _ reached)) => u.
rewrite !(in_set (fun _ => _ && _)); have [uC|] := boolP (u \in C f); last by rewrite !andbF.
have uN := candidate_visible rep uC; rewrite /around.
to_integers ltac:(rewrite ?(count_row shown mA uN)).
by case: eqP => [->|_]; rewrite ?len0; arithmetic.
Qed.

(** * The first hop *)

(** [P] is a goal that holds [v], which [do_root] has just removed from [f]. *)
Record rooted v f P : Prop := Rooted {
  root_visible : v \in visible N;
  parent_represented : represented N f;
  parent_spans : spans_two_hops f;
  root_inside : v \in P;
  rooted_kplex : is_kplex P (to_Z (k_of f));
  rooted_candidates : P :\ v \subset C f;
  rooted_large : to_Z (aim f) <= len P
}.

(** [P] is a goal that [f] gave to [hop], the first hop of the vertex numbered [i]. *)
Definition keeps_hop hop i f P :=
  exists v, [/\ i = N v, rooted v f P, keeps N false hop (neighbors v :&: P) & S hop = set0].

Lemma hop_has_goal hop i f P : keeps_hop hop i f P -> exists Q, keeps N false hop Q.
Proof. by case=> v [_ _ kept _]; exists (neighbors v :&: P). Qed.

Lemma hop_changed hop g i f P :
  keeps_hop hop i f P ->
  (forall Q, keeps N false hop Q -> keeps N false g Q /\ same_members hop g) -> keeps_hop g i f P.
Proof.
case=> v [number root kept none] /(_ _ kept) [still [_ same _ _]].
by exists v; split; rewrite //= same.
Qed.

Theorem do_root_sound f i hop rest P :
  keeps N true f P -> do_root f i = Ok (hop, rest) -> keeps_hop hop i rest P \/ keeps N true rest P.
Proof.
move=> kept; have [rep h _ _] := kept; rewrite /do_root.
case: ifP => // /andP [/(no_members rep) none spans].
case: ifP => // /(is_candidate_sound rep) [v vC ->] [<- <-]; have vN := candidate_visible rep vC.
have mrest := means_delete (means_pool rep) vN.
case: (root_step v h none) => [[first vP _ kplex [others enough]]|without_v]; last first.
  by right; apply: keeps_remove without_v mrest.
have [large plain] := two_hops_spanned rep spans.
have small := k_small rep; have low := aim_small rep.
have smaller : to_Z (aim f - k_of f) = to_Z (aim f) - to_Z (k_of f) by apply: sub_exact; lia.
left; exists v; split=> //; last exact: means_set (means_Empty N).
  split=> //; first exact: represented_with_pool mrest.
  by rewrite (state_with_pool _ mrest).
have mnear := means_row_common (seen_shows rep) (means_pool rep) vN.
by apply: (keeps_new (seen_shows rep) (means_Empty N) mnear); rewrite ?smaller ?len0 ?plain //; lia.
Qed.

Theorem do_widen_sound hop i f g P :
  keeps_hop hop i f P -> do_widen hop i f = Ok g -> keeps N true g P.
Proof.
case=> v [-> [vN rep spans vP kplex others enough] [/means_pool mnear first _ _] none].
have [large plain] := two_hops_spanned rep spans; have [k1 _] := k_small rep.
have given : holds_in_first_hop (frame_of N hop) v (frame_of N f) P by [].
have /inside := widen_step given none; rewrite lies_in_adding ?setU11 // => /andP [lies _].
have mpool := means_insert (means_union mnear (means_second_hop rep spans vN mnear)) vN.
apply: take_one_sound vP; last by rewrite /= (means_set mpool) setU11.
apply: (keeps_new (seen_shows rep) (means_Empty N) mpool _ (aim_small rep)).
- by rewrite len0.
- exact: holds_fresh (no_members_well_formed _ k1) lies enough.
- by rewrite plain.
- by rewrite to_Z_0; lia.
Qed.

(** * Steps that remove what is far from a member *)

Theorem do_near_sound f i g P : keeps N true f P -> do_near f i = Ok g -> keeps N true g P.
Proof.
move=> kept; have [rep h _ _] := kept; have shown := seen_shows rep; rewrite /do_near.
case: ifP => // /(is_member_sound rep) [u uS ->]; case: ifP => // spans [<-].
have uN := member_visible rep uS; apply: (keeps_remove kept (near_step h uS)).
have mfar := means_second_hop rep spans uN (means_row_common shown (means_present rep) uN).
apply: (means_same (means_union (means_row_common shown (means_pool rep) uN) mfar)) => v.
rewrite in_setU in_setI in_setD /too_far !(in_set (fun _ => _ && _)) Z.ltb_antisym /=.
by case: (_ <=? _); arithmetic.
Qed.

Theorem do_stray_sound f i g P : keeps N true f P -> do_stray f i = Ok g -> keeps N true g P.
Proof.
move=> kept; have [rep h linked _] := kept; rewrite /do_stray; case: ifP => // /linked whole.
case: ifP => // /(is_member_sound rep) [u uS ->].
case found: (explore _ _ _ _) => [[level unreached]|] // [<-].
have uN := member_visible rep uS.
have [mstrays _] := explore_sound (seen_shows rep) (means_present rep) uN found.
have [fewer members_stay] := stray_step h whole uS; apply: keeps_dead_if.
  exact: keeps_remove kept fewer (means_minus (means_pool rep) mstrays).
by rewrite ltb_exact (count_common_means mstrays (means_members rep)) [_ :&: _]members_stay len0.
Qed.

(** * The component rule *)

Lemma plus_oversize_sound w usual (us : seq G) A X total room :
  shows N w -> {subset us <= visible N} -> means N A X -> {subset X <= us} ->
  to_Z total + len X < 2 ^ 63 -> plus_oversize w usual A (map N us) total = Ok room ->
  to_Z total + oversize X (to_Z usual) <= to_Z room.
Proof.
move=> shown; elim: us A X total => [|u us IH] A X total seen mA listed small.
  have -> : X = set0 by apply/setP => v; rewrite inE; apply/negP => /listed.
  by case=> <-; rewrite /oversize /components imset0 big_set0; lia.
have later : {subset us <= visible N} by move=> v vl; apply: seen; rewrite inE vl orbT.
rewrite [plus_oversize _ _ _ _ _]/= (has_means mA (seen u (mem_head _ _))).
case: ifPn => uX; last first.
  by apply: IH => // v vX; case/predU1P: (listed v vX) uX => // <-; rewrite vX.
case found: (other_components _ _ _) => [others|] //; set sum := (total + _)%uint63.
have mothers := other_components_sound shown mA uX found.
have := len_split X (component X u); rewrite (setIidPr (component_inside X u)) => split.
have := count_all_means (means_minus mA mothers).
rewrite setDDr setDv set0U (setIidPr (component_inside X u)) => counted.
have rest := len_ge0 (X :\: component X u); have own := len_ge0 (component X u).
have added : to_Z sum = to_Z total + Z.max 0 (len (component X u) - to_Z usual).
  by rewrite add_exact monus_exact counted //; have := word_range usual; lia.
move/(IH _ _ _ later mothers) => bound; have := oversize_split (usual := to_Z usual) uX.
suff: to_Z sum + oversize (X :\: component X u) (to_Z usual) <= to_Z room by lia.
apply: bound => [v /setDP [/listed /predU1P [->|//]]|]; first by rewrite component_start.
by have := word_range usual; lia.
Qed.

(** A state that passes [scatter] had no goal. *)
Theorem do_scatter_sound f usual g P :
  keeps N true f P -> do_scatter f usual = Ok g -> keeps N true g P.
Proof.
case=> rep h _ _; rewrite /do_scatter; case: ifP => // /(no_members rep) none.
have : 0 <= to_Z (capped usual) <= 2 ^ 23.
  by rewrite lesser_exact (erefl : to_Z (lsl 1 23) = 2 ^ 23); have := word_range usual; lia.
move: (capped usual) => {}usual modest; set most := (aim f / _)%uint63.
have small := k_small rep; have low := aim_small rep; have [t0 _] := word_range (aim f).
have most_exact : to_Z most = most_components (to_Z (aim f)) (to_Z (k_of f)).
  by rewrite div_spec; congr Z.div; to_integers idtac; lia.
have few : to_Z most <= to_Z (aim f).
  by rewrite most_exact; apply: Z.div_le_upper_bound; nia.
have product : to_Z most * to_Z usual <= 2 ^ 46 by have := word_range most; nia.
have [us [-> _ same]] := elements_means (means_pool rep).
case found: (plus_oversize _ _ _ _ _) => [room|] //; case: ltbP => // short.
case: (scatter_step (usual := to_Z usual) _ _ _ _ h) => //; first by lia.
apply: Z.le_lt_trans short; rewrite /room_in_components -most_exact -mul_exact; last by lia.
apply: (plus_oversize_sound (seen_shows rep) _ (means_pool rep) _ _ found) => [v|v|].
- by rewrite same; apply: candidate_visible.
- by rewrite same.
- by rewrite mul_exact; have := len_range N (C f); lia.
Qed.

End Distance.
