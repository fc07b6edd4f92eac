"""Checking that a project's arrays fit each other, so that a damaged one fails on opening."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from venueplanner.allocation.result import Run, Slot
from venueplanner.capacity.result import Reason
from venueplanner.core.errors import InputError
from venueplanner.planning.design.goal import Design
from venueplanner.planning.studies.house_result import HouseStudy, HouseTrial
from venueplanner.planning.studies.result import FIGURES, Study, Trial
from venueplanner.venue.model import Venue
from venueplanner.workspace.results import Inputs

_LARGE = 1e30


def check_seats(venue: Venue, where: str) -> None:
    count = len(venue.seats)
    _check_lengths(venue.seats, count, f"{where}.seats", xyz_m=(count, 3))


def check_run(run: Run, where: str) -> None:
    check_seats(run.venue, f"{where}.venue")
    users, aps, seats = run.channel.users, run.channel.aps, len(run.venue.seats)
    # A run on a channel from a file has no venue.
    if seats and aps != len(run.venue.aps):
        raise InputError(f"{where}.channel has {aps} APs, and its venue {len(run.venue.aps)}.")
    _check_lengths(run, users, where)
    _check_ranges(run, where, seat=(0, seats - 1) if seats else (-1, -1))
    if seats:
        _check_ranges(run, where, orientation_rad=(-_LARGE, _LARGE))
    allocation, where = run.allocation, f"{where}.allocation"
    _check_lengths(allocation, users, where)
    _check_ranges(
        allocation,
        where,
        ap=(-1, aps - 1),
        chain=(-1, run.settings.rf_chains - 1),
        partner=(-1, users - 1),
        round=(-1, users),
        antennas=(0, run.settings.antennas),
        **dict.fromkeys(("power_w", "sinr", "rate"), (-1e-9, _LARGE)),
    )
    for role in set(allocation.role) - {"single", "strong", "weak", "unserved"}:
        raise InputError(f"{where}.role holds the unknown role {role!r}.")
    for index, trace in enumerate(allocation.traces):
        _check_lengths(trace, len(trace.step), f"{where}.traces[{index}]")
    for index, slot in enumerate(allocation.slots):
        _check_slot(slot, run, f"{where}.slots[{index}]")


def check_result(value: object, inputs: Inputs, where: str) -> None:
    check_seats(inputs.venue, f"{where}.inputs.venue")
    if isinstance(value, Study | HouseStudy):
        _check_study(value, inputs, f"{where}.value")
    if isinstance(value, Design) and value.verdict.venue.seats != inputs.venue.seats:
        raise InputError(f"{where}.value is of other seats than its inputs.")


def _check_study(study: Study | HouseStudy, inputs: Inputs, where: str) -> None:
    methods, seats = len(study.plan.methods), len(inputs.venue.seats)
    if study.venue.seats != inputs.venue.seats:
        raise InputError(f"{where} is of other seats than its inputs.")
    if isinstance(study, Study) and not methods:
        raise InputError(f"{where} has no method.")
    for index, each in enumerate((*study.trials, *study.failures)):
        _check_ranges(each, f"{where}.trials[{index}]", point=(0, study.plan.points - 1))
    trials: Sequence[Trial | HouseTrial] = study.trials
    for index, trial in enumerate(trials):
        at, users = f"{where}.trials[{index}]", max(trial.seat.size, 1)
        if isinstance(trial, HouseTrial):
            _check_lengths(trial, users, at, shortfall=(len(Reason),))
            _check_ranges(trial, at, mbps=(0, _LARGE), shortfall=(0, 1))
        else:
            by_user, figures = (methods, users), (methods, len(FIGURES))
            _check_lengths(trial, users, at, rate=by_user, served=by_user, figures=figures)
            _check_ranges(trial, at, rate=(-1e-9, _LARGE))
        _check_ranges(trial, at, seat=(0, seats - 1))


def _check_slot(slot: Slot, run: Run, where: str) -> None:
    schedule, at = slot.schedule, f"{where}.schedule"
    # A schedule leaves out the chains that its few users could never fill.
    chains = (
        run.channel.aps,
        min(np.shape(np.atleast_1d(schedule.split))[-1], run.settings.rf_chains),
    )
    _check_lengths(schedule, 0, at, user=(*chains, 2), split=chains)
    _check_ranges(schedule, at, user=(-1, run.channel.users - 1), split=(0, run.settings.antennas))
    _check_lengths(slot, len(schedule.users()), where)
    _check_ranges(slot, where, power_w=(-1e-9, _LARGE), share=(0, 1), round=(0, run.channel.users))


def _check_lengths(value: Any, length: int, where: str, **shapes: tuple[int, ...]) -> None:
    """Each array is a list of `length`, unless `shapes` says otherwise."""
    for field in fields(value):
        array, shape = getattr(value, field.name), shapes.get(field.name, (length,))
        if isinstance(array, np.ndarray) and array.shape != shape:
            raise InputError(f"{where}.{field.name} has the shape {array.shape}, not {shape}.")


def _check_ranges(value: Any, where: str, **ranges: tuple[float, float]) -> None:
    for name, (low, high) in ranges.items():
        numbers = np.atleast_1d(getattr(value, name))
        for number in numbers[~((low <= numbers) & (numbers <= high))][:1]:
            raise InputError(f"{where}.{name} holds {number}, which is out of range.")
