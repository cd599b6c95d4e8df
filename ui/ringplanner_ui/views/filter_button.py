"""The menu that sets the shared filter of lightpaths."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton

from ringplanner.domain.demands import Direction
from ringplanner_ui import wording
from ringplanner_ui.document import Document
from ringplanner_ui.selection import LightpathFilter
from ringplanner_ui.widgets.controls import action, menu_button


def filter_button(document: Document) -> QToolButton:
    """A button that says when a filter is on."""
    button = menu_button("Filter", "filter")
    button.setToolTip("Choose the lightpaths that the ring and the spectrum show")
    button.menu().aboutToShow.connect(partial(_fill, button.menu(), document))

    def refresh() -> None:
        button.setText("Filter is on" if document.filter else "Filter")
        button.setDown(bool(document.filter))
        button.setEnabled(document.has_plan)

    document.filter_changed.connect(refresh)
    document.shown_changed.connect(refresh)
    refresh()
    return button


def _fill(menu: QMenu, document: Document) -> None:
    now, inspection = document.filter, document.inspection
    for submenu in menu.findChildren(QMenu):
        submenu.deleteLater()
    menu.clear()

    def add(to: QMenu, text: str, ticked: bool, new: LightpathFilter) -> None:
        entry = action(to, wording.menu_text(text), partial(document.set_filter, new))
        entry.setCheckable(True)
        entry.setChecked(ticked)
        to.addAction(entry)

    add(menu, "All lightpaths", not now, LightpathFilter())
    menu.addSeparator()
    for name in sorted({name for e in inspection.lightpaths.values() for name in e.modulations}):
        hidden = now.hidden_modulations
        add(menu, name, name not in hidden, replace(now, hidden_modulations=hidden ^ {name}))
    menu.addSeparator()
    for direction in Direction if inspection.scenario.network.ring_order else ():
        on = now.direction is direction
        new = replace(now, direction=None if on else direction)
        add(menu, f"{direction.capitalize()} only", on, new)
    on = now.regenerated_only
    add(menu, "Regenerated only", on, replace(now, regenerated_only=not on))
    on = now.shared_only
    add(menu, "Shared by several demands only", on, replace(now, shared_only=not on))
    sites = menu.addMenu("With equipment at")
    add(sites, "Any site", now.site is None, replace(now, site=None))
    for site in inspection.scenario.network.nodes:
        add(sites, wording.shortened(site), now.site == site, replace(now, site=site))
