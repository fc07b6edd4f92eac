"""The last chapter: what the figures rest on. Every report has it."""

from itertools import zip_longest

from venueplanner.core.declared import Spec, specs
from venueplanner.core.settings import (
    EQUIPMENT,
    FULL_HOUSE,
    PATHS,
    PEOPLE,
    RADIO,
    RUN,
    SEARCH,
    Settings,
)
from venueplanner.core.version import __version__
from venueplanner.report.content import Content
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.tables import add_table
from venueplanner.report.small_print import small_print
from venueplanner.report.table import Column, Table

_PLANNING, _ALLOCATING = (FULL_HOUSE, EQUIPMENT, PEOPLE, PATHS), (RUN, RADIO, SEARCH)


def basis(pages: Pages, content: Content) -> None:
    pages.chapter("Basis of the figures")
    for title, lines in small_print(content).items():
        pages.heading(title)
        pages.bullets(lines, size_px=10)
    if "settings" in content.options.parts:
        pages.heading(
            "Settings",
            f"To repeat this report, use Venue Planner {__version__} with this venue, these "
            f"settings and seed {content.settings.seed}.",
        )
        add_table(pages, _settings_table(content))


def _settings_table(content: Content) -> Table:
    """Those that the report's parts use, by group and in two halves."""
    cells = []
    for group in _PLANNING + _ALLOCATING * content.has_allocations:
        cells.append((group.upper(), ""))
        for name, spec in specs(Settings).items():
            value, default = getattr(content.settings, name), getattr(Settings, name)
            usual = f" (default: {_worded(spec, default)})" * (value != default)
            cells += [(spec.label, _worded(spec, value) + usual)] * (spec.group == group)
    half = (len(cells) + 1) // 2
    pairs = zip_longest(cells[:half], cells[half:], fillvalue=("", ""))
    columns = Column("setting", "Setting"), Column("value", "Value")
    return Table("Settings", 2 * columns, [left + right for left, right in pairs])


def _worded(spec: Spec, value: object) -> str:
    if value is None:
        return spec.automatic
    words = f"{value:,.10g}".replace("-", "−") if isinstance(value, float) else spec.label_of(value)
    return f"{words}{' ' * (spec.unit not in ('', '°'))}{spec.unit}"
