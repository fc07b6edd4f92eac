"""Reading a layout of any kind."""

import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import AssumptionWarning, Findings, naming
from venueplanner.files.labels import storable
from venueplanner.files.layouts.ap_file import listed_aps
from venueplanner.files.layouts.file_kinds import read_any
from venueplanner.files.layouts.layout import AP
from venueplanner.files.layouts.layout_file import LayoutFile
from venueplanner.files.layouts.options import LAID_OUT, ImportOptions, applies
from venueplanner.files.layouts.plan.floors import with_floors_as_sections
from venueplanner.files.layouts.plan.frame import Frame, choose_frame
from venueplanner.files.layouts.plan.plausibility import check_aps
from venueplanner.files.layouts.plan.venue_builder import build_venue
from venueplanner.files.project.model import Project
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import Venue


@dataclass(frozen=True)
class Imported:
    project: Project
    findings: Findings
    frame: Frame | None = None  # None for a project, which is in metres already

    @property
    def notes(self) -> tuple[str, ...]:
        """Every assumption and skipped line, in words that suit the window."""
        return tuple(note.text for note in self.findings.notes)

    @property
    def needs_review(self) -> bool:
        return any(note.doubtful for note in self.findings.notes)


def read_venue(path: str | Path, **options: Any) -> Venue:
    """Read a table, chart, manifest, JSON file, SVG seat map, DXF drawing or project.

    The options are the fields of ImportOptions, such as `units="mm"`, `seat_pitch_m=0.55` or
    `layers=["CHAIR"]`. Each assumption is an AssumptionWarning. Bad input raises InputError,
    and an ambiguous file its subclass NeedsChoice.
    """
    return _with_warnings(import_layout(path, ImportOptions(**options)), path)


def import_layout(
    source: str | Path | LayoutFile,
    options: ImportOptions | None = None,
    findings: Findings | None = None,
) -> Imported:
    """Pass `findings` to keep what was learnt about a file that is then refused."""
    options, findings = options or ImportOptions(), findings or Findings()
    file = LayoutFile.of(source)
    with naming(file.path):
        layout = read_any(file, options, findings)
        _report_unused(options, findings)
        if isinstance(layout, Project):
            return Imported(layout, findings)
        frame = Frame()
        if findings.form not in LAID_OUT:
            if options.columns.get("section", "") is not None:
                layout = with_floors_as_sections(layout, findings)
            frame = choose_frame(layout, options, findings)
        venue = replace(
            build_venue(layout, frame, options, findings), name=storable(Path(file.path).stem)
        )
        drawn = options.backdrop and len(layout.lines)
        backdrop = Backdrop(lines=frame.lines_m(layout)) if drawn else None
        return Imported(Project(venue, backdrop=backdrop), findings, frame)


def read_aps(path: str | Path, into: Venue, **options: Any) -> Venue:
    """`into` with the APs of a table or a project added. The options are as for `read_venue`."""
    return _with_warnings(import_aps(path, into, ImportOptions(**options)), path)


def import_aps(
    source: str | Path | LayoutFile,
    into: Venue,
    options: ImportOptions | None = None,
    findings: Findings | None = None,
    seat_frame: Frame | None = None,
) -> Imported:
    """`seat_frame` is how the seats' file was read, which the APs' file may share."""
    options, findings = options or ImportOptions(), findings or Findings()
    file = LayoutFile.of(source)
    with naming(file.path):
        layout = read_any(file, options, findings, unmarked=AP)
        if isinstance(layout, Project):
            aps = layout.venue.aps
        else:
            aps = listed_aps(layout, into, options, findings, seat_frame)
        if not aps:
            raise InputError("No APs were found in it.")
        venue = replace(into, aps=into.aps + aps)
        check_aps(venue, findings, first=len(into.aps))
        return Imported(Project(venue), findings)


def _with_warnings(imported: Imported, path: str | Path) -> Venue:
    for note in imported.notes:
        warnings.warn(f"{path}: {note}", AssumptionWarning, stacklevel=3)
    return imported.project.venue


def _report_unused(options: ImportOptions, findings: Findings) -> None:
    defaults = ImportOptions()
    for name, value in vars(options).items():
        if value != getattr(defaults, name) and not applies(name, findings):
            choice = name.removesuffix("_m").replace("_", " ")
            findings.note(f"The choice of {choice} was ignored: it does not apply to this file.")
