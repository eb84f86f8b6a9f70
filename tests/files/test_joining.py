"""How the rows of a table meet the vertices of a graph."""

import networkx as nx
import pytest

from fairconn import InputError, load
from fairconn.model.errors import InputWarning
from tests.files.helpers import edges_of, load_strictly, path_edges, save


def join(folder, table, graph, read=load_strictly, **flags):
    if isinstance(graph, str):
        graph = save(folder, "g.gal" if graph.startswith("0 3") else "g.txt", graph)
    return read(save(folder, "t.csv", table), graph, **{"columns": "A", "label": "name", **flags})


def counties(*names):
    graph = nx.path_graph(len(names))
    nx.set_node_attributes(graph, dict(enumerate(names)), "COUNTY")
    return graph


@pytest.mark.parametrize(
    ("table", "graph", "note"),
    [
        ("name,A\nz,1\nx,1\ny,1\n", "x y\ny z\n", "by name (column 'name')"),
        ("name,A\nz,1\nx,1\ny,1\n", "2 0\n1 2\n", "by position: the first is vertex 0"),
        ("name,A\nz,1\nx,1\ny,1\n", "3 1\n2 3\n", "by position: the first is vertex 1"),
        ("name,id,A\nz,2,1\nx,0,1\ny,1,1\n", "0 1\n1 2\n", "column 'id'"),
        ("name,code,A\nz,0130,1\nx,0110,1\ny,0120,1\n", "110 120\n120 130\n", "column 'code'"),
        ("name,k,A\nz,3,1\nx,1,1\ny,2,1\n", "0 3 map K\n1 1\n2\n2 2\n1 3\n3 1\n2\n", "column 'k'"),
        ("name,A\nz,1\nx,1\ny,1\n", counties("X", "Y", "Z"), "vertex attribute 'COUNTY'"),
    ],
)
def test_the_reading_is_right_and_is_named(tmp_path, table, graph, note):
    instance = join(tmp_path, table, graph)
    assert instance.goods == ("z", "x", "y") and edges_of(instance) == path_edges("x", "y", "z")
    assert note in instance.notes[-1]


def test_a_rank_is_not_taken_for_the_vertex_number(tmp_path):
    table, graph = "name,rank,A\nz,3,1\nx,1,1\ny,2,1\n", "1 2\n2 3\n"
    with pytest.warns(InputWarning, match="'rank'.*--key"):
        assert edges_of(join(tmp_path, table, graph, load)) == path_edges("z", "x", "y")
    assert edges_of(join(tmp_path, table, graph, key="rank")) == path_edges("x", "y", "z")


def test_vertex_numbers_show_that_rows_are_goods(tmp_path):
    table = "node,A,B\n2,1,2\n0,3,4\n1,5,6\n"
    instance = join(tmp_path, table, "0 1\n1 2\n", columns=None, label=None)
    assert instance.agents == ("A", "B") and edges_of(instance) == path_edges("0", "1", "2")


def test_a_numbered_header_and_a_nameless_table_get_warnings(tmp_path):
    with pytest.warns(InputWarning, match="--no-header"):
        instance = join(tmp_path, "Wer,2,1\nBo,5,6\n", "1 2\n", load, columns=None, label=None)
    assert (instance.agents, instance.goods) == (("Bo",), ("2", "1"))
    with pytest.warns(InputWarning, match="names no goods"):
        assert join(tmp_path, "A\n5\n6\n", "y x\n", load, label=None).goods == ("y", "x")


def test_two_counties_of_one_name(tmp_path):
    table = "name,fips,A\nPike,17,1\nClay,29,1\nPike,31,1\n"
    with pytest.warns(InputWarning, match="Pike#2"):
        instance = join(tmp_path, table, "17 31\n31 29\n", load)
    assert edges_of(instance) == path_edges("Pike", "Pike#2", "Clay")


@pytest.mark.parametrize("first", ["left,right\nw,x\n", "w,x\n"])
def test_the_goods_show_whether_an_edge_list_has_a_header(tmp_path, first):
    instance = join(tmp_path, "name,A\nw,1\nx,1\ny,1\nz,1\n", f"{first}y,z\n")
    assert edges_of(instance) == path_edges("w", "x") | path_edges("y", "z")


def test_coordinates_come_from_the_table(tmp_path):
    instance = join(tmp_path, "name;A;Lat;Lon\nx;1;1,5;-2\ny;1;3;4\n", "x y\n")
    assert instance.positions == ((-2, 1.5), (4, 3))


@pytest.mark.parametrize(
    ("table", "graph", "message"),
    [
        ("name,A\nx,1\ny,1\nzz,1\n", "x y\ny z\n", "not in the graph: 'zz'; .* no values: 'z'"),
        ("name,A\nx,1\ny,1\n", "x y\ny z\n", "no values: 'z'"),
        ("name,A\nx,1\ny,1\n", "0 1\n1 2\n", "2 goods, but the graph has 3 vertices"),
        ("name,A\nzz,1\nx,1\ny,1\n", counties("x", "y", "z"), "not in the graph: 'zz'"),
        ("name,id,A\nz,2,1\nx,0,1\ny,7,1\n", "0 1\n1 2\n", "not in the graph: '7'"),
        ("name,p,q,A\nx,a,b,1\ny,b,a,1\n", "a b\n", "'p', 'q' .*--key"),
    ],
)
def test_mismatches(tmp_path, table, graph, message):
    with pytest.raises(InputError, match=message):
        join(tmp_path, table, graph)
