"""The public names with their parameters and attributes, and the commands' flags, as plain data."""

import argparse
import dataclasses
import importlib
import inspect

import venueplanner
from venueplanner.cli.main import COMMANDS


def signatures():
    """Parameters in order, as `name`, `name=default`, `*keyword=default` or `**options`."""
    named = {name: getattr(venueplanner, name) for name in venueplanner.__all__}
    named["Seats.at"] = venueplanner.Seats.at
    named["**options"] = inspect.getmodule(venueplanner.read_venue).ImportOptions
    return {
        name: [_parameter(each) for each in inspect.signature(value).parameters.values()]
        if callable(value) and BaseException not in getattr(value, "__mro__", ())
        else []
        for name, value in named.items()
    }


def _parameter(parameter):
    stars = {parameter.KEYWORD_ONLY: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
    default = parameter.default
    if default is parameter.empty:
        return stars + parameter.name
    if dataclasses.is_dataclass(default):  # its own defaults are pinned under its own name
        shown = f"{type(default).__name__}()" if default == type(default)() else repr(default)
    else:
        shown = getattr(default, "__name__", repr(default))
    return f"{stars}{parameter.name}={shown}"


def broken_signatures(released, today):
    """A sentence for each way in which a released call would no longer bind, or mean the same."""
    for name, parameters in released.items():
        if name not in today:
            yield f"{name} is gone"
            continue
        yield from (f"{name} no longer has {p}" for p in parameters if p not in today[name])
        before, now = ([p for p in each if p[0] != "*"] for each in (parameters, today[name]))
        if now[: len(before)] != before:
            yield f"{name} takes its positional arguments in another order"
        for new in set(today[name]) - set(parameters):
            if "=" not in new and not new.startswith("**"):
                yield f"{name} now needs {new}"


def flags():
    """By command, then by flag. Positional arguments are named by their place, from 1."""
    found = {}
    for command in ("window", *COMMANDS):
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"venueplanner.cli.{command}").add_arguments(parser)
        places = iter(range(1, 99))
        found[command] = {
            name: _flag(action)
            for action in parser._actions
            for name in action.option_strings or [f"argument {next(places)}"]
        }
    return found


def _flag(action):
    plain_default = isinstance(action.default, int | float | None) and action.nargs != 0
    facts = {
        "values": 1 if action.nargs is None else action.nargs,
        "type": getattr(action.type, "__name__", "str"),
        "required": action.required,
        "repeats": isinstance(action, argparse._AppendAction),
        "default": action.default if plain_default else None,
        "choices": list(action.choices or ()),
    }
    return {fact: value for fact, value in facts.items() if value or fact == "values"}


def grouped(flags_by_command):
    """Each flag once, under the names of all the commands that have it."""
    commands = {}
    for command, own in flags_by_command.items():
        for name, facts in own.items():
            commands.setdefault((name, repr(facts)), (facts, []))[1].append(command)
    groups = {}
    for (name, _), (facts, names) in commands.items():
        groups.setdefault(" ".join(names), {})[name] = facts
    return groups


def broken_flags(released_groups, today):
    """A sentence for each released flag that is gone or reads differently."""
    known = {}
    for commands, group in released_groups.items():
        for command in commands.split():
            known.setdefault(command, set()).update(group)
            for name, before in group.items():
                now = today.get(command, {}).get(name)
                if now is None:
                    yield f"{command} no longer has {name}"
                elif not _still_reads(before, now):
                    yield f"{command} {name} was {before}, and is {now}"
    for command, names in known.items():
        for name, now in today.get(command, {}).items():
            if now.get("required") and name not in names:
                yield f"{command} now needs {name}"


def _still_reads(before, now):
    fewer_choices = "choices" in now and not (
        "choices" in before and set(before["choices"]) <= set(now["choices"])
    )
    return (
        all(before.get(fact) == now.get(fact) for fact in ("values", "type", "repeats", "default"))
        and now.get("required", False) <= before.get("required", False)
        and not fewer_choices
    )
