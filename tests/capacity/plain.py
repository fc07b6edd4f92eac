"""A full house read plainly and slowly, on the plain reading of the paths."""

import math

import numpy as np

from tests.propagation.plain import Room, rate_mbps


def array_factor(ap, steered, direction, settings):
    """The elements' fields, summed one by one."""
    facing, tilt = math.radians(ap.facing_deg), math.radians(ap.tilt_deg)
    ahead = [math.cos(facing) * math.cos(tilt), math.sin(facing) * math.cos(tilt), -math.sin(tilt)]
    across = np.array([-math.sin(facing), math.cos(facing), 0])
    columns, rows = np.mgrid[: settings.panel_columns, : settings.panel_rows].reshape(2, -1, 1)
    half_wavelengths = columns * across + rows * np.cross(ahead, across)
    return abs(np.exp(1j * math.pi * half_wavelengths @ (direction - steered)).mean()) ** 2


def snapshot(venue, settings, seats, orientations):
    """A dictionary for each user. Every AP of the venue has its aim and channel."""
    room = Room(venue, settings)
    users = [{"paths": room.paths(*each)} for each in zip(seats, orientations, strict=True)]
    for user in users:
        user["paths"].sort(key=lambda path: -path["signal_dbm"])
        user["links"] = [path for path in user["paths"] if path["signal_dbm"] >= -68]

    clients = [[] for _ in venue.aps]
    linked = [user for user in users if user["links"]]
    for user in sorted(linked, key=lambda user: -user["links"][0]["signal_dbm"]):
        for path in user["links"]:
            if len(clients[path["ap"]]) < settings.max_clients:
                user["serving"] = path
                clients[path["ap"]].append(path)
                break

    found = []
    for user in users:
        if not (own := user.get("serving")):
            found.append(
                {"ap": -1, "signal_dbm": np.nan, "sinr_db": np.nan, "phy_mbps": 0, "mbps": 0}
            )
            continue
        heard_mw = 10 ** (settings.channel_noise_dbm / 10)
        for path in user["paths"]:
            other = venue.aps[path["ap"]]
            if path["ap"] != own["ap"] and other.channel == venue.aps[own["ap"]].channel:
                antennas = settings.device_antennas
                gain = antennas if path["arrival"] @ own["arrival"] >= 1 - 2 / antennas else 1
                steered_dbm = settings.eirp_limit_dbm - path["roll_off_db"] + path["gain_db"]
                power_mw = gain * 10 ** ((steered_dbm - settings.device_loss_db) / 10)
                for beam in clients[path["ap"]]:
                    factor = array_factor(other, beam["departure"], path["departure"], settings)
                    heard_mw += power_mw * factor / len(clients[path["ap"]])
        sinr_db = own["signal_dbm"] - 10 * math.log10(heard_mw)
        phy_mbps = rate_mbps(-70.7 + sinr_db)
        mbps = phy_mbps / len(clients[own["ap"]]) * settings.efficiency
        found.append({
            "ap": own["ap"], "signal_dbm": own["signal_dbm"], "sinr_db": sinr_db,
            "phy_mbps": phy_mbps, "mbps": mbps,
        })  # fmt: skip
    return found
