"""A table of variants: a row for each, with the settings and the files in which it differs from the plan."""

import os
from collections.abc import Iterator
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
from xlpension.inputs.sexes import split_label
from xlpension.inputs.transition_settings import OPTIONAL, SETTINGS
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.curve import RATE
from xlpension.model.parameters import Setting
from xlpension.model.standard_rule.terms import FUNDING
from xlpension.model.transition._variants import Variant
from xlpension.running import limits
from xlpension.tables.headers import fold
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.numbers import quote
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Column, Table, read_table

_NAME = Column("name", ("naam", "variant", "case", "ontwerp", "design"))
_FILES = {
    "life_cycle": ("levenscyclus", "toedelingsregels"),
    "priorities": ("invaarstaffel", "staffel"),
    "compensation_table": ("compensatietabel", "compensatiestaffel"),
    "curve": ("rentecurve", "rentetermijnstructuur"),
    "parameters": (),
    "scenario_file": ("p_file", "scenariobestand", "p-set"),
    "q_file": ("q-bestand", "q-set"),
    "mortality": ("sterftetafel",),
    "experience": ("ervaringssterfte",),
    "partner_frequencies": ("partnerfrequenties",),
}
_SEVERAL_FILES, _SEPARATOR = ("scenario_file", "q_file", "mortality"), "|"
_COLUMNS = (
    _NAME,
    column_for(RATE),
    *(column_for(each, *["funding"] * (each is FUNDING)) for each in SETTINGS),
    *(Column(name, aliases, required=False) for name, aliases in _FILES.items()),
)
_LEFT_OUT = ("none", "geen")


def read_variants(path: str | Path, options: ReadOptions = DETECT) -> tuple[list[Variant], list[str]]:
    """The variants, and the notes on reading them. A blank cell is the plan's value."""
    table = read_table(Path(path), _COLUMNS, options)
    known = _("the columns are name, funding, rate, {files}, and the names of --set", files=", ".join(_FILES))
    refuse_unknown_columns(table, known)
    refuse_more_rows(table, limits.VARIANTS)
    settings = [each for each in (RATE, *SETTINGS) if each.name in table]
    for setting in settings:
        refuse_doubtful_percentages(table, setting)
    names = table.text(_NAME.name).to_pylist()
    table.reject_duplicates(_NAME.name)
    variants = [_variant(table, index, name, settings, Path(path).parent) for index, name in enumerate(names)]
    table.check()
    return variants, list(without_folders(leftover_notes(table, unused=[]), Path(path)))


def _variant(table: Table, index: int, name: str, settings: list[Setting], folder: Path) -> Variant:
    values = dict(_values(table, index, settings, folder))
    headers = join(", ", (quote(table.header(column)) for column in values))
    place = _("{place}: row {row} ({headers})", place=table.place, row=table.rows[index], headers=headers)
    files = {column: values.pop(column) for column in _FILES if column in values}
    if RATE.name in values:
        if "curve" in files:
            note_problem(table, index, RATE.name, _("give a curve, or one flat rate"))
        files["curve"] = values.pop(RATE.name)
    return Variant(" ".join(name.split()), values, place=place, **files)


def _values(table: Table, index: int, settings: list[Setting], folder: Path) -> Iterator[tuple[str, Any]]:
    for column, setting in ({each.name: each for each in settings} | dict.fromkeys(_FILES)).items():
        if text := table.cells(column).text(index):
            try:
                if setting is None:
                    yield column, _files(column, text, folder)
                elif setting in OPTIONAL and fold(text) in _LEFT_OUT:
                    yield column, None
                else:
                    yield column, value_in(table, setting, index)
            except InputError as problem:
                note_problem(table, index, column, problem)


def _files(column: str, text: str, folder: Path) -> Any:
    if column not in _SEVERAL_FILES:
        return file_beside(folder, text)
    return [file_beside(folder, part.strip(), column == "mortality") for part in text.split(_SEPARATOR)]


def file_beside(folder: Path, name: str, may_name_sex: bool = False) -> Path | str:
    """An input that a file in `folder` names, also if that was written on Windows. `male=FILE` keeps its label."""
    sex, rest = split_label(name) if may_name_sex else (None, name)
    path = folder / rest.replace("\\", "/")
    if not os.path.isfile(path):  # noqa: PTH113  It answers False to a name that the system refuses.
        raise InputError(join(": ", (path, _("no such file"))))
    return f"{name.removesuffix(rest)}{path}" if sex else path
