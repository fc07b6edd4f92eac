import csv
import os
from dataclasses import replace
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest

from tests.report.support import pages_of, prose_of, record_of, sheets_of
from venueplanner import InputError, ReportOptions, Settings, allocate, coverage, write_report
from venueplanner.capacity.verdict import full_house, sharp_seat_samples
from venueplanner.cli.text_table import text_table
from venueplanner.propagation.tracker import signal_map
from venueplanner.report.content import gather
from venueplanner.report.table import Column, Table
from venueplanner.report.writing import write_content
from venueplanner.venue import edits

LABELS = ["=1+1", "<b>bold</b>", "Ряд-Ω", "<r>x</r>", "http://a.example", "007"]

pytestmark = pytest.mark.usefixtures("qapp")


def written(project, folder, *suffixes):
    content = gather(project)
    return [write_content(content, folder / f"r.{suffix}") for suffix in suffixes]


def named(project, ids, name, ap):
    venue = edits.with_seats(project.venue, np.arange(len(ids)), id=ids, picked=True)
    venue = edits.with_items(replace(venue, name=name), "aps", [0], name=ap)
    return replace(project, venue=venue, settings=Settings(active_users="picked"))


def test_the_workbook_csv_and_json_give_the_engines_numbers(hall, tmp_path):
    for suffix in ("xlsx", "csv", "json"):
        assert write_content(hall, tmp_path / f"r.{suffix}") == ()
    venue, settings = hall.venue, hall.settings
    result, p_any = allocate(venue, settings).allocation, coverage(venue).p_any.tolist()
    verdict = full_house(venue, settings, seat_samples=sharp_seat_samples(venue))
    rates, link_mbps = result.rate.tolist(), signal_map(venue, settings).rate_mbps

    sheets = sheets_of(tmp_path / "r.xlsx")

    def cells(sheet, label):
        return [row[label] for row in sheets[sheet]]

    assert cells("Users", "Rate (bit/s/Hz)") == pytest.approx(rates)
    assert cells("Seats", "P(any AP)") == pytest.approx(p_any)
    assert sum(cells("AP schedule", "Mean power (W)")) == pytest.approx(result.power_w.sum())
    assert cells("Capacity by seat", "Mean (Mbit/s)") == pytest.approx(verdict.seats.mean_mbps)
    assert cells("Installer's schedule", "Channel") == [ap.channel for ap in verdict.aps]
    assert {row["Flag"]: row["Value"] for row in sheets["Settings"]}["--power-dbm"] == 40
    summary = {row["Figure"]: row["Value"] for row in sheets["Summary"]}
    assert summary["Full house: satisfied"] == pytest.approx(verdict.satisfied)
    assert summary["Channel of the allocation"] == "statistical"

    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["rate"]) for row in csv.DictReader(file)] == rates

    record = record_of(tmp_path / "r.json")
    assert [user["rate"] for user in record["users"]] == rates
    assert [seat["p_any"] for seat in record["seats"]] == p_any
    assert [seat["ceiling_mbps"] for seat in record["seats"]] == pytest.approx(link_mbps)
    assert record["capacity"]["satisfied"] == verdict.satisfied
    assert [ap["tilt_deg"] for ap in record["schedule"]] == [ap.tilt_deg for ap in verdict.aps]
    assert Settings(**record["settings"]) == settings


def test_labels_stay_text(classroom, tmp_path):
    written(named(classroom, LABELS, "<i>Hall</i>", "=A1"), tmp_path, "xlsx", "csv", "pdf")
    assert sorted(row["Seat"] for row in sheets_of(tmp_path / "r.xlsx")["Users"]) == sorted(LABELS)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]
    text = "".join(pages_of(tmp_path / "r.pdf"))
    assert all(label in text for label in [*LABELS, "<i>Hall</i>", "=A1"])


def test_control_characters_break_no_format(classroom, tmp_path):
    odd = "\x00\x01\x0b\x1b\ufffe\ud800"
    project = named(classroom, [f"S{odd}1", "<r>\x02</r>"], f"Big{odd}Hall", f"AP{odd}")
    options = ReportOptions(client=f"C{odd}", title=f"My\x07plan{odd}", author=f"A{odd}")
    written(replace(project, report=options), tmp_path, "xlsx", "csv", "json", "pdf")
    with ZipFile(tmp_path / "r.xlsx") as book:
        for name in book.namelist():
            ElementTree.fromstring(book.read(name))
    assert sheets_of(tmp_path / "r.xlsx")["Summary"][0]["Value"] == "Big    \ufffd\ufffdHall"
    assert record_of(tmp_path / "r.json")["venue"].startswith("Big\x00\x01")
    assert "My plan" in pages_of(tmp_path / "r.pdf")[0]


def test_a_character_that_no_font_has_is_noted_in_the_pdf_and_to_the_user(classroom, tmp_path):
    project = replace(
        named(classroom, ["A\u0378"], "Hall", "AP"), report=ReportOptions(parts=["blockage"])
    )
    (note,), none = written(project, tmp_path, "pdf", "xlsx")
    assert "U+0378" in note
    assert note in prose_of(tmp_path / "r.pdf")
    assert none == ()


def test_a_text_table_stays_in_line_and_sends_no_escape_to_the_terminal():
    table = Table("", (Column("a", "Seat"), Column("b", "Rate")), [("座席", 1), ("A\x1b[2", 22)])
    assert text_table(table).splitlines() == ["Seat  Rate", "座席     1", "A [2    22"]


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "csv", "json"])
def test_a_full_disk_leaves_the_earlier_file_whole(classroom, tmp_path, monkeypatch, suffix):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / f"r.{suffix}"
    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_report(classroom, path, options=ReportOptions(parts=["settings"]))
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "earlier")]
