(** The steps of format 2, which docs/certificate-format.md specifies. *)

From KPlex Require Export Replay.

Inductive decoded (A : Type) := Got (value : A) (next : int) | Damaged (why : string).
Arguments Got {A}.
Arguments Damaged {A}.

Local Notation "'get' x 'until' next <- attempt ; rest" :=
  (match attempt with Got x next => rest | Damaged why => Damaged why end)
  (at level 200, x name, next name, right associativity, only parsing).

Definition cut_short {A} : decoded A := Damaged "the file is cut short".
Definition too_large {A} : decoded A := Damaged "a number is too large".

Fixpoint number_from (most_bytes : nat) (file : int -> int) i shift value :=
  match most_bytes with
  | O => too_large
  | S fewer =>
      let byte := file i in
      let value := value + ((byte land 127) << shift) in
      if byte <? 128 then (if value <? 1 << 32 then Got value (i + 1) else too_large)
      else if byte <? 256 then number_from fewer file (i + 1) (shift + 7) value
      else cut_short
  end.

Definition longest_number : nat := 5.
Definition number_at file i := number_from longest_number file i 0 0.

(** A count is below 2^32, so it is used up before this chain of calls is. *)
Definition repeatedly {A} count (more : int -> list A -> decoded (list A)) start :=
  loop (fun '(to_go, i, backward) =>
          if to_go =? 0 then Done (Got (reversed backward) i)
          else match more i backward with
               | Got backward next => Again (to_go - 1, next, backward)
               | damaged => Done damaged
               end) (count, start, []) too_large.

Definition numbers_at file count :=
  repeatedly count (fun i backward => get v until next <- number_at file i; Got (v :: backward) next).

Definition mask_at (file : int -> int) count start :=
  repeatedly count (fun i backward =>
    let byte := file i in
    if byte <? 256 then Got (list_word word_size (8 * (i - start)) byte backward) (i + 1)
    else cut_short) start.

Definition list_at file vertex_count form i :=
  if form <? 14 then numbers_at file form i
  else
    get count until i <- number_at file i;
    if vertex_count <? count then Damaged "a list is longer than the graph"
    else if form =? 14 then numbers_at file count i
    else mask_at file count i.

Fixpoint zipped (vs weights : list int) backward :=
  match vs, weights with
  | v :: vs, weight :: weights => zipped vs weights ((v, weight) :: backward)
  | _, _ => reversed backward
  end.

Definition step_with_list file vertex_count kind form i :=
  if (1 <=? kind) && (kind <=? 3) then
    get x until i <- number_at file i;
    get vs until i <- list_at file vertex_count form i;
    if kind =? 1 then Got (Move (DoPeel x vs)) i
    else if kind =? 2 then Got (Move (DoBranch x vs)) i
    else
      get weights until i <- numbers_at file (how_many vs) i;
      if sum_of (fun weight => weight) weights <? weight_limit
      then Got (Move (DoWeights x (zipped vs weights []))) i
      else Damaged "weights: their total is too large"
  else
    get vs until i <- list_at file vertex_count form i;
    Got (Move (if kind =? 0 then DoDrop vs else if kind =? 4 then DoDear vs
               else if kind =? 5 then DoCheap vs else if kind =? 6 then DoHarmless vs
               else DoFocus vs)) i.

Definition step_with_number file code i :=
  get x until i <- number_at file i;
  if code =? 138 then get lines until i <- number_at file i; Got (Piece x lines) i
  else Got (Move (if code =? 132 then DoMiss x else if code =? 133 then DoForce x
                  else if code =? 134 then DoRoot x else if code =? 135 then DoNear x
                  else if code =? 136 then DoStray x else DoScatter x)) i.

Definition step_at (file : int -> int) vertex_count i :=
  let code := file i in
  if code <? 128 then step_with_list file vertex_count (code >> 4) (code land 15) (i + 1)
  else if code <? 132 then
    Got (Move (if code =? 128 then DoClose else if code =? 129 then DoCover
               else if code =? 130 then DoCore else DoWiden)) (i + 1)
  else if code <? 139 then step_with_number file code (i + 1)
  else if code =? 139 then Got End (i + 1)
  else if code <? 256 then Damaged "this is not a step"
  else cut_short.

Definition read_binary file vertex_count : reader := fun here =>
  match step_at file vertex_count (offset here) with
  | Got item next => (item, Place next (line here + 1))
  | Damaged why => (Unreadable why, Place (offset here) (line here + 1))
  end.

Definition bytes_after (file : int -> int) here :=
  if file (offset here) <? 256 then Some (line here + 1) else None.
