"""The same room in Sionna RT, which needs a system LLVM named in DRJIT_LIBLLVM_PATH."""

import mitsuba as mi
import numpy as np
from sionna import rt

from tests.propagation import rooms
from venueplanner import AccessPoint, Seats, Settings, Venue
from venueplanner.blockage.person import device_positions_m

SETTINGS = Settings(blockage="none", oxygen_loss_db_per_km=0)  # Sionna has no bodies or oxygen


def pillared_room(receivers, seed=0):
    rng = np.random.default_rng(seed)
    seats = Seats.at(rng.uniform((-4.5, 3.5, 0), (4.5, 11.5, 2), (receivers, 3)))
    obstacles = (*rooms.shell(-5, 0, 5, 12, ceiling="wood"), rooms.box("Pillar", 0.4, 2, 1.4, 3))
    return Venue(seats, [AccessPoint("AP", -0.7, 0.8, 4.3)], obstacles)


def scene_of(venue):
    """Every obstacle must have four corners, anticlockwise."""
    sides = [[(i, (i + 1) % 4, (i + 1) % 4 + 4), (i, (i + 1) % 4 + 4, i + 4)] for i in range(4)]
    triangles = np.vstack([*sides, (0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7)])
    scene, objects = rt.load_scene(), []
    for obstacle in venue.obstacles:
        corners = [
            (*xy, z) for z in (obstacle.bottom_m, obstacle.top_m) for xy in obstacle.outline_m
        ]
        mesh = mi.Mesh(obstacle.name, len(corners), len(triangles))
        parameters = mi.traverse(mesh)
        parameters["vertex_positions"] = mi.Float(np.float32(corners).ravel())
        parameters["faces"] = mi.UInt32(triangles.ravel().astype(np.uint32))
        parameters.update()
        # Sionna's walls are slabs, and one so thick reflects as a half-space does.
        material = rt.ITURadioMaterial(f"{obstacle.name}-stuff", obstacle.material, thickness=2.0)
        objects.append(rt.SceneObject(mi_mesh=mesh, name=obstacle.name, radio_material=material))
    scene.edit(add=objects)
    scene.frequency = SETTINGS.carrier_ghz * 1e9
    both_ways = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="VH")
    scene.tx_array = scene.rx_array = both_ways
    scene.add(rt.Transmitter("AP", mi.Point3f(*venue.aps[0].xyz_m)))
    count = len(venue.seats)
    for seat, at in enumerate(
        device_positions_m(venue, SETTINGS, np.arange(count), np.zeros(count))
    ):
        scene.add(rt.Receiver(f"seat-{seat}", mi.Point3f(*at.tolist())))
    return scene


def solve(solver, scene, **options):
    """Each receiver's rows of (length, gain in dB), shortest first."""
    paths = solver(scene, max_depth=1, refraction=False, **options)
    power = sum(part.numpy().astype(float) ** 2 for part in paths.a).sum(axis=(1, 2, 3)) / 2
    lengths, valid = paths.tau.numpy()[:, 0] * 299_792_458.0, paths.valid.numpy()[:, 0]
    found = [np.c_[lengths[i, own], 10 * np.log10(power[i, own])] for i, own in enumerate(valid)]
    return [rows[rows[:, 0].argsort()] for rows in found]
