"""The sheets of an xlsx, xlsm, xlsb, xls or ods workbook as grids."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from zipfile import ZipFile

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.running import limits
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.day_numbers import ods_day_zero, xls_day_zero, xlsx_day_zero
from xlpension.tables.expansion import Allowance
from xlpension.tables.grid import Grid
from xlpension.tables.options import ReadOptions, chosen_sheets
from xlpension.tables.sheet_survey import Survey, biff_records, survey_ods, survey_xls, survey_xlsx, xlsx_text_sizes
from xlpension.tables.xlsb import WORKBOOK_PART, survey_xlsb, xlsb_day_zero, xlsb_text_sizes

_PROTECTED = _("is protected with a password; save a copy without one")


def read_sheets(path: Path, options: ReadOptions, wanted: Callable[[str], bool], zipped: bool) -> list[Grid]:
    with _refusing_damage():
        survey_of = _zip_surveyor(path) if zipped else _xls_surveyor(path)
        day_zero = _day_zero(path, zipped)
        # From the open file, so that the content decides the format and not the name.
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            sheets = [
                (index, about)
                for index, about in enumerate(book.sheets_metadata)
                if about.typ == SheetTypeEnum.WorkSheet
            ]
            names = chosen_sheets([about.name for __, about in sheets], options.sheet)
            grids = []
            for index, about in sheets:
                if about.name in names and wanted(about.name):
                    with located(_("sheet {sheet!r}", sheet=about.name)):
                        survey = survey_of(index, about.name)
                        survey.check()
                    columns = _columns(book.get_sheet_by_index(index), survey)
                    hidden = about.visible != SheetVisibleEnum.Visible
                    place = _("{path}, sheet {sheet!r}", path=path, sheet=about.name)
                    grids.append(Grid(place, columns, options, about.name, hidden, day_zero=day_zero))
            return grids


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, PermissionError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError(_PROTECTED) from None
    except BaseException as error:  # Damage shows as any error of zip, XML or calamine, or as a Rust panic.
        raise InputError(
            _("is damaged or not a workbook ({error}); open it in Excel and save it as .xlsx", error=error)
        ) from None


def _day_zero(path: Path, zipped: bool) -> datetime.date:
    if not zipped:
        return xls_day_zero(list(biff_records(xls_stream(path), 0)))
    with ZipFile(path) as archive:
        if WORKBOOK_PART in archive.namelist():
            return xlsb_day_zero(archive)
        return ods_day_zero(archive) if "content.xml" in archive.namelist() else xlsx_day_zero(archive)


def _zip_surveyor(path: Path) -> Callable[[int, str], Survey]:
    allowance = Allowance(path, limits.WORKBOOK_UNPACKED_BYTES)
    with ZipFile(path) as archive:
        allowance.check(sum(entry.file_size for entry in archive.infolist()))
        if "content.xml" in archive.namelist():
            surveys = survey_ods(archive)
            # calamine loads every sheet of an ods file on opening it.
            for name, survey in surveys.items():
                with located(_("sheet {sheet!r}", sheet=name)):
                    survey.check()
                    allowance.take(survey.repeated)
            return lambda index, name: surveys[name]
        is_binary = WORKBOOK_PART in archive.namelist()
        text_sizes = (xlsb_text_sizes if is_binary else xlsx_text_sizes)(archive)

    def survey_of(index: int, name: str) -> Survey:
        with ZipFile(path) as archive:
            survey = (survey_xlsb if is_binary else survey_xlsx)(archive, name, text_sizes)
        allowance.take(survey.repeated)
        return survey

    return survey_of


def _xls_surveyor(path: Path) -> Callable[[int, str], Survey]:
    surveys = survey_xls(xls_stream(path))
    # calamine loads every sheet of an xls file on opening it.
    Allowance(path, limits.WORKBOOK_UNPACKED_BYTES).take(sum(survey.repeated for survey in surveys))
    return lambda index, name: surveys[index]


def xls_stream(path: Path) -> bytes:
    """The BIFF records of an .xls file."""
    from pyopenvba.cfb import CFB  # type: ignore[import-untyped, unused-ignore]

    if (size := path.stat().st_size) > limits.WORKBOOK_UNPACKED_BYTES:
        raise InputError(
            _(
                "has {size:,} bytes; at most {most:,} can be read",
                size=size,
                most=limits.WORKBOOK_UNPACKED_BYTES,
            )
        )
    container = CFB.from_bytes(path.read_bytes())
    streams = container.list_streams()
    if "EncryptedPackage" in streams:
        raise InputError(_PROTECTED)
    return container.get_stream("Workbook" if "Workbook" in streams else "Book")


def _columns(sheet: CalamineSheet, survey: Survey) -> list[Cells]:
    last_row, last_column = sheet.end or (-1, -1)
    height = max([last_row, *(row for row, __ in survey.faults)]) + 1
    width = max([last_column, *(column for __, column in survey.faults)]) + 1
    faults: dict[int, dict[int, str]] = {}
    for (row, column), text in survey.faults.items():
        faults.setdefault(row, {})[column] = text

    def rows() -> Iterator[list[object]]:
        # iter_rows starts at the first row, but at the first filled column.
        loaded = sheet.iter_rows() if sheet.end else iter(())
        for row in range(height):
            values: list[object] = list(next(loaded, ()))
            if len(values) < width:
                values = [""] * (last_column + 1 - len(values)) + values + [""] * (width - last_column - 1)
            for column, text in faults.get(row, {}).items():
                values[column] = text
            yield values

    parts: list[list[Cells]] = [[] for __ in range(width)]
    remaining = rows()
    while batch := list(islice(remaining, max(500_000 // max(width, 1), 1))):
        for part, values in zip(parts, zip(*batch, strict=True), strict=True):
            part.append(_cells(values))
    return [Cells.join(part) for part in parts]


def _cells(values: Sequence[object]) -> Cells:
    is_number = [type(value) in (float, int) for value in values]
    if all(is_number):
        return Cells(arrow.blanks(len(values)), np.array(values, np.float64))
    pairs = list(zip(values, is_number, strict=True))
    texts = arrow.from_texts(["" if number else _text(value) for value, number in pairs])
    if not any(is_number):
        return Cells.of(texts)
    return Cells.of(texts, np.array([value if number else np.nan for value, number in pairs], np.float64))


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).upper() if isinstance(value, bool) else str(value)
