"""Mutation testing of the reference with mutmut. `[tool.mutmut]` names the tests that must bite."""

import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]


def mutmut(*arguments):
    command = [sys.executable, "-m", "mutmut", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def changed_line(mutant):
    """What a mutant says, which lasts longer than its number."""
    added = (line[1:] for line in mutmut("show", mutant).splitlines() if line.startswith("+ "))
    return " ".join(line.strip() for line in added)


def mutation(jobs):
    """Fail unless the survivors are just those that `equivalent.toml` explains."""
    shutil.rmtree(ROOT / "build" / "mutants", ignore_errors=True)
    mutmut("run", "--max-children", str(jobs))
    lines = mutmut("results", "--all", "true").splitlines()
    statuses = dict(line.strip().split(": ") for line in lines)
    explained = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text())
    survivors = {
        changed_line(mutant): f"{mutant}: {status}"
        for mutant, status in statuses.items()
        if status not in ("killed", "timeout")  # a timeout is an endless loop
    }
    unexplained = {line: who for line, who in survivors.items() if line not in explained}
    assert not unexplained, f"kill these, or explain them in equivalent.toml: {unexplained}"
    assert not explained.keys() - survivors, f"no longer survive: {explained.keys() - survivors}"
    return Counter({"mutants": len(statuses)}) + Counter(statuses.values())
