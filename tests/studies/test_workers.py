"""Spawned processes."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import pytest

from tests.studies.chores import Log, compile_a_while, die_on, raise_on, reply_at_length, sleep
from tests.studies.test_study import HALL, PLAN, SETTINGS, run_here
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.progress import compiling
from venueplanner.planning.studies.runner import run_study
from venueplanner.planning.studies.workers import run_tasks


def test_the_result_does_not_depend_on_the_workers():
    assert run_study(HALL, SETTINGS, PLAN, workers=2) == run_here()
    assert not multiprocessing.active_children()


def test_a_workers_error_is_reported():
    log = Log()
    run_tasks(partial(raise_on, 3), range(6), log, workers=2)
    assert log.results == {task: task**2 for task in (0, 1, 2, 4, 5)}
    assert log.failures == {3: "ValueError: 3"}


def test_a_task_that_kills_its_worker_fails_alone():
    log = Log()
    run_tasks(partial(die_on, [3]), range(12), log, workers=2)
    assert log.results == {task: task**2 for task in range(12) if task != 3}
    assert log.failures == {3: "Its worker process died twice."}
    assert "died" in log.notes[0]


def test_workers_that_always_die_stop_the_work():
    with pytest.raises(InputError, match="keep dying"):
        run_tasks(partial(die_on, range(99)), range(99), Log(), workers=2)


def test_a_cancel_ends_busy_workers():
    class Impatient(Log):
        def tick(self):
            raise Cancelled

    threads = threading.active_count()
    with pytest.raises(Cancelled):
        run_tasks(sleep, range(4), Impatient(), workers=2)
    assert not multiprocessing.active_children()
    assert threading.active_count() <= threads


def test_a_cancel_in_the_middle_of_a_reply_ends_the_workers():
    class Impatient(Log):
        def tick(self):
            if self.results:
                raise Cancelled

    with pytest.raises(Cancelled):
        run_tasks(reply_at_length, range(99), Impatient(), workers=2)
    assert not multiprocessing.active_children()


def test_a_worker_that_compiles_is_seen_to():
    seen, log = [], Log()
    log.tick = lambda: seen.append(compiling.is_set())
    run_tasks(compile_a_while, range(2), log, workers=2)
    assert any(seen) and not compiling.is_set()


SCRIPT = """
import sys, time
from functools import partial
from tests.studies.chores import Log, die_on
from venueplanner.planning.studies.workers import run_tasks
{start}
run_tasks(partial(die_on, list(range(9, 1_000_000))), range(4), Log(), workers=2)
"""


def script(tmp_path, start=""):
    """With no `__main__` guard, and far more work than a pipe holds."""
    (tmp_path / "script.py").write_text(SCRIPT.format(start=start))
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    return subprocess.Popen(
        [sys.executable, tmp_path / "script.py"], env=env, text=True, stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's & ignores it
    )  # fmt: skip


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_workers_that_die_while_they_start_end_the_work_with_advice(tmp_path):
    last_line = script(tmp_path).communicate(timeout=120)[1].splitlines()[-1]
    assert "InputError" in last_line and '__name__ == "__main__"' in last_line


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_ends_workers_that_are_stuck_while_they_start(tmp_path):
    stuck = "if __name__ != '__main__': print('stuck', file=sys.stderr); time.sleep(300)"
    process = script(tmp_path, stuck)
    assert "stuck" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt" in process.communicate(timeout=60)[1]  # open while any worker lives
