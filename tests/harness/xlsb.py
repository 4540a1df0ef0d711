"""A minimal binary workbook, record by record as [MS-XLSB] lays them out, since no Python library writes one."""

import datetime as dt
import struct
from zipfile import ZipFile

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NOT_AVAILABLE, FORMULA_NOT_AVAILABLE = object(), object()


def write_xlsb(path, sheets, from_1904=False, shared=()):
    """`sheets` maps names to rows of texts, numbers, dates, None, the two errors above, and (n,) for `shared`[n]."""
    day_zero = dt.date(1904, 1, 1) if from_1904 else dt.date(1899, 12, 30)
    entries = [
        _record(156, struct.pack("<II", 0, n) + _text(f"rId{n}") + _text(name)) for n, name in enumerate(sheets, 1)
    ]
    properties = _record(153, struct.pack("<II", from_1904, 0) + _text(""))
    links = [(f"rId{n}", "worksheet", f"worksheets/sheet{n}.bin") for n in range(1, len(sheets) + 1)]
    # Style 1 has the built-in date format 14.
    styles = [_record(47, struct.pack("<HH12x", 0, number_format)) for number_format in (0, 14)]
    with ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", _links([("rId1", "officeDocument", "xl/workbook.bin")]))
        archive.writestr(
            "xl/workbook.bin", _between(131, 132, properties, _between(143, 144, *entries), _record(157, bytes(26)))
        )
        archive.writestr("xl/_rels/workbook.bin.rels", _links(links))
        archive.writestr("xl/styles.bin", _between(278, 279, _record(617, struct.pack("<I", 2)), *styles, _record(618)))
        if shared:
            texts = [_record(19, b"\0" + _text(text)) for text in shared]
            counts = _record(159, struct.pack("<II", len(shared), len(shared)))
            archive.writestr("xl/sharedStrings.bin", counts + b"".join(texts) + _record(160))
        for number, rows in enumerate(sheets.values(), 1):
            archive.writestr(f"xl/worksheets/sheet{number}.bin", _sheet(rows, day_zero))
    return path


def _sheet(rows, day_zero):
    records = []
    for row, values in enumerate(rows):
        records.append(_record(0, struct.pack("<I13x", row)))
        records += [_cell(column, value, day_zero) for column, value in enumerate(values) if value is not None]
    size = _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1))
    return _between(129, 130, size, _between(145, 146, *records))


def _cell(column, value, day_zero):
    place = struct.pack("<II", column, isinstance(value, dt.date))
    if value is NOT_AVAILABLE:
        return _record(3, place + b"\x2a")
    if value is FORMULA_NOT_AVAILABLE:
        return _record(11, place + b"\x2a" + struct.pack("<HI", 0, 2) + b"\x1c\x2a" + bytes(4))
    if isinstance(value, tuple):
        return _record(7, place + struct.pack("<I", *value))
    if isinstance(value, str):
        return _record(6, place + _text(value))
    return _record(5, place + struct.pack("<d", (value - day_zero).days if isinstance(value, dt.date) else value))


def _links(links):
    lines = "".join(f'<Relationship Id="{id_}" Type="{_RELATIONS}/{kind}" Target="{to}"/>' for id_, kind, to in links)
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{lines}</Relationships>'
    )


def _between(begin, end, *records):
    return _record(begin) + b"".join(records) + _record(end)


def _record(kind, content=b""):
    return _varint(kind) + _varint(len(content)) + content


def _varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")
