(** The part of the graph that a state sees, and the paths in it. *)

From KPlex Require Export Bits.

(** Its vertices are 0, 1, ..., with a row of neighbors each. A certificate can speak of those
    below [named]. The rest are members that a [focus] step left out. *)
Record view := View { rows : array bits; named : int; the_k : int; paths_matter : bool }.

Definition row w v := PArray.get (rows w) v.

(** Those of the [pool] that have a neighbor in [A]. *)
Definition next_to w pool A :=
  fold_left (fun found u => union found (common (row w u) pool)) (elements A) Empty.

(** A breadth-first search of at most [steps] levels: its last level, and what it did not reach. *)
Definition explore w steps pool start :=
  loop (fun '(steps, level, unreached) =>
          if is_empty level || (steps =? 0) then Done (Ok (level, unreached))
          else let next := next_to w unreached level in Again (steps - 1, next, minus unreached next))
       (steps, insert Empty start, delete pool start) (Fail (Invalid "endless")).

(** The [pool] less the component of [start]. *)
Definition other_components w pool start :=
  do (level, unreached) <- explore w max_int pool start;
  require is_empty level else "endless";
  Ok unreached.

Definition is_joined w A :=
  match elements A with
  | [] => Ok true
  | start :: _ => do others <- other_components w A start; Ok (count_all others =? 0)
  end.
