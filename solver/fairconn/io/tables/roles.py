"""What a table's rows and columns stand for, where --columns does not say."""

import re
from collections.abc import Sequence

from fairconn.io.graph_files.graph_file import GraphFile, recognises
from fairconn.io.joining import is_id_heading
from fairconn.io.tables.cells import looks_numeric
from fairconn.io.tables.layout import AGENT_WORDS, GOOD_WORDS, Column, Table, corner_words
from fairconn.model.errors import warn
from fairconn.model.meeting import by_name, numbered_order
from fairconn.model.names import folded, whole_number
from fairconn.model.specs import Spec

_MISSING = frozenset(
    {"nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none", "true", "false"}
)


def size_of(graph: GraphFile | Spec) -> int | None:
    return graph.size if isinstance(graph, Spec) else len(graph.names)


def holds_words(column: Column) -> bool:
    """No cell is a number, and some are more than a failed one."""
    if any(map(looks_numeric, column.cells)):
        return False
    return any(re.match(r"[^\W\d]", cell) and folded(cell) not in _MISSING for cell in column.cells)


def holds_names(column: Column) -> bool:
    """A first column of mostly words, or of codes such as 007."""
    if any(re.fullmatch("0[0-9]+", cell) for cell in column.cells):
        return True
    words = sum(bool(cell) and not looks_numeric(cell) for cell in column.cells)
    return 2 * words > len(column.cells) or (words > 0 and bool(corner_words(column.heading)))


def names_vertices(names: Sequence[str], graph: GraphFile | Spec) -> bool:
    """Whether these are the graph's names, in a way that no chance could explain."""
    if isinstance(graph, Spec):
        return False
    if not numbered_order(graph.names) and recognises(graph.index, names):
        return True
    return any(recognises(alias, names) for _, alias in graph.aliases())


def rows_are_goods(table: Table, graph: GraphFile | Spec) -> bool:
    headings = [column.heading for column in table.columns]
    if table.has_header and names_vertices(headings, graph):
        return False
    first = table.columns[0]
    for column in table.columns:
        if (column is first or holds_words(column)) and names_vertices(column.cells, graph):
            return True
    says_goods = _says(first, GOOD_WORDS)
    if table.has_header and isinstance(graph, GraphFile) and by_name(first.cells, graph.index):
        # The first column counts the vertices, but it might count the agents instead.
        if len(headings) - 1 != len(graph.names):
            return len(headings) != len(graph.names) or says_goods or is_id_heading(first.heading)
        if says_goods:
            return True
        says_goods = not by_name(headings[1:], graph.index) and "agent" not in folded(first.heading)
    if says_goods and size_of(graph) in (None, len(headings) - 1):
        warn("rows are read as agents; if they are the goods, give --transpose")
    return False


def name_column(table: Table, graph: GraphFile | Spec, of_goods: bool) -> Column | None:
    """The column that names the rows."""
    first, size = table.columns[0], size_of(graph)
    if len(table.columns) == 1:
        return None
    if holds_names(first) or (of_goods and names_vertices(first.cells, graph)):
        return first
    words = [column for column in table.columns if holds_words(column)]
    for column in words:
        if corner_words(column.heading) or names_vertices(column.cells, graph):
            return column
    if table.has_header and _numbers_the_rows(table, first, None if of_goods else size, of_goods):
        return first
    is_distinct = (column for column in words if len(set(column.cells)) == len(column.cells) > 1)
    return next(is_distinct, None)


def _numbers_the_rows(table: Table, first: Column, size: int | None, of_goods: bool) -> bool:
    if not first.heading or size == len(table.columns) - 1:
        return True
    if size == len(table.columns):
        return False
    if is_id_heading(first.heading) or _says(
        first, AGENT_WORDS | GOOD_WORDS if of_goods else AGENT_WORDS
    ):
        return True
    numbers = [whole_number(cell) for cell in first.cells]
    if len(numbers) > 2 and numbers in (
        list(range(len(numbers))),
        list(range(1, len(numbers) + 1)),
    ):
        advice = "give --label" if of_goods else "head it 'agent'"
        warn(f"{first} is read as values; if it numbers the rows, {advice}")
    return False


def _says(column: Column, words: frozenset[str]) -> bool:
    return not words.isdisjoint(corner_words(column.heading)[:1])
