"""Finding a good layout of a given number of APs: from nothing, or from another layout."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venueplanner.capacity.audience import Stream
from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.planning.design.cells import cells
from venueplanner.planning.design.forecast import Forecast, Sample, even_sample
from venueplanner.planning.design.goal import DesignGoal
from venueplanner.planning.design.search import Hanging, Search, aim_along
from venueplanner.planning.design.spots import Spots
from venueplanner.planning.placement.goal import most_aps
from venueplanner.propagation.tracer import Tracer
from venueplanner.venue.aims import aims_of
from venueplanner.venue.edits import free_names
from venueplanner.venue.model import AccessPoint, Venue

Layout = list[Hanging]  # the APs that stay come first, in the venue's order


class _Round(NamedTuple):
    """Each has a fresh sample of users, so that the search cannot fit the quirks of one."""

    steps_rad: tuple[float, ...]  # one for each sweep over the APs
    fewest_samples: int
    relocates: bool = False
    reflections: bool = False  # which seldom change the answer, and take most of the time


# Effort is counted, not timed, so that a seed gives one answer.
_EXPLORING = (
    _Round((0.3, 0.24), 1200, relocates=True),
    _Round((0.2, 0.16), 1200, relocates=True),
)
_TUNING = (
    _Round((0.16, 0.12), 2500, relocates=True),
    _Round((0.1, 0.08), 2500),
    _Round((0.08, 0.06), 2500),
    _Round((0.05, 0.04), 4000, reflections=True),
)
_ADAPTING = (
    _Round((0.16, 0.1), 1500),
    _Round((0.16, 0.1), 1500, relocates=True),
    _Round((0.08, 0.06), 2500),
)
_SAMPLES_PER_AP = 130
_APS_OVER_ALL_STARTS, _MOST_STARTS = 20, 4
_MOST_RELOCATED = 8


class Layouts:
    def __init__(
        self, venue: Venue, settings: Settings, goal: DesignGoal, tracer: Tracer, pool: Executor,
        progress: Progress,
    ) -> None:  # fmt: skip
        self._venue, self._settings, self._tracer = venue, settings, tracer
        self._pool, self._progress = pool, progress
        self._rng = Stream.DESIGN_SEARCH.generator(settings.seed)
        self._spots = None if goal.reaim else Spots(venue, settings, goal.height_m, self._rng)
        self._kept = tuple(ap for ap in venue.aps if ap.pinned or goal.reaim)
        aims = aims_of(replace(venue, aps=self._kept))
        self.staying = [
            Hanging(
                np.array(ap.xyz_m), aim, ap.channel or index % settings.channels + 1,
                moves=False, turns=not ap.pinned, tunes=ap.channel is None,
            )
            for index, (ap, aim) in enumerate(zip(self._kept, aims, strict=True))
        ]  # fmt: skip
        self.most = most_aps(venue)
        if self._spots:
            room = self._spots.room_beside(np.array([ap.xyz_m for ap in self._kept]))
            self.most = min(self.most, len(self._kept) + room)
        self._step, self._rounds_done, self._rounds = Step("Designing", 0.0), 0, 1

    def best(self, count: int) -> Layout:
        """The best of a few starts, finely tuned."""
        if count > self.most:
            raise InputError(f"The mounts have room for {self.most} APs, not {count}.")
        starts = min(max(_APS_OVER_ALL_STARTS // count, 1), _MOST_STARTS)
        self._begin(
            f"Designing for {counted(count, 'AP')}", starts * len(_EXPLORING) + len(_TUNING)
        )
        found = [self._improved(self._first_guess(count), _EXPLORING) for _ in range(starts)]
        if starts > 1:
            sample = self._sample(count, _TUNING[-1])
            found.sort(key=lambda layout: -self._search(layout, count, sample).forecast.worth)
        return self._improved(found[0], _TUNING)

    def resized(self, layout: Layout, count: int, briefly: bool = False) -> Layout:
        """With the APs that are missed least taken out, or with more where they are most needed."""
        rounds, slots = _ADAPTING[: 1 if briefly else None], max(count, len(layout))
        self._begin(f"Trying {counted(count, 'AP')}", len(rounds))
        search = self._search(layout, slots, self._sample(slots, rounds[0]))
        while len(search.layout) < count:
            search.add()
        return self._improved(search.thinned(count), rounds)

    def _improved(self, layout: Layout, rounds: tuple[_Round, ...]) -> Layout:
        count, layout = len(layout), self._with_pinned_aims(layout)
        for each in rounds:
            fraction = self._rounds_done / self._rounds
            self._step = Step(self._step.stage, fraction, self.access_points(layout))
            reflections = each.reflections or not self._spots  # APs that stay are traced but once
            search = self._search(layout, count, self._sample(count, each), reflections)
            if each.relocates:
                search.relocate_idlest(min(count // 2 + 1, _MOST_RELOCATED))
            for step_rad in each.steps_rad:
                search.sweep(step_rad)
            layout, self._rounds_done = search.layout, self._rounds_done + 1
        return layout

    def _with_pinned_aims(self, layout: Layout) -> Layout:
        """A pinned AP may have only the default aim, which depends on the number of APs."""
        aims = aims_of(replace(self._venue, aps=self.access_points(layout)))
        pairs = zip(layout, aims, strict=True)  # in step for the APs that stay
        return [each if each.turns else each._replace(aim=aim) for each, aim in pairs]

    def _begin(self, stage: str, rounds: int) -> None:
        self._step, self._rounds_done, self._rounds = Step(stage, 0.0), 0, rounds

    def _first_guess(self, count: int) -> Layout:
        """An AP over each of `count` equal cells, but for the cell nearest to each that stays."""
        if self._spots is None:
            return list(self.staying)
        seat, _ = self._sample(count, _EXPLORING[0])
        seats_m = self._venue.seats.xyz_m[seat]
        middles_m = [seats_m[cell].mean(axis=0) for cell in cells(seats_m, count, self._rng)]
        layout = list(self.staying)
        for each in layout:
            del middles_m[np.linalg.norm(middles_m - each.at_m, axis=1).argmin()]
        for middle_m in middles_m:
            at_m = self._spots.nearest(middle_m, np.array([each.at_m for each in layout]))
            channel = len(layout) % self._settings.channels + 1
            layout.append(Hanging(at_m, aim_along(middle_m - at_m), channel))
        return layout

    def _sample(self, aps: int, purpose: _Round) -> Sample:
        size = max(_SAMPLES_PER_AP * aps, purpose.fewest_samples)
        return even_sample(self._venue, self._settings, size, self._rng)

    def _search(
        self, layout: Layout, slots: int, sample: Sample, reflections: bool = False
    ) -> Search:
        forecast = Forecast(self._venue, self._settings, self._tracer, sample, slots, reflections)
        channels, tick = self._settings.channels, lambda: self._progress(self._step)
        return Search(forecast, layout, self._spots, channels, self._rng, self._pool, tick)

    def access_points(self, layout: Layout) -> tuple[AccessPoint, ...]:
        """A pinned AP is left as it was. New ones are numbered from west to east."""
        kept = [
            ap if ap.pinned else replace(ap, **each.aim._asdict(), channel=each.channel)
            for ap, each in zip(self._kept, layout, strict=False)
        ]
        new = sorted(layout[len(kept) :], key=lambda each: tuple(each.at_m))
        return (*kept, *(
            AccessPoint(name, *each.at_m, **each.aim._asdict(), channel=each.channel)
            for each, name in zip(new, free_names("AP", kept), strict=False)
        ))  # fmt: skip
