"""GraphML. networkx's reader drops defaults and merges parallel links that share an id."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element

from chordal.core.errors import InputError
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.decoding import exact_number
from chordal.io.text.markup import Document
from chordal.io.text.numerals import PLAIN_NUMBER

_NUMERIC = {"int", "integer", "long", "float", "double"}
# What these hold belongs to the program that wrote it, even if it is called a node.
_PAYLOAD = ("data", "default")


def parse_graphml(text: str, name: str) -> Listing:
    """The graph under its ids. The vertices of nested graphs belong to it."""
    document = Document(text, name, "graphml")
    graph: Element = only_graph(document.root.findall("{*}graph"), name)
    if graph.find(".//{*}hyperedge") is not None:
        raise InputError(f"{name} has hyperedges, which a graph cannot hold")
    declared = list(document.root.iterfind(".//{*}key[@id]"))
    vertices = list(document.own(graph, "node", _PAYLOAD))
    links = list(document.own(graph, "edge", _PAYLOAD))
    try:
        at_nodes, at_edges = _Keys(declared, "node"), _Keys(declared, "edge")
        nodes = [(v.get("id"), at_nodes.values(v)) for v in vertices]
        edges = [(edge.get("source"), edge.get("target"), at_edges.values(edge)) for edge in links]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return declared_listing(
        name,
        nodes,
        edges,
        graph.get("edgedefault") == "directed",
        vertex_lines=lambda: document.lines(vertices),
        link_lines=lambda: document.lines(links),
    )


def typed_value(text: str, kind: str | None) -> Any:
    """The value of an attribute whose type is declared as ``kind``."""
    trimmed = text.strip()
    if kind == "boolean":
        return trimmed.lower() in ("true", "1")
    return exact_number(trimmed) if kind in _NUMERIC and PLAIN_NUMBER.fullmatch(trimmed) else text


class _Keys:
    """The keys of nodes or of edges. Some writers give one id to a key of each."""

    def __init__(self, declared: list[Element], owner: str) -> None:
        own = [key for key in declared if key.get("for", "all") in (owner, "all")]
        self._keys = {key.get("id"): key for key in (*declared, *own)}
        self._defaults = {
            _title(key): typed_value(default, key.get("attr.type"))
            for key in own
            if (default := key.findtext("{*}default"))
        }

    def values(self, element: Element) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for data in element.iterfind("{*}data"):
            key = self._keys.get(data.get("key"))
            if key is None:  # as Neo4j writes them; a number is then taken for one
                key = Element("key", {"id": data.get("key", ""), "attr.type": "double"})
            if drawn := data.findtext("*/{*}NodeLabel", "").strip():  # where yEd keeps a name
                values.setdefault("label", drawn)
            elif not len(data) and data.text and data.text.strip():
                values[_title(key)] = typed_value(data.text, key.get("attr.type"))
        return self._defaults | values


def _title(key: Element) -> str:
    return key.get("attr.name") or key.get("id", "")
