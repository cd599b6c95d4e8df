"""A coloured strip with a message and buttons."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QPushButton

from ringplanner_ui import wording
from ringplanner_ui.widgets.controls import label, restyle, row

_LONGEST = 320


class Banner(QFrame):
    """It takes no room while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self._row = row(spacing=6)
        self._row.setContentsMargins(12, 4, 6, 4)
        self._row.addWidget(self.text, 1)
        self.setLayout(self._row)
        self.setMinimumHeight(28)
        self.hide()

    def add_button(self, text: str, run: Callable[[], object]) -> QPushButton:
        """Add a button on the right."""
        button = QPushButton(text)
        button.clicked.connect(lambda: run())
        self._row.addWidget(button)
        return button

    def say(self, text: str, tone: str = "info") -> None:
        """Show `text` in the tone "info", "good", "warning" or "fault". No text hides the strip."""
        self.text.setText(wording.shortened(text, _LONGEST))
        self.setToolTip(wording.tooltip(text) if len(text) > _LONGEST else "")
        restyle(self, "tone", tone)
        self.setVisible(bool(text))
