"""Excel workbooks, xlsx through openpyxl and xls through xlrd."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date
from itertools import zip_longest
from typing import Any

from ringplanner.domain.errors import InputError
from ringplanner.files.tables import limits
from ringplanner.files.tables.quantities import Cell
from ringplanner.files.tables.table import RowCollector, Table, require_within

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_SAVE_AGAIN = "Open it in a spreadsheet program and save it again as .xlsx or CSV."
_ESCAPE = re.compile("_x(005F|000[9AD])_")  # openpyxl leaves Excel's escapes in the text.
_FORMULA_WITHOUT_RESULT = re.compile(rb"</(?:\w+:)?f>\s*<(?:/|(?:\w+:)?v(?: ?/|></))")


def is_workbook(content: bytes) -> bool:
    """Whether `content` begins like a workbook. Extensions often lie."""
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes) -> list[Table]:
    """The sheets that hold something. A formula gives its saved result."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles and extensions.
            tables = _read_xlsx(content) if content.startswith(_ZIP) else _read_xls(content)
    except InputError:
        raise
    except Exception as error:  # Both libraries let any error of their parsers through.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("The workbook has a password.", "Save a copy without it.") from None
        raise InputError("The workbook is damaged, or this is not one.", _SAVE_AGAIN) from error
    return [table for table in tables if table.rows]


def _read_xlsx(content: bytes) -> list[Table]:
    import openpyxl

    lacks_results = _inspect_archive(content)
    books = [
        openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=results, keep_links=False
        )
        for results in ((True, False) if lacks_results else (True,))
    ]
    require_within(len(books[0].worksheets), limits.MAX_SHEETS, "sheets")
    collector = RowCollector()
    return [
        Table(
            collector.rows(_xlsx_lines(*sheets)),
            sheets[0].title,
            hidden=sheets[0].sheet_state != "visible",
        )
        for sheets in zip(*(book.worksheets for book in books), strict=True)
    ]


def _inspect_archive(content: bytes) -> bool:
    """Refuse an archive that unpacks beyond the limits; tell if a formula may lack its result."""
    # Counted on the bytes, since merely listing a million entries takes seconds.
    require_within(content.count(b"PK\x01\x02"), limits.MAX_ZIP_ENTRIES, "files in the archive")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        size = sum(entry.file_size for entry in entries)
        require_within(size, limits.MAX_UNPACKED_BYTES, "bytes in the unpacked workbook")
        if not any(entry.filename.endswith("workbook.xml") for entry in entries):
            raise InputError(
                "This is an archive or a document, but not an Excel workbook.",
                "Unpack it, or save it as .xlsx or CSV.",
            )
        cells = other_tags = tags = 0
        lacks_results = False
        for entry in entries:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("The workbook is packed in a way that Excel is not.", _SAVE_AGAIN)
            with archive.open(entry) as stream:
                part = stream.read(entry.file_size + 1)  # Bounded, in case the size is untrue.
            if "/media/" in entry.filename:
                continue
            count = part.count(b"<")
            tags += count
            cells += part.count(b"<c ")
            other_tags += count * (not re.search("sheet|[sS]tring|calcChain|pivot", entry.filename))
            require_within(cells, limits.MAX_CELLS, "cells")
            require_within(max(other_tags, tags // 10), limits.MAX_XML_ELEMENTS, "XML elements")
            lacks_results |= bool(_FORMULA_WITHOUT_RESULT.search(part))
    return lacks_results


def _xlsx_lines(sheet: Any, formulas: Any = None) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    if formulas is None:
        for line in sheet.iter_rows(values_only=True):
            yield [_xlsx_cell(value) for value in line]
        return
    formulas.reset_dimensions()
    for cells, sources in zip(sheet.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
        # A formula that was never calculated must not pass for an empty cell, as ="" does.
        yield [
            _xlsx_cell(source if cell.value is None and cell.data_type == "n" else cell.value)
            for cell, source in zip_longest(cells, sources)
        ]


def _xlsx_cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), str(value))


def _read_xls(content: bytes) -> list[Table]:
    import xlrd

    _require_finite_streams(content)
    collector = RowCollector()
    tables = []
    with xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    ) as book:
        require_within(book.nsheets, limits.MAX_SHEETS, "sheets")
        for number in range(book.nsheets):
            sheet = book.sheet_by_index(number)
            lines = ([_xls_cell(cell, book.datemode) for cell in row] for row in sheet.get_rows())
            tables.append(Table(collector.rows(lines), sheet.name, hidden=bool(sheet.visibility)))
            book.unload_sheet(number)
    return tables


def _require_finite_streams(content: bytes) -> None:
    """xlrd would follow a circular chain of short sectors until memory runs out."""
    from xlrd.compdoc import CompDoc

    document: Any = CompDoc(content, logfile=io.StringIO())
    for entry in document.dirlist:
        is_short = entry.tot_size < document.min_size_std_stream
        if is_short and entry.name.lower() in ("workbook", "book"):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("circular chain of sectors")
                seen.add(sector)
                sector = document.SSAT[sector]


def _xls_cell(cell: Any, date_mode: Any) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return float(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return f"{xlrd.xldate_as_datetime(cell.value, date_mode):%Y-%m-%d}"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
