(** Following the steps of a certificate on a stack of states. Twin: kplex_ref/checker/reading.py. *)

From KPlex Require Export WeightSteps ChoiceSteps DistanceSteps Focus.

Inductive move :=
| DoCore | DoCover | DoPeel (capacity : int) (vs : list int) | DoMiss (u : int)
| DoDrop (vs : list int) | DoForce (u : int)
| DoWeights (price : int) (weights : list (int * int))
| DoDear (vs : list int) | DoCheap (vs : list int)
| DoBranch (v : int) (dominating : list int) | DoHarmless (vs : list int)
| DoRoot (v : int) | DoWiden | DoNear (u : int) | DoStray (u : int) | DoScatter (usual : int)
| DoFocus (vs : list int) | DoClose.

(** A first hop is kept with its root and its parent, from which [widen] starts. *)
Inductive level := Whole (f : node) | Hop (hop : node) (root : int) (parent : node).

Definition change_hop f move :=
  match move with
  | DoCore => Ok (do_core f)
  | DoCover => Ok (do_cover f)
  | DoPeel capacity vs => do_peel f capacity vs
  | DoMiss u => do_miss f u
  | DoDrop vs => do_drop f vs
  | _ => Fail (Invalid "not allowed in a first hop")
  end.

Definition change_whole f move :=
  match move with
  | DoForce u => do_force f u
  | DoWeights price weights => do_weights f price weights
  | DoDear vs => do_dear f vs
  | DoCheap vs => do_cheap f vs
  | DoHarmless vs => do_harmless f vs
  | DoNear u => do_near f u
  | DoStray u => do_stray f u
  | DoScatter usual => do_scatter f usual
  | DoFocus vs => do_focus f vs
  | DoWiden => Fail (Invalid "this is not a first hop")
  | _ => change_hop f move
  end.

Definition node_of top := match top with Whole f | Hop f _ _ => f end.

Definition make_move top lower move :=
  match move with
  | DoClose => require can_close (node_of top) else "the parts leave room for enough candidates"; Ok lower
  | _ =>
    require negb (dead (node_of top)) else "only 'close' may follow a refutation";
    match top, move with
    | Whole f, DoBranch v dominating =>
        do (child, rest) <- do_branch f v dominating; Ok (Whole child :: Whole rest :: lower)
    | Whole f, DoRoot v => do (hop, rest) <- do_root f v; Ok (Hop hop v rest :: Whole rest :: lower)
    | Whole f, _ => do g <- change_whole f move; Ok (Whole g :: lower)
    | Hop hop v f, DoWiden => do g <- do_widen hop v f; Ok (Whole g :: lower)
    | Hop hop v f, _ => do g <- change_hop hop move; Ok (Hop g v f :: lower)
    end
  end.

(** A place in a file: the next byte, and the number of the line before it. *)
Record place := Place { offset : int; line : int }.

(** What a reader finds at a place. The theorem holds whatever it finds, so it needs no proof. *)
Inductive item := Move (m : move) | Piece (bytes lines : int) | End | Unreadable (why : string).
Definition reader := place -> item * place.

Inductive outcome := Closed (after : place) | Stuck (at_line : int) (m : option move) (cause : fault).
Definition stuck (at_place : place) why := Stuck (line at_place) None (Invalid why).

(** Follow the steps until the state [first] is closed. [piece] stands in for a piece's steps. *)
Definition follow (read : reader) (piece : level -> place -> place -> outcome) first start :=
  loop (fun '(stack, here) =>
    match stack with
    | [] => Done (Closed here)
    | top :: lower =>
        match read here with
        | (Move m, next) =>
            match make_move top lower m with
            | Ok stack => Again (stack, next)
            | Fail cause => Done (Stuck (line next) (Some m) cause)
            end
        | (Piece bytes lines, next) =>
            let after := Place (offset next + bytes) (line next + lines) in
            match piece top next after with Closed _ => Again (lower, after) | failed => Done failed end
        | (End, next) => Done (stuck next "the proof stops with a state still open")
        | (Unreadable why, next) => Done (stuck next why)
        end
    end) ([first], start) (stuck start "endless").

Definition follow_piece read top start after :=
  match follow read (fun _ here _ => stuck here "a piece cannot hold another") top start with
  | Closed reached =>
      if (offset reached =? offset after) && (line reached =? line after) then Closed after
      else stuck start "piece: its state closes elsewhere"
  | failed => failed
  end.

(** Each piece belongs to one share. Every share follows the steps outside the pieces. *)
Definition follow_share shares share read :=
  follow read (fun top start after =>
    if line start mod shares =? share then follow_piece read top start after else Closed after).
