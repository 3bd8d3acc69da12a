(** kplex_ref/checker/steps.py: the steps that keep a goal near one of its vertices. *)

From KPlex Require Export Components Steps.

Section Distances.
Variable G : graph.
Implicit Types (f : frame G) (P : {set G}) (u v : G).

Definition in_play f := partial (current f) :|: candidates (current f).

Lemma goal_in_play f P : holds f P -> P \subset in_play f.
Proof. by case/inside/and3P. Qed.

(** The candidates that miss the member [u] and share too few neighbors with it. *)
Definition too_far f u :=
  [set v in candidates (current f) :\: neighbors u
   | len (neighbors v :&: (neighbors u :&: in_play f)) <? target f - 2 * k (current f) + 2].

Theorem near_step f P u :
  holds f P -> u \in partial (current f) -> holds (remove f (too_far f u)) P.
Proof.
move=> h uS; apply: removal_keeps => //; apply/subsetP => v.
case/setIdP=> /setDP [vC /negbTE apart] /Z.ltb_lt few; rewrite inE; apply/negP => vP.
have differ : v != u.
  by apply: contraNneq (member_or_candidate v (formed h)) => same; rewrite vC same uS.
have /and3P [kplex _ _] := inside h; have := large h.
have := shared_neighbors kplex vP (holds_member h uS) differ; rewrite apart.
have := len_subset (setIS (neighbors v) (setIS (neighbors u) (goal_in_play h))).
by rewrite setIA setIC setIA; lia.
Qed.

Lemma within_longer (X : {set G}) u few many :
  (few <= many)%coq_nat -> within few X u \subset within many X u.
Proof. by elim=> // steps _ /subset_trans; apply; apply: subsetUl. Qed.

(** What no path of at most k edges reaches from [u]. *)
Definition strays f u := in_play f :\: within (Z.to_nat (k (current f))) (in_play f) u.

Lemma strays_outside f P u :
  holds f P -> connected P -> u \in partial (current f) -> strays f u \subset ~: P.
Proof.
move=> h whole uS; have [T [ext _] same] := holds_goal h; rewrite same in whole *.
apply/subsetP => v /setDP [present far]; rewrite in_setC.
apply: (connectivity_rule uS ext whole); rewrite in_setD present andbT; apply: contra far.
by apply/subsetP/within_longer; lia.
Qed.

Theorem stray_step f P u :
  holds f P -> connected P -> u \in partial (current f) ->
  holds (remove f (strays f u)) P /\ strays f u :&: partial (current f) = set0.
Proof.
move=> h whole uS; have outside := strays_outside h whole uS; split; first exact: removal_keeps.
apply/setP => v; rewrite in_setI in_set0; apply/andP => -[/(subsetP outside)].
by move=> + /(holds_member h) vP; rewrite inE vP.
Qed.

(** Members that are not connected are not yet the goal, however many they are. *)
Theorem disconnected_members f P :
  holds f P -> connected P -> ~ connected (partial (current f)) ->
  holds (fresh (current f) (len (partial (current f)) + 1)) P.
Proof.
move=> h whole apart; apply: holds_fresh (formed h) (inside h) _.
suff /len_proper : partial (current f) \proper P by lia.
have /and3P [_ SP _] := inside h; rewrite properEneq SP andbT.
by apply/eqP => same; rewrite same in apart.
Qed.

Definition oversize (X : {set G}) usual := \sum_(C in components X) Z.max 0 (len C - usual).

Lemma oversize_split (X : {set G}) usual u :
  u \in X ->
  oversize X usual <= Z.max 0 (len (component X u) - usual) + oversize (X :\: component X u) usual.
Proof.
move=> uX; rewrite /oversize (big_setD1 (component X u)) ?imset_f //=; apply Z.add_le_mono_l.
have sub : components X :\ component X u \subset components (X :\: component X u).
  apply/subsetP => C /setD1P [+ /imsetP [v vX same]]; rewrite same => differ.
  have other : v \in X :\: component X u.
    by rewrite in_setD vX andbT; apply: contra differ => /(component_of_member uX) ->.
  by rewrite -(other_component uX other) imset_f.
rewrite sum_over_all [X in _ <= X]sum_over_all; apply: sum_le => C _.
by move: (subset_at C sub); arithmetic.
Qed.

(** Whatever [usual] is, this bounds the sum of the largest components that a goal can meet. *)
Definition room_in_components f usual :=
  most_components (target f) (k (current f)) * usual + oversize (candidates (current f)) usual.

Theorem scatter_step f P usual :
  partial (current f) = set0 -> 0 <= target f -> 0 <= usual ->
  room_in_components f usual < target f -> ~ holds f P.
Proof.
move=> empty t0 usual0 short h; have /and3P [kplex _] := inside h; rewrite empty set0U => PC.
suff: len P < target f by have := large h; lia.
apply: component_rule t0 short PC kplex => chosen among few.
suff: \sum_(C in chosen) len C
      <= \sum_(C in chosen) usual + oversize (candidates (current f)) usual.
  have := Z.mul_le_mono_nonneg_r _ _ _ usual0 few.
  by rewrite sum_constant /room_in_components; lia.
rewrite /oversize !(sum_over_all chosen) (sum_over_all (components _)) -big_split.
by apply: sum_le => C _ /=; move: (subset_at C among); arithmetic.
Qed.

End Distances.
