"""The chapter for the installer."""

from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT
from venueplanner.report import capacity_tables
from venueplanner.report.content import Content
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.pdf.overlays import paint_setting_out
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import add_plan, add_space, scene_of
from venueplanner.report.pdf.tables import add_table
from venueplanner.venue.rooms import shell_of


def installation(pages: Pages, content: Content) -> None:
    parts, venue = content.options.parts, content.venue
    if not {"3d", "schedule"} & set(parts):
        return
    pages.chapter("Installation" if "schedule" in parts else "The venue")
    if "3d" in parts:
        cut = "The nearer walls and the ceiling are cut away." * bool(shell_of(venue))
        pages.heading("In three dimensions", cut)
        seat_map = maps.satisfied_map(content.verdict) if content.verdict else None
        add_space(pages, scene_of(content, seat_map))
    if "schedule" not in parts:
        return
    pages.heading(
        "Where the APs hang",
        "The figures along the top are x, and those down the right are y, in metres.",
    )
    scene = scene_of(content)
    tallest_px = pages.figure_px if scene.ap_names else pages.body.height() - 110
    add_plan(pages, scene, tallest_px, paint_setting_out)
    pages.heading(
        "Installer's schedule",
        f"Positions are of the antenna. The stage is at x {venue.stage_m[0]:.2f}, "
        f"y {venue.stage_m[1]:.2f}. z is the height above the datum of the floors, and the next "
        "column is that above the floor directly beneath. Facing runs anticlockwise from +x, so "
        "90° is up the page. Tilt is down from level, so 90° looks straight down.",
    )
    table = schedule_table(venue, content.aps)
    if content.verdict:
        load = capacity_tables.ap_load_table(content.verdict)
        table = table.beside(load.only("clients", "load_percent"))
    add_table(pages, table)
    if content.verdict:
        note = (
            "Clients is the mean number in a full house. Load is the share of an AP's airtime that "
            "their demand would take, so over 100% is too much."
        )
        pages.paragraph(note, LIGHT.muted, size_px=10)
