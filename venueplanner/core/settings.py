"""Every number of the model, declared once. Defaults follow Table I of the paper."""

from dataclasses import dataclass

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError

DEFAULT_USERS = 43
METHODS = ("paper", "refined", "exhaustive", "tdma", "tdma-rounds")

RUN, PEOPLE, RADIO, BUDGET, SEARCH = "Run", "People", "Radio", "Link budget", "Search"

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
        "paper", RUN, "Method", "How users, antennas and power are allocated.", choices=METHODS)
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
        "none leaves every link clear.", choices=("exact", "paper", "none"))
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
        15, RADIO, "Antennas per device", "Elements of each device's linear array (M_MD).",
        limits=(1, 256))
    carrier_ghz: float = setting(
        60.0, RADIO, "Carrier", "Carrier frequency (f_c).", "GHz", (1.0, 400.0))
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
        40.0, BUDGET, "EIRP limit", "The most that an AP may radiate. Countries differ.",
        "dBm", (0.0, 90.0))
    oxygen_loss_db_per_km: float = setting(
        15.0, BUDGET, "Oxygen loss", "Absorption by the air, in the link budget only.",
        "dB/km", (0.0, 100.0))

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
