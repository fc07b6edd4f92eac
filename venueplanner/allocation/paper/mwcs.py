"""Stage 1, Algorithm 1: modified worst-connection swapping (MWCS).

The untried user with the lowest rate is tried in every place of every other AP. The best swap is
made if it raises the sum rate, and all users are then untried again.
"""

import time
from contextlib import closing

import numpy as np

from venueplanner.allocation.paper.even_beams import even_beams, no_lobes
from venueplanner.allocation.paper.grouping import pairing, waiting_room
from venueplanner.allocation.paper.lookahead import Lookahead
from venueplanner.allocation.paper.main_path_rates import every_hearing
from venueplanner.allocation.paper.partition import Bench, Exchange, listen, regroup, unscored
from venueplanner.allocation.paper.swaps import (
    Search,
    make_swap,
    nothing_known,
)
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import ASSIGNING, report
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule
from venueplanner.radio.sinr import shannon, sinr

REPORT_S = 0.05


def assign(
    channel: Channel,
    settings: Settings,
    rng: np.random.Generator,
    progress: Progress,
    threads: int = 1,
) -> tuple[Schedule, Trace]:
    """Put users on APs and chains, at most two on each. Pairs split the antennas evenly.

    The trace has the sum rate after each user tried. Nothing depends on the number of `threads`.
    """
    progress(Step(ASSIGNING, 0))
    search, bench = _start(channel, settings, _first_aps(channel, settings, rng))
    sum_rates, done, due_s = [float(shannon(_sinrs(search)).sum())], 0.0, 0.0

    def tried(count: int) -> None:
        nonlocal done, due_s
        done = max(done, count / channel.users)
        if time.monotonic() > due_s:
            due_s = time.monotonic() + REPORT_S
            report(progress, ASSIGNING, done, sum_rates)

    with closing(Lookahead(search, threads)) as lookahead:
        while True:
            worst_first = np.argsort(_sinrs(search), kind="stable")
            if (gain := lookahead.first_gain(worst_first, sum_rates[-1], tried)) is None:
                break
            make_swap(search, bench, gain.swap)
            sum_rates += [sum_rates[-1]] * gain.failed + [gain.sum_rate]
    sum_rates += [sum_rates[-1]] * channel.users
    chains = search.state.chains.astype(np.int64)
    even = np.full(chains.shape[:2], settings.antennas // 2)
    return Schedule(chains, even), report(progress, ASSIGNING, 1, sum_rates)


def _first_aps(channel: Channel, settings: Settings, rng: np.random.Generator) -> Ints:
    """In falling order of their best gain, users take their strongest AP that has room."""
    room = [2 * settings.rf_chains] * channel.aps
    appeal = channel.strength
    if settings.mwcs_start == "random":
        appeal = rng.random(appeal.shape) * (appeal > 0)
    ap = np.empty(channel.users, np.int64)
    choices = np.argsort(-appeal, kind="stable").tolist()
    for user in np.argsort(-appeal.max(axis=1), kind="stable").tolist():
        ap[user] = chosen = next(each for each in choices[user] if room[each])
        room[chosen] -= 1
    return ap


def _start(channel: Channel, settings: Settings, ap: Ints) -> tuple[Search, Bench]:
    antennas, chains = settings.antennas, min(settings.rf_chains, channel.users)
    phase_rad = np.ascontiguousarray(np.pi / 2 * channel.main.cos_aod[:, :, 0].T)
    amplitude = np.sqrt(np.ascontiguousarray(channel.strength.T))
    beams = even_beams(phase_rad, antennas)
    pairs = pairing(phase_rad, amplitude, antennas, settings.correlation_weight, 2 * chains)
    state = unscored(every_hearing(channel, settings), amplitude, ap, chains)
    waiting, lobes = waiting_room(channel.users, chains), no_lobes(beams, 2 * chains)
    bench = Bench(waiting, lobes, state.signal, state.harmless)
    for each in range(channel.aps):
        regroup(beams, pairs, state, bench, Exchange(each, NOBODY, NOBODY))
    listen(state)
    return Search(beams, pairs, state, nothing_known(channel.users, channel.aps, chains)), bench


def _sinrs(search: Search) -> Floats:
    state = search.state
    return sinr(state.signal, np.maximum(state.received - state.harmless, 0))[: len(state.ap)]
