"""The compiled evaluator of the refined and exhaustive searches: all paths, after zero forcing.

It is `radio.evaluator.Evaluator`, in pieces that a search updates one at a time. Whatever a search
finds is scored again there.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.kernel_parts import dirichlet, power_of
from venueplanner.core.compiled import in_place, kernel, part
from venueplanner.core.settings import Settings
from venueplanner.core.values import Complexes, Floats, Ints
from venueplanner.radio.beams import combiner
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule


class Paths(NamedTuple):
    """The channel. Each path has the phase step u = exp(jπ·cos θ / 2)."""

    antennas: int
    aim_rad: Floats  # (APs, users): the angle of u on the main path
    angle_rad: Floats  # (APs, paths, users): the angle of u
    one: Complexes  # u
    whole: Complexes  # u to the power of the antennas
    heard: Complexes  # (users, serving AP, AP, paths), over the noise at the whole budget


class State(NamedTuple):
    user: Ints  # (APs, chains, 2), as in a Schedule
    split: Ints  # (APs, chains)
    ap: Ints  # (users,)
    beam: Complexes  # (APs, chains, paths, users): aᴴw, but for phases that do not matter
    field: Complexes  # (APs, chains, users): vᴴHw
    precoder: Complexes  # (APs, chains, chains), a row for each chain's signal
    gain: Floats  # (APs, chains, users)


def paths_of(channel: Channel, settings: Settings) -> Paths:
    antennas = settings.antennas
    path_rad = np.pi / 2 * channel.cos_aod
    heard = combiner(
        channel.cos_aoa[:, None], channel.main.cos_aoa[:, :, None], settings.device_antennas
    )
    snr = settings.total_power_w / settings.noise_w / antennas
    heard *= (np.sqrt(snr) * channel.gain * np.exp(-1j * (antennas - 1) * path_rad))[:, None]
    angle_rad = np.ascontiguousarray(path_rad.transpose(1, 2, 0))
    return Paths(
        antennas,
        np.ascontiguousarray(np.pi / 2 * channel.main.cos_aod[:, :, 0].T),
        angle_rad,
        np.exp(1j * angle_rad),
        np.exp(1j * antennas * angle_rad),
        np.ascontiguousarray(heard),
    )


def state_of(paths: Paths, schedule: Schedule) -> State:
    """`schedule` must hold every user."""
    aps, chains = schedule.split.shape
    _, path_count, users = paths.angle_rad.shape
    serving = np.empty(users, np.int64)
    serving[schedule.users()] = schedule.places()[0]
    state = State(
        schedule.user.copy(),
        schedule.split.copy(),
        serving,
        np.zeros((aps, chains, path_count, users), complex),
        np.zeros((aps, chains, users), complex),
        np.zeros((aps, chains, chains), complex),
        np.zeros((aps, chains, users)),
    )
    for ap in range(aps):
        for chain in range(chains):
            steer(paths, state, ap, chain)
        precode(state, ap)
    return state


@in_place
def steer(paths: Paths, state: State, ap: int, chain: int) -> None:
    """Redo a chain's analog beam, and what every user hears of it. Follow it with `precode`.

    Along a path, the beam is the two sub-arrays' real amplitudes a and b, each turned by its phase.
    """
    strong, weak = state.user[ap, chain, 0], state.user[ap, chain, 1]
    beam, field = state.beam[ap, chain], state.field[ap, chain]
    split = paths.antennas if weak == NOBODY else state.split[ap, chain]
    rest = paths.antennas - split
    first_rad, second_rad = paths.aim_rad[ap, strong], paths.aim_rad[ap, weak]
    first, all_first = cmath.exp(1j * first_rad), cmath.exp(1j * split * first_rad)
    second, all_second = cmath.exp(1j * second_rad), cmath.exp(1j * rest * second_rad)
    lead = all_first * first * all_second * second.conjugate()
    for k in range(len(field)):
        total = 0j
        for path in range(len(beam)):
            back, whole = paths.one[ap, path, k].conjugate(), paths.whole[ap, path, k]
            if strong == NOBODY:
                value = 0j
            elif weak == NOBODY:
                value = dirichlet(split, first * back, all_first * whole.conjugate()) + 0j
            else:
                angle_rad = split * paths.angle_rad[ap, path, k]
                back_first = complex(math.cos(angle_rad), -math.sin(angle_rad))
                on_second = whole * back_first
                a = dirichlet(split, first * back, all_first * back_first)
                b = dirichlet(rest, second * back, all_second * on_second.conjugate())
                value = a * on_second + b * lead * back_first
            beam[path, k] = value
            total += paths.heard[k, state.ap[k], ap, path] * value
        field[k] = total


@part
def turn(paths: Paths, state: State, user: int) -> None:
    """Redo what a user hears, once it aims at another AP."""
    aps, chains, path_count, _ = state.beam.shape
    for ap in range(aps):
        for chain in range(chains):
            total = 0j
            for path in range(path_count):
                heard = paths.heard[user, state.ap[user], ap, path]
                total += heard * state.beam[ap, chain, path, user]
            state.field[ap, chain, user] = total
        for signal in range(chains):
            total = 0j
            for chain in range(chains):
                total += state.precoder[ap, signal, chain] * state.field[ap, chain, user]
            state.gain[ap, signal, user] = power_of(total)


@kernel
def precode(state: State, ap: int) -> None:
    """Redo an AP's precoder and gains, as `radio.precoder.zero_forcing` defines them.

    A pair's dominant direction comes from the 2 × 2 Gram matrix of its rows, in closed form. The
    gains are NaN where the groups cannot be told apart.
    """
    field, precoder, gain = state.field[ap], state.precoder[ap], state.gain[ap]
    chains = len(field)
    for group in range(chains):
        strong, weak = state.user[ap, group, 0], state.user[ap, group, 1]
        of_strong, of_weak = 1 + 0j, 0j
        if weak != NOBODY:  # the dominant singular vector of two rows
            excess, overlap = 0.0, 0j
            for chain in range(chains):
                excess += (power_of(field[chain, strong]) - power_of(field[chain, weak])) / 2
                overlap += field[chain, strong] * field[chain, weak].conjugate()
            larger = abs(excess) + math.sqrt(excess**2 + power_of(overlap)) + 0j
            of_strong, of_weak = (larger, overlap) if excess > 0 else (overlap.conjugate(), larger)
        for chain in range(chains):
            if strong == NOBODY or field[group, strong] == 0:  # idle, or it reaches nobody
                precoder[chain, group] = 1.0 if chain == group else 0.0
            else:
                precoder[chain, group] = (
                    of_strong * field[chain, strong] + of_weak * field[chain, weak]
                )
    _invert(precoder)
    for group in range(chains):
        norm = 0.0
        for chain in range(chains):
            norm += power_of(precoder[group, chain])
        scale = 1 / math.sqrt(norm)
        for chain in range(chains):
            precoder[group, chain] *= scale
    precoded = np.dot(precoder, field)
    for group in range(chains):
        for k in range(field.shape[1]):
            gain[group, k] = power_of(precoded[group, k])


@part
def _invert(matrix: Complexes) -> None:
    """Gauss-Jordan, in place. Each group's own beam is on the diagonal, so it does not pivot."""
    size = len(matrix)
    for pivot in range(size):
        scale = matrix[pivot, pivot].conjugate() * (1 / power_of(matrix[pivot, pivot]))
        matrix[pivot, pivot] = 1
        for column in range(size):
            matrix[pivot, column] *= scale
        for row in range(size):
            if row != pivot:
                weight, matrix[row, pivot] = matrix[row, pivot], 0
                for column in range(size):
                    matrix[row, column] -= weight * matrix[pivot, column]
