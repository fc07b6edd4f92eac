"""Floors that are drawn over each other, and that only an unused column tells apart."""

from dataclasses import replace

import numpy as np

from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import SEAT, Layout
from venueplanner.files.layouts.plan.scale import FEW_SEATS
from venueplanner.files.layouts.plan.spacing import (
    neighbour_distances,
    neighbours,
    repeats,
    typical,
)

_MOST_FLOORS = 12
_WIDER = 1.3


def with_floors_as_sections(layout: Layout, findings: Findings) -> Layout:
    """With each floor's name before the section's, lest the gap between floors set the scale.

    A floor's seats are listed together, and are farther from each other than from the other
    floor's. Unlike a seat in a row, each has such a near neighbour on one side only.
    """
    seats = layout.of_kind(SEAT)
    if layout.own_form or len(seats) <= FEW_SEATS:
        return layout
    xyz = np.nan_to_num(layout.xyz[seats])
    for cells in layout.other_cells:
        if not 1 < len(set(cells)) <= _MOST_FLOORS:
            continue
        floors = np.array(cells, object)
        if (floors[seats[1:]] != floors[seats[:-1]]).sum() > len(seats) / 8:
            continue
        if len(distinct := xyz[~repeats(xyz)]) <= FEW_SEATS:
            break
        nearest, second = map(typical, neighbours(distinct, 2)[0].T)
        if second < _WIDER * nearest:
            break
        sections = layout.column("section", floors)
        names = np.array(
            [" ".join(pair).strip() for pair in zip(floors, sections, strict=True)], object
        )
        before, after = (typical(neighbour_distances(xyz, by[seats])) for by in (sections, names))
        if after > _WIDER * before:
            findings.doubt(
                "Seats lie among each other, so an unused column was taken as their floor, as in "
                f"the section {quoted(names[seats[0]])}.",
                "--column",
            )
            return replace(layout, values={**layout.values, "section": names})
    return layout
