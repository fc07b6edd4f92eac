"""The figures of whatever is under the pointer."""

import numpy as np

from venueplanner.drawing.scene import Scene
from venueplanner.gui.plan.seat_maps import shown_map, usable_analysis
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue.selection import Selection

_MOST_APS = 4


def describe(workspace: Workspace, scene: Scene, thing: Selection) -> str:
    venue = workspace.venue
    for seat in thing.seats.tolist():
        return "\n".join(_seat_lines(workspace, scene, seat))
    for ap in thing.aps:
        return f"{venue.aps[ap].name}, {venue.aps[ap].z_m:g} m up"
    for obstacle in (venue.obstacles[index] for index in thing.obstacles):
        heights = f"from {obstacle.bottom_m:g} to {obstacle.top_m:g} m up"
        return f"{obstacle.name}, {heights}, {obstacle.material}"
    for mount in (venue.mounts[index] for index in thing.mounts):
        return f"{mount.name}, from {mount.bottom_m:g} to {mount.top_m:g} m up"
    return ""


def run_summary(workspace: Workspace, seat: int) -> str:
    """Empty unless the seat's user is in a current run."""
    run = workspace.current_run
    for user in np.flatnonzero(run.seat == seat).tolist() if run else ():
        assert run is not None
        result = run.allocation
        if not result.served[user]:
            return f"Unserved in this run: {result.fault[user]}"
        partner = result.partner[user]
        pair = (
            f", {result.role[user]} in a pair with {run.venue.seats.id[run.seat[partner]]}"
            if partner >= 0
            else ""
        )
        rate_mbps = result.rate[user] * run.settings.bandwidth_mhz
        path = "" if run.has_los[user] else " by a scattered path"
        return f"{rate_mbps:,.0f} Mbit/s from {run.ap_names[result.ap[user]]}{path}{pair}"
    return ""


def _seat_lines(workspace: Workspace, scene: Scene, seat: int) -> list[str]:
    seats, analysis = workspace.venue.seats, usable_analysis(workspace)
    lines = [
        f"Seat {seats.id[seat]}, floor {seats.z_m[seat]:.2f} m"
        + ", empty" * (not seats.occupied[seat])
    ]
    if analysis and analysis.coverage.clear:
        found = analysis.coverage
        chances = [(p[seat], ap.name) for p, ap in zip(found.p_by_ap, found.venue.aps, strict=True)]
        lines.append(f"Any AP in sight: {found.p_any[seat]:.0%}")
        lines += [f"    {name}: {p:.0%}" for p, name in sorted(chances, reverse=True)[:_MOST_APS]]
    if (
        scene.seat_map
        and shown_map(workspace) not in ("any", "one", "floor", "run")
        and workspace.venue.aps
    ):
        scale = scene.seat_map.scale
        lines.append(f"{scale.title}: {scale.label(round(float(scene.seat_map.values[seat]), 2))}")
    return [*lines, *filter(None, [run_summary(workspace, seat)])]
