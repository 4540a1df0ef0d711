"""Edits to the zip package of a workbook."""

import io
import re
import zipfile

MACRO_WORKBOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
ADDIN = "application/vnd.ms-excel.addin.macroEnabled.main+xml"
_TYPES = "[Content_Types].xml"


def parts(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(contents: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in contents.items():
            # A bare ZipInfo has a fixed date, which keeps the bytes the same from run to run.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def with_main_type(data: bytes, content_type: str) -> bytes:
    contents = parts(data)
    main = rb'(?<=PartName="/xl/workbook.xml" ContentType=")[^"]+'
    contents[_TYPES] = re.sub(main, content_type.encode(), contents[_TYPES])
    return pack(contents)


def with_ribbon(data: bytes, ribbon: bytes) -> bytes:
    contents = parts(data)
    link = (
        '<Relationship Id="rIdRibbon" Target="customUI/customUI.xml" '
        'Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/></Relationships>'
    )
    contents["_rels/.rels"] = contents["_rels/.rels"].replace(b"</Relationships>", link.encode())
    return pack(contents | {"customUI/customUI.xml": ribbon})
