(** The checker, from the bytes of a graph and of a certificate to a verdict. *)

From Coq Require Import ZArith.
From KPlex Require Import Statement.
From KPlex Require Export Dimacs Header BinarySteps.

(** A k above the number of vertices means the same as that number, and might not fit a word. *)
Definition small_k h := of_Z (Z.min (stated_k h) (2 ^ 23)).

Definition whole_view rows h :=
  let paths := must_connect h && (stated_bound h + 2 <? 2 * small_k h) in
  View rows (PArray.length rows) (small_k h) paths.

(** The outermost state, if the k-plex in the header is all that the header says. *)
Definition first_node rows h :=
  let w := whole_view rows h in
  let everything := of_list (below (named w)) in
  let f := new_node w Empty 0 everything (stated_bound h + 1) in
  require (0 <? stated_k h)%Z && (stated_bound h <=? named w) else "k or the bound is out of range";
  do P <- set_of f everything (found h);
  let size := count_all P in
  require forallb (fun v => size <=? the_k w + count_common (row w v) P) (found h)
    else "these vertices are not a k-plex";
  do _ <- match set_of f P (included h) with
          | Fail _ => Fail (Invalid "the k-plex lacks an included vertex") | ok => ok end;
  do joined <- if must_connect h then is_joined w P else Ok true;
  require joined else "the k-plex is not connected";
  take_in_turn f (included h).

Definition claim_of h :=
  let from_one := map_all (fun v => to_Z v + 1)%Z in
  Claim (stated_k h) (from_one (included h)) (must_connect h) (from_one (found h))
        (to_Z (stated_bound h)).

Definition keyword m :=
  match m with
  | DoCore => "core" | DoCover => "cover" | DoPeel _ _ => "peel" | DoMiss _ => "miss"
  | DoDrop _ => "drop" | DoForce _ => "force" | DoWeights _ _ => "weights" | DoDear _ => "dear"
  | DoCheap _ => "cheap" | DoBranch _ _ => "branch" | DoHarmless _ => "harmless"
  | DoRoot _ => "root" | DoWiden => "widen" | DoNear _ => "near" | DoStray _ => "stray"
  | DoScatter _ => "scatter" | DoFocus _ => "focus" | DoClose => "close"
  end%string.

Definition rejection number (m : option move) cause :=
  match cause, m with
  | TooLarge why, _ => BeyondLimits why
  | Invalid why, None => Rejected number why
  | Invalid why, Some m => Rejected number (keyword m ++ ": " ++ why)
  end.

Definition check_steps shares share (rows : array bits) certificate h first :=
  let n := PArray.length rows in
  let read := if is_binary h then read_binary certificate n else read_text certificate n in
  match follow_share shares share read (Whole first) (body h) with
  | Stuck number m cause => rejection number m cause
  | Closed here =>
      match read here with
      | (End, last) =>
          match (if is_binary h then bytes_after certificate else text_after certificate n) last with
          | None => Verified (claim_of h)
          | Some number => Rejected number "nothing may follow 'end'"
          end
      | (_, next) => Rejected (line next) "expected 'end'"
      end
  end.

Definition check (shares share : int) (graph certificate : file) : verdict :=
  match read_dimacs graph with
  | (Fail (Invalid why), number) => BadGraph number why
  | (Fail (TooLarge why), _) => BeyondLimits why
  | (Ok rows, _) =>
      match read_header certificate rows with
      | Refused number why => Rejected number why
      | Parsed h _ =>
          match first_node rows h with
          | Fail cause => rejection (found_line h) None cause
          | Ok first => check_steps shares share rows certificate h first
          end
      end
  end.
