"""Single-precision functions that are plain arithmetic.

A loop that calls the C library's `atan2` or `log` takes one value at a time. With these, the
compiler takes 8 or 16. Every constant is wrapped in `f32`, as a bare one would widen the result.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numba.extending import register_jitable

f32: Any = np.float32
Function = TypeVar("Function", bound=Callable[..., Any])

# atan(t) / t on [0, 1] as a polynomial in t², highest power first: a least-squares fit.
_ATAN = tuple(map(f32, (
    0.00684231, -0.03372501, 0.07981017, -0.13247467, 0.19813200, -0.33318301, 0.99999663
)))  # fmt: skip


def fused(function: Function) -> Function:
    """A `compiled.part` in which a·b + c may be one instruction, rounded once."""
    options = {"error_model": "numpy", "forceinline": True, "_nrt": False}
    return register_jitable(fastmath={"contract"}, **options)(function)


@fused
def atan2(y: float, x: float) -> float:
    """Within 1e-6 rad."""
    low, high = min(abs(x), abs(y)), max(abs(x), abs(y))
    t = low / max(high, f32(1e-30))
    t2 = t * t
    a, b, c, d, e, f, g = _ATAN
    angle = t * ((((((a * t2 + b) * t2 + c) * t2 + d) * t2 + e) * t2 + f) * t2 + g)
    angle = f32(math.pi / 2) - angle if abs(y) > abs(x) else angle
    angle = f32(math.pi) - angle if x < f32(0) else angle
    return -angle if y < f32(0) else angle


@fused
def decibels(ratio: float) -> float:
    """10·log10(ratio) within 1e-4 dB, for a ratio from 1e-37 up.

    With ratio = m·2^e and m near 1, ln m = 2·(u + u³/3 + u⁵/5 + …) for u = (m − 1) / (m + 1).
    """
    bits = f32(ratio).view(np.int32)
    exponent = np.int32(bits - 0x3F3504F3) >> 23  # that pattern is √½, so m is from √½ to √2
    mantissa = np.int32(bits - (exponent << 23)).view(np.float32)
    u = (mantissa - f32(1)) / (mantissa + f32(1))
    series = u * (f32(1) + u * u * (f32(1 / 3) + u * u * f32(1 / 5)))
    return f32(np.int32(exponent)) * f32(10 * math.log10(2)) + series * f32(20 / math.log(10))
