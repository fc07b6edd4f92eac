"""How far each assumption moves a verdict: the table in docs/capacity.md.

Run with `python -m benchmarks.capacity_sensitivity`. The samples' APs stay as they hang and are
aimed, one setting changes at a time, and each verdict is taken to ±0.5 points. A change in the
number of channels has them chosen afresh.
"""

from dataclasses import replace
from typing import Any

from venueplanner import Project, full_house, read_project
from venueplanner.core.assets import SAMPLE_PROJECTS

CHANGES: dict[str, dict[str, Any]] = {
    "As saved": {},
    "Active share 15%": {"active_share": 0.15},
    "Active share 7%": {"active_share": 0.07},
    "Demand 150 Mbit/s": {"demand_mbps": 150},
    "Efficiency 0.4": {"efficiency": 0.4},
    "Device loss 15 dB": {"device_loss_db": 15},
    "Device loss 5 dB": {"device_loss_db": 5},
    "People face any way": {"orientation": "uniform"},
    "Device in a pocket, 0.5 m up": {"device_height_m": 0.5},
    "Device held out, 0.45 m": {"device_offset_m": 0.45},
    "No bodies": {"blockage": "none"},
    "8 clients an AP": {"max_clients": 8},
    "One channel": {"channels": 1},
    "Panels of 4 by 4": {"panel_columns": 4, "panel_rows": 4},
}


def satisfied(project: Project, changes: dict[str, Any]) -> float:
    venue = project.venue
    if "channels" in changes:
        venue = replace(venue, aps=[replace(ap, channel=None) for ap in venue.aps])
    return full_house(venue, replace(project.settings, **changes), half_width=0.005).satisfied


def main() -> None:
    projects = {name: read_project(SAMPLE_PROJECTS[name]) for name in ("Lecture hall", "Arena")}
    print(
        "| Change |", " | ".join(f"{n}, {len(p.venue.aps)} APs" for n, p in projects.items()), "|"
    )
    for change, values in CHANGES.items():
        shares = (f"{satisfied(project, values):.0%}" for project in projects.values())
        print(f"| {change} |", " | ".join(shares), "|", flush=True)


if __name__ == "__main__":
    main()
