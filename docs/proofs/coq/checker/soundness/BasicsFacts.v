(** What the loops, the word arithmetic and the list helpers of Basics.v compute. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Basics.
Local Open Scope Z_scope.

(** * Words. An operation is exact if its result is a word. *)

Lemma word_range a : 0 <= to_Z a < 2 ^ 63.
Admitted.

Lemma to_Z_of_Z z : 0 <= z < 2 ^ 63 -> to_Z (of_Z z) = z.
Admitted.

Lemma add_exact a b : to_Z a + to_Z b < 2 ^ 63 -> to_Z (a + b) = to_Z a + to_Z b.
Admitted.

Lemma sub_exact a b : to_Z b <= to_Z a -> to_Z (a - b) = to_Z a - to_Z b.
Admitted.

Lemma mul_exact a b : to_Z a * to_Z b < 2 ^ 63 -> to_Z (a * b) = to_Z a * to_Z b.
Admitted.

Lemma eqb_exact a b : (a =? b)%uint63 = (to_Z a =? to_Z b).
Admitted.

Lemma ltb_exact a b : (a <? b)%uint63 = (to_Z a <? to_Z b).
Admitted.

Lemma leb_exact a b : (a <=? b)%uint63 = (to_Z a <=? to_Z b).
Admitted.

Lemma lesser_exact a b : to_Z (lesser a b) = Z.min (to_Z a) (to_Z b).
Admitted.

Lemma monus_exact a b : to_Z (monus a b) = Z.max 0 (to_Z a - to_Z b).
Admitted.

(** * Loops *)

Section Loops.
Context {State Answer : Type} (turn : State -> progress State Answer).

(** Turning from a state gives an answer, sooner or later. *)
Inductive ends_with : State -> Answer -> Prop :=
| ends_now s a : turn s = Done a -> ends_with s a
| ends_later s next a : turn s = Again next -> ends_with next a -> ends_with s a.

Lemma loop_cases start otherwise :
  loop turn start otherwise = otherwise \/ ends_with start (loop turn start otherwise).
Admitted.

Lemma loop_invariant (Inv : State -> Prop) (Post : Answer -> Prop) start otherwise :
  (forall s, Inv s -> match turn s with Again next => Inv next | Done a => Post a end) ->
  Inv start -> Post otherwise -> Post (loop turn start otherwise).
Admitted.

(** If some word gets smaller at each turn, the loop does not give up. *)
Lemma loop_variant (Inv : State -> Prop) (Post : Answer -> Prop) (left : State -> int)
    start otherwise :
  (forall s, Inv s -> match turn s with
                      | Again next => Inv next /\ to_Z (left next) < to_Z (left s)
                      | Done a => Post a
                      end) ->
  Inv start -> Post (loop turn start otherwise).
Admitted.

End Loops.

(** * Lists *)

Lemma is_nil_spec {A} (items : list A) : is_nil items = true <-> items = [].
Admitted.

Lemma reversed_spec {A} (items : list A) : reversed items = rev items.
Admitted.

Lemma map_all_spec {A B} (f : A -> B) items : map_all f items = map f items.
Admitted.

Lemma how_many_spec {A} (items : list A) : how_many items = of_Z (Z.of_nat (List.length items)).
Admitted.

Lemma how_many_exact {A} (items : list A) :
  Z.of_nat (List.length items) < 2 ^ 63 -> to_Z (how_many items) = Z.of_nat (List.length items).
Admitted.

(** The sum that [sum_of] would give if words did not wrap around. *)
Definition true_sum {A} (term : A -> int) items :=
  fold_right (fun x total => to_Z (term x) + total) 0 items.

Lemma true_sum_range {A} (term : A -> int) items most :
  (forall x, In x items -> to_Z (term x) <= most) ->
  0 <= true_sum term items <= most * Z.of_nat (List.length items).
Admitted.

Lemma sum_of_exact {A} (term : A -> int) items :
  true_sum term items < 2 ^ 63 -> to_Z (sum_of term items) = true_sum term items.
Admitted.

Lemma below_spec n : map to_Z (below n) = map Z.of_nat (seq 0 (Z.to_nat (to_Z n))).
Admitted.

Lemma in_below n v : In v (below n) <-> to_Z v < to_Z n.
Admitted.

Lemma below_distinct n : NoDup (below n).
Admitted.

(** Distinct words below [n] are at most [n]. *)
Lemma distinct_length n vs :
  0 <= n -> NoDup vs -> (forall v, In v vs -> to_Z v < n) -> Z.of_nat (List.length vs) <= n.
Admitted.
