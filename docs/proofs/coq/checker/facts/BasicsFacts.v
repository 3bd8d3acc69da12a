(** What the loops, the word arithmetic and the list helpers of Basics.v compute. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Basics.
Local Open Scope Z_scope.
Local Opaque to_Z.

(** * Words. An operation is exact if its result is a word. *)

Lemma word_range a : 0 <= to_Z a < 2 ^ 63.
Proof. exact (to_Z_bounded a). Qed.

Lemma to_Z_of_Z z : 0 <= z < 2 ^ 63 -> to_Z (of_Z z) = z.
Proof. rewrite of_Z_spec. apply Z.mod_small. Qed.

Lemma add_exact a b : to_Z a + to_Z b < 2 ^ 63 -> to_Z (a + b) = to_Z a + to_Z b.
Proof.
  intro. rewrite add_spec. apply (Z.mod_small _ (2 ^ 63)).
  generalize (word_range a) (word_range b). lia.
Qed.

Lemma sub_exact a b : to_Z b <= to_Z a -> to_Z (a - b) = to_Z a - to_Z b.
Proof.
  intro. rewrite sub_spec. apply (Z.mod_small _ (2 ^ 63)).
  generalize (word_range a) (word_range b). lia.
Qed.

Lemma mul_exact a b : to_Z a * to_Z b < 2 ^ 63 -> to_Z (a * b) = to_Z a * to_Z b.
Proof.
  intro. rewrite mul_spec. apply (Z.mod_small _ (2 ^ 63)).
  generalize (word_range a) (word_range b). lia.
Qed.

Lemma of_Z_add x y : of_Z (x + y) = (of_Z x + of_Z y)%uint63.
Proof. apply to_Z_inj. rewrite add_spec, !of_Z_spec. apply Zplus_mod. Qed.

Lemma of_Z_mul x y : of_Z (x * y) = (of_Z x * of_Z y)%uint63.
Proof. apply to_Z_inj. rewrite mul_spec, !of_Z_spec. apply Zmult_mod. Qed.

Lemma eqb_exact a b : (a =? b)%uint63 = (to_Z a =? to_Z b).
Proof. destruct (eqbP a b); lia. Qed.

Lemma ltb_exact a b : (a <? b)%uint63 = (to_Z a <? to_Z b).
Proof. destruct (ltbP a b); lia. Qed.

Lemma leb_exact a b : (a <=? b)%uint63 = (to_Z a <=? to_Z b).
Proof. destruct (lebP a b); lia. Qed.

Lemma lesser_exact a b : to_Z (lesser a b) = Z.min (to_Z a) (to_Z b).
Proof. unfold lesser. destruct (ltbP a b); lia. Qed.

Lemma monus_exact a b : to_Z (monus a b) = Z.max 0 (to_Z a - to_Z b).
Proof. unfold monus. destruct (ltbP b a); [rewrite sub_exact | rewrite to_Z_0]; lia. Qed.

(** * Loops *)

Section Loops.
Context {State Answer : Type} (turn : State -> progress State Answer).

(** Turning from a state gives an answer, sooner or later. *)
Inductive ends_with : State -> Answer -> Prop :=
| ends_now s a : turn s = Done a -> ends_with s a
| ends_later s next a : turn s = Again next -> ends_with next a -> ends_with s a.

Lemma loop_cases start otherwise :
  loop turn start otherwise = otherwise \/ ends_with start (loop turn start otherwise).
Proof.
  assert (run : forall depth s a,
    match turns depth turn s with Again next => ends_with next a | Done b => b = a end ->
    ends_with s a).
  { induction depth as [|less IH]; intros s a; cbn; destruct (turn s) as [next|b] eqn:first;
      try (intros <-; now apply ends_now); intro rest; apply (ends_later _ _ _ first); trivial.
    apply IH. destruct (turns less turn next); auto. }
  unfold loop. specialize (run word_size start).
  destruct (turns word_size turn start); auto.
Qed.

Lemma loop_invariant (Inv : State -> Prop) (Post : Answer -> Prop) start otherwise :
  (forall s, Inv s -> match turn s with Again next => Inv next | Done a => Post a end) ->
  Inv start -> Post otherwise -> Post (loop turn start otherwise).
Proof.
  intros step first last. destruct (loop_cases start otherwise) as [-> | run]; trivial.
  induction run as [s a now | s next a now _ IH]; specialize (step s first);
    rewrite now in step; auto.
Qed.

(** If some word gets smaller at each turn, the loop does not give up. *)
Lemma loop_variant (Inv : State -> Prop) (Post : Answer -> Prop) (left : State -> int)
    start otherwise :
  (forall s, Inv s -> match turn s with
                      | Again next => Inv next /\ to_Z (left next) < to_Z (left s)
                      | Done a => Post a
                      end) ->
  Inv start -> Post (loop turn start otherwise).
Proof.
  intros step first.
  assert (run : forall depth s, Inv s ->
    match turns depth turn s with
    | Again next => Inv next /\ to_Z (left next) + 2 ^ Z.of_nat depth <= to_Z (left s)
    | Done a => Post a
    end).
  { induction depth as [|less IH]; intros s now; specialize (step s now); cbn [turns];
      destruct (turn s) as [next|]; trivial; destruct step as [later smaller].
    - split; [trivial | lia].
    - generalize (IH next later). destruct (turns less turn next) as [third|]; trivial.
      intros [latest ?]. generalize (IH third latest).
      destruct (turns less turn third); [|exact id].
      intros []. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. split; [trivial | lia]. }
  unfold loop. specialize (run word_size start first).
  destruct (turns word_size turn start) as [last|]; trivial. change (Z.of_nat _) with 63 in run.
  generalize (word_range (left last)) (word_range (left start)). lia.
Qed.

End Loops.

(** * Lists *)

Lemma is_nil_spec {A} (items : list A) : is_nil items = true <-> items = [].
Proof. now destruct items. Qed.

Lemma reversed_spec {A} (items : list A) : reversed items = rev items.
Proof. symmetry. apply rev_alt. Qed.

Lemma map_all_spec {A B} (f : A -> B) items : map_all f items = map f items.
Proof.
  unfold map_all. rewrite reversed_spec. induction items as [|x items IH] using rev_ind; trivial.
  rewrite fold_left_app, map_app, <- IH. reflexivity.
Qed.

Lemma how_many_spec {A} (items : list A) : how_many items = of_Z (Z.of_nat (List.length items)).
Proof.
  unfold how_many. induction items as [|x items IH] using rev_ind; trivial.
  rewrite fold_left_app, app_length, Nat2Z.inj_add, of_Z_add, IH. reflexivity.
Qed.

Lemma how_many_exact {A} (items : list A) :
  Z.of_nat (List.length items) < 2 ^ 63 -> to_Z (how_many items) = Z.of_nat (List.length items).
Proof. intro. rewrite how_many_spec. apply to_Z_of_Z. lia. Qed.

(** The sum that [sum_of] would give if words did not wrap around. *)
Definition true_sum {A} (term : A -> int) items :=
  fold_right (fun x total => to_Z (term x) + total) 0 items.

Lemma true_sum_range {A} (term : A -> int) items most :
  (forall x, In x items -> to_Z (term x) <= most) ->
  0 <= true_sum term items <= most * Z.of_nat (List.length items).
Proof.
  unfold true_sum. induction items as [|x items IH]; cbn [fold_right List.length In]; [lia|].
  intro bounded. generalize (IH (fun y later => bounded y (or_intror later))).
  generalize (bounded x (or_introl eq_refl)) (word_range (term x)). lia.
Qed.

Lemma sum_of_exact {A} (term : A -> int) items :
  true_sum term items < 2 ^ 63 -> to_Z (sum_of term items) = true_sum term items.
Proof.
  assert (wraps : forall total, fold_left (fun total x => total + term x)%uint63 items total
                                = of_Z (to_Z total + true_sum term items)).
  { induction items as [|x items IH]; intro total; cbn [fold_left true_sum fold_right].
    - now rewrite Z.add_0_r, of_to_Z.
    - now rewrite IH, Z.add_assoc, !of_Z_add, !of_to_Z. }
  intro. unfold sum_of. rewrite wraps, to_Z_0. apply to_Z_of_Z. split; trivial.
  apply (true_sum_range term items (2 ^ 63)). intros x _. apply Z.lt_le_incl, word_range.
Qed.

Lemma in_to_Z v vs : In (to_Z v) (map to_Z vs) <-> In v vs.
Proof. split; [now intros (u & ->%to_Z_inj & ?)%in_map_iff | apply in_map]. Qed.

Lemma in_range z n : In z (map Z.of_nat (seq 0 n)) <-> 0 <= z < Z.of_nat n.
Proof.
  rewrite in_map_iff. split; [intros (i & <- & ?%in_seq); lia|].
  exists (Z.to_nat z). rewrite in_seq. lia.
Qed.

Lemma map_distinct {A B} (f : A -> B) items :
  (forall x y, f x = f y -> x = y) -> NoDup items -> NoDup (map f items).
Proof.
  intro one_to_one. induction 1; constructor; trivial.
  now intros (y & ->%one_to_one & ?)%in_map_iff.
Qed.

Lemma app_distinct {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> In x ys -> False) -> NoDup (xs ++ ys).
Proof.
  induction 1 as [|x xs]; intros ? apart; trivial. cbn in *. constructor; [|eauto].
  intros []%in_app_or; eauto.
Qed.

Lemma below_spec n : map to_Z (below n) = map Z.of_nat (seq 0 (Z.to_nat (to_Z n))).
Proof.
  unfold below. set (all := map Z.of_nat _).
  apply loop_variant with (left := fst) (Post := fun vs => map to_Z vs = all)
    (Inv := fun '(i, later) => map Z.of_nat (seq 0 (Z.to_nat (to_Z i))) ++ map to_Z later = all).
  - intros [i later] <-. destruct (eqbP i 0) as [-> | positive]; trivial.
    rewrite to_Z_0 in positive. pose proof (word_range i). cbn [fst map].
    rewrite sub_exact; rewrite to_Z_1; [split|]; try lia.
    replace (Z.to_nat (to_Z i)) with (S (Z.to_nat (to_Z i - 1))) by lia.
    rewrite seq_S, map_app, <- app_assoc. cbn [map app]. do 2 f_equal. lia.
  - apply app_nil_r.
Qed.

Lemma in_below n v : In v (below n) <-> to_Z v < to_Z n.
Proof.
  rewrite <- in_to_Z, below_spec, in_range. generalize (word_range v) (word_range n). lia.
Qed.

Lemma below_distinct n : NoDup (below n).
Proof.
  apply (NoDup_map_inv to_Z). rewrite below_spec. apply map_distinct; [lia | apply seq_NoDup].
Qed.

(** Distinct words below [n] are at most [n]. *)
Lemma distinct_length n vs :
  0 <= n -> NoDup vs -> (forall v, In v vs -> to_Z v < n) -> Z.of_nat (List.length vs) <= n.
Proof.
  intros ? distinct bounded.
  enough (fewer : (List.length (map to_Z vs)
                   <= List.length (map Z.of_nat (seq 0 (Z.to_nat n))))%nat)
    by (rewrite !map_length, seq_length in fewer; lia).
  apply NoDup_incl_length; [now apply (map_distinct _ _ to_Z_inj)|].
  intros z (v & <- & listed)%in_map_iff. apply in_range.
  generalize (word_range v) (bounded v listed). lia.
Qed.
