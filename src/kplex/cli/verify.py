"""`kplex verify`: check a certificate that a k-plex is maximum."""

import argparse
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from io import BufferedReader
from pathlib import Path

from kplex.certificates import CertificateError, Verified, verify_file
from kplex.certificates.files import open_certificate
from kplex.cli import graph_input
from kplex.cli.terminal import Status, hanging
from kplex.common.text import json_label
from kplex.errors import InputError
from kplex.result import named

REJECTED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH CERTIFICATE [options]"
    graph_input.add_arguments(parser)
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a file from kplex solve --certificate"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    try:
        verified = _verify(args)
    except CertificateError as error:
        print(f"kplex: {error}", file=sys.stderr)
        if args.json:
            print(json.dumps({"verified": False, "line": error.line, "reason": error.reason}))
        return REJECTED
    if args.json:
        labels = list(map(json_label, verified.vertices))
        facts = {"verified": True, "k": verified.k, "size": verified.size, "vertices": labels}
        print(json.dumps(facts))
    else:
        print(verified, hanging(named("members", ""), verified.vertices or ["none"]), sep="\n")
    return 0


def _verify(args: argparse.Namespace) -> Verified:
    if _is_certificate(Path(args.graph)):
        raise InputError(f"{args.graph} is a certificate: name the graph first")
    status = Status()
    with open_certificate(args.certificate) as file:  # before a large graph is read
        with status.showing("reading"):
            graph = graph_input.read_graph(args)
        with status.showing("checking"):
            return verify_file(graph, file, _progress(status, file))


def _is_certificate(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():  # A pipe cannot be read twice.
            with path.open("rb") as file:
                return file.readline(100).startswith(b"kplex-certificate ")
    return False


def _progress(status: Status, file: BufferedReader) -> Callable[[int], None]:
    size = os.fstat(file.fileno()).st_size if file.seekable() else 0
    if not size:
        return lambda line: status.say(f"line {line:,}")
    return lambda line: status.say(f"line {line:,}, {100 * file.tell() // size}% done")
