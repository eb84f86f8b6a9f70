"""Proposition 4.8 and Algorithm 1: EF1 on K(a,b) with a, b >= n, for monotone valuations.

The algorithm as printed notes which *agent* has had a good from the right side. Removing an envy
cycle moves bundles between agents, so the note must go with the *bundle*; otherwise one can
collect two goods from the left and none from the right, and is not connected.
"""

from collections.abc import Sequence

from fairconn.constructions.weights import whole_values
from fairconn.graphs.shape import Shape
from fairconn.model.budget import Budget
from fairconn.model.instance import Bundles, Instance
from fairconn.model.numbers import Number
from fairconn.model.valuations import Additive, Valuation


class _EnvyGraph:
    """Bundles keep their numbers while their holders change."""

    def __init__(self, valuations: Sequence[Valuation], budget: Budget) -> None:
        self._valuations, self._budget = valuations, budget
        self._weights = [whole_values(v) if isinstance(v, Additive) else None for v in valuations]
        self.bundles: list[list[int]] = [[] for _ in valuations]
        self.held = list(range(len(valuations)))
        """The number of each agent's bundle."""
        self._holder = list(self.held)
        self._worth: list[list[Number]] = [[0] * len(valuations) for _ in valuations]
        """By bundle, then by agent."""
        self._enviers: list[set[int]] = [set() for _ in valuations]

    def add(self, good: int, bundle: int) -> None:
        self.bundles[bundle].append(good)
        worth = self._worth[bundle]
        self._budget.check()
        for agent, weights in enumerate(self._weights):
            if weights is None:
                self._budget.check()
                worth[agent] = self._valuations[agent](self.bundles[bundle])
            else:
                worth[agent] += weights[good]
            if worth[agent] > self._worth[self.held[agent]][agent]:
                self._enviers[bundle].add(agent)
        self._renew_envy_of(self._holder[bundle])

    def _renew_envy_of(self, agent: int) -> None:
        own = self._worth[self.held[agent]][agent]
        for worth, enviers in zip(self._worth, self._enviers, strict=True):
            if worth[agent] <= own:
                enviers.discard(agent)

    def unenvied_bundle(self) -> int:
        while all(self._enviers):
            self._budget.check()
            self._remove_a_cycle()
        return next(bundle for bundle, enviers in enumerate(self._enviers) if not enviers)

    def _remove_a_cycle(self) -> None:
        """Every bundle is envied, so walking from a bundle to its envier's comes round."""
        taker: dict[int, int] = {}
        bundle = 0
        while bundle not in taker:
            taker[bundle] = min(self._enviers[bundle])
            bundle = self.held[taker[bundle]]
        walked = list(taker)
        for moved in walked[walked.index(bundle) :]:
            self.held[taker[moved]], self._holder[moved] = moved, taker[moved]
            self._renew_envy_of(taker[moved])


def envy_cycle(instance: Instance, shape: Shape, budget: Budget) -> Bundles:
    """Asks for n m values. Cycles are removed only when no bundle is free of envy."""
    assert shape.sides is not None
    left, right = (side[::-1] for side in shape.sides)
    graph = _EnvyGraph(instance.valuations, budget)
    for bundle in range(len(instance.agents)):
        graph.add(left.pop(), bundle)
    while left or right:
        bundle = graph.unenvied_bundle()
        has_right_good = len(graph.bundles[bundle]) > 1
        side = (left or right) if has_right_good else right
        graph.add(side.pop(), bundle)
    return [graph.bundles[bundle] for bundle in graph.held]
