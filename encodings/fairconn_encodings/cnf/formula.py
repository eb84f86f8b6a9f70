"""A formula in conjunctive normal form."""

from collections.abc import Callable, Sequence
from itertools import combinations

from fairconn_encodings.clausal.formula import FALSE, TRUE, Formula
from fairconn_encodings.cnf.arithmetic import at_least

_UNARY_DEPTH_CLAUSES = 400_000


class Cnf(Formula):
    """Clauses go to `sink` as they are made, so that a solver need not hold them twice."""

    limit = 20_000_000

    def __init__(self, sink: Callable[[Sequence[int]], object], tick: Callable[[], None]) -> None:
        self.variables = 0
        self._sink = sink
        super().__init__(tick)

    def new(self) -> int:
        self.variables += 1
        return self.variables

    def _store(self, clause: Sequence[int]) -> None:
        self._sink(clause)

    def at_most_one(self, literals: Sequence[int]) -> None:
        if len(literals) <= 12:
            for one, other in combinations(literals, 2):
                self.add(-one, -other)
        else:
            for earlier, literal in zip(self.any_before(literals[:-1]), literals, strict=True):
                self.add(-earlier, -literal)

    def forbid_cycles(self, vertices: int, arcs: Sequence[tuple[int, int, int]]) -> None:
        """Depth falls along each chosen arc. Unary depths propagate better, while they fit."""
        if len(arcs) * vertices <= _UNARY_DEPTH_CLAUSES:
            deeper = [
                [TRUE, *(self.new() for _ in range(vertices - 1)), FALSE] for _ in range(vertices)
            ]
            for tail, head, chosen in arcs:
                for depth in range(vertices):
                    self.add(-chosen, -deeper[head][depth], deeper[tail][depth + 1])
        else:
            bits = vertices.bit_length()
            self.reserve(3 * bits * len(arcs))
            depths = [[self.new() for _ in range(bits)] for _ in range(vertices)]
            for tail, head, chosen in arcs:
                self.add(-chosen, at_least(self, depths[tail], depths[head], strictly=True))
