"""The columns of the sheet Variants as designs, and back.

A row is known by its label, so a workbook of any format or language is read by the rows that it has itself.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from xlpension.address_book import first_format
from xlpension.functions.cells import Grid, is_blank, setting_value
from xlpension.inputs.settings import find_setting
from xlpension.inputs.transition_settings import OF_WHOLE_RUN, SETTINGS
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import DUTCH, _, in_both, say
from xlpension.model._settings import by_group
from xlpension.model.parameters import Setting
from xlpension.model.transition._variants import Variant
from xlpension.model.transition.plan import EXHIBITS
from xlpension.tables.addresses import column_letters
from xlpension.workbook.area import Area
from xlpension.workbook.form import Form
from xlpension.workbook.saved_cells import Cells
from xlpension.workbook.transition import settings
from xlpension.workbook.transition.buttons import KIND
from xlpension.workbook.transition.design_tables import DESIGN_TABLES, NONE, DesignTable
from xlpension.workbook.yellow import Yellow, input_name, setting_label, typed_text

SHEET = _("Variants")
NAME = _("Name")
ROOM, COUNT = 200, 12
FIRST = Area.at("D6").resized(ROOM)
LABELS = Yellow("variant_labels", height=ROOM, is_watched=False)
COLUMNS = tuple(
    Yellow(input_name(f"variant_{number}"), height=ROOM, label=_("Variant {number}", number=number))
    for number in range(1, COUNT + 1)
)
PLAN_TABLES = "output_variant_tables"
"""The plan's own tables as text, as at the last press of a button: no formula can write them."""

Row = Setting | DesignTable | str
"""The words are `NAME`, or a heading."""
Design = dict[str, Any]
"""What a column states, by `NAME`, a setting's name or a table's field. A table is its text; `NONE` is left out."""
_FORM = Form(KIND, settings.LISTED, columns=settings.COLUMNS, kept_clear=[settings.FUNDING_LIST])
_FIRST_FORMAT = 3


@cache
def rows() -> tuple[Row, ...]:
    """The settings of the sheet Plan, the tables, and those of the sheet Fund. Newer settings come after these."""

    def block(each: Setting) -> tuple[int, bool]:
        return max(first_format(KIND, input_name(each.name)), _FIRST_FORMAT), not _is_of_the_plan(each)

    def place(each: Setting) -> tuple[int, int]:
        cell = _FORM.places[input_name(each.name)]
        return cell.top, cell.left

    found: list[Row] = [NAME]
    varied = sorted((each for each in SETTINGS if each.name not in OF_WHOLE_RUN), key=lambda x: (block(x), place(x)))
    for key, members in groupby(varied, block):
        found += (row for heading, group in by_group(members).items() for row in (heading, *group))
        if key == (_FIRST_FORMAT, False):
            found += (_("Tables"), *DESIGN_TABLES)
    return tuple(found)


def label_of(row: Row) -> str:
    return row if isinstance(row, str) else row.label if isinstance(row, DesignTable) else setting_label(row)


def plan_design(cells: Mapping[str, Grid]) -> Design:
    """The plan itself, stated in full."""
    given = _FORM.values(cells)
    design: Design = {x.name: given.get(x.name, NONE if x.blank else x.default) for x in SETTINGS}
    for table in DESIGN_TABLES:
        with located(table.label):
            design[table.field] = table.text(cells)
    return design


def plan_tables(cells: Mapping[str, Grid]) -> Cells:
    design = plan_design(cells)
    return {PLAN_TABLES: [[design[table.field]] for table in DESIGN_TABLES]}


def designs_from(cells: Mapping[str, Grid]) -> dict[int, Design]:
    """By the index of each column that is not blank."""
    known = _own_rows(cells)
    used = (index for index, each in enumerate(COLUMNS) if not is_blank(cells.get(each.name, ())))
    return {index: dict(_stated(index, known, cells[COLUMNS[index].name])) for index in used}


def column_cells(design: Design, known: Sequence[Row | None]) -> list[list[Any]]:
    values = (design.get(_key(row)) for row in known)
    pairs = zip(known, values, strict=True)
    return [[row.shown(value) if isinstance(row, Setting) and value is not NONE else value] for row, value in pairs]


def variants_from(cells: Mapping[str, Grid]) -> list[Variant]:
    """Each has only what differs from the plan."""
    if not (designs := designs_from(cells)):
        return []
    plan, variants = plan_design(cells), []
    for index, design in designs.items():
        name, place = design.pop(NAME, COLUMNS[index].label), _place(index)
        changes = {key: None if value is NONE else value for key, value in design.items() if value != plan[key]}
        changed = [(table, changes.pop(table.field)) for table in DESIGN_TABLES if table.field in changes]
        with located(place):
            own = {table.field: table.read(table.cells(text)) for table, text in changed if text}
        without = [table.field for table, text in changed if not text]
        variants.append(Variant(name, changes, without=without, place=place, **own))
    return variants


def variant_cells(variants: Sequence[Variant]) -> Cells | None:
    """None if the sheet cannot hold them."""
    tables, cells = {table.field: table for table in DESIGN_TABLES}, {}
    for column, variant in zip(COLUMNS, variants, strict=False):
        design: Design = {NAME: variant.name} | {x: NONE if y is None else y for x, y in variant.settings.items()}
        for field, given in variant.files.items():
            if field not in tables or isinstance(given, str | Path):
                return None
            design[field] = tables[field].text(tables[field].write(given))
        cells[column.name] = column_cells(design, rows())
    return cells if len(variants) <= COUNT else None


def keeping(cells: Mapping[str, Grid], language: str) -> tuple[str, Cells]:
    """The sheet Plan and the tables, in the first free column. Gives the variant's name too.

    What only chooses the exhibits stays the plan's, so that all designs are measured alike.
    """
    shared = {x.name for x in SETTINGS if x.name in OF_WHOLE_RUN or x.group == EXHIBITS or not _is_of_the_plan(x)}
    plan, designs = plan_design(cells), designs_from(cells)
    names = {index: design.get(NAME, say(COLUMNS[index].label, language)) for index, design in designs.items()}
    kept = {key: value for key, value in plan.items() if key not in shared}
    for index, design in designs.items():
        if {key: value for key, value in design.items() if key != NAME} == kept:
            raise InputError(_("this design has been kept already, as '{name}'", name=names[index]))
    if (free := next((index for index in range(COUNT) if index not in designs), None)) is None:
        raise InputError(_("the sheet {sheet} has no free column; clear one first", sheet=SHEET))
    labels = (say(each.label, language) for each in (*COLUMNS[free:], *COLUMNS))
    name = next(label for label in labels if label not in names.values())
    return name, {COLUMNS[free].name: column_cells(kept | {NAME: name}, _own_rows(cells))} | plan_tables(cells)


def _is_of_the_plan(setting: Setting) -> bool:
    return _FORM.places[input_name(setting.name)].sheet == say(settings.PLAN_SHEET, DUTCH)


def _key(row: Row | None) -> str:
    return row.field if isinstance(row, DesignTable) else row.name if isinstance(row, Setting) else row or ""


def _own_rows(cells: Mapping[str, Grid]) -> Sequence[Row | None]:
    """None for a heading, or a row without a label."""
    if LABELS.name not in cells:
        return rows()
    known = [row for row in rows() if row is NAME or not isinstance(row, str)]
    by_label = {words: row for row in known for words in in_both(label_of(row))}
    labels = (str(label or "") for (label,) in cells[LABELS.name])
    return [by_label.get(label) or (find_setting(label, SETTINGS) if label else None) for label in labels]


def _stated(index: int, known: Sequence[Row | None], column: Grid) -> Iterator[tuple[str, Any]]:
    for offset, (row, (cell,)) in enumerate(zip(known, column, strict=False)):
        if cell is not None and str(cell).strip():
            with located(_("sheet {sheet}, cell {cell}", sheet=SHEET, cell=FIRST.cell(offset, index).relative)):
                yield _key(row), _checked(row, cell)


def _checked(row: Row | None, cell: Any) -> Any:
    is_none = str(cell).strip().casefold() in in_both(NONE)
    if row is NAME:
        return typed_text(cell).strip()
    if isinstance(row, Setting):
        return NONE if is_none and row.blank else setting_value(row, cell)
    if isinstance(row, DesignTable):
        if is_none and row.field == "life_cycle":
            raise InputError(_("every design needs a life cycle; leave the cell blank for the plan's"))
        return NONE if is_none else row.text(row.cells(typed_text(cell)))
    raise InputError(_("this row has no setting; clear the cell"))


def _place(index: int) -> str:
    return _("sheet {sheet}, column {column}", sheet=SHEET, column=column_letters(FIRST.left + index))
