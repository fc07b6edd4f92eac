"""What a report's figures rest on, for the parts that it has."""

from venueplanner.report import wording
from venueplanner.report.allocation_wording import STATISTICAL_NOTE
from venueplanner.report.capacity_wording import CAPACITY_ASSUMPTIONS
from venueplanner.report.content import Content
from venueplanner.report.signal_wording import MEASURED, TRACED_ASSUMPTIONS


def small_print(content: Content) -> dict[str, list[str]]:
    """Sentences under their headings."""
    allocated = content.has_allocations
    statistical = allocated and content.settings.propagation == "statistical"
    house = bool(content.verdict or content.design or content.house_study)
    traced = house or bool(content.signal) or (allocated and not statistical)
    sections = {
        "What has been checked against measurements": [*MEASURED] * (traced or allocated),
        "Assumptions and limits": [
            *CAPACITY_ASSUMPTIONS * house,
            *TRACED_ASSUMPTIONS * traced,
            *wording.BLOCKAGE_ASSUMPTIONS * bool(content.coverage or content.placement),
            *wording.GENERAL_ASSUMPTIONS,
            *[STATISTICAL_NOTE] * statistical,
            *wording.ALLOCATION_ASSUMPTIONS * allocated,
        ],
        "How the layout was read": [*content.notes],
    }
    return {title: lines for title, lines in sections.items() if lines}
