(** The steps that count neighbors: the degree rule, parts and the surplus rule.
    Twins, of the same names without [do_]: kplex_ref/checker/steps.py. *)

From KPlex Require Export Frame.

(** Delete from [A] each of [vs], in turn, that has fewer than [least] neighbors left in [A]. *)
Fixpoint sweep w least A vs kept gone :=
  match vs with
  | [] => (A, kept, gone)
  | v :: later =>
      if count_common (row w v) A <? least then sweep w least (delete A v) later kept (v :: gone)
      else sweep w least A later (v :: kept) gone
  end.

(** After a round that deletes few, only their neighbors need another look. *)
Definition do_core f :=
  let least := monus (aim f) (k_of f) in
  let round '(A, suspects) :=
    let '(A, kept, gone) := sweep (seen f) least A suspects [] [] in
    if is_nil gone then Done A
    else
      let C := minus A (members f) in
      let few := 8 * how_many gone <? 63 + how_many kept in
      Again (A, elements (if few then next_to (seen f) C (of_list gone) else C)) in
  let survivors := loop round (present f, elements (pool f)) (present f) in
  let g := with_pool f (minus survivors (members f)) in
  dead_if (existsb (lacks_reach g) (elements (members g))) g.

Definition with_part f A capacity :=
  let parts := covering f in
  with_cover f (Cover ((A, capacity) :: pieces parts) (union (in_pieces parts) A)).

Definition outside_parts f := minus (pool f) (in_pieces (covering f)).

Definition do_cover f := with_cover f no_cover.

(** Each round but the last deletes a vertex, so one for each of [rounds] is enough. *)
Fixpoint peels (rounds : list int) w least capacity A vs :=
  (how_many vs <=? capacity) ||
  match rounds with
  | [] => false
  | _ :: fewer =>
      let '(A, kept, gone) := sweep w least A vs [] [] in
      negb (is_nil gone) && peels fewer w least capacity A kept
  end.

(** No set has 2^23 vertices, so a larger number means the same as that. *)
Definition capped number := lesser number (1 << 23).

Definition do_peel f capacity vs :=
  do A <- set_of f (pool f) vs;
  require is_empty (common A (in_pieces (covering f))) else "a vertex is in a part already";
  let capacity := capped capacity in
  let least := monus (depth f + capacity + 1) (k_of f) in
  require peels vs (seen f) least capacity (union A (members f)) vs else "too many survive peeling";
  Ok (with_part f A capacity).

Definition do_miss f u :=
  require is_member f u else "the vertex is not a member";
  Ok (with_part f (minus (outside_parts f) (around f u)) (slack_of f u)).

(** [total], plus by how much the candidates [A] overfill the parts. *)
Fixpoint plus_surplus (parts : list (bits * int)) A total :=
  match parts with
  | [] => total
  | (part, capacity) :: rest => plus_surplus rest A (total + monus (count_common A part) capacity)
  end.

(** The surplus rule when the candidates are [C]. [itself] is [v], if that is one of them. *)
Definition is_hopeless f C v itself :=
  let near := around f v in
  let most := k_of f + count_common near (members f) + count_common near C in
  (most <? aim f)
  || (most <? plus_surplus (pieces (covering f)) (union (common near C) itself) (aim f)).

Fixpoint drop_from f C vs :=
  match vs with
  | [] => Ok (with_pool f C)
  | v :: later =>
      if (v <? named (seen f)) && has C v then
        require is_hopeless f C v (insert Empty v) else "a vertex leaves room for enough candidates";
        drop_from f (delete C v) later
      else
        require is_member f v && is_nil later else "a vertex is not a candidate, or a member at the end";
        require is_hopeless f C v Empty else "the member leaves room for enough candidates";
        Ok (dead_if true (with_pool f C))
  end.

Definition do_drop f vs := drop_from f (pool f) vs.

Definition do_force f u :=
  require is_member f u else "the vertex is not a member";
  require k_of f + degree f u <=? aim f else "the member can do without one of its neighbors";
  take_in_turn f (reversed (elements (common (around f u) (pool f)))).

Definition can_close f :=
  dead f || (depth f + count_all (pool f) <? plus_surplus (pieces (covering f)) (pool f) (aim f)).
