(** Sets of vertices below 2^30, as rows of bits that leave out their empty words.

    One type serves a graph of millions of vertices and a state that fits in a word: an operation
    on two sets takes about as long as the smaller has words. Sets are never changed in place, so
    a branch shares its parent's, and nothing has to be undone. *)

From KPlex Require Export Basics.

Definition count_bits w :=
  let twos := w - ((w >> 1) land 0x1555555555555555) in
  let fours := (twos land 0x3333333333333333) + ((twos >> 2) land 0x3333333333333333) in
  let eights := (fours + (fours >> 4)) land 0x0f0f0f0f0f0f0f0f in
  (eights * 0x0101010101010101) >> 56.

Definition clear_bits w mask := w lxor (w land mask).

(** Vertex 63 i + j is bit j of word i. Multiplying is a quicker way to divide by 63. *)
Definition word_of v := (v * 1090785346) >> 36.
Definition bit_of v := 1 << (v - 63 * word_of v).

(** A fork holds the words of even and of odd index, each under half of its index. *)
Inductive bits := Empty | Word (index w : int) | Fork (even odd : bits).

Definition is_odd i := i land 1 =? 1.
Definition word_or_empty i w := if w =? 0 then Empty else Word i w.
Definition fork_or_empty a b := match a, b with Empty, Empty => Empty | _, _ => Fork a b end.

Fixpoint word_at s i :=
  match s with
  | Empty => 0
  | Word j w => if i =? j then w else 0
  | Fork even odd => word_at (if is_odd i then odd else even) (i >> 1)
  end.

(** The set of two words with different indices. *)
Fixpoint two_words (depth : nat) i w j x :=
  match depth, is_odd i, is_odd j with
  | O, _, _ => Empty
  | S less, false, false => Fork (two_words less (i >> 1) w (j >> 1) x) Empty
  | S less, true, true => Fork Empty (two_words less (i >> 1) w (j >> 1) x)
  | S _, false, true => Fork (Word (i >> 1) w) (Word (j >> 1) x)
  | S _, true, false => Fork (Word (j >> 1) x) (Word (i >> 1) w)
  end.

Fixpoint add_word s i w :=
  match s with
  | Empty => Word i w
  | Word j x => if i =? j then Word j (x lor w) else two_words word_size i w j x
  | Fork even odd =>
      if is_odd i then Fork even (add_word odd (i >> 1) w) else Fork (add_word even (i >> 1) w) odd
  end.

Fixpoint clear_word s i w :=
  match s with
  | Empty => Empty
  | Word j x => if i =? j then word_or_empty j (clear_bits x w) else s
  | Fork even odd =>
      if is_odd i then fork_or_empty even (clear_word odd (i >> 1) w)
      else fork_or_empty (clear_word even (i >> 1) w) odd
  end.

Definition is_empty s := match s with Empty => true | _ => false end.
Definition has s v := negb (word_at s (word_of v) land bit_of v =? 0).
Definition insert s v := add_word s (word_of v) (bit_of v).
Definition delete s v := clear_word s (word_of v) (bit_of v).
Definition of_list vs := fold_left insert vs Empty.

Fixpoint union a b :=
  match a, b with
  | Empty, s | s, Empty => s
  | Word i w, s | s, Word i w => add_word s i w
  | Fork a0 a1, Fork b0 b1 => Fork (union a0 b0) (union a1 b1)
  end.

Fixpoint common a b :=
  match a, b with
  | Empty, _ | _, Empty => Empty
  | Word i w, s | s, Word i w => word_or_empty i (w land word_at s i)
  | Fork a0 a1, Fork b0 b1 => fork_or_empty (common a0 b0) (common a1 b1)
  end.

Fixpoint minus a b :=
  match a, b with
  | Empty, _ | _, Empty => a
  | Word i w, _ => word_or_empty i (clear_bits w (word_at b i))
  | _, Word i w => clear_word a i w
  | Fork a0 a1, Fork b0 b1 => fork_or_empty (minus a0 b0) (minus a1 b1)
  end.

Definition is_subset a b := is_empty (minus a b).

Fixpoint count_all s :=
  match s with
  | Empty => 0
  | Word _ w => count_bits w
  | Fork even odd => count_all even + count_all odd
  end.

Fixpoint count_common a b :=
  match a, b with
  | Empty, _ | _, Empty => 0
  | Word i w, s | s, Word i w => count_bits (w land word_at s i)
  | Fork a0 a1, Fork b0 b1 => count_common a0 b0 + count_common a1 b1
  end.

Fixpoint list_word (most : nat) first w listed :=
  match most with
  | O => listed
  | S fewer =>
      if w =? 0 then listed
      else list_word fewer first (w land (w - 1)) (first + count_bits (clear_bits (w - 1) w) :: listed)
  end.

(** Word i of [s] is word [offset + stride * i] of the whole set. *)
Fixpoint list_words s offset stride listed :=
  match s with
  | Empty => listed
  | Word i w => list_word word_size (63 * (offset + stride * i)) w listed
  | Fork even odd =>
      list_words odd (offset + stride) (2 * stride) (list_words even offset (2 * stride) listed)
  end.

(** Each once, in no useful order. *)
Definition elements s := list_words s 0 1 [].

Definition those (test : int -> bool) s :=
  fold_left (fun kept v => if test v then kept else delete kept v) (elements s) s.
