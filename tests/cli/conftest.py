import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from chordal.cli.main import main


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def chordal(monkeypatch, run_main, tmp_path):
    """Run the command in this process, in a folder that holds the examples."""
    shutil.copytree(Path(__file__).parents[2] / "docs" / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=""):
        status, out, err = run_main(main, ["chordal", *arguments], stdin)
        return Run(status or 0, out, err)

    return run
