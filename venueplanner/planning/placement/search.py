"""The moves of the search: add the best AP, swap APs on the grid, and slide them off it."""

from collections.abc import Callable
from functools import lru_cache, reduce

import numpy as np

from venueplanner.blockage.arcs import Arcs, no_arcs, probability, union
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.planning.placement.goal import most_aps
from venueplanner.planning.placement.masks import BITS, Masker, Masks, scores
from venueplanner.planning.placement.sites import Sites
from venueplanner.venue.model import Venue

Points = list[Floats]  # the APs that are free to move
Tick = Callable[[], None]  # lets the caller show progress, or cancel

# These bound the time, and keep the table of masks near 100 MB.
_GRID_POSITIONS = 4000, 15_000  # the more, only for a small venue under a large ceiling
_MASKS = 12_000_000
_GRID_SEATS = 3000
_SLIDE_SEATS = 25_000

_FINEST_STEP_M = 0.03
_COMPASS = np.exp(2j * np.pi * np.arange(6) / 6)


class Search:
    def __init__(
        self, venue: Venue, settings: Settings, fixed_m: Floats, height_m: float | None,
        favour: str, progress: Progress,
    ) -> None:  # fmt: skip
        self._sites = Sites(venue, settings, height_m)
        self._masker = Masker(venue, settings, _GRID_SEATS)
        self._facing_rad, self._cdf = venue.seat_facings_rad(), turn_cdf(settings)
        self._fixed_m, self._favour = list(fixed_m), favour
        self._rng = np.random.default_rng(settings.seed)
        self._slide_seats = np.sort(self._rng.permutation(len(venue.seats))[:_SLIDE_SEATS])
        self._worth = self._worth_of(np.arange(BITS + 1) / BITS)
        # Most APs stay put from one move to the next.
        self._masks_at = lru_cache(2 * most_aps(venue))(self._masker.at)
        self._exact_arcs_at = lru_cache(most_aps(venue))(self._masker.caster.arcs)
        self._fixed = self._covered(self._masks_of(self._fixed_m))
        most = min(_MASKS // len(self._masker.seats), _GRID_POSITIONS[1])
        self.grid_m, self.spacing_m = self._sites.grid(_GRID_POSITIONS[0], most)
        self._masks = self._masker.at_each(self.grid_m, progress)

    def gains(self) -> Floats:
        """What each position of the grid would add to the fixed APs."""
        now = scores(self._fixed[None], self._fixed, self._worth)
        return scores(self._masks, self._fixed, self._worth) - now

    def ceiling(self) -> float:
        """About the mean P(any AP) with an AP at every position of the grid."""
        return float(np.bitwise_count(self._covered([self._fixed, *self._masks])).mean() / BITS)

    def grown(self, points: Points) -> Points:
        covered = self._covered([self._fixed, *self._masks_of(points)])
        return [*points, self.grid_m[self._best(covered, points)[0]]]

    def swapped(self, points: Points, tick: Tick) -> tuple[float, Points]:
        """Move one AP at a time to the best position of the grid, until none gains by it."""
        points, masks = list(points), self._masks_of(points)
        score = scores(self._fixed[None], self._covered(masks), self._worth)[0]
        ap = settled = 0
        while settled < len(points):
            tick()
            rest = self._covered([self._fixed, *masks[:ap], *masks[ap + 1 :]])
            best, best_score = self._best(rest, points[:ap] + points[ap + 1 :])
            if best_score > score + 1e-9:
                points[ap], masks[ap] = self.grid_m[best], self._masks[best]
                score, settled = best_score, 0
            ap, settled = (ap + 1) % len(points), settled + 1
        return score, points

    def shaken(self, points: Points, fresh: bool) -> Points:
        """With all the APs, or two of them, at random: a new start for the swaps."""
        moved = self._rng.permutation(len(points))[: None if fresh else 2]
        return [self._rng.choice(self.grid_m) if i in moved else p for i, p in enumerate(points)]

    def slid(self, points: Points, tick: Tick) -> tuple[float, Points]:
        """A pattern search on exact arcs, over the mounts, with shrinking steps."""
        points, arcs = list(points), [self._arcs(point_m) for point_m in points]
        fixed, score = self._union([self._arcs(point_m) for point_m in self._fixed_m]), 0.0
        for ap in range(len(points)):
            rest = self._union([fixed, *arcs[:ap], *arcs[ap + 1 :]])
            score, step_m = self._exact_score(union(rest, arcs[ap])), self.spacing_m
            while step_m >= max(_FINEST_STEP_M, self.spacing_m / 16):
                before = score
                for point_m in self._around(points[ap], step_m):
                    tick()
                    tried = self._arcs(point_m)
                    if (tried_score := self._exact_score(union(rest, tried))) > score:
                        points[ap], arcs[ap], score = point_m, tried, tried_score
                step_m /= 1 if score > before + 1e-5 else 2
        return score, points

    def mean_p_any(self, points: Points) -> float:
        """Exact, and over every seat."""
        clear = self._union([self._exact_arcs_at(tuple(p)) for p in self._fixed_m + points])
        return float(probability(clear, self._facing_rad, self._cdf).mean())

    def _best(self, covered: Masks, taken: Points) -> tuple[int, float]:
        """The row of the grid that adds most to `covered`, and the score with it."""
        each = scores(self._masks, covered, self._worth)
        for point_m in self._fixed_m + taken:  # two APs cannot share a spot, even for no gain
            each[(self.grid_m == point_m).all(axis=1)] -= 1
        return int(each.argmax()), float(each.max())

    def _around(self, point_m: Floats, step_m: float) -> Floats:
        """Allowed positions a step away: six ways in plan, turned at random, and up and down."""
        turned = _COMPASS * np.exp(2j * np.pi * self._rng.random())
        steps = np.r_[np.c_[turned.real, turned.imag, 0 * turned.real], [[0, 0, 1], [0, 0, -1]]]
        points_m = self._sites.nearest((point_m + step_m * steps).round(2))
        return points_m[np.linalg.norm(points_m - point_m, axis=1) > 0.008]

    def _worth_of(self, p_any: Floats) -> Floats:
        """To favour the worst, a gain at a seat counts by the cube of what the seat lacks."""
        return p_any if self._favour == "mean" else 1 - (1 - p_any) ** 4

    def _exact_score(self, clear: Arcs) -> float:
        p_any = probability(clear, self._facing_rad, self._cdf)[self._slide_seats]
        return float(self._worth_of(p_any).mean())

    def _arcs(self, point_m: Floats) -> Arcs:
        return self._masker.caster.arcs(tuple(point_m), self._slide_seats)

    def _union(self, arcs: list[Arcs]) -> Arcs:
        return reduce(union, arcs, no_arcs(len(self._facing_rad)))

    def _masks_of(self, points: Points) -> list[Masks]:
        return [self._masks_at(tuple(point_m)) for point_m in points]

    def _covered(self, masks: list[Masks]) -> Masks:
        return reduce(np.bitwise_or, masks, np.zeros(len(self._masker.seats), dtype=np.uint64))
