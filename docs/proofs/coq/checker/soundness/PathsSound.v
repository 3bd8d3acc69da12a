(** The searches of View.v find the paths and the components of the model. *)

From KPlex Require Export SetMeaning Components.
Open Scope Z_scope.

(** Or Coq would unroll the loop to compare two terms. *)
Local Opaque loop.

Section Paths.
Variables (G : graph) (N : numbering G) (w : view).
Implicit Types (A : bits) (X R L : {set G}) (u v : G).
Hypothesis shown : shows N w.

Definition touching X L := [set v in X | neighbors v :&: L != set0].

(** To spread from [R], it is enough to spread from its last level [L]. *)
Definition frontier X R L := spread X R = R :|: touching X L.

Lemma next_level X R L :
  frontier X R L ->
  spread X R = R :|: touching (X :\: R) L /\ frontier X (spread X R) (touching (X :\: R) L).
Proof.
move=> last; have grown : spread X R = R :|: touching (X :\: R) L.
  by rewrite last; apply/setP => v; rewrite !inE; case: (v \in R).
split=> //; move: (touching _ L) grown => next grown; apply/setP => v.
rewrite {1}/spread !(in_setU v (spread X R)) ![v \in [set _ in X | _]]inE {2}grown setIUr setU_eq0.
by rewrite !inE; case: (v \in R) (v \in X) (_ == set0) => [] [] [].
Qed.

(** A search that runs out of vertices early has found what more levels would. *)
Lemma explore_sound steps A X u level unreached :
  means N A X -> u \in visible N -> explore w steps A (N u) = Ok (level, unreached) ->
  let R := within (Z.to_nat (to_Z steps)) X u in
  means N unreached (X :\: R) /\ (is_empty level -> spread X R = R).
Proof.
move=> mA uN + R; pose Inv (state : int * bits * bits) := exists S L,
  [/\ iter (Z.to_nat (to_Z state.1.1)) (spread X) S = R, frontier X S L, means N state.1.2 L
    & means N state.2 (X :\: S)].
rewrite /explore; set answer := loop _ _ _; pattern answer.
apply (loop_invariant _ Inv); [| |by []]; last first.
  exists [set u], [set u]; split=> //; last exact: means_delete.
  by rewrite -[[set u]]setU0; apply: means_insert (means_Empty N) uN.
move=> [[to_go now] rest] [S [L []]]; cbn [fst snd] => finally last mL mrest.
have settled : is_empty now -> spread X S = S.
  move/(is_empty_means mL) => none; rewrite last none; apply/setUidPl/subsetP => v.
  by rewrite inE setI0 eqxx andbF.
case: ifP => [stop [<- <-]|/norP [_]].
  suff <- : S = R by [].
  by rewrite -finally; case/orP: stop => [/settled ?|/eqb_correct -> //]; rewrite iter_fix.
rewrite eqb_exact to_Z_0 => more; have [grown new] := next_level last.
have mnext := means_next_to shown mrest mL.
exists (spread X S), (touching (X :\: S) L); cbn [fst snd]; split=> //.
- rewrite -iterSr -finally; apply: (congr1 (fun n => iter n (spread X) S)).
  by have := word_range to_go; move/Z.eqb_spec: more => ? ?; rewrite sub_exact ?to_Z_1; lia.
- by rewrite grown -setDDl; apply: means_minus.
Qed.

Lemma other_components_sound A X u others :
  means N A X -> u \in X -> other_components w A (N u) = Ok others ->
  means N others (X :\: component X u).
Proof.
rewrite /other_components; move: max_int => steps mA uX.
case found: (explore _ _ _ _) => [[level unreached]|] //.
have [mrest closed] := explore_sound mA (means_visible mA uX) found.
case: ifP => // /closed {}closed [<-]; congr (means N _ (X :\: _)): mrest.
apply/eqP; rewrite eqEsubset component_least ?within_start ?closed // andbT.
by elim: (Z.to_nat _) => [|n /component_spread] //=; rewrite sub1set component_start.
Qed.

Theorem is_joined_sound A X (b : bool) : means N A X -> is_joined w A = Ok b -> b <-> connected X.
Proof.
move=> mA; rewrite /is_joined; have [[|u us] [-> _ same]] := elements_means mA; rewrite [map _ _]/=.
  by case=> <-; split=> // _ u v; rewrite -same.
have uX : u \in X by rewrite -same mem_head.
case found: (other_components _ _ _) => [others|] // [<-].
rewrite (connected_by_component uX) eqb_exact to_Z_0.
rewrite (count_all_means (other_components_sound mA uX found)) -setD_eq0 -(cards_eq0) /len.
by case: #|_|.
Qed.

Corollary is_joined_true A X : means N A X -> is_joined w A = Ok true -> connected X.
Proof. by move=> mA /(is_joined_sound mA) <-. Qed.

Corollary is_joined_false A X : means N A X -> is_joined w A = Ok false -> ~ connected X.
Proof. by move=> mA /(is_joined_sound mA) <-. Qed.

End Paths.
