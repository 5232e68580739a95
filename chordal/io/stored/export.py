"""An instance's integer program, in the formats that other solvers read."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from chordal.core.arrays import Ints, transpose
from chordal.core.errors import InputError, brief, expect
from chordal.core.files import PathLike
from chordal.core.numbers import UNBOUNDED, exact_sum
from chordal.io.stored.files import format_of
from chordal.io.text.unpacking import write_pieces
from chordal.packing.compact import CompactInstance
from chordal.packing.inputs import describe_object
from chordal.packing.instance import Instance
from chordal.packing.matrix import constraint_matrix

FORMATS = ("lp", "mps")
MAX_COEFFICIENTS = 100_000_000

# Some readers refuse a line of more than 255 characters.
_TERMS_A_LINE = 6
# By default HiGHS takes such a cost for infinite, and refuses such a coefficient.
_INFINITE_COST, _HUGE_COEFFICIENT = 1e20, 1e15
# Solvers hold a bound in a double, which rounds a larger integer.
_LARGEST_EXACT = 2**53


class _Program:
    """Column ``j`` has ``sizes[j]`` in the rows ``rows[ptr[j]:ptr[j + 1]]``, one an object."""

    def __init__(self, compact: CompactInstance) -> None:
        users = compact.crossings(np.ones(len(compact.family), np.int64))
        self.objects = np.flatnonzero((users > 0) & (compact.capacity < UNBOUNDED))
        if (size := exact_sum(users[self.objects])) > MAX_COEFFICIENTS:
            limit = f"more than the limit of {MAX_COEFFICIENTS:,}"
            raise InputError(f"the program has {size:,} coefficients, {limit}")
        units = compact.weights.units.tolist()
        spelling = {unit: repr(float(unit * compact.weights.grain)) for unit in set(units)}
        # GLPK refuses a program without a column or a row; the first bound then serves as one.
        self.costs = [spelling[unit].removesuffix(".0") for unit in units] or ["0"]
        self.demands, self.sizes = compact.demand.tolist() or [0], compact.sizes.tolist()
        self.capacities = compact.capacity[self.objects].tolist()
        if self.capacities:
            self.ptr, self.rows = constraint_matrix(compact, self.objects)
        else:
            self.sizes, self.capacities = [1] * len(self.costs), self.demands[:1]
            self.ptr, self.rows = np.arange(len(self.costs) + 1).clip(max=1), np.zeros(1, np.int32)


def export_instance(instance: Instance, path: PathLike, format: str | None = None) -> None:
    """Write the instance as an integer program for another solver.

    ``x1, x2, ...`` are the units served of the requests, in order. There is a row for each vertex
    and edge that has a capacity and lies in some request's subtree, with the sizes as coefficients.
    A duplex link has a row for each direction. Labels appear only in comments.

    Parameters
    ----------
    instance : Instance
    path : path
        ``-`` is standard output.
    format : {"lp", "mps"}, optional
        By default the extension decides. CPLEX LP maximises the weight. Free MPS minimises
        *minus* the weight, since solvers do not agree on how that format says "maximise".

    Raises
    ------
    InputError
        If the format cannot be told, the program has more than 100,000,000 coefficients, or the
        file cannot be written.

    Warns
    -----
    UserWarning
        If a number is too large for a solver to take as it stands.

    See Also
    --------
    write_instance : The instance itself, with exact numbers.

    Notes
    -----
    Time and memory are linear in the number of coefficients.

    Examples
    --------
    >>> instance = Instance({"r": "a"}, {"p": "ra", "q": "ra"}, edge_capacity=3, demand=2)
    >>> export_instance(instance, "-", "lp")
    \\ x1: request 'p'
    \\ x2: request 'q'
    \\ c1: edge 'r' - 'a'
    Maximize
     weight:
      1 x1 + 1 x2
    Subject To
     c1:
      x1 + x2
      <= 3
    Bounds
     0 <= x1 <= 2
     0 <= x2 <= 2
    General
     x1
     x2
    End
    """
    expect(instance, Instance)
    format = format_of(path, format, FORMATS, "")
    if not format:
        raise InputError(f"cannot tell the format of {path}: end the name in .lp or .mps")
    program = _Program(instance.compact)
    _point_out_huge_numbers(program)
    comments = _comments(instance, program.objects, "\\" if format == "lp" else "*")
    lines = chain(comments, _lp(program) if format == "lp" else _mps(program))
    write_pieces((f"{line}\n" for line in lines), path)


def _point_out_huge_numbers(program: _Program) -> None:
    for what, numbers, limit in (
        ("weight", map(float, program.costs), _INFINITE_COST),
        ("size", program.sizes, _HUGE_COEFFICIENT),
        ("capacity", program.capacities, _LARGEST_EXACT + 1),
        ("demand", program.demands, _LARGEST_EXACT + 1),
    ):
        if (largest := max(numbers)) >= limit:
            fate = "solvers may round it, refuse it or take it for infinite"
            warnings.warn(f"the program has a {what} of {largest:.3g}; {fate}", stacklevel=3)


def _comments(instance: Instance, objects: Ints, mark: str) -> Iterator[str]:
    tree = instance.compact.family.tree
    columns = (f"x{j}: request {brief(label)}" for j, label in enumerate(instance.labels, 1))
    rows = (f"c{i}: {describe_object(tree, item)}" for i, item in enumerate(objects.tolist(), 1))
    for text in chain(columns, rows):
        escaped = text if text.isascii() and text.isprintable() else ascii(text)[1:-1]
        yield f"{mark} {escaped[:200]}"


def _lp(program: _Program) -> Iterator[str]:
    yield from ("Maximize", " weight:")
    yield from _sum([f"{cost} x{column}" for column, cost in enumerate(program.costs, 1)])
    yield "Subject To"
    ptr, columns = transpose(program.ptr, program.rows, len(program.capacities))
    terms = [f"{size} x{j}" if size != 1 else f"x{j}" for j, size in enumerate(program.sizes, 1)]
    for row, capacity in enumerate(program.capacities):
        yield f" c{row + 1}:"
        yield from _sum([terms[j] for j in columns[ptr[row] : ptr[row + 1]].tolist()])
        yield f"  <= {capacity}"
    yield "Bounds"
    yield from (f" 0 <= x{j} <= {demand}" for j, demand in enumerate(program.demands, 1))
    yield "General"
    yield from (f" x{j + 1}" for j in range(len(program.demands)))
    yield "End"


def _sum(terms: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(terms), _TERMS_A_LINE):
        yield ("  + " if start else "  ") + " + ".join(terms[start : start + _TERMS_A_LINE])


def _mps(program: _Program) -> Iterator[str]:
    yield "* The objective is minus the weight served, and is minimised."
    yield from ("NAME          chordal", "ROWS", " N  weight")
    yield from (f" L  c{row + 1}" for row in range(len(program.capacities)))
    yield from ("COLUMNS", "    MARKER    'MARKER'                 'INTORG'")
    for j, cost in enumerate(program.costs):
        yield _card("", f"x{j + 1}", "weight", f"-{cost}")
        for row in program.rows[program.ptr[j] : program.ptr[j + 1]].tolist():
            yield _card("", f"x{j + 1}", f"c{row + 1}", program.sizes[j])
    yield from ("    MARKER    'MARKER'                 'INTEND'", "RHS")
    yield from (_card("", "RHS", f"c{i}", limit) for i, limit in enumerate(program.capacities, 1))
    yield "BOUNDS"
    yield from (_card("UP", "BOUND", f"x{j}", most) for j, most in enumerate(program.demands, 1))
    yield "ENDATA"


def _card(code: str, first: str, second: str, number: object) -> str:
    """Fields stand in the columns of fixed MPS as long as they fit, so both dialects read them."""
    return f" {code:2} {first:8}  {second:8}  {number}"
