(** The steps of WeightSteps.v compute the costs and the budget of the model without overflow,
    and so lose no goal. *)

From KPlex Require Export FrameSound.
Open Scope Z_scope.

(** * Sums *)

Lemma sum_listed (V : finType) (T : Type) (entry : V -> T) term (F : V -> Z) (us : seq V) :
  uniq us -> {in us, forall u, to_Z (term (entry u)) = F u} ->
  \sum_(u in [set u in us]) F u < 2 ^ 63 ->
  to_Z (sum_of term (map entry us)) = \sum_(u in [set u in us]) F u.
Proof.
move=> distinct same; suff -> : \sum_(u in [set u in us]) F u = true_sum term (map entry us).
  exact: sum_of_exact.
rewrite (eq_bigl _ _ (in_set _)) -big_uniq // -(eq_big_seq _ same).
by elim: (us) => [|u rest IH]; rewrite ?big_nil // big_cons IH.
Qed.

Lemma sum_at_most (V : finType) (X : {set V}) F most :
  {in X, forall u, F u <= most} -> \sum_(u in X) F u <= len X * most.
Proof. by rewrite -sum_constant; apply: sum_le. Qed.

Lemma cost_as_sum f loads v :
  cost_of f loads v
  = sum_of (fun l => if Bits.has (around f v) (loaded l) then 0%uint63
                     else if (loaded l =? v)%uint63 then own l else weight l) loads.
Proof.
rewrite /cost_of /sum_of; move: {1 3}0%uint63; elim: loads => // l rest IH total.
rewrite [LHS]IH; congr fold_left; case: ifP => // _.
by apply: to_Z_inj; rewrite add_exact to_Z_0; have := word_range total; lia.
Qed.

Section Weighing.
Variables (G : graph) (N : numbering G).
Implicit Types (f g : node) (P : {set G}) (u v : G).

(** A list of weights for distinct vertices is a function, which is 0 for the others. *)
Lemma weights_as_function (weights : list (int * int)) (us : seq G) :
  uniq us -> List.map fst weights = map N us ->
  exists2 given : G -> int,
    weights = [seq (N u, given u) | u <- us] & forall u, u \notin us -> given u = 0%uint63.
Proof.
elim: us weights => [|v us IH] [|[i x] weights] //; first by exists (fun=> 0%uint63).
case/andP=> once distinct [-> /(IH _ distinct) [given -> others]].
exists (fun u => if u == v then x else given u) => [|u /norP [/negbTE -> /others]] //=.
by rewrite eqxx; congr cons; apply/eq_in_map => u; case: eqP once => // -> /negbTE ->.
Qed.

(** Each term is cut off at the limit, so the sum cannot wrap around to below it. *)
Lemma total_exact (given : G -> int) (us : seq G) :
  let sum := sum_of (fun pair => lesser pair.2 weight_limit) [seq (N u, given u) | u <- us] in
  uniq us -> to_Z sum < 2 ^ 32 -> to_Z sum = \sum_(u in [set u in us]) to_Z (given u).
Proof.
pose cut u := Z.min (to_Z (given u)) (2 ^ 32); cbv zeta => distinct.
rewrite (sum_listed (F := cut)) //.
- move=> below; apply: eq_bigr => u /(sum_ge_term (f := cut)) part.
  suff /part : forall v, 0 <= cut v by move: below; set sum := bigop _ _ _; rewrite /cut; lia.
  by move=> v; have := word_range (given v); rewrite /cut; lia.
- by move=> u _; rewrite lesser_exact.
- apply: Z.le_lt_trans (sum_at_most (fun u _ => Z.le_min_r _ _)) _.
  by have := len_range N [set u in us]; lia.
Qed.

(** * The words that [do_weights] computes *)

Section Ledger.
Variables (f : node) (us : seq G) (given : G -> int).
Notation s := (state_of N f).
Notation A := [set u in us].
Let need := to_Z (aim f) - to_Z (depth f).
Let W u := to_Z (given u).
Let total := \sum_(u in A) W u.
Let load u := load_of f (count_all (pool f)) (N u, given u).
Let cost v := cost s need W v.

Hypotheses (rep : represented N f) (ok : well_formed s) (needy : to_Z (depth f) < to_Z (aim f)).
Hypotheses (distinct : uniq us) (listed : {subset us <= partial s :|: candidates s}).
Hypothesis others : forall u, u \notin us -> given u = 0%uint63.

Lemma weight_sign u : 0 <= W u.
Proof. by case: (word_range (given u)). Qed.
Arguments weight_sign : clear implicits.

Hypothesis total_small : total < 2 ^ 32.

Lemma weight_small u : u \in us -> 0 <= W u < 2 ^ 32.
Proof.
rewrite -[_ \in _]in_set => /(sum_ge_term weight_sign); rewrite -/total.
by have := weight_sign u; lia.
Qed.

(** Every sum here counts each weight some number of times, and never more than 2^24. *)
Lemma weighted_sum term (times : G -> Z) :
  {in us, forall u, to_Z (term (load u)) = W u * times u /\ times u <= 2 ^ 24} ->
  let sum := to_Z (sum_of term (map load us)) in sum = \sum_u (W u * times u) /\ sum < 2 ^ 56.
Proof.
move=> each; have : \sum_(u in A) (W u * times u) <= 2 ^ 24 * total.
  rewrite sum_scale; apply: sum_le => u; rewrite inE => /each [_].
  by have := weight_sign u; nia.
move=> bounded; cbv zeta; rewrite (sum_listed (F := fun u => W u * times u)) //.
- split; last by apply: Z.le_lt_trans bounded _; lia.
  by rewrite big_mkcond; apply: eq_bigr => u _; rewrite inE /W; case: ifPn => // /others ->.
- by move=> u /each [].
- by apply: Z.le_lt_trans bounded _; lia.
Qed.

Lemma slack_small v : slack s v <= 2 ^ 23.
Proof.
by have := k_small rep; have := len_ge0 (partial s :\: neighbors v); rewrite /slack [k s]/=; lia.
Qed.

Lemma excess_small v : v \in candidates s -> 0 <= excess s need v <= 2 ^ 22.
Proof.
move/(candidate_slack ok); have := len_range N (candidates s :\: neighbors v).
by rewrite /excess; lia.
Qed.

Lemma excess_exact v :
  v \in candidates s -> to_Z (excess_of f (count_all (pool f)) (N v)) = excess s need v.
Proof.
move=> vC; have vN := candidate_visible rep vC; have room := candidate_slack ok vC.
have slack_is := slack_exact rep vN (Z.le_trans 0 1 _ Z.le_0_1 room).
have /len_member itself : v \in candidates s :\: neighbors v by rewrite in_setD loopless.
have := len_split (candidates s) (neighbors v); rewrite setIC => split.
have some := len_ge0 (neighbors v :&: candidates s).
have near := count_row (seen_shows rep) (means_pool rep) vN.
rewrite /excess_of /excess /need /around.
to_integers ltac:(rewrite ?slack_is ?near ?(count_all_means (means_pool rep))).
by lia.
Qed.

Lemma listed_visible u : u \in us -> u \in visible N.
Proof. by move/listed; apply: means_visible (means_present rep). Qed.

Lemma own_exact u :
  u \in us -> to_Z (own (load u)) = W u * if u \in candidates s then excess s need u else 0.
Proof.
move=> ul; rewrite [own _]/= (has_means (means_pool rep) (listed_visible ul)).
case: ifP => [uC|_]; last by rewrite Z.mul_0_r.
by rewrite mul_exact excess_exact // -/(W u); have := weight_small ul; have := excess_small uC; nia.
Qed.

(** How often the cost of the candidate [v] counts the weight of [u]. *)
Let charged v u := if u \in neighbors v then 0 else if u == v then excess s need v else 1.

Lemma cost_by_weight v : cost v = \sum_u (W u * charged v u).
Proof.
rewrite /cost /Weights.cost [RHS](bigD1 v) // Z.add_comm {1}/charged loopless eqxx; congr Z.add.
rewrite [LHS]big_mkcond [RHS]big_mkcond; apply: eq_bigr => u _.
rewrite in_setD1 in_setD /charged.
have [/listed ->|/others none] := boolP (u \in us).
  by case: (u == v) (u \in neighbors v) => [] [] /=; lia.
by rewrite /W none !if_same.
Qed.

Lemma cost_exact v : v \in candidates s -> to_Z (cost_of f (map load us) (N v)) = cost v.
Proof.
move=> vC; have vN := candidate_visible rep vC; rewrite cost_as_sum cost_by_weight.
apply: (weighted_sum _).1 => u ul; have small := excess_small vC.
rewrite [loaded _]/= (has_row (seen_shows rep) vN (listed_visible ul)) index_eqb // /charged.
case: ifP => _; first by rewrite Z.mul_0_r.
case: eqP => [same|_]; last by rewrite Z.mul_1_r.
by rewrite own_exact // same vC; lia.
Qed.

Lemma cost_range v : v \in candidates s -> 0 <= cost v <= 2 ^ 54.
Proof.
move=> vC; split; first by rewrite -(cost_exact vC); apply: (word_range _).1.
suff: cost v <= 2 ^ 22 * total by lia.
rewrite cost_by_weight /total sum_over_all sum_scale; apply: sum_le => u _; rewrite inE.
have [_|/others none] := boolP (u \in us); last by rewrite /W none.
have : charged v u <= 2 ^ 22 by have := excess_small vC; rewrite /charged; do 2?case: ifP; lia.
by have := weight_sign u; rewrite [Z.b2z _]/=; nia.
Qed.

Lemma budget_exact :
  let sum := to_Z (sum_of (allowance f) (map load us)) in sum = budget s need W /\ sum < 2 ^ 56.
Proof.
pose times u := Z.b2z (u \in partial s) * slack s u
                + Z.b2z (u \in candidates s) * (slack s u - 1 + excess s need u).
have -> : budget s need W = \sum_u (W u * times u).
  rewrite /budget !(sum_over_all (_ s)) -big_split; apply: eq_bigr => u _.
  by rewrite /times -[LHS]/(_ + _); ring.
apply: weighted_sum => u ul; have uN := listed_visible ul; have light := weight_small ul.
have small := @slack_small u; have mine := own_exact ul; have apart := member_or_candidate u ok.
rewrite /allowance /times [loaded _]/= [weight _]/= (has_means (means_pool rep) uN).
case/setUP: (listed ul) apart mine => [uS|uC]; [rewrite uS | rewrite uC andbT] => /negbTE.
- rewrite andTb => -> mine; have room := member_slack ok uS.
  have exact : to_Z (slack_of f (N u) - 0) = slack s u.
    by rewrite sub_exact slack_exact // to_Z_0; lia.
  by rewrite add_exact mine mul_exact exact -/(W u) /Z.b2z; nia.
- move=> -> mine; have room := candidate_slack ok uC; have modest := excess_small uC.
  have exact : to_Z (slack_of f (N u) - 1) = slack s u - 1.
    by rewrite sub_exact slack_exact ?to_Z_1 //; lia.
  by rewrite add_exact mine mul_exact exact -/(W u) /Z.b2z; nia.
Qed.

Lemma cost_of_stranger v : v \notin us -> neighbors v :&: A = set0 -> cost v = total.
Proof.
move=> /negbTE unlisted /setP none; rewrite cost_by_weight /total [RHS]big_mkcond.
apply: eq_bigr => u _; move: (none u); rewrite !inE /charged.
have [ul|/others zero] := boolP (u \in us); last by rewrite /W zero.
by rewrite andbT => ->; case: eqP ul => [->|]; rewrite ?unlisted ?Z.mul_1_r.
Qed.

Variable price : int.
Hypothesis price_small : to_Z price < 2 ^ 32.

(** [D] is some of the candidates, among them all that have a discount. *)
Definition has_the_discounts D :=
  exists X, [/\ means N D X, X \subset candidates s
              & {in candidates s :\: X, forall v, to_Z price <= cost v}].

Lemma discounts_exact D :
  has_the_discounts D ->
  let sum := to_Z (sum_of (fun i => monus price (cost_of f (map load us) i)) (elements D)) in
  sum = \sum_(v in candidates s) Z.max 0 (to_Z price - cost v) /\ sum <= 2 ^ 54.
Proof.
case=> X [/elements_means [vs [-> once same]] XC full].
pose discount v := Z.max 0 (to_Z price - cost v).
have set_of_vs : [set v in vs] = X by apply/setP => v; rewrite inE.
have bounded : \sum_(v in X) discount v <= 2 ^ 54.
  apply: Z.le_trans (sum_at_most (most := 2 ^ 32) _) _; last by have := len_range N X; lia.
  by move=> v /(subsetP XC) /cost_range; rewrite /discount; lia.
cbv zeta; rewrite (sum_listed (F := discount)) ?set_of_vs //.
- split=> //; rewrite sum_over_all [RHS]sum_over_all; apply: eq_bigr => v _.
  by move: (full v) (subset_at v XC); rewrite in_setD /discount; arithmetic.
- by move=> v; rewrite same monus_exact => /(subsetP XC) /cost_exact ->.
- exact: Z.le_lt_trans bounded _.
Qed.

(** The candidates for which [do_weights] looks for a discount. *)
Lemma discounted_enough (few : bool) B :
  means N B A -> (~~ few -> to_Z price <= total) ->
  has_the_discounts
    (if few then pool f else union (common B (pool f)) (next_to (seen f) (pool f) B)).
Proof.
move=> mB; have mC := means_pool rep; case: few => [_|/(_ isT) heavy].
  by exists (candidates s); split=> // v; rewrite setDv inE.
have mnear := means_next_to (seen_shows rep) mC mB.
eexists; split; first exact: means_union (means_common mB mC) mnear.
  by rewrite subUset subsetIr setIdE subsetIl.
move=> v /setDP [vC]; rewrite in_setU in_setI [v \in A]inE [v \in [set _ in _ | _]]inE vC andbT.
by case/norP=> unlisted /negPn /eqP none; rewrite cost_of_stranger.
Qed.

(** A ledger with the true spare budget finds the candidates that the model finds. *)
Lemma ledger_sound P left :
  keeps N true f P -> to_Z left = spare_budget s need W (to_Z price) -> to_Z left < 2 ^ 57 ->
  keeps N true (with_ledger f (Some (Ledger (map load us) price left))) P.
Proof.
move=> kept exact modest; have [T reached same] := holds_goal (keeps_holds kept).
have {}reached : goal s need T by rewrite /need (depth_exact rep).
have positive : 1 <= need by rewrite /need; lia.
apply: keeps_with_ledger => // v vC; have small := cost_range vC; rewrite same.
- rewrite /is_dear ltb_exact add_exact ?(cost_exact vC); cbn [Frame.price spare]; last by lia.
  move=> costly.
  apply: (hopeless_by_weights_rule (price := to_Z price) ok weight_sign positive reached).
  by apply/setIdP; split=> //; rewrite -exact -/(cost v); unfold is_true in *; lia.
- rewrite /is_cheap ltb_exact add_exact ?(cost_exact vC); cbn [Frame.price spare]; last by lia.
  have forced := forced_by_weights_rule (to_Z price) ok weight_sign positive reached.
  move=> low; apply/in_grown/(subsetP forced).
  by apply/setIdP; split=> //; rewrite -exact -/(cost v); unfold is_true in *; lia.
Qed.

(** The end of [do_weights]: a state with a goal has a spare budget, and gets its ledger. *)
Lemma funds_sound P D g :
  keeps N true f P -> has_the_discounts D ->
  let funds := (sum_of (allowance f) (map load us)
                + sum_of (fun i => monus price (cost_of f (map load us) i)) (elements D))%uint63 in
  let due := ((aim f - depth f) * price)%uint63 in
  (if to_Z funds <? to_Z due then Ok (dead_if true f)
   else Ok (with_ledger f (Some (Ledger (map load us) price (funds - due))))) = Ok g ->
  keeps N true g P.
Proof.
move=> kept complete funds due; have [budget_is budget_small] := budget_exact.
have [discounts_are discounts_small] := discounts_exact complete.
have due_is : to_Z due = need * to_Z price.
  have := aim_small rep; have := word_range price; have := word_range (depth f) => ? ? ?.
  by rewrite mul_exact sub_exact //; nia.
have [spare_is modest] :
    to_Z funds - to_Z due = spare_budget s need W (to_Z price) /\ to_Z funds < 2 ^ 57.
  by rewrite /spare_budget -budget_is -discounts_are add_exact; lia.
have [T reached _] := holds_goal (keeps_holds kept).
have enough : 0 <= spare_budget s need W (to_Z price).
  apply: (spare_budget_rule ok weight_sign _ (T := T)); rewrite /need; first by lia.
  by rewrite (depth_exact rep).
clearbody funds due; case: Z.ltb_spec => [|_ [<-]]; first by lia.
by apply: (ledger_sound kept); rewrite sub_exact; have := word_range due; lia.
Qed.

End Ledger.

(** * The three steps *)

Theorem do_weights_sound f price weights g P :
  keeps N true f P -> do_weights f price weights = Ok g -> keeps N true g P.
Proof.
move=> kept; have [rep h _ /(_ isT) needy] := kept; have ok := keeps_formed kept.
rewrite /do_weights map_all_spec; case chosen: (Frame.set_of _ _ _) => [A|] //.
have [us [names distinct listed mA]] := set_of_sound (seen_shows rep) (means_present rep) chosen.
have [given -> others] := weights_as_function distinct names.
rewrite map_all_spec [List.map _ _](esym (map_comp _ _ _)) !ltb_exact.
rewrite (erefl : to_Z weight_limit = 2 ^ 32).
case: ifP => // /andP [/Z.ltb_lt price_small /Z.ltb_lt total_small].
have total_is := total_exact distinct total_small; rewrite total_is in total_small *.
apply: (funds_sound rep ok needy distinct listed others total_small price_small kept).
by apply: (discounted_enough rep listed others mA) => /Z.ltb_spec0 /Z.nlt_ge.
Qed.

Theorem do_dear_sound f vs g P : keeps N true f P -> do_dear f vs = Ok g -> keeps N true g P.
Proof.
move=> kept; have [rep _ _ _] := kept; rewrite /do_dear /last_ledger.
case last: (weighing f) => [l|] //; case chosen: (Frame.set_of _ _ _) => [A|] //.
have [us [-> _ listed mA]] := set_of_sound (seen_shows rep) (means_pool rep) chosen.
rewrite forallb_index; case: allP => // costly [<-].
apply: (keeps_with_pool kept (means_minus (means_pool rep) mA) (subsetDl _ _)).
apply/subsetP => v /setIP [vP vC]; rewrite in_setD vC inE andbT.
by apply: contraL vP => /costly; apply: dear_is_outside kept last vC.
Qed.

Theorem do_cheap_sound f vs g P : keeps N true f P -> do_cheap f vs = Ok g -> keeps N true g P.
Proof.
move=> kept; have [rep _ _ _] := kept; rewrite /do_cheap /last_ledger.
case last: (weighing f) => [l|] //; case chosen: (Frame.set_of _ _ _) => [A|] //.
have [us [-> distinct listed _]] := set_of_sound (seen_shows rep) (means_pool rep) chosen.
rewrite forallb_index; case: allP => // low; apply: (take_in_turn_sound kept distinct) => v vl.
by rewrite in_setI listed // (cheap_is_inside kept last (listed v vl) (low v vl)).
Qed.

End Weighing.
