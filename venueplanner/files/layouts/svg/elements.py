"""Walking an SVG's elements, through transforms and `use`, to its shapes and texts."""

from collections import Counter
from collections.abc import Mapping
from math import hypot
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
from fontTools.misc.transform import Identity, Transform

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings, line_spans, quoted
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.drawings.symbols import MAX_COPIES, MAX_POINTS, is_group, lightened
from venueplanner.files.layouts.svg.geometry import (
    NO_SIZE,
    Size,
    about,
    fitted,
    length,
    outline_of,
    size_of,
    transform_of,
    view_box,
)
from venueplanner.files.layouts.svg.names import LEGEND
from venueplanner.files.layouts.svg.outlines import Outlines, placed
from venueplanner.files.layouts.svg.page import Node, Page
from venueplanner.files.layouts.svg.paint import Paint, Text, painted, texts_of
from venueplanner.files.layouts.svg.tree import DEEPEST_ELEMENT, parse_tree, sheet_styles
from venueplanner.venue.limits import check_count

_SHAPES = frozenset(("path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "image"))
_GROUPS = frozenset(("g", "a", "svg", "switch"))
_VIEWPORTS = ("svg", "symbol")
_HEAVIEST_SYMBOL = 1000  # of one thing, as `_weight` counts
_OFTEN = 8  # a symbol that is used this often is worth making into one outline
_LARGEST = 1e12


class _Space(NamedTuple):
    """The coordinates that an element is drawn in."""

    transform: Transform  # to those of the page
    size: Size  # what percentages are of

    def inside(self, viewport: Element, given: Size) -> "_Space":
        """Within an `svg` or a `symbol`, whose size a `use` may give."""
        own = size_of(viewport.attrib, self.size)
        width, height = (given[n] or own[n] or self.size[n] for n in (0, 1))
        box = view_box(viewport.attrib) or [0, 0, width, height]
        fit = fitted(viewport.attrib, (width, height))
        return _Space(self.transform.transform(fit), (box[2], box[3]))


def parse_svg(text: str, findings: Findings) -> Page:
    root, lines = parse_tree(text)
    walker = _Walker(root, lines)
    if walker.uses:
        copies = walker.unfolded_weight(root, 0) - sum(map(_weight, root.iter()))
        check_count(copies, MAX_COPIES, "copied elements")
    space, box = _page_space(root)
    top = Node(root, None, painted(root, walker.styles, Paint()))
    for child in root:
        walker.walk(child, top, space, 1)
    shapes = walker.shapes()
    for point in np.flatnonzero(~(np.abs(shapes.points) < _LARGEST).all(axis=1))[:1]:
        line = lines[walker.nodes[shapes.source[shapes.owner[point]]].element]
        raise InputError(f"Line {line}: a coordinate is not a finite, sensible number.")
    if missing := sorted(walker.missing):
        findings.doubt(
            f"Skipped {counted(len(missing), 'use element')} whose symbol is missing or in another "
            f"file, which is never fetched ({line_spans(missing)})."
        )
    texts = [t for t in walker.texts if sum(map(abs, (*t.middle, t.width, t.height))) < _LARGEST]
    return Page(shapes, walker.nodes, texts, lines, box)


def _page_space(root: Element) -> tuple[_Space, list[float]]:
    """Lengths stay in the viewBox's units, but the page may stretch it more one way."""
    try:
        size = size_of(root.attrib, NO_SIZE)
    except ValueError:
        size = NO_SIZE
    sized = 0 < size[0] < _LARGEST and 0 < size[1] < _LARGEST
    fit = fitted(root.attrib, size) if sized else Identity
    stretch = fit.yy / fit.xx if fit.xx and fit.yy else 1.0
    left, top, width, height = view_box(root.attrib) or (0, 0, *(size if sized else NO_SIZE))
    box = [left, top * stretch, width, height * stretch] if width else []
    return _Space(Identity.scale(1, stretch), (width or 100, height or 100)), box


def _weight(element: Element) -> float:
    """The work of one visit: 1, and more for a long text or outline."""
    return 1 + (len(element.text or "") + sum(map(len, element.attrib.values()))) // 200


class _Walker:
    def __init__(self, root: Element, lines: Mapping[Element, int]) -> None:
        self.styles, self._lines = sheet_styles(root), lines
        by_id = {e.attrib["id"]: e for e in reversed(list(root.iter())) if "id" in e.attrib}
        links = {use: _link(use) for use in root.iter("use")}
        self._targets = {
            u: by_id[to[1:]] for u, to in links.items() if to[:1] == "#" and to[1:] in by_id
        }
        self.uses = Counter(self._targets.values())
        self._weights: dict[Element, float] = {}
        self._symbols: dict[Element, Shapes] = {}  # those that are one thing
        self._outlines = Outlines()
        self._drawn: list[tuple[int | Element, Transform]] = []  # each node's outline or symbol
        self._turned = 0
        self.nodes: list[Node] = []
        self.texts: list[Text] = []
        self.missing: set[int] = set()

    def unfolded_weight(self, element: Element, depth: int) -> float:
        """The work of a walk from here, once each symbol that is one thing is one outline."""
        self._check_depth(element, depth)
        if (target := self._targets.get(element)) is None:
            drawn = (child for child in element if child.tag != "defs")
            return _weight(element) + sum(self.unfolded_weight(child, depth + 1) for child in drawn)
        if target not in self._weights:
            weight = self.unfolded_weight(target, depth + 1)
            worth_trying = 2 < weight <= _HEAVIEST_SYMBOL and self.uses[target] >= _OFTEN
            self._weights[target] = (
                0 if worth_trying and self._keep_whole(target) else min(weight, 1e30)
            )
        return _weight(element) + self._weights[target]

    def walk(
        self, element: Element, above: Node, space: _Space, depth: int, used_at: Size | None = None
    ) -> None:
        """`used_at` is the size that a `use` gives this element, if one draws it."""
        tag = element.tag
        is_group = tag in _GROUPS or (tag == "symbol" and used_at is not None)
        if not (is_group or tag in _SHAPES or tag in ("use", "text")):
            return
        self._check_depth(element, depth)
        paint, target = painted(element, self.styles, above.paint), self._targets.get(element)
        if used_at is None:
            node = above.child(
                element, paint, is_group, "" if target is None else target.get("id", "")
            )
        else:  # it goes by the names of the `use`
            node = above._replace(element=element, parent=above, paint=paint)
        try:
            outer, firsts = space.transform, (len(self._drawn), len(self.texts))
            if paint.transform and paint.own_box:  # its bounds are known once it is drawn
                space = _Space(Identity, space.size)
            elif paint.transform:
                own = about(transform_of(paint.transform), paint.origin, (0, 0, *space.size))
                space = _Space(outer.transform(own), space.size)
            if tag == "use" or tag in _VIEWPORTS:
                x, y = (
                    length(element.get("x"), space.size[0]),
                    length(element.get("y"), space.size[1]),
                )
                space = _Space(space.transform.translate(x, y), space.size)
            if tag in _SHAPES:
                self._draw_shape(node, space)
            elif tag == "text":
                self.texts += texts_of(
                    element, self.styles, paint, space.transform, node.role == LEGEND
                )
            elif tag == "use":
                self._use(node, target, space, depth)
            else:
                inner = space.inside(element, used_at or NO_SIZE) if tag in _VIEWPORTS else space
                for child in element:
                    self.walk(child, node, inner, depth + 1)
            if paint.transform and paint.own_box:
                self._turn_in_own_box(paint, outer, *firsts)
        except InputError:
            raise
        except (ValueError, ArithmeticError) as error:
            text = quoted(str(error).rpartition(": ")[2].strip("'"))
            line = self._lines[element]
            raise InputError(
                f"Line {line}: {text} is not a valid length, transform or path."
            ) from None

    def shapes(self, first: int = 0) -> Shapes:
        """Those of the nodes from `first` on."""
        drawn = self._drawn[first:]
        copies = Counter(what for what, _ in drawn if not isinstance(what, int))
        numbers = {symbol: len(self._outlines) + n for n, symbol in enumerate(copies)}
        symbols = [
            lightened(self._symbols[each], copies[each]).named(source=numbers[each])
            for each in copies
        ]
        which = np.array(
            [what if isinstance(what, int) else numbers[what] for what, _ in drawn], np.int64
        )
        with np.errstate(all="ignore"):
            outlines = Shapes.together([self._outlines.shapes(), *symbols])
            points = np.bincount(outlines.source, outlines.counts, which.max(initial=0) + 1)
            check_count(points[which].sum(), MAX_POINTS, "points")
            return placed(outlines, which, [transform for _, transform in drawn])

    def _turn_in_own_box(self, paint: Paint, outer: Transform, first: int, first_text: int) -> None:
        """Move onto the page the shapes and texts that an element has just drawn untransformed."""
        drawn, texts = self._drawn[first:], self.texts[first_text:]
        self._turned += len(drawn) + len(texts)
        check_count(self._turned, MAX_COPIES, "shapes turned about their own middle")
        parts = [np.reshape([text.middle for text in texts], (-1, 2))]
        with np.errstate(all="ignore"):
            for what, place in drawn:
                points = (
                    self._outlines.points(what)
                    if isinstance(what, int)
                    else self._symbols[what].points
                )
                parts.append(points[:, :2] @ np.reshape(place[:4], (2, 2)) + place[4:])
            if not len(xy := np.vstack(parts)):
                return
            box = [*xy.min(axis=0).tolist(), *np.ptp(xy, axis=0).tolist()]
        whole = outer.transform(about(transform_of(paint.transform), paint.origin, box))
        scale = hypot(whole.xx, whole.xy)
        self._drawn[first:] = [(what, whole.transform(place)) for what, place in drawn]
        self.texts[first_text:] = [
            text._replace(
                middle=whole.transformPoint(text.middle),
                width=text.width * scale,
                height=text.height * scale,
            )
            for text in texts
        ]

    def _draw_shape(self, node: Node, space: _Space) -> None:
        attributes = node.element.attrib
        if node.paint.radius:
            attributes = attributes | {"r": node.paint.radius}
        data, own = outline_of(node.element.tag, attributes, space.size)
        if data:
            self._drawn.append(
                (
                    self._outlines.number(data),
                    space.transform.transform(own) if own else space.transform,
                )
            )
            self.nodes.append(node)

    def _use(self, node: Node, target: Element | None, space: _Space, depth: int) -> None:
        size = size_of(node.element.attrib, space.size)
        if target is None:
            self.missing |= {self._lines[node.element]} if node.paint.displayed else set()
        elif target in self._symbols:
            space = space.inside(target, size) if target.tag in _VIEWPORTS else space
            self._drawn.append((target, space.transform))
            self.nodes.append(node._replace(paint=node.paint._replace(filled=True)))
        else:
            self.walk(target, node, space, depth + 1, size)

    def _keep_whole(self, target: Element) -> bool:
        """Keep a symbol's visible parts as one outline, if they are one thing and not a row."""
        first, texts, outlines = len(self.nodes), len(self.texts), self._outlines
        self._outlines = Outlines()
        top = Node(target, None, painted(target, self.styles, Paint()))
        _, _, width, height = view_box(target.attrib) or [100.0] * 4
        for part in target if target.tag in _VIEWPORTS else [target]:
            self.walk(part, top, _Space(Identity, (width, height)), 1)
        shapes, nodes = self.shapes(first), self.nodes[first:]
        shapes = shapes.take(
            np.array([nodes[source].paint.shown for source in shapes.source], bool)
        )
        self._outlines = outlines
        del self.nodes[first:], self._drawn[first:], self.texts[texts:]
        if len(shapes) and np.abs(shapes.points).max() < _LARGEST and not is_group(shapes):
            self._symbols[target] = shapes.as_one()
        return target in self._symbols

    def _check_depth(self, element: Element, depth: int) -> None:
        if depth > DEEPEST_ELEMENT:
            line = self._lines[element]
            raise InputError(f"Line {line}: the SVG nests too deeply, or a part uses itself.")


def _link(use: Element) -> str:
    """The href, under any prefix or none."""
    return next((to for key, to in use.attrib.items() if key.endswith("href")), "").strip()
