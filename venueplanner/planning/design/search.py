"""The moves of the search. Each takes one AP down, tries it elsewhere, and hangs it at its best."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.planning.design.forecast import Forecast, View
from venueplanner.planning.design.spots import Spots
from venueplanner.venue.aims import Aim, aim_at

_SPOTS_A_VISIT, _AIMS_A_SPOT, _AIMS_A_ROUND, _AIM_ROUNDS = 4, 3, 4, 2
_RELOCATION_STEP_RAD = 0.15
_SPOTS_A_RELOCATION, _MOST_CHANNELS_TRIED = 8, 8


class Hanging(NamedTuple):
    """One AP of a layout, and what the search may change about it."""

    at_m: Floats
    aim: Aim
    channel: int
    moves: bool = True
    turns: bool = True
    tunes: bool = True


class _Trial(NamedTuple):
    at_m: Floats
    aims: list[Aim]


class _Option(NamedTuple):
    worth: float
    view: View
    aim: Aim
    channel: int


class Search:
    """Improves `layout` by a forecast. A step is an angle, as seen from an AP's seats."""

    def __init__(
        self, forecast: Forecast, layout: Sequence[Hanging], spots: Spots | None, channels: int,
        rng: np.random.Generator, pool: Executor, tick: Callable[[], None],
    ) -> None:  # fmt: skip
        self.forecast, self.layout = forecast, list(layout)
        self._spots, self._channels = spots, channels
        self._rng, self._pool, self._tick = rng, pool, tick
        self._views: list[View] = []
        for view in pool.map(self._view_from, [each.at_m for each in layout]):
            tick()
            self._views.append(view)
        for ap, each in enumerate(layout):
            tick()
            forecast.hang(ap, self._views[ap], each.aim, each.channel)
        for ap in range(len(layout)):  # each again, since its beams depend on those after it
            self.loss_without(ap)

    def loss_without(self, ap: int) -> float:
        self._tick()
        forecast, each = self.forecast, self.layout[ap]
        forecast.take_down(ap)
        without = forecast.worth
        forecast.hang(ap, self._views[ap], each.aim, each.channel)
        return forecast.worth - without

    def add(self) -> None:
        """One more AP, in a slot that the forecast has to spare."""
        self.layout.append(Hanging(np.full(3, np.inf), Aim(0.0, 90.0), 1))
        self._views.append(self._views[-1])  # a stand-in, like its position, until it is hung
        self._relocate(len(self.layout) - 1, may_stay=False)

    def thinned(self, count: int) -> list[Hanging]:
        """The layout less the APs that are missed least. The search is then spent."""
        if len(self.layout) <= count:
            return self.layout
        losses = {ap: self.loss_without(ap) for ap, each in enumerate(self.layout) if each.moves}
        gone: list[int] = []
        while len(self.layout) - len(gone) > count:
            ap = min(losses, key=losses.__getitem__)
            losses[ap] = self.loss_without(ap)  # which has grown, if a neighbour has gone
            if losses[ap] <= min(losses.values()):
                self.forecast.take_down(ap)
                gone.append(ap)
                del losses[ap]
        return [each for ap, each in enumerate(self.layout) if ap not in gone]

    def sweep(self, step_rad: float) -> None:
        for ap in self._rng.permutation(len(self.layout)).tolist():
            self._visit(ap, step_rad)

    def _visit(self, ap: int, step_rad: float) -> None:
        """Try positions near the AP's own, then aims, then channels."""
        self._tick()
        forecast, now = self.forecast, self.layout[ap]
        target_m = self._target_m(ap)
        forecast.take_down(ap)
        samples = forecast.in_reach(now.at_m)
        trials = [_Trial(now.at_m, [now.aim])]
        if now.moves:
            trials += self._nearby_trials(ap, target_m, step_rad)
        elif now.turns:  # small turns would never bring round an AP that faces away
            users_m = forecast.devices_m[self._rng.choice(samples, _AIMS_A_ROUND)]
            trials[0].aims.extend(aim_along(each_m - now.at_m) for each_m in users_m)

        def tried(trial: _Trial) -> _Option:
            view = self._views[ap]
            if view.at_m is not trial.at_m or not np.array_equal(view.sample, samples):
                view = forecast.view(trial.at_m, samples)
            return self._best(ap, view, trial.aims, [now.channel])

        self._hang(ap, self._refined(ap, max(self._pool.map(tried, trials), key=_worth), step_rad))

    def _nearby_trials(self, ap: int, target_m: Floats, step_rad: float) -> Iterator[_Trial]:
        """At each position: the same aim, one that follows the target, and one near that."""
        assert self._spots is not None
        now = self.layout[ap]
        step_m = step_rad * float(np.linalg.norm(target_m - now.at_m))
        for at_m in self._spots.around(now.at_m, step_m, _SPOTS_A_VISIT, self._others_m(ap)):
            swing = _unit(target_m - at_m) - _unit(target_m - now.at_m)
            following = aim_along(_ahead(now.aim) + swing)
            yield _Trial(at_m, [now.aim, following, *self._aims_around(following, step_rad, 1)])

    def relocate_idlest(self, most: int) -> None:
        for ap in self.forecast.standing.joined.argsort(kind="stable")[:most].tolist():
            if self.layout[ap].moves:
                self._relocate(ap, may_stay=True)

    def _relocate(self, ap: int, may_stay: bool) -> None:
        """Try the AP over users who are poorly served, wherever they are."""
        self._tick()
        forecast, now = self.forecast, self.layout[ap]
        assert self._spots is not None
        forecast.take_down(ap)
        need = (1.01 - forecast.sample_worths()).clip(0.01)
        needy_m = self._rng.choice(forecast.devices_m, _SPOTS_A_RELOCATION, p=need / need.sum())
        trials = [_Trial(now.at_m, [now.aim])] if may_stay else []
        for target_m in needy_m:
            at_m = self._spots.over(target_m, self._others_m(ap))
            aim = aim_along(target_m - at_m)
            trials.append(
                _Trial(at_m, [aim, *self._aims_around(aim, 2 * _RELOCATION_STEP_RAD, _AIMS_A_SPOT)])
            )
        channels = self._channels_for(now)

        def tried(trial: _Trial) -> _Option:
            return self._best(ap, self._view_from(trial.at_m), trial.aims, channels)

        best = max(self._pool.map(tried, trials), key=_worth)
        self._hang(ap, self._refined(ap, best, _RELOCATION_STEP_RAD))

    def _refined(self, ap: int, best: _Option, step_rad: float) -> _Option:
        now = self.layout[ap]
        for attempt in range(_AIM_ROUNDS if now.turns else 0):
            aims = self._aims_around(best.aim, 1.5 * step_rad / (1 + attempt), _AIMS_A_ROUND)
            turned = self._best(ap, best.view, aims, [best.channel])
            best = max(best, turned, key=_worth)
        return self._best(ap, best.view, [best.aim], self._channels_for(now, best.channel))

    def _best(self, ap: int, view: View, aims: list[Aim], channels: list[int]) -> _Option:
        worths = self.forecast.worths(ap, view, aims, channels)
        aim, channel = np.unravel_index(worths.argmax(), worths.shape)
        return _Option(worths.max(), view, aims[aim], channels[channel])

    def _hang(self, ap: int, option: _Option) -> None:
        self.forecast.hang(ap, option.view, option.aim, option.channel)
        self._views[ap] = option.view
        self.layout[ap] = self.layout[ap]._replace(
            at_m=option.view.at_m, aim=option.aim, channel=option.channel
        )

    def _channels_for(self, now: Hanging, first: int | None = None) -> list[int]:
        others = self._rng.permutation(self._channels)[:_MOST_CHANNELS_TRIED] + 1
        return list(dict.fromkeys([first or now.channel, *(others.tolist() if now.tunes else ())]))

    def _aims_around(self, aim: Aim, step_rad: float, count: int) -> list[Aim]:
        """In opposite pairs, so that one of each is likely to gain."""
        steps = self._rng.normal(0, step_rad, (count, 3))
        steps[1::2] = -steps[: count - 1 : 2]
        return [aim_along(each) for each in _ahead(aim) + steps]

    def _target_m(self, ap: int) -> Floats:
        """The middle of the AP's users, or the nearest user if it has none."""
        standing, devices_m = self.forecast.standing, self.forecast.devices_m
        if standing.joined[ap]:
            return devices_m[(standing.ap == ap) & (standing.served > 0)].mean(axis=0)
        return devices_m[np.linalg.norm(devices_m - self.layout[ap].at_m, axis=1).argmin()]

    def _view_from(self, at_m: Floats) -> View:
        return self.forecast.view(at_m, self.forecast.in_reach(at_m))

    def _others_m(self, ap: int) -> Floats:
        return np.delete([each.at_m for each in self.layout], ap, axis=0)


def _worth(option: _Option) -> float:
    return option.worth


def _unit(vector: Floats) -> Floats:
    return vector / max(float(np.linalg.norm(vector)), 1e-9)


def _ahead(aim: Aim) -> Floats:
    facing_rad, tilt_rad = np.radians(aim)
    level = np.cos(tilt_rad)
    return np.array([level * np.cos(facing_rad), level * np.sin(facing_rad), -np.sin(tilt_rad)])


def aim_along(direction: Floats) -> Aim:
    """In whole degrees, which an installer can set."""
    facing_deg, tilt_deg = aim_at((0, 0, 0), tuple(direction))
    return Aim(float(round(facing_deg) % 360), float(round(tilt_deg)))
