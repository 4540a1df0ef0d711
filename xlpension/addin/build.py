"""From inputs to the bytes of a Waarderingskader workbook."""

from xlpension.addin.macro_workbook import macro_workbook
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook.waarderingskader.layout import waarderingskader_book


def waarderingskader_bytes(inputs: Inputs, file_format: str = "xlsm", language: str = "nl") -> bytes:
    return macro_workbook(waarderingskader_book(inputs, language))
