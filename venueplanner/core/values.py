"""Array types, and immutable values that hold arrays."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Complexes = NDArray[np.complex128]
Texts = NDArray[np.object_]  # of str


class _Sealed(np.ndarray):
    """Memory that `frozen` allocated, and that nobody can write to."""


def frozen(array: Any) -> Any:
    """A read-only array that cannot follow later changes to the given one.

    It is a copy, unless the array is frozen already. A read-only flag alone would not do, since the
    caller may hold a writable view of the same memory. One layout and one flag also mean that each
    kernel compiles once.
    """
    owner = array
    while isinstance(owner.base, np.ndarray):
        owner = owner.base
    if type(owner) is _Sealed and not owner.flags.writeable and array.flags.c_contiguous:
        return array
    sealed = _Sealed(array.shape, array.dtype)
    sealed[...] = array
    sealed.flags.writeable = False
    return sealed.view(np.ndarray)


@dataclass(frozen=True, eq=False)
class ArrayValue:
    """Base of `@dataclass(frozen=True, eq=False)` values: read-only arrays, equal by content."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                object.__setattr__(self, field.name, frozen(value))

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(self) is type(other)
            and all(_same(getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        )

    def __getstate__(self) -> dict[str, Any]:
        """Without cached properties, which would double the size of what workers are sent."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        ArrayValue.__post_init__(self)


def _same(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, np.ndarray):
        return np.array_equal(a, b, equal_nan=a.dtype.kind in "fc")
    return bool(a == b)
