"""`kplex show`: print a certificate as text."""

import argparse
import os
import sys

from kplex.certificates import CertificateError
from kplex.certificates.files import open_certificate
from kplex.certificates.showing import text_lines
from kplex.cli.verify import REJECTED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a file from kplex solve --certificate"
    )


def run(args: argparse.Namespace) -> int:
    if sys.stdout is None:
        raise OSError("standard output is closed")
    with open_certificate(args.certificate) as file:
        try:
            try:
                sys.stdout.writelines(text_lines(file))
            finally:
                sys.stdout.flush()
        except BrokenPipeError:  # as when `head` has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except CertificateError as error:
            print(f"kplex: {error}", file=sys.stderr)
            return REJECTED
    return 0
