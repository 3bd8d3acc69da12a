"""Telling the notes and node tables that come with a graph from a second graph.

In doubt a file is a graph, since the user is then asked and nothing is lost.
"""

import csv
import re
from contextlib import suppress

from kplex.formats.sources.text import number, wide_encoding

_GRAPH_SUFFIX = (
    r"\.(adjlist|clq|col|cyjs|dl|dot|edges|g6|gexf|gml|graph|graphml|gv|lgl|mtx|net|paj|s6|sif"
    r"|tgf)$"
)
_OTHER_FILE = (
    r"\.(cff|clu|css|gif|ipynb|js|log|m|py|r|rmd|rst|rtf|sh|svg|tex|toml|vec|ya?ml)$"
    r"|^(gprops\.csv|datapackage\.json|thumbs\.db|desktop\.ini|makefile|(md5|sha\d+)sums?)"
)
# The rest are words of a file's name or of a column's title.
_OF_EDGES = r"edges?|edgelist|links?|ties|arcs|adjacency|matrix"
_OF_NODES = (
    r"nodes?|nodelist|vertex|vertices|people|persons|actors|members|attr(ibute)?s?|labels|names"
    r"|features|communities|groups|coord(inate)?s|mapping|ids"
)
_OF_NOTES = (
    r"notes?|info|about|meta(data)?|description|codebook|change(log|s)|copying|copyright|authors"
    r"|credits|citations|manifest|read_?me|licen[cs]e|sources?|stats|summary"
)
_ID = r"(node|vertex|person|user)?_?(id|name|label|index|key)?"
_TRAIT = (
    r"(first|last|full)?_?name|label|age|sex|gender|group|class|club|type|role|category|community"
    r"|department|country|city|colou?r|size|degree|[xyz]|lat(itude)?|lon(gitude)?|description"
)
_FUNCTION_WORDS = r"the|of|and|is|are|was|were|this|in|for|from|by|with|to|please|see|not|each"
_FIELD = r"title|authors?|creator|source|licen[cs]e|url|date|description|version|nodes|edges|name"


def is_companion(path: str, start: bytes, *, is_whole: bool) -> bool:
    """Whether the file at `path`, which begins with `start`, is clearly no graph."""
    name = re.sub(r"\.(gz|bz2|xz)$", "", path.rpartition("/")[2].lower())
    if re.search(_GRAPH_SUFFIX, name):
        return False
    if re.search(_OTHER_FILE, name) or not start.strip():
        return True
    words = re.findall("[a-z]+", name)
    if _count(_OF_EDGES, words):
        words = []
    of_nodes, of_notes = _count(_OF_NODES, words) > 0, _count(_OF_NOTES, words) > 0
    text = start.decode(wide_encoding(start[:512]) or "utf-8", "replace").lstrip("\ufeff")
    if "\0" in text:
        return of_nodes or of_notes
    if text.lstrip().startswith(("{", "[", "<")):
        has_edges = re.search(r'"(links|edges|elements|adjacency|target)"|<(graphml|gexf)', text)
        is_record = is_whole and re.match(r'\s*\{\s*"[^"]*"\s*:\s*["\d]', text)
        return not has_edges and bool(of_nodes or of_notes or is_record)
    lines = list(filter(None, map(str.strip, text.splitlines()[: None if is_whole else -1])))
    if any(re.match(r"(?i)p \w+ +\d|\*vertices|dl[\s,]+n|graph\s*\[|%+matrixm", x) for x in lines):
        return False
    lines = [line for line in lines if line[0] not in "#%"]
    if not lines:
        return of_nodes or of_notes
    rows = _rows(lines)
    if _is_prose(lines, rows):
        return True
    if len(rows[0]) > 1 and _is_node_header(rows, is_named_so=of_nodes):
        return True
    if _may_be_ties(rows, trusts_numbers=not of_nodes):
        return False
    return of_nodes or of_notes or _is_list_of_names(rows)


def _count(pattern: str, words: list[str]) -> int:
    return sum(re.fullmatch(pattern, word, re.IGNORECASE) is not None for word in words)


def _rows(lines: list[str]) -> list[list[str]]:
    for mark in "\t;,|":
        if all(mark in line for line in lines[:2]):
            with suppress(csv.Error):
                return [list(map(str.strip, row)) for row in csv.reader(lines, delimiter=mark)]
    return [line.split() for line in lines]


def _is_prose(lines: list[str], rows: list[list[str]]) -> bool:
    """Sentences, or lines such as 'Author: Ann', which make no even table."""
    if len(rows) > 2 and len(set(map(len, rows))) == 1 and ":" not in lines[0]:
        return False
    if not re.search("[A-Z.:]", "".join(lines)):  # a graph of words has "the" and "of" too
        return False
    said = 0
    for line in lines:
        words = line.split()
        is_sentence = len(words) > 3 and (_count(_FUNCTION_WORDS, words) or line[-1] in ".!?")
        said += bool(is_sentence or re.match(rf"(?i)({_FIELD})\s*[:=]\s*\S", line))
    return 2 * said >= len(lines) and not _names_ends(rows[0])


def _names_ends(titles: list[str]) -> bool:
    pairs = ({"source", "target"}, {"from", "to"}, {"ego", "alter"}, {"src", "dst"})
    return any(pair <= set(map(str.lower, titles)) for pair in pairs)


def _is_node_header(rows: list[list[str]], *, is_named_so: bool) -> bool:
    """Titles such as `id,age`, above no column that names the vertices again."""
    titles = [title.replace(" ", "_") for title in rows[0]]
    if _names_ends(titles) or not (is_named_so or _count(_ID, titles[:1])):
        return False
    ids = {row[0] for row in rows[1:]}
    if not is_named_so and len(ids) < len(rows) - 1:
        return False
    named = {cell for row in rows for cell in row[1:] if cell != row[0] and number(cell) is None}
    return _count(_TRAIT, titles[1:]) > 0 and ids.isdisjoint(named - {""})


def _may_be_ties(rows: list[list[str]], *, trusts_numbers: bool) -> bool:
    """Whether a vertex of the first column comes again. A number may do so by chance."""
    ids = {row[0] for row in rows}
    cells = {cell for row in rows for cell in row[1:] if cell != row[0]} - {""}
    if _names_ends(rows[0]) or (cells and len(ids) < len(rows)):
        return True
    if trusts_numbers and all(number(cell) is not None for cell in ids | cells):
        return True
    return any(trusts_numbers or number(cell) is None for cell in ids & cells)


def _is_list_of_names(rows: list[list[str]]) -> bool:
    """A name on each line, alone or after the line's number."""
    if len(rows) < 3:
        return False
    if all(len(row) == 1 for row in rows):
        are_codes = len({len(row[0]) for row in rows}) == 1  # as in graph6
        return not are_codes and all(re.fullmatch(r"[\w.'-]+", row[0]) for row in rows)
    ids = [row[0] for row in rows]
    is_numbered = any(ids == list(map(str, range(low, low + len(ids)))) for low in (0, 1))
    return is_numbered and len({tuple(row[1:]) for row in rows}) == len(rows)
