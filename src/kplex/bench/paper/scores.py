"""What the runs say about a new bound against an old one in the same host."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kplex.bench.paper.configurations import OWN, Pair
from kplex.bench.paper.trials import Field
from kplex.bench.results import intervals
from kplex.bench.results.intervals import Interval

_CLEAR_WIN = 2  # times as fast, which noise in a single run does not reach


class Contest(NamedTuple):
    new: Pair
    old: Pair
    group: str | None = None


def contests(hosts: Sequence[str], new: str, old: str | None = None) -> list[Contest]:
    """The old bound is each host's own, unless one is named."""
    return [Contest(Pair(host, new), Pair(host, old or OWN[host].bound)) for host in hosts]


@dataclass(frozen=True)
class Score:
    """A ratio is old over new, so above 1 favors the new bound. None means no instance counts."""

    new_solved: int
    old_solved: int
    gain: Interval | None  # in instances solved
    timed: int  # the instances that enter the speed-up
    speed_up: Interval | None
    saving: Interval | None  # of nodes, on the instances that both solve
    new_wins: Interval | None  # the instances on which it is clearly the faster
    old_wins: Interval | None


def score(field: Field, *pooled: Contest) -> Score:
    new_solved = old_solved = 0
    gains, speeds, timed, savings = [], [], [], []
    for new, old, group in pooled:
        for case in field.within(group).cases:
            graph = case.instance.graph
            by_new, by_old = field.solves(new, case), field.solves(old, case)
            new_solved, old_solved = new_solved + by_new, old_solved + by_old
            gains.append((graph, by_new - by_old))
            before, after = field.clamped(old, case), field.clamped(new, case)
            speeds.append((graph, before / after))
            # Two time-outs, or two instant solves, would pass for evidence that the two are equal.
            if min(before, after) < field.cut_off and max(before, after) > field.floor:
                timed.append(speeds[-1])
            if by_new and by_old:
                savings.append((graph, max(1, case.nodes(old)) / max(1, case.nodes(new))))
    return Score(
        new_solved=new_solved,
        old_solved=old_solved,
        gain=intervals.total(gains),
        timed=len(timed),
        speed_up=intervals.geometric_mean(timed),
        saving=intervals.geometric_mean(savings),
        new_wins=intervals.total((graph, speed >= _CLEAR_WIN) for graph, speed in speeds),
        old_wins=intervals.total((graph, speed <= 1 / _CLEAR_WIN) for graph, speed in speeds),
    )
