import re
import warnings

import networkx as nx
import pytest

import chordal
from chordal.core.errors import InputError
from chordal.io.networks import read_network
from tests.io.saving import RESAVES, saved

pytestmark = pytest.mark.filterwarnings("error")

GML = """graph [
  node [ id 0 label "Hub" ports 4 ] node [ id 1 label "Town" ports 1 ]
  node [ id 2 label "Town" ports 1 ] node [ id 3 label "Malm&#246;" ports 2 ]
  edge [ source 0 target 1 speed 1e10 ] edge [ source 1 target 0 speed 5 ]
  edge [ source 0 target 2 speed "7" ] edge [ source 0 target 3 speed 2 ]
]"""
REQUEST = "source,target\na,b\n"


@pytest.fixture
def read(tmp_path):
    def read(topology, requests, **options):
        paths = saved(tmp_path, topology, "topology"), saved(tmp_path, requests, "requests")
        return read_network(*paths, **options)

    return read


def capacities(instance):
    return {tuple(sorted(edge[:2])): edge[2] for edge in instance.tree.edges(data="capacity")}


@pytest.mark.parametrize("way", RESAVES)
def test_ids_labels_and_parallel_links(read, way):
    table = "Requests\nID;Source;Targets;Demand;Weight\nx;malmö;1 | Hub;2.000.000;1,5\ny;2;0;1;2\n"
    instance = read(GML, RESAVES[way](table), edge_capacity="speed", vertex_capacity="ports")
    assert instance.requests == {"x": (3, 1, 0), "y": (2, 0)}
    assert (instance.demand, instance.weight) == ({"x": 2_000_000, "y": 1}, {"x": 1.5, "y": 2})
    assert capacities(instance) == {(0, 1): 10**10 + 5, (0, 2): 7, (0, 3): 2}
    assert dict(instance.tree.nodes(data="capacity")) == {0: 4, 1: 1, 2: 1, 3: 2}


def test_a_number_serves_every_link_and_labels_are_shown(tmp_path):
    paths = saved(tmp_path, GML, "topology"), saved(tmp_path, "source,target\n1,2\n")
    instance = read_network(*paths, edge_capacity="1e3", root="Malmö")
    assert capacities(instance) == {(0, 1): 2000, (0, 2): 1000, (0, 3): 1000}
    assert instance.root == 3
    assert instance.display_names == {0: "Hub", 1: "Town (id 1)", 2: "Town (id 2)", 3: "Malmö"}


@pytest.mark.parametrize(
    "topology",
    [
        "a b 3\nb c 4\n",
        "# source target cost capacity\na b 1 3\nb c 1 4\n",
        "a b {'capacity': 3}\nb c {'capacity': 4.0}\n",
        "Capacity;From;To\n3,0;a;b\n4;b;c\n",
        '<graphml><key id="k" for="edge" attr.name="capacity" attr.type="int"><default>2</default>'
        '</key><graph><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b">'
        '<data key="k">3</data></edge><edge source="b" target="c"/><edge source="b" target="c"/>'
        "</graph></graphml>",
    ],
    ids=range(5),
)
def test_capacities_in_each_format(read, topology):
    assert capacities(read(topology, REQUEST)) == {("a", "b"): 3, ("b", "c"): 4}


def test_an_edge_that_dimacs_lists_twice_is_one_link(read):
    instance = read("p edge 2 2\ne 1 2\ne 2 1\n", "source,target\n1,2\n", edge_capacity=3)
    assert capacities(instance) == {(1, 2): 3}


@pytest.mark.parametrize(
    ("topology", "requests", "note"),
    [
        ("a b 3\nb c\n", REQUEST, "without 'capacity' is unbounded: 'b - c'"),
        ("a b\n", REQUEST, "nothing in .* has a capacity"),
        ("from,to,speed\na,b,3\n", REQUEST, "--edge-capacity, which could name 'speed'"),
        ("a b 1\n", "source,target,priority\na,b,2\n", "'priority'; see --demand, --weight"),
        ("a b 1\nb a 1\n", REQUEST, "both directions.*--duplex"),
        ("a b 1\n", "source,target,demnad\na,b,2\n", "no use is made of 'demnad'"),
        ("a b 1\n", "source,target,demand\na,b,\n", "line 2.*counts as 1"),
    ],
)
def test_doubts_are_reported(read, topology, requests, note):
    with pytest.warns(UserWarning) as notes:
        read(topology, requests)
    assert any(re.search(note, str(each.message)) for each in notes)


@pytest.mark.parametrize(
    ("topology", "requests", "capacity", "message"),
    [
        (GML, "source,target\nHub,Town\n", 1, "line 2.*ambiguous; write 'id:1' or 'id:2'"),
        (GML, "source,target\nHub,Oslo\n", 1, "line 2.*no vertex 'Oslo'"),
        (GML, REQUEST, "sped", "no link has the attribute 'sped'.*'speed'"),
        ("a b\n", REQUEST, "capacity", "no link has the attribute"),
        ("a b\nb c\nc a\n", REQUEST, 1, "line 3: .*cycle 'a' - 'b' - 'c'"),
        ("a b\n\nc d\n", REQUEST, 1, "line 3: .*no path joins"),
        ("a a 1\na b 1.5\n", REQUEST, None, "line 2: .*'a - b' must be a whole number"),
        ("source,target,capacity\na,b,1\nb,c,fast\n", REQUEST, None, "line 3: .*not a number"),
        ("a b 1\nb c 1e19\n", REQUEST, None, "line 2: .*past the limit"),
        ("a b 1\n", "source,target,up mbps,down mbps\na,b,1,2\n", None, "choose with --demand"),
        ("a b 1\n", "source,target,bandwidth\na,b,40 Mbit/s\n", None, "line 2.*not a number"),
        ("from,to,Capacity (Gbps)\na,b,1\n", "from,to,bw_mbps\na,b,2\n", None, "different units"),
        ("a b\n", REQUEST, "-1", "--edge-capacity must not be negative"),
        ("a b\n", "a,b\n", 1, "needs the columns source and target"),
        ("a b\n", "source,target\na,\n", 1, "line 2.*no target"),
        ("a b\n", "id,source,target\nx,a,b\nx,b,a\n", 1, "line 3.*id 'x'"),
        ("a b\n", "source,target,demand\na,b,0.5\n", 1, "line 2.*not a whole number"),
    ],
    ids=range(17),
)
def test_faults_are_named(read, topology, requests, capacity, message):
    warnings.filterwarnings("ignore", ".*is a loop")
    with pytest.raises(InputError, match=message):
        read(topology, requests, edge_capacity=capacity)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"source,target,{title}\na,b,40\n"
            for title in ("bandwidth", "Required BW (Mbit/s)", "bitRate", "Rate", "size", "volume")
        ),
        "# source target bandwidth\na b 40\n",
        "| source | target | demand |\n|---|---|--:|\n| a | b | 40 |\n",
    ],
)
def test_what_a_demand_may_be_called(read, text):
    assert read("a b 100\n", text).demand == {0: 40}


def test_columns_are_named_or_declined(read):
    text = "source,target,traffic,bandwidth,weight,n\na,b,video,40,3,2\n"
    for options, amounts in (
        ({}, (40, 3, 1)),
        ({"demand": "n", "size": "bandwidth", "weight": "4"}, (2, 40, 40)),
        ({"size": "bandwidth"}, (1, 3, 40)),
        ({"demand": "weight"}, (3, 1, 1)),
        ({"demand": "none", "weight": "none"}, (1, 1, 1)),
    ):
        with pytest.warns(UserWarning, match="no use is made of 'traffic'"):
            found = read("a b 100\n", text, **options)
        assert (found.demand[0], found.weight[0], found.size[0]) == amounts, options
    with pytest.raises(InputError, match="no column 'rate' for --demand"):
        read("a b 100\n", text, demand="rate")


def test_a_prefix_settles_a_name_that_is_both_id_and_label(read):
    gml = 'graph [ node [ id 0 label "1" ] node [ id 1 label "b" ] edge [ source 0 target 1 ] ]'
    with pytest.raises(InputError, match="ambiguous"):
        read(gml, "source,target\n1,b\n", edge_capacity=1)
    assert read(gml, "source,target\nlabel:1,id:1\n", edge_capacity=1).requests == {0: ("1", "b")}


@pytest.mark.filterwarnings("ignore:each link without")
@pytest.mark.parametrize("name", ["Amres", "Carnet"])
def test_real_networks_agree_with_networkx(data, name):
    topology = data / "networks" / f"{name}.graphml"
    instance = read_network(topology, data / "networks" / f"{name}-requests.csv", "LinkSpeedRaw")
    links = nx.read_graphml(topology).edges(data="LinkSpeedRaw")
    assert capacities(instance) == {tuple(sorted((u, v))): speed for u, v, speed in links}
    assert len(instance.requests) == 120


DECLARED = {
    "gml": """graph [
        node [ id 1 capacity 4 ]
        node [ id {id} capacity {capacity} ]
        edge [ source 1 target {end} ] ]""",
    "graphml": """<graphml><key id="c" for="node" attr.name="capacity"/><graph>
        <node id="1"><data key="c">4</data></node>
        <node id="{id}"><data key="c">{capacity}</data></node>
        <edge source="1" target="{end}"/></graph></graphml>""",
    "gexf": """<gexf><graph><nodes>
        <node id="1"><attvalues><attvalue for="capacity" value="4"/></attvalues></node>
        <node id="{id}"><attvalues><attvalue for="capacity" value="{capacity}"/></attvalues></node>
        </nodes><edges><edge source="1" target="{end}"/></edges></graph></gexf>""",
}


@pytest.mark.parametrize("extension", DECLARED)
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"capacity": 1.5}, "line 3: the capacity of vertex '2' must be a whole number"),
        ({"id": 1}, "line 3: two nodes have the id"),
        ({"end": 7}, "line 4: .* which is no node"),
    ],
)
def test_a_fault_among_declared_vertices_gives_its_line(tmp_path, extension, fault, words):
    topology, requests = tmp_path / f"net.{extension}", tmp_path / "requests.csv"
    topology.write_text(DECLARED[extension].format_map({"id": 2, "capacity": 3, "end": 2} | fault))
    requests.write_text("source,target\n1,2\n")
    with pytest.raises(InputError, match=words):
        read_network(topology, requests)


LINKS = 'graph [ directed {} node [ id 0 label "a" ] node [ id 1 label "b" ] ' + (
    "edge [ source 0 target 1 capacity 7 ] edge [ source 1 target 0 capacity 2 ] ]"
)


@pytest.mark.parametrize(
    ("topology", "onward", "back"),
    [
        ("a b 7\n", 7, 7),
        ("a b 7\nb a 2\n", 7, 2),
        ("source,target,capacity\nb,a,2\na,b,3\na,b,4\n", 7, 2),
        (LINKS.format(1), 7, 2),
        (LINKS.format(0), 9, 9),
    ],
)
def test_duplex_links_follow_the_directions_that_the_file_has(read, topology, onward, back):
    instance = read(topology, "source,target,demand\na,b,99\nb,a,99\n", duplex=True)
    assert chordal.solve(instance).served == {0: onward, 1: back}


def test_a_duplex_request_needs_one_source(read):
    with pytest.raises(InputError, match=r"line 2.*one source"):
        read("a b 1\nb c 1\n", "source,target\na|b,c\n", duplex=True)
    with pytest.warns(UserWarning, match="leads from its first vertex"):
        assert read("a b 1\n", "id,targets\nx,b|a\n", duplex=True).requests == {"x": ("b", "a")}


def test_a_separator_can_be_named(read):
    instance = read("source!target!capacity\na!b!3\n", "source!target\na!b\n", separator="!")
    assert capacities(instance) == {("a", "b"): 3}


def test_targets_may_be_the_only_column(read):
    assert read("a b 1\nb c 1\n", "targets\na|b|c\nb\n").requests == {0: tuple("abc"), 1: ("b",)}
