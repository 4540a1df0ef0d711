"""The model's refusals as formulas, in the model's order and words. The first that fails is the status."""

from collections.abc import Mapping

from xlpension.functions import cells
from xlpension.functions.declaration import STATUS_OK
from xlpension.messages.language import _
from xlpension.model import allocation
from xlpension.model.parameters import Parameter, at_position
from xlpension.model.waarderingskader.inputs import AGE_UNIT, COUNT, ENTITLEMENT, SETTINGS
from xlpension.model.waarderingskader.payout import OPSLAG_TOO_HIGH
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader.wording import worded
from xlpension.workbook.yellow import input_name, setting_label

SHEET = _("Input checks")
_HEADERS = (
    _("Input"), _("Found"), _("Lower bound"),
    _("Upper bound"), _("Valid (1/0)"), _("Used"),
    _("Reason"),
)  # fmt: skip
_FUND_CHECKS = ("has_members", "has_later_payments", "funding_works", "opslag_works")
_TABLE = Area.at("B5").resized(len(SETTINGS) + 2 * at.COUNTS.height + len(_FUND_CHECKS), len(_HEADERS))
_LABEL, _FOUND, _LOW, _HIGH, _VALID, _USED, _REASON = map(_TABLE.column, range(len(_HEADERS)))
_FIRST_FUND_CHECK = _TABLE.height - len(_FUND_CHECKS)
_REASON_STYLE = styles.LABEL | {"indent": 1, "font_color": styles.RED}


def checked_cells(sheet: Sheet) -> dict[str, Area]:
    """By name, each input once it has passed its check, and the verdict of each check on the whole fund."""
    used = sheet.here(_USED)
    counts = used.cell(len(SETTINGS)).resized(at.COUNTS.height)
    return (
        {setting.name: used.cell(row) for row, setting in enumerate(SETTINGS)}
        | {COUNT.name: counts, ENTITLEMENT.name: counts.shifted(counts.height)}
        | {name: sheet.here(_VALID.cell(row)) for row, name in enumerate(_FUND_CHECKS, _FIRST_FUND_CHECK)}
    )


def status_formula(sheet: Sheet) -> str:
    valid = sheet.here(_VALID)
    return f'IF(MIN({valid})=1,"{STATUS_OK}",INDEX({sheet.here(_REASON)},MATCH(0,{valid},0)))'


def write_cell_checks(sheet: Sheet, main: Sheet) -> None:
    sheet.widths({"A": 10, "B": 210, "C:G": 88, "H": 400})
    sheet.raw.set_portrait()
    sheet.repeat_on_pages(header_row=_TABLE.top)
    sheet.title(SHEET)
    note = _("Only valid input is passed on to the workings. The first reason shows as the status.")
    sheet.write("B2", note, styles.NOTE)
    header_styles = [styles.HEADER_LEFT, *[styles.HEADER] * 5, styles.HEADER_LEFT | {"indent": 1}]
    sheet.write_rows(_TABLE.cell(-1), [_HEADERS], header_styles)
    sheet.raw.freeze_panes(_TABLE.top, 0)
    sheet.highlight(_VALID, f"{_VALID.cell().relative}=0", styles.BAD)
    checks: list[tuple[Parameter, Area, int | None]] = [
        (s, main.book.names[input_name(s.name)], None) for s in SETTINGS
    ]
    ages = [int(age) for (age,) in main.values(at.AGES)]
    for parameter, area in ((COUNT, at.COUNTS), (ENTITLEMENT, at.ENTITLEMENTS)):
        checks += [(parameter, main.here(area.cell(row)), age) for row, age in enumerate(ages)]
    for row, (parameter, cell, age) in enumerate(checks):
        _write_cell_check(sheet, row, parameter, cell, age)


def _write_cell_check(sheet: Sheet, row: int, parameter: Parameter, cell: Area, age: int | None) -> None:
    found, low, high, valid = (column.cell(row).relative for column in (_FOUND, _LOW, _HIGH, _VALID))
    value = sheet.value(cell)
    sheet.write(_LABEL.cell(row), setting_label(parameter, "" if age is None else f"({age})"), styles.LABEL)
    sheet.write_rows(_LOW.cell(row), [[parameter.low, parameter.high]])
    error, logical, blank, text = map(sheet.book.say, (cells.ERROR, cells.LOGICAL, cells.BLANK, cells.TEXT))
    content = (
        f'IF(ISERROR({cell}),"{error}",IF(ISNUMBER({cell}),{cell},'
        f'IF(ISLOGICAL({cell}),"{logical}",IF({cell}="","{blank}","{text}"))))'
    )
    equal = "" if parameter.exclusive else "="
    whole = f",{found}=INT({found})" if parameter.whole else ""
    inside = f"IF(ISNUMBER({found}),IF(AND({found}>{equal}{low},{found}<{equal}{high}{whole}),1,0),0)"
    reason = str(parameter.refusal("{found}", "" if age is None else at_position(AGE_UNIT, age)))
    words = worded(sheet, reason, found=found)
    if parameter.percent:
        hint = _("{refusal} (for a percentage, write {number}%)", refusal="", number="{found}")
        fits = f"IF(ISNUMBER({found}),AND({found}/100>{equal}{low},{found}/100<{equal}{high}),FALSE)"
        words += f'&IF({fits},{worded(sheet, hint, found=found)},"")'
    sheet.formula(_FOUND.cell(row), content, value)
    sheet.formula(_VALID.cell(row), inside, 1)
    sheet.formula(_USED.cell(row), f"IF({valid}=1,{found},NA())", value)
    sheet.formula(_REASON.cell(row), f'IF({valid}=1,"",{words})', "", _REASON_STYLE)


def write_fund_checks(sheet: Sheet, cell: Mapping[str, Area]) -> None:
    """`cell` has the checked inputs and the totals of the workings."""
    checks: tuple[tuple[str, str, str, Area, str], ...] = (
        (_("Liabilities"), "liabilities", "", _LOW, allocation.NO_LIABILITIES),
        (_("Spread liabilities"), "spread", "", _LOW, allocation.NOTHING_TO_SPREAD),
        (_("Feasible funding ratio"), "F", "lowest_F", _LOW, allocation.FUNDING_TOO_LOW),
        (_("Feasible opslag"), "b", "highest_b", _HIGH, OPSLAG_TOO_HIGH),
    )
    for row, (label, name, bound_name, side, message) in enumerate(checks, _FIRST_FUND_CHECK):
        found, bound, valid = (column.cell(row).relative for column in (_FOUND, side, _VALID))
        sheet.write(_TABLE.row(row), label, styles.LABEL)
        sheet.formula(_FOUND.cell(row), str(cell[name]), sheet.value(cell[name]))
        if bound_name:
            sheet.formula(side.cell(row), str(cell[bound_name]), sheet.value(cell[bound_name]))
        else:
            sheet.write(side.cell(row), 0, styles.OUTPUT)
        sheet.formula(_VALID.cell(row), f"IFERROR(IF({found}{'>' if side is _LOW else '<'}{bound},1,0),0)", 1)
        reason = worded(
            sheet,
            message,
            funding=found,
            opslag=found,
            lowest=f"ROUNDUP(100*{bound},2)",
            highest=f"ROUNDDOWN(100*{bound},2)",
        )
        sheet.formula(_REASON.cell(row), f'IF({valid}=1,"",{reason})', "", _REASON_STYLE)
