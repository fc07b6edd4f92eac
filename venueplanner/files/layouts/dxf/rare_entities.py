"""Splines, meshes and hatches of edges as shapes, by way of ezdxf."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.entities import factory
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.tagger import tag_compiler
from ezdxf.lldxf.types import DXFTag
from ezdxf.render import MeshBuilder

from venueplanner.core.values import Ints
from venueplanner.files.layouts.drawings.shapes import FACE, STROKE, WHOLE, Shapes
from venueplanner.files.layouts.drawings.symbols import MAX_POINTS
from venueplanner.files.layouts.dxf.tags import Tags, as_input_error
from venueplanner.venue.limits import check_count

# Without a handler, Python would print ezdxf's remarks on damaged files among our notes.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def rare_shapes(tags: Tags, entities: Ints) -> Shapes:
    points: list[tuple[float, ...]] = []
    counts, forms, sources = [], [], []
    for number in entities.tolist():
        with as_input_error():
            for vertices, form in _runs(_loaded(tags, number)):
                points += map(tuple, vertices)
                counts.append(len(vertices))
                forms.append(form)
                sources.append(number)
        check_count(len(points), MAX_POINTS // 4, "points of curves and meshes")
    return Shapes.of(points, counts, forms, sources)


def _loaded(tags: Tags, entity: int) -> Any:
    own = np.arange(tags.starts[entity], tags.starts[entity + 1])
    plain = [*map(DXFTag, tags.codes[own].tolist(), tags.texts_at(own)), DXFTag(999, "")]
    return factory.load(ExtendedTags(list(tag_compiler(iter(plain)))[:-1]))


def _runs(entity: Any) -> Iterator[tuple[list[Any], int]]:
    if entity.dxftype() == "MESH":  # face by face, since one mesh may hold a whole row
        for face in MeshBuilder.from_mesh(entity).faces_as_vertices():
            if face:
                yield [*face, face[0]], FACE
        return
    is_hatch = entity.dxftype() in ("HATCH", "MPOLYGON")
    for path in paths.from_hatch(entity) if is_hatch else [paths.make_path(entity)]:
        corners = np.array([vertex.xyz for vertex in path.control_vertices()])
        if len(corners) > 1:
            size = np.ptp(corners, axis=0).max()
            curved = path.has_curves and 1e-9 * np.abs(corners).max() < size < 1e12
            yield (
                list(path.flattening(size / 200) if curved else corners),
                WHOLE if path.is_closed else STROKE,
            )
