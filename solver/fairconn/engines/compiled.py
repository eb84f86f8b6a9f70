"""The compiled exact searches for additive values, and when each applies."""

from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec
from math import prod

from fairconn.engines.aims import LeastRatio, Total
from fairconn.engines.climb import climb, hand_over
from fairconn.engines.goal import Goal
from fairconn.engines.settings import Settings
from fairconn.model.budget import Budget
from fairconn_encodings.problem import Demand, Owners, Problem

MASK_SIZE = 64
"""Sets of agents, and in `graph_search` of goods, are machine words."""

_MOST_SUBSETS = 2**26
_MOST_FRONTIER_AGENTS = 6
_MOST_FRONTIER_GOODS = 500


def is_available(problem: Problem) -> bool:
    """Whether the searches were compiled, and can hold these values."""
    return (
        problem.table is None
        and problem.goods > 0
        and sum(problem.most) < 2**56
        and find_spec("fairconn.engines._exact") is not None
    )


def _exhaust(
    goal: Goal,
    budget: Budget,
    search: Callable[[Problem, Budget, Callable[[Owners | None], Demand]], None],
    method: str,
    total: int = 0,
) -> None:
    """Run a search to its end. Given a `total`, it skips the allocations that sum to less."""
    asked = goal.demand

    def report(owners: Owners | None) -> Demand:
        nonlocal asked
        if owners is not None:
            hand_over(goal, asked, owners, method)
        asked = goal.demand
        return replace(asked, total=max(asked.total, total))

    search(goal.problem, budget, report)
    if total > asked.total:
        goal.prove_bound(total - 1, method)
    else:
        goal.prove_exhausted(asked, method)


def cut_search(goal: Goal, budget: Budget, settings: Settings) -> None:
    from fairconn.engines._exact import search_cuts

    _exhaust(goal, budget, search_cuts, "cut-search")


def tree_search(goal: Goal, budget: Budget, settings: Settings) -> None:
    from fairconn.engines._exact import search_tree

    _exhaust(goal, budget, search_tree, "tree-search")


def graph_search(goal: Goal, budget: Budget, settings: Settings) -> None:
    from fairconn.engines._exact import search_graph

    _exhaust(goal, budget, search_graph, "graph-search")


def suits_frontier_search(goal: Goal) -> bool:
    return (
        isinstance(goal.aim, Total)
        and goal.problem.agents <= _MOST_FRONTIER_AGENTS
        and goal.problem.goods <= _MOST_FRONTIER_GOODS
    )


def frontier_search(goal: Goal, budget: Budget, settings: Settings) -> None:
    """Work down from the best sum that connectivity allows. Gives up if the graph is too wide."""
    from fairconn.engines._exact import frontier_table

    method = "frontier-search"
    if (table := frontier_table(goal.problem, budget)) is None:
        return
    goal.prove_bound(table.bound(), method)
    step = 1 + table.bound() // 2000
    while not goal.settled:
        before = budget.elapsed
        _exhaust(goal, budget, table.search, method, total=int(goal.bound) + 1 - step)
        # The work grows exponentially with the distance from the top: hurry only while it is cheap.
        if budget.elapsed - before < before / 4:
            step *= 2


def has_floors_only(goal: Goal) -> bool:
    problem, base = goal.problem, goal.base
    return (
        not (problem.envy or problem.ips_divisor or goal.improve)
        and base == Demand(base.floors)
        and (goal.aim is None or isinstance(goal.aim, LeastRatio))
    )


def _kinds(problem: Problem, floors: tuple[int, ...]) -> list[list[int]]:
    """The agents who need anything, grouped by their values and floors."""
    kinds: dict[object, list[int]] = {}
    for agent, kind in enumerate(zip(problem.weights, floors, strict=True)):
        if floors[agent] > 0:
            kinds.setdefault(kind, []).append(agent)
    return list(kinds.values())


def suits_subset_search(goal: Goal) -> bool:
    problem = goal.problem
    if problem.line is None or not has_floors_only(goal):
        return False
    untwinned = problem.agents - sum(map(len, problem.twins))
    return prod(len(group) + 1 for group in problem.twins) << untwinned <= _MOST_SUBSETS


def subset_search(goal: Goal, budget: Budget, settings: Settings) -> None:
    from fairconn.engines._exact import serve_in_some_order

    def decide(demand: Demand) -> Owners | None:
        kinds = _kinds(goal.problem, demand.floors)
        return serve_in_some_order(goal.problem, budget, demand.floors, kinds)

    climb(goal, decide, "subset-search")
