"""DIMACS files, and DRAT proofs that they have no model."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from fairconn.engines.cadical import Cadical, solve_within
from fairconn.io.text import printable
from fairconn.io.writing import write_whole
from fairconn.model.budget import Budget
from fairconn.model.errors import InputError, InternalError

Clauses = Sequence[Sequence[int]]


def write_dimacs(
    path: str | os.PathLike[str], clauses: Clauses, comments: Iterable[str], budget: Budget
) -> int:
    """Returns the number of variables."""
    variables = max(map(abs, chain.from_iterable(clauses)), default=0)
    head = [*(f"c {printable(line)}" for line in comments), f"p cnf {variables} {len(clauses)}"]
    body = (" ".join([*map(str, clause), "0"]) for clause in clauses)
    _write_lines(path, chain(head, body), budget)
    return variables


def discard_proof(directory: str | os.PathLike[str]) -> Path:
    """Make the folder ready: an earlier proof must not pass for this question's."""
    folder = Path(directory)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in ("proof.drat", "problem.cnf"):
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror or error}") from None
    return folder


def write_proof(
    directory: str | os.PathLike[str],
    clauses: Clauses,
    comments: Iterable[str],
    budget: Budget,
    refute: bool = True,
) -> None:
    """Write problem.cnf and, if `refute`, solve it afresh for proof.drat. Raises OutOfTime."""
    folder = discard_proof(directory)
    write_dimacs(folder / "problem.cnf", clauses, comments, budget)
    if not refute:
        return
    with Cadical(with_proof=True) as solver:
        for clause in _checking(clauses, budget):
            solver.add_clause(clause)
        if solve_within(solver, budget):
            raise InternalError("the formula of a proved answer has a model")
        steps = [step.strip() for step in solver.get_proof()]
    # CaDiCaL leaves the empty clause out when the input alone propagates to a conflict.
    _write_lines(folder / "proof.drat", steps if "0" in steps else [*steps, "0"], budget)


def _checking(clauses: Clauses, budget: Budget) -> Iterator[Sequence[int]]:
    for number, clause in enumerate(clauses):
        if number % 4096 == 0:
            budget.check()
        yield clause


def _write_lines(path: str | os.PathLike[str], lines: Iterable[str], budget: Budget) -> None:
    with write_whole(path) as file:
        for number, line in enumerate(lines):
            if number % 4096 == 0:
                budget.check()
            file.write(f"{line}\n".encode())
