"""Our own files: instances, solutions and representations, as versioned JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from chordal.core.errors import expect, require_one_of
from chordal.core.files import PathLike
from chordal.core.labels import Label
from chordal.core.representation import Representation, represent
from chordal.io.stored import tree_files
from chordal.io.stored.fields import Document, Record, header, write_document
from chordal.io.stored.instances import instance_document, instance_from_document
from chordal.io.stored.solutions import solution_document, solution_from_document
from chordal.io.stored.trees import family_document, read_subtrees, read_tree
from chordal.io.text.decoding import naming_file, read_json
from chordal.io.text.unpacking import extension, write_pieces
from chordal.packing.instance import Instance
from chordal.packing.solution import Solution


def read_instance(path: PathLike) -> Instance:
    """Read an instance file, in linear time.

    Parameters
    ----------
    path : path
        ``-`` is standard input.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        For an unknown key, a repeated id, edges that are no tree, or a number out of range.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_instance(Instance({"r": "ab"}, {("x", 1): "ab"}), f"{folder}/instance.json")
    ...     read_instance(f"{folder}/instance.json").requests
    {('x', 1): ('a', 'b')}
    """
    document = read_json(path)
    with naming_file(path):
        return instance_from_document(document)


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file, with exact weights.

    Parameters
    ----------
    instance : Instance
        Labels must be strings, numbers or tuples of them. A clique tree's cliques are numbered.
    path : path
        ``-`` is standard output. A name that ends in gz, bz2 or xz is compressed.

    See Also
    --------
    read_instance, export_instance

    Examples
    --------
    >>> write_instance(Instance({"r": []}, {"x": "r"}, vertex_capacity=2, weight=1.5), "-")
    {
      "format": "chordal-instance",
      "version": 1,
      "root": "r",
      "vertices": [
        {"id": "r", "capacity": 2}
      ],
      "edges": [],
      "requests": [
        {"id": "x", "terminals": ["r"], "weight": 1.5}
      ]
    }
    """
    write_document(instance_document(expect(instance, Instance)), path)


def read_solution(path: PathLike, instance: Instance[Label] | None = None) -> Solution[Label]:
    """Read a solution file as it stands; ``check`` says whether it is right.

    Parameters
    ----------
    path : path
        A file from ``write_solution`` or ``chordal solve --json``. ``-`` is standard input.
    instance : Instance, optional
        Turns the numbers of a clique tree's vertices back into cliques, and lets the key ``"7"``
        of a file written by hand mean the request 7.

    Returns
    -------
    Solution

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from chordal import solve
    >>> solution = solve(Instance({"r": []}, {7: "r", "7": "r"}))
    >>> with TemporaryDirectory() as folder:
    ...     write_solution(solution, f"{folder}/solution.json")
    ...     read_solution(f"{folder}/solution.json").served
    {7: 1, '7': 1}
    """
    document = read_json(path)
    with naming_file(path):
        return solution_from_document(document, instance)


def write_solution(solution: Solution, path: PathLike, instance: Instance | None = None) -> None:
    """Write a solution file, with exact prices.

    Parameters
    ----------
    solution : Solution
    path : path
        ``-`` is standard output.
    instance : Instance, optional
        Needed only if the tree's vertices are cliques, to number them as ``write_instance`` does.

    See Also
    --------
    read_solution : Has an example.
    export_proof
    """
    write_document(solution_document(expect(solution, Solution), instance), path)


def read_representation(path: PathLike) -> Representation:
    """Read a representation: PACE ``.td`` or ``.graphml`` by extension, and otherwise JSON.

    A tree decomposition from another program represents the chordal graph whose cliques are its
    bags. A GraphML file must have the attributes that ``write_representation`` gives it.

    Parameters
    ----------
    path : path
        ``-`` is standard input.

    Returns
    -------
    Representation

    Raises
    ------
    InputError
        If the edges are no tree, a subtree is not connected, or the file is malformed.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> rep = Representation({0: [1]}, {"a": [0, 1], "b": [1]})
    >>> with TemporaryDirectory() as folder:
    ...     write_representation(rep, f"{folder}/model.td")
    ...     read_representation(f"{folder}/model.td").subtrees == rep.subtrees
    True
    """
    format = format_of(path, None, ("td", "graphml"), "json")
    if format != "json":
        return (tree_files.read_td if format == "td" else tree_files.read_graphml)(path)
    document = read_json(path)
    with naming_file(path):
        return representation_from_document(document)


def write_representation(rep: Representation, path: PathLike, format: str | None = None) -> None:
    """Write a representation. The cliques of a clique tree get the ids 1, 2, ...

    Parameters
    ----------
    rep : Representation
    path : path
        ``-`` is standard output.
    format : {"json", "td", "graphml"}, optional
        By default the extension decides, and JSON stands for any other. PACE ``td`` numbers
        everything from 1 and keeps other labels in comments.

    Examples
    --------
    >>> write_representation(Representation({1: [2]}, {1: [1, 2], 2: [2]}, root=1), "-", "td")
    c chordal root 1
    s td 2 2 2
    b 1 1
    b 2 1 2
    1 2
    """
    expect(rep, Representation)
    format = format_of(path, format, ("json", "td", "graphml"), "json")
    if format == "json":
        write_document(representation_document(rep), path)
    else:
        write_pieces([(tree_files.to_td if format == "td" else tree_files.to_graphml)(rep)], path)


def representation_document(rep: Representation) -> Document:
    """The content of a representation file."""
    return header("representation") | family_document(rep.family, rep.labels, "subtrees")


def representation_from_document(given: Any) -> Representation:
    """The representation that a parsed file describes."""
    document = Record.stored(given, "representation", "vertices edges subtrees", "root")
    document.rows("vertices", "id")
    document.rows("edges", "u v")
    document.rows("subtrees", "id terminals")
    rep = represent(*read_subtrees(document, "subtrees", read_tree(document)[0]))
    return rep.rerooted() if document.get("root") is None else rep


def format_of(path: PathLike, given: str | None, known: Sequence[str], default: str) -> str:
    """The format that was asked for, or else the one that the file's name ends in."""
    if given is not None:
        require_one_of(given, "the format", known)
        return given
    ending = extension(path).removeprefix(".")
    return ending if ending in known else default
