"""Exports of the plan, the scenario and the views."""

from functools import partial

from PySide6.QtCore import QObject

from ringplanner.files.atomic import write_file
from ringplanner.files.plan_file import write_plan
from ringplanner.files.scenario_file import write_scenario
from ringplanner_ui import wording
from ringplanner_ui.main_window import Area
from ringplanner_ui.widgets import messages
from ringplanner_ui.widgets.controls import action
from ringplanner_ui.widgets.panel import Panel
from ringplanner_ui.widgets.pictures import picture_bytes
from ringplanner_ui.workbench import Workbench

_FAILED = "The export failed"


class Exporting(QObject):
    """A plan is always exported with the scenario that it was solved for."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        add = partial(workbench.add_action, "File/export")
        tip = "Export the plan as CSV files, one for each table"
        self._for_plans = (
            add("Export &CSV…", self._export_csv, icon="export", keys="Ctrl+E", tip=tip),
            add("Export &plan as JSON…", self._export_plan),
        )
        add("Export sc&enario as JSON…", self._export_scenario, tip="For the command line")
        self._pictures = workbench.add_submenu("File/export", "Export p&icture")
        self._pictures.aboutToShow.connect(self._list_views)
        workbench.add_tool("file", self._for_plans[0])
        self._document.shown_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for entry in self._for_plans:
            entry.setEnabled(self._document.shown is not None)

    def _export_csv(self) -> None:
        from ringplanner.files.csv_export import export_csv  # Late: the window opens sooner.

        workbench, shown = self._workbench, self._document.shown
        if shown is None or not (folder := workbench.files.folder("Export CSV files into")):
            return
        if (folder / "summary.csv").exists():
            message = f"{folder} holds the CSV files of an earlier export."
            if (
                messages.ask(workbench.window, "Replace them?", message, "Replace", "Cancel")
                == "Cancel"
            ):
                return
        with workbench.reporting(_FAILED):
            paths = export_csv(shown.scenario, shown.plan, folder)
            self._done(f"{wording.counted(len(paths), 'file')} to {folder}", of_plan=True)

    def _export_plan(self) -> None:
        shown, files = self._document.shown, self._workbench.files
        if shown and (path := files.to_save("Export plan", shown.name, {".json": "Plan"})):
            with self._workbench.reporting(_FAILED):
                write_plan(shown.plan, path)
                self._done(str(path), of_plan=True)

    def _export_scenario(self) -> None:
        scenario, files = self._document.scenario, self._workbench.files
        if path := files.to_save("Export scenario", scenario.name, {".json": "Scenario"}):
            with self._workbench.reporting(_FAILED):
                write_scenario(scenario, path)
                self._done(str(path))

    def _list_views(self) -> None:
        menu = self._pictures
        menu.clear()
        for area in (Area.CENTRE, Area.RESULTS, Area.DETAILS, Area.INPUTS):
            for panel in self._workbench.window.tabs[area].panels:
                text = f"{wording.menu_text(panel.accessibleName())}…"
                menu.addAction(action(menu, text, partial(self._export_picture, panel)))
            menu.addSeparator()

    def _export_picture(self, panel: Panel) -> None:
        workbench, title = self._workbench, panel.accessibleName()
        workbench.show_panel(panel)
        name = f"{self._document.scenario.name} {title.lower()}"
        types = {".png": "PNG picture", ".svg": "SVG drawing"}
        if not (path := workbench.files.to_save(f"Export {title}", name, types)):
            return
        if path.suffix.lower() not in types:
            message = f"The name “{path.name}” must end in .png or .svg."
            messages.show_error(workbench.window, _FAILED, message)
            return
        with workbench.reporting(_FAILED):
            write_file(path, picture_bytes(panel.picture(), svg=path.suffix.lower() == ".svg"))
            self._done(str(path))

    def _done(self, what: str, *, of_plan: bool = False) -> None:
        stale = of_plan and self._document.out_of_date
        remark = " The plan is out of date: its figures are for its own inputs." * stale
        self._workbench.notify(f"Exported {what}.{remark}")
