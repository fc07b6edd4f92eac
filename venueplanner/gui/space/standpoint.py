"""Looking out from an AP or from a seat, and staying with it as it is edited."""

from dataclasses import replace

from PySide6.QtCore import QSizeF

from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.cameras import ap_camera, seat_camera
from venueplanner.venue.selection import Selection


def is_standpoint(thing: Selection) -> bool:
    return len(thing) == len(thing.aps) + len(thing.seats) == 1


class Standpoint:
    def __init__(self, scene: Scene, thing: Selection, size: QSizeF) -> None:
        self.thing, self._size = thing, size
        self._counts = len(scene.venue.aps), len(scene.venue.seats)
        self.camera = self._natural(scene)  # before the user looks around

    def name(self, scene: Scene) -> str:
        venue, thing = scene.venue, self.thing
        return (
            venue.aps[thing.aps[0]].name if thing.aps else f"seat {venue.seats.id[thing.seats[0]]}"
        )

    def followed(self, scene: Scene, camera: Camera) -> Camera | None:
        """The camera after a change of scene, or None once its index may mean another thing."""
        if self._counts != (len(scene.venue.aps), len(scene.venue.seats)):
            return None
        before, now = self.camera, self._natural(scene)
        self.camera, camera = now, replace(camera, pivot_m=now.pivot_m)
        is_in_hand = self.thing.aps or scene.selection == self.thing
        if is_in_hand and (now.facing_deg, now.tilt_deg) != (before.facing_deg, before.tilt_deg):
            return replace(camera, facing_deg=now.facing_deg, tilt_deg=now.tilt_deg)
        return camera

    def _natural(self, scene: Scene) -> Camera:
        if self.thing.aps:
            return ap_camera(scene, self._size, self.thing.aps[0])
        return seat_camera(scene, self._size, int(self.thing.seats[0]))
