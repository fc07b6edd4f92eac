"""Exact blockage of the arena for one AP, against Mitsuba casting 360 rays a seat.

Needs the `bench` extra and a system LLVM. Run with `python -m benchmarks.blockage`.
"""

import drjit as dr
import mitsuba as mi
import numpy as np

from benchmarks.timing import median_s
from venueplanner.blockage.arcs import contains
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.person import device_positions_m
from venueplanner.core.assets import SAMPLES
from venueplanner.core.cores import CORES
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.venue.model import Venue

RAYS = 360
SIDES = 24


def crowd_scene(venue: Venue, settings: Settings) -> "mi.Scene":
    """Every body as a closed prism, all in one mesh."""
    angle_rad = np.arange(SIDES) * 2 * np.pi / SIDES
    ring_m = settings.body_radius_m * np.c_[np.cos(angle_rad), np.sin(angle_rad), np.zeros(SIDES)]
    body_m = np.concatenate([ring_m, np.add(ring_m, (0, 0, settings.body_height_m))])
    here, after = np.arange(SIDES), (np.arange(SIDES) + 1) % SIDES
    cap = np.c_[np.zeros(SIDES - 2, int), here[1:-1], here[2:]]
    sides = np.c_[here, after, after + SIDES], np.c_[here, after + SIDES, here + SIDES]
    body = np.concatenate([*sides, cap, cap + SIDES])
    corners_m = venue.seats.xyz_m[:, None] + body_m
    faces = body + len(body_m) * np.arange(len(venue.seats))[:, None, None]
    mesh = mi.Mesh("crowd", corners_m.size // 3, faces.size // 3)
    parameters = mi.traverse(mesh)
    parameters["vertex_positions"] = mi.Float(corners_m.ravel().astype(np.float32))
    parameters["faces"] = mi.UInt32(faces.ravel().astype(np.uint32))
    parameters.update()
    return mi.load_dict({"type": "scene", "crowd": mesh})


def main() -> None:
    mi.set_variant("llvm_ad_rgb")
    venue, settings = read_venue(SAMPLES["Arena"]), Settings()
    count, scene, caster = len(venue.seats), crowd_scene(venue, settings), Caster(venue, settings)
    seat = np.repeat(np.arange(count), RAYS)
    psi_rad = np.tile((np.arange(RAYS) + 0.5) * 2 * np.pi / RAYS, count)
    devices_m = mi.Point3f(
        device_positions_m(venue, settings, seat, psi_rad).T.astype(np.float32).copy()
    )

    def traced(ap_m: tuple[float, float, float]) -> np.ndarray:
        ray = mi.Ray3f(devices_m, dr.opaque(mi.Point3f, ap_m) - devices_m)
        ray.maxt = mi.Float(1)
        return scene.ray_test(ray, coherent=True).numpy()

    arranging_s = median_s(lambda: Caster(venue, settings))
    print(f"{count:,} seats; arranging them once takes {arranging_s * 1e3:.1f} ms")
    for ap_m in (venue.aps[0].xyz_m, venue.aps[8].xyz_m, (0.0, 0.0, 8.0)):
        agree = np.mean(contains(caster.arcs(ap_m), seat, psi_rad) != traced(ap_m))
        base_s = median_s(lambda ap_m=ap_m: traced(ap_m))
        ours_s = median_s(lambda ap_m=ap_m: caster.arcs(ap_m), 31)
        one_s = median_s(lambda ap_m=ap_m: caster.arcs(ap_m, cores=1), 31)
        print(
            f"AP at {ap_m}: Mitsuba {base_s * 1e3:.0f} ms; ours {ours_s * 1e3:.1f} ms on {CORES} "
            f"cores ({base_s / ours_s:.0f}x), {one_s * 1e3:.1f} ms on one; "
            f"{agree:.2%} of rays agree"
        )


if __name__ == "__main__":
    main()
