"""Clauses that say of an allocation, or of all allocations of a partition, that it is not fair."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, permutations

from fairconn_encodings.quantified.guarantee.comparisons import (
    FALSE,
    TRUE,
    Comparisons,
    Ratio,
    mask_of,
    members,
)
from fairconn_encodings.quantified.guarantee.connectivity import Adjacency, separations
from fairconn_encodings.quantified.guarantee.rules import Envy, Partition, Rules

MOST_AGENTS_PERMUTED = 6
"""Up to here, a clause for each assignment makes for shorter proofs than the compact form."""


@dataclass(frozen=True)
class Setting:
    """Everything about a question but the valuations."""

    adjacency: Adjacency
    agents: int
    rules: Rules
    partitions: Sequence[Partition]
    """Every partition into at most `agents` connected sets."""
    free_partitions: Sequence[Partition] = ()
    """The same without regard to the graph, if the rules ask for MMS."""

    @cached_property
    def bundles(self) -> list[int]:
        """The sets that an agent can be given, the empty one first."""
        return sorted({0}.union(*self.partitions))

    @cached_property
    def shares(self) -> list[tuple[Ratio, list[Partition]]]:
        """For each maximin share asked for: its factor, and the partitions with no empty part."""
        kinds = ((self.rules.gmms, self.partitions), (self.rules.mms, self.free_partitions))
        full = [(ratio, [p for p in among if len(p) == self.agents]) for ratio, among in kinds]
        return [(ratio, among) for ratio, among in full if ratio and among]

    @cached_property
    def _envies(self) -> dict[int, list[Envy]]:
        return {0: []}

    def envies(self, bundle: int) -> list[Envy]:
        if bundle not in self._envies:
            self._envies[bundle] = list(self.rules.envies(self.adjacency, bundle))
        return self._envies[bundle]


class Defeats:
    """Adds to `formula`, in which agent i has the valuation `types[i]`."""

    def __init__(self, formula: Comparisons, setting: Setting, types: Sequence[int]) -> None:
        self._formula, self._setting, self._types = formula, setting, types
        self._envy: dict[tuple[int, int, int], int] = {}
        self._shortfall: dict[tuple[int, int], int] = {}
        self._shares: list[tuple[Ratio, int]] = []
        for number, (ratio, partitions) in enumerate(setting.shares):
            share = 1 << formula.goods + number
            self._shares.append((ratio, share))
            for row in range(formula.rows):
                # The unknown is at most the true share, so a shortfall against it is a real one.
                reached = (
                    formula.all_of(-formula.less(row, part, share) for part in partition)
                    for partition in partitions
                )
                formula.add(*reached)

    def _envies(self, row: int, own: int, other: int) -> int:
        if (row, own, other) not in self._envy:
            less, all_of = self._formula.less, self._formula.all_of
            self._envy[row, own, other] = self._formula.any_of(
                all_of(
                    [less(row, own, rest) for rest in rests]
                    + [less(row, rest, other) for rest in rests if if_lower]
                )
                for rests, if_lower in self._setting.envies(other)
            )
        return self._envy[row, own, other]

    def _falls_short(self, row: int, own: int) -> int:
        if (row, own) not in self._shortfall:
            formula, setting = self._formula, self._setting
            grounds = [formula.less(row, own, share, ratio) for ratio, share in self._shares]
            for ratio, sets in setting.rules.dues(formula.goods, setting.agents, own):
                grounds.append(formula.all_of(formula.less(row, own, each, ratio) for each in sets))
            self._shortfall[row, own] = formula.any_of(grounds)
        return self._shortfall[row, own]

    def rejects(self, agent: int, own: int, bundles: Sequence[int]) -> int:
        """A literal for: given `own` among `bundles`, the agent has a complaint."""
        row = self._types[agent]
        envy = [self._envies(row, own, other) for other in bundles if other != own]
        return self._formula.any_of([*envy, self._falls_short(row, own)])

    def defeat_partition(self, partition: Partition) -> None:
        """However the parts are handed out, somebody complains."""
        formula, agents = self._formula, self._setting.agents
        parts = partition + (0,) * (agents - len(partition))
        if formula.rows == 1:
            formula.add(*{self.rejects(0, part, partition) for part in parts})
            return
        rejections = [
            {part: self.rejects(agent, part, partition) for part in dict.fromkeys(parts)}
            for agent in range(agents)
        ]
        if agents <= MOST_AGENTS_PERMUTED:
            for order in dict.fromkeys(permutations(parts)):
                formula.add(*{row[part] for row, part in zip(rejections, order, strict=True)})
            return
        # 2^n variables in place of n! clauses: `served[goods]` must be true if the agents so far
        # can share out exactly these goods without a complaint.
        served = {0: TRUE}
        for agent, rejected in enumerate(rejections):
            before, served = served, {}
            for taken, literal in before.items():
                left = [part for part in partition if not part & taken]
                for part in left if len(left) == agents - agent else [*left, 0]:
                    if taken | part not in served:
                        served[taken | part] = FALSE if agent == agents - 1 else formula.variable()
                    formula.add(-literal, rejected[part], served[taken | part])

    def defeat_allocation(self, bundles: Sequence[int]) -> None:
        """Somebody complains, or another connected allocation dominates this one."""
        formula = self._formula
        dominated = formula.variable()
        formula.add(dominated, *(self.rejects(i, own, bundles) for i, own in enumerate(bundles)))
        holds = [[formula.variable() for _ in range(formula.goods)] for _ in bundles]
        for holders in zip(*holds, strict=True):
            formula.add(-dominated, *holders)
            for one, other in combinations(holders, 2):
                formula.add(-one, -other)
        gains = [formula.variable() for _ in bundles]
        formula.add(-dominated, *gains)
        everything = (1 << formula.goods) - 1
        for agent, (own, held, gain) in enumerate(zip(bundles, holds, gains, strict=True)):
            row = self._types[agent]
            for one, other, between in self._separations:
                formula.add(-held[one], -held[other], *(held[good] for good in members(between)))
            # Values are monotone, so what she holds cannot lie inside a set that is too poor.
            for bundle in self._setting.bundles:
                beyond = [held[good] for good in members(everything ^ bundle)]
                formula.add(-dominated, -formula.less(row, bundle, own), *beyond)
                formula.add(-gain, formula.less(row, own, bundle), *beyond)

    @cached_property
    def _separations(self) -> list[tuple[int, int, int]]:
        return list(separations(self._setting.adjacency, self._formula.tick))

    def break_symmetry(
        self, partitions: Sequence[Partition], automorphisms: Sequence[Sequence[int]]
    ) -> list[list[int]]:
        """Sort the agents by their keys, and let no automorphism give any a key before the first.

        An agent's key says which parts of `partitions` she rejects; with `po`, it begins with how
        she values single goods. Either all agents have one valuation, or each has her own. The
        keys are returned.
        """

        def key(row: int, image: Sequence[int]) -> list[int]:
            moved = [[mask_of(image[g] for g in members(part)) for part in p] for p in partitions]
            rejected = [self.rejects(row, part, parts) for parts in moved for part in parts]
            if not self._setting.rules.pareto:
                return rejected
            less, goods = self._formula.less, [1 << good for good in image]
            ascending = [less(row, one, other) for one, other in pairwise(goods)]
            return [*(less(row, 0, good) for good in goods), *ascending, *rejected]

        rows = range(self._formula.rows)
        keys = [key(row, range(self._formula.goods)) for row in rows]
        for earlier, later in pairwise(keys):
            self._formula.add_not_after(earlier, later)
        for image in automorphisms:
            for row in rows:
                self._formula.add_not_after(keys[0], key(row, image))
        return keys
