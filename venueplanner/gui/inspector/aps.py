"""What the inspector says of the selected APs, and the buttons that aim them."""

from PySide6.QtWidgets import QWidget

from venueplanner.gui.commands.editing import aim_automatically
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, label, row
from venueplanner.venue.aims import aim_of
from venueplanner.venue.siting import local_floor_m, misplaced_aps
from venueplanner.workspace.kinds import VERDICT

_MOST_WARNINGS = 3


class Misplaced(QWidget):
    """The selected APs that are under the floor or outside the room; with no selection, all."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.words = label(role="warning")
        self.setLayout(column(self.words))

    def refresh(self) -> None:
        chosen, found = self._workspace.selection, misplaced_aps(self._workspace.venue)
        lines = [words for ap, words in found.items() if not chosen or ap in chosen.aps]
        if len(lines) > _MOST_WARNINGS:
            lines[_MOST_WARNINGS:] = [f"The AP list marks {len(lines) - _MOST_WARNINGS} more."]
        self.words.setText("\n".join(lines))
        self.setVisible(bool(lines))


class Aiming(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.spot_button = button(
            "Aim at a spot", "Then click the spot on the plan.", lambda: workspace.view(tool="aim")
        )
        self.automatic_button = button(
            "Aim automatically",
            "Towards the seats that are near, wherever the AP is moved.",
            lambda: aim_automatically(workspace),
        )
        self.setLayout(row(self.spot_button, self.automatic_button))


def ap_lines(workspace: Workspace, index: int) -> list[str]:
    venue, verdict = workspace.venue, workspace.current(VERDICT)
    ap, lines = venue.aps[index], []
    if (over_m := ap.z_m - local_floor_m(venue, ap.xyz_m)) >= 0:
        lines.append(f"{over_m:.1f} m above the floor beneath it.")
    if ap.facing_deg is None or ap.tilt_deg is None:
        facing_deg, tilt_deg = aim_of(venue, ap)
        lines.append(f"Aims itself: facing {facing_deg:.0f}°, tilt {round(tilt_deg)}°.")
    if verdict is not None:
        lines.append(
            f"Channel {verdict.aps[index].channel}, {verdict.by_ap.clients[index]:.1f} clients, "
            f"{verdict.by_ap.load[index]:.0%} load."
        )
    return lines
