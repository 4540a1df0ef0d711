"""Yellow cells: the inputs, with their validation, prompt and defined name."""

import datetime as dt
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlpension.functions.cells import Grid, is_error, setting_value
from xlpension.functions.member_arguments import as_text
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised, join, say
from xlpension.model.parameters import Choice, Parameter, Setting
from xlpension.tables.cells import NO_STORED_VALUE
from xlpension.workbook import styles
from xlpension.workbook.area import Area, as_area
from xlpension.workbook.sheet import Place, Sheet
from xlpension.workbook.styles import Style

DATE_STYLE: Style = {"num_format": "dd-mm-yyyy"}
LONGEST_TITLE, LONGEST_MESSAGE = 32, 255
"""Of a prompt or an error alert. Excel calls a file with longer ones damaged."""
_DAY_ZERO = dt.date(1899, 12, 30)
_AMOUNTS_FROM, _MOST_OPTIONS = 1e6, 6


def input_name(name: str) -> str:
    """The defined name of the yellow cells for the setting called `name`."""
    return f"input_{name}"


def day_number(date: dt.date) -> int:
    return date.toordinal() - _DAY_ZERO.toordinal()


def setting_label(setting: Setting, symbol: str = "") -> str:
    """The setting's name in words, followed by its symbol."""
    return join(" ", filter(None, (capitalised(setting.words), symbol)))


def setting_style(setting: Setting) -> Style:
    # A whole number keeps the general format, or a pasted 2.5 would show as 3.
    if not isinstance(setting, Parameter) or setting.whole:
        return styles.PLAIN
    if setting.zero:
        return {"num_format": '0.00%;-0.00%;"' + setting.zero + '"'}
    return styles.percent() if setting.percent else styles.number() if setting.high > _AMOUNTS_FROM else styles.PLAIN


@dataclass(frozen=True)
class Yellow:
    """One named input, with the room that a new workbook has for it. Without a `setting` it takes text, or a date."""

    name: str
    setting: Setting | None = None
    height: int = 1
    width: int = 1
    may_be_blank: bool = True
    label: str = ""
    help: str = ""
    group: str = ""
    is_date: bool = False
    is_watched: bool = True
    """A change in it makes the results of the last calculation out of date."""

    @classmethod
    def cell(cls, setting: Setting, **details: Any) -> "Yellow":
        described: dict[str, Any] = {
            "may_be_blank": bool(setting.blank),
            "label": setting_label(setting),
            "group": setting.group,
        }
        return cls(input_name(setting.name), setting, **described | details)

    @classmethod
    def block(cls, setting: Setting, height: int, width: int = 1, **details: Any) -> "Yellow":
        return cls.cell(setting, height=height, width=width, may_be_blank=True, **details)

    @classmethod
    def text(cls, name: str, label: str, help: str, **details: Any) -> "Yellow":
        """Such as the name of a file."""
        return cls(input_name(name), label=label, help=help, **details)

    @property
    def title(self) -> str:
        """For a refusal."""
        return join("", (self.label, f" ({self.name})")) if self.label else self.name

    @property
    def default(self) -> list[list[Any]]:
        return [[None if self.may_be_blank or self.setting is None else self.setting.default]]

    @property
    def style(self) -> Style:
        return setting_style(self.setting) if self.setting else DATE_STYLE if self.is_date else styles.PLAIN

    def fitted(self, rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
        """Cut or filled up with blanks to this size."""
        rows = [*rows, *[()] * self.height][: self.height]
        return [[*row, *[None] * self.width][: self.width] for row in rows]

    def checked(self, cell: float | str | None) -> Any:
        """A cell of a saved file."""
        if cell == NO_STORED_VALUE:
            raise InputError(_("is a formula without a stored value; open the workbook in Excel and save it"))
        if is_error(cell):
            raise InputError(_("has the error value {cell}; mend it in Excel and save the workbook", cell=cell))
        if self.setting is None or (cell is None and self.may_be_blank):
            return cell
        if isinstance(cell, str) and not isinstance(self.setting, Choice):
            raise self.setting.refusal(_("the text {text!r}", text=cell))
        value = setting_value(self.setting, cell)
        return value if isinstance(value, str) else cell

    def write(self, sheet: Sheet, place: Place, rows: Grid, style: Style = styles.PLAIN) -> Area:
        """From the top of `place` down, for a single cell or a column. Gives its cells."""
        area, values = as_area(place).resized(self.height, 1), [cell for (cell,) in self.fitted(rows)]
        if self.setting:
            yellow_cells(sheet, area, self.setting, values, self.style | style, self.name)
            return area
        if self.is_date:
            sheet.write_column(area, values, styles.INPUT | DATE_STYLE | style)
            rule = {"validate": "date", "criteria": ">", "value": dt.date(1950, 1, 1)}
        else:
            sheet.write_column(
                area, [None if each is None else typed_text(each) for each in values], styles.TEXT_INPUT | style
            )
            rule = {"validate": "any"}
        sheet.raw.data_validation(*area.corners, rule | prompt(sheet, self.label, self.help))
        sheet.book.define_input(self.name, sheet.here(area))
        return area


def typed_text(cell: Any) -> str:
    if is_error(cell):
        raise InputError(_("it has an error value; clear it"))
    return cell if isinstance(cell, str) else f"{cell:%Y-%m-%d}" if isinstance(cell, dt.date) else as_text(cell)


def yellow_cells(
    sheet: Sheet, place: Place, setting: Setting, values: Sequence[Any], style: Style | None = None, name: str = ""
) -> Area:
    """A column of inputs that all obey `setting`, and have its name unless another is given."""
    area = as_area(place)
    look = styles.percent() if isinstance(setting, Parameter) and setting.percent else styles.PLAIN
    sheet.write_column(area, map(setting.shown, values), styles.INPUT | (look if style is None else style))
    sheet.book.define_input(name or input_name(setting.name), sheet.here(area))
    validate(sheet, area, setting)
    return area


def yellow_row(sheet: Sheet, place: Place, setting: Setting, value: Any, symbol: str = "", unit: str = "") -> Area:
    """One input with its label on the left and its unit on the right."""
    cell = yellow_cells(sheet, place, setting, [value])
    sheet.write(cell.shifted(columns=-1), setting_label(setting, symbol), styles.LABEL)
    sheet.write(cell.shifted(columns=1), unit, styles.UNIT)
    return cell


def validate(sheet: Sheet, area: Area, setting: Setting, or_word: str = "") -> None:
    """The prompt with its meaning, unit and range, and the alert for a value that is neither in that nor `or_word`."""
    refusal = sheet.book.say(_("{setting} must be {allowed}.", setting=setting.title, allowed=setting.allowed))
    if isinstance(setting, Parameter) and setting.percent:
        refusal += sheet.book.say(" " + _("Type a percentage with its % sign."))
    alert = {"error_title": "xlpension", "error_message": refusal[:LONGEST_MESSAGE]}
    blank = _("Blank: {meaning}.", meaning=setting.blank) if setting.blank else ""
    is_long_list = isinstance(setting, Choice) and len(setting.options) > _MOST_OPTIONS
    allowed = _("one from the list") if is_long_list else setting.range
    words = prompt(sheet, setting_label(setting), setting.help, join(" ", (capitalised(allowed) + ".", blank)))
    sheet.raw.data_validation(*area.corners, _rule(setting, area, sheet.book.language, or_word) | alert | words)


def prompt(sheet: Sheet, label: str, meaning: str, allowed: str = "") -> dict[str, str]:
    """For a data validation. A label that is too long is left out, and the meaning gives way to what is allowed."""
    title, last = (
        sheet.book.say(label),
        textwrap.shorten(sheet.book.say(allowed), LONGEST_MESSAGE - 20, placeholder="…"),
    )
    first = textwrap.shorten(sheet.book.say(meaning), LONGEST_MESSAGE - len(last) - 1, placeholder="…")
    return {"input_title": title if len(title) <= LONGEST_TITLE else "", "input_message": f"{first} {last}".strip()}


def _rule(setting: Setting, area: Area, language: str, or_word: str) -> dict[str, Any]:
    if isinstance(setting, Choice):
        options = [say(setting.shown(each), language) for each in setting.options]
        return {"validate": "list", "source": [*options, *filter(None, [or_word])]}
    if setting.exclusive or or_word:
        cell, equal = area.cell().relative, "" if setting.exclusive else "="
        inside = f"AND({cell}>{equal}{setting.low},{cell}<{equal}{setting.high})"
        return {"validate": "custom", "value": f'=OR({cell}="{or_word}",{inside})' if or_word else f"={inside}"}
    kind = "integer" if setting.whole else "decimal"
    return {"validate": kind, "criteria": "between", "minimum": setting.low, "maximum": setting.high}
