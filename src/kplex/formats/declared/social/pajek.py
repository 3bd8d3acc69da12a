"""Pajek networks and projects.

NetworkX's reader is not used, since it gives a wrong graph for common files without a word: it
merges vertices that share a label, and reads `*Edgeslist` and `*Arcslist` as plain edges.
"""

import re
from dataclasses import dataclass, field

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.declared import numbered
from kplex.formats.declared.social import sides
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, is_remark, natural, number, words
from kplex.graph import Graph

_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_NO_NETWORKS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_PROSE = ("network", "description", "date")


@dataclass
class _Network:
    name: str
    order: int
    first_mode: int  # vertices on the first side of a two-mode network, else 0
    names: dict[int, str] = field(default_factory=dict)
    relations: dict[str, Collector] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)


class _Parser:
    def __init__(self, text: Text, reading: Reading) -> None:
        self.networks: list[_Network] = []
        self._text, self._reading = text, reading
        self._name = self._section = self._relation = ""
        self._owns_vertices = False  # a partition and its kin have a *Vertices line of their own
        self._has_skipped = False
        self._cells = 0

    def parse(self) -> None:
        for line in self._text:
            if line.lstrip().startswith("*"):
                self._end_section()
                self._start_section(line.strip()[1:].lstrip())
            elif not is_remark(line) and self._section not in _NO_NETWORKS:
                self._add(line)
        self._end_section()

    def _start_section(self, line: str) -> None:
        section, rest = re.split(r"\b", line + " x", maxsplit=2)[1:]
        section, rest = section.lower(), rest[:-2].strip()
        is_owned, self._owns_vertices = self._owns_vertices, section in _NO_NETWORKS
        if is_owned and section == "vertices":
            return
        self._section = section
        if self._section == "network":
            self._name = rest.strip('"')
        elif self._section == "vertices":
            counts = [natural(word) for word in rest.split()[:2]]
            if not counts or counts[0] is None or (counts[-1] or 0) > counts[0]:
                raise self._text.error(f"expected '*Vertices COUNT', found {shown('*' + line)}")
            limits.check_vertex_count(counts[0])
            first_mode = (counts[1] or 0) % max(counts[0], 1) if len(counts) > 1 else 0
            self.networks.append(_Network(self._name, counts[0], first_mode))
        elif self._section in _TIES:
            if not self.networks:
                raise self._text.error("edges come before '*Vertices'")
            relation = re.match(r":\s*(\d+)(.*)", rest)
            self._relation = relation[1] if relation else ""
            if relation:
                self.networks[-1].titles[relation[1]] = relation[2].strip(' \t"')

    def _matrix_shape(self) -> tuple[int, int]:
        network = self.networks[-1]
        return network.first_mode or network.order, network.order - network.first_mode

    def _end_section(self) -> None:
        if self._section == "matrix":
            rows, columns = self._matrix_shape()
            if self._cells != rows * columns:
                raise miscounted(rows * columns, self._cells, "cells")
        self._cells = 0

    def _ties(self, relation: str) -> Collector:
        relations = self.networks[-1].relations
        if relation not in relations:
            relations[relation] = Collector(self._reading, Direction.UNKNOWN)
        return relations[relation]

    def _add(self, line: str) -> None:
        text = self._text
        if self._section == "vertices":
            index, *rest = words(line)
            network = self.networks[-1]
            vertex = numbered.vertex(index, text, network.order, low=0)
            if vertex in network.names:
                raise text.error(f"vertex {vertex} is declared twice")
            network.names[vertex] = rest[0].strip() if rest else ""
        elif self._section == "matrix":
            self._add_cells(line.split())
        elif self._section in _TIES:
            self._add_ties(line.split())
        elif self._section == "network" and self.networks:
            raise text.error(f"expected '*Vertices COUNT', found {shown(line)}")
        elif self._section and self._section not in _PROSE:  # prose may also come first
            self._skip(line)

    def _skip(self, line: str) -> None:
        """A line of a section that we do not know, which must not be edges under another name."""
        section = shown("*" + self._section)
        are_vertices = [natural(word) is not None for word in line.split()[:2]] == [True, True]
        if are_vertices or re.search("edge|arc|link|event|matri|vert", self._section):
            raise self._text.error(
                f"the unknown section {section} may hold edges: call it *Edges or *Arcs, "
                "or remove it"
            )
        if not self._has_skipped:
            self._reading.note(f"skipped the sections that hold no network, such as {section}")
        self._has_skipped = True

    def _add_cells(self, cells: list[str]) -> None:
        collector, (rows, columns) = self._ties(self._relation), self._matrix_shape()
        collector.direction = Direction.CELLS
        network = self.networks[-1]
        first = 0 if 0 in network.names else 1
        for cell in cells:
            row, column = divmod(self._cells, columns or 1)
            self._cells += 1
            if row < rows and (value := numbered.weight(cell, self._text)):
                collector.add(first + row, first + network.first_mode + column, value)

    def _add_ties(self, fields: list[str]) -> None:
        network, relation = self.networks[-1], self._relation
        if fields[0].endswith(":") and len(fields) > 1:
            relation = fields.pop(0)[:-1]
        is_list = self._section.endswith("list")
        if len(fields) < 2 and not is_list:
            raise self._text.too_short("two vertices", fields[0])
        low = 0 if 0 in network.names else 1
        tail, *heads = (
            numbered.vertex(word, self._text, network.order - 1 + low, low)
            for word in (fields if is_list else fields[:2])
        )
        weight = None if is_list or len(fields) < 3 else number(fields[2])
        collector = self._ties(relation)
        add = collector.add_undirected if self._section.startswith("edges") else collector.add
        for head in heads:
            add(tail, head, 1 if weight is None else weight)
        if self._section.startswith("arcs"):
            collector.direction = Direction.ARCS


def read(text: Text, reading: Reading) -> Graph:
    parser = _Parser(text, reading)
    parser.parse()
    graphs = [
        (network, relation) for network in parser.networks for relation in network.relations or [""]
    ]
    if not graphs:
        raise InputError("there is no line '*Vertices COUNT': is the file truncated?")
    titles = [network.titles.get(relation) or network.name for network, relation in graphs]
    network, relation = graphs[reading.choose(titles, "network")]
    collector = network.relations.get(relation) or Collector(reading, Direction.NONE)
    collector.flush()
    if not network.relations and 0 < len(network.names) < network.order:
        raise miscounted(network.order, len(network.names), "vertices")
    first = 0 if 0 in network.names else 1
    vertices = range(first, first + network.order)
    if network.order in network.names and not first:
        raise miscounted(network.order, network.order + 1, "vertex numbers")
    if collector.listed and collector.high not in vertices:
        raise InputError(f"vertex {collector.high:,} is not among the {network.order:,} declared")
    if not collector.listed:
        reading.note("the network has no edges: is the file truncated?")
    limits.check_unused_vertices(network.order, collector.listed)
    names = list(map(network.names.get, vertices)) if any(network.names.values()) else []
    rows = network.first_mode
    if rows and _keeps_to_two_modes(collector, first + rows, reading):
        shape = rows, network.order - rows
        return sides.two_mode_graph(
            collector, shape, reading, (names[:rows], names[rows:]), first=first
        )
    return collector.graph(sides.named(names, vertices, reading), first=first)


def _keeps_to_two_modes(collector: Collector, first_column: int, reading: Reading) -> bool:
    """Whether each edge joins a row and a column. If all go one way, that way means nothing."""
    pairs = collector.pairs()
    is_column = pairs[pairs[:, 0] != pairs[:, 1]] >= first_column
    if (is_column[:, 0] == is_column[:, 1]).any():
        fault = "the network is declared two-mode, but has edges within a mode"
        if reading.two_mode is not None:
            raise InputError(f"{fault}: leave out --two-mode")
        reading.note(f"{fault}: read it as one mode")
        return False
    if is_column[:, 0].all() or is_column[:, 1].all():
        collector.direction = Direction.NONE
    return True
