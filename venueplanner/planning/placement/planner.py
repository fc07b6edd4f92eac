"""Placing a number of APs, or as few as reach a target."""

from functools import partial

from venueplanner.core.phrases import counted
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.placement.goal import (
    GainMap,
    Layout,
    Placement,
    PlacementGoal,
    check_count,
    most_aps,
)
from venueplanner.planning.placement.search import Points, Search
from venueplanner.venue.edits import free_name
from venueplanner.venue.model import AccessPoint, Venue

_COUNTS_PAST_THE_CHOICE = 2  # show on the curve what more APs would bring
_GAIN_WORTH_AN_AP = 0.001
_MOST_FINE_TUNED = 66  # with more APs, one round of swaps is worth its time and the rest is not


def place_aps(
    venue: Venue, settings: Settings, goal: PlacementGoal, progress: Progress = silent
) -> Placement:
    """Choose positions for the most line of sight. Pinned APs stay, and the others are replaced.

    Progress carries the best Layout so far.
    """
    placer = _Placer(venue, goal, settings, progress)
    count, shortfall = (goal.count, "") if goal.count else placer.count_for(goal.target or 0)
    placer.polish(count)
    for more in range(count + 1, min(count + _COUNTS_PAST_THE_CHOICE, most_aps(venue)) + 1):
        placer.grow(more)
    chosen = placer.layouts[count]
    curve = tuple(placer.layouts[n] for n in sorted(placer.layouts) if n)
    return Placement(chosen.aps, chosen.mean_p_any, curve, shortfall)


def gain_map(
    venue: Venue, settings: Settings, height_m: float | None = None, progress: Progress = silent
) -> GainMap:
    """Where one more AP would help most, beside all those that the venue has."""
    search = Search(venue, settings, venue.ap_positions_m(), height_m, "mean", progress)
    return GainMap(search.grid_m, search.gains(), search.spacing_m)


class _Placer:
    """Keeps the best layout found for each number of APs."""

    def __init__(
        self, venue: Venue, goal: PlacementGoal, settings: Settings, progress: Progress
    ) -> None:
        self._pinned = tuple(ap for ap in venue.aps if ap.pinned)
        self._fewest, self._most = len(self._pinned), most_aps(venue)
        check_count(goal.count or self._most, venue)
        pinned_m = venue.ap_positions_m()[[ap.pinned for ap in venue.aps]]
        self._search = Search(venue, settings, pinned_m, goal.height_m, goal.favour, progress)
        self._goal, self._progress, self._seats = goal, progress, len(venue.seats)
        self._points: dict[int, Points] = {}
        self._polished = {self._fewest}
        self.layouts: dict[int, Layout] = {}
        self._keep([])

    def count_for(self, target: float) -> tuple[int, str]:
        """The fewest APs that reach the target. Failing that, a sensible number and the reason."""
        count = max(self._fewest, 1)
        self.grow(count)
        ceiling = self._search.ceiling()
        while self.layouts[count].mean_p_any < target and count < self._most:
            self.grow(count + 1)
            gain = self.layouts[count + 1].mean_p_any - self.layouts[count].mean_p_any
            if gain < _GAIN_WORTH_AN_AP and target > ceiling - _GAIN_WORTH_AN_AP:
                break
            count += 1
        if (reached := self.polish(count)) < target:
            why = (
                f"Even one at every allowed position would give only about {ceiling:.1%}."
                if ceiling < target - _GAIN_WORTH_AN_AP
                else f"Each further one adds under {_GAIN_WORTH_AN_AP:.1%}."
                if count < self._most
                else "That is the most that can be placed."
            )
            best = f"{reached:.1%} with {counted(count, 'AP')}"
            return count, f"A mean of {target:.1%} is out of reach: it comes to {best}. {why}"
        while count > max(self._fewest, 1) and self.polish(count - 1) >= target:
            count -= 1
        return count, ""

    def grow(self, count: int) -> None:
        """Greedy steps, each followed by swaps, up to `count`."""
        for n in range(self._fewest + 1, count + 1):
            if n not in self.layouts:
                fraction = min(n / self._goal.count, 1.0) if self._goal.count else 0.0
                step = Step("Adding APs", fraction, self._latest)
                points = self._search.grown(self._points[n - 1])
                self._progress(step)
                if n <= _MOST_FINE_TUNED:
                    _, points = self._search.swapped(points, partial(self._progress, step))
                self._keep(points)

    def polish(self, count: int) -> float:
        """Swaps from many starts, and then the best few layouts slid off the grid."""
        self.grow(count)
        if count in self._polished:
            return self.layouts[count].mean_p_any
        self._polished.add(count)
        search, free = self._search, count - self._fewest
        work = free * self._seats  # effort is counted, not timed, so that a seed gives one answer
        starts, slides = min(max(120_000 // work, 8), 60), min(max(20_000 // work, 1), 6)
        self._latest = self.layouts[count]
        step = Step("Swapping APs", 0.0, self._latest)

        def tick() -> None:
            self._progress(step)

        found = dict([search.swapped(self._points[count], tick)])
        if count > _MOST_FINE_TUNED:
            return self._keep_polished(found[max(found)])
        for start in range(starts):
            step = Step("Swapping APs", start / starts, self._latest)
            fresh = start % 2 == 0 and start < starts / 2
            score, points = search.swapped(search.shaken(found[max(found)], fresh), tick)
            found[score] = points
        slid = []
        for done, score in enumerate(sorted(found, reverse=True)[:slides]):
            slid.append((score, found[score]))
            for sweep in range(3):
                step = Step("Fine-tuning", (done + sweep / 3) / slides, self._named(slid[-1][1]))
                slid[-1] = search.slid(slid[-1][1], tick)
        return self._keep_polished(max(slid, key=lambda scored: scored[0])[1])

    def _keep_polished(self, points: Points) -> float:
        self._keep(points)
        count = self._fewest + len(points)
        for more in [n for n in self.layouts if n > count and n not in self._polished]:
            del self.layouts[more]  # to be grown again from this better layout
        return self.layouts[count].mean_p_any

    def _keep(self, points: Points) -> None:
        count = self._fewest + len(points)
        self._points[count] = points
        self._latest = self.layouts[count] = self._named(points)

    def _named(self, points: Points) -> Layout:
        aps = list(self._pinned)
        for x_m, y_m, z_m in sorted(map(tuple, points)):
            aps.append(AccessPoint(free_name("AP", aps), x_m, y_m, z_m))
        return Layout(tuple(aps), self._search.mean_p_any(points))
