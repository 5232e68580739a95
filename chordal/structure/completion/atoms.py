"""Cutting a graph at its clique separators."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, group_by, pointers, row_of_entries
from chordal.core.graph import GraphLike, as_compact
from chordal.core.kernel import kernel
from chordal.core.labels import Label
from chordal.core.representation import Representation
from chordal.structure.cliques import Cliques, represent_on_cliques
from chordal.structure.completion.filling import added_edges, is_new
from chordal.structure.completion.triangulation import minimal_completion


def atom_tree(G: GraphLike[Label]) -> Representation[Label]:
    """Decompose a graph by its clique minimal separators.

    The tree's vertices are the *atoms*, as frozensets: the maximal connected vertex sets that no
    clique separates. They are unique, and neighbours in the tree share a clique of ``G``. The atoms
    of a chordal graph are its maximal cliques. This costs about what ``triangulate`` does.

    Parameters
    ----------
    G : graph

    Returns
    -------
    Representation

    Raises
    ------
    InputError
        If the completion that the atoms are read from adds more than 20,000,000 edges.

    Examples
    --------
    >>> house = {"a": "bd", "c": "bde", "d": "e"}
    >>> sorted(map(sorted, atom_tree(house).tree))
    [['a', 'b', 'c', 'd'], ['c', 'd', 'e']]
    """
    graph = as_compact(G)
    cliques = minimal_completion(graph)
    tree = find_atoms(cliques, added_edges(graph, cliques), len(graph))[0]
    return represent_on_cliques(graph, tree, tree.parent)


def find_atoms(cliques: Cliques, fill: Ints, n: int) -> tuple[Cliques, Ints]:
    """Merge the cliques of a minimal completion wherever their separator has an added edge.

    Returns the atoms, joined as cliques are, and the one that each clique lies in.
    """
    fill_ptr, rows = group_by(fill[:, 0], n)
    is_top, atom = _cut(cliques, fill_ptr, fill[rows, 1])
    clique = row_of_entries(cliques.ptr)
    kept = np.flatnonzero(is_new(cliques) | is_top[clique])
    owner = atom[clique[kept]]
    members = cliques.members[kept[np.argsort(owner, kind="stable")]]
    parent = atom[cliques.parent[is_top]]
    parent[:1] = -1
    return Cliques(pointers(np.bincount(owner)), members, parent, cliques.shared[is_top]), atom


@kernel
def _cut(cliques: Cliques, fill_ptr: Ints, fill_ends: Ints) -> tuple[Bools, Ints]:
    """Which cliques begin an atom, and the atom of each."""
    ptr, members, parent, shared = cliques
    is_top, atom = np.ones(len(parent), np.bool_), np.empty(len(parent), np.int32)
    held_by = np.full(len(fill_ptr) - 1, -1, np.int32)
    count = 0
    for clique in range(len(parent)):
        separator = members[ptr[clique] : ptr[clique] + shared[clique]]
        held_by[separator] = clique
        for vertex in separator:
            entry = fill_ptr[vertex]
            while is_top[clique] and entry < fill_ptr[vertex + 1]:
                is_top[clique], entry = held_by[fill_ends[entry]] != clique, entry + 1
        atom[clique] = count if is_top[clique] else atom[parent[clique]]
        count += int(is_top[clique])
    return is_top, atom
