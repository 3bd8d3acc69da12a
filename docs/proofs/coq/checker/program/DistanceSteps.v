(** The steps that keep a goal near one of its vertices. Twins: kplex_ref/checker/steps.py. *)

From KPlex Require Export PartSteps.

Definition spans_two_hops f := (2 * k_of f <=? aim f + 1) && negb (paths_matter (seen f)).

(** The candidates that miss [v] and have enough neighbors in its first hop [near]. *)
Definition second_hop f v near :=
  let least := aim f + 2 - 2 * k_of f in
  those (fun u => least <=? count_common (around f u) near)
        (minus (next_to (seen f) (pool f) near) (around f v)).

(** The first hop of [v], and the state without [v]. *)
Definition do_root f v :=
  require (depth f =? 0) && spans_two_hops f
    else "it needs an empty partial solution and a target of 2k - 1 or more";
  require is_candidate f v else "the vertex is not a candidate";
  let rest := with_pool f (delete (pool f) v) in
  Ok (new_node (seen f) Empty 0 (common (around f v) (pool f)) (aim f - k_of f), rest).

(** [f] is the state that [do_root] left without [v]. *)
Definition do_widen hop v f :=
  let near := pool hop in
  take_one (new_node (seen f) Empty 0 (insert (union near (second_hop f v near)) v) (aim f)) v.

Definition do_near f u :=
  require is_member f u else "the vertex is not a member";
  require spans_two_hops f else "it needs a target of 2k - 1 or more";
  let far := second_hop f u (common (around f u) (present f)) in
  Ok (with_pool f (union (common (around f u) (pool f)) far)).

Definition do_stray f u :=
  require paths_matter (seen f) else "it is only for a connected k-plex below 2k - 1 vertices";
  require is_member f u else "the vertex is not a member";
  do (_, unreached) <- explore (seen f) (k_of f) (present f) u;
  Ok (dead_if (0 <? count_common unreached (members f)) (with_pool f (minus (pool f) unreached))).

(** [total], plus by how much each component of [unseen] is larger than [usual]. *)
Fixpoint plus_oversize w usual unseen vs total :=
  match vs with
  | [] => Ok total
  | v :: later =>
      if has unseen v then
        do others <- other_components w unseen v;
        plus_oversize w usual others later (total + monus (count_all (minus unseen others)) usual)
      else plus_oversize w usual unseen later total
  end.

Definition do_scatter f usual :=
  require depth f =? 0 else "it needs an empty partial solution";
  let usual := capped usual in
  let most_components := aim f / (monus (aim f) (k_of f) + 1) in
  do room <- plus_oversize (seen f) usual (pool f) (elements (pool f)) (most_components * usual);
  require room <? aim f else "the components leave room for enough candidates";
  Ok (dead_if true f).
