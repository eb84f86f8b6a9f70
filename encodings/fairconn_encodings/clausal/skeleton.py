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

    def __init__(self, formula: Formula, problem: Problem, arithmetic_size: int) -> None:
        """`arithmetic_size` is what the caller would add, so that a refusal can come first."""
        on_line = _suits_intervals(problem)
        self.needs_arithmetic = not on_line and problem.table is None
        if self.needs_arithmetic:
            formula.reserve(arithmetic_size)
        elif on_line and problem.envy:
            formula.reserve(_size_over_runs(problem))
        assignment = Assignment(formula, problem)
        self.holds = assignment.holds
        self.intervals: Intervals | None = None
        self.ladders: list[Ladder] = []
        if on_line:
            self.intervals = Intervals(formula, problem, assignment)
            self.ladders = self.intervals.ladders
        elif problem.table is not None:
            self.ladders = encode_bundles(formula, problem.table, assignment)
        else:
            require_connected(formula, problem, self.holds)

    def at_least(self, agent: int, utility: int) -> int | None:
        """A literal that promises her this utility, unless that takes arithmetic."""
        if self.intervals is not None:
            return self.intervals.at_least(agent, utility)
        return self.ladders[agent].at_least(utility) if self.ladders else None


def _size_over_runs(problem: Problem) -> int:
    return 4 * problem.goods**2


def _suits_intervals(problem: Problem) -> bool:
    if problem.line is None:
        return False
    if problem.table is not None:
        return problem.table.need_is_monotone
    # Envy over runs grows with the square of the goods, and over sums with that of the agents.
    over_sums = 100 * problem.agents**2 * problem.goods
    return not problem.envy or _size_over_runs(problem) <= max(over_sums, _COMFORTABLE_CLAUSES)
