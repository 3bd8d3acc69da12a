"""The engine that asks the CP-SAT oracle."""

from collections.abc import Iterator, Sequence, Set

from kplex.solving import oracle
from kplex.solving.engines import Answer, Monitor, OutOfTime, Question
from kplex.solving.engines.adjacency import Adjacency
from kplex.solving.method import Method

oracle.load_solver()  # before any clock starts, since an import cannot be cut short


def search(question: Question, monitor: Monitor, method: Method) -> None:
    found = _ask(question, frozenset(), monitor, method.local_threads)
    # Only the status OPTIMAL may close the gap.
    open_gap = min(len(found.vertices) + 1, question.graph.vertex_count)
    upper_bound = found.upper_bound if found.optimal else max(found.upper_bound, open_gap)
    monitor.record(Answer(found.vertices, upper_bound, found.nodes))
    if found.interrupted:
        raise KeyboardInterrupt


def ties(question: Question, monitor: Monitor, method: Method) -> Iterator[Sequence[int]]:
    """Lawler's method: the other optima divide by the first member of this one that they lack."""
    size = len(monitor.answer.vertices)
    open_questions = [(question, frozenset[int]())]
    while open_questions:
        question, excluded = open_questions.pop()
        found = _ask(question, excluded, monitor, method.local_threads)
        if found.interrupted:
            raise KeyboardInterrupt
        if len(found.vertices) == size:
            yield found.vertices
            free = [vertex for vertex in found.vertices if vertex not in question.include]
            open_questions += [
                (question._replace(include=(*question.include, *free[:kept])), excluded | {lacked})
                for kept, lacked in enumerate(free)
            ]
        elif not found.optimal:
            raise OutOfTime


def _ask(question: Question, excluded: Set[int], monitor: Monitor, threads: int) -> oracle.Answer:
    return oracle.maximum_kplex(
        Adjacency(question.graph, monitor.tick, excluded),
        question.k,
        include=question.include,
        connected=question.connected,
        time_limit=monitor.remaining,
        threads=threads,
    )
