"""The grammar of Graphviz's DOT language, from which Lark makes a parser.

pydot's parser is not used. It reads some 500 edges a second, takes twice as long for each level
of braces, and stops without a word at the first graph that it cannot parse.
"""

import re
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from kplex.errors import InputError
from kplex.formats.reading import at_line, shown
from kplex.formats.sources import limits

Attributes = dict[str, str]

_DEPTHS = {"LBRACE": 1, "RBRACE": -1}
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_HTML = "<(?:[^<>]|" * 5 + "<[^<>]*+>" + ")*+>" * 5
_GRAMMAR = rf"""
start: graph+
graph: [STRICT] (GRAPH | DIGRAPH) [id] "{{" body "}}" ";"?
body: (statement ";"?)*
?statement: chain | defaults | setting
chain: end (ARROW end)* [attributes]
defaults: (GRAPH | NODE | EDGE) attributes
setting: id "=" id
attributes: ("[" (id "=" id ("," | ";")?)* "]")+
?end: nodes | subgraph
nodes: node ("," node)*
node: id (":" id (":" id)?)?
subgraph: [_SUBGRAPH [id]] "{{" body "}}"
id: NAME | NUMERAL | HTML | QUOTED ("+" QUOTED)*

STRICT: "strict"i
GRAPH: "graph"i
DIGRAPH: "digraph"i
NODE: "node"i
EDGE: "edge"i
_SUBGRAPH: "subgraph"i
ARROW: "--" | "->"
NAME: /[{_LETTER}][{_LETTER}0-9]*/
NUMERAL: /-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?:[eE][-+]?[0-9]++)?+(?![{_LETTER}.])/
QUOTED: /"(?:[^"\\]|\\[\s\S])*+"/
HTML: /{_HTML}/
%ignore /[ \t\n\f]+|(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\//
"""


class Html(str):
    """An id that was written between angle brackets."""

    __slots__ = ()


class Subgraph(NamedTuple):
    name: str | None
    body: "list[Chain | EdgeDefaults]"


class Chain(NamedTuple):
    """Nodes or subgraphs, each joined to the next. With one end, the attributes are the nodes'."""

    ends: tuple[tuple[str, ...] | Subgraph, ...]
    arrows: str
    attributes: Attributes | None


class EdgeDefaults(NamedTuple):
    attributes: Attributes


class Document(NamedTuple):
    is_strict: bool
    is_directed: bool
    root: Subgraph


class _Statements(Transformer[Token, list[Document]]):
    """Turns each rule into a small value as soon as it is parsed, so that no tree is kept."""

    def start(self, graphs: list[Document]) -> list[Document]:
        return graphs

    def graph(self, parts: list[Any]) -> Document:
        strict, kind, name, body = parts
        return Document(strict is not None, kind.type == "DIGRAPH", Subgraph(name, body))

    def body(self, statements: list[Any]) -> list[Chain | EdgeDefaults]:
        return [statement for statement in statements if statement is not None]

    def chain(self, parts: list[Any]) -> Chain:
        arrows = "".join({arrow.value for arrow in parts[1:-1:2]})
        return Chain(tuple(parts[:-1:2]), arrows, parts[-1])

    def defaults(self, parts: list[Any]) -> EdgeDefaults | None:
        return EdgeDefaults(parts[1]) if parts[0].type == "EDGE" else None

    def setting(self, _: list[str]) -> None:
        return None

    def attributes(self, ids: list[str]) -> Attributes:
        return dict(zip(ids[::2], ids[1::2], strict=True))

    def nodes(self, ids: list[str]) -> tuple[str, ...]:
        return tuple(ids)

    def node(self, id_and_port: list[str]) -> str:
        return id_and_port[0]

    def subgraph(self, parts: list[Any]) -> Subgraph:
        return Subgraph(*parts[-2:])

    def id(self, tokens: list[Token]) -> str:
        if tokens[0].type == "QUOTED":
            return "".join(re.sub(r"(?s)\\.", _unescaped, token[1:-1]) for token in tokens)
        return Html(tokens[0][1:-1]) if tokens[0].type == "HTML" else str(tokens[0].value)


def _unescaped(escape: re.Match[str]) -> str:
    return {'\\"': '"', "\\\n": ""}.get(escape[0], escape[0])


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Statements())


def parse(source: str) -> list[Document]:
    try:
        parser: Any = _parser().parse_interactive(source)
        depth = 0
        for token in parser.iter_parse():
            depth += _DEPTHS.get(token.type, 0)
            if depth > limits.DEEPEST_NESTING:
                raise InputError(f"braces nest deeper than the limit of {limits.DEEPEST_NESTING}")
        graphs: list[Document] = parser.resume_parse()
    except UnexpectedInput as error:
        if getattr(getattr(error, "token", None), "type", None) == "$END":
            raise InputError("the DOT text ends within a graph: is the file truncated?") from None
        start = error.pos_in_stream or 0
        rest = source[start : start + 80].partition("\n")[0]
        raise at_line(error.line, f"DOT's syntax does not allow {shown(rest)} here") from None
    return graphs
