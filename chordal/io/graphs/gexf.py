"""GEXF, the format of Gephi. networkx's reader knows only some of its versions."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element

from chordal.core.errors import InputError
from chordal.io.graphs.graphml import typed_value
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.markup import Document


def parse_gexf(text: str, name: str) -> Listing:
    """The graph under its ids, with every vertex and edge that it has at any time."""
    document = Document(text, name, "gexf")
    graph: Element = only_graph(document.root.findall("{*}graph"), name)
    at_nodes, at_edges = _declared(graph, "node"), _declared(graph, "edge")
    vertices, links = list(document.own(graph, "node")), list(document.own(graph, "edge"))
    try:
        nodes = [(node.get("id"), _values(node, at_nodes)) for node in vertices]
        edges = [(e.get("source"), e.get("target"), _values(e, at_edges)) for e in links]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return declared_listing(
        name,
        nodes,
        edges,
        graph.get("defaultedgetype") == "directed",
        vertex_lines=lambda: document.lines(vertices),
        link_lines=lambda: document.lines(links),
    )


def _declared(graph: Element, owner: str) -> dict[str, Element]:
    found = graph.iterfind(f"{{*}}attributes[@class='{owner}']/{{*}}attribute")
    return {attribute.get("id", ""): attribute for attribute in found}


def _values(element: Element, declared: dict[str, Element]) -> dict[str, Any]:
    given = {key: attribute.findtext("{*}default") for key, attribute in declared.items()}
    for entry in element.iterfind("{*}attvalues/{*}attvalue"):
        given[entry.get("for") or entry.get("id", "")] = entry.get("value")
    values: dict[str, Any] = {}
    for key, kind in (("label", "string"), ("weight", "double")):
        if text := element.get(key):
            values[key] = typed_value(text, kind)
    for key, text in given.items():
        about = declared[key].attrib if key in declared else {}
        if text:
            values[about.get("title", key)] = typed_value(text, about.get("type"))
    return values
