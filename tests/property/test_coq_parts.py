"""The functions that Coq proves return the reference's parts, and the fast path returns theirs.

They run in the program that `make -C docs/proofs/coq bounds` extracts.
"""

import json
import os
import subprocess
from pathlib import Path
from random import Random

import pytest
from hypothesis import strategies as st

from kplex.auditing.cases.blocks import block_case
from kplex_ref import BOUNDS, Bound, Part, coloring
from kplex_ref.bounds import select_ub
from kplex_ref.partition import merit, partition_part, select_partition
from tests.checks import check_fast_parts
from tests.property.lemma import lemma
from tests.property.strategies import candidate_sets, states

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "coq" / "kplex-bounds"
COLORING_PARTS = (coloring.gcb_part, coloring.tisub_part, coloring.try_color)
RULES = (coloring.fits_by_rule_1, coloring.fits_by_rule_2)
REASONS = ("gcb", "tisub", "relaxed", "partition", "size")


def commas(numbers):
    return ",".join(map(str, numbers))


@pytest.fixture(scope="module")
def coq():
    """Calls an extracted function on a state. docs/proofs/coq/bounds/driver.ml has the format."""
    if not PROGRAM.exists():
        give_up = pytest.fail if os.environ.get("KPLEX_REQUIRE_COQ") == "1" else pytest.skip
        give_up("the extracted bounds are not built: run `make -C docs/proofs/coq bounds`")

    def call(state, *question):
        rows = ";".join(commas(state.adjacency[v]) for v in range(len(state.adjacency)))
        words = rows, state.k, commas(state.partial), commas(state.candidates), *question
        print(*words, file=process.stdin, flush=True)
        answer = process.stdout.readline()
        assert answer, f"{PROGRAM.name} stopped at {words}"
        return json.loads(answer)

    pipe = subprocess.PIPE
    with subprocess.Popen([PROGRAM], stdin=pipe, stdout=pipe, text=True) as process:
        yield call


def as_part(answer):
    vertices, capacity, reason = answer
    assert len(set(vertices)) == len(vertices)
    return Part(frozenset(vertices), capacity, reason)


def blocks():
    """Up to 28 candidates and k up to 9: many rounds, in which the rules often apply."""
    rngs = st.integers(0, 2**32).map(Random)
    return rngs.map(lambda rng: block_case(rng, rng.randint(2, 9), 7).state())


def rules_reached(state):
    """Which rules add a vertex to the first part of TryColor."""
    first = part = coloring.tisub_part(state)
    for vertex in state.candidates:
        if coloring.fits_by_rule_1(state, part, vertex):
            part = Part(part.vertices | {vertex}, part.capacity, "relaxed")
    return {
        "Rule 1": part.vertices > first.vertices,
        "Rule 2": coloring.try_color(state).vertices > part.vertices,
    }


def ties_reached(name, chosen, offers):
    """Whether an offer other than the `chosen` one equals it in dise alone, or in size too."""
    rivals = [merit(part) for part in offers if part and part.vertices and part != chosen]
    dise, size = merit(chosen) if rivals else (None, None)
    return {
        f"{name} tie, settled by size": any(d == dise and s != size for d, s in rivals),
        f"{name} tie, settled by order": (dise, size) in rivals,
    }


def member_ties(state):
    offers = [partition_part(state, member) for member in state.partial]
    return ties_reached("members", select_partition(state), offers)


def select_ub_ties(state):
    offers = [select_partition(state), coloring.try_color(state)]
    return ties_reached("kinds of part", select_ub(state, coloring.try_color).parts[0], offers)


@lemma(state=states() | blocks(), effort=4)
def test_the_eight_bounds(coq, state):
    proved = {}
    for name, bound in BOUNDS.items():
        partial_size, parts, value = coq(state, "bound", name)
        proved[name] = Bound(partial_size, tuple(map(as_part, parts)))
        assert proved[name] == bound(state), name
        assert proved[name].value == value, name
    check_fast_parts(state, proved)

    reasons = {part.reason for bound in proved.values() for part in bound.parts}
    return {
        **{reason: reason in reasons for reason in REASONS},
        **rules_reached(state),
        **member_ties(state),
        **select_ub_ties(state),
        "members out of order": list(state.partial) != sorted(state.partial),
        "candidates out of order": list(state.candidates) != sorted(state.candidates),
    }


@lemma(drawn=candidate_sets())
def test_tisub_capacity(coq, drawn):
    state, vertices = drawn
    capacity = coq(state, "tisub_capacity", commas(vertices))
    assert capacity == coloring.tisub_capacity(state, vertices)
    return {"below GCB": capacity < coloring.gcb_capacity(state, vertices)}


@pytest.mark.parametrize("fits", RULES)
@lemma(drawn=candidate_sets(), effort=1)
def test_a_rule_at_every_capacity(coq, fits, drawn):
    state, vertices = drawn
    verdicts = set()
    for vertex in state.candidates:
        for capacity in range(len(vertices) + state.k + 1):
            verdict = coq(state, fits.__name__, commas(vertices - {vertex}), capacity, vertex)
            assert verdict == fits(state, Part(vertices - {vertex}, capacity, "size"), vertex)
            verdicts.add(verdict)
    return {"fits": True in verdicts, "does not fit": False in verdicts}


@lemma(state=states() | blocks(), effort=4)
def test_coloring_parts(coq, state):
    for coloring_part in COLORING_PARTS:
        assert as_part(coq(state, coloring_part.__name__)) == coloring_part(state)
    return rules_reached(state)


@lemma(state=states() | blocks(), effort=4)
def test_select_partition(coq, state):
    answer = coq(state, "select_partition")
    assert (answer and as_part(answer)) == select_partition(state)
    return {"no part": answer is None, **member_ties(state)}


@lemma(state=states() | blocks(), effort=4)
def test_a_step_of_select_ub(coq, state):
    for coloring_part in COLORING_PARTS:
        step = as_part(coq(state, "better_part", coloring_part.__name__))
        assert step == select_ub(state, coloring_part).parts[0]
    return {
        "partition wins": step.reason == "partition",
        "coloring wins": step.reason != "partition" and select_partition(state),
        **select_ub_ties(state),
    }
