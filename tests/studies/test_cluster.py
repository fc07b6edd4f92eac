"""A Dask cluster on loopback."""

import os
import signal
import socket
import subprocess
import sys
from functools import partial

import pytest

from tests.studies.chores import Log, raise_on
from tests.studies.test_study import HALL, PLAN, SETTINGS, run_here
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.planning.studies import cluster, workers
from venueplanner.planning.studies.house_runner import run_house_study
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.runner import run_study
from venueplanner.planning.studies.workers import run_tasks

distributed = pytest.importorskip("distributed")

SCHEDULER = """
import asyncio, distributed
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""


@pytest.fixture(scope="module")
def local():
    with distributed.LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as started:  # fmt: skip
        yield started


def test_a_workers_error_is_reported(local):
    log = Log()
    run_tasks(partial(raise_on, 1), range(3), log, scheduler=local.scheduler_address)
    assert (log.results, log.failures) == ({0: 0, 2: 4}, {1: "ValueError: 1"})


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ("patch('venueplanner.__version__', '0.9')", r"has venueplanner 0\.9"),
        ("patch('venueplanner.planning.studies.packed.source_digest', str)", r"\(source \), and"),
        ("patch.dict('sys.modules', venueplanner=None)", "has no venueplanner"),
    ],
)
def test_a_worker_on_another_release_is_refused(local, change, found):
    log = Log()
    with distributed.Client(local, set_as_default=False) as client:

        def on_workers(code):
            client.run(lambda: exec(f"import sys; from unittest.mock import patch; {code}"))

        on_workers(f"sys.change = {change}; sys.change.start()")
        try:
            with pytest.raises(InputError, match=rf"The worker tcp://127\.0\.0\.1.*{found}"):
                run_tasks(partial(raise_on, 1), range(3), log, scheduler=local.scheduler_address)
        finally:
            on_workers("sys.change.stop()")
    assert (log.results, log.failures) == ({}, {})


def test_a_cluster_gives_the_same_study_of_a_full_house(local):
    plan = StudyPlan(2, sweep="active_share", values=(0.2, 0.6))
    expected = run_house_study(HALL, SETTINGS, plan, workers=1)
    assert run_house_study(HALL, SETTINGS, plan, scheduler=local.scheduler_address) == expected


def test_a_cluster_gives_the_same_study_even_when_a_worker_is_killed(local, monkeypatch):
    monkeypatch.setattr(cluster, "CENSUS_S", 0.01)
    expected, victims = run_here(), [local.workers[0].pid]

    def kill_one(step):
        if victims and len(step.partial.trials) >= 3:
            os.kill(victims.pop(), 9)

    study = run_study(HALL, SETTINGS, PLAN, scheduler=local.scheduler_address, progress=kill_one)
    assert study == expected
    assert not victims
    assert "left the cluster" in study.notes[0]


@pytest.fixture
def scheduler(monkeypatch):
    """In a process of its own, with no worker. Gives that process and its address."""
    for name, seconds in {"CENSUS_S": 0.02, "SLOW_S": 0.5, "SILENT_S": 1.5, "CLOSE_S": 0.3}.items():
        monkeypatch.setattr(cluster, name, seconds)
    words = [sys.executable, "-c", SCHEDULER]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@pytest.mark.skipif(os.name != "posix", reason="needs SIGSTOP")
def test_a_scheduler_that_falls_silent_is_named_and_never_waited_on(scheduler, monkeypatch):
    process, address = scheduler

    steps = []

    def study(number=signal.SIGSTOP, cancel=False):
        """The signal is sent once the scheduler has answered."""

        def progress(step):
            if any(pool._connected.is_set() for pool in pools):
                process.send_signal(number)
                steps.append(step)
            if cancel and len(steps) > 3:
                raise Cancelled

        pools.clear()
        steps.clear()
        run_study(HALL, SETTINGS, PLAN, scheduler=address, progress=progress)

    pools = []
    monkeypatch.setattr(
        workers, "Cluster", lambda *a: pools.append(cluster.Cluster(*a)) or pools[-1]
    )
    with pytest.raises(InputError, match=f"at {address} has not answered for 1.5 s"):
        study()
    assert "has not answered for 0.5 s" in steps[-1].partial.notes[-1]

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Cannot reach"):
        patch.setattr(cluster, "CONNECT_S", 0.3)  # it takes the connection, and says nothing
        study()

    process.send_signal(signal.SIGCONT)
    with pytest.raises(Cancelled):
        study(cancel=True)

    process.send_signal(signal.SIGCONT)
    with pytest.raises(InputError, match="was lost"):
        study(signal.SIGKILL)
    assert not any(pool._thread.is_alive() for pool in pools)


def test_an_address_where_nothing_listens_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            run_study(HALL, SETTINGS, PLAN, scheduler=address)


def test_an_address_that_is_none_is_named():
    with pytest.raises(InputError, match="Cannot reach a Dask scheduler at post:"):
        run_study(HALL, SETTINGS, PLAN, scheduler="post://127.0.0.1")


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"venueplanner\[cluster\]"):
        run_study(HALL, SETTINGS, PLAN, scheduler="never used")
