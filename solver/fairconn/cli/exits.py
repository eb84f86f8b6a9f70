"""Exit codes."""

from enum import IntEnum
from typing import NoReturn

import typer


class ExitCode(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    FAULT = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


_BY_STATUS = {
    "feasible": ExitCode.YES,
    "optimal": ExitCode.YES,
    "holds": ExitCode.YES,
    "infeasible": ExitCode.NO,
    "counterexample": ExitCode.NO,
    "unknown": ExitCode.UNKNOWN,
}


def finish(outcome: ExitCode | str, interrupted: bool = False) -> NoReturn:
    """End the command with an exit code, or with the one that belongs to a status."""
    code = _BY_STATUS[outcome] if isinstance(outcome, str) else outcome
    raise typer.Exit(ExitCode.INTERRUPTED if interrupted else code)
