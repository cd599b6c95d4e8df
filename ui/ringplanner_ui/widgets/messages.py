"""Message boxes that show their text as it is, whatever it holds."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from ringplanner_ui.look import icons, theme


def show_error(parent: QWidget | None, title: str, message: str, details: str = "") -> None:
    """Say what went wrong, and wait until it has been read."""
    box = _box(parent, "warning", title, message)
    box.setDetailedText(details)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, title: str, message: str, *answers: str) -> str:
    """The answer chosen. The first is the default, and Escape gives the last."""
    box = _box(parent, "info", title, message)
    role = QMessageBox.ButtonRole
    roles = [role.AcceptRole, *[role.DestructiveRole] * (len(answers) - 2), role.RejectRole]
    buttons = [box.addButton(answer, each) for answer, each in zip(answers, roles, strict=False)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), answers[-1])


def _box(parent: QWidget | None, icon: str, title: str, message: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("ringplanner")
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setText(f"<b>{escape(title)}</b><p style='white-space:pre-wrap'>{escape(message)}</p>")
    colours = theme.current()
    colour = colours.fault if icon == "warning" else colours.accent
    box.setIconPixmap(icons.icon(icon, colour).pixmap(32, 32))
    return box
