"""Either kind of study, as the command, the window and the reports all show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from venueplanner.core.chart import Chart
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.report import study_charts, study_house, study_tables
from venueplanner.report.table import Table


@dataclass(frozen=True)
class StudyViews:
    """Each is a function of the study."""

    readable: Callable[[Any], Table]  # the summary, for people
    tables: dict[str, Callable[[Any], Table]]  # for files: the summary, the runs and the seats
    json: Callable[[Any], dict[str, Any]]
    sweep_charts: dict[str, Callable[[Any], Chart]]  # the headline first
    distribution: Callable[[Any, int], Chart]  # over the users, at one point


TABLE_NAMES = ("Summary", "Every run", "Each seat")


def _tables(*tables: Callable[[Any], Table]) -> dict[str, Callable[[Any], Table]]:
    return dict(zip(TABLE_NAMES, tables, strict=True))


OF_ALLOCATIONS = StudyViews(
    study_tables.readable_table,
    _tables(study_tables.summary_table, study_tables.run_table, study_tables.seat_table),
    study_tables.study_json,
    {
        "Sum rate": study_charts.sum_rate_chart,
        "Lowest rate": partial(study_charts.figure_chart, figure="min_rate"),
        "Geometric mean": partial(study_charts.figure_chart, figure="geometric_mean_rate"),
    },
    study_charts.rate_chart,
)
OF_A_HOUSE = StudyViews(
    study_house.readable_table,
    _tables(study_house.summary_table, study_house.run_table, study_house.seat_table),
    study_house.study_json,
    {"Satisfied": study_house.satisfied_chart, "Throughput": study_house.throughput_chart},
    study_house.distribution_chart,
)


def views_of(study: Study | HouseStudy) -> StudyViews:
    return OF_A_HOUSE if isinstance(study, HouseStudy) else OF_ALLOCATIONS


def headline_chart(study: Study | HouseStudy) -> Chart:
    return next(iter(views_of(study).sweep_charts.values()))(study)
