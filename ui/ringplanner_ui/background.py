"""A slow calculation that leaves the window free."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer

from ringplanner.domain.errors import RingplannerError

Value = TypeVar("Value")


def in_background(
    owner: QObject,
    work: Callable[[], Value],
    done: Callable[[Value], object],
    failed: Callable[[str], object],
) -> None:
    """Run `work`, which must not touch Qt. Its outcome is dropped if `owner` goes first."""
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    def look() -> None:
        if not future.done():
            return
        timer.stop()
        timer.deleteLater()
        try:
            value = future.result()
        except RingplannerError as error:
            failed(str(error))
        except MemoryError:
            failed("There was not enough memory.")
        else:
            done(value)

    threading.Thread(target=run, name="background", daemon=True).start()
    timer = QTimer(owner, interval=50)
    timer.timeout.connect(look)
    timer.start()
