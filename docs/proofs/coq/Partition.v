(** kplex_ref/partition.py: the partition lemma. *)

From KPlex Require Export State.

Section Partition.
Variables (G : graph) (s : state G).

Definition partition_part (member : G) :=
  let missed := candidates s :\: neighbors member in
  Part missed (Z.min (len missed) (slack s member)).

Hypothesis ok : well_formed s.

Theorem partition_lemma (member : G) (I : {set G}) :
  member \in partial s -> I \subset candidates s :\: neighbors member ->
  provides_at_most s I (Z.min (len I) (slack s member)).
Proof.
move=> inside missed T ext TI; have := len_subset TI.
have /subsetDP [_ /setDidPl all_missed] := subset_trans TI missed.
have /(slack_lemma ok ext) : member \in partial s :|: T by rewrite inE inside.
by rewrite all_missed; lia.
Qed.

Theorem partition_part_valid (member : G) :
  member \in partial s -> valid_part s (partition_part member).
Proof. by move=> inside; split; [apply: subsetDl | apply: partition_lemma]. Qed.

End Partition.
