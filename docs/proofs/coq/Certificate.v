(** kplex_ref/checker/reading.py: a list of steps that is accepted leaves no larger k-plex.

    This checker has fewer restrictions than the format, so it accepts all that the format does. *)

From KPlex Require Export Steps.

Section Certificate.
Variable G : graph.
Implicit Types (f g hop : frame G) (P : {set G}) (v : G).

(** A line [drop a b] is the two steps [Drop a] and [Drop b]. *)
Inductive step :=
| Core | Branch of G | Root of G | Widen | Cover | Peel of Z & {set G} | Miss of G | Drop of G
| Force of G | Weights of Z & (G -> Z) | Dear of {set G} | Cheap of seq G | Close.

(** A first hop is kept together with its root and its parent. *)
Inductive entry := Plain of frame G | FirstHop of frame G & G & frame G.

Implicit Types (stack : seq entry) (next : step).

(** The steps that change one frame. *)
Definition change f next :=
  match next with
  | Core => Some (core f)
  | Cover => Some (cover f)
  | Peel most A => peel_part f most A
  | Miss u => miss f u
  | Drop v => drop f v
  | Force u => force f u
  | Weights price weight => weights f price weight
  | Dear A => dear f A
  | Cheap vs => cheap f vs
  | _ => None
  end.

(** What takes the place of the top of the stack. *)
Definition apply_step (top : entry) next : option (seq entry) :=
  match top, next with
  | Plain f, Branch v =>
      given (v \in candidates (current f)) [:: Plain (take f v); Plain (remove f [set v])]
  | Plain f, Root v =>
      given (partial (current f) == set0) [:: FirstHop (first_hop_frame f v) v (remove f [set v])]
  | Plain f, Close => given (closes f) [::]
  | Plain f, _ => omap (fun g => [:: Plain g]) (change f next)
  | FirstHop hop v f, Widen =>
      given (partial (current hop) == set0) [:: Plain (widen hop v f); Plain f]
  | FirstHop hop v f, Close => given (closes hop) [:: Plain f]
  | FirstHop hop v f, _ => omap (fun g => [:: FirstHop g v f]) (change hop next)
  end.

(** The last step, and none before it, closes the outermost frame. *)
Fixpoint replay stack (steps : seq step) :=
  match stack, steps with
  | [::], [::] => true
  | top :: below, next :: later =>
      if apply_step top next is Some new then replay (new ++ below) later else false
  | _, _ => false
  end.

Definition accepted (n size : Z) := replay [:: Plain (fresh (State n set0 setT) (size + 1))].

Definition entry_holds P (e : entry) :=
  match e with
  | Plain f => holds f P
  | FirstHop hop v f => holds_in_first_hop hop v f P \/ holds f P
  end.

Lemma change_keeps f g P next : holds f P -> change f next = Some g -> holds g P.
Proof.
move=> h; case: next => //= [[<-]|[<-]|most A|u|v|u|price weight|A|vs].
- exact: core_step.
- exact: cover_step.
- exact: peel_step.
- exact: miss_step.
- exact: drop_step.
- exact: force_step.
- exact: weights_step.
- exact: dear_step.
- exact: cheap_step.
Qed.

Theorem step_keeps P top next new :
  entry_holds P top -> apply_step top next = Some new -> List.Exists (entry_holds P) new.
Proof.
case: top => [f|hop v f] h.
- have changed : omap (fun g => [:: Plain g]) (change f next) = Some new ->
                 List.Exists (entry_holds P) new.
    by case E: (change f next) => [g|] // [<-]; left; apply: change_keeps E.
  case: next changed => //= [v|v|] _ /givenP [check ->].
  + by case: (branch_step h check); [left | right; left].
  + by left; apply: root_step (eqP check).
  + by case: (close_step check h).
- have changed : omap (fun g => [:: FirstHop g v f]) (change hop next) = Some new ->
                 List.Exists (entry_holds P) new.
    case E: (change hop next) => [g|] // [<-]; left; case: h => [[h *]|]; last by right.
    by left; split=> //; apply: change_keeps E.
  case: next changed => //= _ /givenP [check ->].
  + by case: h => h; [left; apply: widen_step (eqP check) | right; left].
  + by left; case: h => // -[/(close_step check)].
Qed.

Theorem certificate_sound n size steps P :
  1 <= n -> accepted n size steps -> is_kplex P n -> len P <= size.
Proof.
move=> n1 + kplex; case: (Z.le_gt_cases (len P) size) => // larger; rewrite /accepted.
set stack := [:: _]; have : List.Exists (entry_holds P) stack.
  left; apply: holds_fresh; [exact: no_members_well_formed | | lia].
  by rewrite /lies_in /= kplex sub0set set0U subsetT.
elim: steps stack => [|next later IH] [|top below] //=; first by move/List.Exists_nil.
case E: (apply_step top next) => [new|] // /List.Exists_cons held; apply/IH/List.Exists_app.
by case: held => held; [left; apply: step_keeps E | right].
Qed.

(** [accepted] is no empty promise: [Branch] and [Close] alone prove any true bound. *)
Theorem certificate_complete n size :
  1 <= n -> (forall P, is_kplex P n -> len P <= size) -> exists steps, accepted n size steps.
Proof.
move=> n1 bound; suff general count (s : state G) :
    (#|candidates s| < count)%N -> well_formed s -> k s = n ->
    exists steps, forall below later,
      replay (Plain (fresh s (size + 1)) :: below) (steps ++ later) = replay below later.
  have [steps closed] := general _ _ (ltnSn _) (no_members_well_formed setT n1) erefl.
  by exists (steps ++ [::]); rewrite /accepted closed.
elim: count s => // count IH s few ok same; have [none|[v vC]] := set_0Vmem (candidates s).
  exists [:: Close] => below later /=; suff -> : closes (fresh s (size + 1)) by [].
  rewrite /closes /uncovered /need /= big_nil none set0D len0.
  by case: ok; rewrite same => _ /bound; arithmetic.
have fewer (A : {set G}) : A \subset candidates s :\ v -> (#|A| < count)%N.
  by move/subset_leq_card => le; move: few; rewrite (cardsD1 v) vC; apply: leq_ltn_trans le.
case: (IH (adding s v) _ (adding_well_formed ok vC) same) => [|first taking].
  by apply/fewer/subsetP => u; rewrite !inE; case: eqP; arithmetic.
have [second leaving] := IH (without s [set v]) (fewer _ (subxx _)) (without_well_formed _ ok) same.
exists (Branch v :: first ++ second) => below later.
by rewrite /= vC -catA; apply: etrans (taking _ _) (leaving _ _).
Qed.

End Certificate.
