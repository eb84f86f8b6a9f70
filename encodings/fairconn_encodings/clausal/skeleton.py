"""The choice of encoding, and the clauses that both formula languages start from."""

from fairconn_encodings.clausal.assignment import Assignment
from fairconn_encodings.clausal.bundles import encode_bundles
from fairconn_encodings.clausal.connectivity import require_connected
from fairconn_encodings.clausal.formula import Formula
from fairconn_encodings.clausal.intervals import Intervals
from fairconn_encodings.clausal.ladder import Ladder
from fairconn_encodings.problem import Problem

_COMFORTABLE_CLAUSES = 2_000_000


class Skeleton:
    """An allocation with connected bundles, and envy and IPS too unless `needs_arithmetic`."""

    def __init__(self, formula: Formula, problem: Problem) -> None:
        assignment = Assignment(formula, problem)
        self.holds = assignment.holds
        self.intervals: Intervals | None = None
        self.ladders: list[Ladder] = []
        self.needs_arithmetic = False
        if _suits_intervals(problem):
            self.name = "intervals"
            self.intervals = Intervals(formula, problem, assignment)
            self.ladders = self.intervals.ladders
        elif problem.table is not None:
            self.name = "bundles"
            self.ladders = encode_bundles(formula, problem.table, assignment)
        else:
            self.name = "parents"
            self.needs_arithmetic = True
            require_connected(formula, problem, self.holds)

    def at_least(self, agent: int, utility: int) -> int | None:
        """A literal that promises her this utility, unless that takes arithmetic."""
        if self.intervals is not None:
            return self.intervals.at_least(agent, utility)
        return self.ladders[agent].at_least(utility) if self.ladders else None


def _suits_intervals(problem: Problem) -> bool:
    if problem.line is None:
        return False
    if problem.table is not None:
        return problem.table.need_is_monotone
    # Envy over runs grows with the square of the goods, and over sums with that of the agents.
    over_runs = 4 * problem.goods**2
    over_sums = 100 * problem.agents**2 * problem.goods
    return not problem.envy or over_runs <= max(over_sums, _COMFORTABLE_CLAUSES)
