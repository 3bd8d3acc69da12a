"""The stored runs in benchmarks/results belong to its suites, and back the published figures."""

import csv
import json
import lzma
import re
import tomllib
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import pytest

from benchmarks import versions
from kplex.bench.paper.configurations import ALL, OWN, TABLE_1
from kplex.cli import main
from tests.bench.mocks import section

ROOT = Path(__file__).resolve().parents[2]
SUITES, RESULTS = ROOT / "benchmarks" / "suites", ROOT / "benchmarks" / "results"
EXPERIMENTS = RESULTS / "experiments.jsonl.xz"


def runs(name):
    lines = (RESULTS / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def rows(name):
    lines = (SUITES / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return {(row["graph"], int(row["k"])): row for row in csv.DictReader(lines, delimiter="\t")}


def instance(run):
    return run["instance"]["graph"], run["instance"]["k"]


@pytest.mark.parametrize("name", sorted(path.stem for path in RESULTS.glob("*.jsonl")))
def test_the_runs_cover_their_suite_and_pass_the_checks(name):
    suite = rows(name.removesuffix("-variants"))
    peers = tomllib.loads((SUITES / "peers.toml").read_text(encoding="utf-8"))["peer"]
    commands = {peer["name"]: peer["command"] for peer in peers}
    assert set(map(instance, runs(name))) == set(suite)
    for run in runs(name):
        solver = run["configuration"]
        if solver["peer"]:
            assert solver["name"] == suite[instance(run)]["peer"]
            assert solver["options"]["command"] == commands[solver["name"]]
    assert main(["bench", "--table", str(RESULTS / f"{name}.jsonl")]) == 0


def test_the_claim_against_the_peers():
    page = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert {run["outcome"]["status"] for run in runs("hard")} == {"solved"}
    seconds = {(instance(r), r["configuration"]["peer"]): r["seconds"] for r in runs("hard")}
    ratios = {"dense": [], "sparse": []}
    for key, row in rows("hard").items():
        ours, theirs = seconds[key, False], seconds[key, True]
        ratios[row["group"]].append(theirs / ours)
        times = f"{ours:#.3g} | {row['peer']} | {theirs:#.3g} | {theirs / ours:#.3g}"
        assert f"| {row['graph']} | {row['k']} | {row['size']} | {times} |" in page
    for group in ratios.values():
        assert f"**{geometric_mean(group):#.3g}**" in page
        assert f"{geometric_mean(group):#.3g} times" in readme
    assert f"at least {int(10 * min(map(min, ratios.values()))) / 10} times on each" in readme


@pytest.mark.parametrize(
    ("suite", "stored", "pattern"),
    [
        ("hard", "hard-versions", r"(?:dense|sparse)\n.*\n.*\n.*geometric mean ([\d.]+)"),
        ("dimacs", "dimacs-versions", r"(\d+) of 330 proved"),
        ("records", "dimacs-versions", r"all\n  this: .* mean gap ([\d.]+)"),
        ("new-optima", "new-optima", r"this: (\d+) of \1 proved"),
    ],
)
def test_the_claims_against_the_other_version(suite, stored, pattern, capsys):
    page = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    versions.main([str(SUITES / f"{suite}.tsv"), str(RESULTS / f"{stored}.tsv")])
    figures = re.findall(pattern, capsys.readouterr().out)
    assert figures
    assert set(figures) <= set(re.findall(r"\d+(?:\.\d+)?", page))


def searches_of_the_experiments():
    stored = map(json.loads, lzma.decompress(EXPERIMENTS.read_bytes()).splitlines())
    latest = {(instance(run), run["configuration"]["name"]): run for run in stored}
    return {key: run for key, run in latest.items() if key[1] != "tightness"}


def test_the_experiments_cover_the_sample_and_table_1_with_one_build():
    searches = searches_of_the_experiments()
    limits = {(row, str(pair)): 20 for row in rows("campaign") for pair in ALL}
    limits |= {(row, str(pair)): 300 for row in rows("table-1") for pair in TABLE_1}
    assert searches.keys() == limits.keys()
    for key, run in searches.items():
        assert run["outcome"]["status"] == "solved" or run["time_limit"] >= limits[key], key
    assert len({run["configuration"]["build"] for run in searches.values()}) == 1


def test_relaxpub_finishes_table_1_and_each_count_far_from_the_papers_has_a_cause():
    page = (ROOT / "docs" / "hosts.md").read_text(encoding="utf-8")
    causes = [line.split("|") for line in page.splitlines() if line.count("|") == 6]
    searches = searches_of_the_experiments()
    for (graph, k), host in product(rows("table-1"), OWN):
        run = searches[(graph, k), f"{host}+relaxpub"]
        assert run["outcome"]["status"] == "solved"
        ours, theirs = run["outcome"]["statistics"]["nodes"], run["published"]["nodes"]
        assert theirs / 3 <= ours <= theirs * 3 or any(
            f"`{host}`" in case
            and graph in case
            and case.endswith(f", {k} ")
            and f"{ours:,}" in counts.split()
            for _, _, case, _, counts, _, _ in causes
        ), (host, graph, k, ours, theirs)


def test_the_verdict_on_the_paper_is_that_of_the_stored_runs(capsys):
    assert main(["bench", "--table", str(EXPERIMENTS)]) == 0
    report = capsys.readouterr().out
    assert report == (RESULTS / "experiments.md").read_text(encoding="utf-8")
    page = (ROOT / "docs" / "experiments.md").read_text(encoding="utf-8")
    first_table = page[page.index("\n|") + 1 :]
    assert section(f"## Claims\n\n{first_table}", "Claims") == section(report, "Claims")
    for interval in re.findall(r"[\d.,]+ \([\d.,]+ to [\d.,]+\)", " ".join(page.split())):
        assert interval in report
    assert len(page.split()) < 1500
