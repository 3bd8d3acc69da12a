"""The counterexamples of docs/proofs/findings.md: no bound here dominates the other."""

import networkx as nx
import pytest

import kplex
from docs.proofs.generate import findings, rule_examples
from docs.proofs.generate.example import largest, value
from kplex_ref.reductions import hopeless_by_common_neighbors


@pytest.mark.parametrize(
    ("example", "worse", "better", "values"),
    [
        (findings.relaxgcb_above_gcb, "relaxgcb", "gcb", (6, 5)),
        (findings.relaxgcb_above_gcb, "relaxgcb", "relaxgcb-norules", (6, 5)),
        (findings.relaxgcb_above_gcb, "relaxpub", "relaxpub-norules", (6, 5)),
        (findings.relaxpub_above_relaxgcb, "relaxpub", "relaxgcb", (4, 3)),
        (findings.relaxpub_above_disepub, "relaxpub", "disepub", (5, 4)),
    ],
)
def test_the_stronger_bound_can_lose(example, worse, better, values):
    state = example().state
    assert (value(state, worse), value(state, better)) == values
    assert len(largest(state)) <= min(values)


def test_two_hops_fails_just_below_2k_minus_1():
    state = rule_examples.two_cliques().state.adding(0)
    size = 2 * state.k - 2
    assert len(largest(state)) == size
    assert not hopeless_by_common_neighbors(state, size - 1, 0)
    assert hopeless_by_common_neighbors(state, size, 0) >= {3, 4, 5}


def test_2k_minus_2_is_not_the_answer_on_the_karate_club():
    result = kplex.solve(nx.karate_club_graph(), 20, engine="cpsat")
    assert (result.size, result.optimal) == (22, True)
