"""Whole files of format 2: both checkers against the model and against brute force."""

from dataclasses import replace
from functools import partial
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest
from hypothesis import strategies as st

import kplex
from kplex_ref.checker import Claim, Rejected, Statement
from tests.certificates.encoder import with_pieces
from tests.certificates.model import Model, after, holds
from tests.certificates.prover import NEW_STEPS, Larger, new_step, prove_from, some_weights
from tests.certificates.support import (
    adjacency_of,
    as_graph,
    file_of,
    in_each_storage,
    lines_of,
    random_graph,
    verdict,
    whole_2,
)
from tests.certificates.test_steps import proposal
from tests.property.lemma import lemma
from tests.support import maxima

seeds = st.integers(0, 2**32)
HEADER = 8
WORD_EDGES = [62, 63, 64, 125, 126, 127, 128]


def true_statement(random, *, connected=None, narrowed=0.5):
    """A small graph, and a largest wanted k-plex by brute force."""
    adjacency, k = random_graph(random, 3, 9), random.choice((1, 2, 2, 3, 3, 4, 5))
    if connected is None:
        connected = random.random() < 0.4
    if connected and random.random() < 0.7:  # Paths matter on sparse graphs only.
        graph = nx.gnp_random_graph(random.randint(5, 9), 0.25, seed=random)
        adjacency, k = adjacency_of(graph), random.randint(3, 5)
    include = tuple(random.sample(range(len(adjacency)), random.randint(1, 2)))
    graph = nx.Graph(adjacency)
    if random.random() >= narrowed or not maxima(graph, k, include, connected):
        include = ()
    vertices = random.choice(maxima(graph, k, include, connected))
    return adjacency, Statement(k, vertices, len(vertices), include, connected)


def is_true(adjacency, statement):
    k, vertices, bound, include, connected = statement
    graph = nx.Graph(adjacency)
    within = maxima(graph.subgraph(vertices), k, include, connected)
    wanted = [sorted(found) for found in within] == [sorted(vertices)]
    return wanted and len(maxima(graph, k, include, connected)[0]) <= bound


def start_of(adjacency, statement):
    return Model.first(adjacency, statement.k, *statement[2:])


def as_statement(found):
    return Statement(*found, len(found.vertices)) if isinstance(found, Claim) else found


def proof_of(adjacency, statement, random):
    steps = prove_from(start_of(adjacency, statement), random)
    return whole_2(adjacency, statement, with_pieces(steps, random))


@lemma(seed=seeds, effort=2)
def test_true_statements_are_accepted(seed):
    random = Random(seed)
    adjacency, statement = true_statement(random)
    bound = min(len(adjacency), statement.upper_bound + random.choice((0, 0, 1)))
    statement = statement._replace(upper_bound=bound)
    lines = proof_of(adjacency, statement, random)
    for found in in_each_storage(verdict, adjacency, file_of(lines, random), (1, 2)):
        assert as_statement(found) == statement
    keywords = {line[0] for line in lines}
    return {keyword: keyword in keywords for keyword in (*NEW_STEPS, "piece", "widen")} | {
        "dominance": any(line[0] == "branch" and line[2:] for line in lines),
        "only a bound": bound > len(statement.vertices),
    }


def nearly_new_step(model, random):
    """A step of format 2 that holds, or is one small change from holding."""
    line = list(new_step(model, random.choice(NEW_STEPS), random))
    vertex = random.choice([*model.state.candidates, random.randrange(len(model.state.adjacency))])
    if line[0] == "scatter":
        line[1] = max(0, line[1] + random.choice((-1, 0, 0, 1)))
    elif line[0] in ("near", "stray"):
        line[1:] = line[1:] if line[1:] and random.random() < 0.8 else [vertex]
    elif line == ["branch"]:
        line += [vertex, random.choice([*model.state.candidates, vertex])]
    elif random.random() < 0.3:
        line.append(vertex)
    elif line[2:] and random.random() < 0.2:
        line.pop()
    return tuple(line)


def failing_step(adjacency, statement, random, steps):
    """A file that is cut short after a step fails at that step, or else on the next line."""
    file = file_of(whole_2(adjacency, statement, steps)[:-1], random)
    (line,) = {found.line for found in in_each_storage(verdict, adjacency, file)}
    return line - HEADER - 1


def walk(adjacency, statement, random, length, most_failures):
    """Random lines that hold or nearly do. What happened?"""
    model, taken, seen, failures = start_of(adjacency, statement), [], set(), 0
    failing = partial(failing_step, adjacency, statement, random)
    for _ in range(length):
        line = random.choice((proposal, nearly_new_step))(model, random)
        kind = "dominance" if line[0] == "branch" and line[2:] else line[0]
        if not holds(model, line):
            if failures < most_failures and random.random() < (0.1 if model.refuted else 0.5):
                assert failing([*taken, line]) == len(taken), (taken, line)
                seen.add(f"{kind} fails")
                failures += 1
        elif (result := after(model, line)) is not None:
            if result != model:
                seen.add(f"{kind} {'refutes' if result.refuted else 'acts'}")
            if result.target > model.target and result.paths_matter and line[0] != "close":
                seen.add("the target grows")
            taken.append(line)
            model = result
            if line[0] in ("near", "stray", "core", "widen") and random.random() < 0.5:
                # The first holds only if all these are left, the second only if no others are.
                left = sorted(model.state.candidates)
                probes = [("peel", len(left), *left), ("focus", *left)]
                for probe in probes:
                    if not model.refuted and holds(after(model, ("cover",)), probe):
                        assert failing([*taken, ("cover",), probe]) == len(taken) + 2
    assert failing(taken) == len(taken), taken
    return seen


@pytest.mark.parametrize(
    ("connected", "events"),
    [
        (
            False,
            "dominance acts, dominance refutes, dominance fails, harmless acts, harmless fails, "
            "near acts, near fails, stray fails, scatter refutes, scatter fails, focus acts, "
            "focus fails, root acts, peel fails, drop fails, weights acts, close fails, "
            "widen acts, miss acts, force acts, force fails, "
            "core refutes, drop refutes, weights refutes",
        ),
        (
            True,
            "stray acts, stray refutes, stray fails, the target grows, dominance fails, "
            "harmless fails, near fails, branch fails",
        ),
    ],
    ids=["any", "connected"],
)
@lemma(seed=seeds, effort=1.5)
def test_each_step_holds_exactly_when_the_model_says(connected, events, seed):
    random = Random(seed)
    adjacency, true = true_statement(random, connected=connected, narrowed=0.4)
    start = true.vertices if true.include and connected else true.include
    bound = min(len(adjacency), max(len(start), true.upper_bound + random.randint(-1, 1)))
    statement = true._replace(vertices=start, upper_bound=bound)
    seen = walk(adjacency, statement, random, length=40, most_failures=8)
    return {event: event in seen for event in events.split(", ")}


@lemma(seed=seeds, effort=1)
def test_weights_fix_each_candidate_exactly_when_the_model_says(seed):
    random, seen = Random(seed), set()
    adjacency, true = true_statement(random, connected=False, narrowed=1)
    bound = max(len(true.include), true.upper_bound - 1)
    statement = true._replace(vertices=true.include, upper_bound=bound)
    start = start_of(adjacency, statement)
    tried = [(line, after(start, line)) for line in (some_weights(start, random) for _ in range(9))]
    weights, model = max(tried, key=lambda pair: (not pair[1].refuted, len(pair[1].dear)))
    for line in product(("dear", "cheap"), start.state.candidates):
        valid = holds(model, line)
        assert failing_step(adjacency, statement, random, [weights, line]) == 1 + valid
        seen.add((line[0], valid))
    return {str(event): event in seen for event in product(("dear", "cheap"), (True, False))}


@lemma(seed=seeds, effort=0.6)
def test_dominance_harmless_and_focus_forget_the_weights(seed):
    random, events = Random(seed), {}
    adjacency, statement = true_statement(random, connected=False)
    start = after(start_of(adjacency, statement), ("weights", 0))
    for keyword in ("branch", "harmless", "focus", "near"):
        line = new_step(start, keyword, random)
        events[keyword] = bool(line[1:]) and holds(start, line)
        if events[keyword]:
            steps = [("weights", 0), line]
            if keyword == "branch":
                steps += prove_from(replace(after(start, line), parent=None), random)
            failing = failing_step(adjacency, statement, random, [*steps, ("dear",)])
            assert failing == len(steps) + (keyword == "near")
    return events


# Too rare for the walk: edges, k, bound, include, connected, steps, and whether the last holds.
PATH = "0-1 1-2 2-3 3-4 4-5 5-6"
BOUNDARIES = {
    "stray keeps distance k": (PATH, 4, 5, (0,), True, "stray 0, peel 1 4", True),
    "stray removes k + 1": (PATH, 4, 5, (0,), True, "stray 0, peel 1 5", False),
    "stray bears a member at k": (PATH, 4, 5, (0,), True, "branch 4, stray 0, cover", True),
    "stray refutes at k + 1": (PATH, 4, 5, (0,), True, "branch 5, stray 0, cover", False),
    "members apart go on": ("0-2 1-2", 3, 1, (0,), True, "branch 1", True),
    "members apart need just one": ("0-2 1-2", 3, 1, (0,), True, "branch 1, close", False),
    "joining them is an error": ("0-2 1-2", 3, 1, (0,), True, "branch 1, branch 2", False),
    "a safe member may be lost": ("0-3 0-1 2-3 0-4", 2, 4, (0, 3), False, "branch 1 2", True),
    "an unsafe one may not": ("0-3 0-1 2-3 3-4", 2, 4, (0, 3), False, "branch 1 2", False),
}


@pytest.mark.parametrize("name", BOUNDARIES)
def test_each_side_of_a_boundary(name):
    edges, k, bound, include, connected, text, valid = BOUNDARIES[name]
    adjacency = adjacency_of(nx.Graph([tuple(map(int, edge.split("-"))) for edge in edges.split()]))
    statement = Statement(k, include, bound, include, connected)
    steps = lines_of(text.replace(",", "\n").encode())
    assert failing_step(adjacency, statement, None, steps) == len(steps) - 1 + valid


def spread(small, count, random, *, joined):
    """`small` among `count` vertices, at the ends of words. The rest have all edges or none."""
    ends = [v for v in {0, 61, 62, 63, 64, 124, 125, 126, count - 1} if v < count]
    places = random.sample(ends, min(len(ends), len(small)))
    places += random.sample(sorted({*range(count)} - {*places}), len(small) - len(places))
    graph = nx.complete_graph(count) if joined else nx.empty_graph(count)
    graph.remove_edges_from(combinations(places, 2))
    graph.add_edges_from((places[u], places[v]) for u in small for v in small[u])
    return adjacency_of(graph)


@pytest.mark.parametrize("count", WORD_EDGES)
@lemma(seed=seeds, effort=0.06)
def test_steps_on_both_sides_of_a_word(count, seed):
    random = Random(seed)
    small, true = true_statement(random, connected=False, narrowed=0)
    joined = random.random() < 0.5
    adjacency = spread(small, count, random, joined=joined)
    bound = true.upper_bound + joined * (count - len(small))
    seen = walk(adjacency, Statement(true.k, (), bound), random, length=16, most_failures=4)
    return {"a step acts": any(event.endswith("acts") for event in seen)}


@pytest.mark.parametrize("count", WORD_EDGES)
@pytest.mark.parametrize(("density", "k"), [(0.05, 2), (0.3, 2), (0.97, 3)])
def test_the_solvers_proofs_on_both_sides_of_a_word(count, density, k, tmp_path):
    random = Random(count)
    if density > 0.9:
        adjacency = spread(random_graph(random, 20, 24), count, random, joined=True)
    else:
        adjacency = adjacency_of(nx.gnp_random_graph(count, density, seed=random))
    result = kplex.solve(as_graph(adjacency), k, certificate=tmp_path / "proof", threads=1)
    found = verdict(adjacency, (tmp_path / "proof").read_bytes(), (1, 3))
    assert (found.k, sorted(found.vertices)) == (k, list(result.vertices))


def false_dominance(model, random):
    if len(model.state.candidates) > 1:
        return (
            "branch",
            *random.sample(model.state.candidates, min(3, len(model.state.candidates))),
        )
    return None


def false_harmless(model, random):
    return model.state.candidates and ("harmless", random.choice(model.state.candidates))


def false_stray(model, _random):
    return model.state.partial and ("stray", model.state.partial[0])


LIES = {
    "false dominance": false_dominance,
    "false harmless": false_harmless,
    "stray when paths do not matter": false_stray,
    "false scatter": lambda model, random: new_step(model, "scatter", random),
}


@pytest.mark.parametrize("name", LIES)
@lemma(seed=seeds, effort=1.5)
def test_a_false_bound_is_rejected_at_the_first_lie(name, seed):
    random, lie = Random(seed), LIES[name]
    adjacency, true = true_statement(random, connected=False, narrowed=0)
    if name.startswith("stray"):
        adjacency = adjacency_of(nx.gnp_random_graph(7, 0.15, seed=random))
        true = Statement(3, (), len(maxima(nx.Graph(adjacency), 3)[0]))
    false = true._replace(vertices=(), upper_bound=true.upper_bound - 1)
    model = start_of(adjacency, false)
    try:
        steps = prove_from(model, random, (), lie=lambda model: lie(model, random))
    except Larger:
        return {"the lies hide every optimum": False}
    honest = 0
    while holds(model, steps[honest]):
        model, honest = after(model, steps[honest]), honest + 1
    found = verdict(adjacency, file_of(whole_2(adjacency, false, steps), random))
    assert found.line == HEADER + honest + 1
    in_pieces = whole_2(adjacency, false, with_pieces(steps, random))
    assert isinstance(verdict(adjacency, file_of(in_pieces, random), (1, 2, 3)), Rejected)
    return {"the lies hide every optimum": True}


@pytest.mark.parametrize("first", [("harmless", 1), ("branch", 2, 1)], ids=str)
def test_a_rule_that_may_disconnect_a_goal_is_refused_when_paths_matter(first):
    """The isolated vertex 1 hides the path 2-0-3, and nothing else is wrong with the proof."""
    adjacency = {0: {2, 3}, 1: set(), 2: {0}, 3: {0}}
    false = Statement(4, (0,), 2, (0,), connected=True)
    model = start_of(adjacency, false)
    assert holds(replace(model, paths_matter=False, need=9), first)
    steps = [first, *prove_from(after(model, first), Random(0))]
    found = verdict(adjacency, file_of(whole_2(adjacency, false, steps)))
    assert (found.line, "not allowed for a connected claim" in found.reason) == (9, True)


@lemma(seed=seeds, effort=0.4)
def test_a_focus_cannot_hide_a_candidate(seed):
    """The proof is valid without one vertex, which may be in every optimum."""
    random = Random(seed)
    adjacency, true = true_statement(random, connected=False, narrowed=0)
    others = [v for v in adjacency if v != true.vertices[0]]
    size = len(maxima(nx.Graph(adjacency).subgraph(others), true.k)[0])
    model = after(
        Model.first(adjacency, true.k, size).without(true.vertices[:1]), ("focus", *others)
    )
    steps = [("focus", *others), *prove_from(model, random)]
    found = verdict(adjacency, file_of(whole_2(adjacency, Statement(true.k, (), size), steps)))
    assert (found.line, found.reason) == (9, f"focus: the candidate {true.vertices[0]} is left out")
    return {"the bound is false": size < true.upper_bound}


@lemma(seed=seeds, effort=0.6)
def test_a_piece_that_lies_is_rejected_by_any_number_of_processes(seed):
    random = Random(seed)
    adjacency, statement = true_statement(random)
    lines = proof_of(adjacency, statement, random)
    places = [place for place, line in enumerate(lines) if line == ("piece",)]
    if places:
        place = random.choice(places)
        for lie in [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (2**31, 0), (0, 2**31)]:
            lying = [*lines[:place], ("piece", *lie), *lines[place + 1 :]]
            found = verdict(adjacency, file_of(lying), (1, 2, 3))
            assert (found.line, found.reason[:22]) == (place + 1, "piece: its lengths are")
        nested = [*lines[:place], ("piece",), *lines[place:]]
        assert verdict(adjacency, file_of(nested), (1, 2, 3)).line == place + 2
    return {"one piece": len(places) == 1, "several": len(places) > 1}


@lemma(seed=seeds, effort=1.5)
def test_no_other_header_makes_a_false_statement_pass(seed):
    random = Random(seed)
    adjacency, true = true_statement(random, narrowed=0.7)
    steps, events = proof_of(adjacency, true, random)[HEADER:-1], {}
    shorter = true.vertices[:-1]
    changed = {
        "a lower bound": true._replace(vertices=shorter, upper_bound=len(shorter)),
        "a bound below the size": true._replace(upper_bound=len(shorter)),
        "less included": true._replace(include=true.include[1:]),
        "more included": true._replace(include=(*{*true.include, 0},)),
        "the other connected": true._replace(connected=not true.connected),
        "a larger k": true._replace(k=true.k + 1),
    }
    for name, statement in changed.items():
        found = verdict(adjacency, file_of(whole_2(adjacency, statement, steps)), (1, 2))
        events[f"false by {name}"] = false = not is_true(adjacency, statement)
        if not isinstance(found, Rejected):
            assert (as_statement(found), false) == (statement, False)
    return events


@lemma(seed=seeds, effort=1)
def test_no_damage_to_the_bytes_makes_a_false_statement_pass(seed):
    random = Random(seed)
    adjacency, true = true_statement(random)
    lines = proof_of(adjacency, true, random)
    false = random.random() < 0.3
    if false:
        lines[5:7] = [("kplex", *true.vertices[:-1]), ("bound", true.upper_bound - 1)]
    file, accepted = file_of(lines, random), False
    for _ in range(8):
        place = random.randrange(file.index(b"\nk "), len(file))
        junk = random.choice(
            [b"", random.randbytes(1), bytes([file[place] ^ 1 << random.randrange(8)])]
        )
        damaged = file[:place] + junk + file[place + random.choice((0, 1, 1, 1, 2)) :]
        found = verdict(adjacency, damaged, (1, 2))
        if isinstance(found, Rejected):
            assert str(found).isprintable()
        else:
            assert is_true(adjacency, as_statement(found))
            accepted |= damaged != file
    return {"harmless damage": accepted, "a false statement": false}
