(** Lines, words and decimal numbers. A word is a list of bytes, and 256 is the end of the file. *)

From Coq Require Import Ascii ZArith.
From KPlex Require Export Basics.

Definition bytes_of s := map (fun c => of_Z (Z.of_N (N_of_ascii c))) (list_ascii_of_string s).

Fixpoint same_word a b :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => (x =? y) && same_word a b
  | _, _ => false
  end.

(** The line at [start], backward, and the position of the byte that ends it.
    There is none if that position would be [limit] or later. *)
Definition line_at (file : int -> int) start limit :=
  loop (fun '(i, backward) =>
          if i <? limit then
            let byte := file i in
            if (byte =? 10) || (255 <? byte) then Done (Some (backward, i))
            else Again (i + 1, byte :: backward)
          else Done None)
       (start, []) None.

Definition is_blank byte := (byte =? 32) || ((9 <=? byte) && (byte <=? 13)).

Fixpoint gather_words backward (word : list int) later :=
  match backward with
  | [] => if is_nil word then later else word :: later
  | byte :: earlier =>
      if is_blank byte then gather_words earlier [] (if is_nil word then later else word :: later)
      else gather_words earlier (byte :: word) later
  end.

Definition words_of backward := gather_words backward [] [].

Definition is_numeral := forallb (fun byte => (48 <=? byte) && (byte <=? 57)).

(** It stops growing at 2^40, which is far above any vertex. *)
Definition value_of numeral :=
  fold_left (fun value digit => lesser (10 * value + (digit - 48)) (1 << 40)) numeral 0.
