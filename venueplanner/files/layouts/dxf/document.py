"""The parts of a DXF file: its units, layers, blocks and model space, and their texts."""

import re
from dataclasses import dataclass

import numpy as np

from venueplanner.core.values import Ints, Texts
from venueplanner.files.layouts.drawings.shapes import POINT, Shapes, where
from venueplanner.files.layouts.dxf.axes import in_world
from venueplanner.files.layouts.dxf.tags import Tags
from venueplanner.files.layouts.layout import LABELS
from venueplanner.files.layouts.tables.headers import meaning_of
from venueplanner.files.layouts.vocabulary import names_stage

_FROZEN = 1  # a bit of a layer's flags
_EXTERNAL = (4, 8)  # the bits of a block's: attached, and overlaid
_FORMATTING = re.compile(r"\\[ACFHQTWcfp][^;\\]*;|\\[LlOoKk]|%%[uUoO]|[{}]")


@dataclass(frozen=True, eq=False)
class Block:
    name: str
    start: int  # the BLOCK entity, which has its base point
    entities: Ints
    file: str  # of an external reference, and otherwise blank


class Document:
    def __init__(self, tags: Tags) -> None:
        self.tags = tags
        sections = np.flatnonzero(tags.kinds == "SECTION")
        ends = np.append(np.flatnonzero(tags.kinds == "ENDSEC"), len(tags.kinds))
        bodies = [
            np.arange(at + 1, ends[np.searchsorted(ends, at)])
            for at in sections[tags.text(sections, 2) == "ENTITIES"]
        ]
        entities = np.concatenate([np.empty(0, np.int64), *bodies])
        self.model_space = entities[tags.number(entities, 67) == 0]
        layers = np.flatnonzero(tags.kinds == "LAYER")
        names = tags.text(layers, 2)
        # Names ignore case, so each layer takes the spelling of the table, or else its first.
        self._spellings = {name.casefold(): name for name in names}
        self.frozen = set(names[tags.flag(layers, _FROZEN)])
        self.hidden = self.frozen | set(names[tags.number(layers, 62) < 0])
        self.blocks = {block.name.casefold(): block for block in self._blocks()}

    @property
    def units_code(self) -> int:
        """The value of $INSUNITS, or 0."""
        variables = np.flatnonzero(self.tags.codes == 9)
        found = variables[self.tags.texts_at(variables) == "$INSUNITS"]
        return int(self.tags.values[found[0] + 1]) if len(found) else 0

    def layers(self, entities: Ints) -> Texts:
        names = self.tags.text(entities, 8, "0")
        spelled = {
            n: self._spellings.setdefault(n.casefold(), n or "0") for n in dict.fromkeys(names)
        }
        return np.array([spelled[name] for name in names], object)

    def stage_texts(self, entities: Ints) -> Shapes:
        """A point for each text that names the stage."""
        tags = self.tags
        texts = entities[np.isin(tags.kinds[entities], ("TEXT", "MTEXT"))]
        texts = texts[where(tags.text(texts, 1), lambda text: names_stage(_plain(text)))]
        single = tags.kinds[texts] == "TEXT"  # which is in its own coordinates, as MTEXT is not
        aligned = single & (tags.number(texts, 72) != 0) & tags.has(texts, 11)
        points = np.where(aligned[:, None], tags.point(texts, 11), tags.point(texts, 10))
        shapes = Shapes.of(points, np.ones(len(texts)), POINT, texts).named(
            layer=self.layers(texts)
        )
        return Shapes.together(
            [in_world(tags, shapes.take(single)), shapes.take(~single)]
        ).in_file_order()

    def labels(self, inserts: Ints) -> np.ndarray:
        """For each insert, the id, section, row and seat among its attributes, or None."""
        tags, labels = self.tags, np.full(len(inserts), None, object)
        which, attributes = np.arange(len(inserts)), inserts + 1
        while (more := tags.kinds[attributes] == "ATTRIB").any():
            which, attributes = which[more], attributes[more]
            for insert, tag, text in zip(
                which.tolist(), tags.text(attributes, 2), tags.text(attributes, 1), strict=True
            ):
                for role in meaning_of(tag).ranks:
                    if role in LABELS:
                        labels[insert] = {role: _plain(text)} | (labels[insert] or {})
            attributes = attributes + 1
        return labels

    def _blocks(self) -> list[Block]:
        tags = self.tags
        starts = np.flatnonzero(tags.kinds == "BLOCK")
        ends = np.flatnonzero(np.isin(tags.kinds, ("BLOCK", "ENDBLK", "ENDSEC", "EOF")))
        ends = np.append(ends, len(tags.kinds))[np.searchsorted(ends, starts, "right")]
        external = tags.flag(starts, _EXTERNAL[0]) | tags.flag(starts, _EXTERNAL[1])
        names, files = tags.text(starts, 2), tags.text(starts, 1)
        return [
            Block(
                names[n],
                start,
                np.arange(start + 1, ends[n]),
                (files[n] or names[n]) if external[n] else "",
            )
            for n, start in enumerate(starts.tolist())
        ]


def _plain(text: str) -> str:
    return _FORMATTING.sub("", text.replace("\\P", " ").replace("\\~", " ")).strip()
