"""The objectives, each as its definition reads. Larger values are better."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

from fairconn.model.numbers import Number, simplest
from fairconn.model.requirements import Objective
from fairconn.verify.definitions import Shares


def objective_value(objective: Objective, utilities: Sequence[Number], shares: Shares) -> Any:
    """A number, or for leximin and Nash a list. Two values of one objective compare."""
    if objective.share is not None:
        pairs = zip(utilities, shares[objective.share], strict=True)
        return simplest(min((Fraction(own, share) for own, share in pairs if share), default=1))
    match objective:
        case Objective.UTILITARIAN:
            return simplest(sum(utilities))
        case Objective.EGALITARIAN:
            return min(utilities)
        case Objective.LEXIMIN:
            return sorted(utilities)
        case _:
            positive = [utility for utility in utilities if utility]
            return [len(positive), simplest(prod(positive))]
