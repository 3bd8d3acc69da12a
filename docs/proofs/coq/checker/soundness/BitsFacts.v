(** The set that a value of [bits] means, and what each operation of Bits.v does to it.
    Every value means a set, so no invariant is needed but a bound on the vertices. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Bits.
From KPlex Require Export BasicsFacts.
Local Open Scope Z_scope.

(** [word_at], for an index that need not fit in a word. *)
Fixpoint word_in s (i : Z) : int :=
  match s with
  | Empty => 0%uint63
  | Word j w => if i =? to_Z j then w else 0%uint63
  | Fork even odd => word_in (if Z.odd i then odd else even) (Z.div2 i)
  end.

Definition mem A (z : Z) : bool := Z.testbit (to_Z (word_in A (z / 63))) (z mod 63).

Definition fits n A := forall z, mem A z = true -> 0 <= z < n.

Lemma mem_nonneg A z : mem A z = true -> 0 <= z.
Admitted.

Lemma mem_Empty z : mem Empty z = false.
Admitted.

Lemma mem_union A B z : mem (union A B) z = mem A z || mem B z.
Admitted.

Lemma mem_common A B z : mem (common A B) z = mem A z && mem B z.
Admitted.

Lemma mem_minus A B z : mem (Bits.minus A B) z = mem A z && negb (mem B z).
Admitted.

Lemma is_empty_sound A z : is_empty A = true -> mem A z = false.
Admitted.

Lemma is_subset_sound A B z : is_subset A B = true -> mem A z = true -> mem B z = true.
Admitted.

Lemma has_spec A v : to_Z v < 2 ^ 30 -> has A v = mem A (to_Z v).
Admitted.

Lemma mem_insert A v z : to_Z v < 2 ^ 30 -> mem (insert A v) z = (z =? to_Z v) || mem A z.
Admitted.

Lemma mem_delete A v z : to_Z v < 2 ^ 30 -> mem (delete A v) z = negb (z =? to_Z v) && mem A z.
Admitted.

Lemma mem_of_list vs z :
  (forall v, In v vs -> to_Z v < 2 ^ 30) -> mem (of_list vs) z = true <-> In z (map to_Z vs).
Admitted.

Lemma fits_subset n A B : fits n B -> (forall z, mem A z = true -> mem B z = true) -> fits n A.
Admitted.

Lemma fits_more n m A : fits n A -> n <= m -> fits m A.
Admitted.

Lemma fits_Empty n : fits n Empty.
Admitted.

Lemma fits_union n A B : fits n A -> fits n B -> fits n (union A B).
Admitted.

Lemma fits_common n A B : fits n A \/ fits n B -> fits n (common A B).
Admitted.

Lemma fits_minus n A B : fits n A -> fits n (Bits.minus A B).
Admitted.

Lemma fits_insert n A v : n <= 2 ^ 30 -> fits n A -> to_Z v < n -> fits n (insert A v).
Admitted.

Lemma fits_delete n A v : fits n A -> fits n (delete A v).
Admitted.

Lemma fits_of_list n vs : n <= 2 ^ 30 -> (forall v, In v vs -> to_Z v < n) -> fits n (of_list vs).
Admitted.

Lemma count_common_spec A B : count_common A B = count_all (common A B).
Admitted.

Section Elements.
Variables (n : Z) (A : bits).
Hypotheses (small : n <= 2 ^ 30) (A_fits : fits n A).

Lemma mem_elements z : In z (map to_Z (elements A)) <-> mem A z = true.
Proof using small A_fits. Admitted.

Lemma in_elements v : In v (elements A) <-> mem A (to_Z v) = true.
Proof using small A_fits. Admitted.

Lemma elements_distinct : NoDup (elements A).
Proof using small A_fits. Admitted.

Lemma count_all_exact : to_Z (count_all A) = Z.of_nat (List.length (elements A)).
Proof using small A_fits. Admitted.

Lemma count_all_bound : 0 <= n -> to_Z (count_all A) <= n.
Proof using small A_fits. Admitted.

Lemma mem_those test z : mem (those test A) z = mem A z && test (of_Z z).
Proof using small A_fits. Admitted.

End Elements.
