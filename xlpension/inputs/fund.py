"""The composition of a fund: members, and optionally their entitlement, by age."""

import re
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.model.waarderingskader.inputs import COUNT, ENTITLEMENT, Fund
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.headers import fold, split_unit
from xlpension.tables.leftovers import holds_numbers, leftover_notes, refuse_other_units
from xlpension.tables.numbers import quote
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Column, Table, read_table

COLUMNS = (
    Column("age", ("leeftijd", "ages", "leeftijden", "lft", "x"), low=0, high=999, whole=True),
    Column(
        "count",
        (
            "aantal", COUNT.dutch, COUNT.english, COUNT.name, "aantallen", "deelnemers", "members", "number",
            "aantal personen", "personen", "participants", "headcount", "n",
        ),
        low=COUNT.low,
        high=COUNT.high,
    ),
    Column(
        "entitlement",
        (
            ENTITLEMENT.dutch, ENTITLEMENT.english, ENTITLEMENT.name, "aanspraken", "pensioenaanspraak",
            "pensioenaanspraken", "pension", "pensioen", "ouderdomspensioen", "opgebouwd pensioen",
            "gemiddelde aanspraak", "average entitlement", "uitkering", "benefit",
        ),
        required=False,
        low=ENTITLEMENT.low,
        high=ENTITLEMENT.high,
    ),
)  # fmt: skip
_BEARS_ON_ENTITLEMENTS = re.compile(
    r"pensi|aanspra|uitkering|benefit|factor|bedrag|amount|\b(op|pp|np)\b", re.IGNORECASE
)


def read_fund(path: str | Path, options: ReadOptions = DETECT) -> Fund:
    """The fund in a file. An age that is left out has no members and the default entitlement."""
    return read_fund_with_notes(path, options)[0]


def read_fund_with_notes(path: str | Path, options: ReadOptions = DETECT) -> tuple[Fund, tuple[str, ...]]:
    """The notes name the titles and columns that were not used."""
    table = read_table(Path(path), COLUMNS, options)
    for header, value in options.where:
        table = _where(table, header, value)
    _refuse_misspelt_entitlement(table)
    refuse_other_units(table, has_yearly_amounts="entitlement" in table)
    selecting = {fold(split_unit(header)[0]) for header, __ in options.where}
    unused = [column for column in table.unused if fold(split_unit(column.header)[0]) not in selecting]
    doubted = [column for column in unused if _BEARS_ON_ENTITLEMENTS.search(column.header) and holds_numbers(column)]
    return _fund(table, options), without_folders(leftover_notes(table, doubted, unused), Path(path))


def _fund(table: Table, options: ReadOptions) -> Fund:
    default = Fund()
    ages, counts = table.numbers("age"), table.numbers("count")
    entitlements = table.numbers("entitlement")
    _refuse_breakdown(table, ages)
    table.reject_duplicates("age", ages, _("each age may have one row"))
    modelled = (ages >= default.youngest_age) & (ages <= default.last_age)
    span = _("from {first} to {last}", first=default.youngest_age, last=default.last_age)
    if not options.skip_other_ages:
        remedy = _("the model has ages {span}, so delete the row", span=span)
        if flag := options.flag("skip-other-ages"):
            remedy = _("{remedy} or give {flag}", remedy=remedy, flag=flag)
        table.reject(~modelled & ~np.isnan(ages) & (counts > 0), "age", remedy)
    if "entitlement" in table:
        lacking = modelled & (counts > 0) & table.cells("entitlement").blank()
        table.reject(lacking, "entitlement", _("an age with members must have one, if the column is there"))
    table.check()
    if not counts[modelled].any():
        raise InputError(
            _("{place}: has no members aged {span}; there must be at least one", place=table.place, span=span)
        )

    def by_age(values: Floats, otherwise: Floats) -> Floats:
        given = modelled & ~np.isnan(values)
        result = otherwise.copy()
        result[ages[given].astype(np.int64) - default.youngest_age] = values[given]
        return result

    return Fund(by_age(counts, np.zeros(len(default.ages))), by_age(entitlements, default.entitlements))


def _where(table: Table, header: str, value: str) -> Table:
    names = {fold(split_unit(name)[0]): name for name in table.unrecognised}
    name = names.get(fold(split_unit(header)[0]))
    if name is None:
        choice = ", ".join(map(quote, table.unrecognised)) or _("none")
        raise InputError(
            _(
                "{place}: --where: no column {header} to select by; it has {choice}",
                place=table.place,
                header=quote(header),
                choice=choice,
            )
        )
    different, index_of = arrow.distinct(table.cells(name).texts())
    words = different.to_pylist()
    keep = np.array([word.casefold() == value.casefold() for word in words])[index_of]
    if not keep.any():
        raise InputError(
            _(
                "{place}: --where: no row has {name} {value}; it has {words}",
                place=table.place,
                name=name,
                value=quote(value),
                words=_some(words),
            )
        )
    return table.select(keep)


def _refuse_breakdown(table: Table, ages: Floats) -> None:
    """Ages that repeat by year or sex need a selection; adding them up would count totals twice."""
    known = ages[~np.isnan(ages)]
    if len(known) < 1.5 * len(np.unique(known)):
        return
    breakdowns = {name: _words(cells) for name, cells in table.unrecognised.items()}
    breakdowns = {name: words for name, words in breakdowns.items() if 1 < len(words) <= len(known) / 2}
    if breakdowns:
        repeated = np.flatnonzero(ages == np.argmax(np.bincount(known.astype(np.int64))))
        columns = join(_(" and "), (f"{name} ({_some(words)})" for name, words in breakdowns.items()))
        example = " ".join(f"--where {name}={words[-1]}" for name, words in breakdowns.items())
        message = _(
            "{place}: rows {first} and {second} both have age {age:g}, because the file is split by {columns}. "
            "Rows are never added up; keep one row for each age",
            place=table.place,
            first=table.rows[repeated[0]],
            second=table.rows[repeated[1]],
            age=ages[repeated[0]],
            columns=columns,
        )
        if table.options.flag("where"):
            message = _("{remedy}, for example with {example}", remedy=message, example=example)
        raise InputError(message)


def _refuse_misspelt_entitlement(table: Table) -> None:
    """Passing over such a column would silently put the default entitlements in its place."""
    if "entitlement" in table:
        return
    spellings = [fold(name) for name in (COLUMNS[-1].name, *COLUMNS[-1].aliases)]
    for header in table.unrecognised:
        name = fold(header)
        if "aanspra" in name or "entitle" in name or get_close_matches(name, spellings, cutoff=0.85):
            raise InputError(
                _(
                    "{place}: column {header} may be the entitlement; call it 'entitlement' or 'aanspraak' if it is "
                    "the yearly pension per member, and otherwise delete it",
                    place=table.place,
                    header=quote(header),
                )
            )


def _words(cells: Cells) -> list[str]:
    return arrow.distinct(cells.texts())[0].to_pylist()


def _some(words: list[str]) -> str:
    return ", ".join(words if len(words) <= 6 else [*words[:2], "...", words[-1]])
