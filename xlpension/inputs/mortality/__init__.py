"""A mortality table from one or two files, with every choice made in reading them put in words."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.basis_warnings import mortality_warnings
from xlpension.inputs.mortality.file import coverage, series_in
from xlpension.inputs.mortality.layouts.series import Series, named_edition
from xlpension.inputs.sexes import MEN, UNISEX, WOMEN, in_words, named_sex, split_label
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats
from xlpension.model.mortality import MortalityTable
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders

_SHEET_FOR_EACH = _("give a --mortality-sheet after each --mortality")


def mortality_path(source: str | Path) -> Path:
    """The file in `FILE` or `male=FILE`."""
    return Path(split_label(str(source))[1])


def read_mortality(
    sources: str | Path | Sequence[str | Path], options: ReadOptions | Sequence[ReadOptions] = DETECT
) -> MortalityTable:
    """The table in these files; its `notes` say what was read and what was passed over.

    A source is a path, or `male=PATH`, `female=PATH` or `unisex=PATH`. Without such a label the sex comes
    from a column, the sheet's name, a title or the file's name. A lone table that names no sex serves for all.
    `options` are for all sources, or for each; two of them for one workbook name its two sheets.
    """
    files = _with_options([sources] if isinstance(sources, str | Path) else sources, options)
    has_flags = files[0][1].flag_prefix is not None
    notes: list[str] = []
    chosen = [series for source, how in files for series in _read(source, how, len(files) == 1, notes)]
    men, women = _men_and_women(chosen, has_flags)
    if len(files) == 2 and not any(split_label(source)[0] for source, __ in files):
        _refuse_swapped_names(men, women, has_flags)
    ages = max(len(men.deaths), len(women.deaths))
    edition = min(filter(None, (men.edition, women.edition)), default=None)
    table = MortalityTable(_up_to(ages, men), _up_to(ages, women), men.first_age, men.first_year, edition=edition)
    notes = [*_descriptions(men, women, has_flags), *notes, *mortality_warnings(table)]
    return replace(table, notes=without_folders(notes, *(mortality_path(source) for source, __ in files)))


def described_series(path: Path, options: ReadOptions, date: dt.date | None) -> tuple[list[Series], tuple[str, ...]]:
    """What one file offers, though it may be for one sex only, with the notes and warnings on it."""
    notes: list[str] = []
    found = _read(str(path), options, True, notes)
    lines = [_("mortality of {sex}: {table}", sex=in_words(each.sex), table=_describe(each)) for each in found]
    for each in found:
        table = MortalityTable(each.deaths, each.deaths, each.first_age, each.first_year, edition=each.edition)
        notes += mortality_warnings(table, date)
    return found, without_folders([*lines, *notes], path)


def _with_options(
    sources: Sequence[str | Path], options: ReadOptions | Sequence[ReadOptions]
) -> list[tuple[str, ReadOptions]]:
    if not 1 <= len(sources) <= 2:
        raise InputError(
            _("{count} mortality files are given; give one, or one for men and one for women", count=len(sources))
        )
    each = [options] * len(sources) if isinstance(options, ReadOptions) else options
    sources = [*sources] * 2 if len(sources) == 1 and len(each) == 2 else sources
    if len(each) != len(sources):
        raise InputError(_("give the options once for all mortality files, or once for each"))
    return [(str(source), how.for_file("mortality")) for source, how in zip(sources, each, strict=True)]


def _read(source: str, options: ReadOptions, is_only_file: bool, notes: list[str]) -> list[Series]:
    label, path = split_label(source)[0], mortality_path(source)
    found = series_in(path, options, notes, with_other_sex=is_only_file and not label)
    found = [replace(series, edition=series.edition or named_edition(path.stem)) for series in found]
    # In a title, 1920-2060 are the years of birth and no edition.
    found = [replace(each, edition=None) if each.births and each.edition in each.births else each for each in found]
    found = [series for series in found if label and series.sex == label] or found
    if len(found) > 1:
        return found
    (series,) = found
    if {label, series.sex} == {MEN, WOMEN}:
        given, named = in_words(label), in_words(series.sex)
        words = _(
            "{place}: is given for {given}, but says that it is for {named}",
            place=series.place,
            given=given,
            named=named,
        )
        raise InputError(words + "; " + _SHEET_FOR_EACH if options.sheet else words)
    return [replace(series, sex=label or series.sex or named_sex(path.stem))]


def _men_and_women(chosen: list[Series], has_flags: bool) -> tuple[Series, Series]:
    sexes = [series.sex for series in chosen]
    if sexes in ([None], [UNISEX]):
        return chosen[0], chosen[0]
    if len(chosen) == 1:
        remedy = _(
            "give the other sex as a second --mortality file, or use this one for everybody with "
            "--mortality unisex=FILE"
        )
        raise InputError(
            _(
                "{place}: has the mortality of {sex} only; {remedy}",
                place=chosen[0].place,
                sex=in_words(sexes[0]),
                remedy=remedy if has_flags else _("choose a file for the other sex too"),
            )
        )
    if sexes not in ([MEN, WOMEN], [WOMEN, MEN]):
        found = [_("{place} is for {sex}", place=series.place, sex=in_words(series.sex)) for series in chosen]
        is_one_sheet = has_flags and chosen[0].sheet and chosen[0].place == chosen[1].place
        raise InputError(
            _(
                "the mortality must be one table for men and one for women, but {found}; {remedy}",
                found=join("; ", found),
                remedy=_SHEET_FOR_EACH if is_one_sheet else _labelling(has_flags),
            )
        )
    men, women = chosen if sexes[0] == MEN else chosen[::-1]
    if coverage(men) != coverage(women):
        raise InputError(
            _(
                "men and women must have the same first age and the same years: {men}, but {women}",
                men=_describe(men),
                women=_describe(women),
            )
        )
    return men, women


def _labelling(has_flags: bool) -> str:
    if has_flags:
        return _("say which is which: --mortality male=FILE --mortality female=FILE")
    return _("say which is which in the names of the files, such as 'mannen.csv' and 'vrouwen.csv'")


def _refuse_swapped_names(men: Series, women: Series, has_flags: bool) -> None:
    lifespan_men, lifespan_women = (np.cumprod(1 - series.deaths[:, 0]).sum() for series in (men, women))
    if lifespan_men > lifespan_women + 0.5:
        raise InputError(
            _(
                "{men} is named for men but has lower mortality than {women}; the names may be swapped, so {remedy}",
                men=men.place,
                women=women.place,
                remedy=_labelling(has_flags),
            )
        )


def _up_to(ages: int, series: Series) -> Floats:
    """The sex whose table ends first dies at its last age, as in any table."""
    if len(series.deaths) == ages:
        return series.deaths
    return np.pad(series.deaths[:-1], ((0, ages + 1 - len(series.deaths)), (0, 0)), constant_values=1)


def _descriptions(men: Series, women: Series, has_flags: bool) -> list[str]:
    if men is women:
        return [_("mortality of men and women alike: {table}", table=_describe(men))]
    notes: list[str] = [
        _("mortality of {sex}: {table}", sex=in_words(series.sex), table=_describe(series)) for series in (men, women)
    ]
    if men.sheet and men.place == women.place and np.array_equal(men.deaths, women.deaths):
        words = _("{place} serves for both men and women", place=men.place)
        notes.append(warning(words + "; " + _SHEET_FOR_EACH if has_flags else words))
    if men.edition and women.edition and men.edition != women.edition:
        words = _("the men's mortality is of {men}, but the women's of {women}", men=men.edition, women=women.edition)
        notes.append(warning(words))
    return notes


def _describe(series: Series) -> str:
    (ages, years), first = series.deaths.shape, series.first_year
    facts = [
        _("ages {first} to {last}", first=series.first_age, last=series.first_age + ages - 1),
        _("years {first} to {last}", first=first, last=first + years - 1) if first else _("a period table"),
    ]
    if series.births:
        facts[1] = _("years of birth {first} to {last}", first=series.births[0], last=series.births[1])
    if series.from_survivors:
        facts.append(_("from numbers of survivors"))
    if series.scale != 1:
        facts.append(_("read as deaths per {scale:,}", scale=series.scale))
    return series.place + " (" + join(", ", facts) + ")"
