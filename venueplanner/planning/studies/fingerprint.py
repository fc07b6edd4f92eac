"""A digest of all that a study's runs depend on, by which a checkpoint is known as its own."""

import hashlib
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from venueplanner.core.declared import specs
from venueplanner.core.settings import FULL_HOUSE, RADIO, RUN, SEARCH, Settings
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study

# The oldest release whose runs equal today's. Raise it when a change alters any result.
SAME_RESULTS_SINCE = "1.0.0"

# The fields of that release, in its order. Later ones count only when they are not at their
# defaults, so that its checkpoints still resume.
_FIRST_FIELDS = {
    "AccessPoint": "name x_m y_m z_m facing_deg pinned",
    "Obstacle": "name outline_m bottom_m top_m kind",
    "StudyPlan": "runs methods sweep values layouts",
    "Settings": "method active_users users min_rate seed blockage body_radius_m body_height_m "
    "device_height_m device_offset_m orientation orientation_spread_deg total_power_dbm rf_chains "
    "antennas min_antennas device_antennas carrier_ghz bandwidth_mhz noise_dbm scattered_paths "
    "los_exponent nlos_exponent eirp_limit_dbm oxygen_loss_db_per_km mwcs_start "
    "correlation_weight start_temperature stop_temperature cooling steps_per_temperature "
    "dc_tolerance power_solver effort",
}


def fingerprint(study: Study | HouseStudy) -> str:
    """The number of runs is left out, so that a study can grow."""
    venue, settings, plan = study.venue, study.settings, replace(study.plan, runs=1)
    if isinstance(study, HouseStudy):
        settings = replace(_without(settings, RUN, RADIO, SEARCH), seed=settings.seed)
        settings = replace(settings, required_share=Settings.required_share)  # it only judges
        results = f"{SAME_RESULTS_SINCE}, a full house"
    else:
        plan = replace(plan, methods=plan.methods or (settings.method,))
        settings = replace(_without(settings, FULL_HOUSE), method=plan.methods[0])
        results = SAME_RESULTS_SINCE
    described = (results, settings, plan, venue.obstacles)
    digest = hashlib.sha256(_text(described).encode())
    facings_deg = np.array([ap.facing_deg for ap in venue.aps], dtype=float)
    seats = venue.seats
    for array in (
        *(seats.xyz_m, venue.seat_facings_rad(), seats.occupied, seats.picked),
        *(venue.ap_positions_m(), facings_deg),
    ):
        digest.update(array.tobytes())
    if any(ap.tilt_deg is not None or ap.channel is not None for ap in venue.aps):
        digest.update(repr([(ap.tilt_deg, ap.channel) for ap in venue.aps]).encode())
    return digest.hexdigest()[:32]


def _without(settings: Settings, *groups: str) -> Settings:
    """With these groups, which play no part, at their defaults."""
    names = [name for name, spec in specs(Settings).items() if spec.group in groups]
    return replace(settings, **{name: getattr(Settings, name) for name in names})


def _text(value: Any) -> str:
    """What `repr` gives, less the later fields that are at their defaults."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))}{',' * (len(value) == 1)})"
    if not is_dataclass(value):
        return repr(value)
    kind = type(value).__name__
    first = _FIRST_FIELDS[kind].split()
    changed = {each.name for each in fields(value) if getattr(value, each.name) != each.default}
    names = [*first, *sorted(changed.difference(first))]
    return f"{kind}({', '.join(f'{name}={_text(getattr(value, name))}' for name in names)})"
