"""How a setting is declared, so that the form, flags, project file and report agree."""

from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any

from venueplanner.core.errors import InputError


@dataclass(frozen=True)
class Spec:
    """One setting: a number within `limits`, one of `choices`, or either where both are given."""

    group: str
    label: str
    help: str
    unit: str = ""
    limits: tuple[float, float] = (0, 0)  # whole numbers here make a whole-number setting
    choices: tuple[str, ...] = ()
    automatic: str = ""  # what None means, where None is allowed
    flag: str = ""  # where it is not the setting's name
    choice_labels: tuple[str, ...] = ()  # what the window calls the choices, where that differs

    @property
    def is_numeric(self) -> bool:
        return self.limits != (0, 0)

    @property
    def kind(self) -> type:
        """What a flag's text is read as."""
        return str if self.choices else type(self.limits[0])

    @property
    def only_choices(self) -> tuple[str, ...]:
        """Empty where a number will do."""
        return () if self.is_numeric else self.choices

    @property
    def caption(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def flag_for(self, name: str) -> str:
        return self.flag or "--" + name.replace("_", "-")

    def checked(self, value: Any) -> Any:
        """The value as this setting's own type, or an InputError that gives the range."""
        if value is None and self.automatic:
            return None
        if isinstance(value, str) and value in self.choices:
            return value
        if self.only_choices:
            raise InputError(f"{self.label} must be one of {', '.join(self.choices)}: got {value}.")
        if self.choices and isinstance(value, str) and value.isdecimal() and len(value) < 20:
            value = int(value)
        low, high = self.limits
        whole = isinstance(low, int)
        numeric = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
        if numeric and low <= value <= high:
            return type(low)(value)
        span = f"from {low:,.10g} to {high:,.10g} {self.unit}".rstrip()
        allowed = " or ".join([*self.choices, "a whole number" if whole else "a number"])
        raise InputError(f"{self.label} must be {allowed} {span}: got {value}.")

    def label_of(self, value: Any) -> str:
        """A choice as the window and reports word it."""
        return dict(zip(self.choices, self.choice_labels, strict=False)).get(value, str(value))


def setting(default: Any, *args: Any, **kwargs: Any) -> Any:
    """A dataclass field that carries a Spec."""
    return field(default=default, metadata={"spec": Spec(*args, **kwargs)})


def specs(declared: Any) -> dict[str, Spec]:
    """The settings of a dataclass or its instance, by name and in order."""
    return {f.name: f.metadata["spec"] for f in fields(declared) if "spec" in f.metadata}


def check_settings(instance: Any) -> None:
    """For the `__post_init__` of a frozen dataclass of settings."""
    for name, spec in specs(instance).items():
        object.__setattr__(instance, name, spec.checked(getattr(instance, name)))
