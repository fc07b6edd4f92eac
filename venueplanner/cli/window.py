"""`venueplanner [FILE]`: open the window."""

import argparse
import gc
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.core.errors import InputError
from venueplanner.files.project.file import PROJECT_SUFFIX

if TYPE_CHECKING:
    from venueplanner.gui.window import Window

_FIRST_SAMPLE = "Lecture hall"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="A project, layout or picture.")
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> int:
    if args.file and not Path(args.file).exists():
        raise InputError(f"There is no file {args.file}. A command must come before its flags.")
    project = None
    if _has_flags(args):  # they are the answers, so the window has nothing to ask
        project = load_project(args.file or SAMPLE_PROJECTS[_FIRST_SAMPLE], args)
        project = replace(project, settings=settings_from(args, project.settings))
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):  # Qt would abort
        raise InputError("There is no display for the window. The commands need none: see --help.")

    gc.disable()  # the window collects on a timer of its own, and imports go faster without
    from venueplanner.gui.app import run_window

    def begin(window: "Window") -> None:
        if project:
            own = args.file and args.file.lower().endswith(PROJECT_SUFFIX)
            window.workspace.load(project, Path(args.file) if own else None, saved=not own)
        elif args.file:
            window.files.open(Path(args.file))
        else:
            window.files.open_sample(_FIRST_SAMPLE)

    return run_window(begin)


def _has_flags(args: argparse.Namespace) -> bool:
    add_arguments(parser := argparse.ArgumentParser())
    return vars(args) | {"file": None} != vars(parser.parse_args([]))
