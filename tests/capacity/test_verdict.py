"""A full house over many snapshots, and its channels."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import hypergeom

from tests.capacity.test_house import BARE, huddle, overhead
from tests.propagation import rooms
from venueplanner import AccessPoint, Cancelled, InputError, Seats, Settings, Venue
from venueplanner.capacity.audience import Audience, Stream
from venueplanner.capacity.channels import commissioned, least_harmful
from venueplanner.capacity.result import NO_AP, Reason
from venueplanner.capacity.verdict import full_house, house_snapshot
from venueplanner.report import capacity_tables, capacity_wording

BUSY = Settings(active_share=0.4, channels=2, max_clients=14, demand_mbps=180)


@pytest.fixture(scope="module")
def hall():
    seats = rooms.rows()
    sections = np.where(seats.xyz_m[:, 1] < 6, "Front", "Back").astype(object)
    return rooms.hall(replace(seats, occupied=np.arange(80) % 9 > 0, section=sections))


@pytest.fixture(scope="module")
def verdict(hall):
    return full_house(hall, BUSY)


def test_two_huddles_follow_the_hypergeometric_law():
    """Ten of 40 seats are active, and an AP at the top rate bears five users at this demand."""
    far = huddle(20)
    seats = huddle(20) + replace(far, xyz_m=far.xyz_m + np.array([30, 0, 0]))
    venue = Venue(seats, [overhead(0, 5), overhead(30, 5)])
    settings = replace(BARE, active_share=0.25, demand_mbps=2310 / 5)
    exact = hypergeom(39, 19, 9).cdf(4)  # of the other nine users, at most four are here too
    found = [full_house(venue, replace(settings, seed=seed), half_width=0.02) for seed in range(20)]
    assert all(each.satisfied_ci95 <= 0.02 for each in found)
    assert np.mean([each.satisfied for each in found]) == pytest.approx(exact, abs=0.008)
    assert sum(abs(each.satisfied - exact) <= each.satisfied_ci95 for each in found) >= 16
    assert found[0].by_ap.clients == pytest.approx(5, abs=0.1)
    assert found[0].by_ap.load == pytest.approx(1, abs=0.02)
    assert found[0].shortfall[Reason.SHARING] == pytest.approx(1 - found[0].satisfied)


def test_every_occupied_seat_has_a_figure_and_they_add_up(hall, verdict):
    seats, occupied = verdict.seats, hall.seats.occupied
    for values in (seats.mean_mbps, seats.satisfied, seats.sinr_db, verdict.seat_channels):
        assert list(np.isfinite(values)) == list(occupied)
    assert (seats.ap[~occupied] == NO_AP).all()
    weights = seats.samples[occupied]
    assert np.average(seats.satisfied[occupied], weights=weights) == pytest.approx(
        verdict.satisfied
    )
    assert np.average(seats.mean_mbps[occupied], weights=weights) == pytest.approx(
        verdict.mean_mbps
    )
    assert verdict.shortfall.sum() == pytest.approx(1 - verdict.satisfied)
    assert 0.2 < verdict.satisfied < 0.9 and verdict.satisfied_ci95 <= 0.01
    served = verdict.by_ap.clients
    assert served @ verdict.by_ap.satisfied == pytest.approx(verdict.satisfied * verdict.users)

    rows = capacity_tables.section_table(verdict).records()
    assert [row["section"] for row in rows] in (["Back", "Front"], ["Front", "Back"])
    assert rows[0]["satisfied_percent"] < rows[1]["satisfied_percent"]
    overall = sum(row["satisfied_percent"] * row["occupied"] for row in rows) / occupied.sum()
    assert overall == pytest.approx(100 * verdict.satisfied, abs=0.5)


def test_the_verdict_agrees_with_lone_snapshots(hall, verdict):
    ready = replace(hall, aps=verdict.aps)
    mbps = np.array([house_snapshot(ready, replace(BUSY, seed=n)).users.mbps for n in range(300)])
    assert (mbps >= 180).mean() == pytest.approx(verdict.satisfied, abs=0.04)
    assert mbps.mean() == pytest.approx(verdict.mean_mbps, rel=0.03)
    assert (mbps == 0).mean() == pytest.approx(verdict.outage, abs=0.015)
    assert (mbps < verdict.p5_mbps).mean() < 0.07 and (mbps <= verdict.p5_mbps).mean() > 0.03


def test_each_deal_reaches_every_seat_and_repeats_none_in_a_snapshot(hall):
    audience = Audience(hall, BUSY, Stream.VERDICT.generator(3))
    seat = audience.draw(audience.snapshots_per_deal).seat
    assert set(seat.ravel()) == set(np.flatnonzero(hall.seats.occupied))
    assert (np.diff(seat, axis=1) > 0).all()


def test_it_sharpens_can_be_stopped_and_repeats(hall, verdict):
    steps = []
    sharp = full_house(hall, BUSY, steps.append, seat_samples=300)
    sizes = [step.partial.snapshots for step in steps if step.partial]
    assert len(sizes) > 1 and sizes == sorted(sizes) and sizes[-1] < sharp.snapshots
    assert sharp.seats.samples[hall.seats.occupied].min() >= 300
    assert full_house(hall, BUSY) == verdict != full_house(hall, replace(BUSY, seed=1))

    def cancel(step):
        raise Cancelled

    with pytest.raises(Cancelled):
        full_house(hall, BUSY, cancel)


@pytest.mark.parametrize("seed", range(4))
def test_the_channel_plan_is_as_good_as_any(seed):
    harm = np.random.default_rng(seed).exponential(size=(8, 8)) ** 2
    free, fixed = np.arange(8) > 1, [2, 5]

    def total(channels):
        return harm[np.equal.outer(channels, channels)].sum()

    found = least_harmful(harm, np.array(fixed + [1] * 6), free, 3, lambda: None)
    assert list(found[:2]) == fixed and set(found[2:]) <= {1, 2, 3}
    every = itertools.product((1, 2, 3), repeat=6)
    assert total(found) == pytest.approx(min(total([*fixed, *rest]) for rest in every))


def test_neighbours_get_different_channels_and_fixed_ones_stay():
    places_m = (0, 40, 2, 42)
    seats = Seats.at([(x_m + step, 0) for x_m in places_m for step in (-0.5, 0, 0.5)])
    aps = [overhead(x_m, 8) for x_m in places_m]
    aps[3] = replace(aps[3], channel=2)
    channels = [ap.channel for ap in commissioned(Venue(seats, aps), replace(BARE, channels=2)).aps]
    assert channels[0] != channels[2] and channels[1::2] == [1, 2]


@pytest.mark.parametrize(
    ("change", "settings", "words"),
    [
        ({"aps": ()}, {}, "no AP"),
        ({"seats": Seats.at([])}, {}, "no occupied seat"),
        ({}, {"active_share": 0}, "active share is 0"),
        ({"aps": [AccessPoint("Buried", 1.3, 1.8, 2)]}, {}, "inside Pillar"),
    ],
)
def test_what_cannot_be_judged_is_said(hall, change, settings, words):
    for work in (full_house, house_snapshot):
        with pytest.raises(InputError, match=words):
            work(replace(hall, **change), Settings(**settings))


@pytest.mark.parametrize(
    ("settings", "satisfied", "words"),
    [
        ({"demand_mbps": 0}, 1, ""),
        ({"demand_mbps": 1e6}, 0, "No layout can deliver 1,000,000 Mbit/s"),
        ({"eirp_limit_dbm": 0, "device_loss_db": 60}, 0, "no or weak signal 100.0%"),
        ({"active_share": 1e-9, "blockage": "none", "demand_mbps": 1}, 1, ""),
    ],
)
def test_absurd_requirements_end_sensibly(hall, settings, satisfied, words):
    found = full_house(hall, Settings(**settings))
    assert found.satisfied == satisfied
    assert words in capacity_wording.shortfall_sentence(found)
    assert "nan" not in " ".join(capacity_wording.seat_sentence(found, seat) for seat in (0, 1))
