"""Traced paths in one room and crowd, for APs at any position."""

import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import TypeVar

import numpy as np

from venueplanner.blockage.crowd import arrange
from venueplanner.blockage.person import device_offsets_m
from venueplanner.core.cores import CORES
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.paths import Paths
from venueplanner.propagation.tracing.bodies import WIDTH, arrange_bodies
from venueplanner.propagation.tracing.faces import Solids
from venueplanner.propagation.tracing.kernel import deal_rows, trace
from venueplanner.propagation.tracing.losses import LIGHT_M_PER_S, Wave, screen_of
from venueplanner.propagation.tracing.rays import fans_of
from venueplanner.propagation.tracing.records import (
    NO_PATH_DB,
    ROW,
    Scratch,
    Sources,
    Strongest,
    Users,
    World,
    no_paths,
    scratch_for,
)
from venueplanner.radio.panel import panel_of
from venueplanner.venue.model import Venue

MAX_PATHS = 20_000_000  # of one trace; they take 2 GB while they are sorted
_FANS_IN_A_JOB = 60_000  # times sources: under 0.1 s even if every one is a path
_Result = TypeVar("_Result")
_recent: deque[tuple[object, "Tracer"]] = deque(maxlen=2)


def tracer_for(venue: Venue, settings: Settings) -> "Tracer":
    """A tracer that was made lately for the same seats, obstacles and physics, or a new one."""
    needs = tracer_needs(venue, settings)
    for made_for, tracer in tuple(_recent):
        if made_for == needs:
            return tracer
    tracer = Tracer(venue, settings)
    _recent.appendleft((needs, tracer))
    return tracer


def tracer_needs(venue: Venue, settings: Settings) -> tuple[object, ...]:
    """All that a tracer takes from a venue and its settings."""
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
        sources = self.sources(aps_m, axes, reflections=reflections, progress=progress)
        seats = np.array(seats, dtype=np.int64)
        users = Users(seats, np.cos(orientation_rad), np.sin(orientation_rad), self._one_turn)
        floors = no_paths(len(seats), 1)
        floors.aimed_db[:, 0] = np.maximum(weakest_db, NO_PATH_DB)

        def follow(chosen: Ints) -> np.ndarray:
            rows = np.empty(len(chosen) * len(sources.ap), ROW)
            used = trace(self.world, sources, users, chosen, floors, rows, True, self._scratch())
            return rows[:used] if 2 * used > len(rows) else rows[:used].copy()

        jobs = self._jobs(users, np.arange(len(seats)), sources)
        batches, count = [], 0
        with closing(_run(follow, jobs, progress, cores)) as results:
            for rows in results:
                batches.append(rows)
                if (count := count + len(rows)) > MAX_PATHS:
                    raise InputError(
                        f"That is more than the limit of {MAX_PATHS:,} paths at once. Take fewer "
                        "seats or APs, or simplify the obstacles."
                    )
        return _by_user(batches, len(seats))

    def users(self, facing_rad: Floats, turns_rad: Floats) -> Users:
        """Someone in every seat, at each of these turns from its facing: a multiple of 16."""
        fans = fans_of(device_offsets_m(self._settings, turns_rad))
        return Users(np.arange(len(facing_rad)), np.cos(facing_rad), np.sin(facing_rad), fans)

    def strengthen(
        self, strongest: Strongest, users: Users, chosen: Ints, sources: Sources,
        progress: Progress = silent,
    ) -> None:  # fmt: skip
        """Raise the `chosen` users' rows of `strongest`, in place, by the paths of some sources.

        A path that cannot be the strongest is dropped as soon as that is plain.
        """
        no_rows = np.empty(0, ROW)

        def follow(chosen: Ints) -> None:
            trace(self.world, sources, users, chosen, strongest, no_rows, False, self._scratch())

        list(_run(follow, self._jobs(users, chosen, sources), progress, CORES))

    def sources(
        self,
        aps_m: Floats,
        axes: Floats | None,
        *,
        reflections: bool = True,
        progress: Progress = silent,
    ) -> Sources:
        """Each AP, and each mirror that it may see. Without `axes`, no direction has a roll-off."""
        aps_m, panel = np.array(aps_m, dtype=float, order="C").reshape(-1, 3), self._panel
        if axes is None:
            axes, panel = np.zeros((len(aps_m), 3, 3)), panel._replace(most_roll_off_db=0.0)
        axes = np.array(axes, dtype=float, order="C").reshape(len(aps_m), 3, 3)
        seen = [np.empty(0, np.int64)]
        for x_m, y_m, z_m in aps_m.tolist():
            seen.append(self._solids.mirrors_seen((x_m, y_m, z_m), reflections=reflections))
            progress(Step("Tracing paths", 0.0))
        number = np.arange(len(aps_m))
        ap = np.repeat(number, [len(mirrors) for mirrors in seen[1:]])
        return Sources(ap, np.concatenate(seen), aps_m, axes, number, panel)

    def _jobs(self, users: Users, chosen: Ints, sources: Sources) -> list[Ints]:
        leaf = self.world.leaf[users.seat[chosen]].astype(np.int16)  # which numpy sorts fastest
        chosen = chosen[np.argsort(leaf, kind="stable")]
        size = max(_FANS_IN_A_JOB // max(len(sources.ap) * len(users.fans), 1), WIDTH)
        return [chosen[start : start + size] for start in range(0, len(chosen), size)]

    def _scratch(self) -> Scratch:
        """One for each thread."""
        if not hasattr(self._own, "scratch"):
            self._own.scratch = scratch_for(self.world)
        return self._own.scratch


def _run(
    work: Callable[[Ints], _Result], jobs: list[Ints], progress: Progress, cores: int
) -> Generator[_Result, None, None]:
    """The results in order. Progress is reported from the caller's thread."""
    pool = ThreadPoolExecutor(cores) if min(cores, len(jobs)) > 1 else None
    try:
        for done, result in enumerate((pool.map if pool else map)(work, jobs), 1):
            yield result
            progress(Step("Tracing paths", done / len(jobs)))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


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
