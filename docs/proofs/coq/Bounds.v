(** kplex_ref/bounds.py: the loop that all eight bounds share ends, and gives an upper bound. *)

From KPlex Require Export Coloring Partition.

Section Bounds.
Variable G : graph.
Implicit Types (s : state G) (next_part : state G -> option (part G)).

(** The while loop, cut off after [rounds] rounds. *)
Fixpoint extract_parts (rounds : nat) s next_part : seq (part G) :=
  if rounds is rounds.+1 then
    if candidates s == set0 then [::] else
    let rest := Part (candidates s) (len (candidates s)) in
    let p := odflt rest (next_part s) in
    p :: extract_parts rounds (without s (vertices p)) next_part
  else [::].

(** The parts that any of the eight bounds can take. Neither the scan order nor the choice
    by merit is fixed, so the theorems hold for every order and every tie-break.
    bounds/Instances.v applies them to the reference's own. *)
Inductive on_offer s : part G -> Prop :=
| offer_gcb order : scans s order -> on_offer s (gcb_part s order)
| offer_tisub order : scans s order -> on_offer s (tisub_part s order)
| offer_try_color order : scans s order -> on_offer s (try_color s order)
| offer_partition member :
    member \in partial s -> vertices (partition_part s member) != set0 ->
    on_offer s (partition_part s member).

Definition selects next_part := forall s p, next_part s = Some p -> on_offer s p.

Lemma offer_progress s p :
  well_formed s -> candidates s != set0 -> on_offer s p -> makes_progress s p.
Proof.
move=> ok some [order scan|order scan|order scan|member inside nonempty].
- exact: gcb_part_valid.
- exact: tisub_part_valid.
- exact: try_color_valid.
- by split=> //; apply: partition_part_valid.
Qed.

Lemma valid_part_without s A p : valid_part (without s A) p -> valid_part s p.
Proof.
case=> sub most; split; first exact: subset_trans sub (subsetDl _ _).
by move=> T [_ kplex] Tp; apply: most => //; split=> //; apply: subset_trans sub.
Qed.

(** One round a candidate is enough for the parts to cover them all, which ends the loop. *)
Theorem extraction_terminates next_part rounds s :
  selects next_part -> well_formed s -> len (candidates s) <= Z.of_nat rounds ->
  let parts := extract_parts rounds s next_part in
  valid_parts s parts /\ candidates s \subset covered parts.
Proof.
move=> offered; elim: rounds s => [|rounds IH] s ok enough /=.
  by split=> //; apply/subsetP => v /len_member; lia.
case: eqP => [->|/eqP some]; first by split=> //; apply: sub0set.
set p := odflt _ _; have [valid /set0Pn [v vp]] : makes_progress s p.
  rewrite /p; case next: (next_part s) => [q|] /=; first exact/offer_progress/offered.
  by split=> //; split=> //; apply: size_part.
case: (IH _ (without_well_formed (vertices p) ok)) => [|later cover].
  have := len_split (candidates s) (vertices p); rewrite (setIidPr valid.1) /=.
  by have := len_member vp; lia.
split; first by move=> q [<- //|/later /valid_part_without].
by rewrite /covered big_cons -subDset.
Qed.

Theorem every_bound_is_valid next_part s :
  selects next_part -> well_formed s ->
  upper_bound s (value s (extract_parts #|candidates s| s next_part)).
Proof.
move=> offered ok.
by have [] := extraction_terminates offered ok (Z.le_refl _); apply: sum_of_parts.
Qed.

End Bounds.
