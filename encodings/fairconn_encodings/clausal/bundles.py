"""Monotone valuations on any graph: a literal for each agent and connected bundle."""

from fairconn_encodings.clausal.assignment import Assignment
from fairconn_encodings.clausal.formula import FALSE, Formula
from fairconn_encodings.clausal.ladder import Ladder
from fairconn_encodings.problem import BundleTable


def encode_bundles(formula: Formula, table: BundleTable, assignment: Assignment) -> list[Ladder]:
    """Connectivity, envy and IPS. Returns each agent's utility."""
    formula.reserve(len(table.value) * sum(len(bundle) + 6 for bundle in table.index))
    ladders = [Ladder(formula, row) for row in table.value]
    taken = [formula.new() for _ in table.index]
    for agent, (ladder, holds) in enumerate(zip(ladders, assignment.holds, strict=True)):
        takes = [formula.new() if allowed else FALSE for allowed in table.acceptable[agent]]
        formula.exactly_one(takes)
        sources: list[list[int]] = [[] for _ in holds]
        for bundle, column in table.index.items():
            formula.add(-takes[column], taken[column])
            formula.add(-takes[column], -ladder.above(table.value[agent][column]))
            formula.add(-taken[column], ladder.at_least(table.need[agent][column]))
            for good in bundle:
                formula.add(-takes[column], holds[good])
                sources[good].append(takes[column])
        for held, bundles in zip(holds, sources, strict=True):
            formula.add(-held, *bundles)
    return ladders
