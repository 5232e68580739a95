"""JSON with a list of nodes, as networkx, D3, Cytoscape, vis.js and graphology write it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief, brief_list
from chordal.io.graphs.listing import Listing, declared_listing
from chordal.io.tables.account import Doubt
from chordal.io.text.decoding import Place, of_kind, parse_json

Values: TypeAlias = dict[str, Any]

_LINKS = ("links", "edges", "adjacency")


def parse_node_link(text: str, name: str) -> Listing:
    """The graph under its ids. Links may also refer to positions, or to names."""
    document = _unwrapped(parse_json(text, name, lenient=True), name)
    with Place(name):
        nodes = _nodes(document["nodes"])
        key = next((key for key in ("id", "key") if any(key in node for node in nodes)), None)
        ids = [_label(node.pop(key, None)) if key else place for place, node in enumerate(nodes)]
        links = _links(document, ids)
        ends = [_label(end) for source, target, _ in links for end in (source, target)]
        if key is None and ends and isinstance(ends[0], str):
            ids = [_label(node.get("name", node.get("label"))) for node in nodes]
        # networkx 1.x wrote positions, and until 1.9 a list for the graph's own attributes.
        early = isinstance(document.get("graph"), list) and "adjacency" not in document
        ends, remark = _resolved(ends, ids, early)
    edges = list(zip(ends[::2], ends[1::2], (link[2] for link in links), strict=True))
    vertices = list(zip(ids, nodes, strict=True))
    listing = declared_listing(name, vertices, edges, document.get("directed") is True)
    lists = [key for key, value in document.items() if value and isinstance(value, list)]
    listing.account.ignored = [(0, key) for key in lists if key not in ("nodes", "graph", *_LINKS)]
    listing.account.failed += [Doubt(0, remark)] * bool(remark)
    return listing


def _unwrapped(document: Any, name: str) -> Values:
    if isinstance(document, dict) and "nodes" not in document:
        inner = document.get("elements", document.get("graph"))
        document = inner if isinstance(inner, dict) and "nodes" in inner else document
    if isinstance(document, dict) and "nodes" in document:
        return document
    held = f"the keys {brief_list(list(document), most=5)}" if isinstance(document, dict) else ""
    raise InputError(f"{name} is JSON with {held or 'no object'}, not a graph: it has no 'nodes'")


def _nodes(members: Any) -> list[Values]:
    if isinstance(members, dict) and all(isinstance(node, dict) for node in members.values()):
        return [_flat(node) | {"id": key} for key, node in members.items()]
    nodes = of_kind(members, list, "nodes")
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _links(document: Values, ids: list[Hashable]) -> list[tuple[Any, Any, Values]]:
    keys = [key for key in _LINKS if key in document]
    filled = [key for key in keys if document[key]] or keys[:1]
    if len(filled) != 1:
        raise InputError("it must have one of 'links', 'edges' and 'adjacency'")
    members = of_kind(document[filled[0]], list, filled[0])
    if filled != ["adjacency"]:
        return [_link(member) for member in members]
    if len(members) != len(ids):
        raise InputError("'adjacency' must have one list for each node")
    links, done = [], set[Hashable]()
    for source, row in zip(ids, members, strict=True):
        for link in _nodes(row):
            target = _label(link.pop("id", None))
            if document.get("directed") or target not in done:  # else it was listed already
                links.append((source, target, link))
        done.add(source)
    return links


def _link(member: Any) -> tuple[Any, Any, Values]:
    if isinstance(member, list) and len(member) == 2:
        return member[0], member[1], {}
    if not isinstance(member, dict):
        raise InputError(f"a link must be an object or a pair, not {brief(member)}")
    link = _flat(member)
    keys = ("source", "target") if "source" in link or "from" not in link else ("from", "to")
    # After a layout, D3 has put the nodes themselves in place of their ids.
    ends = (link.pop(key, None) for key in keys)
    source, target = (e.get("id", e.get("index")) if isinstance(e, dict) else e for e in ends)
    return source, target, link


def _resolved(ends: list[Any], ids: list[Any], early: bool) -> tuple[list[Any], str]:
    """The ids that the ends stand for: themselves, as text, or by position. A remark may follow."""
    numbers = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    placed = [ids[end] for end in ends] if numbers else ends
    spelled = {str(key): key for key in ids}
    if (early and numbers) or set(ends) <= set(ids):
        return placed if early else ends, ""
    if len(spelled) == len(ids) and all(str(end) in spelled for end in ends):
        if (named := [spelled[str(end)] for end in ends]) != placed and numbers:
            raise InputError("the links may give the ids of nodes or their positions")
        return named, ""
    mixed = numbers and any(str(end) in spelled for end in ends)
    return placed, "the links are read as positions in 'nodes', not ids" * mixed


def _flat(member: Values) -> Values:
    for key in ("data", "attributes", "metadata"):
        if isinstance(member.get(key), dict):
            member = member[key] | member
    return member


def _label(value: Any) -> Hashable:
    if isinstance(value, dict):
        raise InputError(f"{brief(value)} cannot be the id of a node")
    # JSON has no tuples. The depth is within the limit on nesting.
    return tuple(_label(part) for part in value) if isinstance(value, list) else value
