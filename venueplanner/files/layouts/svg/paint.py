"""Whether an element is seen, and where the words of a text element lie."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import hypot
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fontTools.misc.transform import Transform

from venueplanner.files.layouts.svg.geometry import length, numbers
from venueplanner.files.layouts.svg.tree import PROPERTIES, Style, declarations

_NO_COLOUR = ("none", "transparent")
_LETTER_WIDTH = 0.55  # of the font's size: near enough to tell which seat a text is by


class Paint(NamedTuple):
    displayed: bool = True  # unlike the rest, an inner element cannot turn this on again
    visible: bool = True
    filled: bool = True
    fill_seen: bool = True
    stroked: bool = False
    stroke_seen: bool = True
    font_size: float = 16.0
    anchor: str = "start"
    has_font: bool = False  # this and those below are not inherited
    radius: str = ""  # of a circle, where a style gives it
    origin: str = ""  # the point that the transform leaves in place
    own_box: bool = False  # that point is measured in the element's bounds, and not on the page
    transform: str = ""

    @property
    def shown(self) -> bool:
        inked = (self.filled and self.fill_seen) or (self.stroked and self.stroke_seen)
        return self.displayed and self.visible and inked


class Text(NamedTuple):
    words: str
    middle: tuple[float, float]
    width: float
    height: float
    in_legend: bool = False


def painted(element: Element, sheets: Mapping[Element, Style], above: Paint) -> Paint:
    """Its style attribute overrules the style sheets, and those its other attributes."""
    attributes = element.attrib
    own = [
        (name, attributes[name])
        for name in PROPERTIES.intersection(attributes)
        if name not in ("transform", "r")
    ]
    if element in sheets:
        own += sheets[element].items()
    paint = _cascaded(tuple(own), attributes.get("style", ""), above[:-5])
    if paint.transform or "transform" not in attributes:
        return paint
    return Paint(*paint[:-1], attributes["transform"])  # type: ignore[arg-type,call-arg]


def texts_of(
    element: Element,
    sheets: Mapping[Element, Style],
    paint: Paint,
    transform: Transform,
    in_legend: bool,
) -> Iterator[Text]:
    """A text for each line. Spans on one line are joined, since kerning splits words into them."""
    lines: list[tuple[float, float, Paint, list[str]]] = []
    x = y = 0.0
    for span in element.iter():
        if span.tag in ("title", "desc"):
            continue
        own = paint if span is element else painted(span, sheets, paint)
        x, y = (next(iter(numbers(span.get(axis, ""))), was) for axis, was in (("x", x), ("y", y)))
        if span.text and span.text.strip() and own.shown:
            if (
                not lines
                or lines[-1][1] != y
                or x - lines[-1][0] > own.font_size * (1 + len("".join(lines[-1][3])))
            ):
                lines.append((x, y, own, []))
            lines[-1][3].append(span.text)
        if span is not element and span.tail and lines:
            lines[-1][3].append(span.tail)
    scale = hypot(transform.xx, transform.xy)
    for x, y, own, parts in lines:
        words = " ".join("".join(parts).split())[:200]
        width = _LETTER_WIDTH * own.font_size * len(words)
        x += width * {"middle": 0, "end": -0.5}.get(own.anchor, 0.5)
        centred = (
            element.get("dominant-baseline")
            or element.get("alignment-baseline")
            or element.get("dy")
        )
        middle = transform.transformPoint((x, y - (0 if centred else 0.35 * own.font_size)))
        yield Text(words, middle, width * scale, own.font_size * scale, in_legend)


@lru_cache(maxsize=4096)
def _cascaded(own: tuple[tuple[str, str], ...], inline: str, inherited: tuple) -> Paint:
    above = Paint(*inherited)
    style = {name: value.strip() for name, value in own} | declarations(inline)
    style = {name: value for name, value in style.items() if value != "inherit"}

    def differs(name: str, unseen: tuple[str, ...], otherwise: bool) -> bool:
        return style[name].lower() not in unseen if name in style else otherwise

    def above_zero(name: str, otherwise: bool) -> bool:
        return numbers(style[name])[:1] != [0] if name in style else otherwise

    try:
        font_size = length(style.get("font-size"), above.font_size) or above.font_size
    except ValueError:  # such as "small"
        font_size = above.font_size
    return Paint(
        displayed=above.displayed
        and differs("display", ("none",), True)
        and above_zero("opacity", True),
        visible=differs("visibility", ("hidden", "collapse"), above.visible),
        filled=differs("fill", _NO_COLOUR, above.filled),
        fill_seen=above_zero("fill-opacity", above.fill_seen),
        stroked=differs("stroke", _NO_COLOUR, above.stroked),
        stroke_seen=above_zero("stroke-opacity", above.stroke_seen),
        font_size=font_size,
        anchor=style.get("text-anchor", above.anchor),
        has_font="font-family" in style or "font-size" in style,
        radius=style.get("r", "") if numbers(style.get("r", "")[:2]) else "",
        origin=style.get("transform-origin", ""),
        own_box=style.get("transform-box", "view-box") != "view-box",
        transform=style.get("transform", ""),
    )
