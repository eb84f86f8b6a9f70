"""Connectivity, envy and welfare in exact arithmetic. A bundle is a bit mask of goods."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from benchmarks.families import Instance


def members(bundle: int) -> Iterator[int]:
    while bundle:
        lowest = bundle & -bundle
        yield lowest.bit_length() - 1
        bundle ^= lowest


def adjacency_masks(instance: Instance) -> list[int]:
    return [sum(1 << h for h in adjacent) for adjacent in instance.neighbours()]


def count_components(bundle: int, adjacency: Sequence[int]) -> int:
    count = 0
    while bundle:
        count += 1
        frontier = bundle & -bundle
        while frontier:
            lowest = frontier & -frontier
            bundle ^= lowest
            frontier = (frontier | adjacency[lowest.bit_length() - 1]) & bundle
    return count


def appraise(
    bundle: int, instance: Instance, require: str | None, adjacency: Sequence[int]
) -> list[tuple[int, int]]:
    """Per agent: her value for the bundle, and the utility she needs if another holds it."""
    goods = removable = list(members(bundle))
    if require == "ef1-outer":
        removable = [g for g in goods if count_components(bundle ^ 1 << g, adjacency) <= 1]
    elif require == "ef":
        removable = []
    pick = min if require == "efx" else max
    appraisals = []
    for row in instance.values:
        worth = sum([row[g] for g in goods])
        needed = worth - pick([row[g] for g in removable], default=0) if require else 0
        appraisals.append((worth, needed))
    return appraisals


def welfare(
    utilities: Sequence[int], maximize: str, shares: Sequence[int]
) -> tuple[int | Fraction, ...]:
    if maximize == "utilitarian":
        return (sum(utilities),)
    if maximize == "egalitarian":
        return (min(utilities),)
    if maximize == "nash":
        positive = [u for u in utilities if u]
        return len(positive), math.prod(positive)
    ratios = (Fraction(u, share) for u, share in zip(utilities, shares, strict=True) if share)
    return (min(ratios, default=1),)


def verified_utilities(instance: Instance, owners: Sequence[int], require: str | None) -> list[int]:
    """Raise unless the allocation is connected and fair: a MILP's tolerances may break either."""
    adjacency, agents = adjacency_masks(instance), range(instance.agents)
    bundles = [sum(1 << g for g, owner in enumerate(owners) if owner == i) for i in agents]
    if any(count_components(bundle, adjacency) > 1 for bundle in bundles):
        raise RuntimeError("the solver returned a disconnected bundle")
    appraisals = [appraise(bundle, instance, require, adjacency) for bundle in bundles]
    utilities = [appraisals[i][i][0] for i in agents]
    if any(utilities[i] < appraisal[i][1] for appraisal in appraisals for i in agents):
        raise RuntimeError(f"the solver returned an allocation that is not {require}")
    return utilities
