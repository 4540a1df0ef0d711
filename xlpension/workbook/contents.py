"""What the sheets of one workbook share: the language, the formats, the defined names and the cells written so far."""

from typing import Any

from xlpension.messages.language import say
from xlpension.workbook.area import Area
from xlpension.workbook.styles import Style


class Contents:
    def __init__(self, workbook: Any, language: str) -> None:
        self.raw, self.language = workbook, language
        self.names: dict[str, Area] = {}
        self.inputs: list[str] = []
        self.cells: dict[str, dict[tuple[int, int], Any]] = {}
        """By sheet, then by row and column."""
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def say(self, label: str) -> str:
        return say(label, self.language)

    def define(self, name: str, area: Area) -> None:
        """A defined name for an area that carries its sheet."""
        if name in self.names:
            raise ValueError(f"{name} is defined twice")
        self.names[name] = area
        self.raw.define_name(name, f"={area}")

    def define_input(self, name: str, area: Area) -> None:
        """The name of yellow cells, which no other input may share."""
        for other in (each for each in self.inputs if self.names[each].overlaps(area)):
            raise ValueError(f"{name} and {other} share the cells {area}")
        self.define(name, area)
        self.inputs.append(name)

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(
                {x: self.say(y) if isinstance(y, str) else y for x, y in style.items()}
            )
        return self._formats[key]
