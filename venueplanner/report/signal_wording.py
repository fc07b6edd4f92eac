"""What the traced model assumes, and how far it has been checked."""

MEASURED = (
    "Paths without people have been checked against measurements in one building at 60 GHz. The "
    "strongest traced path is 2.8 dB RMS from the strongest measured one at 44 of 45 places, with "
    "one offset fitted, and 5.1 dB at the 11 of them that have no direct ray. One reflection does "
    "not reach the last place. The measurements are by Rastorgueva-Foi, Kaltiokallio, Ge, Turunen, "
    "Talvitie, Tan, Keskin, Wymeersch and Valkama, in Kampusareena, Tampere (arXiv 2312.13741).",
    "Body loss has not been checked against measurements. It is blockage model B of 3GPP "
    "TR 38.901, which is on the hopeful side: it gives 17 to 21 dB for one body on a link of 2 to "
    "5 m, where 24 to 26 dB has been measured (Dieng, Zaharia and El Zein, arXiv 2501.08647). We "
    "know of no measurement of a seated audience.",
    "Nor have absolute signal levels, materials other than concrete, the antennas, the device's "
    "loss or any rate been checked against measurements.",
)

TRACED_ASSUMPTIONS = (
    "A path is the direct ray, or one reflection off a smooth face of an obstacle. Nothing passes "
    "through an obstacle or bends round it, and floors and people do not reflect.",
    "Each person is a flat screen that weakens the paths through or near it. Losses add in dB.",
    "An AP is a flat panel that radiates the EIRP limit, less a roll-off away from its aim. The "
    "device aims along its strongest path, and loses a fixed amount to the hand and the case.",
    "Signal and single-link rate are of one 802.11ad downlink with the air to itself, by the best "
    "AP for each way that a person may face. Under −68 dBm there is no link.",
)
