from collections import Counter

from PySide6.QtCore import Qt

from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.tools.catalogue import TOOLS


def test_every_tool_and_map_is_in_a_menu_and_no_shortcut_is_shared(user):
    actions = user.window.menus.actions
    assert {*TOOLS, *(entry.label for entry in MAPS.values())} <= set(actions)
    keys = Counter(key.toString() for each in actions.values() for key in each.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []


def test_a_right_click_offers_what_suits_the_thing_under_it(user):
    menu = user.window.context_menu

    def offered(at_m):
        user.drag(at_m, button=Qt.MouseButton.RightButton)
        assert menu.isVisible()
        menu.close()
        return {action.text() for action in menu.actions()}

    on_an_ap, on_a_seat = offered((0, 2)), offered((2, 4))
    assert {"View from this AP", "Delete"} < on_an_ap and "Rake" not in on_an_ap
    assert {"View from this seat", "Rake"} < on_a_seat and "View from this AP" not in on_a_seat


def test_a_click_on_a_steps_tab_shows_its_map(user):
    tabs = user.window.panels.results.tabBar()
    for title, shown in (
        ("Capacity", "satisfied"),
        ("Allocation", "satisfied"),
        ("Coverage", "any"),
    ):
        at = [tabs.tabText(index) for index in range(tabs.count())].index(title)
        user.drag_on(tabs, tabs.tabRect(at).center())
        assert user.workspace.viewing.map == shown  # there is no run to show yet
