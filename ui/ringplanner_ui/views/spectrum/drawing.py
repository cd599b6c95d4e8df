"""Paints the spectrum: a row for each fibre, with axes and figures."""

import math
from collections import defaultdict
from itertools import groupby

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from ringplanner.analysis.inspection import FibreFigures
from ringplanner.domain.grid import GridKind
from ringplanner_ui import wording
from ringplanner_ui.document import Document
from ringplanner_ui.look import theme
from ringplanner_ui.views.spectrum.frame import Frame, round_step
from ringplanner_ui.widgets.controls import scaled_font
from ringplanner_ui.widgets.item_roles import CENTRE, LEFT, RIGHT

_WIDEST_SITE = 84.0


class SpectrumDrawing:
    """A snapshot of the document. Rectangles are drawn in batches, one for each colour."""

    def __init__(self, document: Document, font: QFont) -> None:
        self.inspection = inspection = document.inspection
        self.grid = inspection.scenario.grid
        self.fibres = list(inspection.fibres.values())
        self.lit = document.lit
        self.font = scaled_font(font, 0.85)
        self._metrics = metrics = QFontMetricsF(self.font)
        self._colours = colours = theme.current()
        self._selected = set(document.selection.fibres)
        self._strong = self.lit or frozenset(
            name for name, each in inspection.lightpaths.items() if document.filter.passes(each)
        )
        self._fills = colours.modulation_colours(inspection.scenario)
        self.channels = {
            each.id: each.reserved_slices
            for each in inspection.plan.lightpaths
            if each.reserved_slices
        }
        self._names = {
            site: metrics.elidedText(site, Qt.TextElideMode.ElideMiddle, _WIDEST_SITE)
            for site in inspection.scenario.network.nodes
        }
        self._side = metrics.height() + 8 if inspection.scenario.network.ring_order else 4
        self.left = (
            self._side + max(metrics.horizontalAdvance(self._title(f)) for f in self.fibres) + 12
        )
        self._columns = (
            metrics.horizontalAdvance("100%") + 12,
            metrics.horizontalAdvance("Largest free") + 14,
        )
        self.right = sum(self._columns) + 8
        self.axis_height = metrics.height() + 6
        self.least_row_height = metrics.height() - 1

    def paint(self, painter: QPainter, frame: Frame, width: float) -> None:
        """Draw the rows in sight, and the axes around them."""
        painter.setFont(self.font)
        self._axes(painter, frame)
        rows = frame.rows(len(self.fibres))
        painter.save()
        painter.setClipRect(QRectF(0, frame.box.top(), width, frame.box.height()))
        for row in rows:
            self._figures(painter, frame, row, width)
        painter.setClipRect(frame.box)
        self._background(painter, frame, rows)
        self._blocks(painter, frame, rows)
        painter.setClipRect(QRectF(0, frame.box.top(), width, frame.box.height()))
        self._directions(painter, frame, width)
        painter.restore()

    def _title(self, fibre: FibreFigures) -> str:
        return wording.route(self._names[site] for site in fibre.fibre)

    def _axes(self, painter: QPainter, frame: Frame) -> None:
        box, grid, height = frame.box, self.grid, self.axis_height
        above, below = box.top() - height, min(box.bottom(), frame.y(len(self.fibres)))
        painter.setPen(QColor(self._colours.muted))
        painter.drawText(QRectF(0, above, box.left() - 20, height), RIGHT, "Slice")
        painter.drawText(QRectF(0, below, box.left() - 26, height), RIGHT, "THz")
        use, free = self._columns
        painter.drawText(QRectF(box.right(), above, use, height), RIGHT, "Use")
        painter.drawText(QRectF(box.right() + use, above, free, height), RIGHT, "Largest free")
        step = max(1, round(round_step(44 / frame.slice_width)))
        for number in range(math.floor(frame.first / step) * step, grid.slices, step):
            x = frame.x(number + 0.5)
            if box.left() <= x <= box.right() - 4:
                painter.drawText(QRectF(x - 30, above, 60, height - 2), CENTRE, str(number))
                painter.drawLine(QLineF(x, box.top() - 3, x, box.top() - 1))
        low, high = grid.edge_thz(frame.first), grid.edge_thz(frame.first + frame.span)
        step_thz = round_step((high - low) * 76 / box.width())
        decimals = max(1, -math.floor(math.log10(step_thz) + 1e-9))
        for count in range(math.ceil(low / step_thz), math.floor(high / step_thz) + 1):
            x = box.left() + (count * step_thz - low) / (high - low) * box.width()
            text = f"{count * step_thz:.{decimals}f}"
            painter.drawText(QRectF(x - 40, below + 2, 80, height - 2), CENTRE, text)
            painter.drawLine(QLineF(x, below, x, below + 2))

    def _figures(self, painter: QPainter, frame: Frame, row: int, width: float) -> None:
        fibre, top, height = self.fibres[row], frame.y(row), frame.row_height
        if fibre.fibre in self._selected:
            line = QRectF(self._side, top, width - self._side, height)
            painter.fillRect(line, QColor(self._colours.selected))
        faded = bool(self.lit) and self.lit.isdisjoint(fibre.lightpaths)
        painter.setPen(QColor(self._colours.disabled if faded else self._colours.text))
        left, right, (use, free) = frame.box.left(), frame.box.right(), self._columns
        for x, wide, side, text in (
            (self._side + 4, left, LEFT, self._title(fibre)),
            (right, use, RIGHT, wording.percent(fibre.use)),
            (right + use, free, RIGHT, wording.counted(fibre.largest_free_block, "slice")),
        ):
            painter.drawText(QRectF(x, top - 2, wide, height + 4), side, text)

    def _directions(self, painter: QPainter, frame: Frame, width: float) -> None:
        start = 0
        for direction, group in groupby(self.fibres, key=lambda fibre: fibre.direction):
            end = start + len(list(group))
            top, bottom = (
                max(frame.y(start), frame.box.top()),
                min(frame.y(end), frame.box.bottom()),
            )
            if start:
                painter.setPen(QColor(self._colours.guard))
                y = round(frame.y(start))
                painter.drawLine(QLineF(4, y, width - 6, y))
            texts = (
                [direction.capitalize(), direction.capitalize().replace("-clockwise", "-cw")]
                if direction
                else []
            )
            fitting = [t for t in texts if self._metrics.horizontalAdvance(t) < bottom - top - 8]
            if fitting:
                painter.save()
                painter.setPen(QColor(self._colours.muted))
                painter.translate(4, bottom)
                painter.rotate(-90)
                painter.drawText(QRectF(0, 0, bottom - top, self._side - 6), CENTRE, fitting[0])
                painter.restore()
            start = end

    def _background(self, painter: QPainter, frame: Frame, rows: range) -> None:
        box, colours = frame.box, self._colours
        empty = theme.blend(colours.surface, colours.load_low, 0.5)
        for row in rows:
            painter.fillRect(self._cell(frame, row, frame.first, frame.span), empty)
            for span in self.fibres[row].reserved:
                hatch = QBrush(QColor(colours.guard), Qt.BrushStyle.DiagCrossPattern)
                painter.fillRect(self._cell(frame, row, span.start, len(span)), hatch)
        if frame.slice_width >= 3.5:
            painter.setPen(QColor(colours.surface))
            numbers = range(math.ceil(frame.first), math.ceil(frame.first + frame.span))
            edges = (round(frame.x(number)) for number in numbers)
            painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in edges])

    def _cell(self, frame: Frame, row: int, first: float, slices: float) -> QRectF:
        """Slices of a row, on whole pixels so that edges stay sharp."""
        left = round(max(frame.x(first), frame.box.left() - 2))
        right = round(min(frame.x(first + slices), frame.box.right() + 2))
        top = round(frame.y(row)) + 1
        return QRectF(left, top, max(1, right - left), round(frame.y(row + 1)) - top - 1)

    def _blocks(self, painter: QPainter, frame: Frame, rows: range) -> None:
        batches: dict[tuple[str | None, bool], list[QRectF]] = defaultdict(list)
        dividers: list[QLineF] = []
        texts: list[tuple[QRectF, str, str]] = []
        low, high = frame.first, frame.first + frame.span
        roomy = frame.row_height >= self.least_row_height + 4
        for row in rows:
            for block in self.fibres[row].blocks:
                if block.first_slice >= high or block.first_slice + block.slices <= low:
                    continue
                cell = self._cell(frame, row, block.first_slice, block.slices)
                strong, carrier = block.lightpath_id in self._strong, block.carrier
                if carrier is None:
                    inset = round(cell.height() * 0.3)
                    batches[None, strong].append(cell.adjusted(0, inset, 0, -inset))
                    continue
                batches[carrier.mode.modulation, strong].append(cell)
                if (carrier.number > 1 or not self.grid.guard_slices) and cell.width() >= 3:
                    dividers.append(QLineF(cell.topLeft(), cell.bottomLeft()))
                if strong and cell.width() >= 22 and (self.lit or roomy or cell.width() >= 48):
                    texts.append((cell, block.lightpath_id, carrier.mode.modulation))
        painter.setPen(Qt.PenStyle.NoPen)
        for (modulation, strong), cells in batches.items():
            fill = self._colours.guard if modulation is None else self._fills[modulation]
            painter.setBrush(QColor(fill) if strong else self._colours.faded(fill))
            painter.drawRects(cells)
        painter.setPen(QColor(self._colours.surface))
        painter.drawLines(dividers)
        self._outlines(painter, frame, rows)
        for cell, name, modulation in texts:
            for text in (f"{name} · {modulation}", name):
                if self._metrics.horizontalAdvance(text) + 2 <= cell.width():
                    painter.setPen(theme.ink_on(self._fills[modulation]))
                    painter.drawText(cell.adjusted(0, -3, 0, 3), CENTRE, text)
                    break

    def _outlines(self, painter: QPainter, frame: Frame, rows: range) -> None:
        """Frame each superchannel, each coarse channel, and the selected lightpaths."""
        plain: list[QRectF] = []
        channels: list[QRectF] = []
        lit: list[QRectF] = []
        flexible = self.grid.kind is GridKind.FLEXIBLE
        for row in rows:
            for name in self._strong.intersection(self.fibres[row].lightpaths):
                lightpath = self.inspection.lightpaths[name]
                if name in self.channels:
                    channels.append(
                        self._cell(frame, row, lightpath.first_slice, self.channels[name])
                    )
                if name in self.lit and len(self.lit) <= 12:
                    whole = [lightpath] if flexible else lightpath.carriers
                    lit += [self._cell(frame, row, e.first_slice, e.slices) for e in whole]
                elif flexible and len(lightpath.carriers) > 1 and frame.slice_width >= 1.5:
                    plain.append(self._cell(frame, row, lightpath.first_slice, lightpath.slices))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        ink = QColor(self._colours.text)
        for cells, pen in (
            (channels, QPen(ink, 1, Qt.PenStyle.DotLine)),
            (plain, QPen(ink, 1)),
            (lit, QPen(ink, 1)),
        ):
            painter.setPen(pen)
            painter.drawRects([cell.adjusted(0, 0, -1, -1) for cell in cells])
