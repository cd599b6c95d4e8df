"""What a view shows while it has nothing to show."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from ringplanner_ui.look import icons, theme
from ringplanner_ui.widgets.controls import scaled_font


class EmptyState(QStackedWidget):
    """Holds `content`, or in its place an icon, a title and a line of advice."""

    def __init__(self, content: QWidget, icon: str) -> None:
        super().__init__()
        self._notice = _Notice(icon)
        self.addWidget(self._notice)
        self.addWidget(content)

    def show_content(self) -> None:
        """Show the view."""
        self.setCurrentIndex(1)

    def show_notice(self, title: str, advice: str) -> None:
        """Show the notice."""
        self._notice.setAccessibleName(title)
        self._notice.setAccessibleDescription(advice)
        self._notice.update()
        self.setCurrentIndex(0)


class _Notice(QWidget):
    def __init__(self, icon: str) -> None:
        super().__init__()
        self._icon = icon

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        width = min(self.width() - 36, 420)
        left, top = (self.width() - width) // 2, max(4, self.height() // 2 - 62)
        flags = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
        picture = icons.pixmap(self._icon, colours.disabled, round(36 * self.devicePixelRatioF()))
        with QPainter(self) as painter:
            painter.drawPixmap(QRect(self.width() // 2 - 18, top, 36, 36), picture)
            painter.setFont(scaled_font(self.font(), 1.1, bold=True))
            painter.drawText(QRect(left, top + 44, width, 24), flags, self.accessibleName())
            painter.setFont(self.font())
            painter.setPen(QColor(colours.muted))
            painter.drawText(QRect(left, top + 68, width, 90), flags, self.accessibleDescription())
