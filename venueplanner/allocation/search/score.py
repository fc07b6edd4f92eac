"""The score that the refined search climbs, from one power for each chain.

Let a and b be the SINRs that a pair's strong and weak user would have with the whole of their
chain's power. If the strong user takes the part x of it, they get x·a and (1 − x)·b / (x·b + 1),
and SIC holds when a ≥ b. The objective settles x, so the score is one that really can be reached.
"""

import math
from typing import NamedTuple

from venueplanner.allocation.kernel_parts import sinr
from venueplanner.allocation.search.precoded_gains import State
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats
from venueplanner.radio.schedule import NOBODY

FINE = 3.0  # bit/s/Hz for each broken constraint, and as much again for each 3 dB that it lacks
MOST_DOUBLINGS = 10.0  # beyond which a user is not worth more power
# A fair score is this × users × log(the objective), so that it moves like a sum of such rates.
USUAL_RATE = 8.0
BALANCING_STEPS, BALANCED = 30, 2e-3  # the most steps, and the change in a weight that ends them


class Goal(NamedTuple):
    fairness: float  # the objective's α: 0, 1 or ∞
    min_sinr: float


@part
def equal_sinr(strong: float, weak: float) -> float:
    """The t that both users of a pair can have: the root of t²/a + t/a + t/b = 1."""
    linear = 1 / strong + 1 / weak
    return 2 / (linear + math.sqrt(linear * linear + 4 / strong))


@part
def worth(ratio: float) -> float:
    """What a user with this SINR adds to a fair score."""
    return USUAL_RATE * math.log(math.log1p(ratio) / math.log(2))


@part
def _strong_part(goal: Goal, strong: float, weak: float) -> float:
    """x. For the sum rate it is the most that leaves the weak user its minimum."""
    most = max(1 - goal.min_sinr / weak, 1e-9) / (1 + goal.min_sinr)
    if goal.fairness == 0:
        return most
    low = equal_sinr(strong, weak) / strong
    if goal.fairness == 1:  # the best lies between equal rates and half the weak user's own rate
        high = 1 / (1 + math.sqrt(1 + weak))
        for _ in range(4):
            x = math.sqrt(low * high)
            strong_loses = (1 / strong + x) * math.log1p(x * strong)
            weak_loses = (1 / weak + x) * math.log1p(sinr((1 - x) * weak, x * weak))
            low, high = (x, high) if strong_loses < weak_loses else (low, x)
        low = math.sqrt(low * high)
    return min(max(low, goal.min_sinr / strong), most)


@part
def _listen(state: State, weight: Floats, received: Floats) -> float:
    """Write all that each user receives, and return the noise on that scale: the sum of weights."""
    aps, chains, users = state.gain.shape
    budget = 0.0
    for k in range(users):
        received[k] = 0
    for ap in range(aps):
        for chain in range(chains):
            if state.user[ap, chain, 0] != NOBODY:
                sent = weight[ap, chain]
                budget += sent
                for k in range(users):
                    received[k] += sent * state.gain[ap, chain, k]
    return budget


@part
def _whole_sinr(own: float, received: float, budget: float) -> float:
    return sinr(own / budget, max(received - own, 0.0) / budget) + 1e-30


@in_place
def balance(state: State, goal: Goal, weight: Floats, received: Floats) -> tuple[float, float]:
    """One step towards the weights that give everyone the same SINR t.

    Return that t, and the largest share by which a weight rose.

    With the interference held still, a user needs the power t·n, where n is its chain's weight
    over its whole SINR. A weak user also needs t times its partner's power. So t is the root of
    A·t² + B·t = the budget, with A the sum of n over the strong users and B over everyone. Those
    who could never reach the minimum rate are left out, and get nothing.
    """
    budget = _listen(state, weight, received)
    need = received  # each entry is read before it is written over
    squared, linear = 0.0, 1e-300
    aps, chains, _ = state.gain.shape
    for ap in range(aps):
        for chain in range(chains):
            for place in range(1, -1, -1):
                k = state.user[ap, chain, place]
                if k != NOBODY:
                    gain, sent = state.gain[ap, chain, k], weight[ap, chain]
                    in_reach = gain > goal.min_sinr
                    need[k] = sent / _whole_sinr(sent * gain, received[k], budget) * in_reach
                    linear += need[k]
            strong, weak = state.user[ap, chain, 0], state.user[ap, chain, 1]
            if weak != NOBODY:
                squared += need[strong]
    level = 2 * budget / (linear + math.sqrt(linear * linear + 4 * squared * budget))
    rise = 0.0
    for ap in range(aps):
        for chain in range(chains):
            strong, weak = state.user[ap, chain, 0], state.user[ap, chain, 1]
            if strong != NOBODY:
                sent = level * need[strong]
                if weak != NOBODY:
                    sent += level * (sent + need[weak])
                rise = max(rise, sent / weight[ap, chain] - 1)
                weight[ap, chain] = sent / budget + 1e-15
    return level, rise


@in_place
def score(state: State, goal: Goal, weight: Floats, power: Floats, bar: float) -> tuple[float, int]:
    """The objective's score less fines, and the number of broken constraints.

    The chains in use share the budget in proportion to `weight`. Each user's part goes in `power`.
    For max-min the weights are first balanced. That is given up, with a score of −∞, once the level
    that they approach is under `bar`.
    """
    aps, chains, users = state.gain.shape
    min_sinr, lowest = goal.min_sinr, math.inf
    for step in range(BALANCING_STEPS if goal.fairness == math.inf else 0):
        level, rise = balance(state, goal, weight, power)
        if step and not users * worth(level) >= bar:
            return -math.inf, users
        if rise < BALANCED:
            break
    received = power  # each entry is read before it is written over
    budget = _listen(state, weight, received)

    total, product, broken = 0.0, 1.0, 0
    for ap in range(aps):
        for chain in range(chains):
            strong, weak = state.user[ap, chain, 0], state.user[ap, chain, 1]
            if strong == NOBODY:
                continue
            sent = weight[ap, chain]
            whole = _whole_sinr(sent * state.gain[ap, chain, strong], received[strong], budget)
            x, lack, weak_sinr = 1.0, min_sinr / whole, 0.0
            if weak != NOBODY:
                other = _whole_sinr(sent * state.gain[ap, chain, weak], received[weak], budget)
                x = _strong_part(goal, whole, other)
                weak_sinr = max(sinr((1 - x) * other, x * other), min_sinr)
                lack = max(lack * (1 + min_sinr) + min_sinr / other, other / whole)
                power[weak] = (1 - x) * sent / budget
            power[strong] = x * sent / budget
            if goal.fairness == 0:
                product *= (1 + x * whole) * (1 + weak_sinr)
            elif goal.fairness == 1:
                total += worth(max(x * whole, min_sinr)) + (worth(weak_sinr) if x < 1 else 0.0)
            elif lack < 2**MOST_DOUBLINGS:
                lowest = min(lowest, x * whole, weak_sinr if x < 1 else lowest)
            else:
                total -= USUAL_RATE * users  # or leaving out the worst user would pay
            if lack > 1:
                broken += 1
                total -= FINE * (1 + min(math.log2(lack), MOST_DOUBLINGS))
            if product > 1e200:
                total, product = total + math.log2(product), 1.0
    total += users * worth(lowest) if goal.fairness == math.inf else math.log2(product)
    return (total, broken) if math.isfinite(total) else (-math.inf, users)


def value_of(score: float, goal: Goal, users: int) -> float:
    """The objective's value, in bit/s/Hz, at a score."""
    return math.exp(score / (USUAL_RATE * users)) if goal.fairness else max(score, 0.0)
