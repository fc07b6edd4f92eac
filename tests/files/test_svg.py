"""Seat maps of one hall, as drawing programs and ticketing sites save them."""
# ruff: noqa: E501

import gzip
import math

import numpy as np
import pytest

from tests.files.helpers import notes, positions, read
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice
from venueplanner.files.layouts.svg.seat_labels import labels_in

# Five rows of eight, 22 units apart, with an aisle. Row A is at the top.
SEATS = [
    (row, seat + 1, 100 + 22 * seat + 30 * (seat > 3), 120 + 36 * r)
    for r, row in enumerate("ABCDE")
    for seat in range(8)
]
XY = np.array([seat[2:] for seat in SEATS], float)
PAGE = '<rect width="500" height="400" fill="#fff"/>'
STAGE = '<rect x="120" y="30" width="144" height="40"/><text x="170" y="55">STAGE</text>'
CIRCLE = '<circle cx="{x}" cy="{y}" r="8"/>'
RECT = '<rect x="{left}" y="{top}" width="16" height="16" rx="3"/>'
# Outlined glyphs, about the origin.
ZIGZAGS = ["h4v1h-3v2h3v4h-4v-1h3v-2h-3z", "h4v7h-4v-1h3v-2h-3v-1h3v-2h-3z", "h1v6h3v1h-4z"]
CHAIR = (
    '<rect x="-8" y="4" width="16" height="4"/><rect x="-6" y="-8" width="12" height="11"/>'
    '<rect x="-9" y="-6" width="2" height="10"/><rect x="7" y="-6" width="2" height="10"/>'
)


def each(template, seats=SEATS):
    return "\n".join(
        template.format(
            row=row, n=n, x=x, y=y, left=x - 8, top=y - 8, i=i, turn=7 * i, glyph=ZIGZAGS[i % 3]
        )
        for i, (row, n, x, y) in enumerate(seats)
    )


def by_row(opening, template):
    return "".join(
        opening.format(row=row) + each(template, [s for s in SEATS if s[0] == row]) + "</g>"
        for row in "ABCDE"
    )


def word(x, y, letters=6):
    return "".join(f'<path d="M{x + 6 * n} {y - 4}{ZIGZAGS[n % 3]}"/>' for n in range(letters))


def svg(body, head='viewBox="0 0 500 400"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {head}>{PAGE}{STAGE}{body}</svg>'


def read_map(folder, text, **options):
    return read(folder, text, "map.svg", **{"seat_pitch_m": 0.55} | options)


def assert_hall(imported, xy=XY):
    """To within an offset that is the same for all, as the middle of a chair's cushion has."""
    found = positions(imported)[:, :2] / (0.025, -0.025)
    assert len(found) == len(xy)
    np.testing.assert_allclose(found - found[0], xy - xy[0], atol=0.3)
    np.testing.assert_allclose(found[0], xy[0], atol=4)


STYLES = {
    "circles": each(CIRCLE),
    "ellipses": each('<ellipse cx="{x}" cy="{y}" rx="9" ry="7"/>'),
    "rectangles": each(RECT),
    "turned rectangles": each(RECT.replace("/>", ' transform="rotate({turn} {x} {y})"/>')),
    "polygons": each('<polygon points="-8,-8 8,-8 6,8 -6,8" transform="translate({x},{y})"/>'),
    "arcs": each('<path d="M{left},{y}a8,8 0 1,0 16,0a8 8 0 10-16 0z"/>'),
    "quadratic curves": each('<path d="M{left} {y}q0-8 8-8t8 8t-8 8t-8-8"/>'),
    "one path for all": '<path d="' + each("M{left} {top}h16v16h-16z") + '"/>',
    "rings": each('<path d="M{left} {top}h16v16h-16zm2 2v12h12v-12z"/>'),
    "lengths with units": each('<circle cx="{x}px" cy="{y}" r="6pt"/>'),
    "nested transforms": '<g transform="translate(50)"><g transform="scale(2) matrix(.5 0 0 .5 -25 0)">'
    + each(CIRCLE)
    + "</g></g>",
    "transforms in styles": each('<circle r="8" style="transform: translate({x}px, {y}px)"/>'),
    "a nested svg": '<svg x="10" width="250" height="200" viewBox="10 0 250 300" '
    'preserveAspectRatio="xMinYMin slice">' + each(CIRCLE) + "</svg>",
    "uses of a shape": '<defs><circle id="c" r="8"/></defs>' + each('<use href="#c" x="{x}" y="{y}"/>'),
    "uses of a symbol": f'<symbol id="s" viewBox="-10 -10 20 20">{CHAIR}</symbol>'
    + each('<use xlink:href="#s" x="{left}" y="{top}" width="16" height="16"/>'),
    "uses of a group": f'<defs><g id="s">{CHAIR}</g></defs>'
    + each('<use href="#s" transform="translate({x} {y})"/>'),
    "uses of a row": '<defs><circle id="c" r="8"/><g id="r">'
    + each('<use href="#c" x="{x}"/>', SEATS[:8])
    + "</g></defs>"
    + each('<use href="#r" y="{y}"/>', SEATS[::8]),
    "fill and stroke apart": each(CIRCLE + CIRCLE.replace("/>", ' fill="none" stroke="red"/>')),
    "with shadows": each('<g transform="translate({x} {y})"><circle cx="1" cy="1" r="7.9"/></g>' + CIRCLE),
    "parts in groups": each(f'<g transform="translate({{x}} {{y}}) rotate({{turn}})">{CHAIR}</g>'),
    "parts in named groups": each(f'<g class="seat" transform="translate({{x}} {{y}})">{CHAIR}</g>'),
    "loose parts": each(CHAIR.replace("/>", ' transform="translate({x} {y})"/>')),
    "loose bars": each(
        '<rect x="{left}" y="{top}" width="16" height="5"/><rect x="{left}" y="{y}" width="16" height="7" transform="translate(0 -2)"/>'
    ),
    "loose lines": each(
        '<path d="M{left} {top}h16"/><path d="M{left} {top}m16 0v16"/>'
        '<path d="M{left} {top}m16 16h-16"/><path d="M{left} {top}m0 16v-16"/>'
    ),
    "outlined numbers": each(CIRCLE + '<path d="M{x} {y}m-5-3{glyph}"/><path d="M{x} {y}m1-3{glyph}"/>'),
    "outlined row letters": each(RECT)
    + each('<path transform="translate(60 {top}) scale(2.2)" d="M0 0{glyph}"/>', SEATS[::8]),
    "that overlap": each(CIRCLE.replace('"8"', '"21"')),
    "narrow, but named": each('<rect class="seat" x="{left}" y="{top}" width="16" height="48" transform="translate(0 -16)"/>'),
    "with round pillars": each(CIRCLE) + each('<circle cx="40" cy="{y}" r="12"/>', SEATS[::32]),
    "with a wheelchair's sign": each(RECT, SEATS[:39]) + each(RECT + '<path d="M{x} {y}m-2-3{glyph}"/>', SEATS[39:]),
    "two kinds": each(CIRCLE, SEATS[:32]) + each(RECT, SEATS[32:]),
    "two sizes": each(CIRCLE, SEATS[:24]) + each(CIRCLE.replace('"8"', '"10"'), SEATS[24:]),
    "inside sections": '<g><path d="M85 100h96v180h-96z"/>' + each(CIRCLE) + '<path d="M200 100h100v180h-100z"/></g>',
    "with pillars": each(CIRCLE) + each('<rect x="20" y="{y}" width="14" height="14"/>', SEATS[::32]),
    "with named lights": f'<g id="Lights">{each(CIRCLE.replace("{y}", "350"), SEATS[:8])}</g>' + each(CIRCLE),
    "with spare shapes off the page": each(CIRCLE) + each(CIRCLE.replace("{y}", "-90"), SEATS[:8]),
    "a canvas called stage": f'<g id="stage">{each(CIRCLE)}</g>',
    "named, with a stray copy": f'<g id="seats">{each(CIRCLE)}</g><circle cx="400" cy="90" r="8"/>',
    "only some named": f'<g id="seats">{each(CIRCLE, SEATS[:24])}</g>{each(CIRCLE, SEATS[24:])}',
    "named, among more dots": each(RECT.replace("<rect", '<rect class="seat"'))
    + "".join(f'<circle cx="{330 + 12 * (n % 12)}" cy="{90 + 12 * (n // 12)}" r="4"/>' for n in range(200)),
}  # fmt: skip

LEGENDS = {
    "named": '<g id="Legend"><circle class="seat" cx="400" cy="120" r="8"/></g>',
    "down the page": each('<circle cx="400" cy="{x}" r="8"/><text x="415" y="{x}" dy="4">Price {n}</text>', SEATS[:4]),
    "across the page": "".join(
        f'<circle cx="{x}" cy="330" r="8"/><text x="{x + 14}" y="335" font-size="12">Sold</text>'
        for x in (100, 170, 240, 310)
    ),
    "with words below": "".join(
        f'<circle cx="{x}" cy="330" r="8"/><text x="{x}" y="352" font-size="9" text-anchor="middle">Free</text>'
        for x in (100, 140, 180)
    ),
    "outlined": "".join(f'<circle cx="400" cy="{y}" r="8"/>{word(415, y)}' for y in (120, 142, 164, 186)),
}  # fmt: skip

HIDDEN = {
    "display": '<g display="none">{}</g>',
    "style": '<g style="fill:red; display : none">{}</g>',
    "visibility": '<g visibility="hidden">{}</g>',
    "opacity": '<g opacity="0.0">{}</g>',
    "no paint": '<g fill="none">{}</g>',
    "a class": '<style>.st1,.st2{{display:none;}}</style><g class="a st2">{}</g>',
    "a selector": "<style><![CDATA[ #old > circle {{ visibility: hidden }} ]]></style><g id='old'>{}</g>",
    "definitions": "<defs>{}</defs>",
    "a clip": "<clipPath>{}</clipPath>",
}  # fmt: skip

LABELLED = {
    "ids": each(CIRCLE.replace("<circle", '<circle id="{row}{n}"')),
    "worded ids": each(CIRCLE.replace("<circle", '<circle id="row-{row}-seat-{n}"')),
    "data attributes": each(CIRCLE.replace("<circle", '<circle data-row="{row}" data-seat-number="{n}"')),
    "sections in ids": each(CIRCLE.replace("<circle", '<circle id="section-101-{row}-{n}"')),
    "a ticketing site": by_row('<g data-row-name="{row}">', CIRCLE.replace("<circle", '<circle data-component="svg__seat" data-seat-name="{n}"')),
    "seat ids as data": each('<g data-seat-id="{row}-{n}">' + CIRCLE + "</g>"),
    "titles": each(CIRCLE.replace("/>", "><title>Row {row}, Seat {n}</title></circle>")),
    "aria labels": each(CIRCLE.replace("<circle", '<circle aria-label="Reihe {row} Platz {n}"')),
    "Inkscape": by_row(
        '<g inkscape:groupmode="layer" id="layer1" inkscape:label="Row {row}">',
        CIRCLE.replace("<circle", '<circle id="path{i}-3" inkscape:label="Seat {n}"'),
    ),
    "Illustrator": each(CIRCLE.replace("<circle", '<circle id="{row}_x5F_{n}_1_" class="st0"')),
    "Figma": by_row(
        '<g id="Row {row}">',
        '<g id="{row}{n}"><circle id="Ellipse 1_{i}" cx="{x}" cy="{y}" r="8" fill="#D9D9D9"/>'
        '<path id="{n}_2" d="M{x} {y}m-2-3{glyph}"/></g>',
    ),
    "classes": by_row('<g class="row" id="{row}">', CIRCLE.replace("<circle", '<circle class="seat free" id="{n}"')),
    "texts": each(CIRCLE + '<text x="{x}" y="{y}" dy=".3em" text-anchor="middle" font-size="9">{n}</text>')
    + each('<text transform="translate(70 {y})" y="4" font-size="12">{row}</text>', SEATS[::8]),
}  # fmt: skip


@pytest.mark.parametrize("style", STYLES)
def test_seats_in_every_style(tmp_path, style):
    imported = read_map(tmp_path, svg(STYLES[style]))
    assert_hall(imported)
    assert imported.project.venue.stage_m == pytest.approx((4.8, -1.25, 0), abs=0.02)


@pytest.mark.parametrize("legend", LEGENDS)
def test_a_legend_is_no_seat(tmp_path, legend):
    assert_hall(read_map(tmp_path, svg(each(CIRCLE) + LEGENDS[legend])))


@pytest.mark.parametrize("way", HIDDEN)
def test_hidden_shapes_are_no_seats(tmp_path, way):
    old = HIDDEN[way].format(each(CIRCLE.replace("{y}", "300"), SEATS[:8]))
    assert_hall(read_map(tmp_path, svg(each(CIRCLE) + old)))


@pytest.mark.parametrize("way", LABELLED)
def test_rows_and_numbers(tmp_path, way):
    imported = read_map(tmp_path, svg(LABELLED[way]))
    seats = imported.project.venue.seats
    assert_hall(imported)
    assert list(zip(seats.row, seats.number, strict=True)) == [(s[0], str(s[1])) for s in SEATS]
    assert len(set(seats.id)) == len(SEATS)


@pytest.mark.parametrize(
    "opening",
    [
        '<g id="{}">',
        '<g class="section" data-name="{}">',
        '<g data-section="{}">',
        '<g><text x="{1}" y="100" font-size="10">{0}</text>',
    ],
)
def test_sections(tmp_path, opening):
    sides = {"Left": [s for s in SEATS if s[1] < 5], "Right": [s for s in SEATS if s[1] > 4]}
    body = "".join(
        opening.format(n, seats[1][2]) + each(CIRCLE, seats) + "</g>" for n, seats in sides.items()
    )
    seats = read_map(tmp_path, svg(f'<g id="Seat_map">{body}</g>')).project.venue.seats
    assert seats.section.tolist() == ["Left"] * 20 + ["Right"] * 20


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("SEC-A-R3-S12", ("A", "3", "12")),
        ("r3c12", (None, "3", "12")),
        ("row-B-7", (None, "B", "7")),
        ("Upper Circle Row AA Seat 101", ("Upper Circle", "AA", "101")),
        ("seat_2_B_5", ("2", "B", "5")),
        ("12A", (None, "12", "A")),
        ("section-22-bg", ("22bg", None, None)),
        ("7f3a91c2-5d1e-4b6a-9c0d-1e2f3a4b5c6d", (None, None, None)),
    ],
)
def test_labels_in_names(name, labels):
    assert tuple(map(labels_in(name).get, ("section", "row", "seat"))) == labels


def test_a_group_named_like_a_seat_is_a_section_if_it_holds_many(tmp_path):
    body = f'<g id="B1">{each(CIRCLE, SEATS[:16])}</g><g id="B2">{each(CIRCLE, SEATS[16:])}</g>'
    seats = read_map(tmp_path, svg(body)).project.venue.seats
    assert (seats.section[[0, -1]].tolist(), len(set(seats.id))) == (["B1", "B2"], 40)


def test_chairs_round_tables(tmp_path):
    chairs = "".join(
        f'<circle cx="{34 * math.cos(n * math.pi / 4)}" cy="{34 * math.sin(n * math.pi / 4)}" r="8"/>'
        for n in range(8)
    )
    tables = "".join(
        f'<g id="Table {n}" transform="translate({80 + 110 * (n % 4)} {160 + 110 * (n // 4)})">'
        f'<circle r="24"/>{chairs}</g>'
        for n in range(8)
    )
    seats = read_map(tmp_path, svg(tables)).project.venue.seats
    assert (len(seats), seats.section[-1]) == (64, "Table 7")


def test_the_rest_is_the_backdrop_and_the_page_gives_no_scale(tmp_path):
    text = svg(each(CIRCLE), 'width="500mm" height="400mm" viewBox="0 0 500 400"')
    with pytest.raises(NeedsChoice, match="--seat-pitch"):
        read(tmp_path, text, "map.svg")
    lines = read_map(tmp_path, text).project.backdrop.lines
    assert len(lines) == 8 and [3, -0.75, 6.6, -0.75] in lines.tolist()


def test_a_stretched_view_box(tmp_path):
    head = 'width="500" height="400" viewBox="0 0 500 800" preserveAspectRatio="none"'
    assert_hall(read_map(tmp_path, svg(f'<g transform="scale(1 2)">{each(CIRCLE)}</g>', head)))


def test_as_programs_encode_it(tmp_path):
    text = svg(f'<g id="Süd" style="&st0;">{each(CIRCLE)}</g><text>a&nbsp;b</text>')
    doctype = '<!-- Generator --><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "x.dtd" [<!ENTITY st0 "fill:red">]>'
    for name in ("utf-8", "utf-16", "iso-8859-1"):
        content = f'<?xml version="1.0" encoding="{name}"?>{doctype}{text}'.encode(name)
        assert read_map(tmp_path, content).project.venue.seats.section[0] == "Süd"
    assert_hall(read(tmp_path, gzip.compress(content), "map.svgz", seat_pitch_m=0.55))


def test_a_group_or_a_sample_chooses_the_seats(tmp_path):
    others = "".join(
        f'<path d="M{330 + 20 * (n % 8)} {90 + 20 * (n // 8)}l8 14h-16z"/>' for n in range(64)
    )
    circles = each(CIRCLE.replace("<circle", '<circle id="circle{i}"'))
    text = svg(f'<g class="x1">{circles}</g>{others}')
    for choice in ({"layers": ["X1"]}, {"like": ["circle7"]}, {"like": ["103,118"]}):
        assert_hall(read_map(tmp_path, text, **choice))
    assert len(positions(read_map(tmp_path, text, like=["330,98"]))) == 64
    with pytest.raises(NeedsChoice, match='No shape is at or is named "900,900"'):
        read_map(tmp_path, text, like=["900,900"])


@pytest.mark.parametrize("name", ["", 'class="section"', 'id="B{n}"'])
def test_sections_alone_are_offered_as_a_backdrop(tmp_path, name):
    rng = np.random.default_rng(0)
    sizes = [(40, 40)] * 7 + rng.uniform(25, 70, (30, 2)).tolist()
    body = "".join(
        f'<rect {name.format(n=n)} x="{75 * (n % 7)}" y="{75 * (n // 7)}" width="{w}" height="{h}"/>'
        for n, (w, h) in enumerate(sizes)
    )
    with pytest.raises(NeedsChoice, match=r"No seats.*backdrop"):
        read_map(tmp_path, svg(body))


def test_nothing_outside_the_file_is_read(tmp_path):
    (tmp_path / "more.svg").write_text(svg('<circle id="c" cx="400" cy="300" r="8"/>'))
    doctype = f'<!DOCTYPE svg [<!ENTITY more SYSTEM "{(tmp_path / "more.svg").as_uri()}">]>'
    body = '<script>document.write("x")</script>&more;<use href="more.svg#c"/>'
    imported = read_map(tmp_path, doctype + svg(each(CIRCLE) + body))
    assert_hall(imported)
    assert "never fetched" in notes(imported)


def doubling(levels):
    uses = "".join(
        f'<g id="n{n + 1}"><use href="#n{n}"/><use href="#n{n}" x="{20 * 2**n}"/></g>'
        for n in range(levels)
    )
    return svg(f'<defs><circle id="n0" r="8"/>{uses}</defs><use href="#n{levels}"/>')


LONG_PATH = "M0 0" + "h1v1" * 60_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (doubling(40), "more than the limit"),
        (svg(f'<path id="p" d="{LONG_PATH}"/>' + '<use href="#p"/>' * 2000), "more than the limit"),
        (
            svg(f'<text id="t">{"a " * 50_000}</text>' + '<use href="#t"/>' * 2000),
            "more than the limit",
        ),
        (svg('<g id="a"><use href="#a"/></g>'), "uses itself"),
        (svg("<g>" * 5000 + "</g>" * 5000), "nests too deeply"),
        ('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + svg("&b;"), "entities"),
        (f'<!DOCTYPE svg [<!ENTITY a "{"x" * 50_000}">]>' + svg("&a;" * 9000), "entities"),
        (svg(each(CIRCLE))[:-40], r"Line \d+: the SVG is damaged"),
        (svg(each(CIRCLE).replace('cx="122"', 'cx="12,2"')), 'Line 2: "12,2"'),
        (svg(each(CIRCLE).replace('cx="122"', 'cx="NaN"')), "Line 2: .*not a finite"),
        (svg(each(CIRCLE).replace('cx="122"', 'transform="translate(a)"')), "Line 2"),
    ],
    ids=range(11),
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_map(tmp_path, text)


def read_shapes(folder, shapes):
    return read(
        folder, f'<svg viewBox="0 0 500 400">{"".join(shapes)}</svg>', "map.svg", seat_pitch_m=0.55
    )


def assert_seats_at(imported, xy):
    np.testing.assert_allclose(
        positions(imported)[:, :2], np.multiply(xy, (0.025, -0.025)), atol=1e-3
    )


@pytest.mark.parametrize(
    "seat",
    [
        '<circle cx="{x}" cy="{y}" r="8" transform="rotate({turn})" transform-origin="{x} {y}"/>',
        '<circle cx="{x}" cy="{y}" r="8" style="transform:rotate({turn}deg);transform-box:fill-box;transform-origin:center"/>',
        '<g class="own" transform="rotate({turn})"><circle cx="{x}" cy="{y}" r="8"/></g>',
        '<g transform="translate({x} {y})"><rect x="8" y="-8" width="16" height="16" transform="scale(-1 1)" style="transform-box:fill-box;transform-origin:top left"/></g>',
    ],
)
def test_transforms_about_an_origin(tmp_path, seat):
    style = "<style>.own {transform-box: fill-box; transform-origin: 50% 50%}</style>"
    seats = [seat.format(x=x, y=y, turn=5 * n - 20) for _, n, x, y in SEATS]
    assert_seats_at(read_shapes(tmp_path, [style, *seats]), XY)


def test_seats_of_another_size_or_class_are_kept_or_reported(tmp_path):
    classes = ("empty", "taken", "wheelchair-space")
    seats = [f'<circle class="{classes[n % 3]}" cx="{x}" cy="{y}" r="8"/>' for _, n, x, y in SEATS]
    assert_seats_at(read_shapes(tmp_path, seats), XY)
    aisle = '<circle class="aisle" cx="192" cy="120" r="8"/>'
    assert "Skipped 1 other shape" in notes(read_shapes(tmp_path, [*seats, aisle]))
    seats = [f'<circle class="seat" cx="{x}" cy="{y}" r="8"/>' for *_, x, y in SEATS]
    sofa = '<rect class="seat couple" x="100" y="300" width="38" height="16"/>'
    assert_seats_at(read_shapes(tmp_path, [*seats, sofa]), [*XY, (119, 308)])
    stool = '<circle class="seat" cx="100" cy="300" r="3"/>'
    assert "Skipped 1 other shape" in notes(read_shapes(tmp_path, [*seats, stool]))


def test_numbered_seats_of_two_floors_are_not_merged(tmp_path):
    seats = [
        f'<circle id="{floor}-{row}-{n}" cx="{x + shift}" cy="{y}" r="8"/>'
        for floor, shift, count in (("stalls", 0, 40), ("balcony", 1, 16))
        for row, n, x, y in SEATS[:count]
    ]
    imported = read_shapes(tmp_path, seats)
    assert_seats_at(imported, [*XY, *np.add(XY[:16], (1, 0))])
    assert '"balcony" overlaps "stalls"' in notes(imported)


def test_a_radius_in_a_style_sheet(tmp_path):
    seats = [f'<circle cx="{x}" cy="{y}"/>' for *_, x, y in SEATS]
    assert_seats_at(read_shapes(tmp_path, ["<style>circle {r: 8px}</style>", *seats]), XY)


@pytest.mark.parametrize("fill", ["none", "transparent"])
def test_named_seats_that_the_file_leaves_without_colour(tmp_path, fill):
    seats = [f'<circle class="seat" fill="{fill}" cx="{x}" cy="{y}" r="8"/>' for *_, x, y in SEATS]
    picture = '<image href="hall.png" width="500" height="400"/>'
    assert_seats_at(read_shapes(tmp_path, [picture, *seats]), XY)
