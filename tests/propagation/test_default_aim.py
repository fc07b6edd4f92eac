from dataclasses import replace

import pytest

from tests.propagation import rooms
from venueplanner import AccessPoint, Seats, Venue
from venueplanner.venue.aims import Aim, aims_of


def test_each_ap_aims_at_its_own_block_of_seats_wherever_the_others_are():
    block = rooms.rows(rise=0).xyz_m
    seats = Seats.at([(x + shift, y) for shift in (0, 30, 60) for x, y, _ in block])
    aps = [AccessPoint("AP", x_m, 0, 5) for x_m in (0, 0, 30, 30, 60, 60)]
    aims = aims_of(Venue(seats, aps))
    assert [aim.facing_deg for aim in aims] == pytest.approx([90] * 6)
    assert all(30 < aim.tilt_deg < 45 for aim in aims)
    assert aims_of(Venue(seats, [replace(aps[0], x_m=45), *aps[1:]]))[1:] == aims[1:]


def test_an_ap_over_the_middle_looks_down_and_keeps_what_it_is_given():
    above = AccessPoint("AP", 0, 6.5, 5)
    (aim,) = aims_of(Venue(rooms.rows(rise=0), [above]))
    assert aim.tilt_deg == pytest.approx(90)
    assert aims_of(Venue(rooms.rows(rise=0), [replace(above, facing_deg=12)])) == [
        Aim(12, aim.tilt_deg)
    ]
