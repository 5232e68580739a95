import itertools
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume
from hypothesis import strategies as st

import chordal
from chordal.lab import ClaimError, Ratio, refute, strategies, worst_case
from chordal.lab.oracle import Plain

NUMBERS = st.integers(0, 1000)


def below_seven(n):
    assert n < 7


@pytest.mark.parametrize(
    "claim", [lambda n: n < 7, lambda n: np.int64(n) < 7, below_seven, lambda n: Ratio(n, 6)]
)
def test_every_way_of_being_false_is_shrunk(claim):
    assert refute(claim, NUMBERS) == 7


def test_returning_none_holds_on_as_many_examples_as_asked():
    seen = []
    assert refute(seen.append, NUMBERS, examples=37) is None
    assert len(seen) == 37


def test_assumptions_are_honoured():
    assert refute(lambda n: assume(n % 2 == 0) and n < 7, NUMBERS) == 8


def test_another_exception_is_no_counterexample():
    with pytest.raises(ClaimError, match=r"raised ZeroDivisionError: .*, on 5$") as caught:
        refute(lambda n: n < 5 or 1 // 0, NUMBERS)
    assert caught.value.example == 5
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_shrinking_does_not_slip_from_a_counterexample_to_a_crash():
    failed = []

    def claim(n):
        if n >= 500:
            failed.append(n)
            return False
        return not failed or n < 400 or 1 // 0

    assert refute(claim, NUMBERS) == 500


def test_a_claim_may_change_its_argument():
    def claim(graph):
        edges = graph.size()
        graph.clear()
        return edges == 0

    assert list(refute(claim, strategies.interval_graphs(), 50).edges) == [(0, 1)]


def test_a_generator_does_not_pass_for_true():
    with pytest.raises(ClaimError, match="returned a generator"):
        refute(lambda n: (n < i for i in range(3)), NUMBERS)


def test_misuse_is_explained():
    calls = itertools.count()
    for claim, strategy, examples, message in [
        (bool, strategies.chordal_graphs, 10, "call it first"),
        (None, NUMBERS, 10, "must be a function"),
        (bool, NUMBERS, 0, "at least 1"),
        (bool, st.integers(2, 1), 10, "strategy is not valid"),
        (lambda n: assume(False), st.booleans(), 10, "no example passed"),
        (lambda n: next(calls) != 3, NUMBERS, 10, "different answers"),
    ]:
        with pytest.raises(chordal.InputError, match=message):
            refute(claim, strategy, examples)


def test_seeds_differ():
    first, second = [], []
    refute(first.append, NUMBERS, 20, seed=1)
    refute(second.append, NUMBERS, 20, seed=2)
    assert first != second


def test_a_search_is_silent_leaves_no_file_and_depends_on_the_seed_alone(tmp_path):
    (tmp_path / "literals.py").write_text(f"NUMBERS = {list(range(1001, 90000, 997))}")
    script = """
import sys
from hypothesis import strategies as st
from chordal.lab import refute
if sys.argv[1] == "1":
    import literals
seen = []
refute(seen.append, st.integers(0, 10**5), 200)
print(seen, refute(lambda n: n < 2, st.integers()))
"""
    runs = [
        subprocess.run(
            [sys.executable, "-B", "-c", script, variant],
            cwd=tmp_path,
            env={**os.environ, "PYTHONHASHSEED": variant},
            capture_output=True,
            text=True,
        )
        for variant in "12"
    ]
    assert [run.stderr for run in runs] == ["", ""]
    assert runs[0].stdout == runs[1].stdout and runs[0].stdout.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["literals.py"]


def test_generators_and_sweeps_load_neither_hypothesis_nor_sympy():
    script = (
        "import sys, chordal.lab.generators, chordal.cli.commands.verify;"
        "sys.exit('hypothesis' in sys.modules or 'sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_worst_ratio_on_paths_is_two():
    def ratio(instance):
        best = sum(Plain(instance).packing.optimum().values())
        return Fraction(best, chordal.solve(instance, "greedy").value or 1)

    value, instance = worst_case(
        ratio,
        strategies.instances(shape="paths", max_vertices=5, max_requests=4, max_demand=1),
        300,
    )
    assert value == ratio(instance) == 2


def test_a_measure_must_be_a_number():
    with pytest.raises(ClaimError, match="must be a number"):
        worst_case(nx.complement, strategies.interval_graphs(), 5)


def test_a_strategy_is_not_blamed_when_another_thread_uses_random(recwarn):
    with ThreadPoolExecutor(1) as neighbour:
        neighbour.submit(int).result()
        disturbed = st.integers().map(lambda x: (x, neighbour.submit(random.random).result()))
        assert refute(lambda pair: True, disturbed, examples=5) is None
    assert not [warning for warning in recwarn if "`random` module" in str(warning.message)]
