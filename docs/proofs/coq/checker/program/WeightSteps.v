(** The steps of the weighted slack budget. Twins: kplex_ref/checker/steps.py. *)

From KPlex Require Export Frame.

(** With a price and a total weight below this, no sum here overflows. *)
Definition weight_limit := 1 << 32.

(** For a candidate, and when there are [candidates] of them. *)
Definition excess_of f candidates v :=
  let missed := candidates - 1 - count_common (around f v) (pool f) in
  monus (lesser missed (aim f - depth f) + 1) (slack_of f v).

Definition load_of f candidates '(v, weight) :=
  Load v weight (if has (pool f) v then weight * excess_of f candidates v else 0).

Definition allowance f l :=
  weight l * (slack_of f (loaded l) - if has (pool f) (loaded l) then 1 else 0) + own l.

(** [total], plus the cost of the vertex [v], whose neighbors are [near]. *)
Fixpoint plus_cost v near loads total :=
  match loads with
  | [] => total
  | l :: rest =>
      plus_cost v near rest
        (if has near (loaded l) then total else total + if loaded l =? v then own l else weight l)
  end.

Definition cost_of f loads v := plus_cost v (around f v) loads 0.

Definition do_weights f price (weights : list (int * int)) :=
  do A <- set_of f (present f) (map_all fst weights);
  let total := sum_of (fun pair => lesser (snd pair) weight_limit) weights in
  if (price <? weight_limit) && (total <? weight_limit) then
    let loads := map_all (load_of f (count_all (pool f))) weights in
    (* A candidate that misses all of A costs the total, and they may be very many. *)
    let discounted :=
      if total <? price then pool f else union (common A (pool f)) (next_to (seen f) (pool f) A) in
    let discounts := sum_of (fun v => monus price (cost_of f loads v)) (elements discounted) in
    let funds := sum_of (allowance f) loads + discounts in
    let due := (aim f - depth f) * price in
    if funds <? due then Ok (dead_if true f)
    else Ok (with_ledger f (Some (Ledger loads price (funds - due))))
  else Fail (TooLarge "a price, or a total of weights, is 2^32 or more").

Definition last_ledger f :=
  match weighing f with Some ledger => Ok ledger | None => Fail (Invalid "no weights are in force") end.

Definition do_dear f vs :=
  do l <- last_ledger f;
  do A <- set_of f (pool f) vs;
  require forallb (fun v => price l + spare l <? cost_of f (loads l) v) vs
    else "a surcharge is within the spare budget";
  Ok (with_pool f (minus (pool f) A)).

Definition do_cheap f vs :=
  do l <- last_ledger f;
  do _ <- set_of f (pool f) vs;
  require forallb (fun v => cost_of f (loads l) v + spare l <? price l) vs
    else "a discount is within the spare budget";
  take_in_turn f vs.
