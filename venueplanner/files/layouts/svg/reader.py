"""From an SVG's shapes and texts to seats, a stage, walls and a backdrop."""

from collections import Counter

import numpy as np

from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Bools, Floats
from venueplanner.files.import_log import Findings, NeedsChoice, line_spans, quoted
from venueplanner.files.layouts.drawings.likeness import Likeness
from venueplanner.files.layouts.drawings.seat_parts import by_nearness, joined
from venueplanner.files.layouts.drawings.seat_search import SIZES, parts_of
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.drawings.sketch import Sketch, plan_lines, top_middle, wall_lines
from venueplanner.files.layouts.layout import SEAT, STAGE, Layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.spacing import typical
from venueplanner.files.layouts.svg import names
from venueplanner.files.layouts.svg.lettering import add_labels, named_labels
from venueplanner.files.layouts.svg.page import Node, Page, outlined_text
from venueplanner.files.layouts.svg.paint import Text
from venueplanner.files.layouts.svg.seat_choice import (
    Clues,
    distinct,
    likely_seats,
    on_the_page,
    without_legend,
)
from venueplanner.files.layouts.svg.things import things_of
from venueplanner.files.layouts.vocabulary import names_stage
from venueplanner.venue.limits import MAX_SEATS, check_count

_MOST_TO_REGROUP = 50_000
_MOST_GROUPS_TO_OFFER = 200
_ADVICE = (
    "Open it as a backdrop in the window, and draw the seats over it. If it does have seats, click "
    "one there, or give --layer NAME or --like ID."
)


def read_svg(page: Page, options: ImportOptions, findings: Findings) -> Layout:
    chosen = _in_layers(page, options.layers)
    shown = np.array([node.paint.shown for node in page.nodes], bool)
    if options.layers and not (chosen & shown).any():  # a hidden group can be asked for by name
        shown = shown | chosen
    named = np.array([node.is_seat for node in page.nodes], bool)
    if not (named & shown).any():  # a web page colours them, or they are clear spots on a picture
        shown = shown | named & np.array(
            [n.paint.displayed and n.paint.visible for n in page.nodes], bool
        )
    shapes = things_of(page, shown)
    shapes = shapes.named(layer=[node.layer for node in page.nodes_of(shapes)])
    findings.sketch = Sketch(shapes, y_down=True)
    if len(groups := Counter(filter(None, shapes.layer))) <= _MOST_GROUPS_TO_OFFER:
        findings.offered["layers"] = dict(groups)
    findings.choose(layers=options.layers)
    if not len(shapes):
        raise NeedsChoice("No seats were found: the SVG shows no shapes.", _ADVICE)
    likeness, seats = _seats(page, joined(shapes), chosen, options, findings)
    if not seats.any() and not options.like and len(shapes) <= _MOST_TO_REGROUP:
        # Each seat may be loose bars, none of which has a seat's shape.
        small = np.flatnonzero(shapes.spans < 3 * typical(shapes.spans))
        likeness, seats = _seats(page, by_nearness(shapes, small, 0.12), chosen, options, findings)
    if not seats.any():
        raise NeedsChoice(
            f"No seats were found among the SVG's {counted(len(shapes), 'shape')}. It may show "
            "only the outlines of sections, or a picture.",
            _ADVICE,
        )
    check_count(int(seats.sum()), MAX_SEATS, "seats")
    findings.sketch = Sketch(shapes, True, likeness.shapes.boxes.xyz[seats, :2])
    findings.choose(
        like=likeness.samples_of(seats), layers=tuple(set(likeness.shapes.layer[seats]))
    )
    hidden = sum(
        node.is_seat or node.role == names.SEAT
        for node, seen in zip(page.nodes, shown, strict=True)
        if not seen
    )
    if hidden:
        findings.note(f"Skipped {counted(hidden, 'hidden shape')} among those named as seats.")
    return _layout(page, likeness, seats, options, findings)


def _seats(
    page: Page, shapes: Shapes, chosen: Bools, options: ImportOptions, findings: Findings
) -> tuple[Likeness, Bools]:
    likeness = Likeness(shapes)
    nodes = page.nodes_of(shapes)
    role = np.array([node.role for node in nodes], object)
    numbered = np.array(["seat" in node.labels for node in nodes])
    if (role == names.STAGE).mean() > 0.5:  # some programs call their whole canvas a stage
        role[role == names.STAGE] = ""
    if options.like:
        alike = likeness.like_samples(
            options.like, lambda name: np.array([name in n.names(2) for n in nodes])
        )
        seats = alike & (role != names.LEGEND) if (role[alike] != names.LEGEND).any() else alike
    else:
        eligible = np.isin(role, ("", names.SEAT))
        if options.layers:
            within = chosen[shapes.source]
            eligible = within & eligible if (within & eligible).any() else within
        named = eligible if options.layers else role == names.SEAT
        seats = likely_seats(
            likeness, Clues(eligible, named, numbered | [n.is_seat for n in nodes])
        )
    sections = np.array([node.labels.get("section", "") for node in nodes], object)
    seats = distinct(likeness, seats, np.where(numbered, sections, ""))
    if seats.any():
        seats = without_legend(likeness, seats, numbered, _texts(page, shapes, nodes), findings)
        seats = on_the_page(
            shapes.boxes.xyz, seats, page.box, typical(shapes.boxes.long[seats]), findings
        )
    return likeness, seats


def _layout(
    page: Page, likeness: Likeness, seats: Bools, options: ImportOptions, findings: Findings
) -> Layout:
    shapes, boxes = likeness.shapes, likeness.shapes.boxes
    nodes = page.nodes_of(shapes)
    size = typical(boxes.long[seats])
    is_part, nearest = parts_of(boxes, seats, size, 0.7)
    own = [nodes[index] for index in np.flatnonzero(seats)]
    parts = [(nearest[part], nodes[part]) for part in np.flatnonzero(is_part).tolist()]
    values, texts = named_labels(own, parts), _texts(page, shapes, nodes)
    add_labels(values, boxes.xyz[seats, :2], size, texts)
    left = ~seats & ~is_part
    stage = _stage(shapes, left & [node.role == names.STAGE for node in nodes], texts, findings)
    unsaid = left & [node.role in ("", names.SEAT) for node in nodes]
    similar = (
        unsaid & boxes.squarish & (boxes.long >= SIZES[0] * size) & (boxes.long <= SIZES[1] * size)
    )
    similar &= likeness.convex if similar.any() else False
    # Its name and its shape disagree, so either could be right.
    similar |= left & [node.is_seat for node in nodes]
    other = left & [node.role == names.OTHER for node in nodes]
    similar |= other & likeness.like(int(seats.argmax()))
    if is_part.any():
        findings.note(f"Merged {counted(is_part.sum(), 'shape')} into a seat at the same place.")
    _report(own, shapes.take(similar), page, options, findings)
    rest = shapes.take(left)
    xyz = np.vstack([boxes.xyz[seats], *stage])
    xyz[:, 2] = np.nan
    return Layout(
        xyz=xyz,
        kind=np.array([SEAT] * len(own) + [STAGE] * len(stage)),
        places=[*(page.lines[node.element] for node in own), *["the stage"] * len(stage)],
        values={role: np.append(column, [""] * len(stage)) for role, column in values.items()},
        units="px",
        y_down=True,
        lines=plan_lines(rest, findings),
        walls=wall_lines(rest, options.wall_layers, (), findings),
        unused=0 if options.like or options.layers else int(similar.sum()),
    )


def _report(
    seats: list[Node], similar: Shapes, page: Page, options: ImportOptions, findings: Findings
) -> None:
    if not (options.like or options.layers):
        said = sum(node.role == names.SEAT or "seat" in node.labels for node in seats)
        if said == len(seats):
            findings.note(
                f"Took as seats the {counted(said, 'shape')} that are named so.", "--like"
            )
        else:
            findings.doubt(
                f"Took as seats {counted(len(seats), 'shape')} that are alike, of which {said:,} "
                "are named so. Check the count.",
                "--like",
            )
    if len(similar):
        lines = sorted({page.lines[page.nodes[source].element] for source in similar.source[:1000]})
        findings.doubt(
            f"Skipped {counted(len(similar), 'other shape')} of about a seat's size or name "
            f"({line_spans(lines)}).",
            "--like",
        )


def _texts(page: Page, shapes: Shapes, nodes: list[Node]) -> list[Text]:
    """With the outlined texts that have kept their words."""
    low, high = shapes.bounds
    outlined = [
        Text(node.name, tuple((low[n] + high[n])[:2] / 2), *(high[n] - low[n])[:2])
        for n, node in enumerate(nodes)
        if node.role == names.LETTERING and outlined_text(node.element, node.paint)
    ]
    return page.texts + outlined


def _stage(shapes: Shapes, drawn: Bools, texts: list[Text], findings: Findings) -> list[Floats]:
    """The middle of what is named as the stage, or else of the shape round a text that says so."""
    if 0 < drawn.sum() <= len(drawn) / 2:
        return [top_middle(shapes.take(drawn))]
    labels = [text for text in texts if names.names_focus(text.words) and not text.in_legend]
    labels = [text for text in labels if names_stage(text.words)] or labels
    if len({tuple(np.round(text.middle)) for text in labels}) > 1:
        findings.doubt(f"{len(labels)} texts name a stage. The first was taken.", "--stage")
    if not labels:
        return []
    (low, high), middle = shapes.bounds, np.array([*labels[0].middle, 0])
    areas = (high - low)[:, :2].prod(axis=1)
    around = ((low <= middle) & (middle <= high)).all(axis=1) & (areas < areas.max() / 3)
    around &= (high - low)[:, 0] > labels[0].width / 2
    return (
        [top_middle(shapes.take(np.where(around, areas, np.inf).argmin(axis=0, keepdims=True)))]
        if around.any()
        else [middle]
    )


def _in_layers(page: Page, wanted: tuple[str, ...]) -> Bools:
    """Which nodes have one of these as a name or class, or lie in a group that has."""
    folded, met = {name.casefold() for name in wanted}, set()
    chosen = np.zeros(len(page.nodes), bool)
    for index, node in enumerate(page.nodes if wanted else ()):
        found = folded.intersection(map(str.casefold, node.names()))
        chosen[index] = bool(found)
        met |= found
    for name in wanted:
        if name.casefold() not in met:
            groups = dict.fromkeys(quoted(node.layer) for node in page.nodes if node.layer)
            known = listed(list(groups), 20) or "none"
            raise NeedsChoice(
                f"No group or class is named {quoted(name)}. The groups are: {known}."
            )
    return chosen
