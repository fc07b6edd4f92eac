"""Venues for the tests of tracing."""

import math

import numpy as np

from venueplanner import AccessPoint, Obstacle, Seats, Venue


def box(name, x0, y0, x1, y1, bottom=0.0, top=6.0, material="concrete"):
    return Obstacle(name, ((x0, y0), (x1, y0), (x1, y1), (x0, y1)), bottom, top, material=material)


def pillar(name, x, y, radius, top=6.0, sides=16):
    angles = np.arange(sides) * math.tau / sides
    return Obstacle(name, np.c_[x + radius * np.cos(angles), y + radius * np.sin(angles)], 0, top)


def shell(x0, y0, x1, y1, top=6.0, thick=0.2, ceiling="ceiling board"):
    return (
        box("West", x0 - thick, y0 - thick, x0, y1 + thick, top=top),
        box("East", x1, y0 - thick, x1 + thick, y1 + thick, top=top),
        box("South", x0, y0 - thick, x1, y0, top=top),
        box("North", x0, y1, x1, y1 + thick, top=top),
        box("Ceiling", x0 - thick, y0 - thick, x1 + thick, y1 + thick, top, top + thick, ceiling),
    )


def rows(count=8, across=10, rise=0.12):
    x, y = np.meshgrid(0.6 * (np.arange(across) - (across - 1) / 2), np.arange(count))
    return Seats.at(np.c_[x.ravel(), 3 + y.ravel(), rise * y.ravel()])


def hall(seats=None):
    aps = (
        AccessPoint("Front", -2, 0.5, 4.5, 70, tilt_deg=30),
        AccessPoint("Side", 4.5, 8, 3, 200, tilt_deg=20),
        AccessPoint("Above", 0.4, 6, 5.5, 0, tilt_deg=90),
    )
    obstacles = (*shell(-5, 0, 5, 12), box("Pillar", 1, 1.5, 1.6, 2.1, material="metal"))
    return Venue(rows() if seats is None else seats, aps, obstacles)


def jumble(seed):
    """Two levels of seats, some empty, among obstacles of every shape and material."""
    rng = np.random.default_rng(seed)
    xy = rng.uniform(-4, 4, (150, 2))
    z = np.where(rng.random(150) < 0.25, 2.7, 0) + 0.1 * xy[:, 1]
    seats = Seats.at(np.c_[xy, z], occupied=rng.random(150) < 0.8)
    turn = rng.uniform(0, math.tau)
    spin = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    horseshoe = [(-7, -7), (-6, -7), (-6, 6), (6, 6), (6, -7), (7, -7), (7, 7), (-7, 7)]
    ell = [(-7, -7), (7, -7), (7, 2), (1, 2), (1, 7), (-7, 7)]
    bow_tie = np.array([(0, 0), (2, 2), (2, 0), (0, 2)]) + rng.uniform(-5, 3, 2)
    obstacles = (
        Obstacle("Horseshoe", horseshoe @ spin, -1, 7, material="plasterboard"),
        Obstacle("Ceiling", ell[::-1] @ spin, 6.5, 7, material="metal"),
        Obstacle("Bow tie", bow_tie, 0, 1.9, material="glass"),
        box("Slab", -4, 1, 1, 4, 2.3, 2.5, "wood"),
        box("Platform", -5, -5, 0, -1, -1, -0.45),
        box("Drape", 4.5, -3, 4.6, 0, material="absorber"),
        pillar("Pillar", *rng.uniform(-3, 3, 2), 0.4),
    )
    aps = [
        AccessPoint(f"AP{i}", *rng.uniform(-5, 5, 2), z, rng.uniform(0, 360), tilt_deg=tilt)
        for i, (z, tilt) in enumerate([(6, 80), (4.5, 30), (2, 0), (0.3, -20)])
    ]
    return Venue(seats, aps, obstacles)
