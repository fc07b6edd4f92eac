"""Unfolding a drawing's block inserts into shapes."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats, Ints, Texts
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.drawings.shapes import POINT, WHOLE, Shapes, runs, where
from venueplanner.files.layouts.drawings.symbols import (
    DEEPEST,
    MAX_COPIES,
    MAX_POINTS,
    MAX_SHAPES,
    is_group,
    lightened,
)
from venueplanner.files.layouts.dxf.axes import object_axes
from venueplanner.files.layouts.dxf.document import Block, Document
from venueplanner.files.layouts.dxf.entities import shapes_of
from venueplanner.files.layouts.dxf.tags import Tags
from venueplanner.files.layouts.vocabulary import names_seats, names_walls
from venueplanner.venue.limits import check_count

_SOLIDS = ("3DSOLID", "REGION", "BODY", "SURFACE", "ACAD_PROXY_ENTITY")


@dataclass(frozen=True, eq=False)
class Drawing:
    """Model space, unfolded. An insert of one thing, such as a chair, is one shape."""

    document: Document
    shapes: Shapes
    stage_texts: Shapes
    solids: Counter[str]  # those that cannot be read, by layer


class _Content(NamedTuple):
    shapes: Shapes
    stage_texts: Shapes
    one_thing: bool = False


def parse_dxf(content: bytes, findings: Findings) -> Drawing:
    document = Document(Tags(content, findings))
    unfolder, model = _Unfolder(document), document.model_space
    with np.errstate(all="ignore"):
        shapes, texts, _ = unfolder.unfold(model, 0)
    if unfolder.external:
        findings.doubt(
            f"The drawing refers to {listed(list(map(quoted, sorted(unfolder.external))))}, which "
            "is not read. If seats or walls are there, bind the reference in your CAD program."
        )
    if unfolder.undefined:
        names = listed(list(map(quoted, unfolder.undefined)))
        count = counted(unfolder.undefined.total(), "insert")
        findings.doubt(f"Skipped {count} of blocks that the drawing never defines: {names}.")
    solids = model[np.isin(document.tags.kinds[model], _SOLIDS)]
    return Drawing(document, shapes, texts, Counter(document.layers(solids)))


class _Unfolder:
    def __init__(self, document: Document) -> None:
        self.document, self.tags = document, document.tags
        self.external: set[str] = set()
        self.undefined: Counter[str] = Counter()
        self._contents: dict[object, _Content] = {}
        self._points = 0

    def unfold(self, entities: Ints, depth: int) -> _Content:
        tags = self.tags
        entities = entities[tags.number(entities, 60) == 0]  # dynamic blocks hide parts with this
        own = shapes_of(tags, entities)
        shapes, texts = (
            [own.named(layer=self.document.layers(own.source))],
            [self.document.stage_texts(entities)],
        )
        inserts = entities[tags.kinds[entities] == "INSERT"]
        names, layers = tags.text(inserts, 2), self.document.layers(inserts)
        contents = {name: self._content(name, depth) for name in dict.fromkeys(names)}
        batches: dict[tuple[int, str, bool], list[int]] = {}
        for index, (name, layer) in enumerate(zip(names, layers, strict=True)):
            batches.setdefault((id(contents[name]), layer, names_seats(name)), []).append(index)
        self.undefined.update(name for name in names if name.casefold() not in self.document.blocks)
        copies = self._grid(inserts).prod(axis=1)
        sizes = np.array(
            [len(contents[name].shapes) + len(contents[name].stage_texts) for name in names]
        )
        check_count((copies * sizes.clip(1)).sum(), MAX_COPIES, "inserted shapes")
        check_count(len(own), MAX_SHAPES, "shapes")
        for (_, layer, _), batch in batches.items():
            content = contents[names[batch[0]]]
            placed = self._placed(
                content.shapes, inserts[batch], layer, names[batch] if content.one_thing else None
            )
            shapes.append(placed)
            texts.append(self._placed(content.stage_texts, inserts[batch], layer))
        whole = _Content(
            Shapes.together(shapes).in_file_order(), Shapes.together(texts).in_file_order()
        )
        for part in whole[:2]:
            self._check_range(part)
        return whole

    def _content(self, name: str, depth: int) -> _Content:
        if depth > DEEPEST:
            raise InputError(f"The block {quoted(name)} holds itself, or nests too deeply.")
        block, tags = self.document.blocks.get(name.casefold()), self.tags
        if block is None or (block.file and not len(block.entities)):
            self.external |= {block.file} if block else set()
            return _Content(Shapes.of([], []), Shapes.of([], []))
        # Some programs write the same chair again as a new block for every insert.
        own = np.arange(
            tags.starts[block.start], tags.starts[block.start + len(block.entities) + 1]
        )
        inner = own[tags.starts[block.start + 1] - own[0] :]
        worded = inner[(tags.codes[inner] <= 2) | (tags.codes[inner] == 8)]
        key = (tags.values[own].tobytes(), tags.codes[own].tobytes(), *tags.texts_at(worded))
        if key not in self._contents:
            self._contents[key] = self._unfold_block(block, depth)
        return self._contents[key]

    def _unfold_block(self, block: Block, depth: int) -> _Content:
        shapes, texts, _ = self.unfold(block.entities, depth + 1)
        base = self.tags.point(np.array([block.start]), 10)
        shapes, texts = (replace(part, points=part.points - base) for part in (shapes, texts))
        if not len(shapes):  # such as a seat's number alone
            shown = not len(block.entities) or not self.tags.number(block.entities, 60).all()
            return _Content(
                Shapes.of([0, 0, 0] * shown, [1] * shown, POINT).named(layer="0"), texts, shown
            )
        visible = ~where(shapes.layer, (self.document.hidden - {"0"}).__contains__)
        seen = shapes.take(visible) if visible.any() else shapes
        return _Content(shapes, texts) if is_group(seen) else _Content(_as_one(seen), texts, True)

    def _grid(self, inserts: Ints) -> Floats:
        """The columns and rows of each insert's array. With no spacing there is only one."""
        counts = [self.tags.number(inserts, code, 1).clip(1, 1e9).round() for code in (70, 71)]
        spaced = [self.tags.number(inserts, code) != 0 for code in (44, 45)]
        return np.where(spaced, counts, 1).T

    def _placed(
        self, content: Shapes, inserts: Ints, layer: str, names: Texts | None = None
    ) -> Shapes:
        """Copies of a block's content, by inserts on one layer. One thing takes their `names`.

        A point p goes to ((p·S + cell)·R + position)·A, where S scales, R turns about z, and A has
        the axes of the insert's own coordinates.
        """
        if not len(content):
            return content
        tags, grid = self.tags, self._grid(inserts).astype(np.int64)
        counts = grid.prod(axis=1)
        which = np.repeat(np.arange(len(inserts)), counts)
        content, copies = lightened(content, len(which)), inserts[which]
        self._points += len(which) * len(content.points)
        check_count(self._points, MAX_POINTS, "points")
        row, column = np.divmod(runs(0 * counts, counts), grid[which, 0])
        cells = np.column_stack(
            [column * tags.number(copies, 44), row * tags.number(copies, 45), 0 * row]
        )
        turn = np.exp(1j * np.radians(tags.number(copies, 50)))
        turns = np.tile(np.eye(3), (len(copies), 1, 1))
        turns[:, :2, :2] = np.array([[turn.real, turn.imag], [-turn.imag, turn.real]]).transpose(
            2, 0, 1
        )
        scales = np.column_stack([tags.number(copies, code, 1) for code in (41, 42, 43)])
        own = (content.points * np.where(scales, scales, 1)[:, None] + cells[:, None]) @ turns
        points = (own + tags.point(copies, 10)[:, None]) @ object_axes(tags, inserts)[which]
        content = content.named(
            layer=[self._layer(own, layer, names is not None) for own in content.layer]
        )
        placed = content.take(np.tile(np.arange(len(content)), len(which)))
        placed = replace(
            placed, points=points.reshape(-1, 3), source=np.repeat(copies, len(content))
        )
        if names is None:
            return placed
        labels = self.document.labels(inserts)[which]
        labels[counts[which] > 1] = None  # an array would give all its seats one number
        # Inserts of a changed dynamic block have names such as *U12.
        inner = content.block[0] if not names_seats(names[0]) else ""
        return placed.named(
            block=inner or names[which], labels=np.where(labels, labels, placed.labels)
        )

    def _layer(self, own: str, of_insert: str, one_thing: bool) -> str:
        """Layer 0 takes the insert's layer. So does all of a seat, or of a frozen insert."""
        if own == "0" or of_insert in self.document.frozen:
            return of_insert
        if names_seats(own) or names_walls(own) or {own, of_insert} & self.document.hidden:
            return own
        return of_insert if names_seats(of_insert) or (one_thing and of_insert != "0") else own

    def _check_range(self, shapes: Shapes) -> None:
        for point in np.flatnonzero(~(np.abs(shapes.points) < 1e12).all(axis=1))[:1]:
            shape = shapes.owner[point]
            entity = shapes.source[shape]
            raise InputError(
                f"The {self.tags.kinds[entity]} at {self.tags.place(entity)} on the layer "
                f"{quoted(shapes.layer[shape])} has a coordinate that is not a finite, sensible "
                "number."
            )


def _as_one(shapes: Shapes) -> Shapes:
    layer = next(filter(names_seats, shapes.layer), Counter(shapes.layer).most_common(1)[0][0])
    block = next(filter(names_seats, shapes.block), "")
    drawn = shapes.form != POINT
    one = (
        shapes.take(drawn).as_one().named(form=WHOLE) if drawn.any() else shapes.take(np.array([0]))
    )
    return one.named(layer=layer, block=block)
