"""On the first launch, a second process compiles the kernels that the user will want next."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from PySide6.QtCore import QTimer

from venueplanner.core.progress import compiling
from venueplanner.gui.state.workspace import Workspace


@contextmanager
def warming_up(workspace: Workspace) -> Iterator[None]:
    """Starts it once this process has had to compile and is done, and ends it with the block."""
    children: list[subprocess.Popen[bytes]] = []

    compiled = False

    def start_when_due() -> None:
        nonlocal compiled
        compiled |= compiling.is_set()
        if compiled and workspace.jobs.idle:  # sooner, it would delay the first colours
            poll.stop()
            with suppress(OSError):  # each kernel is then compiled on its first use
                words, nowhere = [sys.executable, "-P", "-m", __name__], subprocess.DEVNULL
                children.append(subprocess.Popen(words, stdout=nowhere, stderr=nowhere))

    poll = QTimer(workspace, interval=250)
    poll.timeout.connect(start_when_due)
    poll.start()
    try:
        yield
    finally:
        poll.stop()
        for child in children:
            child.kill()  # numba writes its cache atomically
            child.wait()


def _compile() -> None:
    """In the order of likely need."""
    import numpy as np

    import venueplanner as vp
    from venueplanner.blockage.caster import Caster
    from venueplanner.blockage.shadows import cast_shadows
    from venueplanner.core.assets import SAMPLES

    venue, settings = vp.read_venue(SAMPLES["Classroom"]), vp.Settings(users=12, rf_chains=4)
    shown = np.ones(len(venue.seats), dtype=bool)
    cast_shadows(Caster(venue, settings), venue.aps[0].xyz_m, shown, (0, 0), 1, (2, 2))
    vp.allocate(venue, settings)
    vp.place_aps(venue, settings, vp.PlacementGoal(count=1))
    vp.allocate(venue, vp.Settings(users=12, rf_chains=4, method="refined", effort=0.01))


if __name__ == "__main__":
    _compile()
