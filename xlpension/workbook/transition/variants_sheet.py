"""The sheet Variants: the plan in one column, and beside it a column for each other design."""

from collections.abc import Mapping
from dataclasses import replace

from xlpension.functions.cells import Grid
from xlpension.messages.language import _
from xlpension.model.parameters import Setting
from xlpension.tables.addresses import column_letters
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.paragraphs import height_of
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.transition import variant_cells as at
from xlpension.workbook.transition.design_tables import DESIGN_TABLES, NONE, DesignTable
from xlpension.workbook.yellow import input_name, prompt, setting_style, validate

_NOTE = _(
    "A blank cell is the plan's value, and orange differs from it. The results are on the sheet Variants compared."
)
_AS_THE_PLAN = _("as the plan")
_OR_NONE = _("as the plan; '{none}' leaves it out", none=NONE)
_DIFFERS = {"bg_color": "#FFC680", "bold": True}
_TABLE_TEXT = {"num_format": "@", "text_wrap": True, "valign": "top", "font_size": 8, "align": "left"}
_LABEL_PIXELS, _TABLE_PIXELS, _PRINTED = 325, 62, 4


def add_variants(book: Book, cells: Mapping[str, Grid]) -> Sheet:
    """The sheets Plan and Fund must be there."""
    sheet, rows, designs = titled_sheet(book, at.SHEET, at.SHEET, _NOTE), at.rows(), at.designs_from(cells)
    labels, plan = (at.FIRST.shifted(columns=each) for each in (-2, -1))
    sheet.widths({"B": _LABEL_PIXELS, f"C:{column_letters(at.FIRST.left + at.COUNT - 1)}": 118})
    columns = [at.column_cells(designs.get(index, {}), rows) for index in range(at.COUNT)]
    tables = at.plan_design(cells)
    for offset, row in enumerate(rows):
        label, yellow = labels.cell(offset), at.FIRST.cell(offset).resized(width=at.COUNT)
        if isinstance(row, str) and row is not at.NAME:
            sheet.write(label.resized(width=at.COUNT + 2), row, styles.SECTION)
            continue
        sheet.write(
            label,
            at.label_of(row),
            styles.LABEL | (styles.WRAPPED if isinstance(row, DesignTable) else {"text_wrap": True}),
        )
        if isinstance(row, Setting):
            look = _write_setting(sheet, plan.cell(offset), yellow, row)
        elif isinstance(row, DesignTable):
            look = _write_table(sheet, plan.cell(offset), yellow, row, tables[row.field])
        else:
            look = _write_name(sheet, plan.cell(offset), yellow)
        sheet.write_rows(yellow, [[column[offset][0] for column in columns]], styles.INPUT | look)
    book.define(at.LABELS.name, sheet.here(labels))
    book.define(at.PLAN_TABLES, sheet.here(plan.cell(rows.index(DESIGN_TABLES[0])).resized(len(DESIGN_TABLES))))
    for index, each in enumerate(at.COLUMNS):
        book.define_input(each.name, sheet.here(at.FIRST.shifted(columns=index)))
    _mark_differences(sheet, plan.cell(1).resized(len(rows) - 1))
    sheet.raw.freeze_panes(at.FIRST.top + 1, at.FIRST.left)
    sheet.raw.set_portrait()
    sheet.raw.print_area(0, 0, at.FIRST.top + len(rows) - 1, at.FIRST.left + max([_PRINTED - 1, *designs]))
    sheet.repeat_on_pages(at.FIRST.top + 1, first_columns=True)
    return sheet


def _write_name(sheet: Sheet, plan: Area, yellow: Area) -> styles.Style:
    sheet.write(plan, _("The plan"), styles.HEADER)
    words = prompt(sheet, at.NAME, _("What the tables and charts call this design."))
    sheet.raw.data_validation(*yellow.corners, {"validate": "any"} | words)
    return {"num_format": "@", "bold": True, "shrink": True}


def _write_setting(sheet: Sheet, plan: Area, yellow: Area, setting: Setting) -> styles.Style:
    source, none = sheet.book.names[input_name(setting.name)], sheet.book.say(NONE)
    value, look = sheet.value(source), setting_style(setting) | {"shrink": True}
    sheet.formula(
        plan, f'IF(ISBLANK({source}),"{none}",{source})', none if value == "" else value, styles.OUTPUT | look
    )
    validate(
        sheet, yellow, replace(setting, blank=_OR_NONE if setting.blank else _AS_THE_PLAN), none * bool(setting.blank)
    )
    sheet.raw.set_row_pixels(plan.top, height_of(sheet.book.say(at.label_of(setting)), _LABEL_PIXELS))
    return look


def _write_table(sheet: Sheet, plan: Area, yellow: Area, table: DesignTable, text: str) -> styles.Style:
    sheet.write(plan, text, styles.OUTPUT | _TABLE_TEXT)
    blank = _("Blank: {meaning}.", meaning=_AS_THE_PLAN if table is DESIGN_TABLES[0] else _OR_NONE)
    sheet.raw.data_validation(*yellow.corners, {"validate": "any"} | prompt(sheet, table.label, table.help, blank))
    sheet.raw.set_row_pixels(plan.top, _TABLE_PIXELS)
    return _TABLE_TEXT


def _mark_differences(sheet: Sheet, plan: Area) -> None:
    """Each in orange, and their number above each column."""
    first, counts = plan.cell(0, 1).relative, plan.cell(-2, 1).resized(width=at.COUNT)
    differs = f'AND({first}<>"",{first}<>{plan.cell().fixed_column})'
    sheet.highlight(plan.shifted(columns=1).resized(width=at.COUNT), differs, _DIFFERS)
    sheet.write(counts.cell(0, -2).resized(width=2), _("Differences from the plan"), styles.NOTE)
    own = [plan.shifted(columns=index + 1) for index in range(at.COUNT)]
    pairs = (zip(sheet.values(each), sheet.values(plan), strict=True) for each in own)
    values = [sum(mine not in ([""], its) for mine, its in each) for each in pairs]
    look = styles.NOTE | {"num_format": "0;;"}
    sheet.formulas(counts, lambda __, x: f'SUMPRODUCT(({own[x]}<>"")*({own[x]}<>{plan}))', [values], look)
