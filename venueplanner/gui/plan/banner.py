"""One line over the plan: a message, a tool's hint, or what to do next."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from venueplanner.core.progress import compiling
from venueplanner.drawing.legend import LEGEND_WIDTH_PX
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.workspace.kinds import PROPOSAL


class Banner(QLabel):
    def __init__(self, workspace: Workspace, plan: QWidget) -> None:
        super().__init__(plan, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._workspace, self._plan, self._message = workspace, plan, ""
        self._compiling_polls = 0
        self.setProperty("role", "banner")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(lambda: self.say(""))
        poll = QTimer(self, interval=250)
        poll.timeout.connect(self._watch_compiler)
        poll.start()
        workspace.said.connect(self.say)
        workspace.loaded.connect(lambda: self.say(""))
        workspace.changed.connect(self._refresh)
        plan.installEventFilter(self)

    def say(self, message: str) -> None:
        self._message = message
        if message:
            self._expiry.start(4000 + 50 * len(message))
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _watch_compiler(self) -> None:
        # It lingers over the short gaps between one kernel and the next.
        self._compiling_polls = 3 if compiling.is_set() else max(self._compiling_polls - 1, 0)
        self._refresh()

    def _words(self) -> str:
        workspace = self._workspace
        if self._message:
            return self._message
        if self._compiling_polls:
            return "Compiling the model for this computer. This happens once, and takes a moment."
        if workspace.analysis and workspace.analysis.problem:
            return workspace.analysis.problem
        if workspace.viewing.tool != "select":
            return f"{TOOLS[workspace.viewing.tool].hint} Escape cancels."
        if not len(workspace.venue.seats):
            return "Draw seats with Block or Curve on the left, or drop a seat layout here."
        if not workspace.venue.aps and not workspace.current(PROPOSAL):
            return "Drag an AP from the left onto the plan, or have them placed under Place APs."
        return ""

    def _refresh(self) -> None:
        if (words := self._words()) != self.text():
            self.setText(words)
            self.setVisible(bool(words))
            self._place()

    def _place(self) -> None:
        room_px = max(self._plan.width() - LEGEND_WIDTH_PX - 28, 160)
        width_px = min(self.fontMetrics().horizontalAdvance(self.text()) + 34, room_px)
        self.setGeometry(8, 8, width_px, self.heightForWidth(width_px))
