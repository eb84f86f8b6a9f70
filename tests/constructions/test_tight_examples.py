"""The paper's tight examples, at several sizes, confirmed by each exact backend on its own."""

from fractions import Fraction

import networkx as nx
import pytest

import fairconn
from tests.constructions.samples import complete_less_matching

pytestmark = pytest.mark.parametrize("backend", ["cpsat", "sat"])


def spider(*legs):
    graph = nx.Graph()
    for leg, length in enumerate(legs):
        nx.add_path(graph, ["body", *((leg, step) for step in range(length))])
    return graph


@pytest.mark.parametrize(
    ("theorem", "graph", "agents", "mms", "gmms"),
    [
        ("Theorem 3.1", "path:4", 2, 2, 1),
        ("Theorem 3.1", nx.windmill_graph(3, 3), 2, 3, 1),
        ("Theorem 3.1", spider(1, 2, 2, 1, 3), 2, 5, 1),
        ("Proposition 3.5", "wheel:5", 2, 4, 3),
        ("Proposition 3.5", "wheel:9", 2, 4, 3),
        ("Proposition 3.5", "grid:3x4", 2, 4, 3),
        ("Proposition 3.9", nx.petersen_graph(), 2, 6, 5),
        ("Proposition 3.9", "bipartite:4,4", 2, 8, 7),
        ("Theorem 3.11", complete_less_matching(5, 1), 2, 6, 5),
        ("Theorem 3.11", complete_less_matching(6, 3), 2, 8, 7),
        ("Theorem 3.11", complete_less_matching(8, 2), 2, 12, 11),
        ("Theorem 3.16", "star:5", 3, 3, 1),
        ("Theorem 3.16", "star:8", 3, 6, 1),
        ("Theorem 3.16", "star:8", 5, 4, 1),
        ("Theorem 3.19", "path:5", 3, 3, 1),
        ("Theorem 3.19", "path:6", 4, 3, 1),
        ("Theorem 3.19", "path:10", 4, 4, 1),
    ],
)
def test_lower_bounds_on_the_price(backend, theorem, graph, agents, mms, gmms):
    analysis = fairconn.analyze(graph, agents)
    assert (analysis.theorems["poc_lower"], analysis.poc_lower) == (theorem, Fraction(mms, gmms))
    instance = analysis.counterexamples["poc_lower"]
    share = fairconn.shares(instance, backend=backend, warm_start=False)[0]
    assert (share.mms, share.gmms) == (mms, gmms)


@pytest.mark.parametrize(
    ("theorem", "graph", "agents", "require"),
    [
        ("Theorem 4.6", "path:3", 2, "efx"),
        ("Theorem 4.6", "grid:3x3", 2, "efx"),
        ("Theorem 4.6", complete_less_matching(7, 1), 2, "efx"),
        ("Theorem 4.6", "wheel:7", 4, "efx"),
        ("Theorem 4.7", "star:5", 3, "ef1"),
        ("Theorem 4.7", spider(2, 1, 1), 3, "ef1"),
        ("Theorem 4.7", nx.balanced_tree(2, 3), 3, "ef1"),
        ("Theorem 4.7", spider(2, 2, 1, 1, 1), 4, "ef1"),
        ("Theorem 4.9", "bipartite:2,4", 3, "ef1"),
        ("Theorem 4.9", "bipartite:7,2", 3, "ef1"),
    ],
)
def test_graphs_that_do_not_guarantee_a_notion(backend, theorem, graph, agents, require):
    analysis = fairconn.analyze(graph, agents)
    assert analysis.theorems[require].startswith(theorem)
    instance = analysis.counterexamples[require]
    result = fairconn.solve(instance, require, backend=backend, warm_start=False)
    assert result.status == "infeasible"


@pytest.mark.parametrize("goods", [4, 6, 9])
def test_a_star_needs_all_but_two_goods_removed(backend, goods):
    """Propositions 4.4 and 4.5."""
    analysis = fairconn.analyze(f"star:{goods}", 2)
    instance = analysis.counterexamples["efk"]
    assert (analysis.efk, instance.valuations[0].values) == (goods - 2, (1,) * goods)
    statuses = [
        fairconn.solve(instance, f"ef{k}", backend=backend, warm_start=False).status
        for k in (goods - 3, goods - 2)
    ]
    assert statuses == ["infeasible", "feasible"]
