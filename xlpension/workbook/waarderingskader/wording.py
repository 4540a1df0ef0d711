"""Sentences that a formula puts together, in the workbook's language whatever the regional settings."""

import re

from xlpension.messages.language import DUTCH
from xlpension.workbook.sheet import Sheet


def worded(sheet: Sheet, message: str, **formulas: str) -> str:
    """A formula for `message`, with each {placeholder} filled by the figure that its formula gives."""
    # A spreadsheet joins a number to text with the computer's decimal mark, and TEXT's formats depend on it too.
    other, own = (".", ",") if sheet.book.language == DUTCH else (",", ".")
    words = sheet.book.say(message).replace('"', '""')
    filled = re.sub(r"\{(\w+)\}", lambda name: f'"&SUBSTITUTE({formulas[name[1]]},"{other}","{own}")&"', words)
    return f'"{filled}"'.removeprefix('""&').removesuffix('&""')
