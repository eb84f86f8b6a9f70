"""The whole problem as a CP-SAT model."""

from collections.abc import Callable, Sequence

from fairconn_encodings.clausal.skeleton import Skeleton
from fairconn_encodings.cpsat.envy import TermList, envy_size, forbid_envy, require_ips
from fairconn_encodings.cpsat.formula import CpFormula
from fairconn_encodings.cpsat.product import log_above
from fairconn_encodings.logarithms import log_floor
from fairconn_encodings.problem import Demand, Problem, Quota, beyond_for_a_product


class CpSatModel:
    """`formula` is the problem alone. Each demand goes into a fork of it."""

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        self._problem = problem
        self.formula = formula = CpFormula(tick)
        self._skeleton = skeleton = Skeleton(formula, problem, envy_size(problem))
        self.holds = skeleton.holds
        self.utilities: list[TermList]
        if problem.table is None:
            rows = zip(problem.weights, self.holds, strict=True)
            self.utilities = [list(zip(weights, row, strict=True)) for weights, row in rows]
        else:
            self.utilities = [ladder.steps() for ladder in skeleton.ladders]
        if skeleton.needs_arithmetic:
            for agent in range(problem.agents):
                forbid_envy(formula, problem, self.holds, agent)
                if problem.ips_divisor:
                    require_ips(formula, problem, self.holds, agent)

    def meeting(self, demand: Demand) -> CpFormula:
        """A model of `demand`, but for its product, which is left to `log_product`."""
        floors = [(agent, floor) for agent, floor in enumerate(demand.floors) if floor > 0]
        # Asked for before the fork, because they may add clauses to the shared model.
        promises = [self._skeleton.at_least(agent, floor) for agent, floor in floors]
        formula = self.formula.fork()
        for (agent, floor), promise in zip(floors, promises, strict=True):
            formula.at_least(self.utilities[agent], floor)
            if promise is not None:
                formula.add(promise)
        for quota in demand.quotas:
            self._require_quota(formula, quota)
        if demand.total:
            formula.at_least(self.total(), demand.total)
        return formula

    def _require_quota(self, formula: CpFormula, quota: Quota) -> None:
        reached = [formula.new() for _ in quota.levels]
        for utility, level, promise in zip(self.utilities, quota.levels, reached, strict=True):
            formula.at_least(utility, level, when=promise)
        formula.at_least([(1, promise) for promise in reached], quota.count)

    def total(self) -> TermList:
        return [term for utility in self.utilities for term in utility]

    def least(self, formula: CpFormula, agents: Sequence[int], most: int) -> TermList:
        """A term no larger than `most`, or than the utility of any of `agents`."""
        least = formula.integer(most)
        for agent in agents:
            formula.at_least([*self.utilities[agent], (-1, least)], 0)
        return [(1, least)]

    def log_product(
        self, formula: CpFormula, product: int, seen: Sequence[Sequence[int]]
    ) -> TermList:
        """Terms that overestimate the product's logarithm, and reach that of `product`.

        Each utility vector in `seen` sharpens the estimate, and is excluded together with all
        below it. Its own product must fall short.
        """
        terms = [
            (1, log_above(formula, utility, most, [point[agent] for point in seen]))
            for agent, (utility, most) in enumerate(
                zip(self.utilities, self._problem.most, strict=True)
            )
        ]
        formula.at_least(terms, log_floor(max(product, 1)))
        for point in seen:
            self._require_quota(formula, beyond_for_a_product(point))
        return terms
