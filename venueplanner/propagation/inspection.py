"""Taking one seat's paths apart."""

import math
from collections.abc import Collection

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.orientation import even_turns_rad
from venueplanner.blockage.person import device_positions_m
from venueplanner.core.compiled import in_place
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.core.vector_math import f32
from venueplanner.propagation.aiming import ap_axes, roll_offs_db, signals_dbm
from venueplanner.propagation.paths import DIRECT, Paths, Singles
from venueplanner.propagation.seat_paths import SeatPath, SeatSignal
from venueplanner.propagation.seat_tracing import seat_indexes
from venueplanner.propagation.tracer import Tracer, tracer_for
from venueplanner.propagation.tracing.losses import Line, Screen, distance_loss_db, screen_loss_db
from venueplanner.propagation.tracker import TURNS
from venueplanner.radio.mcs import WEAKEST_LINK_DBM, mcs_at, phy_rate_mbps, rate_at_mbps
from venueplanner.radio.panel import boresight_dbm
from venueplanner.venue.model import Venue

_TURNS_RAD = np.radians(np.arange(-180, 181, 3))
_FAINTEST_DBM = -90.0  # with many APs, nearly all paths are fainter, and slow to trace
_BEST_APS, _PATHS_OF_AN_AP = 6, 8


class SeatInspector:
    """One seat of one venue. It traces every turn once, and then any one orientation quickly."""

    def __init__(self, venue: Venue, settings: Settings, seat: int) -> None:
        self.venue, self.settings, self.seat = venue, settings, seat
        self._tracer, self._axes = tracer_for(venue, settings), ap_axes(venue)
        self._facing_rad = float(venue.seat_facings_rad()[seat])
        self._by_turn_dbm = self._signals_dbm(_TURNS_RAD, _FAINTEST_DBM)
        for faintest_dbm in (_FAINTEST_DBM, -np.inf):  # the second only if the median needs it
            likely_dbm = self._signals_dbm(even_turns_rad(settings, TURNS), faintest_dbm)
            likely_dbm[np.isnan(likely_dbm)] = -np.inf
            self._best_dbm = likely_dbm.max(axis=0, initial=-np.inf)
            if np.median(self._best_dbm) > -np.inf:
                break
        serves = np.count_nonzero(
            likely_dbm >= np.maximum(self._best_dbm, WEAKEST_LINK_DBM), axis=1
        )
        mean_dbm = likely_dbm.clip(_FAINTEST_DBM).mean(axis=1)
        self._best_aps = tuple(np.lexsort((-mean_dbm, -serves)).tolist())

    def facing(self, orientation_rad: float, also_aps: Collection[int] = ()) -> SeatSignal:
        """With the strongest paths of the few APs that are best for it, and of `also_aps`."""
        venue, settings = self.venue, self.settings
        paths = self._trace(np.array([orientation_rad]))
        off_aim_db = roll_offs_db(paths, self._axes, settings)
        order = np.argsort(off_aim_db - paths.gain_db, kind="stable")
        best_aps = list(dict.fromkeys([*paths.ap[order].tolist(), *self._best_aps]))[:_BEST_APS]
        room = dict.fromkeys([*best_aps, *also_aps], _PATHS_OF_AN_AP)
        device_m, kept = device_positions_m(venue, settings, self.seat, orientation_rad), []
        for row, ap in zip(order.tolist(), paths.ap[order].tolist(), strict=True):
            if room.get(ap):
                room[ap] -= 1
                kept.append(self._taken_apart(paths, row, float(off_aim_db[row]), device_m))
        median_dbm, rates_mbps = float(np.median(self._best_dbm)), phy_rate_mbps(self._best_dbm)
        return SeatSignal(
            venue, settings, self.seat, self._facing_rad,
            median_dbm=median_dbm if math.isfinite(median_dbm) else math.nan,
            rate_mbps=float(rates_mbps.mean()),
            outage=float(np.mean(rates_mbps == 0)),
            turns_rad=_TURNS_RAD,
            by_turn_dbm=self._by_turn_dbm,
            best_aps=self._best_aps,
            weakest_link_dbm=WEAKEST_LINK_DBM,
            orientation_rad=orientation_rad,
            device_m=device_m,
            listed_aps=tuple(room),
            paths=tuple(kept),
        )  # fmt: skip

    def _signals_dbm(self, turns_rad: Floats, faintest_dbm: float) -> Floats:
        """Each link's, shaped (APs, turns)."""
        paths = self._trace(self._facing_rad + turns_rad, faintest_dbm)
        signal_dbm = np.full((len(self.venue.aps), len(turns_rad)), np.nan)
        np.fmax.at(
            signal_dbm, (paths.ap, paths.user), signals_dbm(paths, self._axes, self.settings)
        )
        return signal_dbm

    def _trace(self, orientation_rad: Floats, faintest_dbm: float = -np.inf) -> Paths:
        seats = np.full(len(orientation_rad), self.seat)
        return self._tracer.paths(
            seats,
            orientation_rad,
            self.venue.ap_positions_m(),
            axes=self._axes,
            weakest_db=faintest_dbm - boresight_dbm(self.settings),
        )

    def _taken_apart(self, paths: Paths, row: int, off_aim_db: float, device_m: Floats) -> SeatPath:
        ap, via, length_m = int(paths.ap[row]), int(paths.via[row]), float(paths.length_m[row])
        bounces_m = [] if via == DIRECT else [device_m + paths.arrival[row] * paths.last_leg_m[row]]
        points_m = np.array([self.venue.aps[ap].xyz_m, *bounces_m, device_m])
        gain_db, body_loss_db = float(paths.gain_db[row]), float(paths.body_loss_db[row])
        distance_db = float(distance_loss_db(self._tracer.world.wave, f32(length_m)))
        signal_dbm = boresight_dbm(self.settings) - off_aim_db + gain_db
        ahead = self._axes[ap, 0] @ paths.departure[row]
        return SeatPath(
            ap=ap,
            via=None if via == DIRECT else via,
            points_m=points_m,
            length_m=length_m,
            off_aim_deg=math.degrees(math.acos(min(max(ahead, -1), 1))),
            roll_off_db=off_aim_db,
            distance_loss_db=distance_db,
            reflection_loss_db=0.0 if via == DIRECT else -gain_db - body_loss_db - distance_db,
            bodies=_bodies_on(self._tracer, points_m, self.seat) if body_loss_db else (),
            body_loss_db=body_loss_db,
            gain_db=gain_db,
            signal_dbm=signal_dbm,
            mcs=mcs_at(signal_dbm),
            rate_mbps=rate_at_mbps(signal_dbm),
        )


def inspect_seat(
    venue: Venue, settings: Settings, seat: int | str, orientation_rad: float | None = None
) -> SeatSignal:
    """The strongest paths of a seat, given by index or id, with their link budgets.

    The person faces as the seat does, unless `orientation_rad` says otherwise.
    """
    if not math.isfinite(orientation_rad or 0):
        raise InputError(f"The orientation must be a finite number: got {orientation_rad}.")
    seat = int(seat_indexes(venue.seats, [seat])[0])
    if orientation_rad is None:
        orientation_rad = float(venue.seat_facings_rad()[seat])
    return SeatInspector(venue, settings, seat).facing(orientation_rad)


def _bodies_on(tracer: Tracer, points_m: Floats, own_seat: int) -> tuple[tuple[int, float], ...]:
    """What each body costs the path, both legs together, with the worst first."""
    bodies = tracer.world.bodies
    loss_db = np.zeros(len(bodies.occupied), np.float32)
    legs_m = np.diff(points_m[::-1], axis=0)
    plans_m = np.hypot(legs_m[:, 0], legs_m[:, 1])
    plan_m, length_m, behind_m = plans_m.sum(), np.linalg.norm(legs_m, axis=1).sum(), 0.0
    for start_m, leg_m, own_m in zip(points_m[::-1], legs_m, plans_m, strict=False):
        if own_m > 1e-9:
            # The leg is part of a straight line, as long as the path, from the device's image.
            east, north, slope = leg_m / own_m
            level = 1 / math.hypot(1, slope)
            line = Line(*map(f32, (east, north, level, slope * level, plan_m, length_m)))
            origin_m = tuple((start_m - behind_m * leg_m / own_m).tolist())
            span_m = (float(behind_m), float(behind_m + own_m))
            _add_losses(bodies.xyz_m, tracer.world.screen, line, origin_m, span_m, loss_db)
        behind_m += own_m
    seats = [s for s in np.flatnonzero(loss_db).tolist() if bodies.occupied[s] or s == own_seat]
    return tuple(sorted(((s, float(loss_db[s])) for s in seats), key=lambda body: -body[1]))


@in_place
def _add_losses(
    seats_m: Floats, screen: Screen, line: Line, origin_m: Triple, span_m: tuple[float, float],
    loss_db: Singles,
) -> None:  # fmt: skip
    widest_m = screen.half_width_m + math.sqrt(screen.longest_detour_m * line.plan_m)
    for seat in range(len(loss_db)):
        x_m, y_m = seats_m[seat, 0] - origin_m[0], seats_m[seat, 1] - origin_m[1]
        along_m, aside_m = x_m * line.east + y_m * line.north, y_m * line.east - x_m * line.north
        if abs(aside_m) < widest_m + screen.longest_detour_m and span_m[0] < along_m < span_m[1]:
            bottom_m = seats_m[seat, 2] - origin_m[2]
            loss_db[seat] += screen_loss_db(screen, line, f32(along_m), f32(aside_m), f32(bottom_m))
