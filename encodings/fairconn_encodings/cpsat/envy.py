"""Envy and IPS for additive values, as linear inequalities."""

from collections.abc import Iterator, Sequence

from fairconn_encodings.clausal.connectivity import without_outer_goods
from fairconn_encodings.clausal.formula import Rows
from fairconn_encodings.cpsat.formula import CpFormula
from fairconn_encodings.problem import Problem

TermList = list[tuple[int, int]]

_LARGEST_VARIABLE = 2**36
"""A row can be split into limbs only if its variables are small."""


def envy_size(problem: Problem) -> int:
    """About how many constraints one envy rule takes."""
    return 2 * problem.agents**2 * problem.goods if problem.envy else 0


def forbid_envy(formula: CpFormula, problem: Problem, holds: Rows, agent: int) -> None:
    own = list(zip(problem.weights[agent], holds[agent], strict=True))
    for rest in _after_removals(formula, problem, holds, agent):
        formula.at_least(own + [(-weight, variable) for weight, variable in rest], 0)


def _after_removals(
    formula: CpFormula, problem: Problem, holds: Rows, agent: int
) -> Iterator[TermList]:
    """For each rule and other bundle, what she may compare with her own."""
    weights, envy = problem.weights[agent], problem.envy
    others = [row for other, row in enumerate(holds) if other != agent]
    for row in others:
        bundle = list(zip(weights, row, strict=True))
        valued = [(weight, held) for weight, held in bundle if weight]
        if envy.up_to is not None:
            yield _without_some(formula, valued, envy.up_to)
        if envy.any_good:
            yield _without_cheapest(formula, bundle)
        if envy.any_valued_good:
            yield _without_cheapest(formula, valued)
    if envy.outer:
        for kept in without_outer_goods(formula, problem, others):
            yield list(zip(weights, kept, strict=True))


def _without_some(formula: CpFormula, bundle: TermList, count: int) -> TermList:
    """The bundle less at most `count` goods of the solver's choice."""
    if not count:
        return bundle
    removals = [(-weight, formula.new()) for weight, _ in bundle]
    for (_, removed), (_, held) in zip(removals, bundle, strict=True):
        formula.add(-removed, held)
    formula.at_least([(-1, removed) for _, removed in removals], -count)
    return bundle + removals


def _without_cheapest(formula: CpFormula, bundle: Sequence[tuple[int, int]]) -> TermList:
    dearest = max((weight for weight, _ in bundle), default=0)
    if dearest > _LARGEST_VARIABLE:
        ascending = sorted(bundle)
        passed = formula.any_before([held for _, held in ascending])
        return [(w, formula.both(held, passed[place])) for place, (w, held) in enumerate(ascending)]
    cheapest = formula.integer(dearest)
    for weight, held in bundle:
        formula.at_least([(-1, cheapest)], -weight, when=held)
    return [*bundle, (-1, cheapest)]


def require_ips(formula: CpFormula, problem: Problem, holds: Rows, agent: int) -> None:
    # divisor * own >= own + the goods outside her bundle, less any n - 1 of those.
    bundle = list(zip(problem.weights[agent], holds[agent], strict=True))
    rest = _without_some(formula, [(w, -held) for w, held in bundle if w], problem.agents - 1)
    own = [((problem.ips_divisor - 1) * weight, held) for weight, held in bundle]
    formula.at_least(own + [(-weight, variable) for weight, variable in rest], 0)
