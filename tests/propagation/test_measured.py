"""Against paths measured at 60 GHz in Kampusareena, Tampere, by Rastorgueva-Foi, Kaltiokallio, Ge,
Turunen, Talvitie, Tan, Keskin, Wymeersch and Valkama (arXiv 2312.13741)."""

import math

import numpy as np

from tests.propagation.rooms import box, pillar
from venueplanner import Obstacle, Seats, Settings, Venue
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.tracer import Tracer

TRANSMITTER = (2.25, 2.5)


def building():
    turn = math.radians(8.6)
    spin = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    wall = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (2.65, 0.14) @ spin + (-2.6, -4.76)
    return (
        box("West rooms", -7, 0, 0, 4),
        box("East rooms", 4.5, 0, 11, 4),
        box("Shaft", 4.7, -1, 5.7, 0),
        Obstacle("Wall", wall, 0, 6),
        pillar("Pillar 1", 2.93, -4.4, 0.21),
        pillar("Pillar 2", 0.27, -4.3, 0.21),
    )


def test_the_strongest_path_is_within_3_db_of_measurements(shared):
    table = np.genfromtxt(shared / "measured" / "tampere_paths.csv", delimiter=",", names=True)
    by_place = [table[table["place"] == place] for place in np.unique(table["place"])]
    strongest = np.array([rows[rows["power_db"].argmax()] for rows in by_place])
    places = np.c_[strongest["rx_x"], strongest["rx_y"]]

    settings = Settings(blockage="none")
    seats = Seats.at(places - (settings.device_reach_m, 0))  # which puts the devices on the places
    paths = Tracer(Venue(seats, obstacles=building()), settings).paths(
        np.arange(len(places)), np.zeros(len(places)), [(*TRANSMITTER, settings.device_height_m)]
    )
    traced_db = np.full(len(places), np.nan)
    np.fmax.at(traced_db, paths.user, paths.gain_db)

    # The one offset comes from places where the direct ray is clear, and was measured strongest.
    in_sight = np.isin(np.arange(len(places)), paths.user[paths.via == DIRECT])
    direct = in_sight & (abs(strongest["path_m"] - np.hypot(*(places - TRANSMITTER).T)) < 0.5)
    errors_db = strongest["power_db"] - traced_db
    errors_db -= errors_db[direct].mean()
    reached, hidden = np.isfinite(errors_db), np.isfinite(errors_db) & ~in_sight
    rms_db, hidden_rms_db = (np.sqrt(np.mean(errors_db[some] ** 2)) for some in (reached, hidden))
    print(f"{rms_db:.2f} dB RMS at {reached.sum()} places, with the offset from {direct.sum()}")
    print(f"{hidden_rms_db:.2f} dB RMS at the {hidden.sum()} with no direct ray")
    assert reached.sum() >= 44 and rms_db <= 3
