"""One legend for the charts above it, in as many lines as it needs."""

from collections.abc import Sequence

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.studies.charts import Chart, Series, Shape
from ringplanner_ui.look import theme
from ringplanner_ui.studies.chart_view import CROSS, series_colour, series_pen, series_symbol
from ringplanner_ui.widgets.controls import scaled_font

_SAMPLE_PX = 30
_PAPER = Series("printed in the paper", ())
_MOST_LINES = 4


class ChartLegend(QWidget):
    """Entries beyond a few lines are left to the charts' tooltips."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[Series] = []
        self._bars = False
        self._font = scaled_font(self.font(), 0.9)

    def show_charts(self, charts: Sequence[Chart]) -> None:
        """Explain the series of these charts."""
        series = [each for chart in charts for each in chart.series]
        self._entries = list({each.name: each for each in series if each.name}.values())
        if any(mark.printed is not None for each in series for mark in each.marks):
            self._entries.append(_PAPER)
        self._bars = any(chart.shape is Shape.BARS for chart in charts)
        self.setAccessibleName(", ".join(each.name for each in self._entries))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, boxes = theme.current(), self._boxes()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self._font)
            for number, (series, box) in enumerate(zip(self._entries, boxes, strict=False), 1):
                name, left_out = series.name, len(self._entries) - len(boxes)
                if left_out and number == len(boxes):
                    name = f"and {left_out + 1} more"
                else:
                    self._paint_sample(painter, series, QPoint(box.left() + 12, box.center().y()))
                painter.setPen(QColor(colours.text))
                painter.drawText(
                    box.adjusted(_SAMPLE_PX, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name
                )

    def _paint_sample(self, painter: QPainter, series: Series, centre: QPoint) -> None:
        painter.save()
        painter.translate(centre)
        if series is _PAPER:
            drawSymbol(painter, CROSS, 10, QPen(QColor(theme.current().text), 0), QBrush())
        elif self._bars:
            painter.fillRect(-2, -5, 14, 11, series_colour(series))
        else:
            painter.setPen(series_pen(series))
            painter.drawLine(-13, 0, 13, 0)
            symbol, fill = series_symbol(series)
            drawSymbol(painter, symbol, 8, QPen(series_colour(series), 0), QBrush(fill))
        painter.restore()

    def _fit(self) -> None:
        self.setFixedHeight(max((box.bottom() + 3 for box in self._boxes()), default=0))
        self.update()

    def _boxes(self) -> list[QRect]:
        metrics = QFontMetrics(self._font)
        widest = max((metrics.horizontalAdvance(each.name) for each in self._entries), default=0)
        size = QSize(_SAMPLE_PX + widest + 12, metrics.height() + 2)
        columns = max(1, min(len(self._entries), (self.width() - 8) // size.width()))
        left = max(8, (self.width() - columns * size.width()) // 2)
        places = (divmod(n, columns) for n in range(min(len(self._entries), columns * _MOST_LINES)))
        return [QRect(QPoint(left + x * size.width(), y * size.height()), size) for y, x in places]
