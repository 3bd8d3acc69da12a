"""The experiments' tables, verdicts and plots, on runs with made-up figures."""

from dataclasses import replace

import pytest

from kplex.bench.paper import findings as report
from kplex.bench.paper import plots
from kplex.bench.paper.configurations import ALL, TABLE_1
from kplex.bench.paper.trials import Trial as Case
from kplex.bench.results.records import Configuration, Instance, Published, Results
from kplex.bench.results.records import RunOutcome as Outcome
from kplex.bench.results.records import RunStatus as Status
from kplex.bench.results.summary import failed_checks, summarize
from kplex_ref import BOUNDS
from tests.bench.mocks import section, stored

NEW, OLD = "maplex+relaxgcb", "maplex+gcb"


def case(graph, seconds=None, *, nodes=None, pairs=ALL, k=2, edges=40, limit=10.0, papers=None):
    """Runs of 1 s and 50,000 nodes, but for those named. A time of None is a time-out."""
    runs = []
    for name in map(str, pairs):
        time = (seconds or {}).get(name, 1)
        statistics = {"solve_seconds": time or limit, "nodes": (nodes or {}).get(name, 50_000)}
        run = replace(
            stored(time_limit=limit),
            instance=Instance(graph, k, "c", 10, edges),
            configuration=Configuration(name, False, "b", {}),
            outcome=Outcome(Status.SOLVED if time else Status.TIMEOUT, 4, "", statistics),
            published=papers and papers.get(name, Published()),
        )
        runs.append(run)
    return runs


def lines(*cases):
    return summarize(Results(run for runs in cases for run in runs))


def text(*cases):
    return report.markdown(lines(*cases), failed_checks(lines(*cases)))


def comparison(markdown, claim):
    return next(row for row in section(markdown, "Comparisons") if row["claim"] == str(claim))


@pytest.mark.parametrize(
    ("times", "finding"),
    [
        ([(1, None)], "holds"),
        ([(1, 2)], "holds"),
        ([(1, 1.05)], "fails"),
        ([(2, 1)], "fails"),
        ([(None, 1)], "fails"),
        ([(1, None), (None, 1)], "fails"),
        ([(1, None), (2, 1)], "mixed"),
        ([(None, 1), (1, 2)], "mixed"),
        ([(None, None)], "no evidence"),
    ],
)
def test_better_means_ahead_on_one_measure_and_behind_on_neither(times, finding):
    cases = [case(f"g{i}", {NEW: new, OLD: old}) for i, (new, old) in enumerate(times)]
    assert comparison(text(*cases), 1)["finding"] == finding


@pytest.mark.parametrize(
    ("new", "old", "finding"), [(1, 1.2, "holds"), (1, 1.3, "mixed"), (1, None, "fails")]
)
def test_little_means_neither_more_solved_nor_much_faster(new, old, finding):
    row = comparison(text(case("g", {"kplexs+disepub": new, "kplexs+pub": old})), 7)
    assert row["finding"] == finding


def test_complementary_means_that_each_solves_one_alone():
    one, other = case("g", {"kplexs+pub": None}), case("h", {"kplexs+relaxgcb": None})
    assert comparison(text(one), 3)["finding"] == "fails"
    assert comparison(text(one, other), 3)["finding"] == "holds"


def test_ratios_leave_out_what_preprocessing_solves():
    markdown = text(
        case("a", {OLD: 2}, nodes={OLD: 100_000}),
        case("b", {OLD: 8}, nodes={OLD: 900_000}),
        case("trivial", {NEW: 9}, nodes={NEW: 5, OLD: 9999}),
        case("sparse", {OLD: 0.5}, edges=6),
    )
    row = comparison(markdown, 1)
    assert (row["searched"], row["nodes"], row["time"]) == ("2", "6.00", "4.00")
    verdicts = [row["verdict"] for row in section(markdown, "Claims")]
    assert (verdicts[0], verdicts[3]) == ("in part (1 of 2)", "failed (0 of 3)")
    assert verdicts[6] == "reproduced (2 of 2)"


def test_figures_count_whole_instances_under_the_lowest_cut_off_that_was_met():
    cases = [
        case("a", {OLD: None}, limit=2.0),
        case("b", {OLD: 3, NEW: 0.1}, k=3, limit=60.0),
        case("c", limit=1.5, k=3),
        case("only in table 1", {OLD: None}, pairs=TABLE_1, limit=0.5),
    ]
    markdown = text(*cases)
    assert "3 instances on 3 dense graphs, cut-off 2 s" in markdown
    assert "Figure 4" not in markdown
    assert [list(row.values()) for row in section(markdown, "Figure 3")[:2]] == [
        ["maplex", "gcb", "0", "1", "1"],
        ["maplex", "relaxgcb", "1", "2", "3"],
    ]
    assert list(section(markdown, "Figure 5")[2].values()) == ["maplex", "relaxgcb", "0", "1", "3"]

    drawn = dict(plots.figures([Case.of(line) for line in lines(*cases)]))
    assert drawn.keys() == {"figure-3", "figure-5"}
    assert [list(line.get_ydata()) for line in drawn["figure-3"].axes[0].lines[:2]] == [
        [0, 1],
        [1, 2],
    ]
    curve = drawn["figure-5"].axes[0].lines[2]
    assert curve.get_xydata()[1:].tolist() == [[0.1, 1], [1, 2], [1, 3], [2, 3]]


def test_table_1_sets_our_figures_beside_the_papers():
    new = "maplex+relaxpub"
    papers = {new: Published(1000, 4.015, 46.1), OLD: Published(8000, 1615.0)}
    markdown = text(
        case("near", nodes={new: 2000, OLD: 6000}, papers=papers),
        case("far", {OLD: None}, nodes={new: 4000, OLD: 8000}, papers=papers),
        case("open", {new: None}, nodes={new: 1000, OLD: 2000}, papers=papers),
        case("not the paper's"),
    )
    assert [" | ".join([*row.values()][2:]) for row in section(markdown, "Table 1, maplex")] == [
        "2,000 (1,000) | 1.00 (4.015) | (46.1) | 6,000 (8,000) | 1.00 (1,615) | 3.00 | 2.00",
        "4,000 (1,000) | 1.00 (4.015) | (46.1) | > 8,000 (8,000) | > 10 (1,615) | ≥ 2.00 | 4.00",
        "> 1,000 (1,000) | > 10 (4.015) | (46.1) | 2,000 (8,000) | 1.00 (1,615) | ≤ 2.00 | ≥ 1.00",
    ]
    summary = section(markdown, "Table 1")[0]
    assert (summary["fewer nodes"], summary["more nodes"]) == ("2", "0")
    assert (summary["mean saving"], summary["paper's saving"]) == ("3.00 on 1", "8.00 on 1")
    assert (summary["ratio within 3"], summary["mean ratio"]) == ("1 of 2", "2.83 on 2")


@pytest.mark.parametrize(
    ("outcome", "message"),
    [
        (Outcome(Status.SOLVED, 3), "it claims size 3, but a k-plex of 4 was found"),
        (Outcome(Status.TIMEOUT, 5), "it claims size 4, but a k-plex of 5 was found"),
        (Outcome(Status.TIMEOUT, 2, "", {"upper_bound": 3}), "it proves at most 3"),
    ],
    ids=["proved", "found", "bounded"],
)
def test_sizes_that_contradict_each_other_leave_no_claim_judged(outcome, message):
    first, *others = case("g")
    markdown = text([replace(first, outcome=outcome), *others])
    assert message in markdown.split("## Setting")[0]
    assert "## Claims" not in markdown


def test_tightness_pools_the_states_of_a_band():
    def probed(graph, edges, status=Status.SOLVED, **sums):
        (run,) = case(graph, pairs=["tightness"], edges=edges)
        statistics = {"states": sums.pop("states"), "exact": sums.pop("exact")}
        statistics |= {f"{bound}.{key}": value for bound in BOUNDS for key, value in sums.items()}
        return [replace(run, outcome=Outcome(status, statistics=statistics))]

    markdown = text(
        probed("a", 40, states=1, exact=5, value=5, tight=1, seconds=1e-6),
        probed("b", 45, states=3, exact=10, value=20, tight=0, seconds=1e-6),
        probed("c", 45, Status.TIMEOUT, states=9, exact=9),
        probed("edgeless", 0, states=0, exact=0),
    )
    (tight,), (cost,) = section(markdown, "Tightness"), section(markdown, "Cost")
    assert (tight["density"], tight["pub"], cost["pub"]) == ("0.8 to 1", "2.50 (25%)", "500")
    assert "leaves out 1 run" in markdown
