import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.propagation import plain, rooms
from venueplanner import AccessPoint, Cancelled, Settings, Venue
from venueplanner.propagation import tracker
from venueplanner.propagation.aiming import ap_axes, signals_dbm
from venueplanner.propagation.inspection import inspect_seat
from venueplanner.propagation.tracer import Tracer
from venueplanner.propagation.tracker import TURNS, SignalTracker, signal_map

SETTINGS = Settings(eirp_limit_dbm=30)  # weak enough for outage and for every rate


@pytest.mark.parametrize(
    ("venue", "settings"),
    [
        (rooms.hall(), SETTINGS),
        (rooms.hall(), Settings(eirp_limit_dbm=15)),
        (rooms.jumble(5), replace(SETTINGS, orientation="uniform", device_offset_m=0.5)),
        (rooms.jumble(6), replace(SETTINGS, carrier_ghz=28, least_body_loss_db=0.1)),
    ],
)
def test_a_map_misses_no_path_that_tracing_every_turn_finds(venue, settings):
    shares, count = (np.arange(TURNS) + 0.5) / TURNS, len(venue.seats)
    uniform = settings.orientation == "uniform"
    turns = math.tau * (shares - 0.5) if uniform else tracker.even_turns_rad(settings, TURNS)
    assert uniform or np.allclose(turns, stats.norm.ppf(shares) * math.pi / 4, atol=1e-3)
    psi = (venue.seat_facings_rad()[:, None] + turns).ravel()
    seats = np.repeat(np.arange(count), TURNS)
    paths = Tracer(venue, settings).paths(seats, psi, venue.ap_positions_m())
    by_ap = np.full((len(psi), len(venue.aps)), -np.inf)
    np.maximum.at(by_ap, (paths.user, paths.ap), signals_dbm(paths, ap_axes(venue), settings))
    best, ap = by_ap.max(axis=1).reshape(count, TURNS), by_ap.argmax(axis=1).reshape(count, TURNS)

    found = signal_map(venue, settings)
    median = np.median(best, axis=1)
    assert np.allclose(np.nan_to_num(found.median_dbm, nan=-np.inf), median, atol=0.01, rtol=0)
    assert np.allclose(found.outage, (best < -68).mean(axis=1)) and found.outage.any()
    assert np.allclose(found.rate_mbps, np.vectorize(plain.rate_mbps, "d")(best).mean(axis=1))
    for seat, serving in enumerate(found.serving_ap):
        tally = np.bincount(ap[seat, best[seat] >= -68], minlength=len(venue.aps))
        assert tally[serving] == tally.max() > 0 if serving >= 0 else not tally.any()


def edited(venue, rng):
    aps, at = list(venue.aps), int(rng.integers(len(venue.aps)))
    match rng.choice(["move", "move", "turn", "add", "copy", "remove", "stage"]):
        case "move":
            aps[at] = replace(aps[at], x_m=rng.uniform(-4, 4))
        case "turn":
            aps[at] = replace(aps[at], facing_deg=rng.uniform(0, 360))
        case "add":
            aps.insert(at, AccessPoint("New", *rng.uniform(1, 4, 3)))
        case "copy":
            aps.append(aps[at])
        case "remove":
            aps = aps[:at] + aps[at + 1 :] or aps
        case "stage":
            return replace(venue, stage_m=(rng.uniform(-4, 4), 0, 0))
    return replace(venue, aps=aps)


@pytest.mark.parametrize("eirp_dbm", [15, 30])  # at the first, most medians are too weak for a link
def test_a_tracked_map_equals_a_fresh_one_whatever_was_edited_or_cancelled(monkeypatch, eirp_dbm):
    settings = Settings(eirp_limit_dbm=eirp_dbm)
    monkeypatch.setattr(tracker, "_MOST_COARSE_SEATS", 40)
    rng, venue, following = np.random.default_rng(0), rooms.hall(), SignalTracker()

    def cancel(step):
        raise Cancelled

    for step in range(60):
        venue = edited(venue, rng)
        if step % 3 == 0:
            assert following.update(venue, settings, coarse=True).serving_ap.max() < len(venue.aps)
        elif step % 7 == 0:
            with pytest.raises(Cancelled):
                following.update(replace(venue, aps=[AccessPoint("A", 0, 1, 3)]), settings, cancel)
        else:
            assert following.update(venue, settings) == signal_map(venue, settings)


def test_a_coarse_map_follows_a_drag(monkeypatch):
    monkeypatch.setattr(tracker, "_MOST_COARSE_SEATS", 40)
    venue, following = rooms.hall(), SignalTracker()
    before = following.update(venue, SETTINGS, coarse=True)
    assert before.coarse and not following.update(venue, SETTINGS).coarse
    assert not following.update(venue, SETTINGS, coarse=True).coarse
    moved = replace(venue, aps=(*venue.aps[:2], replace(venue.aps[2], x_m=-4, y_m=11)))
    rough, exact = following.update(moved, SETTINGS, coarse=True), signal_map(moved, SETTINGS)
    error, change = (np.mean(abs(one.median_dbm - exact.median_dbm)) for one in (rough, before))
    assert error < change / 2


def test_turning_an_ap_round_weakens_its_seats():
    ap = AccessPoint("AP", 0, 0, 5, 90, tilt_deg=20)
    towards = signal_map(Venue(rooms.rows(), [ap]))
    away = signal_map(Venue(rooms.rows(), [replace(ap, facing_deg=270)]))
    assert (away.median_dbm < towards.median_dbm - 20).all()


@pytest.mark.parametrize("venue", [Venue(), Venue(rooms.rows()), Venue(aps=rooms.hall().aps)])
def test_no_seats_or_no_aps(venue):
    found = signal_map(venue)
    assert np.isnan(found.median_dbm).all() and (found.outage == 1).all()
    assert (found.mean_rate_mbps, found.median_seat_dbm) == (0, None)


@pytest.mark.parametrize("eirp_dbm", [30, 0])
def test_the_inspector_gives_a_seat_the_figures_of_the_maps(eirp_dbm):
    settings = Settings(eirp_limit_dbm=eirp_dbm, device_loss_db=20)
    found, seat = signal_map(rooms.hall(), settings), inspect_seat(rooms.hall(), settings, "71")
    for name in ("median_dbm", "rate_mbps", "outage"):
        assert getattr(seat, name) == pytest.approx(getattr(found, name)[70], abs=0.01)


def test_the_inspector_names_each_body_and_its_terms_add_up():
    venue, named = rooms.jumble(7), 0
    for seat in range(0, 150, 25):
        found, expected = inspect_seat(venue, SETTINGS, seat, 1.0), plain.Room(venue, SETTINGS)
        expected = sorted(expected.paths(seat, 1.0), key=lambda path: -path["signal_dbm"])
        for path, plainly in zip(found.paths, expected, strict=True):
            assert np.allclose(path.points_m, plainly["points"], atol=1e-4)
            by_seat = dict.fromkeys(dict(plainly["bodies"]), 0.0)
            for other, loss in plainly["bodies"]:
                by_seat[other] += loss
            assert dict(path.bodies) == pytest.approx(by_seat, abs=0.01)
            lost = path.roll_off_db + path.distance_loss_db + path.reflection_loss_db
            signal = 30 - lost - sum(by_seat.values()) + 10 * math.log10(15) - 10
            assert path.signal_dbm == pytest.approx(signal, abs=0.01)
            assert path.rate_mbps == plain.rate_mbps(signal)
            named += len(path.bodies)
    assert named > 100
    ahead = inspect_seat(venue, SETTINGS, 0)
    assert np.nanmax(ahead.by_turn_dbm[:, 60]) == pytest.approx(ahead.paths[0].signal_dbm, abs=0.01)
