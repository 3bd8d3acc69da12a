"""Each step of the checker against the lemmas of `kplex_ref`, on lines that hold or nearly do."""

from itertools import product
from random import Random

import pytest
from hypothesis import strategies as st

from kplex_ref import BOUNDS, State
from kplex_ref.checker.frame import Frame, Invalid
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.reading import STEPS, apply
from kplex_ref.checker.sets import Sets
from kplex_ref.peeling import fits_by_peeling
from tests import brute_force
from tests.certificates.model import Model, after, holds
from tests.certificates.prover import some_weights
from tests.certificates.support import in_each_storage, random_graph, text_of
from tests.property.lemma import lemma
from tests.property.strategies import states

KEYWORDS = [keyword.decode() for keyword in STEPS]
seeds = st.integers(0, 2**32)


def likely_line(model, keyword, random):
    state = model.state

    def some(vertices):
        return [v for v in sorted(vertices or ()) if random.random() < 0.8]

    match keyword:
        case "branch" | "root":
            return [keyword, random.choice(state.candidates or [0])]
        case "miss" | "force":
            return [keyword, random.choice(state.partial or [0])]
        case "peel":
            part = some(model.uncovered if random.random() < 0.8 else state.candidates)[:5]
            least = next(n for n in range(6) if fits_by_peeling(state, set(part), n))
            return [keyword, max(0, least - (random.random() < 0.3)), *part]
        case "drop":
            return [keyword, *some(model.hopeless)[:3]]
        case "weights":
            return list(some_weights(model, random))
        case "dear" | "cheap":
            return [keyword, *some(getattr(model, keyword))]
    return [keyword]


def proposal(model, random):
    weighed = ["dear"] * 4 * bool(model.dear) + ["cheap"] * 4 * bool(model.cheap)
    keyword = random.choice([*KEYWORDS, "weights", "peel", "drop", *weighed])
    if model.refuted and random.random() < 0.7:
        keyword = "close"
    line = likely_line(model, keyword, random)
    if len(line) > 1 and random.random() < 0.15:
        line[random.randrange(1, len(line))] = random.randint(0, len(model.state.adjacency))
    if keyword in ("peel", "drop", "weights", "dear", "cheap") and random.random() < 0.3:
        extra = random.choice([*line[1:], *model.state.candidates, *model.state.partial, 0])
        line += [extra, 1] if keyword == "weights" else [extra]
    return tuple(line)


def replayed(start, lines):
    state = start.state
    frame = Frame(Sets(Arrays.of(state.adjacency)), state.k, start.need, {*state.candidates}, None)
    frame.partial = set(state.partial)
    frame = frame.compact() if state.partial else frame
    for line in lines:
        frame = apply(frame, text_of([line]).split())
    return frame


def assert_alike(frame, model):
    assert frame.refuted == model.refuted
    if not model.refuted:
        assert sorted(frame.sets.unpack(frame.partial)) == sorted(model.state.partial)
        assert sorted(frame.sets.unpack(frame.candidates)) == sorted(model.state.candidates)
        assert frame.need == model.need


def follow(start, script):
    frame, taken = replayed(start, []), []
    for line, valid, model in script:
        if not valid:
            with pytest.raises(Invalid):
                apply(frame, text_of([line]).split())
            frame = replayed(start, taken)
            continue
        frame = apply(frame, text_of([line]).split())
        taken.append(line)
        if model is None:
            assert frame is None
            frame, taken = replayed(start, []), []
        else:
            assert_alike(frame, model)


def walk(state, random, events):
    """Random lines, with a need around the most that can join. Which of `events` happened?"""
    start = model = Model(state, max(1, brute_force.most_provided(state) + random.randint(-1, 1)))
    script, seen = [], set()
    for _ in range(60):
        line = proposal(model, random)
        valid = holds(model, line)
        result = after(model, line) if valid else model
        script.append((line, valid, result))
        if not valid:
            seen.add(f"{line[0]} fails")
        elif result != model:
            seen.add(f"{line[0]} {'refutes' if result and result.refuted else 'acts'}")
        model = result or start
    in_each_storage(follow, start, script)
    return {event: event in seen for event in events}


def acts_and_fails(*keywords):
    return [f"{keyword} {what}" for keyword in keywords for what in ("acts", "fails")]


@lemma(state=states(), seed=seeds, effort=1.5)
def test_steps_from_any_state(state, seed):
    events = acts_and_fails("branch", "peel", "miss", "drop", "force", "weights")
    events += ["core acts", "cover acts", "core refutes"]
    return walk(state, Random(seed), events)


@lemma(seed=seeds, effort=1.5)
def test_steps_from_the_whole_graph(seed):
    random = Random(seed)
    state = State.of(random_graph(random, 4, 10), random.choice((1, 2, 2, 3, 4)))
    return walk(state, random, acts_and_fails("root", "widen", "branch", "close"))


def every_single_vertex(start, preamble, keywords):
    """After `preamble`, each keyword on each vertex in turn. Which of them hold somewhere?"""
    model, script = start, []
    for line in preamble:
        script.append((line, True, model := after(model, line)))
    held = set()
    for line in product(keywords, start.state.adjacency):
        valid = holds(model, line)
        in_each_storage(follow, start, [*script, (line, valid, valid and after(model, line))])
        if valid:
            held.add(f"{line[0]} {'refutes' if after(model, line).refuted else 'acts'}")
    return model, held


@lemma(state=states(), seed=seeds)
def test_weights_fix_the_same_candidates(state, seed):
    random = Random(seed)
    start = Model(state, max(1, brute_force.most_provided(state) + random.randint(0, 1)))
    model, held = every_single_vertex(start, [some_weights(start, random)], ["dear", "cheap"])
    return {"refuted": model.refuted, "dear": "dear acts" in held, "cheap": "cheap acts" in held}


@lemma(state=states(), beyond=st.integers(0, 1))
def test_the_same_vertices_are_hopeless_or_forcing(state, beyond):
    start = Model(state, max(1, brute_force.most_provided(state) + beyond))
    parts = [("peel", part.capacity, *part.vertices) for part in BOUNDS["relaxgcb"](state).parts]
    _, held = every_single_vertex(start, parts, ["drop", "force"])
    return {e: e in held for e in ("drop acts", "drop refutes", "force acts", "force refutes")}
