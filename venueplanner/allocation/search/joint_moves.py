"""The moves of the refined search, and how each is kept or taken back."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.search.precoded import Paths, State, precode, steer, turn
from venueplanner.core.compiled import in_place, inlined, kernel, part
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.schedule import NOBODY

DOUBT = 1.5  # bit/s/Hz: a swap that promises to lose this much is tried a third as often


class Rules(NamedTuple):
    fewest_antennas: int
    min_sinr: float
    snr: Floats  # (APs, users): alone on a chain, with an even share of the budget


@inlined
def pick(rng: np.random.Generator, count: int) -> int:
    return int(rng.random() * count)


@part
def _promise(rules: Rules, ap: int, one: int, other: int) -> tuple[int, int, float]:
    """Two users (or NOBODY) in decoding order, and roughly the rate of a chain that has them."""
    if one == NOBODY or (
        other != NOBODY and (rules.snr[ap, other], one) > (rules.snr[ap, one], other)
    ):
        one, other = other, one
    if one == NOBODY:
        return one, other, 0.0
    share = 1.0
    if other != NOBODY:
        share = 0.7 * max(1 - 10 * rules.min_sinr / (rules.snr[ap, other] + 1e-30), 0.1)
    return one, other, math.log2(1 + share * rules.snr[ap, one])


@kernel
def swap(paths: Paths, rules: Rules, state: State, rng: np.random.Generator, touched: Ints) -> None:
    """Exchange what two places hold; one may be empty. Hopeless exchanges are seldom tried.

    `touched` gets a row for each place: its AP, its chain, and the user who turned to it.
    """
    aps, chains, _ = state.user.shape
    touched[0, 0] = touched[1, 0] = NOBODY
    for _ in range(200):
        a, m, p = pick(rng, aps), pick(rng, chains), pick(rng, 2)
        b, n, q = pick(rng, aps), pick(rng, chains), pick(rng, 2)
        going, staying = state.user[a, m, p], state.user[a, m, 1 - p]
        coming, remaining = state.user[b, n, q], state.user[b, n, 1 - q]
        if going == NOBODY or (a == b and (m == n or staying == remaining)):
            continue
        here, there = _promise(rules, a, staying, coming), _promise(rules, b, remaining, going)
        before = _promise(rules, a, staying, going)[2] + _promise(rules, b, remaining, coming)[2]
        if rng.random() < math.exp((here[2] + there[2] - before) / DOUBT):
            break
    else:
        return

    sides = ((a, m, coming, here), (b, n, going, there))
    for side in range(2):
        ap, chain, user, group = sides[side]
        touched[side, 0], touched[side, 1], touched[side, 2] = ap, chain, NOBODY
        if state.user[ap, chain, 1] == NOBODY or rng.random() < 0.3:
            state.split[ap, chain] = _some_split(paths, rules, rng)
        state.user[ap, chain, 0], state.user[ap, chain, 1] = group[0], group[1]
        if user != NOBODY and a != b:
            state.ap[user], touched[side, 2] = ap, user
    for side in range(2):
        steer(paths, state, touched[side, 0], touched[side, 1])
        if touched[side, 2] != NOBODY:
            turn(paths, state, touched[side, 2])
    precode(state, a)
    if a != b:
        precode(state, b)


@kernel
def resplit(
    paths: Paths, rules: Rules, state: State, rng: np.random.Generator, touched: Ints
) -> None:
    """Change one pair's split, by a little or to anywhere."""
    aps, chains, _ = state.user.shape
    touched[0, 0] = touched[1, 0] = NOBODY
    for _ in range(20):
        ap, chain = pick(rng, aps), pick(rng, chains)
        split = state.split[ap, chain] + pick(rng, 9) - 4
        if rng.random() < 0.4:
            split = _some_split(paths, rules, rng)
        allowed = rules.fewest_antennas <= split <= paths.antennas - rules.fewest_antennas
        if allowed and state.user[ap, chain, 1] != NOBODY and split != state.split[ap, chain]:
            state.split[ap, chain] = split
            touched[0, 0], touched[0, 1], touched[0, 2] = ap, chain, NOBODY
            steer(paths, state, ap, chain)
            precode(state, ap)
            return


@kernel
def _some_split(paths: Paths, rules: Rules, rng: np.random.Generator) -> int:
    """Any split, but mostly one that favours the strong user, who carries the pair's rate."""
    choices = paths.antennas - 2 * rules.fewest_antennas + 1
    return paths.antennas - rules.fewest_antennas - int(rng.random() ** 4 * choices)


@in_place
def follow(source: State, copy: State, touched: Ints) -> None:
    """Make `copy` equal to `source` again, after a move on either."""
    aps, chains, path_count, users = source.beam.shape
    for side in range(2):
        ap, chain, user = touched[side, 0], touched[side, 1], touched[side, 2]
        if ap == NOBODY:
            continue
        copy.split[ap, chain] = source.split[ap, chain]
        for place in range(2):
            copy.user[ap, chain, place] = source.user[ap, chain, place]
        for path in range(path_count):
            for k in range(users):
                copy.beam[ap, chain, path, k] = source.beam[ap, chain, path, k]
        for k in range(users):
            copy.field[ap, chain, k] = source.field[ap, chain, k]
        for signal in range(chains):
            for each in range(chains):
                copy.precoder[ap, signal, each] = source.precoder[ap, signal, each]
            for k in range(users):
                copy.gain[ap, signal, k] = source.gain[ap, signal, k]
        if user != NOBODY:
            copy.ap[user] = source.ap[user]
            for other in range(aps):
                for each in range(chains):
                    copy.field[other, each, user] = source.field[other, each, user]
                    copy.gain[other, each, user] = source.gain[other, each, user]
