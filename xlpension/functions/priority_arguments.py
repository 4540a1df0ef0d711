"""The priority table as an argument: a header row, and below it a row for each funding ratio."""

import numpy as np

from xlpension.functions.blocks import filled_rows
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import Argument
from xlpension.functions.headed_tables import numbers_by_header
from xlpension.messages.errors import located
from xlpension.messages.language import _
from xlpension.model.standard_rule._priorities import FUNDING, USES, Priorities

TITLE = _("Priority table")


def read_priorities(grid: Grid) -> Priorities | None:
    """A column that is blank throughout is left to its setting."""
    with located(TITLE):
        if not (columns := numbers_by_header(grid, (FUNDING, *USES))):
            return None
        columns.setdefault(FUNDING.name, np.full(len(grid) - 1, np.nan))
        used = filled_rows({each: columns[each.name] for each in (FUNDING, *USES) if each.name in columns}, {})
        return Priorities(**{name: values[used] for name, values in columns.items()})


PRIORITIES = Argument(
    "priorities",
    _("A header row, then a row for each funding ratio: the reserves and other uses, headed as in Invaren.xlsm."),
    read_priorities,
    optional=True,
)
