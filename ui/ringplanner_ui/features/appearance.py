"""The choice of theme."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QActionGroup, QGuiApplication

from ringplanner_ui.look import icons, theme
from ringplanner_ui.widgets.controls import action
from ringplanner_ui.workbench import Workbench

_CHOICES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


class Appearance(QObject):
    """Light, dark, or following the desktop."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        chosen = str(workbench.preferences.value("theme"))
        self._choice = chosen if chosen in _CHOICES else "system"
        menu, group = workbench.add_submenu("View/look", "&Theme"), QActionGroup(self)
        for choice, text in _CHOICES.items():
            entry = action(menu, text, partial(self.choose, choice))
            entry.setCheckable(True)
            entry.setChecked(choice == self._choice)
            menu.addAction(group.addAction(entry))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self.choose(self._choice)

    def choose(self, choice: str) -> None:
        """Use and remember "system", "light" or "dark"."""
        self._choice = choice
        self._workbench.preferences.setValue("theme", choice)
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        # This makes the title bar and the system's dialogs follow, where the system can.
        QGuiApplication.styleHints().setColorScheme(schemes.get(choice, Qt.ColorScheme.Unknown))
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self._choice == "dark" or (self._choice == "system" and system_is_dark)
        theme.apply(theme.DARK if dark else theme.LIGHT)
        icons.retint(self._workbench.window)
