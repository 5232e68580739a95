from itertools import count
from xml.etree import ElementTree

import networkx as nx
from hypothesis import given

import chordal
from chordal.core.notebook import html_summary
from tests import brute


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


def table(rep):
    return [[cell.text or "" for cell in row] for row in parse(rep._repr_html_()).iter("tr")][1:]


@given(brute.problems())
def test_a_representation_shows_its_bags(problem):
    subtrees = {
        name: {v for end in ends for v in nx.shortest_path(problem.tree, ends[0], end)}
        for name, ends in problem.requests.items()
    }
    rows = table(chordal.Representation(problem.tree, subtrees))
    assert {int(vertex): bag for vertex, _, _, bag in rows} == {
        v: ", ".join(repr(name) for name in subtrees if v in subtrees[name]) for v in problem.tree
    }
    links = {frozenset(map(int, row[:2])) for row in rows[1:]}
    assert links == set(map(frozenset, problem.tree.edges))


def test_a_representation_with_billions_in_its_bags_shows_the_first():
    n = 50_000
    rep = chordal.Representation.from_paths(nx.path_graph(n), dict.fromkeys(range(n), (0, n - 1)))
    rows = table(rep)
    assert len(rows) == 30
    assert rows[0][2] == "50000"
    assert rows[0][3].endswith("15, ...")


def test_without_rows_there_is_no_table():
    assert "<table" not in html_summary("Title", {}, ["n"], [])
