"""The experiments' tables, verdicts and plots, on runs with made-up figures."""

from dataclasses import replace

import pytest

from kplex.bench.paper import findings as report
from kplex.bench.paper import plots
from kplex.bench.paper.claims import CLAIMS
from kplex.bench.paper.configurations import ALL, OWN, TABLE_1
from kplex.bench.paper.scores import score
from kplex.bench.paper.trials import Field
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


def judged(claim, new, old, times):
    """The claim's first comparison, with each pair of times on a graph of its own."""
    cases = [case(f"g{i}", {new: ours, old: theirs}) for i, (ours, theirs) in enumerate(times)]
    contest = CLAIMS[claim - 1].contests[0]
    assert (str(contest.new), str(contest.old)) == (new, old)
    return CLAIMS[claim - 1].test(score(Field.of(map(Case.of, lines(*cases))), contest)).verdict


NOISY = [(1, 4), (1, 3), (1, 0.5), (1, 5), (1, 0.4), (1, 2)]  # 1.7 times as fast on average


@pytest.mark.parametrize(
    ("times", "significant", "better", "hardly"),
    [
        ([(1, 2)] * 6, "reproduced", "reproduced", "contradicted"),
        ([(1, None)] * 6, "reproduced", "reproduced", "contradicted"),
        ([(1, 1.1)] * 6, "contradicted", "reproduced", "reproduced"),
        ([(2, 1)] * 6, "contradicted", "contradicted", "reproduced"),
        ([(None, 1)] * 6, "contradicted", "contradicted", "reproduced"),
        (NOISY, "undecided", "undecided", "undecided"),
        ([(1, 9)] * 4, "undecided", "undecided", "undecided"),
        ([(None, None), (0.001, 0.009)] * 6, "undecided", "undecided", "undecided"),
        ([(1, 2)] * 6 + [(None, None)] * 30, "reproduced", "reproduced", "contradicted"),
        ([(1, 9)] * 12 + [(None, 9)], "undecided", "undecided", "undecided"),
        ([(9, None)] * 6, "undecided", "reproduced", "undecided"),
    ],
    ids=[
        *("faster", "solves more", "slightly faster", "slower", "solves fewer", "within noise"),
        *("too few graphs", "no time says anything", "time-outs do not dilute"),
        *("faster but solves fewer", "slightly faster but solves more"),
    ],
)
def test_only_an_interval_beyond_the_margin_decides(times, significant, better, hardly):
    assert judged(1, NEW, OLD, times) == significant
    assert judged(4, "kplexs+gcbpub", "kplexs+pub", times) == better
    assert judged(7, "kplexs+disepub", "kplexs+pub", times) == hardly


@pytest.mark.parametrize(
    ("wins", "losses", "verdict"),
    [(6, 6, "reproduced"), (1, 11, "undecided"), (0, 12, "contradicted"), (12, 0, "contradicted")],
)
def test_complementary_means_that_each_wins_clearly_and_not_by_chance(wins, losses, verdict):
    times = [(1, 2)] * wins + [(None, 1)] * losses + [(1, 1.9), (1.9, 1)]
    assert judged(3, "kplexs+relaxgcb", "kplexs+pub", times) == verdict


def test_many_values_of_k_on_one_graph_are_one_witness():
    row = comparison(text(*(case("g", {OLD: 4}, k=k) for k in range(2, 12))), 1)
    assert (row["verdict"], row["speed-up"]) == ("undecided", "4.00 (too few graphs)")


def test_the_report_opens_with_each_claims_weakest_comparison():
    dense = [case(f"d{i}", {OLD: 3}) for i in range(6)]
    sparse = [case(f"s{i}", {NEW: None, OLD: 5}, edges=6) for i in range(6)]
    markdown = text(*dense, *sparse)
    assert markdown.startswith("## Claims\n\n| claim")
    assert section(markdown, "Claims")[0] == {
        "claim": "1. RelaxGCB against GCB",
        "paper": '"significantly outperforms"',
        "here": "1 of 2 hold; `maplex`, sparse: speed-up 0.500 (0.500 to 0.500), "
        "solving 0 against 6",
        "verdict": "contradicted",
    }
    assert section(text(*dense), "Claims")[0]["verdict"] == "undecided"


def test_the_quotations_are_the_papers(shared):
    paper = (shared / "paper.txt").read_text(encoding="utf-8")
    assert [claim.words for claim in CLAIMS if claim.words not in paper] == []


def table_1_row(graph, saving, **changes):
    """Each host with its own bound takes 100 s, and `saving` times the nodes."""
    own = [str(pair) for pair in OWN.values()]
    seconds, nodes = dict.fromkeys(own, 100), dict.fromkeys(own, 50_000 * saving)
    options = {"pairs": TABLE_1, "limit": 300.0, "papers": {OLD: Published(1)}} | changes
    return case(graph, seconds, nodes=nodes, **options)


@pytest.mark.parametrize(
    ("savings", "verdict"),
    [([200] * 6, "reproduced"), ([50] * 6, "contradicted"), ([10, 10_000] * 3, "undecided")],
)
def test_several_orders_of_magnitude_are_at_least_two(savings, verdict):
    rows = [table_1_row(f"t{i}", saving) for i, saving in enumerate(savings)]
    (claim,) = section(text(*rows), "Claims")
    assert (claim["claim"][0], claim["verdict"]) == ("8", verdict)


def test_table_1_and_the_sample_share_a_file_and_no_figures():
    sample = [case(f"g{i}", {OLD: None if i % 2 else 3}) for i in range(6)]
    rows = [table_1_row(f"t{i}", 200) for i in range(6)]
    in_both = table_1_row("g0", 200)  # Its longer runs finish what the sample's cut-off would not.
    sample[0] = case("g0", dict.fromkeys(map(str, OWN.values())))
    together = text(*sample, *rows, in_both)
    assert section(together, "Claims")[:7] == section(text(*sample), "Claims")[:7]
    assert section(together, "Claims")[7:] == section(text(*rows, in_both), "Claims")
    for title in ("RelaxPUB against DisePUB", "Figure 3", "Figure 5"):
        assert section(together, title) == section(text(*sample), title)


def test_the_disputed_comparison_pools_the_partition_hosts_at_each_k():
    def at(k, seconds):
        times = {f"{host}+disepub": seconds for host in ("kplexs", "disemkp", "kplex")}
        nodes = dict.fromkeys(times, 150_000)
        return [case(f"g{i}", times, nodes=nodes, k=k) for i in range(5)]

    rows = section(text(*at(2, None), *at(4, 0.5), *at(10, 0.5)), "RelaxPUB against DisePUB")
    assert [row["k"] for row in rows] == ["2", "4", "10", "4 to 10", "2 to 10"]
    assert [" | ".join([*row.values()][1:]) for row in rows[:2]] == [
        "faster | 15 | 0 | 15 (15 to 15) | 15 | 10.0 (10.0 to 10.0) | ",
        "slower | 15 | 15 | 0 (0 to 0) | 15 | 0.500 (0.500 to 0.500) | 3.00 (3.00 to 3.00)",
    ]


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
    at_2, at_3 = (points.get_offsets().tolist() for points in drawn["figure-3"].axes[0].collections)
    assert (at_2, at_3) == ([[2, 1]], [[2, 0.1], [1, 1]])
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
