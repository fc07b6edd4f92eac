"""An independent reading of blockage: one 3D segment for each sampled orientation."""

import numpy as np
import shapely
from scipy.stats import norm


def angles(count):
    return (np.arange(count) + 0.5) * 2 * np.pi / count


def weights(psi, facing_rad, settings):
    if settings.orientation == "uniform":
        return np.full(len(psi), 1 / len(psi))
    spread = np.radians(settings.orientation_spread_deg)
    density = sum(norm.pdf(psi + 2 * np.pi * k, facing_rad, spread) for k in range(-8, 9))
    return density * 2 * np.pi / len(psi)


def devices(venue, settings, seat, psi):
    x, y, z = venue.seats.xyz_m[seat]
    reach = settings.device_reach_m
    height = np.full(len(psi), z + settings.device_height_m)
    return np.c_[x + reach * np.cos(psi), y + reach * np.sin(psi), height]


def hits_bodies(start, end, seats_m, settings):
    """(rays, bodies), by solving for where each ray enters and leaves each endless cylinder."""
    step = (end - start)[:, None, :]
    offset = start[:, None, :2] - seats_m[None, :, :2]
    a = (step[..., :2] ** 2).sum(-1)
    b = (offset * step[..., :2]).sum(-1)
    c = (offset**2).sum(-1) - settings.body_radius_m**2
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.sqrt(b * b - a * c)
        enter, leave = np.maximum((-b - root) / a, 0), np.minimum((-b + root) / a, 1)
    z0, z1 = (start[:, None, 2] + t * step[..., 2] for t in (enter, leave))
    floor = seats_m[:, 2]
    return (
        (leave - enter > 1e-9)
        & (np.maximum(z0, z1) > floor)
        & (np.minimum(z0, z1) < floor + settings.body_height_m)
    )


def hits_obstacle(start, end, obstacle):
    rise = end[2] - start[0, 2]
    if rise == 0:
        span = (0, 1) if obstacle.bottom_m < end[2] < obstacle.top_m else (0, 0)
    else:
        heights = np.array([obstacle.bottom_m, obstacle.top_m])
        span = np.clip(np.sort((heights - start[0, 2]) / rise), 0, 1)
    if span[0] == span[1]:
        return np.zeros(len(start), bool)
    ends = np.stack([(start + t * (end - start))[:, :2] for t in span], axis=1)
    solid = shapely.make_valid(shapely.Polygon(obstacle.outline_m)).buffer(-1e-9)
    return shapely.intersects(shapely.linestrings(ends), solid)


def clear(venue, settings, seat, ap, psi):
    start, end = devices(venue, settings, seat, psi), np.array(ap.xyz_m, float)
    present = venue.seats.occupied.copy()
    present[seat] = True
    blocked = hits_bodies(start, end, venue.seats.xyz_m[present], settings).any(axis=1)
    for obstacle in venue.obstacles:
        blocked |= hits_obstacle(start, end, obstacle)
    return ~blocked


def clear_by_paper(venue, settings, seat, ap, psi):
    """Self-blockage and steps 1 to 5, by comparing bearings from the AP. It must be above."""
    start, at = devices(venue, settings, seat, psi), np.array(ap.xyz_m[:2])
    centre, device_z = venue.seats.xy_m[seat], start[0, 2]
    distance = np.linalg.norm(at - centre)
    blocked = np.c_[np.cos(psi), np.sin(psi)] @ (at - centre) < settings.body_radius_m
    bearing = np.arctan2(*(start[:, :2] - at).T[::-1])
    for other, (x, y, z) in enumerate(venue.seats.xyz_m):
        effective = (z + settings.body_height_m - device_z) / (ap.z_m - device_z) * distance
        to_ap = np.hypot(x - at[0], y - at[1])
        if (
            other != seat
            and venue.seats.occupied[other]
            and np.hypot(x - centre[0], y - centre[1]) <= effective
            and settings.body_radius_m < to_ap < distance - 1e-9
        ):
            off = np.angle(np.exp(1j * (bearing - np.arctan2(y - at[1], x - at[0]))))
            blocked |= np.abs(off) < np.arcsin(settings.body_radius_m / to_ap)
    for obstacle in venue.obstacles:
        blocked |= hits_obstacle(start, np.array(ap.xyz_m, float), obstacle)
    return ~blocked
