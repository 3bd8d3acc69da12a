(** The rows that Dimacs.v reads are the graph that Statement.v sees in the text. *)

From Coq Require Import ZArith Lia.
From KPlex Require Import Dimacs BitsFacts WordsSound Statement.
Local Open Scope Z_scope.

(** * One line *)

Definition declares ws v := exists kind n m, ws = [word "p"; kind; n; m] /\ 1 <= v <= number n.

Definition joins ws u v :=
  u <> v /\ exists a b, ws = [word "e"; a; b] /\
                        (number a = u /\ number b = v \/ number a = v /\ number b = u).

(** The [lists] hold the vertices and edges of the lines [read], and no others. *)
Record gathers (read : list (list (list Z))) (lists : array (list int)) := {
  gathered_vertices :
    forall v, Exists (fun ws => declares ws v) read <-> 1 <= v <= to_Z (PArray.length lists);
  gathered_edges :
    forall u v, Exists (fun ws => joins ws (to_Z u + 1) (to_Z v + 1)) read <->
                In v (PArray.get lists u);
  gathered_in_range :
    forall u v, In v (PArray.get lists u) -> to_Z v < to_Z (PArray.length lists)
}.

Definition so_far (lists : option (array (list int))) :=
  match lists with Some lists => lists | None => PArray.make 0 [] end.

Lemma gathers_nothing : gathers [] (so_far None).
Proof.
  split; intros *; cbn [so_far]; rewrite ?Exists_nil, ?get_make; try easy.
  change (to_Z _) with 0. lia.
Qed.

Lemma other_line ws read lists :
  hd [] ws <> word "p" -> hd [] ws <> word "e" -> gathers read lists -> gathers (ws :: read) lists.
Proof.
  intros no_p no_e [vertices edges range]. split; [intros v | intros u v | exact range];
    rewrite Exists_cons, ?vertices, ?edges; (split; [intros [here|]; [|easy] | now right]).
  - now destruct here as (? & ? & ? & -> & _).
  - now destruct here as (_ & ? & ? & -> & _).
Qed.

Lemma p_line kind n m count read :
  (count <=? max_length)%uint63 = true -> to_Z count = number n -> gathers read (so_far None) ->
  gathers ([word "p"; kind; n; m] :: read) (PArray.make count []).
Proof.
  intros small value [vertices edges _].
  split; intros *; rewrite ?Exists_cons, ?get_make; [| |easy].
  - rewrite vertices, length_make, small, value. change (to_Z _) with 0. split.
    + intros [(? & ? & ? & [= _ <- _] & ?)|]; lia.
    + left. now exists kind, n, m.
  - rewrite edges. cbn [so_far]. rewrite get_make. split; [|easy].
    now intros [(_ & ? & ? & [=] & _)|].
Qed.

Lemma in_link lists a b u v :
  to_Z a < to_Z (PArray.length lists) ->
  In v (PArray.get (link lists a b) u) <-> a = u /\ b = v \/ In v (PArray.get lists u).
Proof.
  intros within%ltb_spec. unfold link. destruct (eqs a u) as [<-|other].
  - rewrite get_set_same by exact within. cbn [In]. tauto.
  - rewrite get_set_other by exact other. tauto.
Qed.

Lemma length_link lists a b : PArray.length (link lists a b) = PArray.length lists.
Proof. apply length_set. Qed.

Lemma joins_of_e_line a b x y u v :
  number a = to_Z x + 1 -> number b = to_Z y + 1 ->
  joins [word "e"; a; b] (to_Z u + 1) (to_Z v + 1) <-> x <> y /\ (x = u /\ y = v \/ x = v /\ y = u).
Proof.
  intros first second.
  assert (same : forall i j, i = j <-> to_Z i = to_Z j) by (split; [congruence | apply to_Z_inj]).
  rewrite !same. split.
  - intros (differ & ? & ? & [= <- <-] & ends). lia.
  - split; [lia|]. exists a, b. split; [reflexivity | lia].
Qed.

Lemma e_line a b x y read lists :
  number a = to_Z x + 1 -> to_Z x < to_Z (PArray.length lists) ->
  number b = to_Z y + 1 -> to_Z y < to_Z (PArray.length lists) -> gathers read lists ->
  gathers ([word "e"; a; b] :: read)
          (if (x =? y)%uint63 then lists else link (link lists x y) y x).
Proof.
  intros first x_within second y_within [vertices edges range]. split; intros *.
  - replace (PArray.length _) with (PArray.length lists)
      by (destruct (x =? y)%uint63; now rewrite ?length_link).
    rewrite Exists_cons, vertices. split; [now intros [(? & ? & ? & [=] & _)|] | now right].
  - rewrite Exists_cons, edges, (joins_of_e_line _ _ _ _ _ _ first second).
    destruct (eqbP x y) as [same%to_Z_inj|differ]; [tauto|].
    rewrite !in_link by now rewrite ?length_link. intuition congruence.
  - destruct (x =? y)%uint63; [apply range|].
    rewrite !in_link, !length_link by now rewrite ?length_link.
    now intros [[_ <-]|[[_ <-]|old%range]].
Qed.

Lemma length_bound {A : Set} (items : array A) : 0 <= to_Z (PArray.length items) < 2 ^ 22.
Proof.
  pose proof (leb_length _ items) as most%leb_spec. change (to_Z max_length) with 4194303 in most.
  pose proof (word_range (PArray.length items)). lia.
Qed.

Lemma names_vertex_sound lists a :
  names_vertex lists a = true ->
  number (codes a) = to_Z (value_of a - 1) + 1 /\
  to_Z (value_of a - 1) < to_Z (PArray.length lists).
Proof.
  intros [[value%value_of_sound low%ltb_spec]%andb_prop high%leb_spec]%andb_prop.
  pose proof (length_bound lists). change (to_Z 0) with 0 in low.
  rewrite sub_exact; change (to_Z 1) with 1; lia.
Qed.

Theorem read_dimacs_line_sound read before ws after :
  gathers read (so_far before) -> read_dimacs_line before ws = Ok after ->
  gathers (map codes ws :: read) (so_far after).
Proof.
  intros known. destruct ws as [|first rest]; cbn [read_dimacs_line].
  { intros [= <-]. now apply other_line. }
  destruct (eqbP (hd 0%uint63 first) c_byte) as [comment|_].
  { intros [= <-]. destruct first as [|c ?]; [discriminate|]. cbn [hd] in comment.
    apply other_line; [| |exact known]; cbn [map hd codes]; now rewrite comment. }
  destruct before as [lists|].
  - destruct rest as [|a [|b [|? ?]]]; try discriminate.
    destruct (same_word first e_word) eqn:is_e; [apply same_word_sound in is_e as ->|discriminate].
    destruct (names_vertex lists a) eqn:a_named, (names_vertex lists b) eqn:b_named;
      try discriminate.
    apply names_vertex_sound in a_named as [], b_named as []. intros [= <-]. now apply e_line.
  - destruct rest as [|kind [|n [|m [|? ?]]]]; try discriminate.
    destruct (same_word first p_word) eqn:is_p; [apply same_word_sound in is_p as ->|discriminate].
    destruct (is_numeral n) eqn:value; [apply value_of_sound in value | discriminate].
    destruct (value_of n <=? max_length)%uint63 eqn:small; [|discriminate].
    intros [= <-]. apply p_line; [exact small | | exact known].
    apply leb_spec in small. change (to_Z max_length) with 4194303 in small. lia.
Qed.

(** * The whole text *)

Lemma as_sets_spec lists :
  PArray.length (as_sets lists) = PArray.length lists /\
  forall v, to_Z v < to_Z (PArray.length lists) ->
            PArray.get (as_sets lists) v = of_list (PArray.get lists v).
Proof.
  unfold as_sets. set (fill := fun _ _ => _). set (blank := PArray.make _ _).
  enough (filled : forall vs, PArray.length (fold_left fill vs blank) = PArray.length lists /\
            forall v, In v vs -> to_Z v < to_Z (PArray.length lists) ->
                      PArray.get (fold_left fill vs blank) v = of_list (PArray.get lists v)).
  { split; [apply filled|]. intros v within. apply filled; [apply in_below|]; exact within. }
  induction vs as [|u vs [same IH]] using rev_ind.
  - split; [|easy]. unfold blank. cbn [fold_left]. now rewrite length_make, leb_length.
  - rewrite fold_left_app. cbn [fold_left]. unfold fill at 1 3. rewrite length_set.
    split; [exact same|]. intros v among within. destruct (eqs u v) as [->|other].
    + apply get_set_same. rewrite same. now apply ltb_spec.
    + rewrite get_set_other by exact other.
      apply in_app_or in among as [|[|[]]]; [now apply IH | easy].
Qed.

(** Row [u] is the set of the neighbors of the vertex [u + 1], each less one. *)
Record denotes text (rows : array bits) := {
  denoted_vertices : forall v, is_vertex text v <-> 1 <= v <= to_Z (PArray.length rows);
  denoted_edges :
    forall u v, to_Z u < to_Z (PArray.length rows) ->
                mem (PArray.get rows u) (to_Z v) = true <-> adjacent text (to_Z u + 1) (to_Z v + 1);
  denoted_in_range :
    forall u, to_Z u < to_Z (PArray.length rows) ->
              fits (to_Z (PArray.length rows)) (PArray.get rows u)
}.

Lemma gathered_denotes text read lists :
  map words (lines text) = rev read -> gathers read lists -> denotes text (as_sets lists).
Proof.
  intros all [vertices edges range]. destruct (as_sets_spec lists) as [same sets].
  assert (line : forall ws, has_line text ws <-> In ws read).
  { intros ws. unfold has_line. fold lines. now rewrite all, <- in_rev. }
  pose proof (length_bound lists) as small. split; rewrite same.
  - intros v. rewrite <- vertices, Exists_exists. split.
    + intros (kind & n & m & found%line & ?). eexists. split; [exact found | now exists kind, n, m].
    + intros (ws & found%line & kind & n & m & -> & ?). now exists kind, n, m.
  - intros u v within. rewrite sets, mem_of_list by (easy || intros ? ?%range; lia).
    transitivity (In v (PArray.get lists u)).
    { split; [now intros (? & ->%to_Z_inj & ?)%in_map_iff | apply in_map]. }
    rewrite <- edges, Exists_exists. split.
    + intros (ws & found%line & differ & a & b & -> & [ends|ends]);
        (split; [exact differ|]); [left | right]; now exists a, b.
    + intros [differ [(a & b & found%line & ends)|(a & b & found%line & ends)]];
        eexists; (split; [exact found|]); (split; [exact differ|]); exists a, b; tauto.
  - intros u within. rewrite sets by exact within. apply fits_of_list; [lia | apply range].
Qed.

Theorem read_dimacs_sound f text rows number :
  has_bytes f text -> read_dimacs f = (Ok rows, number) -> denotes text rows.
Proof.
  intros whole%has_bytes_spells. unfold read_dimacs.
  apply (loop_invariant _ (fun '(lists, start, _) => exists read rest,
           gathers read (so_far lists) /\ spells f start rest /\
           map words (lines text) = rev read ++ map words (lines rest))
         (fun answer => answer = (Ok rows, number) -> (_ : Prop)));
    [| exists [], text; now split; [apply gathers_nothing|] | discriminate].
  intros [[before start] count] (read & rest & known & spelled & all).
  destruct (line_at _ _ _) as [[backward stop]|] eqn:line; [|discriminate].
  destruct (read_dimacs_line _ _) as [after|] eqn:more; [|discriminate].
  apply (line_at_sound _ _ _ _ _ _ spelled) in line.
  apply (read_dimacs_line_sound _ _ _ _ known) in more. rewrite words_of_sound in more.
  destruct (f stop =? 10)%uint63.
  - destruct line as (later & spelled_later & first). eexists _, later.
    split; [exact more|]. split; [exact spelled_later|]. cbn [rev].
    now rewrite all, first, <- app_assoc.
  - destruct after as [lists|]; [|discriminate]. intros [= <- _].
    eapply gathered_denotes; [|exact more]. now rewrite all, line.
Qed.
