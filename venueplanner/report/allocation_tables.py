"""A run as tables and as JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from venueplanner.allocation.constraints import CHECKS, constraint_checks
from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.radiation import peak_eirp_dbm, transmit_power_w
from venueplanner.allocation.result import Run
from venueplanner.allocation.stages import ASSIGNING, POWERING, SPLITTING, short_name
from venueplanner.core.phrases import listed
from venueplanner.report.allocation_wording import run_remarks
from venueplanner.report.table import Column, Table

USER_COLUMNS = (
    Column("user", "User"),
    Column("seat", "Seat"),
    Column("ap", "AP"),
    Column("chain", "Chain"),
    Column("round", "Round"),
    Column("partner", "Partner"),
    Column("role", "Role"),
    Column("los", "LoS"),
    Column("antennas", "Antennas"),
    Column("power_mw", "Power (mW)", 3),
    Column("sinr_db", "SINR (dB)", 1),
    Column("rate", "Rate (bit/s/Hz)", 2),
    Column("rate_mbps", "Rate (Mbit/s)", 0),
    Column("checks", "Constraints"),
    Column("round_rate", "In its round (bit/s/Hz)", 2),
)
RADIATION_COLUMNS = (
    Column("ap", "AP"),
    Column("users", "Users"),
    Column("power_w", "Mean power (W)", 3),
    Column("peak_eirp_dbm", "Peak EIRP (dBm)", 1),
    Column("over_limit", "Over the limit"),
)
COMPARISON_COLUMNS = (
    Column("method", "Method"),
    Column("sum_rate", "Sum rate (bit/s/Hz)", 2),
    Column("gain_percent", "Against the first (%)", 1),
    Column("min_rate", "Lowest", 2),
    Column("p5_rate", "5th percentile", 2),
    Column("jain_index", "Jain's index", 3),
    Column("served", "Served"),
    Column("feasible", "Feasible"),
    Column("objective", "Objective"),
    Column("propagation", "Channel"),
    Column("geometric_mean_rate", "Geometric mean", 2),
    Column("min_round_rate", "Lowest in a round", 2),
    Column("rounds", "Rounds"),
)
SUMMARY_COLUMNS = (
    Column("figure", "Figure"),
    Column("rate", "bit/s/Hz", 3),
    Column("rate_mbps", "Mbit/s", 1),
)
STAGE_COLUMNS = (
    Column("stage", "Stage"),
    Column("job", "Job"),
    Column("sum_rate", "Sum rate after it (bit/s/Hz)", 2),
    Column("basis", "Worked out with"),
)


def user_table(run: Run) -> Table:
    """Row i is user i. The AP is given by name, and the partner by its user number."""
    result, names = run.allocation, run.ap_names
    served = result.served.tolist()
    met = np.column_stack(list(constraint_checks(run).values())).tolist()
    verdicts = map(_verdict, met, run.under_min_on_average.tolist())
    with np.errstate(divide="ignore"):
        sinr_db = 10 * np.log10(result.sinr)

    def if_served(values: Any) -> list[Any]:
        return [value if on else None for value, on in zip(values.tolist(), served, strict=True)]

    columns = (
        range(len(served)),
        run.seat_ids,
        [names[ap] if ap >= 0 else None for ap in result.ap],
        if_served(result.chain),
        if_served(result.round),
        [partner if partner >= 0 else None for partner in result.partner.tolist()],
        result.role.tolist(),
        if_served(run.has_los),
        result.antennas.tolist(),
        (1e3 * result.power_w).tolist(),
        if_served(sinr_db),
        result.rate.tolist(),
        (result.rate * run.settings.bandwidth_mhz).tolist(),
        [fault or verdict for fault, verdict in zip(result.fault, verdicts, strict=True)],
        result.round_rate.tolist(),
    )
    return Table("Users", USER_COLUMNS, list(zip(*columns, strict=True)))


def _verdict(met: list[bool], under_on_average: bool) -> str:
    broken = [label for label, ok in zip(CHECKS.values(), met, strict=True) if not ok]
    if broken:
        return "broken: " + ", ".join(broken)
    return "met in its round; averages under the minimum" if under_on_average else "all met"


def summary_table(run: Run) -> Table:
    """The headline rates. An unserved user counts as zero."""
    result = run.allocation
    lowest = {"Lowest rate": result.min_rate}
    if result.rounds > 1:
        lowest = {
            "Lowest rate, on the time average": result.min_rate,
            "Lowest rate, within a round": result.min_round_rate,
        }
    figures = {
        "Sum rate": result.sum_rate,
        "Geometric mean rate": result.geometric_mean_rate,
        "5th percentile": result.p5_rate,
        **lowest,
    }
    rows = [(name, rate, rate * run.settings.bandwidth_mhz) for name, rate in figures.items()]
    return Table("Rates", SUMMARY_COLUMNS, rows)


def stage_table(run: Run) -> Table:
    """The paper's three stages. It has no rows for the other methods."""
    result, early = run.allocation, "Main paths, equal powers, no precoder"
    goal = BY_NAME[result.objective].measure.lower()
    stages = (
        (ASSIGNING, "Assigns users to APs, and pairs them", early),
        (SPLITTING, "Splits each pair's antennas" if result.pairs else "No pairs to split", early),
        (POWERING, f"Shares the power, to raise the {goal}", "All paths, zero forcing"),
    )
    rows = [
        (short_name(stage), job, rate, basis)
        for (stage, job, basis), rate in zip(stages, result.stage_sum_rates, strict=False)
    ]
    return Table("Stages", STAGE_COLUMNS, rows)


def radiation_table(run: Run) -> Table:
    """Row i is AP i."""
    ap, eirp_dbm = run.allocation.ap, peak_eirp_dbm(run)
    columns = (
        run.ap_names,
        np.bincount(ap[ap >= 0], minlength=run.channel.aps).tolist(),
        transmit_power_w(run).tolist(),
        eirp_dbm.tolist(),
        (eirp_dbm > run.settings.eirp_limit_dbm).tolist(),
    )
    return Table("APs", RADIATION_COLUMNS, list(zip(*columns, strict=True)))


def run_warnings(run: Run) -> list[str]:
    over = [ap for ap in radiation_table(run).records() if ap["over_limit"]]
    warnings = [*run.allocation.problems, *run.allocation.notes]
    left_out = ~run.allocation.served & run.channel.strength.any(axis=1)
    if left_out.any() and run.settings.round_size != "auto":
        warnings.append("A round size of auto gives those who are left out another try.")
    if over:
        peaks = listed([f"{ap['ap']} {ap['peak_eirp_dbm']:.1f}" for ap in over])
        warnings.append(
            f"Peak EIRP is over the {run.settings.eirp_limit_dbm:g} dBm limit: {peaks}."
        )
    return warnings


def comparison_table(runs: Sequence[Run]) -> Table:
    """Methods, objectives and channels are given by their values, as in the flags."""
    results = [run.allocation for run in runs]
    rows = [
        (
            result.method,
            result.sum_rate,
            100 * (result.sum_rate / results[0].sum_rate - 1) if results[0].sum_rate else None,
            result.min_rate,
            result.p5_rate,
            result.jain_index,
            int(result.served.sum()),
            result.feasible,
            result.objective,
            run.propagation,
            result.geometric_mean_rate,
            result.min_round_rate,
            result.rounds,
        )
        for run, result in zip(runs, results, strict=True)
    ]
    return Table("Methods on one snapshot", COMPARISON_COLUMNS, rows)


def allocation_json(run: Run) -> dict[str, Any]:
    """What `allocate --json` prints. APs are indexes here, and powers are watts."""
    result, checks = run.allocation, constraint_checks(run)
    checks["average_rate_ok"] = result.served & ~run.under_min_on_average
    users = user_table(run).records()
    for user, record in enumerate(users):
        del record["power_mw"], record["checks"]
        record["ap"] = int(result.ap[user]) if result.ap[user] >= 0 else None
        record["power_w"] = float(result.power_w[user])
        record["fault"] = result.fault[user] or None
        record |= {key: bool(met[user]) for key, met in checks.items()}
    stages = {"stage_sum_rates": list(result.stage_sum_rates)} if result.stage_sum_rates else {}
    return {
        "method": result.method,
        "objective": result.objective,
        "propagation": run.propagation,
        "feasible": result.feasible,
        "sum_rate": result.sum_rate,
        **stages,
        "min_rate": result.min_rate,
        "min_round_rate": result.min_round_rate,
        "under_min_on_average": int(run.under_min_on_average.sum()),
        "geometric_mean_rate": result.geometric_mean_rate,
        "p5_rate": result.p5_rate,
        "jain_index": result.jain_index,
        "rounds": result.rounds,
        "users_per_round": result.round_size,
        "pairs": result.pairs,
        "seed": run.settings.seed,
        "problems": list(result.problems),
        "notes": list(result.notes),
        "remarks": run_remarks(run),
        "aps": radiation_table(run).records(),
        "users": users,
    }
