(** One open state of a proof, and taking a candidate. Twin: kplex_ref/checker/frame.py.

    Words have no sign, so "reach < need" is written [k + degree <? target], and so on. *)

From KPlex Require Export View.

(** A part may still hold vertices that are no longer candidates. *)
Record cover := Cover { pieces : list (bits * int); in_pieces : bits }.

(** What the last [weights] step found. [own] is a vertex's weight times its excess. *)
Record load := Load { loaded : int; weight : int; own : int }.
Record ledger := Ledger { loads : list load; price : int; spare : int }.

Record node := Node {
  seen : view;
  members : bits;
  depth : int;  (** the number of members *)
  pool : bits;  (** the candidates *)
  aim : int;  (** the target *)
  covering : cover;
  weighing : option ledger;
  dead : bool  (** refuted *)
}.

Definition no_cover := Cover [] Empty.
Definition new_node w members depth pool aim := Node w members depth pool aim no_cover None false.

Definition with_pool f C :=
  Node (seen f) (members f) (depth f) C (aim f) (covering f) (weighing f) (dead f).
Definition with_cover f parts :=
  Node (seen f) (members f) (depth f) (pool f) (aim f) parts (weighing f) (dead f).
Definition with_ledger f ledger :=
  Node (seen f) (members f) (depth f) (pool f) (aim f) (covering f) ledger (dead f).
Definition dead_if (refuted : bool) f :=
  Node (seen f) (members f) (depth f) (pool f) (aim f) (covering f) (weighing f) refuted.

Definition k_of f := the_k (seen f).
Definition around f v := row (seen f) v.
Definition present f := union (members f) (pool f).
Definition is_member f v := (v <? named (seen f)) && has (members f) v.
Definition is_candidate f v := (v <? named (seen f)) && has (pool f) v.

Definition inside f v := count_common (around f v) (members f).
Definition slack_of f v := k_of f + inside f v - depth f.
Definition degree f v := inside f v + count_common (around f v) (pool f).
Definition lacks_reach f v := k_of f + degree f v <? aim f.

(** It counts down, because counting up could wrap around. *)
Fixpoint has_length (vs : list int) n :=
  match vs with [] => n =? 0 | _ :: later => negb (n =? 0) && has_length later (n - 1) end.

(** The set of [vs], if they are distinct and all in [allowed]. *)
Definition set_of f allowed vs :=
  require forallb (fun v => v <? named (seen f)) vs else "there is no such vertex";
  let A := of_list vs in
  require is_subset A allowed else "a vertex is not a candidate";
  require has_length vs (count_all A) else "a vertex is named twice";
  Ok A.

(** Those of the pool of [f] that can join its members, of which [v] is the newest. *)
Definition still_joinable f v :=
  let keep C u := if slack_of f u =? 0 then common C (around f u) else C in
  let drop C u := if slack_of f u =? 0 then delete C u else C in
  if depth f <? k_of f then pool f
  else
    let kept := fold_left keep (elements (minus (members f) (around f v))) (pool f) in
    (* At first the candidates may be very many, so go through the members' neighbors. *)
    if depth f =? k_of f then next_to (seen f) kept (members f)
    else fold_left drop (elements (minus kept (around f v))) kept.

Definition joined_by f v :=
  let g := new_node (seen f) (insert (members f) v) (depth f + 1) (delete (pool f) v) (aim f) in
  with_pool g (still_joinable g v).

(** Members that reach the target refute the claim, unless they have yet to be connected. *)
Definition take_one f v :=
  let g := joined_by f v in
  if depth g <? aim g then Ok g
  else
    do wanted <- if paths_matter (seen g) then is_joined (seen g) (members g) else Ok true;
    require negb wanted else "the claim is false: this step reaches a larger k-plex";
    Ok (new_node (seen g) (members g) (depth g) (pool g) (depth g + 1)).

Fixpoint take_in_turn f vs :=
  match vs with
  | [] => Ok f
  | v :: later =>
      if has (pool f) v then do g <- take_one f v; take_in_turn g later else Ok (dead_if true f)
  end.
