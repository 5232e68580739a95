"""The ways in which networkx, scipy, numpy, pandas and igraph write a graph to a file."""

import itertools
import json
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse


class Writer(NamedTuple):
    """``keeps`` says what the file holds of the vertices.

    That is their "names", their "places" in order, or those places as "numbers" in any order.
    With "edges" and "edge places", isolated vertices are lost.
    """

    write: Callable
    keeps: str
    suffix: str = ".txt"


def text(lines):
    def write(graph, path):
        made = lines(graph)
        path.write_text(made if isinstance(made, str) else "".join(f"{line}\n" for line in made))

    return write


def binary(save):
    def write(graph, path):
        with path.open("wb") as file:
            save(graph, file)

    return write


def as_json(document):
    return text(lambda graph: json.dumps(document(graph)))


def by_place(graph):
    return nx.convert_node_labels_to_integers(graph)


def networkx_writers():
    for name, suffix in (("adjlist", ".adjlist"), ("multiline_adjlist", ".adjlist")):
        for mark in (" ", ",", "\t"):
            write = getattr(nx, f"write_{name}")
            yield f"{name} {mark!r}", Writer(with_(write, delimiter=mark), "names", suffix)
        yield f"generate_{name}", Writer(text(getattr(nx, f"generate_{name}")), "names", suffix)
    for mark, data in itertools.product(" ,\t;", (True, False, ["weight"])):
        write = with_(nx.write_edgelist, delimiter=mark, data=data)
        yield f"edgelist {mark!r} {data}", Writer(write, "edges", ".edgelist")
    yield "weighted_edgelist", Writer(nx.write_weighted_edgelist, "edges", ".edges")
    for name in ("gml", "graphml", "gexf", "pajek"):
        yield (
            name,
            Writer(getattr(nx, f"write_{name}"), "names", f".{name}".replace("pajek", "net")),
        )
    for name, header in itertools.product(("graph6", "sparse6"), (True, False)):
        write = getattr(nx, f"write_{name}")
        save = binary(
            lambda g, file, write=write, header=header: write(by_place(g), file, header=header)
        )
        yield f"{name} {header}", Writer(save, "places", f".{name[0]}6")
    documents = {
        "node_link_data": lambda g: nx.node_link_data(g, edges="edges"),
        "node_link_data links": lambda g: nx.node_link_data(g, edges="links"),
        "adjacency_data": nx.adjacency_data,
        "cytoscape_data": nx.cytoscape_data,
        "to_dict_of_lists": lambda g: nx.to_dict_of_lists(nx.relabel_nodes(g, str)),
        "to_dict_of_dicts": lambda g: nx.to_dict_of_dicts(nx.relabel_nodes(g, str)),
    }
    for name, document in documents.items():
        yield name, Writer(as_json(document), "names", ".json")
    yield "network_text", Writer(text(nx.generate_network_text), "names")
    yield (
        "latex",
        Writer(
            text(lambda g: nx.to_latex_raw(by_place(g), nx.circular_layout(by_place(g)))), "places"
        ),
    )
    yield "print edges", Writer(text(lambda g: [g.edges]), "edges")
    yield "print each edge", Writer(text(lambda g: g.edges), "edges")


def with_(write, **options):
    return lambda graph, path: write(graph, path, **options)


MATRICES = {
    "weights": nx.to_numpy_array,
    "ones": lambda g: nx.to_numpy_array(g, weight=None, dtype=int),
    "upper": lambda g: np.triu(nx.to_numpy_array(g)),
    "lower": lambda g: np.tril(nx.to_numpy_array(g, weight=None)),
    "signed": lambda g: np.triu(nx.to_numpy_array(g)) - np.tril(nx.to_numpy_array(g)),
    "boolean": lambda g: nx.to_numpy_array(g) != 0,
    "nan": lambda g: nx.to_numpy_array(g, nonedge=np.nan),
    "laplacian": lambda g: nx.laplacian_matrix(g, weight=None).toarray(),
}


def numpy_writers():
    spellings = [("%.18e", " "), ("%g", " "), ("%g", ","), ("%s", "\t")]
    for (kind, matrix), (form, mark) in itertools.product(MATRICES.items(), spellings):
        yield (
            f"savetxt {kind} {form} {mark!r}",
            Writer(lambda g, p, m=matrix, f=form, d=mark: np.savetxt(p, m(g), f, d), "places"),
        )
    arrays = {
        "edges": lambda g: np.array(by_place(g).edges).reshape(-1, 2),
        "weighted edges": lambda g: np.array(list(by_place(g).edges(data="weight", default=1))),
        "edges across": lambda g: np.array(by_place(g).edges).T,
        "incidence": lambda g: nx.incidence_matrix(g).toarray(),
    }
    for (kind, array), (form, mark) in itertools.product(arrays.items(), spellings[:3]):
        yield (
            f"savetxt {kind} {form} {mark!r}",
            Writer(lambda g, p, a=array, f=form, d=mark: np.savetxt(p, a(g), f, d), "edge places"),
        )
    ones = MATRICES["ones"]
    yield "tofile", Writer(lambda g, path: ones(g).tofile(path, " "), "places")
    yield "print", Writer(text(lambda g: [ones(g)]), "places")
    yield "repr", Writer(text(lambda g: [repr(ones(g))]), "places")
    yield "save", Writer(binary(lambda g, file: np.save(file, ones(g))), "places", ".npy")


def scipy_writers():
    for (kind, matrix), sparse in itertools.product(MATRICES.items(), (True, False)):
        form = scipy.sparse.coo_array if sparse else np.asarray
        if kind not in ("boolean", "nan"):
            save = binary(lambda g, file, m=matrix, f=form: scipy.io.mmwrite(file, f(m(g))))
            yield f"mmwrite {kind} {sparse}", Writer(save, "places", ".mtx")
    sparse = nx.to_scipy_sparse_array
    for name, save in {
        "mmwrite pattern": lambda g, file: scipy.io.mmwrite(file, sparse(g), field="pattern"),
        "mmwrite complex": lambda g, file: scipy.io.mmwrite(file, 1j * sparse(g)),
        "save_npz": lambda g, file: scipy.sparse.save_npz(file, sparse(g)),
        "savemat": lambda g, file: scipy.io.savemat(file, {"A": sparse(g)}),
    }.items():
        yield name, Writer(binary(save), "places")
    yield "print sparse", Writer(text(lambda g: [sparse(g)]), "places")
    yield (
        "hb_write",
        Writer(
            lambda g, path: scipy.io.hb_write(path, sparse(g, format="csc", dtype=float)), "places"
        ),
    )


def pandas_writers():
    frames = {
        "adjacency": (nx.to_pandas_adjacency, "names"),
        "adjacency ones": (lambda g: nx.to_pandas_adjacency(g, weight=None, dtype=int), "names"),
        "adjacency boolean": (lambda g: nx.to_pandas_adjacency(g) != 0, "names"),
        "adjacency nan": (lambda g: nx.to_pandas_adjacency(g, nonedge=np.nan), "names"),
        "edgelist": (nx.to_pandas_edgelist, "edges"),
        "pairs": (lambda g: pd.DataFrame(list(g.edges)), "edges"),
    }
    both = True, False
    for kind, (frame, keeps) in frames.items():
        for mark, index, header in itertools.product(",\t ", both, both):
            kept = "places" if keeps == "names" and not (index or header) else keeps
            options = {"sep": mark, "index": index, "header": header}
            write = text(lambda g, f=frame, o=options: f(g).to_csv(**o))
            yield f"to_csv {kind} {mark!r} {index=} {header=}", Writer(write, kept, ".csv")
        for name, written in {
            "to_csv European": lambda f: f.to_csv(sep=";", decimal=","),
            "to_csv quoted": lambda f: f.to_csv(quoting=2),
            "to_string": lambda f: f.to_string(),
            "to_json": lambda f: f.to_json(),
            "to_json records": lambda f: f.to_json(orient="records"),
            "to_json lines": lambda f: f.to_json(orient="records", lines=True),
            "to_html": lambda f: f.to_html(),
        }.items():
            yield f"{name} {kind}", Writer(text(lambda g, f=frame, w=written: w(f(g))), keeps)
        save = binary(lambda g, file, f=frame: f(g).to_excel(file))
        yield f"to_excel {kind}", Writer(save, keeps, ".xlsx")
    stacked = text(lambda g: nx.to_pandas_adjacency(g).stack().to_csv(header=False))
    yield "to_csv stacked", Writer(stacked, "names", ".csv")


def igraph_writers():
    import igraph

    def writer(name):
        def write(graph, path):
            weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
            copy = igraph.Graph(len(graph), list(by_place(graph).edges))
            if nx.is_weighted(graph):
                copy.es["weight"] = weights
            getattr(copy, f"write_{name}")(str(path))

        return write

    for name in (
        "adjacency",
        "gml",
        "graphml",
        "graphmlz",
        "lgl",
        "pajek",
        "dot",
        "leda",
        "pickle",
    ):
        yield f"igraph {name}", Writer(writer(name), "numbers" if name == "lgl" else "places")
    for name in ("edgelist", "ncol"):
        yield f"igraph {name}", Writer(writer(name), "edge places")
