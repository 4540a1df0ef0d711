"""Finds English in what should be Dutch."""

import html
import io
import re
import zipfile
from functools import cache

import openpyxl

from tests.harness.stored import without_blanks
from tools.catalogue import messages

# Words that a Dutch text would not have, whatever the catalogue says.
_ENGLISH = """the and with from must not are for this that than has have be by at to or yes no each its give use
only cannot none one year years age members member file row column sheet table found given default"""
_QUOTED = re.compile(
    r"(?<!\w)'[^']*'|\"[^\"]*\"|\bWK_\w+|--[\w-]+(?: \w+=\S*)?|[\w.-]+\.(?:csv|xls\w?|txt|parquet|toml|npz)\b"
    r"|\{\w+[^}]*\}|\b[0-9a-f]{12,}\b"  # A checksum spells words by chance.
)


def _words(text):
    return set(re.findall(r"[a-z]{2,}", _QUOTED.sub(" ", text).casefold()))


@cache
def _english_words():
    """Those of the catalogue's English that none of its translations has."""
    from xlpension.messages.language import _translated

    english, dutch = set(), set()
    for context, message in messages():
        english |= _words(message)
        if (translation := _translated("nl", context, message, {})) != message or " " not in message:
            dutch |= _words(translation)
    return (english - dutch) | set(_ENGLISH.split())


def english_in(texts):
    """Each text with its English words, if it has any. Quoted text, flags, file names and checksums do not count."""
    found = {text: sorted(_words(text) & _english_words()) for text in texts if isinstance(text, str)}
    return {text: words for text, words in found.items() if words}


def visible_texts(data):
    """Sheet names, cells, texts in formulas, validation messages, chart titles and buttons of a workbook's bytes."""
    texts = []
    for data_only in (True, False):
        book = openpyxl.load_workbook(without_blanks(data), data_only=data_only)
        stamps = {place for name in ("xlpension_kind",) for place in book.defined_names[name].destinations}
        for sheet in book:
            texts.append(sheet.title)
            for cell in sheet._cells.values():  # iter_rows would make a cell for every gap.
                content = getattr(cell.value, "text", cell.value)
                if isinstance(content, str) and (sheet.title, f"${cell.column_letter}${cell.row}") not in stamps:
                    texts += re.findall(r'"([^"]*)"', content) if cell.data_type == "f" else [content]
            for rule in sheet.data_validations.dataValidation:
                texts += [rule.error or "", (rule.formula1 or "").strip('"') if rule.type == "list" else ""]
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if re.search(r"charts/chart\d+\.xml$|\.vml$", name):
                shown = re.findall(r"<(?:a:t|c:v|font[^>]*)>([^<]+)<", archive.read(name).decode())
                texts += map(html.unescape, shown)
    return texts
