(** Frame.v reads a list of vertices and takes a candidate as the model does. *)

From KPlex Require Export PathsSound Meaning.
From KPlex Require Export Distances.
Open Scope Z_scope.

Lemma required (T : Type) (check : bool) (rest : result T) cause x :
  (if check then rest else Fail cause) = Ok x -> check /\ rest = Ok x.
Proof. by case: check. Qed.
Notation requireP := (@required _ _ _ _ _).

Lemma has_length_sound vs n : has_length vs n -> Z.of_nat (size vs) = to_Z n.
Proof.
elim: vs n => [|v vs IH] n /=; first by move/eqb_correct ->.
case/andP=> + /IH; rewrite eqb_exact to_Z_0 => /Z.eqb_spec more; have range := word_range n.
by to_integers idtac; lia.
Qed.

(** * Who can join, in terms of slack *)

Section Joining.
Variables (G : graph) (s : state G).
Implicit Types u v w : G.

Lemma slack_adding v w :
  v \notin partial s -> slack (adding s v) w = slack s w - Z.b2z (v \notin neighbors w).
Proof.
move=> /negbTE new; rewrite /slack /= (len_remove ((v |: _) :\: _) v) !inE eqxx andbT.
suff -> : (v |: partial s) :\: neighbors w :\ v = partial s :\: neighbors w by lia.
by apply/setP => u; rewrite !inE; case: eqP => // ->; rewrite new andbF.
Qed.

Lemma joins_by_slack u :
  well_formed s -> u \notin partial s ->
  is_kplex (u |: partial s) (k s) <->
  1 <= slack s u /\ forall w, w \in partial s -> u \notin neighbors w -> 1 <= slack s w.
Proof.
move=> ok new; have after w := slack_adding w new; rewrite /slack /= in after.
split=> [/kplexP kplex|[own others]].
  split=> [|w wS far]; rewrite /slack.
    by have := kplex u (setU11 _ _); have := after u; rewrite loopless; lia.
  by have := kplex w (setU1r _ wS); have := after w; rewrite far; lia.
apply/kplexP => w /setU1P [->|wS].
  by move: own (after u); rewrite /slack loopless; lia.
by move: (others w wS) (member_slack ok wS) (after w); rewrite /slack; arithmetic.
Qed.

End Joining.

(** Taking [v] lowers only the slack of the vertices that miss it. *)
Lemma still_candidate (G : graph) (s : state G) v u :
  well_formed s -> v \in candidates s ->
  let t := adding s v in
  (u \in candidates t) =
  [&& u \in candidates s :\ v,
      [forall w in partial t :\: neighbors v, (slack t w =? 0) ==> (u \in neighbors w)]
    & 1 <=? slack t u].
Proof.
move=> ok vC t; have ok_t : well_formed t := adding_well_formed ok vC.
have [vS _] := candidate_joins ok vC.
rewrite [LHS]inE in_setD1 in_setU1.
have [uC|_] := boolP (u \in candidates s); last by rewrite andbF.
have [uS /(joins_by_slack ok uS) [_ before]] := candidate_joins ok uC.
rewrite (negbTE uS) orbF; have [//|differ] := eqVneq u v; rewrite !andTb.
have new : u \notin partial t by rewrite in_setU1 negb_or differ.
apply/idP/andP => [/(joins_by_slack ok_t new) [own others]|[/forall_inP others /Z.leb_le own]].
  by split; [apply/forall_inP => w /setDP [/others + _]; arithmetic | apply/Z.leb_le].
apply/(joins_by_slack ok_t new); split=> // w wT far.
have [near|apart] := boolP (w \in neighbors v); last first.
  by move: (others w) (member_slack ok_t wT); rewrite in_setD apart wT (negbTE far); arithmetic.
have wS : w \in partial s by case/setU1P: wT near => // ->; rewrite loopless.
by have := before w wS far; rewrite slack_adding // symmetric near; lia.
Qed.

Section Frames.
Variables (G : graph) (N : numbering G) (whole : bool).
Implicit Types (f g : node) (A C : bits) (P X Y : {set G}) (u v : G) (us : seq G).

Theorem set_of_sound f allowed X vs A :
  shows N (seen f) -> means N allowed X -> Frame.set_of f allowed vs = Ok A ->
  exists us, [/\ vs = map N us, uniq us, {subset us <= X} & means N A [set u in us]].
Proof.
move=> shown mX /requireP [/(named_vertices shown) [us /means_of_list mA ->]].
case/requireP=> /(is_subset_means mA mX) /subsetP sub /requireP [/has_length_sound + [<-]].
rewrite (count_all_means mA) size_map /len cardsE => /Nat2Z.inj /esym /card_uniqP distinct.
by exists us; split=> // u listed; apply: sub; rewrite inE.
Qed.

(** A loop over [Y] in which each [u] filters the set. *)
Lemma means_filtered (stays : G -> pred G) step B Y C X :
  (forall C X u, u \in Y -> means N C X -> means N (step C (N u)) [set x in X | stays u x]) ->
  means N B Y -> means N C X ->
  means N (fold_left step (elements B) C) [set x in X | [forall u in Y, stays u x]].
Proof.
move=> one /elements_means [us [-> _ same]] mC.
apply: (@means_same _ _ _ [set x in X | all (stays^~ x) us]) => [|x]; last first.
  rewrite !inE; congr andb.
  by apply/allP/forall_inP => every u there; apply: every; rewrite ?same // -same.
have : {subset us <= Y} by move=> u; rewrite same.
elim: us C X mC {same} => [|u us IH] C X mC sub /=.
  by apply: (means_same mC) => x; rewrite inE andbT.
apply: (means_same (IH _ _ (one _ _ _ (sub u (mem_head _ _)) mC) _)) => [x later|x].
  by apply: sub; rewrite inE later orbT.
by rewrite !inE andbA.
Qed.

(** [g] has the members of [s] and [v], and all the other candidates. *)
Lemma still_joinable_sound g (s : state G) v :
  represented N g -> well_formed s -> v \in candidates s ->
  state_of N g = State (k s) (v |: partial s) (candidates s :\ v) ->
  means N (still_joinable g (N v)) (candidates (adding s v)).
Proof.
move=> rep ok vC same; have shown := seen_shows rep; set t := adding s v.
have := means_members rep; have := means_pool rep; rewrite same => /= mC mS.
have vN := means_visible mS (setU11 _ _); have [vS _] := candidate_joins ok vC.
have slackE u : slack t u = slack (state_of N g) u by rewrite same.
have counted u : slack t u = to_Z (k_of g) + len (neighbors u :&: partial t) - to_Z (depth g).
  by rewrite slackE slack_counted (depth_exact rep) same.
have tight u : u \in visible N -> 0 <= slack t u ->
    (slack_of g (N u) =? 0)%uint63 = (slack t u =? 0).
  by rewrite slackE eqb_exact => uN /(slack_exact rep uN) ->.
have after u : u \in candidates s -> Z.b2z (u \in neighbors v) <= slack t u.
  by move/(candidate_slack ok); rewrite slack_adding // symmetric; arithmetic.
rewrite /still_joinable ltb_exact eqb_exact; case: Z.ltb_spec => [few|many].
  have roomy u : 1 <= slack t u by rewrite counted; note_ranges; lia.
  apply: (means_same mC) => u; rewrite still_candidate // -/t; symmetry; apply: andb_idr => _.
  by apply/andP; split; [apply/forall_inP => w _; have := roomy w | have := roomy u]; arithmetic.
set kept := fold_left _ _ (pool g).
pose stays w u := (slack t w =? 0) ==> (u \in neighbors w).
have mK : means N kept [set u in candidates s :\ v
                        | [forall w in partial t :\: neighbors v, stays w u]].
  apply: means_filtered (means_minus_row shown mS vN) mC => C X w /setDP [wT _] mX.
  have wN := means_visible mS wT.
  rewrite /stays (tight w wN (member_slack (adding_well_formed ok vC) wT)); case: (_ =? 0).
    by apply: (means_same (means_common_row shown mX wN)) => u; rewrite !inE.
  by apply: (means_same mX) => u; rewrite inE andbT.
set K := [set _ in _ | _] in mK.
have -> : joinable (k s) (partial t) (candidates s) = [set u in K | 1 <=? slack t u].
  by apply/setP => u; rewrite still_candidate // andbA !inE.
have /subsetP KC : K \subset candidates s by apply/subsetP => u /setIdP [/setD1P []].
move: (K) (kept) mK KC => {}K {}kept mK KC; case: Z.eqb_spec => [full|_].
  apply: (means_same (means_next_to shown mK mS)) => u; rewrite !inE counted full; congr andb.
  by rewrite -(card_gt0 _) /len; apply/ltP/Z.leb_spec0 => /=; lia.
pose leaves w u := (slack t w =? 0) ==> (u != w).
apply: (means_same (means_filtered (stays := leaves) _ (means_minus_row shown mK vN) mK)).
  move=> C X w /setDP [wK _] mX; have wN := means_visible mK wK.
  rewrite /leaves (tight w wN); last by have := after w (KC w wK); lia.
  case: (_ =? 0); last by apply: (means_same mX) => u; rewrite inE andbT.
  by apply: (means_same (means_delete mX wN)) => u; rewrite !inE andbC.
move=> u; rewrite !inE /leaves; apply: andb_id2l => uK; have := after u (KC u uK) => low.
apply/forall_inP/idP => [/(_ u)|room w _]; first by move: low; rewrite in_setD uK eqxx; arithmetic.
by case: eqP => [<-|_]; rewrite ?implybT //; move: room; arithmetic.
Qed.

Lemma joined_by_sound f v :
  represented N f -> well_formed (state_of N f) -> v \in candidates (state_of N f) ->
  let g := joined_by f (N v) in let t := adding (state_of N f) v in
  [/\ means N (members g) (partial t), means N (pool g) (candidates t)
    & to_Z (depth g) = len (partial t)].
Proof.
move=> rep ok vC g t; have vN := candidate_visible rep vC; have [vS _] := candidate_joins ok vC.
have mS := means_insert (means_members rep) vN; have mC := means_delete (means_pool rep) vN.
have deeper : to_Z (depth f + 1) = len (partial t).
  rewrite (len_remove (partial t) v) setU11 setU1K //.
  by to_integers ltac:(rewrite ?(depth_exact rep)); lia.
split; [exact: mS | | exact: deeper]; apply: (still_joinable_sound _ ok vC).
  split; [exact: (seen_shows rep) | exact: means_meaning mS | exact: means_meaning mC
         | exact: no_cover_fits | | exact: (aim_small rep)].
  by rewrite /= (means_set mS); apply: deeper.
by rewrite {1}/state_of /= (means_set mS) (means_set mC).
Qed.

(** Taking [v], for any goal that the model has after it. *)
Theorem take_one_holds f g P v :
  represented N f -> well_formed (state_of N f) -> v \in candidates (state_of N f) ->
  holds (take (frame_of N f) v) P -> (paths_matter (seen f) -> connected P) ->
  take_one f (N v) = Ok g ->
  keeps N whole g P /\ seen g = seen f /\ state_of N g = adding (state_of N f) v.
Proof.
move=> rep ok vC h linked; have [mS mC deeper] := joined_by_sound rep ok vC.
rewrite /take_one; set j := joined_by f _ in mS mC deeper *.
have same : state_of N j = adding (state_of N f) v.
  by rewrite {1}/state_of (means_set mS) (means_set mC).
have new := keeps_new (whole := whole) (P := P) (seen_shows rep) mS mC deeper.
case: ifP => [/ltb_spec needy [<-]|_].
  by split; [apply: (new _ (aim_small rep) h linked) => _; apply: needy | split].
rewrite -[seen j]/(seen f); case: ifP => [paths|//].
case joined: (is_joined _ _) => [[]|] // [<-]; split; last by split.
have apart := is_joined_false (seen_shows rep) mS joined.
have higher : to_Z (depth j + 1) = len (partial (adding (state_of N f) v)) + 1.
  by to_integers ltac:(rewrite ?deeper).
apply: (new _ _ _ linked); rewrite higher ?deeper; [by note_ranges; lia | | by lia].
exact: (disconnected_members h (linked paths) apart).
Qed.

Theorem take_one_sound f g P v :
  keeps N whole f P -> v \in candidates (state_of N f) -> v \in P ->
  take_one f (N v) = Ok g -> keeps N whole g P.
Proof.
by case=> rep h linked _ vC vP /(take_one_holds rep (formed h) vC (take_keeps h vC vP) linked) [].
Qed.

Theorem take_in_turn_sound f g P us :
  keeps N whole f P -> uniq us -> {subset us <= P :&: candidates (state_of N f)} ->
  take_in_turn f (map N us) = Ok g -> keeps N whole g P.
Proof.
elim: us f => [|v us IH] f kept; first by move=> _ _ [<-].
case/andP=> once distinct sub; have /setIP [vP vC] := sub v (mem_head _ _).
have [rep h linked _] := kept.
rewrite map_cons /= (has_means (means_pool rep) (candidate_visible rep vC)) vC.
case taken: (take_one _ _) => [next|//].
have [still [_ same]] := take_one_holds rep (formed h) vC (take_keeps h vC vP) linked taken.
apply: (IH _ still distinct) => u later.
have /setIP [uP uC] := sub u (mem_behead (s := v :: us) later); rewrite in_setI uP.
have := subsetP (goal_present still) u uP; rewrite same in_setU in_setU1.
by rewrite (negbTE (candidate_joins (formed h) uC).1) (negbTE (memPn once u later)).
Qed.

End Frames.

(** The converse of [take_all_keeps]: a goal that outlives the taking has all that was taken. *)
Lemma taken_are_inside (G : graph) (f : frame G) (P : {set G}) vs :
  holds (take_all f vs) P -> {subset vs <= P}.
Proof.
suff: holds (take_all f vs) P -> partial (current f) \subset P /\ {subset vs <= P}.
  by move=> + h => /(_ h) [].
elim: vs f => [|v vs IH] f /=; first by case/inside/and3P.
case: ifP => [_ /IH [+ later]|_ /not_refuted //]; rewrite /= subUset sub1set => /andP [vP sub].
by split=> // u /predU1P [->|/later].
Qed.
