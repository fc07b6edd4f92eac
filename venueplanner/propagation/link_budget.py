"""The signal map under the name that the report still uses."""

from venueplanner.blockage.coverage import Coverage
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.propagation.tracker import signal_map

LinkBudget = SignalMap


def link_budget(found: Coverage) -> SignalMap:
    return signal_map(found.venue, found.settings)
