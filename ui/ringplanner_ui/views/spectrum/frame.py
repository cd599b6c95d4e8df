"""Where slices and fibres lie in the picture of the spectrum."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF


@dataclass(frozen=True)
class Frame:
    """`box` holds the slices from `first` to `first + span`, and rows from `scrolled` pixels on."""

    box: QRectF
    first: float
    span: float
    row_height: float
    scrolled: float

    @property
    def slice_width(self) -> float:
        """Pixels to a slice."""
        return self.box.width() / self.span

    def x(self, slice_number: float) -> float:
        """The left edge of a slice."""
        return self.box.left() + (slice_number - self.first) * self.slice_width

    def y(self, row: float) -> float:
        """The top of a row."""
        return self.box.top() + row * self.row_height - self.scrolled

    def slice_at(self, point: QPointF) -> float:
        """The position in the band, in slices."""
        return self.first + (point.x() - self.box.left()) / self.slice_width

    def row_at(self, point: QPointF) -> int:
        """The row, which may be beyond the last."""
        return math.floor((point.y() - self.box.top() + self.scrolled) / self.row_height)

    def rows(self, count: int) -> range:
        """The rows in sight."""
        last = self.row_at(self.box.bottomLeft())
        return range(max(0, self.row_at(self.box.topLeft())), min(count, last + 1))


def round_step(at_least: float) -> float:
    """The smallest of 1, 2, 5, 10, … (or a tenth of one, and so on) that is large enough."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= at_least)
