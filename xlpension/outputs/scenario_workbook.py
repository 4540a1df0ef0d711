"""A scenario set as a workbook in DNB's layout.

XlsxWriter makes the workbook with the sheets of numbers left empty. Their millions of cells are then put in as XML,
which takes seconds instead of minutes and keeps all 17 digits.
"""

import io
import textwrap
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter

from xlpension.display.exhibit import PERCENT, WHOLE, Exhibit
from xlpension.inputs.scenario_sets.layout import SHEETS
from xlpension.messages.language import _, capitalised, say
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.parameters import LABELS
from xlpension.outputs.scenario_files import Contents
from xlpension.running.parallel import in_order
from xlpension.running.progress import advance
from xlpension.tables import arrow
from xlpension.tables.addresses import address, column_letters

_BATCH_ROWS = 500
_NOTE_WIDTH = 90
_FORMATS = {"": "General", WHOLE: "0", PERCENT: "0.00%", ".3%": "0.000%"}


def save_workbook(path: Path, contents: Contents, exhibits: Sequence[Exhibit], language: str) -> None:
    """`exhibits` go on the sheet with the parameters, so that the sheets are those of DNB."""
    matrices = {name: (each.shape, each.batches(_BATCH_ROWS)) for name, each in contents.series.items()}
    matrices |= {name: ((len(values), values.shape[1]), iter([values])) for name, values in contents.bonds.items()}
    names = [name for name in SHEETS if name in matrices]
    parts = {f"xl/worksheets/sheet{number}.xml": matrices[name] for number, name in enumerate(names, 2)}
    done, total = 0, sum(shape[0] for shape, __ in parts.values())
    with (
        zipfile.ZipFile(_outline(names, contents, exhibits, language)) as outline,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
    ):
        for part in outline.namelist():
            with book.open(part, "w") as member:
                if part not in parts:
                    member.write(outline.read(part))
                    continue
                (height, width), batches = parts[part]
                extent = f'<dimension ref="A1:{address(height - 1, width - 1)}"/>'.encode()
                head, tail = outline.read(part).replace(b'<dimension ref="A1"/>', extent).split(b"<sheetData/>")
                member.write(head + b"<sheetData>")
                for rows, xml in in_order(_rows_as_xml, _numbered(batches), workers=2):
                    member.write(xml)
                    advance(_("rows written"), done := done + rows, total)
                member.write(b"</sheetData>" + tail)


def _numbered(batches: Iterable[Floats]) -> Iterator[tuple[int, Floats]]:
    first = 1
    for values in batches:
        yield first, values
        first += len(values)


def _rows_as_xml(batch: tuple[int, Floats]) -> tuple[int, bytes]:
    (first, values), text = batch, arrow.text_scalar
    rows = arrow.from_numpy(np.arange(first, first + len(values))).cast(pa.string())
    pieces, close, between = [text('<row r="'), rows, text('">')], text("</v></c>"), text('"><v>')
    for column, numbers in enumerate(np.ascontiguousarray(values.T)):
        digits = arrow.from_numpy(numbers).cast(pa.string())
        pieces += [text(f'<c r="{column_letters(column)}'), rows, between, digits, close]
    return len(values), arrow.characters(pc.binary_join_element_wise(*pieces, text("</row>"), text("")))


def _outline(names: Sequence[str], contents: Contents, exhibits: Sequence[Exhibit], language: str) -> io.BytesIO:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"comments": say(contents.notes[0], language)})
        sheet, bold = book.add_worksheet(SHEETS["parameters"]), book.add_format({"bold": True})
        sheet.set_column(0, 0, 2)
        sheet.set_column(1, 1, 30)
        sheet.set_column(2, 2, 24)
        sheet.set_column(3, 5, 16)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.write_row(1, 1, ("Parameter", "Waarde"), bold)
        sheet.write_column(2, 1, LABELS)
        sheet.write_column(2, 2, contents.parameters.values)
        origin = textwrap.wrap(say(capitalised(contents.notes[0]), language), _NOTE_WIDTH // 2)
        sheet.write_column(1, 3, origin, book.add_format({"bold": True, "indent": 1}))
        row = len(LABELS) + 3
        notes = (say(capitalised(note), language) for note in contents.notes)
        for line in (contents.stamp, *(line for note in notes for line in textwrap.wrap(note, _NOTE_WIDTH))):
            sheet.write_string(row, 1, line)
            row += 1
        for exhibit in exhibits:
            row = _write_exhibit(book, sheet, row + 1, exhibit, language)
        for name in names:
            book.add_worksheet(SHEETS[name]).set_paper(9)
    return data


def _write_exhibit(book: Any, sheet: Any, top: int, exhibit: Exhibit, language: str) -> int:
    """Returns the first row below it."""
    sheet.write_string(top, 1, say(exhibit.title, language), book.add_format({"bold": True}))
    for column, (field, values) in enumerate(zip(exhibit.fields, zip(*exhibit.rows, strict=True), strict=True), 1):
        look = {"align": "right" if column > 1 else "left"}
        sheet.write_string(top + 1, column, say(field.header, language), book.add_format(look | {"bottom": 1}))
        cells = [value if field.form else say(value, language) for value in values]
        sheet.write_column(top + 2, column, cells, book.add_format(look | {"num_format": _FORMATS[field.form]}))
    caption = textwrap.wrap(say(exhibit.caption, language), _NOTE_WIDTH)
    sheet.write_column(top + 2 + len(exhibit.rows), 1, caption)
    return top + 2 + len(exhibit.rows) + len(caption)
