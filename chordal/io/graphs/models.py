"""Graphical models as their moral graphs: the variables of each factor form a clique."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from itertools import chain, combinations

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing
from chordal.io.tables.account import Doubt
from chordal.io.text.decoding import line_error, line_numbers
from chordal.io.text.numerals import is_count

MAX_PAIRS = 50_000_000

_BIF_ASIDE = re.compile(r'("[^"\n]*")|//.*|/\*(?s:.*?)\*/|\bproperty\s(?:"[^"\n]*"|[^;\n])*;')
_BIF_BLOCK = re.compile(
    r"(?i)(network|variable|probability)\b([^{}]*+)\{((?:[^{}]++|\{[^{}]*+\})*+)\}|\S.*"
)


def parse_uai(text: str, name: str) -> Listing:
    """The graph on ``0..n-1``. The tables are only measured."""
    words, at = re.sub(r"(?m)#.*|^c .*", "", text).split(), 1
    if not words or words[0].upper() not in ("MARKOV", "BAYES"):
        raise InputError(f"{name} lacks the word MARKOV or BAYES that opens a UAI model")

    def take(count: int, what: str, low: int = 0, high: float = math.inf) -> list[int]:
        nonlocal at
        taken, at = words[at : at + count], at + count
        odd = [w for w in taken if not (is_count(w) and low <= int(w) < high)]
        if odd or len(taken) < count:
            found = brief(odd[0]) if odd else "the end of the file"
            raise InputError(f"{name}: expected {what}, not {found}")
        return list(map(int, taken))

    states = take(take(1, "the number of variables")[0], "a number of states", 1)
    scopes = [
        take(take(1, f"the size of factor {i}")[0], f"a variable of factor {i}", 0, len(states))
        for i in range(*take(1, "the number of factors"))
    ]
    listing = _moral_graph(range(len(states)), states, scopes, name)
    if at + sum(1 + math.prod(states[v] for v in scope) for scope in scopes) != len(words):
        listing.account.failed.append(Doubt(0, "the tables do not have the sizes of their factors"))
    return listing


def parse_bif(text: str, name: str) -> Listing:
    """The graph under the names of the variables."""
    text = _BIF_ASIDE.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    states: dict[str, int] = {}
    families: list[tuple[int, list[str]]] = []
    if not (blocks := list(_BIF_BLOCK.finditer(text))):
        raise InputError(f"{name} holds no graph")
    for line, block in zip(line_numbers(text, [b.start() for b in blocks]), blocks, strict=True):
        kind, (_, title, body) = (block[1] or "").lower(), block.groups("")
        names = [word.strip('"') for word in re.findall(r'"[^"]*"|[^\s(),|"]+', title)]
        size = re.search(r"(?i)\bdiscrete\s*\[\s*([1-9][0-9]{0,17})\s*\]", body)
        if kind == "probability":
            families.append((line, names))
        elif kind == "variable" and size and len(names) == 1 and names[0] not in states:
            states[names[0]] = int(size[1])
        elif kind != "network":
            wanted = "a new discrete variable or a table of probabilities"
            raise line_error(name, line, f"{brief(block[0])} is cut off, or is not {wanted}")
    number = {variable: place for place, variable in enumerate(states)}
    for line, names in families:
        if unknown := [variable for variable in names if variable not in number]:
            raise line_error(name, line, f"{brief(unknown[0])} is no variable")
    scopes = [[number[variable] for variable in names] for _, names in families]
    listing = _moral_graph(list(states), list(states.values()), scopes, name)
    if bare := sorted(set(states) - {names[0] for _, names in families if names}):
        cause = f"{brief(bare[0])} has no table, so the file may be cut off"
        listing.account.failed.append(Doubt(0, cause))
    return listing


def _moral_graph(
    labels: Sequence[Hashable], states: list[int], scopes: list[list[int]], name: str
) -> Listing:
    if sum(math.comb(len(scope), 2) for scope in scopes) > MAX_PAIRS:
        raise InputError(f"{name}: the factors join more than the limit of {MAX_PAIRS:,} pairs")
    pairs = chain.from_iterable(combinations(scope, 2) for scope in scopes)
    ends = np.fromiter(chain.from_iterable(pairs), np.int32).reshape(-1, 2)
    return Listing(labels, ends, {"states": dict(zip(labels, states, strict=True))})
