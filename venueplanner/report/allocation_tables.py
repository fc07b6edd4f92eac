"""A run as tables and as JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from venueplanner.allocation.constraints import CHECKS, constraint_checks
from venueplanner.allocation.radiation import peak_eirp_dbm, transmit_power_w
from venueplanner.allocation.result import Run
from venueplanner.core.phrases import listed
from venueplanner.report.study_tables import FAIRNESS_COLUMNS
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
    *FAIRNESS_COLUMNS,
    Column("served", "Served"),
    Column("feasible", "Feasible"),
)


def user_table(run: Run) -> Table:
    """Row i is user i. The AP is given by name, and the partner by its user number."""
    result, names = run.allocation, run.ap_names
    served = result.served.tolist()
    met = np.column_stack(list(constraint_checks(run).values())).tolist()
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
        [fault or _verdict(checks) for fault, checks in zip(result.fault, met, strict=True)],
    )
    return Table("Users", USER_COLUMNS, list(zip(*columns, strict=True)))


def _verdict(met: list[bool]) -> str:
    broken = [label for label, ok in zip(CHECKS.values(), met, strict=True) if not ok]
    return "broken: " + ", ".join(broken) if broken else "all met"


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
    if over:
        peaks = listed([f"{ap['ap']} {ap['peak_eirp_dbm']:.1f}" for ap in over])
        warnings.append(
            f"Peak EIRP is over the {run.settings.eirp_limit_dbm:g} dBm limit: {peaks}."
        )
    return warnings


def comparison_table(runs: Sequence[Run]) -> Table:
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
        )
        for result in results
    ]
    return Table("Methods on one snapshot", COMPARISON_COLUMNS, rows)


def allocation_json(run: Run) -> dict[str, Any]:
    """What `allocate --json` prints. APs are indexes here, and powers are watts."""
    result, checks = run.allocation, constraint_checks(run)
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
        "feasible": result.feasible,
        "sum_rate": result.sum_rate,
        **stages,
        "min_rate": result.min_rate,
        "p5_rate": result.p5_rate,
        "jain_index": result.jain_index,
        "rounds": result.rounds,
        "seed": run.settings.seed,
        "problems": list(result.problems),
        "notes": list(result.notes),
        "aps": radiation_table(run).records(),
        "users": users,
    }
