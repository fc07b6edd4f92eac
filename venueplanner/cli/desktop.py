"""`venueplanner desktop`: an entry in the Linux desktop's menu, by freedesktop.org's format."""

import argparse
import re
import sys
from pathlib import Path

import platformdirs

from venueplanner.cli.output import print_text
from venueplanner.core.assets import RESOURCES
from venueplanner.core.atomic import write_bytes
from venueplanner.core.errors import InputError

_ENTRY = """\
[Desktop Entry]
Type=Application
Name=Venue Planner
Comment=Plan 60 GHz wireless for halls and arenas, seat by seat
Exec={python} -P -m venueplanner %f
Icon={icon}
Terminal=false
Categories=Science;Engineering;
Keywords=wireless;RF;mmWave;WiGig;seating;
StartupWMClass=venueplanner
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--remove", action="store_true", help="Take it out of the menu again.")


def run(args: argparse.Namespace) -> None:
    if sys.platform in ("win32", "darwin"):
        raise InputError("This is for Linux. Here, make a shortcut to venueplanner-window.")
    entry = platformdirs.user_data_path() / "applications" / "venueplanner.desktop"
    if args.remove:
        found = entry.exists()
        entry.unlink(missing_ok=True)
        return print_text(f"Removed {entry}." if found else "It was not in the menu.")
    entry.parent.mkdir(parents=True, exist_ok=True)
    text = _ENTRY.format(python=_argument(sys.executable), icon=_value(RESOURCES / "icon.svg"))
    write_bytes(entry, text.encode(errors="surrogateescape"))
    return print_text(f"Added Venue Planner to the menu, with {entry}.")


def _argument(text: str) -> str:
    """Quoted as the Exec key asks."""
    return _value('"' + re.sub(r'(["`$\\])', r"\\\1", text).replace("%", "%%") + '"')


def _value(text: str | Path) -> str:
    return str(text).replace("\\", "\\\\").replace("\n", "\\n")
