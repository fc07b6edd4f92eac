"""Each seat's labels: from its names, and from the texts that stand in and beside the seats."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.values import Floats, Texts
from venueplanner.files.layouts.layout import LABELS
from venueplanner.files.layouts.plan.spacing import typical
from venueplanner.files.layouts.svg.names import names_focus, names_section
from venueplanner.files.layouts.svg.page import Node
from venueplanner.files.layouts.svg.paint import Text
from venueplanner.files.layouts.svg.seat_choice import clusters
from venueplanner.files.layouts.svg.seat_labels import labels_in
from venueplanner.files.layouts.vocabulary import NOT_SEAT_WORDS, words_of

_NEIGHBOURS = 40  # enough to see across an aisle
_LONGEST_LONE_ROW = 30
_STRAIGHT = np.cos(np.radians(20))


def named_labels(seats: list[Node], parts: list[tuple[int, Node]]) -> dict[str, Texts]:
    """`parts` are the other shapes on the seats, each with its seat's number: any may be named."""
    labels = [node.labels for node in seats]
    for seat, part in parts:
        if "seat" in part.labels and "seat" not in labels[seat]:
            labels[seat] = part.labels
    # A group or a path with a name such as B2 is a section if it holds many seats.
    sharing = Counter(map(id, labels))
    labels = [
        {"section": each["id"]} if "id" in each and sharing[id(each)] > 1 else each
        for each in labels
    ]
    values = {role: np.array([each.get(role, "") for each in labels], object) for role in LABELS}
    if len(set(values["row"])) == 1 and len(seats) > _LONGEST_LONE_ROW:  # as of s1, s2 and s3
        values["row"][:] = ""
    places = set(zip(values["section"], values["row"], values["seat"], strict=True))
    if len(set(values["id"])) < len(places):  # such as a "Seat 1" in every row
        values["id"][values["seat"] != ""] = ""
    return values


def add_labels(values: dict[str, Texts], xy: Floats, size: float, texts: Sequence[Text]) -> None:
    """Fill in those of the seats' labels that are blank."""
    texts = [text for text in texts if not text.in_legend]
    if not texts or len(xy) < 2:
        return
    tree = KDTree(xy)
    distances, nearest = tree.query([text.middle for text in texts])
    pitch = typical(tree.query(xy[:: 1 + len(xy) // 2000], [2])[0][:, 0])
    rows, titles = [], []
    for text, distance, seat in zip(texts, distances.tolist(), nearest.tolist(), strict=True):
        words = text.words
        if distance < 0.6 * size and len(words) <= 6:
            labels = {"seat": words} if words.isdecimal() else labels_in(words, "seat")
            for role, label in labels.items():
                values[role][seat] = values[role][seat] or label
        elif row := words if len(words) <= 2 and words.isalnum() else labels_in(words).get("row"):
            if distance < 3.5 * pitch + text.width / 2:
                rows.append((row, text.middle, seat))
        elif distance < 4 * pitch + text.width / 2 and _is_title(words):
            titles.append((distance, words, seat))
    if rows and not values["row"].any():
        _name_rows(values["row"], tree, pitch, rows)
    if len({words for _, words, _ in titles}) > 1 and len(set(values["section"])) == 1:
        _name_sections(values["section"], xy, pitch, titles)


def _name_rows(
    names: Texts, tree: KDTree, pitch: float, labels: list[tuple[str, tuple[float, float], int]]
) -> None:
    """Follow each row from the seat by its label, always to the nearest seat straight ahead."""
    # Where there are letters, the numbers round the edge count the columns.
    labels = [label for label in labels if label[0].isalpha()] or labels
    xy = tree.data @ (1, 1j)
    near = tree.query(tree.data, range(2, min(_NEIGHBOURS, len(xy)) + 1))[1]
    for name, middle, seat in labels:
        heading = xy[seat] - complex(*middle)
        heading, cone = heading / abs(heading), np.cos(np.radians(40))
        while not names[seat]:
            names[seat] = name
            steps = xy[near[seat]] - xy[seat]
            ahead = (steps / heading).real > cone * np.abs(steps)
            ahead &= np.abs((steps / heading).imag) < 0.6 * pitch
            if ahead.any():
                step = steps[ahead.argmax()]
                seat, heading, cone = near[seat, ahead.argmax()], step / abs(step), _STRAIGHT


def _name_sections(
    names: Texts, xy: Floats, pitch: float, titles: list[tuple[float, str, int]]
) -> None:
    """Each block of seats takes the title that is nearest to it, if one is near."""
    block = clusters(xy, 2.2 * pitch)
    nearest = {block[seat]: words for _, words, seat in sorted(titles, reverse=True)}
    if len(nearest) > 1:
        names[:] = [nearest.get(number, name) for number, name in zip(block, names, strict=True)]


def _is_title(text: str) -> bool:
    return names_section(text) and not (names_focus(text) or NOT_SEAT_WORDS & set(words_of(text)))
