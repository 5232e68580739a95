"""A plot of time against size."""

from functools import partial

from matplotlib.figure import Figure

import chordal
from chordal.core.kernel import compiled_kernels
from chordal.lab import generators
from tests.benchmarks.families import interval_graph, ten_tree
from tests.benchmarks.recognition import for_igraph, model_of
from tests.benchmarks.throughput import greedy_on
from tests.benchmarks.timing import PeerMissingError, race

CURVES = {
    "is_chordal, 10-tree": lambda n: partial(chordal.is_chordal, ten_tree(n)),
    "clique_tree, 10-tree": lambda n: partial(chordal.clique_tree, ten_tree(n)),
    "igraph is_chordal, 10-tree": lambda n: for_igraph(ten_tree(n)).is_chordal,
    "interval model": lambda n: model_of(interval_graph(n), "interval"),
    "VPT model": lambda n: model_of(generators.vpt_graph(n, 20, seed=1, compact=True), "vpt"),
    "greedy, n paths": partial(greedy_on, "random tree"),
}
STYLES = ["#0072B2", "#56B4E9", "#000000", "#009E73", "#E69F00", "#CC79A7"], "os^Dvx"


def plot_growth(path, scale):
    sizes = [n for n in (1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 10**6) if n <= 1e6 * scale]
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for (name, make), color, marker in zip(CURVES.items(), *STYLES, strict=True):
        try:
            with compiled_kernels():
                seconds = [race(make(n), runs=3)[0][0] for n in sizes]
        except PeerMissingError:
            continue
        axes.loglog(sizes, seconds, color=color, marker=marker, label=name)
    axes.set(xlabel="n (graphs have 10 n edges)", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=100)
