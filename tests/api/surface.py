"""The public names, their parameters and the commands' flags, as plain data."""

import argparse
import importlib
import inspect

import venueplanner
from venueplanner.cli.main import COMMANDS
from venueplanner.files.layouts.options import ImportOptions


def parameters(function):
    return [
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'=' * (p.default is not p.empty)}"
        for p in inspect.signature(function).parameters.values()
        if p.kind is not p.VAR_KEYWORD
    ]


def flags(command):
    parser = argparse.ArgumentParser(add_help=False)
    importlib.import_module(f"venueplanner.cli.{command}").add_arguments(parser)
    return {
        name: list(action.choices or ())
        for action in parser._actions
        for name in action.option_strings
    }


def surface():
    """Parameters are in order; * marks keyword-only and = marks a default."""
    named = {name: getattr(venueplanner, name) for name in venueplanner.__all__}
    named |= {"Seats.at": venueplanner.Seats.at, "import options": ImportOptions}
    return {
        "python": {
            name: []
            if not callable(v) or BaseException in getattr(v, "__mro__", ())
            else parameters(v)
            for name, v in named.items()
        },
        "commands": {command: flags(command) for command in ("window", *COMMANDS)},
    }
