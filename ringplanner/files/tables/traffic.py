"""Traffic from a list or a matrix."""

import re
from dataclasses import replace

from ringplanner.domain import validation as valid
from ringplanner.domain.demands import Demand, Direction
from ringplanner.domain.errors import InputError
from ringplanner.domain.limits import MAX_DEMANDS, MAX_SITES
from ringplanner.files.source import located
from ringplanner.files.tables import headers as col
from ringplanner.files.tables.data_rows import Records
from ringplanner.files.tables.headers import Header
from ringplanner.files.tables.layouts import Layout
from ringplanner.files.tables.matrix import Matrix
from ringplanner.files.tables.parts import Request, SiteNames
from ringplanner.files.tables.quantities import PLAIN, RATE, ask_rate_factor, has_unit
from ringplanner.files.tables.reading import Question, Reading, Topic
from ringplanner.files.tables.table import Row, column_letters, require_within
from ringplanner.files.wording import listed, quoted

_DIRECTIONS = {
    **dict.fromkeys(("clockwise", "cw"), Direction.CLOCKWISE),
    **dict.fromkeys(("counterclockwise", "anticlockwise", "ccw"), Direction.COUNTER_CLOCKWISE),
}
_BOTH_WAYS = ("both", "bothways", "twoway", "bidirectional", "bidir", "bi", "duplex")
_ANY_WAY = ("", "any", "either", "auto", "oneway", "unidirectional", "uni", "none", "na")


def read_traffic(layout: Layout, reading: Reading, sites: SiteNames) -> list[Request]:
    """The demands of a table, in the order of its rows."""
    if layout.matrix:
        return _from_matrix(layout.matrix, reading)
    require_within(len(layout.placed.body) // 2, MAX_DEMANDS, "demands")
    header = _with_one_rate(layout, reading)
    records = Records(layout.placed, header, (col.SOURCE, col.TARGET), reading, sites)
    at, titles = records.columns[col.GBPS], layout.placed.header
    has_units = records.names_unit(col.GBPS) or all(
        has_unit(row.cell(at)) or records.has(row, col.UNIT) for row in records.rows
    )
    factor = 1.0 if has_units else ask_rate_factor(reading, titles.text(at) if titles else "")
    requests: list[Request] = []
    zeros = []
    for row in records.rows:
        demands = _demands(records, row, factor)
        requests += (Request(demand, layout.placed.where(row)) for demand in demands)
        require_within(len(requests), MAX_DEMANDS, "demands")
        zeros += [row.number] * (not demands)
    if zeros:
        reading.note(f"The traffic is zero, and is left out, in row {listed(zeros)}.")
    return requests


def _with_one_rate(layout: Layout, reading: Reading) -> Header:
    """The header with one rate column chosen, where a forecast has one for each year."""
    row = layout.placed.header
    if row is None:
        return layout.header
    named = layout.header[col.GBPS]
    others = [at for at in row.filled() if at not in named and col.GBPS.match(row.text(at))]
    # Such as "2030" beside "From" and "To": only the user knows that it is a rate.
    is_doubtful = col.SOURCE.match(row.text(layout.header[col.SOURCE][0])) and not any(
        col.GBPS.match(row.text(at)) for at in named
    )
    if len(named) + len(others) == 1 and not is_doubtful:
        return layout.header
    columns = {row.text(at): at for at in (*named, *others)}
    if len(columns) < len(named) + len(others):
        columns = {column_letters(at): at for at in (*named, *others)}
    in_units = [at for at in named if RATE.factor_in(row.text(at))] or named
    question = Question(
        Topic.RATE_COLUMN,
        reading.file,
        "Which column holds the rate?",
        {title: f"column {quoted([title])}" for title in columns},
        next(title for title, at in columns.items() if at == in_units[0])
        if len(in_units) == 1 and not is_doubtful
        else None,
    )
    return {**layout.header, col.GBPS: [columns[reading.ask(question, layout.placed.where(row))]]}


def _demands(records: Records, row: Row, factor: float) -> list[Demand]:
    source, target = records.name(row, col.SOURCE), records.name(row, col.TARGET)
    gbps = records.number(row, col.GBPS, factor)
    count = 1
    if records.has(row, col.COUNT):
        with records.at(row, col.COUNT):
            number = records.numbers.number(records.text(row, col.COUNT), PLAIN)
            count = valid.whole_number(number, "", 0, MAX_DEMANDS)
    if not gbps:
        return []
    way = re.sub(r"[\W_]", "", records.text(row, col.DIRECTION).casefold())
    if way not in (*_DIRECTIONS, *_BOTH_WAYS, *_ANY_WAY):
        with records.at(row, col.DIRECTION):
            raise InputError(
                f"{quoted([records.text(row, col.DIRECTION)])} is not a direction.",
                'Enter "clockwise", "counter-clockwise" or "both", or leave it empty.',
            )
    protected = records.switch(row, col.PROTECTED)
    latency = records.positive(row, col.LATENCY) if records.has(row, col.LATENCY) else None
    with records.at(row):
        demand = Demand(source, target, gbps, protected, _DIRECTIONS.get(way), latency)
    is_two_way = way in _BOTH_WAYS or records.switch(row, col.TWO_WAY)
    return ([demand, reversed_demand(demand)] if is_two_way else [demand]) * count


def reversed_demand(demand: Demand) -> Demand:
    """The same traffic in the other direction, over the same links."""
    back = next((way for way in Direction if demand.direction not in (None, way)), None)
    return replace(demand, source=demand.target, target=demand.source, direction=back)


def _from_matrix(matrix: Matrix, reading: Reading) -> list[Request]:
    require_within(matrix.count_entries() - 3 * MAX_SITES, MAX_DEMANDS, "demands")
    factor = matrix.factor(RATE)
    if factor is None:
        factor = ask_rate_factor(reading, matrix.corner) if matrix.lacks_unit() else 1.0
    requests = []
    for source, target, gbps, where in matrix.entries(reading, RATE, factor):
        with located(where):
            requests.append(Request(Demand(source, target, gbps), where))
        require_within(len(requests), MAX_DEMANDS, "demands")
    return requests
