"""What a reader tells its caller beside the venue: assumptions, choices made and choices open."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import listed

if TYPE_CHECKING:
    from venueplanner.files.layouts.drawings.sketch import Sketch


class AssumptionWarning(UserWarning):
    """Something was assumed or skipped while a layout was read."""


class NeedsChoice(InputError):
    """The file is ambiguous, and an import option would settle it.

    `proposal` holds the likeliest values of those options, where there are any.
    """

    def __init__(self, cause: str, advice: str = "", **proposal: Any) -> None:
        super().__init__(f"{cause} {advice}".rstrip())
        self.cause = cause
        self.proposal = proposal


@dataclass(frozen=True)
class Note:
    text: str
    flag: str = ""  # the flag that changes what the note reports
    doubtful: bool = False  # a person should look before the venue is used

    def __str__(self) -> str:
        return f"{self.text} See {self.flag}." if self.flag else self.text


@dataclass
class Findings:
    """Filled in as a file is read, so that it still serves the dialog when reading stops."""

    form: str = ""  # table, chart, manifest, pretix, svg, dxf or project
    of_records: bool = False  # the table or manifest was made of JSON records
    notes: list[Note] = field(default_factory=list)
    chosen: dict[str, Any] = field(default_factory=dict)  # by the names of ImportOptions
    offered: dict[str, dict[str, int]] = field(default_factory=dict)  # each value with its count
    seat_pitch_m: float | None = None  # as it comes out
    column_names: Sequence[str] = ()
    first_lines: Sequence[tuple[int, Sequence[str]]] = ()  # each line's number and cells
    sketch: "Sketch | None" = None  # of a drawing, for choosing its seats by a click

    def note(self, text: str, flag: str = "") -> None:
        self.notes.append(Note(text, flag))

    def doubt(self, text: str, flag: str = "") -> None:
        if (note := Note(text, flag, doubtful=True)) not in self.notes:
            self.notes.append(note)

    def choose(self, **options: Any) -> None:
        self.chosen.update(options)

    def include(self, other: "Findings") -> None:
        """Take over all that another step has found."""
        self.notes += other.notes
        self.chosen |= other.chosen
        self.offered |= other.offered
        for name, value in vars(other).items():
            if value and name not in ("notes", "chosen", "offered"):
                setattr(self, name, value)


class RecordNumber(int):
    """Stands for a line's number in JSON, where lines mean little. `path` prints as its path."""

    path: object

    def __new__(cls, number: int, path: object) -> "RecordNumber":
        self = super().__new__(cls, number)
        self.path = path
        return self


@contextmanager
def naming(path: str | Path) -> Iterator[None]:
    """Put the file's name in front of any InputError."""
    try:
        yield
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise


def quoted(value: object) -> str:
    """A value from a file, short and safe to print."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[:41])
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def line_name(line: int) -> str:
    """The start of a message about one line: `Line 5`, or `Record 5 (seats[4])`."""
    return f"Record {line:d} ({line.path})" if isinstance(line, RecordNumber) else f"Line {line}"


def line_spans(lines: Sequence[int]) -> str:
    """Such as `lines 2-5, 9`."""
    spans: list[list[int]] = []
    for line in lines:
        if spans and line == spans[-1][1] + 1:
            spans[-1][1] = line
        else:
            spans.append([line, line])
    parts = [str(first) if first == last else f"{first}-{last}" for first, last in spans]
    noun = "record" if lines and isinstance(lines[0], RecordNumber) else "line"
    return f"{noun}{'' if len(lines) == 1 else 's'} {listed(parts, 20)}"
