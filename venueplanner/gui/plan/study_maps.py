"""The maps of the current study."""

from venueplanner.drawing import maps
from venueplanner.drawing.maps import SeatMap
from venueplanner.gui.state.workspace import Workspace
from venueplanner.planning.studies.result import Study, Summary


def study_case(workspace: Workspace, study: Study) -> Summary:
    """The point and method that the user has chosen."""
    return study.summaries[min(workspace.viewing.study_case, len(study.summaries) - 1)]


def study_map(workspace: Workspace, study: Study, name: str) -> SeatMap:
    case, plan = study_case(workspace, study), study.plan
    seats = study.seat_rates(case.point, case.method)
    sweep = f", {plan.sweep_label} = {plan.values[case.point]}" if plan.sweep else ""
    if name == "study outage":
        return maps.outage_map(f"Outage: {case.method}{sweep}", seats.outage)
    rate_mbps = seats.mean_rate * study.settings.bandwidth_mhz
    return maps.quantity_map(f"Mean rate (Mbit/s): {case.method}{sweep}", rate_mbps, 0)
