import io
import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from chordal.core.kernel import compiled_kernels

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("CHORDAL_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of other people's data files, which is not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the external data files are absent")
    return folder


@pytest.fixture(params=["interpreted", "compiled"])
def both_ways(request):
    """Run a test on the plain kernels and again on numba's."""
    with compiled_kernels(request.param == "compiled"):
        yield


@pytest.fixture
def run_main(monkeypatch, capsys):
    """Run a command in this process, for its exit status, its output and its errors."""

    def run(main, words, stdin):
        monkeypatch.setattr(sys, "argv", list(map(str, words)))
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run
