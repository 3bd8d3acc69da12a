(** If every share follows the steps to the end, the first state has no goal.

    All that is known here of "having a goal" is that no move loses one.
    ReplaySound.v shows that. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Replay BasicsFacts.

(** To unfold a loop takes for ever. *)
Local Strategy opaque [loop].

Section Shares.
Variables (read : reader) (has_goal : level -> Prop).

Hypothesis no_move_loses_a_goal : forall top lower m stack,
  make_move top lower m = Ok stack -> Exists has_goal (top :: lower) -> Exists has_goal stack.

(** The steps from a place on close every state of the stack. *)
Inductive all_closed (piece : level -> place -> place -> outcome) : list level -> place -> Prop :=
| none_open here : all_closed piece [] here
| by_move top lower here m next stack :
    read here = (Move m, next) -> make_move top lower m = Ok stack ->
    all_closed piece stack next -> all_closed piece (top :: lower) here
| by_piece top lower here bytes lines next reached :
    let after := Place (offset next + bytes) (line next + lines) in
    read here = (Piece bytes lines, next) -> piece top next after = Closed reached ->
    all_closed piece lower after -> all_closed piece (top :: lower) here.

Lemma follow_closes piece first start reached :
  follow read piece first start = Closed reached -> all_closed piece [first] start.
Proof.
  apply (loop_invariant _
           (fun '(stack, here) => all_closed piece stack here -> all_closed piece [first] start)
           (fun answer => answer = Closed reached -> all_closed piece [first] start));
    [| easy | discriminate].
  intros [[|top lower] here] enough; [intros _; apply enough, none_open|].
  destruct (read here) as [[m|bytes lines| |why] next] eqn:found; try discriminate.
  - destruct (make_move top lower m) eqn:moved; [eauto using by_move | discriminate].
  - cbv zeta. destruct (piece _ _ _) eqn:checked; [eauto using by_piece | discriminate].
Qed.

(** Once some share has accepted a piece, the others lose no goal by popping its state unseen. *)
Theorem piece_step top lower start after reached :
  follow_piece read top start after = Closed reached ->
  Exists has_goal (top :: lower) -> Exists has_goal lower.
Proof.
  unfold follow_piece. destruct (follow _ _ _ _) eqn:closed; [intros _ | discriminate].
  intros [goal|]%Exists_cons; [exfalso | assumption].
  apply follow_closes in closed. apply (Exists_cons_hd _ _ []) in goal.
  induction closed; [now apply Exists_nil in goal | eauto | discriminate].
Qed.

(** Outside the pieces all shares take the same steps, and each piece has an owner. *)
Theorem shares_leave_no_goal shares first start :
  (0 < to_Z shares)%Z ->
  (forall share, (to_Z share < to_Z shares)%Z ->
                 exists reached, follow_share shares share read first start = Closed reached) ->
  ~ has_goal first.
Proof.
  intros some accepted goal%(Exists_cons_hd _ _ []).
  pose (piece share top start after :=
          if line start mod shares =? share then follow_piece read top start after
          else Closed after).
  assert (all :
    forall share, (to_Z share < to_Z shares)%Z -> all_closed (piece share) [first] start).
  { intros share [reached closed]%accepted. exact (follow_closes _ _ _ _ closed). }
  clear accepted. pose proof (all 0 some) as closed.
  induction closed as [|top lower here m next stack found moved _ IH
                       |top lower here bytes lines next reached after found _ _ IH].
  - now apply Exists_nil in goal.
  - apply IH; [eauto|]. intros share closed%all. inversion closed; congruence.
  - assert (owner : (to_Z (line next mod shares) < to_Z shares)%Z).
    { rewrite mod_spec. now apply Z.mod_pos_bound. }
    apply IH.
    + apply all in owner. inversion owner as [| |? ? ? ? ? next' ? ? ? checked]; [congruence|].
      replace next' with next in checked by congruence. unfold piece in checked.
      rewrite eqb_refl in checked. exact (piece_step _ _ _ _ _ checked goal).
    + intros share closed%all. inversion closed as [| |? ? ? ? ? ? ? after' same]; [congruence|].
      rewrite found in same. now injection same as <- <- <-.
Qed.

End Shares.
