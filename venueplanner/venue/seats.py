"""All the seats of a venue, held as arrays."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from venueplanner.core.errors import InputError
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints, Texts
from venueplanner.venue.limits import MAX_COORDINATE_M, MAX_SEATS, check_coordinates, check_count


@dataclass(frozen=True, eq=False)
class Seats(ArrayValue):
    """One entry a seat in every array, in file order. Build it with `Seats.at`."""

    xyz_m: Floats  # (n, 3); z is the floor under the seat
    facing_deg: Floats  # NaN faces the stage
    occupied: Bools
    picked: Bools  # an active user, when the settings say "picked"
    id: Texts  # not always unique: real files repeat them
    section: Texts
    row: Texts
    number: Texts

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count(len(self), MAX_SEATS, "seats")
        if any(len(getattr(self, field.name)) != len(self) for field in fields(self)):
            raise InputError("The seats' columns differ in length.")
        for seat in np.nonzero(~(np.abs(self.xyz_m) <= MAX_COORDINATE_M))[0][:1]:
            check_coordinates(self.xyz_m[seat], f"Seat {self.id[seat]}")
        if np.isinf(self.facing_deg).any():
            raise InputError("A seat's facing is not a finite number.")

    @classmethod
    def at(
        cls,
        positions_m: ArrayLike,
        *,
        facing_deg: ArrayLike = np.nan,
        occupied: ArrayLike = True,
        picked: ArrayLike = False,
        id: ArrayLike | None = None,
        section: ArrayLike = "",
        row: ArrayLike = "",
        number: ArrayLike = "",
    ) -> "Seats":
        """Seats at (x, y) or (x, y, z). Each other argument is one value, or one for each seat."""
        given_m = np.asarray(positions_m, dtype=float)
        if given_m.size == 0:
            given_m = np.empty((0, 3))
        if given_m.ndim != 2 or given_m.shape[1] not in (2, 3):
            raise InputError("Seat positions must be a list of (x, y) or (x, y, z).")
        count = len(given_m)

        def column(value: Any, dtype: type) -> Any:
            array: Any = np.asarray(value, dtype=dtype)
            if array.shape not in ((), (count,)):
                raise InputError(f"{array.size} values were given for {count} seats.")
            return np.broadcast_to(array, count).copy()

        def texts(value: Any) -> Texts:
            return np.array(list(map(str, column(value, object))), dtype=object)

        return cls(
            np.pad(given_m, ((0, 0), (0, 3 - given_m.shape[1]))),
            column(facing_deg, float),
            column(occupied, bool),
            column(picked, bool),
            texts(range(1, count + 1) if id is None else id),
            texts(section),
            texts(row),
            texts(number),
        )

    def __len__(self) -> int:
        return len(self.xyz_m)

    def __add__(self, other: "Seats") -> "Seats":
        names = [field.name for field in fields(self)]
        return Seats(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    def take(self, which: Ints | Bools) -> "Seats":
        return Seats(*(getattr(self, field.name)[which] for field in fields(self)))

    @cached_property
    def xy_m(self) -> Floats:
        return self.xyz_m[:, :2]

    @property
    def z_m(self) -> Floats:
        return self.xyz_m[:, 2]

    @cached_property
    def centre_m(self) -> tuple[float, float]:
        x_m, y_m = self.xy_m.mean(axis=0)
        return float(x_m), float(y_m)

    @cached_property
    def highest_floor_m(self) -> float:
        return float(self.z_m.max()) if len(self) else 0.0

    @cached_property
    def lowest_floor_m(self) -> float:
        return float(self.z_m.min()) if len(self) else 0.0
