"""The moves of the refined search, and how each is kept or taken back."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.search.precoded_gains import Paths, State, precode, steer, turn
from venueplanner.allocation.search.score import Goal, equal_sinr, worth
from venueplanner.core.compiled import in_place, inlined, kernel, part
from venueplanner.core.values import Floats
from venueplanner.radio.schedule import NOBODY

DOUBT = 1.5  # bit/s/Hz: a swap that promises to lose this much is tried a third as often
# A need for power counts in proportion up to the knee, and then less: it may well be overrated.
NEED_SCALE, NEED_KNEE = 4.0, 3.0


class Rules(NamedTuple):
    goal: Goal
    fewest_antennas: int
    snr: Floats  # (APs, users): alone on a chain, with an even share of the budget
    level: float  # for max-min: the SINR of the best lowest rate so far


class Change(NamedTuple):
    """A chain that a move changed."""

    ap: int  # NOBODY where the move changed fewer chains than two
    chain: int
    turned: int  # a user who came to it from another AP, or NOBODY


class Group(NamedTuple):
    strong: int
    weak: int
    promise: float  # roughly its part of the score


Move = tuple[Change, Change]
UNCHANGED = Change(NOBODY, NOBODY, NOBODY)


@inlined
def pick(rng: np.random.Generator, count: int) -> int:
    return int(rng.random() * count)


@part
def _group(rules: Rules, ap: int, one: int, other: int) -> Group:
    """Two users (or NOBODY) on one chain, in decoding order."""
    if one == NOBODY or (
        other != NOBODY and (rules.snr[ap, other], one) > (rules.snr[ap, one], other)
    ):
        one, other = other, one
    if one == NOBODY:
        return Group(one, other, 0.0)
    strong, weak = rules.snr[ap, one], rules.snr[ap, other] + 1e-30
    if rules.goal.fairness == 0:
        share = 1.0 if other == NOBODY else 0.7 * max(1 - 10 * rules.goal.min_sinr / weak, 0.1)
        return Group(one, other, math.log2(1 + share * strong))
    strong += 1e-30
    if rules.goal.fairness == math.inf:  # the even shares of power that it needs, at its best split
        need = rules.level / strong
        if other != NOBODY:
            need = ((need * (1 + rules.level)) ** (1 / 3) + (rules.level / weak) ** (1 / 3)) ** 3
        return Group(one, other, -NEED_SCALE * math.log1p(need / NEED_KNEE))
    if other == NOBODY:
        return Group(one, other, worth(strong))
    # Half of the array has a quarter of its gain, and a pair has two users' power.
    return Group(one, other, 2 * worth(equal_sinr(strong / 2, weak / 2)))


@kernel
def swap(paths: Paths, rules: Rules, state: State, rng: np.random.Generator) -> Move:
    """Exchange what two places hold; one may be empty. Hopeless exchanges are seldom tried."""
    aps, chains, _ = state.user.shape
    for _ in range(200):
        a, m, p = pick(rng, aps), pick(rng, chains), pick(rng, 2)
        b, n, q = pick(rng, aps), pick(rng, chains), pick(rng, 2)
        going, staying = state.user[a, m, p], state.user[a, m, 1 - p]
        coming, remaining = state.user[b, n, q], state.user[b, n, 1 - q]
        if going == NOBODY or (a == b and (m == n or staying == remaining)):
            continue
        here, there = _group(rules, a, staying, coming), _group(rules, b, remaining, going)
        before = (
            _group(rules, a, staying, going).promise + _group(rules, b, remaining, coming).promise
        )
        if rng.random() < math.exp((here.promise + there.promise - before) / DOUBT):
            break
    else:
        return UNCHANGED, UNCHANGED

    move = Change(a, m, coming if a != b else NOBODY), Change(b, n, going if a != b else NOBODY)
    for (ap, chain, turned), group in ((move[0], here), (move[1], there)):
        if state.user[ap, chain, 1] == NOBODY or rng.random() < 0.3:
            state.split[ap, chain] = _some_split(paths, rules, rng)
        if rules.goal.fairness == math.inf and group.weak != NOBODY:
            state.split[ap, chain] = _cheapest_split(paths, rules, ap, group)
        state.user[ap, chain, 0], state.user[ap, chain, 1] = group.strong, group.weak
        if turned != NOBODY:
            state.ap[turned] = ap
    for ap, chain, turned in move:
        steer(paths, state, ap, chain)
        if turned != NOBODY:
            turn(paths, state, turned)
    precode(state, a)
    if a != b:
        precode(state, b)
    return move


@kernel
def resplit(paths: Paths, rules: Rules, state: State, rng: np.random.Generator) -> Move:
    """Change one pair's split, by a little or to anywhere."""
    aps, chains, _ = state.user.shape
    for _ in range(20):
        ap, chain = pick(rng, aps), pick(rng, chains)
        split = state.split[ap, chain] + pick(rng, 9) - 4
        if rng.random() < 0.4:
            split = _some_split(paths, rules, rng)
        allowed = rules.fewest_antennas <= split <= paths.antennas - rules.fewest_antennas
        if allowed and state.user[ap, chain, 1] != NOBODY and split != state.split[ap, chain]:
            state.split[ap, chain] = split
            steer(paths, state, ap, chain)
            precode(state, ap)
            return Change(ap, chain, NOBODY), UNCHANGED
    return UNCHANGED, UNCHANGED


@kernel
def _some_split(paths: Paths, rules: Rules, rng: np.random.Generator) -> int:
    """Any split. For the sum rate it mostly favours the strong user, who carries the rate."""
    choices, draw = paths.antennas - 2 * rules.fewest_antennas + 1, rng.random()
    taken = int((draw if rules.goal.fairness else draw**4) * choices)
    return paths.antennas - rules.fewest_antennas - taken


@part
def _cheapest_split(paths: Paths, rules: Rules, ap: int, group: Group) -> int:
    """A sub-array's gain goes as m², so a pair needs least at (m_s / m_w)³ = (1 + t)·G_w / G_s."""
    ratio = (1 + rules.level) * rules.snr[ap, group.weak] / (rules.snr[ap, group.strong] + 1e-30)
    split = int(0.5 + paths.antennas * (1 - 1 / (1 + ratio ** (1 / 3))))
    return min(max(split, rules.fewest_antennas), paths.antennas - rules.fewest_antennas)


@in_place
def follow(source: State, copy: State, move: Move) -> None:
    """Make `copy` equal to `source` again, after a move on either."""
    aps, chains, path_count, users = source.beam.shape
    for ap, chain, user in move:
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
