"""Each objective as a sequence of aims, and their bounds in the user's own numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from fairconn.engines import bounds
from fairconn.engines.aims import Aim, LeastRatio, PositiveCount, Product, Ranked, Total
from fairconn.model.numbers import Number, simplest
from fairconn.model.requirements import Objective
from fairconn.model.results import ObjectiveValue
from fairconn.solving.translation import Translation
from fairconn.verify.definitions import Shares
from fairconn_encodings.problem import Problem


@dataclass(frozen=True)
class Stage:
    """One aim to maximise, while the earlier ones keep their optimum."""

    aim: Aim | None
    bound: Number
    objective_bound: Callable[[Number], ObjectiveValue | None]
    """What a bound on the aim says of the whole objective."""


def stages(
    objective: Objective | None, translation: Translation, shares: Shares, optima: Sequence[Number]
) -> Iterator[Stage]:
    """The caller appends each stage's optimum to `optima` before it asks for the next stage."""
    problem, unit = translation.problem, translation.units[0]
    if objective is None:
        yield Stage(None, 0, lambda _: None)
    elif objective.share is not None:
        pairs = zip(shares[objective.share], translation.units, strict=True)
        scales = tuple(simplest(share / own_unit) for share, own_unit in pairs)
        if any(scales):
            yield Stage(LeastRatio(scales), bounds.ratio_bound(problem, scales), simplest)
        else:
            yield Stage(None, 0, lambda _: 1)
    elif objective is Objective.UTILITARIAN:
        yield Stage(Total(), bounds.total_bound(problem), lambda bound: simplest(bound * unit))
    elif objective is Objective.EGALITARIAN:
        yield _least_utility(problem, lambda bound: simplest(bound * unit))
    elif objective is Objective.LEXIMIN:
        yield from _leximin(problem, unit, optima)
    else:
        yield from _nash(problem, unit, optima)


def _least_utility(problem: Problem, read: Callable[[Number], ObjectiveValue]) -> Stage:
    ones = (1,) * problem.agents
    return Stage(LeastRatio(ones), bounds.ratio_bound(problem, ones), read)


def _leximin(problem: Problem, unit: Fraction, optima: Sequence[Number]) -> Iterator[Stage]:
    def read(bound: Number) -> ObjectiveValue:
        higher = sorted(problem.most)[len(optima) + 1 :]
        return [simplest(value * unit) for value in (*optima, bound, *higher)]

    yield _least_utility(problem, read)
    total = bounds.total_bound(problem)
    for rank in range(1, problem.agents):
        yield Stage(Ranked(rank), bounds.next_rank_bound(problem, total, [*map(int, optima)]), read)


def _nash(problem: Problem, unit: Fraction, optima: Sequence[Number]) -> Iterator[Stage]:
    def read(count: Number, product: Number) -> ObjectiveValue:
        return [count, simplest(product * unit ** int(count))]

    yield Stage(
        PositiveCount(),
        bounds.positive_count_bound(problem),
        lambda count: read(count, bounds.product_bound(problem, int(count))),
    )
    count = int(optima[0])
    yield Stage(Product(), bounds.product_bound(problem, count), lambda bound: read(count, bound))
