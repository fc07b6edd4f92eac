"""Using the window as a person does: with the mouse and the keyboard."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QMessageBox

from venueplanner.drawing.viewport import Viewport
from venueplanner.files.project.model import Project
from venueplanner.workspace.kinds import VERDICT

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
PATIENCE_MS = 240_000  # the first use of a kernel compiles it


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.plan, self.workspace = window.plan, window.workspace

    @property
    def venue(self):
        return self.workspace.venue

    @property
    def selection(self):
        return self.workspace.selection

    def settle(self):
        """Until the workers are idle and the panels have caught up, which may start more work."""
        for _ in range(3):
            self.qtbot.waitUntil(lambda: self.workspace.jobs.idle, timeout=PATIENCE_MS)
            QTest.qWait(1)
        self.qtbot.waitUntil(lambda: self.workspace.jobs.idle, timeout=PATIENCE_MS)

    def judge(self):
        """The verdict, without waiting out the delay that follows an edit."""
        self.workspace.judge.start()
        self.settle()
        return self.workspace.current(VERDICT)

    def load(self, venue, **parts):
        """At 20 pixels a metre, so that every twentieth of a metre can be clicked exactly."""
        self.workspace.load(Project(venue, **parts))
        self.plan.look(Viewport(self.plan.width(), self.plan.height(), -15, 18, 20))
        self.settle()

    def px(self, at_m):
        return self.plan.viewport.point(at_m).toPoint()

    def hover(self, at_m):
        QTest.mouseMove(self.plan, self.px(at_m))

    def click(self, *points_m, keys=PLAIN):
        for at_m in points_m:
            self.hover(at_m)
            QTest.mouseClick(self.plan, LEFT, keys, self.px(at_m))

    def double_click(self, at_m, keys=PLAIN):
        self.click(at_m, keys=keys)
        QTest.mouseDClick(self.plan, LEFT, keys, self.px(at_m))
        QTest.mouseRelease(self.plan, LEFT, keys, self.px(at_m))

    def drag(self, *points_m, keys=PLAIN, button=LEFT, release=True):
        pixels = [self.px(at_m) for at_m in points_m]
        self.drag_on(self.plan, *pixels, keys=keys, button=button, release=release)

    def drag_on(self, widget, *pixels, keys=PLAIN, button=LEFT, release=True):
        pixels = [at.toPoint() if isinstance(at, QPointF) else at for at in pixels]
        QTest.mousePress(widget, button, keys, pixels[0])
        for at in pixels[1:]:
            QTest.mouseMove(widget, at)
        if release:
            QTest.mouseRelease(widget, button, keys, pixels[-1])

    def release(self, at_m):
        QTest.mouseRelease(self.plan, LEFT, PLAIN, self.px(at_m))

    def drag_ap_to(self, at_m, release=True):
        palette = self.window.panels.ap_palette
        end = palette.mapFromGlobal(self.plan.mapToGlobal(self.px(at_m)))
        self.drag_on(palette, QPoint(20, 10), end - QPoint(9, 9), end, release=release)
        return end

    def press(self, button):
        QTest.mouseClick(button, LEFT)

    def tool(self, name):
        self.press(self.window.panels.toolbox.buttons[name])
        self.settle()

    def key(self, key, keys=PLAIN):
        self.activate()
        self.plan.setFocus()
        QTest.keyClick(self.plan, key, keys)

    def menu(self, name):
        assert self.window.menus.actions[name].isEnabled()
        self.window.menus.actions[name].trigger()
        self.settle()

    def enter(self, editor, text):
        self.settle()
        assert editor.isVisible()
        if isinstance(editor, QComboBox):
            editor.showPopup()
            editor.view().setCurrentIndex(editor.model().index(editor.findText(text), 0))
            QTest.keyClick(editor.view(), Qt.Key.Key_Return)
        else:
            editor.selectAll()
            QTest.keyClick(editor, Qt.Key.Key_Delete)
            QTest.keyClicks(editor, text)
            QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()

    def click_row(self, table, line):
        at = table.visualRect(table.model().index(line, 0)).center()
        QTest.mouseClick(table.viewport(), LEFT, PLAIN, at)
        self.settle()

    def show(self, panel):
        self.window.panels.show_results(panel)
        self.settle()
        return panel

    def messages(self):
        """The text of the open message boxes, which are then closed."""
        boxes = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.close()
        if boxes:
            self.activate()
        return texts

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(lambda: QApplication.activeWindow() is self.window)

    def pixel(self, at_m):
        return self.plan.grab().toImage().pixelColor(self.px(at_m)).name()
