"""The commands, and their help. `--help` has the usual flags, and `--help-all` has them all."""

import argparse
import shutil
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from venueplanner.cli.output import print_text
from venueplanner.core.version import __version__


@dataclass(frozen=True)
class Command:
    job: str  # one line of the list of commands
    needs: str = ""  # what follows its name in the usage line
    about: str = ""
    settings: str = ""  # the settings' flags that its --help shows
    examples: tuple[str, ...] = ()  # unless its module has EXAMPLES


_PEOPLE = "--blockage --device-height-m --orientation"
_LINK = f"{_PEOPLE} --eirp-limit-dbm --panel-columns --panel-rows --device-loss-db"
_HOUSE = "--active-share --demand-mbps --satisfied --channels --max-clients"
_ALLOCATION = (
    "--method --propagation --objective --round-size --active-users --users --min-rate --seed "
    "--blockage --power-dbm --rf-chains --antennas --preset"
)
_USUAL_IMPORT_FLAGS = "--units --seat-pitch --layer --stage --aps"
_PRECEDENCE = "A flag overrides a project's own setting, which overrides the default. "

# In the order of the work.
# fmt: off
COMMANDS = {
    "convert": Command(
        "Turn a seat map of any kind into a project or the venue CSV.", "IN OUT",
        "It reads tables, workbooks, DXF, SVG and JSON, and notes whatever it had to assume.",
        examples=("convert seats.dxf hall.venue.json", "convert seats.csv hall.csv --units mm")),
    "picture": Command(
        "Draw the venue as a plan or in 3D, to a PNG or SVG file.", "VENUE -o OUT",
        "It needs no display.", _PEOPLE),
    "los": Command(
        "Find each seat's chance of a line of sight to an AP.", "VENUE",
        "People turn in their seats, so the chance is over the ways that each may face. Bodies "
        "and obstacles block the line.", _PEOPLE, ("los hall.csv", "los hall.csv --causes --json")),
    "signal": Command(
        "Find each seat's signal, and its rate with an AP to itself.", "VENUE",
        "Paths are traced through the room and the audience, for every way that each person may "
        "face.", _LINK),
    "paths": Command(
        "List the direct and reflected paths from each AP to some seats.", "VENUE",
        "Each comes with its length, what the bodies on it cost, and the signal that it brings.",
        _LINK),
    "capacity": Command(
        "Say what each seat gets in a full house, and if that is enough.", "VENUE",
        "A share of the audience is online at once, and shares the APs and their channels.",
        f"{_HOUSE} {_LINK} --seed"),
    "place": Command(
        "Choose where APs go, for line of sight or for capacity.", "VENUE",
        "APs go on the venue's mounts, on the region or line that you give, or else on a ceiling "
        "over the seats.", f"{_HOUSE} --blockage --seed"),
    "allocate": Command(
        "Share APs, antennas and power among users, by NOMA.", "VENUE",
        "NOMA (non-orthogonal multiple access) lets two users share one radio chain. This takes "
        "one snapshot: one random draw of who is active, how they face, and their channels.",
        _ALLOCATION,
        ("allocate hall.csv --users 30",
         "allocate hall.venue.json --propagation traced --objective max-min")),
    "study": Command(
        "Average many snapshots, and sweep a setting.", "VENUE",
        "A snapshot is one random draw of who is active and how they face. A study that is "
        "stopped carries on when the same command is given again.", f"{_ALLOCATION} {_HOUSE}"),
    "report": Command(
        "Write a report: PDF, XLSX, CSV or JSON.", "VENUE -o OUT", "It needs no display.",
        f"{_HOUSE} {_ALLOCATION}"),
    "experiments": Command(
        "Redo Figures 6 to 11 of the NOMA paper.", "[VENUE]",
        "It prints each of the paper's claims beside what is found here.",
        "--propagation --blockage --seed", ("experiments --figure 8 --runs 20 -o figures",)),
    "desktop": Command(
        "Add the window to the Linux desktop's menu.", "",
        "The entry is for this user, and starts this installation."),
    "compile": Command(
        "Compile the calculations now, and not at their first use.", "",
        "It takes a minute or two, once for each installation."),
}
# fmt: on

_OVERVIEW = """\
Plan 60 GHz wireless for crowded halls and arenas, seat by seat.

usage: venueplanner [FILE]        open the window, on a sample when no file is given
       venueplanner COMMAND ...

commands:
{commands}

examples:
  venueplanner convert seats.dxf hall.venue.json
  venueplanner place hall.venue.json --satisfied 0.9 -o design.venue.json
  venueplanner capacity design.venue.json --active-share 0.3 --demand-mbps 100
  venueplanner report design.venue.json -o hall.pdf

An AP is an access point. A VENUE is a project (*.venue.json) or any seat map.

  COMMAND --help  a command's flags and examples
  --help-all      the flags with which the window can open a file
  --version       the release"""


def window_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<12} {each.job}" for name, each in COMMANDS.items())
    parser = _parser("venueplanner", "[FILE] [flags]\n       venueplanner COMMAND ...")
    parser.description = "Open the window. A flag overrides the file's own setting."
    _add_printing(parser, ("-h", "--help"), lambda: _OVERVIEW.format(commands=listing))
    _add_printing(parser, ("--help-all",), lambda: parser.format_help().rstrip())
    _add_printing(parser, ("--version",), lambda: f"venueplanner {__version__}")
    return parser


def command_parser(name: str, module: ModuleType) -> argparse.ArgumentParser:
    command = COMMANDS[name]
    parser = _parser(f"venueplanner {name}", f"{command.needs} [flags]".lstrip())
    examples = getattr(module, "EXAMPLES", [f"venueplanner {each}" for each in command.examples])
    parts = [_wrapped(f"{command.job} {command.about}")]
    if examples:
        parts.append("\n  ".join(["examples:", *examples]))
    parser.description = "\n\n".join(parts)
    _add_printing(parser, ("-h", "--help"), lambda: _short_help(parser, command))
    _add_printing(parser, ("--help-all",), lambda: parser.format_help().rstrip())
    return parser


def _parser(program: str, usage: str) -> argparse.ArgumentParser:
    # No abbreviations: a script that relied on one would break when a flag is added.
    return argparse.ArgumentParser(
        program,
        usage=f"{program} {usage}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
        add_help=False,
    )


def _short_help(parser: argparse.ArgumentParser, command: Command) -> str:
    """Without the rarer of the flags that all commands share."""
    from venueplanner.cli.model_flags import add_model_flags
    from venueplanner.cli.venue_flags import add_import_flags

    add_import_flags(shared := argparse.ArgumentParser(add_help=False))
    add_model_flags(shared)
    usual = f"{command.settings} {_USUAL_IMPORT_FLAGS}".split()
    rare = {flag for action in shared._actions for flag in action.option_strings} - set(usual)
    hidden = [action for action in parser._actions if rare.intersection(action.option_strings)]
    for action in hidden:
        action.help = argparse.SUPPRESS
    if hidden:
        more = f"{parser.prog} --help-all lists {len(hidden)} more flags."
        parser.epilog = _wrapped(f"{_PRECEDENCE * bool(command.settings)}{more}")
    return parser.format_help().rstrip()


def _wrapped(text: str) -> str:
    width = min(max(shutil.get_terminal_size().columns, 20), 100) - 2
    return textwrap.fill(text, width, break_on_hyphens=False)


def _add_printing(
    parser: argparse.ArgumentParser, flags: Sequence[str], text: Callable[[], str]
) -> None:
    """A flag that prints and exits. argparse's own would pass over a failure to write."""

    class Print(argparse.Action):
        def __call__(self, *unused: Any) -> None:  # type: ignore[override]
            print_text(text())
            parser.exit()

    hidden = argparse.SUPPRESS
    parser.add_argument(*flags, action=Print, nargs=0, default=hidden, help=hidden)
