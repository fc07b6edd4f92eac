"""Scoring the swaps of MWCS. A swap regroups two APs, and only the beams that change are redone."""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.paper.grouping import Pairing, group
from venueplanner.allocation.paper.main_paths import dirichlet, every_hearing, sum_rate
from venueplanner.core.compiled import in_place, part
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY

# Rows of `phasors`: exp(jπ·n·cos θ / 2) for these numbers of elements n.
ONE, FIRST, SECOND, WHOLE = range(4)


class Partition(NamedTuple):
    """Users on APs, with what each then hears. Powers are relative to the noise."""

    antennas: int
    phasors: Floats  # (APs, 4, 2, users), real and imaginary parts apart so that loops vectorise
    hearing: Floats  # (users, serving AP, AP)
    ap: Ints  # (users,)
    partner: Ints  # (users,)
    members: Ints  # (APs, 2·chains), strongest first
    load: Ints  # (APs,): how many members
    chains: Ints  # (APs, chains, 2)
    beam: Floats  # (APs, chains, users): power gain, times the number of signals on the chain
    radiated: Floats  # (APs, users): summed over the chains
    heard: Floats  # (APs, users): `hearing` for the serving AP
    signal: Floats  # (users,)
    harmless: Floats  # (users,): the user's own signal, and the one that it cancels
    received: Floats  # (users,)


class Trial(NamedTuple):
    """Room to score one swap in, and the groupings that earlier swaps found."""

    members: Ints
    partner: Ints
    beam: Floats
    change: Floats  # (2, users): of `radiated`, for the two APs
    signal: Floats
    harmless: Floats
    interference: Floats
    known: Ints  # (users + APs, users + 1, chains, 2), by who leaves and who joins
    known_at: Ints  # the AP's version when each was found
    version: Ints  # (APs,): changes with the AP's members, and no two APs share a value


def start(
    channel: Channel, settings: Settings, pairs: Pairing, ap: Ints
) -> tuple[Partition, Trial]:
    users, aps, antennas = channel.users, channel.aps, settings.antennas
    chains = min(settings.rf_chains, users)
    elements = np.array([1, antennas // 2, antennas - antennas // 2, antennas])
    angle_rad = np.pi / 2 * elements[:, None] * channel.main.cos_aod.transpose(1, 2, 0)
    members = np.zeros((aps, 2 * chains), np.int64)
    for each in range(aps):
        own = np.flatnonzero(ap == each)
        members[each, : len(own)] = own[np.argsort(-pairs.amplitude[each, own], kind="stable")]
    state = Partition(
        antennas,
        np.ascontiguousarray(np.stack([np.cos(angle_rad), np.sin(angle_rad)], axis=2)),
        np.ascontiguousarray(every_hearing(channel, settings)),
        ap.copy(),
        np.empty(users, np.int64),
        members,
        np.bincount(ap, minlength=aps),
        np.empty((aps, chains, 2), np.int64),
        np.empty((aps, chains, users)),
        *np.empty((2, aps, users)),
        *np.empty((3, users)),
    )
    trial = Trial(
        np.empty(2 * chains + 1, np.int64),
        np.empty(users, np.int64),
        np.empty(users),
        np.empty((2, users)),
        np.empty(users),
        np.empty(users),
        np.empty(users),
        np.empty((users + aps, users + 1, chains, 2), np.int64),
        np.full((users + aps, users + 1), -1),
        np.arange(aps),
    )
    for each in range(aps):
        regroup(pairs, state, each)
    listen(state)
    return state, trial


@part
def _gap(phasors: Floats, row: int, aim: complex, user: int) -> complex:
    return aim * complex(phasors[row, 0, user], -phasors[row, 1, user])


@in_place
def _beam(phasors: Floats, antennas: int, strong: int, weak: int, out: Floats) -> None:
    """The power gain of one chain towards every user, times its number of signals."""
    one = complex(phasors[ONE, 0, strong], phasors[ONE, 1, strong])
    if weak == NOBODY:
        whole = complex(phasors[WHOLE, 0, strong], phasors[WHOLE, 1, strong])
        for k in range(len(out)):
            size = dirichlet(antennas, _gap(phasors, ONE, one, k), _gap(phasors, WHOLE, whole, k))
            out[k] = size * size * (1 / antennas)
        return
    split = antennas // 2
    first = complex(phasors[FIRST, 0, strong], phasors[FIRST, 1, strong])
    other = complex(phasors[ONE, 0, weak], phasors[ONE, 1, weak])
    second = complex(phasors[SECOND, 0, weak], phasors[SECOND, 1, weak])
    lead = first * one * second * other.conjugate()  # of the second sub-array over the first
    for k in range(len(out)):
        a = dirichlet(split, _gap(phasors, ONE, one, k), _gap(phasors, FIRST, first, k))
        b = dirichlet(
            antennas - split, _gap(phasors, ONE, other, k), _gap(phasors, SECOND, second, k)
        )
        out[k] = (a * a + b * b + 2 * a * b * _gap(phasors, WHOLE, lead, k).real) * (2 / antennas)


@part
def _serve(
    hearing: Floats, ap: int, strong: int, weak: int, beam: Floats, signal: Floats, harmless: Floats
) -> None:
    signal[strong] = harmless[strong] = hearing[strong, ap, ap] * beam[strong]
    if weak != NOBODY:
        signal[strong] /= 2
        signal[weak] = harmless[weak] = hearing[weak, ap, ap] * beam[weak] / 2


@in_place
def regroup(pairs: Pairing, state: Partition, ap: int) -> None:
    """Redo one AP's chains and beams from its members. Follow it with `listen`."""
    group(pairs, ap, state.members[ap], state.load[ap], state.chains[ap])
    radiated = state.radiated[ap]
    for k in range(len(radiated)):
        radiated[k] = 0
    for chain in range(min(state.load[ap], state.chains.shape[1])):
        strong, weak = state.chains[ap, chain, 0], state.chains[ap, chain, 1]
        beam = state.beam[ap, chain]
        _beam(state.phasors[ap], state.antennas, strong, weak, beam)
        _serve(state.hearing, ap, strong, weak, beam, state.signal, state.harmless)
        state.partner[strong] = weak
        if weak != NOBODY:
            state.partner[weak] = strong
        for k in range(len(radiated)):
            radiated[k] += beam[k]


@in_place
def listen(state: Partition) -> None:
    for k in range(len(state.ap)):
        state.received[k] = 0
        for ap in range(len(state.load)):
            state.heard[ap, k] = state.hearing[k, state.ap[k], ap]
            state.received[k] += state.heard[ap, k] * state.radiated[ap, k]


@part
def exchange(
    amplitude: Floats, members: Ints, count: int, leaving: int, joining: int, out: Ints
) -> int:
    """Write an AP's members after a swap, strongest first, and return how many there are."""
    size = 0
    for i in range(count):
        user = members[i]
        if joining != NOBODY and (amplitude[joining], -joining) > (amplitude[user], -user):
            out[size], size, joining = joining, size + 1, NOBODY
        if user != leaving:
            out[size], size = user, size + 1
    if joining != NOBODY:
        out[size], size = joining, size + 1
    return size


@part
def _try_ap(
    pairs: Pairing, state: Partition, trial: Trial, ap: int, leaving: int, joining: int, side: int
) -> None:
    users = len(state.ap)
    row, column = (users + ap if leaving == NOBODY else leaving), joining + 1
    chains, change = trial.known[row, column], trial.change[side]
    if trial.known_at[row, column] != trial.version[ap]:
        count = exchange(
            pairs.amplitude[ap], state.members[ap], state.load[ap], leaving, joining, trial.members
        )
        group(pairs, ap, trial.members, count, chains)
        trial.known_at[row, column] = trial.version[ap]

    for k in range(users):
        change[k] = 0
    for chain in range(len(chains)):
        strong, weak = chains[chain, 0], chains[chain, 1]
        if strong == NOBODY:
            break
        trial.partner[strong] = weak
        if weak != NOBODY:
            trial.partner[weak] = strong
        if strong == joining or state.partner[strong] != weak:
            _beam(state.phasors[ap], state.antennas, strong, weak, trial.beam)
            _serve(state.hearing, ap, strong, weak, trial.beam, trial.signal, trial.harmless)
            for k in range(users):
                change[k] += trial.beam[k]
    for chain in range(min(state.load[ap], len(chains))):
        strong, weak = state.chains[ap, chain, 0], state.chains[ap, chain, 1]
        if strong == leaving or trial.partner[strong] != weak:
            for k in range(users):
                change[k] -= state.beam[ap, chain, k]


@part
def swapped_sum_rate(
    pairs: Pairing, state: Partition, trial: Trial, user: int, ap: int, other: int
) -> float:
    """The sum rate if `user` went to `ap`, and `other` (or NOBODY) came back in its place."""
    home = state.ap[user]
    for k in range(len(state.ap)):
        trial.signal[k], trial.harmless[k] = state.signal[k], state.harmless[k]
    sides = ((home, user, other), (ap, other, user))
    for side in range(2):
        each, leaving, joining = sides[side]
        _try_ap(pairs, state, trial, each, leaving, joining, side)
    for k in range(len(state.ap)):
        change = state.heard[home, k] * trial.change[0, k] + state.heard[ap, k] * trial.change[1, k]
        trial.interference[k] = state.received[k] + change - trial.harmless[k]
    for serving, _, k in sides:  # those who move turn their combiners
        if k != NOBODY:
            heard = state.hearing[k, serving]
            received = heard[home] * trial.change[0, k] + heard[ap] * trial.change[1, k]
            for each in range(len(heard)):
                received += heard[each] * state.radiated[each, k]
            trial.interference[k] = received - trial.harmless[k]
    return sum_rate(trial.signal, trial.interference)
