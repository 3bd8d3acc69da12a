(** The checksum of a graph, by SHA-256 (FIPS 180-4). It only tells early that a certificate is for
    another graph. The theorem does not rest on it, so nothing here is proved. *)

From Coq Require Import ZArith.
From KPlex Require Export Bits.

Definition low x := x land 0xffffffff.
Definition rotate x n := low ((x >> n) lor (x << (32 - n))).

(** The constants are the first 32 bits after the point in roots of the first primes. *)
Definition is_prime n := forallb (fun d => negb (n mod d =? 0)%nat) (seq 2 (n - 2)).
Definition root_fraction degree prime :=
  let fits root := (root ^ degree <=? Z.of_nat prime * 2 ^ (32 * degree))%Z in
  let try_bit bit root := let more := (root + 2 ^ Z.of_nat bit)%Z in if fits more then more else root in
  low (of_Z (fold_right try_bit 0%Z (seq 0 36))).
Definition round_constants := Eval vm_compute in map (root_fraction 3) (filter is_prime (seq 2 310)).
Definition first_hash := Eval vm_compute in map (root_fraction 2) (filter is_prime (seq 2 18)).

(** The schedule is kept with its newest word first. *)
Definition extend_schedule words :=
  match words with
  | _ :: w2 :: _ :: _ :: _ :: _ :: w7 :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: w15 :: w16 :: _ =>
      low ((rotate w2 17 lxor rotate w2 19 lxor (w2 >> 10)) + w7
           + (rotate w15 7 lxor rotate w15 18 lxor (w15 >> 3)) + w16) :: words
  | _ => words
  end.

Fixpoint rounds constants words a b c d e f g h :=
  match constants, words with
  | constant :: constants, word :: words =>
      let t1 := h + (rotate e 6 lxor rotate e 11 lxor rotate e 25) + (g lxor (e land (f lxor g)))
                + constant + word in
      let t2 := (rotate a 2 lxor rotate a 13 lxor rotate a 22) + ((a land b) lor (c land (a lor b))) in
      rounds constants words (low (t1 + t2)) a b c (low (d + t1)) e f g
  | _, _ => [a; b; c; d; e; f; g; h]
  end.

Definition extensions : nat := 48.

Definition compress hash block :=
  let at_ i := nth i hash 0 in
  let words := reversed (Nat.iter extensions extend_schedule block) in
  let mixed := rounds round_constants words (at_ 0%nat) (at_ 1%nat) (at_ 2%nat) (at_ 3%nat)
                      (at_ 4%nat) (at_ 5%nat) (at_ 6%nat) (at_ 7%nat) in
  map (fun '(old, new) => low (old + new)) (combine hash mixed).

Record digest := Digest { hash : list int; block : list int; fed : int }.

Definition feed d word :=
  if fed d land 15 =? 15 then Digest (compress (hash d) (word :: block d)) [] (fed d + 1)
  else Digest (hash d) (word :: block d) (fed d + 1).

Definition feed_little_endian d x :=
  feed d ((rotate x 8 land 0xff00ff00) lor (rotate x 24 land 0x00ff00ff)).

Definition finish d :=
  let bit_length := 32 * fed d in
  let padding := 0x80000000 :: map (fun _ => 0) (below ((13 - fed d) land 15)) in
  hash (fold_left feed (padding ++ [bit_length >> 32; low bit_length]) d).

Definition hex_digits word :=
  let digit i := let d := (word >> (28 - 4 * i)) land 15 in if d <? 10 then 48 + d else 87 + d in
  map digit (below 8).

(** The words of a set with their indices, in increasing order. A row has few enough to recurse. *)
Fixpoint interleave (a : list (int * int)) :=
  fix with_a (b : list (int * int)) :=
    match a, b with
    | [], rest | rest, [] => rest
    | x :: a', y :: b' => if fst x <? fst y then x :: interleave a' b else y :: with_a b'
    end.

Fixpoint words_in_order s offset stride :=
  match s with
  | Empty => []
  | Word i w => [(offset + stride * i, w)]
  | Fork even odd =>
      interleave (words_in_order even offset (2 * stride))
                 (words_in_order odd (offset + stride) (2 * stride))
  end.

Definition increasing s :=
  reversed (fold_left (fun listed '(i, w) => list_word word_size (63 * i) w listed)
                      (words_in_order s 0 1) []).

Definition checksum (rows : array bits) :=
  let all_rows := map_all (PArray.get rows) (below (PArray.length rows)) in
  let feed_all := fold_left feed_little_endian in
  let d := feed_all (map_all count_all all_rows) (Digest first_hash [] 0) in
  flat_map hex_digits (finish (fold_left (fun d row => feed_all (increasing row) d) all_rows d)).
