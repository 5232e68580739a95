"""Files in the styles of other tools. Unless it says otherwise, each holds a cycle of four."""

import re
import warnings

import networkx as nx
import pytest

from chordal import InputError, read_graph
from chordal.io.graphs.reading import read_listing, what_was_read
from tests.io.saving import RESAVES, edges_of, pairs, saved

pytestmark = pytest.mark.filterwarnings("error")

ONE, ZERO, ABCD = (1, 2, 3, 4), (0, 1, 2, 3), "abcd"
BARE = "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"
NAMED = ",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,1\nd,1,0,1,0\n"
EDGES = "1 2\n2 3\n3 4\n4 1\n"
BANNER = "%%MatrixMarket matrix coordinate real general\n"
NODES = "".join(f'<node id="{v}"/>' for v in ABCD)
LINKS = "".join(f'\n<edge source="{u}" target="{v}"/>' for u, v in ("ab", "bc", "cd", "da"))
GML = 'graph [\nnode [ id 1 label {} ]\nnode [ id 2 label "b" ]\nedge [ source 1 target 2 ] ]\n'


def each_edge(template, names=ABCD):
    ends = zip(names, [*names[1:], names[0]], strict=True)
    return "".join(template.format(u, v, i=i) for i, (u, v) in enumerate(ends, 1))


def node_link(nodes, link, names, more=""):
    return f'{{{more}"nodes": {nodes}, "links": [{each_edge(link + ",", names)[:-1]}]}}'


IDS = '[{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}]'
LINK = '{{"source": {}, "target": {}}}'
MATRIX = "an adjacency matrix"
READ = [
    (BARE, ZERO, MATRIX),
    (BARE.replace("1", "-2.5e-1"), ZERO, MATRIX),
    (BARE.replace("1", "0,5"), ZERO, MATRIX),
    (BARE.replace("1", "TRUE").replace("0", "FALSE"), ZERO, MATRIX),
    ("0 3 inf 2\n3 0 1 inf\ninf 1 0 4\n2 inf 4 0\n", ZERO, MATRIX),
    ("2 -1 0 -1\n-1 2 -1 0\n0 -1 2 -1\n-1 0 -1 2\n", ZERO, MATRIX),
    (BARE.replace("\n", ";\n"), ZERO, MATRIX),
    ("4\n" + BARE, ZERO, MATRIX),
    ("A =\n\n" + BARE, ZERO, MATRIX),
    ("0\n1 0\n0 1 0\n1 0 1 0\n", ZERO, MATRIX),
    ("0 1 0 1\n0 1 0\n0 1\n0\n", ZERO, MATRIX),
    (NAMED, ABCD, MATRIX),
    ("a b c d\n" + BARE, ABCD, MATRIX),
    ("a 0 1 0 1\nb 1 0 1 0\nc 0 1 0 1\nd 1 0 1 0\n", ABCD, MATRIX),
    (",b,a,c,d\na,1,0,0,1\nb,0,1,1,0\nc,1,0,0,1\nd,0,1,1,0\n", ABCD, MATRIX),
    ("  a b c\nb 1\nc 0 1\nd 1 0 1\n", ABCD, MATRIX),
    ("Friends;;;;\n;a;b;c;d\na;;x;;x\nb;x;;x;\nc;;x;;x\nd;x;;x;\n", ABCD, MATRIX),
    ("Name,a,b,c,d\na,-,1,0,1\nb,,-,1,0\nc,,,-,1\nd,,,,-\n", ABCD, MATRIX),
    ("".join(f",{line}\n" for line in NAMED.split()), ABCD, MATRIX),
    ('"V1" "V2" "V3" "V4"\n"1" 0 1 0 1\n"2" 1 0 1 0\n"3" 0 1 0 1\n"4" 1 0 1 0\n', ONE, MATRIX),
    ("a;b;d\nb;c\nc;d\n", ABCD, "an adjacency list"),
    ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", ONE, "an adjacency list"),
    ("a: [b, d]\nc: [b, d]\n", ABCD, "an adjacency list"),
    (each_edge("{} -> {}\n"), ABCD, "an adjacency list"),
    ("a 2\nb {}\nd {}\nb 0\nc 2\nb {}\nd {}\n", ABCD, "a multiline adjacency list"),
    ("% cycle\n4 4\n2 4\n1 3\n2 4\n1 3\n", ONE, "METIS"),
    ("4 4 011\n5 2 1 4 2\n6 1 1 3 3\n7 2 3 4 1\n8 1 2 3 1\n", ONE, "METIS"),
    ("4 4\n" + EDGES, ONE, "an edge list below its size"),
    ("4\n4\n" + each_edge("{} {} 7\n", ZERO), ZERO, "an edge list below its size"),
    ("4 4\n" + each_edge("{} {} 7\n", ZERO), ZERO, "an edge list below its size"),
    ("5 4\n1 0 7\n" + each_edge("{} {} 7\n", ZERO), ZERO, None),
    ("% bip unweighted\n1,1\n1,2\n2,1\n2,2\n", ("L1", "R1", "L2", "R2"), "a two-sided edge list"),
    ("a pp b d\nc pd b d\n", ABCD, "SIF"),
    ("1 Ann Lee\n2 Bob\n3 Cy\n4\n#\n" + EDGES, ONE, "TGF"),
    ("# a\nb\nd\n# c\nb\nd\n", ABCD, "LGL"),
    ('*Vertices 4\n1 "a" 0 0\n2 b\n3 c\n4 d\n*Edges\n1 2\n2 3\n*Arcs\n3 4\n4 1\n', ABCD, "Pajek"),
    ("*Network x\n*vertices 4\n*arcslist\n1 2 4\n3 2 4\n*Vector v\n*Vertices 1\n1\n", ONE, "Pajek"),
    ("*Vertices 4 2\n*Matrix\n1 1\n1 1\n", (1, 3, 2, 4), "Pajek"),
    ('*Vertices 4\n*Arcs :1 "likes"\n' + each_edge("1: {} {}\n", ONE), ONE, "Pajek"),
    ("/* x */ strict graph {\n{a c} -- {b d}\n}\n", ABCD, "Graphviz DOT"),
    ("4\n0: 1 3 #\n1: 2 #\n2: 3 #\n3: #\n", ZERO, "an adjacency list"),
    ("MARKOV\n4\n1 1 1 1\n4\n" + each_edge("2 {} {}\n", ZERO) + "1 0.5\n" * 4, ZERO, None),
    (">>digraph6<<&CO`_\n", ZERO, "digraph6"),
    ("p tw 4 4\n" + each_edge("{} {}\n", ZERO), ZERO, "PACE"),
    ("p ocr 2 2 4\n1 3\n1 4\n2 3\n2 4\n", (1, 3, 2, 4), "PACE"),
    ("p max 4 4\nn 1 s\nn 3 t\n" + each_edge("a {} {} 5\n", ONE), ONE, "DIMACS"),
    ("4 4 4\n" + EDGES, ONE, "Matrix Market"),
    (BANNER[1:] + "% 4 4 4\n" + EDGES, ONE, "Matrix Market"),
    (BANNER + "4 4 5\n1 2 +1D-3\n2 3 0,5\n% half\n3 4 1e-999\n4 1 -.1\n1 3 -0.0e+7\n", ONE, None),
    (BANNER + "4 4 4\n" + each_edge("{} {} 1\n", ZERO), ZERO, "Matrix Market"),
    (
        '<graphml xmlns:x="urn:x"><graph><key id="k" for="node"/>'
        + NODES.replace("/>", '><data key="j">1</data><data key="k"><node/></data></node>')
        + f'<x:node id="z"/>{LINKS}</graph></graphml>',
        ABCD,
        "GraphML",
    ),
    (f"<gexf><graph><nodes>{NODES}</nodes><edges>{LINKS}</edges></graph></gexf>", ABCD, "GEXF"),
    (node_link(IDS, LINK, ZERO), ABCD, "node-link JSON"),
    (node_link("[3, 2, 0, 1]", LINK, ZERO, '"graph": [], '), (3, 2, 0, 1), None),
    (node_link('["1", "2", "3", "4"]', LINK, ONE), "1234", None),
    (node_link(IDS, '{{"from": "{}", "to": "{}", "w": NaN}}', ABCD), ABCD, None),
    (node_link(IDS, '{{"source": {{"id": "{}"}}, "target": {{"id": "{}"}}}}', ABCD), ABCD, None),
    ('"from" "to"\n' + each_edge('"{i}" {} {}\n', ONE), ONE, "an edge list from 'from' to 'to'"),
    ("from to\n" + each_edge("{i} {} {}\n"), ABCD, None),
    ("weight,n_1,n_2\n" + each_edge("5,{},{}\n"), ABCD, "an edge list from 'n_1' to 'n_2'"),
    ("id,parent,weight\n" + each_edge("{},{},5\n"), ABCD, "an edge list from 'id' to 'parent'"),
    ("#ID\tSide A\tSide B\n" + each_edge("10{i}\t{}\t{}\n", ONE), ONE, None),
    ("line,from_bus,to_bus\n" + each_edge("{i},{},{}\n", (2, 4, 1, 3)), (2, 4, 1, 3), None),
    ("// graph\n" + each_edge("{} {}\n"), ABCD, "an edge list, after skipping 1 line"),
    (each_edge("{}.0 {}\n", ONE), ONE, "an edge list"),
]


@pytest.mark.parametrize(("text", "cycle", "read_as"), READ, ids=range(len(READ)))
def test_read_however_it_is_saved(tmp_path, text, cycle, read_as):
    for way in ("plain", "utf-16", "crlf", "empty-lines", "no-last-feed"):
        graph = read_graph(saved(tmp_path, RESAVES[way](text), "graph.txt"))
        assert (len(graph), edges_of(graph)) == (4, edges_of(nx.cycle_graph(cycle))), way
        assert read_as in (None, graph.read_as)


# None of these is a plain edge list, so each must be refused or get a note.
DOUBTED = [
    ("0 1 1\n0 0 1\n1 1 1\n", "line 2: the row is a loop"),
    ("3\n0 1 1\n0 0 1\n1 1 1\n", "line 3: the row is a loop"),
    ("1 0 0 1\n1 1 0 0\n0 1 1 0\n0 0 1 1\n", "directed"),
    ("source,weight\na,1\nb,2\n", "line 2: '1' is taken for a vertex"),
    ("name,p,q,r\nann,1,0,1\nbob,1,1,0\n", "line 2: '1' is taken for a vertex"),
    (",x,y,z\na,1,0,1\nb,1,1,1\nc,1,0,0\n", "loop"),
    ("a,a,1\na,b,0\nb,a,0\nb,b,1\n", "every pair"),
    ("0 0 1 2 3\n1 2 2 3 4\n", "line 1: column 4"),
    ("1 2 4\n2 3\n3 4\n", "line 1: 3 fields stand here and 2"),
    ("1,2,4\n2,3\n3,4\n", "line 1: 3 fields stand here and 2"),
    ("4 3\n1 2\n1 3\n2 4\n", "--format counted"),
    ("4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", "line 1.*--format edgelist"),
    ("13 99\n" + each_edge("{} {}\n", range(1, 14)), "line 1.*may give sizes"),
    ("VERTICES = 4\n" + EDGES, "line 1.*skipped as a title"),
    (each_edge("{} binds {}\n"), "--format sif"),
    (each_edge("{} rel{i} {}\n", ONE), "line 1"),
    (each_edge("{i}00 {} {}\n", ONE), "column 3 could name vertices"),
    (each_edge("edge{i} {} {}\n"), "column 3 could name vertices"),
    ("0,4,7\n1,4,9\n2,7,5\n", "column 3 could name vertices"),
    ('node,neighbors\na,"b,d"\nb,"a,c"\nd,"a,c"\nc,b\n', "line 2.*a list of vertices"),
    ("tie,ego,alter\n" + each_edge("{i},{},{}\n", (2, 3, 4, 1)), "column 3 could name vertices"),
    ("A,B\n" + each_edge("{},{}\n"), "--format csv-header"),
    ("0,1\n12,18\n", "line 1.*--format csv-header"),
    ("Friends\n1 2 3\n2 1\n3 1\n", "'Friends' is taken for a vertex"),
    ("1 2 0,\n2,5\n5,7\n", "line 1.*skipped as a title"),
    ("u v\n" + each_edge("{} {}\n"), "line 1.*skipped as a header"),
    ("1 2 2 4\n2 2 1 3\n3 2 2 4\n4 2 1 3\n", "column 4 is ignored"),
    ("1: 2 7 4 9\n2: 1 7 3 5\n3: 2 5 4 6\n4: 1 9 3 6\n", "'7' is a vertex without a list"),
    ("1: 2\n2: 1 3\n3: 2\nGirth and size: 4\n", "line 4.*is ignored"),
    ("Id,Label\n1,Ann\n2,Bob\n", "line 2"),
    ("0.53 0.12\n0.77 0.41\n0.1 0.9\n", "a fraction"),
    ("Ann Lee Bob Ray {}\nAnn Lee Cy Po {}\n", "column 3 is ignored"),
    ("v 1\nv 2\ne 1 2\n", "line 1"),
    ("a,x b,y\nb,y c,z\nc,z d,x\nc,z,x\n", "line"),
    ("Ann Lee,Bob Ray\nCy Po,Di Wu\n", "--separator comma; blank gives another"),
    ("#red blue\nblue green\n", "line 1: '#red blue' is skipped as a comment"),
    ("# Nodes: 4 Edges: 9\n" + EDGES, "may be cut off"),
    (EDGES * 3 + "0 0\n", "may end the list"),
    ("a,b\nb,NA\n", "missing value"),
    ("Ann,bob\nann,cy\n", "different names"),
    ("0 3 2\n3 0 1\n2 1 0\n", "every pair is an edge"),
    ("0 1 0\n0 0 1\n1 0 0\n", "directed"),
    ("p edge 2 1\nv 1 0.5 0.5\ne 1 2\n", "line 2.*is ignored"),
    (node_link("[1, 2, 3, 4]", LINK, ZERO), "positions"),
    (node_link(IDS, LINK, ZERO, '"hyperedges": [[1, 2, 3]], '), "'hyperedges' is ignored"),
]


@pytest.mark.parametrize(("text", "note"), DOUBTED, ids=range(len(DOUBTED)))
def test_doubts_are_heard(tmp_path, text, note):
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            read_graph(saved(tmp_path, text))
        except InputError as error:
            warnings.warn(str(error), stacklevel=1)
    assert re.search(note, "\n".join(str(one.message) for one in notes))


REFUSED = [
    ("1\n0 1\n1 0 1\n", "--format matrix"),
    (BARE[:-8], "do not make a square"),
    (NAMED.replace("b,1", "b,l"), "line 3: 'l' is not an entry"),
    (",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,\n", "totals"),
    ("1: 2 3\n2: 1\n3: 1\n\n1: 2\n2: 1\n", "line 5.*several graphs"),
    ("nodes\na\tx\nb\ty\nlinks\na\tb\n", "line 4.*section"),
    ("0,Oslo,Bern\n1,Bern,Rome\n2,Oslo,Rome\n", "column 3 could name vertices"),
    ("start,end\n9:00,10:00\n9:30,11:00\n", "is a time"),
    (each_edge("({}, {})\n", ONE), "not one whole name"),
    ("3\n3\n0 1\n1 2\n2 3\n", "3 vertices are stated"),
    ("0 1 1 2 2 3\n", "column 4 is ignored"),
    ("a #b\n", "opens a comment$"),
    ("5,6,u,graph\n1,2\n", "Graphs.jl"),
    ("<NUMBER OF ZONES> 24\n", "TNTP"),
    ('"a problem\n3 = mDIM\n', "SDPA"),
    ("BEGIN:VCALENDAR\n", "iCalendar"),
    ("graph {\na -- b\n", "line 3.*cut off"),
    ("graph { a } graph { b }", "several graphs"),
    ("graph " + "{" * 30 + "}" * 30, "nested deeper"),
    ("MARKOV\n2\n2 2\n1\n2 0 2\n", "a variable of factor 0, not '2'"),
    ("MARKOV\n99999999999\n2 2\n", "the end of the file"),
    ("network x {}\nprobability ( a ) { table 1; }\n", "line 2: 'a' is no variable"),
    ("network x {}\nvariable a {\n type discrete [ 2 ] { y,", "line 2.*cut off"),
    (",,\n,,1.0\n,1.0,\n", "line 1: a row of the matrix is empty"),
    ("Graph Nodes:\nA;B\n\nGraph Edges:\n1. A --> B\n", "Tetrad"),
    ("dl n=2 format=edgelist1\ndata:\n1 2\n", "UCINET"),
    ("{1 <-> 2, 2 <-> 3}\n", "Mathematica"),
    ("s td 1 2 2\nb 1 1 2\n", "tree decomposition"),
    ('<?xml version="1.0"?><gxl/>', "outermost element is 'gxl'"),
    (b"\x93NUMPY\x01\x00", "numpy array"),
    (BANNER + EDGES, "line 2.*size line"),
    (BANNER + "2 2 1\n1 2 one\n", "line 3.*not an entry"),
    (BANNER + "2 2 1\n1 2 1\n2 1 1\n", "has 2 entries"),
    ("*Vertices 2\n*Edges\n1 3\n", "line 3.*from 1 to 2"),
    ("p edge 2 1\nn 2 5\ne 0 1\n", "line 3.*from 1 to 2"),
    ("&CO`\n", "has 4 characters"),
    (node_link('["1", "2", "3", "0"]', LINK, ZERO), "ids of nodes or their positions"),
    (GML.format('"5" disk"'), "line 2.*quotation mark"),
    (GML.format('"the "big" one"'), "line 2.*quotation mark"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(saved(tmp_path, text, "graph.txt"))


@pytest.mark.parametrize(
    "text",
    [
        "1 2 5\n2 3 7\n3 4 2\n",
        "0 1 1\n0 2 1\n1 2 1\n",
        "1 2 3\n2 3 4\n3 4 5\n",
        "3 4 2\n1 2 5\n2 3 7\n",
        "0 1 0\n0 2 0\n",
        "1 2 5\n2 1 5\n2 3 7\n",
        "1 0 5\n2 0 7\n3 1 2\n4 1 3\n",
        "1 2\n2 3\n#\n3 1\n1 4\n",
        "u v\n",
        "# friends\nann bob\nbob cy\n",
        "".join(f"{9000 + i} {7000 + i % 9} {10**9 + i}\n" for i in range(150)),
    ],
    ids=lambda text: text[:20],
)
def test_edge_lists_that_resemble_something_else(tmp_path, text):
    check_literal(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "1 2 1 9\n2 3 1 8\n3 4 2 7\n4 1 3 6\n",
        "# 3\n1 2\n2 3\n",
        "1.1 1.2 1\n1.1 1.3 1\n1.2 1.3 1\n",
        "a b road\nb c rail\n",
        "ann 1 5\nann 2 3\nbob 1 4\n",
        "f x\nx n\n",
        "oak elm\t4\nelm fir\t7\n",
        "Lyon,FR Bern,CH 3\nBern,CH Graz,AT 8\n",
    ],
)
def test_in_doubt_the_edge_list_wins(tmp_path, text):
    warnings.simplefilter("ignore")
    check_literal(tmp_path, text)


def check_literal(tmp_path, text):
    rows = [line.split()[:2] for line in text.splitlines() if line[0] != "#"]
    found = edges_of(read_graph(saved(tmp_path, text)))
    assert {frozenset(map(str, edge)) for edge in found} == pairs(*rows)


@pytest.mark.parametrize(
    ("text", "format", "edges"),
    [
        ("1\n0 1\n1 0 1\n", "matrix", [(0, 1), (1, 2), (2, 3), (0, 3)]),
        ("1 2 4\n2 3\n", "adjlist", [(1, 2), (1, 4), (2, 3)]),
        ("1 2 4\n2 3\n3 4\n", "edgelist", [(1, 2), (2, 3), (3, 4)]),
        ("4 2\n1 2\n1 3\n", "counted", [(1, 2), (1, 3)]),
        ("a binds b\n", "sif", ["ab"]),
        ("# a\nb 2\n", "lgl", ["ab"]),
        ("1 1\n", "two-sided", [("L1", "R1")]),
        ("0,1\n5,6\n", "csv-header", [(5, 6)]),
    ],
)
def test_the_format_settles_a_doubt(tmp_path, text, format, edges):
    assert edges_of(read_graph(saved(tmp_path, text), format)) == pairs(*edges)


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ('"R&notes;"', "R&notes;"),
        ('"a &amp; &#233; &#x80; &#0;"', "a & é \x80 &#0;"),
        (r'"the \"big\" one"', 'the "big" one'),
        ('"C:\\maps\\"', "C:\\maps\\"),
    ],
)
def test_a_gml_label_is_not_altered(tmp_path, written, label):
    assert read_graph(saved(tmp_path, GML.format(written))).labels == [label, "b"]


@pytest.mark.parametrize(
    "text",
    [
        "p edge 99000000 1\ne 1 2\n",
        BANNER + "99000000 99000000 1\n1 2 1\n",
        "*Vertices 99000000\n*Edges\n1 2\n",
        ":~~?Dxiz?\n",
        "99000000 1\n1 2 5\n",
    ],
)
def test_a_few_bytes_cannot_ask_for_gigabytes(tmp_path, text):
    with pytest.raises(InputError, match=r"line \d: [\d,]+ vertices are promised"):
        read_graph(saved(tmp_path, text), "counted" if text[0] == "9" else None)


def test_isolated_vertices_and_weights_are_kept(tmp_path):
    for text in ("3 1\n3\n\n1\n", "3\n1 3\n", "*Vertices 3\n*Edges\n1 3\n", "1 3\n2\n3\n"):
        graph = read_graph(saved(tmp_path, text))
        assert (list(graph.labels), edges_of(graph)) == ([1, 2, 3], pairs((1, 3)))
    for text in ("2 1 10\n7 2\n8 1\n", "p edge 2 1\nn 1 7\nn 2 8\ne 1 2\n"):
        assert read_graph(saved(tmp_path, text)).attributes == {"weight": {1: 7, 2: 8}}


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("# links\n1 2\n\n2 3\n", 4),
        ("source,target\n# none\na,b\nb,c\n", 4),
        (BANNER + "3 3 2\n1 2 1\n2 3 1\n", 4),
        (NAMED, 4),
        ("3 2\n2\n1 3\n2\n", 3),
        ("*Vertices 3\n*Edges\n1 2\n2 3\n", 4),
        (GML.format('"a"'), 4),
        (f"\n<graphml><graph>{NODES}{LINKS}</graph></graphml>", 6),
    ],
)
def test_the_last_link_knows_its_line(tmp_path, text, line):
    listing = read_listing(saved(tmp_path, text))
    assert listing.place(len(listing.ends) - 1) == f"line {line}"


def test_the_content_outweighs_the_extension_and_is_reported(tmp_path):
    graph = read_graph(saved(tmp_path, f"<graphml><graph>{NODES}</graph></graphml>", "a.gml"))
    assert what_was_read(graph) == "Read 4 vertices and 0 edges as GraphML."
