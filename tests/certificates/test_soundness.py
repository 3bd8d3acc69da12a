"""True claims are accepted, and false ones never are."""

from functools import partial
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import strategies as st

import kplex
from kplex.solving import oracle
from kplex_ref.bounds import extract_parts, select_ub
from kplex_ref.checker import Rejected
from tests import brute_force
from tests.auditing.faulty import try_color
from tests.certificates.prover import prove, solve_and_prove
from tests.certificates.support import (
    adjacency_of,
    as_graph,
    file_of,
    graph_line,
    in_each_storage,
    lines_in,
    random_graph,
    text_of,
    verdict,
    whole,
)
from tests.property.lemma import lemma

seeds = st.integers(0, 2**32)


def optimum(adjacency, k):
    return sorted(min(brute_force.maximum_kplexes(adjacency, k), key=sorted))


def by_both_checkers(adjacency, graph, path):
    (claim,) = set(in_each_storage(verdict, adjacency, path.read_bytes()))
    verified = kplex.verify(graph, path, checker="python")
    assert (verified.k, verified.size) == (claim.k, len(claim.vertices))
    return verified


def place_of(keyword, lines):
    return [line[0] for line in lines].index(keyword)


def by_the_solver(adjacency, k, _random, path):
    assert kplex.solve(as_graph(adjacency), k, certificate=path, threads=1).certified
    return lines_in(path.read_bytes())


def by_the_prover(adjacency, k, random, _path):
    return whole(adjacency, k, *solve_and_prove(adjacency, k, random))


@lemma(seed=seeds, effort=0.4)
def test_the_solver_certifies_every_k_and_cpsat_agrees(tmp_path, seed):
    adjacency, path = random_graph(Random(seed), 0, 16), tmp_path / "proof"
    graph, sizes, keywords = as_graph(adjacency), {}, set()
    for k in range(1, len(adjacency) + 2):
        result = kplex.solve(graph, k, certificate=path, threads=1)
        verified = by_both_checkers(adjacency, graph, path)
        exact = oracle.maximum_kplex(adjacency, k)
        assert result.certified
        assert exact.optimal
        assert (verified.k, verified.vertices) == (k, result.vertices)
        assert verified.size == len(exact.vertices)
        sizes[k] = verified.size
        keywords |= {line[0] for line in lines_in(path.read_bytes())}
    return {
        "an optimum below 2k - 1": any(
            s < min(2 * k - 1, len(adjacency)) for k, s in sizes.items()
        ),
        "a branch": "branch" in keywords,
    }


@lemma(seed=seeds, effort=0.25)
def test_the_solver_certifies_sparse_graphs_and_cpsat_agrees(tmp_path, seed):
    """No core reduction makes a regular graph dense, so these are taken root by root."""
    random, path = Random(seed), tmp_path / "proof"
    graph = nx.random_regular_graph(6, random.randint(34, 44), seed=random)
    adjacency, k = adjacency_of(graph), random.choice((1, 2, 2, 3))
    kplex.solve(graph, k, certificate=path, threads=1)
    verified = by_both_checkers(adjacency, graph, path)
    exact = oracle.maximum_kplex(adjacency, k)
    assert exact.optimal
    assert verified.size == len(exact.vertices)
    keywords = {line[0] for line in lines_in(path.read_bytes())}
    return {keyword: keyword in keywords for keyword in ("root", "widen")}


@lemma(seed=seeds, effort=0.5)
def test_a_second_writer_is_accepted_at_every_k(seed):
    random = Random(seed)
    adjacency, keywords = random_graph(random, 4, 10), set()
    for k in range(1, len(adjacency) + 2):
        vertices, steps = solve_and_prove(adjacency, k, random)
        text = text_of(whole(adjacency, k, vertices, steps))
        assert set(in_each_storage(verdict, adjacency, text)) == {(k, vertices)}
        assert len(vertices) == len(optimum(adjacency, k))
        keywords |= {line[0] for line in steps}
    return {keyword: keyword in keywords for keyword in ("branch", "widen", "peel")}


def with_more_edges(adjacency, k, random):
    """One more edge, and if there is one, an edge that raises the optimum."""
    pairs = [(u, v) for u, v in combinations(adjacency, 2) if v not in adjacency[u]]
    size, denser = len(optimum(adjacency, k)), adjacency
    for u, v in random.sample(pairs, min(len(pairs), 8)):
        denser = adjacency | {u: adjacency[u] | {v}, v: adjacency[v] | {u}}
        if len(optimum(denser, k)) > size:
            break
    return denser


def falsified(kind, adjacency, lines, random):
    """The graph and the lines, changed so that the claim is likely to be false."""
    k, place = lines[2][1], place_of("kplex", lines)
    match kind:
        case "another k":
            lines[2] = ("k", max(1, k + random.choice((-1, 1, 1, 2))))
        case "another graph":
            adjacency = with_more_edges(adjacency, k, random)
        case "an edge added, the checksum repaired":
            adjacency = with_more_edges(adjacency, k, random)
            lines[1] = graph_line(adjacency)
        case "a smaller k-plex":
            lines[place] = lines[place][:-1]
        case "a larger set":
            lines[place] += (random.randrange(len(adjacency)),)
    if lines[place + 1][0] == "bound":
        lines[place + 1] = ("bound", len(lines[place]) - 1)
    return adjacency, lines


def damaged(kind, lines, random):
    def one(*keywords):
        found = [n for n, line in enumerate(lines) if line[0] in keywords]
        return random.choice(found or range(header, len(lines)))

    header = 1 + place_of("steps" if ("steps",) in lines else "kplex", lines)
    lines, place = list(lines), one()
    match kind:
        case "a step dropped":
            del lines[place]
        case "a step repeated":
            lines.insert(one(), lines[place])
        case "a capacity lowered" if lines[place := one("peel")][0] == "peel":
            lines[place] = ("peel", lines[place][1] - 1, *lines[place][2:])
        case "a branch left open":
            del lines[one("close")]
        case "a number changed" if len(line := list(lines[place])) > 1:
            line[random.randrange(1, len(line))] = random.randrange(12)
            lines[place] = line
        case "cut short":
            file = file_of(lines, random)
            return file[: random.randrange(len(file) - 1)]
    return file_of(lines, random)


FALSIFICATIONS = [
    "none",
    "another k",
    "another graph",
    "an edge added, the checksum repaired",
    "a smaller k-plex",
    "a larger set",
]
DAMAGES = [
    "none",
    "a step dropped",
    "a step repeated",
    "a capacity lowered",
    "a branch left open",
    "a number changed",
    "cut short",
]


@pytest.mark.parametrize("writer", [by_the_solver, by_the_prover])
@lemma(seed=seeds, effort=1)
def test_no_damage_makes_a_false_claim_pass(writer, tmp_path, seed):
    random = Random(seed)
    genuine_graph, events = random_graph(random, 5, 10), {}
    genuine = writer(genuine_graph, random.randint(1, 4), random, tmp_path / "proof")
    for falsification in FALSIFICATIONS:
        adjacency, lines = falsified(falsification, genuine_graph, list(genuine), random)
        (_, k), (_, *vertices) = lines[2], lines[place_of("kplex", lines)]
        true = frozenset(vertices) in brute_force.maximum_kplexes(adjacency, k)
        true &= len(set(vertices)) == len(vertices)
        if falsification != "none":
            events[f"false by {falsification}"] = not true
        for damage in DAMAGES:
            found = verdict(adjacency, damaged(damage, lines, random))
            if not isinstance(found, Rejected):
                assert true
                assert found == (k, tuple(vertices))
                assert damage not in ("cut short", "a branch left open")
            elif (falsification, damage) == ("none", "none"):
                pytest.fail(f"the genuine certificate fails at {found}")
    return events


CHEATS = {
    "the step dropped": lambda model, v: [],
    "the branch left open": lambda model, v: [("branch", v)],
    "the branch closed": lambda model, v: [("branch", v), ("close",)],
    "the vertex dropped": lambda model, v: [("drop", v)],
    "a capacity lowered": lambda model, v: [("cover",), ("peel", 0, v), ("drop", v)],
    "a candidate for a member": lambda model, v: [("cover",), ("miss", v), ("drop", v)],
    "the vertex called dear": lambda model, v: [("weights", 0), ("dear", v)],
    "the proof ended": lambda model, v: [("end",)],
}


@pytest.mark.parametrize("cheat", CHEATS)
@lemma(seed=seeds, effort=0.5)
def test_a_forged_proof_is_rejected_where_it_cheats(cheat, seed):
    """The claim is one too small, and every step is valid but those that hide the optima."""
    random = Random(seed)
    adjacency, k = random_graph(random, 3, 9), random.randint(1, 4)
    vertices, marker = optimum(adjacency, k)[1:], ("here",)
    steps = prove(
        adjacency, k, len(vertices), random, cheat=lambda *at: [marker, *CHEATS[cheat](*at)]
    )
    lines = whole(adjacency, k, vertices, steps)
    found = verdict(adjacency, text_of(line for line in lines if line != marker))
    assert isinstance(found, Rejected)
    assert found.line > lines.index(marker)
    return {"one cheat is all it takes": lines.count(marker) == 1}


@pytest.mark.parametrize(
    ("fault", "frame"),
    [
        ("tisub strict", extract_parts),
        ("rule 1 off by one", extract_parts),
        ("loose ignored", extract_parts),
        ("rule 2 off by one", select_ub),
    ],
)
@lemma(seed=seeds, effort=0.6)
def test_a_solver_with_a_faulty_bound_is_caught_by_its_certificate(fault, frame, seed):
    random = Random(seed)
    adjacency, k = random_graph(random, 7, 11), random.randint(2, 4)
    coloring = partial(try_color, fault=fault)
    vertices, steps = solve_and_prove(adjacency, k, random, lambda state: frame(state, coloring))
    found = verdict(adjacency, text_of(whole(adjacency, k, vertices, steps)))
    wrong = len(vertices) < len(optimum(adjacency, k))
    if wrong:
        assert isinstance(found, Rejected)
        assert found.reason.startswith("peel: ")
    return {"the answer is wrong": wrong}
