import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtGui import QTextLayout

from venueplanner.core.printable import display_line, printable
from venueplanner.drawing.strokes import font, width_px
from venueplanner.drawing.typeset import Paragraph, missing_font_notes

pytestmark = pytest.mark.usefixtures("qapp")


def left_to_right(line, parts):
    """The parts, in the order in which Qt sets their first characters."""
    layout = QTextLayout(line, font())
    layout.beginLayout()
    laid = layout.createLine()
    layout.endLayout()
    return sorted(parts, key=lambda part: laid.glyphRuns(line.index(part), 1)[0].positions()[0].x())


@pytest.mark.parametrize(
    "parts",
    [
        ["עמוד", " ", "45%", ", ", "קיר", " ", "20%"],
        ["The worst seat, ", "שורה 5", ", ", "12%", " of the time"],
        ["Over the limit: ", "نقطة 1", " ", "41.2", ", ", "ركن 3", " ", "55.0", "."],
        ["אולם", "  ·  ", "308", " seats  ·  ", "4", " APs"],
        ["seat ", "א-12", ": ", "37", " + ", "58", " clients"],
        ["قاعة", " ", "97", " Mbit/s"],
        ["AP", "\u202e", "x ", "45%", " and ", "20%"],
    ],
)
def test_right_to_left_labels_leave_the_figures_in_order(parts):
    line, marked = "".join(parts), [part for part in parts if any(map(str.isalnum, part))]
    assert left_to_right(line, marked) != marked
    assert left_to_right(display_line(line), marked) == marked


def test_a_right_to_left_label_keeps_its_own_order():
    words = ["אולם", "גדול", "5"]
    assert left_to_right(display_line(" ".join(words)), words) == words[::-1]


@settings(max_examples=40)
@given(st.text(st.characters(max_codepoint=0xFFFF)))
def test_printable_text_is_legal_in_xml(text):
    assert all(" " <= c < "\ud800" or "\ue000" <= c < "\ufffe" for c in printable(text))
    assert len(printable(text)) == len(text)


@pytest.mark.parametrize("words", ["WWW " * 30, "iii " * 60, "W" * 90, "座席" * 30, "😀" * 40])
def test_lines_fill_their_width_and_never_pass_it(words):
    laid = Paragraph(words, 120, 10)
    assert 80 < laid.width_px <= 120
    assert laid.height_px / 13.8 < 1 + 1.4 * width_px(words, 10) / 120
    cut = Paragraph(words, 120, 10, most_lines=2)
    assert cut.height_px == pytest.approx(2 * 13.8)
    assert cut.width_px <= 120


def test_characters_that_no_font_has_are_named():
    assert missing_font_notes(["Stalls", "Ряд-Ω\x01\u200f"]) == ()
    (note,) = missing_font_notes(["A\u0378", "\U000e0fff\U0003fff0"])
    assert "U+0378" in note
    assert "U+3FFF0" in note
