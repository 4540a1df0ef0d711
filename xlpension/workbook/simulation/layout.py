"""What a model says about its workbook; `frame` builds the rest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from xlpension.functions.topics.simulation import VAR_PARTS
from xlpension.messages.language import _
from xlpension.model.monte_carlo.presentation import Presentation
from xlpension.model.parameters import Setting
from xlpension.model.simulations import Model
from xlpension.workbook.about import Paragraph
from xlpension.workbook.buttons import Button
from xlpension.workbook.checks import Check
from xlpension.workbook.form import Form
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.simulation.source_files import FILE_CELLS
from xlpension.workbook.yellow import Yellow

OUTDATED = _("OUT OF DATE: the inputs have changed; simulate again")
_VAR_SIZE = 4


@dataclass(frozen=True)
class Layout:
    model: Model
    sheet: str
    presentation: Presentation
    add_closed_forms: Callable[[Draft], Sequence[Check]]
    """Adds the sheets that follow the yellow cells at once, and gives the identities to check."""
    about: Sequence[Paragraph]
    units: Mapping[str, str] = field(default_factory=dict)
    helpers: Sequence[Setting] = ()
    """Yellow cells that only a button reads."""
    buttons: Sequence[Button] = ()
    own_tables: Sequence[Yellow] = ()
    """The yellow blocks that a run reads, besides those of the VAR."""

    @property
    def kind(self) -> str:
        return self.model.name

    @cached_property
    def form(self) -> Form:
        scenarios = _("Scenarios")
        listed = (
            *(Yellow.cell(each, group=_("Model")) for each in self.model.own_settings),
            *(Yellow.cell(each, group=_("Filling in"), is_watched=False) for each in self.helpers),
            *(Yellow.cell(each, group=scenarios) for each in self.model.scenario_settings),
            *(Yellow.text(each.name, each.label, each.help, group=scenarios) for each in FILE_CELLS),
        )
        var = (
            Yellow.block(part, height, _VAR_SIZE)
            for part, height in zip(VAR_PARTS, (1, _VAR_SIZE, _VAR_SIZE), strict=True)
        )
        return Form(self.kind, listed, (*var, *self.own_tables), outdated=OUTDATED)
