"""Exact answers from OR-Tools CP-SAT, modeled straight from the definition of a k-plex.

The oracle judges the bounds, so it shares no code with them: of a `State` it reads only the
graph, `k` and the two lists of vertices.
"""

from __future__ import annotations

import math
import time
from collections.abc import Collection, Iterable, Mapping, Set
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from types import ModuleType
from typing import TYPE_CHECKING

from kplex.common.extras import require
from kplex.errors import KplexError

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar

    from kplex_ref import State

__all__ = ["Answer", "best_extension", "maximum_kplex", "most_provided"]

Adjacency = Mapping[int, Set[int]]

# Numbers of vertices. On fewer, the presolve costs more than it saves. On more, it has steps of
# quadratic time in which it looks at neither the clock nor a request to stop.
_PRESOLVED = range(33, 501)


@dataclass(frozen=True)
class Answer:
    """The best k-plex found and a size that none exceeds. Only status OPTIMAL is `optimal`."""

    vertices: tuple[int, ...]
    upper_bound: int
    optimal: bool
    nodes: int
    interrupted: bool


def load_solver() -> ModuleType:
    return require("ortools.sat.python.cp_model", extra="verify", purpose="CP-SAT")


def maximum_kplex(
    adjacency: Adjacency,
    k: int,
    *,
    include: Iterable[int] = (),
    connected: bool = False,
    time_limit: float | None = None,
    threads: int = 1,
) -> Answer:
    """A largest k-plex that holds `include`; no vertices if there is none.

    >>> maximum_kplex({0: {1}, 1: {0, 2}, 2: {1}, 3: set()}, 2).vertices
    (0, 1, 2)
    """
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    cp_model = load_solver()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    try:
        chosen = _model_kplex(model, adjacency, k, include)
        if connected:
            _model_connectivity(model, adjacency, chosen)
    except KeyboardInterrupt:
        return Answer((), len(adjacency), False, 0, True)

    solver.parameters.num_workers = threads
    # The presolve of OR-Tools 9.15 can abort the process on the connectivity constraints.
    solver.parameters.cp_model_presolve = len(adjacency) in _PRESOLVED and not connected
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    status, interrupted = _solve_until_interrupted(solver, model)
    if status == "UNKNOWN":
        return Answer((), len(adjacency), False, solver.num_branches, interrupted)
    if status not in ("OPTIMAL", "FEASIBLE"):
        raise KplexError(f"CP-SAT ended with status {status} on a model that has a solution")
    # Not by way of `adjacency`, which may refuse to be read once the time is up.
    vertices = tuple(vertex for vertex, taken in chosen.items() if solver.value(taken))
    upper_bound = min(len(adjacency), round(solver.best_objective_bound))
    return Answer(vertices, upper_bound, status == "OPTIMAL", solver.num_branches, interrupted)


def best_extension(state: State) -> tuple[int, ...]:
    """A largest k-plex made of the whole partial solution and some of the candidates."""
    return _extend(state, state.candidates)


def most_provided(state: State, vertices: Collection[int]) -> int:
    """The most of the candidates `vertices` that can join the partial solution together."""
    return len(_extend(state, vertices)) - len(state.partial)


def induced(state: State, pool: Collection[int]) -> Adjacency:
    """The graph on the partial solution and the candidates `pool`."""
    kept = dict.fromkeys((*state.partial, *pool))
    return {vertex: kept.keys() & state.adjacency[vertex] for vertex in kept}


def _extend(state: State, pool: Collection[int]) -> tuple[int, ...]:
    answer = maximum_kplex(induced(state, pool), state.k, include=state.partial)
    if answer.interrupted:
        raise KeyboardInterrupt
    if not answer.optimal:
        raise KplexError("CP-SAT stopped before it had proved its answer optimal")
    if len(answer.vertices) < len(state.partial):
        raise KplexError(f"the partial solution {list(state.partial)} is not a {state.k}-plex")
    return answer.vertices


def _model_kplex(
    model: CpModel, adjacency: Adjacency, k: int, include: Iterable[int]
) -> dict[int, IntVar]:
    """Maximize the vertices chosen, each of which misses at most `k` of them."""
    count = len(adjacency)
    k = min(k, count)  # No vertex can miss more, and CP-SAT's integers have 64 bits.
    chosen = {vertex: model.new_bool_var("") for vertex in adjacency}
    size = model.new_int_var(0, count, "")
    model.add(size == sum(chosen.values()))
    model.maximize(size)
    for vertex, neighbors in adjacency.items():
        # Two ways to write one count. The shorter keeps a sparse graph's model sparse.
        if 2 * len(neighbors) >= count:
            limit = sum(chosen[other] for other in adjacency if other not in neighbors) <= k
        else:
            limit = size - sum(chosen[other] for other in neighbors) <= k
        model.add(limit).only_enforce_if(chosen[vertex])
    # The empty set stays feasible, so that "there is none" also ends with status OPTIMAL.
    for vertex in include:
        model.add(size == 0).only_enforce_if(~chosen[vertex])
    return chosen


def _model_connectivity(model: CpModel, adjacency: Adjacency, chosen: dict[int, IntVar]) -> None:
    """Every chosen vertex but one root has a chosen neighbor of smaller depth."""
    depth = {vertex: model.new_int_var(0, len(adjacency), "") for vertex in adjacency}
    is_root = {vertex: model.new_bool_var("") for vertex in adjacency}
    model.add_at_most_one(is_root.values())
    for vertex, neighbors in adjacency.items():
        is_parent = {other: model.new_bool_var("") for other in neighbors}
        model.add_bool_or([~chosen[vertex], is_root[vertex], *is_parent.values()])
        for other, literal in is_parent.items():
            model.add_implication(literal, chosen[other])
            model.add(depth[other] < depth[vertex]).only_enforce_if(literal)


def _solve_until_interrupted(solver: CpSolver, model: CpModel) -> tuple[str, bool]:
    """The name of the status, and whether Ctrl-C cut the search short.

    CP-SAT's own signal handler would displace Python's for good. So it searches on another
    thread while this one waits for the signal.
    """
    solver.parameters.catch_sigint_signal = False
    interrupted = False
    with ThreadPoolExecutor(max_workers=1) as executor:
        search = executor.submit(solver.solve, model)
        try:
            while not search.done():
                wait([search], timeout=0.05)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            while not search.done():  # A stop that comes before the search starts is lost.
                solver.stop_search()
                wait([search], timeout=0.05)
    return solver.status_name(search.result()), interrupted
