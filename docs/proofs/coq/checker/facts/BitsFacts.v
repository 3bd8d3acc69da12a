(** The set that a value of [bits] means, and what each operation of Bits.v does to it.
    Every value means a set, so no invariant is needed but a bound on the vertices. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Bits WordFacts TreeFacts.
From KPlex Require Export BasicsFacts.
Local Open Scope Z_scope.
Local Opaque to_Z.

Definition mem A (z : Z) : bool := Z.testbit (to_Z (word_in A (z / 63))) (z mod 63).

Definition fits n A := forall z, mem A z = true -> 0 <= z < n.

(** * Vertex by vertex *)

(** The multiplier is (2^36 + 62) / 63, whose error is too small to matter below 2^30. *)
Lemma vertex_place v : to_Z v < 2 ^ 30 ->
  to_Z (word_of v) = to_Z v / 63 /\ to_Z (bit_of v) = 2 ^ (to_Z v mod 63).
Proof.
  intro. pose proof (word_range v). pose proof (Z.div_mod (to_Z v) 63 ltac:(easy)).
  pose proof (Z.mod_pos_bound (to_Z v) 63 eq_refl).
  assert (index : to_Z (word_of v) = to_Z v / 63).
  { unfold word_of. rewrite lsr_spec, mul_exact; change (to_Z 1090785346) with 1090785346; [|lia].
    change (to_Z 36) with 36. symmetry.
    apply (Z.div_unique_pos _ _ _ (62 * (to_Z v / 63) + 1090785346 * (to_Z v mod 63))); lia. }
  assert (first : to_Z (63 * word_of v) = 63 * (to_Z v / 63)).
  { rewrite mul_exact; rewrite index; change (to_Z 63) with 63; lia. }
  split; trivial. unfold bit_of.
  rewrite lsl_spec, sub_exact, first, to_Z_1, Z.mul_1_l, <- Z.mod_eq by lia.
  apply (Z.mod_small _ (2 ^ 63)). split; [lia | now apply Z.pow_lt_mono_r].
Qed.

Lemma mem_single v z : to_Z v < 2 ^ 30 ->
  bit_in (Word (word_of v) (bit_of v)) (z / 63) (z mod 63) = (z =? to_Z v).
Proof.
  intros [index single]%vertex_place. rewrite bit_in_Word. unfold is_set.
  rewrite index, single, Z.pow2_bits_eqb by now apply Z.mod_pos_bound.
  generalize (Z.div_mod z 63) (Z.div_mod (to_Z v) 63).
  destruct (Z.eqb_spec z (to_Z v)) as [-> |]; lia.
Qed.

Lemma mem_nonneg A z : mem A z = true -> 0 <= z.
Proof. intros found%bit_in_nonneg. Z.div_mod_to_equations. lia. Qed.

Lemma mem_Empty z : mem Empty z = false.
Proof. apply is_set_0. Qed.

Lemma mem_union A B z : mem (union A B) z = mem A z || mem B z.
Proof. apply bit_in_union. Qed.

Lemma mem_common A B z : mem (common A B) z = mem A z && mem B z.
Proof. apply bit_in_common. Qed.

Lemma mem_minus A B z : mem (Bits.minus A B) z = mem A z && negb (mem B z).
Proof. apply bit_in_minus. Qed.

Lemma is_empty_sound A z : is_empty A = true -> mem A z = false.
Proof. destruct A; try discriminate. intros _. apply mem_Empty. Qed.

Lemma is_subset_sound A B z : is_subset A B = true -> mem A z = true -> mem B z = true.
Proof.
  intros none%(is_empty_sound _ z) inside. rewrite mem_minus, inside in none.
  now destruct (mem B z).
Qed.

Lemma has_spec A v : to_Z v < 2 ^ 30 -> has A v = mem A (to_Z v).
Proof.
  intro small. destruct (vertex_place v small) as [index single].
  unfold has, mem. rewrite word_at_spec, index, eqb_exact, land_spec', single, to_Z_0.
  set (w := to_Z (word_in _ _)). destruct (Z.mod_pos_bound (to_Z v) 63) as [? _]; [easy|].
  set (p := to_Z v mod 63) in *. destruct (Z.eqb_spec (Z.land w (2 ^ p)) 0) as [none | some].
  - apply (f_equal (fun z => Z.testbit z p)) in none.
    now rewrite Z.land_spec, Z.pow2_bits_true, Z.testbit_0_l, andb_true_r in none.
  - destruct (Z.testbit w p) eqn:absent; trivial. destruct some. apply Z.bits_inj_0. intro i.
    rewrite Z.land_spec, Z.pow2_bits_eqb by trivial.
    destruct (Z.eqb_spec p i) as [<- |]; [now rewrite absent | apply andb_false_r].
Qed.

Lemma mem_insert A v z : to_Z v < 2 ^ 30 -> mem (insert A v) z = (z =? to_Z v) || mem A z.
Proof. intro. rewrite <- mem_single by trivial. apply bit_in_add_word. Qed.

Lemma mem_delete A v z : to_Z v < 2 ^ 30 -> mem (delete A v) z = negb (z =? to_Z v) && mem A z.
Proof. intro. rewrite <- mem_single, andb_comm by trivial. apply bit_in_clear_word. Qed.

Lemma mem_of_list vs z :
  (forall v, In v vs -> to_Z v < 2 ^ 30) -> mem (of_list vs) z = true <-> In z (map to_Z vs).
Proof.
  unfold of_list. induction vs as [|v vs IH] using rev_ind; intro small.
  - cbn [fold_left]. now rewrite mem_Empty.
  - rewrite fold_left_app, map_app, in_app_iff. cbn [fold_left map In].
    rewrite mem_insert, orb_true_iff, Z.eqb_eq, IH by auto with datatypes. intuition.
Qed.

Lemma fits_subset n A B : fits n B -> (forall z, mem A z = true -> mem B z = true) -> fits n A.
Proof. unfold fits. auto. Qed.

Lemma fits_more n m A : fits n A -> n <= m -> fits m A.
Proof. intros bounded ? z ?%bounded. lia. Qed.

Lemma fits_Empty n : fits n Empty.
Proof. intro z. now rewrite mem_Empty. Qed.

Lemma fits_union n A B : fits n A -> fits n B -> fits n (union A B).
Proof. intros ? ? z. rewrite mem_union. intros []%orb_prop; auto. Qed.

Lemma fits_common n A B : fits n A \/ fits n B -> fits n (common A B).
Proof. intros either z. rewrite mem_common. intros []%andb_prop. destruct either; auto. Qed.

Lemma fits_minus n A B : fits n A -> fits n (Bits.minus A B).
Proof. intros ? z. rewrite mem_minus. intros []%andb_prop. auto. Qed.

Lemma fits_insert n A v : n <= 2 ^ 30 -> fits n A -> to_Z v < n -> fits n (insert A v).
Proof.
  intros ? ? ? z. rewrite mem_insert by lia. intros [->%Z.eqb_eq |]%orb_prop; auto.
  generalize (word_range v). lia.
Qed.

Lemma fits_delete n A v : fits n A -> fits n (delete A v).
Proof.
  intros bounded z found. apply bounded.
  change (bit_in (delete A v) (z / 63) (z mod 63) = true) in found.
  unfold delete in found. rewrite bit_in_clear_word in found. now apply andb_prop in found.
Qed.

Lemma fits_of_list n vs : n <= 2 ^ 30 -> (forall v, In v vs -> to_Z v < n) -> fits n (of_list vs).
Proof.
  intros ? bounded z. rewrite mem_of_list by (intros v ?%bounded; lia).
  intros (v & <- & ?%bounded)%in_map_iff. generalize (word_range v). lia.
Qed.

(** * Listing and counting *)

Lemma count_common_spec A B : count_common A B = count_all (common A B).
Proof.
  assert (word : forall i w, count_all (word_or_empty i w) = count_bits w).
  { intros. unfold word_or_empty. now destruct (eqbP w 0) as [->%to_Z_inj |]. }
  revert B. induction A as [| |a0 IH0 a1 IH1]; intros [| |b0 b1]; cbn [count_common common];
    rewrite ?word; trivial.
  rewrite IH0, IH1. now destruct (common a0 b0), (common a1 b1).
Qed.

(** What [list_words] lists, in reverse, if words did not wrap around. *)
Fixpoint listing s offset stride :=
  match s with
  | Empty => []
  | Word j w => map (Z.add (63 * (offset + stride * to_Z j))) (places 63 (to_Z w))
  | Fork a b => listing a offset (2 * stride) ++ listing b (offset + stride) (2 * stride)
  end.

Lemma list_words_spec s offset stride listed :
  list_words s (of_Z offset) (of_Z stride) listed
  = rev (map of_Z (listing s offset stride)) ++ listed.
Proof.
  revert offset stride listed.
  induction s as [|j w|a IHa b IHb]; intros; cbn [list_words listing]; trivial.
  - now rewrite map_map, <- list_word_spec, of_Z_mul, of_Z_add, of_Z_mul, of_to_Z.
  - now rewrite map_app, rev_app_distr, <- app_assoc, <- IHa, <- IHb, of_Z_add, of_Z_mul.
Qed.

Lemma count_all_listing s offset stride :
  count_all s = of_Z (Z.of_nat (List.length (listing s offset stride))).
Proof.
  revert offset stride. induction s as [|j w|a IHa b IHb]; intros; cbn [count_all listing]; trivial.
  - now rewrite map_length, <- (of_to_Z (count_bits w)), count_bits_spec.
  - now rewrite app_length, Nat2Z.inj_add, of_Z_add, <- IHa, <- IHb.
Qed.

Lemma in_listing s offset stride z :
  In z (listing s offset stride) <->
  exists i p, z = 63 * (offset + stride * i) + p /\ bit_in s i p = true.
Proof.
  revert offset stride. induction s as [|j w|a IHa b IHb]; intros; cbn [listing].
  - split; [easy|]. intros (i & p & _ & found). now rewrite bit_in_Empty in found.
  - rewrite in_map_iff. split.
    + intros (p & <- & found%in_places). exists (to_Z j), p. now rewrite bit_in_Word, Z.eqb_refl.
    + intros (i & p & -> & found). rewrite bit_in_Word in found.
      apply andb_prop in found as [->%Z.eqb_eq found]. exists p. now rewrite in_places.
  - rewrite in_app_iff, IHa, IHb. split.
    + intros [(i & p & -> & found) | (i & p & -> & found)];
        [exists (0 + 2 * i), p | exists (1 + 2 * i), p]; (split; [ring|]);
        rewrite bit_in_Fork, Z.odd_add_mul_2, Z.div2_div, Z.mul_comm, Z.div_add by easy;
        exact found.
    + intros (i & p & -> & found). rewrite bit_in_Fork in found. rewrite (Z.div2_odd i).
      destruct (Z.odd i); [right | left]; exists (Z.div2 i), p; cbn [Z.b2z]; (split; [ring | easy]).
Qed.

Lemma in_whole_listing A z : In z (listing A 0 1) <-> mem A z = true.
Proof.
  rewrite in_listing. split.
  - intros (i & p & whole & found). pose proof (is_set_range _ _ found). unfold mem.
    now rewrite <- (Z.div_unique_pos z 63 i p), <- (Z.mod_unique_pos z 63 i p) by lia.
  - exists (z / 63), (z mod 63). split; trivial. generalize (Z.div_mod z 63). lia.
Qed.

Lemma listing_distinct s offset stride : 0 < stride -> NoDup (listing s offset stride).
Proof.
  revert offset stride. induction s as [|j w|a IHa b IHb]; intros; cbn [listing].
  - constructor.
  - apply map_distinct; [lia | apply places_distinct].
  - apply app_distinct; [apply IHa; lia | apply IHb; lia |].
    intros z (i & p & -> & ?%is_set_range)%in_listing (j & q & same & ?%is_set_range)%in_listing.
    assert (stride * (2 * i) = stride * (2 * j + 1)) as ?%Z.mul_reg_l; lia.
Qed.

Section Elements.
Variables (n : Z) (A : bits).
Hypotheses (small : n <= 2 ^ 30) (A_fits : fits n A).

Lemma elements_exact : map to_Z (elements A) = rev (listing A 0 1).
Proof using small A_fits.
  unfold elements. rewrite (list_words_spec A 0 1), app_nil_r, map_rev, map_map. f_equal.
  rewrite <- map_id. apply map_ext_in. intros z ?%in_whole_listing%A_fits. apply to_Z_of_Z. lia.
Qed.

Lemma mem_elements z : In z (map to_Z (elements A)) <-> mem A z = true.
Proof using small A_fits. rewrite elements_exact, <- in_rev. apply in_whole_listing. Qed.

Lemma in_elements v : In v (elements A) <-> mem A (to_Z v) = true.
Proof using small A_fits. rewrite <- in_to_Z. apply mem_elements. Qed.

Lemma elements_distinct : NoDup (elements A).
Proof using small A_fits.
  apply (NoDup_map_inv to_Z). rewrite elements_exact. now apply NoDup_rev, listing_distinct.
Qed.

Lemma count_all_exact : to_Z (count_all A) = Z.of_nat (List.length (elements A)).
Proof using small A_fits.
  rewrite (count_all_listing A 0 1), <- rev_length, <- elements_exact, map_length.
  apply to_Z_of_Z. enough (Z.of_nat (List.length (elements A)) <= 2 ^ 30) by lia.
  apply distinct_length; [easy | apply elements_distinct|]. intros v ?%in_elements%A_fits. lia.
Qed.

Lemma count_all_bound : 0 <= n -> to_Z (count_all A) <= n.
Proof using small A_fits.
  intro. rewrite count_all_exact. apply distinct_length; [easy | apply elements_distinct|].
  now intros v ?%in_elements%A_fits.
Qed.

Lemma mem_those test z : mem (those test A) z = mem A z && test (of_Z z).
Proof using small A_fits.
  assert (sifted : forall vs B, (forall v, In v vs -> to_Z v < 2 ^ 30) ->
    mem (fold_left (fun kept v => if test v then kept else delete kept v) vs B) z
    = mem B z && (test (of_Z z) || negb (existsb (Z.eqb z) (map to_Z vs)))).
  { induction vs as [|v vs IH]; intros B bounded; cbn [fold_left map existsb].
    - now rewrite orb_true_r, andb_true_r.
    - rewrite IH by auto with datatypes.
      destruct (test v) eqn:passes; rewrite ?mem_delete by auto with datatypes;
        destruct (Z.eqb_spec z (to_Z v)) as [-> |]; trivial; rewrite of_to_Z, passes; trivial.
      now rewrite andb_false_r. }
  unfold those. rewrite sifted by (intros v ?%in_elements%A_fits; lia).
  destruct (mem A z) eqn:found; trivial. replace (existsb _ _) with true; [apply orb_false_r|].
  symmetry. apply existsb_exists. exists z. now rewrite mem_elements, Z.eqb_refl.
Qed.

End Elements.
