"""Sites and links from tables."""

from collections import Counter
from dataclasses import replace

from ringplanner.domain.errors import InputError
from ringplanner.domain.limits import MAX_LINKS, MAX_SITES
from ringplanner.domain.network import Location
from ringplanner.files.tables import headers as col
from ringplanner.files.tables.data_rows import Records
from ringplanner.files.tables.layouts import Layout
from ringplanner.files.tables.parts import Site, SiteNames, Span
from ringplanner.files.tables.quantities import LENGTH, parse_degrees
from ringplanner.files.tables.reading import Reading
from ringplanner.files.tables.table import Row, name_key, require_within


def read_sites(layout: Layout, reading: Reading, known: SiteNames) -> list[Site]:
    """The sites of a table, with their coordinates and the length to the next, if given."""
    require_within(len(layout.placed.body) // 2, MAX_SITES, "sites")
    records = Records(layout.placed, layout.header, (col.SITE,), reading, known)
    sites = []
    for row in records.rows:
        name = records.name(row, col.SITE)
        km = records.positive(row, col.KM) if records.has(row, col.KM) else None
        sites.append(Site(name, read_location(records, row, name), layout.placed.where(row), km))
    return sites


def read_location(records: Records, row: Row, site: str) -> Location | None:
    """The coordinates in a row, if it has them."""
    columns = (col.LATITUDE, col.LONGITUDE)
    if not any(records.has(row, column) for column in columns):
        return None
    degrees = []
    for column in columns:
        with records.at(row, column):
            if not records.has(row, column):
                raise InputError(f"The {column.title.lower()} is missing.", "Give both or neither.")
            degrees.append(parse_degrees(row.cell(records.columns[column])))
    with records.at(row):
        return Location(site, *degrees)


def read_links(layout: Layout, reading: Reading, sites: SiteNames) -> list[Span]:
    """The links of a list, or of a matrix of lengths."""
    spans = []
    if matrix := layout.matrix:
        for a, b, km, where in matrix.entries(reading, LENGTH, matrix.factor(LENGTH) or 1.0):
            spans.append(Span(a, b, km, where, one_way=True))
            require_within(len(spans) // 2, MAX_LINKS, "links")
    else:
        require_within(len(layout.placed.body) // 3, MAX_LINKS, "links")
        records = Records(layout.placed, layout.header, (col.SOURCE, col.TARGET), reading, sites)
        for row in records.rows:
            a, b = records.name(row, col.SOURCE), records.name(row, col.TARGET)
            length = records.positive(row, col.KM) if records.has(row, col.KM) else None
            spans.append(Span(a, b, length, layout.placed.where(row)))
    for span in spans:
        if span.a == span.b:
            cause = f'The link joins "{span.a}" to itself.'
            raise InputError(cause, "Name two different sites, or remove it.", span.where)
    return spans if matrix else paired_if_both_ways(spans, reading)


def paired_if_both_ways(spans: list[Span], reading: Reading) -> list[Span]:
    """The spans as single fibres if every one has its opposite, rather than as parallel links."""
    ends = Counter((name_key(span.a), name_key(span.b)) for span in spans)
    if len(ends) <= 2 or any(ends[b, a] != count for (a, b), count in ends.items()):
        return spans
    reading.note("Every link is listed in both directions, and each such pair is one link.")
    return [replace(span, one_way=True) for span in spans]
