"""Graphviz's DOT: what its statements mean."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, product

from kplex.errors import InputError
from kplex.formats.building.collector import Direction
from kplex.formats.declared.documents import dot_syntax
from kplex.formats.declared.documents.dot_syntax import Attributes, Chain, Document, Html, Subgraph
from kplex.formats.declared.network import NAME_KEYS, Network, name_in, weight_in, weight_keys
from kplex.formats.reading import Reading
from kplex.formats.sources import limits
from kplex.formats.sources.containers import Stream
from kplex.formats.sources.documents import whole_text
from kplex.graph import Graph


@dataclass(slots=True)
class _Scope:
    """A graph or subgraph. One with a name keeps its nodes and defaults when it is opened again."""

    nodes: dict[str, None] = field(default_factory=dict)
    defaults: Attributes = field(default_factory=dict)
    named: "dict[str, _Scope]" = field(default_factory=dict)


class _Evaluation:
    def __init__(self, document: Document, reading: Reading) -> None:
        self._document, self._reading = document, reading
        self._network = Network(reading)
        self._needed = (*weight_keys(reading), "dir", "style")
        self._edges: dict[object, tuple[str, str, Attributes]] = {}
        self._work = 0

    def graph(self) -> Graph:
        self._run(self._document.root, _Scope(), {})
        reading, edges = self._reading, self._edges.values()
        # Graphviz's default, unless no edge has a weight and --min-weight would drop them all.
        has_default = any("weight" in given for _, _, given in edges)
        default = {"weight": "1"} if has_default else {}
        for tail, head, given in edges:
            weight = weight_in(default | given, reading)
            way = given.get("dir") or ("forward" if self._document.is_directed else "none")
            ends = (head, tail) if way == "back" else (tail, head)
            self._network.add_edge(*ends, weight, way not in ("none", "both"))
            if "invis" in given.get("style", ""):
                reading.note("read the invisible edges as edges too")
        self._edges.clear()
        return self._network.graph(Direction.NONE)

    def _run(self, subgraph: Subgraph, scope: _Scope, inherited: Attributes) -> None:
        defaults = inherited | scope.defaults
        for statement in subgraph.body:
            given = statement.attributes or {}
            own = {key: given[key] for key in self._needed if key in given}
            if not isinstance(statement, Chain):
                scope.defaults |= own
                defaults = defaults | own
                continue
            ends = [self._nodes(end, scope, defaults) for end in statement.ends]
            if statement.arrows:
                self._join(ends, statement.arrows, defaults | own if own else defaults, own)
            elif given and not isinstance(statement.ends[0], Subgraph):
                for node in ends[0]:
                    name = _name(node, given)
                    self._count(len(name or "") // 100)  # many nodes may share a long label
                    self._network.add_node(node, name)

    def _nodes(
        self, end: tuple[str, ...] | Subgraph, scope: _Scope, defaults: Attributes
    ) -> dict[str, None]:
        if isinstance(end, Subgraph):
            inner = scope.named.setdefault(end.name, _Scope()) if end.name else _Scope()
            self._run(end, inner, defaults)
            self._count(len(inner.nodes))
            nodes = inner.nodes
        else:
            nodes = dict.fromkeys(end)
            for node in end:
                self._network.add_node(node)
        scope.nodes |= nodes
        return nodes

    def _join(
        self, ends: list[dict[str, None]], arrows: str, given: Attributes, own: Attributes
    ) -> None:
        is_directed = self._document.is_directed
        if arrows != ("->" if is_directed else "--"):
            raise InputError("the edges of a DOT graph are written --, and those of a digraph ->")
        for tails, heads in pairwise(ends):
            self._count(len(tails) * len(heads))
            for tail, head in product(tails, heads):
                key: object = len(self._edges)
                if self._document.is_strict:  # a repeated edge only changes the first
                    key = (tail, head) if is_directed or tail < head else (head, tail)
                if known := self._edges.get(key):
                    self._edges[key] = (known[0], known[1], known[2] | own if own else known[2])
                else:
                    self._edges[key] = (tail, head, given)

    def _count(self, items: int) -> None:
        """Two subgraphs of a thousand nodes make a million edges of a few kilobytes."""
        self._work += items
        if self._work > limits.MOST_DOT_EDGES:
            raise InputError(
                f"the limit for DOT is {limits.MOST_DOT_EDGES:,} edges and members of subgraphs: "
                "save the graph as an edge list"
            )


def _name(node: str, attributes: Attributes) -> str | None:
    """The label as it is drawn, unless it is a table or a record."""
    texts = {key: attributes[key] for key in NAME_KEYS if key in attributes}
    name = name_in({k: v for k, v in texts.items() if not isinstance(v, Html) and "|" not in v})
    if name is None or "\\" not in name:
        return name
    # Only once, or a long id and a long label would multiply.
    name = name.replace("\\N", node, 1)
    return re.sub(r"\\(.)", lambda found: " " if found[1] in "nlr" else found[1], name).strip()


def read(stream: Stream, reading: Reading) -> Graph:
    graphs = dot_syntax.parse(whole_text(stream, reading, limits.LARGEST_DOT))
    chosen = reading.choose([document.root.name or "" for document in graphs], "graph")
    return _Evaluation(graphs[chosen], reading).graph()
