"""Reads lemmas.toml and turns it into tables of links."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .example import table

FOLDER = Path(__file__).resolve().parents[1]

# For each column: where its files lie, as seen from the pages.
COLUMNS = {
    "reference": "../../src/kplex_ref",
    "kernel": "../../src/kplex_fast",
    "tests": "../../tests",
    "coq": "coq",
}
HEADINGS = ["Lemma", *(column.capitalize() for column in COLUMNS)]


@dataclass(frozen=True)
class Link:
    """A function, class, test or theorem, and the file that should define it."""

    file: str
    name: str

    def resolves(self) -> bool:
        path = FOLDER / self.file
        return path.is_file() and self.name in defined_names(path)

    def __str__(self) -> str:
        return f"[`{self.name}`]({self.file})"


@dataclass(frozen=True)
class Lemma:
    name: str
    page: str
    links: dict[str, list[Link]]

    def cells(self) -> list[str]:
        return ["<br>".join(map(str, self.links[column])) or "none" for column in COLUMNS]


def defined_names(path: Path) -> set[str]:
    """The theorems of a Coq file, or the functions and classes of a Python or Cython file."""
    if path.suffix == ".v":
        pattern = r"^Theorem (\w+)"
    else:
        pattern = r"^ *(?:class |(?:def|cdef|cpdef) (?:[^(=\n]*[ *])?(?=\w+\())(\w+)"
    return set(re.findall(pattern, path.read_text(encoding="utf-8"), re.MULTILINE))


def read_lemmas() -> list[Lemma]:
    def links(column: str, entries: list[str]) -> list[Link]:
        return [
            Link(f"{COLUMNS[column]}/{file}", name)
            for file, *names in map(str.split, entries)
            for name in names
        ]

    rows = tomllib.loads((FOLDER / "lemmas.toml").read_text(encoding="utf-8"))
    return [
        Lemma(name, row["page"], {column: links(column, row[column]) for column in COLUMNS})
        for name, row in rows.items()
    ]


def link_table(lemmas: Sequence[Lemma]) -> str:
    return table(HEADINGS, *([lemma.name, *lemma.cells()] for lemma in lemmas))


def index_table(lemmas: Sequence[Lemma]) -> str:
    return table(HEADINGS, *([f"[{lemma.name}]({lemma.page})", *lemma.cells()] for lemma in lemmas))
