"""A room made in Python, of plain obstacles with no kind, is a room like any other."""

from dataclasses import replace

import venueplanner as vp
from venueplanner.cli.main import main
from venueplanner.venue.generators import rectangle
from venueplanner.venue.rooms import shell_of
from venueplanner.venue.siting import buried_seats, misplacement

SEATS = vp.Seats.at([(x, y) for x in (-1, 0, 1) for y in (3, 4, 5)])
WALLS = [
    vp.Obstacle(f"Wall {n}", rectangle(*corners), 0, 3)
    for n, corners in enumerate([
        ((-4.2, -1), (-4, 8)), ((4, -1), (4.2, 8)), ((-4, -1.2), (4, -1)), ((-4, 8), (4, 8.2))
    ])
]  # fmt: skip
LID = vp.Obstacle("Lid", rectangle((-4, -1), (4, 8)), 2.8, 3)
SCREEN = vp.Obstacle("Screen", rectangle((-0.5, 3.5), (0.5, 4.5)), 2.2, 2.6)


def test_a_lid_is_a_ceiling_and_a_hanging_screen_is_not():
    venue = vp.Venue(SEATS, obstacles=(*WALLS, LID, SCREEN))
    assert shell_of(venue) == {0, 1, 2, 3, 4}
    assert "above the ceiling at 2.8 m" in misplacement(venue, vp.AccessPoint("A", 0, 0, 4))


def test_aps_are_placed_under_it():
    venue = vp.Venue(SEATS, obstacles=(*WALLS, LID))
    placed = vp.place_aps(venue, vp.Settings(), vp.PlacementGoal(count=1))
    assert placed.aps[0].z_m < 2.8 and placed.mean_p_any > 0.5


def test_seats_inside_an_obstacle_are_named(tmp_path, capsys):
    pillar = vp.Obstacle("Pillar", rectangle((-1.4, 2.5), (-0.5, 4.5)), 0, 2.8)
    floor = vp.Obstacle("Floor", rectangle((-4, -1), (4, 8)), -0.3, 0)
    venue = vp.Venue(SEATS, (vp.AccessPoint("A", 2, 0, 2.5),), (*WALLS, LID, SCREEN, floor))
    assert buried_seats(venue) == ""
    venue = replace(venue, obstacles=(*venue.obstacles, pillar))
    vp.save_project(vp.Project(venue), tmp_path / "a.venue.json")
    assert main(["los", str(tmp_path / "a.venue.json")]) == 0
    assert "2 seats are inside Pillar, where no AP can help: 1, 2." in capsys.readouterr().err
