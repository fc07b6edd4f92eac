"""From a drawing's layers to seats, a stage, walls and a backdrop."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Bools
from venueplanner.files.import_log import Findings, NeedsChoice, quoted
from venueplanner.files.layouts.drawings.likeness import Likeness
from venueplanner.files.layouts.drawings.seat_parts import joined
from venueplanner.files.layouts.drawings.seat_search import Found, find_seats_thoroughly
from venueplanner.files.layouts.drawings.shapes import Shapes, where
from venueplanner.files.layouts.drawings.sketch import (
    Sketch,
    named,
    plan_lines,
    top_middle,
    wall_lines,
)
from venueplanner.files.layouts.dxf.blocks import Drawing
from venueplanner.files.layouts.layout import LABELS, SEAT, STAGE, Layout, Places
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.vocabulary import NOT_SEAT_WORDS, names_seats, names_stage, words_of
from venueplanner.venue.limits import MAX_SEATS, check_count

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # by $INSUNITS
_RARE_UNITS_M = {7: 1000.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937, 22: 100 / 3937}
_ADVICE = "Choose with --layer NAME, --block NAME or --like HANDLE."


def read_dxf(drawing: Drawing, options: ImportOptions, findings: Findings) -> Layout:
    # Seats are sought with z up. The layout keeps the file's axes, which are settled later.
    axes = [0, 2, 1] if options.height_axis == "y" else [0, 1, 2]
    shapes, texts = (
        replace(part, points=part.points[:, axes]) for part in (drawing.shapes, drawing.stage_texts)
    )
    hidden = drawing.document.hidden
    shown = ~where(shapes.layer, hidden.__contains__)
    findings.sketch = Sketch(shapes.take(shown))
    findings.offered["layers"] = dict(sorted((Counter(shapes.layer) + drawing.solids).items()))
    findings.offered["blocks"] = dict(sorted(Counter(filter(None, shapes.block)).items()))
    if not findings.offered["layers"]:
        cause = " ".join(note.text for note in findings.notes)
        raise InputError(
            f"No seats were found: the drawing's model space has no shapes. {cause}".strip()
        )
    if options.like:
        chosen, rest = _like_samples(shapes.take(shown), drawing, options.like)
        sources, solids = ["the drawing"], 0
        findings.choose(layers=(), blocks=())
    else:
        layers, blocks = _choose(shapes, shown, hidden, options, findings)
        taken = where(shapes.layer, layers.__contains__) | (
            where(shapes.block, blocks.__contains__) & shown
        )
        taken &= ~_furniture(shapes, taken, blocks, findings)
        chosen, rest = shapes.take(taken), shapes.take(shown & ~taken)
        sources, solids = (
            list(map(quoted, layers or blocks)),
            sum(drawing.solids[name] for name in layers),
        )
    if options.height_axis is None:
        _check_upright(chosen)
    found = find_seats_thoroughly(chosen)
    findings.sketch = replace(findings.sketch, seats=found.xyz[:, :2])
    _report(found, drawing, sources, solids, findings)
    findings.choose(like=Likeness(found.seats).samples_of(np.ones(len(found.seats), bool)))
    stage = _stage(rest, texts.take(~where(texts.layer, hidden.__contains__)), findings)
    xyz = np.vstack([found.xyz, stage.points])[:, axes]
    if options.height_axis != "y" and not found.xyz[:, 2].any():
        xyz[: len(found.seats), 2] = np.nan
    rest = Shapes.together([rest, found.others])
    walls = wall_lines(
        Shapes.together([rest, shapes.take(~shown)]), options.wall_layers, hidden, findings
    )
    code = drawing.document.units_code
    return Layout(
        xyz=xyz,
        kind=np.array([SEAT] * len(found.seats) + [STAGE] * len(stage)),
        places=Places(np.append(found.seats.source, stage.source), drawing.document.tags.place),
        values={
            role: np.array(_labels(found.seats, role) + [""] * len(stage), object)
            for role in LABELS
        },
        units=_UNITS.get(code),
        rare_unit_m=_RARE_UNITS_M.get(code),
        lines=plan_lines(rest, findings),
        walls={layer: lines[..., axes] for layer, lines in walls.items()},
        unused=0 if options.like or options.layers or options.blocks else _seat_sized(rest, found),
    )


def _choose(
    shapes: Shapes, shown: Bools, hidden: set[str], options: ImportOptions, findings: Findings
) -> tuple[list[str], list[str]]:
    """The layers and blocks that hold the seats."""
    on_layers = findings.offered["layers"]
    layers = named(options.layers, on_layers, "layer")
    blocks = named(options.blocks, findings.offered["blocks"], "block")
    if not (layers or blocks):
        seating = list(filter(names_seats, on_layers))
        layers = [layer for layer in seating if layer not in hidden] or seating
        outside = shown & ~where(shapes.layer, layers.__contains__)
        blocks = sorted(filter(names_seats, set(shapes.block[outside])))
        if off := [quoted(layer) for layer in on_layers if layer in hidden and layer not in layers]:
            say = findings.doubt if set(seating) - set(layers) else findings.note
            say(f"Skipped the layers that are off or frozen: {listed(off)}.", "--layer")
        if not (layers or blocks):
            raise _unnamed(shapes.take(shown), on_layers)
        names = [
            f"{n} {quoted(name)}" for n, of in (("layer", layers), ("block", blocks)) for name in of
        ]
        findings.doubt(f"Took the seats from {listed(names, 12)}.", "--layer")
    findings.choose(layers=tuple(layers), blocks=tuple(blocks))
    return layers, blocks


def _unnamed(shapes: Shapes, on_layers: dict[str, int]) -> NeedsChoice:
    busiest = [f"{quoted(name)} ({count:,})" for name, count in Counter(on_layers).most_common()]
    cause = f"No layer or block is named like seats. The layers are {listed(busiest, 20)}."
    if len(things := joined(shapes)):
        likeness = Likeness(things)
        sample = likeness.likeliest_seat(things.boxes.squarish.astype(float))
        if sample is not None and (count := likeness.like(sample).sum()) > 3:
            (point,) = likeness.samples_of(np.arange(len(things)) == sample)
            advice = f"{_ADVICE} The likeliest are the {count:,} shapes of --like={point}."
            return NeedsChoice(cause, advice, like=(point,))
    return NeedsChoice(cause, _ADVICE)


def _like_samples(
    shapes: Shapes, drawing: Drawing, samples: Sequence[str]
) -> tuple[Shapes, Shapes]:
    """The shapes that are like the samples, and the rest."""
    if not len(shapes):
        raise NeedsChoice("Every layer is off or frozen.", _ADVICE)
    things = joined(shapes)
    handles = drawing.document.tags.text(things.source, 5)
    alike = Likeness(things).like_samples(samples, lambda name: handles == name.upper())
    return things.take(alike), things.take(~alike)


def _furniture(shapes: Shapes, taken: Bools, blocks: list[str], findings: Findings) -> Bools:
    """Where chairs and desks share a layer, their blocks' names tell them apart."""

    def is_furniture(block: str) -> bool:
        words = set(words_of(block))
        return (
            block not in blocks
            and bool(words & NOT_SEAT_WORDS)
            and not any(map(names_seats, words))
        )

    others = taken & where(shapes.block, is_furniture)
    if others.any():
        names = listed(list(map(quoted, dict.fromkeys(shapes.block[others]))))
        findings.doubt(f"Skipped {counted(others.sum(), 'insert')} of {names}.", "--block")
    return others


def _check_upright(shapes: Shapes) -> None:
    """Seen along the wrong axis, each row would hide the rows behind it."""
    if len(shapes):
        low, high = shapes.bounds
        _, depth, height = high.max(axis=0) - low.min(axis=0)
        if height > 1.2 * depth and height > 4 * np.percentile((high - low).max(axis=1), 90):
            raise NeedsChoice(
                f"The seats span {height:.4g} in z and only {depth:.4g} in y, so y may be up.",
                "Give --height-axis y or --height-axis z.",
                height_axis="y",
            )


def _report(
    found: Found, drawing: Drawing, sources: list[str], solids: int, findings: Findings
) -> None:
    check_count(len(found.seats), MAX_SEATS, "seats")
    closed = f"{counted(solids, 'solid')} in a closed format (3DSOLID), to be exported as meshes"
    if not len(found.seats):
        apart = f", apart from {closed}." if solids else "."
        raise NeedsChoice(f"Nothing on {listed(sources)} has the shape of a seat{apart}", _ADVICE)
    if solids:
        findings.doubt(f"Skipped {closed}.")
    if found.parts:
        findings.note(f"Merged {counted(found.parts, 'shape')} into a seat at the same place.")
    if len(found.others):
        places = listed(Places(found.others.source, drawing.document.tags.place))
        count = counted(len(found.others), "shape")
        findings.doubt(f"Skipped {count} unlike the seats in size or form ({places}).")


def _labels(seats: Shapes, role: str) -> list[str]:
    """From a block's attributes. A seat with no section has its layer's name."""
    own = [labels.get(role, "") if labels else "" for labels in seats.labels]
    if role != "section":
        return own
    return [text or layer * (layer != "0") for text, layer in zip(own, seats.layer, strict=True)]


def _stage(shapes: Shapes, texts: Shapes, findings: Findings) -> Shapes:
    """A point in the middle of the top of whatever is named as the stage, or no shapes."""
    drawn = shapes.take(where(shapes.layer, names_stage) | where(shapes.block, names_stage))
    if not len(drawn) and len(texts) > 1:
        findings.doubt(f"{len(texts)} labels name a stage. The first was taken.", "--stage")
    if len(drawn):
        return Shapes.of(top_middle(drawn), [1], source=drawn.source[0])
    return texts.take(np.arange(len(texts))[:1])


def _seat_sized(rest: Shapes, found: Found) -> int:
    """How many of the other shapes are like the usual seat."""
    near = rest.take((rest.spans > 0.8 * found.size) & (rest.spans < 1.6 * found.size))
    sample = found.seats.take(
        np.abs(found.seats.boxes.long - found.size).argmin(axis=0, keepdims=True)
    )
    return int(Likeness(Shapes.together([sample, near])).like(0).sum() - 1)
