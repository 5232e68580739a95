"""GraphML. networkx's reader drops defaults and merges parallel links that share an id."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.decoding import exact_number, line_error
from chordal.io.text.numerals import PLAIN_NUMBER

_NUMERIC = {"int", "integer", "long", "float", "double"}


def parse_graphml(text: str, name: str) -> Listing:
    """The graph under its ids. The vertices of nested graphs belong to it."""
    root = _document(text, name)
    graph: Element = only_graph(root.findall("{*}graph"), name)
    if graph.find(".//{*}hyperedge") is not None:
        raise InputError(f"{name} has hyperedges, which a graph cannot hold")
    keys = {key.get("id"): key for key in root.iterfind("{*}key")}
    try:
        at_nodes, at_edges = _defaults(keys, "node"), _defaults(keys, "edge")
        nodes = [
            (node.get("id"), at_nodes | _data(node, keys)) for node in graph.iterfind(".//{*}node")
        ]
        edges = [
            (edge.get("source"), edge.get("target"), at_edges | _data(edge, keys))
            for edge in graph.iterfind(".//{*}edge")
        ]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return declared_listing(name, nodes, edges, graph.get("edgedefault") == "directed")


def _document(text: str, name: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    body = text.lstrip()
    try:
        root: Element = fromstring(body)
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        cause = f"the XML is cut off or damaged: {ErrorString(error.code)}"
        raise line_error(name, line, cause) from None
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are not read") from None
    if (kind := root.tag.rpartition("}")[2]) != "graphml":
        raise InputError(f"{name} is not GraphML: its outermost element is {brief(kind)}")
    return root


def _defaults(keys: dict[str | None, Element], owner: str) -> dict[str, Any]:
    return {
        _title(key): _typed(default, key)
        for key in keys.values()
        if key.get("for", "all") in (owner, "all") and (default := key.findtext("{*}default"))
    }


def _data(element: Element, keys: dict[str | None, Element]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for data in element.iterfind("{*}data"):
        key = keys.get(data.get("key"))
        if key is None:
            raise InputError(f"the key {brief(data.get('key'))} is used but not declared")
        if drawn := data.findtext("*/{*}NodeLabel", "").strip():  # where yEd keeps a name
            values.setdefault("label", drawn)
        elif not len(data) and data.text and data.text.strip():
            values[_title(key)] = _typed(data.text, key)
    return values


def _title(key: Element) -> str:
    return key.get("attr.name") or key.get("id", "")


def _typed(text: str, key: Element) -> Any:
    kind, trimmed = key.get("attr.type"), text.strip()
    if kind == "boolean":
        return trimmed.lower() in ("true", "1")
    return exact_number(trimmed) if kind in _NUMERIC and PLAIN_NUMBER.fullmatch(trimmed) else text
