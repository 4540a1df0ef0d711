"""python -m tools.catalogue: bring the Dutch catalogue in line with the source, and compile it.

New messages appear in the .po file with an empty translation. Fill those in, and run this again.
"""

import ast
import datetime as dt
import gc
import importlib
import inspect
import io
import pkgutil
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

import xlpension
from xlpension.addin.vba_text import MESSAGE
from xlpension.functions.catalogue import by_topic
from xlpension.messages.language import DOMAIN, DUTCH, LOCALE_FOLDER
from xlpension.model.parameters import Choice

PACKAGE = Path(xlpension.__file__).parent
SOURCE = Path(LOCALE_FOLDER) / DUTCH / "LC_MESSAGES" / f"{DOMAIN}.po"
COMPILED = SOURCE.with_suffix(".mo")
_HEADER = """msgid ""
msgstr ""
"Language: nl\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""

Key = tuple[str | None, str]
"""A context, if any, and an English message."""


def messages() -> dict[Key, list[str]]:
    """Every message of the product, with the files that it is in."""
    found: dict[Key, list[str]] = {}
    for key, path in (*_in_python(), *_in_vba(), *_declared()):
        places = found.setdefault(key, [])
        places += {path.relative_to(PACKAGE).as_posix()} - set(places)
    return found


def _in_python() -> Iterator[tuple[Key, Path]]:
    for path in sorted(PACKAGE.rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("_", "in_context"):
                if not all(isinstance(argument, ast.Constant) for argument in call.args):
                    raise ValueError(f"{path}, line {call.lineno}: a message must be a literal")
                *context, message = map(ast.literal_eval, call.args)
                yield (context[0] if context else None, message), path


def _in_vba() -> Iterator[tuple[Key, Path]]:
    for path in sorted(PACKAGE.rglob("*.bas")):
        yield from (((None, message), path) for message in MESSAGE.findall(path.read_text("ascii")))


def _declared() -> Iterator[tuple[Key, Path]]:
    """The help of a worksheet function is its docstring, and the options of a choice are plain words."""
    for function in (each for topic in by_topic().values() for each in topic):
        yield (None, str.__str__(function.help)), Path(inspect.getfile(inspect.unwrap(function.body)))
    for module in pkgutil.walk_packages(xlpension.__path__, "xlpension."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    for option in sorted({word for each in gc.get_objects() if type(each) is Choice for word in each.options}):
        yield ("option", str.__str__(option)), PACKAGE / "model" / "parameters.py"


def translations() -> dict[Key, str]:
    with SOURCE.open("rb") as file:
        return {(each.context, str(each.id)): str(each.string) for each in pofile.read_po(file) if each.id}


def catalogue_files(dutch: dict[Key, str], places: dict[Key, list[str]]) -> tuple[bytes, bytes]:
    """The .po and the .mo file. They carry no dates or line numbers, so they change only with the words."""
    epoch = dt.datetime(2026, 1, 1, tzinfo=dt.UTC)
    catalogue = Catalog(DUTCH, DOMAIN, project=DOMAIN, creation_date=epoch, revision_date=epoch, fuzzy=False)
    for (context, message), paths in sorted(
        places.items(), key=lambda item: (item[1][0], item[0][1], item[0][0] or "")
    ):
        entry = catalogue.add(message, dutch.get((context, message), ""), [(paths[0], 0)], context=context)
        entry.flags.clear()
    source, compiled = io.BytesIO(), io.BytesIO()
    pofile.write_po(source, catalogue, width=120, omit_header=True, include_lineno=False)
    mofile.write_mo(compiled, catalogue)
    return _HEADER.encode() + source.getvalue(), compiled.getvalue()


if __name__ == "__main__":
    dutch, places = translations(), messages()
    for target, content in zip((SOURCE, COMPILED), catalogue_files(dutch, places), strict=True):
        target.write_bytes(content)
    if missing := sum(not dutch.get(key) for key in places):
        sys.exit(f"{SOURCE}: {missing} messages have no translation yet")
