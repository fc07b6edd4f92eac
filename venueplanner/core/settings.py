"""Every number of the model, declared once. Defaults follow Table I of the paper."""

from dataclasses import dataclass, replace
from typing import Any

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError

DEFAULT_USERS = 43
METHODS = ("paper", "refined", "exhaustive", "tdma", "tdma-rounds")

OBJECTIVES = ("sum", "proportional", "max-min")

# The groups. A result says which of them it depends on.
PEOPLE, EQUIPMENT, FULL_HOUSE = "People", "APs and devices", "Full house"
PATHS, RUN, RADIO, SEARCH = "Paths", "Allocation", "NOMA radio", "Search"

# Named sets of radio settings, for dataclasses.replace.
PRESETS: dict[str, dict[str, float]] = {
    "paper": {"bandwidth_mhz": 500.0, "noise_dbm": -80.0},
    "802.11ad": {"bandwidth_mhz": 2160.0, "noise_dbm": -70.7},
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The model's settings. A value out of range raises InputError."""

    # fmt: off
    method: str = setting(
        "paper", RUN, "Method", "How users, antennas and power are allocated.", choices=METHODS,
        choice_labels=("MWCS, SA and DC", "Refined", "Exhaustive", "TDMA", "TDMA in rounds"))
    propagation: str = setting(
        "statistical", RUN, "Channel",
        "statistical is the paper's: its scattered paths are random, and pass through walls. "
        "traced follows the room, the bodies and each AP's aim.",
        choices=("statistical", "traced"), choice_labels=("Statistical", "Traced"))
    objective: str = setting(
        "sum", RUN, "Objective",
        "What is maximised: the sum of the rates, the sum of their logarithms, or the lowest rate.",
        choices=OBJECTIVES, choice_labels=("Sum rate", "Proportional fair", "Max-min"))
    round_size: int | str = setting(
        "full", RUN, "Round size",
        "How many users are served at once: two on every chain (full), what suits the objective "
        "(auto), or at most this number.", limits=(1, 250_000), choices=("full", "auto"))
    active_users: str = setting(
        "random", RUN, "Active users",
        "Drawn from the seed, picked on the plan, or everyone in an occupied seat.",
        choices=("random", "picked", "everyone"))
    users: int | None = setting(
        None, RUN, "Number of users",
        "How many active users are drawn (K). Automatic is 43, or everyone in a smaller venue.",
        limits=(1, 250_000), automatic="Auto (43)")
    min_rate: float = setting(
        0.25, RUN, "Minimum rate", "The rate promised to every served user (R_min).",
        "bit/s/Hz", (0.0, 30.0))
    seed: int = setting(
        0, RUN, "Seed", "The same seed gives the same users, channels and result.",
        limits=(0, 2**32 - 1))

    blockage: str = setting(
        "exact", PEOPLE, "Blockage model",
        "exact follows each ray through the bodies; paper measures from centre to centre; "
        "none leaves every link clear.", choices=("exact", "paper", "none"),
        choice_labels=("Exact", "Centre to centre", "No bodies"))
    body_radius_m: float = setting(
        0.27, PEOPLE, "Body radius", "Each person is a cylinder of this radius (r).",
        "m", (0.01, 1.0))
    body_height_m: float = setting(
        1.25, PEOPLE, "Body height", "From the floor to the top of the head (H_person).",
        "m", (0.1, 3.0))
    device_height_m: float = setting(
        0.70, PEOPLE, "Device height", "Above the floor: 0.70 in hand, 0.50 in a pocket (H_MD).",
        "m", (0.01, 3.0))
    device_offset_m: float | None = setting(
        None, PEOPLE, "Device offset",
        "From the seat's centre to the device. More than the body radius is a phone held out.",
        "m", (0.01, 1.5), automatic="Body radius")
    orientation: str = setting(
        "normal", PEOPLE, "Orientation",
        "How people turn (ψ): a wrapped normal around the seat's facing, or any way alike.",
        choices=("normal", "uniform"))
    orientation_spread_deg: float = setting(
        45.0, PEOPLE, "Orientation spread", "Standard deviation of the wrapped normal.",
        "°", (1.0, 360.0))

    total_power_dbm: float = setting(
        30.0, RADIO, "Total power", "The budget that all APs share (p_total).",
        "dBm", (-30.0, 70.0), flag="--power-dbm")
    rf_chains: int = setting(
        12, RADIO, "RF chains per AP", "Each chain serves one user or a NOMA pair (N).",
        limits=(1, 64))
    antennas: int = setting(
        120, RADIO, "Antennas per AP", "Elements of each AP's linear array (M_AP).",
        limits=(2, 1024))
    min_antennas: int | None = setting(
        None, RADIO, "Fewest antennas", "The least that one user of a pair may get (M_min).",
        limits=(1, 512), automatic="A sixth")
    device_antennas: int = setting(
        15, EQUIPMENT, "Antennas per device", "Elements of each device's array (M_MD).",
        limits=(1, 256))
    carrier_ghz: float = setting(
        60.0, PATHS, "Carrier", "Carrier frequency (f_c).", "GHz", (1.0, 400.0))
    bandwidth_mhz: float = setting(
        500.0, RADIO, "Bandwidth", "Turns bit/s/Hz into Mbit/s. The noise is set apart from it.",
        "MHz", (1.0, 20_000.0))
    noise_dbm: float = setting(
        -80.0, RADIO, "Noise power", "At each device, over the whole band (σ²).",
        "dBm", (-130.0, -20.0))
    scattered_paths: int = setting(
        2, RADIO, "Scattered paths", "Paths of each link besides the line of sight (L).",
        limits=(0, 16))
    los_exponent: float = setting(
        2.25, RADIO, "Path loss, clear", "Path-loss exponent of the line of sight (γ_0).",
        limits=(1.0, 8.0))
    nlos_exponent: float = setting(
        3.71, RADIO, "Path loss, scattered", "Path-loss exponent of scattered paths (γ_l).",
        limits=(1.0, 8.0))

    eirp_limit_dbm: float = setting(
        40.0, EQUIPMENT, "EIRP limit", "The most that an AP may radiate. Countries differ.",
        "dBm", (0.0, 90.0))
    panel_columns: int = setting(
        8, EQUIPMENT, "Panel columns", "Elements across an AP's panel, half a wavelength apart.",
        limits=(1, 64))
    panel_rows: int = setting(
        8, EQUIPMENT, "Panel rows", "Elements up an AP's panel, half a wavelength apart.",
        limits=(1, 64))
    device_loss_db: float = setting(
        10.0, EQUIPMENT, "Device loss",
        "Lost to the hand, the case and a module that faces elsewhere, on all that it hears.",
        "dB", (0.0, 60.0))
    element_beamwidth_deg: float = setting(
        65.0, EQUIPMENT, "Element beamwidth",
        "A panel loses 3 dB when it steers half of this away from its aim.", "°", (10.0, 360.0))
    most_roll_off_db: float = setting(
        30.0, EQUIPMENT, "Greatest roll-off", "What a panel loses at most, as it does behind it.",
        "dB", (0.0, 100.0))
    element_gain_dbi: float = setting(
        8.0, RADIO, "Element gain", "Of one element along its aim, in traced channels.",
        "dBi", (-10.0, 30.0))
    traced_paths: int = setting(
        3, RADIO, "Further paths",
        "How many paths of each link a traced channel holds beside path 0, the direct ray's place.",
        limits=(0, 16))

    oxygen_loss_db_per_km: float = setting(
        15.0, PATHS, "Oxygen loss", "Absorption by the air, on traced paths.",
        "dB/km", (0.0, 100.0))
    narrowest_mirror_m: float = setting(
        0.3, PATHS, "Narrowest mirror", "A side of an obstacle that is narrower does not reflect.",
        "m", (0.01, 1000.0))
    least_body_loss_db: float = setting(
        0.5, PATHS, "Least body loss", "A body that costs a path less than this is left out.",
        "dB", (0.05, 10.0))

    active_share: float = setting(
        0.1, FULL_HOUSE, "Active share", "The share of the audience that is online at once.",
        limits=(0.0, 1.0))
    demand_mbps: float = setting(
        100.0, FULL_HOUSE, "Demand", "What each active user needs in order to be satisfied.",
        "Mbit/s", (0.0, 1e6))
    required_share: float = setting(
        0.9, FULL_HOUSE, "Must be satisfied",
        "The share of the active users who must get the demand.",
        limits=(0.0, 1.0), flag="--satisfied")
    channels: int = setting(
        4, FULL_HOUSE, "Channels", "How many 60 GHz channels may be used. Many countries allow 4.",
        limits=(1, 64))
    max_clients: int = setting(
        20, FULL_HOUSE, "Clients per AP", "The most users that one AP takes.", limits=(1, 10_000))
    channel_noise_dbm: float = setting(
        -70.7, FULL_HOUSE, "Channel noise", "At each device, over one 802.11ad channel.",
        "dBm", (-130.0, -20.0))
    efficiency: float = setting(
        0.5, FULL_HOUSE, "Efficiency", "The share of the PHY rate that is left as throughput.",
        limits=(0.01, 1.0))

    mwcs_start: str = setting(
        "strongest", SEARCH, "MWCS start", "Start each user on its strongest AP, or at random.",
        choices=("strongest", "random"))
    correlation_weight: float = setting(
        0.6, SEARCH, "Pairing weight",
        "Weight of channel correlation against gain difference when pairing users (w_1).",
        limits=(0.0, 1.0))
    start_temperature: float = setting(
        10.0, SEARCH, "Start temperature", "Where annealing starts (T_0).", limits=(1e-6, 1e6))
    stop_temperature: float = setting(
        7e-11, SEARCH, "Stop temperature", "Annealing ends below this (ε_1).", limits=(1e-15, 1e6))
    cooling: float = setting(
        0.95, SEARCH, "Cooling factor", "Multiplies the temperature after each level (β).",
        limits=(0.01, 0.999))
    steps_per_temperature: int = setting(
        12, SEARCH, "Steps per level", "Annealing trials at each temperature (t_max).",
        limits=(1, 1000))
    dc_tolerance: float = setting(
        1e-4, SEARCH, "DC tolerance", "Power allocation stops at a relative gain under this.",
        limits=(1e-9, 0.1))
    power_solver: str = setting(
        "built-in", SEARCH, "Power solver",
        "What solves each convex step of the power allocation. The other is its fallback.",
        choices=("built-in", "cvxpy"))
    effort: float = setting(
        1.0, SEARCH, "Refined effort", "Scales the number of trials that the refined method makes.",
        "×", (0.01, 100.0))
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)
        if self.device_reach_m < self.body_radius_m:
            raise InputError(
                f"Device offset ({self.device_reach_m:g} m) is less than the body radius "
                f"({self.body_radius_m:g} m), which puts the device inside its user."
            )
        if 2 * self.fewest_antennas > self.antennas:
            raise InputError(
                f"Fewest antennas ({self.min_antennas}) is more than half of the "
                f"{self.antennas} antennas that a pair shares."
            )

    @property
    def device_reach_m(self) -> float:
        return self.body_radius_m if self.device_offset_m is None else self.device_offset_m

    @property
    def fewest_antennas(self) -> int:
        return self.min_antennas or max(1, self.antennas // 6)

    @property
    def splits(self) -> range:
        """The numbers of antennas that one user of a pair may get."""
        return range(self.fewest_antennas, self.antennas - self.fewest_antennas + 1)

    @property
    def total_power_w(self) -> float:
        return 10 ** (self.total_power_dbm / 10 - 3)

    @property
    def noise_w(self) -> float:
        return 10 ** (self.noise_dbm / 10 - 3)


def changed(settings: Settings, **values: Any) -> Settings:
    """With these values. A number of users means drawing them, unless `values` says otherwise."""
    implied: dict[str, Any] = {"active_users": "random"} if "users" in values else {}
    return replace(settings, **(implied | values))
