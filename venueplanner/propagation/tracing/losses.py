"""What a path loses to distance, to a reflection and to one body. All work in single precision."""

import math
from typing import NamedTuple

from venueplanner.core.vector_math import atan2, decibels, f32, fused

LIGHT_M_PER_S = 299_792_458.0


class Wave(NamedTuple):
    length_m: float
    oxygen_db_per_m: float


class Screen(NamedTuple):
    """A body as blockage model B of 3GPP TR 38.901, section 7.6.4.2, has it."""

    half_width_m: float
    height_m: float
    sharpness: float  # (π/2)·√(π/λ), in 1/√m
    least_loss_db: float  # a screen that costs less is left out
    longest_detour_m: float  # so is one that the ray clears by an edge with a longer detour


class Line(NamedTuple):
    """An unfolded path, from the device to the AP or to the AP's image in a mirror."""

    east: float  # its unit direction in plan
    north: float
    level: float  # the cosine and sine of its elevation
    rise: float
    plan_m: float  # its length in plan
    length_m: float


def screen_of(half_width_m: float, height_m: float, least_loss_db: float, wave: Wave) -> Screen:
    """A cleared edge with detour x keeps the product of the F's under ½ − atan(sharpness·√x)/π."""
    sharpness = math.pi / 2 * math.sqrt(math.pi / wave.length_m)
    product = min(1 - 10 ** (-least_loss_db / 20), 0.49)
    detour_m = (sharpness * math.tan(math.pi * product)) ** -2
    return Screen(*map(f32, (half_width_m, height_m, sharpness, least_loss_db, detour_m)))


@fused
def distance_loss_db(wave: Wave, length_m: float) -> float:
    """20·log10(4πL/λ) plus the oxygen's share. Nearer than λ/4π, spreading costs nothing."""
    spread = max(f32(4 * math.pi / wave.length_m) * length_m, f32(1))
    return f32(2) * decibels(spread) + f32(wave.oxygen_db_per_m) * length_m


@fused
def reflection_loss_db(permittivity: float, lossiness: float, cos: float) -> float:
    """−10·log10((|Γ_TE|² + |Γ_TM|²) / 2) for a half-space, at this cosine from its normal.

    With ε = permittivity − j·lossiness and w = √(ε − sin²) = p − jq, Fresnel gives
    Γ_TE = (cos − w) / (cos + w) and Γ_TM = (ε·cos − w) / (ε·cos + w).
    """
    real = permittivity - f32(1) + cos * cos
    p = math.sqrt((math.sqrt(real * real + lossiness * lossiness) + real) * f32(0.5))
    q = lossiness / (p + p)
    te = _norm2(cos - p, q) / _norm2(cos + p, q)
    a, b = permittivity * cos, lossiness * cos
    tm = _norm2(a - p, b - q) / _norm2(a + p, b + q)
    return -decibels((te + tm) * f32(0.5))


@fused
def screen_loss_db(
    screen: Screen, line: Line, along_m: float, aside_m: float, bottom_m: float
) -> float:
    """−20·log10(1 − (F_top + F_bottom)·(F_left + F_right)), or 0 when that is too little to count.

    The screen's centre is `along_m` from the device in plan and `aside_m` to the left of the line,
    and its bottom is `bottom_m` above the device. F = atan(±sharpness·√detour) / π, with + when the
    line passes on the screen's side of that edge. The sides' detours are in plan, and those of the
    top and bottom are in the line's vertical plane.
    """
    left = _edge(screen, aside_m + screen.half_width_m, along_m, line.plan_m)
    right = _edge(screen, screen.half_width_m - aside_m, along_m, line.plan_m)
    top_m, ahead_m, ray_m = bottom_m + screen.height_m, along_m * line.level, along_m * line.rise
    top = _edge(screen, top_m * line.level - ray_m, ahead_m + top_m * line.rise, line.length_m)
    bottom = _edge(
        screen, ray_m - bottom_m * line.level, ahead_m + bottom_m * line.rise, line.length_m
    )
    covered = _atan_sum(left, right) * _atan_sum(top, bottom) * f32(1 / math.pi**2)
    loss_db = f32(-2) * decibels(max(f32(1) - covered, f32(1e-6)))
    return loss_db if loss_db >= screen.least_loss_db else f32(0)


@fused
def _edge(screen: Screen, off_m: float, along_m: float, length_m: float) -> float:
    """sharpness·√detour with the sign of `off_m`, for an edge that far off a line.

    Each half of the detour, √(a² + off²) − a, is taken as off² / (√(a² + off²) + |a|) + |a| − a,
    in which nothing cancels.
    """
    off_m2, rest_m = off_m * off_m, length_m - along_m
    first_m = math.sqrt(along_m * along_m + off_m2) + abs(along_m)
    second_m = math.sqrt(rest_m * rest_m + off_m2) + abs(rest_m)
    detour_m = off_m2 * (first_m + second_m) / (first_m * second_m + f32(1e-20))
    detour_m += (abs(along_m) - along_m) + (abs(rest_m) - rest_m)
    return math.copysign(screen.sharpness * math.sqrt(detour_m), off_m)


@fused
def _atan_sum(a: float, b: float) -> float:
    """atan a + atan b, for a + b ≥ 0."""
    return atan2(abs(a + b), f32(1) - a * b)


@fused
def _norm2(x: float, y: float) -> float:
    return x * x + y * y
