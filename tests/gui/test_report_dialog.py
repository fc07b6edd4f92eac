from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

from venueplanner import Project, ReportOptions
from venueplanner.gui import dialogs
from venueplanner.gui.report_dialog import ReportDialog

LEFT = Qt.MouseButton.LeftButton


def opened(qtbot, **options):
    dialog = ReportDialog(None, Project(report=ReportOptions(**options)))
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def test_it_starts_from_the_projects_options_and_gives_back_the_changes(qtbot):
    dialog = opened(qtbot, author="Me", paper="letter", parts=["capacity"])
    qtbot.keyClicks(dialog.client, "The City ")
    for part, allowed in (("capacity", False), ("schedule", True)):
        qtbot.mouseClick(dialog.parts[part], LEFT, pos=QPoint(8, dialog.parts[part].height() // 2))
        assert dialog.export.isEnabled() == allowed
    with qtbot.waitSignal(dialog.accepted):
        qtbot.keyClick(dialog.client, Qt.Key.Key_Return)
    wanted = ReportOptions(client="The City", author="Me", paper="letter", parts=["schedule"])
    assert dialog.options() == wanted


def test_a_large_logo_is_kept_small_and_a_bad_one_changes_nothing(qtbot, tmp_path, monkeypatch):
    photo = QImage(3000, 1500, QImage.Format.Format_RGB32)
    photo.fill("red")
    photo.save(str(tmp_path / "logo.jpg"))
    (tmp_path / "text.png").write_text("not a picture")
    files = iter([tmp_path / "logo.jpg", tmp_path / "text.png"])
    monkeypatch.setattr(dialogs, "file_to_open", lambda *_: next(files))
    dialog = opened(qtbot)
    for _ in range(2):
        qtbot.mouseClick(dialog.choose_logo, LEFT)
        assert QImage.fromData(dialog.options().logo).size().toTuple() == (800, 400)
    box = dialog.findChild(QMessageBox)
    assert "text.png" in box.text()
    box.close()
    qtbot.mouseClick(dialog.remove_logo, LEFT)
    assert dialog.options().logo == b""
