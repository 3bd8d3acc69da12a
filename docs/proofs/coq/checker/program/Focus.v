(** Giving a state a view of its own vertices only, so that its rows have few words. *)

From KPlex Require Export Frame.

(** [visit] gets the state so far, a position from [i] on, and the vertex there. *)
Fixpoint fold_positions {A} (visit : A -> int -> int -> A) i vs so_far :=
  match vs with
  | [] => so_far
  | v :: later => fold_positions visit (i + 1) later (visit so_far i v)
  end.

Fixpoint look_up (bucket : list (int * int)) v :=
  match bucket with [] => 0 | (u, i) :: rest => if u =? v then i else look_up rest v end.

(** A hash table of the positions in [order]. Nothing is proved of it: [do_focus] checks it. *)
Definition positions order :=
  let mask := (1 << (65 - head0 (how_many order))) - 1 in
  let file table i v := PArray.set table (v land mask) ((v, i) :: PArray.get table (v land mask)) in
  let table := fold_positions file 0 order (PArray.make (mask + 1) []) in
  fun v => look_up (PArray.get table (v land mask)) v.

Fixpoint insert_renamed (position : int -> int) vs A :=
  match vs with [] => A | v :: later => insert_renamed position later (insert A (position v)) end.

Definition do_focus f vs :=
  require forallb (fun v => v <? named (seen f)) vs else "there is no such vertex";
  let listed := of_list vs in
  require is_subset (pool f) listed else "a candidate is left out";
  let order := rev_append (reversed vs) (elements (minus (members f) listed)) in
  let position := positions order in
  require fold_positions (fun so_far i v => so_far && (position v =? i)) 0 order true
    else "a vertex is named twice";
  let kept := union listed (members f) in
  let renamed A := insert_renamed position (elements (common A kept)) Empty in
  let fill table i v := PArray.set table i (renamed (around f v)) in
  let table := fold_positions fill 0 order (PArray.make (how_many order) Empty) in
  let parts := map_all (fun '(A, capacity) => (renamed A, capacity)) (pieces (covering f)) in
  Ok (Node (View table (how_many vs) (k_of f) (paths_matter (seen f)))
           (renamed (members f)) (depth f) (renamed (pool f)) (aim f)
           (Cover parts (renamed (in_pieces (covering f)))) None (dead f)).
