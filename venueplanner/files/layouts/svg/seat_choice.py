"""Telling a seat map's seats from its lettering, legend, sections and furniture."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.phrases import counted
from venueplanner.core.values import Bools, Floats, Ints, Texts
from venueplanner.files.import_log import Findings
from venueplanner.files.layouts.drawings.likeness import Likeness
from venueplanner.files.layouts.drawings.seat_parts import linked
from venueplanner.files.layouts.drawings.seat_search import SIZES, one_each
from venueplanner.files.layouts.plan.spacing import neighbours, repeats, typical
from venueplanner.files.layouts.svg.paint import Text
from venueplanner.files.layouts.svg.seat_labels import labels_in

_FEWEST_UNNAMED = 6
_MOST_KINDS = 30
_MOST_FLOORS = 12


@dataclass(frozen=True, eq=False)
class Clues:
    """What the file says of each shape."""

    eligible: Bools  # nothing says that it is something else
    named: Bools  # it, or a group that it is in, is named as seats
    labelled: Bools  # it has a seat's number, or is itself named as a seat


def likely_seats(likeness: Likeness, clues: Clues) -> Bools:
    """The commonest kind of shape, and others of about its size that are named or stand in rows."""
    boxes = likeness.shapes.boxes
    # What is labelled as a seat may be narrow, as a bench's places are.
    shaped = clues.eligible & (boxes.squarish | clues.labelled & (boxes.short > 0.2 * boxes.long))
    named, said = shaped & clues.named, clues.named | clues.labelled
    pool = named if named.sum() > 2 or (named & clues.labelled).any() else shaped
    sample = likeness.likeliest_seat(np.where(clues.labelled, 3.0, 1.0) * pool)
    if sample is None:
        return np.zeros(len(pool), bool)
    size = boxes.long[sample]
    fits = shaped & (boxes.long >= SIZES[0] * size) & (boxes.long <= SIZES[1] * size)
    seats = fits & (likeness.like(sample) | likeness.like(sample, any_size=True) & said)
    if said[seats].mean() > 0.5:  # then the rest must stand in rows to be believed
        seats &= said | _in_rows(boxes.xyz, seats & ~said, size)
    # Outlined text may have a seat's label as its name, but it is not named as a seat.
    seats |= fits & clues.labelled & (clues.named | (clues.labelled[seats].mean() > 0.5))
    left = fits & ~seats
    for _ in range(_MOST_KINDS):
        if (other := likeness.likeliest_seat(left * 1.0)) is None:
            break
        kind = left & likeness.like(other)
        plain = likeness.convex[other] or likeness.like(sample, any_size=True)[other]
        if plain or kind.sum() > 0.2 * seats.sum():
            seats |= _in_rows(boxes.xyz, kind, size) | (kind & named & plain)
        left &= ~kind
    # A sofa or a box seat is larger. It is believed if it says so and covers no other seat.
    large = (
        shaped
        & clues.labelled
        & clues.named
        & ~fits
        & (boxes.long > size)
        & (boxes.long < 3 * size)
    )
    if large.any() and seats.any():
        clear = KDTree(boxes.xyz[seats]).query(boxes.xyz[large])[0]
        seats[large] = clear > 0.45 * (size + boxes.short[large])
    too_few = seats.sum() < _FEWEST_UNNAMED and not said[seats].any()
    if too_few or (not named[seats].any() and _are_sections(likeness, seats, shaped, size)):
        seats[:] = False
    return seats


def without_legend(
    likeness: Likeness, seats: Bools, numbered: Bools, texts: list[Text], findings: Findings
) -> Bools:
    """A sample in a legend has words beside it, and so have all its neighbours."""
    xyz, long, _ = likeness.shapes.boxes
    which = np.flatnonzero(seats)
    if len(which) < 3:
        return seats
    size, tree = typical(long[which]), KDTree(xyz[which, :2])
    words = [
        t
        for t in texts
        if len(t.words) > 2 and not t.words.isdecimal() and "row" not in labels_in(t.words)
    ]
    starts = np.array([(t.middle[0] - t.width / 2, t.middle[1]) for t in words]).reshape(-1, 2)
    letters = np.array([len(t.words) for t in words], float)
    # Outlined text is many small, crooked shapes on one line, or one that is wide.
    low, high = likeness.shapes.bounds
    width, height, _ = (high - low).T
    small = np.flatnonzero(~seats & (height < 1.3 * size) & (height > 0.15 * size))
    small = small[tree.query(xyz[small, :2])[0] > 0.6 * size]
    small = (
        small[(likeness.lengths[small] > 2.1 * (width + height)[small]) | ~likeness.convex[small]]
        if len(small)
        else small
    )
    starts = np.vstack([starts, np.column_stack([low[small, 0], xyz[small, 1]])])
    letters = np.append(letters, np.maximum(1, 1.5 * width[small] / height[small]))
    nearest = _beside(tree, starts, size)
    worded = np.bincount(nearest[nearest >= 0], letters[nearest >= 0], len(which)) >= 3
    below = np.array([t.middle for t in words]).reshape(-1, 2)
    distance, nearest = tree.query(below)
    worded[
        nearest[(distance < 2 * size) & (np.abs(below - tree.data[nearest])[:, 0] < 0.3 * size)]
    ] = True
    worded &= ~numbered[which]
    pitch = typical(tree.query(tree.data[:: 1 + len(which) // 2000], [2])[0][:, 0])
    samples = [
        s
        for s in np.flatnonzero(worded)
        if worded[tree.query_ball_point(tree.data[s], 1.5 * pitch)].all()
    ]
    if not 0 < len(samples) < len(which) / 2:
        return seats
    findings.doubt(f"Skipped {counted(len(samples), 'shape')} with words beside them, as a legend.")
    return seats & ~np.isin(np.arange(len(seats)), which[samples])


def on_the_page(
    xyz: Floats, seats: Bools, box: list[float], size: float, findings: Findings
) -> Bools:
    """Spare shapes are often left beside the page. A map that was saved zoomed in runs off it."""
    if not box:
        return seats
    half = np.divide(box[2:], 2)
    off = (np.abs(xyz[:, :2] - box[:2] - half) - half).max(axis=1) > size / 2
    if not 0 < (off & seats).sum() < seats.sum() / 2:
        return seats
    cluster = clusters(xyz[seats], 3 * size)
    spare = ~np.isin(cluster, cluster[~off[seats]])
    if not spare.any() or off[seats][~spare].any():
        return seats
    findings.doubt(f"Skipped {counted(spare.sum(), 'shape')} like the seats that lie off the page.")
    return seats & ~off


def distinct(likeness: Likeness, seats: Bools, sections: Texts) -> Bools:
    """One shape for each seat. Numbered seats of two sections are two, even on top of each other.

    `sections` is blank for a shape that has no seat number.
    """
    xyz, kept = likeness.shapes.boxes.xyz, np.zeros(len(seats), bool)
    for _ in range(_MOST_FLOORS):
        floor = _uppermost(likeness, seats)
        kept |= floor
        seats = seats & ~floor & (sections != "")
        if not seats.any():
            break
        over = sections[floor][KDTree(xyz[floor]).query(xyz[seats])[1]]
        seats[seats] = (over != "") & (over != sections[seats])
        if not seats.any():
            break
    return kept


def _uppermost(likeness: Likeness, seats: Bools) -> Bools:
    """One shape for each seat that is drawn twice or in layers."""
    boxes = likeness.shapes.boxes
    places = boxes.xyz[seats][~repeats(boxes.xyz[seats])]
    if len(places) < 3:
        return one_each(boxes, seats, boxes.long[seats].max(initial=1e-9))
    size = typical(boxes.long[seats]) or 1.0
    # Seats in a row may overlap too, but then each has another on both sides.
    second = typical(neighbours(places, 2)[0][:, 1])
    return one_each(boxes, seats, min(size, 1.5 * second) if second > 0.3 * size else size)


def clusters(xyz: Floats, reach: float) -> Ints:
    """A number for each point, which those linked by steps within `reach` share."""
    distance, near = KDTree(xyz).query(xyz, range(2, 10), distance_upper_bound=reach)
    first, step = np.nonzero(np.isfinite(distance))
    return linked(first, near[first, step], len(xyz))


def _beside(tree: KDTree, starts: Floats, size: float) -> Ints:
    """For each start of a word, the seat just to its left on its line, or -1."""
    flattened = KDTree(tree.data * (1, 4))
    nearest = flattened.query(starts * (1, 4) - (size, 0))[1]
    across, down = (starts - tree.data[nearest]).T
    return np.where(
        (across > 0.3 * size) & (across < 3.5 * size) & (np.abs(down) < 0.7 * size), nearest, -1
    )


def _in_rows(xyz: Floats, kind: Bools, size: float) -> Bools:
    """Those of a kind that stand close together, four or more at a time."""
    result = kind.copy()
    if kind.any():
        places = np.unique((xyz[kind] / size * 2).round() * size / 2, axis=0, return_inverse=True)
        cluster = clusters(places[0], 2.8 * size)
        result[kind] = (np.bincount(cluster)[cluster] >= 4)[places[1].ravel()]
    return result


def _are_sections(likeness: Likeness, seats: Bools, eligible: Bools, size: float) -> bool:
    """Sections come in many shapes, of which a few are alike. Seats are nearly all alike."""
    long = likeness.shapes.boxes.long
    comparable = (
        eligible
        & (long > SIZES[0] * size)
        & (long < 3 * size)
        & (likeness.shapes.boxes.short > 0.3 * size)
    )
    plain = comparable & (seats | (likeness.lengths < 4.2 * long))
    return bool(likeness.counts[seats].max() < 0.3 * plain.sum() and seats.sum() < 400)
