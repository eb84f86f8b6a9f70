"""What a solver is asked, and what it answers."""

from dataclasses import dataclass
from fractions import Fraction

SHARE = "share"


@dataclass(frozen=True)
class Question:
    """A requirement and an objective under fairconn's names.

    The objective `SHARE` asks for the first agent's graph maximin share. With a `gap`, an
    allocation proved to be within that fraction of the bound counts as an answer.
    """

    require: str | None = None
    maximize: str | None = None
    gap: float = 0.0


@dataclass(frozen=True)
class Answer:
    """A status of fairconn's, or "not expressible".

    `objective` has one entry, except for Nash welfare: (agents with positive utility, product).
    """

    status: str
    objective: tuple[Fraction, ...] | None = None
    bound: Fraction | None = None
    method: str | None = None

    @property
    def gap(self) -> float | None:
        """The proved distance from the optimum, as a fraction of the bound."""
        if self.status == "optimal":
            return 0.0
        if self.objective is None or not self.bound:
            return None
        return float(1 - self.objective[-1] / self.bound)

    def settles(self, question: Question) -> bool:
        if self.status != "feasible":
            return self.status in ("optimal", "infeasible")
        return question.maximize is None or (self.gap is not None and self.gap <= question.gap)
