import json
import shutil
from pathlib import Path

import pytest

from chordal import InputError
from chordal.classes.table import CLASSES
from chordal.lab import census
from chordal.lab.census import SLICES
from tests.lab.sweeps.test_experiments import run

RELEASED = Path(__file__).parents[2] / "cli" / "released" / "3480f08"


def test_the_census_has_the_published_counts(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setitem(SLICES, 7, 5)
    rows = json.loads(run("census --json -o", tmp_path))
    assert [row["interval"] for row in rows] == [1, 2, 4, 10, 27, 92, 369]  # OEIS A005975
    assert [row["chordal"] for row in rows] == [1, 2, 4, 10, 27, 94, 393]  # A048193
    assert [row["split"] for row in rows] == [1, 2, 4, 9, 21, 56, 164]  # A048194
    assert set(rows[-1]) == {"vertices", *CLASSES}
    assert (tmp_path / "census.csv").read_text().splitlines()[-1].startswith("7,369,382,391,393,")


def test_a_checkpoint_resumes(tmp_path):
    file = tmp_path / "done"
    rows = census(5, checkpoint=file)
    file.write_text("".join(file.read_text().splitlines(keepends=True)[:3]))
    assert census(5, checkpoint=file) == rows
    with pytest.raises(InputError, match="other parameters"):
        census(4, checkpoint=file)


def test_an_unfinished_released_census_resumes_with_nauty_and_says_so_without(
    tmp_path, monkeypatch
):
    file = shutil.copy(RELEASED / "census8.checkpoint", tmp_path)
    if shutil.which("nauty-geng") or shutil.which("geng"):
        assert list(census(8, checkpoint=file)[-1].values()) == [8, 1807, 1970, 2076, 2119]
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="needs nauty"):
        census(8, checkpoint=file)


def test_a_census_that_would_take_too_long_is_refused():
    with pytest.raises(InputError, match="between 1 and 12"):
        run("census -n 13")
