"""Greedy selection with swaps on a grid: the plain method that placement must match or beat."""

from dataclasses import replace

import numpy as np

from venueplanner.blockage.arcs import contains
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.coverage import coverage
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.venue.model import AccessPoint


def exact_mean(venue, settings, points_m):
    aps = [AccessPoint("AP", *point_m) for point_m in points_m]
    return coverage(replace(venue, aps=aps), settings).mean_p_any


def clear_bits(venue, settings, points_m, samples=64):
    """For each point, whether each seat is clear at equally likely orientations."""
    cdf, count, caster = turn_cdf(settings), len(venue.seats), Caster(venue, settings)
    turns = np.interp(
        (np.arange(samples) + 0.5) / samples, cdf, np.linspace(-np.pi, np.pi, len(cdf))
    )
    seats, psi = (
        np.repeat(np.arange(count), samples),
        (venue.seat_facings_rad()[:, None] + turns).ravel(),
    )
    bits = np.empty((len(points_m), count * samples // 32), np.uint32)
    for row, point_m in enumerate(points_m):
        bits[row] = np.packbits(contains(caster.arcs(point_m), seats, psi)).view(np.uint32)
    return bits


def greedy_with_swaps(bits, count):
    def totals(chosen):
        covered = np.bitwise_or.reduce(bits[chosen], axis=0)
        return np.array([np.bitwise_count(row | covered).sum() for row in bits])

    chosen = []
    for _ in range(count):
        chosen.append(totals(chosen).argmax())
    improved = True
    while improved:
        improved = False
        for at in range(count):
            each = totals(chosen[:at] + chosen[at + 1 :])
            if each.max() > each[chosen[at]]:
                chosen[at], improved = each.argmax(), True
    return chosen
