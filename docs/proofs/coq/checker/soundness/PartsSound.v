(** The steps of PartSteps.v lose no goal. *)

From KPlex Require Export PartSteps FrameSound.
Open Scope Z_scope.

Section Parts.
Variables (G : graph) (N : numbering G) (whole : bool).
Implicit Types (f g : node) (A C : bits) (P Q T X Y : {set G}) (u v : G) (us ks gs : seq G).

(** * Peeling *)

Definition dense (least : int) Q := forall v, v \in Q -> to_Z least <= len (neighbors v :&: Q).

Lemma kplex_is_dense Q n least : is_kplex Q n -> to_Z least <= Z.max 0 (len Q - n) -> dense least Q.
Proof.
move=> /kplexP kplex low v /kplex; have := len_split Q (neighbors v).
by have := len_ge0 (Q :&: neighbors v); rewrite setIC; lia.
Qed.

(** A sweep deletes no vertex of a dense set. *)
Lemma sweep_sound w least Q us : shows N w -> dense least Q -> forall A X ks gs,
  means N A X -> Q \subset X -> {subset us <= visible N} -> all (fun v => v \notin Q) gs ->
  exists B Y kept gone,
    sweep w least A (map N us) (map N ks) (map N gs) = (B, map N kept, map N gone) /\
    [/\ means N B Y, Q \subset Y, Y \subset X, all (fun v => v \notin Q) gone
      & perm_eq (kept ++ gone) (us ++ ks ++ gs)].
Proof.
move=> shown strong; elim: us => [|v us IH] A X ks gs mA QX listed outside.
  by exists A, X, ks, gs.
have vN := listed v (mem_head _ _); have later u ul := listed u (mem_behead (s := v :: us) ul).
rewrite /= ltb_exact (count_row shown mA vN); case: Z.ltb_spec => [few|_].
- have vQ : v \notin Q.
    by apply/negP => /strong; have := len_subset (setIS (neighbors v) QX); lia.
  case: (IH _ _ ks (v :: gs) (means_delete mA vN) _ later) => [||B [Y [kept [gone [-> []]]]]].
      by rewrite subsetD1 QX.
    exact/andP.
  move=> mB QY /subsetD1P [YX _] none same; exists B, Y, kept, gone; split=> //; split=> //.
  by rewrite (perm_trans same) // catA (perm_catCA _ [:: v]) -(catA us).
- have [B [Y [kept [gone [-> [mB QY YX none same]]]]]] := IH _ _ (v :: ks) gs mA QX later outside.
  exists B, Y, kept, gone; split=> //; split=> //.
  by rewrite (perm_trans same) // (perm_catCA _ [:: v]).
Qed.

Lemma has_reach f P u :
  keeps N whole f P -> u \in partial (state_of N f) -> lacks_reach f (N u) = false.
Proof.
case=> rep h _ _ uS; have uN := member_visible rep uS; have small := k_small rep.
have := member_has_reach h uS; rewrite /need (reach_counted rep uN) (depth_exact rep) /lacks_reach.
by to_integers ltac:(rewrite ?(degree_exact rep uN)); rewrite /=; lia.
Qed.

Theorem do_core_sound f P :
  keeps N whole f P -> keeps N whole (do_core f) P /\ same_members f (do_core f).
Proof.
move=> kept; split; last by split.
have [rep h _ _] := kept; have shown := seen_shows rep; have mS := means_members rep.
set s := state_of N f in mS; rewrite /do_core; set least := monus _ _; set survivors := loop _ _ _.
have strong : dense least P.
  have /and3P [/kplex_is_dense + _ _] := inside h; apply.
  by have := large h; rewrite monus_exact /=; lia.
pose Post A := exists X, [/\ means N A X, P \subset X & X \subset partial s :|: candidates s].
have start : Post (present f).
  by exists (partial s :|: candidates s);
    split; [apply: means_present | apply: goal_present kept |].
have [X [mX PX Xs]] : Post survivors.
  pose Inv now := Post now.1 /\ exists C X, means N C X /\ now.2 = elements C.
  apply: (loop_invariant _ Inv Post) => //; last first.
    by split=> //; exists (pool f), (candidates s); split; first exact: means_pool.
  move=> [A suspects] [[X [mX PX Xs]] [C [Y [mY /= ->]]]].
  have [us [-> _ same]] := elements_means mY.
  have listed : {subset us <= visible N} by move=> u; rewrite same; apply: means_visible mY.
  have [B [R [ks [gs [-> [mB PR RX _ shared]]]]]] :=
    sweep_sound shown strong [::] (gs := [::]) mX PX listed isT.
  have post : Post B by exists R; split=> //; apply: subset_trans Xs.
  have /means_of_list mG : {subset gs <= visible N}.
    by move=> u gone; apply: listed; rewrite -[us]cats0 -(perm_mem shared) mem_cat gone orbT.
  have mC := means_minus mB mS; have mnear := means_next_to shown mC mG.
  case: (is_nil _); first exact: post.
  split; first exact: post.
  by case: ifP => _; do 2!eexists; [exact (conj mnear erefl) | exact (conj mC erefl)].
have fewer : keeps N whole (with_pool f (Bits.minus survivors (members f))) P.
  apply: (keeps_with_pool kept (means_minus mX mS)); first by rewrite subDset.
  apply/subsetP => v; move: (subset_at v PX) (member_or_candidate v (formed h)).
  by rewrite /= !inE; arithmetic.
apply: (keeps_dead_if fewer); rewrite (existsb_means _ mS).
by case/exists_inP=> u /(has_reach fewer) ->.
Qed.

Lemma peels_sound w least capacity Q T rounds :
  shows N w -> dense least Q -> T \subset Q -> forall A X us,
  means N A X -> Q \subset X -> uniq us -> {subset us <= visible N} -> {subset T <= us} ->
  peels rounds w least capacity A (map N us) -> len T <= to_Z capacity.
Proof.
move=> shown strong /subsetP TQ.
have few us : uniq us -> {subset T <= us} -> (how_many (map N us) <=? capacity)%uint63 ->
    len T <= to_Z capacity.
  move=> distinct sub /leb_spec; rewrite how_many_index //; apply/Z.le_trans/len_subset.
  by apply/subsetP => u /sub; rewrite inE.
elim: rounds => [|_ rounds IH] A X us mA QX distinct listed sub /orP [/(few us distinct sub) //|//].
have [B [Y [ks [gs [-> [mB QY _ /allP outside]]]]]] :=
  sweep_sound shown strong [::] (gs := [::]) mA QX listed isT.
rewrite !cats0 => same /andP [_]; apply: (IH _ _ _ mB QY) => [|u there|u uT].
- by move: distinct; rewrite -(perm_uniq same) cat_uniq => /andP [].
- by apply: listed; rewrite -(perm_mem same) mem_cat there.
- by move: (sub u uT); rewrite -(perm_mem same) mem_cat => /orP [//|/outside]; rewrite TQ.
Qed.

(** * Parts *)

Theorem do_cover_sound f P :
  keeps N whole f P -> keeps N whole (do_cover f) P /\ same_members f (do_cover f).
Proof.
case=> -[shown mS mC _ deep small] h linked needy; split; last by split.
split; [| exact: (cover_step h) | exact: linked | exact: needy].
exact: (@Represented _ _ (do_cover f) shown mS mC (no_cover_fits N) deep small).
Qed.

Definition free f := candidates (state_of N f) :\: meaning N (in_pieces (covering f)).

Lemma keeps_with_part f P A X capacity :
  keeps N whole f P -> means N A X -> X \subset free f ->
  provides_at_most (state_of N f) X (to_Z capacity) ->
  keeps N whole (with_part f A capacity) P /\ same_members f (with_part f A capacity).
Proof.
case=> -[shown mS mC [mI each] deep small] h linked needy mA new few; split; last by split.
have mU := means_union mI mA; split; [| | exact: linked | exact: needy].
  apply: (@Represented _ _ (with_part f A capacity) shown mS mC _ deep small).
  split=> [|piece]; first exact: means_meaning mU.
  rewrite /= (means_set mU) => -[<-|/each [mP sub]].
    by split; [apply: means_meaning mA | rewrite (means_set mA) subsetUr].
  by split; [apply: mP | apply: subset_trans sub (subsetUl _ _)].
rewrite /frame_of /parts_of /= {1}/part_of /= (means_set mA).
rewrite (setIidPl (subset_trans new (subsetDl _ _))).
apply: (part_keeps h _ few); apply: subset_trans new (setDS _ _); rewrite /covered /= /parts_of.
elim: (pieces _) each => [|piece rest IH] each /=; first by rewrite big_nil sub0set.
rewrite big_cons subUset (IH (fun q later => each q (or_intror later))) andbT.
exact: subset_trans (subsetIl _ _) (each _ (or_introl erefl)).2.
Qed.

Lemma capped_small number : to_Z (capped number) <= 2 ^ 23.
Proof. by rewrite lesser_exact; apply: Z.le_min_r. Qed.

Theorem do_peel_sound f g P capacity vs :
  keeps N whole f P -> do_peel f capacity vs = Ok g -> keeps N whole g P /\ same_members f g.
Proof.
move=> kept; have rep := keeps_represented kept; have shown := seen_shows rep.
rewrite /do_peel; case read: (Frame.set_of _ _ _) => [A|//].
have [us [-> distinct listed mA]] := set_of_sound shown (means_pool rep) read.
move: (capped _) (@capped_small capacity) => most small.
case/requireP=> /(is_empty_means (means_common mA (covering_fits rep).1)) /eqP new.
case/requireP=> peeled [<-]; apply: (keeps_with_part kept mA).
  by rewrite subsetD -setI_eq0 new andbT; apply/subsetP => u; rewrite inE; apply: listed.
move=> T [TC kplex] sub; case: (Z.le_gt_cases (len T) (to_Z most)) => [//|many].
apply: (peels_sound shown (kplex_is_dense kplex _) (subsetUr _ _)
          (means_union mA (means_members rep)) _ distinct _ _ peeled).
- have : len (partial (state_of N f)) + len T <= len (partial (state_of N f) :|: T).
    by count_at u; move: (subset_at u TC) (member_or_candidate u (keeps_formed kept)); arithmetic.
  by to_integers ltac:(rewrite ?(depth_exact rep)); rewrite /=; lia.
- by rewrite setUC setSU.
- by move=> u /listed /(candidate_visible rep).
- by move=> u /(subsetP sub); rewrite inE.
Qed.

Theorem do_miss_sound f g P i :
  keeps N whole f P -> do_miss f i = Ok g -> keeps N whole g P /\ same_members f g.
Proof.
move=> kept; have rep := keeps_represented kept; have ok := keeps_formed kept.
case/requireP=> /(is_member_sound rep) [u uS ->] [<-]; have uN := member_visible rep uS.
have mF := means_minus (means_pool rep) (covering_fits rep).1.
apply: (keeps_with_part kept (means_minus_row (seen_shows rep) mF uN) (subsetDl _ _)) => T ext sub.
rewrite (slack_exact rep uN (member_slack ok uS)).
by have := partition_lemma ok uS (setSD _ (subsetDl _ _)) ext sub; lia.
Qed.

(** * The surplus rule *)

Definition overfill Y (ps : seq (part G)) :=
  \sum_(p <- ps) Z.max 0 (len (Y :&: vertices p) - capacity p).

(** A sum that wraps around only gets smaller, which does no harm here. *)
Lemma plus_surplus_sound f A X Y total :
  represented N f -> means N A X -> X \subset Y :&: candidates (state_of N f) ->
  to_Z (plus_surplus (pieces (covering f)) A total) <= to_Z total + overfill Y (parts_of N f).
Proof.
move=> /covering_fits [_ each] mA sub; rewrite /overfill /parts_of.
elim: (pieces _) total each => [|[B most] rest IH] total each /=; first by rewrite big_nil; lia.
apply: Z.le_trans (IH _ (fun q later => each q (or_intror later))) _.
rewrite big_cons /= Z.add_assoc; apply: Zplus_le_compat_r.
set more := monus _ _; have : to_Z (total + more) <= to_Z total + to_Z more.
  by rewrite add_spec; apply: Z.mod_le wB_pos; note_ranges; lia.
rewrite {2}/more monus_exact (count_common_means mA (each _ (or_introl erefl)).1) /=.
by have := len_subset (setSI (meaning N B) sub); rewrite setIAC -setIA /=; lia.
Qed.

Lemma is_hopeless_sound f P v itself X :
  keeps N whole f P -> v \in partial (state_of N f) :|: candidates (state_of N f) ->
  means N itself X -> X \subset [set v] :&: candidates (state_of N f) ->
  is_hopeless f (pool f) (N v) itself -> v \notin P.
Proof.
case=> rep h _ _ there mX alone hopeless; have [T reached ->] := holds_goal h.
apply: (surplus_rule (formed h) (parts_valid h) (parts_disjoint h) reached).
apply/setIdP; split; first exact: there.
have vN := means_visible (means_present rep) there; have shown := seen_shows rep.
have mC := means_pool rep; have mS := means_members rep; have small := k_small rep.
have := plus_surplus_sound (Y := v |: neighbors v) (total := aim f) rep
          (means_union (means_row_common shown mC vN) mX).
rewrite setIUl setUC setSU // => /(_ isT).
have : 0 <= overfill (v |: neighbors v) (parts_of N f) by apply: (big_ind (Z.le 0)) => *; lia.
move: hopeless.
rewrite /is_hopeless /around /need /reach slack_counted -[surplus _ _]/(overfill _ _).
by to_integers ltac:(rewrite ?(count_row shown mC vN) ?(count_row shown mS vN));
  rewrite /=; arithmetic.
Qed.

Theorem do_drop_sound f g P vs :
  keeps N whole f P -> do_drop f vs = Ok g -> keeps N whole g P /\ same_members f g.
Proof.
have -> : keeps N whole f P = keeps N whole (with_pool f (pool f)) P by case: f.
rewrite /do_drop; elim: vs (pool f) => [|i vs IH] C kept /=; first by case=> <-; split; last split.
have rep := keeps_represented kept; have mC := means_pool rep.
case: ifP => [/(is_candidate_sound rep) [v vC ->]|_] /requireP [].
  have vN := candidate_visible rep vC.
  move/(is_hopeless_sound kept _ (means_insert (means_Empty N) vN)).
  rewrite in_setU vC orbT setU0 subsetI subxx sub1set => /(_ isT vC) vP; apply: IH.
  apply: (keeps_remove kept _ (means_delete mC vN)).
  by apply: (removal_keeps (keeps_holds kept)); rewrite sub1set inE.
case/andP=> /(is_member_sound rep) [u uS ->] _ /requireP [+ _].
move/(is_hopeless_sound kept _ (means_Empty N) (sub0set _)).
by rewrite in_setU uS (holds_member (keeps_holds kept) uS) => /(_ isT).
Qed.

Theorem do_force_sound f g P i : keeps N whole f P -> do_force f i = Ok g -> keeps N whole g P.
Proof.
move=> kept; have [rep h _ _] := kept.
case/requireP=> /(is_member_sound rep) [u uS ->] /requireP [tight].
have uN := member_visible rep uS; have small := k_small rep.
have [us [-> distinct same]] :=
  elements_means (means_row_common (seen_shows rep) (means_pool rep) uN).
rewrite -[reversed _]/(rev _) -map_rev; apply: (take_in_turn_sound kept); first by rewrite rev_uniq.
move=> v; rewrite mem_rev same => forced; apply/setIP; split; last by case/setIP: forced.
rewrite -mem_enum in forced.
apply: (taken_are_inside (force_step (f := frame_of N f) (u := u) h _)) forced.
rewrite /force uS /need (reach_counted rep uN) (depth_exact rep); case: Z.leb_spec => //.
move=> loose; exfalso; move: tight loose.
by to_integers ltac:(rewrite ?(degree_exact rep uN)); rewrite /=; arithmetic.
Qed.

Lemma sizes_of_parts X (ps : seq (part G)) :
  disjoint_parts ps -> covered ps \subset X ->
  \sum_(p <- ps) Z.min (capacity p) (len (vertices p)) + overfill setT ps + len (X :\: covered ps)
  <= len X.
Proof.
move=> apart /setIidPr inX; rewrite (len_split X (covered ps)) {}inX; apply: Zplus_le_compat_r.
rewrite /overfill -big_split /=; elim: ps apart => [|p ps IH] /=.
  by rewrite big_nil => _; apply: len_ge0.
case=> first /IH; rewrite /covered !big_cons -/(covered ps) setTI; set total := bigop _ _ _.
suff: len (vertices p) + len (covered ps) <= len (vertices p :|: covered ps) by lia.
by count_at v; move: (subset_at v first); rewrite inE; arithmetic.
Qed.

Theorem can_close_sound f P : can_close f -> ~ keeps N whole f P.
Proof.
move=> few kept; have [rep h _ _] := kept; apply: (close_step _ h); apply/orP; right.
have := sizes_of_parts (parts_disjoint h) (covered_candidates (parts_valid h)).
have := plus_surplus_sound (Y := setT) (total := aim f) rep (means_pool rep).
rewrite setTI => /(_ (subxx _)).
move: few; rewrite /can_close (keeps_alive kept) /need /uncovered; set total := bigop _ _ _.
to_integers ltac:(rewrite ?(depth_exact rep) ?(count_all_means (means_pool rep))).
by rewrite /=; arithmetic.
Qed.

End Parts.
