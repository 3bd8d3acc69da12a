"""The Markdown report on the experiments, made from stored runs alone."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence

from kplex.bench.paper import tightness
from kplex.bench.paper.configurations import ABLATIONS, COMPARISONS, Pair
from kplex.bench.paper.table1 import rows_of_table_1, sections_of_table_1
from kplex.bench.paper.trials import GROUPS, Field, States, Trial, states_by_density_and_k
from kplex.bench.paper.verdicts import sections_of_claims
from kplex.bench.results.markup import bullets, sections, table
from kplex.bench.results.summary import Line
from kplex.bench.suites.timings import notes, setting
from kplex.common.text import counted
from kplex_ref import BOUNDS

_WITHHELD = "**A check failed, so no claim is judged and no figure below can be trusted.**"


def markdown(lines: Sequence[Line], failures: Sequence[str]) -> str:
    cases = [Trial.of(line) for line in lines]
    field, table_1 = Field.of(cases), rows_of_table_1(cases)
    texts = {
        "Failed checks": f"{_WITHHELD}\n\n{bullets(failures)}" if failures else "",
        **({} if failures else sections_of_claims(field, table_1)),
        "Setting": bullets(setting([run for line in lines for run in line.runs])),
        **sections_of_table_1(table_1.cases),
        **{
            f"Figure {number}": _solved_by_k(field.within(group), group)
            for number, group in enumerate(GROUPS, start=3)
        },
        "Figure 5": _solved_by_time(field),
        **_tightness(states_by_density_and_k(cases)),
        "Notes": bullets([*notes(lines), *_left_out(cases)]),
    }
    return sections(texts)


def _solved_by_k(field: Field, group: str) -> str:
    if not field.cases:
        return ""
    parts = [*(field.within(ks=[k]) for k in field.ks()), field]
    rows = [[*pair, *(len(part.times(pair)) for part in parts)] for pair in _pairs_of(COMPARISONS)]
    header = ["host", "bound", *(f"k = {k}" for k in field.ks()), "all"]
    return f"{table(header, rows, text_columns=2)}\n\nSolved, of {field.scope(group)}."


def _solved_by_time(field: Field) -> str:
    if not field.cases:
        return ""
    limits = [field.cut_off / divisor for divisor in (100, 10, 1)]
    rows = [
        [*pair, *(bisect_right(field.times(pair), limit) for limit in limits)]
        for pair in _pairs_of(ABLATIONS)
    ]
    header = ["host", "bound", *(f"{limit:,g} s" for limit in limits)]
    return f"{table(header, rows, text_columns=2)}\n\nSolved within each time, of {field.scope()}."


def _pairs_of(bounds: Mapping[str, Sequence[str]]) -> list[Pair]:
    return [Pair(host, bound) for host, own in bounds.items() for bound in own]


def _tightness(bands: Mapping[str, Mapping[int, States]]) -> dict[str, str]:
    def tabled(cell: Callable[[States, str], str], legend: str) -> str:
        rows = [
            [band, k, states.count, *(cell(states, bound) for bound in BOUNDS)]
            for band, by_k in bands.items()
            for k, states in by_k.items()
        ]
        header = ["density", "k", "states", *BOUNDS]
        return f"{table(header, rows, text_columns=1)}\n\n{legend}" if rows else ""

    return {
        "Tightness": tabled(
            lambda states, bound: (
                f"{states.excess(bound):.2f} ({states.percent_tight(bound):.0f}%)"
            ),
            "Mean vertices above the exact value, and the share of states with none.",
        ),
        "Cost": tabled(
            lambda states, bound: f"{states.nanoseconds(bound):,.0f}", "Mean nanoseconds a call."
        ),
    }


def _left_out(cases: Sequence[Trial]) -> list[str]:
    name = tightness.NAME
    count = sum(name in case.runs and not case.solved(name) for case in cases)
    return [f"Tightness leaves out {counted(count, 'run')} that did not finish."] if count else []
