(** kplex_ref/branching.py, and the two-way branch of kplex_ref/search.py. *)

From KPlex Require Export Reductions.

Section Branching.
Variable G : graph.
Implicit Types (s : state G) (A P T : {set G}) (v : G) (before after : seq G).

(** The whole k-plex [P] is one of those that a search of [s] must consider. *)
Definition lies_in s P :=
  [&& is_kplex P (k s), partial s \subset P & P \subset partial s :|: candidates s].

(** The branch on [v], where [before] is Python's [vertices[:position]]. *)
Definition branch s before v := adding (without s [set u in before]) v.

Fixpoint branches_after s before after : seq (state G) :=
  if after is v :: rest then branch s before v :: branches_after s (rcons before v) rest else [::].

Definition branches s vertices := branches_after s [::] vertices.

Fixpoint uncovered_candidates s (need : Z) (parts : seq (part G)) : {set G} :=
  if parts is p :: rest then
    if capacity p >=? need then candidates s
    else uncovered_candidates (without s (vertices p)) (need - capacity p) rest
  else candidates s.

(** [order] lists the candidates. *)
Definition candidates_for_short_member s (need : Z) member (order : seq G) :=
  let options := [seq v <- order | v \in neighbors member] in
  let lacks := need - slack s member in
  if 0 <? lacks then take (Z.to_nat (Z.of_nat (size options) - lacks + 1)) options else order.

Theorem lies_in_extension s P : lies_in s P <-> exists2 T, extension s T & P = partial s :|: T.
Proof.
split=> [/and3P [kplex SP PC]|[T [TC kplex] ->]]; last by rewrite /lies_in kplex subsetUl setUS.
have same : P = partial s :|: P :\: partial s by rewrite -{1}(setID P (partial s)) (setIidPr SP).
by exists (P :\: partial s) => //; split; rewrite -?same // subDset.
Qed.

Theorem lies_in_adding s v P :
  v \in candidates s -> lies_in (adding s v) P = lies_in s P && (v \in P).
Proof.
move=> vC; rewrite /lies_in /= subUset sub1set; case kplex: (is_kplex P _) => //=.
case vP: (v \in P); rewrite ?andbF ?andbT //=; case SP: (partial s \subset P) => //=.
apply/subsetP/subsetP => sub u uP; move: (sub u uP); rewrite !inE.
  by case: eqP => [->|_]; rewrite ?vC; arithmetic.
rewrite (heredity _ kplex) ?subUset ?sub1set ?uP ?vP //.
by case: eqP; arithmetic.
Qed.

Theorem lies_in_without s A P :
  well_formed s -> A \subset candidates s ->
  lies_in (without s A) P = lies_in s P && (P :&: A == set0).
Proof.
move=> ok AC; rewrite /lies_in /= -!andbA -subset0; congr [&& _, _ & _].
have facts u := (subset_at u AC, member_or_candidate u ok).
apply/idP/andP => [sub|[sub none]].
- by split; apply/subsetP => u; case: (facts u) (subset_at u sub); rewrite !inE; arithmetic.
- by apply/subsetP => u; move: (subset_at u sub) (subset_at u none); rewrite !inE; arithmetic.
Qed.

Lemma lies_in_branch s before v P :
  well_formed s -> {subset before <= candidates s} -> v \in candidates s -> v \notin before ->
  lies_in (branch s before v) P = [&& lies_in s P, ~~ has (mem P) before & v \in P].
Proof.
move=> ok sub vC fresh; rewrite lies_in_adding ?inE ?fresh // lies_in_without //; last first.
  by apply/subsetP => u; rewrite inE; apply: sub.
rewrite -andbA; congr [&& _, _ & _]; apply/negb_inj; rewrite negbK.
by apply/set0Pn/hasP => -[u]; [rewrite !inE => /andP [] | move=> ub /= uP]; exists u; rewrite // !inE uP.
Qed.

(** Cover and uniqueness at once: [P] lies in exactly one branch if it lies in [s] and holds
    any of [vertices], and otherwise in none. *)
Theorem exactly_one_branch s (vertices : seq G) P :
  well_formed s -> uniq vertices -> {subset vertices <= candidates s} ->
  count (fun child => lies_in child P) (branches s vertices)
  = if lies_in s P && has (mem P) vertices then 1%nat else 0%nat.
Proof.
move=> ok; suff general after before :
    uniq (before ++ after) -> {subset before ++ after <= candidates s} ->
    count (fun child => lies_in child P) (branches_after s before after)
    = [&& lies_in s P, ~~ has (mem P) before & has (mem P) after].
  exact: (general vertices [::]).
elim: after before => [|v rest IH] before distinct sub /=; first by rewrite !andbF.
rewrite IH ?cat_rcons // lies_in_branch //.
- by rewrite has_rcons /=; case: (lies_in s P) (has _ before) (v \in P) => [] [] [] //.
- by move=> u ub; apply: sub; rewrite mem_cat ub.
- by apply: sub; rewrite mem_cat mem_head orbT.
- by move: distinct; rewrite cat_uniq /= => /and3P [_ /norP []].
Qed.

Theorem branch_well_formed s before v :
  well_formed s -> v \in candidates s -> v \notin before -> well_formed (branch s before v).
Proof.
by move=> ok vC fresh; apply: adding_well_formed (without_well_formed _ ok) _; rewrite !inE fresh.
Qed.

Theorem goal_holds_uncovered s need parts T :
  1 <= need -> valid_parts s parts -> goal s need T ->
  exists v, v \in T :&: uncovered_candidates s need parts.
Proof.
move=> positive valid; have {valid} : forall p, List.In p parts ->
    provides_at_most s (vertices p) (capacity p) by move=> p /valid [].
have some s' n T' : 1 <= n -> goal s' n T' -> exists v, v \in T' :&: candidates s'.
  by move=> n1 [[/setIidPl -> _] large]; apply: len_witness; lia.
elim: parts s need T positive => [|p rest IH] s need T positive valid reached /=.
  exact: some reached.
case: Z.geb_spec => [_|fits]; first exact: some reached.
case: reached => ext large.
case: (IH (without s (vertices p)) (need - capacity p) (T :\: vertices p)) => [|q later||v].
- by lia.
- move=> X [XC kplex]; apply: (valid q); first by right.
  by split=> //; apply: subset_trans XC (subsetDl _ _).
- split; first by split; [apply: setSD ext.1 | apply: (extension_subset ext (subsetDl _ _)).2].
  by have := provided ext (valid p (or_introl erefl)); have := len_split T (vertices p); lia.
- by move=> inside; exists v; apply: subsetP inside; apply/setSI/subsetDl.
Qed.

Theorem goal_holds_one_for_short_member s need member (order : seq G) T :
  well_formed s -> 1 <= need -> member \in partial s -> {subset candidates s <= order} ->
  goal s need T -> exists2 v, v \in T & v \in candidates_for_short_member s need member order.
Proof.
move=> ok positive inside listed reached; rewrite /candidates_for_short_member.
case: Z.ltb_spec => [short|_]; last first.
  case: reached => -[/subsetP TC _] large.
  have [v vT] : exists v, v \in T by apply: len_witness; lia.
  by exists v => //; apply/listed/TC.
set options := filter _ _; set n := Z.to_nat _.
case: (short_member ok (X := [set v in take n options]) reached inside) => [|v]; last first.
  by rewrite !inE => /andP []; exists v.
set omitted := _ :\: _.
have : (#|omitted| <= size (drop n options))%N.
  apply: leq_trans (card_size _); apply/subset_leq_card/subsetP => v.
  rewrite !inE => /and3P [/negbTE late near /listed vC].
  have : v \in options by rewrite mem_filter near.
  by rewrite -{1}(cat_take_drop n options) mem_cat late.
by rewrite size_drop -minusE /len /n => /leP; lia.
Qed.

End Branching.
