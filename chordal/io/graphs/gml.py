"""GML. networkx's reader refuses the parallel links and accented names that real files have."""

from __future__ import annotations

import re
from functools import partial
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing, declared_listing, only_graph
from chordal.io.text.decoding import MAX_NESTING, exact_number, line_error, line_numbers
from chordal.io.text.markup import unescaped
from chordal.io.text.numerals import PLAIN_NUMBER

Block: TypeAlias = list[tuple[str, Any]]

# GML has no escapes, but some programs write \" for a quote. A path may also end in a backslash.
_TOKEN = re.compile(r'#.*|"(?:[^"\\\n]++|\\.)*+"(?![^\s\]#])|"[^"]*"?|[\[\]]|[^\s\[\]"]+')


def parse_gml(text: str, name: str) -> Listing:
    """The graph under its labels if every vertex has its own, else under its ids."""
    document, starts = _nested(text, name)
    graph = only_graph(_blocks(document, "graph"), name)
    nodes = list(map(_values, _blocks(graph, "node")))
    edges = list(map(_values, _blocks(graph, "edge")))
    labels = [node.get("label") for node in nodes]
    vertices = [(node.pop("id", None), node) for node in nodes]
    links = [(edge.pop("source", None), edge.pop("target", None), edge) for edge in edges]
    named = labels if len(set(labels) - {None}) == len(nodes) else None
    lines = (partial(line_numbers, text, starts[kind]) for kind in ("node", "edge"))
    directed = _values(graph).get("directed") == 1
    return declared_listing(name, vertices, links, directed, named, *lines)


def _blocks(block: Block, wanted: str) -> list[Block]:
    return [value for key, value in block if key.lower() == wanted and isinstance(value, list)]


def _values(block: Block) -> dict[str, Any]:
    return {key: value for key, value in block if not isinstance(value, list)}


def _nested(text: str, name: str) -> tuple[Block, dict[str, list[int]]]:
    """The whole document, and where in the text each node and edge of its graph opens."""
    open_blocks: list[Block] = [[]]
    starts: dict[str, list[int]] = {"node": [], "edge": []}
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        try:
            if token[0] == "#":
                continue
            if token[0] == '"' and _is_stray(text, match):
                raise InputError("a quotation mark stands inside a value; write it as &quot;")
            if key is not None:
                open_blocks[-1].append((key, value := _value(token)))
                if isinstance(value, list):
                    open_blocks.append(value)
                    if key.lower() in starts and len(open_blocks) == 3:
                        starts[key.lower()].append(match.start())
                key = None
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
    return open_blocks[0], starts


def _is_stray(text: str, quoted: re.Match[str]) -> bool:
    """A quote inside a value shows as a quotation that touches a word."""
    before, after = text[quoted.start() - 1], text[quoted.end() : quoted.end() + 1]
    if after.strip() and after not in "]#":
        return True
    nearby = text[max(quoted.start() - 200, 0) : quoted.start()]
    return not before.isspace() and re.search(r'"[^"\[\]\n]*\Z', nearby) is not None


def _value(token: str) -> Any:
    if token == "]":
        raise InputError("a key has no value")
    if token[0] == '"':
        if len(token) == 1 or token[-1] != '"':
            raise InputError("the file is cut off inside a quotation")
        return unescaped(token[1:-1])
    return exact_number(token) if PLAIN_NUMBER.fullmatch(token) else [] if token == "[" else token
