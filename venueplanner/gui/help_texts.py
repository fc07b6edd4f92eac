"""What the Help menu says."""

from venueplanner.core.version import __version__
from venueplanner.report.wording import CAVEATS, CREDIT

CONTROLS = """\
Zoom: the wheel. Ctrl+0 fits the venue.
Pan: drag with the right or middle button, or with Space held.

Select: click, or drag a box. Shift adds, and Ctrl takes away.
A row: double-click a seat. A section: Ctrl and double-click.
Move: drag the selection, or use the arrow keys (Shift for long steps).
Rotate or turn: drag the round handle (Shift for steps of 15°).
Aim an AP: select it, and drag its crosshair (Shift changes only the tilt).
Right-click for what can be done with the thing under the pointer.

In 3D: drag to orbit, and drag with the right button or with Shift to pan.
Drag an AP to move it, and its handles to raise or aim it.
Right-click an AP or a seat for the view from there.

Zoom in to see each seat's ring of clear and blocked directions.
Escape cancels a gesture, then the tool, then the selection."""

ABOUT = "\n\n".join([f"Venue Planner {__version__}", CREDIT, *CAVEATS])
