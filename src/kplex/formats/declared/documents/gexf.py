"""GEXF, Gephi's format, with its hierarchy flattened and its times ignored."""

from xml.etree.ElementTree import Element

from kplex.errors import InputError
from kplex.formats.building.collector import Direction
from kplex.formats.declared.network import Network, as_weight
from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream
from kplex.formats.sources.documents import required, xml_tree
from kplex.graph import Graph


def read(stream: Stream, reading: Reading) -> Graph:
    graph = xml_tree(stream, reading, "gexf").find("graph")
    if graph is None:
        raise InputError("it holds no <graph>")
    network, weights = Network(reading), _Weights(graph, reading)
    for node in graph.iter("node"):
        network.add_node(required(node, "id"), node.get("label", "").strip())
    for edge in graph.iter("edge"):
        kind = edge.get("type") or graph.get("defaultedgetype", "undirected")
        source, target = required(edge, "source"), required(edge, "target")
        network.add_edge(source, target, weights.of(edge), kind.strip().lower() == "directed")
    if graph.get("mode") == "dynamic":
        reading.note("the graph changes over time: read every edge that it ever has")
    return network.graph(Direction.NONE)


class _Weights:
    """An edge weighs its attribute's value, else its own `weight`, else the default."""

    def __init__(self, graph: Element, reading: Reading) -> None:
        wanted = str(reading.weight or "weight").lower()
        self._is_built_in = wanted == "weight"
        self._default = "1" if self._is_built_in else None
        # Gephi gives weights that change to an attribute of this id, which it need not declare.
        self._ids = {"weight"} if self._is_built_in else set()
        for group in graph.iter("attributes"):
            if group.get("class", "edge") != "edge":  # nodes number their attributes apart
                continue
            for attribute in group.iter("attribute"):
                if attribute.get("title", attribute.get("id", "")).lower() == wanted:
                    self._ids.add(attribute.get("id", ""))
                    self._default = attribute.findtext("default", "").strip() or self._default

    def of(self, edge: Element) -> float:
        weight = edge.get("weight", self._default) if self._is_built_in else self._default
        for value in edge.iter("attvalue"):
            if value.get("for", value.get("id")) in self._ids:
                weight = value.get("value")
        return as_weight(weight)
