(** kplex_ref/checker/steps.py: the steps that may give up a goal, but keep another.

    The other goal need not be connected, so these steps are refused when paths matter. *)

From KPlex Require Export Dominance Steps.

Section Swaps.
Variable G : graph.
Implicit Types (f : frame G) (s : state G) (P : {set G}) (u v w : G) (us : seq G).

Definition safe s w := len (candidates s) <=? reach s w.

(** [u] can stand in for [v]. *)
Definition stands_in s v u :=
  ((slack s v <=? slack s u) || safe s u)
  && [forall w in neighbors v :&: (partial s :|: candidates s) :\: neighbors u,
        (w == u) || (w \in partial s) && safe s w].

(** Weights speak of one goal, but parts speak of all. *)
Definition forget_weights f := Frame (current f) (target f) (parts f) set0 set0 (refuted f).

(** The model has no names for vertices, so forgetting the weights is all that [focus] does. *)
Theorem focus_step f P : holds f P -> holds (forget_weights f) P.
Proof. by case=> *; split; rewrite //= sub0set. Qed.

Lemma another_goal f P T :
  holds f P -> extension (current f) T -> len P <= len (partial (current f) :|: T) ->
  holds (forget_weights f) (partial (current f) :|: T).
Proof.
case=> ok valid apart _ enough _ _ alive ext larger; split; rewrite //= ?sub0set //; last by lia.
by apply/lies_in_extension; exists T.
Qed.

(** [branch] with a list [us] of candidates that dominate [v]. Without any, see [branch_step]. *)
Theorem dominance_step f P v us :
  holds f P -> uniq (v :: us) -> {subset v :: us <= candidates (current f)} ->
  all (stands_in (current f) v) us ->
  holds (take_all f (v :: us)) P \/ exists Q, holds (forget_weights (remove f [set v])) Q.
Proof.
move=> h distinct listed /allP better; have [vP|vP] := boolP (v \in P); last first.
  by right; exists P; apply/focus_step/removal_keeps; rewrite // sub1set inE.
have [/allP taken|/allPn [u ul /= uP]] := boolP (all (mem P) us).
  left; apply: forced_are_taken => // w wl; rewrite inE listed // andbT.
  by case/predU1P: wl => [->|/taken].
right; have [T [ext _] same] := holds_goal h; have ok := formed h.
have vC := listed v (mem_head _ _).
have uC : u \in candidates (current f) by apply: listed; rewrite inE ul orbT.
have vT : v \in T by rewrite -(candidate_taken ok) -?same.
have uT : u \notin T by rewrite -(candidate_taken ok) -?same.
have /andP [roomy /forall_inP keeps] := better u ul.
exists (partial (current f) :|: (u |: T :\ v)).
apply: (removal_keeps (f := forget_weights f)); last first.
  rewrite sub1set inE candidate_taken // !inE eqxx orbF.
  by apply: contraNneq uT => <-.
apply: (another_goal h).
- apply: swap_keeps => //; first by case/orP: roomy => /Z.leb_le; [right | left].
  apply/subsetP => w; move: (keeps w); rewrite /safe !inE.
  by move: (member_or_candidate w ok); case: (w == u); arithmetic.
- suff: len P + len [set u] <= len (partial (current f) :|: (u |: T :\ v)) + len [set v].
    by rewrite !len1; lia.
  move: uP; rewrite same inE => uP; count_at w.
  by case: (w =P u) uP => [->|_]; case: (_ == v); arithmetic.
Qed.

(** One vertex of a [harmless] step. *)
Theorem harmless_step f P v :
  holds f P -> v \in harmless_candidates (current f) -> holds (take f v) (v |: P).
Proof.
move=> h harmless; have [T [ext _] same] := holds_goal h; have /setIdP [vC _] := harmless.
apply: (take_keeps (f := forget_weights f)); rewrite ?setU11 // same setUCA.
apply: (another_goal h (harmless_rule harmless ext)).
by rewrite same; apply/len_subset/setUS/subsetUr.
Qed.

End Swaps.
