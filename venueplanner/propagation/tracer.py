"""Traced paths in one room and crowd, for APs at any position."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from venueplanner.blockage.box_tree import DEEPEST
from venueplanner.blockage.crowd import arrange
from venueplanner.blockage.person import device_offsets_m
from venueplanner.core.cores import CORES
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.bodies import WIDTH, Nearby, arrange_bodies
from venueplanner.propagation.faces import Solids
from venueplanner.propagation.losses import LIGHT_M_PER_S, Wave, screen_of
from venueplanner.propagation.occlusion import FaceSearch
from venueplanner.propagation.paths import DIRECT, Paths
from venueplanner.propagation.rays import RAYS, fans_of
from venueplanner.propagation.trace import (
    ROW,
    Scratch,
    Sources,
    Strongest,
    Users,
    World,
    deal_rows,
    trace,
)
from venueplanner.radio.panel import panel_of
from venueplanner.venue.model import Venue

NO_PATH_DB = np.finfo(np.float32).min  # under any path, yet above the −∞ of a ray that is cut
NO_AP = -1

_FANS_IN_A_JOB = 60_000  # times sources: under 0.1 s even if every one is a path
_Result = TypeVar("_Result")
_recent: deque[tuple[object, "Tracer"]] = deque(maxlen=2)


def tracer_for(venue: Venue, settings: Settings) -> "Tracer":
    """A tracer that was made lately for the same seats, obstacles and physics, or a new one."""
    needs = _needs(venue, settings)
    for made_for, tracer in tuple(_recent):
        if made_for == needs:
            return tracer
    tracer = Tracer(venue, settings)
    _recent.appendleft((needs, tracer))
    return tracer


def _needs(venue: Venue, settings: Settings) -> tuple[object, ...]:
    return (
        venue.seats, venue.obstacles, settings.blockage == "none", settings.body_radius_m,
        settings.body_height_m, settings.device_height_m, settings.device_reach_m,
        settings.carrier_ghz, settings.oxygen_loss_db_per_km, settings.narrowest_mirror_m,
        settings.least_body_loss_db, panel_of(settings),
    )  # fmt: skip


class Tracer:
    """Arranges the bodies and faces once, and ignores the venue's own APs. Threads may share it."""

    def __init__(self, venue: Venue, settings: Settings) -> None:
        self._solids = Solids(venue.obstacles, settings)
        self._settings, self._panel = settings, panel_of(settings)
        self._one_turn = fans_of(device_offsets_m(settings, np.zeros(1)))
        self._own = threading.local()
        seats, in_leaf = venue.seats, arrange(venue).seat
        leaf, slot = np.nonzero(in_leaf >= 0)
        leaf_of_seat = np.empty(len(seats), np.int64)
        leaf_of_seat[in_leaf[leaf, slot]] = leaf
        wavelength_m = LIGHT_M_PER_S / (settings.carrier_ghz * 1e9)
        wave = Wave(wavelength_m, settings.oxygen_loss_db_per_km / 1000)
        height_m = settings.body_height_m
        self.world = World(
            self._solids.faces,
            arrange_bodies(in_leaf, seats.xyz_m, seats.occupied, height_m),
            settings.blockage != "none",
            screen_of(settings.body_radius_m, height_m, settings.least_body_loss_db, wave),
            wave,
            leaf_of_seat,
        )

    def paths(
        self, seats: Ints, orientation_rad: Floats, aps_m: Floats, *,
        weakest_db: float | Floats = -np.inf, axes: Floats | None = None, reflections: bool = True,
        progress: Progress = silent, cores: int = CORES,
    ) -> Paths:  # fmt: skip
        """Every path from APs at `aps_m`, shaped (APs, 3), to users who sit and face so.

        Seats may repeat, and an empty one is taken by its user. A path is left out if its gain is
        under `weakest_db`; with the panels' `axes`, if its gain less its roll-off is.
        """
        sources = self._sources(aps_m, axes, reflections)
        seats = np.array(seats, dtype=np.int64)
        users = Users(seats, np.cos(orientation_rad), np.sin(orientation_rad), self._one_turn)
        floors = no_paths(len(seats), 1)
        floors.aimed_db[:, 0] = np.maximum(weakest_db, NO_PATH_DB)

        def follow(chosen: Ints) -> np.ndarray:
            rows = np.empty(len(chosen) * len(sources.ap), ROW)
            used = trace(self.world, sources, users, chosen, floors, rows, True, self._scratch())
            return rows[:used] if 2 * used > len(rows) else rows[:used].copy()

        jobs = self._jobs(users, np.arange(len(seats)), sources)
        return _by_user(_run(follow, jobs, progress, cores), len(seats))

    def users(self, facing_rad: Floats, turns_rad: Floats) -> Users:
        """Someone in every seat, at each of these turns from its facing: a multiple of 16."""
        fans = fans_of(device_offsets_m(self._settings, turns_rad))
        return Users(np.arange(len(facing_rad)), np.cos(facing_rad), np.sin(facing_rad), fans)

    def strengthen(
        self, strongest: Strongest, users: Users, chosen: Ints, numbers: Ints, aps_m: Floats,
        axes: Floats, progress: Progress = silent, cores: int = CORES,
    ) -> None:  # fmt: skip
        """Raise the `chosen` users' rows of `strongest`, in place, by the paths of some more APs.

        `numbers` names them in `strongest.ap`. A path that cannot be the strongest is skipped.
        """
        sources = self._sources(aps_m, axes, reflections=True)
        # The likeliest to be strong go first, and rule out the rest: direct rays, then ceilings.
        upward = self.world.faces.all["planes"][sources.mirror, 0, 2]
        pairs = np.argsort(np.where(sources.mirror == DIRECT, -2, upward), kind="stable")
        sources = sources._replace(
            ap=sources.ap[pairs], mirror=sources.mirror[pairs], number=numbers
        )
        no_rows = np.empty(0, ROW)

        def follow(chosen: Ints) -> None:
            trace(self.world, sources, users, chosen, strongest, no_rows, False, self._scratch())

        _run(follow, self._jobs(users, chosen, sources), progress, cores)

    def _sources(self, aps_m: Floats, axes: Floats | None, reflections: bool) -> Sources:
        aps_m, panel = np.array(aps_m, dtype=float, order="C").reshape(-1, 3), self._panel
        if axes is None:
            axes, panel = np.zeros((len(aps_m), 3, 3)), panel._replace(most_roll_off_db=0.0)
        axes = np.array(axes, dtype=float, order="C").reshape(len(aps_m), 3, 3)
        return Sources(
            *self._solids.mirrors_facing(aps_m, reflections=reflections),
            aps_m,
            axes,
            np.arange(len(aps_m)),
            panel,
        )

    def _jobs(self, users: Users, chosen: Ints, sources: Sources) -> list[Ints]:
        chosen = chosen[
            np.argsort(self.world.leaf[users.seat[chosen]].astype(np.int16), kind="stable")
        ]
        size = max(_FANS_IN_A_JOB // max(len(sources.ap) * len(users.fans), 1), WIDTH)
        return [chosen[start : start + size] for start in range(0, len(chosen), size)]

    def _scratch(self) -> Scratch:
        """One for each thread, sized for the worst case: untouched pages cost nothing."""
        if not hasattr(self._own, "scratch"):
            bodies, faces = 2 * (len(self.world.leaf) + WIDTH), len(self.world.faces.all)
            x_m, y_m, bottom_m = np.zeros((3, bodies), np.float32)
            seat, (in_reach, order) = np.empty(bodies, np.int64), np.empty((2, bodies), np.int32)
            self._own.scratch = Scratch(
                np.zeros(1, RAYS),
                Nearby(x_m, y_m, bottom_m, seat, in_reach, order, np.empty(8 * WIDTH, np.int64)),
                FaceSearch(np.empty(DEEPEST, np.int64), np.empty(2 * faces, np.int64)),
                np.empty(2 * faces, np.int64),
            )
        return self._own.scratch


def no_paths(users: int, turns: int) -> Strongest:
    shape = (users, turns)
    return Strongest(np.full(shape, NO_PATH_DB, np.float32), np.full(shape, NO_AP, np.int16))


def _run(
    work: Callable[[Ints], _Result], jobs: list[Ints], progress: Progress, cores: int
) -> list[_Result]:
    """The results in order. Progress is reported from the caller's thread."""
    pool = ThreadPoolExecutor(cores) if min(cores, len(jobs)) > 1 else None
    results: list[_Result] = []
    try:
        for result in (pool.map if pool else map)(work, jobs):
            results.append(result)
            progress(Step("Tracing paths", len(results) / len(jobs)))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return results


def _by_user(batches: list[np.ndarray], users: int) -> Paths:
    first = np.zeros(users + 1, np.int64)
    for rows in batches:
        np.add.at(first[1:], rows["user"], 1)
    np.cumsum(first, out=first)
    columns: list = [np.empty(first[-1], ROW[name]) for name in Paths._fields[1:]]
    paths, next_row = Paths(first, *columns), first.copy()
    for rows in batches:
        deal_rows(rows, next_row, paths)
    return paths
