"""The rows under a header: which of them are data, and what their cells mean."""

import re
from collections.abc import Container, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError
from ringplanner.files.source import located
from ringplanner.files.tables.headers import GBPS, UNIT, Column, Header
from ringplanner.files.tables.quantities import (
    PLAIN,
    RATE,
    Measure,
    NumberReader,
    has_unit,
    is_number,
)
from ringplanner.files.tables.reading import Reading
from ringplanner.files.tables.table import Row, Table, column_letters, name_key
from ringplanner.files.wording import listed, quoted

_TOTAL = re.compile(
    r"(?:^|\W)(?:(?:sub|grand)?total[es]?|sum|summe|gesamt\w*|ergebnis|somme|suma|razem|average"
    r"|mean|итого|\u03c3)(?:\W|$)"
)
_NOTHING = {"", "-", "--", "–", "—", "−", "x", "×", "n/a", "na", ".", "/", "\\", "none"}
_YES = {"yes", "y", "true", "1", "x", "1+1", "protected", "ja", "wahr", "oui", "vrai", "si", "sí"}
_NO = {"no", "n", "false", "0", "1+0", "unprotected", "nein", "falsch", "non", "faux"}


def is_total(text: str) -> bool:
    """Whether `text` labels a row or a column of sums, such as "Total" or "Köln total"."""
    return bool(_TOTAL.search(text[:100].casefold()))


def is_only_total(text: str) -> bool:
    """Whether `text` is just a word such as "Total", unlike the site "Total Energies"."""
    return bool(_TOTAL.fullmatch(text[:100].casefold().replace("grand ", "")))


def is_nothing(text: str) -> bool:
    """Whether `text` is one of the ways to leave a cell empty."""
    return text.casefold() in _NOTHING


def _rate_factor(unit: str) -> float:
    if factor := RATE.factor_in(f"({unit})"):
        return factor
    raise InputError(f"{quoted([unit])} is not a bit rate.", "Use Mb/s, Gb/s or Tb/s.")


@dataclass(frozen=True)
class Placed:
    """A table whose header is `table.rows[start - 1]`, or which has none if `header` is None."""

    table: Table
    start: int
    header: Row | None

    @property
    def titles(self) -> tuple[Row, ...]:
        """The rows above the header."""
        return self.table.rows[: self.start - (self.header is not None)]

    @property
    def body(self) -> tuple[Row, ...]:
        """The rows under the header."""
        return self.table.rows[self.start :]

    def title_factor(self, measure: Measure) -> float | None:
        """The factor of a unit that the titles name, as in "Traffic in Mb/s"."""
        texts = (row.text(at) for row in reversed(self.titles) for at in row.filled())
        # Not a quantity such as "400 Gb/s ring", which says nothing about the cells.
        plain = (re.sub(r"\b\d{1,3}(?:[.,]\d+)? ?[^\W\d]+(?:/s)?", "", t[:500]) for t in texts)
        phrases = (re.findall(r"\S*/\S+|\w+ps\b|(?<=in )\w+|[(\[]\w+[)\]]", t) for t in plain)
        factors = (measure.factor_in(phrase) for found in phrases for phrase in found)
        return next(filter(None, factors), None)

    def where(self, row: Row, column: int | None = None) -> str:
        """The place of a row or a cell in a message."""
        place = f"row {row.number}" if column is None else row.place(column)
        return f"{self.table.place}, {place}" if self.table.sheet else place

    def note_skipped(self, reading: Reading, rows: Sequence[Row], headers: Sequence[str]) -> None:
        """Say which rows and columns were not read."""
        sheet = f' of sheet "{self.table.sheet}"' if self.table.sheet else ""
        if rows := [*self.titles, *rows]:
            shown = (f"{row.number} ({quoted([row.text(row.filled()[0])])})" for row in rows)
            reading.note(
                f"Left out as titles, totals or remarks: row{'s' * (len(rows) > 1)} "
                f"{listed(shown, 5)}{sheet}."
            )
        if headers:
            reading.note(f"Not used: column{'s' * (len(headers) > 1)} {quoted(headers)}{sheet}.")


class Records:
    """The data rows of a list-shaped table. `keys` are the columns that every such row fills."""

    def __init__(
        self,
        placed: Placed,
        header: Header,
        keys: Sequence[Column],
        reading: Reading,
        sites: Container[str] = (),
    ) -> None:
        self.placed = placed
        self.columns = self._one_position_each(header)
        self.rows = self._data_rows([self.columns[key] for key in keys], reading, sites)
        numeric = [at for column, at in self.columns.items() if column.measure is not PLAIN]
        self.numbers = NumberReader(
            reading,
            (row.cell(at) for row in self.rows for at in numeric),
            likely_point=placed.table.delimiter == ",",
        )
        self._factors = {column: self._factor(column) for column in self.columns}

    def at(self, row: Row, column: Column | None = None) -> AbstractContextManager[None]:
        """A context in which errors name the row, or its cell in `column`."""
        return located(self.placed.where(row, self.columns.get(column) if column else None))

    def text(self, row: Row, column: Column) -> str:
        """The text in a column, which is "" if the table lacks that column."""
        return row.text(self.columns[column]) if column in self.columns else ""

    def has(self, row: Row, column: Column) -> bool:
        """Whether the row has a value in a column."""
        return not is_nothing(self.text(row, column))

    def name(self, row: Row, column: Column) -> str:
        """The name in a column, which must be filled."""
        with self.at(row, column):
            if not (text := self.text(row, column)):
                raise InputError(
                    f"The {column.title.lower()} is missing.",
                    "Enter it in every row, without merging cells.",
                )
            return valid.name(text, "")

    def names_unit(self, column: Column) -> bool:
        """Whether the header or a title gives the column's unit."""
        return self._factors[column] is not None

    def number(self, row: Row, column: Column, factor: float = 1.0) -> float:
        """The number in a column, zero or more, in our unit. `factor` serves if none is named."""
        with self.at(row, column):
            cell, factor = row.cell(self.columns[column]), self._factors[column] or factor
            if column is GBPS and (unit := self.text(row, UNIT)) and not has_unit(cell):
                factor = _rate_factor(unit)
            value = self.numbers.number(cell, column.measure, factor)
            return 0.0 if value == 0 else valid.quantity(value, "")

    def positive(self, row: Row, column: Column) -> float:
        """The number in a column, above zero."""
        value = self.number(row, column)
        with self.at(row, column):
            return valid.quantity(value, "")

    def switch(self, row: Row, column: Column) -> bool:
        """The yes or no in a column. An empty cell is no."""
        text = self.text(row, column)
        if text.casefold() in _YES:
            return True
        if text.casefold() in _NO or is_nothing(text):
            return False
        with self.at(row, column):
            raise InputError(f"{quoted([text])} is neither yes nor no.", "Enter one of them.")

    def _factor(self, column: Column) -> float | None:
        header = self.placed.header
        named = header and column.measure.factor_in(header.text(self.columns[column]))
        return named or self.placed.title_factor(column.measure)

    def _one_position_each(self, header: Header) -> Mapping[Column, int]:
        for column, positions in header.items():
            if len(positions) > 1 and self.placed.header:
                raise InputError(
                    f"Columns {listed(map(column_letters, positions))} could each be "
                    f'"{column.title}".',
                    "Rename or remove all but one.",
                    self.placed.where(self.placed.header),
                )
        return {column: positions[0] for column, positions in header.items()}

    def _data_rows(self, keys: list[int], reading: Reading, sites: Container[str]) -> list[Row]:
        header, body = self.placed.header, self.placed.body
        rows: list[Row] = []
        skipped: list[Row] = []
        for row in body:
            is_data = self._is_data(row, keys, sites, row is body[-1] and len(body) > 2)
            (rows if is_data else skipped).append(row)
        used = set(self.columns.values())
        width = len(header.cells) if header else max(used) + 1
        for row in rows:
            self._require_aligned(row, width)
        unused = sorted({at for row in rows for at in row.filled()} - used)
        titles = [(header and header.text(at)) or column_letters(at) for at in unused]
        self.placed.note_skipped(reading, skipped, titles)
        return rows

    def _is_data(self, row: Row, keys: list[int], sites: Container[str], is_last: bool) -> bool:
        names = [row.text(at) for at in keys]
        if all(name in sites for name in names):
            return True
        if all(names):
            return not self._is_total_or_header(row, keys, sites)
        filled = row.filled()
        if any(is_total(text) and text not in sites for text in map(row.text, filled)):
            return False
        if any(name in sites for name in names):
            return True
        if len(filled) == 1 and not is_number(row.cell(filled[0]), PLAIN):
            return False
        return any(names) or not (is_last or set(filled).isdisjoint(self.columns.values()))

    def _is_total_or_header(self, row: Row, keys: list[int], sites: Container[str]) -> bool:
        """For a row whose keys are filled. When in doubt it is data, so that a fault shows."""
        header, first = self.placed.header, row.text(row.filled()[0])
        if not any(is_number(row.cell(at), column.measure) for column, at in self.columns.items()):
            used = self.columns.values()
            if header and all(name_key(row.text(at)) == name_key(header.text(at)) for at in used):
                return True
            if first.startswith(("# ", "//")):
                return True
        if len(keys) == 1:
            return is_only_total(first)
        unknown = [name for name in map(row.text, keys) if name not in sites]
        is_pivot = GBPS in self.columns and bool(sites)  # "Total" as one end of a demand
        labels = [name for name in unknown if is_only_total(name) or name in ("-", "All")]
        return any(map(is_only_total, labels)) and (is_pivot or len(labels) == len(keys))

    def _require_aligned(self, row: Row, width: int) -> None:
        if self.placed.table.delimiter == "," and len(row.cells) > width:
            raise InputError(
                f"The row has {len(row.cells)} cells, but the table has {width} columns.",
                'Put a name or a number that holds a comma in quotation marks, as in "2,5".',
                self.placed.where(row),
            )
