"""The maps of the current study."""

from venueplanner.drawing import maps
from venueplanner.drawing.maps import SeatMap
from venueplanner.gui.state.workspace import Workspace
from venueplanner.planning.studies.house_result import HouseStudy, HouseSummary
from venueplanner.planning.studies.result import Study, Summary
from venueplanner.report.allocation_wording import method_label
from venueplanner.report.study_wording import point_label
from venueplanner.workspace.kinds import HOUSE_STUDY, STUDY


def current_study(workspace: Workspace) -> Study | HouseStudy | None:
    """There is one study at a time, of either kind."""
    return workspace.current(STUDY) or workspace.current(HOUSE_STUDY)


def latest_study(workspace: Workspace) -> Study | HouseStudy | None:
    """Even if it is out of date."""
    return current_study(workspace) or workspace.latest(STUDY) or workspace.latest(HOUSE_STUDY)


def study_case(workspace: Workspace, study: Study | HouseStudy) -> Summary | HouseSummary:
    """The row of the summary that the user has chosen."""
    return study.summaries[min(workspace.viewing.study_case, len(study.summaries) - 1)]


def study_map(workspace: Workspace, study: Study | HouseStudy, name: str) -> SeatMap:
    case = study_case(workspace, study)
    method = case.method if isinstance(case, Summary) else ""

    def title(figure: str) -> str:
        parts = (figure, method and method_label(method), point_label(study.plan, case.point))
        return " · ".join(filter(None, parts))

    if isinstance(study, HouseStudy):
        found = study.seat_throughputs(case.point)
        if name == "study outage":
            return maps.outage_map(title("Unsatisfied"), 1 - found.satisfied)
        return maps.quantity_map(title("Mean throughput (Mbit/s)"), found.mean_mbps, 0)
    seats = study.seat_rates(case.point, method)
    if name == "study outage":
        return maps.outage_map(title("Outage"), seats.outage)
    rate_mbps = seats.mean_rate * study.settings.bandwidth_mhz
    return maps.quantity_map(title("Mean rate (Mbit/s)"), rate_mbps, 0)
