"""The state of MWCS: who is on each AP and chain, and what each user then hears."""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.kernel_parts import as_int
from venueplanner.allocation.paper.even_beams import (
    Beam,
    EvenBeams,
    Lobes,
    aim_lobe,
    gain_towards,
    lead_of,
)
from venueplanner.allocation.paper.grouping import (
    Chains,
    Pairing,
    Roll,
    Users,
    Waiting,
    group,
    leads,
    rank_pairs,
)
from venueplanner.allocation.paper.main_path_rates import user_rows
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.schedule import NOBODY


class Partition(NamedTuple):
    """Powers are relative to the noise, and held in padded `user_rows`."""

    hearing: Floats  # (serving AP, AP, users): see main_path_rates.hearing
    ap: Ints  # (users,)
    place: Ints  # (users,): among the AP's members
    partner: Ints  # (users,)
    members: Users  # (APs, 2·chains), strongest first
    load: Ints  # (APs,): how many members
    chains: Chains  # (APs, chains, 2), as in a Schedule
    radiated: Floats  # (APs, users): the beams' gains, summed over all the AP's signals
    heard: Floats  # (APs, users): `hearing` for the serving AP
    signal: Floats  # (users,)
    harmless: Floats  # (users,): the user's own signal, and the one that it cancels
    received: Floats  # (users,): everything, so the interference is this less `harmless`
    version: Ints  # (APs,): changes with the AP's members, and no two APs share a value


class Bench(NamedTuple):
    """Room to work out one AP's chains in."""

    waiting: Waiting
    lobes: Lobes  # a slot for each member, and a last one for a user who is being tried
    signal: Floats  # these two are as in a Partition, and get the new chains' users' entries
    harmless: Floats


class Changes(NamedTuple):
    """The chains that an AP forms, and those that it ends."""

    ap: int
    chains: Chains  # (..., 2): the formed ones, then the ended ones
    formed: int
    ended: int


class Exchange(NamedTuple):
    """One AP's side of a swap. Either user may be NOBODY."""

    ap: int
    leaving: int
    joining: int


def unscored(hearing: Floats, amplitude: Floats, ap: Ints, chains: int) -> Partition:
    """With each user on `ap`. Follow it with `regroup` for each AP, and then `listen`."""
    aps, users = amplitude.shape
    members = np.zeros((aps, 2 * chains), np.uint16)
    for each in range(aps):
        own = np.flatnonzero(ap == each)
        members[each, : len(own)] = own[np.argsort(-amplitude[each, own], kind="stable")]
    return Partition(
        hearing=np.ascontiguousarray(hearing.transpose(1, 2, 0)),
        ap=ap.copy(),
        place=np.empty(users, np.int64),
        partner=np.empty(users, np.int64),
        members=members,
        load=np.bincount(ap, minlength=aps),
        chains=np.empty((aps, chains, 2), np.int16),
        radiated=user_rows(aps, users),
        heard=user_rows(aps, users),
        signal=user_rows(users),
        harmless=user_rows(users),
        received=user_rows(users),
        version=np.arange(aps),
    )


@part
def list_members(pairs: Pairing, state: Partition, exchange: Exchange, out: Users) -> int:
    """List the AP's members after the exchange, strongest first. Count them."""
    ap, leaving, joining = exchange
    amplitude, count = pairs.amplitude[ap], 0
    for place in range(state.load[ap]):
        user = as_int(state.members[ap, place])
        if joining != NOBODY and leads(amplitude, joining, user):
            out[count], count, joining = joining, count + 1, NOBODY
        if user != leaving:
            out[count], count = user, count + 1
    if joining != NOBODY:
        out[count], count = joining, count + 1
    return count


@part
def radiate(
    beams: EvenBeams, state: Partition, bench: Bench, changes: Changes, out: Floats
) -> None:
    """Write how the changes alter the AP's gain towards every user, summed over its signals."""
    ap, lobes, count = changes.ap, bench.lobes, changes.formed + changes.ended
    for k in range(len(out)):
        out[k] = 0
    held = Beam(0, 0, 0j, 0.0)
    for at in range(count):
        strong, weak = as_int(changes.chains[at, 0]), as_int(changes.chains[at, 1])
        second, signals = (strong, 1.0) if weak == NOBODY else (weak, 2.0)
        slots = _slot(state, ap, strong), _slot(state, ap, second)
        for user, slot in ((strong, slots[0]), (second, slots[1])):
            aim_lobe(beams, ap, user, lobes, slot)
        lead = lead_of(beams, ap, strong, second)
        beam = Beam(slots[0], slots[1], lead, signals if at < changes.formed else -signals)
        if at < changes.formed:
            for user in (second, strong):
                own = state.hearing[ap, ap, user] * gain_towards(beams, ap, lobes, beam, user)
                bench.signal[user] = own
                bench.harmless[user] = own * signals if user == strong else own
        if (count - at) % 2 == 0:  # two beams go in each pass, which is faster than one
            held = beam
            continue
        for k in range(len(out)):
            one, other = (
                gain_towards(beams, ap, lobes, held, k),
                gain_towards(beams, ap, lobes, beam, k),
            )
            out[k] += held.signals * one + beam.signals * other


@part
def _slot(state: Partition, ap: int, user: int) -> int:
    return state.place[user] if state.ap[user] == ap else state.members.shape[1]


@in_place
def regroup(
    beams: EvenBeams, pairs: Pairing, state: Partition, bench: Bench, exchange: Exchange
) -> None:
    """Make the exchange, and redo that AP's chains and beams. Follow it with `listen`.

    The bench's `signal` and `harmless` must be the state's own.
    """
    ap, waiting = exchange.ap, bench.waiting
    load = state.load[ap] = list_members(pairs, state, exchange, waiting.users)
    state.version[ap] += len(state.load)
    for place in range(load):
        user = state.members[ap, place] = waiting.users[place]
        state.ap[user], state.place[user] = ap, place
    chains = state.chains[ap]
    if load >= len(chains):  # or not even a guest would make a pair
        rank_pairs(pairs, ap, waiting.users[:load])
    group(pairs, ap, waiting, Roll(load, NOBODY, load), chains)
    in_use = min(load, len(chains))
    radiate(beams, state, bench, Changes(ap, chains, in_use, 0), state.radiated[ap])
    for chain in range(in_use):
        strong, weak = chains[chain, 0], chains[chain, 1]
        state.partner[strong] = weak
        if weak != NOBODY:
            state.partner[weak] = strong


@in_place
def listen(state: Partition) -> None:
    for k in range(len(state.ap)):
        state.received[k] = 0
        for ap in range(len(state.load)):
            state.heard[ap, k] = state.hearing[state.ap[k], ap, k]
            state.received[k] += state.heard[ap, k] * state.radiated[ap, k]
