"""The beams of stage 1, in which every pair splits the antennas evenly.

A direction has the phase x = π·cos θ / 2. A sub-array of n elements that aims at user i has the
amplitude D_n(x_i − x_k) = sin(n·(x_i − x_k)) / sin(x_i − x_k) at user k: its lobe. A chain's power
gain is |aᴴw|² = (a² + b² + 2ab·cos φ) / M, where a and b are the lobes of its two sub-arrays, and φ
is the lead of one over the other. For a single user, both aim at it.
"""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.kernel_parts import dirichlet
from venueplanner.allocation.paper.main_path_rates import user_rows
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats, Ints


class Phasors(NamedTuple):
    """exp(j·n·x) on each main path, with the parts apart so that loops vectorise."""

    cos: Floats  # (..., APs, users)
    sin: Floats


class EvenBeams(NamedTuple):
    """For M antennas, of which m = ⌊M/2⌋ are the first sub-array."""

    antennas: int
    sizes: Ints  # of the sub-arrays: m and M − m, or just m where they are equal
    one: Phasors  # n = 1
    halves: Phasors  # n = each of `sizes`, along the first axis
    whole: Phasors  # n = M


class Lobes(NamedTuple):
    """The last lobe asked for in each slot. A table of them all would not fit a core's cache."""

    aim: Ints  # (slots,): AP × users + user; negative until the slot is first used
    amplitude: Floats  # (slots, sizes, users): D_n / √M


class Beam(NamedTuple):
    """A chain's beam, ready to be worked out towards any user."""

    first: int  # the slots of its two lobes
    second: int
    lead: complex  # 2·exp(jφ), but for the listener's part
    signals: float  # how many it carries; negative to take it away


def even_beams(phase_rad: Floats, antennas: int) -> EvenBeams:
    """`phase_rad` is x on each main path, shaped (APs, users)."""
    split, rest = antennas // 2, antennas - antennas // 2
    sizes = np.array(sorted({split, rest}))
    angles_rad = (phase_rad, sizes[:, None, None] * phase_rad, antennas * phase_rad)
    one, halves, whole = (_phasors(rad) for rad in angles_rad)
    return EvenBeams(antennas, sizes, one, halves, whole)


def _phasors(angle_rad: Floats) -> Phasors:
    rows = user_rows(*angle_rad.shape)
    rows[..., : angle_rad.shape[-1]] = angle_rad
    return Phasors(np.cos(rows, out=user_rows(*rows.shape)), np.sin(rows, out=rows))


def no_lobes(beams: EvenBeams, slots: int) -> Lobes:
    sizes, _, users = beams.halves.cos.shape
    return Lobes(np.full(slots, -1), user_rows(slots, sizes, users))


@part
def aim_lobe(beams: EvenBeams, ap: int, user: int, lobes: Lobes, slot: int) -> None:
    """Make `slot` hold the lobes that aim at `user`."""
    cos, sin = beams.one.cos[ap], beams.one.sin[ap]
    if lobes.aim[slot] == ap * len(cos) + user:
        return
    lobes.aim[slot], scale = ap * len(cos) + user, beams.antennas**-0.5
    for half in range(len(beams.sizes)):
        many_cos, many_sin = beams.halves.cos[half, ap], beams.halves.sin[half, ap]
        one, many = complex(cos[user], sin[user]), complex(many_cos[user], many_sin[user])
        elements, out = beams.sizes[half], lobes.amplitude[slot, half]
        for k in range(len(out)):
            gaps = one * complex(cos[k], -sin[k]), many * complex(many_cos[k], -many_sin[k])
            out[k] = scale * dirichlet(elements, gaps[0], gaps[1])


@part
def lead_of(beams: EvenBeams, ap: int, first: int, second: int) -> complex:
    """2·exp(j·(m + 1)·x₁ + j·(M − m − 1)·x₂), for sub-arrays that aim at these two users."""
    one, halves, last = beams.one, beams.halves, len(beams.sizes) - 1
    lead = 2 * complex(halves.cos[0, ap, first], halves.sin[0, ap, first])
    lead *= complex(halves.cos[last, ap, second], halves.sin[last, ap, second])
    lead *= complex(one.cos[ap, first], one.sin[ap, first])
    return lead * complex(one.cos[ap, second], -one.sin[ap, second])


@part
def gain_towards(beams: EvenBeams, ap: int, lobes: Lobes, beam: Beam, user: int) -> float:
    """|aᴴw|²."""
    a = lobes.amplitude[beam.first, 0, user]
    b = lobes.amplitude[beam.second, len(beams.sizes) - 1, user]
    cos, sin = beams.whole.cos[ap, user], beams.whole.sin[ap, user]
    return a * a + b * b + a * b * (beam.lead.real * cos + beam.lead.imag * sin)
