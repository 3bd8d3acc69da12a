"""Suites, mock solvers and stored runs for the tests of `kplex bench`."""

import json
from pathlib import Path

from kplex.bench.results.records import Configuration, Instance, Run
from kplex.bench.results.records import RunOutcome as Outcome
from kplex.bench.results.records import RunStatus as Status

# A square with a tail: its largest 2-plex has 4 vertices, its largest clique 2.
SQUARE = "0 1\n1 2\n2 3\n3 0\n3 4\n"


def write_peers(folder: Path, **scripts: str) -> Path:
    """A peers file of shell scripts, which get the graph as $1 and k as $2."""
    tables = []
    for name, script in scripts.items():
        (folder / f"{name}.sh").write_text(f"#!/bin/sh\n{script}\n")
        (folder / f"{name}.sh").chmod(0o755)
        table = {"name": name, "command": f"./{name}.sh {{graph}} {{k}}", "format": "dimacs"}
        table |= {"size": r"^size (\d+)", "nodes": r"^nodes (\d+)"}
        tables += ["[[peer]]", *(f"{key} = {json.dumps(value)}" for key, value in table.items())]
    path = folder / "peers.toml"
    path.write_text("\n".join(tables))
    return path


def stored(name="kplex-a", seconds=1.0, status="solved", size=4, **changes) -> Run:
    """A run of `name`, which is a peer unless it starts with kplex-."""
    graph, known = changes.pop("graph", "g"), changes.pop("known", None)
    build, statistics = changes.pop("build", "b"), changes.pop("statistics", {})
    fields = {
        "instance": Instance(graph, 2, changes.pop("checksum", "c"), 9, 12, "dense", known),
        "configuration": Configuration(name, not name.startswith("kplex-"), build, {}),
        "repeat": 0,
        "time_limit": 60.0,
        "memory_limit": 10**9,
        "version": "0.1.0",
        "cpu": "some CPU",
        "date": "2026-01-01T00:00:00+00:00",
        "seconds": seconds,
        "cpu_seconds": seconds,
        "peak_bytes": 10**7,
        "outcome": Outcome(Status(status), size if status == "solved" else None, "", statistics),
    }
    return Run(**fields | changes)


def section(markdown: str, title: str) -> list[dict[str, str]]:
    """The rows of the table under a heading, by column title."""
    text = markdown.split(f"## {title}\n\n")[1].split("\n\n")[0]
    header, _, *rows = (
        [cell.strip() for cell in line[1:-1].split("|")] for line in text.splitlines()
    )
    return [dict(zip(header, row, strict=True)) for row in rows]
