"""A labelled table, whatever it will be drawn on."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import pairwise
from numbers import Real
from typing import Any, Literal, NamedTuple

from xlpension.display.chart import Chart
from xlpension.messages.language import _, capitalised, figure, join, say

Tone = Literal["good", "bad", "doubt", "quiet"]
EUROS, WHOLE, PERCENT = ",.2f", ",.0f", ".2%"
_FEW_ROWS = 12


class Field(NamedTuple):
    """`form` is the format of the column's numbers; without one the column is text."""

    header: str
    form: str = ""
    name: str = ""
    words: Callable[[Any], Any] | None = None
    """Turns a code in the column into what a reader sees."""
    is_headline: bool = False
    """In a list of figures it stands out."""
    group: str = ""
    """A title above this column and those that follow."""


class Amount(float):
    """A number with a format of its own, in a column that holds several kinds."""

    form: str

    def __new__(cls, value: float, form: str) -> "Amount":
        amount = super().__new__(cls, value)
        amount.form = form
        return amount


@dataclass(frozen=True)
class Exhibit:
    """`tones` says which words, such as verdicts, get a colour. `note` stands above the table and `caption` below."""

    title: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]] = ()
    tones: Mapping[str, Tone] = field(default_factory=dict)
    caption: str = ""
    _: KW_ONLY
    name: str = ""
    """Its key in JSON and for charts; in a workbook its rows have the defined name `output_NAME`."""
    note: str = ""
    charts: Sequence[Chart] = ()
    total: Sequence[Any] = ()
    """A row below the others. In a workbook its euros and whole numbers are formulas that sum their columns."""
    layout: Literal["table", "long", "figures", "prose", "charts"] = "table"
    """A "long" table gets a frozen header and a filter, and a screen shows a sample of it. "figures" is one row, shown
    as a list. "prose" has a sentence in each row, after a heading if it has two fields. Only charts show "charts"."""
    is_ranked: bool = False
    """Its first rows matter most, so those are the sample."""
    source: Callable[[Any], Mapping[str, Any] | None] | None = None
    """Gives the columns from a result; by default they are `result.tables[name]`. Without any it is left out."""
    room: int = 0
    """The rows that a workbook with a button keeps free for it."""
    lines: int = 1
    """The lines of text in each of those rows, since a button cannot fit a row to its text."""

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, Any], fields: Mapping[str, Field], **rest: Any) -> "Exhibit":
        named = [each._replace(name=name) for name, each in fields.items()]
        return cls(title, named, **rest).holding(columns)

    @classmethod
    def for_a_chart(cls, name: str, across: str, columns: Mapping[str, Any], *charts: Chart) -> "Exhibit":
        """Only its charts are shown. `across` is the header of the first column."""
        fields = dict.fromkeys(columns, Field(across, "g"))
        return cls.of_columns("", columns, fields, name=name, charts=charts, layout="charts")

    def holding(self, columns: Mapping[str, Any]) -> "Exhibit":
        """With these as its rows. A column that they lack stays blank."""
        size = len(next(iter(columns.values()), ()))
        cells = (_cells(each, columns[each.name]) if each.name in columns else [None] * size for each in self.fields)
        return replace(self, rows=list(zip(*cells, strict=True)))

    def filled(self, result: Any) -> "Exhibit":
        return self.holding((self.source(result) if self.source else result.tables.get(self.name)) or {})

    def index(self, column: str) -> int:
        return [each.name for each in self.fields].index(column)

    def column(self, name: str) -> list[Any]:
        index = self.index(name)
        return [row[index] for row in self.rows]

    def records(self) -> list[dict[str, Any]]:
        return [{each.name: value for each, value in zip(self.fields, row, strict=True)} for row in self.rows]

    def for_a_screen(self) -> "Exhibit":
        """A plain table; of a long one only some rows, and the columns that are not blank."""
        rows = [*self.rows, *[self.total] * bool(self.total)]
        columns = enumerate(zip(*rows, strict=True))
        kept = [at for at, column in columns if self.layout == "table" or not all(map(is_blank, column))]
        fields, rows = [self.fields[at] for at in kept], [[row[at] for at in kept] for row in rows]
        remarks = [self.note, self.caption]
        if self.layout == "figures":
            figures = zip(fields, rows[0], strict=True)
            rows = [[capitalised(x.header), _formatted(value, x.form)] for x, value in figures if not is_nil(value, x)]
            fields = [Field(""), Field("", "s")]
        elif self.layout == "prose" and len(fields) > 1:
            rows = [[x if x != last or self.tone(x) else "", y] for (last, __), (x, y) in pairwise([("", ""), *rows])]
        elif self.layout == "long" and len(sample := self._sample(rows)) < len(rows):
            remarks.append(_("{shown:,} of the {total:,} rows.", shown=len(sample), total=len(rows)))
            rows = sample
        return replace(self, fields=fields, rows=rows, total=(), note="", caption=join(" ", filter(None, remarks)))

    def _sample(self, rows: list[Sequence[Any]]) -> list[Sequence[Any]]:
        """Evenly spread; of a table with verdicts, all that apply."""
        if self.tones:
            return [row for row in rows if "quiet" not in map(self.tone, row)]
        return rows[:_FEW_ROWS] if self.is_ranked else rows[:: math.ceil(len(rows) / _FEW_ROWS)]

    def tone(self, value: Any) -> Tone | None:
        return self.tones.get(value) if isinstance(value, str) else None

    def cells(self, language: str) -> list[list[tuple[str, Tone | None]]]:
        return [
            [
                (say(_formatted(value, x.form), language), self.tone(value))
                for value, x in zip(row, self.fields, strict=True)
            ]
            for row in self.rows
        ]

    def html(self, language: str) -> str:
        from xlpension.display.notebook import table

        return table(self.title, self.fields, self.cells(language), self.caption, language)


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, Real) and not math.isfinite(value))


def is_nil(value: Any, of: Field) -> bool:
    """A list of figures leaves out the amounts that are 0.00."""
    return bool(value == 0 and of.form == EUROS)


def _cells(of: Field, column: Any) -> list[Any]:
    values = column.tolist() if hasattr(column, "tolist") else list(column)
    return list(map(of.words, values)) if of.words else values


def _formatted(value: Any, form: str) -> Any:
    if is_blank(value):
        return ""
    if isinstance(value, Real) and (form := getattr(value, "form", form)):
        sign = form[:1] if form[0] in "+- " else ""
        return figure(float(value), f"{sign}z{form.removeprefix(sign)}")  # z: what rounds to 0 has no minus.
    return value
