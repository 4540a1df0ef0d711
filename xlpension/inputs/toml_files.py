"""A TOML file as people save it. What comes back is small and shallow, so any part of it can stand in a message."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from xlpension.messages.errors import InputError
from xlpension.messages.language import _

_LARGEST_FILE, _DEEPEST = 2**20, 12
# tomllib's time and memory grow with the square of the number of dots in a key.
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_ENDLESS_KEY = re.compile(rf"(?:\.[ \t]*+{_KEY_PART}[ \t]*+){{100}}")


def read_toml(path: Path, advice: str) -> dict[str, Any]:
    """`advice` tells how to write a line, for a file that is no TOML. The caller names the file in a refusal."""
    import tomllib  # Imported here, since most runs have no such file.

    text = "\n".join(_text(path).rstrip("\x1a").replace("\u00a0", " ").splitlines())
    try:
        if _ENDLESS_KEY.search(text):
            raise RecursionError
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_("is no valid TOML ({error}); {advice}", error=str(error), advice=advice)) from None
    except RecursionError:
        raise InputError(_("has lists or sections nested too deeply; {advice}", advice=advice)) from None
    except ValueError:  # Python refuses to read a number of thousands of digits.
        longest = max(re.finditer("[0-9_]+", text), key=lambda digits: len(digits[0]))
        raise _too_long(_("line {line}", line=text.count("\n", 0, longest.start()) + 1)) from None
    _check(content, (), 0, advice)
    return content


def check_words(what: str, given: Iterable[Any], allowed: Collection[str], *also: str) -> None:
    """`also` are accepted, and not offered."""
    for word in given:
        if not isinstance(word, str) or word not in (*allowed, *also):
            import difflib

            near = difflib.get_close_matches(str(word), allowed, 1)
            refusal = _(
                "unknown {what} {word!r}; it must be one of {all}", what=what, word=word, all=", ".join(allowed)
            )
            raise InputError(refusal + _(". Did you mean {word}?", word=near[0]) if near else refusal)


def _text(path: Path) -> str:
    if not path.is_file():
        raise InputError(_("no such file"))
    if (size := path.stat().st_size) > _LARGEST_FILE:
        raise InputError(_("has {size:,} bytes; at most {most:,} can be read", size=size, most=_LARGEST_FILE))
    data = path.read_bytes()
    try:
        # Notepad also saves as UTF-16 or in the Windows code page.
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:
        return data.decode("cp1252", "replace")


def _check(value: Any, keys: tuple[str, ...], depth: int, advice: str) -> None:
    if depth > _DEEPEST:
        raise InputError(_("has lists or sections nested too deeply; {advice}", advice=advice))
    if isinstance(value, dict):
        for key, each in value.items():
            _check(each, (*keys, key), depth + 1, advice)
    elif isinstance(value, list):
        for each in value:
            _check(each, keys, depth + 1, advice)
    elif isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise _too_long(".".join(keys))


def _too_long(place: str) -> InputError:
    return InputError(_("{place}: the number is too long; it may have at most 18 digits", place=place))
