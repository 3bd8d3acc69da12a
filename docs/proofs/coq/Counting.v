(** Sizes and sums in Z, so that subtraction means what it means in Python.
    Nothing here is about graphs. Only [len] and [\sum] appear in the theorems. *)

From Coq Require Export ZArith Lia ZifyBool.
From mathcomp Require Export ssreflect ssrfun ssrbool eqtype ssrnat seq path.
From mathcomp Require Export fintype fingraph bigop finset.
#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.
#[export] Set Bullet Behavior "Strict Subproofs".
Open Scope Z_scope.
Arguments Z.add : simpl never.
Arguments Z.sub : simpl never.
Arguments Z.mul : simpl never.
Arguments Z.of_nat : simpl never.

Definition len (V : finType) (A : {set V}) : Z := Z.of_nat #|A|.

Notation "\sum_ ( x 'in' A ) F" := (\big[Z.add/0]_(x in A) F) : Z_scope.
Notation "\sum_ ( x <- list ) F" := (\big[Z.add/0]_(x <- list) F) : Z_scope.
Notation "\sum_ x F" := (\big[Z.add/0]_x F) : Z_scope.

Canonical add_law := Monoid.Law Z.add_assoc Z.add_0_l Z.add_0_r.
Canonical add_com_law := Monoid.ComLaw Z.add_comm.

(** Linear arithmetic with booleans, after a case split on every membership. *)
Ltac arithmetic :=
  unfold is_true in *;
  repeat match goal with |- context [?x \in ?A] => case: (x \in A) end;
  first [clear; lia | lia].

Section Counting.
Variable V : finType.
Implicit Types (A B : {set V}) (f g : V -> Z).

Lemma sum_le (P : pred V) f g :
  (forall v, P v -> f v <= g v) -> \big[Z.add/0]_(v | P v) f v <= \big[Z.add/0]_(v | P v) g v.
Proof. by move=> le; apply: (big_ind2 Z.le) => //= *; lia. Qed.

Lemma sum_scale (P : pred V) c f :
  c * \big[Z.add/0]_(v | P v) f v = \big[Z.add/0]_(v | P v) (c * f v).
Proof. by apply: (big_endo (Z.mul c)) => [x y|]; lia. Qed.

Lemma sum_over_all A f : \sum_(v in A) f v = \sum_v (Z.b2z (v \in A) * f v).
Proof. by rewrite big_mkcond; apply: eq_bigr => v _; case: (v \in A); lia. Qed.

Lemma sum_constant A c : \sum_(v in A) c = len A * c.
Proof.
rewrite big_const /len; elim: #|A| => // n IH.
by rewrite iterS IH; lia.
Qed.

Lemma sum_ge_term A f v : (forall u, 0 <= f u) -> v \in A -> f v <= \sum_(u in A) f u.
Proof.
move=> positive vA; rewrite (bigD1 v) //=; set rest := bigop _ _ _.
suff: 0 <= rest by lia.
by apply: (big_ind (Z.le 0)) => //= *; lia.
Qed.

Lemma len_sum A : len A = \sum_v Z.b2z (v \in A).
Proof.
by rewrite -[LHS]Z.mul_1_r -sum_constant sum_over_all; apply: eq_bigr => v _; lia.
Qed.

Lemma len_ge0 A : 0 <= len A.
Proof. by rewrite /len; lia. Qed.

Lemma len0 : len (set0 : {set V}) = 0.
Proof. by rewrite /len cards0. Qed.

Lemma len1 (v : V) : len [set v] = 1.
Proof. by rewrite /len cards1. Qed.

Lemma len_subset A B : A \subset B -> len A <= len B.
Proof. by move/subset_leq_card/leP; rewrite /len; lia. Qed.

Lemma len_proper A B : A \proper B -> len A < len B.
Proof. by move/proper_card/ltP; rewrite /len; lia. Qed.

Lemma len_split A B : len A = len (A :&: B) + len (A :\: B).
Proof. by rewrite /len -(cardsID B A) -plusE; lia. Qed.

Lemma len_remove A v : len A = Z.b2z (v \in A) + len (A :\ v).
Proof. by rewrite /len (cardsD1 v A) -plusE; case: (v \in A); rewrite /nat_of_bool; lia. Qed.

Lemma len_member A v : v \in A -> 1 <= len A.
Proof. by move=> vA; rewrite -(len1 v); apply: len_subset; rewrite sub1set. Qed.

Lemma len_witness A : 1 <= len A -> exists v, v \in A.
Proof. by case: (set_0Vmem A) => [->|[v]]; [rewrite len0; lia | exists v]. Qed.

Lemma subset_at A B v : A \subset B -> (v \in A) ==> (v \in B).
Proof. by move/subsetP => sub; apply/implyP/sub. Qed.

(** Between two nested sets lies one of every size in between. *)
Lemma subset_of_size A B n :
  A \subset B -> len A <= n <= len B ->
  exists M : {set V}, [/\ A \subset M, M \subset B & len M = n].
Proof.
move=> AB range; have n0 : 0 <= n - len A by lia.
have [gap] : exists gap, len B = n + Z.of_nat gap by exists (Z.to_nat (len B - n)); lia.
elim: gap B AB {range} => [|gap IH] B AB size; first by exists B; split=> //; lia.
have [v] : exists v, v \in B :\: A.
  by apply: len_witness; have := len_split B A; rewrite (setIidPr AB); lia.
case/setDP=> vB vA; case: (IH (B :\ v)) => [||M [AM MB <-]].
- by rewrite subsetD1 AB.
- by have := len_remove B v; rewrite vB; lia.
- by exists M; split=> //; apply: subset_trans MB (subsetDl _ _).
Qed.

End Counting.
Arguments len_ge0 {V} A.

(** Reduce an inequality between sums of sizes to what one vertex adds to each side. *)
Ltac count_at v :=
  rewrite !len_sum -?big_split; apply: sum_le => v _; rewrite /= !inE.
