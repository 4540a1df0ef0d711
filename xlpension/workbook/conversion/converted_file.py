"""What the button Convert a file leaves in the workbook, whose other sheets follow the typed members."""

from pathlib import Path
from typing import Any

from xlpension.inputs.reading import PROPOSED
from xlpension.messages.language import _, capitalised
from xlpension.model.standard_rule import summaries
from xlpension.model.standard_rule.legal_limits import BREACHED, NOT_TESTED
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.conversion import labels
from xlpension.workbook.conversion.member_sheets import IDS
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet

SHEET = _("Converted file")
FILE, BALANCE, COHORTS = "output_file", "output_file_balance", "output_file_cohorts"
NOT_THE_FILE = _("The figures on the other sheets are those of the sheet Members, not of this file.")
_ABOUT = (
    _("Member file"),
    _("Result by member"),
    _("Report"),
    _("Legal limits breached"),
    _("Legal limits not tested"),
    capitalised(_("reading of the member file")),
)
_COLUMNS = {
    "members": (labels.MEMBERS, styles.number(0)),
    "provision": (labels.PROVISION, labels.EUROS),
    "capital": (labels.CAPITAL, labels.EUROS),
    "ratio": (_("Ratio"), styles.percent()),
}


def result_cells(fund: ConvertedFund, *files: Path) -> dict[str, Any]:
    """`files` are the member file, the result and the report."""
    verdicts, cohorts = [each.verdict for each in fund.limits], summaries.by_cohort(fund.conversion)
    return {
        FILE: [*(each.name for each in files), verdicts.count(BREACHED), verdicts.count(NOT_TESTED), fund.reading.word],
        BALANCE: list(fund.conversion.figures().values()),
        COHORTS: list(zip(*(cohorts[name].tolist() for name in _COLUMNS), strict=True)),
    }


def add_converted_file(book: Book) -> None:
    """Empty and hidden, for the button."""
    note = _("As at the last press of Convert a file; it does not follow the yellow cells.")
    sheet = titled_sheet(book, SHEET, SHEET, note)
    sheet.widths({"B": 260, "C": 190, "D": 16, "E": 90, "F:I": 125})
    about, balance = Area.at("C4").resized(len(_ABOUT)), Area.at("C12").resized(len(labels.FIGURES))
    sheet.write_column(about.column(-1), _ABOUT, styles.LABEL)
    sheet.write(about, None, styles.HEADLINE | {"shrink": True})
    sheet.highlight(about.cell(3), f"{about.cell(3)}>0", styles.BAD)
    sheet.highlight(about.cell(5), f'{about.cell(5)}="{book.say(PROPOSED)}"', styles.BAD)
    sheet.write(balance.cell(-1, -1).resized(width=2), labels.RECONCILIATION, styles.SECTION)
    for row, (label, look) in enumerate(labels.FIGURES.values()):
        sheet.write_rows(balance.cell(row, -1), [[label, None]], [styles.LABEL, styles.OUTPUT | look])
    table = Area.at("F5").resized(len(summaries.COHORTS), len(_COLUMNS))
    sheet.write_rows(table.cell(-1, -1), [[labels.AGE, *(label for label, __ in _COLUMNS.values())]], styles.HEADER)
    sheet.write_column(table.column(-1), summaries.COHORTS, styles.OUTPUT)
    for column, (__, look) in enumerate(_COLUMNS.values()):
        sheet.write(table.column(column), None, styles.OUTPUT | look)
    ratio = [Series(labels.RATIO, table.column(-1), table.column(3))]
    axes = Axis(labels.AGE), Axis("", "0%", minimum=0)
    add_chart(sheet, balance.cell(balance.height + 1, -1), labels.RATIO, ratio, *axes, "column", (1050, 240))
    for name, area in ((FILE, about), (BALANCE, balance), (COHORTS, table)):
        book.define(name, sheet.here(area))
    sheet.raw.set_portrait()
    sheet.hide()


def write_whose_figures(sheet: Sheet, place: str, *greyed: Area) -> None:
    """Says so if the members are the invented ones, and in red once there is a file to mistake them for."""
    say, ids, file = sheet.book.say, sheet.book.names[IDS], sheet.book.names[FILE].cell()
    invented = say(_("Invented example members."))
    elsewhere = say(_(" Not your file: see the sheet {sheet}.", sheet=SHEET))
    typed = say(_("The rows of the sheet Members."))
    is_invented = f'SUMPRODUCT(--(LEFT({ids},3)="SYN"))>0'
    formula = f'IF({is_invented},"{invented}",IF({file}="","","{typed}"))&IF({file}="","","{elsewhere}")'
    has_invented = any(str(cell).startswith("SYN") for (cell,) in sheet.values(ids))
    sheet.formula(place, formula, invented if has_invented else "", {"bold": True, "font_color": styles.RED})
    for area in greyed:
        is_mistakable = f'{Area.at(place)}="{invented}{elsewhere}"'
        sheet.highlight(area.on(""), is_mistakable, {"font_color": styles.GREY, "font_strikeout": True})
