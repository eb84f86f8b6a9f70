"""CaDiCaL under a budget."""

import time

from pysat.solvers import Cadical195 as Cadical

from fairconn.model.budget import Budget

__all__ = ["Cadical", "solve_within"]

_SLICE_SECONDS = 0.25


def solve_within(solver: Cadical, budget: Budget) -> bool:
    """Whether the formula is satisfiable. Raises OutOfTime.

    python-sat cannot interrupt CaDiCaL, so it runs in slices of conflicts, sized by their pace.
    """
    conflicts = 100
    while True:
        budget.check()
        started = time.monotonic()
        solver.conf_budget(conflicts)
        answer: bool | None = solver.solve_limited()
        if answer is not None:
            return answer
        pace = conflicts / max(time.monotonic() - started, 1e-4)
        conflicts = max(50, min(4 * conflicts, int(pace * min(_SLICE_SECONDS, budget.remaining))))
