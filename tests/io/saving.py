"""Ways to save a file, and a way to compare graphs."""

import bz2
import gzip
import lzma

RESAVES = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be-unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty-lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no-last-feed": lambda text: text.rstrip("\n").encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
}


def saved(folder, content, name="input"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def edges_of(graph):
    """The edges of a networkx graph or a CompactGraph, under their labels."""
    plain = graph.to_networkx() if hasattr(graph, "to_networkx") else graph
    return {frozenset(edge) for edge in plain.edges()}


def pairs(*edges):
    return set(map(frozenset, edges))
