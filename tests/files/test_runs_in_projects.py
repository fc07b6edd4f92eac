from dataclasses import replace

import pytest

from venueplanner import Project, Settings, allocate, read_project, read_venue, save_project
from venueplanner.core.assets import SAMPLES
from venueplanner.core.settings import METHODS

SHAPES = {
    "one user": {"users": 1},
    "idle chains": {"users": 3},
    "pairs": {"users": 4, "rf_chains": 1},
    "rounds": {"users": 9, "rf_chains": 1},
    "some unserved": {"users": 4, "rf_chains": 1, "min_rate": 9},
    "nobody served": {"users": 3, "min_rate": 30},
    "no scattering": {"users": 4, "scattered_paths": 0, "min_rate": 0},
    "two antennas": {"users": 4, "rf_chains": 1, "antennas": 2, "total_power_dbm": 70},
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", METHODS)
def test_whatever_a_run_comes_to_it_opens_again(tmp_path, method, shape):
    venue = read_venue(SAMPLES["Classroom"])
    settings = replace(Settings(method=method, antennas=12, effort=0.01), **SHAPES[shape])
    project = Project(venue, settings, run=allocate(venue, settings))
    save_project(project, tmp_path / "a.venue.json")
    assert read_project(tmp_path / "a.venue.json") == project
