"""Any view as a PNG or an SVG picture."""

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, QSize
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from ringplanner_ui.look import theme

_PNG_SCALE = 2


def picture_bytes(view: QWidget, *, svg: bool) -> bytes:
    """The content of a picture file.

    A view may define `paint_picture(painter)` and `picture_size()`, to leave out its controls or
    to include what is scrolled out of sight. Any other is drawn as it is on the screen.
    """
    size: QSize = getattr(view, "picture_size", view.size)()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if svg:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # 1.1 can clip.
        generator.setOutputDevice(buffer)
        generator.setResolution(view.logicalDpiX())
        generator.setSize(size)
        generator.setViewBox(QRect(QPoint(), size))
        generator.setTitle("ringplanner")
        _paint(view, generator, size)
    else:
        image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_SCALE)
        image.setDotsPerMeterX(round(view.logicalDpiX() / 0.0254))
        image.setDotsPerMeterY(round(view.logicalDpiY() / 0.0254))
        _paint(view, image, size)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _paint(view: QWidget, device: QPaintDevice, size: QSize) -> None:
    with QPainter(device) as painter:
        painter.fillRect(QRect(QPoint(), size), QColor(theme.current().surface))
        if own := getattr(view, "paint_picture", None):
            own(painter)
        else:
            view.render(painter, QPoint())
