"""How long a layout takes to load: `python -m benchmarks.reading [SEATS] [FORMAT...]`.

One grid of seats is written in each format, with 20,000 seats by default and then with ten times
as many. Each figure is the CPU time of a new process, from its start to the finished venue, so
it includes loading the libraries. The baseline is the same seats as a CSV.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

Seat = tuple[int, int, int, int]  # row, number, x and y

_LOAD = """
import sys, time, warnings
from benchmarks.timing import peak_memory_mb
from venueplanner import read_venue
warnings.simplefilter("ignore")
seats = read_venue(sys.argv[1], seat_pitch_m=0.55).seats
print(len(seats), time.process_time(), peak_memory_mb())
"""


def grid(count: int) -> Iterator[Seat]:
    across = round((1.6 * count) ** 0.5)
    for index in range(count):
        row, number = divmod(index, across)
        yield row + 1, number + 1, 22 * number, 36 * row


def as_csv(seats: Iterator[Seat]) -> str:
    return "row,seat,x,y\n" + "".join(f"{r},{n},{x},{y}\n" for r, n, x, y in seats)


def as_json(seats: Iterator[Seat]) -> str:
    rows: dict[int, list[dict]] = {}
    for r, n, x, y in seats:
        rows.setdefault(r, []).append({"id": f"{r}-{n}", "number": n, "position": {"x": x, "y": y}})
    return json.dumps({"rows": [{"label": r, "seats": of_row} for r, of_row in rows.items()]})


def svg(seat: Callable[..., str], head: str = "") -> Callable[[Iterator[Seat]], str]:
    return lambda seats: f"<svg>{head}{''.join(seat(*each) for each in seats)}</svg>"


def dxf(seat: Callable[..., str], blocks: str = "") -> Callable[[Iterator[Seat]], str]:
    """Group codes and values are written with spaces between them."""

    def text(seats: Iterator[Seat]) -> str:
        entities = " ".join(seat(*each) for each in seats)
        whole = (
            f"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
        )
        return "\n".join(whole.split())

    return text


def outline(r: int, n: int, x: int, y: int) -> str:
    corners = f"10 {x} 20 {y} 10 {x + 16} 20 {y} 10 {x + 16} 20 {y + 16} 10 {x} 20 {y + 16}"
    return (
        f"0 LWPOLYLINE 5 {r:X}{n:04X} 100 AcDbEntity 8 SEATS 100 AcDbPolyline 90 4 70 1 {corners}"
    )


def insert(r: int, n: int, x: int, y: int) -> str:
    attributes = f"0 ATTRIB 8 SEATS 2 ROW 1 {r} 0 ATTRIB 8 SEATS 2 SEAT 1 {n} 0 SEQEND"
    return f"0 INSERT 5 {r:X}{n:04X} 8 SEATS 66 1 2 CHAIR 10 {x} 20 {y} 30 0 {attributes}"


def rounded(r: int, n: int, x: int, y: int) -> str:
    right, low = x + 16, y + 16
    return (
        f'<path d="M{x + 4} {y}H{x + 12}C{x + 14} {y} {right} {y + 2} {right} {y + 4}V{low}H{x}'
        f'V{y + 4}C{x} {y + 2} {x + 2} {y} {x + 4} {y}Z" fill="#D9D9D9"/>'
    )


def numbered_symbol(r: int, n: int, x: int, y: int) -> str:
    number = f'<text x="{x + 4}" y="{y + 13}" font-size="8">{n % 99}</text>'
    return f'<use href="#s" x="{x}" y="{y}"/>{number}'


_LEGS = " ".join(f"0 CIRCLE 8 0 10 {x} 20 {y} 40 1" for x in (2, 14) for y in (2, 14))
_CHAIR = '<rect width="16" height="4"/><rect x="2" y="4" width="12" height="12"/>'
FORMATS = {
    "table.csv": as_csv,
    "nested.json": as_json,
    "circles.svg": svg(lambda r, n, x, y: f'<circle id="seat-{r}-{n}" cx="{x}" cy="{y}" r="8"/>'),
    "paths.svg": svg(rounded),
    "symbols.svg": svg(
        numbered_symbol,
        f'<defs><g id="s">{_CHAIR}</g></defs>',
    ),
    "outlines.dxf": dxf(outline),
    "inserts.dxf": dxf(insert, f"0 BLOCK 2 CHAIR {outline(0, 0, 0, 0)} {_LEGS} 0 ENDBLK"),
}


def load(path: Path, count: int) -> tuple[float, float]:
    """Seconds, and the peak memory in MB."""
    path.write_text(FORMATS[path.name](grid(count)))
    command = [sys.executable, "-c", _LOAD, str(path)]
    found, time_s, memory_mb = subprocess.check_output(command, text=True).split()
    if int(found) != count:
        raise SystemExit(f"{path.name} gave {found} of {count} seats.")
    return float(time_s), float(memory_mb)


def main(count: int = 20_000, *names: str) -> None:
    print(f"{'':14}{count:>10,} seats  x CSV {10 * count:>10,} seats  growth  memory")
    baseline_s = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name in ("table.csv", *names) if names else FORMATS:
            (few_s, _), (many_s, memory_mb) = (
                load(Path(folder, name), n) for n in (count, 10 * count)
            )
            baseline_s = baseline_s or few_s
            print(
                f"{name:14}{few_s:14.2f} s {few_s / baseline_s:6.1f} {many_s:14.2f} s "
                f"{many_s / few_s:6.1f}x {memory_mb:4.0f} MB"
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])  # type: ignore[arg-type]
