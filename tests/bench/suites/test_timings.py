"""Verdicts and arithmetic, on runs with made-up times."""

import pytest

from kplex.bench.results.records import Results
from kplex.bench.results.summary import failed_checks, summarize
from kplex.bench.suites.timings import markdown
from tests.bench.mocks import section, stored


def table(*runs):
    return markdown(summarize(Results(runs)))


def failures(*runs):
    return failed_checks(summarize(Results(runs)))


def test_ratios_are_against_each_instances_fastest_peer():
    text = table(
        stored(seconds=1, statistics={"read_seconds": 0.25, "solve_seconds": 0.25}),
        *(stored("p", 2), stored("q", 50)),
        stored(seconds=2, graph="h", statistics={"read_seconds": 0.5, "solve_seconds": 0.5}),
        *(stored("p", 40, graph="h"), stored("q", 16, graph="h")),
    )
    assert [row["ratio"] for row in section(text, "Times")] == ["2.00", "8.00"]
    ours = section(text, "Groups")[0]
    assert (ours["solved"], ours["total time"]) == ("2 of 2", "3.00")
    assert (ours["mean ratio"], ours["lowest ratio"]) == ("4.00", "2.00")
    assert ours["mean ratio, read + solve"] == "8.00"


@pytest.mark.parametrize(
    ("ours", "theirs", "ratio"),
    [
        ("solved", "timeout", "≥ 20.0"),
        ("timeout", "solved", "≤ 0.0500"),
        ("timeout", "timeout", "?"),
    ],
)
def test_a_time_out_makes_a_ratio_a_bound(ours, theirs, ratio):
    text = table(stored(seconds=3, status=ours), stored("p", 3, theirs))
    row = section(text, "Times")[0]
    assert row["ratio"] == ratio
    assert "time-out, ≥ 60.0" in row.values()
    assert section(text, "Groups")[0].get("mean ratio", "?") == ratio


def test_a_slower_peers_time_out_leaves_the_ratio_exact():
    text = table(stored(), stored("p", 5), stored("q", status="timeout"))
    assert section(text, "Times")[0]["ratio"] == "5.00"


@pytest.mark.parametrize(
    ("time_outs", "shown"), [(0, "2.00"), (1, "3.00"), (2, "time-out, ≥ 60.0")]
)
def test_the_median_of_repeats_is_a_bound_only_if_it_has_to_be(time_outs, shown):
    statuses = ["timeout"] * time_outs + ["solved"] * (3 - time_outs)
    runs = [stored(seconds=i + 1, status=status, repeat=i) for i, status in enumerate(statuses)]
    assert section(table(*runs), "Times")[0]["kplex-a"] == shown


def test_a_mean_that_misses_a_row_says_so():
    text = table(
        stored(), stored("p", 5), stored(status="crash", graph="h"), stored("p", graph="h")
    )
    ours = section(text, "Groups")[0]
    assert ours["mean ratio"] == ours["lowest ratio"] == "5.00 (1 of 2)"
    assert (ours["solved"], ours["total time"]) == ("1 of 2", "")


def test_our_configurations_are_compared_with_the_first():
    text = table(stored("kplex-t1", 9), stored("kplex-t2", 5))
    assert [row["mean speed against kplex-t1"] for row in section(text, "Groups")] == ["", "1.80"]


@pytest.mark.parametrize(("claim", "known"), [(3, None), (3, 4), (5, 4), (10, None)])
def test_a_wrong_peer_is_not_the_fastest_and_fails_nothing(claim, known):
    runs = stored(known=known), stored("p", 2, size=claim, known=known), stored("q", 7, known=known)
    row = section(table(*runs), "Times")[0]
    assert (row["p"], row["ratio"]) == ("wrong", "7.00")
    assert failures(*runs) == []


@pytest.mark.parametrize(
    ("runs", "message"),
    [
        ([stored(known=5)], "kplex-a is wrong: it claims size 4, but the suite gives 5"),
        ([stored(known=3)], "the suite is wrong: it gives size 3, but a k-plex of 4 was found"),
        ([stored(), stored("kplex-b", size=5)], "kplex-a is wrong"),
        ([stored(), stored(size=5, repeat=1)], "kplex-a is wrong"),
        ([stored(), stored("p", size=5)], "kplex-a is disputed"),
        ([stored(status="invalid")], "kplex-a is wrong"),
    ],
)
def test_any_doubt_about_our_answer_fails(runs, message):
    (failure,) = failures(*runs)
    assert message in failure
    assert failure in table(*runs)


def test_mixed_machines_and_builds_are_flagged():
    assert "**" not in table(stored(), stored(graph="h"))
    assert "different CPUs" in table(stored(), stored(graph="h", cpu="another"))
    assert "mixes builds" in table(stored(), stored(graph="h", build="newer"))


def test_a_new_build_replaces_its_own_runs_and_a_new_graph_all():
    old = [stored(repeat=0), stored(repeat=1), stored("p")]
    rebuilt, edited = stored(build="newer"), stored(checksum="other")
    assert summarize(Results([*old, rebuilt]))[0].runs == [rebuilt, old[2]]
    assert [line.runs for line in summarize(Results([*old, edited]))] == [[edited]]
