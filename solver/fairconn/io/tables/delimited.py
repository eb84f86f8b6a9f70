"""CSV and its relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from fairconn.io.tables.grid import MOST_ROWS, Grid, Row
from fairconn.model.errors import InputError
from fairconn.model.limits import MAX_FILE_BYTES, MAX_GOODS, MAX_VALUES, check_count

_DELIMITERS = "\t;,|"
"""In order of preference, since a comma may be a decimal mark."""
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_SEP_LINE = re.compile(r'\s*"?sep ?=([^\r\n"\0])"?[ \t;,]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_ROWS = 50
_END = "\uffff"


def lines_of(text: str) -> Iterator[str]:
    """With their ends. Unlike `str.splitlines`, this breaks only where an editor does."""
    return (match[0] for match in _LINE.finditer(text))


def split_delimited(text: str, most_rows: int = MOST_ROWS) -> Grid:
    # The limit is global, and by default too low for a column of geometries.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    if delimiter != " ":
        check_count(text.count(delimiter), MAX_VALUES + 2 * MAX_GOODS, "cells")
    rows = list(islice(_rows(text, delimiter), most_rows + 1))
    if len(rows) > most_rows:
        raise too_many_rows()
    if not rows or rows[-1].cells != [_END]:
        raise InputError(f"line {rows[-1].line}: a quotation mark is never closed")
    if len(rows) == 1:
        raise InputError("the table is empty")
    return Grid(rows[:-1], delimiter)


def too_many_rows() -> InputError:
    return InputError(f"the table has more rows than the limit of {MAX_GOODS:,} goods")


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The last row is `_END`, unless an open quotation mark has swallowed it."""
    lines = chain(lines_of(text), [_END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for fields in reader:
            if any(cells := list(map(str.strip, fields))):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: not valid CSV: {error}") from None


def _delimiter(text: str) -> str:
    """The one that splits most rows into one same number of cells."""

    def agreement(delimiter: str) -> int:
        sample = islice(_rows(text, delimiter), _SAMPLE_ROWS)
        widths = Counter(len(row.cells) for row in sample if len(row.cells) > 1)
        return max(widths.values(), default=0)

    present = [delimiter for delimiter in _DELIMITERS if delimiter in text]
    scores = {delimiter: agreement(delimiter) for delimiter in present}
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    return " " if agreement(" ") > 1 else ","
