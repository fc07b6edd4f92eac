"""Who a report is for, how it looks, and which parts it has."""

from dataclasses import dataclass, field

from venueplanner.core.errors import InputError

# In the order of the PDF: each part's name, and what the window calls it.
PARTS = {
    "capacity": "Full house: verdict, maps and sections",
    "design": "How many APs",
    "3d": "3D picture",
    "schedule": "Installer's schedule",
    "signal": "Signal maps",
    "blockage": "Line of sight and blockage",
    "allocation": "NOMA allocation",
    "studies": "Compared methods and studies",
    "settings": "Settings",
}
PAPERS = {"a4": "A4", "letter": "US Letter", "a3": "A3", "legal": "US Legal"}
LONGEST_TEXT = 200
LARGEST_LOGO_MB = 5
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff")  # how those files start


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    """The choices that a project keeps for its reports. A bad value raises InputError."""

    client: str = ""
    title: str = ""  # blank is the venue's name
    author: str = ""
    logo: bytes = field(default=b"", repr=False)  # the content of a PNG or JPEG file
    paper: str = "a4"
    parts: tuple[str, ...] = tuple(PARTS)

    def __post_init__(self) -> None:
        for name in ("client", "title", "author"):
            if not isinstance(words := getattr(self, name), str) or len(words) > LONGEST_TEXT:
                raise InputError(
                    f"The report's {name} must be text of at most {LONGEST_TEXT} characters."
                )
        if not isinstance(self.logo, bytes) or (self.logo and not self.logo.startswith(_PICTURES)):
            raise InputError("The logo must be the bytes of a PNG or JPEG file.")
        if len(self.logo) > LARGEST_LOGO_MB * 1e6:
            raise InputError(f"The logo is over the limit of {LARGEST_LOGO_MB} MB.")
        if (paper := str(self.paper).lower()) not in PAPERS:
            raise InputError(f"The paper must be one of {', '.join(PAPERS)}: got {self.paper}.")
        chosen = [self.parts] if isinstance(self.parts, str) else list(self.parts)
        if not chosen or not all(part in PARTS for part in chosen):
            got = ", ".join(str(part) for part in chosen if part not in PARTS) or "none"
            raise InputError(f"A report's parts are one or more of {', '.join(PARTS)}: got {got}.")
        object.__setattr__(self, "paper", paper)
        object.__setattr__(self, "parts", tuple(part for part in PARTS if part in chosen))
