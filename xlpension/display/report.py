"""All that a job shows: pages of sentences, exhibits and charts. Declared once, and drawn by every renderer alike."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from xlpension.display.chart import Cell, Chart, Line
from xlpension.display.exhibit import Exhibit, Field, Tone, is_blank
from xlpension.messages.language import _, capitalised, in_context, join
from xlpension.messages.notes import is_warning, warning

Paragraph = tuple[str, str]
"""A heading and a sentence."""
WARNING = in_context("transition", "Warning")
"""The heading of a note that is a warning. A screen leaves those out, since it shows the notes themselves."""
BREACH = capitalised(_("breached"))
"""The heading of a limit that is breached, which comes before all else."""
PROSE = (Field("", name="heading"), Field("", name="sentence"))
INVENTED = _("Invented data")


@dataclass(frozen=True)
class Page:
    """In a workbook it is the sheet `sheet`; pages that name the same sheet are printed from it one after another."""

    sheet: str
    title: str
    note: str
    parts: Sequence[Exhibit | Chart]
    _: KW_ONLY
    widths: Sequence[int] = ()
    """Of the columns, in pixels. By default they follow from the fields."""
    is_for_the_board: bool = False
    is_on_screen: bool = True
    """Whether a terminal and a notebook show its tables too."""
    says: Callable[[Any], Iterable[Paragraph]] | None = None
    """Gives its conclusions from a result, for the first page."""
    parts_for: Callable[[Any], Iterable[Exhibit | Chart]] | None = None
    """Gives its parts, filled in, if their columns or words depend on the result. A button cannot write those."""

    @property
    def exhibits(self) -> list[Exhibit]:
        return [each for each in self.parts if isinstance(each, Exhibit)]

    def in_order(self) -> Iterator[Exhibit | Chart]:
        """The charts of an exhibit come before it."""
        for part in self.parts:
            if isinstance(part, Exhibit):
                yield from (chart._replace(over=chart.over or part.name) for chart in part.charts)
            yield part

    def filled(self, result: Any) -> "Page":
        parts = [each.filled(result) if isinstance(each, Exhibit) else each for each in self.parts]
        return replace(self, parts=[*(self.parts_for(result) if self.parts_for else ()), *parts])


@dataclass(frozen=True)
class Report:
    title: str
    declared: Sequence[Page]
    marks: Sequence[str] = ()
    """A few words each, which a reader must see before any figure, such as that the data are invented."""
    result: Any = None
    """Fills the pages when they are needed. Without it they hold their rows already."""

    @classmethod
    def of(cls, *parts: Exhibit | Chart) -> "Report":
        """Of one page, for a result that has no workbook."""
        return cls("", [Page("", "", "", parts)])

    @cached_property
    def pages(self) -> list[Page]:
        return list(map(self._filled, self.declared))

    def _filled(self, page: Page) -> Page:
        return page if self.result is None else page.filled(self.result)

    @cached_property
    def named(self) -> dict[str, Exhibit]:
        exhibits = [each for page in self.pages for each in page.exhibits if each.name]
        named = {each.name: each for each in exhibits}
        assert len(named) == len(exhibits), "two exhibits have one name"
        return named

    def content(self) -> dict[str, list[dict[str, Any]]]:
        """For JSON: the rows of each exhibit that has a source of its own. The others are tables of the result."""
        exhibits = (each for page in self.declared for each in page.exhibits)
        own = (each.filled(self.result) for each in exhibits if each.source and each.layout != "charts")
        return {each.name: each.records() for each in own if each.rows}

    def on_screen(self) -> list[Exhibit]:
        """No sentence comes twice, and no warning, since a screen shows the notes themselves."""
        shown, said = [], set[str]()
        for page in (self._filled(page) for page in self.declared if page.is_on_screen):
            for each in (each for each in page.exhibits if each.layout != "charts"):
                rows, titles = each.rows, (page.title if each.room or each.layout == "long" else "", each.title)
                if each.layout == "prose":
                    rows = [row for row in rows if not (row[0] == WARNING or is_warning(row[0]) or row[-1] in said)]
                    said.update(row[-1] for row in rows)
                title = join(": ", filter(None, dict.fromkeys(titles))) or page.title
                shown += [replace(each, title=title, rows=rows).for_a_screen()] if rows else []
        return shown

    def charts(self, with_annex: bool = True) -> list[Chart]:
        """Each once, with its values."""
        found: dict[str, Chart] = {}
        for page in [page for page in self.pages if page.is_for_the_board and not with_annex] or self.pages:
            for each in (each for each in page.in_order() if isinstance(each, Chart)):
                found.setdefault(repr((each.over, each.lines)), each)
        return [each for each in map(self.bound, found.values()) if each.lines]

    def bound(self, chart: Chart, cells_of: Callable[[str, str], Any] | None = None, is_live: bool = False) -> Chart:
        """With the values of its lines, or what `cells_of` gives for an exhibit's name and a column.

        Blank lines are left out, unless a button may fill them later.
        """

        def values(over: str, column: str) -> Any:
            exhibit = self.named[over]
            total = [exhibit.total[exhibit.index(column)]] if chart.kind == "waterfall" else []
            cells = [np.nan if is_blank(value) else value for value in (*exhibit.column(column), *total)]
            return np.array(cells, object if any(isinstance(each, str) for each in cells) else None)

        def filled_in(line: Line) -> Line:
            over, get, label = line.over or chart.over, cells_of or values, line.label
            if isinstance(label, Cell):
                label = cells_of(*label).cell() if cells_of else values(*label)[0]
            x, bands = self.named[over].fields[0].name, [(get(over, x.low), get(over, x.high)) for x in line.shades]
            return line._replace(label=label, over=over, x=get(over, x), y=get(over, line.column), bands=bands)

        drawn = [x for x in chart.lines if is_live or not all(map(is_blank, values(x.over or chart.over, x.column)))]
        across = self.named[chart.lines[0].over or chart.over].fields[0].header if chart.lines else ""
        return chart._replace(lines=list(map(filled_in, drawn)), x_label=chart.x_label or across)


@cache
def declared_in(package: str) -> tuple[Page, ...]:
    """The `PAGES` of its modules: those for the board first, and then in the order of each module's `PLACE`."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}.")
    modules = [module for each in found if hasattr(module := importlib.import_module(each.name), "PAGES")]
    pages = (page for module in sorted(modules, key=lambda module: module.PLACE) for page in module.PAGES)
    return tuple(sorted(pages, key=lambda page: not page.is_for_the_board))


def conclusions(package: str, result: Any) -> list[Paragraph]:
    """What all the pages of that package say."""
    return [each for page in declared_in(package) if page.says for each in page.says(result)]


def as_columns(paragraphs: Iterable[Paragraph]) -> dict[str, Sequence[str]]:
    """What an exhibit with the fields `PROSE` holds."""
    return dict(zip((each.name for each in PROSE), zip(*paragraphs, strict=True), strict=False))


def toned(note: str) -> tuple[str, Tone | None]:
    """A note as a sentence. A warning says so in words too, for a page that is printed in grey."""
    return (warning(_("Warning: {note}", note=note)), "doubt") if is_warning(note) else (capitalised(note) + ".", None)


def sentences(title: str, said: Iterable[tuple[str, Tone | None]]) -> Exhibit:
    """Prose without headings, in which a whole sentence may have a colour."""
    said = list(said)
    tones = {words: tone for words, tone in said if tone}
    return Exhibit(title, PROSE[1:], [[words] for words, __ in said], tones, layout="prose")
