"""The figures that follow every edit. Each is worked out on a background lane of its own."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.gui.jobs import Jobs
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.venue.model import Venue

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis

Figure = TypeVar("Figure")


class Follower(Generic[Figure]):
    """Keeps one figure up with its inputs. `latest` may be a frame behind them.

    `make_work` is called once, on the worker, so that slow imports and caches stay there.
    """

    def __init__(
        self,
        jobs: Jobs,
        lane: str,
        make_work: Callable[[], Callable[..., Figure]],
        arrived: Callable[[], None],
        refused: Callable[[str], None],
    ) -> None:
        self._jobs, self._lane, self._make_work = jobs, lane, make_work
        self._arrived, self._refused = arrived, refused
        self._work: Callable[..., Figure] | None = None
        self._asked: tuple[Any, ...] | None = None
        self.latest: Figure | None = None

    def ask(self, *inputs: Any, urgent: bool = False) -> None:
        """Unless it is `urgent`, an older request finishes first, or a drag would see nothing."""
        if inputs != self._asked:
            self._asked = inputs
            work = partial(self._run, *inputs)
            self._jobs.start(self._lane, work, self._keep, failed=self._fail, cancel_older=urgent)

    def drop(self) -> None:
        if self._asked is not None:
            self._asked = self.latest = None
            self._jobs.cancel(self._lane)

    def _run(self, *inputs_and_progress: Any) -> Figure:
        self._work = self._work or self._make_work()
        return self._work(*inputs_and_progress)

    def _keep(self, figure: Figure | None) -> None:
        self.latest = figure
        self._arrived()

    def _fail(self, error: BaseException) -> None:
        self._keep(None)
        if isinstance(error, InputError):
            self._refused(str(error))
        else:
            self._jobs.failed.emit(error)


def sight_work() -> Callable[..., "Analysis"]:
    """Takes the venue, the settings, and the seat and AP to explain."""
    from venueplanner.gui.state.analysis import Analyst

    return Analyst().analyse


def signal_work() -> Callable[..., SignalMap]:
    """Takes the venue, the settings and whether a coarse map will do."""
    from venueplanner.propagation.tracker import SignalTracker

    tracker = SignalTracker()
    return lambda venue, settings, coarse, progress: tracker.update(
        venue, settings, progress, coarse=coarse
    )


def paths_work() -> Callable[..., SeatSignal]:
    """Takes the venue, the settings, the seat, the way that its person faces, and the chosen AP."""
    from venueplanner.propagation.inspection import SeatInspector

    last: SeatInspector | None = None

    def work(
        venue: Venue, settings: Settings, seat: int, orientation_rad: float, ap: int, _: Progress
    ) -> SeatSignal:
        nonlocal last
        if last is None or (last.venue, last.settings, last.seat) != (venue, settings, seat):
            last = SeatInspector(venue, settings, seat)
        return last.facing(orientation_rad, (ap,))

    return work
