"""One path's link budget, set out like a bill."""

from PySide6.QtCore import QEvent, QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from venueplanner.drawing.strokes import LEFT, RIGHT, pen, text
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.propagation.seat_paths import SeatPath, SeatSignal
from venueplanner.report.path_budget import BudgetLine, body_name, budget_lines, rate_words, signed

_LINE_PX, _TERM_PX, _AMOUNT_PX = 15, 64, 70
_HELP = (
    "What the AP radiates along its aim (EIRP), and each gain and loss on the way.\n"
    "The signal sets the 802.11ad modulation and coding scheme (MCS), and so the rate."
)


class LinkBudgetView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[BudgetLine] = []
        self._shown: tuple[SeatSignal, SeatPath] | None = None

    def show_path(self, found: SeatSignal, path: SeatPath) -> None:
        self.lines, self._shown = budget_lines(found, path), (found, path)
        self.setFixedHeight(_LINE_PX * (len(self.lines) + 1) + 14)
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and self._shown:
            found, path = self._shown
            each = ", ".join(f"{body_name(found, seat)} {db:.1f} dB" for seat, db in path.bodies)
            self.setToolTip(plain_tip(f"{_HELP}\nBodies: {each or 'none'}."))
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        theme, path = current_theme(), self._shown[1]
        with QPainter(self) as painter:
            for row, line in enumerate(self.lines):
                plus, unit = "+" * (row > 0 and line.amount_db > 0), " dB" if row else " dBm"
                amount = plus + signed(line.amount_db) + unit
                self._paint_line(painter, row * _LINE_PX, line.term, line.detail, amount)
            top_px = len(self.lines) * _LINE_PX + 2
            painter.setPen(pen(theme.line))
            painter.drawLine(QPointF(0, top_px), QPointF(self.width(), top_px))
            total, verdict = (
                f"{signed(path.signal_dbm)} dBm",
                theme.ink if path.mcs else theme.warning,
            )
            self._paint_line(painter, top_px + 3, "Signal", rate_words(path), total, verdict)

    def _paint_line(
        self, painter: QPainter, top_px: float, term: str, detail: str, amount: str,
        verdict_colour: str = "",
    ) -> None:  # fmt: skip
        theme, bold = current_theme(), bool(verdict_colour)
        box = QRectF(0, top_px, self.width(), _LINE_PX)
        text(painter, box, term, theme.ink, 11, LEFT, bold=bold)
        middle = box.adjusted(_TERM_PX, 0, -_AMOUNT_PX, 0)
        text(painter, middle, detail, verdict_colour or theme.muted, 11)
        text(painter, box, amount, theme.ink, 11, RIGHT, bold=bold)
