"""The choice of reader, of separator and of advice, on random files."""

import csv
import io
import os
import random
import re
import string
import tracemalloc
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import chordal
from chordal import InputError, read_graph
from chordal.io.graphs.listing import Listing
from chordal.io.tables.reading import header_where, text_table
from tests.io.graphs.test_styles import DOUBTED, READ, REFUSED
from tests.io.saving import edges_of, pairs, saved

ROUNDS = 3 * int(os.environ.get("CHORDAL_EXAMPLES", 100))


def heard(path, *format, **options):
    """The graph and the notes."""
    with warnings.catch_warnings(record=True, action="always") as notes:
        return read_graph(path, *format, **options), [str(note.message) for note in notes]


def random_edge_list(rng):
    n = rng.randint(2, 9)
    words = ["Oslo", "Bern", "Rome", "Kyiv", "Lima", "Doha", "Baku", "Riga", "Suva"]
    letters, sparse = rng.sample(string.ascii_lowercase, n), rng.sample(range(20), n)
    names = rng.choice([range(n), range(n), range(1, n + 1), sparse, letters, words])
    every = [(u, v) for u in names[:n] for v in names[:n] if u < v]
    edges = [rng.sample(edge, 2) for edge in rng.sample(every, rng.randint(1, min(len(every), 12)))]
    mark, weighted = rng.choice("  \t,"), rng.random() < 0.3
    rows = ([*edge, *[rng.randint(1, 5)] * weighted] for edge in edges)
    return "".join(mark.join(map(str, row)) + "\n" for row in rows), pairs(*edges)


def test_a_plain_edge_list_is_never_refused_and_never_silently_altered(tmp_path):
    rng = random.Random(0)
    for _ in range(ROUNDS // 3):
        text, edges = random_edge_list(rng)
        assert edges_of(heard(saved(tmp_path, text, "a.edges"))[0]) == edges, text
        graph, notes = heard(saved(tmp_path, text, "a.txt"))
        assert edges_of(graph) == edges or notes, text


def test_a_format_that_an_error_offers_reads_the_file_without_a_note(tmp_path):
    offers = 0
    for text, *_ in [*READ, *DOUBTED, *REFUSED]:
        for name in ("a.txt", "a.gr"):
            try:
                heard(path := saved(tmp_path, text, name))
            except InputError as error:
                for format in re.findall(r"--format (\S+) reads it as an? (?!edge$)", str(error)):
                    offers += 1
                    assert all("--separator" in note for note in heard(path, format)[1]), text
    assert offers > 20
    with pytest.raises(InputError, match="--format counted"):
        read_graph(saved(tmp_path, "4 4\n1 2\n2 3\n3 4\n1 4\n", "a.gr"))


def test_the_extension_decides_before_the_shape(tmp_path):
    text = "4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n"
    graph, notes = heard(saved(tmp_path, text, "a.edges"))
    assert len(graph) == 6 and "--format counted" in "".join(notes)
    assert len(heard(saved(tmp_path, text, "a.txt"))[0]) == 4


@pytest.mark.parametrize(
    ("separator", "edge"), [("blank", ("a,b", "c:d")), (",", ("a", "b c:d")), (":", ("a,b c", "d"))]
)
def test_the_separator_settles_it(tmp_path, separator, edge):
    graph, notes = heard(saved(tmp_path, "a,b c:d\n"), separator=separator)
    assert (edges_of(graph), notes) == (pairs(edge), [])


@pytest.mark.parametrize("mark", "-:/")
def test_a_separator_is_offered_if_it_reads_the_file(tmp_path, mark):
    path = saved(tmp_path, "1-2\n2-3\n".replace("-", mark))
    with pytest.raises(InputError, match=f"--separator {mark} reads it as an edge list"):
        read_graph(path)
    graph, notes = heard(path, separator=mark)
    assert (edges_of(graph), notes) == (pairs((1, 2), (2, 3)), [])
    with pytest.raises(InputError, match=r"comment$"):
        read_graph(saved(tmp_path, "1-2\n2-\n".replace("-", mark)))


def test_the_text_is_let_go_before_the_graph_is_built(tmp_path, monkeypatch):
    path = saved(tmp_path, "1 2\n2 3\n" * 200 + ("1 3" + " " * 999 + "\n") * 5000)
    held, build = [], Listing.graph

    def watched(listing):
        traces = tracemalloc.take_snapshot().traces
        held.append(max(t.size for t in traces if "chordal" in t.traceback[0].filename))
        return build(listing)

    monkeypatch.setattr(Listing, "graph", watched)
    tracemalloc.start()
    try:
        assert len(read_graph(path)) == 3
    finally:
        tracemalloc.stop()
    assert held[0] < 10**6


def test_columns_read_at_once_equal_those_of_the_csv_module():
    rng, at_once = random.Random(0), 0
    for _ in range(3 * ROUNDS):
        mark = rng.choice(",;\t")
        odd = ["", " x ", '"q"', f'"a{mark}b"', 'a"b"', '"a""b"', '"a\nb"', "é", "\xa0y"]
        column = [rng.choice(['"{}"', "{}"]) for _ in range(3)]
        rows = [[form.format(rng.randint(0, 9)) for form in column] for _ in range(3)]
        for row in rng.choice([[], rows[:1], rows]):
            row[rng.choice([1, 1, 1, 0])] = rng.choice(odd)
        text = "".join(mark.join(row) + "\n" for row in [["u", "v", "w"], *rows])
        lines, found = text_table(text, "text", header_where(bool), mark).columns([0, 1, 2])
        wanted = list(csv.reader(io.StringIO(text), delimiter=mark))[1:]
        assert list(map(list, zip(*found, strict=True))) == [
            [cell.strip() for cell in row] for row in wanted
        ], text
        at_once += isinstance(lines, range)
    assert ROUNDS < at_once < 3 * ROUNDS


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array])
def test_a_directed_array_is_pointed_out(form):
    for code in range(2**9):
        matrix = np.array([code >> bit & 1 for bit in range(9)]).reshape(3, 3)
        plain = any((matrix == m).all() for m in (matrix.T, np.triu(matrix), np.tril(matrix)))
        with warnings.catch_warnings(record=True, action="always") as notes:
            chordal.is_chordal(form(matrix))
        assert ["directed" in str(note.message) for note in notes] == [True] * (not plain)


def test_dot_has_chains_ports_subgraphs_and_defaults(tmp_path):
    text = r"""digraph "g" { rankdir=LR; node [weight=2]
        a:n -> "b:c":p:s -> {d subgraph s {node [weight=5]; e}} [capacity=7]
        "node" [weight="3"]; "say \"x\"" -> <h>  // f -> g
    }"""
    graph, notes = heard(saved(tmp_path, text))
    edges = pairs(("a", "b:c"), ("b:c", "d"), ("b:c", "e"), ('say "x"', "h"))
    assert (edges_of(graph), len(graph), notes) == (edges, 7, [])
    weights = dict.fromkeys(graph.labels, 2) | {"e": 5, "node": 3}
    assert graph.attributes["weight"] == weights


@pytest.mark.parametrize("seed", range(5))
def test_models_are_their_moral_graphs(tmp_path, seed):
    dag = nx.DiGraph(nx.gnm_random_graph(9, 13, seed).edges)
    dag.add_nodes_from(range(9))
    states = {v: 2 + v % 3 for v in range(9)}
    families = [[*dag.pred[v], v] for v in range(9)]
    sizes = [np.prod([states[v] for v in family]) for family in families]
    uai = ["BAYES\n9", *states.values(), 9]
    uai += [" ".join(map(str, [len(family), *family])) for family in families]
    uai += [f"{size} " + "0.5 " * size for size in sizes]
    bif = ['network "n" { property "a { b"; } // c }']
    bif += [f"variable v{v} {{ type discrete [ {n} ] {{ a, b }}; }}" for v, n in states.items()]
    for *parents, v in families:
        given = ", ".join(f"v{parent}" for parent in parents)
        bif.append(f"probability ( v{v} {'|' * bool(given)} {given} ) {{\n (a, b) 0.5, 0.5; }}")
    for lines, name in ((uai, lambda v: v), (bif, "v{}".format)):
        graph, notes = heard(saved(tmp_path, "\n".join(map(str, lines))))
        assert edges_of(graph) == edges_of(nx.relabel_nodes(nx.moral_graph(dag), name))
        assert (graph.attributes["states"], notes) == ({name(v): states[v] for v in states}, [])
        assert heard(saved(tmp_path, "\n".join(map(str, lines[:-1]))))[1]
