"""Single quantities to maximise. Every objective is one of them, or a sequence of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from fairconn.model.numbers import Number
from fairconn_encodings.problem import Demand, Quota, positive_product


class _WholeScores:
    def above(self, score: Number) -> Number:
        return floor(score) + 1

    def below(self, score: Number) -> Number:
        return ceil(score) - 1


@dataclass(frozen=True)
class Total(_WholeScores):
    """The sum of utilities."""

    def score(self, utilities: Sequence[int]) -> Number:
        return sum(utilities)

    def at_least(self, demand: Demand, score: Number) -> Demand:
        return replace(demand, total=max(demand.total, ceil(score)))


@dataclass(frozen=True)
class Product(_WholeScores):
    """The product of the positive utilities."""

    def score(self, utilities: Sequence[int]) -> Number:
        return positive_product(utilities)

    def at_least(self, demand: Demand, score: Number) -> Demand:
        return replace(demand, product=max(demand.product, ceil(score)))


@dataclass(frozen=True)
class LeastRatio:
    """The smallest utility / scale among agents with a positive scale; there is one."""

    scales: tuple[Number, ...]

    def score(self, utilities: Sequence[int]) -> Number:
        pairs = zip(utilities, self.scales, strict=True)
        return min(Fraction(own, scale) for own, scale in pairs if scale)

    def at_least(self, demand: Demand, score: Number) -> Demand:
        pairs = zip(demand.floors, self.scales, strict=True)
        return replace(demand, floors=tuple(max(low, ceil(score * scale)) for low, scale in pairs))

    def above(self, score: Number) -> Number:
        return min(Fraction(floor(score * scale) + 1, scale) for scale in self.scales if scale)

    def below(self, score: Number) -> Number:
        return max(Fraction(ceil(score * scale) - 1, scale) for scale in self.scales if scale)


@dataclass(frozen=True)
class Ranked(_WholeScores):
    """The utility in place `rank` of the ascending order, counted from 0."""

    rank: int

    def score(self, utilities: Sequence[int]) -> Number:
        return sorted(utilities)[self.rank]

    def at_least(self, demand: Demand, score: Number) -> Demand:
        agents = len(demand.floors)
        quota = Quota(agents - self.rank, (ceil(score),) * agents)
        return replace(demand, quotas=(*demand.quotas, quota))


@dataclass(frozen=True)
class PositiveCount(_WholeScores):
    """The number of agents with positive utility."""

    def score(self, utilities: Sequence[int]) -> Number:
        return sum(own > 0 for own in utilities)

    def at_least(self, demand: Demand, score: Number) -> Demand:
        quota = Quota(ceil(score), (1,) * len(demand.floors))
        return replace(demand, quotas=(*demand.quotas, quota))


Aim = Total | Product | LeastRatio | Ranked | PositiveCount
"""`at_least` adds a score to a demand. `above` and `below` give the next possible scores."""
