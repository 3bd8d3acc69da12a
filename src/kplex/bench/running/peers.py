"""Peers: other solvers, described in a TOML file."""

import os
import re
import shlex
import shutil
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kplex.bench.results.records import OUR_PREFIX, Configuration, RunOutcome, RunStatus
from kplex.bench.running import machine
from kplex.bench.running.inputs import FORMATS
from kplex.errors import InputError
from kplex.graph import Graph

_REQUIRED = ("name", "command", "format", "size")
_KEYS = (*_REQUIRED, "nodes")
_PLACEHOLDER = re.compile(r"\{(graph|folder|k)\}")


@dataclass(frozen=True)
class Peer:
    configuration: Configuration
    format: str
    words: tuple[str, ...]
    size: re.Pattern[str]
    nodes: re.Pattern[str] | None = None
    environment: Mapping[str, str] = field(default_factory=dict)

    def command(self, file: Path, k: int) -> list[str]:
        values = {"graph": str(file), "folder": str(file.parent), "k": str(k)}
        return [_PLACEHOLDER.sub(lambda match: values[match[1]], word) for word in self.words]

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        size = _last_number(self.size, output)
        if size is None:
            return RunOutcome(RunStatus.CRASH, detail="its output has no size")
        nodes = _last_number(self.nodes, output) if self.nodes else None
        return RunOutcome(
            RunStatus.SOLVED, size, statistics={} if nodes is None else {"nodes": nodes}
        )


def _last_number(pattern: re.Pattern[str], output: str) -> int | None:
    found = pattern.findall(output)
    return int(found[-1]) if found and re.fullmatch(r"[0-9]{1,30}", found[-1]) else None


def read_peers(path: Path) -> list[Peer]:
    """Read a peers file, and find every fault in it before anything is run."""
    try:
        document = tomllib.loads(path.read_text(encoding="utf-8"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not TOML: {error}") from error
    if set(document) != {"peer"} or not isinstance(document["peer"], list):
        raise InputError(f"{path} must hold [[peer]] tables and nothing else")
    peers: dict[str, Peer] = {}
    for number, table in enumerate(document["peer"], start=1):
        try:
            peer = _peer(table, path.absolute().parent)
            if peers.setdefault(peer.configuration.name, peer) is not peer:
                raise InputError(f"the name {peer.configuration.name!r} is taken")
        except InputError as error:
            raise InputError(f"{path}, peer {number}: {error}") from error
    return list(peers.values())


def _peer(table: Any, folder: Path) -> Peer:
    if not isinstance(table, dict):
        raise InputError("not a table")
    for key in (*table, *_REQUIRED):
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r}; the keys are {', '.join(_KEYS)}")
        if not isinstance(table.get(key), str) or not table[key].strip():
            raise InputError(f"{key} must be given, as a string")
    if table["name"].startswith(OUR_PREFIX):
        raise InputError(f"names that start with {OUR_PREFIX!r} are kept for kplex itself")
    if table["format"] not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {table['format']!r}")
    words = _words(table["command"], folder)
    files = (Path(word) for word in words if word.startswith("/") and Path(word).is_file())
    options = {key: value for key, value in table.items() if key != "name"}
    build = machine.build_checksum(files)  # The program, and a script if it is an interpreter.
    return Peer(
        Configuration(table["name"], peer=True, build=build, options=options),
        table["format"],
        words,
        _pattern(table, "size"),
        _pattern(table, "nodes") if "nodes" in table else None,
    )


def _words(command: str, folder: Path) -> tuple[str, ...]:
    """Split a command, and give its program a path that works from any folder."""
    try:
        program, *arguments = shlex.split(command)
    except ValueError as error:
        raise InputError(f"command: {error}") from error
    used = set(_PLACEHOLDER.findall(command))
    if "k" not in used or not used & {"graph", "folder"}:
        raise InputError("command must hold {k}, and {graph} or {folder}")
    found = shutil.which(folder / Path(program).expanduser() if os.sep in program else program)
    if found is None:
        raise InputError(f"{program!r} is not a program that can be run")
    return (str(Path(found).absolute()), *arguments)


def _pattern(table: dict[str, str], key: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(table[key], re.MULTILINE)
    except re.error as error:
        raise InputError(f"{key} is not a regular expression: {error}") from error
    if pattern.groups != 1:
        raise InputError(f"{key} must have one group, around the number")
    return pattern
