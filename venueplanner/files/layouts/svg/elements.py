"""Walking an SVG's elements, through transforms and `use`, to its shapes and texts."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
from fontTools.misc.transform import Identity, Transform

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings, line_spans, quoted
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.drawings.symbols import MAX_COPIES, MAX_POINTS, is_group, lightened
from venueplanner.files.layouts.svg import geometry
from venueplanner.files.layouts.svg.geometry import Outlines, Size, length, transform_of, view_box
from venueplanner.files.layouts.svg.names import LEGEND, LETTERING, SEAT, naming_of
from venueplanner.files.layouts.svg.paint import Paint, Text, painted, texts_of
from venueplanner.files.layouts.svg.tree import DEEPEST_ELEMENT, parse_tree, sheet_styles
from venueplanner.venue.limits import check_count

_SHAPES = frozenset(("path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "image"))
_GROUPS = frozenset(("g", "a", "svg", "switch"))
_MOST_PARTS = 200  # of a symbol that is one thing
_OFTEN = 8  # a symbol that is used this often is worth making into one outline


class Node(NamedTuple):
    """An element where it is drawn, with what it takes from those round it."""

    element: Element
    parent: "Node | None"
    paint: Paint
    layer: str  # the nearest group with a name
    name: str
    role: str  # see names.py
    labels: Mapping[str, str]
    is_seat: bool  # it says so itself, and not only by the group that it is in


@dataclass(eq=False)
class Page:
    """Every subpath is a shape, whose source is the number of its node."""

    shapes: Shapes
    nodes: list[Node]
    texts: list[Text]
    lines: Mapping[Element, int]
    box: list[float] = field(default_factory=list)  # left, top, width and height, where known


def parse_svg(text: str, findings: Findings) -> Page:
    root, lines = parse_tree(text)
    walker = _Walker(root, lines)
    check_count(walker.unfolded_size(root, 0) - len(lines), MAX_COPIES, "copied shapes")
    box, size = view_box(root.attrib), _stated_size(root)
    # Lengths stay in the viewBox's units, but it may be stretched more one way than the other.
    fit = geometry.fitted(root.attrib, size) if size else Identity
    stretch = fit.yy / fit.xx if fit.xx and fit.yy else 1.0
    box = box or ([0, 0, *size] if size else [])
    page = (box[2], box[3]) if box else (100.0, 100.0)
    top = Node(root, None, Paint(), "", "", "", {}, False)
    for child in root:
        walker.walk(
            child,
            top._replace(paint=painted(root, walker.styles, Paint())),
            Identity.scale(1, stretch),
            page,
        )
    with np.errstate(all="ignore"):
        shapes = walker.shapes()
    for point in np.flatnonzero(~(np.abs(shapes.points) < 1e12).all(axis=1))[:1]:
        line = lines[walker.nodes[shapes.source[shapes.owner[point]]].element]
        raise InputError(f"Line {line}: a coordinate is not a finite, sensible number.")
    if walker.external:
        findings.doubt(
            f"Skipped {counted(len(walker.external), 'use element')} whose symbol is missing or in "
            f"another file, which is never fetched ({line_spans(sorted(set(walker.external)))})."
        )
    texts = [
        text
        for text in walker.texts
        if np.abs([*text.middle, text.width, text.height]).max() < 1e12
    ]
    return Page(
        shapes,
        walker.nodes,
        texts,
        lines,
        [v * (stretch if n % 2 else 1) for n, v in enumerate(box)],
    )


class _Walker:
    def __init__(self, root: Element, lines: Mapping[Element, int]) -> None:
        self.styles, self._lines = sheet_styles(root), lines
        self._by_id = {e.attrib["id"]: e for e in reversed(list(root.iter())) if "id" in e.attrib}
        self._uses = Counter(map(self._target, root.iter("use")))
        self._outlines = Outlines()
        self._symbols: dict[Element, Shapes] = {}  # those that are one thing
        self._sizes: dict[Element, float] = {}
        self.nodes: list[Node] = []
        self.texts: list[Text] = []
        self.external: list[int] = []
        self._drawn: list[
            tuple[int | Element, Transform]
        ] = []  # an outline or a symbol, for each node

    def unfolded_size(self, element: Element, depth: int) -> float:
        """How many elements a walk from here visits, once each one-thing symbol is an outline."""
        if depth > DEEPEST_ELEMENT:
            raise InputError(
                f"Line {self._lines[element]}: the SVG nests too deeply, or a part uses itself."
            )
        target = self._target(element) if element.tag == "use" else None
        if target is None:
            return 1 + sum(
                self.unfolded_size(child, depth + 1) for child in element if child.tag != "defs"
            )
        if target not in self._sizes:
            size = self.unfolded_size(target, depth + 1)
            if 2 < size <= _MOST_PARTS and self._uses[target] >= _OFTEN and self._as_symbol(target):
                size = 1
            self._sizes[target] = min(size, 1e30)
        return self._sizes[target]

    def walk(
        self,
        element: Element,
        above: Node,
        transform: Transform,
        page: Size,
        size: Size | None = None,
    ) -> None:
        """`size` is that of the `use` element which draws this one."""
        tag, attributes = element.tag, element.attrib
        is_group = tag in _GROUPS or (tag == "symbol" and size is not None)
        if not (is_group or tag in _SHAPES or tag in ("use", "text")):
            return
        paint = painted(element, self.styles, above.paint)
        target = self._target(element) if tag == "use" else None
        node = _node(element, above, paint, is_group, target, size is not None)
        try:
            if paint.transform:
                transform = transform.transform(transform_of(paint.transform))
            if tag in _SHAPES:
                data, own = geometry.outline_of(tag, attributes, page)
                if data:
                    self._draw(
                        node,
                        self._outlines.number(data),
                        transform.transform(own) if own else transform,
                    )
                return
            if tag == "text":
                self.texts += texts_of(element, self.styles, paint, transform, node.role == LEGEND)
                return
            if tag in ("use", "svg", "symbol"):
                x, y = length(attributes.get("x"), page[0]), length(attributes.get("y"), page[1])
                width, height = (
                    length(attributes.get(key), page[n])
                    for n, key in enumerate(("width", "height"))
                )
                size = (size and size[0]) or width, (size and size[1]) or height
                transform = transform.translate(x, y)
        except InputError:
            raise
        except (ValueError, ArithmeticError) as error:
            cause = quoted(str(error).rpartition(": ")[2].strip("'"))
            raise InputError(
                f"Line {self._lines[element]}: {cause} is not a valid length, transform or path."
            ) from None
        if tag == "use":
            self._use(node, target, transform, page, size or (0, 0))
            return
        if tag in ("svg", "symbol") and size:
            transform, page = _viewport(element, transform, page, size)
        for child in element:
            self.walk(child, node, transform, page)

    def shapes(self, first: int = 0) -> Shapes:
        """Those of the nodes from `first` on."""
        outlines, drawn = self._outlines.shapes(), self._drawn[first:]
        numbers = {symbol: len(self._outlines) + n for n, symbol in enumerate(self._symbols)}
        symbols = [
            lightened(shape, self._uses[symbol]).named(source=numbers[symbol])
            for symbol, shape in self._symbols.items()
        ]
        outlines = Shapes.together([outlines, *symbols])
        which = np.array(
            [what if isinstance(what, int) else numbers[what] for what, _ in drawn], np.int64
        )
        points = np.bincount(outlines.source, outlines.counts, which.max(initial=0) + 1)
        check_count(points[which].sum(), MAX_POINTS, "points")
        return geometry.placed(outlines, which, [transform for _, transform in drawn])

    def _use(
        self, node: Node, target: Element | None, transform: Transform, page: Size, size: Size
    ) -> None:
        if target is None:
            self.external += [self._lines[node.element]] * node.paint.displayed
        elif target in self._symbols:
            if target.tag != "g":
                size = (
                    size[0] or length(target.get("width"), page[0]),
                    size[1] or length(target.get("height"), page[1]),
                )
                transform = _viewport(target, transform, page, size)[0]
            self._draw(node._replace(paint=node.paint._replace(filled=True)), target, transform)
        else:
            self.walk(target, node, transform, page, size)

    def _as_symbol(self, target: Element) -> bool:
        """Keep its visible parts as one outline, if they are one thing and not a row, say."""
        first, texts, outlines = len(self.nodes), len(self.texts), self._outlines
        self._outlines = Outlines()
        top = Node(target, None, painted(target, self.styles, Paint()), "", "", "", {}, False)
        box = view_box(target.attrib) or [100.0] * 4
        for child in [target] if target.tag == "g" else target:
            self.walk(child, top, Identity, (box[2], box[3]))
        with np.errstate(all="ignore"):
            shapes, nodes = self.shapes(first), self.nodes[first:]
        shapes = shapes.take(
            np.array([nodes[source].paint.shown for source in shapes.source], bool)
        )
        self._outlines = outlines
        del self.nodes[first:], self._drawn[first:], self.texts[texts:]
        if len(shapes) and np.abs(shapes.points).max() < 1e12 and not is_group(shapes):
            self._symbols[target] = shapes.as_one()
        return target in self._symbols

    def _draw(self, node: Node, what: int | Element, transform: Transform) -> None:
        self.nodes.append(node)
        self._drawn.append((what, transform))

    def _target(self, use: Element) -> Element | None:
        link = use.get("href") or use.get("xlink:href") or _other_link(use)
        return self._by_id.get(link.strip()[1:]) if link.lstrip().startswith("#") else None


def _node(
    element: Element, above: Node, paint: Paint, is_group: bool, target: Element | None, used: bool
) -> Node:
    if used:  # what a `use` draws has the name of the `use`
        return Node(element, above, paint, *above[3:])
    name, role, labels = naming_of(
        element, is_group, "" if target is None else target.get("id", "")
    )
    is_seat = "seat" in labels or (role == SEAT and not is_group)
    if (
        element.tag in ("path", "g")
        and paint.has_font
        and "aria-label" in element.attrib
        and role != SEAT
    ):
        name, role, labels, is_seat = (
            element.attrib["aria-label"],
            LETTERING,
            {},
            False,
        )  # Inkscape's outlined text
    if above.role == LEGEND or not (role or is_seat):
        role = above.role
    if above.labels:  # a group of a row or section is surer than a guess from a name such as s12
        guessed = {
            level: above.labels[level]
            for level in ("row", "section")
            if level in above.labels and "id" in labels and "data-" + level not in element.attrib
        }
        labels = {**above.labels, **labels, **guessed} if labels else above.labels
    layer = name if is_group and name and not is_seat else above.layer
    return Node(element, above, paint, layer, name, role, labels, is_seat)


def _viewport(
    element: Element, transform: Transform, page: Size, size: Size
) -> tuple[Transform, Size]:
    size = (size[0] or page[0], size[1] or page[1])
    box = view_box(element.attrib)
    return transform.transform(geometry.fitted(element.attrib, size)), (
        box[2],
        box[3],
    ) if box else size


def _stated_size(root: Element) -> Size | None:
    try:
        width, height = length(root.get("width")), length(root.get("height"))
    except ValueError:
        return None
    return (width, height) if 0 < width < 1e12 and 0 < height < 1e12 else None


def _other_link(use: Element) -> str:
    """Under another prefix than xlink."""
    return next((link for key, link in use.attrib.items() if key.endswith(":href")), "")
