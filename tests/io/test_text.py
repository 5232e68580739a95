import bz2
import gzip
import io
import lzma
import sys
import tracemalloc
from decimal import Decimal

import pytest

from chordal.core.errors import InputError
from chordal.io.text import unpacking
from chordal.io.text.decoding import read_json, read_text
from tests.io.saving import RESAVES, saved


@pytest.mark.parametrize("way", RESAVES)
def test_every_encoding_gives_the_same_text(tmp_path, monkeypatch, way):
    content = RESAVES[way]("Malmö €\nsecond line\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    for path in (saved(tmp_path, content), "-"):
        assert list(filter(None, read_text(path).split("\n"))) == ["Malmö €", "second line"]


def test_a_code_page_is_read_with_a_note(tmp_path):
    with pytest.warns(UserWarning, match="line 2.*Windows-1252"):
        assert read_text(saved(tmp_path, "a\nMalmö €".encode("cp1252"))) == "a\nMalmö €"


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(tmp_path):
    with pytest.warns(UserWarning, match="replaced"):
        assert read_text(saved(tmp_path, "Malmö Åre".encode() + b"\xff")) == "Malmö Åre\ufffd"


def test_xml_states_its_own_encoding(tmp_path):
    text = '<?xml version="1.0" encoding="windows-1251"?><a>Минск</a>'
    assert read_text(saved(tmp_path, text.encode("cp1251"))) == text


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_an_endless_archive_is_refused_in_little_memory(tmp_path, packer):
    path = saved(tmp_path, packer.compress(b" " * 2**20) * 5000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more"):
            read_text(path)
        assert tracemalloc.get_traced_memory()[1] < 200e6  # of 5 GB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_cut_archive_is_refused(tmp_path, packer):
    with pytest.raises(InputError, match="cut off"):
        read_text(saved(tmp_path, packer.compress(b"1 2\n" * 99)[:-5]))


def test_the_limit_on_size(tmp_path, monkeypatch):
    monkeypatch.setattr(unpacking, "MAX_BYTES", 100)
    for content in (b"a" * 101, gzip.compress(b"a" * 101)):
        with pytest.raises(InputError, match="limit of 100 bytes"):
            read_text(saved(tmp_path, content))


def test_what_is_no_text_file_is_refused(tmp_path):
    for path in (tmp_path, tmp_path / "absent", "a\0b", 3, saved(tmp_path, b"\x89PNG\0\0\0\r")):
        with pytest.raises(InputError):
            read_text(path)


def test_json_numbers_keep_every_digit(tmp_path):
    found = read_json(
        saved(tmp_path, "[1.5, 0.1000000000000000000001, 1e10, 4.000000000000001e18]")
    )
    assert found == [1.5, Decimal("0.1000000000000000000001"), 10**10, 4000000000000001000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 100_000, "nested deeper"),
        ("[" * 101 + "]" * 101, "nested deeper"),
        ('{"a": 1, "a": 2}', "'a' twice"),
        ("[NaN]", "NaN"),
        ("9" * 5000, "digits"),
        ("1e999999999999999999999", "too large"),
        ("1e-999", "too small"),
        ('{"a":\n[1,', "line 2.*cut off"),
    ],
    ids=range(8),
)
def test_bad_json(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_json(saved(tmp_path, text))
