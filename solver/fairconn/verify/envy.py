"""Who envies whom, for people to read."""

from collections.abc import Iterator
from typing import NamedTuple

from fairconn.model.instance import Bundles, Instance
from fairconn.model.numbers import Number
from fairconn.verify.definitions import best_removal


class EnvyPair(NamedTuple):
    agent: int
    other: int
    own_value: Number
    other_value: Number
    removed: tuple[int, ...]
    """Goods whose removal ends the envy: one if one is enough, else chosen greedily."""


def envy_matrix(instance: Instance, bundles: Bundles) -> list[list[Number]]:
    """Entry [i][j] is what j's bundle is worth to i."""
    return [[value(bundle) for bundle in bundles] for value in instance.valuations]


def envy_pairs(instance: Instance, bundles: Bundles) -> Iterator[EnvyPair]:
    for agent, row in enumerate(envy_matrix(instance, bundles)):
        value = instance.valuations[agent]
        for other, worth in enumerate(row):
            if worth > row[agent]:
                rest, removed = list(bundles[other]), []
                while rest and value(rest) > row[agent]:
                    (good,) = best_removal(value, rest, 1)
                    rest.remove(good)
                    removed.append(good)
                yield EnvyPair(agent, other, row[agent], worth, tuple(removed))
