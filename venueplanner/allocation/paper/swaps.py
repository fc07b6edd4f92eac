"""Scoring the swaps of MWCS. A swap regroups two APs, and only the beams that change are redone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.allocation.kernel_parts import as_int
from venueplanner.allocation.paper.even_beams import EvenBeams, Lobes, no_lobes
from venueplanner.allocation.paper.grouping import (
    Chains,
    Pairing,
    Roll,
    Waiting,
    group,
    waiting_room,
)
from venueplanner.allocation.paper.main_path_rates import sum_rate, user_rows
from venueplanner.allocation.paper.partition import (
    Bench,
    Changes,
    Exchange,
    Partition,
    list_members,
    listen,
    radiate,
    regroup,
)
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.radio.schedule import NOBODY

ROUNDING = 1e-9  # a smaller gain is not a gain, so that the search cannot cycle


class Known(NamedTuple):
    """How each side of a swap changes its AP's chains, which holds until that AP changes.

    The first three axes are the worst user, the number of the swap among that user's, and the side.
    Threads try different users, so they never share an entry.
    """

    stamp: Ints  # the AP's version and the other user, when the entry was made
    counts: NDArray[np.int16]  # (..., 2): how many chains form, and how many end
    chains: Chains  # (..., 2·chains, 2), as in Changes


class Search(NamedTuple):
    beams: EvenBeams
    pairs: Pairing
    state: Partition
    known: Known


class Trial(NamedTuple):
    """One thread's room to score a swap in. Arrays are as in a Partition."""

    waiting: Waiting
    lobes: tuple[Lobes, Lobes]  # for the two APs
    chains: Chains  # (chains, 2)
    singles: Chains  # (2, 2): a single user who joins, and one who leaves
    partner: Ints
    signal: Floats
    harmless: Floats
    interference: Floats
    turned: Floats  # what each user would receive from the AP that a swap gives it, before the swap
    change: Floats  # (2, users): of `radiated`, for the two APs
    give_up: Bools  # (1,): set by another thread when this one's answer is no longer needed


class Swap(NamedTuple):
    """`user` goes to `ap`, and `other` (or NOBODY) comes back in its place."""

    user: int
    ap: int
    other: int


def nothing_known(users: int, aps: int, chains: int) -> Known:
    sides = (users, users + aps, 2)
    return Known(
        np.zeros(sides, np.int64),
        np.empty((*sides, 2), np.int16),
        np.empty((*sides, 2 * chains, 2), np.int16),
    )


def empty_trial(search: Search) -> Trial:
    users, chains = len(search.state.ap), search.state.chains.shape[1]
    return Trial(
        waiting=waiting_room(users, chains),
        lobes=(no_lobes(search.beams, 2 * chains + 1), no_lobes(search.beams, 2 * chains + 1)),
        chains=np.empty((chains, 2), np.int16),
        singles=np.full((2, 2), NOBODY, np.int16),
        partner=np.empty(users, np.int64),
        signal=user_rows(users),
        harmless=user_rows(users),
        interference=user_rows(users),
        turned=user_rows(users),
        give_up=np.zeros(1, bool),
        change=user_rows(2, users),
    )


@part
def sides_of(state: Partition, swap: Swap) -> tuple[Exchange, Exchange]:
    user, ap, other = swap
    return Exchange(state.ap[user], user, other), Exchange(ap, other, user)


@in_place
def make_swap(search: Search, bench: Bench, swap: Swap) -> None:
    for exchange in sides_of(search.state, swap):
        regroup(search.beams, search.pairs, search.state, bench, exchange)
    listen(search.state)


@in_place
def first_gain(
    search: Search, trial: Trial, users: Ints, to_beat: float
) -> tuple[int, int, int, float]:
    """The best Swap of the first of `users` who has one that gains, and the sum rate after it.

    Where none gains, the sum rate is `to_beat`. Nobody is moved to an AP that has no path to it.
    """
    state, amplitude = search.state, search.pairs.amplitude
    best, best_rate = Swap(NOBODY, NOBODY, NOBODY), to_beat
    for user in users:
        home, number = state.ap[user], 0
        _turn_to(state, home, as_int(0), len(state.ap), trial.turned)
        for ap in range(len(state.load)):
            if trial.give_up[0]:
                break
            _turn_to(state, ap, user, user + 1, trial.turned)
            places = min(state.load[ap] + 1, state.members.shape[1])
            for place in range(places if ap != home and amplitude[ap, user] else 0):
                other = as_int(state.members[ap, place]) if place < state.load[ap] else NOBODY
                if other == NOBODY or amplitude[home, other]:
                    rate = _swapped_sum_rate(search, trial, Swap(user, ap, other), number + place)
                    if rate > best_rate + ROUNDING:
                        best, best_rate = Swap(user, ap, other), rate
            number += places
        if best_rate > to_beat:
            break
    return best.user, best.ap, best.other, best_rate  # a plain tuple is quicker to hand back


@part
def _turn_to(state: Partition, serving: int, first: int, end: int, out: Floats) -> None:
    """Write all that a range of users would receive if they aimed at the `serving` AP."""
    total = out[first:end]
    for k in range(len(total)):
        total[k] = 0
    for ap in range(len(state.load)):
        heard, radiated = state.hearing[serving, ap, first:end], state.radiated[ap, first:end]
        for k in range(len(total)):
            total[k] += heard[k] * radiated[k]


@part
def _swapped_sum_rate(search: Search, trial: Trial, swap: Swap, number: int) -> float:
    beams, pairs, state, known = search
    width, home, away = len(state.signal), state.ap[swap.user], swap.ap
    for k in range(width):
        trial.signal[k] = state.signal[k]
    for k in range(width):
        trial.harmless[k] = state.harmless[k]
    sides = sides_of(state, swap)
    for side in range(2):
        ap, leaving, joining = sides[side]
        if state.load[ap] + (leaving == NOBODY) <= len(trial.chains):  # no pairs, before or after
            changes = Changes(ap, trial.singles, int(joining != NOBODY), int(leaving != NOBODY))
            trial.singles[0, 0] = joining
            trial.singles[changes.formed, 0] = leaving
        else:
            entry, stamp = (swap.user, number, side), state.version[ap] * (width + 1) + swap.other
            counts, chains = known.counts[entry], known.chains[entry]
            if known.stamp[entry] != stamp:
                known.stamp[entry] = stamp
                counts[0], counts[1] = _changed_chains(pairs, state, trial, sides[side], chains)
            changes = Changes(ap, chains, as_int(counts[0]), as_int(counts[1]))
        bench = Bench(trial.waiting, trial.lobes[side], trial.signal, trial.harmless)
        radiate(beams, state, bench, changes, trial.change[side])

    at_home, from_away = trial.change[0], trial.change[1]
    hears_home, hears_away = state.heard[home], state.heard[away]
    for k in range(width):
        more = hears_home[k] * at_home[k] + hears_away[k] * from_away[k]
        trial.interference[k] = state.received[k] + more - trial.harmless[k]
    for side in range(2):  # those who move turn their combiners
        serving, _, k = sides[side]
        if k != NOBODY:
            heard = state.hearing[serving]
            more = heard[home, k] * at_home[k] + heard[away, k] * from_away[k]
            trial.interference[k] = trial.turned[k] + more - trial.harmless[k]
    return sum_rate(trial.signal, trial.interference)


@part
def _changed_chains(
    pairs: Pairing, state: Partition, trial: Trial, exchange: Exchange, out: Chains
) -> tuple[int, int]:
    """List the chains that the exchange forms, then those that it ends. Return `Known.counts`."""
    ap, leaving, joining = exchange
    load, chains, count = state.load[ap], trial.chains, 0
    size = list_members(pairs, state, exchange, trial.waiting.users)
    group(pairs, ap, trial.waiting, Roll(size, joining, load), chains)
    for chain in range(min(size, len(chains))):
        strong, weak = chains[chain, 0], chains[chain, 1]
        trial.partner[strong] = weak
        if weak != NOBODY:
            trial.partner[weak] = strong
        out[count, 0], out[count, 1] = strong, weak
        count += (strong == joining) | (state.partner[strong] != weak)
    formed = count
    for chain in range(min(load, len(chains))):
        strong, weak = state.chains[ap, chain, 0], state.chains[ap, chain, 1]
        out[count, 0], out[count, 1] = strong, weak
        count += (strong == leaving) | (trial.partner[strong] != weak)
    return formed, count - formed
