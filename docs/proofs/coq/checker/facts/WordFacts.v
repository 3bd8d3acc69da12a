(** The bits of one word: [count_bits] counts those that are set, and [list_word] lists them. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Bits BasicsFacts.
Local Open Scope Z_scope.
Local Opaque to_Z.

Definition is_set w (i : Z) := Z.testbit (to_Z w) i.

Lemma is_set_0 i : is_set 0 i = false.
Proof. apply Z.testbit_0_l. Qed.

Lemma is_set_land a b i : is_set (a land b) i = is_set a i && is_set b i.
Proof. unfold is_set. now rewrite land_spec', Z.land_spec. Qed.

Lemma is_set_lor a b i : is_set (a lor b) i = is_set a i || is_set b i.
Proof. unfold is_set. now rewrite lor_spec', Z.lor_spec. Qed.

Lemma is_set_clear a b i : is_set (clear_bits a b) i = is_set a i && negb (is_set b i).
Proof.
  unfold is_set, clear_bits. rewrite lxor_spec', land_spec', Z.lxor_spec, Z.land_spec.
  now destruct (Z.testbit (to_Z a) i), (Z.testbit (to_Z b) i).
Qed.

Lemma is_set_range w i : is_set w i = true -> 0 <= i < 63.
Proof.
  unfold is_set. destruct (Z.ltb_spec i 0); [now rewrite Z.testbit_neg_r|].
  destruct (Z.ltb_spec i 63); [lia|].
  now rewrite <- (Z.mod_small _ _ (word_range w)), Z.mod_pow2_bits_high.
Qed.

(** The bits of a number whose [s] lowest are [low]. *)
Lemma testbit_join s low high i : 0 <= s -> 0 <= low < 2 ^ s ->
  Z.testbit (low + 2 ^ s * high) i = if i <? s then Z.testbit low i else Z.testbit high (i - s).
Proof.
  intros. rewrite Z.mul_comm. destruct (Z.ltb_spec i s).
  - now rewrite <- (Z.mod_pow2_bits_low _ s), Z.mod_add, Z.mod_small by lia.
  - replace i with (i - s + s) at 1 by lia.
    now rewrite <- Z.div_pow2_bits, Z.div_add, Z.div_small by lia.
Qed.

(** Those of the [n] lowest bits of [z] that are set, in increasing order. *)
Definition places n z := filter (Z.testbit z) (map Z.of_nat (seq 0 n)).
Definition ones n z := Z.of_nat (List.length (places n z)).

Lemma places_S n z :
  places (S n) z = places n z ++ if Z.testbit z (Z.of_nat n) then [Z.of_nat n] else [].
Proof. unfold places. now rewrite seq_S, map_app, filter_app. Qed.

Lemma ones_S n z : ones (S n) z = ones n z + Z.b2z (Z.testbit z (Z.of_nat n)).
Proof. unfold ones. rewrite places_S, app_length, Nat2Z.inj_add. now destruct (Z.testbit _ _). Qed.

Lemma ones_bound n z : 0 <= ones n z <= Z.of_nat n.
Proof. induction n; [easy|]. rewrite ones_S. destruct (Z.testbit _ _); cbn [Z.b2z]; lia. Qed.

Lemma places_ext n y z :
  (forall i, 0 <= i < Z.of_nat n -> Z.testbit y i = Z.testbit z i) -> places n y = places n z.
Proof. intro same. apply filter_ext_in. intros i ?%in_range. auto. Qed.

Lemma in_places w i : In i (places 63 (to_Z w)) <-> is_set w i = true.
Proof.
  unfold places. rewrite filter_In, in_range. generalize (is_set_range w i). unfold is_set. tauto.
Qed.

Lemma places_distinct n z : NoDup (places n z).
Proof. apply NoDup_filter, map_distinct; [lia | apply seq_NoDup]. Qed.

(** * Counting. Until its last line, [count_bits] works on each byte by itself. *)

Definition is_byte b := 0 <= b < 256.

(** The number whose bytes, lowest first, are the images of [bytes]. *)
Fixpoint pack (f : Z -> Z) bytes :=
  match bytes with [] => 0 | b :: higher => f b + 256 * pack f higher end.

Lemma pack_add f g bytes : pack f bytes + pack g bytes = pack (fun b => f b + g b) bytes.
Proof. induction bytes; cbn [pack]; lia. Qed.

Lemma pack_sub f g bytes : pack f bytes - pack g bytes = pack (fun b => f b - g b) bytes.
Proof. induction bytes; cbn [pack]; lia. Qed.

Lemma pack_le f g bytes : Forall is_byte bytes -> (forall b, is_byte b -> f b <= g b) ->
  pack f bytes <= pack g bytes.
Proof. intros all le. induction all as [|b ? ?%le]; cbn [pack]; lia. Qed.

Lemma unpack n z : 0 <= z < 256 ^ Z.of_nat n ->
  exists bytes, List.length bytes = n /\ Forall is_byte bytes /\ z = pack (fun b => b) bytes.
Proof.
  revert z. induction n as [|n IH]; intro z; [exists []; repeat constructor; cbn in *; lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. intro.
  destruct (IH (z / 256)) as (higher & <- & all & same); [Z.div_mod_to_equations; lia|].
  exists (z mod 256 :: higher). cbn [pack]. rewrite <- same. repeat split.
  - constructor; trivial. now apply Z.mod_pos_bound.
  - Z.div_mod_to_equations. lia.
Qed.

Lemma ones_pack bytes : Forall is_byte bytes ->
  ones (List.length bytes * 8) (pack (fun b => b) bytes)
  = fold_right (fun b total => ones 8 b + total) 0 bytes.
Proof.
  induction 1 as [|b higher byte _ IH]; trivial. cbn [pack fold_right List.length Nat.mul].
  rewrite <- IH. clear IH. change 256 with (2 ^ 8).
  induction (List.length higher * 8)%nat as [|n IH].
  - rewrite Z.add_0_r. unfold ones. do 2 f_equal. apply places_ext. intros i ?.
    rewrite testbit_join by easy. destruct (Z.ltb_spec i 8); [trivial | lia].
  - rewrite Nat.add_succ_r, (ones_S (8 + n)), (ones_S n), IH, testbit_join by easy.
    replace (Z.of_nat (8 + n) - 8) with (Z.of_nat n) by lia.
    destruct (Z.ltb_spec (Z.of_nat (8 + n)) 8); lia.
Qed.

(** A mask that fits in [8 - s] bits hides what a shift by [s] brings in from the next byte. *)
Lemma land_byte s b x m y : 0 <= s <= 8 -> is_byte b -> 0 <= m < 2 ^ (8 - s) ->
  Z.land ((b + 256 * x) / 2 ^ s) (m + 256 * y)
  = Z.land (b / 2 ^ s) m + 256 * Z.land (x / 2 ^ s) y.
Proof.
  intros shift byte mask. change 256 with (2 ^ 8).
  assert (m_byte : 0 <= m < 2 ^ 8) by (generalize (Z.pow_le_mono_r 2 (8 - s) 8); lia).
  assert (0 <= Z.land (b / 2 ^ s) m < 2 ^ 8).
  { rewrite <- (Z.mod_small _ _ m_byte), <- Z.land_ones, Z.land_assoc, Z.land_ones by easy.
    now apply Z.mod_pos_bound. }
  apply Z.bits_inj'. intros i ?.
  rewrite Z.land_spec, Z.div_pow2_bits, !testbit_join, !Z.land_spec by easy.
  destruct (Z.ltb_spec i 8), (Z.ltb_spec (i + s) 8); rewrite ?Z.div_pow2_bits by lia; trivial.
  - now rewrite <- (Z.mod_small _ _ mask), Z.mod_pow2_bits_high, !andb_false_r by lia.
  - lia.
  - do 2 f_equal. lia.
Qed.

Lemma land_pack s m f bytes : 0 <= s <= 8 -> 0 <= m < 2 ^ (8 - s) -> Forall is_byte bytes ->
  (forall b, is_byte b -> is_byte (f b)) ->
  Z.land (pack f bytes / 2 ^ s) (pack (fun _ => m) bytes)
  = pack (fun b => Z.land (f b / 2 ^ s) m) bytes.
Proof.
  intros ? ? all ?. induction all as [|b higher ? _ IH]; trivial.
  cbn [pack]. now rewrite land_byte, IH by auto.
Qed.

(** A byte after the first and the second line of [count_bits]. *)
Definition by_twos b := b - Z.land (b / 2 ^ 1) 0x55.
Definition by_fours b := Z.land (by_twos b / 2 ^ 0) 0x33 + Z.land (by_twos b / 2 ^ 2) 0x33.

(** By trying all 256. *)
Lemma byte_facts b : is_byte b ->
  0 <= by_twos b <= b /\
  exists low high, 0 <= low <= 4 /\ 0 <= high <= 4 /\
                   by_fours b = low + 16 * high /\ ones 8 b = low + high.
Proof.
  pose (test b := let low := by_fours b mod 16 in let high := by_fours b / 16 in
    (0 <=? by_twos b) && (by_twos b <=? b) && (low <=? 4) && (0 <=? high) && (high <=? 4)
    && (ones 8 b =? low + high)).
  assert (all : forallb test (map Z.of_nat (seq 0 256)) = true) by now vm_compute.
  intro byte. apply (in_range b 256), (proj1 (forallb_forall _ _) all) in byte. clear all.
  unfold test in byte. split; [lia|]. exists (by_fours b mod 16), (by_fours b / 16).
  generalize (Z.div_mod (by_fours b) 16) (Z.mod_pos_bound (by_fours b) 16). lia.
Qed.

(** The third line. A half byte holds at most 4, so adding two of them carries nothing. *)
Lemma add_halves bytes : Forall is_byte bytes ->
  let fours := pack by_fours bytes in
  fours mod 16 <= 4 /\
  Z.land (fours + fours / 16) (pack (fun _ => 15) bytes) = pack (ones 8) bytes.
Proof.
  induction 1 as [|b higher byte _ [small IH]]; [easy|]. cbn [pack]. cbv zeta.
  destruct (byte_facts b byte) as (_ & low & high & ? & ? & -> & ->). rewrite <- IH. clear IH.
  revert small. generalize (pack by_fours higher). intros x small.
  split; [Z.div_mod_to_equations; lia|].
  replace (_ + _ / 16)
    with ((low + high + 16 * (high + x mod 16) + 256 * (x + x / 16)) / 2 ^ 0)
    by (rewrite Z.div_1_r; Z.div_mod_to_equations; lia).
  rewrite land_byte, !Z.div_1_r; try easy; [|unfold is_byte; Z.div_mod_to_equations; lia].
  f_equal. rewrite (Z.land_ones _ 4), Z.mul_comm, Z.mod_add, Z.mod_small by lia. reflexivity.
Qed.

(** The last line. Each byte of the product is a sum of counts, and the eighth is the sum of all. *)
Lemma add_bytes bytes : List.length bytes = 8%nat ->
  (pack (ones 8) bytes * 0x0101010101010101) mod 2 ^ 63 / 2 ^ 56
  = fold_right (fun b total => ones 8 b + total) 0 bytes.
Proof.
  destruct bytes as [|a [|b [|c [|d [|e [|f [|g [|h [|]]]]]]]]]; try discriminate. intros _.
  cbn [pack fold_right].
  generalize (ones_bound 8 a) (ones_bound 8 b) (ones_bound 8 c) (ones_bound 8 d)
             (ones_bound 8 e) (ones_bound 8 f) (ones_bound 8 g) (ones_bound 8 h).
  generalize (ones 8 a) (ones 8 b) (ones 8 c) (ones 8 d)
             (ones 8 e) (ones 8 f) (ones 8 g) (ones 8 h).
  clear. intros a b c d e f g h. intros.
  pose (lower := pack (fun x => x) [a; a + b; a + b + c; a + b + c + d; a + b + c + d + e;
                                    a + b + c + d + e + f; a + b + c + d + e + f + g]).
  pose (higher := pack (fun x => x) [b + c + d + e + f + g + h; c + d + e + f + g + h;
                                     d + e + f + g + h; e + f + g + h; f + g + h; g + h; h]).
  cbn [pack] in lower, higher.
  rewrite <- (Z.mod_unique_pos _ _ (2 * higher) (2 ^ 56 * (a + b + c + d + e + f + g + h) + lower))
    by lia.
  symmetry. apply (Z.div_unique_pos _ _ _ lower); lia.
Qed.

Theorem count_bits_spec w : to_Z (count_bits w) = ones 63 (to_Z w).
Proof.
  pose proof (word_range w) as range.
  destruct (unpack 8 (to_Z w)) as (bytes & eight & all & whole); [lia|].
  assert (mask : forall m, m * 0x0101010101010101 = pack (fun _ => m) bytes).
  { intro. do 9 (destruct bytes as [|? bytes]; try discriminate). cbn [pack]. lia. }
  assert (twos_byte : forall b, is_byte b -> is_byte (by_twos b)).
  { intros b byte. destruct (byte_facts b byte) as [? _]. unfold is_byte in *. lia. }
  assert (fours_small : pack (fun _ => 0) bytes <= pack by_fours bytes <= pack (fun _ => 68) bytes).
  { split; apply pack_le; trivial; intros b (_ & ? & ? & ?)%byte_facts; lia. }
  rewrite <- !mask in fours_small.
  cbv beta delta [count_bits]. set (twos := (w - _)%uint63). cbv zeta.
  assert (first : to_Z twos = pack by_twos bytes).
  { (* The mask lacks bit 62, which the shift has cleared anyway. *)
    assert (odd_bits : to_Z (w >> 1 land 0x1555555555555555)
                       = Z.land (to_Z w / 2 ^ 1) (0x55 * 0x0101010101010101)).
    { rewrite land_spec', lsr_spec, to_Z_1.
      rewrite <- (Z.mod_small (to_Z w / 2 ^ 1) (2 ^ 62)) at 2 by (Z.div_mod_to_equations; lia).
      now rewrite <- Z.land_ones, <- Z.land_assoc. }
    rewrite mask, whole, land_pack in odd_bits by easy.
    unfold twos. rewrite sub_exact; rewrite odd_bits, whole; [apply pack_sub|].
    apply pack_le; trivial. intros b [? _]%byte_facts. unfold by_twos in *. lia. }
  clearbody twos. set (fours := (twos land _ + _)%uint63).
  assert (second : to_Z fours = pack by_fours bytes).
  { unfold fours. rewrite add_spec, !land_spec', lsr_spec, first.
    change (to_Z 0x3333333333333333) with (0x33 * 0x0101010101010101). change (to_Z 2) with 2.
    rewrite <- (Z.div_1_r (pack by_twos bytes)) at 1.
    rewrite mask, (land_pack 0), land_pack, pack_add by easy.
    apply (Z.mod_small (pack by_fours bytes) (2 ^ 63)). lia. }
  clearbody fours. rewrite lsr_spec, mul_spec, land_spec', add_exact; rewrite lsr_spec, second;
    change (2 ^ to_Z 4) with 16; [|Z.div_mod_to_equations; lia].
  change (to_Z 0x0f0f0f0f0f0f0f0f) with (15 * 0x0101010101010101).
  rewrite (mask 15), (proj2 (add_halves bytes all)).
  etransitivity; [exact (add_bytes bytes eight)|].
  rewrite <- ones_pack, <- whole, eight by trivial. rewrite (ones_S 63).
  destruct (Z.testbit _ _) eqn:top; [apply is_set_range in top; lia | apply Z.add_0_r].
Qed.

(** * Listing *)

(** Taking away 1 flips the lowest bit that is set, and all below it. *)
Lemma lowest_bit w : 0 < to_Z w -> exists t,
  is_set w t = true /\ (forall i, i < t -> is_set w i = false) /\
  forall i, 0 <= i -> is_set (w - 1) i = xorb (i <=? t) (is_set w i).
Proof.
  intro positive. unfold is_set. rewrite sub_exact; rewrite to_Z_1; [|lia].
  destruct (tail0_spec w positive) as (y & _ & ->). destruct (word_range (tail0 w)) as [? _].
  set (t := to_Z (tail0 w)) in *. exists t. repeat split.
  - now rewrite Z.mul_pow2_bits, Z.sub_diag, Z.testbit_odd_0.
  - intro. apply Z.mul_pow2_bits_low.
  - intros i ?. replace (_ - 1) with (Z.ones t + 2 ^ t * (2 * y)) by (rewrite Z.ones_equiv; lia).
    rewrite testbit_join, Z.mul_pow2_bits by (rewrite ?Z.ones_equiv; lia).
    destruct (Z.ltb_spec i t), (Z.leb_spec i t); try lia.
    + now rewrite Z.ones_spec_low, Z.testbit_neg_r by lia.
    + replace (i - t) with 0 by lia. now rewrite Z.testbit_odd_0, Z.testbit_even_0.
    + replace (i - t) with (Z.succ (i - t - 1)) by lia.
      now rewrite Z.testbit_odd_succ, Z.testbit_even_succ, xorb_false_l by lia.
Qed.

Lemma places_lowest w : 0 < to_Z w ->
  places 63 (to_Z w)
  = to_Z (count_bits (clear_bits (w - 1) w)) :: places 63 (to_Z (w land (w - 1))).
Proof.
  intros (t & lowest & lower & flips)%lowest_bit. pose proof (is_set_range w t lowest).
  assert (under : forall n, ones n (to_Z (clear_bits (w - 1) w)) = Z.min (Z.of_nat n) t).
  { induction n as [|n IH]; [change (0 = Z.min 0 t); lia|]. rewrite ones_S, IH.
    fold (is_set (clear_bits (w - 1) w) (Z.of_nat n)). rewrite is_set_clear, flips by lia.
    destruct (Z.lt_trichotomy (Z.of_nat n) t) as [less | [same | more]];
      [rewrite lower by trivial | rewrite same, lowest | destruct (is_set w (Z.of_nat n))];
      destruct (_ <=? t) eqn:?; cbn [xorb negb andb Z.b2z]; lia. }
  assert (rest : forall n, let later := places n (to_Z (w land (w - 1))) in
    if Z.of_nat n <=? t then places n (to_Z w) = [] /\ later = []
    else places n (to_Z w) = t :: later).
  { cbv zeta. induction n as [|n IH]; [destruct (Z.leb_spec (Z.of_nat 0) t); [easy | lia]|].
    rewrite !places_S. fold (is_set w (Z.of_nat n)) (is_set (w land (w - 1)) (Z.of_nat n)).
    rewrite is_set_land, flips by lia.
    destruct (Z.leb_spec (Z.of_nat n) t), (Z.leb_spec (Z.of_nat (S n)) t); try lia.
    - destruct IH as [-> ->]. now rewrite lower by lia.
    - destruct IH as [-> ->]. replace (Z.of_nat n) with t by lia. now rewrite lowest.
    - rewrite IH. now destruct (is_set w (Z.of_nat n)). }
  rewrite count_bits_spec, under, Z.min_r by lia. specialize (rest 63%nat).
  destruct (Z.leb_spec (Z.of_nat 63) t); [lia | exact rest].
Qed.

(* To unfold these on an unknown word takes time exponential in its 63 bits. *)
Global Opaque places count_bits.

Theorem list_word_spec first w listed :
  list_word word_size (of_Z first) w listed
  = rev (map (fun i => of_Z (first + i)) (places 63 (to_Z w))) ++ listed.
Proof.
  assert (enough_turns : (List.length (places 63 (to_Z w)) <= word_size)%nat).
  { apply Nat2Z.inj_le, ones_bound. }
  revert w listed enough_turns.
  induction word_size as [|fewer IH]; intros w listed; cbn [list_word].
  - now destruct (places 63 (to_Z w)).
  - destruct (eqbP w 0) as [-> | positive]; [reflexivity|]. rewrite to_Z_0 in positive.
    rewrite places_lowest by (generalize (word_range w); lia). cbn [List.length map rev].
    intros ?%le_S_n. now rewrite IH, <- app_assoc, of_Z_add, of_to_Z.
Qed.
