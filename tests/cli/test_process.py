"""What shows only in a process of its own."""

import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "words",
    [
        "generate chordal -n 5",  # fails in the last flush
        "generate chordal -n 3000",
        "experiment census -n 3 --workers 1",  # a table
    ],
)
def test_a_reader_that_has_gone_is_not_a_failed_check(words):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "chordal", *words.split()]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


def test_the_lab_and_the_pictures_are_loaded_on_first_use():
    script = (
        "import sys, chordal;"
        "assert not {'chordal.lab', 'chordal.draw', 'numba', 'hypothesis'} & set(sys.modules);"
        "assert chordal.lab.sweep(abs, [-1]) == [1] and callable(chordal.draw.graph);"
        "assert not hasattr(chordal, 'laboratory')"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
