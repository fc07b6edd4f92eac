"""From a venue to a run, and what is read off the run."""

import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

from tests.allocation.plain import Model, plan_of, steering
from tests.allocation.support import audit, small_hall
from venueplanner.allocation import stages
from venueplanner.allocation.constraints import constraint_checks
from venueplanner.allocation.radiation import chain_pattern, peak_eirp_dbm, transmit_power_w
from venueplanner.allocation.rounds import threads as round_threads
from venueplanner.allocation.run import allocate, compare_methods
from venueplanner.blockage.coverage import coverage
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.settings import METHODS, Settings
from venueplanner.report.allocation_tables import comparison_table, user_table
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.seats import Seats

HALL = small_hall()
SETTINGS = Settings(users=9, rf_chains=3, antennas=32, effort=0.02)


@pytest.fixture(scope="module")
def run():
    return allocate(HALL, SETTINGS)


def test_a_run_passes_the_audit_and_follows_its_seed(run):
    audit(run.channel, SETTINGS, run.allocation)
    assert run == allocate(HALL, SETTINGS)
    assert run.channel != allocate(HALL, replace(SETTINGS, seed=1)).channel


def test_links_are_blocked_as_the_coverage_says(run):
    clear = coverage(HALL, SETTINGS).is_clear(run.seat, run.orientation_rad)
    assert clear.any() and not clear.all()
    assert (run.channel.is_clear == clear).all()
    assert run.has_los.tolist() == [clear[k, ap] for k, ap in enumerate(run.allocation.ap)]


def test_more_users_or_aps_leave_the_other_links_as_they_were(run):
    venue = replace(HALL, aps=(*HALL.aps, AccessPoint("Back", 0, 9, 4)))
    wider = allocate(venue, replace(SETTINGS, users=14))
    assert (wider.channel.gain[np.isin(wider.seat, run.seat), :2] == run.channel.gain).all()


def test_users_come_from_occupied_seats():
    venue = small_hall(occupied=np.arange(40) % 4 == 0, picked=np.arange(40) < 9)
    for changes, seats in (
        ({"users": None}, range(0, 40, 4)),  # the default number shrinks to fit
        ({"active_users": "everyone"}, range(0, 40, 4)),
        ({"active_users": "picked"}, [0, 4, 8]),
    ):
        assert allocate(venue, replace(SETTINGS, **changes)).seat.tolist() == list(seats)


def crowd(seats, aps):
    grid_m = np.column_stack(np.divmod(np.arange(seats), 250))
    return Venue(Seats.at(grid_m), tuple(AccessPoint(f"AP{n}", n, 0, 9) for n in range(aps)))


@pytest.mark.parametrize(
    ("venue", "changes", "cause"),
    [
        (replace(HALL, aps=()), {}, "no AP"),
        (Venue(aps=HALL.aps), {}, "no occupied seat"),
        (HALL, {"active_users": "picked"}, "No occupied seat is picked"),
        (HALL, {"users": 41}, "41 users is more than the venue's 40"),
        (replace(HALL, aps=(AccessPoint("Low", -2.1, 3, 1),)), {}, "Low is inside the person"),
        (crowd(50_001, 1), {"active_users": "everyone"}, "limit of 50,000"),
        (crowd(9_000, 256), {"users": 9_000}, "5,000,000 paths"),
        (crowd(1_000, 256), {"users": 1_000, "rf_chains": 64}, "the limit is 768"),
        (crowd(768, 6), {"users": 768, "rf_chains": 64, "antennas": 1024}, "the limit is 1 GB"),
    ],
)
def test_what_cannot_be_allocated_is_refused_before_any_work(venue, changes, cause):
    with pytest.raises(InputError, match=cause):
        allocate(venue, replace(SETTINGS, **changes), lambda step: pytest.fail("work began"))


def test_problems_name_seats():
    result = allocate(small_hall(id=[f"S{n}" for n in range(40)]), Settings(min_rate=30)).allocation
    assert result.problems[0].endswith("seat S10, seat S11 and 28 more.")


def test_progress_goes_through_the_stages_with_their_traces():
    steps = []
    traces = allocate(HALL, SETTINGS, steps.append).allocation.traces
    assert list(dict.fromkeys(step.stage for step in steps)) == [
        *(stages.DRAWING, stages.ASSIGNING, stages.SPLITTING, stages.ADMITTING, stages.POWERING)
    ]
    assert all(0 <= step.fraction <= 1 for step in steps)
    assert traces == tuple({step.stage: step.partial for step in steps if step.partial}.values())


@pytest.mark.parametrize("method", METHODS)
def test_a_cancel_is_obeyed_at_every_stage(method):
    settings, steps = replace(SETTINGS, method=method, users=5, rf_chains=2, antennas=8), []
    allocate(HALL, settings, steps.append)
    for stage in {step.stage for step in steps}:

        def cancel(step, stage=stage):
            if step.stage == stage:
                raise Cancelled

        with pytest.raises(Cancelled):
            allocate(HALL, settings, cancel)


def test_rounds_do_not_depend_on_the_threads_and_leave_none_behind(monkeypatch):
    settings = replace(SETTINGS, active_users="everyone", method="refined")
    threads, steps = set(threading.enumerate()), []
    monkeypatch.setattr(round_threads, "THREADS", 4)
    run = allocate(HALL, settings, lambda step: steps.append((step, threading.get_ident())))
    assert {thread for _, thread in steps} == {threading.get_ident()}
    assert steps[-1][0].stage.endswith("round 4 of 4") and steps[-1][0].fraction == 1

    def cancel(step):
        if "round" in step.stage:
            raise Cancelled

    with pytest.raises(Cancelled):
        allocate(HALL, replace(settings, effort=100), cancel)
    assert set(threading.enumerate()) <= threads
    monkeypatch.setattr(round_threads, "THREADS", 1)
    assert allocate(HALL, settings) == run


def test_compared_methods_are_what_each_gives_alone(run):
    runs = compare_methods(HALL, SETTINGS, ["paper", "refined", "tdma"])
    assert runs[0] == run
    assert runs[1] == allocate(HALL, replace(SETTINGS, method="refined"))
    assert runs[2].channel == run.channel
    gain = 100 * (runs[1].allocation.sum_rate / run.allocation.sum_rate - 1)
    assert comparison_table(runs).records()[1]["gain_percent"] == pytest.approx(gain)


def test_fairness_figures(run):
    result = replace(run.allocation, rate=np.array([0.0, 2.0, 4.0]))
    assert (result.min_rate, result.p5_rate, result.jain_index) == pytest.approx((0, 0.2, 0.6))


def test_each_check_notices_its_own_breach(run):
    result, slot = run.allocation, run.allocation.slots[0]
    assert all(met.all() for met in constraint_checks(run).values())
    for key, change in {
        "rate_ok": {"rate": result.rate / 100},
        "sic_ok": {"sic_margin": result.sic_margin - 1e-3},
        "antennas_ok": {"antennas": result.antennas // 8},
        "power_ok": {"slots": (replace(slot, power_w=2 * slot.power_w),)},
    }.items():
        broken = replace(run, allocation=replace(result, **change))
        assert [name for name, met in constraint_checks(broken).items() if not met.all()] == [key]
        assert any(row["checks"].startswith("broken") for row in user_table(broken).records())


def test_a_chains_pattern_points_at_its_users():
    run = allocate(HALL, replace(SETTINGS, blockage="none"))
    result = run.allocation
    assert {"single", "strong", "weak"} == set(result.role)
    for user, ap in enumerate(result.ap):
        azimuth_rad, gain = chain_pattern(run, user)
        psi_rad = run.orientation_rad[user]
        device_m = HALL.seats.xy_m[run.seat[user]] + 0.27 * np.array(
            [np.cos(psi_rad), np.sin(psi_rad)]
        )
        east_m, north_m = device_m - HALL.ap_positions_m()[ap, :2]
        towards = np.interp(np.arctan2(north_m, east_m) % (2 * np.pi), azimuth_rad, gain)
        group = plan_of(result.slots[0].schedule, 32)[ap][result.chain[user]]
        beam = Model(run.channel, SETTINGS).beam(ap, group)
        expected = abs(np.vdot(steering(32, run.channel.cos_aod[user, ap, 0]), beam)) ** 2
        assert towards == pytest.approx(expected, abs=0.3)


def test_on_a_traced_channel_the_pattern_points_at_its_user_and_eirp_has_the_elements_gain():
    settings = replace(SETTINGS, blockage="none", propagation="traced", users=4)
    run = allocate(HALL, settings)
    for user in np.flatnonzero(run.allocation.role == "single"):
        azimuth_rad, gain = chain_pattern(run, user)
        turn = 0.27 * np.exp(1j * run.orientation_rad[user])
        ray_m = HALL.seats.xy_m[run.seat[user]] - HALL.ap_positions_m()[run.allocation.ap[user], :2]
        towards_rad = np.angle(complex(*ray_m) + turn) % (2 * np.pi)
        assert np.interp(towards_rad, azimuth_rad, gain) == pytest.approx(32, abs=0.3)
    isotropic = replace(run, settings=replace(settings, element_gain_dbi=0))
    assert peak_eirp_dbm(run) - peak_eirp_dbm(isotropic) == pytest.approx(8)


def test_peak_eirp_agrees_with_a_scan_of_the_dense_beams(run):
    model, slot = Model(run.channel, SETTINGS), run.allocation.slots[0]
    scan = np.array([steering(32, cos) for cos in np.linspace(-1, 1, 4001)])
    for ap, groups in enumerate(plan_of(slot.schedule, 32)):
        analog = np.column_stack([model.beam(ap, group) for group in groups])
        # The paper writes the channel conjugated, so its precoder is too.
        beams = analog @ model.precoder(model.all_rows[:, ap, ap] @ analog, groups).conj()
        sent_w = [sum(run.allocation.power_w[k] for k, _ in group) for group in groups]
        peak_w = (np.abs(scan.conj() @ beams) ** 2 @ sent_w).max()
        assert peak_eirp_dbm(run)[ap] == pytest.approx(10 * np.log10(peak_w) + 30, abs=0.02)
        assert transmit_power_w(run)[ap] == pytest.approx(sum(sent_w))


def test_results_and_their_tables_load_no_solver():
    code = (
        "import sys, venueplanner.report.allocation_tables, venueplanner.report.study_tables, "
        "venueplanner.report.study_charts, venueplanner.planning.studies.checkpoint; "
        "print({'numba', 'scipy', 'cvxpy', 'distributed'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
