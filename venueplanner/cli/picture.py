"""`venueplanner picture`: the plan or the 3D view as a PNG or SVG file, with no display."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSizeF

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.picture_maps import MAPS, with_map
from venueplanner.cli.targets import check_target
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.errors import InputError
from venueplanner.drawing.colours import DARK, LIGHT
from venueplanner.drawing.headless import ready_to_paint
from venueplanner.drawing.pictures import save_picture
from venueplanner.drawing.plan import fitted, paint_plan
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.cameras import VIEWS, ap_camera, seat_camera, standard_camera
from venueplanner.drawing.space.sight import Style
from venueplanner.drawing.typeset import missing_font_notes, venue_labels
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.levels import levels_of
from venueplanner.venue.model import Venue

EXAMPLES = (
    "venueplanner picture hall.csv -o plan.png",
    "venueplanner picture hall.venue.json -o hall.png --view 3d --map signal",
    "venueplanner picture hall.venue.json -o seat.svg --from-seat A1",
)

_THEMES = {"light": LIGHT, "dark": DARK}
_SIDE_PX = (200, 8000)
_LAYOUT_PX = (1000, 625)  # a larger picture is this one enlarged, so that its text stays legible


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("venue", metavar="VENUE", help="A layout or a project.")
    add("-o", "--output", metavar="OUT", required=True, help="A .png or .svg file.")
    add("--view", choices=("plan", "3d"), help="Default: plan, unless a flag below needs 3d.")
    add("--map", choices=MAPS, help="What colours the seats. Default: los, or floor with no AP.")
    add("--size", default="2000x1250", metavar="WxH", help="In pixels. Default: %(default)s.")
    add("--theme", choices=_THEMES, default="light", help="Default: %(default)s.")
    add("--level", metavar="NAME", help="One level, by its name or its number from 1 upwards.")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--camera", choices=VIEWS, help="A standard 3D view. Default: overview.")
    where("--from-ap", metavar="NAME", help="The 3D view from this AP.")
    where("--from-seat", metavar="ID", help="The 3D view from this seat's device.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    if Path(args.output).suffix.lower() not in (".png", ".svg"):
        raise InputError(f"Cannot write {args.output}: its name must end in .png or .svg.")
    needs_space = (args.camera, args.from_ap, args.from_seat) != (None, None, None)
    if needs_space and args.view == "plan":
        raise InputError("--camera, --from-ap and --from-seat are for --view 3d.")
    view = args.view or ("3d" if needs_space else "plan")
    width_px, height_px = _size_px(args.size)
    check_target(args.output, args.venue, args.aps)
    project = load_project(args.venue, args)
    project = replace(project, settings=settings_from(args, project.settings))
    venue, theme = project.venue, _THEMES[args.theme]
    scene = Scene(venue, project.settings, project.backdrop, level=_level(venue, args.level))
    scale = max(min(width_px / _LAYOUT_PX[0], height_px / _LAYOUT_PX[1]), 1.0)
    size = QSizeF(width_px, height_px) / scale
    _camera(scene, size, args)  # so that an unknown name is refused before the work
    ready_to_paint()

    name = args.map or _usual_map(venue)
    with progress_line() as progress:
        scene = with_map(scene, name, project, progress)
        if view == "3d":
            from venueplanner.drawing.space.picture import paint_through  # this loads numba

            camera = _camera(scene, size, args)
            draw = partial(paint_through, camera=camera, scene=scene, theme=theme, style=Style())
        else:
            viewport = fitted(Viewport(size.width(), size.height()), scene)
            draw = partial(paint_plan, view=viewport, scene=scene, theme=theme)
        save_picture(args.output, size, draw, scale=scale)
    for text in missing_font_notes(venue_labels(venue)):
        note(text)
    if args.json:
        print_json({
            "output": args.output, "view": view, "map": name, "width_px": width_px,
            "height_px": height_px,
        })  # fmt: skip
    else:
        print_text(f"Wrote {args.output}.")


def _usual_map(venue: Venue) -> str:
    if venue.aps and len(venue.seats):
        return "los"
    return "floor" if venue.seats.highest_floor_m > venue.seats.lowest_floor_m else "none"


def _size_px(text: str) -> tuple[int, int]:
    least, most = _SIDE_PX
    sides = re.fullmatch(r"(\d{1,9})[x×](\d{1,9})", text.strip().lower())
    if not sides or not all(least <= int(side) <= most for side in sides.groups()):
        raise InputError(
            f"--size takes a width and a height from {least} to {most:,} pixels, such as "
            f"1600x1000: got {text}."
        )
    return int(sides[1]), int(sides[2])


def _level(venue: Venue, wanted: str | None) -> int | None:
    if wanted is None:
        return None
    names = [level.name for level in levels_of(venue.seats)]
    if not names:
        raise InputError("--level: the venue has only one level, as no seat is over another.")
    numbers = [str(number + 1) for number in range(len(names))]
    return numbers.index(wanted) if wanted in numbers else _index("--level", wanted, names)


def _camera(scene: Scene, size: QSizeF, args: argparse.Namespace) -> Camera:
    venue = scene.venue
    if args.from_ap is not None:
        return ap_camera(
            scene, size, _index("--from-ap", args.from_ap, [ap.name for ap in venue.aps])
        )
    if args.from_seat is not None:
        return seat_camera(
            scene, size, _index("--from-seat", args.from_seat, venue.seats.id.tolist())
        )
    return standard_camera(scene, size, args.camera or "overview")


def _index(flag: str, wanted: str, names: Sequence[str]) -> int:
    """Case matters only where it tells two names apart."""
    found = [index for index, name in enumerate(names) if name == wanted] or [
        index for index, name in enumerate(names) if name.casefold() == wanted.casefold()
    ]
    if not found:
        some = ", ".join(names[:8]) + ", ..." * (len(names) > 8) or "none"
        raise InputError(f"{flag}: nothing is named {wanted}. The venue has {some}.")
    if len(found) > 1:
        note(f"{flag}: {len(found)} are named {wanted}. This is the first.")
    return found[0]
