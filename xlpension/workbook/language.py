"""Workbook labels in Dutch and English."""

from typing import NamedTuple

from xlpension.model.parameters import Setting

LANGUAGES = ("nl", "en")


class Text(NamedTuple):
    nl: str
    en: str


Label = Text | str


def say(label: Label, language: str) -> str:
    return getattr(label, language) if isinstance(label, Text) else label


def setting_label(setting: Setting, symbol: str = "") -> Text:
    """The setting's name in words, followed by its symbol."""
    return Text(*(f"{words[0].upper()}{words[1:]} {symbol}".strip() for words in (setting.dutch, setting.english)))
