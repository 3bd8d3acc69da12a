(** kplex_ref/checker/steps.py: no step of a certificate loses a goal.

    A step that fails gives [None]. The steps that format 2 adds are in Swaps.v and Distances.v. *)

From KPlex Require Export Branching Partition Peeling Surplus Weights.

Definition given (X : Type) (check : bool) (result : X) := if check then Some result else None.

Lemma given_some (X : Type) check (x y : X) : given check x = Some y -> check /\ y = x.
Proof. by case: check => // -[]. Qed.
Notation givenP := (@given_some _ _ _ _).

Section Steps.
Variable G : graph.

(** Of the last weights, only the candidates that they found hopeless and forced matter. *)
Record frame := Frame {
  current : state G;
  target : Z;
  parts : seq (part G);
  too_dear : {set G};
  too_cheap : {set G};
  refuted : bool
}.

Implicit Types (f g : frame) (s : state G) (A P : {set G}) (u v : G) (vs : seq G) (p : part G).

Definition need f := target f - len (partial (current f)).

Definition fresh s target := Frame s target [::] set0 set0 false.

Definition with_parts f parts :=
  Frame (current f) (target f) parts (too_dear f) (too_cheap f) (refuted f).

Definition refute_if (found : bool) f :=
  Frame (current f) (target f) (parts f) (too_dear f) (too_cheap f) found.

(** Parts and weights outlive a removal. The checker cuts a part down when it uses it. *)
Definition cut A p := Part (vertices p :\: A) (capacity p).

Definition remove f A :=
  Frame (without (current f) A) (target f) (map (cut A) (parts f))
        (too_dear f) (too_cheap f) (refuted f).

Definition take f v := fresh (adding (current f) v) (target f).

Fixpoint take_all f vs :=
  if vs is v :: rest then
    if v \in candidates (current f) then take_all (take f v) rest else refute_if true f
  else f.

Definition uncovered f := candidates (current f) :\: covered (parts f).

Definition core f :=
  let s := current f in
  let g := remove f (candidates s :\: peel s (candidates s) (need f - 1)) in
  refute_if [exists u in partial s, reach (current g) u <? need f] g.

Definition cover f := with_parts f [::].

Definition peel_part f most A :=
  given ((A \subset uncovered f) && fits_by_peeling (current f) A most)
        (with_parts f (Part A most :: parts f)).

Definition miss f u :=
  given (u \in partial (current f))
        (with_parts f (Part (uncovered f :\: neighbors u) (slack (current f) u) :: parts f)).

Definition drop f v :=
  given (v \in hopeless_by_surplus (current f) (need f) (parts f))
        (if v \in partial (current f) then refute_if true f else remove f [set v]).

Definition force f u :=
  let s := current f in
  given ((u \in partial s) && (reach s u <=? need f))
        (take_all f (enum (neighbors u :&: candidates s))).

(** The checker has a need of 1 or more here, as it rejects a take that would end that. *)
Definition weights f price (weight : G -> Z) :=
  let s := current f in
  given ((1 <=? need f) && [forall v, 0 <=? weight v])
        (Frame s (target f) (parts f) (hopeless_by_weights s (need f) weight price)
               (forced_by_weights s (need f) weight price)
               (spare_budget s (need f) weight price <? 0)).

Definition dear f A := given (A \subset too_dear f) (remove f A).

Definition cheap f vs :=
  given (uniq vs && all (mem (too_cheap f :&: candidates (current f))) vs) (take_all f vs).

Definition closes f :=
  refuted f
  || (\sum_(p <- parts f) Z.min (capacity p) (len (vertices p)) + len (uncovered f) <? need f).

Definition first_hop_frame f v :=
  let s := current f in
  fresh (State (k s) set0 (neighbors v :&: candidates s)) (target f - k s).

(** [hop] is what is left of the first hop of [v], and [f] is its parent, now without [v]. *)
Definition widen hop v f :=
  let s := current f in
  let near := candidates (current hop) in
  let far := [set u in candidates s :\: neighbors v
              | target f - 2 * k s + 2 <=? len (neighbors u :&: near)] in
  take (fresh (State (k s) set0 (v |: (near :|: far))) (target f)) v.

(** [P] is a goal of [f], and nothing that [f] has noted contradicts that. *)
Record holds f P : Prop := Holds {
  formed : well_formed (current f);
  parts_valid : valid_parts (current f) (parts f);
  parts_disjoint : disjoint_parts (parts f);
  inside : lies_in (current f) P;
  large : target f <= len P;
  dear_outside : too_dear f \subset ~: P;
  cheap_inside : too_cheap f \subset P;
  not_refuted : refuted f = false
}.

(** [P] is a goal that [f] gave to [hop], the first hop of [v]. *)
Definition holds_in_first_hop hop v f P :=
  [/\ holds hop (neighbors v :&: P), v \in P, 1 <= k (current f), is_kplex P (k (current f))
    & P :\ v \subset candidates (current f) /\ target f <= len P].

Lemma holds_fresh s size P :
  well_formed s -> lies_in s P -> size <= len P -> holds (fresh s size) P.
Proof. by move=> *; split; rewrite //= sub0set. Qed.

Lemma no_members_well_formed n A : 1 <= n -> well_formed (State n set0 A).
Proof.
move=> n1; have few (X : {set G}) : len X <= 1 -> is_kplex X n.
  by move=> small; apply/kplexP => v _; have := len_subset (subsetDl X (neighbors v)); lia.
split=> //=; first by apply: few; rewrite len0.
by apply/subsetP => v _; rewrite !inE setU0 few // len1.
Qed.

Lemma holds_goal f P :
  holds f P -> exists2 T, goal (current f) (need f) T & P = partial (current f) :|: T.
Proof.
move=> h; have /lies_in_extension [T ext same] := inside h; exists T => //; split=> //.
suff: len P <= len (partial (current f)) + len T by have := large h; rewrite /need; lia.
by rewrite same; count_at w; arithmetic.
Qed.

Lemma holds_member f P u : holds f P -> u \in partial (current f) -> u \in P.
Proof. by case/holds_goal=> T _ ->; rewrite inE => ->. Qed.

Lemma covered_cut A ps : covered (map (cut A) ps) = covered ps :\: A.
Proof.
rewrite /covered; elim: ps => [|p ps IH] /=; first by rewrite !big_nil set0D.
by rewrite !big_cons IH setDUl.
Qed.

(** Parts and weights outlive the removal of candidates. *)
Theorem removal_keeps f P A : holds f P -> A \subset ~: P -> holds (remove f A) P.
Proof.
move=> + outside; case=> ok valid apart /and3P [kplex SP PC] *; split=> //=.
- exact: without_well_formed.
- move=> q /List.in_map_iff [p [<- /valid [sub most]]]; split; first exact: setSD.
  move=> T [/subsetDP [TC _] joins] /subsetDP [Tp _]; exact: most.
- elim: (parts f) apart => //= p ps IH [first /IH rest]; split=> //; rewrite covered_cut.
  by apply/subsetP => w; move: (subset_at w first); rewrite !inE; arithmetic.
- rewrite /lies_in /= kplex SP; apply/subsetP => w.
  by move: (subset_at w PC) (subset_at w outside); rewrite !inE; arithmetic.
Qed.

Theorem take_keeps f P v :
  holds f P -> v \in candidates (current f) -> v \in P -> holds (take f v) P.
Proof.
move=> h vC vP; apply: holds_fresh (large h); first exact: adding_well_formed (formed h) vC.
by rewrite lies_in_adding // (inside h).
Qed.

Lemma take_all_keeps f P vs :
  holds f P -> uniq vs -> {subset vs <= P :\: partial (current f)} -> holds (take_all f vs) P.
Proof.
elim: vs f => //= v vs IH f h /andP [once distinct] sub.
have /setDP [vP vS] := sub v (mem_head _ _).
have vC : v \in candidates (current f).
  by have /and3P [_ _ /subsetP /(_ v vP)] := inside h; rewrite inE (negbTE vS).
rewrite vC; apply: IH distinct _ => [|u later]; first exact: take_keeps.
have := sub u; rewrite !inE later orbT => /(_ isT) /andP [/negbTE -> ->].
by case: eqP later once => // -> ->.
Qed.

Lemma forced_are_taken f P vs :
  holds f P -> uniq vs -> {subset vs <= P :&: candidates (current f)} -> holds (take_all f vs) P.
Proof.
move=> h distinct sub; apply: take_all_keeps => // v /sub /setIP [vP].
by case/(candidate_joins (formed h)) => vS _; apply/setDP.
Qed.

Lemma part_keeps f P A most :
  holds f P -> A \subset uncovered f -> provides_at_most (current f) A most ->
  holds (with_parts f (Part A most :: parts f)) P.
Proof.
rewrite /uncovered setDE subsetI => h /andP [AC new] few.
by case: h => ok valid *; split=> //= p [<-|/valid].
Qed.

Lemma member_has_reach f P u :
  holds f P -> u \in partial (current f) -> need f <= reach (current f) u.
Proof.
move=> h uS; have [T [ext enough] _] := holds_goal h.
have uP : u \in partial (current f) :|: T by rewrite inE uS.
by have := neighbors_and_slack (formed h) ext uP ext.1; rewrite /reach; lia.
Qed.

Theorem core_step f P : holds f P -> holds (core f) P.
Proof.
move=> h; rewrite /core; set A := _ :\: _; have /(removal_keeps h) kept : A \subset ~: P.
  have [T [ext enough] ->] := holds_goal h.
  have survives : T \subset peel (current f) (candidates (current f)) (need f - 1).
    apply: sturdy_survives ext.1 => v vT.
    by have := neighbors_and_slack (formed h) ext (in_grown _ vT) (subxx T); lia.
  apply/subsetP => w; move: (subset_at w survives) (member_or_candidate w (formed h)).
  by rewrite !inE; arithmetic.
case: (kept) => *; split=> //=; apply/exists_inP => -[u /(member_has_reach kept)].
by rewrite /need /=; arithmetic.
Qed.

Theorem branch_step f P v :
  holds f P -> v \in candidates (current f) -> holds (take f v) P \/ holds (remove f [set v]) P.
Proof.
move=> h vC; have [vP|vP] := boolP (v \in P); first by left; apply: take_keeps.
by right; apply: removal_keeps; rewrite // sub1set inE.
Qed.

Theorem root_step f P v :
  holds f P -> partial (current f) = set0 ->
  holds_in_first_hop (first_hop_frame f v) v (remove f [set v]) P \/ holds (remove f [set v]) P.
Proof.
move=> h empty; have [vP|vP] := boolP (v \in P); last first.
  by right; apply: removal_keeps; rewrite // sub1set inE.
have [k1 _ _] := formed h; have /and3P [kplex _] := inside h; rewrite empty set0U => PC.
left; split=> //=; last by split; [apply: setSD | apply: large h].
apply: holds_fresh; first exact: no_members_well_formed.
- by rewrite /lies_in /= sub0set set0U setIS // (heredity (subsetIr _ _) kplex).
- have /kplexP /(_ v vP) := kplex; have := large h.
  by have := len_split P (neighbors v); rewrite setIC; lia.
Qed.

Theorem widen_step hop v f P :
  holds_in_first_hop hop v f P -> partial (current hop) = set0 -> holds (widen hop v f) P.
Proof.
move=> [/inside /and3P [_ _ near] vP k1 kplex [/subsetP PC enough]] empty.
rewrite empty set0U in near; apply: take_keeps; rewrite /= ?setU11 //.
apply: holds_fresh => //; first exact: no_members_well_formed.
rewrite /lies_in /= kplex sub0set set0U; apply/subsetP => u uP; rewrite !inE.
have [//|differ] := eqVneq u v; have [adjacent|apart] /= := boolP (u \in neighbors v).
  by rewrite (subsetP near) // inE adjacent.
rewrite PC ?inE ?differ //=; apply/orP; right; apply/Z.leb_le.
have := shared_neighbors kplex uP vP differ; rewrite (negbTE apart).
suff: len (P :&: neighbors u :&: neighbors v) <= len (neighbors u :&: candidates (current hop)).
  by lia.
by count_at w; move: (subset_at w near); rewrite !inE; arithmetic.
Qed.

Theorem cover_step f P : holds f P -> holds (cover f) P.
Proof. by case. Qed.

Theorem peel_step f g P most A : holds f P -> peel_part f most A = Some g -> holds g P.
Proof.
move=> h /givenP [/andP [free fits] ->].
exact: (part_keeps h free (peeling_lemma (formed h) fits)).
Qed.

Theorem miss_step f g P u : holds f P -> miss f u = Some g -> holds g P.
Proof.
move=> h /givenP [uS ->]; apply: (part_keeps h (subsetDl _ _)) => T ext missed.
by have := partition_lemma (formed h) uS (setSD _ (subsetDl _ _)) ext missed; lia.
Qed.

Theorem drop_step f g P v : holds f P -> drop f v = Some g -> holds g P.
Proof.
move=> h /givenP [hopeless ->]; have vP : v \notin P.
  have [T reached ->] := holds_goal h.
  exact: (surplus_rule (formed h) (parts_valid h) (parts_disjoint h) reached hopeless).
case: ifP => [/(holds_member h)|_]; first by rewrite (negbTE vP).
by apply: removal_keeps; rewrite // sub1set inE.
Qed.

Theorem force_step f g P u : holds f P -> force f u = Some g -> holds g P.
Proof.
move=> h /givenP [/andP [uS /Z.leb_le tight] ->]; apply: (forced_are_taken h (enum_uniq _)) => v.
rewrite mem_enum => /setIP [near vC]; apply/setIP; split=> //.
have [T reached ->] := holds_goal h.
apply/in_grown/(subsetP (forced_by_degree_rule (formed h) reached)).
rewrite inE vC; apply/set0Pn; exists u; rewrite !inE symmetric near uS.
by have := member_has_reach h uS; arithmetic.
Qed.

Theorem weights_step f g P price weight : holds f P -> weights f price weight = Some g -> holds g P.
Proof.
move=> h /givenP [/andP [/Z.leb_le positive /forallP signs] ->].
have {}signs v : 0 <= weight v by apply/Z.leb_le/signs.
have [T reached same] := holds_goal h; case: h => ok *; split=> //=.
- apply/subsetP => v; rewrite in_setC same.
  exact: (hopeless_by_weights_rule ok signs positive reached).
- rewrite same; apply: subset_trans (subsetUr _ _).
  exact: (forced_by_weights_rule price ok signs positive reached).
- by have := spare_budget_rule (price := price) ok signs positive reached; lia.
Qed.

Theorem dear_step f g P A : holds f P -> dear f A = Some g -> holds g P.
Proof. by move=> h /givenP [sub ->]; apply: removal_keeps (subset_trans sub (dear_outside h)). Qed.

Theorem cheap_step f g P vs : holds f P -> cheap f vs = Some g -> holds g P.
Proof.
move=> h /givenP [/andP [distinct /allP sub] ->]; apply: forced_are_taken => // v /sub.
exact/subsetP/setSI/(cheap_inside h).
Qed.

Theorem close_step f P : closes f -> ~ holds f P.
Proof.
move=> few h; move: few; rewrite /closes (not_refuted h) => /Z.ltb_lt.
have [T [ext enough] _] := holds_goal h.
pose least p := Part (vertices p) (Z.min (capacity p) (len (vertices p))).
have /(provided_by_parts ext) : valid_parts (current f) (map least (parts f)).
  move=> q /List.in_map_iff [p [<- /(parts_valid h) [sub most]]]; split=> // X joins Xp /=.
  by apply: Z.min_glb; [apply: most | apply: len_subset].
rewrite {1}/covered !big_map -/(covered (parts f)) /=; set total := bigop _ _ _.
have := len_split T (covered (parts f)); have := len_subset (setSD (covered (parts f)) ext.1).
by rewrite /uncovered; lia.
Qed.

End Steps.
