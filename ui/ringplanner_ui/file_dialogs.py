"""File dialogs that remember their folder and add the suffix of the chosen type."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from ringplanner_ui.export_writer import EXPORT_FAILED
from ringplanner_ui.widgets import messages


class FileDialogs:
    """A method that asks for one path returns None when the user cancels."""

    def __init__(self, parent: QWidget, preferences: QSettings) -> None:
        self._parent, self._preferences = parent, preferences

    def to_open(self, title: str, filters: str) -> Path | None:
        """An existing file. `filters` is in Qt's form: "Tables (*.csv *.tsv);;All files (*)"."""
        dialog = self._dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setNameFilter(filters)
        return self._run(dialog)

    def to_open_several(self, title: str, filters: str) -> list[Path]:
        """Existing files, of which there are none when the user cancels."""
        dialog = self._dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.setNameFilter(filters)
        return self._chosen(dialog)

    def to_save(self, title: str, name: str, types: Mapping[str, str]) -> Path | None:
        """A file to write, proposed as `name`. `types` maps suffixes to their descriptions."""
        suffixes = {f"{text} (*{suffix})": suffix for suffix, text in types.items()}
        first = next(iter(types))
        dialog = self._dialog(title)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(suffixes))
        dialog.setDefaultSuffix(first)
        dialog.filterSelected.connect(
            lambda text: dialog.setDefaultSuffix(suffixes.get(text, first))
        )
        dialog.selectFile(file_name(name) + first)
        return self._run(dialog)

    def to_export(self, title: str, name: str, types: Mapping[str, str]) -> Path | None:
        """Like `to_save` where the suffix decides the format, so that any other is refused."""
        path = self.to_save(title, name, types)
        if path and path.suffix.lower() not in types:
            message = f"The name “{path.name}” must end in {' or '.join(types)}."
            messages.show_error(self._parent, EXPORT_FAILED, message)
            return None
        return path

    def folder(self, title: str) -> Path | None:
        """An existing folder."""
        dialog = self._dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        return self._run(dialog)

    def _dialog(self, title: str) -> QFileDialog:
        return QFileDialog(self._parent, title, str(self._preferences.value("folder", "")))

    def _run(self, dialog: QFileDialog) -> Path | None:
        return next(iter(self._chosen(dialog)), None)

    def _chosen(self, dialog: QFileDialog) -> list[Path]:
        paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
        dialog.deleteLater()
        if paths:
            self._preferences.setValue("folder", str(paths[0].parent))
        return paths


def file_name(text: str) -> str:
    """`text` as the name of a file on any system."""
    return re.sub(r'[\s<>:"/\\|?*]+', " ", text).strip(" .")[:80] or "Untitled"
