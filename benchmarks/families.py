"""Seeded instances as plain data, so that every solver is given exactly the same input."""

import json
import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

KINDS = ("independent", "correlated")

Edges = list[tuple[int, int]]
Values = list[list[int]]


@dataclass(frozen=True)
class Instance:
    """Goods are 0, 1, ...; `values[i][g]` is what good g is worth to agent i."""

    edges: Edges
    values: Values

    @property
    def agents(self) -> int:
        return len(self.values)

    @property
    def goods(self) -> int:
        return len(self.values[0])

    def neighbours(self) -> list[list[int]]:
        adjacent: list[list[int]] = [[] for _ in range(self.goods)]
        for a, b in self.edges:
            adjacent[a].append(b)
            adjacent[b].append(a)
        return adjacent


def path(goods: int) -> Edges:
    return [(g, g + 1) for g in range(goods - 1)]


def cycle(goods: int) -> Edges:
    return [*path(goods), (0, goods - 1)]


def square_grid(goods: int) -> Edges:
    side = round(goods**0.5)
    if side * side != goods:
        raise ValueError(f"{goods} goods do not fill a square grid")
    across = [(g, g + 1) for g in range(goods) if (g + 1) % side]
    return across + [(g, g + side) for g in range(goods - side)]


def random_tree(goods: int, rng: random.Random) -> Edges:
    """Draw a labelled tree uniformly, by decoding a random Pruefer sequence."""
    sequence = [rng.randrange(goods) for _ in range(goods - 2)]
    degree = [1] * goods
    for vertex in sequence:
        degree[vertex] += 1
    edges = []
    for vertex in sequence:
        leaf = degree.index(1)
        edges.append((leaf, vertex))
        degree[leaf] -= 1
        degree[vertex] -= 1
    first, last = (g for g in range(goods) if degree[g] == 1)
    return [*edges, (first, last)]


def random_values(kind: str, agents: int, goods: int, top: int, rng: random.Random) -> Values:
    """Independent: uniform in 0..top. Correlated: common in 1..top, moved by up to top/10."""
    if kind == "independent":
        return [[rng.randint(0, top) for _ in range(goods)] for _ in range(agents)]
    if kind != "correlated":
        raise ValueError(f"unknown kind of values: {kind}")
    common = [rng.randint(1, top) for _ in range(goods)]
    shift = top // 10
    return [[max(0, c + rng.randint(-shift, shift)) for c in common] for _ in range(agents)]


def generate(graph: str, agents: int, goods: int, kind: str, seed: int, top: int = 100) -> Instance:
    """Build the instance of a family; different questions of one size share it."""
    rng = random.Random(f"{graph} {agents} {goods} {kind} {seed}")
    if graph == "tree":
        edges = random_tree(goods, rng)
    else:
        edges = {"path": path, "cycle": cycle, "grid": square_grid}[graph](goods)
    return Instance(edges, random_values(kind, agents, goods, top, rng))


def read_map(file: Path, columns: Sequence[str]) -> Instance:
    """Read networkx adjacency JSON, with an agent for each named column."""
    data = json.loads(file.read_text(encoding="utf-8"))
    index = {node["id"]: g for g, node in enumerate(data["nodes"])}
    arcs = {(g, index[n["id"]]) for g, adjacent in enumerate(data["adjacency"]) for n in adjacent}
    values = [[int(node[column]) for node in data["nodes"]] for column in columns]
    return Instance(sorted((a, b) for a, b in arcs if a < b), values)
