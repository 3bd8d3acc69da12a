"""The paper's claims as comparisons of two configurations, judged by the rules in the docs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean
from typing import NamedTuple

from kplex.bench.paper.configurations import OWN, Pair
from kplex.bench.paper.trials import GROUPS, Field

HOLDS, FAILS, MIXED, NO_EVIDENCE = "holds", "fails", "mixed", "no evidence"
LEAST_NODES = 10_000  # Below this, a time is mostly set-up, and says little of the bound.
_FASTER = 1.1
_LITTLE_FASTER = 1.25
_LITTLE_MORE = 1.05


class Contest(NamedTuple):
    new: Pair
    old: Pair
    group: str | None = None


@dataclass(frozen=True)
class Score:
    """The ratios are old over new, on the `searched` instances: solved by both, and not at once."""

    new_solved: int
    old_solved: int
    only_new: int
    only_old: int
    searched: int
    node_ratio: float | None
    time_ratio: float | None

    @property
    def has_evidence(self) -> bool:
        return bool(self.only_new or self.only_old or self.searched)


def score(field: Field, contest: Contest) -> Score:
    new, old, group = contest
    cases = field.within(group).cases
    by_new, by_old = (
        {index for index, case in enumerate(cases) if field.solves(pair, case)}
        for pair in (new, old)
    )
    both = (cases[index] for index in sorted(by_new & by_old))
    searched = [case for case in both if max(case.nodes(new), case.nodes(old)) >= LEAST_NODES]
    nodes = [max(1, case.nodes(old)) / max(1, case.nodes(new)) for case in searched]
    times = [case.seconds(old) / case.seconds(new) for case in searched]
    return Score(
        new_solved=len(by_new),
        old_solved=len(by_old),
        only_new=len(by_new - by_old),
        only_old=len(by_old - by_new),
        searched=len(searched),
        node_ratio=geometric_mean(nodes) if searched else None,
        time_ratio=geometric_mean(times) if searched else None,
    )


def _better(score: Score) -> str:
    speed = score.time_ratio or 1
    ahead = score.new_solved > score.old_solved or speed >= _FASTER
    behind = score.new_solved < score.old_solved or speed <= 1 / _FASTER
    return FAILS if not ahead else MIXED if behind else HOLDS


def _complementary(score: Score) -> str:
    return HOLDS if score.only_new and score.only_old else FAILS


def _little_better(score: Score) -> str:
    few = score.new_solved <= _LITTLE_MORE * score.old_solved
    slight = (score.time_ratio or 1) < _LITTLE_FASTER
    return FAILS if not few else HOLDS if slight else MIXED


@dataclass(frozen=True)
class PaperClaim:
    title: str
    contests: Sequence[Contest]
    rule: Callable[[Score], str] = _better

    def finding(self, score: Score) -> str:
        return self.rule(score) if score.has_evidence else NO_EVIDENCE


def verdict(findings: Sequence[str]) -> str:
    """A claim's verdict, from those of its comparisons."""
    held = findings.count(HOLDS)
    if set(findings) == {NO_EVIDENCE}:
        return NO_EVIDENCE
    word = "reproduced" if held == len(findings) else "in part" if held else "failed"
    return f"{word} ({held} of {len(findings)})"


def _contests(hosts: Sequence[str], new: str, old: str | None = None) -> list[Contest]:
    return [Contest(Pair(host, new), Pair(host, old or OWN[host].bound)) for host in hosts]


def _in_each_group(contests: Sequence[Contest]) -> list[Contest]:
    return [contest._replace(group=group) for contest in contests for group in GROUPS]


_COLORING = ["maplex"]
_PARTITION = ["kplexs", "disemkp", "kplex"]
CLAIMS = (
    PaperClaim("RelaxGCB beats GCB", _in_each_group(_contests(_COLORING, "relaxgcb"))),
    PaperClaim("RelaxPUB beats each host's own", _in_each_group(_contests(list(OWN), "relaxpub"))),
    PaperClaim("RelaxGCB complements PUB", _contests(_PARTITION, "relaxgcb"), _complementary),
    PaperClaim("Coloring adds to PUB", _contests(_PARTITION, "gcbpub")),
    PaperClaim(
        "TISUB adds something",
        _contests(_COLORING, "relaxgcb-norules")
        + _contests(_PARTITION, "relaxpub-norules", "gcbpub"),
    ),
    PaperClaim(
        "The two rules add something",
        _contests(_COLORING, "relaxgcb", "relaxgcb-norules")
        + _contests(_PARTITION, "relaxpub", "relaxpub-norules"),
    ),
    PaperClaim(
        "DisePUB alone adds little", _contests(["kplexs", "kplex"], "disepub"), _little_better
    ),
)
