from dataclasses import replace

import pytest

from tests.report.support import prose_of, record_of, sheets_of
from venueplanner import InputError, ReportOptions, StudyPlan, allocate, run_study, write_report
from venueplanner.allocation.run import compare_methods
from venueplanner.capacity.verdict import full_house
from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES
from venueplanner.core.errors import Cancelled
from venueplanner.report.content import gather
from venueplanner.report.writing import write_content
from venueplanner.venue import edits
from venueplanner.workspace.kinds import COMPARISON, STUDY, VERDICT
from venueplanner.workspace.results import Kept, Results

pytestmark = pytest.mark.usefixtures("qapp")


def having(project, *parts, **settings):
    report = ReportOptions(parts=parts) if parts else project.report
    return replace(project, report=report, settings=replace(project.settings, **settings))


@pytest.fixture(scope="module")
def studied(classroom):
    venue, settings = classroom.venue, classroom.settings
    results = {
        STUDY: run_study(venue, settings, StudyPlan(3), workers=1),
        COMPARISON: compare_methods(venue, settings, ["paper", "tdma"]),
    }
    kept = tuple(Kept(kind, classroom.inputs, value) for kind, value in results.items())
    project = replace(classroom, run=allocate(venue, settings), results=Results(kept))
    return having(project, "allocation", "studies")


def test_current_studies_are_included_and_name_their_channel(studied, tmp_path):
    for suffix in ("pdf", "xlsx"):
        assert write_report(studied, tmp_path / f"r.{suffix}") == ()
    mean, prose = studied.study.summary().sum_rate.mean, prose_of(tmp_path / "r.pdf")
    assert f"3 {mean:.1f}" in prose
    for heading in ("What ran:", "Methods on one snapshot", "Study of allocations"):
        assert "Statistical channel" in prose.partition(heading)[2][:70]
    sheets = sheets_of(tmp_path / "r.xlsx")
    assert sheets["Study"][0]["Sum rate"] == pytest.approx(mean)
    assert [row["Method"] for row in sheets["Methods on one snapshot"]] == ["paper", "tdma"]


def test_stale_results_are_left_out_and_named_everywhere(studied, tmp_path):
    edited = replace(studied, venue=edits.with_items(studied.venue, "aps", [0], z_m=2.5))
    content = gather(edited)
    assert content.run == allocate(edited.venue, edited.settings)
    assert (content.study, content.comparison) == (None, None)
    told = {write_content(content, tmp_path / f"r.{suffix}") for suffix in ("pdf", "xlsx", "json")}
    ((note,),) = told
    assert "out of date: the comparison and the study" in note
    assert note in prose_of(tmp_path / "r.pdf")
    assert sheets_of(tmp_path / "r.xlsx")["Notes"][0]["Note"] == note
    assert record_of(tmp_path / "r.json")["left_out"] == [note]
    assert gather(having(edited, "allocation")).left_out == ()
    with pytest.raises(InputError, match="another venue"):
        write_report(content.run, tmp_path / "r.json", study=studied.study)


def test_a_verdict_that_is_still_sharpening_is_not_used(classroom):
    project = having(classroom, "capacity")
    rough = full_house(project.venue, project.settings, half_width=0.5)
    sharp = gather(project).verdict
    assert sharp.snapshots > rough.snapshots
    for known in (rough, sharp):
        results = Results((Kept(VERDICT, project.inputs, known),))
        steps = []
        assert gather(replace(project, results=results), steps.append).verdict == sharp
        assert bool(steps) == (known is rough)


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "json", "csv"])
def test_the_command_refuses_an_allocation_that_cannot_be_made(tmp_path, capsys, suffix):
    words = ["report", str(SAMPLES["Classroom"]), "--users", "99", "-o", f"{tmp_path}/r.{suffix}"]
    assert main(words) == 2
    assert "99 users is more than" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_an_allocation_past_its_limits_does_not_sink_the_rest(classroom, tmp_path):
    project = having(classroom, "capacity", "allocation", method="exhaustive", users=30)
    for suffix in ("pdf", "json", "xlsx"):
        (note,) = write_report(project, tmp_path / f"r.{suffix}")
    assert note.startswith("The allocation could not be worked out. The exhaustive method cannot")
    assert "The requirement is" in prose_of(tmp_path / "r.pdf")
    record = record_of(tmp_path / "r.json")
    assert (record["sum_rate"], record["users"], record["capacity"]["active_users"]) == (
        None,
        [],
        20,
    )
    with pytest.raises(InputError, match="exhaustive method cannot"):
        write_report(project, tmp_path / "r.csv")


def test_with_nobody_active_there_is_still_a_schedule(classroom, tmp_path):
    project = having(classroom, "capacity", "schedule", "allocation", active_share=0.0)
    (note,) = write_report(project, tmp_path / "r.pdf")
    assert note.startswith("The full house")
    prose = prose_of(tmp_path / "r.pdf")
    assert all(words in prose for words in ("No verdict", note, "Installer's schedule", "all met"))


@pytest.mark.parametrize("missing", ["aps", "seats"])
def test_a_venue_with_nothing_to_report_is_refused(classroom, missing):
    venue = replace(classroom.venue, **{missing: getattr(type(classroom.venue)(), missing)})
    with pytest.raises(InputError, match=f"(?i)no {missing}"):
        gather(replace(classroom, venue=venue))


def test_a_cancelled_report_writes_nothing(classroom, tmp_path):
    def cancel(step):
        if step.stage == "Writing the report":
            raise Cancelled

    with pytest.raises(Cancelled):
        write_report(having(classroom, "settings"), tmp_path / "r.pdf", progress=cancel)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"parts": ["maps"]}, "got maps"),
        ({"parts": []}, "got none"),
        ({"paper": "b5"}, "a4, letter"),
        ({"logo": b"GIF89a"}, "PNG or JPEG"),
        ({"logo": "logo.png"}, "bytes"),
        ({"client": "x" * 201}, "200 characters"),
    ],
)
def test_bad_options_name_their_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        ReportOptions(**given)


def test_a_study_with_no_finished_snapshot_is_named(studied):
    empty = Kept(STUDY, studied.inputs, replace(studied.study, trials=()))
    content = gather(replace(studied, results=Results((empty,))))
    assert content.study is None
    assert content.left_out == (
        "The study could not be worked out. None of its snapshots is done.",
    )
