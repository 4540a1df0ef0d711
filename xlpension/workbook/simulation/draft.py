"""A simulation's workbook under construction, as a model's own sheets see it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlpension.functions.cells import Grid
from xlpension.functions.declaration import Function
from xlpension.messages.errors import InputError
from xlpension.messages.language import LANGUAGES, Text, say
from xlpension.model.parameters import Choice, Parameter
from xlpension.model.simulations import Case
from xlpension.workbook import styles
from xlpension.workbook.area import Area, as_area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Place, Sheet, Styles, call_text
from xlpension.workbook.styles import Style
from xlpension.workbook.yellow import input_name, validate


class WhatIf(NamedTuple):
    """Yellow cells that only a closed form reads. Format 1 has them unnamed, at the offset `beside` from `label`."""

    setting: Parameter
    label: Text
    beside: Area


@dataclass
class Draft:
    """Without `live` there are no macros, and the results of functions are written as values."""

    book: Book
    case: Case
    live: bool
    given: Mapping[str, Grid] = field(default_factory=dict)
    """Yellow cells by defined name as a user typed them, which the case does not keep in every detail."""
    calls: list[Area] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    figures: dict[str, Area] = field(default_factory=dict)
    """The cell of each figure of the summary."""
    _constants: set[str] = field(default_factory=set)

    def inputs(self, *names: str) -> list[Area]:
        return [self.book.names[input_name(name)] for name in names]

    def choice(self, setting: Choice) -> str:
        """A formula for this yellow cell in the workbook's language, whichever spelling is typed.

        The spellings are a named constant, so that no cell shows the other language.
        """
        name, (cell,) = f"spellings_{setting.name}", self.inputs(setting.name)
        if name not in self._constants:
            self._constants.add(name)
            languages = sorted(LANGUAGES, key=lambda language: language != self.book.language)
            words = (f'"{say(setting.shown(each), language)}"' for language in languages for each in setting.options)
            self.book.raw.define_name(name, f"={{{','.join(words)}}}")
        return f"IFERROR(INDEX({name},1,MOD(MATCH(TRIM({cell}),{name},0)-1,{len(setting.options)})+1),{cell})"

    def typed(self, name: str, default: Grid) -> Grid:
        return self.given.get(input_name(name), default)

    def what_if(self, area: Area, setting: Parameter, default: Sequence[Any], style: Style) -> None:
        rows = self.typed(setting.name, [[value] for value in default])
        self.book.sheets[area.sheet].write_rows(area, rows, styles.INPUT | style)
        self.book.define_input(input_name(setting.name), area)
        validate(self.book.sheets[area.sheet], area.on(""), setting)

    def value(self, area: Area) -> float:
        """0 for a blank, as in a formula."""
        return self.book.sheets[area.sheet].value(area) or 0.0

    def call(
        self, sheet: Sheet, place: Place, function: Function, arguments: Sequence[Area | None], style: Styles
    ) -> Area:
        """A closed form may have no answer where the simulation has one; the status then says why."""
        area = sheet.here(place)
        try:
            values = sheet.evaluate(function, arguments)
        except InputError as refusal:
            self.refusals.append(str(refusal))
            values = [[""] * area.width] * area.height
        looks = styles.OUTPUT | style if isinstance(style, dict) else [styles.OUTPUT | each for each in style]
        if self.live:
            sheet.array_formula(as_area(place), call_text(function, arguments), values, looks)
        else:
            sheet.write_rows(area, values, looks)
        self.calls.append(area.cell())
        return area
