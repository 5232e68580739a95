"""A problem, its solution and the proof of its bound in the VIPR format, version 1.1."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from chordal.checking.bounds import System, proven_bound
from chordal.checking.claims import RECHECKED, Report
from chordal.checking.program import Program, Terms
from chordal.checking.proof import Branch, Leaf, Part
from chordal.core.arrays import Ints
from chordal.core.errors import InputError, NotApplicableError
from chordal.core.files import PathLike
from chordal.io.text.unpacking import write_pieces
from chordal.problems.evidence import report_on

MAX_COEFFICIENTS = 20_000_000

# Variable -> coefficient.
Side = dict[int, int]


def export_proof(instance: Any, solution: Any, path: PathLike) -> None:
    """Write a problem, its solution and the proof of its bound for the checker ``viprchk``.

    The file is an integer program and a derivation in exact numbers, in the VIPR format. With it
    nobody has to trust ``check``, only that the program states the problem.

    Parameters
    ----------
    instance, solution
        As for ``check``, which must pass: a solution, flow, coloring or schedule with its input.
    path : path
        ``-`` is standard output.

    Raises
    ------
    CheckError
        If the answer is wrong.
    NotApplicableError
        If its bound rests on a theorem or a search, or it is no answer to an integer program.
    InputError
        If the program has more than 20,000,000 coefficients.

    See Also
    --------
    check, export_instance

    References
    ----------
    The specification of the format, ``cert_spec_v1_1.md`` in https://github.com/scipopt/vipr.

    Examples
    --------
    >>> import chordal
    >>> instance = chordal.Instance({"a": "b"}, {"x": "ab"}, edge_capacity=2, demand=5)
    >>> export_proof(instance, chordal.solve(instance), "-")  # doctest: +ELLIPSIS
    % x0 is 'x'
    % r0 is edge 'a' - 'b'
    VER 1.1
    ...
    RTP range 2 2
    ...
    """
    write_proof(report_on(instance, solution), path)


def write_proof(report: Report, path: PathLike) -> None:
    """Write the proof that a check has redone."""
    if report.unproven:
        raise NotApplicableError(f"there is no proof to export: {report.unproven[0]}")
    if report.program is None or report.certificate.kind not in RECHECKED:
        raise NotApplicableError(
            "only a bound that rests on prices or a proof can be exported; "
            "for a matching, export its instance and solution"
        )
    write_pieces((f"{line}\n" for line in _lines(report.program, report)), path)


class _Recorded(System):
    """Keeps the prices that each leaf was given, as the checker rounded them, and its bound."""

    def __init__(self, systems: list[_Recorded], *arguments: Any) -> None:
        super().__init__(*arguments)
        systems.append(self)
        self.leaves: list[tuple[list[int], list[int], int, int]] = []

    def bound(self, rows: Ints, prices: list[int], scale: int) -> int:
        self.leaves.append((rows.tolist(), prices, scale, super().bound(rows, prices, scale)))
        return self.leaves[-1][-1]


class _Derivation:
    """Numbered constraints: for n variables, n lower bounds, n upper bounds, the rows, the rest."""

    def __init__(self, program: Program) -> None:
        n, spent = len(program.variables), 0

        def spend(count: int) -> None:
            nonlocal spent
            if (spent := spent + count) > MAX_COEFFICIENTS:
                raise InputError(f"the program is past {MAX_COEFFICIENTS:,} coefficients")

        self.rows, everyone = program.rows.every(), np.arange(n)
        self.number = {row: 2 * n + place for place, row in enumerate(self.rows.tolist())}
        sides = (_side(terms, everyone) for terms in program.rows.terms(self.rows, everyone, spend))
        self.left: dict[int, Side] = dict(enumerate(sides, 2 * n))
        self.lower, self.upper = list(range(n)), list(range(n, 2 * n))
        # The format has no constant term, so an offset is the weight of a variable that is 1.
        # viprchk refuses a program with no constraint at all.
        self.one = {n: 1} if program.offset or not n else {}
        self.first = 2 * n + len(self.rows) + len(self.one)
        self.lines: list[str] = []

    def add(self, sense: str, right: Any, left: str, reason: str) -> int:
        number = self.first + len(self.lines)
        self.lines.append(f"d{number} {sense} {right} {left} {{ {reason} }} -1")
        return number

    def derive(self, left: Side, right: int, terms: Iterable[tuple[int, int]], scale: int) -> int:
        """Add up constraints, each times its factor over ``scale``, and round. The bounds of the
        variables make up for what the sum has too little or too much of ``left``."""
        factors: Side = defaultdict(int)
        lacking = defaultdict(int, {j: scale * a for j, a in left.items()})
        for number, factor in terms:
            factors[number] += factor
            for j, a in self.left[number].items():
                lacking[j] -= factor * a
        factors |= {(self.upper if a > 0 else self.lower)[j]: a for j, a in lacking.items()}
        return self.add("L", right, _listed(left), f"rnd {_listed(factors, Fraction(1, scale))}")

    def part(self, system: _Recorded, part: Part) -> tuple[int, int]:
        """The constraint that bounds the part's weight, and its right side."""
        own, leaves = system.own.tolist(), iter(system.leaves)
        numbers, inside = [self.number[row] for row in system.objects.tolist()], set(own)
        for place, number in enumerate(numbers if len(system.leaves) > 1 else ()):
            # Dropping the other variables once spares each leaf from doing so.
            left = {j: a for j, a in self.left[number].items() if j in inside}
            numbers[place] = self.derive(left, system.right[place], [(number, 1)], 1)
            self.left[numbers[place]] = left
        for row, step in enumerate(part.steps, len(numbers)):
            left = _side(system.left[row], system.own)
            terms = zip(map(numbers.__getitem__, step.rows), step.multipliers, strict=True)
            numbers.append(self.derive(left, system.right[row], terms, step.denominator))
            self.left[numbers[-1]] = left
        weight = dict(zip(own, system.weight.tolist(), strict=True))
        # The branches above: variable, threshold, both bounds before, and the finished first case.
        path: list[tuple[int, int, int, int, tuple[int, int, int] | None]] = []
        for case in part.cases:
            if isinstance(case, Branch):
                j = own[case.request]
                path.append((j, case.at_most, self.lower[j], self.upper[j], None))
                self.upper[j] = self.add("L", case.at_most, f"1 {j} 1", "asm")
                continue
            rows, prices, scale, bound = next(leaves)
            terms = zip(map(numbers.__getitem__, rows), prices, strict=True)
            last = self.derive(weight, bound, terms, scale)
            while path and (first := path[-1][-1]):
                j, _, lower, *_ = path.pop()
                reason = f"uns {first[0]} {first[1]} {last} {self.lower[j]}"
                bound = max(bound, first[2])
                last, self.lower[j] = self.add("L", bound, _listed(weight), reason), lower
            if path:
                j, at_most, lower, upper, _ = path.pop()
                path.append((j, at_most, lower, upper, (last, self.upper[j], bound)))
                self.lower[j], self.upper[j] = self.add("G", at_most + 1, f"1 {j} 1", "asm"), upper
        return last, bound


def _lines(program: Program, report: Report) -> Iterator[str]:
    systems: list[_Recorded] = []
    bound = proven_bound(program, report.certificate, partial(_Recorded, systems))
    derivation, n = _Derivation(program), len(program.variables)
    # The last system has the variables that are in no part, and one leaf.
    parts = [*report.certificate.parts[: len(systems) - 1], Part((), (), (), [Leaf((), (), 1)])]
    grain = -program.grain if program.minimise else program.grain
    total = {derivation.part(*pair)[0]: grain for pair in zip(systems, parts, strict=True)}
    one = derivation.one
    total |= {derivation.first - 1: Fraction(program.offset)} if one else {}
    derivation.add("G" if program.minimise else "L", bound, "OBJ", f"lin {_listed(total)}")

    rows, variables = derivation.rows.tolist(), range(n + len(one))
    names = (f"x{j} is {label!r}" for j, label in enumerate(program.variables.names))
    places = (f"r{i} is {program.rows.describe(row)}" for i, row in enumerate(rows))
    for remark in (*names, *places):
        yield "% " + remark.encode("unicode_escape").decode().replace("\\\\", "\\")
    yield f"VER 1.1\nVAR {len(variables)}\n" + " ".join(f"x{j}" for j in variables)
    yield f"INT {len(variables)}\n" + " ".join(map(str, variables))
    objective = {j: weight * grain for j, weight in enumerate(program.weight.tolist())}
    yield f"OBJ {'min' if program.minimise else 'max'}\n{_listed(objective | {n: program.offset})}"
    yield f"CON {derivation.first} {2 * n}"
    yield from (f"least{j} G 0 1 {j} 1" for j in range(n))
    yield from (f"most{j} L {most} 1 {j} 1" for j, most in enumerate(program.upper.tolist()))
    for i, right in enumerate(program.rows.capacities(derivation.rows)):
        yield f"r{i} L {right} {_listed(derivation.left[2 * n + i])}"
    yield from (f"one E 1 1 {j} 1" for j in one)
    if (units := report.units) is None:
        value, solutions = "inf" if program.minimise else "-inf", "SOL 0"
    else:
        value = str(program.value(units))
        solutions = f"SOL 1\nfound {_listed(dict(enumerate(units.tolist())) | one)}"
    yield f"RTP range {bound} {value}" if program.minimise else f"RTP range {value} {bound}"
    yield f"{solutions}\nDER {len(derivation.lines)}"
    yield from derivation.lines


def _side(terms: Terms, variables: Ints) -> Side:
    return dict(zip(variables[terms[0]].tolist(), terms[1].tolist(), strict=True))


def _listed(numbers: Mapping[int, Any], factor: Fraction | int = 1) -> str:
    """How many are not 0, and then each one's key and its value times the factor."""
    factor = 1 if factor == 1 else factor
    pairs = [f"{key} {number * factor}" for key, number in sorted(numbers.items()) if number]
    return " ".join([str(len(pairs)), *pairs])
