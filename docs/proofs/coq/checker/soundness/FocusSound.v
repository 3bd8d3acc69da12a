(** A [focus] step gives the vertices new numbers, and the state means what it meant. *)

From KPlex Require Export Focus Meaning Swaps.

Lemma fold_positions_last (A : Type) (visit : A -> int -> int -> A) vs v start :
  fold_positions visit 0%uint63 (rcons vs v) start
  = visit (fold_positions visit 0%uint63 vs start) (how_many vs) v.
Proof. by rewrite /how_many; elim: vs 0%uint63 start => //= u vs IH i start; rewrite IH. Qed.

Lemma insert_renamed_spec position vs A :
  insert_renamed position vs A = fold_left insert (map position vs) A.
Proof. by elim: vs A => //= v vs IH A; rewrite IH. Qed.

Section Focus.
Variables (G : graph) (N : numbering G).
Implicit Types (f g : node) (A : bits) (P X : {set G}) (u v : G) (us order : seq G).

(** One less than [graph_small], because an array has at most 2^22 - 1 items. *)
Hypothesis fits_an_array : len [set: G] < 2 ^ 22.

Lemma size_small us : uniq us -> Z.of_nat (size us) < 2 ^ 22.
Proof. by move/len_list <-; have := len_subset (subsetT [set u in us]); lia. Qed.

(** * The new numbers *)

(** The position of [v] in [order], or the length of [order] if it is not there. *)
Definition rank order v := of_Z (Z.of_nat (seq.index v order)).

Lemma rank_exact order v : uniq order -> to_Z (rank order v) = Z.of_nat (seq.index v order).
Proof.
move/size_small; have /leP := index_size v order; move: (size order) => n most small.
by apply: to_Z_of_Z; lia.
Qed.

Lemma rank_below order v :
  uniq order -> to_Z (rank order v) < Z.of_nat (size order) <-> v \in order.
Proof. by move/rank_exact ->; rewrite -index_mem -Nat2Z.inj_lt; split=> /ltP. Qed.

Lemma rank_injective order u v : uniq order -> u \in order -> rank order u = rank order v -> u = v.
Proof.
move=> distinct listed /(f_equal to_Z); rewrite !rank_exact // => /Nat2Z.inj same.
by rewrite -(nth_index u listed) same nth_index // -index_mem -same index_mem.
Qed.

Lemma rank_onto order i :
  uniq order -> to_Z i < Z.of_nat (size order) -> exists v, rank order v = i.
Proof.
move=> distinct low; have [natural _] := word_range i.
have within : (Z.to_nat (to_Z i) < size order)%N by apply/ltP; lia.
have v : G by case: (order) within.
by exists (nth v order (Z.to_nat (to_Z i))); rewrite /rank index_uniq // Z2Nat.id // of_to_Z.
Qed.

Lemma renumbering order :
  uniq order -> exists M : numbering G, [/\ M =1 rank order, extent M = Z.of_nat (size order)
                                          & visible M = [set v in order]].
Proof.
move=> distinct; have range : 0 <= Z.of_nat (size order) <= 2 ^ 22.
  by have := size_small distinct; lia.
have injective u v :
  to_Z (rank order u) < Z.of_nat (size order) -> rank order u = rank order v -> u = v.
  by move/(rank_below _ distinct); apply: rank_injective.
exists (Numbering range (graph_small N) injective (fun i => @rank_onto order i distinct)).
split=> //; apply/setP => v; rewrite [RHS]inE.
by apply/visibleP/idP => /(rank_below _ distinct).
Qed.

(** * Walking through the order *)

Lemma rank_last order v u :
  rank (rcons order v) u
  = if (u \in order) || (v == u) then rank order u else rank (rcons order v) u.
Proof.
rewrite /rank -[rcons _ _]cats1 index_cat /=; case: ifPn => //= /memNindex ->.
by case: eqP; rewrite ?addn0.
Qed.

Lemma how_many_rank order v : v \notin order -> how_many (map N order) = rank order v.
Proof. by rewrite how_many_spec length_index /rank => /memNindex ->. Qed.

(** The test that makes up for not proving the hash table. *)
Lemma positions_checked (position : int -> int) order :
  fold_positions (fun so_far i j => so_far && (position j =? i)%uint63)
                 0%uint63 (map N order) true ->
  uniq order /\ {in order, forall u, position (N u) = rank order u}.
Proof.
elim/last_ind: order => // order v IH; rewrite map_rcons fold_positions_last.
case/andP=> /IH [distinct placed] /eqb_correct last_placed.
have new : v \notin order.
  apply/negP => again; have := (rank_below v distinct).2 again.
  by rewrite -placed // last_placed how_many_index // len_list //; apply: Z.lt_irrefl.
split=> [|u]; first by rewrite rcons_uniq new.
rewrite mem_rcons inE rank_last => /predU1P [->|old]; last by rewrite old placed.
by rewrite eqxx orbT -how_many_rank.
Qed.

Lemma table_filled (item : int -> bits) (blank : array bits) order :
  let table := fold_positions (fun t i j => PArray.set t i (item j)) 0%uint63 (map N order) blank in
  uniq order -> Z.of_nat (size order) <= to_Z (PArray.length blank) ->
  PArray.length table = PArray.length blank /\
  {in order, forall u, PArray.get table (rank order u) = item (N u)}.
Proof.
cbv zeta; elim/last_ind: order => // order v IH.
rewrite rcons_uniq size_rcons map_rcons fold_positions_last length_set => /andP [new distinct] room.
case: (IH distinct) => [|same filled]; first by lia.
split=> // u; rewrite mem_rcons inE rank_last (how_many_rank new) => /predU1P [->|old].
  rewrite eqxx orbT get_set_same // same; apply/ltb_spec.
  by rewrite rank_exact // memNindex //; move: (size order) room => n; lia.
rewrite old orTb get_set_other ?filled // => /esym /(rank_injective distinct old) equal.
by rewrite -equal old in new.
Qed.

(** * Sets and nodes under the new numbers *)

Section Renamed.
Variables (M : numbering G) (position : int -> int) (kept : bits).
Hypothesis kept_means : means N kept (visible M).
Hypothesis placed : {in visible M, forall u, position (N u) = M u}.

Definition renamed A := insert_renamed position (elements (common A kept)) Empty.

Lemma means_renamed A X : means N A X -> means M (renamed A) (X :&: visible M).
Proof.
move/means_common/(_ kept_means)/elements_means => [us [listed _ same]].
have all_kept : {subset us <= visible M} by move=> u; rewrite same => /setIP [].
rewrite /renamed insert_renamed_spec listed -map_comp (eq_in_map _ M us).1.
  by apply: (means_same (means_of_list all_kept)) => u; rewrite inE.
by move=> u /all_kept /placed.
Qed.

Definition renamed_node f w :=
  Node w (renamed (members f)) (depth f) (renamed (pool f)) (aim f)
       (Frame.Cover (map (fun '(A, capacity) => (renamed A, capacity)) (pieces (covering f)))
                    (renamed (in_pieces (covering f)))) None (dead f).

Lemma keeps_renamed f w P :
  keeps N true f P -> shows M w -> the_k w = k_of f -> paths_matter w = paths_matter (seen f) ->
  partial (state_of N f) \subset visible M -> candidates (state_of N f) \subset visible M ->
  keeps M true (renamed_node f w) P.
Proof.
case=> rep /focus_step h linked needy shown same_k same_paths members_kept pool_kept.
have := means_renamed (means_members rep); rewrite (setIidPl members_kept) => mS.
have := means_renamed (means_pool rep); rewrite (setIidPl pool_kept) => mC.
have [/means_renamed all_parts each] := covering_fits rep.
have same_state : state_of M (renamed_node f w) = state_of N f.
  by rewrite {1}/state_of /k_of /= same_k (means_set mS) (means_set mC).
split=> //; last by rewrite /= same_paths.
- split; rewrite ?same_state //; [|exact: depth_exact rep | exact: aim_small rep].
  split; first exact: means_meaning all_parts.
  move=> piece /in_map_iff [[A most] [<- /each [/means_renamed mA sub]]].
  split; first exact: means_meaning mA.
  by rewrite /= (means_set mA) (means_set all_parts) setSI.
- rewrite (frame_without_ledger M (renamed_node f w)) same_state.
  suff -> : parts_of M (renamed_node f w) = parts_of N f by [].
  rewrite /parts_of /= -map_comp (means_set mC); apply: map_ext_in => -[A most] /each [mA _].
  by rewrite /= /part_of /= (means_set (means_renamed mA)) -setIA (setIidPr pool_kept).
Qed.

End Renamed.

Theorem do_focus_sound f vs g P :
  keeps N true f P -> do_focus f vs = Ok g -> exists M, keeps M true g P.
Proof.
move=> kept; have rep := keeps_represented kept; have shown := seen_shows rep; rewrite /do_focus.
case: ifP => // /(named_vertices shown) [us /means_of_list listed ->].
case: ifP => // /(is_subset_means (means_pool rep) listed) pool_listed.
have [unlisted [-> _ rest]] := elements_means (means_minus (means_members rep) listed).
have -> : rev_append (reversed (map N us)) (map N unlisted) = map N (us ++ unlisted).
  by rewrite rev_append_rev reversed_spec rev_involutive map_cat.
set order := us ++ unlisted; move: (positions _) => position.
case: ifP => // /positions_checked [distinct placed].
have [M [ranked new_extent new_visible]] := renumbering distinct.
have {rest} both : visible M = [set u in us] :|: partial (state_of N f).
  apply/setP => v; rewrite new_visible in_setU inE mem_cat rest in_setD inE.
  by case: (v \in us).
have := means_union listed (means_members rep); rewrite -both; move: (union _ _) => A mA.
have {}placed : {in visible M, forall u, position (N u) = M u}.
  by move=> u; rewrite ranked new_visible inE => /placed.
rewrite map_all_spec => -[<-]; exists M.
apply: (keeps_renamed mA placed kept) => //; rewrite ?both ?subsetUr ?subsetU ?pool_listed //.
have few : uniq us by move: distinct; rewrite cat_uniq => /andP [].
split=> [v vM||]; last exact: k_range shown; last first.
  by rewrite /= how_many_index // len_list // new_extent size_cat -plusE; move: (size us) => n; lia.
have counted : to_Z (how_many (map N order)) = Z.of_nat (size order).
  by rewrite how_many_index // len_list.
pose item i := renamed position A (around f i).
case: (@table_filled item (PArray.make (how_many (map N order)) Empty) _ distinct) => [|_ filled].
  rewrite length_make leb_exact; change (to_Z max_length) with (2 ^ 22 - 1).
  by have := size_small distinct; case: Z.leb_spec; lia.
rewrite /row [rows _]/= ranked filled; last by rewrite new_visible inE in vM.
have := means_renamed mA placed (rows_mean shown (means_visible mA vM)).
by rewrite -setIA (setIidPr (means_subset mA)).
Qed.

End Focus.
