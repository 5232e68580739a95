import json
import subprocess
import sys
from functools import partial

import pytest
import typer
from hypothesis import strategies as st

from chordal import InputError, Instance
from chordal.cli.commands.verify import verify
from chordal.lab import Ratio, verification
from chordal.lab.verification import Claim, run_claims

HEADER = """\
from hypothesis import strategies as st
from chordal.lab import Ratio, conjecture
"""
MIXED = """
print("loading")

@conjecture(st.integers(0, 9))
def holds(n):
    print("checking")
    return Ratio(n, 10)

@conjecture(st.integers(0, 99))
def fails(n):
    assert n < 7, "[bold]too big"

@conjecture(st.integers(0, 99))
def crashes(n):
    return 1 / n
"""


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "mine.py").write_text(HEADER + text)
        return str(tmp_path / "mine.py")

    return write


def status(*arguments, **options):
    try:
        verify(*arguments, workers=1, **options)
    except typer.Exit as stop:
        return stop.exit_code
    return 0


def test_the_paper_gets_its_expected_verdicts(capsys):
    assert status(as_json=True, examples=1) == 0
    rows = json.loads(capsys.readouterr().out)
    assert [row["held"] for row in rows] == [row["expected"] for row in rows]
    slips = [eval(row["example"], {"Instance": Instance}) for row in rows if not row["held"]]
    assert [(len(slip.requests), slip.max_leaves) for slip in slips] == [(2, 1), (1, 2), (1, 0)]


def test_the_table_tells_counterexamples_from_errors(written, capsys):
    assert status(written(MIXED)) == 1
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[1] == "holds 10 ratio 9, bound 10 held"
    assert lines[2].endswith("REFUTED") and lines[3].endswith("ERROR")
    assert lines[5:8] == ["fails: counterexample", "7", "AssertionError: [bold]too big"]
    assert lines[9:12] == [
        "crashes: could not be judged",
        "0",
        "ZeroDivisionError: division by zero",
    ]
    assert "evidence, not proof" in lines[-1]


@pytest.mark.parametrize(("answer", "code"), [(False, 0), (True, 1)])
def test_an_expected_refutation_has_to_happen(written, answer, code):
    text = f"@conjecture(st.booleans(), expected=False)\ndef claim(_): return {answer}"
    assert status(written(text)) == code


def test_workers_give_the_serial_result_and_leave_nothing_behind(written, tmp_path, capsys):
    (tmp_path / "neighbour.py").touch()
    file = written("import neighbour" + MIXED)
    status(file, as_json=True, seed=5)
    script = "from chordal.cli.main import main; main()"
    options = ["verify", "mine.py", "--json", "--seed", "5", "--workers", "2"]
    run = subprocess.run(
        [sys.executable, "-c", script, *options], cwd=tmp_path, capture_output=True, text=True
    )
    assert (run.returncode, run.stdout) == (1, capsys.readouterr().out)
    assert [row["held"] for row in json.loads(run.stdout)] == [True, False, None]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine.py", "neighbour.py"]


def test_a_checkpoint_resumes_and_notices_an_edited_file(written, tmp_path, capsys):
    file, checkpoint = written(MIXED), tmp_path / "done.jsonl"
    status(file, checkpoint=checkpoint)
    fresh = capsys.readouterr()
    status(file, checkpoint=checkpoint)
    resumed = capsys.readouterr()
    assert resumed.out == fresh.out and "checking" not in resumed.err
    with pytest.raises(InputError, match="other parameters"):
        status(written(MIXED.replace("n < 7", "n < 8")), checkpoint=checkpoint)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no conjecture"),
        ("def (", "SyntaxError.*line 3"),
        ("\nimport no_such_module", "line 4: ModuleNotFoundError"),
        ("raise SystemExit(0)", "line 3: SystemExit"),
        ("@conjecture\ndef bare(n): ...", "line 3: .*needs a strategy"),
    ],
)
def test_an_unusable_file_is_refused_with_its_place(written, text, message):
    with pytest.raises(InputError, match=message):
        status(written(text))


def test_batches_add_up_to_one_search(monkeypatch):
    monkeypatch.setattr(verification, "BATCH", 10)
    seen = []
    claim = Claim("c", partial(st.integers, 0, 999), lambda n: seen.append(n) or Ratio(n, 999))
    (result,) = run_claims([claim], examples=25)
    assert (result.examples, result.worst_ratio) == (len(seen), max(seen))
    assert seen[:10] != seen[10:20] and 25 <= len(seen) <= 30
