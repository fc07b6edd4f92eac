"""Checking whatever the window holds as current, or exports, against a fresh computation."""

import json
from dataclasses import replace

import numpy as np
import openpyxl
import pypdfium2
import pytest
from PySide6.QtGui import QImage

import venueplanner as vp
from venueplanner.capacity.verdict import sharp_seat_samples
from venueplanner.drawing.pictures import save_picture
from venueplanner.gui import dialogs
from venueplanner.gui.plan.scenes import paths_of, scene_of
from venueplanner.gui.plan.study_maps import current_study
from venueplanner.planning.placement.planner import gain_map
from venueplanner.planning.studies.runners import run_either
from venueplanner.report.study_views import views_of
from venueplanner.report.table import table_csv
from venueplanner.workspace import kinds
from venueplanner.workspace.results import Kept, Kind, Results


def comparison(runs, venue, settings):
    fresh = tuple(
        vp.allocate(venue, replace(settings, method=own.method, objective=own.objective))
        for own in (run.settings for run in runs)
    )
    assert [run.allocation for run in runs] == [run.allocation for run in fresh]
    return fresh


def study(kept, venue, settings):
    fresh = run_either(replace(kept, venue=venue, settings=settings, trials=()), workers=1)
    assert all(trial in fresh.trials for trial in kept.trials)
    return replace(fresh, trials=kept.trials, notes=kept.notes, failures=kept.failures)


def placement_rates(kept, venue, settings):
    assert kept.plan.methods == (settings.method,)
    return study(kept, venue, settings)


def has_the_pins(aps, venue):
    return {ap.xyz_m for ap in venue.aps if ap.pinned} <= {ap.xyz_m for ap in aps}


def placement(kept, venue, settings):
    for layout in kept.curve:
        fresh = vp.coverage(replace(venue, aps=layout.aps), settings)
        assert layout.mean_p_any == pytest.approx(fresh.mean_p_any)
        assert has_the_pins(layout.aps, venue)
    return kept


def judged_alike(kept, venue, settings):
    """On other snapshots, so only within the intervals."""
    fresh = vp.full_house(replace(venue, aps=kept.aps), settings)
    slack = 2 * (kept.satisfied_ci95 + fresh.satisfied_ci95)
    assert kept.satisfied == pytest.approx(fresh.satisfied, abs=slack + 1e-9)
    assert kept.mean_mbps == pytest.approx(fresh.mean_mbps, rel=0.1, abs=1)
    assert has_the_pins(kept.aps, venue)


def design(kept, venue, settings):
    judged_alike(kept.verdict, venue, settings)
    return kept


def proposal(kept, venue, settings):
    if kept.coverage:
        fresh = vp.coverage(replace(venue, aps=kept.aps), settings)
        assert kept.coverage.p_any == pytest.approx(fresh.p_any)
    if kept.verdict:
        judged_alike(kept.verdict, venue, settings)
    return kept


def gains(kept, venue, settings):
    assert kept.gain == pytest.approx(gain_map(venue, settings).gain)
    return kept


def verdict(kept, venue, settings):
    fresh = vp.full_house(venue, settings, seat_samples=sharp_seat_samples(venue))
    assert (kept.satisfied, kept.seats, kept.by_ap) == (fresh.satisfied, fresh.seats, fresh.by_ap)
    return fresh


def no_run_is_left_half_done(kept, venue, settings):
    pytest.fail("The rounds so far are still on show, though no run is in progress.")


CHECKS = {
    kinds.COMPARISON: comparison,
    kinds.STUDY: study,
    kinds.HOUSE_STUDY: study,
    kinds.PLACEMENT: placement,
    kinds.PLACEMENT_RATES: placement_rates,
    kinds.DESIGN: design,
    kinds.PROPOSAL: proposal,
    kinds.GAINS: gains,
    kinds.VERDICT: verdict,
    kinds.PARTIAL_RUN: no_run_is_left_half_done,
}
assert set(CHECKS) == {each for each in vars(kinds).values() if isinstance(each, Kind)}


def check_results(workspace):
    """Returns the project with only its current results, each worked out again from today's inputs.

    A result that does not depend on the seed is worked out from the seed that it names.
    """
    project, venue, settings, fresh = workspace.project, workspace.venue, workspace.settings, []
    if run := workspace.current_run:
        assert run.allocation == vp.allocate(venue, settings).allocation
    for kept in project.results.kept:
        if workspace.current(kept.kind) is not None:
            own_seed = "seed" not in kept.kind.dependence.settings
            seed = getattr(kept.value, "settings", kept.inputs.settings).seed
            seeded = replace(settings, seed=seed) if own_seed else settings
            value = CHECKS[kept.kind](kept.value, venue, seeded)
            fresh.append(Kept(kept.kind, project.inputs, value))
    return replace(project, run=None, results=Results(tuple(fresh)))


def check_live_figures(workspace):
    venue, settings = workspace.venue, workspace.settings
    assert workspace.analysis.coverage.p_any == pytest.approx(vp.coverage(venue, settings).p_any)
    if found := workspace.signal.latest:
        fresh = vp.signal_map(venue, settings)
        np.testing.assert_allclose(found.median_dbm, fresh.median_dbm, atol=0.01)
        np.testing.assert_allclose(found.rate_mbps, fresh.rate_mbps, atol=1)
    if (found := paths_of(workspace)) and found.paths:
        turn_rad = workspace.probed_orientation_rad(found.seat)
        fresh = vp.inspect_seat(venue, settings, found.seat, turn_rad)
        assert found.paths[0].signal_dbm == pytest.approx(fresh.paths[0].signal_dbm)


def check_exports(user, fresh, folder, monkeypatch, suffixes):
    """`fresh` is what check_results gave."""
    workspace, panels = user.workspace, user.window.panels

    said = []
    workspace.said.connect(said.append)

    def exported(action, name):
        said.clear()
        (path := folder / name).unlink(missing_ok=True)
        with monkeypatch.context() as patch:
            patch.setattr(dialogs, "file_to_write", lambda *args: path)
            patch.setattr(dialogs, "ask", lambda *args: "Summary")
            action()
            user.settle()
        return path

    def command(name):
        return user.window.menus.actions[name].trigger

    for suffix in suffixes:
        stale, path = (
            workspace.project.out_of_date(),
            exported(command("Export report"), f"a{suffix}"),
        )
        if not path.exists():
            with pytest.raises(vp.InputError) as refusal:
                vp.write_report(fresh, path)
            assert user.messages() == [str(refusal.value)]
            continue
        if suffix != ".csv":
            assert all(title in " ".join(said) for title in stale)
        if not stale or suffix in (".json", ".csv"):  # the others would differ by saying so
            vp.write_report(fresh, wanted := folder / f"b{suffix}")
            assert READERS[suffix](path) == READERS[suffix](wanted)

    vp.write_venue_csv(fresh.venue, folder / "b.csv")
    layout = exported(command("Export seats and APs"), "a.csv")
    assert layout.read_bytes() == (folder / "b.csv").read_bytes()
    assert vp.read_project(exported(command("Save as"), "b.venue.json")) == (
        workspace.project.as_stored()
    )
    if (kept := current_study(workspace)) and kept.trials:
        again = fresh.current(kinds.STUDY) or fresh.current(kinds.HOUSE_STUDY)
        table = exported(user.show(panels.study).export.click, "a.csv")
        assert table.read_bytes() == table_csv(views_of(again).tables["Summary"](again))
    picture = QImage(str(exported(command("Export view"), "a.png")))
    user.plan.scene = replace(scene_of(workspace), shadows=user.plan.scene.shadows)
    save_picture(folder / "b.png", *user.window.views.picture())
    assert picture == QImage(str(folder / "b.png"))


def _json(path):
    record = json.loads(path.read_bytes())
    return {key: record[key] for key in record if key not in ("left_out", "assumptions")}


def _cells(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def _text(path):
    return [
        page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path.read_bytes())
    ]


READERS = {".json": _json, ".csv": lambda path: path.read_bytes(), ".xlsx": _cells, ".pdf": _text}
