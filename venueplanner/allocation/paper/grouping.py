"""Algorithm 2: pairing one AP's users by channel correlation and gain difference.

An AP with more users than chains forms pairs one at a time. Each is the open pair with the highest

    w·(Corr − min Corr) / range(Corr) + (1 − w)·(Diff − min Diff) / range(Diff),

the paper's (17), where Corr = |h_i·h_jᴴ| / (‖h_i‖‖h_j‖), Diff = |‖h_i‖ − ‖h_j‖|, and the ranges are
over the pairs still open. MWCS asks this for hundreds of swaps of the same members, so their pairs
are ranked by Corr once. The best is then nearly always among the first few.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.allocation.kernel_parts import ALIGNED, as_int
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Complexes, Floats
from venueplanner.radio.schedule import NOBODY

Users = NDArray[np.uint16]  # unsigned, so that indexing need not allow for negative ones
Chains = NDArray[np.int16]  # (..., 2), as in a Schedule
_STEP = np.uint64(1)


class Pairing(NamedTuple):
    """What pairing reads."""

    weight: float  # w
    antennas: int
    amplitude: Floats  # (APs, users): ‖h‖, up to a factor that the normalisation removes
    one: Complexes  # (APs, users): exp(jx), with x = π·cos θ / 2
    whole: Complexes  # exp(j·antennas·x)
    ranked: Users  # (APs, pairs, 2): every two of an AP's members, the most correlated first
    ranked_corr: Floats  # (APs, pairs)


class Waiting(NamedTuple):
    """Room to group one AP's users in."""

    users: Users  # (2·chains,): those still to be paired, strongest first
    amplitude: Floats  # theirs, in the same order
    guest_corr: Floats  # theirs with the guest, the one user whose pairs are not ranked
    is_open: Bools  # by user: whether it is one of them


class Roll(NamedTuple):
    """Who is waiting."""

    size: int
    guest: int  # the one who is not a member of the AP, or NOBODY
    members: int  # how many the AP had when its pairs were ranked


class Spread(NamedTuple):
    """Over the open users."""

    low_diff: float
    guest_low: float  # Corr with the guest
    guest_high: float


class Scales(NamedTuple):
    """A pair scores per_corr·(Corr − low_corr) + per_diff·Diff: (17), but for a constant."""

    low_corr: float
    per_corr: float
    per_diff: float
    most_from_diff: float


class Candidate(NamedTuple):
    score: float
    strong: int
    weak: int


def pairing(
    phase_rad: Floats, amplitude: Floats, antennas: int, weight: float, room: int
) -> Pairing:
    """The arrays are shaped (APs, users), and an AP has `room` for so many members."""
    aps, pairs = len(amplitude), room * (room - 1) // 2
    return Pairing(
        weight=weight,
        antennas=antennas,
        amplitude=amplitude,
        one=np.exp(1j * phase_rad),
        whole=np.exp(1j * antennas * phase_rad),
        ranked=np.empty((aps, pairs, 2), np.uint16),
        ranked_corr=np.empty((aps, pairs)),
    )


def waiting_room(users: int, chains: int) -> Waiting:
    room = 2 * chains
    return Waiting(np.empty(room, np.uint16), np.empty(room), np.zeros(room), np.zeros(users, bool))


@part
def correlation(pairing: Pairing, ap: int, i: int, j: int) -> float:
    """|sin(M·x) / (M·sin x)|, for M antennas and main paths x apart in phase."""
    one = (pairing.one[ap, i] * pairing.one[ap, j].conjugate()).imag
    whole = (pairing.whole[ap, i] * pairing.whole[ap, j].conjugate()).imag
    return 1.0 if abs(one) < ALIGNED else abs(whole / (pairing.antennas * one))


@part
def leads(amplitude: Floats, one: int, other: int) -> bool:
    """Whether `one` comes before `other` in the order of members: strongest first."""
    return amplitude[one] > amplitude[other] or (amplitude[one] == amplitude[other] and one < other)


@part
def rank_pairs(pairing: Pairing, ap: int, members: Users) -> None:
    """Call this whenever an AP's members change. It is an insertion sort."""
    ranked, ranked_corr, count = pairing.ranked[ap], pairing.ranked_corr[ap], 0
    for i in range(len(members)):
        for j in range(i):
            corr, at = correlation(pairing, ap, members[j], members[i]), count
            while at and ranked_corr[at - 1] < corr:
                ranked_corr[at] = ranked_corr[at - 1]
                ranked[at, 0], ranked[at, 1] = ranked[at - 1, 0], ranked[at - 1, 1]
                at -= 1
            ranked_corr[at], ranked[at, 0], ranked[at, 1] = corr, members[j], members[i]
            count += 1


@in_place
def group(pairing: Pairing, ap: int, waiting: Waiting, roll: Roll, chains: Chains) -> None:
    """Fill `chains`, shaped (chains, 2), with the first `roll.size` users who are waiting."""
    count, guest, members = roll
    users, amplitude, guest_corr, is_open = waiting
    ranked, ranked_corr = pairing.ranked[ap], pairing.ranked_corr[ap]
    pairs = max(count - len(chains), 0)
    for i in range(count if pairs else 0):
        is_open[users[i]], amplitude[i] = True, pairing.amplitude[ap, users[i]]
        if guest != NOBODY:
            guest_corr[i] = correlation(pairing, ap, guest, users[i])
    top, bottom = np.uint64(0), np.uint64(members * (members - 1) // 2 - 1)
    spread = _close_up(waiting, count if pairs else 0, guest)

    for chain in range(pairs):
        best = Candidate(-np.inf, as_int(users[0]), as_int(users[1]))
        if count > 2:  # so at least two members are open, and both scans end
            while not is_open[ranked[top, 0]] & is_open[ranked[top, 1]]:
                top += _STEP
            while not is_open[ranked[bottom, 0]] & is_open[ranked[bottom, 1]]:
                bottom -= _STEP
            low, high = ranked_corr[bottom], ranked_corr[top]
            guest_low, guest_high = spread.guest_low, spread.guest_high
            if guest == NOBODY or not is_open[guest]:
                guest_low, guest_high = low, -1.0
            low, high = min(low, guest_low), max(high, guest_high)
            scales = _scales(
                pairing.weight, (low, high), (spread.low_diff, amplitude[0] - amplitude[count - 1])
            )
            best = _best_of_members(pairing, ap, is_open, (top, bottom), scales, best)
            from_corr = scales.per_corr * (guest_high - low)
            if guest_high >= 0 and from_corr + scales.most_from_diff >= best.score:
                best = _best_with_guest(pairing.amplitude[ap], waiting, count, guest, scales, best)

        chains[chain, 0], chains[chain, 1] = best.strong, best.weak
        is_open[best.strong] = is_open[best.weak] = False
        spread, count = _close_up(waiting, count, guest), count - 2

    for chain in range(pairs, len(chains)):
        chains[chain, 0] = chains[chain, 1] = NOBODY
        if chain - pairs < count:
            chains[chain, 0], is_open[users[chain - pairs]] = users[chain - pairs], False


@part
def _close_up(waiting: Waiting, count: int, guest: int) -> Spread:
    """Drop the users who are no longer open from the first `count`, and measure the rest."""
    users, amplitude, guest_corr, is_open = waiting
    kept, above, low_diff, guest_low, guest_high = np.uint64(0), np.inf, np.inf, 1.0, 0.0
    for i in range(count):
        user, size, corr = users[i], amplitude[i], guest_corr[i]
        users[kept], amplitude[kept], guest_corr[kept] = user, size, corr
        stays = is_open[user]
        kept += np.uint64(stays)
        low_diff, above = min(low_diff, above - size if stays else np.inf), size if stays else above
        guest_low = min(guest_low, corr if stays else 1.0)
        guest_high = max(guest_high, corr if stays & (user != guest) else 0.0)
    return Spread(low_diff, guest_low, guest_high)


@part
def _scales(weight: float, corr: tuple[float, float], diff: tuple[float, float]) -> Scales:
    """From the lowest and highest Corr and Diff. A range of zero scores nothing."""
    per_corr = weight / (corr[1] - corr[0]) if corr[1] > corr[0] else 0.0
    per_diff = (1 - weight) / (diff[1] - diff[0]) if diff[1] > diff[0] else 0.0
    return Scales(corr[0], per_corr, per_diff, per_diff * diff[1])


@part
def _best_of_members(
    pairing: Pairing,
    ap: int,
    is_open: Bools,
    span: tuple[np.uint64, np.uint64],
    scales: Scales,
    best: Candidate,
) -> Candidate:
    """Go down the ranking from span[0] to span[1], until no Diff could make up for the Corr."""
    amplitude, ranked, ranked_corr = (
        pairing.amplitude[ap],
        pairing.ranked[ap],
        pairing.ranked_corr[ap],
    )
    for at in range(span[0], span[1] + _STEP):
        from_corr = scales.per_corr * (ranked_corr[at] - scales.low_corr)
        if from_corr + scales.most_from_diff < best.score:
            break
        strong, weak = ranked[at, 0], ranked[at, 1]
        score = scales.per_diff * (amplitude[strong] - amplitude[weak]) + from_corr
        if is_open[strong] & is_open[weak] & (score >= best.score):
            best = _better(amplitude, best, Candidate(score, as_int(strong), as_int(weak)))
    return best


@part
def _best_with_guest(
    amplitude: Floats, waiting: Waiting, count: int, guest: int, scales: Scales, best: Candidate
) -> Candidate:
    for i in range(count):
        user = as_int(waiting.users[i])
        score = scales.per_diff * abs(waiting.amplitude[i] - amplitude[guest])
        score += scales.per_corr * (waiting.guest_corr[i] - scales.low_corr)
        if score >= best.score and user != guest:
            strong, weak = (user, guest) if leads(amplitude, user, guest) else (guest, user)
            best = _better(amplitude, best, Candidate(score, strong, weak))
    return best


@part
def _better(amplitude: Floats, one: Candidate, other: Candidate) -> Candidate:
    """A tie goes to the weaker weak user, and then to the stronger strong one."""
    if one.score != other.score:
        return one if one.score > other.score else other
    if one.weak != other.weak:
        return other if leads(amplitude, one.weak, other.weak) else one
    return one if leads(amplitude, one.strong, other.strong) else other
