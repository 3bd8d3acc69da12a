"""Telling a file's format from its content, with its name as a hint."""

import re

from kplex.errors import InputError
from kplex.formats.sources.text import Text, is_remark

_UNREAD = {
    b"\x28\xb5\x2f\xfd": "Zstandard data is not read: unpack it first",
    b"7z\xbc\xaf": "a 7z archive is not read: unpack it first",
    b"Rar!\x1a": "a RAR archive is not read: unpack it first",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file is not read: save it as .xlsx or .csv",
    b"\x89HDF": "HDF5 is not read: save the graph as an edge list",
    b"\x80\x04\x95": "a pickle is not read: load it yourself and pass the graph",
    b"%PDF-": "it is a PDF document, not a graph",
    b"version https://git-lfs": "it is a Git LFS pointer, not the graph: run git lfs pull",
}
_METIS_SUFFIXES = ("graph", "metis", "chaco")
_GAP = rb"(?:\s|(?:#|//)[^\r\n]*+|(?>/\*.*?\*/))*+"
_DOT_NAME = rb"""(?:[\w.\x80-\xff-]++|"(?:[^"\\]|\\.)*+"|<[^<>]*+>)"""
# NetworkX's edge list of a vertex called "graph" has a brace too: graph b {'weight': 1}
_DOT_BRACE = rb"""\{(?!'|"[^"]*":\s|\}\s*+\S)"""
_DOT = rb"(?is)(?:strict\b%b)?(?:di)?graph\b%b%b?%b%b" % (_GAP, _GAP, _DOT_NAME, _GAP, _DOT_BRACE)
_GML = rb"""(?m)(^|[\r"]|^(Creator|Version)\b[^\n"]{0,80} )[ \t]*+graph\s*+\[(?!\s*\w+\s*=)"""
_JSON = rb"""\{\s*+"|\[\s*+(\[\s*+[-\d"\[\]tfn]|\{\s*+["}]|")|(\[\s*+\]|\{\s*+\})\s*+\Z"""
_DL_SETTING = r"(n[rcm]?[\s,]+\d+|format[\s,]+\w+|diag\w*[\s,]+\w+)[\s,]+"
_DL = (
    rf"(?is)dl[\s,]+(({_DL_SETTING})?(n[rcm]?|diag\w*|format)\s*=|({_DL_SETTING}){{2}}"
    r"|n[rcm]? +\d+\s+\D|format|(row |col\w* )?labels|.*(?<![^\s,])data\s*:)"
)


def binary_format(start: bytes) -> str | None:
    """The format of a file that is not text."""
    for magic, reason in _UNREAD.items():
        if start.startswith(magic):
            raise InputError(reason)
    if start.startswith(b"\4\0\0\0"):
        return "bin"
    if start.startswith(b"PAR1\x15"):
        return "parquet"
    if start.startswith(b"\x93NUMPY"):
        return "npy"
    if start.startswith(b"MATLAB ") and start[126:128] in (b"IM", b"MI"):
        return "mat"
    if start[:1].isdigit() and re.match(rb"\d+ *\r?\n(c.*\n|\s)*+(p +[a-z]+ +\d+ +\d+|\Z)", start):
        return "dimacs-binary" if re.search(rb"\n[cp]\s", start) else None
    return None


def is_json(start: bytes) -> bool:
    return (b"{" in start or b"[" in start) and bool(re.match(_JSON, _bare(start)))


def _bare(start: bytes) -> bytes:
    """Without a byte-order mark, a Markdown fence and comments."""
    return re.sub(rb"(?s)\A(\xef\xbb\xbf)?\s*(```\w*)?" + _GAP, b"", start)


def markup_format(start: bytes) -> str | None:
    """The format of a text that is not made of lines, given in UTF-8."""
    start = start.removeprefix(b"\xef\xbb\xbf").lstrip()
    if start.startswith(b"<"):
        if root := re.search(rb"<(?:\w+:)?(graphml|gexf)[\s>/]", start):
            return root[1].decode()
        if b"<!ENTITY" in start:
            return "graphml"  # whose reader refuses it
        if re.match(rb"(?i)<(\?xml|!|html)", start):
            raise InputError("it is a web page, or XML other than GraphML and GEXF")
    if is_json(start):
        return "json"
    if b"{" in start and re.match(_DOT, _bare(start)):
        return "dot"
    if b"[" in start and re.search(_GML, start) and not re.match(rb'[^\s"#]*[,;|]', start):
        return "gml"
    return None


def text_format(text: Text, name: str) -> str | None:
    """The format of a text of lines; None for a table."""
    lines = [line.strip() for line in text.sample if not is_remark(line)]
    suffix = name.rpartition(".")[2] if "." in name else ""
    if any(line.lstrip("% ").lower().startswith("matrixmarket") for line in text.sample[:5]):
        return "mtx"
    first = next((line for line in lines if line[0] not in "cC"), "")
    if first[:1] in "pP" and re.match(r"(?i)p\s+([a-z][\w-]*\s+)?-?\d+\s+-?\d+(\s|$)", first):
        edges = [line.split()[0] for line in lines[lines.index(first) + 1 :] if line[0] != "c"]
        if all(word.lower() in "eanvdxp" or word.lstrip("-").isdecimal() for word in edges[:9]):
            return "dimacs"
    if re.match(r"p\s+(edges?|col|clq)\s", first) and any(x.startswith("e ") for x in lines):
        return "dimacs"  # whose reader says what is wrong with the line
    if not lines:
        return "lgl" if suffix == "lgl" else None
    preamble = lines if lines[0][0] == "*" else lines[:30]
    if any(line[0] == "*" and re.match(r"(?i)\*\s*vertices\b", line) for line in preamble):
        return "pajek"
    if lines[0][:2].lower() == "dl" and re.match(_DL, "\n".join(lines)):
        return "dl"
    if format := _list_format(lines, text, suffix):
        return format
    if suffix in ("g6", "s6"):
        return "graph6"
    if suffix in ("adjlist", "sif", "md"):
        return None
    _refuse_other_languages(lines)
    return _numeric_format(lines, text, suffix)


def _list_format(lines: list[str], text: Text, suffix: str) -> str | None:
    """The formats that have no keyword. A quick look spares most edge lists the closer one."""
    if suffix in ("g6", "s6", "sif"):
        return None
    if any("#" in line and re.fullmatch(r"\s*#\s*\S+\s*", line) for line in text.sample):
        from kplex.formats.declared.unmarked import lgl

        if lgl.fits(text, hinted=suffix == "lgl"):
            return "lgl"
    if suffix == "tgf" or _may_be_tgf(lines, text):
        from kplex.formats.declared.unmarked import tgf

        if tgf.fits(text, hinted=suffix == "tgf"):
            return "tgf"
    if lines[0][-1].isdecimal() and suffix not in _METIS_SUFFIXES:
        from kplex.formats.declared.unmarked import multiline

        if multiline.fits(text, is_adjlist=suffix == "adjlist"):
            return "multiline-adjlist"
    return None


def _may_be_tgf(lines: list[str], text: Text) -> bool:
    """Whether its line `#` is in sight, or the lines are numbered and are no pairs of numbers."""
    block = text.rest_of_block()
    if "#" in map(str.strip, text.sample) or (block and re.search(rb"\n#[ \t]*\n", block[0])):
        return True
    are_nodes = (re.fullmatch(r"(\d++)(\s++(\1|[^\d].*))?", line) for line in lines[:9])
    return not text.is_short and all(are_nodes)


def _refuse_other_languages(lines: list[str]) -> None:
    start = "\n".join(line[:200] for line in lines[:8])
    if re.search(r"(?im)^(strict\s+)?(di)?graph\b[^\n{]*\s*\{(?!['}])", start):
        raise InputError("it holds a DOT graph that does not start as 'graph NAME {' on its own")
    if re.match(r"""[\[{]\s*([\[{("']|$)|[\[(][^\n\])]*,[^\n\])]*[\])],?$""", start, re.M):
        raise InputError("bracketed pairs are read only as JSON: write one 'a b' or 'a,b' a line")
    if re.match(r"(?i)nodedef>|\*node data|\*tie data|LEDA\.GRAPH|\(tlp |33D32945", start):
        raise InputError("GDF, VNA, LEDA, TLP and STP are not read: save the graph as GraphML")
    if sum(bool(re.match(r"e\s+\d+\s+\d+$", line)) for line in lines) > max(len(lines) // 2, 1):
        raise InputError("it has DIMACS edges but no line 'p edge VERTICES EDGES' before them")


def _numeric_format(lines: list[str], text: Text, suffix: str) -> str | None:
    fields = lines[0].split()
    if len(fields) == 1 and "," not in lines[0] and not lines[0].isdecimal():
        from kplex.formats.declared.collections import graph6

        return "graph6" if graph6.fits(lines) else None
    if 2 <= len(fields) <= 4 and all(map(str.isdecimal, fields)):
        if suffix == "mtx" and len(fields) == 3 and fields[0] == fields[1]:
            return "mtx"
        from kplex.formats.declared.collections import metis

        if metis.fits(text, hinted=suffix in _METIS_SUFFIXES):
            return "metis"
    return None
