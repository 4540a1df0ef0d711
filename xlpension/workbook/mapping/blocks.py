"""The tables of the sheet, from top to bottom, and the words in their drop-downs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from xlpension.functions.cells import Grid
from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import IN_PAYMENT, MARITAL, SEX, STATUS, UNIT_CODES, key_of
from xlpension.inputs.mapping.declaration import ADD, REFUSE
from xlpension.inputs.mapping.parsing import CONSTANT_ROLES, TOTALLED
from xlpension.inputs.mapping.roles import IGNORE, KIND_ROLES, OPEN, PER_MEMBER, PER_ROW, ROLES
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, in_both, in_context, join
from xlpension.workbook.area import Area
from xlpension.workbook.yellow import Yellow, typed_text

SHEET = in_context("sheet", "Mapping")
UNUSED = _("Press 'Read the member file' to begin. As long as this sheet is empty, the reading is only proposed.")
SEPARATOR = ";"
Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Part:
    """A column of a table. The buttons fill in one that is `shown`; the others are yellow."""

    key: str
    header: str = ""
    help: str = ""
    kind: Literal["shown", "text", "number"] = "text"
    options: Mapping[str, str] = field(default_factory=dict)
    """The words in its drop-down, by what they stand for."""

    @cached_property
    def _by_words(self) -> dict[str, str]:
        return {key_of(each): name for name, words in self.options.items() for each in (name, *in_both(words))}

    def value(self, cell: Any) -> Any:
        """None for a blank. A choice may be in either language, or be the name that a mapping file has for it."""
        if cell is None or not (text := typed_text(cell).strip()):
            return None
        if self.options:
            if (name := self._by_words.get(key_of(text))) is None and text != OPEN:
                raise InputError(_("{header} is {text!r}; choose from the drop-down", header=self.header, text=text))
            return name or OPEN
        if self.kind == "number" and (isinstance(cell, str | bool) or not hasattr(cell, "real")):
            raise InputError(_("{header} is {text!r}; it must be a number", header=self.header, text=text))
        return float(cell) if self.kind == "number" else text

    def cell(self, value: Any) -> Any:
        return self.options.get(value, value) if self.options else value


@dataclass(frozen=True, eq=False)
class Block:
    name: str
    title: str
    note: str
    parts: Sequence[Part]
    room: int
    spare: int = 0
    """The empty rows that stay in sight, for the user's own."""

    @cached_property
    def yellow(self) -> Yellow:
        size = {"height": self.room, "width": len(self.parts)}
        return Yellow.text(f"mapping_{self.name}", self.title, self.note, group=SHEET, **size)

    @cached_property
    def area(self) -> Area:
        """Above each stand a blank row, its title, its note and its headers."""
        above = BLOCKS[: BLOCKS.index(self)]
        return Area(_FIRST_ROW + sum(each.room + _HEADING for each in above) + _HEADING, 1, self.room, len(self.parts))

    def place(self, index: int) -> str:
        return _("sheet {sheet}, row {row}", sheet=SHEET, row=self.area.top + index + 1)

    def rows(self, cells: Mapping[str, Grid]) -> dict[str, Row]:
        """By its place, the values of each row that is not blank."""
        found = {}
        for index, cells_of_row in enumerate(cells.get(self.yellow.name, ())):
            with located(self.place(index)):
                row = {part.key: part.value(cell) for part, cell in zip(self.parts, cells_of_row, strict=False)}
            if any(value is not None for value in row.values()):
                found[self.place(index)] = dict.fromkeys(part.key for part in self.parts) | row
        return found

    def cells(self, rows: Sequence[Row]) -> list[list[Any]]:
        if len(rows) > self.room:
            raise InputError(
                _(
                    "the sheet {sheet} has room for {room} rows under {title}, not {count}; use a mapping file",
                    sheet=SHEET,
                    room=self.room,
                    title=self.title,
                    count=len(rows),
                )
            )
        rows = [*rows, *[{}] * self.spare][: self.room] or [{}]
        return [[part.cell(row.get(part.key)) for part in self.parts] for row in rows]


def code_option(section: str, value: str) -> str:
    return f"{section}.{value}"


_GROUPS = {
    STATUS: ROLES["status"],
    SEX: ROLES["sex"],
    MARITAL: ROLES["marital_status"],
    IN_PAYMENT: in_context("mapping", "pension"),
    UNIT_CODES: in_context("mapping", "unit"),
}
_KIND_WORDS = KIND_ROLES | {IGNORE: ROLES[IGNORE]}
_MEANINGS = {
    **{
        code_option(each.section, x): join(": ", (group, words))
        for each, group in _GROUPS.items()
        for x, words in each.values.items()
    },
    **{
        code_option("kinds", role): join(": ", (in_context("mapping", "kind"), words))
        for role, words in _KIND_WORDS.items()
    },
}
_UNITS = dict(UNIT_CODES.values)
UNKNOWN_DAY = "unknown_day="
_SPECIAL = {
    "early": _("a retired member draws it already"),
    "empty": _("only as long as it is empty"),
    "with_sex": _("the partner's sex counts"),
    **{f"{UNKNOWN_DAY}{day}": _("an unknown day is day {day}", day=day) for day in range(1, 29)},
}
READ, LEAVE_OUT, JOIN, JOIN_IF_PRESENT = "read", "leave out", "join", "join if present"
KEEP, DROP = "keep", "drop"

_COLUMN = Part("column", _("Column"), kind="shown")
_CODE = Part("code", _("Code"), kind="shown")
_QUESTION = Part("question", _("Open question"), kind="shown")
_REMARK = Part("question", _("Contents"), kind="shown")
_DETAILS = (
    Part("pension_age", _("From age"), _("The pension age of these amounts, if they have their own."), "number"),
    Part("end_age", _("Until age"), _("The age at which this pension ends, if no column gives it."), "number"),
    Part(
        "unit",
        in_context("mapping", "Unit"),
        _("Blank is the unit of all amounts. In years and months, an age of 67,03 has 3 months."),
        options=_UNITS | {units.YEARS_AND_MONTHS: units.shown(units.YEARS_AND_MONTHS)},
    ),
    Part("times", _("Times"), _("The header of a factor or a number, or several with a ; between them.")),
    Part(
        "per",
        _("Beside a count"),
        _("Whether the amount is that of each member, or of all members of the row together."),
        options={PER_MEMBER: _("for each member"), PER_ROW: _("for the whole row")},
    ),
    Part("special", _("Particular"), _("Seldom needed; the manual explains each."), options=_SPECIAL),
)
COLUMNS = Block(
    "columns",
    _("Columns"),
    _("Check the role of each column. One that is blank is still to be chosen."),
    (
        _COLUMN,
        Part("contents", _("Contents"), kind="shown"),
        Part("role", _("Role"), _("What this column holds."), options={IGNORE: ROLES[IGNORE]} | ROLES),
        _QUESTION,
        *_DETAILS,
        Part("of", _("Belongs to"), _("For a start or an end: the header of the pension that it is of.")),
    ),
    room=200,
)
CODES = Block(
    "codes",
    _("Codes"),
    _("After you give a column the role of a status, sex or kind, press Check mapping to have its codes listed."),
    (
        _COLUMN,
        _CODE,
        Part("meaning", _("Meaning"), _("What this code stands for."), options=_MEANINGS),
        _REMARK,
        *_DETAILS,
    ),
    room=200,
)
FILTERS = Block(
    "filters",
    _("Row filters"),
    _("Choose only where some rows do not count. An empty code stands for the empty cells."),
    (
        Part("column", _("Column"), _("The header of the column that decides.")),
        Part("code", _("Code"), _("As the file has it.")),
        Part(
            "choice",
            _("Rows"),
            _("Keeping a code drops all others. If you both keep and drop in one column, choose for every code."),
            options={KEEP: _("keep only these"), DROP: _("drop these")},
        ),
        _REMARK,
    ),
    room=100,
    spare=2,
)
TOTALS = Block(
    "totals",
    _("Control totals"),
    _("Type them from the administrator's letter: only they show monthly amounts under a plain header."),
    (
        Part("name", _("Total of"), _("The members, the rows, or a role with amounts."), options=TOTALLED),
        Part("gap", kind="shown"),
        Part("value", _("By the letter"), _("In euros a year, for the rows that are kept."), "number"),
    ),
    room=20,
    spare=1,
)
CONSTANTS = Block(
    "constants",
    _("Constants"),
    _("For a role that no column has, and for its empty cells."),
    (
        Part("role", _("Role"), _("Such as the pension age."), options={role: ROLES[role] for role in CONSTANT_ROLES}),
        Part("gap", kind="shown"),
        Part("value", in_context("mapping", "Value"), _("A number, a date, or a word such as retired or male.")),
    ),
    room=8,
    spare=2,
)
SHEETS = Block(
    "sheets",
    _("Sheets and second tables"),
    _("Sheets that are read are stacked, and their names form a column 'sheet'. Press Check mapping after a change."),
    (
        Part("sheet", _("Sheet"), _("The name of a sheet.")),
        Part("file", _("In another file"), _("For a join: its name beside this workbook, or its full path.")),
        Part(
            "use",
            in_context("mapping", "Use"),
            _("Joining adds the columns of a second table, such as the people beside their pensions."),
            options={
                READ: _("read"),
                LEAVE_OUT: _("leave out"),
                JOIN: _("join"),
                JOIN_IF_PRESENT: _("join; a member may be absent"),
            },
        ),
        _QUESTION,
        Part("on", _("Key"), _("For a join: the header that both tables have.")),
        Part("other_on", _("Key there"), _("Its header in the second table, if that differs.")),
    ),
    room=40,
    spare=2,
)
BLOCKS = (COLUMNS, CODES, FILTERS, TOTALS, CONSTANTS, SHEETS)

SETTINGS = (
    Part("unit", _("Unit of all amounts"), _("Blank is euros a year."), options=_UNITS),
    Part(
        "repeats",
        _("Rows of one person, kind and start"),
        _("Blank refuses them. Add up parts or bookings, and never the history of a pension."),
        options={REFUSE: _("are refused"), ADD: _("are added up")},
    ),
    Part("tolerance", _("Tolerance of the control totals"), _("In euros; blank is 1."), "number"),
    Part("header_rows", _("Header rows"), _("Blank is 1. With 0 the columns go by their letters."), "number"),
    Part("empty", _("Texts for an empty cell"), _("With a ; between them.")),
    Part("latest_year", _("Last year for two digits"), _("With 2025, a year 26 is 1926."), "number"),
)
SETTING_CELLS = {each: Yellow.text(f"mapping_{each.key}", each.header, each.help, group=SHEET) for each in SETTINGS}
FILE = Yellow.text(
    "mapping_source", _("Member file"), _("The file that Check mapping reads."), group=SHEET, is_watched=False
)
INPUTS = (FILE, *SETTING_CELLS.values(), *(each.yellow for each in BLOCKS))
NAMES = [each.name for each in INPUTS]
OUTCOME, OUTCOME_AREA = "output_mapping_outcome", Area.at("B6").resized(40)
_HEADING = 4
_FIRST_ROW = OUTCOME_AREA.top + OUTCOME_AREA.height
FIRST_SETTING = Area(BLOCKS[-1].area.top + BLOCKS[-1].room + 2, 3)
