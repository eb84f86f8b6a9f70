"""The instance file: fairconn's own JSON format, version 1."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import Any

from fairconn.io.graph_files.graph_file import GraphFile, NamedEdge, edges_by_name
from fairconn.io.joining import Values, join
from fairconn.io.json_input import json_kind, json_list
from fairconn.io.json_names import json_keys, json_name
from fairconn.model.containers import rows_of
from fairconn.model.errors import InputError, warn
from fairconn.model.graph import DIRECTED
from fairconn.model.instance import Instance
from fairconn.model.limits import check_size
from fairconn.model.meeting import numbered_order
from fairconn.model.names import NameIndex, as_name, check_distinct, listed, numbered_apart
from fairconn.model.numbers import json_number
from fairconn.model.rows import implied_goods, valuations_of
from fairconn.model.specs import SPEC_FORMS, Spec, parse_spec
from fairconn.model.valuations import Additive, BundleList, SetFunction, Valuation

FORMAT_VERSION = 1
_KEYS = frozenset({"version", "goods", "edges", "graph", "valuations", "directed"})
_REMARKS = frozenset({"name", "description", "source", "comment"})
_MOST_GOODS_TO_TABULATE = 16


def instance_from_json(
    fields: dict[str, Any], graph: GraphFile | Spec | None, columns: Sequence[str] | None
) -> Instance:
    """`fields` are the file's top-level members. `graph` replaces the file's own."""
    _check_keys(fields)
    rows = rows_of(fields["valuations"]).by_agent
    notes = []
    if graph is None:
        graph = _own_spec(fields)
    elif "edges" in fields or "graph" in fields:
        notes.append("--graph replaces the file's own graph")
    edges = list(_edges(fields["edges"])) if graph is None else []
    goods = _goods(fields, rows, graph, edges)
    valuations = valuations_of(rows, goods)
    agents: Sequence[Hashable] = list(rows)
    if columns is not None:
        check_size(len(goods), len(columns))
        index = NameIndex(agents)
        valuations = tuple(
            valuations[index.require(name, "agent", "--columns")] for name in columns
        )
        agents = numbered_apart(columns)
    if graph is not None:
        return join(Values(goods, agents, valuations, notes=notes), graph)
    advice = "" if "goods" in fields else '; a "goods" list would name them all'
    return Instance.from_parts(
        goods, agents, edges_by_name(goods, edges, "good", advice), valuations
    )


def graph_of_instance_json(fields: dict[str, Any]) -> GraphFile:
    """The graph alone, for which the file need have no valuations."""
    if "valuations" not in fields:
        if "goods" not in fields and "edges" not in fields:
            raise InputError(
                f'a graph needs "nodes", "features" or "edges"; the keys are {listed(fields)}'
            )
        fields = {**fields, "valuations": [{}]}
    instance = instance_from_json(fields, None, None)
    return GraphFile(instance.goods, instance.adjacency)


def _check_keys(fields: dict[str, Any]) -> None:
    if str(fields.get("version", FORMAT_VERSION)) not in (
        f"{FORMAT_VERSION}",
        f"{FORMAT_VERSION}.0",
    ):
        raise InputError(
            f'"version" is {json_kind(fields["version"])}, but this fairconn reads only format '
            f"version {FORMAT_VERSION}"
        )
    if "valuations" not in fields:
        raise InputError(f'an instance needs "valuations"; the keys are {listed(fields) or "none"}')
    if fields.get("directed"):
        raise InputError(DIRECTED)
    if unknown := [key for key in fields if key not in _KEYS | _REMARKS]:
        warn(f'unknown keys are ignored: {listed(unknown)} (known: "goods", "edges", "graph")')


def _own_spec(fields: dict[str, Any]) -> Spec | None:
    """None if the file lists edges."""
    if "edges" in fields and "graph" in fields:
        raise InputError('there are both "edges" and "graph"; keep one')
    if "edges" in fields:
        return None
    if "graph" not in fields:
        raise InputError(
            'there is no graph: add "edges" or "graph": "path" to the file, or give --graph with '
            f"a graph file or one of {SPEC_FORMS}"
        )
    if not isinstance(fields["graph"], str):
        raise InputError(f'"graph" is one of {SPEC_FORMS}, not {json_kind(fields["graph"])}')
    return parse_spec(fields["graph"])


def _edges(data: Any) -> Iterator[NamedEdge]:
    for number, edge in enumerate(json_list(data, '"edges"'), 1):
        place = f"edge {number}"
        if not isinstance(edge, list) or len(edge) != 2:
            raise InputError(f'{place}: an edge is a list of two goods, such as ["a", "b"]')
        yield place, as_name(edge[0], place), as_name(edge[1], place)


def _goods(
    fields: dict[str, Any],
    rows: dict[Hashable, Any],
    graph: GraphFile | Spec | None,
    edges: list[NamedEdge],
) -> Sequence[Hashable]:
    if "goods" in fields:
        names = enumerate(json_list(fields["goods"], '"goods"'), 1)
        goods = [as_name(name, f"good {number}") for number, name in names]
        check_distinct(goods, "good")
        return goods
    if not isinstance(graph, GraphFile):
        ends = (end for _, *pair in edges for end in pair)
        return implied_goods(rows, graph.size if graph else None, ends)
    if all(isinstance(row, list) for row in rows.values()):
        return implied_goods(rows)
    # As in Python, a mapping may leave vertices out.
    if not (order := numbered_order(graph.names)):
        return graph.names
    mentioned = implied_goods(rows, len(order))
    is_complete = len(mentioned) == len(order) and not isinstance(mentioned, range)
    return mentioned if is_complete else [graph.names[at] for at in order]


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Data that `load` reads back. Agents' names become text, as JSON keys are."""
    goods = [json_name(good) for good in instance.goods]
    valuations = (_valuation_to_json(valuation, goods) for valuation in instance.valuations)
    return {
        "goods": goods,
        "edges": [[goods[one], goods[other]] for one, other in instance.edges()],
        "valuations": dict(zip(json_keys(instance.agents), valuations, strict=True)),
    }


def _valuation_to_json(valuation: Valuation, goods: list[Any]) -> Any:
    if isinstance(valuation, Additive):
        return [json_number(value) for value in valuation.values]
    if isinstance(valuation, SetFunction):
        valuation = _tabulated(valuation)
    return {
        "bundles": [
            {"goods": [goods[good] for good in sorted(bundle)], "value": json_number(value)}
            for bundle, value in valuation.bundles
        ]
    }


def _tabulated(function: SetFunction) -> BundleList:
    """The sets that are worth more than each of their parts."""
    goods = range(len(function.names))
    if len(goods) > _MOST_GOODS_TO_TABULATE:
        raise InputError(
            f"a valuation function on more than {_MOST_GOODS_TO_TABULATE} goods cannot be written "
            "to a file"
        )
    sets = (
        frozenset(chosen) for size in range(len(goods) + 1) for chosen in combinations(goods, size)
    )
    worth = {bundle: function(bundle) for bundle in sets}
    return BundleList(
        tuple(
            (bundle, value)
            for bundle, value in worth.items()
            if value and all(worth[bundle - {good}] < value for good in bundle)
        )
    )
