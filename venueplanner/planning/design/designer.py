"""Designing for a full house: the fewest APs, the best of a number, or new aims."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

from venueplanner.blockage.checks import check_aps
from venueplanner.capacity.audience import Stream, active_count
from venueplanner.capacity.bounds import fewest_possible_aps, impossible_demand
from venueplanner.capacity.result import Verdict
from venueplanner.capacity.verdict import Precision, judge
from venueplanner.core.cores import CORES
from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.design.counts import Outcome, chosen_count, next_count
from venueplanner.planning.design.goal import Design, DesignGoal, DesignPoint
from venueplanner.planning.design.layouts import Layout, Layouts
from venueplanner.planning.placement.goal import check_count
from venueplanner.propagation.tracer import tracer_for
from venueplanner.venue.model import AccessPoint, Venue

_OVER_THE_BOUND = 1.35  # a first guess at how many more APs it takes than airtime alone calls for
_FEW_APS = 12  # up to here, a layout is quick to find afresh and to judge finely
_CURVE_STEP = 0.1  # the curve's points are this share of the APs apart
_CURVE_PRECISION = Precision(0.015, seat_samples=0)


def design_aps(
    venue: Venue,
    settings: Settings = Settings(),
    goal: DesignGoal | None = None,
    progress: Progress = silent,
) -> Design:
    """Choose positions, aims and channels so that a full house gets its demand.

    Pinned APs stay, and the others are replaced. The verdict is from snapshots that played no part
    in the choice. Progress carries the APs so far.
    """
    goal = goal or DesignGoal()
    with _designer(venue, settings, goal, progress) as designer:
        count = len(venue.aps) if goal.reaim else goal.count
        if count:
            designer.best(count)
        else:
            count = designer.fewest()
        verdict = designer.final_verdict(count)
        if not goal.reaim:
            designer.extend_curve(count)
        return Design(goal, verdict, tuple(designer.points[n] for n in sorted(designer.points)))


def design_layouts(
    venue: Venue, settings: Settings, counts: Sequence[int], height_m: float | None = None,
    progress: Progress = silent,
) -> tuple[tuple[AccessPoint, ...], ...]:  # fmt: skip
    """A layout for each number of APs, for a study to judge."""
    for count in counts:
        check_count(count, venue)
    with _designer(venue, settings, DesignGoal(height_m=height_m), progress) as designer:
        layouts = designer.layouts
        return tuple(layouts.access_points(layouts.best(count)) for count in counts)


@contextmanager
def _designer(
    venue: Venue, settings: Settings, goal: DesignGoal, progress: Progress
) -> Iterator["_Designer"]:
    active_count(venue, settings)
    if goal.count:
        check_count(goal.count, venue)
    if goal.reaim and all(ap.pinned for ap in venue.aps):
        raise InputError("There is no AP to re-aim. Add one, or unpin one.")
    staying = tuple(ap for ap in venue.aps if ap.pinned or goal.reaim)
    check_aps(replace(venue, aps=staying), settings)
    progress(Step("Looking at the mounts", 0.0))
    pool = ThreadPoolExecutor(CORES)
    try:
        layouts = Layouts(venue, settings, goal, tracer_for(venue, settings), pool, progress)
        yield _Designer(venue, settings, layouts, progress)
    finally:
        pool.shutdown(cancel_futures=True)


class _Designer:
    """Keeps a layout, and its point on the curve, for each number of APs that it has tried."""

    def __init__(
        self, venue: Venue, settings: Settings, layouts: Layouts, progress: Progress
    ) -> None:
        self._venue, self._settings, self._progress = venue, settings, progress
        self.layouts, self._least = layouts, max(len(layouts.staying), 1)
        self._found: dict[int, Layout] = {}
        self.points: dict[int, DesignPoint] = {}

    def best(self, count: int) -> None:
        self._found[count] = self.layouts.best(count)

    def fewest(self) -> int:
        settings, most = self._settings, self.layouts.most
        bound = fewest_possible_aps(active_count(self._venue, settings), settings)
        if bound is None:
            raise InputError(impossible_demand(settings))
        if bound > most:
            raise InputError(
                f"Client limits and airtime alone call for at least {bound:,} APs, and this venue "
                f"and its mounts can hold {most:,}. Lower the demand or the active share."
            )
        least, tried = max(bound, self._least), dict[int, Outcome]()
        count: int | None = min(max(round(bound * _OVER_THE_BOUND), least), most)
        while count:
            nearest = self._nearest(count)
            if count > _FEW_APS and abs(count - len(nearest)) <= 2 * _CURVE_STEP * count:
                self._found[count] = self.layouts.resized(nearest, count)
            else:
                self.best(count)
            tried[count] = self._outcome(count)
            count = next_count(tried, settings.required_share, least, most)
        return chosen_count(tried)

    def final_verdict(self, count: int) -> Verdict:
        """On the seed's own snapshots, as `full_house` takes them."""
        return self._judged(count, Precision(_finest(count), seat_samples=1), Stream.VERDICT)

    def extend_curve(self, count: int) -> None:
        """Two steps down from the chosen number and two up, each briefly searched."""
        step = max(round(_CURVE_STEP * count), 1)
        for way in (-step, step):
            for other in (count + way, count + 2 * way):
                known = any(abs(other - each) <= step / 2 for each in self._found)
                if self._least <= other <= self.layouts.most and not known:
                    briefly = other > _FEW_APS
                    self._found[other] = self.layouts.resized(self._nearest(other), other, briefly)
                    self._judged(other, _CURVE_PRECISION, Stream.VERDICT)

    def _nearest(self, count: int) -> Layout:
        return min(self._found.values(), key=lambda found: abs(len(found) - count), default=[])

    def _outcome(self, count: int) -> Outcome:
        """Judged more finely while it is too close to call."""
        for half_width in (_CURVE_PRECISION.half_width, _finest(count)):
            verdict = self._judged(count, Precision(half_width, 0), Stream.DESIGN_CHOICE)
            if not verdict.close:
                break
        surely = verdict.met and (not verdict.close or verdict.satisfied == 1)
        return Outcome(verdict.satisfied, surely)

    def _judged(self, count: int, precision: Precision, stream: Stream) -> Verdict:
        aps = self.layouts.access_points(self._found[count])
        venue, stage = replace(self._venue, aps=aps), f"Judging {counted(count, 'AP')}"
        verdict = judge(
            venue, self._settings, precision,
            lambda step: self._progress(Step(stage, step.fraction)), stream,
        )  # fmt: skip
        self.points[count] = DesignPoint(aps, verdict.satisfied, verdict.satisfied_ci95)
        return verdict


def _finest(count: int) -> float:
    """The narrowest interval that is worth its time."""
    return 0.003 if count <= _FEW_APS else 0.005
