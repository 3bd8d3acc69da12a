(** kplex_ref/vectors.py: the vector bound. *)

From KPlex Require Export State.

Section Vectors.
Variables (G : graph) (k : Z) (axis : finType) (vectors : G -> axis -> Z) (weights : G -> Z).
Implicit Types (A : {set G}) (u v : G).

Definition product u v := \sum_x (vectors u x * vectors v x).

Definition repulsion u v :=
  (if v \in neighbors u then 0 else weights u + weights v) - product u v.

Definition load v := product v v + 2 * (k - 1) * weights v.

Hypothesis not_negative : forall v, 0 <= weights v.

(** The products of all ordered pairs add up to the squared length of the sum of the vectors. *)
Lemma products_not_negative A : 0 <= \sum_(u in A) \sum_(v in A) product u v.
Proof.
rewrite /product; under eq_bigr do rewrite exchange_big.
rewrite exchange_big /=; apply: (big_ind (Z.le 0)) => [|a b|x _]; try lia.
under eq_bigr do rewrite -sum_scale Z.mul_comm.
by rewrite -sum_scale; apply: Z.square_nonneg.
Qed.

(** What [u] pays for the pair of [u] and [v]. *)
Let paid u v := Z.b2z ((v \notin neighbors u) && (v != u)) * weights u.

Lemma paid_within_limit A u :
  is_kplex A k -> u \in A -> \sum_(v in A) paid u v <= (k - 1) * weights u.
Proof.
move=> /kplexP kplex uA.
have -> : \sum_(v in A) paid u v = weights u * len (A :\: neighbors u :\ u).
  rewrite len_sum sum_scale sum_over_all; apply: eq_bigr => v _; rewrite /paid !inE.
  by case: (v \in A); case: (v \in neighbors u); case: (v == u); rewrite /=; lia.
have := kplex u uA; have := len_remove (A :\: neighbors u) u.
rewrite inE loopless uA /=; have := @not_negative u; nia.
Qed.

Variables least most : Z.
Hypothesis repelled : forall u v, u != v -> least <= repulsion u v.
Hypothesis loaded : forall v, load v <= most.

Lemma one_row A u :
  is_kplex A k -> u \in A ->
  \sum_(v in A) product u v + \sum_(v in A) paid u v
  <= (most - (len A - 1) * least) + \sum_(v in A) paid v u.
Proof.
move=> kplex uA; have := paid_within_limit kplex uA; have := @loaded u; rewrite /load.
suff: \sum_(v in A) product u v + \sum_(v in A) least
      <= (product u u + least) + (\sum_(v in A) paid u v + \sum_(v in A) paid v u).
  by rewrite sum_constant; lia.
rewrite -!big_split (bigD1 u) //= [X in _ <= _ + X](bigD1 u) //=.
set others := bigop _ _ _; set payments := bigop _ _ _.
suff: others <= payments by rewrite /paid eqxx andbF /=; lia.
apply: sum_le => v /andP [_ vu]; have uv : u != v by rewrite eq_sym.
have := repelled uv; rewrite /repulsion /paid uv vu (symmetric u v).
by case: (v \in neighbors u); rewrite /=; lia.
Qed.

Theorem vector_bound A : 1 <= least -> is_kplex A k -> 1 <= len A -> len A <= 1 + most / least.
Proof.
move=> positive kplex some.
have := sum_le (fun u (uA : u \in A) => one_row kplex uA).
rewrite big_split [X in _ <= X -> _]big_split /= sum_constant.
rewrite [X in _ <= _ + X -> _]exchange_big /=.
move: (@products_not_negative A).
set products := bigop _ _ _; set payments := bigop _ _ _ => square rows.
suff: len A - 1 <= most / least by lia.
by apply: Z.div_le_lower_bound; nia.
Qed.

End Vectors.
