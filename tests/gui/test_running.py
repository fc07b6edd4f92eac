import csv
import json
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage
from PySide6.QtSvg import QSvgRenderer

from venueplanner.allocation.run import allocate
from venueplanner.core.settings import Settings

SMALL = Settings(users=12, rf_chains=4, antennas=36)


@pytest.fixture
def ran(user, hall):
    user.load(hall, settings=SMALL)
    user.menu("Run")
    return user


def test_exports_match_the_run_and_are_never_stale(ran, answers, tmp_path):
    answers.extend([tmp_path / "a.csv", tmp_path / "b.json"])
    ran.press(ran.window.panels.allocation.export)
    ran.settle()
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rates = [float(row["rate"]) for row in csv.DictReader(file)]
    assert rates == ran.workspace.current_run.allocation.rate.tolist()
    ran.drag((0, 2), (3, 1))
    ran.menu("Export report")
    record = json.loads((tmp_path / "b.json").read_text())
    assert record["aps"][0]["x"] == 3
    assert record["sum_rate"] == allocate(ran.venue, SMALL).allocation.sum_rate != sum(rates)


def test_the_view_and_a_pdf_are_exported(ran, answers, tmp_path):
    answers.extend(tmp_path / name for name in ("v.png", "v.svg", "r.pdf"))
    for name in ("Export view", "Export view", "Export report"):
        ran.menu(name)
    assert QImage(str(tmp_path / "v.png")).size() == ran.plan.size() * 2
    assert QSvgRenderer(str(tmp_path / "v.svg")).isValid()
    assert "<image" not in (tmp_path / "v.svg").read_text()
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_an_export_says_what_it_left_out_though_its_own_run_has_warnings(
    user, hall, answers, tmp_path
):
    user.load(hall, settings=replace(SMALL, effort=0.01))
    user.menu("Compare methods")
    user.workspace.set_settings("Power", total_power_dbm=50)
    panel = user.show(user.window.panels.allocation)
    answers.append(tmp_path / "a.json")
    user.menu("Export report")
    assert "over the 40 dBm limit" in panel.status.text()
    assert "Left out as out of date: the comparison" in user.plan.banner.text()
