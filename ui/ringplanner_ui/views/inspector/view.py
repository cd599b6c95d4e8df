"""The inspector's widget."""

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QTextBrowser

from ringplanner_ui.document import Document
from ringplanner_ui.selection import Selection
from ringplanner_ui.views.inspector.subjects import describe
from ringplanner_ui.widgets.controls import column
from ringplanner_ui.widgets.panel import Panel


class Inspector(Panel):
    """Describes the selection. Its links select what they name."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._targets: list[Selection] = []
        self._subject = Selection()
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Inspector")
        self.text.document().setDocumentMargin(12)
        self.text.anchorClicked.connect(self._follow_link)
        self.setLayout(column(self.text))
        self.follow(document.scenario_changed, document.shown_changed, document.selection_changed)

    def refresh(self) -> None:
        page, bar = describe(self._document), self.text.verticalScrollBar()
        scrolled = bar.value() if self._subject == self._document.selection else 0
        self._subject, self._targets = self._document.selection, page.targets
        self.text.setHtml(page.html())
        bar.setValue(scrolled)

    def _follow_link(self, address: QUrl) -> None:
        self._document.select(self._targets[int(address.toString())])
