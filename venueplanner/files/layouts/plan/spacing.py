"""How far apart seats are."""

import numpy as np

from venueplanner.core.values import Bools, Floats, Ints, Texts

# Importing SciPy takes longer than the rest of opening a hall, so a hall compares every pair.
_MOST_WITHOUT_A_TREE = 800
_SAMPLE = 2000  # about this many seats of a large venue stand for its spacing


def repeats(points: Floats) -> Bools:
    """Which points equal an earlier one."""
    order = np.lexsort(points.T)
    repeated = np.zeros(len(points), bool)
    repeated[order[1:]] = (np.diff(points[order], axis=0) == 0).all(axis=1)
    return repeated


def neighbours(points: Floats, count: int = 1, step: int = 1) -> tuple[Floats, Ints]:
    """The distances and indexes of the nearest others, both shaped (points, count).

    The points must differ, and be more than `count`. With a `step`, only every so many are asked.
    """
    if len(points) > _MOST_WITHOUT_A_TREE:
        from scipy.spatial import KDTree

        return KDTree(points, balanced_tree=False).query(points[::step], range(2, count + 2))
    squares = sum(np.square(axis[::step, None] - axis) for axis in points.T)
    nearest = np.argpartition(squares, range(count + 1))[:, 1 : count + 1]
    return np.sqrt(np.take_along_axis(np.asarray(squares), nearest, 1)), nearest


def neighbour_distances(points: Floats, sections: Texts | None = None) -> Floats:
    """From each distinct point to its nearest, or from a sample that ignores the file's order.

    Where sections are drawn over each other, that is the nearest in its own section.
    """
    ordered = points[np.lexsort(points.T)]
    distinct = ordered[np.append(True, np.diff(ordered, axis=0).any(axis=1))[: len(points)]]
    if len(distinct) < 2:
        return np.empty(0)
    step = len(distinct) // _SAMPLE | 1  # odd, since seats often come in pairs
    distances = neighbours(distinct, step=step)[0][:, 0]
    if sections is None or not 1 < len(numbers := _numbered(sections)) <= len(points) / 4:
        return distances
    # A fourth axis puts each section farther from the others than any two of its seats are.
    span = np.linalg.norm(np.ptp(points, axis=0))
    apart = np.column_stack([points, [2 * span * numbers[name] for name in sections]])
    within = neighbour_distances(apart)
    within = within[within <= span]
    return within if len(within) and typical(within) > 1.3 * typical(distances) else distances


def typical(distances: Floats) -> float:
    """The median, as one of the values. np.median would import numpy.ma."""
    return float(np.sort(distances)[(len(distances) - 1) // 2])


def _numbered(names: Texts) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}
