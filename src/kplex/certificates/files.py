"""The file that a caller names as a certificate."""

from io import BufferedReader
from pathlib import Path

from kplex.common.arguments import file_name
from kplex.errors import InputError


def open_certificate(certificate: object) -> BufferedReader:
    path = file_name("certificate", certificate)
    try:
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
