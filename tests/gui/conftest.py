import gc
import threading
from collections import deque

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.gui.driver import Driver
from venueplanner.gui import dialogs
from venueplanner.gui.state import judge
from venueplanner.gui.window import Window
from venueplanner.venue import generators
from venueplanner.venue.model import AccessPoint, Venue


@pytest.fixture(autouse=True)
def collect_on_this_thread():
    """As the application does, or a worker could destroy an earlier test's widgets."""
    gc.disable()
    yield
    gc.collect(1)
    gc.enable()


@pytest.fixture(autouse=True)
def verdict_on_demand(monkeypatch):
    """Judging a full house after every edit would double the suite's time. See Driver.judge."""
    monkeypatch.setattr(judge, "DELAY_MS", 3_600_000)


@pytest.fixture
def answers(monkeypatch):
    """What the user will say to the next questions and file dialogs, in order."""
    queue = deque()
    for name in ("ask", "ask_number", "file_to_open", "file_to_write"):
        monkeypatch.setattr(dialogs, name, lambda *args: queue.popleft())
    monkeypatch.setattr("venueplanner.gui.report_dialog.ReportDialog.exec", lambda self: 1)
    return queue


@pytest.fixture
def open_window(qtbot, answers):
    """Fails the test on an error dialog that it did not read, or on a thread left running."""
    drivers = []

    def make():
        window = Window()
        window.showNormal()
        window.resize(1366, 740)
        drivers.append(Driver(qtbot, window))
        drivers[-1].activate()
        return drivers[-1]

    yield make
    unread = [text for driver in drivers for text in driver.messages()]
    for driver in drivers:
        answers.clear()
        answers.append("Discard")
        driver.window.close()
        driver.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not unread
    assert not [t for t in threading.enumerate() if t.name.startswith("venueplanner")]
    assert not [w for w in QApplication.topLevelWidgets() if isinstance(w, Window)]


@pytest.fixture
def hall():
    """Two blocks of 5 by 6 seats, a metre apart each way, and two APs."""
    style = generators.RowStyle(seat_pitch_m=1.0)
    left, right = (
        generators.seated(generators.block((x, 4), (x + 4, 9), (0, 0), style), style, name)
        for name, x in (("Left", -6), ("Right", 2))
    )
    return Venue(left + right, (AccessPoint("AP1", 0, 2, 5), AccessPoint("AP2", 0, 12, 5)))


@pytest.fixture
def user(open_window, hall):
    driver = open_window()
    driver.load(hall)
    return driver


@pytest.fixture
def blank(open_window):
    driver = open_window()
    driver.load(Venue())
    return driver
