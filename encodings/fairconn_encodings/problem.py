"""The frozen integer problem that every encoding and compiled search reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

Owners = Sequence[int]
"""The agent who holds each good."""


def bundles_of(owners: Owners, agents: int) -> list[list[int]]:
    bundles: list[list[int]] = [[] for _ in range(agents)]
    for good, agent in enumerate(owners):
        bundles[agent].append(good)
    return bundles


def owners_of(bundles: Sequence[Sequence[int]]) -> Owners:
    owners = [0] * sum(map(len, bundles))
    for agent, bundle in enumerate(bundles):
        for good in bundle:
            owners[good] = agent
    return owners


class ModelTooLarge(Exception):
    """The model was refused before it was built. The message gives its size."""


@dataclass(frozen=True)
class Envy:
    """The envy rules. Every rule that is set must hold."""

    up_to: int | None = None
    """EFk."""
    outer: bool = False
    """Outer-EF1."""
    any_good: bool = False
    """EFX."""
    any_valued_good: bool = False
    """EFX+."""

    def __bool__(self) -> bool:
        return self.up_to is not None or self.outer or self.any_good or self.any_valued_good

    @property
    def removals(self) -> int:
        """The least k for which the rules imply EFk, for additive values. Some rule is set."""
        others_set = self.outer or self.any_good or self.any_valued_good
        return 1 if self.up_to is None or (others_set and self.up_to > 1) else self.up_to


@dataclass(frozen=True)
class BundleTable:
    """Monotone valuations, tabulated on every connected bundle. Rows are agents."""

    index: dict[frozenset[int], int]
    """Each bundle's column; the empty bundle has column 0."""
    value: tuple[tuple[int, ...], ...]
    need: tuple[tuple[int, ...], ...]
    """The utility that the envy rules ask for her once somebody holds the bundle."""
    acceptable: tuple[tuple[bool, ...], ...]
    """Whether the bundle is IPS for her, if IPS is required."""
    need_is_monotone: bool
    """Whether, along a path, a longer bundle never needs less."""


@dataclass(frozen=True)
class Problem:
    adjacency: tuple[tuple[int, ...], ...]
    weights: tuple[tuple[int, ...], ...] = ()
    """Additive values, a row per agent; empty when there is a `table`."""
    table: BundleTable | None = None
    envy: Envy = Envy()
    ips_divisor: int = 0
    """1 / IPS(n, m), or 0 if IPS is not required."""
    twins: tuple[tuple[int, ...], ...] = ()
    """Groups of agents who may be put in any order. Empty when listing."""
    line: tuple[int, ...] | None = None
    """The goods in order, if the graph is a path or a cycle."""
    is_cycle: bool = False

    @property
    def agents(self) -> int:
        return len(self.weights if self.table is None else self.table.value)

    @property
    def goods(self) -> int:
        return len(self.adjacency)

    @cached_property
    def is_complete(self) -> bool:
        """A large complete graph may list each good among its own neighbours."""
        return all(len(row) >= self.goods - 1 for row in self.adjacency)

    @cached_property
    def most(self) -> tuple[int, ...]:
        """No bundle is worth more than this to each agent."""
        if self.table is None:
            return tuple(map(sum, self.weights))
        return tuple(map(max, self.table.value))

    def bundles(self, owners: Owners) -> list[list[int]]:
        return bundles_of(owners, self.agents)

    def utilities(self, owners: Owners) -> list[int]:
        bundles = self.bundles(owners)
        if (table := self.table) is None:
            return [sum(row[g] for g in b) for row, b in zip(self.weights, bundles, strict=True)]
        return [row[table.index[frozenset(b)]] for row, b in zip(table.value, bundles, strict=True)]


@dataclass(frozen=True)
class Quota:
    """At least `count` agents reach their level."""

    count: int
    levels: tuple[int, ...]


def positive_product(utilities: Sequence[int]) -> int:
    return prod(own for own in utilities if own)


def beyond_for_a_product(utilities: Sequence[int]) -> Quota:
    """Met by all utilities whose positive product is larger."""
    return Quota(1, tuple(max(own, 1) + 1 for own in utilities))


@dataclass(frozen=True)
class Demand:
    """Conditions on the utilities. Raising a utility never breaks one."""

    floors: tuple[int, ...]
    quotas: tuple[Quota, ...] = ()
    total: int = 0
    """The least sum of utilities."""
    product: int = 0
    """The least product of the positive utilities."""

    def met_by(self, utilities: Sequence[int]) -> bool:
        def reaching(levels: Sequence[int]) -> int:
            return sum(own >= level for own, level in zip(utilities, levels, strict=True))

        return (
            reaching(self.floors) == len(utilities)
            and all(reaching(quota.levels) >= quota.count for quota in self.quotas)
            and sum(utilities) >= self.total
            and (not self.product or positive_product(utilities) >= self.product)
        )
