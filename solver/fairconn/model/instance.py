"""Goods on a graph, and the agents' valuations."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fairconn.model.graph import Point, Shape, named_graph
from fairconn.model.numbers import exact
from fairconn.model.specs import Adjacency
from fairconn.model.valuations import Additive, BundleList, SetFunction, Valuation

if TYPE_CHECKING:
    import networkx as nx

Bundles = Sequence[Sequence[int]]
"""An allocation by number: each agent's goods."""

Allocation = dict[Hashable, list[Hashable]]
"""An allocation under the user's own names."""


class Instance:
    """A fair-division problem. Inside fairconn, goods and agents go by their positions."""

    goods: tuple[Hashable, ...]
    agents: tuple[Hashable, ...]
    adjacency: Adjacency
    valuations: tuple[Valuation, ...]
    spec: str | None = None
    """The SPEC that the graph came from, if any."""
    positions: tuple[Point, ...] | None = None
    shapes: tuple[Shape, ...] | None = None
    notes: tuple[str, ...] = ()
    """Which reading of the input was used, where there was a choice."""

    def __init__(self, valuations: Any, graph: nx.Graph[Any] | str) -> None:
        rows = dict(valuations if isinstance(valuations, Mapping) else enumerate(valuations))
        size = next((len(row) for row in rows.values() if isinstance(row, Sequence)), None)
        self.goods, self.adjacency = named_graph(graph, size)
        self.agents = tuple(rows)
        self.valuations = tuple(self._valuation(agent, row) for agent, row in rows.items())

    def _valuation(self, agent: Hashable, row: Any) -> Valuation:
        place = f"agent {agent!r}"
        if callable(row):
            return SetFunction(row, self.goods)
        if isinstance(row, Mapping) and "bundles" in row:
            return BundleList(
                tuple(
                    (frozenset(map(self.goods.index, item["goods"])), exact(item["value"], place))
                    for item in row["bundles"]
                )
            )
        if isinstance(row, Mapping):
            row = [row.get(good, 0) for good in self.goods]
        return Additive(tuple(exact(value, place) for value in row))

    @classmethod
    def from_parts(
        cls,
        goods: Sequence[Hashable],
        agents: Sequence[Hashable],
        adjacency: Adjacency,
        valuations: Sequence[Valuation],
    ) -> Instance:
        """Internal: an instance from parts that are already checked."""
        instance = cls.__new__(cls)
        instance.goods, instance.agents = tuple(goods), tuple(agents)
        instance.adjacency, instance.valuations = adjacency, tuple(valuations)
        return instance

    @property
    def is_additive(self) -> bool:
        return all(isinstance(valuation, Additive) for valuation in self.valuations)

    def named(self, bundles: Bundles) -> Allocation:
        return {
            agent: [self.goods[good] for good in sorted(bundle)]
            for agent, bundle in zip(self.agents, bundles, strict=True)
        }
