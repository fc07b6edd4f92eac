"""Choosing the command, and turning errors into messages and exit codes."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from venueplanner.core.errors import InputError
from venueplanner.core.version import __version__

# Each is a module here with add_arguments(parser) and run(args), imported only when chosen.
COMMANDS = {
    "los": "Blockage sets and the chance of a line of sight, for each seat.",
    "allocate": "Allocate APs, chains, antennas and power for one snapshot.",
    "convert": "Turn any readable layout into the venue CSV or a project.",
    "place": "Choose AP positions.",
    "study": "Run many snapshots, and sweep settings.",
    "report": "Allocate and write a PDF, XLSX, CSV or JSON report.",
    "experiments": "Redo the paper's Figures 6 to 11.",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code: 2 for bad input, 130 for Ctrl-C."""
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        command = words.pop(0) if words and words[0] in COMMANDS else "window"
        module = importlib.import_module(f"venueplanner.cli.{command}")
        parser = _parser(command)
        module.add_arguments(parser)
        code = module.run(parser.parse_args(words)) or 0
        sys.stdout.flush()
        return code
    except SystemExit as stop:  # argparse's way to end --help and usage errors
        return int(stop.code or 0)
    except InputError as error:
        print(f"venueplanner: error: {error}", file=sys.stderr)
        return 2
    except ImportError as error:
        if "cannot open shared object file" not in str(error):
            raise
        advice = "Install Qt's system libraries, which the README lists."
        print(f"venueplanner: error: {error}. {advice}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nvenueplanner: stopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as with `| head`; keep Python from flushing again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _parser(command: str) -> argparse.ArgumentParser:
    # No abbreviations: a script that relied on one would break when a flag is added.
    if command in COMMANDS:
        return argparse.ArgumentParser(
            f"venueplanner {command}", description=COMMANDS[command], allow_abbrev=False
        )
    listing = "\n".join(f"  {name:<12} {job}" for name, job in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "venueplanner",
        usage="venueplanner [FILE]\n       venueplanner COMMAND ...",
        description=f"Plan 60 GHz wireless, seat by seat.\n\ncommands:\n{listing}",
        epilog="With no command, the window opens. COMMAND --help lists a command's flags.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"venueplanner {__version__}")
    return parser
