"""The settings of a conversion as an argument: a column of values, and beside it their names."""

from functools import cache
from typing import Any

from xlpension.address_book import first_format
from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import Argument
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_both, join
from xlpension.model.mortality import MALE_SHARE
from xlpension.model.parameters import Setting
from xlpension.model.standard_rule import terms

OWN_ARGUMENTS = (terms.FUNDING, terms.SPREADING, MALE_SHARE)
BY_NAME = {each.name: each for each in terms.SETTINGS if each not in OWN_ARGUMENTS}
OWN_FUNDS = (terms.OWN_FUNDS.name, terms.OWN_FUNDS_IN_EUROS.name)


@cache
def _by_words() -> dict[str, Setting]:
    return {words.casefold(): each for each in BY_NAME.values() for words in in_both(each.words)}


def read_settings(grid: Grid) -> dict[str, Any]:
    """Rows of a value and its name, or its words in either language. A row without a name is a heading."""
    if len(grid[0]) != 2:
        raise InputError(_("settings must have two columns: the values, and to their right the names"))
    found, seen = {}, set()
    for value, name in grid:
        if name in (None, ""):
            continue
        setting = BY_NAME.get(name) or _by_words().get(str(name).casefold())
        if setting is None or setting.name in seen:
            raise InputError(
                _(
                    "settings has the name {name!r}; it must have each of these at most once: {names}",
                    name=name,
                    names=join(", ", (each.title for each in BY_NAME.values())),
                )
            )
        seen.add(setting.name)
        if not (setting.blank and cells.is_blank([[value]])):
            found[setting.name] = cells.setting_value(setting, value)
    return found


def combined(settings: dict[str, Any], more: dict[str, Any] | None) -> dict[str, Any]:
    """Both blocks as arguments of `Terms`."""
    if more is None:
        return without_prefilled(settings)
    for name in settings.keys() & more.keys():
        raise InputError(_("{setting} is in both blocks of settings; give it once", setting=BY_NAME[name].title))
    return settings | more


def without_prefilled(settings: dict[str, Any]) -> dict[str, Any]:
    """A format 1 workbook has the first block alone, and its own funds of 0 are a default that nobody chose."""
    of_format_1 = (each for name, each in BY_NAME.items() if first_format("conversion", f"input_{name}") == 1)
    is_whole_block = all(each.name in settings for each in of_format_1 if not each.blank)
    is_prefilled = is_whole_block and all(settings.get(name) == 0 for name in OWN_FUNDS)
    return {name: value for name, value in settings.items() if not (is_prefilled and name in OWN_FUNDS)}


SETTINGS = Argument(
    "settings",
    _("Two columns: values, and to their right their names, in Dutch or English, as Invaren.xlsm labels them."),
    read_settings,
    optional=True,
    default={},
)
MORE_SETTINGS = Argument("more_settings", _("A second block like the first, for the rest."), read_settings, True)
