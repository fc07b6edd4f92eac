"""The smallest use of each feature that has kernels, which is what compiles them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import venueplanner as vp
from venueplanner.core.progress import Progress

_SETTINGS = vp.Settings(users=6, rf_chains=2, antennas=6, effort=0.01, min_rate=0.01)


def _room() -> vp.Venue:
    """Twelve seats with a pillar, and more users than chains, so that pairs form."""
    seats = vp.Seats.at(
        [(0.6 * seat, 3.0 + row, 0.1 * row) for row in range(3) for seat in range(4)]
    )
    aps = (vp.AccessPoint("AP1", 1, 0, 3), vp.AccessPoint("AP2", -2, 4, 3))
    pillar = vp.Obstacle("Pillar", ((3, 3), (3.5, 3), (3.5, 3.5), (3, 3.5)), 0, 4, "pillar")
    return vp.Venue(seats, aps, (pillar,))


def _line_of_sight() -> None:
    from venueplanner.blockage.caster import Caster
    from venueplanner.blockage.shadows import cast_shadows

    venue = _room()
    _ = vp.coverage(venue, _SETTINGS).p_any
    shown = np.ones(len(venue.seats), dtype=bool)
    cast_shadows(Caster(venue, _SETTINGS), venue.aps[0].xyz_m, shown, (0, 0), 1, (2, 2))


def _signal() -> None:
    from venueplanner.propagation.inspection import inspect_seat
    from venueplanner.propagation.tracker import signal_map

    signal_map(_room(), _SETTINGS)
    inspect_seat(_room(), _SETTINGS, 0)


def _capacity() -> None:
    from venueplanner.capacity.verdict import full_house

    full_house(_room(), replace(_SETTINGS, active_share=0.5, channels=1), half_width=0.5)


def _view_in_3d() -> None:
    try:
        import PySide6.QtGui  # noqa: F401
    except ImportError:  # a machine without Qt's system libraries shows no picture
        return
    from venueplanner.drawing.colours import LIGHT
    from venueplanner.drawing.scene import Scene
    from venueplanner.drawing.space.camera import Camera
    from venueplanner.drawing.space.renderer import Renderer

    Renderer().frame(Scene(_room()), Camera(8, 8), LIGHT)


def _allocation() -> None:
    vp.allocate(_room(), _SETTINGS)


def _placement() -> None:
    vp.place_aps(_room(), _SETTINGS, vp.PlacementGoal(count=2))


def _design() -> None:
    from venueplanner.planning.design.designer import design_aps
    from venueplanner.planning.design.goal import DesignGoal

    design_aps(_room(), replace(_SETTINGS, active_share=0.5), DesignGoal(reaim=True))


def _searches() -> None:
    for method in ("refined", "exhaustive"):
        vp.allocate(_room(), replace(_SETTINGS, users=3, rf_chains=1, method=method))


# In the order in which a new user needs them.
FIRST_USES: dict[str, Callable[[], None]] = {
    "line of sight": _line_of_sight,
    "signal": _signal,
    "allocation": _allocation,
    "capacity": _capacity,
    "the 3D view": _view_in_3d,
    "design": _design,
    "placement": _placement,
    "refined and exhaustive search": _searches,
}


def use(name: str, progress: Progress) -> None:
    FIRST_USES[name]()
