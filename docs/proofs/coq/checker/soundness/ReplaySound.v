(** No move of Replay.v loses a goal: if a state of the stack has one before, then one has after. *)

From KPlex Require Export Replay PartsSound ChoiceSound DistanceSound WeightsSound FocusSound.

Section Replay.
Variable G : graph.
Hypothesis fits_an_array : len [set: G] < 2 ^ 22.
Implicit Types (N : numbering G) (f g hop : node) (P : {set G}).

(** [focus] changes the numbering, and dominance and [harmless] change the goal. *)
Inductive has_goal : level -> Prop :=
| whole_goal N f P of keeps N true f P : has_goal (Whole f)
| hop_goal N hop root f P of keeps_hop N hop root f P : has_goal (Hop hop root f).

Lemma change_hop_sound N whole f m g P :
  keeps N whole f P -> change_hop f m = Ok g -> keeps N whole g P /\ same_members f g.
Proof.
move=> kept; case: m; try discriminate.
- by case=> <-; apply: do_core_sound.
- by case=> <-; apply: do_cover_sound.
- by move=> capacity vs; apply: do_peel_sound.
- by move=> u; apply: do_miss_sound.
- by move=> vs; apply: do_drop_sound.
Qed.

Lemma change_whole_sound N f m g P :
  keeps N true f P -> change_whole f m = Ok g -> has_goal (Whole g).
Proof.
move=> kept; have as_in_a_hop : change_hop f m = Ok g -> has_goal (Whole g).
  by case/(change_hop_sound kept) => /whole_goal.
destruct m; cbv [change_whole]; try exact as_in_a_hop; clear as_in_a_hop.
- by move/(do_force_sound kept)/whole_goal.
- by move/(do_weights_sound kept)/whole_goal.
- by move/(do_dear_sound kept)/whole_goal.
- by move/(do_cheap_sound kept)/whole_goal.
- by case/(do_harmless_sound kept) => Q /whole_goal.
- by [].
- by move/(do_near_sound kept)/whole_goal.
- by move/(do_stray_sound kept)/whole_goal.
- by move/(do_scatter_sound kept)/whole_goal.
- by case/(do_focus_sound fits_an_array kept) => M /whole_goal.
Qed.

Lemma closed_has_no_goal top : can_close (node_of top) -> ~ has_goal top.
Proof.
move=> + goal; case: goal => [N f P kept|N hop root f P /hop_has_goal [Q kept]] closed.
- exact: can_close_sound closed kept.
- exact: can_close_sound closed kept.
Qed.

(** What a move can put in place of the top of the stack. *)
Inductive replaced : level -> list level -> Prop :=
| by_close top of can_close (node_of top) : replaced top [::]
| by_branch f v us child rest of do_branch f v us = Ok (child, rest) :
    replaced (Whole f) [:: Whole child; Whole rest]
| by_root f v hop rest of do_root f v = Ok (hop, rest) :
    replaced (Whole f) [:: Hop hop v rest; Whole rest]
| by_change f m g of change_whole f m = Ok g : replaced (Whole f) [:: Whole g]
| by_widen hop v f g of do_widen hop v f = Ok g : replaced (Hop hop v f) [:: Whole g]
| by_hop_change hop v f m g of change_hop hop m = Ok g : replaced (Hop hop v f) [:: Hop g v f].

Lemma move_replaces top lower m stack :
  make_move top lower m = Ok stack -> exists2 new, stack = new ++ lower & replaced top new.
Proof.
have one_state (step : result node) (wrap : node -> level) :
    (forall g, step = Ok g -> replaced top [:: wrap g]) ->
    (do next <- step; Ok (wrap next :: lower)) = Ok stack ->
    exists2 new, stack = new ++ lower & replaced top new.
  by case: step => // g /(_ g erefl) made [<-]; exists [:: wrap g].
destruct top as [f|hop root f], m;
  lazymatch goal with
  | |- make_move _ _ DoClose = _ -> _ =>
      case/requireP=> few [<-]; exists [::]; [reflexivity | exact: by_close few]
  | |- make_move (Whole _) _ (DoBranch _ _) = _ -> _ =>
      rewrite /make_move; case made: (do_branch _ _ _) => [[child rest]|] /requireP [_] // [<-];
      exists [:: Whole child; Whole rest]; [reflexivity | exact: by_branch made]
  | |- make_move (Whole _) _ (DoRoot ?v) = _ -> _ =>
      rewrite /make_move; case made: (do_root _ _) => [[hop rest]|] /requireP [_] // [<-];
      exists [:: Hop hop v rest; Whole rest]; [reflexivity | exact: by_root made]
  | |- make_move (Whole _) _ ?m = _ -> _ =>
      case/requireP=> _; exact (one_state (change_whole f m) Whole (@by_change f m))
  | |- make_move _ _ DoWiden = _ -> _ =>
      case/requireP=> _; exact (one_state (do_widen hop root f) Whole (@by_widen hop root f))
  | |- make_move _ _ ?m = _ -> _ =>
      case/requireP=> _;
      exact (one_state (change_hop hop m) (fun g => Hop g root f) (@by_hop_change hop root f m))
  end.
Qed.

Lemma replacing_keeps top new : replaced top new -> has_goal top -> Exists has_goal new.
Proof.
case=> {top new} [top /closed_has_no_goal //|f v us child rest|f v hop rest|f m g|hop v f g
                 |hop v f m g] made goal; inversion_clear goal as [N ? P kept|N ? ? ? P kept].
- by case: (do_branch_sound kept made) => [|[Q]] /whole_goal; [left | right; left].
- by case: (do_root_sound kept made) => [/hop_goal|/whole_goal]; [left | right; left].
- by left; apply: change_whole_sound kept made.
- by left; apply: whole_goal (do_widen_sound kept made).
- by left; apply/hop_goal/(hop_changed kept) => Q /change_hop_sound /(_ made).
Qed.

Theorem no_move_loses_a_goal top lower m stack :
  make_move top lower m = Ok stack -> Exists has_goal (top :: lower) -> Exists has_goal stack.
Proof.
case/move_replaces=> new -> /replacing_keeps kept /Exists_cons either; apply/Exists_app.
by case: either => [/kept|]; [left | right].
Qed.

End Replay.
