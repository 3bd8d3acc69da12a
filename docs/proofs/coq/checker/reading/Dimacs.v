(** Reading a graph from DIMACS text. Row v holds the neighbors of the vertex v + 1, less one. *)

From KPlex Require Export Words Bits.

(** Edges are first gathered in lists. To grow the sets edge by edge takes twice as long. *)
Definition link (rows : array (list int)) u v := PArray.set rows u (v :: PArray.get rows u).

Definition as_sets (lists : array (list int)) :=
  fold_left (fun rows v => PArray.set rows v (of_list (PArray.get lists v)))
            (below (PArray.length lists)) (PArray.make (PArray.length lists) Empty).

Definition names_vertex (rows : array (list int)) numeral :=
  is_numeral numeral && (0 <? value_of numeral) && (value_of numeral <=? PArray.length rows).

Definition p_word := Eval compute in bytes_of "p".
Definition e_word := Eval compute in bytes_of "e".
Definition c_byte := Eval compute in hd 0 (bytes_of "c").

(** There are no rows until the line "p edge N M". *)
Definition read_dimacs_line (rows : option (array (list int))) words :=
  match words, rows with
  | [], _ => Ok rows
  | first :: rest, _ =>
      if hd 0 first =? c_byte then Ok rows
      else match rows, rest with
      | None, [_; n; _] =>
          require same_word first p_word && is_numeral n else "expected 'p edge N M'";
          if value_of n <=? max_length then Ok (Some (PArray.make (value_of n) []))
          else Fail (TooLarge "the graph has more than 4,194,303 vertices")
      | None, _ => Fail (Invalid "expected 'p edge N M'")
      | Some rows, [a; b] =>
          require same_word first e_word else "expected 'e U V'";
          require names_vertex rows a && names_vertex rows b else "a vertex is not one of 1 to N";
          let u := value_of a - 1 in let v := value_of b - 1 in
          Ok (Some (if u =? v then rows else link (link rows u v) v u))
      | Some _, _ => Fail (Invalid "expected 'e U V'")
      end
  end.

(** The rows, or why there are none, and the number of the last line that was read. *)
Definition read_dimacs file : result (array bits) * int :=
  loop (fun '(rows, start, number) =>
    match line_at file start (lesser (start + (1 << 24)) (1 << 62)) with
    | None => Done (Fail (Invalid "the line is too long"), number)
    | Some (backward, stop) =>
        match read_dimacs_line rows (words_of backward) with
        | Fail cause => Done (Fail cause, number)
        | Ok rows =>
            if file stop =? 10 then Again (rows, stop + 1, number + 1)
            else match rows with
                 | Some rows => Done (Ok (as_sets rows), number)
                 | None => Done (Fail (Invalid "there is no line 'p edge N M'"), number)
                 end
        end
    end) (None, 0, 1) (Fail (Invalid "endless"), 0).
