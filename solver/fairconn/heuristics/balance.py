"""Dividing numbers into parts with the smallest part as large as possible, with no graph."""

import heapq
from collections.abc import Sequence
from contextlib import suppress

from fairconn.engines.aims import LeastRatio
from fairconn.engines.goal import Goal
from fairconn.heuristics.compiled import compiled_search
from fairconn.model.budget import Budget, OutOfTime
from fairconn_encodings.problem import Demand, Owners, Problem


def balanced_split(
    weights: Sequence[int], parts: int, target: int, budget: Budget, seed: int
) -> Owners:
    """The part of each weight: the best split found when the budget ends.

    It ends sooner if the smallest part reaches `target`, or an even share that none can exceed.
    """
    owners = _largest_first(weights, parts)
    problem = Problem(adjacency=((),) * len(weights), weights=(tuple(weights),) * parts)
    most = _even_share(weights, parts)
    if min(problem.utilities(owners)) >= min(target, most):
        return owners

    goal = Goal(
        problem, Demand((0,) * parts), budget, lambda _: None, LeastRatio((1,) * parts), most
    )

    def stop_at_target(goal: Goal) -> None:
        if goal.best and min(goal.best.utilities) >= target:
            goal.budget.cancel()

    goal.on_change = stop_at_target
    goal.offer(owners, "largest-first")
    with suppress(OutOfTime):
        compiled_search(goal, goal.budget, seed, [owners], complete=True)
    return goal.best.owners if goal.best else owners


def _largest_first(weights: Sequence[int], parts: int) -> Owners:
    owners = [0] * len(weights)
    loads = [(0, part) for part in range(parts)]
    for item in sorted(range(len(weights)), key=weights.__getitem__, reverse=True):
        load, owners[item] = loads[0]
        heapq.heapreplace(loads, (load + weights[item], owners[item]))
    return owners


def _even_share(weights: Sequence[int], parts: int) -> int:
    """The k largest weights lie in at most k parts, and the other parts share the rest."""
    rest = sum(weights)
    share = rest // parts
    for taken, weight in enumerate(heapq.nlargest(parts - 1, weights), start=1):
        rest -= weight
        share = min(share, rest // (parts - taken))
    return share
