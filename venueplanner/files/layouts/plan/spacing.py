"""How far apart seats are. It uses numpy alone, since opening a file waits on it."""

import numpy as np

from venueplanner.core.values import Bools, Floats

_MOST_PAIRS = 2_000_000
_FEWEST_SAMPLES = 101


def repeats(points: Floats) -> Bools:
    """Which points equal an earlier one."""
    order = np.lexsort(points.T)
    repeated = np.zeros(len(points), bool)
    repeated[order[1:]] = (np.diff(points[order], axis=0) == 0).all(axis=1)
    return repeated


def neighbour_distances(points: Floats) -> Floats:
    """From each distinct point to its nearest, or from a sample that ignores the file's order."""
    points = points[~repeats(points)]
    count = len(points)
    if count < 2:
        return np.empty(0)
    axes = np.ascontiguousarray(points[np.lexsort(points.T[::-1])].T)
    size = min(count, max(_FEWEST_SAMPLES, _MOST_PAIRS // count))
    distances = np.empty(size)
    for slot, index in enumerate(step * count // size for step in range(size)):
        # The points are in order of x, so a near one in that order bounds the search.
        nearby = _nearest(axes, index, max(index - 8, 0), index + 9)
        first, last = np.searchsorted(
            axes[0], axes[0, index] + np.array([-nearby, nearby])
        ).tolist()
        distances[slot] = _nearest(axes, index, min(first, max(index - 8, 0)), max(last, index + 9))
    return distances


def _nearest(axes: Floats, index: int, first: int, last: int) -> float:
    squares = np.square(axes[:, first:last] - axes[:, index, None]).sum(axis=0)
    squares[index - first] = np.inf
    return float(np.sqrt(squares.min()))


def typical(distances: Floats) -> float:
    """The median, as one of the values. np.median would import numpy.ma."""
    return float(np.sort(distances)[(len(distances) - 1) // 2])
