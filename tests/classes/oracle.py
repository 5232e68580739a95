"""Checks that share no code with the recognisers: they work from the definitions, with networkx."""

from itertools import combinations

import networkx as nx

KINDS = ["interval", "directed-path", "vpt", "chordal"]


def check_model(graph, rep, kind):
    """The subtrees meet as the graph says, and have the shape that the kind promises."""
    assert nx.is_tree(rep.tree)
    assert set(rep.subtrees) == set(graph)
    parent = {child: above for above, child in nx.bfs_edges(rep.tree, rep.root)}
    bags = {node: [] for node in rep.tree}
    for vertex, subtree in rep.subtrees.items():
        assert sum(parent.get(node) not in subtree for node in subtree) == 1
        assert is_shaped(subtree, parent, kind)
        for node in subtree:
            bags[node].append(vertex)
    meetings = {frozenset(pair) for bag in bags.values() for pair in combinations(bag, 2)}
    assert meetings == set(map(frozenset, graph.edges))
    if kind == "interval":
        assert is_shaped(set(rep.tree), parent, kind)


def is_shaped(subtree, parent, kind):
    leaves = subtree - {parent.get(node) for node in subtree}
    if kind == "chordal" or len(leaves) == 1:
        return True
    top = next(node for node in subtree if parent.get(node) not in subtree)
    return kind == "vpt" and len(leaves) == 2 == sum(parent.get(node) == top for node in subtree)


def is_asteroidal(graph, triple):
    return _separates_none(_avoiding(graph, triple), *triple)


def check_witness(graph, witness, kind):
    """The witness is outside the class, and inside it without any one vertex."""
    found = induced(graph, set(witness))
    assert len(found) == len(witness)
    assert not has_model(found, kind)
    for vertex in witness:
        assert has_model(induced(found, set(witness) - {vertex}), kind)
    assert is_asteroidal(found, witness.asteroidal_triple)


def has_model(graph, kind):
    """Whether a chordal graph is in the class.

    For an interval graph by Lekkerkerker and Boland's theorem: no three simplicial vertices are
    asteroidal. For the others by a search over clique trees.
    """
    cliques = list(map(frozenset, nx.find_cliques(graph)))
    if kind == "interval":
        simplicial = [vertex for vertex in graph if sum(vertex in c for c in cliques) == 1]
        parts = _avoiding(graph, simplicial)
        return not any(_separates_none(parts, *triple) for triple in combinations(simplicial, 3))
    return all(
        _has_clique_tree([clique for clique in cliques if clique <= part], kind)
        for part in nx.connected_components(graph)
    )


def induced(graph, vertices):
    return nx.from_dict_of_lists(
        {vertex: vertices.intersection(graph[vertex]) for vertex in vertices}
    )


def _avoiding(graph, centres):
    """For each centre, the component of each vertex in the graph beyond its neighbours."""
    parts = {}
    for centre in centres:
        part = parts[centre] = {}
        left = set(graph) - {centre, *graph[centre]}
        while left:
            found = [left.pop()]
            for vertex in found:
                part[vertex] = found[0]
                found += left.intersection(graph[vertex])
                left.difference_update(graph[vertex])
    return parts


def _separates_none(parts, a, b, c):
    return all(
        x in parts[z] and y in parts[z] and parts[z][x] == parts[z][y]
        for x, y, z in [(a, b, c), (b, c, a), (c, a, b)]
    )


def _has_clique_tree(cliques, kind):
    """Grow every clique tree from a root, one branch at a time.

    ``grow(top, used, rest)`` hangs the cliques ``rest`` below ``top``. ``used`` is two sets: the
    vertices that have left ``top`` along an edge, and those that may not leave it again. For DV
    they are the vertices that come into ``top``, and those that go out.
    """
    known = {}

    def grow(top, used, rest):
        if not rest:
            return True
        if (key := (top, used, rest)) not in known:
            known[key] = any(splits(top, used, rest))
        return known[key]

    def splits(top, used, rest):
        # Cliques that share a vertex outside the top have to be in one branch.
        lumps = []
        for clique in sorted(rest, key=cliques.index):
            near = [lump for lump in lumps if any(clique & other - top for other in lump)]
            lumps = [lump for lump in lumps if lump not in near] + [{clique}.union(*near)]
        for count in range(len(lumps)):
            for others in combinations(lumps[1:], count):
                branch = frozenset(lumps[0].union(*others))
                shared = top & frozenset().union(*branch)
                children = [clique for clique in branch if shared <= clique]
                for now, below in ways(*used, shared) if children else ():
                    yield any(grow(child, below, branch - {child}) for child in children) and grow(
                        top, now, rest - branch
                    )

    def ways(once, full, shared):
        """What is used after one more edge, at its upper end and at its lower."""
        none = frozenset()
        if kind == "dv" and not shared & once:
            yield (once | shared, full), (none, shared)
        if kind == "vpt" and not shared & full:
            yield (once | shared, full | (once & shared)), (shared, none)
        elif not shared & full:
            yield (once, full | shared), (shared if kind == "dv" else none, none)

    roots = cliques if kind == "directed-path" else cliques[:1]
    unused = frozenset(), frozenset()
    return any(grow(root, unused, frozenset(cliques) - {root}) for root in roots)
