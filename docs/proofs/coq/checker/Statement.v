(** What kplex-check is proved to do. This file needs only Coq's standard library.
    The theorem [check_sound : sound check] is in soundness/Sound.v. *)
From Coq Require Import Ascii Bool String List ZArith Uint63.
Import ListNotations.
Local Open Scope Z_scope.

(** A file is read as a function from a position to its byte, with 256 after the last.
    Any text has such a function: [every_text_has_a_file] is in soundness/WordsSound.v. *)
Definition file := int -> int.
Definition has_bytes (f : file) (text : list Z) :=
  Forall (fun byte => byte < 256) text /\
  forall i, (i <= length text)%nat -> to_Z (f (of_Z (Z.of_nat i))) = nth i text 256.

(** A text is lines of words. Byte 10 ends a line, and space and the bytes 9 to 13 end a word. *)
Definition split (ends : Z -> bool) :=
  fold_right (fun c rest => if ends c then [] :: rest else (c :: hd [] rest) :: tl rest) [[]].
Definition blank c := (c =? 32) || ((9 <=? c) && (c <=? 13)).
Definition words line := filter (fun w => negb (length w =? 0)%nat) (split blank line).
Definition has_line text ws := In ws (map words (split (Z.eqb 10) text)).
Definition word s := map (fun c => Z.of_N (N_of_ascii c)) (list_ascii_of_string s).
Definition number w := fold_left (fun value digit => 10 * value + (digit - 48)) w 0.

(** DIMACS: the line "p edge N M" gives the vertices 1 to N, and a line "e U V" an edge. *)
Definition is_vertex text v :=
  exists kind n m, has_line text [word "p"; kind; n; m] /\ 1 <= v <= number n.
Definition listed text u v :=
  exists a b, has_line text [word "e"; a; b] /\ number a = u /\ number b = v.
Definition adjacent text u v := u <> v /\ (listed text u v \/ listed text v u).

(** Each vertex of a k-plex misses at most k of its vertices, itself included. *)
Definition size (P : list Z) := Z.of_nat (length P).
Definition is_k_plex text k P :=
  NoDup P /\ Forall (is_vertex text) P /\
  forall v missed, In v P -> NoDup missed ->
    (forall u, In u missed -> In u P /\ ~ adjacent text v u) -> size missed <= k.

(** A connected set cannot be divided in two without cutting an edge. *)
Definition is_connected text P := forall side : Z -> bool,
  (forall u v, In u P -> In v P -> adjacent text u v -> side u = side v) ->
  forall u v, In u P -> In v P -> side u = side v.

(** A plain certificate has nothing [required], and its [bound] is the size of its [witness]. *)
Record claim := Claim {
  claimed_k : Z; required : list Z; only_connected : bool; witness : list Z; bound : Z }.
Definition wanted text c P :=
  is_k_plex text (claimed_k c) P /\ incl (required c) P /\
  (only_connected c = true -> is_connected text P).
Definition is_true_of text c :=
  wanted text c (witness c) /\ forall P, wanted text c P -> size P <= bound c.

Inductive verdict :=
  Verified (c : claim) | Rejected (line : int) (why : string)
| BadGraph (line : int) (why : string) | BeyondLimits (why : string).

(** The work is divided into [shares], one for each process. If all accept, the claim is true. *)
Definition sound (check : int -> int -> file -> file -> verdict) :=
  forall graph text certificate shares c, has_bytes graph text -> 0 < to_Z shares ->
    (forall share, to_Z share < to_Z shares -> check shares share graph certificate = Verified c) ->
    is_true_of text c.
