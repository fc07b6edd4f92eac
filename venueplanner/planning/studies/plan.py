"""What a study is asked to run."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from venueplanner.core.declared import Spec, check_settings, setting, specs
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings, changed
from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.model import AccessPoint, Venue

MAX_POINTS = 100
MAX_RESULTS = 200_000  # allocations, or snapshots of a full house
MAX_USERS = 20_000_000  # in all of those

_APS = Spec("Study", "Number of APs", "The first so many of the APs.", limits=(1, MAX_APS))
_SPECS = specs(Settings) | {"aps": _APS}

# What can be swept. Methods are not here: a plan compares its own at every point.
ALLOCATION_SWEEPS = (
    *("total_power_dbm", "antennas", "users", "rf_chains", "aps", "device_height_m", "blockage"),
    *("propagation", "objective", "round_size"),
)
HOUSE_SWEEPS = (
    *("active_share", "aps", "demand_mbps", "channels", "max_clients"),
    *("eirp_limit_dbm", "device_loss_db", "device_height_m", "blockage"),
)
SWEEPS: dict[str, Spec] = {name: _SPECS[name] for name in (*ALLOCATION_SWEEPS, *HOUSE_SWEEPS)}


@dataclass(frozen=True)
class StudyPlan:
    """`runs` snapshots at every value of the sweep.

    At each value, a study of allocations compares `methods`, and one of a full house compares
    `active_shares`. Where none are given, it takes the one in the settings.
    """

    runs: int = setting(
        100, "Study", "Snapshots", "How many, at each point of the sweep.", limits=(1, 100_000)
    )
    methods: tuple[str, ...] = ()
    sweep: str = ""  # a key of SWEEPS, or nothing
    values: tuple[Any, ...] = ()
    layouts: tuple[tuple[AccessPoint, ...], ...] = ()  # for "aps"; they then give the values
    _: KW_ONLY
    active_shares: tuple[float, ...] = ()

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
        object.__setattr__(self, "layouts", layouts)
        object.__setattr__(self, "values", values if layouts else tuple(dict.fromkeys(values)))
        for name, spec in (("methods", "method"), ("active_shares", "active_share")):
            checked = map(_SPECS[spec].checked, getattr(self, name))
            object.__setattr__(self, name, tuple(dict.fromkeys(checked)))
        if self.active_shares and self.sweep == "active_share":
            raise InputError("Give the active shares as the sweep or beside it, and not as both.")
        if self.points > MAX_POINTS:
            raise InputError(f"The values times the active shares must be {MAX_POINTS} or fewer.")

    @property
    def points(self) -> int:
        """Each value of the sweep, and within that each of the active shares."""
        return (len(self.values) or 1) * (len(self.active_shares) or 1)

    @property
    def sweep_label(self) -> str:
        """With its unit, for an axis or a column."""
        return SWEEPS[self.sweep].caption if self.sweep else ""

    def varied(self, point: int) -> dict[str, Any]:
        """The value at one point of all that varies, by its name in SWEEPS."""
        value, share = divmod(point, len(self.active_shares) or 1)
        varied = {self.sweep: self.values[value]} if self.sweep else {}
        return varied | ({"active_share": self.active_shares[share]} if self.active_shares else {})

    def at(self, point: int, venue: Venue, settings: Settings) -> tuple[Venue, Settings]:
        """The venue and settings at one point."""
        varied, aps = self.varied(point), venue.aps
        count = varied.pop("aps", len(aps))
        if self.layouts:
            aps = self.layouts[point // (len(self.active_shares) or 1)]
        elif count > len(aps):
            raise InputError(f"The sweep asks for {count} APs, and the venue has {len(aps)}.")
        if "channels" in varied:  # fixed channels would leave nothing to vary
            aps = tuple(replace(ap, channel=None) for ap in aps)
        return replace(venue, aps=aps[:count]), changed(settings, **varied)


USUAL_PLAN = StudyPlan()


def check_work(results: int, users: int, noun: str) -> None:
    if results > MAX_RESULTS or users > MAX_USERS:
        raise InputError(
            f"The study has {results:,} {noun} with {users:,} users in all. The limits "
            f"are {MAX_RESULTS:,} and {MAX_USERS:,}. Use fewer runs, values or methods."
        )


def parse_values(sweep: str, text: str) -> tuple[Any, ...]:
    """A sweep's values from `20, 25, 30`, or from `20:30:5` for first, last and step."""
    spec = SWEEPS[sweep]
    number = type(spec.limits[0])
    try:
        if ":" not in text or spec.only_choices:
            return tuple(map(spec.kind, text.replace(",", " ").split()))
        first, last, step = map(number, text.split(":"))
        count = int(min((last - first) / step + 1e-9, MAX_POINTS) // 1) + 1
        return tuple(round(first + step * n, 9) for n in range(count))
    except (ValueError, ArithmeticError):
        numbers = "whole numbers" if number is int else "numbers"
        raise InputError(
            f"{spec.label} takes {numbers}, as a list or as FIRST:LAST:STEP: got {text}."
        ) from None


def seed_of(settings: Settings, run: int) -> int:
    """The seed with which `allocate` or `capacity --snapshot` repeats one run, at any point."""
    first = int(np.random.SeedSequence(settings.seed).generate_state(1)[0])
    return (first + run) % 2**32
