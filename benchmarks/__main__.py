"""Measure solvers on seeded instances; `python -m benchmarks report` renders the results.

Runs already in the output file are not repeated, so an interrupted command resumes.

Baselines run on the reach and ladder columns only. A baseline that times out on a row's first
seed is not run on its later seeds, and a solver that times out on a rung of a ladder climbs no
further, unless --all-seeds is given.

Exits 1 if a run fails or if two answers contradict each other.
"""

import argparse
import math
import sys
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path

from benchmarks import records, report, runner, startup
from benchmarks.agreement import disagreements
from benchmarks.families import KINDS
from benchmarks.measure import REPOSITORY
from benchmarks.rows import COLUMNS, ROWS, Row
from benchmarks.solvers import SOLVERS

RESULTS = REPOSITORY / "build" / "benchmarks.jsonl"
QUICK_RESULTS = RESULTS.with_stem("benchmarks-quick")
SEEDS = 5
QUICK_CAP = 5.0
ALL_KINDS = (*KINDS, "census")


def main(arguments: Sequence[str]) -> int:
    if arguments and arguments[0] == "report":
        return _report(arguments[1:])
    return _measure(arguments)


def _measure_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--solver", nargs="+", choices=SOLVERS, default=["auto"], help="default: auto")
    add(
        "--column",
        nargs="+",
        choices=(*COLUMNS, startup.COLUMN),
        help="default: reach, everyday and startup; with --row, all",
    )
    add("--row", nargs="+", metavar="PATTERN", help="names from --list, such as 'path-efx-*'")
    add("--kind", nargs="+", choices=ALL_KINDS, default=ALL_KINDS, help="default: all")
    add("--seeds", type=int, metavar="N", help=f"run seeds 0 to N - 1 (default: {SEEDS})")
    add("--cap", type=float, metavar="S", help="default: 30, or twice fairconn's target if longer")
    add("--all-seeds", action="store_true", help="go on after a time-out")
    add("--again", action="store_true", help="repeat runs that are in the output file")
    add(
        "--max-load",
        type=float,
        default=math.inf,
        metavar="SHARE",
        help="repeat the runs during which other processes took more of the CPU, such as 0.1",
    )
    add(
        "--quick",
        action="store_true",
        help=f"one seed of the rows with a target up to {QUICK_CAP:g} s, measured afresh",
    )
    add("--list", action="store_true", help="print the selected rows and stop")
    add(
        "--data",
        type=Path,
        default=REPOSITORY.parent / "shared" / "data",
        metavar="DIR",
        help="where iowa.json is (default: ../shared/data from the repository)",
    )
    add("--out", type=Path, metavar="FILE", help=f"default: {RESULTS.relative_to(REPOSITORY)}")
    return parser


def _measure(arguments: Sequence[str]) -> int:
    parser = _measure_parser()
    options = parser.parse_args(arguments)
    if any(number is not None and number <= 0 for number in (options.seeds, options.cap)):
        parser.error("--seeds and --cap must be positive")
    usual = COLUMNS if options.row else ("reach", "everyday")
    columns = options.column or (*usual, startup.COLUMN)

    def selected(name: str, column: str, target: float | None) -> bool:
        too_slow = options.quick and (target is None or target > QUICK_CAP)
        named = any(fnmatch(name, pattern) for pattern in options.row or ["*"])
        return column in columns and named and not too_slow

    rows = [row for row in ROWS if selected(row.name, row.column, row.target)]
    commands = [c for c in startup.COMMANDS if selected(c.name, startup.COLUMN, c.target)]
    if not rows and not commands:
        parser.error("no row matches; --list prints their names")
    if options.list:
        for row in rows:
            print(f"{row.column:<9}{row.name:<36}{f'{row.target:g} s' if row.target else ''}")
        for command in commands:
            print(f"{startup.COLUMN:<9}{command.name:<36}{command.target:g} s")
        return 0

    plan = runner.Plan(
        rows=[row for row in rows if _has_data(row, options.data)],
        commands=commands if "auto" in options.solver else [],
        kinds=options.kind,
        solvers=options.solver,
        seeds=options.seeds or (1 if options.quick else SEEDS),
        cap=options.cap or (QUICK_CAP if options.quick else None),
        all_seeds=options.all_seeds,
        again=options.again or options.quick,
        max_load=options.max_load,
        data=options.data,
        out=options.out or (QUICK_RESULTS if options.quick else RESULTS),
    )
    new = runner.run(plan)
    print(f"{len(new)} new runs in {plan.out}", file=sys.stderr)
    agreed = not plan.out.exists() or _agree(records.read([plan.out]))
    return 0 if agreed and all(record.status != "error" for record in new) else 1


def _has_data(row: Row, data: Path) -> bool:
    file = row.map_file(data)
    if file is None or file.exists():
        return True
    print(f"skipping {row.name}: {file} is missing (see --data)", file=sys.stderr)
    return False


def _report(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        "python -m benchmarks report", description="Print the results as Markdown tables."
    )
    parser.add_argument("files", nargs="*", type=Path, default=[RESULTS], metavar="FILE")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="also draw the ladder column")
    options = parser.parse_args(arguments)
    try:
        results = records.read(options.files)
        print(report.render(results))
        if options.plot:
            from benchmarks import plot  # matplotlib is optional

            plot.draw(results, options.plot)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    return 0 if _agree(results) else 1


def _agree(results: Sequence[records.Record]) -> bool:
    conflicts = disagreements(results)
    for conflict in conflicts:
        print(f"disagreement: {conflict}", file=sys.stderr)
    return not conflicts


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
