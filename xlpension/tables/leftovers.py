"""Notes on what a reader saw in a table and did not use, so that nothing in a file passes unmentioned."""

import re
from collections.abc import Iterable, Sequence

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.tables.numbers import quote, readings
from xlpension.tables.table import Table, UnusedColumn

_LISTED, _SAMPLE, _LONGEST_LINE = 12, 200, 200
_MULTIPLE = r"(?:x|×|\*|\bin) ?(?:€ ?)?1[., ]?000\b|\bin (?:duizend|thousand|miljoen|million|mln|k€|(?:euro)?cent)\w*"
_PERCENT = "%|percent|procent"
_PART_OF_YEAR = r"\bper (?:maand|mnd|month|kwartaal|quarter|week)|\bmaand(?:bedrag|elijks)\w*|\bmonthly|\bp/m\b"


def leftover_notes(
    table: Table, suspect: Iterable[UnusedColumn] = (), unused: Sequence[UnusedColumn] | None = None
) -> list[str]:
    """The `suspect` columns may bear on the result, and get a warning. `unused` defaults to the table's."""
    doubted = {column.position: column for column in suspect}
    harmless = [column for column in (table.unused if unused is None else unused) if column.position not in doubted]
    notes = list(table.notes)
    if lines := [line[:_LONGEST_LINE] for line in (*table.titles, *table.footers)]:
        notes.append(_("{place}: text around the table: {lines}", place=table.place, lines=listed(map(repr, lines))))
    if harmless:
        notes.append(_("{place}: columns that are not used: {names}", place=table.place, names=_names(harmless)))
    if doubted:
        names = _names(doubted.values())
        notes.append(warning(_("{place}: not used, though it may matter: {names}", place=table.place, names=names)))
    return notes


def refuse_other_units(table: Table, has_yearly_amounts: bool = False) -> None:
    """For a reader that applies no units: a title such as `x 1000` would otherwise be passed over."""
    pattern = f"{_MULTIPLE}|{_PART_OF_YEAR}" if has_yearly_amounts else _MULTIPLE
    if unit := re.search(pattern, " | ".join((*table.titles, *table.footers)), re.IGNORECASE):
        raise InputError(
            _(
                "{place}: the text around the table says {unit!r}; give whole euros and persons, and amounts per "
                "year, and take those words out",
                place=table.place,
                unit=unit[0],
            )
        )


def says_percent(table: Table, name: str) -> bool:
    """Whether the column's header or the text around the table gives that unit. `35%` in a title gives none."""
    around = " | ".join((*table.titles, *table.footers))
    return bool(re.search(f"(?i){_PERCENT}", table.header(name)) or re.search(rf"(?i)(\bin |\()({_PERCENT})", around))


def holds_numbers(column: UnusedColumn) -> bool:
    texts = [text for text in column.cells[:_SAMPLE].texts().to_pylist() if text]
    return sum(bool(readings(text)) for text in texts) > len(texts) / 2


def listed(names: Iterable[str]) -> str:
    some = list(names)
    return join(", ", some if len(some) <= _LISTED else [*some[: _LISTED - 2], "...", some[-1]])


def _names(columns: Iterable[UnusedColumn]) -> str:
    return listed(quote(each.header) if each.header else _("column {letter}", letter=each.letter) for each in columns)
