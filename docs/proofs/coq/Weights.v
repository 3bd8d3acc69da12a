(** kplex_ref/weights.py: the weighted slack budget and its two fixing rules. *)

From KPlex Require Export Reductions.

Section Weights.
Variables (G : graph) (s : state G) (need : Z) (weights : G -> Z) (price : Z).
Implicit Types (T : {set G}) (u v : G).

Definition excess v :=
  let others_missed := len (candidates s :\: neighbors v) - 1 in
  Z.max 0 (Z.min others_missed need - (slack s v - 1)).

Definition cost v :=
  let missed := (partial s :|: candidates s) :\: neighbors v :\ v in
  \sum_(u in missed) weights u + weights v * excess v.

Definition budget :=
  \sum_(v in partial s) (weights v * slack s v)
  + \sum_(v in candidates s) (weights v * (slack s v - 1 + excess v)).

Definition spare_budget :=
  let discounts := \sum_(v in candidates s) Z.max 0 (price - cost v) in
  budget - need * price + discounts.

Definition hopeless_by_weights := [set v in candidates s | cost v - price >? spare_budget].

Definition forced_by_weights := [set v in candidates s | price - cost v >? spare_budget].

Hypothesis ok : well_formed s.
Hypothesis not_negative : forall v, 0 <= weights v.

(** How many times the costs of [T] charge the weight of [u]. *)
Let charges T u :=
  Z.b2z (u \in partial s :|: candidates s) * len (T :\: neighbors u :\ u)
  + Z.b2z (u \in T) * excess u.

Lemma total_cost T : \sum_(v in T) cost v = \sum_u (weights u * charges T u).
Proof.
rewrite /cost big_split /=; under eq_bigr do rewrite sum_over_all.
rewrite exchange_big [X in _ + X]sum_over_all -big_split; apply: eq_bigr => u _ /=.
rewrite /charges Z.mul_add_distr_l; congr (_ + _); last by lia.
rewrite len_sum !sum_scale sum_over_all; apply: eq_bigr => v _.
by rewrite !inE (symmetric u v) eq_sym; case: eqP; arithmetic.
Qed.

Lemma charges_within_limit T u :
  extension s T -> len T = need ->
  charges T u <= Z.b2z (u \in partial s) * slack s u
                 + Z.b2z (u \in candidates s) * (slack s u - 1 + excess u).
Proof.
move=> ext size; have := slack_lemma ok ext (v := u).
have := len_subset (setSD [set u] (setSD (neighbors u) ext.1)).
have := len_subset (subsetDl T (neighbors u)).
have := len_remove (T :\: neighbors u) u; have := len_remove (candidates s :\: neighbors u) u.
have := subset_at u ext.1; have := member_or_candidate u ok.
by rewrite /charges /excess !inE loopless; arithmetic.
Qed.

Theorem budget_lemma T : extension s T -> len T = need -> \sum_(v in T) cost v <= budget.
Proof.
move=> ext size; rewrite total_cost /budget !(sum_over_all (_ s)) -big_split.
apply: sum_le => u _ /=.
have within := @charges_within_limit T u ext size.
by have := Z.mul_le_mono_nonneg_l _ _ _ (@not_negative u) within; lia.
Qed.

(** The surcharge of a candidate taken, or the discount of one left out. *)
Let regret T v := Z.max 0 (if v \in T then cost v - price else price - cost v).

Lemma total_regret T :
  extension s T -> len T = need -> \sum_(v in candidates s) regret T v <= spare_budget.
Proof.
move=> ext size; have := budget_lemma ext size; have := sum_constant T price.
suff: \sum_(v in candidates s) regret T v + \sum_(v in T) price
      <= \sum_(v in T) cost v + \sum_(v in candidates s) Z.max 0 (price - cost v).
  by rewrite /spare_budget size; lia.
rewrite !(sum_over_all T) !(sum_over_all (candidates s)) -!big_split; apply: sum_le => v _ /=.
by move: (subset_at v ext.1); rewrite /regret; arithmetic.
Qed.

Lemma one_regret T v :
  extension s T -> len T = need -> v \in candidates s -> regret T v <= spare_budget.
Proof.
move=> ext size vC; apply: Z.le_trans (total_regret ext size).
by apply: sum_ge_term vC => u; apply: Z.le_max_l.
Qed.

Hypothesis need_positive : 1 <= need.

(** A goal can be trimmed to exactly [need] candidates, keeping any one of them. *)
Lemma trimmed T v :
  goal s need T -> exists M, [/\ extension s M, len M = need & (v \in M) = (v \in T)].
Proof.
case=> ext large; case: (subset_of_size (n := need) (subsetIl T [set v])) => [|M [kept MT size]].
  by have := len_subset (subsetIr T [set v]); rewrite len1; lia.
exists M; split=> //; first exact: extension_subset MT.
by move: (subset_at v kept) (subset_at v MT); rewrite !inE eqxx; arithmetic.
Qed.

Theorem spare_budget_rule T : goal s need T -> 0 <= spare_budget.
Proof.
move=> reached; have [v vT] := len_witness (Z.le_trans _ _ _ need_positive reached.2).
have [M [ext size _]] := trimmed v reached.
by have := one_regret ext size (subsetP reached.1.1 v vT); rewrite /regret; lia.
Qed.

Theorem hopeless_by_weights_rule : in_no_goal s need hopeless_by_weights.
Proof.
move=> T v /(trimmed v) [M [ext size same]] /setIdP [vC]; rewrite candidate_taken // -same.
by have := one_regret ext size vC; rewrite /regret; arithmetic.
Qed.

Theorem forced_by_weights_rule : in_every_goal s need forced_by_weights.
Proof.
move=> T reached; apply/subsetP => v /setIdP [vC]; have [M [ext size <-]] := trimmed v reached.
by have := one_regret ext size vC; rewrite /regret; arithmetic.
Qed.

End Weights.
