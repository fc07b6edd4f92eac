"""What a study was, and how to read it, in words."""

from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.base import BaseStudy
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.plan import SWEEPS, StudyPlan, seed_of
from venueplanner.planning.studies.result import Study
from venueplanner.report.allocation_wording import STATISTICAL_NOTE, channel_label, objective_label

_INFEASIBLE = (
    "Sum rate counts an infeasible snapshot, which leaves someone unserved, as zero; As served "
    "counts the users that it does serve."
)


def study_caption(study: BaseStudy) -> str:
    """What every row has in common. Whatever is swept is named on each row."""
    settings, varied = study.settings, study.plan.varied(0)
    if isinstance(study, HouseStudy):
        parts = {
            "": "Full house",
            "active_share": f"{value_label('active_share', settings.active_share)} active",
            "demand_mbps": f"{settings.demand_mbps:,.7g} Mbit/s each",
            "propagation": channel_label("traced"),
        }
    else:
        parts = {
            "objective": objective_label(settings.objective),
            "propagation": channel_label(settings.propagation),
        }
        if settings.round_size != Settings.round_size:
            parts["round_size"] = f"Round size {settings.round_size}"
    common = [text for name, text in parts.items() if name not in varied]
    return " · ".join([*common, f"seed {settings.seed}"])


def study_key(study: Study | HouseStudy) -> str:
    """How to read the table, and what the model leaves out."""
    if isinstance(study, HouseStudy):
        required = value_label("active_share", study.settings.required_share)
        first = study.plan.sweep == "aps" and not study.plan.layouts
        note = " Each row takes the first so many of the venue's APs, as they hang." * first
        return (
            "Shares are of the active users, and ± is a 95% interval. The requirement is met when "
            f"{required} are satisfied.{note}"
        )
    channels = {study.setting("propagation", point) for point in range(study.plan.points)}
    sentences = (
        "Rates are bit/s/Hz, and ± is a 95% interval.",
        "Gain is in the sum rate, over the first method." * (len(study.plan.methods) > 1),
        _INFEASIBLE * any(each.infeasible_share > 0 for each in study.summaries),
        STATISTICAL_NOTE * ("statistical" in channels),
    )
    return " ".join(filter(None, sentences))


def failure_lines(study: BaseStudy) -> list[str]:
    """A sentence for each cause of failure."""
    runs: dict[str, list[int]] = {}
    for failure in study.failures:
        runs.setdefault(failure.message, []).append(failure.run)
    return [
        f"{len(failed):,} of {study.planned:,} snapshots failed and are left out, first run "
        f"{failed[0]} (seed {seed_of(study.settings, failed[0])}): {message}"
        for message, failed in runs.items()
    ]


def value_label(name: str, value: object) -> str:
    """Of a setting, or of the number of APs."""
    if isinstance(value, float):
        return f"{100 * value:.6g}%" if name == "active_share" else f"{value:.7g}"
    return (SWEEPS | specs(Settings))[name].label_of(value)


def point_label(plan: StudyPlan, point: int) -> str:
    """As in "Total power: 30 dBm". It is empty when nothing is swept."""
    return ", ".join(
        f"{SWEEPS[name].label}: {value_label(name, value)} {SWEEPS[name].unit}".rstrip()
        for name, value in plan.varied(point).items()
    )
