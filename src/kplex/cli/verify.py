"""`kplex verify`: check a certificate that a k-plex is maximum."""

import argparse
import json
import sys
import zlib
from contextlib import suppress
from pathlib import Path

from kplex.certificates import CHECKERS, CertificateError, Verified, Verifier
from kplex.certificates.files import open_certificate
from kplex.cli import graph_input
from kplex.cli.terminal import Status, hanging
from kplex.common.text import json_label, printable
from kplex.errors import InputError
from kplex.result import named

REJECTED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH CERTIFICATE [options]"
    graph_input.add_arguments(parser)
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a file from kplex solve --certificate"
    )
    parser.add_argument(
        "--checker",
        choices=CHECKERS,
        help="the program kplex-check, which is proved in Coq, or the checker in plain Python "
        "(default: proved, if it is installed)",
    )
    parser.add_argument(
        "--threads", type=int, metavar="N", help="use N cores at most (default: all cores)"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    try:
        verified = _verify(args)
    except CertificateError as error:
        print(f"kplex: {printable(str(error))} (checker: {error.checker})", file=sys.stderr)
        if args.json:
            facts = {"line": error.line, "reason": error.reason, "checker": error.checker}
            print(json.dumps({"verified": False, **facts}))
        return REJECTED
    if args.json:
        print(json.dumps(_record(verified)))
    else:
        print(verified, hanging(named("members", ""), verified.vertices or ["none"]), sep="\n")
        print(named("checker", verified.checker))
    return 0


def _record(verified: Verified) -> dict[str, object]:
    return {
        "verified": True,
        "k": verified.k,
        "size": verified.size,
        "vertices": list(map(json_label, verified.vertices)),
        "upper_bound": verified.upper_bound,
        "optimal": verified.optimal,
        "include": list(map(json_label, verified.include)),
        "connected": verified.connected,
        "checker": verified.checker,
    }


def _verify(args: argparse.Namespace) -> Verified:
    if _is_certificate(Path(args.graph)):
        raise InputError(f"{args.graph} is a certificate: name the graph first")
    status, verifier = Status(), Verifier(args.checker, args.threads)
    with open_certificate(args.certificate) as file:  # before a large graph is read
        with status.showing("reading"):
            graph = graph_input.read_graph(args)
        try:
            with status.showing("checking"):
                return verifier.verify(graph, file, status.say)
        finally:
            for notice in verifier.notices:
                print(f"kplex: note: {printable(notice)}", file=sys.stderr)


def _is_certificate(path: Path) -> bool:
    from kplex_ref.checker.text import unzipped

    with suppress(OSError, EOFError, zlib.error):
        if path.is_file():  # A pipe cannot be read twice.
            with path.open("rb") as file:
                return unzipped(file).readline(100).startswith(b"kplex-certificate ")
    return False
