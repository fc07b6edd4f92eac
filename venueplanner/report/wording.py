"""The credit and the caveats that go with every result."""

POORLY_SERVED = 0.5  # headlines count the seats whose P(any AP) is under this

CREDIT = (
    "The allocation method is that of F. Barghikar, F. S. Tabataba and M. Naderi Soorki, “Resource "
    "Allocation for mmWave-NOMA Communication through Multiple Access Points Considering Human "
    "Blockages”, arXiv:2005.13182."
)
CAVEATS = (
    "The model has not been checked against radio measurements.",
    "NOMA is a research scheme and no part of 802.11ad, so its rates are a what-if.",
)
ASSUMPTIONS = (
    "Each occupied seat holds an upright cylinder, which blocks a ray fully or not at all. Its "
    "flat top is wider than a head.",
    "How people turn is an assumption: we know of no measurement of it.",
    "Scattered paths are drawn at random. They are not traced through the room.",
    "Rates are Shannon rates with perfect channel knowledge and no protocol overhead.",
    "An allocation is one random snapshot. A study gives the expectation.",
    "The 802.11ad figures are ceilings: one link at the EIRP limit, with no sharing, interference "
    "or fading.",
    "Lengths are metres. Heights share the datum of the floors, and angles run anticlockwise from "
    "+x, which is to the right on the plans.",
)
