"""The traced model read plainly and slowly, sharing no code with the product."""

import cmath
import itertools
import math

import numpy as np
import shapely

MATERIALS = {
    "concrete": (5.24, 0.0462, 0.7822),
    "plasterboard": (2.73, 0.0085, 0.9395),
    "wood": (1.99, 0.0047, 1.0718),
    "glass": (6.31, 0.0036, 1.3394),
    "ceiling board": (1.48, 0.0011, 1.075),
    "metal": (1, 1e7, 0),
}
RATES = {-68: 385, -66: 770, -65: 962.5, -64: 1155, -63: 1540, -62: 1925, -61: 2310}
RATES |= {-59: 2502.5, -55: 3080, -54: 3850, -53: 4620}


def rate_mbps(signal_dbm):
    return max([rate for needed, rate in RATES.items() if signal_dbm >= needed], default=0)


def reflection_db(material, cos, ghz):
    real, c, d = MATERIALS[material]
    epsilon = real - 1j * c * ghz**d / (2 * math.pi * ghz * 1e9 * 8.854e-12)
    root = cmath.sqrt(epsilon - (1 - cos**2))
    te, tm = (cos - root) / (cos + root), (epsilon * cos - root) / (epsilon * cos + root)
    return 10 * math.log10((abs(te) ** 2 + abs(tm) ** 2) / 2)


def roll_off_db(ap, direction, settings):
    facing, tilt = math.radians(ap.facing_deg), math.radians(ap.tilt_deg)
    ahead = np.array([math.cos(facing), math.sin(facing), 0]) * math.cos(tilt)
    ahead[2] = -math.sin(tilt)
    across = np.array([-math.sin(facing), math.cos(facing), 0])
    phi = math.degrees(math.atan2(direction @ across, direction @ ahead))
    theta = math.degrees(math.asin(np.clip(direction @ np.cross(ahead, across), -1, 1)))
    width = settings.element_beamwidth_deg
    return min(12 * (phi / width) ** 2 + 12 * (theta / width) ** 2, settings.most_roll_off_db)


class Room:
    def __init__(self, venue, settings):
        self.venue, self.settings = venue, settings
        self.wavelength = 299_792_458 / (settings.carrier_ghz * 1e9)
        self.plans = [shapely.make_valid(shapely.Polygon(o.outline_m)) for o in venue.obstacles]
        self.cores = [plan.buffer(-1e-7) for plan in self.plans]
        shapely.prepare(self.plans + self.cores)

    def is_cut(self, a, b):
        for obstacle, core in zip(self.venue.obstacles, self.cores, strict=True):
            rise = (b[2] - a[2]) or 1e-30
            ends = (obstacle.bottom_m + 1e-7 - a[2]) / rise, (obstacle.top_m - 1e-7 - a[2]) / rise
            t0, t1 = max(min(ends), 0), min(max(ends), 1)
            if t0 < t1:
                p, q = (a + t0 * (b - a))[:2], (a + t1 * (b - a))[:2]
                if core.intersects(shapely.LineString([p, q + 1e-12])):
                    return True
        return False

    def bounces(self, ap, device):
        """(obstacle, point, normal). A reflection from within is found too, and is cut later."""

        def bounce(point, normal):
            a, b = (ap - point) @ normal, (device - point) @ normal
            if a * b <= 0 or min(abs(a), abs(b)) <= 1e-6:
                return None
            image = ap - 2 * a * normal
            return image + (device - image) * a / (a + b)

        for index, obstacle in enumerate(self.venue.obstacles):
            if obstacle.material == "absorber":
                continue
            corners, up = np.array(obstacle.outline_m), np.array([0, 0, 1.0])
            for z in (obstacle.bottom_m, obstacle.top_m):
                at = bounce(z * up, up)
                if at is not None and shapely.intersects_xy(self.plans[index], *at[:2]):
                    yield index, at, up
            for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
                if (width := math.dist(a, b)) < self.settings.narrowest_mirror_m:
                    continue
                along = (b - a) / width
                normal = np.array([along[1], -along[0], 0])
                at = bounce(np.append(a, 0), normal)
                level = at is not None and obstacle.bottom_m <= at[2] <= obstacle.top_m
                if level and 0 <= (at[:2] - a) @ along < width:
                    yield index, at, normal

    def bodies(self, points, seat):
        """[(seat, loss)] on the path through these points."""
        settings, seats = self.settings, self.venue.seats
        if settings.blockage == "none":
            return []
        present = np.flatnonzero(seats.occupied | (np.arange(len(seats)) == seat))
        x, y, floor = seats.xyz_m[present].T
        legs = list(itertools.pairwise(points))
        plans = [math.dist(a[:2], b[:2]) for a, b in legs]
        whole, found = sum(plans), []
        for leg, (a, b) in enumerate(legs):
            if plans[leg] < 1e-9:
                continue
            east, north, slope = (b - a) / plans[leg]
            along = (x - a[0]) * east + (y - a[1]) * north
            aside = (y - a[1]) * east - (x - a[0]) * north
            d1 = sum(plans[:leg]) + along
            d2, ray = whole - d1, a[2] + slope * along

            def edge(offset, slope, covers, d1=d1, d2=d2):
                way = np.hypot(d1, offset + slope * d1) + np.hypot(d2, offset - slope * d2)
                detour = np.maximum(way - math.hypot(whole, slope * whole), 0)
                size = math.pi / 2 * np.sqrt(math.pi * detour / self.wavelength)
                return np.arctan(np.where(covers, size, -size)) / math.pi

            radius, top = settings.body_radius_m, floor + settings.body_height_m
            level = edge(aside + radius, 0, aside > -radius) + edge(
                aside - radius, 0, aside < radius
            )
            upright = edge(top - ray, slope, ray < top) + edge(floor - ray, slope, ray > floor)
            loss = -20 * np.log10(1 - level * upright)
            counts = (along > 0) & (along < plans[leg]) & (loss >= settings.least_body_loss_db)
            found += zip(present[counts].tolist(), loss[counts].tolist(), strict=True)
        return found

    def paths(self, seat, psi):
        settings, found = self.settings, []
        reach = settings.device_offset_m or settings.body_radius_m
        held = [reach * math.cos(psi), reach * math.sin(psi), settings.device_height_m]
        device = self.venue.seats.xyz_m[seat] + held
        for index, ap in enumerate(self.venue.aps):
            start = np.array(ap.xyz_m)
            for via, at, normal in [(None, None, None), *self.bounces(start, device)]:
                points = [start, device] if via is None else [start, at, device]
                if any(map(self.is_cut, points[:-1], points[1:])):
                    continue
                length = sum(map(math.dist, points[:-1], points[1:]))
                departure = (points[1] - start) / math.dist(points[1], start)
                bodies = self.bodies(points, seat)
                body_loss = sum(loss for _, loss in bodies)
                gain = 20 * math.log10(self.wavelength / (4 * math.pi * length)) - body_loss
                gain -= settings.oxygen_loss_db_per_km * length / 1000
                if via is not None:
                    material = self.venue.obstacles[via].material
                    gain += reflection_db(material, abs(departure @ normal), settings.carrier_ghz)
                roll_off = roll_off_db(ap, departure, settings)
                device_db = 10 * math.log10(settings.device_antennas) - settings.device_loss_db
                found.append({
                    "ap": index, "via": via, "length_m": length, "gain_db": gain, "points": points,
                    "bodies": bodies, "body_loss_db": body_loss, "roll_off_db": roll_off,
                    "signal_dbm": settings.eirp_limit_dbm - roll_off + gain + device_db,
                    "departure": departure,
                    "arrival": (points[-2] - device) / math.dist(points[-2], device),
                })  # fmt: skip
        return found
