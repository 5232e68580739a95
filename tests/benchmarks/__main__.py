"""Print each comparison as a row of a Markdown table."""

import argparse
import os
import platform

from chordal.core.kernel import compiled_kernels
from tests.benchmarks import (
    completion,
    first_call,
    listing,
    recognition,
    solvers,
    throughput,
    whole,
)
from tests.benchmarks.growth import plot_growth
from tests.benchmarks.timing import PeerMissingError

GROUPS = {
    "chordality": recognition.chordality_rows,
    "networkx": recognition.networkx_rows,
    "interval": recognition.interval_rows,
    "sage": recognition.sage_rows,
    "paths": recognition.path_model_rows,
    "classes": recognition.class_rows,
    "greedy": throughput.greedy_rows,
    "start-up": throughput.start_up_rows,
    "first-call": first_call.first_call_rows,
    "reading": throughput.reading_rows,
    "solve": solvers.solve_rows,
    "knapsack": whole.knapsack_rows,
    "sized-trees": whole.sized_tree_rows,
    "completion": completion.completion_rows,
    "listing": listing.listing_rows,
}
COLUMNS = ["work", "against", "ours, s", "theirs, s", "ratio", "aim", "peak MB", "note"]


def ratio(value):
    return f"{value:.2f}" if value >= 0.2 else f"1/{1 / value:,.{0 if value < 0.1 else 1}f}"


def row(line):
    missed = not line.finished or (line.target is not None and line.ours > line.target * line.peer)
    return [
        line.work,
        line.against,
        f"{line.ours:.3g}",
        f"{line.peer:.3g}",
        ratio(line.ours / line.peer) + " **miss**" * missed,
        "" if line.target is None else ratio(line.target),
        f"{line.peak_bytes / 1e6:,.0f}" if line.peak_bytes else "",
        line.note,
    ]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}; by default all")
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the suite out")
    parser.add_argument("--plot", metavar="FILE", help="draw time against size instead")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    scale = 0.02 if options.quick else 1
    if options.plot:
        plot_growth(options.plot, scale)
        return
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("|", " | ".join(COLUMNS), "|\n" + "|---" * len(COLUMNS) + "|")
    for group in options.groups or GROUPS:
        try:
            with compiled_kernels():
                for line in GROUPS[group](scale):
                    print("|", " | ".join(row(line)), "|", flush=True)
        except PeerMissingError as missing:
            print(f"| {group} | skipped: {missing} is not installed" + " |" * 7)


if __name__ == "__main__":
    main()
