(** The header of a certificate. Nothing here is proved: Check.v tests what the header claims. *)

From Coq Require Import ZArith.
From KPlex Require Export Checksum TextSteps.

(** Vertices count from 0. The lines are those that a message names. *)
Record header := Header {
  is_binary : bool;
  stated_k : Z;
  included : list int;
  must_connect : bool;
  found : list int;
  found_line : int;
  stated_bound : int;
  body : place
}.

Inductive parsed (A : Type) := Parsed (value : A) (next : place) | Refused (at_line : int) (why : string).
Arguments Parsed {A}.
Arguments Refused {A}.

Local Notation "'read' x 'until' next <- attempt ; rest" :=
  (match attempt with Parsed x next => rest | Refused number why => Refused number why end)
  (at level 200, x name, next name, right associativity, only parsing).

Section Lines.
Variables (file : int -> int) (rows : array bits).
Let n := PArray.length rows.

(** The next line must start with [keyword], and [parse] reads the rest of it. *)
Definition line_of {A} keyword (parse : list (list int) -> result A) here :=
  let '(words, next) := next_words file n here in
  match (do words <- words;
         require same_word (hd [] words) (bytes_of keyword) else ("expected '" ++ keyword ++ "'");
         parse (tl words)) with
  | Ok value => Parsed value next
  | Fail (Invalid why | TooLarge why) => Refused (line next) why
  end.

Definition one_number words :=
  do numbers <- numbers_in words;
  match numbers with [number] => Ok number | _ => Fail (Invalid "expected 1 number") end.

Definition parse_version words :=
  let is version := match words with [word] => same_word word (bytes_of version) | _ => false end in
  require is "1"%string || is "2"%string else "the format is unknown: this release reads 1 and 2";
  Ok (is "2"%string).

Definition parse_graph words :=
  match words with
  | [vertices; edges; sum] =>
      do stated <- numbers_in [vertices; edges];
      let degrees := sum_of (fun v => count_all (PArray.get rows v)) (below n) in
      require same_word stated [n; degrees / 2]
        else "it is for another graph, with other numbers of vertices and edges";
      require same_word sum (checksum rows)
        else "it is for another graph, or for this one with its vertices in another order";
      Ok tt
  | _ => Fail (Invalid "expected 2 numbers and a checksum")
  end.

Definition parse_k words :=
  do k <- one_number words;
  require 0 <? k else "k must be at least 1";
  Ok (fold_left (fun value digit => 10 * value + to_Z (digit - 48))%Z (hd [] words) 0%Z).

Definition parse_vertices words :=
  do vs <- numbers_in words;
  require forallb (fun v => v <? n) vs else "there is no such vertex";
  require count_all (of_list vs) =? how_many vs else "a vertex is named twice";
  Ok vs.

Definition parse_flag words :=
  do flag <- one_number words; require flag <? 2 else "expected 0 or 1"; Ok (flag =? 1).

Definition parse_bound least words :=
  do bound <- one_number words;
  require (least <=? bound) && (bound <=? n) else "the bound is below the size or above the graph's";
  Ok bound.

Definition parse_nothing (words : list (list int)) :=
  require is_nil words else "nothing may follow 'steps'"; Ok tt.

Definition read_header :=
  read binary until here <- line_of "kplex-certificate" parse_version (Place 0 0);
  read _ until here <- line_of "graph" parse_graph here;
  read k until here <- line_of "k" parse_k here;
  if binary then
    read included until here <- line_of "include" parse_vertices here;
    read connected until here <- line_of "connected" parse_flag here;
    read vs until after_found <- line_of "kplex" parse_vertices here;
    read bound until here <- line_of "bound" (parse_bound (how_many vs)) after_found;
    read _ until here <- line_of "steps" parse_nothing here;
    Parsed (Header true k included connected vs (line after_found) bound here) here
  else
    read vs until here <- line_of "kplex" parse_vertices here;
    Parsed (Header false k [] false vs (line here) (how_many vs) here) here.

End Lines.
