"""The file that a caller names as a certificate."""

import os
from io import BufferedReader
from pathlib import Path

from kplex.errors import InputError


def file_name(path: object) -> str:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str):
        raise InputError(f"certificate must be the name of a file, not {type(path).__name__}")
    return name


def open_certificate(certificate: object) -> BufferedReader:
    path = file_name(certificate)
    try:
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
