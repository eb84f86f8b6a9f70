"""Graphs named by a short text, such as `path` or `grid:3x4`."""

from collections.abc import Iterable
from itertools import combinations, pairwise, product

from fairconn.model.errors import InputError

Adjacency = tuple[tuple[int, ...], ...]
"""The sorted neighbours of each good."""


def adjacency_of(size: int, edges: Iterable[tuple[int, int]]) -> Adjacency:
    """Loops and repeated edges do not bear on connectivity, so they are left out."""
    neighbours: list[set[int]] = [set() for _ in range(size)]
    for one, other in edges:
        if one != other:
            neighbours[one].add(other)
            neighbours[other].add(one)
    return tuple(tuple(sorted(row)) for row in neighbours)


def spec_adjacency(spec: str, size: int | None = None) -> Adjacency:
    """The graph that `spec` names, on `size` goods if the caller has counted any."""
    family, _, shape = spec.strip().lower().partition(":")
    sides = [int(side) for side in shape.replace("x", ",").split(",") if side]
    if family == "grid":
        rows, columns = sides
        across = [(g, g + 1) for g in range(rows * columns) if (g + 1) % columns]
        down = [(g, g + columns) for g in range((rows - 1) * columns)]
        return adjacency_of(rows * columns, across + down)
    if family == "bipartite":
        return adjacency_of(sum(sides), product(range(sides[0]), range(sides[0], sum(sides))))
    size = sides[0] if sides else size
    if size is None:
        raise InputError(f"graph {spec!r} needs a size, as in {family}:7")
    spokes = [(0, good) for good in range(1, size)]
    match family:
        case "path":
            return adjacency_of(size, pairwise(range(size)))
        case "cycle":
            return adjacency_of(size, pairwise([*range(size), 0]))
        case "complete":
            return adjacency_of(size, combinations(range(size), 2))
        case "star":
            return adjacency_of(size, spokes)
        case "wheel":
            return adjacency_of(size, [*spokes, *pairwise([*range(1, size), min(1, size - 1)])])
    raise InputError(f"unknown graph {spec!r}")
