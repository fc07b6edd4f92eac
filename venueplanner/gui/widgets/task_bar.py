"""Progress and Cancel for one lane of background work."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from venueplanner.core.progress import Progress, Step
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.widgets.basic import button, label, row


class TaskBar(QWidget):
    """Visible only while its lane is busy."""

    def __init__(self, jobs: Jobs, lane: str, first_words: str = "Starting") -> None:
        super().__init__()
        self._jobs, self._lane, self._first_words = jobs, lane, first_words
        self.stage = label(first_words, "hint", wrap=False)
        self._bar = QProgressBar(textVisible=False, maximum=1000)
        self._bar.setFixedWidth(90)
        self.cancel = button("Cancel", "Stop this work.", partial(jobs.cancel, lane))
        self.setLayout(row(self.stage, self._bar, self.cancel))
        self.hide()
        self._fraction, self._due = 0.0, QTimer(self, singleShot=True)
        self._due.timeout.connect(lambda: self._bar.setValue(round(1000 * self._fraction)))
        jobs.changed.connect(self._follow)
        jobs.stepped.connect(self._show)

    @property
    def busy(self) -> bool:
        return self._jobs.is_busy(self._lane)

    def start(
        self,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        partly_done: Callable[[Step], None] = lambda step: None,
    ) -> None:
        """`partly_done` hears of each step that carries a result so far."""

        def follow(step: Step) -> None:
            if step.partial is not None:
                partly_done(step)

        self._jobs.start(self._lane, work, done, progress=follow)

    def _show(self, lane: str, step: Step) -> None:
        if lane == self._lane:
            self.stage.setText(step.stage)
            # Later, since setValue repaints at once, and several steps may come together.
            self._fraction = step.fraction
            self._due.start()

    def _follow(self) -> None:
        if self.busy == self.isHidden():
            self.setVisible(self.busy)
            self._show(self._lane, Step(self._first_words, 0))
