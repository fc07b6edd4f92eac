"""Running a study of either kind. Each runner is imported only when it is needed."""

from typing import Any

from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study


def run_either(empty: Study | HouseStudy, **options: Any) -> Study | HouseStudy:
    """`empty` with its trials. The options are those of `run_study`."""
    if isinstance(empty, HouseStudy):
        from venueplanner.planning.studies.house_runner import run_house_study

        return run_house_study(empty.venue, empty.settings, empty.plan, **options)
    from venueplanner.planning.studies.runner import run_study

    return run_study(empty.venue, empty.settings, empty.plan, **options)
