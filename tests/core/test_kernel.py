import numpy as np
import pytest

from chordal.core import kernel as kernels
from chordal.core.deadline import Deadline


@pytest.fixture
def traced(monkeypatch):
    """A kernel that says whether it was compiled, in a process that has compiled nothing."""
    monkeypatch.setattr(kernels, "_seconds", {"interpreting": 0.0, "compiling": 0.0})
    monkeypatch.setattr(kernels, "_unregistered", [])
    monkeypatch.setattr(kernels, "_compile", lambda *_: lambda values: "compiled")
    return kernels.kernel(lambda values: "interpreted")


def test_size_decides_and_python_integers_are_never_compiled(traced):
    assert traced(np.zeros(kernels.LARGE - 1)) == "interpreted"
    with kernels.one_run():
        assert traced(np.zeros(kernels.LARGE)) == "interpreted"
    assert traced((np.zeros(kernels.LARGE - 1), np.zeros(1))) == "compiled"
    assert traced(np.zeros(1)) == "compiled"
    assert traced(np.zeros(kernels.LARGE, object)) == "interpreted"


def test_repeated_work_is_compiled_unless_it_is_tiny(traced, monkeypatch):
    monkeypatch.setattr(kernels, "COMPILE_SECONDS", -1)
    assert traced(np.zeros(kernels.TINY - 1)) == "interpreted"
    assert traced(np.zeros(kernels.TINY)) == "compiled"


def test_compiling_does_not_use_up_a_time_limit(monkeypatch):
    deadline = Deadline(1)
    monkeypatch.setitem(kernels._seconds, "compiling", kernels.seconds_compiling() + 1000)
    assert deadline.remaining > 500
