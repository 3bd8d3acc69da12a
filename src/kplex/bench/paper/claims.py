"""The paper's claims, each with its test. docs/experiments.md states the same tests in words.

The quotations are from section 5 of Zheng, Jin and He, arXiv 2301.07300.
"""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from kplex.bench.paper.configurations import OWN
from kplex.bench.paper.scores import Contest, Score, contests
from kplex.bench.paper.trials import GROUPS
from kplex.bench.results.intervals import Interval

SIGNIFICANT = 1.25  # the speed-up that parts "significantly" from "hardly"
SEVERAL_ORDERS = 100


class Verdict(StrEnum):
    """From the worst for the paper to the best."""

    CONTRADICTED = "contradicted"
    UNDECIDED = "undecided"
    REPRODUCED = "reproduced"


class Finding(NamedTuple):
    """The outcome of one comparison. The higher its `support`, the better for the claim."""

    verdict: Verdict
    support: float
    evidence: str

    @property
    def strength(self) -> tuple[int, float]:
        return list(Verdict).index(self.verdict), self.support


_NO_EVIDENCE = Finding(Verdict.UNDECIDED, 0, "no instance counts")


def _verdict(*, shown: bool, refuted: bool) -> Verdict:
    return Verdict.REPRODUCED if shown else Verdict.CONTRADICTED if refuted else Verdict.UNDECIDED


def improves(score: Score, margin: float = 1) -> Finding:
    """The speed-up decides, unless the instances solved speak against it."""
    speed_up, gain = score.speed_up, score.gain
    if not speed_up or not gain:
        return _NO_EVIDENCE
    verdict = _verdict(
        shown=speed_up.low > margin and score.new_solved >= score.old_solved,
        refuted=speed_up.high < margin and gain.low <= 0,
    )
    solved = f"solving {score.new_solved} against {score.old_solved}"
    return Finding(verdict, speed_up.value, f"speed-up {speed_up.shown()}, {solved}")


_improves_significantly = partial(improves, margin=SIGNIFICANT)


def _hardly_improves(score: Score) -> Finding:
    """A significant gain has to be ruled out; it is not enough that none was shown."""
    verdict, support, evidence = _improves_significantly(score)
    shown, refuted = verdict is Verdict.CONTRADICTED, verdict is Verdict.REPRODUCED
    return Finding(_verdict(shown=shown, refuted=refuted), -support, evidence)


def _complements(score: Score) -> Finding:
    new, old = score.new_wins, score.old_wins
    if not new or not old or not score.timed:
        return _NO_EVIDENCE
    verdict = _verdict(shown=min(new.low, old.low) > 0, refuted=min(new.high, old.high) == 0)
    evidence = f"wins {whole(new)}, losses {whole(old)}"
    return Finding(verdict, min(new.value, old.value), evidence)


def _saves_orders(score: Score) -> Finding:
    if not (saving := score.saving):
        return _NO_EVIDENCE
    verdict = _verdict(shown=saving.low > SEVERAL_ORDERS, refuted=saving.high < SEVERAL_ORDERS)
    return Finding(verdict, saving.value, f"saving {saving.shown()}")


def whole(count: Interval) -> str:
    return count.shown(round)


class PaperClaim(NamedTuple):
    """It is only as good as the weakest of its comparisons."""

    title: str
    words: str
    contests: Sequence[Contest]
    test: Callable[[Score], Finding]
    on_table_1: bool = False


def _in_each_group(each: Sequence[Contest]) -> list[Contest]:
    return [contest._replace(group=group) for contest in each for group in GROUPS]


_EVERY, _COLORING, _PARTITION = list(OWN), ["maplex"], ["kplexs", "disemkp", "kplex"]
CLAIMS = (
    PaperClaim(
        "RelaxGCB against GCB",
        "significantly outperforms",
        _in_each_group(contests(_COLORING, "relaxgcb")),
        _improves_significantly,
    ),
    PaperClaim(
        "RelaxPUB against each host's own bound",
        "significantly improves all the baselines in solving both dense and massive sparse graphs",
        _in_each_group(contests(_EVERY, "relaxpub")),
        _improves_significantly,
    ),
    PaperClaim(
        "RelaxGCB against the partition bound",
        "is complementary to PUB",
        contests(_PARTITION, "relaxgcb"),
        _complements,
    ),
    PaperClaim(
        "GCBPUB against the partition bound",
        "better than the baselines",
        contests(_PARTITION, "gcbpub"),
        improves,
    ),
    PaperClaim(
        "TISUB against GCB",
        "a significant improvement",
        contests(_COLORING, "relaxgcb-norules")
        + contests(_PARTITION, "relaxpub-norules", "gcbpub"),
        _improves_significantly,
    ),
    PaperClaim(
        "Rules 1 and 2 against TISUB alone",
        "can further improve TISUB",
        contests(_COLORING, "relaxgcb", "relaxgcb-norules")
        + contests(_PARTITION, "relaxpub", "relaxpub-norules"),
        improves,
    ),
    PaperClaim(
        "DisePUB against PUB",
        "can hardly improve kPlexS and KPLEX",
        contests(["kplexs", "kplex"], "disepub"),
        _hardly_improves,
    ),
    PaperClaim(
        "RelaxPUB's nodes in Table 1",
        "reducing its search tree sizes by several orders of magnitude",
        contests(_EVERY, "relaxpub"),
        _saves_orders,
        on_table_1=True,
    ),
)

# The U-MkP study (PVLDB 2025) disputes that coloring adds anything to the partition bound.
DISPUTED = contests(_PARTITION, "relaxpub", "disepub")
