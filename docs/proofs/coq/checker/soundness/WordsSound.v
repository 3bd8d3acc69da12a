(** Words.v finds the lines, words and numbers that Statement.v defines. *)

From Coq Require Import ZArith Lia ZifyUint63.
From KPlex Require Export Words BasicsFacts.
From KPlex Require Import Statement.
Local Open Scope Z_scope.

Definition codes (bytes : list int) := map to_Z bytes.
Definition lines := split (Z.eqb 10).

(** * Files *)

(** [has_bytes] is no empty promise: every text that words can index has a file. *)
Lemma every_text_has_a_file text :
  Forall (fun byte => 0 <= byte < 256) text -> Z.of_nat (List.length text) < 2 ^ 63 ->
  exists f, has_bytes f text.
Proof.
  intros bytes short. exists (fun i => of_Z (nth (Z.to_nat (to_Z i)) text 256)). split.
  - revert bytes. apply Forall_impl. lia.
  - intros i within. rewrite !of_Z_spec. change wB with (2 ^ 63).
    rewrite (Z.mod_small (Z.of_nat i)), Nat2Z.id by lia. apply Z.mod_small.
    destruct (nth_in_or_default i text 256) as [byte| ->]; [|lia].
    apply (proj1 (Forall_forall _ _) bytes) in byte. lia.
Qed.

(** From position [i] on, the file holds [text] and then ends. *)
Fixpoint spells (f : file) i text :=
  match text with
  | [] => to_Z (f i) = 256
  | c :: rest => to_Z (f i) = c /\ c < 256 /\ spells f (i + 1)%uint63 rest
  end.

Lemma has_bytes_spells f text : has_bytes f text -> spells f 0%uint63 text.
Proof.
  intros [bytes same]. change 0%uint63 with (of_Z (Z.of_nat 0)).
  change (forall i, (i <= List.length text)%nat ->
                    to_Z (f (of_Z (Z.of_nat (0 + i)))) = nth i text 256) in same.
  revert same. generalize 0%nat.
  induction bytes as [|c rest byte _ IH]; intros start same;
    pose proof (same 0%nat (Nat.le_0_l _)) as first; rewrite Nat.add_0_r in first; [exact first|].
  repeat split; [exact first | exact byte |].
  replace (of_Z (Z.of_nat start) + 1)%uint63 with (of_Z (Z.of_nat (S start))).
  - apply IH. intros i within. rewrite Nat.add_succ_comm. apply (same (S i)), le_n_S, within.
  - apply to_Z_inj. rewrite add_spec, !of_Z_spec, Zplus_mod_idemp_l, Nat2Z.inj_succ. reflexivity.
Qed.

(** * Lines *)

Lemma split_cons ends c rest :
  split ends (c :: rest) =
  if ends c then [] :: split ends rest
  else (c :: hd [] (split ends rest)) :: tl (split ends rest).
Proof. reflexivity. Qed.

Lemma split_has_a_head ends text :
  split ends text = hd [] (split ends text) :: tl (split ends text).
Proof. destruct text as [|c rest]; [|rewrite split_cons; destruct (ends c)]; reflexivity. Qed.

Lemma split_at ends a c b :
  ends c = true -> split ends (a ++ c :: b) = split ends a ++ split ends b.
Proof.
  intros divides. induction a as [|x a IH]; cbn [app]; rewrite !split_cons.
  - now rewrite divides.
  - rewrite IH, (split_has_a_head ends a). now destruct (ends x).
Qed.

Lemma split_whole ends a : Forall (fun c => ends c = false) a -> split ends a = [a].
Proof. induction 1 as [|c a plain _ IH]; [|rewrite split_cons, plain, IH]; reflexivity. Qed.

(** [line_at] finds the first line, and a line feed at [stop] says that more follow. *)
Theorem line_at_sound f start limit text backward stop :
  spells f start text -> line_at f start limit = Some (backward, stop) ->
  if (f stop =? 10)%uint63
  then exists later, spells f (stop + 1)%uint63 later /\
                     lines text = rev (codes backward) :: lines later
  else lines text = [rev (codes backward)].
Proof.
  intros whole. unfold line_at.
  apply (loop_invariant _ (fun '(i, read) => exists rest,
           spells f i rest /\ text = rev (codes read) ++ rest /\
           Forall (fun c => (10 =? c) = false) (codes read))
         (fun answer => answer = Some (backward, stop) -> (_ : Prop)));
    [| now exists text; repeat split; [|constructor] | discriminate].
  clear whole. intros [i read] (rest & spelled & -> & plain).
  destruct (i <? limit)%uint63; [|discriminate]. cbv zeta.
  pose proof (split_whole _ _ (Forall_rev plain)) as single.
  rewrite ltb_exact, eqb_exact. change (to_Z 10) with 10. change (to_Z 255) with 255.
  destruct rest as [|c rest]; cbn [spells] in spelled.
  - rewrite spelled. intros [= <- <-]. now rewrite eqb_exact, spelled, app_nil_r.
  - destruct spelled as (byte & small & spelled). rewrite byte.
    destruct (Z.eqb_spec c 10) as [->|other]; cbn [orb].
    + intros [= <- <-]. rewrite eqb_exact, byte. exists rest. split; [exact spelled|].
      unfold lines. now rewrite split_at, single.
    + destruct (Z.ltb_spec 255 c); [lia|]. exists rest. cbn [codes map rev].
      rewrite byte, <- app_assoc. repeat split; [exact spelled|].
      constructor; [apply Z.eqb_neq; congruence | exact plain].
Qed.

(** * Words *)

Lemma is_blank_sound byte : is_blank byte = blank (to_Z byte).
Proof. unfold is_blank. now rewrite eqb_exact, !leb_exact. Qed.

Lemma one_word w later :
  Forall (fun c => blank c = false) (codes w) ->
  map codes (if is_nil w then later else w :: later) = words (codes w) ++ map codes later.
Proof. intros plain. unfold words. rewrite split_whole by exact plain. now destruct w. Qed.

Lemma gather_words_sound backward : forall w later,
  Forall (fun c => blank c = false) (codes w) ->
  map codes (gather_words backward w later) =
  words (rev (codes backward) ++ codes w) ++ map codes later.
Proof.
  induction backward as [|byte earlier IH]; intros w later plain; [now apply one_word|].
  cbn [gather_words codes map rev]. rewrite is_blank_sound, <- app_assoc.
  destruct (blank (to_Z byte)) eqn:divides; rewrite IH by now constructor. 2: reflexivity.
  rewrite one_word, app_nil_r, app_assoc by exact plain. unfold words. cbn [app].
  now rewrite split_at, filter_app.
Qed.

Theorem words_of_sound backward : map codes (words_of backward) = words (rev (codes backward)).
Proof. unfold words_of. rewrite gather_words_sound by constructor. now rewrite !app_nil_r. Qed.

Lemma same_word_sound a : forall b, same_word a b = true -> a = b.
Proof.
  induction a as [|x a IH]; intros [|y b]; try easy.
  intros [same%eqb_correct rest%IH]%andb_prop. congruence.
Qed.

(** * Numbers *)

Theorem value_of_sound w :
  is_numeral w = true -> to_Z (value_of w) = Z.min (number (codes w)) (2 ^ 40).
Proof.
  unfold value_of, number. change (1 << 40)%uint63 with 1099511627776%uint63.
  assert (start : to_Z 0 = Z.min 0 (2 ^ 40)) by reflexivity. revert start.
  generalize 0%uint63, 0. induction w as [|digit w IH]; intros value exact same; [easy|].
  intros [[low high]%andb_prop rest]%andb_prop. apply IH; [|exact rest]. clear IH rest.
  apply leb_spec in low, high. change (to_Z 48) with 48 in low. change (to_Z 57) with 57 in high.
  assert (next : to_Z (10 * value + (digit - 48)) = 10 * to_Z value + (to_Z digit - 48)).
  { assert (to_Z value <= 2 ^ 40) by lia. clear same. lia. }
  rewrite lesser_exact, next. clear next. change (to_Z 1099511627776) with (2 ^ 40). lia.
Qed.
