"""A flag for every setting, made from its declaration."""

import argparse
from typing import Any

from venueplanner.core.declared import Spec, specs
from venueplanner.core.errors import InputError
from venueplanner.core.settings import PRESETS, RADIO, Settings, changed


def add_model_flags(parser: argparse.ArgumentParser) -> None:
    groups: dict[str, Any] = {}
    for name, spec in specs(Settings).items():
        if spec.group not in groups:
            groups[spec.group] = parser.add_argument_group(f"settings, {_lowered(spec.group)}")
        add_flag(groups[spec.group], name, spec, getattr(Settings, name))
    groups[RADIO].add_argument(
        "--preset", choices=PRESETS,
        help="Sets the bandwidth and the noise together: the paper's, or an 802.11ad channel's.",
    )  # fmt: skip


def _lowered(title: str) -> str:
    return title if title[1].isupper() else title.lower()


def add_flag(parser: argparse.ArgumentParser, name: str, spec: Spec, default: Any) -> None:
    number = "N" if isinstance(spec.limits[0], int) else "X"
    parser.add_argument(
        spec.flag_for(name),
        dest=name,
        type=spec.kind,
        choices=spec.only_choices or None,
        metavar=None if spec.only_choices else "|".join([*spec.choices, number]),
        help=_help(name, spec, default).replace("%", "%%"),
    )


def _help(name: str, spec: Spec, default: Any) -> str:
    """The form shows the label beside the help, which is written to follow it."""
    said_by_flag = spec.label.lower().replace(" ", "-") in spec.flag_for(name)
    sentences = [spec.help] if said_by_flag else [f"{spec.label}.", spec.help]
    for choice, label in zip(spec.choices, spec.choice_labels, strict=False):
        if choice not in spec.help and choice[:3] not in label.lower():
            sentences.append(f"{choice} is {label}.")
    if default is not None:
        value = f"{default:g}" if isinstance(default, float) else default
        sentences.append(f"Default: {value} {spec.unit}".rstrip() + ".")
    elif spec.unit:
        sentences.append(f"In {spec.unit}.")
    if default is None and spec.automatic != "Not set" and "Automatic" not in spec.help:
        sentences.append(f"Default: {spec.automatic.lower()}.")
    return " ".join(sentences)


def given_values(args: argparse.Namespace, declared: type) -> dict[str, Any]:
    """The settings of `declared` whose flags were given, each checked."""
    values = {}
    for name, spec in specs(declared).items():
        if (value := getattr(args, name)) is not None:
            try:
                values[name] = spec.checked(value)
            except InputError as error:
                raise InputError(f"{spec.flag_for(name)}: {error}") from None
    return values


def settings_from(args: argparse.Namespace, base: Settings) -> Settings:
    """`base`, which is a project's settings or the defaults, with the given flags on top."""
    return changed(base, **(PRESETS.get(args.preset, {}) | given_values(args, Settings)))
