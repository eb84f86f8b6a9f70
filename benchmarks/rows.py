"""The benchmark's rows: one question at one size, with the seconds that fairconn aims for."""

from dataclasses import dataclass
from math import isqrt
from pathlib import Path

from benchmarks import families
from benchmarks.questions import SHARE, Question

BASELINE_CAP = 30.0
MEMORY_TARGET_MB = 2048

EF, EF1, EFX = Question("ef"), Question("ef1"), Question("efx")
OUTER_EF1 = Question("ef1-outer")
EGALITARIAN = Question(maximize="egalitarian")
GMMS_RATIO = Question(maximize="gmms-ratio")
GMMS = Question(maximize=SHARE)
UTILITARIAN_EF1 = Question("ef1", "utilitarian")
NASH_EF1 = Question("ef1", "nash")

POPULATION = ("TOTPOP",) * 4
CENSUS = ("TOTPOP", "ALAND10", "AWATER10", "RPOP")


@dataclass(frozen=True)
class Row:
    """With `attributes`, `graph` names a map file and each attribute is an agent's values."""

    column: str
    graph: str
    agents: int
    goods: int
    question: Question
    target: float | None
    top: int = 100
    attributes: tuple[str, ...] = ()
    memory_target_mb: int = MEMORY_TARGET_MB

    @property
    def name(self) -> str:
        """For example `path-efx-8x50`, or `grid-ef1-6on15x15`."""
        question, side = self.question, isqrt(self.goods)
        parts = (
            self.graph,
            "gmms" if question.maximize == SHARE else question.maximize,
            question.require,
            f"{self.agents}on{side}x{side}" if self.graph == "grid" else self._size,
            f"top{self.top}" if self.top != 100 else None,
            f"gap{question.gap:.2%}".replace(".00", "") if question.gap else None,
        )
        return "-".join(part for part in parts if part)

    @property
    def _size(self) -> str:
        return f"{self.agents}x{self.goods}"

    @property
    def kinds(self) -> tuple[str, ...]:
        return ("census",) if self.attributes else families.KINDS

    def map_file(self, data: Path) -> Path | None:
        return data / f"{self.graph}.json" if self.attributes else None

    def instance(self, kind: str, seed: int, data: Path) -> families.Instance:
        """A map is the same for every seed, which then only seeds the solver."""
        if file := self.map_file(data):
            return families.read_map(file, self.attributes)
        return families.generate(self.graph, self.agents, self.goods, kind, seed, self.top)


REACH = (
    Row("reach", "path", 8, 50, EF, 1),
    Row("reach", "path", 8, 50, EFX, 1),
    Row("reach", "path", 12, 80, EF, 15),
    Row("reach", "path", 12, 80, EFX, 15),
    Row("reach", "path", 30, 300, OUTER_EF1, 1),
    Row("reach", "path", 16, 200, EGALITARIAN, 1),
    Row("reach", "path", 16, 200, GMMS_RATIO, 1),
    Row("reach", "path", 6, 40, UTILITARIAN_EF1, 10),
    Row("reach", "path", 6, 40, NASH_EF1, 10),
    Row("reach", "cycle", 6, 40, EFX, 5),
    Row("reach", "tree", 4, 40, EF1, 5),
    Row("reach", "grid", 6, 15 * 15, EF1, 1),
    Row("reach", "grid", 6, 15 * 15, EFX, 1),
    Row("reach", "grid", 10, 50 * 50, EF1, 5),
    Row("reach", "grid", 4, 5 * 5, UTILITARIAN_EF1, 5),
    Row("reach", "grid", 6, 15 * 15, GMMS, 1),
    Row("reach", "iowa", 4, 99, Question(None, SHARE, gap=0.0001), 20, attributes=POPULATION),
    Row("reach", "iowa", 4, 99, Question("ef1", "utilitarian", gap=0.05), 60, attributes=CENSUS),
)

THEN = (
    Row("then", "path", 16, 120, EF, 60),
    Row("then", "path", 16, 120, EFX, 60),
    Row("then", "path", 100, 2000, OUTER_EF1, 10),
    Row("then", "path", 22, 1000, EGALITARIAN, 30),
    Row("then", "path", 22, 1000, GMMS_RATIO, 30),
    Row("then", "path", 10, 80, UTILITARIAN_EF1, 60),
    Row("then", "path", 10, 80, NASH_EF1, 60),
    Row("then", "cycle", 10, 60, EFX, 30),
    Row("then", "tree", 8, 100, EF1, 30),
    Row("then", "grid", 20, 100 * 100, EF1, 10),
    Row("then", "grid", 5, 7 * 7, UTILITARIAN_EF1, 60),
    Row("then", "grid", 6, 15 * 15, GMMS, 30, top=10_000),
    Row("then", "iowa", 4, 99, GMMS, 60, attributes=POPULATION),
    Row("then", "iowa", 4, 99, UTILITARIAN_EF1, 60, attributes=CENSUS),
)

# Where the methods give out, so that the limits are measured too.
BEYOND = (
    Row("beyond", "path", 30, 200, EFX, 15),
    Row("beyond", "path", 20, 200, UTILITARIAN_EF1, 15),
    Row("beyond", "grid", 5, 10 * 10, UTILITARIAN_EF1, 15),
    Row("beyond", "grid", 6, 15 * 15, EGALITARIAN, 15),
)

EVERYDAY = (
    Row("everyday", "path", 30, 300, EF1, 3, memory_target_mb=1024),
    Row("everyday", "iowa", 4, 99, EFX, 5, attributes=CENSUS, memory_target_mb=1024),
)

# Each ladder rises in size, so a solver that times out on a rung can skip the rest.
LADDER = (
    *(Row("ladder", "path", n, 6 * n, EFX, None) for n in (2, 3, 4, 5, 6, 8, 10, 12, 14, 16)),
    *(Row("ladder", "grid", 4, s * s, EF1, None) for s in (3, 4, 5, 7, 10, 15, 25, 50, 100)),
)

ROWS = (*REACH, *THEN, *BEYOND, *EVERYDAY, *LADDER)
COLUMNS = tuple(dict.fromkeys(row.column for row in ROWS))
