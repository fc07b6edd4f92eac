"""Spawned processes, and a Dask cluster on loopback."""

import multiprocessing
import os
import socket
import sys
import threading
from functools import partial

import pytest

from tests.studies.chores import Log, die_on, raise_on, sleep
from tests.studies.test_study import HALL, PLAN, SETTINGS, run_here
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.planning.studies import cluster
from venueplanner.planning.studies.runner import run_study
from venueplanner.planning.studies.workers import run_tasks


@pytest.fixture(scope="module")
def expected():
    return run_here()


def test_the_result_does_not_depend_on_the_workers(expected):
    assert run_study(HALL, SETTINGS, PLAN, workers=2) == expected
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


def test_a_cluster_gives_the_same_study_even_when_a_worker_is_killed(expected, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CENSUS_S", 0)
    with distributed.LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as local:  # fmt: skip
        address, victims = local.scheduler_address, [local.workers[0].pid]

        def kill_one(step):
            if victims and len(step.partial.trials) >= 3:
                os.kill(victims.pop(), 9)

        study = run_study(HALL, SETTINGS, PLAN, scheduler=address, progress=kill_one)
        assert study == expected
        assert not victims
        assert "left the cluster" in study.notes[0]

        log = Log()
        run_tasks(partial(raise_on, 1), range(3), log, scheduler=address)
        assert (log.results, log.failures) == ({0: 0, 2: 4}, {1: "ValueError: 1"})


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            run_study(HALL, SETTINGS, PLAN, scheduler=address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"venueplanner\[cluster\]"):
        run_study(HALL, SETTINGS, PLAN, scheduler="never used")
