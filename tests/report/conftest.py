import pytest

from venueplanner import Project, Settings, read_venue
from venueplanner.core.assets import SAMPLES
from venueplanner.report.content import gather


@pytest.fixture(scope="session")
def classroom():
    return Project(read_venue(SAMPLES["Classroom"]), Settings(users=6, active_share=0.5))


@pytest.fixture(scope="session")
def hall():
    """The content of a report whose requirement is not met, and whose APs pass their limit."""
    venue = read_venue(SAMPLES["Lecture hall"])
    return gather(Project(venue, Settings(total_power_dbm=40, active_share=0.2)))
