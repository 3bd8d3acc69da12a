"""Which states to try: several searches that take turns, each with its share of the effort.

A search is a generator that yields the size of each state it has tried. Effort is reckoned from
those sizes and never from a clock, so one seed always gives one sequence of states.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from random import Random
from typing import NamedTuple, NoReturn

from kplex.auditing.cases.blocks import block_case
from kplex.auditing.cases.case import Case, mask_of
from kplex.auditing.cases.embedding import Setting
from kplex.auditing.cases.exact import best_extension
from kplex.auditing.cases.moves import relabeled
from kplex.auditing.cases.planting import planted_case
from kplex.auditing.judge import EXACT_EFFORT, Judge
from kplex.auditing.rivals import Rivals
from kplex.auditing.walk import Stop, walk

Strategy = Iterator[int]
EXHAUSTIVE_UP_TO = 5


class Scale(NamedTuple):
    """The most of each that a new state has."""

    k: int
    members: int
    planted: int
    decoys: int
    block: int  # candidates in one block
    joined: int  # small states joined to one


SMALL = Scale(k=6, members=7, planted=8, decoys=5, block=5, joined=0)
MEDIUM = Scale(k=12, members=13, planted=14, decoys=10, block=8, joined=2)
LARGE = Scale(k=32, members=36, planted=44, decoys=36, block=18, joined=6)
HUGE = Scale(k=300, members=80, planted=280, decoys=6, block=0, joined=2)


class Hunt:
    """The searches of one audit. `run` ends only when the judge raises."""

    def __init__(self, judge: Judge, seed: int) -> None:
        self.exhausted_up_to = -1  # every state of so many vertices has been tried
        self.rivals = Rivals()
        self._judge = judge
        self._seed = seed
        self._rng = Random(f"hunt {seed}")
        self._tight: deque[Case] = deque(maxlen=256)
        self._leads: deque[tuple[Case, Setting | None]] = deque(maxlen=32)

    def run(self, after_turn: Callable[[], None]) -> NoReturn:
        """Give each turn to the search that is furthest behind its share."""
        searches = [
            (self._exhaustive(), 7),
            (self.rivals.sample(self._judge, self._seed), 4),
            (self._fresh(SMALL), 9),
            (self._fresh(MEDIUM), 6),
            (self._follow_leads(), 10),
            (self._walks(SMALL), 4),
            (self._walks(MEDIUM), 3),
            (self._embedded(MEDIUM), 5),
            (self._embedded(LARGE), 10),
            (self._fresh(LARGE), 3),
            (self._walks(LARGE), 1),
            (self._fresh(HUGE), 3),
            (self._embedded(HUGE._replace(planted=0)), 2),
        ]
        # The later ones start in debt, so that a bound meets the smallest states first.
        queue = [(_effort(5) * index**2, index) for index in range(len(searches))]
        while True:
            spent, index = heapq.heappop(queue)
            search, share = searches[index]
            if (size := next(search, None)) is not None:
                heapq.heappush(queue, (spent + _effort(size) / share, index))
            after_turn()

    def _exhaustive(self) -> Strategy:
        for size in range(EXHAUSTIVE_UP_TO + 1):
            for case in all_cases(size):
                self._judge(case)
                yield size
            self.exhausted_up_to = size

    def _fresh(self, scale: Scale) -> Strategy:
        """New states, one look at each."""
        while True:
            stop = self._look_at(self._new_case(scale))
            if scale is SMALL and stop.gap == 0 and stop.case.decoys:
                self._tight.append(stop.case)
            yield stop.size

    def _embedded(self, scale: Scale) -> Strategy:
        """Small states on which the bound was tight, joined, padded and lifted."""
        rng = self._rng
        while True:
            count = rng.choice((0, 0, 0, 1, 2, rng.randint(0, scale.joined)))
            cores = [rng.choice(self._tight) for _ in range(count)] if self._tight else []
            core = self._tight.pop() if self._tight else self._new_case(SMALL)
            members = rng.choice((0, 0, rng.randint(0, scale.members)))
            planted = rng.choice((0, 0, rng.randint(0, scale.planted)))
            cores.append(planted_case(rng, core.k, members, planted, 0))
            rng.shuffle(cores)
            cut = rng.randint(0, len(cores))
            lift = rng.random() < (0.3 if count or members or planted else 1)
            setting = Setting(cores[:cut], cores[cut:], rng.randint(1, scale.k) if lift else 1)
            yield self._look_at(core, setting).size

    def _look_at(self, case: Case, setting: Setting | None = None) -> Stop:
        stop = self._visit(case, setting)
        if stop.undercuts:
            self._leads.append((stop.case, setting))
        return stop

    def _follow_leads(self) -> Strategy:
        """Walks from the states on which the bound undercuts a valid one, small ones first."""
        while True:
            if not self._leads:
                yield 10
                continue
            lead = min(self._leads, key=lambda lead: lead[0].size * self._rng.random())
            self._leads.remove(lead)
            visit = partial(self._visit, setting=lead[1])
            yield from walk(self._rng, visit, lead[0], decoys=0, steps=50)

    def _walks(self, scale: Scale) -> Strategy:
        rng = self._rng
        while True:
            start = self._new_case(scale)
            decoys, steps = rng.randint(1, scale.decoys), rng.choice((15, 40, 120))
            yield from walk(rng, self._visit, start, decoys=decoys, steps=steps)

    def _visit(self, case: Case, setting: Setting | None = None) -> Stop:
        if setting is None:
            case, gap = self._judge(case)
            whole = case
        else:
            # The exact search is cheap on the small state, and its result carries over.
            witness, _ = best_extension(case, mask_of(case.candidates), effort=EXACT_EFFORT)
            case = case._replace(witness=witness)
            whole, gap = self._judge(setting.around(case), effort=4)
        undercuts = gap <= 3 and whole.size <= 100 and self.rivals.undercuts(whole, gap)
        return Stop(case, gap, undercuts, whole.size)

    def _new_case(self, scale: Scale) -> Case:
        rng = self._rng
        k = rng.randint(2, scale.k) if rng.random() < 0.95 else 1
        if scale.block and rng.random() < 0.6:
            case = block_case(rng, k, scale.block)
        else:
            members = rng.randint(0, rng.choice((scale.members, min(scale.members, k))))
            planted = max(rng.randint(0, scale.planted), rng.randint(0, scale.planted))
            decoys = rng.randint(0, rng.choice((2, scale.decoys, scale.decoys)))
            case = planted_case(rng, k, members, planted, decoys)
        return relabeled(rng, case) if rng.random() < 0.3 else case


def _effort(size: int) -> float:
    """Roughly what a state of this many vertices costs a bound written in plain Python."""
    return 40 + size**2 / (1 + size / 200)


def all_cases(size: int) -> Iterator[Case]:
    """Every state of `size` vertices without outsiders, for each `k` up to `size`.

    The members are the first vertices and the graphs are labeled, which covers every order.
    """
    pairs = list(combinations(range(size), 2))
    vertices = tuple(range(size))
    for absent in range(1 << len(pairs)):
        clique = Case(1, tuple(1 << vertex for vertex in vertices), (), vertices)
        graph = clique.flipping(pair for bit, pair in enumerate(pairs) if absent >> bit & 1)
        for k in range(1, max(1, size) + 1):
            for members in range(size + 1):
                case = Case(k, graph.misses, vertices[:members], vertices[members:])
                repaired = case.repaired()
                if repaired and repaired.candidates == case.candidates:
                    yield repaired
