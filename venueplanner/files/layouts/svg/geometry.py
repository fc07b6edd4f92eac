"""SVG's lengths, transforms, viewports and basic shapes."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from fontTools.misc.transform import Identity, Transform

Size = tuple[float, float]
NO_SIZE = (0.0, 0.0)

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_RELATIVE_PATH = re.compile(
    rf"\s*[Mm]\s*((?>{_NUMBER.pattern}))[\s,]*((?>{_NUMBER.pattern}))\s*([a-df-z][^A-DF-Y]*)"
)
_STEP = re.compile(r"(\w+)\s*\(([^)]*)\)")
_UNITS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}
_UNITS |= {"em": 16, "rem": 16, "ex": 8}  # in the default font
_EDGES = {
    "left": "0",
    "top": "0",
    "center": "50%",
    "right": "100%",
    "bottom": "100%",
    "initial": "0",
}

# Rectangles, circles and lines are these, each with a transform of its own.
SQUARE, SEGMENT = "M0 0H1V1H0Z", "M0 0H1"
CIRCLE = "M1 0A1 1 0 0 1 0 1A1 1 0 0 1-1 0A1 1 0 0 1 0-1A1 1 0 0 1 1 0Z"


def numbers(text: str) -> list[float]:
    return list(map(float, _NUMBER.findall(text)))


def length(text: str | None, whole: float = 0.0) -> float:
    """In user units. A percentage is of `whole`. Raises ValueError."""
    try:
        return float(text or 0)
    except ValueError:
        if not (match := _NUMBER.match(text := str(text).strip())):
            if text in ("", "auto"):
                return 0.0
            raise
        unit = text[match.end() :].strip().lower()
        if unit != "%" and unit not in _UNITS:
            raise
        return float(match[0]) * (whole / 100 if unit == "%" else _UNITS[unit])


def size_of(attributes: Mapping[str, str], whole: Size) -> Size:
    """Its width and height, with 0 for one that is not given."""
    return length(attributes.get("width"), whole[0]), length(attributes.get("height"), whole[1])


@lru_cache(maxsize=1024)
def transform_of(text: str) -> Transform:
    """Raises ValueError."""
    whole = None
    for name, inside in _STEP.findall(text):
        match name.lower(), numbers(inside):
            case "matrix", [_, _, _, _, _, _] as values:
                step = Transform(*values)
            case "translate" | "translatex", [x]:
                step = Transform(dx=x)
            case "translatey", [y]:
                step = Transform(dy=y)
            case "translate" | "translate3d", [x, y, *_]:
                step = Transform(dx=x, dy=y)
            case "scale", [x, *y]:
                step = Identity.scale(x, *y[:1])
            case "rotate", [turn_deg]:
                step = Identity.rotate(math.radians(turn_deg))
            case "rotate", [turn_deg, x, y]:
                step = Transform(dx=x, dy=y).rotate(math.radians(turn_deg)).translate(-x, -y)
            case "skewx", [turn_deg]:
                step = Identity.skew(math.radians(turn_deg), 0)
            case "skewy", [turn_deg]:
                step = Identity.skew(0, math.radians(turn_deg))
            case _:
                raise ValueError(text)
        whole = step if whole is None else whole.transform(step)
    return whole or Identity


def about(transform: Transform, origin: str, box: Sequence[float]) -> Transform:
    """The transform about a CSS origin in a box (left, top, width, height). Raises ValueError."""
    if not (origin or box[0] or box[1]):
        return transform
    parts = [*(origin.lower().split() or ["0", "0"]), "center"][:2]
    if parts[0] in ("top", "bottom") or parts[1] in ("left", "right"):
        parts.reverse()
    x, y = (box[n] + length(_EDGES.get(parts[n], parts[n]), box[2 + n]) for n in (0, 1))
    return Transform(dx=x, dy=y).transform(transform).translate(-x, -y)


def view_box(attributes: Mapping[str, str]) -> list[float]:
    """Left, top, width and height, or nothing."""
    box = numbers(attributes.get("viewBox") or attributes.get("viewbox") or "")
    return box if len(box) == 4 and min(box[2:]) > 0 else []


def fitted(attributes: Mapping[str, str], size: Size) -> Transform:
    """From an element's viewBox into a viewport of this size."""
    if not (box := view_box(attributes)):
        return Identity
    rule = attributes.get("preserveAspectRatio", "")
    scales = [size[0] / box[2], size[1] / box[3]]
    if "none" not in rule:
        scales = [max(scales) if "slice" in rule else min(scales)] * 2
    shares = [0 if f"{axis}Min" in rule else 1 if f"{axis}Max" in rule else 0.5 for axis in "xY"]
    x, y = ((size[n] - box[2 + n] * scales[n]) * shares[n] - box[n] * scales[n] for n in range(2))
    return Transform(scales[0], 0, 0, scales[1], x, y)


def outline_of(tag: str, attributes: Mapping[str, str], page: Size) -> tuple[str, Transform | None]:
    """Path data, which is blank where nothing is drawn, and the transform that it needs."""
    get = attributes.get
    if tag == "path":
        data = get("d", "")
        if relative := _RELATIVE_PATH.fullmatch(data):  # then copies elsewhere share its outline
            return f"M0 0{relative[3]}", Transform(dx=float(relative[1]), dy=float(relative[2]))
        return data, None
    if tag in ("polygon", "polyline"):
        points = get("points", "").strip()
        return points and f"M{points}{'Z' * (tag == 'polygon')}", None
    if tag == "line":
        x, y, x2, y2 = (length(get(name), page["y" in name]) for name in ("x1", "y1", "x2", "y2"))
        return SEGMENT, Transform(x2 - x, y2 - y, 0, 0, x, y)
    if tag in ("rect", "image"):
        data, place = SQUARE, (get("x"), get("y"))
        width, height = size_of(attributes, page)
    else:
        data, place = CIRCLE, (get("cx"), get("cy"))
        width = length(get("r") or get("rx") or get("ry"), math.hypot(*page) / math.sqrt(2))
        height = length(get("ry"), page[1]) or width
    own = Transform(width, 0, 0, height, *map(length, place, page))
    return (data if width > 0 and height > 0 else ""), own
