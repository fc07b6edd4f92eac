"""Unfolding a drawing's block inserts into shapes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.files.import_log import quoted
from venueplanner.files.layouts.dxf.seat_parts import joined
from venueplanner.files.layouts.dxf.seat_search import find_seats, measure
from venueplanner.files.layouts.dxf.shapes import POINT, Shape, merged, point_shape, shapes_of
from venueplanner.files.layouts.tables.headers import meaning_of
from venueplanner.files.layouts.vocabulary import key_of, names_seats, names_stage
from venueplanner.venue.limits import check_count

MAX_SHAPES = 2_000_000
_DEEPEST = 16
_SOLIDS = ("3DSOLID", "REGION", "BODY", "SURFACE", "ACAD_PROXY_ENTITY")


@dataclass
class Unfolder:
    """Turns entities into shapes. An insert of one thing, such as a chair, stays one shape."""

    document: Any
    stage_texts: list[Shape] = field(default_factory=list)
    unreadable: Counter[str] = field(default_factory=Counter)  # solids, by layer
    _blocks: dict[str, list[Shape]] = field(default_factory=dict)
    _count: int = 0

    def unfold(self, entities: Iterable[Any], depth: int = 0) -> list[Shape]:
        shapes: list[Shape] = []
        for entity in entities:
            kind = entity.dxftype()
            if kind == "INSERT":
                new = list(self._inserted(entity, depth))
            else:
                new = list(shapes_of(entity))
                self._count += len(new)
            if not all(np.abs(shape.points).max() < 1e12 for shape in new):
                raise InputError(
                    f"The {kind} with handle {entity.dxf.handle} on the layer "
                    f"{quoted(entity.dxf.layer)} has a coordinate that is not a finite, sensible "
                    "number."
                )
            if kind in _SOLIDS and not depth:
                self.unreadable[getattr(entity.dxf, "layer", "0")] += 1
            elif kind in ("TEXT", "MTEXT") and not depth and names_stage(entity.plain_text()):
                self.stage_texts.append(_text_point(entity))
            shapes += new
        return shapes

    def _inserted(self, insert: Any, depth: int) -> Iterator[Shape]:
        name, layer = insert.dxf.name, insert.dxf.layer
        content = self._content(name, depth)
        self._count += insert.mcount * len(content)
        check_count(self._count, MAX_SHAPES, "shapes")
        labels = _labels(insert) if len(content) == 1 and insert.mcount == 1 else {}
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))
            for shape in content:
                # What is on layer 0 takes the insert's layer. So does all of a seat.
                inherits = shape.layer == "0" or (
                    names_seats(layer) and not names_seats(shape.layer)
                )
                alone = len(content) == 1 and not names_seats(shape.layer)
                yield shape.moved(
                    matrix,
                    layer=layer if inherits or (alone and layer != "0") else shape.layer,
                    handle=insert.dxf.handle or "",
                    labels=labels or shape.labels,
                )

    def _content(self, name: str, depth: int) -> list[Shape]:
        if depth > _DEEPEST:
            raise InputError(f"The block {quoted(name)} holds itself, or nests too deeply.")
        if name not in self._blocks:
            block = self.document.blocks.get(name)
            if block is None:
                raise InputError(f"The block {quoted(name)} is inserted but never defined.")
            shapes = self.unfold(block, depth + 1) or [point_shape("0", block.base_point)]
            self._blocks[name] = shapes if _is_group(shapes) else [_as_one(shapes, name)]
        return self._blocks[name]


def _is_group(shapes: list[Shape]) -> bool:
    """True of a row, a table with its chairs or a whole plan, and not of a chair with its legs."""
    span = _sizes([merged(shapes)])[0]
    inserts = [shape for shape in shapes if names_seats(shape.block)]
    if len(inserts) > 1:
        return span >= 1.5 * _sizes(inserts).max()
    on_seat_layers = [shape for shape in shapes if names_seats(shape.layer)]
    if 0 < len(on_seat_layers) < len(shapes) and span > 3 * _sizes(joined(on_seat_layers)).max():
        return True
    found = find_seats(shapes)
    count = len(found.seats)
    if count < 2 or span < 1.9 * found.size:
        return False
    # Legs and castors are small specks under one outline. Seats fill theirs, or have none.
    specks = count * found.size**2 < 0.1 * span**2 and _sizes(joined(shapes)).max() > 0.5 * span
    return not specks or count > 16


def _sizes(shapes: list[Shape]) -> Floats:
    return measure(shapes)[1]


def _as_one(shapes: list[Shape], name: str) -> Shape:
    layers = [shape.layer for shape in shapes]
    layer = next(filter(names_seats, layers), Counter(layers).most_common(1)[0][0])
    # Inserts of a changed dynamic block have names such as *U12.
    block = next(filter(names_seats, (name, *(shape.block for shape in shapes))), name)
    drawn = [shape for shape in shapes if shape.form != POINT]
    if not drawn:
        return Shape(layer, shapes[0].points, shapes[0].edges, POINT, block=block)
    return merged(drawn, layer=layer, block=block)


def _labels(insert: Any) -> dict[str, str]:
    labels: dict[str, str] = {}
    for attribute in insert.attribs:
        tag = attribute.dxf.tag or ""
        for role in meaning_of(tag).ranks if key_of(tag) else ():
            labels.setdefault(role, attribute.plain_text().strip())
    return labels


def _text_point(text: Any) -> Shape:
    centred = text.dxftype() == "TEXT" and text.dxf.halign and text.dxf.hasattr("align_point")
    point = text.dxf.align_point if centred else text.dxf.insert
    return point_shape(text.dxf.layer, point, text.dxf.handle or "")
