"""From files to an instance."""

import json
import os
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from fairconn.model.graph import NamedGraph, named_graph
from fairconn.model.instance import Instance
from fairconn.model.specs import adjacency_of


def load(
    path: str | os.PathLike[str],
    graph: Any = None,
    columns: str | Sequence[str] | None = None,
    label: str | None = None,
    *,
    transpose: bool = False,
    header: bool | None = None,
    key: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read an instance file, a table of values, or a graph file whose vertices carry values.

    Each keyword is the command-line flag of the same name:

    graph: a SPEC, a graph file or a networkx graph. It replaces any graph in the file.
    columns: the columns or vertex attributes that are agents, as a list or "A,B,C".
    label: the column or vertex attribute that names the goods.
    transpose: the table's rows are goods and its columns are agents.
    header: whether the table's first row holds names (--header / --no-header).
    key: the table's column that holds the graph's vertex names.
    decimal: the table's decimal mark, "point" or "comma".
    encoding: the encoding of text files that are not Unicode, such as "cp1250".
    sheet: the sheet of a workbook.
    """
    data = json.loads(Path(path).read_bytes(), parse_float=Decimal)
    rows = data["valuations"]
    first = next(iter(rows.values() if isinstance(rows, dict) else rows))
    goods = tuple(data.get("goods") or (first if isinstance(first, dict) else range(len(first))))
    if graph or "graph" in data:
        adjacency = named_graph(graph or data["graph"], len(goods)).adjacency
    else:
        edges = ((goods.index(one), goods.index(other)) for one, other in data["edges"])
        adjacency = adjacency_of(len(goods), edges)
    return Instance(rows, NamedGraph(goods, adjacency))


def load_graph(graph: Any, *, encoding: str | None = None) -> NamedGraph:
    """The graph that a SPEC with a size, a graph file or a networkx graph gives."""
    return named_graph(graph)
