"""Traced paths and signal maps. Run with `python -m benchmarks.tracing`.

Each figure is the median wall time of several calls, after one that compiles and fills caches.
A signal map is the mean over 64 orientations of every person. The last part needs `sionna-rt`
and a system LLVM, named in DRJIT_LIBLLVM_PATH.
"""

from dataclasses import replace
from itertools import count

import numpy as np

from benchmarks.timing import median_s
from tests.propagation import rooms
from venueplanner import AccessPoint, Settings, Venue, read_project
from venueplanner.blockage.caster import Caster
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.propagation.tracer import Tracer
from venueplanner.propagation.tracker import SignalTracker, signal_map

SETTINGS = Settings()


def moving_s(venue: Venue, *, coarse: bool = False) -> float:
    """One update of a map whose first AP has moved again, as in a drag."""
    tracker, steps, (ap, *others) = SignalTracker(), count(1), venue.aps
    tracker.update(venue, SETTINGS)

    def move() -> None:
        moved = replace(ap, x_m=ap.x_m + 0.05 * next(steps))
        tracker.update(replace(venue, aps=(moved, *others)), SETTINGS, coarse=coarse)

    return median_s(move, 7)


def one_more_ap(arena: Venue) -> None:
    """Beside the exact arcs of the same AP. The more APs there are, the less a new one can win."""
    caster = Caster(arena, SETTINGS)
    arcs_s = median_s(lambda: caster.arcs(arena.aps[0].xyz_m), 15)
    print(f"One more AP over {len(arena.seats):,} seats; its exact arcs take {arcs_s * 1e3:.1f} ms")
    sixteen = arena.aps[:: max(len(arena.aps) // 16, 1)][:16]
    for name, venue in {
        "the first, with no room": replace(arena, aps=arena.aps[:1], obstacles=()),
        "the first, in the room": replace(arena, aps=arena.aps[:1]),
        "the 16th, in the room": replace(arena, aps=sixteen),
        f"the last of {len(arena.aps)}, in the room": arena,
    }.items():
        exact_s, coarse_s = moving_s(venue), moving_s(venue, coarse=True)
        print(
            f"  {name}: {exact_s * 1e3:.0f} ms, {exact_s / arcs_s:.1f}x the arcs; "
            f"a coarse map {coarse_s * 1e3:.1f} ms"
        )
    print(f"  all of them afresh: {median_s(lambda: signal_map(arena), 1):.2f} s")


def grandstand(rows: int, across: int, pillars: int) -> Venue:
    """Raked rows in a room that fits them, with square pillars at random and one AP."""
    half_m, depth_m, top_m = 0.3 * across + 2, rows + 5.0, 0.12 * rows + 0.2 * across
    places_m = np.random.default_rng(0).uniform((-half_m, 0), (half_m, depth_m), (pillars, 2))
    posts = [rooms.box("Pillar", x, y, x + 0.4, y + 0.4, top=top_m) for x, y in places_m]
    ap = AccessPoint("AP", 0.1, 1, top_m - 1, 90, tilt_deg=35)
    room = rooms.shell(-half_m, 0, half_m, depth_m, top_m)
    return Venue(rooms.rows(rows, across), [ap], (*room, *posts))


def scaling() -> None:
    """The room grows with the seats. Each time includes arranging the seats and faces."""

    def afresh_s(venue: Venue) -> float:
        changes = count()  # a setting that differs keeps the last arrangement from being reused
        oxygen = (Settings(oxygen_loss_db_per_km=15 + 1e-9 * change) for change in changes)
        return median_s(lambda: signal_map(venue, next(oxygen)), 3)

    for name, small, large in (
        ("seats", grandstand(32, 63, 0), grandstand(101, 200, 0)),
        ("obstacles", grandstand(32, 63, 15), grandstand(32, 63, 195)),
        ("obstacles", grandstand(32, 63, 195), grandstand(32, 63, 1995)),
    ):
        few, many = (len(getattr(venue, name)) for venue in (small, large))
        few_s, many_s = afresh_s(small), afresh_s(large)
        print(
            f"From {few:,} to {many:,} {name}: {few_s * 1e3:.0f} to {many_s * 1e3:.0f} ms, "
            f"{many_s / few_s:.1f}x the time"
        )


def beside_sionna(receivers: int = 300) -> None:
    """Direct rays and one reflection, with no bodies, in a room with a pillar; both ready built."""
    try:
        from sionna.rt import PathSolver

        from tests.propagation import sionna_room
    except ImportError as error:
        print(f"Sionna RT is not available ({error}), so there is nothing to set beside it.")
        return
    venue = sionna_room.pillared_room(receivers)
    scene, solver, tracer = (
        sionna_room.scene_of(venue),
        PathSolver(),
        Tracer(venue, sionna_room.SETTINGS),
    )
    users = np.arange(receivers), np.zeros(receivers), venue.ap_positions_m()
    ours_s = median_s(lambda: tracer.paths(*users), 15) / receivers
    print(
        f"One reflection, {len(tracer.paths(*users).ap):,} paths: {ours_s * 1e6:.2f} µs a receiver"
    )
    for name, rays in (("its default of a million", 10**6), ("only 10,000", 10**4)):
        theirs_s = median_s(lambda n=rays: sionna_room.solve(solver, scene, samples_per_src=n), 1)
        found = sum(map(len, sionna_room.solve(solver, scene, samples_per_src=rays)))
        print(
            f"  Sionna RT with {name} rays, {found:,} paths: "
            f"{theirs_s / receivers * 1e3:.2f} ms, {theirs_s / receivers / ours_s:,.0f}x"
        )


def main() -> None:
    hall = read_project(SAMPLE_PROJECTS["Lecture hall"]).venue
    print(f"A step of a drag in the hall, with its room: {moving_s(hall) * 1e3:.1f} ms")
    one_more_ap(read_project(SAMPLE_PROJECTS["Arena"]).venue)
    scaling()
    beside_sionna()


if __name__ == "__main__":
    main()
