"""GML. networkx's reader refuses the parallel links and accented names that real files have."""

from __future__ import annotations

import html
import re
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.decoding import MAX_NESTING, exact_number, line_error
from chordal.io.text.numerals import PLAIN_NUMBER

Block: TypeAlias = list[tuple[str, Any]]

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,12};")


def parse_gml(text: str, name: str) -> Listing:
    """The graph under its labels if every vertex has its own, else under its ids."""
    graph = only_graph(_blocks(_nested(text, name), "graph"), name)
    nodes = list(map(_values, _blocks(graph, "node")))
    edges = list(map(_values, _blocks(graph, "edge")))
    labels = [node.get("label") for node in nodes]
    return declared_listing(
        name,
        [(node.pop("id", None), node) for node in nodes],
        [(edge.pop("source", None), edge.pop("target", None), edge) for edge in edges],
        directed=_values(graph).get("directed") == 1,
        labels=labels if len(set(labels) - {None}) == len(nodes) else None,
    )


def _blocks(block: Block, wanted: str) -> list[Block]:
    return [value for key, value in block if key.lower() == wanted and isinstance(value, list)]


def _values(block: Block) -> dict[str, Any]:
    return {key: value for key, value in block if not isinstance(value, list)}


def _nested(text: str, name: str) -> Block:
    open_blocks: list[Block] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        try:
            if token[0] == "#":
                continue
            if key is not None:
                open_blocks[-1].append((key, value := _value(token)))
                key = None
                if isinstance(value, list):
                    open_blocks.append(value)
                if len(open_blocks) > MAX_NESTING:
                    raise InputError(f"the GML is nested deeper than the limit of {MAX_NESTING}")
            elif token == "]" and len(open_blocks) > 1:
                open_blocks.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise InputError(f"expected a GML key, not {brief(token)}")
        except InputError as error:
            raise line_error(name, text.count("\n", 0, match.start()) + 1, error) from None
    if key is not None or len(open_blocks) > 1:
        raise line_error(name, text.rstrip().count("\n") + 1, "the file is cut off")
    return open_blocks[0]


def _value(token: str) -> Any:
    if token == "[":
        return []
    if token == "]":
        raise InputError("a key has no value")
    if token[0] == '"':
        if len(token) == 1 or token[-1] != '"':
            raise InputError("the file is cut off inside a quotation")
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    return exact_number(token) if PLAIN_NUMBER.fullmatch(token) else token
