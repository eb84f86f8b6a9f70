"""Enumerate connected partitions, and for each the fair ways to hand out its bundles."""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from benchmarks.baselines import reductions
from benchmarks.baselines.definitions import adjacency_masks, appraise, count_components, welfare
from benchmarks.families import Instance
from benchmarks.questions import Answer, Question

Appraisal = list[tuple[int, int]]


def solve(instance: Instance, question: Question, time_limit: float, _seed: int) -> Answer:
    return reductions.answer(_search, instance, question, time_limit)


def _search(
    instance: Instance, question: Question, shares: Sequence[int], deadline: float
) -> Answer:
    best = None
    try:
        for utilities in _fair_utilities(instance, question.require, deadline):
            if question.maximize is None:
                return Answer("feasible")
            value = welfare(utilities, question.maximize, shares)
            if best is None or value > best:
                best = value
        found, missing = "optimal", "infeasible"
    except TimeoutError:
        found, missing = "feasible", "unknown"
    return Answer(missing) if best is None else Answer(found, tuple(map(Fraction, best)))


def _fair_utilities(
    instance: Instance, require: str | None, deadline: float
) -> Iterator[tuple[int, ...]]:
    adjacency = adjacency_masks(instance)
    identical = all(row == instance.values[0] for row in instance.values)

    @lru_cache(maxsize=1 << 16)
    def appraised(bundle: int) -> Appraisal:
        return appraise(bundle, instance, require, adjacency)

    for partition in _partitions((1 << instance.goods) - 1, instance.agents, adjacency, deadline):
        options = _acceptable_bundles([appraised(bundle) for bundle in partition])
        for utilities in _assignments(options, 0, deadline) if options else ():
            yield utilities
            if identical:
                break


def _acceptable_bundles(appraisals: list[Appraisal]) -> list[list[tuple[int, int]]]:
    """Per agent, the (position, value) of each bundle she could hold; [] if one has none."""
    options = []
    for view in zip(*appraisals, strict=True):
        needed = max([need for _, need in view])
        options.append([(k, worth) for k, (worth, _) in enumerate(view) if worth >= needed])
        if not options[-1]:
            return []
    return options


def _assignments(
    options: list[list[tuple[int, int]]], taken: int, deadline: float
) -> Iterator[tuple[int, ...]]:
    if not options:
        yield ()
        return
    _check(deadline)
    for position, worth in options[0]:
        if not taken >> position & 1:
            for rest in _assignments(options[1:], taken | 1 << position, deadline):
                yield (worth, *rest)


def _partitions(
    goods: int, parts: int, adjacency: Sequence[int], deadline: float
) -> Iterator[tuple[int, ...]]:
    """Each way to split `goods` into `parts` connected or empty bundles, once up to order."""
    _check(deadline)
    if count_components(goods, adjacency) > parts:
        return
    if parts == 1 or not goods:
        yield (goods, *[0] * (parts - 1))
        return
    for bundle in _bundles_of_lowest_good(goods, adjacency):
        for rest in _partitions(goods ^ bundle, parts - 1, adjacency, deadline):
            yield (bundle, *rest)


def _bundles_of_lowest_good(goods: int, adjacency: Sequence[int]) -> Iterator[int]:
    """Take or refuse one neighbouring good at a time, which reaches each bundle once."""
    stack = [(0, goods & -goods, goods)]
    while stack:
        bundle, frontier, undecided = stack.pop()
        if not frontier:
            continue
        good = frontier & -frontier
        undecided ^= good
        yield bundle | good
        grown = (frontier | adjacency[good.bit_length() - 1]) & undecided
        if bundle:
            stack.append((bundle, frontier ^ good, undecided))
        stack.append((bundle | good, grown, undecided))


def _check(deadline: float) -> None:
    if time.monotonic() > deadline:
        raise TimeoutError
