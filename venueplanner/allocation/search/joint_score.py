"""The sum rate of a precoded schedule, from one power for each chain.

Where SIC holds, a pair does best to give its weak user just the minimum rate. So a chain's power
settles both users' powers, and the score is a sum rate that really can be reached.
"""

import math

from venueplanner.allocation.search.precoded import State
from venueplanner.core.compiled import in_place
from venueplanner.core.values import Floats
from venueplanner.radio.schedule import NOBODY

FINE = 3.0  # bit/s/Hz for each broken constraint, and as much again for each 3 dB that it lacks
MOST_DOUBLINGS = 10.0  # beyond which a user is not worth more power


@in_place
def score(state: State, weight: Floats, min_sinr: float, power: Floats) -> tuple[float, int]:
    """The sum rate less fines, and the number of broken constraints.

    The chains in use share the budget in proportion to `weight`. Each user's part goes in `power`.
    """
    aps, chains, users = state.gain.shape
    received, budget = power, 0.0  # each entry is read before it is written over
    for k in range(users):
        received[k] = 0
    for ap in range(aps):
        for chain in range(chains):
            if state.user[ap, chain, 0] != NOBODY:
                sent = weight[ap, chain]
                budget += sent
                for k in range(users):
                    received[k] += sent * state.gain[ap, chain, k]

    total, product, broken = 0.0, 1.0, 0
    for ap in range(aps):
        for chain in range(chains):
            strong, weak = state.user[ap, chain, 0], state.user[ap, chain, 1]
            if strong == NOBODY:
                continue
            sent = weight[ap, chain]
            own = sent * state.gain[ap, chain, strong]
            sinr = whole_sinr = own / (budget + max(received[strong] - own, 0.0)) + 1e-30
            part, lack = 1.0, min_sinr / whole_sinr
            if weak != NOBODY:
                own = sent * state.gain[ap, chain, weak]
                weak_sinr = own / (budget + max(received[weak] - own, 0.0)) + 1e-30
                part = max(1 - min_sinr / weak_sinr, 1e-9) / (1 + min_sinr)
                sinr = part * whole_sinr
                lack = max(lack * (1 + min_sinr) + min_sinr / weak_sinr, weak_sinr / whole_sinr)
                power[weak] = (1 - part) * sent / budget
                product *= 1 + min_sinr
            power[strong] = part * sent / budget
            product *= 1 + sinr
            if lack > 1:
                broken += 1
                total -= FINE * (1 + min(math.log2(lack), MOST_DOUBLINGS))
            if product > 1e200:
                total, product = total + math.log2(product), 1.0
    total += math.log2(product)
    return (-math.inf, users) if math.isnan(total) else (total, broken)
