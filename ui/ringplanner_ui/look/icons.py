"""Line icons, tinted to suit the theme."""

from functools import cache, lru_cache
from importlib.resources import files

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QWidget

from ringplanner_ui.look import theme


@cache
def pixmap(name: str, colour: str, pixels: int) -> QPixmap:
    """A square picture of the icon `name`."""
    picture = QPixmap(pixels, pixels)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        _renderer(name, colour).render(painter)
    return picture


def icon(name: str, colour: str = "") -> QIcon:
    """The icon `name`, in `colour` or else in the colour of text."""
    colours = theme.current()
    result = QIcon()
    for pixels in (16, 20, 32, 40):
        result.addPixmap(pixmap(name, colour or colours.text, pixels))
        result.addPixmap(pixmap(name, colours.disabled, pixels), QIcon.Mode.Disabled)
    return result


def application_icon() -> QIcon:
    """The icon of the window and the task bar."""
    result = QIcon()
    for pixels in (16, 32, 64, 128):
        result.addPixmap(pixmap("ringplanner", "", pixels))
    return result


def set_icon(target: QAction | QAbstractButton, name: str, colour: str = "") -> None:
    """Give `target` an icon that `retint` keeps in step with the theme."""
    target.setProperty("icon_name", name)
    target.setProperty("icon_colour", colour)
    target.setIcon(icon(name, colour))


def retint(window: QWidget) -> None:
    """Redraw the icons in `window` after a change of theme."""
    targets: list[QAction | QAbstractButton] = [
        *window.findChildren(QAction),
        *window.findChildren(QAbstractButton),
    ]
    for target in targets:
        if name := target.property("icon_name"):
            target.setIcon(icon(name, target.property("icon_colour")))


@lru_cache(maxsize=2)
def _renderer(name: str, colour: str) -> QSvgRenderer:
    source = (files("ringplanner_resources") / "icons" / f"{name}.svg").read_bytes()
    return QSvgRenderer(QByteArray(source.replace(b"currentColor", colour.encode())))
