"""`kplex audit`, and the page that explains it."""

import os
import pty
import re
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from kplex.cli import main
from tests.auditing.snippets import run_snippet

PAGE = Path(__file__).parents[2] / "docs" / "audit.md"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


def test_the_page_runs_as_printed(capsys):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", PAGE.read_text(), re.DOTALL | re.MULTILINE)
    assert [kind for kind, _ in blocks] == ["python", "console", "diff", "console", "python"]
    source, failing, diff, passing, own_test = (text for _, text in blocks)

    def run(transcript):
        command, expected = transcript.split("\n", 1)
        status = main(shlex.split(command.removeprefix("$ kplex ")))
        assert capsys.readouterr().out == expected
        return status

    Path("mine.py").write_text(source)
    assert run(failing) == 1
    snippet = failing.partition("As a test:")[2]
    with pytest.raises(AssertionError):
        run_snippet(source + snippet)

    removed, added = (line[1:] for line in diff.splitlines())
    fixed = source.replace(removed, added)
    Path("mine.py").write_text(fixed)
    assert run(passing) == 0
    run_snippet(fixed + snippet)
    run_snippet(own_test.replace("from mine import my_bound\n", fixed))


def test_a_built_in_bound_by_name(capsys):
    assert main(["audit", "pub", "--max-states", "50", "--seed", "4"]) == 0
    assert "no counterexample to pub (50 states, seed 4)" in capsys.readouterr().out


def test_a_file_is_a_module_with_neighbors_and_its_prints_stay_out_of_the_report(capsys):
    Path("a:b").mkdir()
    Path("a:b/audited_neighbor.py").write_text("ONE = 1\n")
    Path("a:b/random.py").write_text(
        "from audited_neighbor import ONE\n"
        "tiny = lambda state: print('noise') or ONE\n"
        "if __name__ == '__main__':\n"
        "    raise SystemExit\n"
    )
    assert main(["audit", "a:b/random.py:tiny"]) == 1
    out, err = capsys.readouterr()
    assert out.startswith("FAILED: tiny is too low")
    assert "assert tiny(state) >= 2" in out
    assert "noise" in err
    assert "noise" not in out


@pytest.mark.parametrize(
    ("source", "arguments", "message"),
    [
        ("", "mine.py", "neither FILE.py:FUNCTION nor one of gcb"),
        ("", "absent.py:f", "absent.py: No such file"),
        ("def g(state): ...", "mine.py:f", "mine.py has no function 'f' (it has: g)"),
        ("f = 3", "mine.py:f", "has no function 'f'"),
        ("\ndef f(:", "mine.py:f", "mine.py, line 2: "),
        ("\n\nimport absent_module", "mine.py:f", "mine.py, line 3: ModuleNotFoundError"),
        ("raise SystemExit(0)", "mine.py:f", "mine.py, line 1: SystemExit"),
        ("\0", "mine.py:f", "null bytes"),
        ("", "gcb --time-limit -1", "time limit"),
        ("", "gcb --max-states 0", "--max-states must be"),
    ],
)
def test_bad_input_gets_one_line(capsys, source, arguments, message):
    Path("mine.py").write_text(source)
    assert main(["audit", *arguments.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def on_a_terminal(*arguments):
    """The standard output of an audit, and what it drew on the terminal at its standard error."""
    screen, device = pty.openpty()
    command = [sys.executable, "-m", "kplex", "audit", *arguments]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=device, env=environment) as audit:
        os.close(device)
        drawn = b""
        with suppress(OSError):  # Linux says so when the other end has closed.
            while chunk := os.read(screen, 4096):
                drawn += chunk
        os.close(screen)
        return audit.stdout.read().decode(), drawn.decode()


def test_only_a_terminal_sees_progress_and_the_report_is_the_same(capsys):
    arguments = ["pub", "--max-states", "50"]
    out, drawn = on_a_terminal(*arguments)
    assert "searching: 50 states" in drawn
    assert drawn.endswith("\x1b[2K")  # The line is erased.
    main(["audit", *arguments])
    assert capsys.readouterr() == (out, "")


def test_a_terminal_sees_what_follows_a_failure_and_what_the_bound_prints():
    Path("mine.py").write_text("def one(state):\n    print('[noise]')\n    return 1\n")
    out, drawn = on_a_terminal("mine.py:one")
    assert drawn.index("making it smaller") < drawn.index("confirming")
    assert "[noise]" in drawn
    assert out.startswith("FAILED")
    assert "noise" not in out
