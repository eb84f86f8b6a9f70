"""Additive valuations with any non-negative real values, as SMT-LIB text for Z3."""

from collections.abc import Callable

from fairconn_encodings.quantified.guarantee.comparisons import (
    AdditiveComparisons,
    Ratio,
    members,
)


def value_name(row: int, good: int) -> str:
    return f"v{row}_{good}"


def variable_name(variable: int) -> str:
    return f"b{variable}"


def _literal(literal: int) -> str:
    return variable_name(literal) if literal > 0 else f"(not {variable_name(-literal)})"


class RealValues(AdditiveComparisons):
    def __init__(self, rows: int, goods: int, tick: Callable[[], None]) -> None:
        super().__init__(rows, goods, tick)
        self._unknowns: set[str] = set()
        self._definitions: dict[int, str] = {}
        self._declarations: list[str] = []
        self._variables_written = 0

    def _sum(self, row: int, mask: int, factor: int) -> str:
        names = [value_name(row, good) for good in members(mask)]
        for name in names:
            if name not in self._unknowns:
                self._unknowns.add(name)
                self._declarations.append(f"(declare-const {name} Real)(assert (>= {name} 0.0))")
        return f"(* {factor}.0 (+ 0.0 {' '.join(names)}))" if names else "0.0"

    def _new_atom(self, row: int, small: int, large: int, ratio: Ratio) -> int:
        self.tick()
        atom = self.variable()
        left = self._sum(row, small, ratio.denominator)
        self._definitions[atom] = f"(< {left} {self._sum(row, large, ratio.numerator)})"
        return atom

    def new_text(self) -> str:
        """What was added since the last call."""
        lines, self._declarations = self._declarations, []
        for variable in range(self._variables_written + 1, self.variables + 1):
            name = variable_name(variable)
            lines.append(f"(declare-const {name} Bool)")
            if variable in self._definitions:
                lines.append(f"(assert (= {name} {self._definitions.pop(variable)}))")
        for clause in self.take_clauses():
            lines.append(f"(assert (or {' '.join(map(_literal, clause))}))")
        self._variables_written = self.variables
        return "\n".join(lines)
