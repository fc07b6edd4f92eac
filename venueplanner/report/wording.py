"""The credit and the caveats that go with every result."""

POORLY_SERVED = 0.5  # headlines count the seats whose P(any AP) is under this

CREDIT = (
    "The allocation method is that of F. Barghikar, F. S. Tabataba and M. Naderi Soorki, “Resource "
    "Allocation for mmWave-NOMA Communication through Multiple Access Points Considering Human "
    "Blockages”, arXiv:2005.13182."
)
TRACED = "Traced channel: every path follows the room, the bodies and each AP's aim."
MODELLED = (
    "These figures are modelled on traced paths, and not surveyed. The loss to bodies has not been "
    "checked against measurements, and is on the hopeful side. The last chapter says what has been."
)
CAVEATS = (
    "Path loss has been checked against one set of measurements. The loss to bodies has not, and "
    "is on the hopeful side.",
    "NOMA is a research scheme and no part of 802.11ad, so its rates are a what-if.",
)
GENERAL_ASSUMPTIONS = (
    "How people turn is an assumption: we know of no measurement of it.",
    "Lengths are metres. Heights share the datum of the floors, and angles run anticlockwise from "
    "+x, which is to the right on the plans.",
)
BLOCKAGE_ASSUMPTIONS = (
    "For line of sight, each occupied seat holds an upright cylinder, which blocks a ray fully or "
    "not at all. Its flat top is wider than a head.",
)
ALLOCATION_ASSUMPTIONS = (
    CAVEATS[1],
    "The allocation's rates are Shannon rates, with perfect channel knowledge and no protocol "
    "overhead. An allocation is one random snapshot, and a study gives the expectation.",
    CREDIT,
)
