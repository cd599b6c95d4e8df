"""The real window, off screen, with checks that nothing outlives it."""

import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import gc
import subprocess
import threading

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from ringplanner_ui.app import create_workbench
from tests.ui.user import User


@pytest.fixture
def processes(monkeypatch):
    """Every process that the test starts."""
    started = []
    original = subprocess.Popen.__init__

    def record(self, *args, **kwargs):
        original(self, *args, **kwargs)
        started.append(self)

    monkeypatch.setattr(subprocess.Popen, "__init__", record)
    return started


@pytest.fixture
def launch(qtbot, tmp_path, processes):
    """Starts a window and gives its user. All windows of a test share one state folder."""
    threads, widgets = set(threading.enumerate()), len(QApplication.topLevelWidgets())
    users = []
    gc.disable()  # As in the application: Qt objects must not be collected in another thread.

    def start():
        workbench = create_workbench(tmp_path / "state")
        if not workbench.preferences.contains("geometry"):
            workbench.window.setWindowState(Qt.WindowState.WindowNoState)
            workbench.window.resize(1366, 768)
            workbench.window.reset_layout()
        users.append(User(workbench, qtbot))
        users[-1].come_back()
        return users[-1]

    yield start

    surprises = [text for user in users for text in user.surprises]
    while users:
        users.pop().leave()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    assert surprises == []
    assert [process.args for process in processes if process.poll() is None] == []
    qtbot.waitUntil(lambda: set(threading.enumerate()) <= threads, timeout=2000)
    if len(QApplication.topLevelWidgets()) > widgets:
        gc.collect()
    assert len(QApplication.topLevelWidgets()) <= widgets


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def workbench(user):
    return user.workbench


@pytest.fixture
def document(user):
    return user.document
