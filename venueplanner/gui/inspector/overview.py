"""What the inspector shows while nothing is selected: the venue, its backdrop, and what to do."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from venueplanner.core.declared import Spec
from venueplanner.core.phrases import counted
from venueplanner.gui.plan.seat_maps import shown_map
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, holder, label, row, tipped
from venueplanner.gui.widgets.form import Form

_NAME = {"name": Spec("", "Name", "The title of reports.")}
_COLOURS = (
    "At 60 GHz one body blocks a link. Yellow seats most often have an AP in sight as their users "
    "turn, and purple ones least often."
)
_TO_DRAW = (
    "1. Open a seat layout, or put a picture of the hall underneath (Venue menu).\n"
    "2. Draw seats with the tools on the left.\n"
    "3. Drag an AP onto the plan."
)
_TO_EQUIP = (
    "1. If the floor is not flat, rake the seats (Venue menu).\n"
    "2. Move the stage if it is misplaced, and slide any balcony over the stalls.\n"
    "3. Fit a room, or draw one.\n"
    "4. Drag an AP onto the plan, or use Place APs."
)
_TO_PLAN = (
    "1. Drag or aim an AP, and watch the colours follow.\n"
    "2. Click a seat to see who blocks it.\n"
    "3. Under Capacity, state what the audience needs.\n"
    "4. Let Place APs find how many it takes.\n"
    "5. Press Run for a NOMA allocation.\n"
    "6. Export a report."
)


class Overview(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._sliding = False
        self.form = Form(_NAME, self._rename, workspace.guard)
        self.counts = label()
        self.opacity = tipped(QSlider(Qt.Orientation.Horizontal), "Of the backdrop.")
        self.opacity.setMaximum(100)
        self.opacity.valueChanged.connect(self._set_opacity)
        self.opacity.sliderPressed.connect(lambda: setattr(self, "_sliding", False))
        buttons = row(
            button(
                "Scale",
                "From two points and their distance.",
                lambda: workspace.view(tool="scale backdrop"),
            ),
            button(
                "Move",
                "Drag the backdrop into place.",
                lambda: workspace.view(tool="move backdrop"),
            ),
            button(
                "Remove",
                "Remove the backdrop.",
                lambda: workspace.edit_project("Remove backdrop", backdrop=None),
            ),
        )
        opacity = row(label("Opacity", wrap=False), self.opacity)
        self._backdrop = holder(column(label("Backdrop", "heading"), opacity, buttons))
        self._colours = holder(
            column(label("What the colours mean", "heading"), label(_COLOURS, "hint"))
        )
        self._steps = label(role="hint")
        # The inspector puts this last, after the room.
        self.guide = holder(column(self._colours, label("What to do next", "heading"), self._steps))
        self.setLayout(column(self.form, self.counts, self._backdrop))

    def refresh(self) -> None:
        venue, backdrop = self._workspace.venue, self._workspace.project.backdrop
        self.form.show_values({"name": venue.name})
        empty = int((~venue.seats.occupied).sum())
        parts = [
            counted(len(venue.seats), "seat") + f" ({empty:,} empty)" * bool(empty),
            counted(len(venue.aps), "AP"),
        ]
        self.counts.setText(
            ", ".join(parts + [counted(len(venue.obstacles), "obstacle")] * bool(venue.obstacles))
        )
        self._colours.setVisible(bool(len(venue.seats)) and shown_map(self._workspace) == "any")
        self._steps.setText(
            _TO_DRAW if not len(venue.seats) else _TO_PLAN if venue.aps else _TO_EQUIP
        )
        self._backdrop.setVisible(backdrop is not None)
        if backdrop is not None:
            self.opacity.blockSignals(True)
            self.opacity.setValue(round(100 * backdrop.opacity))
            self.opacity.blockSignals(False)

    def _rename(self, key: str, name: str) -> None:
        self._workspace.edit("Rename venue", lambda venue: replace(venue, name=name))

    def _set_opacity(self, percent: int) -> None:
        if (backdrop := self._workspace.project.backdrop) is not None:
            merge, self._sliding = self._sliding, self.opacity.isSliderDown()
            faded = replace(backdrop, opacity=percent / 100)
            self._workspace.edit_project(
                "Backdrop opacity", merge=merge and self._sliding, backdrop=faded
            )
