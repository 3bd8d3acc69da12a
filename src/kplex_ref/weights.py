"""The weighted slack budget: every vertex's limit on non-neighbors, added up with weights.

Any weights that are not negative, and any price, give a valid rule. The fast solver looks
for good ones; with weight 1 on each member it is the slack-budget bound of kPlexT.
*Goal* and `need` are as in `kplex_ref.reductions`.
"""

from collections.abc import Mapping

from kplex_ref.state import State, Vertex

Weights = Mapping[Vertex, int]


def excess(state: State, need: int, vertex: Vertex) -> int:
    """How far beyond its limit `need` other candidates could push a candidate left out."""
    others_missed = len(set(state.candidates) - state.neighbors(vertex)) - 1
    return max(0, min(others_missed, need) - (state.slack(vertex) - 1))


def cost(state: State, need: int, weights: Weights, candidate: Vertex) -> int:
    """What taking `candidate` uses of the budget: the weights that it misses, and its excess."""
    missed = set(state.partial + state.candidates) - state.neighbors(candidate) - {candidate}
    return sum(weights[v] for v in missed) + weights[candidate] * excess(state, need, candidate)


def budget(state: State, need: int, weights: Weights) -> int:
    """Budget lemma: `need` candidates that join together cost no more than this.

    Proof: docs/proofs/weights.md.
    """
    of_members = sum(weights[v] * state.slack(v) for v in state.partial)
    return of_members + sum(
        weights[v] * (state.slack(v) - 1 + excess(state, need, v)) for v in state.candidates
    )


def spare_budget(state: State, need: int, weights: Weights, price: int) -> int:
    """The budget left if `need` candidates cost `price`, less every discount on offer.

    When it is negative, the state has no goal. Proof: docs/proofs/weights.md.
    """
    discounts = sum(max(0, price - cost(state, need, weights, v)) for v in state.candidates)
    return budget(state, need, weights) - need * price + discounts


def hopeless_by_weights(state: State, need: int, weights: Weights, price: int) -> frozenset[Vertex]:
    """A candidate whose surcharge exceeds the spare budget is in no goal.

    Proof: docs/proofs/weights.md.
    """
    spare = spare_budget(state, need, weights, price)
    return frozenset(v for v in state.candidates if cost(state, need, weights, v) - price > spare)


def forced_by_weights(state: State, need: int, weights: Weights, price: int) -> frozenset[Vertex]:
    """A candidate whose discount exceeds the spare budget is in every goal.

    Proof: docs/proofs/weights.md.
    """
    spare = spare_budget(state, need, weights, price)
    return frozenset(v for v in state.candidates if price - cost(state, need, weights, v) > spare)
