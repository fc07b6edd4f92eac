"""The small equations that both compiled evaluators are built from."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.radio import sinr as definition

ALIGNED = 1e-8  # a sine between two directions below this is rounding error

sinr = part(definition.sinr)
as_int = cast(Callable[[Any], int], np.int64)  # in a kernel, int() leaves a narrow integer narrow


@part
def dirichlet(elements: int, one: complex, many: complex) -> float:
    """sin(n·x) / sin(x), the real amplitude of n `elements`, from exp(jx) and exp(jnx)."""
    aligned = abs(one.imag) < ALIGNED
    return (elements * many.real if aligned else many.imag) / (one.real if aligned else one.imag)


@part
def power_of(field: complex) -> float:
    """|field|², without the square root that `abs` takes."""
    return field.real * field.real + field.imag * field.imag
