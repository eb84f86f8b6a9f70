"""The graph of goods, from a networkx graph or a SPEC."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

from fairconn.model.errors import InputError
from fairconn.model.specs import Adjacency, adjacency_of, spec_adjacency

if TYPE_CHECKING:
    import networkx as nx

Point = tuple[float, float]
Shape = list[list[list[Point]]]
"""Polygons, each a list of rings: the outline, then any holes."""


class NamedGraph(NamedTuple):
    names: tuple[Hashable, ...]
    adjacency: Adjacency


def named_graph(graph: nx.Graph[Any] | str | NamedGraph, size: int | None = None) -> NamedGraph:
    """Number the vertices in the graph's own order. `size` completes a SPEC that has none."""
    if isinstance(graph, NamedGraph):
        return graph
    if isinstance(graph, str):
        adjacency = spec_adjacency(graph, size)
        return NamedGraph(tuple(range(len(adjacency))), adjacency)
    if graph.is_directed():
        raise InputError("the graph is directed; connectivity needs an undirected graph")
    number = {name: good for good, name in enumerate(graph)}
    edges = ((number[one], number[other]) for one, other in graph.edges())
    return NamedGraph(tuple(number), adjacency_of(len(number), edges))
