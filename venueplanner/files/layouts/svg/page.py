"""An SVG once it is parsed: its shapes and texts, and the elements that they come from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.svg.names import LEGEND, LETTERING, SEAT, naming_of
from venueplanner.files.layouts.svg.paint import Paint, Text


class Node(NamedTuple):
    """An element where it is drawn, with what it takes from those round it."""

    element: Element
    parent: "Node | None"
    paint: Paint
    layer: str = ""  # the nearest group with a name
    name: str = ""
    role: str = ""  # see names.py
    labels: Mapping[str, str] = {}
    is_seat: bool = False  # it says so itself, and not only by the group that it is in

    def child(self, element: Element, paint: Paint, is_group: bool, symbol: str) -> "Node":
        """`symbol` is the id of what the element draws, if it is a `use`."""
        name, role, labels = naming_of(element, is_group, symbol)
        if role != SEAT and (words := outlined_text(element, paint)):
            name, role, labels = words, LETTERING, {}
        is_seat = "seat" in labels or (role == SEAT and not is_group)
        if self.role == LEGEND or not (role or is_seat):
            role = self.role
        if not labels:
            labels = self.labels
        elif "row" in self.labels and labels.get("row", "").islower():  # the s of s12 is no row
            labels = {**self.labels, **labels, "row": self.labels["row"]}
        elif self.labels:
            labels = {**self.labels, **labels}
        layer = name if is_group and name and not is_seat else self.layer
        return Node(element, self, paint, layer, name, role, labels, is_seat)

    def names(self, generations: int = 1000) -> Iterator[str]:
        """Its names and classes, and then those of the elements round it."""
        node: Node | None = self
        while node and generations:
            attributes = node.element.attrib
            yield from (node.name, attributes.get("id", ""), attributes.get("inkscape:label", ""))
            yield from attributes.get("class", "").split()
            node, generations = node.parent, generations - 1


@dataclass(frozen=True, eq=False)
class Page:
    shapes: Shapes  # one for each subpath, whose source is the number of its node
    nodes: list[Node]
    texts: list[Text]
    lines: Mapping[Element, int]
    box: list[float]  # left, top, width and height, or nothing

    def nodes_of(self, shapes: Shapes) -> list[Node]:
        return [self.nodes[source] for source in shapes.source.tolist()]


def outlined_text(element: Element, paint: Paint) -> str:
    """Inkscape keeps the words and the font of a text that it turns into a path."""
    return element.get("aria-label", "") if paint.has_font and element.tag in ("path", "g") else ""
