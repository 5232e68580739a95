from itertools import count
from xml.etree import ElementTree

from chordal.core.notebook import html_summary


def parse(html):
    return ElementTree.fromstring(html.replace("&middot;", ";"))


def test_markup_in_any_place_stays_text():
    label = "<script>alert('&')</script>"
    root = parse(html_summary(label, {label: label}, [label], [[label]]))
    assert not list(root.iter("script"))
    assert "".join(root.itertext()).count(label) == 5


def test_only_the_first_rows_are_read():
    rows = ((number,) for number in count(2000))
    root = parse(html_summary("Title", {"value": 12345, "optimal": True}, ["n"], rows, 10**6))
    assert [cell.text for cell in root.iter("td")] == [str(n) for n in range(2000, 2010)]
    text = "".join(root.itertext())
    assert "value: 12,345 ; optimal: True" in text
    assert "first 10 of 1,000,000 rows" in text


def test_without_rows_there_is_no_table():
    assert "<table" not in html_summary("Title", {}, ["n"], [])
