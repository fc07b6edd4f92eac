import pytest

from venueplanner.planning.design import layouts


@pytest.fixture
def hasty(monkeypatch):
    """One start, for tests of what a design may do and not of how good it is."""
    monkeypatch.setattr(layouts, "_MOST_STARTS", 1)
    for rounds in ("_EXPLORING", "_TUNING", "_ADAPTING"):
        small = tuple(each._replace(fewest_samples=300) for each in getattr(layouts, rounds))
        monkeypatch.setattr(layouts, rounds, small)
