import json
import re
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from PySide6.QtCore import QRectF

from tests.report.support import lines_of, pages_of, prose_of
from venueplanner import (
    AccessPoint,
    ReportOptions,
    allocate,
    read_project,
    save_project,
    write_report,
)
from venueplanner.allocation.radiation import peak_eirp_dbm
from venueplanner.cli.main import main
from venueplanner.core.assets import RESOURCES, SAMPLE_PROJECTS
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.tables import add_table
from venueplanner.report.table import Column, Table
from venueplanner.report.writing import write_content

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(scope="module")
def pdf(hall, tmp_path_factory, qapp):
    path = tmp_path_factory.mktemp("pdf") / "r.pdf"
    write_content(hall, path)
    return path


def test_it_leads_with_the_requirement_and_the_verdict(hall, pdf):
    first = " ".join(pages_of(pdf)[0].split())
    assert "The requirement is not met Requirement: With 20% of the audience active" in first
    assert f"{hall.verdict.satisfied:.1%} ±" in first
    assert "Why users fall short" in first
    headings = [
        "1 A full house",
        "Sections that fall short",
        "Installer's schedule",
        "Worst seats",
        "Users",
    ]
    lines = [" ".join(line) for line in lines_of(pdf)]
    assert sorted(headings, key=lines.index) == headings


def test_it_lists_every_setting_and_marks_those_that_differ(pdf):
    settings = prose_of(pdf).partition("To repeat this report")[2]
    assert all(spec.label in settings for spec in specs(Settings).values())
    assert "Total power 40 dBm (default: 30 dBm)" in settings
    assert settings.count("default:") == 2


def test_the_contents_point_to_the_chapters(pdf):
    pages = [" ".join(page.split()) for page in pages_of(pdf)]
    listed = re.findall(r"(\d [A-Z][A-Za-z ]+) (\d+)\b", pages[0].split("what has been.")[-1])
    assert len(listed) >= 6
    assert all(name in pages[int(number) - 1] for name, number in listed[:6])
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))


def test_its_tables_give_the_results_numbers(hall, pdf):
    lines, run, result = lines_of(pdf), hall.run, hall.run.allocation
    for user, seat in enumerate(run.seat_ids):
        (line,) = (line for line in lines if line[:2] == [str(user), seat])
        assert line[2:4] == [run.ap_names[result.ap[user]], str(result.chain[user])]
        assert line[-5:] == [
            f"{1000 * result.power_w[user]:,.3f}", f"{10 * np.log10(result.sinr[user]):.1f}",
            f"{500 * result.rate[user]:,.0f}", "all", "met",
        ]  # fmt: skip
    ap = hall.verdict.aps[1]
    (line,) = (line for line in lines if line[:4] == ["AP2", "-4.50", "6.50", "6.00"])
    assert line[5:8] == [f"{ap.facing_deg:.0f}", f"{ap.tilt_deg:.0f}", str(ap.channel)]
    assert ["AP2", f"{peak_eirp_dbm(run)[1]:.1f}", "yes"] in [line[:1] + line[3:] for line in lines]
    assert all("Antennas" in page for page in pages_of(pdf) if "all met" in page)
    assert all(
        words in prose_of(pdf) for words in ("Peak EIRP is over", "what-if", "through walls")
    )


def test_no_text_leaves_the_margins_and_only_the_3d_view_is_a_bitmap(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        images = 0
        for page in document:
            text, (width, height) = page.get_textpage(), page.get_size()
            left, bottom, right, top = np.transpose(
                [text.get_rect(n) for n in range(text.count_rects())]
            )
            assert 36 < left.min() < right.max() < width - 36
            assert 18 < bottom.min() < top.max() < height - 30
            images += len(list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])))
    assert images == 1


@pytest.mark.parametrize("rows", [0, 1, 12, 13, 59, 61, 200])
def test_a_table_stays_inside_the_body_and_leaves_no_lone_row(rows):
    pages = Pages(QRectF(50, 50, 690, 1010))
    cells = [("W" * 70 * (row % 7 == 0), "word " * (row % 40), row) for row in range(rows)]
    pages.paragraph("Before")
    pages.space(900)
    add_table(pages, Table("", (Column("a", "A"), Column("b", "B"), Column("c", "C")), cells))
    assert all(pages.body.contains(box) for page in pages.placed for box, _ in page)
    assert all(len(page) > 3 for page in pages.placed[1:])


def test_the_first_page_shows_each_level_and_every_one_of_many_aps_is_named(tmp_path):
    project = read_project(SAMPLE_PROJECTS["Theatre"])
    aps = tuple(
        AccessPoint(f"N{n:02}", n % 8 - 4, 5 + n // 8, 9, 90, tilt_deg=60, channel=1)
        for n in range(40)
    )
    project = replace(project, venue=replace(project.venue, aps=aps))
    write_report(project, tmp_path / "r.pdf", options=ReportOptions(parts=["schedule"]))
    first, second, *_ = pages_of(tmp_path / "r.pdf")
    assert {"Stalls", "Balcony"} <= set(first.split())
    plan = second.partition("Installer's schedule")[0]
    assert {ap.name for ap in aps} == set(re.findall(r"N\d\d", plan))


def test_flags_go_on_top_of_a_projects_own_options(classroom, tmp_path, capsys):
    saved = ReportOptions(client="Saved client", author="Saved author", parts=["blockage"])
    save_project(replace(classroom, report=saved), source := tmp_path / "c.venue.json")
    flags = ["--title", "Stage two", "--client", "The City", "--paper", "Letter", "--json"]
    flags += ["--logo", str(RESOURCES / "icon.svg"), "--parts", "capacity, schedule"]
    assert main(["report", str(source), "-o", str(tmp_path / "r.pdf"), *flags]) == 0
    printed, prose = json.loads(capsys.readouterr().out), prose_of(tmp_path / "r.pdf")
    assert "Stage two Prepared for The City Prepared by Saved author" in prose
    assert f"{printed['satisfied']:.1%}" in prose
    assert printed["sum_rate"] is None
    assert "Worst seats" not in prose
    with pypdfium2.PdfDocument(tmp_path / "r.pdf") as document:
        assert document[0].get_size() == (612, 792)
        assert document.get_metadata_dict()["Author"] == "Saved author"
        assert len(list(document[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))) == 1
    assert main(["report", str(source), "-o", str(tmp_path / "r.pdf"), "--logo", str(source)]) == 2
    assert "c.venue.json: The logo must be" in capsys.readouterr().err


def test_a_damaged_logo_is_noted(classroom, tmp_path):
    options = ReportOptions(logo=b"\x89PNG and no more", parts=["settings"])
    (note,) = write_report(classroom, tmp_path / "r.pdf", options=options)
    assert "logo is left out" in note


def test_figures_beside_right_to_left_names_keep_their_order(classroom, tmp_path):
    aps = tuple(replace(ap, name=f"נקודה {n}") for n, ap in enumerate(classroom.venue.aps, start=1))
    run = allocate(replace(classroom.venue, aps=aps), Settings(users=6, total_power_dbm=45))
    write_report(run, tmp_path / "r.pdf", options=ReportOptions(parts=["allocation"]))
    with pypdfium2.PdfDocument(tmp_path / "r.pdf") as document:
        text = document[1].get_textpage()
        boxes = [(text.get_charbox(n, loose=True), n) for n in range(text.count_chars())]
        _, bottom, _, top = text.get_charbox(text.search("Peak EIRP is").get_next()[0], loose=True)
        on_line = sorted((box[0], n) for box, n in boxes if bottom < (box[1] + box[3]) / 2 < top)
        seen = "".join("".join(text.get_text_range(n, 1) for _, n in on_line).split())
    first, second = peak_eirp_dbm(run)
    name = "נקודה"[::-1]  # as seen from the left, with its number before it
    assert f"limit:1{name}{first:.1f},2{name}{second:.1f}." in seen


def test_of_many_users_only_the_slowest_are_listed(hall, tmp_path):
    run = allocate(hall.venue, Settings(users=120, rf_chains=4, antennas=24, cooling=0.5))
    write_report(run, tmp_path / "r.pdf", options=ReportOptions(parts=["allocation"]))
    starts = [line[:2] for line in lines_of(tmp_path / "r.pdf")]
    listed = np.array([[str(user), seat] in starts for user, seat in enumerate(run.seat_ids)])
    assert listed.sum() == 100
    assert run.allocation.rate[listed].max() <= run.allocation.rate[~listed].min()
    assert "100 slowest of 120" in prose_of(tmp_path / "r.pdf")
    assert "Lowest rate, within a round" in prose_of(tmp_path / "r.pdf")
