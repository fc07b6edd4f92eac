"""Stage 1: modified worst-connection swapping, Algorithm 1."""

import numpy as np

from venueplanner.allocation.paper import swaps
from venueplanner.allocation.paper.grouping import Pairing, pairing
from venueplanner.allocation.paper.swaps import Partition, Trial
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import ASSIGNING, report
from venueplanner.core.compiled import in_place
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.rates import shannon
from venueplanner.radio.schedule import NOBODY, Schedule

ROUNDING = 1e-9  # a smaller gain is not a gain, so that the search cannot cycle
SLICE = 1_000_000  # iterations × users², which takes about 20 ms


def assign(
    channel: Channel, settings: Settings, rng: np.random.Generator, progress: Progress
) -> tuple[Schedule, Trace]:
    """Put at most 2BN users on APs and chains. Pairs split the antennas evenly."""
    pairs = pairing(channel, settings, progress)
    state, trial = swaps.start(channel, settings, pairs, _first_aps(channel, settings, rng))
    tried = np.zeros(channel.users, bool)
    interference = np.maximum(state.received - state.harmless, 0)
    sum_rates = [float(shannon(state.signal / (1 + interference)).sum())]
    batch = np.empty(max(1, SLICE // max(channel.users + channel.aps, 100) ** 2))
    done = 0.0
    while done < 1:
        count = _iterate(pairs, state, trial, tried, sum_rates[-1], batch)
        sum_rates += batch[:count].tolist()
        done = max(done, float(tried.mean()))
        trace = report(progress, ASSIGNING, done, sum_rates)
    return Schedule(state.chains, np.full(state.chains.shape[:2], settings.antennas // 2)), trace


def _first_aps(channel: Channel, settings: Settings, rng: np.random.Generator) -> Ints:
    room = np.full(channel.aps, 2 * settings.rf_chains)
    appeal = channel.strength
    if settings.mwcs_start == "random":
        appeal = rng.random(appeal.shape)
    ap = np.empty(channel.users, np.int64)
    for user in np.argsort(-appeal.max(axis=1), kind="stable"):
        ap[user] = np.where(room > 0, appeal[user], -1).argmax()
        room[ap[user]] -= 1
    return ap


@in_place
def _iterate(
    pairs: Pairing, state: Partition, trial: Trial, tried: Bools, sum_rate: float, out: Floats
) -> int:
    """Fill `out` with the sum rate after each iteration. Stop early when all have been tried."""
    for iteration in range(len(out)):
        worst, lowest = NOBODY, np.inf
        for k in range(len(tried)):
            sinr = state.signal[k] / (1 + max(state.received[k] - state.harmless[k], 0.0))
            if not tried[k] and sinr < lowest:
                worst, lowest = k, sinr
        if worst == NOBODY:
            return iteration

        home = state.ap[worst]
        best_ap, best_other = home, worst
        for ap in range(len(state.load)):
            places = min(state.load[ap] + 1, state.members.shape[1])
            for place in range(0 if ap == home else places):
                other = state.members[ap, place] if place < state.load[ap] else NOBODY
                swapped = swaps.swapped_sum_rate(pairs, state, trial, worst, ap, other)
                if swapped > sum_rate + ROUNDING:
                    best_ap, best_other, sum_rate = ap, other, swapped
        out[iteration] = sum_rate
        tried[worst] = True
        if best_ap == home:
            continue

        for ap, leaving, joining in ((home, worst, best_other), (best_ap, best_other, worst)):
            members = state.members[ap]
            state.load[ap] = swaps.exchange(
                pairs.amplitude[ap], members, state.load[ap], leaving, joining, trial.members
            )
            for place in range(state.load[ap]):
                members[place] = trial.members[place]
                state.ap[members[place]] = ap
            trial.version[ap] += len(state.load)
            swaps.regroup(pairs, state, ap)
        swaps.listen(state)
        for k in range(len(tried)):
            tried[k] = False
    return len(out)
