"""The yellow cells that name the files of a source of scenarios."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlpension.functions.cells import Grid
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.scenarios.economy import CP2022, FILE
from xlpension.workbook.yellow import input_name

PATH_SEPARATOR = " | "


class FileCell(NamedTuple):
    name: str
    label: str
    help: str

    def names(self, cells: Mapping[str, Grid]) -> tuple[str, ...]:
        """Empty if it is blank, or if the workbook's format lacks it."""
        ((named,),) = cells.get(input_name(self.name), [[None]])
        return tuple(filter(None, map(str.strip, str(named or "").split(PATH_SEPARATOR.strip()))))


SCENARIO_FILE = FileCell(
    "scenario_file",
    _("Scenario file"),
    _("For the source file: a DNB scenario set, by its name beside this workbook or its full path."),
)
PARAMETER_FILE = FileCell(
    "parameter_file",
    _("Parameter file for cp2022"),
    _("For the source cp2022: a DNB workbook with the parameters of a quarter. Blank: those of 2024Q1."),
)
FILE_CELLS = (SCENARIO_FILE, PARAMETER_FILE)
CELL_OF_SOURCE = {FILE: SCENARIO_FILE, CP2022: PARAMETER_FILE}


def naming(source: str, names: Sequence[str]) -> dict[str, Grid]:
    """The yellow cell that gives this source these files."""
    return {input_name(CELL_OF_SOURCE[source].name): [[PATH_SEPARATOR.join(names)]]} if names else {}


def names_in_use(cells: Mapping[str, Grid], source: str) -> tuple[str, ...]:
    """The scenario files for the source file, and at most one parameter file for cp2022."""
    names = CELL_OF_SOURCE[source].names(cells) if source in CELL_OF_SOURCE else ()
    if source == FILE and not names:
        raise InputError(_("the source is file, but the yellow cell for the scenario file is blank"))
    if source == CP2022 and len(names) > 1:
        raise InputError(_("the yellow cell for the parameter file names {count} files; give one", count=len(names)))
    return names
