"""What an audit found, as data and as text."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from kplex.auditing.judge import Kind
from kplex.auditing.rivals import Tightness
from kplex.common.text import counted, printable
from kplex_ref import Part, State


@dataclass(frozen=True)
class Failure:
    """A state on which the bound fails.

    If a value is too low, `kplex` is a k-plex that beats it. `confirmed` says whether CP-SAT
    agreed; it is False only if CP-SAT was not asked, is not installed or ran out of time.
    """

    kind: Kind
    state: State
    value: int | None
    part: Part | None
    kplex: tuple[int, ...]
    confirmed: bool
    detail: str
    snippet: str


@dataclass(frozen=True, repr=False)
class AuditReport:
    """The outcome of `kplex.audit`. It is true if the bound passed, and it prints in full."""

    name: str
    seed: int
    states: int
    failure: Failure | None
    tightness: tuple[Tightness, ...]
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """No failure turned up. That is evidence, not proof."""
        return self.failure is None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        tried = f"{counted(self.states, 'state')}, seed {self.seed}"
        if self.failure is None:
            blocks = [f"PASSED: no counterexample to {self.name} ({tried})"]
            blocks += ["\n".join(self.notes), _table(self.tightness)]
        else:
            blocks = [f"FAILED: {self.name} {_HEADLINES[self.failure.kind]} ({tried})"]
            blocks += [_state(self.failure.state), _evidence(self.failure), "\n".join(self.notes)]
            blocks += ["As a test:", self.failure.snippet]
        return "\n\n".join(filter(None, blocks))


_HEADLINES: dict[Kind, str] = {
    "too low": "is too low",
    "part too low": "has a part whose capacity is too low",
    "raised": "raised an exception",
    "not an integer": "did not return an integer",
    "did not return": "did not return",
}


def _row(label: str, value: object) -> str:
    return textwrap.fill(
        str(value) or "none",
        width=100,
        initial_indent=f"  {label:<12}",
        subsequent_indent=" " * 14,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _spaced(items: Iterable[object]) -> str:
    return " ".join(map(str, items))


def _state(state: State) -> str:
    pairs = [(one, other) for other in state.adjacency for one in range(other)]
    edges = [f"{u}-{v}" for u, v in sorted(pairs) if v in state.adjacency[u]]
    absent = [f"{u}-{v}" for u, v in sorted(pairs) if v not in state.adjacency[u]]
    if len(edges) > 40 and len(absent) < len(edges):
        edges = ["all", "but", *absent] if absent else ["all"]
    outsiders = sorted(state.adjacency.keys() - {*state.partial, *state.candidates})
    rows = [
        _row("k", state.k),
        _row("partial", _spaced(state.partial)),
        _row("candidates", _spaced(state.candidates)),
        _row("their slack", _spaced(map(state.slack, state.candidates))),
        *([_row("neither", _spaced(outsiders))] if outsiders else []),
        _row("edges", _spaced(edges) if len(edges) <= 400 else "as in the test below"),
    ]
    return "\n".join(rows)


def _evidence(failure: Failure) -> str:
    if failure.value is None:
        label = {"raised": "raised", "not an integer": "returned"}.get(failure.kind, "stopped")
        return _row(label, printable(failure.detail))
    claim = _row("bound", failure.value)
    if part := failure.part:
        claim = _row("part", f"{_spaced(sorted(part.vertices))} (capacity {part.capacity})")
    size = counted(len(failure.kplex), "vertex", "vertices")
    plex = _row(f"{failure.state.k}-plex", f"{_spaced(failure.kplex)} ({size})".strip())
    return "\n".join((claim, plex, _row("CP-SAT", failure.detail)))


def _table(rows: tuple[Tightness, ...]) -> str:
    if not rows:
        return ""
    width = max(len(row.name) for row in rows)
    lines = [
        f"Beside the built-in bounds, on {counted(rows[0].states, 'state')} of known optimum:",
        f"  {'':<{width}}  tight  mean gap  yours lower  yours higher",
    ]
    for row in rows:
        line = f"  {row.name:<{width}}  {row.tight / row.states:5.0%}  {row.mean_gap:8.2f}"
        lines.append(line if row is rows[0] else f"{line}  {row.lower:11}  {row.higher:12}")
    return "\n".join(lines)
