"""Recognition is held to networkx's isomorphism test, on every small graph."""

from random import Random

import networkx as nx
import pytest

from fairconn.graphs import families
from fairconn.model.specs import spec_adjacency
from tests.constructions.samples import all_graphs, as_networkx, random_graph


def test_every_small_graph_is_recognised_exactly_when_it_is_in_the_family():
    for adjacency in all_graphs(6):
        graph, size = as_networkx(adjacency), len(adjacency)
        bipartite = [nx.complete_bipartite_graph(a, size - a) for a in range(1, size)]
        expected = [
            nx.is_isomorphic(graph, nx.path_graph(size)),
            size >= 3 and nx.is_isomorphic(graph, nx.cycle_graph(size)),
            nx.is_isomorphic(graph, nx.star_graph(size - 1)),
            any(nx.is_isomorphic(graph, other) for other in bipartite),
            all(degree <= 1 for _, degree in nx.complement(graph).degree),
        ]
        recognisers = (
            families.path_order,
            families.cycle_order,
            families.star_centre,
            families.bipartite_sides,
            families.missing_matching,
        )
        assert [recognise(adjacency) is not None for recognise in recognisers] == expected
        assert families.is_tree(adjacency) == nx.is_tree(graph)
        assert families.components(adjacency) == sorted(map(sorted, nx.connected_components(graph)))


@pytest.mark.parametrize("size", [3, 4, 9])
def test_orders_and_sides_hold_under_any_numbering(size):
    random = Random(size)
    path, cycle, star, bipartite = (
        random_graph(random, family, size) for family in ("path", "cycle", "star", "bipartite")
    )
    order = families.path_order(path)
    assert len(order) == size and nx.is_simple_path(as_networkx(path), order)
    order = families.cycle_order(cycle)
    assert len(order) == size and nx.is_simple_path(as_networkx(cycle), order)
    assert len(star[families.star_centre(star)]) == size - 1
    left, right = families.bipartite_sides(bipartite)
    assert sorted(left + right) == list(range(size))
    assert all(list(bipartite[vertex]) == right for vertex in left)


def test_the_missing_matching_of_l5():
    assert families.missing_matching(spec_adjacency("wheel:5")) == [(1, 3), (2, 4)]
