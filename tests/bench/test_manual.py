"""docs/bench.md and `--help`."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from kplex.bench.running.peers import read_peers
from kplex.cli import main
from tests.bench.mocks import section

PAGE = (Path(__file__).parents[2] / "docs" / "bench.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", PAGE, re.DOTALL | re.MULTILINE)


def test_the_commands_run_and_give_the_table_that_is_shown(tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    script = ["bash", "-e", "-c", "".join(blocks("sh"))]
    out = subprocess.check_output(script, cwd=tmp_path, env={**os.environ, "PATH": path}, text=True)
    (shown,) = blocks("text")
    timeless = re.compile(r" +\d+\.\d+ ")
    assert timeless.sub("#", shown) in timeless.sub("#", (tmp_path / "times.md").read_text())
    groups = section(out[out.rindex("## Groups") :], "Groups")
    assert (groups[-1]["solver"], groups[-1]["solved"]) == ("reference", "2 of 2")
    assert (tmp_path / "plots" / "figure-5.png").exists()


def test_the_real_peers_entry_is_valid(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "kPEX").touch(0o755)
    (tmp_path / "peers.toml").write_text("".join(blocks("toml")))
    assert [peer.format for peer in read_peers(tmp_path / "peers.toml")] == ["bin"]


def test_the_page_has_a_row_for_every_flag(capsys):
    with pytest.raises(SystemExit):
        main(["bench", "--help"])
    flags = re.findall(r"^  (--[a-z-]+|-k)", capsys.readouterr().out, re.MULTILINE)
    assert set(flags) == set(re.findall(r"^\| `(--[a-z-]+|-k)", PAGE, re.MULTILINE))
