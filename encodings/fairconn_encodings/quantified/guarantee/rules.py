"""The requirements, as the sets that an agent holds her own bundle against."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import NamedTuple

from fairconn_encodings.quantified.guarantee.comparisons import (
    FormulaTooLarge,
    Ratio,
    mask_of,
    members,
)
from fairconn_encodings.quantified.guarantee.connectivity import Adjacency, components

Partition = tuple[int, ...]
"""Non-empty sets. Agents beyond their number get nothing."""

_MOST_REMOVALS = 200_000


class Envy(NamedTuple):
    """An agent complains if her bundle is worth less than each of `rests`.

    With `if_lower`, only if they are also worth less than the bundle they were taken from.
    """

    rests: tuple[int, ...]
    if_lower: bool = False


class Due(NamedTuple):
    """An agent complains if her bundle is worth less than `ratio` times each of `sets`."""

    ratio: Ratio
    sets: tuple[int, ...]


@dataclass(frozen=True)
class Rules:
    up_to: int | None = None
    """The k of EFk."""
    outer: bool = False
    efx: bool = False
    efx_plus: bool = False
    proportional: Ratio = 0
    ips: Ratio = 0
    mms: Ratio = 0
    gmms: Ratio = 0
    """These four are the factors that are asked for; 0 asks for nothing."""
    pareto: bool = False

    def envies(self, adjacency: Adjacency, bundle: int) -> Iterator[Envy]:
        """The grounds on which others may complain of a non-empty connected bundle."""
        if self.up_to is not None and bundle.bit_count() > self.up_to:
            yield Envy(tuple(bundle ^ removed for removed in _subsets(bundle, self.up_to)))
        rests = [bundle ^ 1 << good for good in members(bundle)]
        if self.outer:
            yield Envy(tuple(rest for rest in rests if len([*components(adjacency, rest)]) <= 1))
        if self.efx or self.efx_plus:
            yield from (Envy((rest,), if_lower=not self.efx) for rest in rests)

    def dues(self, goods: int, agents: int, own: int) -> Iterator[Due]:
        """The grounds for complaint that involve neither others' bundles nor a maximin share."""
        everything = (1 << goods) - 1
        if self.proportional:
            yield Due(self.proportional, (everything,))
        if self.ips:
            outside = everything ^ own
            removals = _subsets(outside, min(agents - 1, outside.bit_count()))
            yield Due(self.ips, tuple(everything ^ removed for removed in removals))


def _subsets(mask: int, size: int) -> Iterator[int]:
    if comb(mask.bit_count(), size) > _MOST_REMOVALS:
        raise FormulaTooLarge(
            f"there are too many ways to remove {size} of {mask.bit_count()} goods"
        )
    return map(mask_of, combinations(members(mask), size))
