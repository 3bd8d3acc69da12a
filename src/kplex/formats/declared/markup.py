"""GML, GraphML and GEXF, which NetworkX parses once we have smoothed what it would refuse."""

import re
import warnings
from collections.abc import Iterator
from io import BytesIO
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import networkx as nx

from kplex.errors import InputError
from kplex.formats.building import labels
from kplex.formats.objects import add_networkx_edges
from kplex.formats.reading import Reading, shown
from kplex.formats.sources.containers import Stream, blamed_on_file
from kplex.formats.sources.entities import refuse_entities
from kplex.formats.sources.text import decode
from kplex.graph import Graph

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_GEXF = "http://www.gexf.net/1.2draft"
_GML_SNAGS = r'"[^"]*"|#[^\n]*|\bmultigraph\s+\d|(?<![\w.])\d+(?=[eE][+-]?\d)|\b(?i:inf|nan)\b'


def read_gml(stream: Stream, reading: Reading) -> Graph:
    source = decode(stream.document().getvalue(), reading).lstrip("\ufeff")
    source = re.sub(r"\r\n?", "\n", source)
    source = re.sub(_GML_SNAGS, lambda found: _smoothed(found[0]), source)
    # NetworkX refuses a repeated edge unless the file says that there may be some.
    source = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", source, count=1)
    with blamed_on_file("GML"):
        return _graph(nx.parse_gml(source, label=None), reading)


def _smoothed(token: str) -> str:
    if token.startswith('"'):
        return token.replace("\n", " ")
    if token[0].isdigit():
        return token + "."  # or 1e-05 is read as 1
    return "" if token.startswith(("#", "multigraph")) else token.upper()


def read_graphml(stream: Stream, reading: Reading) -> Graph:
    root = _tree(stream, reading, "graphml")
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("it holds no <graph>")
    graph = graphs[reading.choose([each.get("id", "") for each in graphs], "graph")]
    if graph.find(".//hyperedge") is not None:
        raise InputError("it has hyperedges, so is not a graph")
    plain = Element("graphml", xmlns=_GRAPHML)
    for key in root.iter("key"):
        # As text, so that a value of the wrong type does not stop the reading.
        name = key.get("attr.name") or key.get("id", "")
        fields = {"id": key.get("id", ""), "attr.name": f"_{name}", "attr.type": "string"}
        ElementTree.SubElement(plain, "key", fields)
    known = {key.get("id") for key in plain}
    defaults = {
        key.get("id", ""): key.findtext("default")
        for key in root.iter("key")
        if key.get("for") == "edge" and key.findtext("default")
    }
    flat = ElementTree.SubElement(plain, "graph")
    is_directed = graph.get("edgedefault") == "directed"
    edges = [
        (edge, edge.get("directed", str(is_directed)).lower() == "true")
        for edge in graph.iter("edge")
    ]
    flat.set("edgedefault", _copy_elements(graph, edges, flat, flat, reading))
    for element in flat:
        values = dict(defaults) if element.tag == "edge" else {}
        values |= {data.get("key", ""): data.text for data in element.findall("data")}
        drawn = element.findtext("data/*/NodeLabel")  # yEd keeps the name with the shape
        del element[:]
        for key_id, value in values.items():
            if key_id in known and value and value.strip():
                ElementTree.SubElement(element, "data", key=key_id).text = value
        if drawn:
            ElementTree.SubElement(element, "data", key=" drawn").text = drawn
    plain.insert(0, Element("key", {"id": " drawn", "attr.name": "label", "attr.type": "string"}))
    with blamed_on_file("GraphML"), warnings.catch_warnings(action="ignore"):
        parsed = nx.parse_graphml(ElementTree.tostring(plain), force_multigraph=True)
        return _graph(parsed, reading, prefix="_")


def read_gexf(stream: Stream, reading: Reading) -> Graph:
    graph = _tree(stream, reading, "gexf").find("graph")
    if graph is None:
        raise InputError("it holds no <graph>")
    plain = Element("gexf", xmlns=_GEXF, version="1.2")
    flat = ElementTree.SubElement(plain, "graph")
    nodes, ties = (ElementTree.SubElement(flat, tag) for tag in ("nodes", "edges"))
    default = graph.get("defaultedgetype")
    edges = [(edge, edge.get("type", default) == "directed") for edge in graph.iter("edge")]
    flat.set("defaultedgetype", _copy_elements(graph, edges, nodes, ties, reading))
    wanted = str(reading.weight or "weight").lower()
    titles = {a.get("id"): a.get("title", "").lower() for a in graph.iter("attribute")}
    for edge in ties:
        if wanted != "weight":
            edge.attrib.pop("weight", None)
        else:
            edge.attrib.setdefault("weight", "1")
        for value in edge.iter("attvalue"):
            if titles.get(value.get("for", value.get("id"))) == wanted:
                edge.set("weight", value.get("value", ""))
    for element in (*nodes, *ties):
        del element[:]
    reading.weight = None
    with blamed_on_file("GEXF"):
        return _graph(nx.read_gexf(BytesIO(ElementTree.tostring(plain))), reading)


def _copy_elements(
    graph: Element,
    edges: list[tuple[Element, bool]],
    nodes: Element,
    ties: Element,
    reading: Reading,
) -> str:
    """Copy nodes and edges from any depth. Returns whether they are directed or undirected."""
    for node in graph.iter("node"):
        nodes.append(_copy(node, "id", optional=("label",)))
    declared = {node.get("id") for node in nodes}
    has_arcs = any(is_arc for _, is_arc in edges)
    for edge, is_arc in edges:
        copy = _copy(edge, "source", "target", optional=("weight",))
        ties.append(copy)
        source, target = copy.attrib["source"], copy.attrib["target"]
        if declared and not {source, target} <= declared:
            reading.note("some edges join vertices that are not declared: added these")
        if has_arcs and not is_arc and reading.mutual:
            ties.append(_copy(edge, "source", "target", optional=("weight",)))
            ties[-1].attrib.update(source=target, target=source)
    return "directed" if has_arcs else "undirected"


def _copy(element: Element, *required: str, optional: tuple[str, ...]) -> Element:
    for key in required:
        if key not in element.attrib:
            raise InputError(f"a <{element.tag}> has no {key}")
    kept = (*required, *optional)
    copy = Element(element.tag, {key: element.attrib[key] for key in kept if key in element.attrib})
    copy.extend(child for child in element if child.tag in ("data", "attvalues"))
    return copy


def _tree(stream: Stream, reading: Reading, tag: str) -> Element:
    """The document, without namespaces: every version of a format then looks the same."""
    data = stream.document().getvalue().removeprefix(b"\xef\xbb\xbf").lstrip()
    declaration = re.match(rb"<\?xml[^>]*>", data)
    with blamed_on_file("XML"):
        if declaration:
            data = data[declaration.end() :]
            named = re.search(rb"""encoding\s*=\s*["']((?!utf|UTF)[\w-]+)""", declaration[0])
            if named and reading.details["encoding"] == "utf-8" and not reading.encoding:
                reading.details["encoding"] = named[1].decode()
                data = data.decode(named[1].decode()).encode()
        data = decode(data, reading).encode()
        refuse_entities(BytesIO(data))
        root = ElementTree.fromstring(data)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != tag:
        raise InputError(f"expected <{tag}>, found {shown(root.tag)}")
    return root


def _graph(parsed: Any, reading: Reading, prefix: str = "") -> Graph:
    """Vertices are told apart by their ids, and called by their labels."""
    names = list(_names(parsed, prefix))
    reading.details["labels"] = "the label or name of each node" if any(names) else "node ids"
    ties = add_networkx_edges(parsed, reading, prefix)
    return ties.graph(labels.typed(labels.distinct(names, list(parsed), reading)))


def _names(parsed: Any, prefix: str) -> Iterator[str | None]:
    keys = [prefix + key for key in ("label", "Label", "name", "Name")] + ["label"]
    for _, attributes in parsed.nodes(data=True):
        given = (attributes.get(key) for key in keys)
        yield next((str(x).strip() for x in given if isinstance(x, str | int | float)), None)
