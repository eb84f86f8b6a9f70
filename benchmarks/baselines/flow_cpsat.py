"""The flow model on CP-SAT, with two workers and otherwise its default settings."""

import math
import time
from functools import partial

from ortools.sat.python import cp_model

from benchmarks.baselines import reductions
from benchmarks.baselines.linear import LinearModel, Solution
from benchmarks.baselines.textbook import flow_search
from benchmarks.families import Instance
from benchmarks.questions import Answer, Question

WORKERS = 2


def solve(instance: Instance, question: Question, time_limit: float, seed: int) -> Answer:
    search = flow_search(partial(_run, seed=seed), integral=True)
    return reductions.answer(search, instance, question, time_limit)


def _run(linear: LinearModel, gap: float, deadline: float, seed: int) -> Solution:
    model = _translate(linear)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = seed
    solver.parameters.relative_gap_limit = gap
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(model.validate())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Solution(proved=status == cp_model.INFEASIBLE)
    values: list[float] = list(solver.response_proto.solution)
    return Solution(status == cp_model.OPTIMAL, values, solver.best_objective_bound)


def _translate(linear: LinearModel) -> cp_model.CpModel:
    model = cp_model.CpModel()
    variables = [model.new_int_var(int(v.lower), int(v.upper), "") for v in linear.variables]

    def expression(terms: list[tuple[int, float]]) -> cp_model.LinearExpr:
        weights = [int(weight) for _, weight in terms]
        return cp_model.LinearExpr.weighted_sum([variables[x] for x, _ in terms], weights)

    for row in linear.constraints:
        lower = int(row.lower) if math.isfinite(row.lower) else cp_model.INT_MIN
        upper = int(row.upper) if math.isfinite(row.upper) else cp_model.INT_MAX
        constraint = model.add_linear_constraint(expression(row.terms), lower, upper)
        if row.only_if is not None:
            constraint.only_enforce_if(variables[row.only_if])
    if linear.objective:
        model.maximize(expression(linear.objective))
    return model
