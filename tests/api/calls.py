"""What users' programs do, through the public API and the command line alone.

Each call runs in a folder of its own that holds a copy of `inputs/`. Add calls, and change none.
"""

import contextlib
import io
import json
import shlex
import shutil
import warnings
from dataclasses import replace
from pathlib import Path

import venueplanner as vp
from tests.api.answers import attributes, file_content, plain
from venueplanner.cli.main import main

INPUTS = Path(__file__).parent / "inputs"
PAIRS = "--users 9 --rf-chains 2"  # so that some chains carry two users
EVERY_SETTING = (
    "--method tdma --active-users random --users 7 --min-rate 0.1 --seed 5 --blockage paper "
    "--body-radius-m 0.25 --body-height-m 1.3 --device-height-m 0.6 --device-offset-m 0.3 "
    "--orientation uniform --orientation-spread-deg 30 --power-dbm 27 --rf-chains 2 --antennas 48 "
    "--min-antennas 6 --device-antennas 8 --carrier-ghz 62 --bandwidth-mhz 400 --noise-dbm=-82 "
    "--scattered-paths 3 --los-exponent 2.1 --nlos-exponent 3.5 --eirp-limit-dbm 43 "
    "--oxygen-loss-db-per-km 10 --mwcs-start random --correlation-weight 0.5 "
    "--start-temperature 5 --stop-temperature 1e-3 --cooling 0.9 --steps-per-temperature 4 "
    "--dc-tolerance 1e-5 --power-solver built-in --effort 0.5"
)
COMMAND_LINES = (
    "los hall.csv --json",
    "los hall.venue.json --causes --json",
    "los hall.csv --blockage paper --orientation uniform --json",
    "allocate hall.csv --json",
    f"allocate hall.venue.json {PAIRS} --seed 3 --save-channel out.npz --json",
    f"allocate hall.csv {PAIRS} --method tdma-rounds --preset 802.11ad --json",
    "allocate hall.csv --users 4 --rf-chains 1 --antennas 12 --method refined --effort 0.1 --json",
    "allocate hall.csv --users 4 --rf-chains 1 --antennas 6 --method exhaustive --json",
    "allocate hall.csv --active-users everyone --rf-chains 1 --json",
    f"allocate hall.csv {PAIRS} --min-rate 9 --json",
    "allocate --channel channel.npz --rf-chains 1 --json",
    "convert hall.venue.json out.csv --json",
    "convert hall.csv out.venue.json --json",
    "convert seats.txt out.csv --units cm --separator semicolon --decimal comma --column x=across "
    "--column y=along --stage bottom --rake 0.1 --drop-duplicates --no-backdrop --aps aps.csv "
    "--aps-units m --ap-height 3 --json",
    "place hall.csv --count 2 --height 3.5 --region=-2,0,3,5 -o out.csv --json",
    "place hall.venue.json --target 0.8 --favour worst --json",
    "place hall.csv --count 4 --pin --height 3 --line=-2,6,3,6 --json",
    "study hall.csv --runs 3 --users 5 --workers 1 --json",
    f"study hall.csv --runs 2 {PAIRS} --workers 1 --sweep power-dbm=20:30:10 "
    "--sweep method=paper,tdma --csv out.csv --runs-csv runs.csv --seats-csv seats.csv "
    "--png out.png --json",
    "study hall.venue.json --runs 3 --users 4 --workers 1 --checkpoint two-runs.study --json",
    f"report hall.csv {EVERY_SETTING} -o out.json --json",
    f"report hall.venue.json {PAIRS} --compare paper,tdma --runs 1 -o out.xlsx",
    f"report hall.venue.json {PAIRS} --compare paper,tdma --runs 1 --output out.json",
    "report hall.csv --users 4 -o out.csv",
    "experiments wide.csv --figure 8 --runs 1 --workers 1 -o out --json",
    "los missing.csv --json",
    "allocate hall.csv --users 0",
    "study hall.csv --sweep colour=1",
    # Since 1.1.0
    "paths hall.venue.json --seat A1 --seat C4 --turn-deg 30 --json",
    "signal hall.venue.json --json",
    "capacity hall.venue.json --active-share 0.5 --demand-mbps 400 --interval 0.2 --json",
    "capacity hall.venue.json --active-share 0.5 --channels 1 --max-clients 2 --snapshot --json",
    "place hall.venue.json --for capacity --count 1 --active-share 1 -o out.csv --json",
    "picture hall.venue.json -o out.png --view 3d --size 320x200 --json",
    f"allocate hall.csv {PAIRS} --propagation traced --objective max-min --round-size 5 --json",
    "study hall.csv --runs 2 --workers 1 --sweep aps=2,3 --sweep active-share=0.5,1 "
    "--csv out.csv --runs-csv runs.csv --seats-csv seats.csv --json",
)


def answer(call, folder):
    """Of a command line, or of a function of this module."""
    shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
    with contextlib.chdir(folder):
        return plain(PROGRAMS[call]() if call in PROGRAMS else _command(call))


def _command(line):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        code = main(shlex.split(line))
    text = printed.getvalue()
    return {
        "exit code": code,
        "printed": json.loads(text) if text and "--json" in line else bool(text),
        "files": _written(),
    }


def _written():
    new = (path for path in sorted(Path().rglob("*.*")) if not (INPUTS / path).exists())
    return {path.as_posix(): file_content(path) for path in new}


def defaults():
    outline = [(0, 0), (1, 0), (1, 1)]
    made = (
        vp.Settings(),
        vp.StudyPlan(),
        vp.PlacementGoal(count=1),
        vp.Project(),
        vp.Venue(),
        vp.Seats.at([(1, 2), (3, 4)]),
        vp.AccessPoint("AP", 1, 2, 3),
        vp.Obstacle("Pillar", outline, 0, 3),
        vp.Mount("Ceiling", outline, 3, 4),
    )
    return {type(each).__name__: attributes(each) | plain(each) for each in made}


def reading_and_writing():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        venue = vp.read_venue(
            "seats.txt", units="cm", columns={"x": "across", "y": "along"}, drop_duplicates=True
        )
        venue = vp.read_aps("aps.csv", venue, units="m", ap_height_m=2.5)
    project = vp.read_project("hall.venue.json")
    vp.save_project(project, "out.venue.json")
    channel = vp.read_channel("channel.npz")
    vp.write_channel(channel, "out.npz")
    return {
        "venue": venue,
        "warned": {each.category for each in caught} == {vp.AssumptionWarning},
        "project": {"venue": project.venue, "settings": project.settings},
        "its run": attributes(project.run.allocation, "ap rate"),
        "saved whole": vp.read_project("out.venue.json") == project,
        "channel": attributes(channel, "users aps paths is_clear"),
        "lost in a CSV": len(vp.write_venue_csv(project.venue, "out.csv")) > 0,
        "files": {name: file_content(name) for name in ("out.npz", "out.csv")},
    }


def covering_and_placing():
    venue, settings = vp.read_venue("hall.venue.json"), vp.Settings()
    placement = vp.place_aps(venue, settings, vp.PlacementGoal(count=2))
    return {
        "coverage": attributes(vp.coverage(venue), "mean_p_any p_any p_los"),
        "placement": attributes(placement, "aps mean_p_any curve"),
    }


def allocating():
    settings = vp.Settings(users=9, rf_chains=2, seed=1)
    run = vp.allocate(vp.read_venue("hall.csv"), settings)
    figures = (
        "method feasible sum_rate min_rate p5_rate jain_index stage_sum_rates served rounds "
        "ap chain partner role round antennas power_w sinr rate"
    )
    for name in ("out.csv", "out.pdf"):
        vp.write_report(run, name)
    return {
        "run": attributes(run, "seat orientation_rad channel has_los seat_ids ap_names"),
        "allocation": attributes(run.allocation, figures),
        "replayed": attributes(vp.allocate_channel(run.channel, settings), "ap rate"),
        "files": _written(),
    }


def studying():
    venue, settings = vp.read_venue("hall.csv"), vp.Settings(users=6, rf_chains=2)
    plan = vp.StudyPlan(2, ("paper", "tdma"), "aps", layouts=(venue.aps[1:], venue.aps))
    study = vp.run_study(venue, settings, plan, workers=1)
    return {
        "study": attributes(study, "plan summaries failures planned is_complete"),
        "summary": study.summary(1, "tdma"),
        "rates": study.rates(1),
        "seat rates": study.seat_rates(point=1, method="tdma", below=1.0),
    }


def refusing_and_cancelling():
    venue, steps = vp.read_venue("hall.csv"), []

    def cancel(step):
        steps.append(attributes(step))
        raise vp.Cancelled

    def raised(call, *args, **options):
        try:
            call(*args, **options)
        except Exception as error:
            kinds = (vp.InputError, ValueError, vp.Cancelled)
            return [kind.__name__ for kind in kinds if isinstance(error, kind)]

    return {
        "a setting out of range": raised(vp.Settings, users=0),
        "a missing file": raised(vp.read_venue, "missing.csv"),
        "no AP": raised(vp.allocate, replace(venue, aps=())),
        "no goal": raised(vp.PlacementGoal),
        "coverage": raised(vp.coverage, venue, progress=cancel),
        "allocate": raised(vp.allocate, venue, progress=cancel),
        "place_aps": raised(vp.place_aps, venue, vp.Settings(), vp.PlacementGoal(count=1), cancel),
        "run_study": raised(vp.run_study, venue, workers=1, progress=cancel),
        "step": steps[0],
    }


def tracing_and_filling_the_house():
    """Since 1.1.0."""
    venue, settings = vp.read_venue("hall.venue.json"), vp.Settings(active_share=1.0)
    verdict = vp.full_house(venue, settings, half_width=0.2)
    design = vp.design_aps(venue, settings, vp.DesignGoal(reaim=True))
    study = vp.run_house_study(venue, settings, vp.StudyPlan(1), workers=1)
    results = {
        "signal map": vp.signal_map(venue, settings),
        "paths": vp.trace_paths(venue, settings, seats=["A1"]),
        "a seat's path": vp.inspect_seat(venue, settings, 0).paths[0],
        "verdict": verdict,
        "its seats": verdict.seats,
        "snapshot's users": vp.house_snapshot(venue, settings).users,
        "design": design,
        "its curve": design.curve[0],
        "study": study,
        "its summary": study.summaries[0],
        "its seats' throughputs": study.seat_throughputs(),
    }
    return {name: attributes(result) for name, result in results.items()}


PROGRAMS = {
    each.__name__: each
    for each in (
        defaults,
        reading_and_writing,
        covering_and_placing,
        allocating,
        studying,
        refusing_and_cancelling,
        tracing_and_filling_the_house,
    )
}
CALLS = (*PROGRAMS, *COMMAND_LINES)
