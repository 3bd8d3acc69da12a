(** Branching, and the two rules that give up one goal for another that is as large.
    Twins: kplex_ref/checker/steps.py. *)

From KPlex Require Export Frame.

(** When there are [candidates] of them. *)
Definition is_safe f candidates v := depth f + candidates <=? k_of f + degree f v.

Definition dominates f v u :=
  let safe := is_safe f (count_all (pool f)) in
  ((inside f v <=? inside f u) || safe u)
  && forallb (fun w => (w =? u) || has (members f) w && safe w)
             (elements (minus (common (around f v) (present f)) (around f u))).

(** The state that takes [v], and the state without it. *)
Definition do_branch f v dominating :=
  do _ <- set_of f (pool f) (v :: dominating);
  require is_nil dominating || negb (paths_matter (seen f)) else "dominance may lose a connected k-plex";
  require forallb (dominates f v) dominating else "a candidate does not dominate the vertex";
  do child <- take_in_turn f (v :: dominating);
  let rest := with_pool f (delete (pool f) v) in
  Ok (child, if is_nil dominating then rest else with_ledger rest None).

Fixpoint take_harmless f vs :=
  match vs with
  | [] => Ok f
  | v :: later =>
      let missed := elements (minus (present f) (around f v)) in
      require has (pool f) v && forallb (is_safe f (count_all (pool f))) missed
        else "a candidate is not harmless";
      do g <- take_one f v; take_harmless g later
  end.

Definition do_harmless f vs :=
  require negb (paths_matter (seen f)) else "it may lose a connected k-plex";
  do _ <- set_of f (pool f) vs;
  take_harmless f vs.
