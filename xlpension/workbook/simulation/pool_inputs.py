"""The yellow blocks with the payout pool's members."""

from collections.abc import Mapping
from typing import Any

from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid
from xlpension.functions.pool_arguments import read_members
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.collective.members import AGES, CAPITALS, PENSION_AGES, PoolMembers
from xlpension.workbook import mortality_sheets, styles
from xlpension.workbook.area import Area
from xlpension.workbook.saved_mortality import MORTALITY_INPUTS
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.tables import titled_sheet, yellow_block
from xlpension.workbook.yellow import Yellow, input_name

GROUPS = 1000
MEMBER_COLUMNS = (AGES, CAPITALS, PENSION_AGES)
MEMBER_INPUTS = tuple(Yellow.block(column, GROUPS) for column in MEMBER_COLUMNS)
TABLES = (*MEMBER_INPUTS, *MORTALITY_INPUTS)


def member_cells(members: PoolMembers) -> dict[str, list[list[float]]]:
    if len(members.ages) > GROUPS:
        raise InputError(
            _(
                "the pool has {count:,} groups by age; a workbook holds {groups:,}, so write .json",
                count=len(members.ages),
                groups=GROUPS,
            )
        )
    return {input_name(each.name): getattr(members, each.name)[:, None].tolist() for each in MEMBER_COLUMNS}


def pool_from(cells: Mapping[str, Grid]) -> dict[str, Any]:
    """The `members` and `mortality` of a case."""
    columns = (numbers_or_blanks(each, cells[input_name(each.name)])[:, 0] for each in MEMBER_COLUMNS)
    return {"members": read_members(*columns), "mortality": mortality_sheets.mortality_from(cells)}


def add_members(draft: Draft) -> None:
    title = _("Members")
    note = _("A group below its pension age joins an open pool on reaching it.")
    sheet, cells = titled_sheet(draft.book, title, title, note), member_cells(draft.case.members)
    sheet.widths({"B:D": 160})
    headers = [_("Age"), _("Capital of the group (€)")]
    sheet.write_rows("B4", [[*headers, _("Pension age")]], styles.HEADER)
    for index, column in enumerate(MEMBER_COLUMNS):
        area, look = Area.at("B5").shifted(columns=index).resized(GROUPS), styles.number() if column is CAPITALS else {}
        yellow_block(sheet, area, column, draft.typed(column.name, cells[input_name(column.name)]), look)
    sheet.raw.freeze_panes(4, 0)
    sheet.raw.print_area(0, 0, 3 + max(len(draft.case.members.ages), 40), 3)
    sheet.raw.set_portrait()
