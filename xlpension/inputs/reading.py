"""What every result says about how its member file was read."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from xlpension.messages.language import _, in_context
from xlpension.messages.notes import warning

if TYPE_CHECKING:
    from xlpension.inputs.mapping.declaration import Mapping
    from xlpension.inputs.members.controls import Control

CONFIRMED, PROPOSED = in_context("reading", "confirmed"), in_context("reading", "proposed")

ON_THE_SHEET = _("Press 'Read the member file' on the sheet Mapping, and fill in its yellow cells.")
"""How someone in Excel confirms a reading."""


@dataclass(frozen=True)
class Stake:
    """Something that a proposed reading left out or added up, and the euros that it may be about."""

    column: str
    treatment: str
    euros: float
    details: str
    is_by_code: bool = False
    """Whether it is about the rows that have certain codes, rather than about the column's own numbers."""

    @property
    def note(self) -> str:
        return warning(
            _(
                "column {header!r} {treatment}: {details}",
                header=self.column,
                treatment=self.treatment,
                details=self.details,
            )
        )


@dataclass(frozen=True, eq=False)
class Reading:
    is_confirmed: bool = True
    mapping: "Mapping | None" = None
    """The one that the user gave."""
    controls: "tuple[Control, ...]" = ()
    dropped: str = ""
    """The rows that the mapping drops, with their pension."""
    stakes: tuple[Stake, ...] = ()
    """The largest first."""
    remedy: str = ""
    """How this user can confirm it."""

    @property
    def word(self) -> str:
        return CONFIRMED if self.is_confirmed else PROPOSED

    @property
    def headline(self) -> str:
        if not self.is_confirmed:
            return _(
                "the reading of the member file is proposed, and nobody has confirmed it. {remedy}", remedy=self.remedy
            )
        if self.mapping is None:
            return _("the reading is confirmed: the headers and codes are exactly the names of their roles")
        return _(
            "the reading is confirmed by {mapping}, with {count} control {count:total|totals}",
            mapping=self.mapping.name,
            count=len(self.controls),
        )

    def checks(self) -> list[tuple[str, str]]:
        """The checksum of the mapping, its control totals and what it drops, for a report."""
        if self.mapping is None:
            return []
        return [
            (_("SHA-256 of what the mapping says"), self.mapping.checksum),
            *((_("control total: {name}", name=each.words), each.compared()) for each in self.controls),
            *([(_("rows that are dropped"), self.dropped)] if self.dropped else []),
        ]

    def content(self) -> dict[str, Any]:
        """For JSON."""
        return {
            "mapping": self.mapping and self.mapping.name,
            "mapping_checksum": self.mapping and self.mapping.checksum,
            "control_totals": list(map(asdict, self.controls)),
            "at_stake": [
                {name: getattr(each, name) for name in ("column", "treatment", "euros", "details")}
                for each in self.stakes
            ],
        }
