"""A variant: the plan with some settings or files changed."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any

from xlpension.messages.language import _
from xlpension.model.curve import Curve
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.transition.life_cycle import LifeCycle

File = str | Path


@dataclass(frozen=True, eq=False)
class Variant:
    """`settings` have the names of `--set`; None leaves out one that the plan gives. The files are as the flags'.

    Whatever is not given here is the plan's.
    """

    name: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    __: KW_ONLY
    life_cycle: LifeCycle | File | None = None
    priorities: Priorities | File | None = None
    compensation_table: ByAge | File | None = None
    curve: Curve | float | File | None = None
    """A number is a flat rate."""
    parameters: File | None = None
    scenario_file: File | Sequence[File] | None = None
    q_file: File | Sequence[File] | None = None
    mortality: File | Sequence[File] | None = None
    experience: File | None = None
    partner_frequencies: ByAge | File | None = None
    without: Sequence[str] = ()
    """Tables of the plan that it does not have, by the name of their field."""
    place: str = ""
    """Where it was given, for a refusal: a row of a file, or a column of a sheet."""

    @property
    def files(self) -> dict[str, Any]:
        """Those that it changes, by the name of their field."""
        others = ("name", "settings", "without", "place")
        own = {name: given for name, given in vars(self).items() if name not in others and given is not None}
        return dict.fromkeys(self.without) | own

    @property
    def where(self) -> str:
        return self.place or _("variant '{name}'", name=self.name)

    @property
    def changes(self) -> dict[str, Any]:
        """The settings, and the files by their names. A table that was no file is None, and one left out False."""

        def shown(given: Any) -> Any:
            if isinstance(given, list | tuple):
                return " | ".join(map(shown, given))
            return Path(given).name if isinstance(given, File) else given if isinstance(given, float | int) else None

        return {**self.settings, **{name: given is not None and shown(given) for name, given in self.files.items()}}
