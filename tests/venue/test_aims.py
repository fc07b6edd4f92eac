"""Aims under edits, footprints against their closed form, and where a new AP hangs."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.venue.test_rooms import TWO_LEVELS, block
from venueplanner import AccessPoint, Mount, Settings, Venue
from venueplanner.venue import edits
from venueplanner.venue.aims import Aim, aim_at, aims_of
from venueplanner.venue.floors import with_floor
from venueplanner.venue.footprints import footprint, spot_at
from venueplanner.venue.generators import rectangle
from venueplanner.venue.levels import levels_of
from venueplanner.venue.rooms import RoomStyle, with_room
from venueplanner.venue.selection import Selection, everything
from venueplanner.venue.siting import hanging_height_m

FLAT, SETTINGS = Venue(block("", 3, 40, 0, 0, -20, 20)), Settings()


def test_a_footprint_on_a_flat_floor_has_its_closed_form():
    spot_m, outline_m = footprint(FLAT, SETTINGS, (0, 10, 5.7), Aim(90, 60))
    assert spot_m == pytest.approx([0, 10 + 5 / math.tan(math.radians(60)), 0.7])
    reach_m = [10 + 5 / math.tan(math.radians(60 + half)) for half in (32.5, -32.5)]
    assert [outline_m[:, 1].min(), outline_m[:, 1].max()] == pytest.approx(reach_m)
    # Every point of the rim is 3 dB down, by the pattern of TR 38.901.
    ahead = np.array([0, 0.5, -math.sqrt(0.75)])
    rays = outline_m - (0, 10, 5.7)
    phi_deg = np.degrees(np.arctan2(rays[:, 0], rays @ ahead))
    up = rays @ np.cross(ahead, (1, 0, 0)) / np.linalg.norm(rays, axis=1)
    assert 12 * (phi_deg**2 + np.degrees(np.arcsin(up)) ** 2) / 65**2 == pytest.approx(3)


@pytest.mark.parametrize(
    ("from_m", "at_m", "level", "floor_m"),
    [
        ((0, 2, 12), (2, 14), None, 6.1),
        ((0, 2, 12), (-2, 6), 1, 0.3),  # the balcony does not reach there
        ((0, 9, 3.5), (1, 13), None, 1.0),  # from under it
        ((0, 1, 4), (1, 12), 0, 0.9),
    ],
)
def test_an_aim_lands_on_the_spot_that_it_was_given(from_m, at_m, level, floor_m):
    spot_m = spot_at(TWO_LEVELS, SETTINGS, at_m, level, from_m[2])
    assert spot_m == pytest.approx((*at_m, floor_m + 0.7), abs=0.05)
    landed_m = footprint(TWO_LEVELS, SETTINGS, from_m, aim_at(from_m, spot_m)).spot_m
    assert landed_m == pytest.approx(spot_m, abs=0.05)


@pytest.mark.parametrize("venue", [Venue(), TWO_LEVELS])
@pytest.mark.parametrize("z_m", [-5, 0.7, 1e6])
def test_any_footprint_is_finite(venue, z_m):
    for tilt_deg, width_deg in ((-90, 65), (0, 360), (90, 10)):
        settings = Settings(element_beamwidth_deg=width_deg)
        assert np.isfinite(
            footprint(venue, settings, (0, 5, z_m), Aim(0, tilt_deg)).outline_m
        ).all()


@pytest.mark.parametrize(
    "edit",
    [
        lambda v: edits.rotated(v, everything(v), 130),
        lambda v: edits.mirrored(v, everything(v), 0, (3, 1)),
        lambda v: edits.mirrored(v, everything(v), 1, (3, 1)),
        lambda v: edits.deleted(edits.duplicated(v, everything(v), (50, 0))[0], everything(v)),
    ],
)
def test_edits_keep_an_ap_aimed_at_the_same_seat(edit):
    def aim_at_seat(venue):
        return aim_at(venue.aps[0].xyz_m, tuple(venue.seats.xyz_m[40]))

    venue = replace(TWO_LEVELS, aps=[AccessPoint("AP", 3, 1, 7, channel=2)])
    venue = edit(edits.with_items(venue, "aps", [0], **aim_at_seat(venue)._asdict()))
    assert aims_of(venue)[0] == pytest.approx(aim_at_seat(venue))
    assert venue.aps[0].channel == 2


def test_an_ap_that_aims_itself_turns_from_the_way_that_it_faces():
    venue = replace(TWO_LEVELS, aps=[AccessPoint("AP", 6, 4, 3)])
    (before,), (after,) = aims_of(venue), aims_of(edits.rotated(venue, Selection(aps=(0,)), 30))
    assert after == pytest.approx((before.facing_deg + 30, before.tilt_deg), abs=0.06)


def test_a_new_ap_hangs_where_it_can():
    stalls, balcony = levels_of(TWO_LEVELS.seats)
    venue, _ = with_floor(TWO_LEVELS, np.flatnonzero(balcony.seats))
    assert hanging_height_m(venue, (0, 5), 4, None) == 4
    assert hanging_height_m(venue, (0, 15), 4, None) == 6.5 + 2.5  # clear of the balcony's heads
    assert hanging_height_m(venue, (0, 10.5), 9, stalls) == 3.9  # its slab starts at 4.2 m
    venue, _ = with_room(venue, rectangle((-6, -2), (6, 19)), RoomStyle(11))
    assert hanging_height_m(venue, (0, 5), 20, None) == 10.7
    venue, _ = edits.added(venue, Mount("Truss", ((-4, 5), (4, 5)), 6, 6, "truss"))
    assert hanging_height_m(venue, (0, 5.1), 5, None) == 6
