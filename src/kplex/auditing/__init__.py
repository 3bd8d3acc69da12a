"""The audit: a search for a state on which someone's bound is too low."""

from __future__ import annotations

import math
from collections.abc import Callable
from numbers import Integral

from kplex.auditing.cases.case import mask_of, vertices_of
from kplex.auditing.hunt import Hunt
from kplex.auditing.judge import BoundFunction, Fault, Judge, Spent, Tally
from kplex.auditing.report import AuditReport, Failure
from kplex.auditing.shrink import shrunk
from kplex.auditing.snippet import snippet
from kplex.common.arguments import positive_integer, seconds_allowed
from kplex.common.text import counted, printable
from kplex.errors import InputError, KplexError, MissingExtraError
from kplex.solving import oracle
from kplex_ref import State

__all__ = ["AuditReport", "audit"]

_SHRINK_STATES = 20_000
_SHRINK_SECONDS = 10.0
_CONFIRM_SECONDS = 30.0


def audit(
    bound: Callable[[State], object],
    *,
    seed: int = 0,
    time_limit: float | None = 30.0,
    max_states: int | None = None,
) -> AuditReport:
    """Hunt for a state that a k-plex larger than `bound(state)` extends.

    Args:
        bound: Takes a `kplex_ref.State` and returns a bound on the whole size, members included.
            If it returns a `kplex_ref.Bound` instead, each part is checked as well.
        seed: One seed always gives one sequence of states.
        time_limit: Seconds of search. Shrinking and confirming a failure come on top.
        max_states: Stop after so many states. With `time_limit=None`, the outcome does not
            depend on the speed of the machine.

    Returns:
        A report that is true if no failure turned up, so a test is `assert kplex.audit(bound)`.

    >>> def too_hopeful(state):
    ...     return len(state.partial) + min(len(state.candidates), state.k)
    >>> failure = audit(too_hopeful).failure
    >>> failure.value, failure.kplex
    (1, (0, 1))
    """
    return watched_audit(bound, seed, time_limit, max_states, lambda _doing, _share: None)


def watched_audit(
    bound: BoundFunction,
    seed: int,
    time_limit: float | None,
    max_states: int | None,
    tell: Callable[[str, float | None], None],
) -> AuditReport:
    """`audit`, which tells what it is doing, and the share of that which is done if it knows."""
    if not callable(bound):
        raise InputError(f"the bound must be a function of a State, not {bound!r}")
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise InputError(f"the seed must be an integer, not {seed!r}")
    seconds = seconds_allowed(time_limit)
    states = math.inf if max_states is None else positive_integer("max_states", max_states)
    if seconds == states == math.inf:
        raise InputError("an audit needs a time limit or a number of states")
    if seconds == 0:
        raise InputError("the time limit of an audit must be more than 0 seconds")

    name = printable(getattr(bound, "__name__", "bound"))
    judge = Judge(bound, seconds=seconds, states=states)
    hunt = Hunt(judge, seed)
    try:
        hunt.run(lambda: tell(f"searching: {counted(judge.tally.states, 'state')}", judge.used()))
    except Spent:
        notes = _what_was_tried(judge.tally, hunt.exhausted_up_to)
        return AuditReport(name, seed, judge.tally.states, None, hunt.rivals.table(name), notes)
    except Fault as found:
        fault = found

    notes = ()
    if fault.kind != "did not return":
        tell("found a failure; making it smaller", None)
        allowed = max(seconds, _SHRINK_SECONDS)
        fault = shrunk(fault, Judge(bound, seconds=allowed, states=_SHRINK_STATES), seed)
        if not _repeats(bound, fault):
            notes = ("The same state passed on a second call: the bound is random or has memory.",)
    tell("confirming the failure", None)
    fault, confirmed = _confirmed(fault)
    failure = Failure(
        fault.kind,
        fault.case.state(),
        fault.value,
        fault.part,
        vertices_of(fault.case.witness) if fault.value is not None else (),
        confirmed,
        fault.detail,
        snippet(bound, fault, returns_parts=judge.saw_parts),
    )
    return AuditReport(name, seed, judge.tally.states, failure, (), notes)


def _repeats(bound: BoundFunction, fault: Fault) -> bool:
    try:
        Judge(bound, seconds=math.inf, states=1)(fault.case)
    except Fault:
        return True
    return False


def _confirmed(fault: Fault) -> tuple[Fault, bool]:
    """Have CP-SAT solve the state, or the part, afresh. Its optimum becomes the witness."""
    if fault.value is None:
        return fault, False
    state = fault.case.state()
    pool = [v for v in state.candidates if fault.part is None or v in fault.part.vertices]
    try:
        answer = oracle.maximum_kplex(
            oracle.induced(state, pool), state.k, include=state.partial, time_limit=_CONFIRM_SECONDS
        )
    except MissingExtraError as error:
        fault.detail = f"not asked ({error})"
        return fault, False
    if answer.interrupted:
        raise KeyboardInterrupt
    if not answer.optimal:
        fault.detail = f"no answer within {_CONFIRM_SECONDS:g} s"
        return fault, False
    size = len(answer.vertices)
    if size < fault.case.witness.bit_count():
        raise KplexError(f"CP-SAT refutes the audit's own k-plex, which is a bug in kplex: {state}")
    if size > fault.case.witness.bit_count():
        fault.case = fault.case._replace(witness=mask_of(answer.vertices))
    if fault.part is None:
        fault.detail = f"confirms that the optimum is {size}"
    else:
        fault.detail = f"confirms that the part provides {size - len(state.partial)}"
    return fault, True


def _what_was_tried(tally: Tally, exhausted_up_to: int) -> tuple[str, ...]:
    most = tally.most
    notes = [
        "This is evidence, not a proof. Tried:",
        f"  states with k up to {most['k']}, up to {most['members']} members "
        f"and up to {most['candidates']} candidates",
        f"  {tally.settled:,} against the exact optimum, the rest against the best k-plex found",
        f"  {tally.tight:,} on which the bound was tight",
    ]
    if exhausted_up_to > 0:
        notes.append(f"  every state of up to {exhausted_up_to} vertices, for k up to its size")
    if tally.too_slow_from < math.inf:
        notes.append(
            f"A call was cut short for taking too long, and states of {tally.too_slow_from} "
            "vertices or more were left out from then on."
        )
    return tuple(notes)
