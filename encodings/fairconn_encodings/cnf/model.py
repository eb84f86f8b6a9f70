"""The whole problem as CNF, with demands as literals to assume."""

from functools import cached_property, partial, reduce

from fairconn_encodings.clausal.formula import TRUE
from fairconn_encodings.clausal.skeleton import Skeleton
from fairconn_encodings.cnf import arithmetic
from fairconn_encodings.cnf.arithmetic import Bits, constant, terms_of, weighted_sum
from fairconn_encodings.cnf.envy import envy_size, forbid_envy, require_ips
from fairconn_encodings.cnf.formula import Cnf
from fairconn_encodings.problem import Demand, Problem, Quota


class CnfModel:
    def __init__(self, problem: Problem, formula: Cnf, factor_bits: int | None = None) -> None:
        """With `factor_bits`, a product is overestimated from that many leading bits of each."""
        self._problem, self._formula = problem, formula
        self._shifts = [
            max(0, most.bit_length() - factor_bits) if factor_bits else 0 for most in problem.most
        ]
        self._skeleton = Skeleton(formula, problem, envy_size(problem))
        self.holds = self._skeleton.holds
        self._utilities: dict[int, Bits] = {}
        self._thresholds: dict[tuple[int, int], int] = {}
        self._quotas: dict[Quota, int] = {}
        if self._skeleton.needs_arithmetic:
            for agent in range(problem.agents):
                if problem.envy:
                    forbid_envy(formula, problem, self.holds, agent, self._utility(agent))
                if problem.ips_divisor:
                    require_ips(formula, problem, self.holds, agent)

    def literals(self, demand: Demand) -> list[int]:
        """Literals that can all be true exactly when the allocation meets `demand`."""
        literals = [self._at_least(agent, floor) for agent, floor in enumerate(demand.floors)]
        literals += map(self._quota, demand.quotas)
        if demand.total:
            literals.append(arithmetic.at_least(self._formula, self._total, constant(demand.total)))
        if demand.product:
            least = constant(-(-demand.product >> sum(self._shifts)))
            literals.append(arithmetic.at_least(self._formula, self._product, least))
        return [literal for literal in literals if literal != TRUE]

    def _at_least(self, agent: int, utility: int) -> int:
        if utility <= 0:
            return TRUE
        if (agent, utility) not in self._thresholds:
            self._thresholds[agent, utility] = self._skeleton.at_least(
                agent, utility
            ) or arithmetic.at_least(self._formula, self._utility(agent), constant(utility))
        return self._thresholds[agent, utility]

    def _quota(self, quota: Quota) -> int:
        if quota not in self._quotas:
            reached = [self._at_least(agent, level) for agent, level in enumerate(quota.levels)]
            self._quotas[quota] = self._formula.count_before(reached, quota.count)[-1]
        return self._quotas[quota]

    def _utility(self, agent: int) -> Bits:
        if agent not in self._utilities:
            if self._problem.table is None:
                terms = zip(self._problem.weights[agent], self.holds[agent], strict=True)
                self._utilities[agent] = weighted_sum(self._formula, terms)
            else:
                self._utilities[agent] = self._top_rung(agent)
        return self._utilities[agent]

    def _top_rung(self, agent: int) -> Bits:
        ladder, formula = self._skeleton.ladders[agent], self._formula
        tops = {v: formula.both(ladder.at_least(v), -ladder.above(v)) for v in ladder.levels}
        return [
            formula.any_of([top for level, top in tops.items() if level >> place & 1])
            for place in range(ladder.levels[-1].bit_length())
        ]

    @cached_property
    def _total(self) -> Bits:
        problem, formula = self._problem, self._formula
        if problem.table is not None:
            utilities = map(self._utility, range(problem.agents))
            return weighted_sum(formula, [term for bits in utilities for term in terms_of(bits)])
        # A good has one owner, so each bit of its value is a disjunction rather than a sum.
        terms = []
        rows = list(zip(problem.weights, self.holds, strict=True))
        for good in range(problem.goods):
            offers = [(weights[good], held[good]) for weights, held in rows]
            for place in range(max(weight for weight, _ in offers).bit_length()):
                setters = [held for weight, held in offers if weight >> place & 1]
                terms.append((1 << place, formula.any_of(setters)))
        return weighted_sum(formula, terms)

    @cached_property
    def _product(self) -> Bits:
        formula, factors = self._formula, []
        for agent, shift in enumerate(self._shifts):
            bits = self._utility(agent)
            if shift:
                factors.append(weighted_sum(formula, [(1, TRUE), *terms_of(bits[shift:])]))
            else:
                # A utility of 0 counts as 1.
                lowest = formula.either(formula.any_of(bits[:1]), -formula.any_of(bits[1:]))
                factors.append([lowest, *bits[1:]])
        return reduce(partial(arithmetic.multiply, formula), factors)
