"""The Markdown report on the experiments, made from stored runs alone."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence

from kplex.bench.paper import tightness
from kplex.bench.paper.claims import CLAIMS, LEAST_NODES, score, verdict
from kplex.bench.paper.configurations import ABLATIONS, COMPARISONS, Pair
from kplex.bench.paper.table1 import sections_of_table_1
from kplex.bench.paper.trials import GROUPS, Field, States, Trial, states_by_density_and_k
from kplex.bench.results.markup import bullets, sections, table
from kplex.bench.results.quantities import Quantity
from kplex.bench.results.summary import Line
from kplex.bench.suites.timings import notes, setting
from kplex.common.text import counted
from kplex_ref import BOUNDS

_WITHHELD = "**A check failed, so no claim is judged and no figure below can be trusted.**"


def markdown(lines: Sequence[Line], failures: Sequence[str]) -> str:
    cases = [Trial.of(line) for line in lines]
    field = Field.of(cases)
    texts = {
        "Failed checks": f"{_WITHHELD}\n\n{bullets(failures)}" if failures else "",
        "Setting": bullets(setting([run for line in lines for run in line.runs])),
        **({} if failures or not field.cases else _claims(field)),
        **sections_of_table_1(cases),
        **{
            f"Figure {number}": _solved_by_k(field.within(group), group)
            for number, group in enumerate(GROUPS, start=3)
        },
        "Figure 5": _solved_by_time(field),
        **_tightness(states_by_density_and_k(cases)),
        "Notes": bullets([*notes(lines), *_left_out(cases)]),
    }
    return sections(texts)


def scope(field: Field, kind: str = "") -> str:
    graphs = counted(field.graph_count(), f"{kind} graph".lstrip())
    return f"{counted(len(field.cases), 'instance')} on {graphs}, cut-off {field.cut_off:,g} s"


def _claims(field: Field) -> dict[str, str]:
    verdicts, rows = [], []
    for number, claim in enumerate(CLAIMS, start=1):
        findings = []
        for contest in claim.contests:
            own = score(field, contest)
            findings.append(claim.finding(own))
            new, old, group = contest
            rows.append(
                [
                    *(number, new.host, new.bound, old.bound, group or "all", findings[-1]),
                    *(own.new_solved, own.old_solved, own.only_new, own.only_old, own.searched),
                    *(ratio and Quantity(ratio) for ratio in (own.node_ratio, own.time_ratio)),
                ]
            )
        verdicts.append([f"{number}. {claim.title}", verdict(findings)])
    header = ["claim", "host", "new", "old", "graphs", "finding", "new solves", "old solves"]
    header += ["only new", "only old", "searched", "nodes", "time"]
    legend = (
        "`nodes` and `time` are geometric means of old over new, so above 1 favors the new bound. "
        f"They cover the `searched` instances: both solve them, one with {LEAST_NODES:,} nodes or "
        "more."
    )
    return {
        "Claims": f"{table(['claim', 'verdict'], verdicts, text_columns=2)}\n\n{scope(field)}.",
        "Comparisons": f"{table(header, rows, text_columns=6)}\n\n{legend}",
    }


def _solved_by_k(field: Field, group: str) -> str:
    if not field.cases:
        return ""
    parts = [*(field.within(k=k) for k in field.ks()), field]
    rows = [[*pair, *(len(part.times(pair)) for part in parts)] for pair in _pairs_of(COMPARISONS)]
    header = ["host", "bound", *(f"k = {k}" for k in field.ks()), "all"]
    return f"{table(header, rows, text_columns=2)}\n\nSolved, of {scope(field, group)}."


def _solved_by_time(field: Field) -> str:
    if not field.cases:
        return ""
    limits = [field.cut_off / divisor for divisor in (100, 10, 1)]
    rows = [
        [*pair, *(bisect_right(field.times(pair), limit) for limit in limits)]
        for pair in _pairs_of(ABLATIONS)
    ]
    header = ["host", "bound", *(f"{limit:,g} s" for limit in limits)]
    return f"{table(header, rows, text_columns=2)}\n\nSolved within each time, of {scope(field)}."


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
