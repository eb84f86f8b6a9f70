"""Additive valuations whose goods are worth 0, 1, ..., `top`, with every sum counted in unary."""

from collections.abc import Callable
from math import ceil

from fairconn_encodings.quantified.guarantee.comparisons import (
    FALSE,
    TRUE,
    AdditiveComparisons,
    Ratio,
    Row,
)


class BoundedValues(AdditiveComparisons):
    def __init__(self, rows: int, goods: int, tick: Callable[[], None], top: int) -> None:
        super().__init__(rows, goods, tick)
        self._top = top
        self._ladders: dict[tuple[int, int], list[int]] = {}
        for row in range(rows):
            for good in range(goods):
                self._ladder(row, 1 << good)

    def _ladder(self, row: int, mask: int) -> list[int]:
        """Entry t says that the set is worth at least t. The first is true and the last false."""
        if (row, mask) not in self._ladders:
            # A share is at most the value of all goods.
            height = self._top * (self.goods if mask >> self.goods else mask.bit_count())
            ladder = [TRUE, *(self.variable() for _ in range(height)), FALSE]
            for value in range(1, height):
                self.add(ladder[value], -ladder[value + 1])
            if mask.bit_count() > 1:
                last = 1 << mask.bit_length() - 1
                self._add_sum(self._ladder(row, mask ^ last), self._ladder(row, last), ladder)
            self._ladders[row, mask] = ladder
        return self._ladders[row, mask]

    def _add_sum(self, left: list[int], right: list[int], total: list[int]) -> None:
        for one in range(len(left) - 1):
            for other in range(len(right) - 1):
                self.add(-left[one], -right[other], total[one + other])
                self.add(left[one + 1], right[other + 1], -total[one + other + 1])

    def _new_atom(self, row: int, small: int, large: int, ratio: Ratio) -> int:
        lower, upper = self._ladder(row, small), self._ladder(row, large)
        atom = self.variable()
        for value in range(len(upper) - 1):
            enough = lower[min(ceil(ratio * value), len(lower) - 1)]
            self.add(-upper[value], enough, atom)
            self.add(upper[value + 1], -enough, -atom)
        return atom

    def decode(self, is_true: Callable[[int], bool]) -> list[Row]:
        singles = [1 << good for good in range(self.goods)]
        return [
            {good: sum(map(is_true, self._ladders[row, good][1:-1])) for good in singles}
            for row in range(self.rows)
        ]
