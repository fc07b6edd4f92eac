"""From a drawing's layers to seats, a stage and a backdrop."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice, quoted
from venueplanner.files.labels import storable
from venueplanner.files.layouts.dxf.blocks import Unfolder
from venueplanner.files.layouts.dxf.document import as_input_error, load
from venueplanner.files.layouts.dxf.seat_search import Found, find_seats_thoroughly
from venueplanner.files.layouts.dxf.shapes import Shape, merged
from venueplanner.files.layouts.layout import SEAT, STAGE, Layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.vocabulary import NOT_SEAT_WORDS, names_seats, names_stage, words_of
from venueplanner.venue.limits import MAX_SEATS, check_count

MAX_BACKDROP_LINES = 200_000

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # by $INSUNITS
_OTHER_UNITS_M = {7: 1000.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937, 22: 100 / 3937}
_Y_UP = np.eye(4)[[0, 2, 1, 3]]


def read_drawing(content: bytes, options: ImportOptions, findings: Findings) -> Layout:
    findings.form = "dxf"
    with as_input_error(), np.errstate(all="ignore"):
        document = load(content, findings)
        unfolder = Unfolder(document)
        shapes = unfolder.unfold(document.modelspace())
        hidden = {each.dxf.name for each in document.layers if each.is_off() or each.is_frozen()}
        code = int(document.header.get("$INSUNITS", 0))
    if options.height_axis == "y":
        shapes = [shape.moved(_Y_UP) for shape in shapes]
    layers, blocks = _choose(shapes, hidden, unfolder.unreadable, options, findings)
    chosen = [shape for shape in shapes if shape.layer in layers or shape.block in blocks]
    chosen = _without_furniture(chosen, blocks, findings)
    if options.height_axis is None:
        _check_upright(chosen)
    found = find_seats_thoroughly(chosen)
    _report(found, layers or blocks, sum(unfolder.unreadable[layer] for layer in layers), findings)
    taken = set(chosen)
    rest = [shape for shape in shapes if shape not in taken and shape.layer not in hidden]
    stage = _stage(rest, unfolder.stage_texts, findings)
    xyz = np.vstack([found.xyz, *stage])
    if options.height_axis == "y":
        xyz = xyz[:, [0, 2, 1]]  # back to the file's axes, which are settled with the scale
    elif not found.xyz[:, 2].any():
        xyz[: len(found.seats), 2] = np.nan
    # Rare units become metres here, unless the user overrules them.
    scale = 1.0 if options.units or options.seat_pitch_m else _OTHER_UNITS_M.get(code, 1.0)
    values = {
        role: np.array([*(_label(seat, role) for seat in found.seats), *[""] * len(stage)], object)
        for role in ("id", "section", "row", "seat")
    }
    return Layout(
        xyz=xyz * scale,
        kind=np.array([SEAT] * len(found.seats) + [STAGE] * len(stage)),
        places=[f"handle {seat.handle}" for seat in found.seats] + ["the stage"] * len(stage),
        values=values,
        units="m" if scale != 1 else _UNITS.get(code),
        lines=_lines(rest + found.others, findings) * scale
        if options.backdrop
        else np.empty((0, 4)),
    )


def _choose(
    shapes: list[Shape],
    hidden: set[str],
    unreadable: Counter[str],
    options: ImportOptions,
    findings: Findings,
) -> tuple[list[str], list[str]]:
    """The layers and blocks that hold the seats."""
    on_layers = Counter(shape.layer for shape in shapes) + unreadable
    of_blocks = Counter(shape.block for shape in shapes if shape.block)
    findings.offered["layers"] = dict(sorted(on_layers.items()))
    findings.offered["blocks"] = dict(sorted(of_blocks.items()))
    if not on_layers:
        raise InputError("No seats were found: the drawing's model space has no shapes.")
    layers = _named(options.layers, on_layers, "layer")
    blocks = _named(options.blocks, of_blocks, "block")
    if not (layers or blocks):
        named = sorted(filter(names_seats, on_layers))
        layers = [layer for layer in named if layer not in hidden] or named
        if off := [quoted(layer) for layer in named if layer not in layers]:
            findings.doubt(f"Skipped the layers that are off or frozen: {listed(off)}.", "--layer")
        outside = {s.block for s in shapes if s.layer not in layers and s.layer not in hidden}
        blocks = sorted(filter(names_seats, outside))
        if not (layers or blocks):
            busiest = [f"{quoted(name)} ({count:,})" for name, count in on_layers.most_common()]
            raise NeedsChoice(
                f"No layer or block is named like seats. The layers are {listed(busiest, 20)}.",
                "Choose with --layer NAME or --block NAME.",
            )
        names = [
            f"{n} {quoted(name)}" for n, of in (("layer", layers), ("block", blocks)) for name in of
        ]
        findings.doubt(f"Took the seats from {listed(names, 12)}.", "--layer")
    findings.choose(layers=tuple(layers), blocks=tuple(blocks))
    return layers, blocks


def _named(wanted: Sequence[str], known: Counter[str], noun: str) -> list[str]:
    for name in wanted:
        if name.casefold() not in map(str.casefold, known):
            names = listed([quoted(each) for each in sorted(known)], 20) or "none"
            raise NeedsChoice(f"No {noun} with shapes is named {quoted(name)}. There are: {names}.")
    return [name for name in known if name.casefold() in map(str.casefold, wanted)]


def _without_furniture(shapes: list[Shape], blocks: list[str], findings: Findings) -> list[Shape]:
    """Where chairs and desks share a layer, their blocks' names tell them apart."""
    counts = Counter(shape.block for shape in shapes if shape.block not in blocks)
    others = [block for block in counts if _names_furniture(block)]
    if others:
        inserts = counted(sum(counts[block] for block in others), "insert")
        findings.doubt(f"Skipped {inserts} of {listed(list(map(quoted, others)))}.", "--block")
    return [shape for shape in shapes if shape.block not in others]


def _check_upright(shapes: list[Shape]) -> None:
    """Seen along the wrong axis, each row would hide the rows behind it."""
    if shapes:
        _, depth, height = np.ptp(np.vstack([shape.points for shape in shapes]), axis=0)
        size = np.percentile([np.ptp(shape.points, axis=0).max() for shape in shapes[:2000]], 90)
        if height > max(1.2 * depth, 4 * size):
            raise NeedsChoice(
                f"The seats span {height:.4g} in z and only {depth:.4g} in y, so y may be up.",
                "Give --height-axis y or --height-axis z.",
                height_axis="y",
            )


def _names_furniture(block: str) -> bool:
    words = set(words_of(block))
    return bool(words & NOT_SEAT_WORDS) and not any(map(names_seats, words))


def _report(found: Found, sources: list[str], solids: int, findings: Findings) -> None:
    check_count(len(found.seats), MAX_SEATS, "seats")
    closed = f"{counted(solids, 'solid')} in a closed format (3DSOLID), to be exported as meshes"
    if not found.seats:
        raise NeedsChoice(
            f"Nothing on {listed([quoted(name) for name in sources])} has the shape of a seat"
            + (f", apart from {closed}." if solids else "."),
            "Choose with --layer NAME or --block NAME.",
        )
    if solids:
        findings.doubt(f"Skipped {closed}.")
    if found.parts:
        findings.note(f"Merged {counted(found.parts, 'shape')} into a seat at the same place.")
    if found.others:
        handles = listed([shape.handle for shape in found.others])
        findings.doubt(
            f"Skipped {counted(len(found.others), 'shape')} unlike the seats in size or form "
            f"(handles {handles})."
        )


def _label(seat: Shape, role: str) -> str:
    section = seat.layer if role == "section" and seat.layer != "0" else ""
    return storable(seat.labels.get(role) or section)


def _stage(shapes: list[Shape], texts: list[Shape], findings: Findings) -> list[Floats]:
    """The middle of the top of whatever is named as the stage, or nothing."""
    drawn = [shape for shape in shapes if names_stage(shape.layer) or names_stage(shape.block)]
    if not drawn and len(texts) > 1:
        findings.doubt(f"{len(texts)} labels name a stage. The first was taken.", "--stage")
    if not (drawn or texts):
        return []
    points = merged(drawn or texts[:1]).points
    low, high = points.min(axis=0), points.max(axis=0)
    return [np.array([*(low + high)[:2] / 2, high[2]])]


def _lines(shapes: list[Shape], findings: Findings) -> Floats:
    """Each edge as seen from above, once."""
    if not shapes:
        return np.empty((0, 4))
    whole = merged(shapes)
    ends = np.sort(whole.points[whole.edges, 0] + 1j * whole.points[whole.edges, 1], axis=1)
    lines = np.unique(ends[ends[:, 0] != ends[:, 1]].view(float).reshape(-1, 4), axis=0)
    if len(lines) > MAX_BACKDROP_LINES:
        findings.note(
            f"The backdrop keeps the longest {MAX_BACKDROP_LINES:,} of {len(lines):,} lines."
        )
        lengths = np.hypot(*(lines[:, :2] - lines[:, 2:]).T)
        lines = lines[np.argsort(-lengths)[:MAX_BACKDROP_LINES]]
    return lines
