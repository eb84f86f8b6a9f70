"""Envy and IPS for additive values, as comparisons of binary sums."""

from collections.abc import Iterator, Sequence

from fairconn_encodings.clausal.connectivity import without_outer_goods
from fairconn_encodings.clausal.formula import Formula, Rows
from fairconn_encodings.cnf.arithmetic import CLAUSES_PER_BIT, Bits, at_least, weighted_sum
from fairconn_encodings.problem import Problem

Terms = list[tuple[int, int]]


def envy_size(problem: Problem) -> int:
    """About how many clauses one envy rule takes."""
    set_bits = sum(weight.bit_count() for row in problem.weights for weight in row)
    return CLAUSES_PER_BIT * problem.agents * set_bits if problem.envy else 0


def forbid_envy(formula: Formula, problem: Problem, holds: Rows, agent: int, own: Bits) -> None:
    for rest in _after_removals(formula, problem, holds, agent):
        formula.add(at_least(formula, own, weighted_sum(formula, rest)))


def _after_removals(formula: Formula, problem: Problem, holds: Rows, agent: int) -> Iterator[Terms]:
    """For each rule and other bundle, what she may compare with her own."""
    weights, envy = problem.weights[agent], problem.envy
    others = [row for other, row in enumerate(holds) if other != agent]
    cheapest_first = sorted(range(problem.goods), key=weights.__getitem__)
    valued = [good for good in cheapest_first if weights[good]]
    for row in others:
        if envy.up_to is not None:
            yield _without_first(formula, weights, row, valued[::-1], envy.up_to)
        if envy.any_good:
            yield _without_first(formula, weights, row, cheapest_first, 1)
        if envy.any_valued_good:
            yield _without_first(formula, weights, row, valued, 1)
    if envy.outer:
        for kept in without_outer_goods(formula, problem, others):
            yield list(zip(weights, kept, strict=True))


def _without_first(
    formula: Formula, weights: Sequence[int], row: Sequence[int], order: Sequence[int], count: int
) -> Terms:
    """The goods of `row`, less the first `count` that it has in `order`."""
    passed = formula.count_before([row[good] for good in order], count)
    return [(weights[g], formula.both(row[g], passed[place])) for place, g in enumerate(order)]


def require_ips(formula: Formula, problem: Problem, holds: Rows, agent: int) -> None:
    # divisor * own >= own + the goods outside her bundle, less the n - 1 best of those.
    weights, row = problem.weights[agent], holds[agent]
    richest_first = sorted(range(problem.goods), key=weights.__getitem__, reverse=True)
    outside = [-held for held in row]
    rest = _without_first(formula, weights, outside, richest_first, problem.agents - 1)
    own = [((problem.ips_divisor - 1) * w, held) for w, held in zip(weights, row, strict=True)]
    formula.add(at_least(formula, weighted_sum(formula, own), weighted_sum(formula, rest)))
