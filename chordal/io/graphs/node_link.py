"""Node-link JSON, as networkx and D3 write it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing, declared_listing
from chordal.io.text.decoding import parse_json


def parse_node_link(text: str, name: str) -> Listing:
    """The graph under its ids. Where no node has one, links refer to positions or names."""
    document = parse_json(text, name)
    if not isinstance(document, dict) or "nodes" not in document:
        raise InputError(f"{name} is not a node-link graph: it has no 'nodes'")
    if ("links" in document) == ("edges" in document):
        raise InputError(f"{name} must have either 'links' or 'edges'")
    nodes = _objects(document, "nodes", name)
    links = [
        (_label(link.pop("source", None), name), _label(link.pop("target", None), name), link)
        for link in _objects(document, "links" if "links" in document else "edges", name)
    ]
    ids: list[Hashable] = list(range(len(nodes)))
    if any("id" in node for node in nodes):
        ids = [_label(node.pop("id", None), name) for node in nodes]
    elif links and isinstance(links[0][0], str):
        ids = [_label(node.get("name"), name) for node in nodes]
    vertices = list(zip(ids, nodes, strict=True))
    return declared_listing(name, vertices, links, document.get("directed") is True)


def _objects(document: dict[str, Any], key: str, name: str) -> list[dict[str, Any]]:
    members = document[key]
    if not isinstance(members, list) or not all(isinstance(member, dict) for member in members):
        raise InputError(f"{name}: {key!r} must be a list of objects")
    return members


def _label(value: Any, name: str) -> Hashable:
    if isinstance(value, dict):
        raise InputError(f"{name}: {brief(value)} cannot be the id of a node")
    # JSON has no tuples. The depth is within the limit on nesting.
    return tuple(_label(part, name) for part in value) if isinstance(value, list) else value
