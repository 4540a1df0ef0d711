"""A column while its meaning is being guessed."""

from dataclasses import dataclass

from xlpension.inputs.mapping.roles import UNUSED, Meaning
from xlpension.tables.cells import Cells


@dataclass(frozen=True)
class Doubt:
    """Why a column or code that may bear on an entitlement cannot be used.

    `likely` is offered only if taking it cannot give a wrong total unnoticed, and never for one side of a conflict.
    """

    reason: str
    likely: Meaning | None = None


@dataclass(frozen=True)
class ByStatus(Meaning):
    """The words leave open whether the pension is in payment, so the status must tell."""


@dataclass(eq=False)
class DraftColumn:
    label: str
    header: str
    """With the heading above it, if it has one."""
    cells: Cells
    meaning: Meaning | Doubt
    is_mapped: bool = False

    @property
    def role(self) -> str | None:
        return self.meaning.role if isinstance(self.meaning, Meaning) else None

    @property
    def known(self) -> Meaning:
        return self.meaning if isinstance(self.meaning, Meaning) else UNUSED
