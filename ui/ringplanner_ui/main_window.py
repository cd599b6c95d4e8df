"""The window's frame: menus, a tool bar and four areas. Features fill it through the workbench."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QToolBar, QWidget

from ringplanner_ui.look import icons
from ringplanner_ui.widgets.controls import column, page
from ringplanner_ui.widgets.panel_tabs import PanelTabs


class Area(StrEnum):
    """Where a panel goes."""

    INPUTS = "Inputs"
    CENTRE = "Centre"
    RESULTS = "Results"
    DETAILS = "Details"


class MainWindow(QMainWindow):
    """`may_close` is asked before closing, and `closed` is emitted once that is certain."""

    closed = Signal()
    files_dropped = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.may_close: Callable[[], bool] = lambda: True
        self.setWindowIcon(icons.application_icon())
        self.setAcceptDrops(True)
        self.tool_bar = QToolBar("Tools", movable=False, iconSize=QSize(20, 20))
        self.tool_bar.setObjectName("tools")
        self.addToolBar(self.tool_bar)
        self.tabs = {area: PanelTabs(discreet=area is Area.CENTRE) for area in Area}
        self.banners = column(spacing=1)
        self.setCentralWidget(page(column(self.banners, self.tabs[Area.CENTRE], spacing=0)))
        self.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        self.docks = {area: self._dock(area) for area in Area if area is not Area.CENTRE}
        self.statusBar().setSizeGripEnabled(False)
        self.resize(QSize(1500, 940).boundedTo(self.screen().availableSize()))

    def reset_layout(self) -> None:
        """Put the areas where they are on the first start."""
        side = Qt.DockWidgetArea
        places = (side.LeftDockWidgetArea, side.BottomDockWidgetArea, side.RightDockWidgetArea)
        for dock, place in zip(self.docks.values(), places, strict=True):
            dock.setFloating(False)
            self.addDockWidget(place, dock)
            dock.show()
        inputs, results, details = self.docks.values()
        widths = [min(430, self.width() // 3), max(272, self.width() // 5)]
        self.resizeDocks([inputs, details], widths, Qt.Orientation.Horizontal)
        self.resizeDocks([results], [round(self.height() * 0.32)], Qt.Orientation.Vertical)

    def set_movable(self, movable: bool) -> None:
        """Give the areas title bars to drag them by, or take those away to save room."""
        for dock in self.docks.values():
            if old := dock.titleBarWidget():
                old.deleteLater()
            if not movable:
                dock.setFloating(False)
            dock.setTitleBarWidget(None if movable else QWidget(dock))  # type: ignore[arg-type]

    def createPopupMenu(self) -> QMenu:
        """Qt's own would offer to hide the tool bar, and with it the key figures."""
        menu = QMenu(self)
        menu.addActions([dock.toggleViewAction() for dock in self.docks.values()])
        return menu

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_close())
        if event.isAccepted():
            self.closed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.files_dropped.emit(_paths(event.mimeData()))

    def _dock(self, area: Area) -> QDockWidget:
        dock = QDockWidget(area, self)
        dock.setObjectName(area)
        dock.setWidget(self.tabs[area])
        return dock


def _paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
