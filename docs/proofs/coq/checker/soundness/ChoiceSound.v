(** The steps of ChoiceSteps.v keep a goal, though not always the same one. *)

From KPlex Require Export ChoiceSteps FrameSound Swaps.
Open Scope Z_scope.

Section Choices.
Variables (G : graph) (N : numbering G) (whole : bool).
Implicit Types (f g : node) (P Q : {set G}) (u v : G) (us : seq G).

Lemma is_safe_exact f v :
  represented N f -> v \in visible N ->
  is_safe f (count_all (pool f)) (N v) = safe (state_of N f) v.
Proof.
move=> rep vN; have small := k_small rep; rewrite /is_safe /safe (reach_counted rep vN).
to_integers ltac:(rewrite ?(depth_exact rep) ?(degree_exact rep vN)
                          ?(count_all_means (means_pool rep))).
by lia.
Qed.

Lemma dominates_sound f v u :
  represented N f -> v \in visible N -> u \in visible N ->
  dominates f (N v) (N u) -> stands_in (state_of N f) v u.
Proof.
move=> rep vN uN /andP [roomy]; have shown := seen_shows rep.
have mM := means_minus_row shown (means_row_common shown (means_present rep) vN) uN.
rewrite (forallb_means _ mM) => /forall_inP others; apply/andP; split.
  move: roomy; rewrite (is_safe_exact rep uN) leb_exact (inside_exact rep vN) (inside_exact rep uN).
  by rewrite !slack_counted; case: (safe _ _); arithmetic.
apply/forall_inP => w missed; have wN := means_visible mM missed; move: (others w missed).
by rewrite (index_eqb _ uN) (has_means (means_members rep) wN) (is_safe_exact rep wN).
Qed.

(** The state below a branch with dominance, for any goal that the model has there. *)
Lemma keeps_without_weights f P Q v :
  keeps N whole f P -> paths_matter (seen f) = false -> v \in visible N ->
  holds (forget_weights (remove (frame_of N f) [set v])) Q ->
  keeps N whole (with_ledger (with_pool f (delete (pool f) (N v))) None) Q.
Proof.
case=> rep _ _ needy no_paths vN h; have mC := means_delete (means_pool rep) vN.
split; [| | by rewrite /= no_paths | exact: needy].
  have [shown mS mP covers deep small] := represented_with_pool rep mC.
  exact: (@Represented _ _ (with_ledger (with_pool f _) None) shown mS mP covers deep small).
by rewrite frame_without_ledger (state_with_pool f mC) (parts_with_pool mC).
Qed.

Theorem do_branch_sound f P i dominating child rest :
  keeps N whole f P -> do_branch f i dominating = Ok (child, rest) ->
  keeps N whole child P \/ exists Q, keeps N whole rest Q.
Proof.
move=> kept; have [rep h _ _] := kept; rewrite /do_branch.
case read: (Frame.set_of _ _ _) => [A|//].
have [[|v us] [same distinct listed _]] := set_of_sound (seen_shows rep) (means_pool rep) read.
  by [].
case: same => -> -> {read}; case/requireP=> allowed /requireP [better].
case taken: (take_in_turn _ _) => [g|//] [<- <-].
have vC := listed v (mem_head _ _); have vN := candidate_visible rep vC.
have in_child : holds (take_all (frame_of N f) (v :: us)) P -> keeps N whole g P.
  move/taken_are_inside=> sub; apply: (take_in_turn_sound kept distinct _ taken) => u there.
  by rewrite in_setI sub ?listed.
have [none|some] := boolP (is_nil (map N us)).
  case: (branch_step h vC) => held; last first.
    by right; exists P; apply: (keeps_remove kept held (means_delete (means_pool rep) vN)).
  by left; apply: in_child; case: (us) none => // _; rewrite /take_all vC.
case: (dominance_step h distinct listed) => [|/in_child|[Q held]]; [|by left|].
  apply/allP => u there; move: better; rewrite forallb_index => /allP /(_ u there).
  exact/(dominates_sound rep vN)/(candidate_visible rep)/listed/mem_behead.
right; exists Q; apply: (keeps_without_weights kept _ vN held).
by move: allowed; rewrite (negbTE some) => /negbTE.
Qed.

Lemma take_harmless_sound f g P us :
  keeps N whole f P -> paths_matter (seen f) = false -> {subset us <= visible N} ->
  take_harmless f (map N us) = Ok g -> exists Q, keeps N whole g Q.
Proof.
elim: us f P => [|v us IH] f P kept no_paths listed; first by case=> <-; exists P.
have [rep h _ _] := kept; have vN := listed v (mem_head _ _).
have mM := means_minus_row (seen_shows rep) (means_present rep) vN.
case/requireP=> /andP []; rewrite (has_means (means_pool rep) vN) (forallb_means _ mM).
move=> vC /forall_inP all_safe; case taken: (take_one _ _) => [next|//].
have /(harmless_step h) held : v \in harmless_candidates (state_of N f).
  apply/setIdP; split; first exact: vC.
  apply/subsetP => w /setIdP [there unsafe]; move: (all_safe w) unsafe.
  rewrite (is_safe_exact rep (means_visible (means_present rep) there)) /safe in_setD there.
  by arithmetic.
case: (take_one_holds whole rep (formed h) vC held _ taken) => [|still [same _]].
  by rewrite no_paths.
by apply: (IH _ _ still) => [|u later]; [rewrite same | apply/listed/mem_behead].
Qed.

Theorem do_harmless_sound f g P vs :
  keeps N whole f P -> do_harmless f vs = Ok g -> exists Q, keeps N whole g Q.
Proof.
move=> kept /requireP [/negbTE no_paths]; have rep := keeps_represented kept.
case read: (Frame.set_of _ _ _) => [A|//].
have [us [-> _ listed _]] := set_of_sound (seen_shows rep) (means_pool rep) read.
by apply: (take_harmless_sound kept no_paths) => u /listed /(candidate_visible rep).
Qed.

End Choices.
