import sys

from venueplanner.core.progress import compiling
from venueplanner.gui import warm_up


def test_the_rest_is_compiled_only_once_the_window_has_had_to(user, monkeypatch, tmp_path):
    started = tmp_path / "started"
    script = "import sys, time; open(sys.argv[1], 'w'); time.sleep(3600)"
    monkeypatch.setattr(warm_up, "_COMMAND", (sys.executable, "-c", script, started))
    with warm_up.warming_up(user.workspace):  # its end kills the child, or this would hang
        user.qtbot.wait(600)
        assert not started.exists()
        compiling.set()
        try:
            user.qtbot.waitUntil(started.exists, timeout=30_000)
        finally:
            compiling.clear()
