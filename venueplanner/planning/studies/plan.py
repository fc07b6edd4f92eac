"""What a study is asked to run."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from venueplanner.core.declared import Spec, check_settings, setting, specs
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.model import AccessPoint, Venue

MAX_POINTS = 100

_SETTINGS = specs(Settings)
# What can be swept. Methods are not here: a plan compares its own at every point.
SWEEPS: dict[str, Spec] = {
    **{name: _SETTINGS[name] for name in ("total_power_dbm", "antennas", "users", "rf_chains")},
    "aps": Spec("Study", "Number of APs", "The first so many of the APs.", limits=(1, MAX_APS)),
    **{name: _SETTINGS[name] for name in ("device_height_m", "blockage")},
}


@dataclass(frozen=True)
class StudyPlan:
    """Every method, at every value of the sweep, for `runs` snapshots."""

    runs: int = setting(
        100, "Study", "Snapshots", "How many, at each point of the sweep.", limits=(1, 100_000)
    )
    methods: tuple[str, ...] = ()  # none is the method of the settings
    sweep: str = ""  # a key of SWEEPS, or nothing
    values: tuple[Any, ...] = ()
    layouts: tuple[tuple[AccessPoint, ...], ...] = ()  # for "aps"; they then give the values

    def __post_init__(self) -> None:
        check_settings(self)
        layouts = tuple(map(tuple, self.layouts))
        values = tuple(map(len, layouts)) or tuple(self.values)
        if (self.sweep or values) and self.sweep not in SWEEPS:
            raise InputError(f"The sweep must be one of {', '.join(SWEEPS)}: got {self.sweep!r}.")
        if layouts and self.sweep != "aps":
            raise InputError("Layouts are only for a sweep over the number of APs.")
        if self.sweep and (None in values or not 1 <= len(values) <= MAX_POINTS):
            raise InputError(f"A sweep needs from 1 to {MAX_POINTS} values.")
        values = tuple(SWEEPS[self.sweep].checked(value) for value in values)
        methods = tuple(_SETTINGS["method"].checked(method) for method in self.methods)
        object.__setattr__(self, "layouts", layouts)
        object.__setattr__(self, "values", values if layouts else tuple(dict.fromkeys(values)))
        object.__setattr__(self, "methods", tuple(dict.fromkeys(methods)))

    @property
    def points(self) -> int:
        return len(self.values) or 1

    @property
    def sweep_label(self) -> str:
        """With its unit, for an axis or a column."""
        return SWEEPS[self.sweep].caption if self.sweep else ""

    def at(self, point: int, venue: Venue, settings: Settings) -> tuple[Venue, Settings]:
        """The venue and settings at one point of the sweep."""
        if not self.sweep:
            return venue, settings
        value = self.values[point]
        if self.sweep == "users":
            return venue, replace(settings, users=value, active_users="random")
        if self.sweep != "aps":
            return venue, replace(settings, **{self.sweep: value})
        if not self.layouts and value > len(venue.aps):
            raise InputError(f"The sweep asks for {value} APs, and the venue has {len(venue.aps)}.")
        return replace(
            venue, aps=self.layouts[point] if self.layouts else venue.aps[:value]
        ), settings


def parse_values(sweep: str, text: str) -> tuple[Any, ...]:
    """A sweep's values from `20, 25, 30`, or from `20:30:5` for first, last and step."""
    spec = SWEEPS[sweep]
    try:
        if ":" not in text or spec.choices:
            return tuple(map(spec.kind, text.replace(",", " ").split()))
        first, last, step = map(spec.kind, text.split(":"))
        count = int(min((last - first) / step + 1e-9, MAX_POINTS) // 1) + 1
        return tuple(round(first + step * n, 9) for n in range(count))
    except (ValueError, ArithmeticError):
        numbers = "whole numbers" if spec.kind is int else "numbers"
        raise InputError(
            f"{spec.label} takes {numbers}, as a list or as FIRST:LAST:STEP: got {text}."
        ) from None


def seed_of(settings: Settings, run: int) -> int:
    """The seed with which `allocate` repeats one run. Every point and method shares it."""
    first = int(np.random.SeedSequence(settings.seed).generate_state(1)[0])
    return (first + run) % 2**32
