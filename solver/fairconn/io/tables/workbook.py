"""xlsx workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from fairconn.io.tables.cells import looks_numeric
from fairconn.io.tables.delimited import too_many_rows
from fairconn.io.tables.grid import MOST_ROWS, Grid, Row
from fairconn.model.errors import InputError, warn
from fairconn.model.limits import MAX_FILE_BYTES, MAX_VALUES, check_count
from fairconn.model.names import NameIndex, folded, listed, quoted
from fairconn.model.numbers import Numeral

_LAST_ROW = 2**20
_GLANCE = 50
"""Rows that show whether a sheet holds the table."""


def read_workbook(
    data: bytes, sheet: str | None, columns: Sequence[str] = ()
) -> tuple[Grid, list[str]]:
    """The cells of one sheet, and a note on which if there are several."""
    with _openpyxl_faults():
        has_formulas = _inspect_archive(data)
        book = _open(data, data_only=True)
        chosen, rivals = _choose(book.worksheets, sheet, columns)
        formulas = _open(data, data_only=False)[chosen.title] if has_formulas else None
        rows = list(_rows(chosen, formulas))
    if not rows:
        raise InputError(f"sheet {quoted(chosen.title)} is empty")
    if rivals:
        warn(f"sheet {quoted(chosen.title)} is read, not {listed(rivals)}; --sheet chooses another")
    notes = [f"the table is sheet {quoted(chosen.title)}"] if len(book.worksheets) > 1 else []
    return Grid(rows, None), notes


@contextmanager
def _openpyxl_faults() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise InputError(f"not a readable xlsx workbook: {quoted(str(error))}") from None


def _open(data: bytes, data_only: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)


def _inspect_archive(data: bytes) -> bool:
    """Refuse what would unpack or expand past the limit. True if a formula has no saved result."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError(
            "this is a zip archive, but no xlsx workbook; save the table as xlsx or CSV"
        )
    if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
        raise InputError(
            f"unpacked, the workbook is over the limit of {MAX_FILE_BYTES // 10**6} MB"
        )
    has_formulas = False
    for member in archive.infolist():
        with archive.open(member) as part:
            content = part.read(member.file_size).replace(b"\0", b"")  # so UTF-16 shows too
        if b"<!ENTITY" in content:
            raise InputError(
                "XML entity declarations are refused, since they can expand without limit"
            )
        has_formulas |= bool(re.search(rb"</f>(?!\s*<v>[^<])", content))
    return has_formulas


def _choose(sheets: list[Any], name: str | None, columns: Sequence[str]) -> tuple[Any, list[str]]:
    """The first visible sheet that holds a table, and the titles of others that do."""
    if name is not None:
        titles = NameIndex(sheet.title for sheet in sheets)
        return sheets[titles.require(name, "sheet", "--sheet")], []
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    tables = [sheet for sheet in visible if len(visible) == 1 or _holds_table(sheet, columns)]
    return (tables or visible)[0], [sheet.title for sheet in tables[1:]]


def _holds_table(sheet: Any, columns: Sequence[str]) -> bool:
    cells = [cell for row in _rows(sheet, None, _GLANCE) for cell in row.cells]
    if columns:
        return set(map(folded, columns)) <= set(map(folded, cells))
    return sum(map(looks_numeric, cells)) > 1


def _rows(sheet: Any, formulas: Any, last: int | None = None) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs record wrong ones
    if formulas is not None:
        formulas.reset_dimensions()
    sources = formulas.iter_rows(values_only=True) if formulas is not None else None
    count = size = 0
    for line, row in enumerate(sheet.iter_rows(max_row=last), 1):
        check_count(size := size + len(row), MAX_VALUES, "cells")
        cells = ["" if cell.value is None else _text(cell) for cell in row]
        for at, source in enumerate(next(sources) if sources else ()):
            # Type "str" marks a formula whose saved result is the empty text.
            if source is not None and not cells[at] and row[at].data_type != "str":
                cells[at] = str(source).strip()
        if any(cells):
            count += 1
            yield Row(line, cells)
        if count > MOST_ROWS or line > _LAST_ROW:
            raise too_many_rows()


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) is int:
        # A code such as 007 is often the number 7, in the format 000.
        shown = cell.number_format
        return Numeral(str(value).zfill(0 if shown.strip("0") else len(shown)))
    if type(value) is float:
        # Spreadsheets show 15 digits, so their 0.1 + 0.2 is 0.3.
        return Numeral(f"{value:.15g}")
    return str(value).strip()
