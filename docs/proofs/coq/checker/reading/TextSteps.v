(** The text of a certificate: its header's lines, and the steps of format 1. *)

From KPlex Require Export Words Replay.

Section Text.
Variables (file : int -> int) (vertex_count : int).

Definition end_word := Eval compute in bytes_of "end".
Definition is_end words := match words with [word] => same_word word end_word | _ => false end.

Definition after_byte_order_mark :=
  if (file 0 =? 0xef) && (file 1 =? 0xbb) && (file 2 =? 0xbf) then 3 else 0.

(** The words of the next line that has any, or none at the end of the file. *)
Definition next_words start : result (list (list int)) * place :=
  loop (fun here =>
    let number := line here + 1 in
    let first := if number =? 1 then after_byte_order_mark else offset here in
    match line_at file first (offset here + 4096 + 64 * vertex_count) with
    | None => Done (Fail (Invalid "the line is too long"), Place first number)
    | Some (backward, stop) =>
        let words := words_of backward in
        let is_whole := file stop =? 10 in
        let next := Place (if is_whole then stop + 1 else stop) number in
        if is_nil words then (if offset next =? offset here then Done (Ok [], next) else Again next)
        else if is_whole || is_end words || (number =? 1) then Done (Ok words, next)
        else Done (Fail (Invalid "the file is cut short"), next)
    end) start (Fail (Invalid "endless"), start).

Definition numbers_in words :=
  require forallb (fun word => is_numeral word && (how_many word <=? 600)) words
    else "expected numbers of up to 600 digits";
  Ok (map_all value_of words).

Fixpoint paired (numbers : list int) pairs :=
  match numbers with
  | [] => Some (reversed pairs)
  | [_] => None
  | v :: weight :: later => paired later ((v, weight) :: pairs)
  end.

Definition takes_none (m : move) (numbers : list int) := if is_nil numbers then Some m else None.
Definition takes_one (m : int -> move) numbers := match numbers with [v] => Some (m v) | _ => None end.
Definition takes_any (m : list int -> move) numbers := Some (m numbers).
Definition peel_line numbers := match numbers with c :: vs => Some (DoPeel c vs) | [] => None end.
Definition weights_line numbers :=
  match numbers with price :: rest => option_map (DoWeights price) (paired rest []) | [] => None end.

Definition keywords := map (fun '(keyword, parse) => (bytes_of keyword, parse)) [
  ("drop", takes_any DoDrop); ("miss", takes_one DoMiss); ("peel", peel_line);
  ("branch", takes_one (fun v => DoBranch v [])); ("close", takes_none DoClose);
  ("cover", takes_none DoCover); ("core", takes_none DoCore); ("root", takes_one DoRoot);
  ("widen", takes_none DoWiden); ("force", takes_one DoForce); ("weights", weights_line);
  ("dear", takes_any DoDear); ("cheap", takes_any DoCheap)]%string.

Definition item_of words :=
  match words with
  | [] => Unreadable "the file ends too soon"
  | keyword :: rest =>
      match find (fun entry => same_word keyword (fst entry)) keywords, numbers_in rest with
      | None, _ => if is_end words then End else Unreadable "this is not a step"
      | Some _, Fail (Invalid why | TooLarge why) => Unreadable why
      | Some (_, parse), Ok numbers =>
          match parse numbers with Some m => Move m | None => Unreadable "the step has too many or too few numbers" end
      end
  end.

Definition read_text : reader := fun here =>
  match next_words here with
  | (Ok words, next) => (item_of words, next)
  | (Fail (Invalid why | TooLarge why), next) => (Unreadable why, next)
  end.

(** The line of whatever follows [here], if anything does. *)
Definition text_after here :=
  match next_words here with (Ok [], _) => None | (_, next) => Some (line next) end.

End Text.
