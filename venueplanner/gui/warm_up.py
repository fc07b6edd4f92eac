"""On the first launch, a second process compiles the kernels that the user will want next."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from PySide6.QtCore import QTimer

from venueplanner.core.progress import compiling
from venueplanner.gui.state.workspace import Workspace

_COMMAND = (sys.executable, "-P", "-m", "venueplanner", "compile", "--workers", "1")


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
                nowhere = subprocess.DEVNULL
                children.append(subprocess.Popen(_COMMAND, stdout=nowhere, stderr=nowhere))

    poll = QTimer(workspace, interval=250)
    poll.timeout.connect(start_when_due)
    poll.start()
    try:
        yield
    finally:
        poll.stop()
        for child in children:
            child.kill()  # a kernel is cached whole or not at all
            child.wait()
