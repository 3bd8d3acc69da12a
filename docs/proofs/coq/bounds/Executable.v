(** The eight bounds as programs: state.py, coloring.py, partition.py and bounds.py of kplex_ref,
    function by function, with their scan order, their tie-breaks and their reasons.

    A list stands for a Python tuple, and a list without repeats for a set. Twins.v and
    Instances.v prove these very functions, and the tests run them beside kplex_ref. *)

From KPlex Require Import Coloring.

Module Ref.

Inductive argument := Gcb | Tisub | Relaxed | Partition | Size.

Record state (V : eqType) :=
  State { adjacent : V -> V -> bool; k : Z; partial : seq V; candidates : seq V }.
Record part (V : eqType) := Part { vertices : seq V; capacity : Z; reason : argument }.
Record bound (V : eqType) := Bound { partial_size : Z; parts : seq (part V) }.

Section Functions.
Variable V : eqType.
Implicit Types (s : state V) (p : part V) (v : V) (A B : seq V).

(** * state.py *)

Definition len A := Z.of_nat (size A).

Definition union A B := undup (A ++ B).

Definition neighbors_among s v A := [seq u <- A | adjacent s v u].

Definition missed_among s v A := [seq u <- A | ~~ adjacent s v u].

Definition slack s v := k s - len (missed_among s v (partial s)).

Definition without s A := State (adjacent s) (k s) (partial s) [seq v <- candidates s | v \notin A].

Definition value (b : bound V) := partial_size b + foldr Z.add 0 [seq capacity p | p <- parts b].

(** * coloring.py *)

Definition greedy_independent_set s :=
  foldl (fun taken v => if neighbors_among s v taken == [::] then union [:: v] taken else taken)
        [::] (candidates s).

Definition gcb_capacity s independent := Z.min (len independent) (k s).

Definition tisub_capacity s independent :=
  count_ranked 1 (sort Z.geb [seq slack s v | v <- independent]).

Definition conflict_vertices s A := [seq v <- A | neighbors_among s v A != [::]].

Definition loose_vertices s A (capacity : Z) := [seq v <- A | slack s v >? capacity].

Definition fits_by_rule_1 s p v :=
  let grown := union [:: v] (vertices p) in
  let exempt := union (loose_vertices s grown (capacity p)) (conflict_vertices s grown) in
  len exempt <=? capacity p.

Definition fits_by_rule_2 s p v :=
  len (neighbors_among s v (vertices p)) + slack s v <=? capacity p.

Definition gcb_part s :=
  let independent := greedy_independent_set s in Part independent (gcb_capacity s independent) Gcb.

Definition tisub_part s :=
  let independent := greedy_independent_set s in
  Part independent (tisub_capacity s independent) Tisub.

Definition one_pass s start (fits : state V -> part V -> V -> bool) :=
  foldl (fun p v =>
           if (v \notin vertices p) && fits s p v
           then Part (union [:: v] (vertices p)) (capacity p) Relaxed else p)
        start (candidates s).

Definition try_color s := foldl (one_pass s) (tisub_part s) [:: fits_by_rule_1; fits_by_rule_2].

(** * partition.py *)

Definition partition_part s member :=
  let missed := missed_among s member (candidates s) in
  Part missed (Z.min (len missed) (slack s member)) Partition.

(** [merit(p) > merit(q)]. The fractions are cross-multiplied: see [capacity_positive]. *)
Definition has_more_merit p q :=
  match len (vertices p) * capacity q ?= len (vertices q) * capacity p with
  | Gt => true
  | Eq => len (vertices p) >? len (vertices q)
  | Lt => false
  end.

(** Python's [max] keeps the first of two equals. *)
Definition max_by_merit first second := if has_more_merit second first then second else first.

Definition partition_parts s :=
  [seq p <- map (partition_part s) (partial s) | vertices p != [::]].

Definition select_partition s :=
  if partition_parts s is first :: later then Some (foldl max_by_merit first later) else None.

(** * bounds.py *)

(** The while loop. It never runs out of rounds: see [instance_covers_the_candidates]. *)
Fixpoint take_parts (rounds : nat) s (next_part : state V -> option (part V)) :=
  if rounds is rounds.+1 then
    if candidates s == [::] then [::] else
    let rest := Part (candidates s) (len (candidates s)) Size in
    let p := odflt rest (next_part s) in
    p :: take_parts rounds (without s (vertices p)) next_part
  else [::].

Definition extract_parts s next_part :=
  Bound (len (partial s)) (take_parts (size (candidates s)) s next_part).

Definition better_part (coloring_part : state V -> part V) rest :=
  let colored := coloring_part rest in
  if select_partition rest is Some partitioned then max_by_merit partitioned colored else colored.

Definition select_ub s coloring_part := extract_parts s (Some \o better_part coloring_part).

Definition first_partition rest := ohead (partition_parts rest).

Definition gcb s := extract_parts s (Some \o gcb_part).
Definition relaxgcb_norules s := extract_parts s (Some \o tisub_part).
Definition relaxgcb s := extract_parts s (Some \o try_color).
Definition pub s := extract_parts s first_partition.
Definition disepub s := extract_parts s select_partition.
Definition gcbpub s := select_ub s gcb_part.
Definition relaxpub_norules s := select_ub s tisub_part.
Definition relaxpub s := select_ub s try_color.

End Functions.
End Ref.
