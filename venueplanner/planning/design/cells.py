"""Parting an audience into compact cells, as the first guess at who shares an AP."""

import numpy as np

from venueplanner.core.values import Floats, Ints


def cells(points_m: Floats, count: int, rng: np.random.Generator) -> list[Ints]:
    """`count` groups of nearly equal size, by cutting each part across its longest way.

    The cuts are a little askew, so that each call gives another answer.
    """

    def parted(members: Ints, count: int) -> list[Ints]:
        if count == 1:
            return [members]
        offsets_m = points_m[members] - points_m[members].mean(axis=0)
        longest = np.linalg.eigh(offsets_m.T @ offsets_m)[1][:, -1]
        order = members[np.argsort(offsets_m @ (longest + rng.normal(0, 0.2, 3)))]
        first = count // 2 + int(rng.integers(count % 2 + 1))
        cut = len(members) * first // count
        return parted(order[:cut], first) + parted(order[cut:], count - first)

    return parted(np.arange(len(points_m)), count)
