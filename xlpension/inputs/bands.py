"""A table of bands: the outcomes that a plan accepts, by status and age."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from xlpension.inputs.setting_columns import (
    column_for,
    note_problem,
    refuse_doubtful_percentages,
    refuse_more_rows,
    refuse_unknown_columns,
    value_in,
)
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.parameters import Setting
from xlpension.model.transition._bands import COLUMNS, FROM_AGE, HIGH, LOW, MEASURE, MOST_BANDS, STATUS, TO_AGE, Band
from xlpension.tables.headers import fold
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Table, read_table

_COLUMNS = (
    column_for(STATUS, "groep", "group"),
    column_for(FROM_AGE, "van leeftijd", "leeftijd van", "vanaf", "van", "from"),
    column_for(TO_AGE, "tot en met", "t/m", "leeftijd t/m", "t/m leeftijd", "to"),
    column_for(MEASURE, "maat", required=True),
    column_for(LOW, "minimum", "min", "laag"),
    column_for(HIGH, "maximum", "max", "hoog"),
)
_OTHER_WORDS = {
    "all": "alle allen iedereen everyone", "active": "actieve actieven", "deferred": "slapers gewezen",
    "disabled": "arbeidsongeschikte arbeidsongeschikten", "retired": "gepensioneerde gepensioneerden pensioners",
    "partner": "partners nabestaanden", "orphan": "orphans wezen", "effect": "nettoprofijt",
    "p05": "p5 slechtweer badweather", "p50": "mediaan median verwachtweer", "p95": "goedweer goodweather",
}  # fmt: skip
_MEANING = {word: meaning for meaning, words in _OTHER_WORDS.items() for word in words.split()}


def read_bands(path: str | Path, options: ReadOptions = DETECT) -> tuple[list[Band], list[str]]:
    """The bands, and the notes on reading them."""
    table = read_table(Path(path), _COLUMNS, options)
    refuse_unknown_columns(table, _("the columns are {names}", names=", ".join(each.name for each in COLUMNS)))
    refuse_more_rows(table, MOST_BANDS)
    for bound in (LOW, HIGH):
        refuse_doubtful_percentages(table, bound)
    bands = [band for index in range(len(table)) if (band := _band(table, index))]
    table.check()
    notes = [
        _("bands: {count}, from {name}", count=len(bands), name=Path(path).name),
        *leftover_notes(table, unused=[]),
    ]
    for row, band in zip(table.rows, bands, strict=True):
        if (largest := max(band.low or 0, band.high or 0)) >= 2:
            doubt = _(
                "{place}: row {row} has a bound of {bound:.0%}; for {bound:g}%, write the % sign",
                place=table.place, row=row, bound=largest,
            )  # fmt: skip
            notes.append(warning(doubt))
    return bands, list(without_folders(notes, Path(path)))


def _band(table: Table, index: int) -> Band | None:
    problems, values = table.problems.count, {}
    for setting in COLUMNS:
        if setting is MEASURE or table.cells(setting.name).value(index) is not None:
            try:
                values[setting.name] = _value(table, setting, index)
            except InputError as problem:
                note_problem(table, index, setting.name, problem)
    try:
        return Band(**values) if table.problems.count == problems else None
    except InputError as problem:
        table.problems.add(int(table.rows[index]), str(problem))
        return None


def _value(table: Table, setting: Setting, index: int) -> Any:
    with suppress(KeyError, InputError):
        return setting.check(_MEANING[fold(table.cells(setting.name).text(index))])
    return value_in(table, setting, index)
