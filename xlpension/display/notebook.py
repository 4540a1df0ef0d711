"""Tables as HTML, for a notebook."""

from collections.abc import Sequence
from html import escape
from typing import Any

from xlpension.display.palette import GREEN, GREY, ORANGE, RED
from xlpension.messages.language import say

_COLOURS = {"good": GREEN, "bad": RED, "doubt": ORANGE, "quiet": GREY}
_MOST_ROWS = 40


def table(title: str, fields: Sequence[Any], rows: list[list[tuple[str, Any]]], caption: str, language: str) -> str:
    """Each cell of `rows` has its words and its tone."""

    def row(tag: str, cells: Sequence[tuple[str, Any]]) -> str:
        written = []
        for (words, tone), field in zip(cells, fields, strict=True):
            colour = f"; color: {_COLOURS[tone]}; font-weight: bold" if tone else ""
            side = "right" if field.form else "left"
            written.append(f'<{tag} style="text-align: {side}{colour}">{escape(words)}</{tag}>')
        return f"<tr>{''.join(written)}</tr>"

    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [[("…", None)] * len(fields)]
    head = row("th", [(say(each.header, language), None) for each in fields])
    body = "".join(row("td", each) for each in rows)
    title, caption = (escape(say(text, language)) for text in (title, caption))
    return f"<h4>{title}</h4><table><thead>{head}</thead><tbody>{body}</tbody></table><p>{caption}</p>"


def alert(words: str, language: str) -> str:
    return f"<p><strong>{escape(say(words, language))}</strong></p>"
