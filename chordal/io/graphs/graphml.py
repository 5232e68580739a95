"""GraphML and GEXF.

networkx's readers drop defaults, merge parallel links that share an id, and know few versions.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element

from chordal.core.errors import InputError
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.decoding import Place, exact_number
from chordal.io.text.markup import Document
from chordal.io.text.numerals import PLAIN_NUMBER

Values: TypeAlias = Callable[[Element], dict[str, Any]]

_WHOLE = ("byte", "short", "int", "integer", "long", "biginteger")
_NUMERIC = {*_WHOLE, "float", "double", "bigdecimal"}
# What these hold belongs to the program that wrote it, even if it is called a node.
_PAYLOAD = ("data", "default")


def parse_graphml(text: str, name: str) -> Listing:
    """The graph under its ids. The vertices of nested graphs belong to it."""
    document = Document(text, name, "graphml")
    if document.root.find("{*}graph//{*}hyperedge") is not None:
        raise InputError(f"{name} has hyperedges, which a graph cannot hold")
    declared = document.root.findall(".//{*}key[@id]")
    return _listing(document, name, partial(_graphml_values, declared), "edgedefault")


def parse_gexf(text: str, name: str) -> Listing:
    """The graph under its ids, with every vertex and edge that it has at any time."""
    document = Document(text, name, "gexf")
    return _listing(document, name, partial(_gexf_values, document.root), "defaultedgetype")


def _listing(
    document: Document, name: str, values: Callable[[str], Values], direction: str
) -> Listing:
    graph = only_graph(document.root.findall("{*}graph"), name)
    vertices, links = (list(document.own(graph, kind, _PAYLOAD)) for kind in ("node", "edge"))
    at_node, at_edge = values("node"), values("edge")
    with Place(name):
        nodes = [(node.get("id"), at_node(node)) for node in vertices]
        edges = [(edge.get("source"), edge.get("target"), at_edge(edge)) for edge in links]
    lines = partial(document.lines, vertices), partial(document.lines, links)
    return declared_listing(name, nodes, edges, graph.get(direction) == "directed", None, *lines)


def _gexf_values(root: Element, owner: str) -> Values:
    found = root.iterfind(f"{{*}}graph/{{*}}attributes[@class='{owner}']/{{*}}attribute")
    declared = {attribute.get("id", ""): attribute for attribute in found}

    def read(element: Element) -> dict[str, Any]:
        given = {key: attribute.findtext("{*}default") for key, attribute in declared.items()}
        for entry in element.iterfind("{*}attvalues/{*}attvalue"):
            given[entry.get("for") or entry.get("id", "")] = entry.get("value")
        own = (("label", "string"), ("weight", "double"))
        values = {key: _typed(text, kind) for key, kind in own if (text := element.get(key))}
        for key, text in given.items():
            about = declared[key].attrib if key in declared else {}
            if text:
                values[about.get("title", key)] = _typed(text, about.get("type"))
        return values

    return read


def _graphml_values(declared: list[Element], owner: str) -> Values:
    """Some writers give one id to a key of nodes and to a key of edges."""
    own = [key for key in declared if key.get("for", "all") in (owner, "all")]
    keys = {key.get("id"): key.attrib for key in (*declared, *own)}
    defaults = [(key.attrib, text) for key in own if (text := key.findtext("{*}default"))]

    def read(element: Element) -> dict[str, Any]:
        drawn, given = [], []
        for data in element.iterfind("{*}data"):
            # A key may be undeclared, as Neo4j writes them; a number is then taken for one.
            key = keys.get(data.get("key"), {"id": data.get("key", ""), "attr.type": "double"})
            if label := data.findtext("*/{*}NodeLabel", "").strip():  # where yEd keeps a name
                drawn.append(({"id": "label"}, label))
            elif not len(data) and data.text and data.text.strip():
                given.append((key, data.text))
        found = *defaults, *drawn[:1], *given
        return {k.get("attr.name") or k["id"]: _typed(v, k.get("attr.type")) for k, v in found}

    return read


def _typed(text: str, kind: str | None) -> Any:
    """The value of an attribute whose type is declared as ``kind``."""
    trimmed = text.strip()
    if kind == "boolean":
        return trimmed.lower() in ("true", "1")
    return exact_number(trimmed) if kind in _NUMERIC and PLAIN_NUMBER.fullmatch(trimmed) else text
