"""Goods on a graph, and the agents' valuations."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from fairconn.model.containers import rows_of
from fairconn.model.errors import InputError
from fairconn.model.graph import NamedGraph, Point, Shape, named_graph, positions_of
from fairconn.model.meeting import meet
from fairconn.model.names import listed
from fairconn.model.rows import implied_goods, valuations_of
from fairconn.model.specs import Adjacency, parse_spec, spec_adjacency
from fairconn.model.valuations import Additive, Valuation

if TYPE_CHECKING:
    import networkx as nx

Bundles = Sequence[Sequence[int]]
"""An allocation by number: each agent's goods."""

Allocation = dict[Hashable, list[Hashable]]
"""An allocation under the user's own names."""


class Instance:
    """A fair-division problem.

    `valuations` maps each agent to her valuation, or lists them for the agents 0, 1, ... One
    valuation is a list in the graph's node order, a mapping from goods to values, a bundle list,
    or a monotone function of a frozenset of goods. A NumPy array, a pandas DataFrame or a fairpyx
    `Instance` may stand for them all. `graph` is a `networkx.Graph` or a SPEC.

    >>> Instance({"Ann": {"hall": 3, "lab": 8}, "Bo": {"lab": 0.5}}, "path")
    <Instance: agents 'Ann', 'Bo'; goods 'hall', 'lab'; graph path; additive>

    Inside fairconn, goods and agents go by their positions in `goods` and `agents`.
    """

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

    def __init__(
        self, valuations: Any, graph: nx.Graph[Any] | str | NamedGraph | None = None
    ) -> None:
        if isinstance(graph, str):
            self._lay_spec(valuations, graph)
        else:
            self._lay_graph(valuations, graph)

    def _lay_spec(self, valuations: Any, text: str) -> None:
        spec = parse_spec(text)
        rows, goods = rows_of(valuations)
        self.goods = tuple(implied_goods(rows, spec.size) if goods is None else goods)
        if not self.goods and any(map(callable, rows.values())):
            raise InputError(f"functions name no goods, so the graph needs a size, as in {spec}:7")
        self.agents, self.valuations = tuple(rows), valuations_of(rows, self.goods)
        self.spec, self.adjacency = str(spec), spec_adjacency(text, len(self.goods))

    def _lay_graph(self, valuations: Any, graph: Any) -> None:
        self.goods, self.adjacency = named_graph(graph)
        if not isinstance(graph, NamedGraph):
            self.positions = positions_of([data for _, data in graph.nodes(data=True)])
        rows, goods = rows_of(valuations, self.goods)
        if goods is not None:
            goods, vertices, note, is_by_name = meet(goods, self.goods)
            # The goods keep the graph's node order.
            order = sorted(range(len(vertices)), key=vertices.__getitem__)
            rows = {agent: [row[good] for good in order] for agent, row in rows.items()}
            if not is_by_name:
                self.goods, self.notes = tuple(goods[good] for good in order), (note,)
        self.agents, self.valuations = tuple(rows), valuations_of(rows, self.goods)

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

    @property
    def graph(self) -> nx.Graph[Any]:
        """A new networkx graph on the goods' names."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from((good, {}) for good in self.goods)
        graph.add_edges_from((self.goods[one], self.goods[other]) for one, other in self.edges())
        return graph

    def edges(self) -> Iterator[tuple[int, int]]:
        """Internal: each edge once, by the goods' positions."""
        for good, neighbours in enumerate(self.adjacency):
            yield from ((good, other) for other in neighbours if good < other)

    def named(self, bundles: Bundles) -> Allocation:
        return {
            agent: [self.goods[good] for good in sorted(bundle)]
            for agent, bundle in zip(self.agents, bundles, strict=True)
        }

    def __repr__(self) -> str:
        graph = (
            f"graph {self.spec}" if self.spec else f"edges {sum(map(len, self.adjacency)) // 2:,}"
        )
        return (
            f"<Instance: agents {listed(self.agents, 4)}; goods {listed(self.goods, 4)}; {graph}; "
            f"{'additive' if self.is_additive else 'monotone'}>"
        )
