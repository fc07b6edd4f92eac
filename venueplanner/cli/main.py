"""Choosing the command, and turning errors into messages and exit codes."""

import difflib
import importlib
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from venueplanner.cli.help_pages import COMMANDS, command_parser, window_parser
from venueplanner.cli.output import noting_compilation, say
from venueplanner.cli.streams import tolerant_streams
from venueplanner.core.errors import InputError

__all__ = ["COMMANDS", "main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code: 2 for bad input, 130 for Ctrl-C."""
    with tolerant_streams():
        try:
            return _run(list(sys.argv[1:] if argv is None else argv))
        except SystemExit as stop:  # argparse's way to end --help and usage errors
            return int(stop.code or 0)
        except InputError as error:
            return _refuse(str(error))
        except ImportError as error:
            if "cannot open shared object file" not in str(error):
                raise
            return _refuse(f"{error}. Install Qt's system libraries, which the README lists.")
        except KeyboardInterrupt:
            say("\nvenueplanner: stopped.")
            return 130
        except BrokenPipeError:  # as with `| head`
            return 141
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            return _refuse(f"{where}{error.strerror or error}.")
        except MemoryError:
            return _refuse("This computer ran out of memory. Try fewer seats, users or APs.")


def _run(words: list[str]) -> int:
    """Each command is a module here with add_arguments(parser) and run(args)."""
    command = words.pop(0) if words and words[0] in COMMANDS else "window"
    if command == "window" and words and not words[0].startswith("-"):
        _check_file(words[0])
    module = importlib.import_module(f"venueplanner.cli.{command}")
    parser = window_parser() if command == "window" else command_parser(command, module)
    module.add_arguments(parser)
    args = parser.parse_args(words)
    with nullcontext() if command in ("window", "compile") else noting_compilation():
        return module.run(args) or 0


def _check_file(word: str) -> None:
    if not Path(word).exists():
        alike = difflib.get_close_matches(word, COMMANDS, n=1)
        advice = f"Did you mean {alike[0]}?" if alike else "See venueplanner --help."
        raise InputError(f"{word} is neither a file nor a command. {advice}")


def _refuse(message: str) -> int:
    say(f"venueplanner: error: {message}")
    return 2
