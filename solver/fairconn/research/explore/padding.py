"""Counterexamples with `po`, from ones with fewer agents on a part of the graph.

Pareto optimality compares all n! ways of handing out each partition, so searches with many agents
are slow. A padded profile is only a candidate, and is checked like any other.
"""

from collections.abc import Iterator
from dataclasses import replace

from fairconn.model.specs import Adjacency, adjacency_of
from fairconn.research.explore.question import Profile, Question

_FEW_AGENTS = (3, 2, 4)


def _outwards(adjacency: Adjacency) -> list[int]:
    """The goods, breadth first from one of least degree."""
    order: dict[int, None] = {}
    for start in sorted(range(len(adjacency)), key=lambda good: len(adjacency[good])):
        queue = [start]
        for good in queue:
            if good not in order:
                order[good] = None
                queue.extend(adjacency[good])
    return list(order)


def _first_goods(adjacency: Adjacency, count: int) -> Adjacency:
    place = {good: number for number, good in enumerate(_outwards(adjacency)[:count])}
    edges = (
        (place[one], place[other]) for one in place for other in adjacency[one] if other in place
    )
    return adjacency_of(count, edges)


def smaller_questions(question: Question) -> Iterator[list[Question]]:
    """For each small number of agents, ever larger parts that leave a good for each other agent."""
    goods = len(question.adjacency)
    for agents in (few for few in _FEW_AGENTS if few <= question.agents):
        types = (0,) * (agents - 1) + (1,) if question.top else tuple(range(agents))
        most = min(goods - max(1, question.agents - agents), 16)
        yield [
            replace(question, adjacency=_first_goods(question.adjacency, count), types=types)
            for count in range(agents + 1, most + 1)
        ]


def padded(small: Profile, question: Question) -> Profile:
    """Further goods are worth nothing to the first agents. Each further agent wants one alone."""
    order = _outwards(question.adjacency)
    nothing = {1 << good: 0 for good in range(len(order))}
    rows = [
        nothing | {1 << order[good.bit_length() - 1]: value for good, value in row.items()}
        for row in small.rows
    ]
    types = list(small.types)
    while len(types) < question.agents:
        types.append(len(rows))
        rows.append(nothing | {1 << order.pop(): 1})
    return Profile(tuple(rows), tuple(types), additive=True)
