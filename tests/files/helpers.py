"""Files to read, and instances in a form that is easy to compare."""

import json
import warnings
from pathlib import Path

import fairconn
from fairconn.model.errors import InputWarning


def save(folder: Path, name: str, content: object) -> Path:
    if not isinstance(content, str | bytes):
        content = json.dumps(content)
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def values_of(instance: fairconn.Instance) -> dict:
    return {
        agent: {good: value([at]) for at, good in enumerate(instance.goods)}
        for agent, value in zip(instance.agents, instance.valuations, strict=True)
    }


def edges_of(instance) -> set[frozenset]:
    names = instance.goods if hasattr(instance, "goods") else instance.names
    return {
        frozenset((names[one], names[other]))
        for one, neighbours in enumerate(instance.adjacency)
        for other in neighbours
    }


def path_edges(*goods) -> set[frozenset]:
    return {frozenset(goods[at : at + 2]) for at in range(len(goods) - 1)}


def load_strictly(*arguments, **keywords) -> fairconn.Instance:
    """Fails on any warning."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        return fairconn.load(*arguments, **keywords)
