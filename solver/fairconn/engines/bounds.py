"""Cheap upper bounds. A search stops as soon as an allocation meets one."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from math import ceil, floor, prod

from fairconn.model.numbers import Number
from fairconn_encodings.problem import Problem


def poorest_part_bound(weights: Sequence[int], parts: int) -> int:
    """The k largest weights lie in at most k parts, and the other parts share the rest."""
    rest = sum(weights)
    bound = rest // parts
    for taken, weight in enumerate(nlargest(parts - 1, weights), start=1):
        rest -= weight
        bound = min(bound, rest // (parts - taken))
    return bound


def _highest_bids(problem: Problem, factors: Sequence[int]) -> list[int]:
    """For each good, the largest of the agents' weights times their factors."""
    rows = {(id(row), factor): row for row, factor in zip(problem.weights, factors, strict=True)}
    bids = ([factor * w for w in row] if factor != 1 else row for (_, factor), row in rows.items())
    highest = [0] * problem.goods
    for row in bids:
        highest = list(map(max, highest, row))
    return highest


def total_bound(problem: Problem) -> int:
    if problem.table is not None:
        return sum(problem.most)
    return sum(_highest_bids(problem, [1] * problem.agents))


def ratio_bound(problem: Problem, scales: Sequence[Number]) -> Number:
    """For the smallest utility / scale among agents with a positive scale."""
    positive = [scale for scale in scales if scale]
    bound = min(Fraction(most, s) for most, s in zip(problem.most, scales, strict=True) if s)
    if problem.table is None:
        # Each factor is at least resolution / scale, and exactly that if all scales are equal.
        resolution = max(positive) * (1 if len(set(positive)) == 1 else 2**32)
        factors = [ceil(Fraction(resolution, scale)) if scale else 0 for scale in scales]
        poorest = poorest_part_bound(_highest_bids(problem, factors), len(positive))
        bound = min(bound, Fraction(poorest, resolution))
    return max(Fraction(floor(bound * scale), scale) for scale in positive)


def next_rank_bound(problem: Problem, total: int, lower_ranks: Sequence[int]) -> int:
    """For the next utility in ascending order, given those below it and a bound on the total."""
    rank = len(lower_ranks)
    if rank < problem.agents - positive_count_bound(problem):
        return 0
    return min(sorted(problem.most)[rank], (total - sum(lower_ranks)) // (problem.agents - rank))


def positive_count_bound(problem: Problem) -> int:
    return min(problem.goods, sum(most > 0 for most in problem.most))


def product_bound(problem: Problem, count: int) -> int:
    """For the product of `count` positive utilities, by the inequality of the means."""
    by_means: int = total_bound(problem) ** count // count**count
    return min(by_means, prod(nlargest(count, problem.most)))
