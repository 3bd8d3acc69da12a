(** What the operations of Bits.v do to a tree of words, bit by bit. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Bits BasicsFacts WordFacts.
Local Open Scope Z_scope.
Local Opaque to_Z.

(** [word_at], for an index that need not fit in a word. *)
Fixpoint word_in s (i : Z) : int :=
  match s with
  | Empty => 0%uint63
  | Word j w => if i =? to_Z j then w else 0%uint63
  | Fork even odd => word_in (if Z.odd i then odd else even) (Z.div2 i)
  end.

(** Bit p of word i is set. *)
Definition bit_in s i p := is_set (word_in s i) p.

Lemma bit_in_Empty i p : bit_in Empty i p = false.
Proof. apply is_set_0. Qed.

Lemma bit_in_Word j w i p : bit_in (Word j w) i p = (i =? to_Z j) && is_set w p.
Proof. unfold bit_in. cbn [word_in]. destruct (i =? to_Z j); [trivial | apply is_set_0]. Qed.

Lemma bit_in_Fork a b i p :
  bit_in (Fork a b) i p = if Z.odd i then bit_in b (Z.div2 i) p else bit_in a (Z.div2 i) p.
Proof. unfold bit_in. cbn [word_in]. now destruct (Z.odd i). Qed.

Lemma bit_in_word_or_empty j w i p : bit_in (word_or_empty j w) i p = bit_in (Word j w) i p.
Proof.
  unfold word_or_empty. destruct (eqbP w 0) as [->%to_Z_inj |]; trivial.
  now rewrite bit_in_Empty, bit_in_Word, is_set_0, andb_false_r.
Qed.

Lemma bit_in_fork_or_empty a b i p : bit_in (fork_or_empty a b) i p = bit_in (Fork a b) i p.
Proof. destruct a, b; trivial. rewrite bit_in_Fork. now destruct (Z.odd i). Qed.

Lemma is_odd_spec j : is_odd j = Z.odd (to_Z j).
Proof. unfold is_odd. now rewrite eqb_exact, land_spec', to_Z_1, (Z.land_ones _ 1), Z_oddE. Qed.

Lemma half_spec j : to_Z (j >> 1) = Z.div2 (to_Z j).
Proof. now rewrite lsr_spec, Z.div2_div. Qed.

Lemma word_at_spec s j : word_at s j = word_in s (to_Z j).
Proof.
  revert j. induction s; intro j; cbn [word_at word_in]; [trivial | now rewrite eqb_exact |].
  rewrite <- is_odd_spec, <- half_spec. now destruct (is_odd j).
Qed.

(** A word means the same one level down, on the side of its index. *)
Lemma bit_in_lowered j w i p :
  bit_in (Word j w) i p = Bool.eqb (Z.odd i) (is_odd j) && bit_in (Word (j >> 1) w) (Z.div2 i) p.
Proof.
  rewrite !bit_in_Word, andb_assoc, is_odd_spec, half_spec. f_equal.
  destruct (Z.eqb_spec i (to_Z j)) as [-> |]; [now rewrite eqb_reflx, Z.eqb_refl|].
  generalize (Z.div2_odd i) (Z.div2_odd (to_Z j)).
  destruct (Z.odd i), (Z.odd (to_Z j)); cbn [Z.b2z Bool.eqb andb]; trivial;
    intros; symmetry; apply Z.eqb_neq; congruence.
Qed.

Lemma bit_in_two_words depth j w k x i p :
  to_Z j <> to_Z k -> Z.abs (to_Z j - to_Z k) < 2 ^ Z.of_nat depth ->
  bit_in (two_words depth j w k x) i p = bit_in (Word j w) i p || bit_in (Word k x) i p.
Proof.
  revert j k i. induction depth as [|less IH]; intros j k i; [lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, (bit_in_lowered j), (bit_in_lowered k) by lia.
  generalize (Z.div2_odd (to_Z j)) (Z.div2_odd (to_Z k)). rewrite <- !is_odd_spec, <- !half_spec.
  cbn [two_words]. destruct (is_odd j), (is_odd k); cbn [Z.b2z]; intros;
    rewrite bit_in_Fork, ?bit_in_Empty, ?IH by lia; destruct (Z.odd i); cbn [Bool.eqb andb orb];
    now rewrite ?orb_false_r.
Qed.

Lemma bit_in_add_word s j w i p :
  bit_in (add_word s j w) i p = bit_in (Word j w) i p || bit_in s i p.
Proof.
  revert j i. induction s as [|k x|a IHa b IHb]; intros j i; cbn [add_word].
  - now rewrite bit_in_Empty, orb_false_r.
  - destruct (eqbP j k) as [->%to_Z_inj | different].
    + now rewrite !bit_in_Word, is_set_lor, orb_comm, andb_orb_distrib_r.
    + apply bit_in_two_words; trivial. change (Z.of_nat _) with 63.
      generalize (word_range j) (word_range k). lia.
  - rewrite bit_in_lowered. destruct (is_odd j); rewrite !bit_in_Fork, ?IHa, ?IHb;
      now destruct (Z.odd i).
Qed.

Lemma bit_in_clear_word s j w i p :
  bit_in (clear_word s j w) i p = bit_in s i p && negb (bit_in (Word j w) i p).
Proof.
  revert j i. induction s as [|k x|a IHa b IHb]; intros j i; cbn [clear_word].
  - now rewrite bit_in_Empty.
  - destruct (eqbP j k) as [->%to_Z_inj | different].
    + rewrite bit_in_word_or_empty, !bit_in_Word, is_set_clear. now destruct (i =? to_Z k).
    + rewrite !bit_in_Word. destruct (is_set x p), (is_set w p); lia.
  - rewrite bit_in_lowered.
    destruct (is_odd j); rewrite bit_in_fork_or_empty, !bit_in_Fork, ?IHa, ?IHb;
      destruct (Z.odd i); trivial; symmetry; apply andb_true_r.
Qed.

Lemma bit_in_union a b i p : bit_in (union a b) i p = bit_in a i p || bit_in b i p.
Proof.
  revert b i. induction a as [| |a0 IH0 a1 IH1]; intros [| |b0 b1] i; cbn [union].
  9: rewrite !bit_in_Fork, IH0, IH1; destruct (Z.odd i); reflexivity.
  8: rewrite orb_comm.
  all: rewrite ?bit_in_add_word, ?bit_in_Empty, ?orb_false_r; reflexivity.
Qed.

Lemma bit_in_common a b i p : bit_in (common a b) i p = bit_in a i p && bit_in b i p.
Proof.
  assert (word : forall j w s i,
    bit_in (word_or_empty j (w land word_at s j)) i p = bit_in (Word j w) i p && bit_in s i p).
  { intros j w s k. rewrite bit_in_word_or_empty, !bit_in_Word, is_set_land, word_at_spec.
    now destruct (Z.eqb_spec k (to_Z j)) as [-> |]. }
  revert b i. induction a as [| |a0 IH0 a1 IH1]; intros [| |b0 b1] i; cbn [common].
  9: rewrite bit_in_fork_or_empty, !bit_in_Fork, IH0, IH1; destruct (Z.odd i); reflexivity.
  8: rewrite andb_comm.
  all: rewrite ?word, ?bit_in_Empty, ?andb_false_r; reflexivity.
Qed.

Lemma bit_in_minus a b i p : bit_in (Bits.minus a b) i p = bit_in a i p && negb (bit_in b i p).
Proof.
  assert (word : forall j w s i, bit_in (word_or_empty j (clear_bits w (word_at s j))) i p
                                 = bit_in (Word j w) i p && negb (bit_in s i p)).
  { intros j w s k. rewrite bit_in_word_or_empty, !bit_in_Word, is_set_clear, word_at_spec.
    now destruct (Z.eqb_spec k (to_Z j)) as [-> |]. }
  revert b i. induction a as [| |a0 IH0 a1 IH1]; intros [| |b0 b1] i; cbn [Bits.minus];
    rewrite ?word, ?bit_in_clear_word, ?bit_in_Empty, ?andb_true_r; trivial.
  rewrite bit_in_fork_or_empty, !bit_in_Fork. now destruct (Z.odd i).
Qed.

Lemma bit_in_nonneg s i p : bit_in s i p = true -> 0 <= i.
Proof.
  revert i. induction s as [|j w|a IHa b IHb]; intro i.
  - now rewrite bit_in_Empty.
  - rewrite bit_in_Word. generalize (word_range j). lia.
  - rewrite bit_in_Fork, <- Z.div2_nonneg. destruct (Z.odd i); auto.
Qed.
