"""Where the icons, the sample venues and the state between launches are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "sample_venues").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"

SAMPLES = {
    "Lecture hall": _ROOT / "sample_venues" / "lecture_hall.csv",
    "Classroom": _ROOT / "sample_venues" / "classroom.csv",
    "Theatre": _ROOT / "sample_venues" / "theatre.venue.json",
    "Arena": _ROOT / "sample_venues" / "arena.csv",
}

# The same venues with their rooms, aimed APs and the traced channel. The window opens these.
SAMPLE_PROJECTS = {
    "Lecture hall": _ROOT / "sample_venues" / "projects" / "lecture_hall.venue.json",
    "Classroom": _ROOT / "sample_venues" / "projects" / "classroom.venue.json",
    "Theatre": _ROOT / "sample_venues" / "projects" / "theatre.venue.json",
    "Arena": _ROOT / "sample_venues" / "projects" / "arena.venue.json",
}


def state_folder() -> Path:
    """Where preferences, autosaves and unfinished studies are kept. It may not exist yet."""
    return Path(os.environ.get("VENUEPLANNER_HOME") or platformdirs.user_state_dir("venueplanner"))
