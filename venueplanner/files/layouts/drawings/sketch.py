"""A drawing seen from above: as a backdrop, as walls, and for the dialog to show."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from venueplanner.core.phrases import listed
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice, quoted
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.plan.spacing import repeats
from venueplanner.files.layouts.vocabulary import names_walls

MAX_BACKDROP_LINES = 200_000


@dataclass(frozen=True, eq=False)
class Sketch:
    """All that a drawing shows, in its own coordinates."""

    shapes: Shapes
    y_down: bool = False
    seats: Floats = field(default_factory=lambda: np.empty((0, 2)))  # x and y of those found

    @cached_property
    def lines(self) -> Floats:
        """Slow for a large drawing, and needed only by the dialog."""
        return plan_lines(self.shapes, Findings())


def plan_lines(shapes: Shapes, findings: Findings) -> Floats:
    """Each line once, as x0, y0, x1, y1."""
    ends = np.flatnonzero(shapes.drawn)
    xy = shapes.points[:, 0] + 1j * shapes.points[:, 1]
    count, ends = len(ends), _longest(ends, np.abs(xy[ends] - xy[ends - 1]), 3 * MAX_BACKDROP_LINES)
    pairs = np.sort(np.column_stack([xy[ends - 1], xy[ends]]), axis=1)
    lines = pairs[pairs[:, 0] != pairs[:, 1]].view(float).reshape(-1, 4)
    lines = lines[np.lexsort(lines.T[::-1])]
    lines = lines[~repeats(lines)]
    if len(lines) > MAX_BACKDROP_LINES:
        findings.note(f"The backdrop keeps the longest {MAX_BACKDROP_LINES:,} of {count:,} lines.")
    return _longest(lines, np.hypot(*(lines[:, :2] - lines[:, 2:]).T), MAX_BACKDROP_LINES)


def wall_lines(
    shapes: Shapes, wanted: Sequence[str], hidden: Collection[str], findings: Findings
) -> dict[str, Floats]:
    """The lines of each wanted layer. Those that are named like walls are proposed."""
    counts = Counter(shapes.layer[shapes.counts > 1])
    findings.offered["wall_layers"] = dict(sorted((name, n) for name, n in counts.items() if name))
    layers = named(wanted, counts, "layer")
    proposed = tuple(sorted(name for name in counts if names_walls(name) and name not in hidden))
    findings.choose(wall_layers=tuple(layers), proposed_walls=proposed)
    if proposed and not layers:
        names = listed(list(map(quoted, proposed)))
        findings.note(
            f"Nothing blocks or reflects yet, though {names} may hold walls.", "--wall-layer"
        )
    return {layer: shapes.take(shapes.layer == layer).lines() for layer in layers}


def named(wanted: Sequence[str], known: Collection[str], noun: str) -> list[str]:
    """The known names that are wanted, in any case."""
    for name in wanted:
        if name.casefold() not in map(str.casefold, known):
            names = listed([quoted(each) for each in sorted(known) if each], 20) or "none"
            raise NeedsChoice(f"No {noun} with shapes is named {quoted(name)}. There are: {names}.")
    return [name for name in known if name.casefold() in map(str.casefold, wanted)]


def top_middle(shapes: Shapes) -> Floats:
    """The middle of the top of a box round all the shapes."""
    low, high = shapes.points.min(axis=0), shapes.points.max(axis=0)
    return np.array([*(low + high)[:2] / 2, high[2]])


def _longest(items: np.ndarray, lengths: Floats, most: int) -> np.ndarray:
    return items if len(items) <= most else items[np.sort(np.argpartition(-lengths, most)[:most])]
