"""What was released keeps working: the interface may grow, and never shrink."""

import json
from pathlib import Path

import pytest

from kplex import cli
from tests import interface

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())


def _takes_every_call(now, then):
    """Whether the parameters `now` accept what `then` did, with the same defaults."""
    positional = [x for x in then if x[1] != "KEYWORD_ONLY"]
    new = [x for x in now if x not in then]
    are_optional = all(default is not None or kind == "VAR_POSITIONAL" for _, kind, default in new)
    return now[: len(positional)] == positional and all(x in now for x in then) and are_optional


def test_names_and_signatures():
    names = interface.names()
    for name, then in RELEASED["names"].items():
        now = names[name]
        assert _takes_every_call(now.get("parameters", []), then.get("parameters", [])), name
        for key in ("bases", "attributes"):
            assert set(then.get(key, ())) <= set(now.get(key, ())), name


def test_flags():
    flags = interface.flags()
    for flag, then in RELEASED["flags"].items():
        assert flags[flag]["values"] == then["values"], flag
        assert set(then["choices"]) <= set(flags[flag]["choices"]), flag


def test_json_keys():
    keys = interface.json_keys()
    for line, then in RELEASED["json"].items():
        assert set(then) <= set(keys[line]), line


@pytest.mark.parametrize("command", cli.COMMANDS)
def test_every_flag_has_help(command):
    texts = {action.dest: action.help for action in interface.actions(command)}
    assert [flag for flag, text in texts.items() if not text or text.startswith("default")] == []
