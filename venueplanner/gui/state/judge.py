"""Keeping the verdict on a full house up with the project, in the background."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from venueplanner.capacity.result import Verdict
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step
from venueplanner.gui.jobs import Jobs
from venueplanner.workspace.kinds import VERDICT
from venueplanner.workspace.results import Inputs

DELAY_MS = 300  # so that a run of quick edits is judged once

_LANE = "verdict"


class Judge(QObject):
    changed = Signal()

    def __init__(
        self, parent: QObject, jobs: Jobs, keeper: Callable[[], Callable[[Verdict], None]]
    ) -> None:
        super().__init__(parent)
        self._jobs, self._keeper = jobs, keeper
        self._asked: Inputs | None = None
        self.problem = ""  # why there is no verdict
        self._delay = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._delay.timeout.connect(self.start)

    @property
    def busy(self) -> bool:
        """Waiting to start, or still sharpening."""
        return self._delay.isActive() or self._jobs.is_busy(_LANE)

    def follow(self, inputs: Inputs | None) -> None:
        """None stops the work, as a drag does in order to have the cores."""
        if inputs and self._asked and VERDICT.dependence.holds(self._asked, inputs):
            return
        if inputs or self._asked:
            self._asked, self.problem = inputs, ""
            self._jobs.cancel(_LANE)
            self._delay.start() if inputs else self._delay.stop()

    def start(self) -> None:
        self._delay.stop()
        if self._asked is None:
            return
        keep = self._keeper()

        def sharpen(step: Step) -> None:
            if step.partial is not None:
                keep(step.partial)

        work = partial(_judge, self._asked)
        self._jobs.start(_LANE, work, keep, progress=sharpen, failed=self._fail)

    def _fail(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.problem = str(error)
            self.changed.emit()
        else:
            self._jobs.failed.emit(error)


def _judge(inputs: Inputs, progress: Progress) -> Verdict:
    from venueplanner.capacity.verdict import full_house, sharp_seat_samples  # slow to import

    venue = inputs.venue
    return full_house(venue, inputs.settings, progress, seat_samples=sharp_seat_samples(venue))
