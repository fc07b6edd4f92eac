import csv
import json
import os
from dataclasses import replace

import numpy as np
import openpyxl
import pypdfium2
import pytest

from venueplanner import (
    InputError,
    Project,
    Settings,
    StudyPlan,
    allocate,
    coverage,
    read_venue,
    run_study,
    write_report,
)
from venueplanner.allocation.radiation import peak_eirp_dbm
from venueplanner.allocation.run import compare_methods
from venueplanner.core.assets import SAMPLES
from venueplanner.report.content import gather
from venueplanner.report.writing import write_content
from venueplanner.venue import edits

LABELS = ["=1+1", "<b>bold</b>", "Ряд-Ω", "<r>x</r>", "http://a.example", "007"]

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(scope="module")
def run():
    return allocate(read_venue(SAMPLES["Lecture hall"]), Settings(total_power_dbm=40))


@pytest.fixture(scope="module")
def labelled():
    venue = edits.with_seats(read_venue(SAMPLES["Classroom"]), np.arange(6), id=LABELS, picked=True)
    venue = edits.with_items(replace(venue, name="<i>Hall</i>"), "aps", [0], name="=A1")
    return allocate(venue, Settings(active_users="picked"))


def pages_of(path):
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_textpage().get_text_bounded().replace("\r", "") for page in document]


def sheets_of(path):
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for name, rows in sheets.items()
    }


def test_the_pdf_gives_the_runs_numbers_in_vectors(run, tmp_path):
    write_report(run, tmp_path / "r.pdf")
    pages, result = pages_of(tmp_path / "r.pdf"), run.allocation
    for figure in (
        f"{coverage(run.venue).mean_p_any:.1%}",
        f"{result.sum_rate:.2f}",
        "Peak EIRP is over",
        "what-if",
    ):
        assert figure in pages[0]
    lines = [line.split() for page in pages for line in page.splitlines()]
    for user, seat in enumerate(run.seat_ids):
        (line,) = (line for line in lines if line[:2] == [str(user), seat])
        assert line[2:4] == [run.ap_names[result.ap[user]], str(result.chain[user])]
        assert line[-5:] == [
            f"{1000 * result.power_w[user]:,.3f}", f"{10 * np.log10(result.sinr[user]):.1f}",
            f"{500 * result.rate[user]:,.0f}", "all", "met",
        ]  # fmt: skip
    (line,) = (line for line in lines if line[:4] == ["AP2", "-4.50", "6.50", "6.00"])
    assert line[-2:] == [f"{peak_eirp_dbm(run)[1]:.1f}", "yes"]
    assert all("Antennas" in page for page in pages if "all met" in page)
    assert b"/Subtype /Image" not in (tmp_path / "r.pdf").read_bytes()


def test_the_workbook_csv_and_json_give_the_runs_numbers(run, tmp_path):
    for suffix in ("xlsx", "csv", "json"):
        write_report(run, tmp_path / f"r.{suffix}")
    rates, p_any = run.allocation.rate.tolist(), coverage(run.venue).p_any.tolist()
    sheets = sheets_of(tmp_path / "r.xlsx")
    assert [row["Rate (bit/s/Hz)"] for row in sheets["Users"]] == pytest.approx(rates)
    assert [row["P(any AP)"] for row in sheets["Seats"]] == pytest.approx(p_any)
    assert sum(row["Mean power (W)"] for row in sheets["AP schedule"]) == pytest.approx(
        run.allocation.power_w.sum()
    )
    assert {row["Flag"]: row["Value"] for row in sheets["Settings"]}["--power-dbm"] == 40
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["rate"]) for row in csv.DictReader(file)] == rates
    record = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))
    assert [user["rate"] for user in record["users"]] == rates
    assert [seat["p_any"] for seat in record["seats"]] == p_any
    assert allocate(run.venue, Settings(**record["settings"])) == run


def test_labels_stay_text(labelled, tmp_path):
    for suffix in ("xlsx", "csv", "pdf"):
        write_report(labelled, tmp_path / f"r.{suffix}")
    assert sorted(row["Seat"] for row in sheets_of(tmp_path / "r.xlsx")["Users"]) == sorted(LABELS)
    cells = [
        c for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for c in row
    ]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]
    text = "".join(pages_of(tmp_path / "r.pdf"))
    assert all(label in text for label in [*LABELS, "<i>Hall</i>", "=A1"])


def test_a_study_and_a_comparison_are_included_only_while_current(labelled, tmp_path):
    venue, settings = labelled.venue, labelled.settings
    extras = {
        "study": run_study(venue, settings, StudyPlan(3), workers=1),
        "comparison": compare_methods(venue, settings, ["paper", "tdma"]),
    }
    project = Project(venue, settings, run=labelled)
    for suffix in ("pdf", "xlsx"):
        write_content(gather(project, **extras), tmp_path / f"r.{suffix}")
    mean = extras["study"].summary().sum_rate.mean
    assert f"paper 3 {mean:.1f}" in "".join(pages_of(tmp_path / "r.pdf"))
    sheets = sheets_of(tmp_path / "r.xlsx")
    assert sheets["Study"][0]["Sum rate"] == pytest.approx(mean)
    assert [row["Method"] for row in sheets["Methods on one snapshot"]] == ["paper", "tdma"]

    edited = edits.with_items(venue, "aps", [0], z_m=2.5)
    content = gather(replace(project, venue=edited), **extras)
    assert (content.run, content.study, content.comparison) == (
        allocate(edited, settings),
        None,
        None,
    )
    with pytest.raises(InputError, match="another venue"):
        write_report(content.run, tmp_path / "r.json", study=extras["study"])


def test_an_arena_with_many_users_stays_short(tmp_path):
    settings = Settings(users=420, rf_chains=2, antennas=24, cooling=0.5)
    write_report(allocate(read_venue(SAMPLES["Arena"]), settings), tmp_path / "r.pdf")
    pages = pages_of(tmp_path / "r.pdf")
    assert len(pages) <= 14
    assert "Page 1" in pages[0]
    assert "Coverage" in pages[1]
    assert "400 slowest of 420" in " ".join(" ".join(pages).split())


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "csv", "json"])
def test_a_full_disk_leaves_the_earlier_file_whole(labelled, tmp_path, monkeypatch, suffix):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / f"r.{suffix}"
    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_report(labelled, path)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "earlier")]
