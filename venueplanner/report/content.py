"""All that a report says, gathered so that every part is of the same venue and settings."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.allocation.run import allocate
from venueplanner.blockage.coverage import Coverage, coverage
from venueplanner.core.declared import specs
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.core.version import __version__
from venueplanner.files.project.file import Project
from venueplanner.planning.placement.goal import Placement
from venueplanner.planning.studies.result import Study
from venueplanner.propagation.link_budget import LinkBudget, link_budget
from venueplanner.report.allocation_tables import radiation_table
from venueplanner.report.placement_tables import POSITION_COLUMNS
from venueplanner.report.table import Column, Table
from venueplanner.venue.backdrop import Backdrop


@dataclass(frozen=True, eq=False)
class Content:
    run: Run
    coverage: Coverage
    backdrop: Backdrop | None
    comparison: tuple[Run, ...] | None
    study: Study | None
    placement: Placement | None
    placement_rates: Study | None
    notes: tuple[str, ...] = ()  # what was assumed when the venue was read

    @cached_property
    def budget(self) -> LinkBudget:
        return link_budget(self.coverage)


def gather(
    project: Project,
    progress: Progress = silent,
    *,
    comparison: tuple[Run, ...] | None = None,
    study: Study | None = None,
    placement: Placement | None = None,
    placement_rates: Study | None = None,
) -> Content:
    """A run that is missing or stale is made afresh. A stale study or comparison is left out."""
    venue, settings, run = project.venue, project.settings, project.run
    if run is None or not run.is_current(venue, settings):
        run = allocate(venue, settings, progress)
    return Content(
        run,
        coverage(venue, settings, progress),
        project.backdrop,
        comparison if comparison and all(goes_with(run, each) for each in comparison) else None,
        study if study and study.trials and goes_with(run, study) else None,
        placement,
        placement_rates,
    )


def goes_with(run: Run, other: Run | Study) -> bool:
    """Whether both are of one venue and the same settings. Each may have a method of its own."""
    return other.is_current(run.venue, replace(run.settings, method=other.settings.method))


def summary_table(content: Content) -> Table:
    found, result, mhz = (
        content.coverage,
        content.run.allocation,
        content.run.settings.bandwidth_mhz,
    )
    rows = [
        ("Venue", found.venue.name, ""),
        ("Seats", len(found.p_any), ""),
        ("APs", len(found.clear), ""),
        ("Mean P(any AP)", found.mean_p_any, ""),
        ("Lowest P(any AP)", float(found.p_any.min()), ""),
        ("Mean 802.11ad ceiling", float(content.budget.rate_mbps.mean()), "Mbit/s"),
        ("Method", result.method, ""),
        ("Feasible", result.feasible, ""),
        ("Active users", len(result.ap), ""),
        ("Users served", int(result.served.sum()), ""),
        ("Rounds", result.rounds, ""),
        ("Sum rate", result.sum_rate, "bit/s/Hz"),
        ("Throughput", result.sum_rate * mhz, "Mbit/s"),
        ("Lowest rate", result.min_rate, "bit/s/Hz"),
        ("5th percentile rate", result.p5_rate, "bit/s/Hz"),
        ("Jain's index", result.jain_index, ""),
        ("Seed", content.run.settings.seed, ""),
        ("Version", __version__, ""),
    ]
    columns = Column("figure", "Figure"), Column("value", "Value"), Column("unit", "Unit")
    return Table("Summary", columns, rows)


def schedule_table(run: Run) -> Table:
    """For the installer."""
    radiation = radiation_table(run)
    facings_deg = np.degrees(run.venue.ap_facings_rad()).round(6) % 360
    rows = [
        (ap.name, *ap.xyz_m, facing_deg, *radiated[1:])
        for ap, facing_deg, radiated in zip(
            run.venue.aps, facings_deg.tolist(), radiation.rows, strict=True
        )
    ]
    facing = Column("facing_deg", "Facing (°)", 0)
    return Table("AP schedule", (*POSITION_COLUMNS, facing, *radiation.columns[1:]), rows)


def settings_table(settings: Settings) -> Table:
    rows = [
        (spec.label, spec.automatic if value is None else value, spec.unit, spec.flag_for(name))
        for name, spec in specs(settings).items()
        for value in [getattr(settings, name)]
    ]
    labels = ("Setting", "Value", "Unit", "Flag")
    return Table("Settings", tuple(Column(label.lower(), label) for label in labels), rows)
