"""Reading a file with the likeliest answer to each open question, for a person to confirm."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.importer import Imported, import_aps, import_layout
from venueplanner.files.layouts.layout_file import LayoutFile
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.frame import Frame
from venueplanner.venue.model import Venue


@dataclass(frozen=True)
class Proposal:
    options: ImportOptions  # those that were given, and those that are proposed
    findings: Findings
    questions: tuple[str, ...]  # why something had to be proposed
    imported: Imported | None = None
    problem: str = ""  # why there is no venue

    def value(self, option: str) -> Any:
        """What an option came to: as given or proposed, or else as the reader chose."""
        given = getattr(self.options, option)
        unset = given in (None, ()) or option == "columns"
        return self.findings.chosen.get(option, given) if unset else given


def propose(
    source: str | Path | LayoutFile,
    options: ImportOptions,
    into: Venue | None = None,
    seat_frame: Frame | None = None,
) -> Proposal:
    """With `into`, the file lists APs for that venue, whose own file was read in `seat_frame`."""
    questions: tuple[str, ...] = ()
    file, tried = LayoutFile.of(source), []
    while True:
        findings = Findings()
        tried.append(options)
        try:
            if into is None:
                return Proposal(
                    options, findings, questions, import_layout(file, options, findings)
                )
            return Proposal(
                options, findings, questions, import_aps(file, into, options, findings, seat_frame)
            )
        except NeedsChoice as choice:
            columns = {**choice.proposal.get("columns", {}), **options.columns}
            answered = replace(replace(options, **choice.proposal), columns=columns)
            if answered in tried:
                return Proposal(options, findings, questions, problem=choice.cause)
            options, questions = answered, (*questions, choice.cause)
        except InputError as error:
            problem = str(error).removeprefix(f"{file.path}: ")
            return Proposal(options, findings, questions, problem=problem)
