import numpy as np
import pytest

from tests.blockage import ray_caster
from tests.blockage.test_arcs import CASES
from venueplanner.blockage.causes import CLEAR
from venueplanner.blockage.coverage import coverage
from venueplanner.blockage.explanation import explain
from venueplanner.blockage.section import section_along
from venueplanner.blockage.shadows import cast_shadows
from venueplanner.core.settings import Settings

PSI = ray_caster.angles(90)
HELD_OUT = {"device_offset_m": 0.29}  # off the body's own edge, where every pixel is half in shadow


@pytest.mark.parametrize("model", ["exact", "paper"])
@pytest.mark.parametrize("name", ["raked", "obstacles", "slab", "low AP"])
def test_each_device_is_in_shadow_exactly_where_its_arcs_are_blocked(name, model):
    venue, settings = CASES[name][0], Settings(blockage=model, **HELD_OUT)
    found, shown = coverage(venue, settings), np.ones(len(venue.seats), bool)
    for index, ap in enumerate(venue.aps):
        picture = cast_shadows(found.caster, ap.xyz_m, shown, (-3, 9), 0.005, (1400, 1200))
        dark = np.maximum(picture.of_bodies, picture.of_obstacles) > 127
        wrong = 0
        for seat in range(len(shown)):
            x_m, y_m, _ = ray_caster.devices(venue, settings, seat, PSI).T
            shaded = dark[((9 - y_m) / 0.005).astype(int), ((x_m + 3) / 0.005).astype(int)]
            wrong += (shaded == found.is_clear(np.full(len(PSI), seat), PSI)[:, index]).sum()
        assert wrong / len(PSI) / len(shown) < 0.01


@pytest.mark.parametrize("name", ["obstacles", "balcony"])
def test_the_side_view_cuts_the_ray_with_what_is_blamed(name):
    venue, settings = CASES[name][0], Settings(**HELD_OUT)
    found = coverage(venue, settings)
    for seat in range(0, len(venue.seats), 5):
        explanation = explain(found, seat, 0)
        for psi, device_m in zip(PSI, ray_caster.devices(venue, settings, seat, PSI), strict=True):
            section, hit = (
                section_along(venue, settings, seat, np.array([device_m, venue.aps[0].xyz_m])),
                set(),
            )
            for cut in section.cuts:
                span = np.clip([cut.near_m, cut.far_m], 0, section.length_m) / section.length_m
                ray_m = device_m[2] + span * (venue.aps[0].z_m - device_m[2])
                if span[0] < span[1] and ray_m.max() > cut.bottom_m and ray_m.min() < cut.top_m:
                    hit.add(cut.cause)
            assert explanation.cause_at(psi) in (hit or {CLEAR})
