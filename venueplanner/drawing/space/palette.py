"""The colour of each owner of pixels."""

import numpy as np

from venueplanner.drawing.colours import CAUSES, DARK, Rgb, Theme, rgb
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.owners import FIRST_OBSTACLE, FIRST_SEAT, STAGE, Part
from venueplanner.drawing.space.sight import blocking_obstacles, blocking_seats
from venueplanner.venue.selection import Selection

# A hint of each material, mixed into the colour of plain solids.
_MATERIALS = {"wood": "#c08a4e", "glass": "#6fc3e8", "metal": "#56677f", "absorber": "#5a2433"}


def mixed(base: Rgb, other: str, share: float) -> Rgb:
    channels = np.ascontiguousarray(base).view(np.uint8).reshape(-1, 4)
    blend = channels * (1 - share) + rgb(other).view(np.uint8) * share
    return blend.round().astype(np.uint8).view(np.uint32).ravel()


def palette(scene: Scene, faint: Selection, theme: Theme) -> Rgb:
    venue, dark = scene.venue, theme is DARK
    colours = np.zeros(FIRST_SEAT + len(Part) * len(venue.seats), dtype=np.uint32)
    floor = "#4b5666" if dark else "#e6eaf0"
    faded = "#707b8c" if dark else "#cdd3dd"
    colours[STAGE] = rgb(theme.accent if scene.selection.stage else theme.solid)[0]

    solids = colours[FIRST_OBSTACLE:][: len(venue.obstacles)]
    solids[:] = rgb("#5f6b7e" if dark else "#dce4f1")
    materials = np.array([obstacle.material for obstacle in venue.obstacles], dtype=str)
    for material, hint in _MATERIALS.items():
        solids[materials == material] = mixed(
            solids[materials == material], hint, 0.16 if dark else 0.24
        )
    solids[[obstacle.kind == "floor" for obstacle in venue.obstacles]] = rgb(floor)
    for which, colour in (
        (blocking_obstacles(scene), CAUSES["obstacle"]),
        (list(scene.selection.obstacles), theme.accent),
    ):
        solids[which] = mixed(solids[which], colour, 0.55)

    parts = colours[FIRST_SEAT:].reshape(-1, len(Part))
    parts[:, Part.COLOURED] = _seat_colours(scene, theme)
    parts[:, Part.HEAD] = mixed(parts[:, Part.COLOURED], "#ffffff", 0.4)
    parts[:, Part.FRAME] = rgb("#39424f" if dark else "#8f99a8")
    parts[:, Part.DEVICE] = rgb("#11151b")
    parts[:, Part.FLOOR] = rgb(floor)
    parts[faint.seats] = mixed(parts[faint.seats].ravel(), faded, 0.9).reshape(-1, len(Part))
    chosen = scene.selection.seats
    if len(chosen) > 1:  # one alone keeps its colour, and is found by its pin
        parts[chosen, Part.COLOURED] = mixed(parts[chosen, Part.COLOURED], theme.accent, 0.75)
    for which, colour, marked in (
        (blocking_seats(scene), CAUSES["seat"], [Part.COLOURED]),
        (chosen.tolist(), theme.accent, [Part.HEAD, Part.FRAME, Part.FLOOR]),
    ):
        parts[np.ix_(which, marked)] = rgb(colour)
    return colours


def _seat_colours(scene: Scene, theme: Theme) -> Rgb:
    plain = rgb("#6b7789" if theme is DARK else "#b9c1cd")
    if scene.seat_map is None:
        return plain
    scale = scene.seat_map.scale
    return np.append(scale.colours, plain)[scale.shade(scene.seat_map.values)]
