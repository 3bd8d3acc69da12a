(** Failing, looping and lists, for a program on unsigned machine words.
    Lists can be as long as the graph, so only tail calls walk them. *)

From Coq Require Export Bool String List Uint63 PArray.
Export ListNotations.
Open Scope uint63_scope.
Open Scope bool_scope.

Inductive fault := Invalid (why : string) | TooLarge (why : string).
Inductive result (A : Type) := Ok (value : A) | Fail (cause : fault).
Arguments Ok {A}.
Arguments Fail {A}.

Notation "'require' condition 'else' why ; rest" :=
  (if condition then rest else Fail (Invalid why%string))
  (at level 200, right associativity, only parsing).
Notation "'do' x <- attempt ; rest" :=
  (match attempt with Ok x => rest | Fail cause => Fail cause end)
  (at level 200, x pattern, right associativity, only parsing).

Inductive progress (State Answer : Type) := Again (state : State) | Done (answer : Answer).
Arguments Again {State Answer}.
Arguments Done {State Answer}.

(** Up to 2^(depth + 1) - 1 turns, on a stack of at most [depth] calls. *)
Fixpoint turns {State Answer} (depth : nat) (turn : State -> progress State Answer) state :=
  match turn state, depth with
  | Again next, S less =>
      match turns less turn next with Again later => turns less turn later | done => done end
  | outcome, _ => outcome
  end.

Definition word_size : nat := 63.

(** Coq admits only loops that end, so this one gives [otherwise] after 2^64 - 1 turns. *)
Definition loop {State Answer} (turn : State -> progress State Answer) state otherwise :=
  match turns word_size turn state with Done answer => answer | Again _ => otherwise end.

Definition lesser a b := if a <? b then a else b.
Definition monus a b := if b <? a then a - b else 0.

Definition is_nil {A} (items : list A) := match items with [] => true | _ => false end.
Definition how_many {A} (items : list A) := fold_left (fun total _ => total + 1) items 0.
Definition sum_of {A} (term : A -> int) items := fold_left (fun total x => total + term x) items 0.
Definition reversed {A} (items : list A) := rev_append items [].
Definition map_all {A B} (f : A -> B) items := reversed (fold_left (fun done x => f x :: done) items []).

(** 0, 1, ..., n - 1 *)
Definition below n :=
  loop (fun '(i, later) => if i =? 0 then Done later else Again (i - 1, i - 1 :: later)) (n, []) [].
