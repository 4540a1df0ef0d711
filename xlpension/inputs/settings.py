"""`--set NAME=VALUE`, and the same names and values in a table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from xlpension.messages.errors import InputError
from xlpension.messages.language import LANGUAGES, _, join
from xlpension.model.parameters import Choice, Parameter, Setting
from xlpension.tables.numbers import parse_number, quote, readings


def parse_settings(
    assignments: Iterable[str], settings: Sequence[Setting], decimal: str | None = None
) -> dict[str, float | str]:
    """The checked value of each `NAME=VALUE`, under the setting's own name. A later one overrides an earlier."""
    values: dict[str, float | str] = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(
                _(
                    "--set {assignment} must have the form NAME=VALUE; {settings}",
                    assignment=quote(assignment),
                    settings=_listing(settings),
                )
            )
        setting = find_setting(name, settings)
        if setting is None:
            raise InputError(
                _(
                    "--set: there is no setting {name}; {settings}",
                    name=quote(name.strip()),
                    settings=_listing(settings),
                )
            )
        values[setting.name] = parse_setting(setting, text, decimal)
    return values


def checked_values(given: Mapping[str, Any], settings: Sequence[Setting]) -> dict[str, Any]:
    """Under each setting's own name. None stays None, for a setting that may be left out."""
    values = {}
    for name, value in given.items():
        if not (setting := find_setting(name, settings)):
            names = ", ".join(each.name for each in settings)
            raise InputError(_("there is no setting {name!r}; the names are {names}", name=name, names=names))
        values[setting.name] = None if value is None and setting.blank else checked_value(setting, value)
    return values


def checked_value(setting: Setting, value: Any, decimal: str | None = None) -> float | str:
    """Text is read as `--set` reads it."""
    if isinstance(value, str):
        return parse_setting(setting, value, decimal)
    number = setting.check(value)
    return int(number) if isinstance(setting, Parameter) and setting.whole else number


def find_setting(name: str, settings: Sequence[Setting]) -> Setting | None:
    """The setting with this name, label or alias. Case decides only between names such as `n` and `N`."""
    exact = [setting for setting in settings if name.strip() == setting.name]
    matches = exact or [setting for setting in settings if _fold(name) in map(_fold, spellings(setting))]
    if len(matches) > 1:
        titles = join(_(" or "), (setting.title for setting in matches))
        raise InputError(_("{name} can mean {titles}; use the exact name", name=quote(name.strip()), titles=titles))
    return matches[0] if matches else None


def spellings(setting: Setting) -> tuple[str, ...]:
    return (setting.name, setting.english, setting.dutch, *setting.aliases)


def parse_setting(setting: Setting, text: str, decimal: str | None = None) -> float | str:
    """The checked value of `text`; an int for a whole parameter.

    Either decimal mark is accepted. `decimal` decides only where both readings are in range.
    """
    if isinstance(setting, Choice):
        return setting.check(text)
    values = sorted(set(readings(text).values()), key=abs)
    if not values:
        raise setting.refusal(quote(text.strip()) if text.strip() else _("empty"))
    allowed = [value for value in values if setting.allows(value)] or values[:1]
    try:
        number = allowed[0] if len(allowed) == 1 else parse_number(text, decimal)
    except InputError as error:
        raise InputError(join(": ", (setting.title, error))) from None
    if "%" in text and not setting.allows(number):
        raise setting.refusal(text.strip())
    value = setting.check(number)
    return int(value) if setting.whole else value


def checked_language(language: str | None) -> str | None:
    if language not in (None, *LANGUAGES):
        raise InputError(_("the language is {language!r}; it must be nl or en", language=language))
    return language


def _fold(name: str) -> str:
    return "".join(character for character in name.casefold() if character not in " _-\t\u00a0")


def _listing(settings: Sequence[Setting]) -> str:
    return _("the names are {names}", names=", ".join(setting.name for setting in settings))
