"""Prints the legal values into the manual: `python -m tools.legal_values`.

It rewrites the tables of docs/law.md, and on every page the text of a link such as `[110%](law.md "indexation_floor")`.
"""

import re
from itertools import groupby
from pathlib import Path

from xlpension.law import LAW, Law

DOCS = Path(__file__).parents[1] / "docs"
_LINK = re.compile(r'\[[^\[\]]*\](\((?:\.\./)?law\.md "(\w+)"\))')
_TABLES = re.compile(r"(?<=<!-- Generated from xlpension/law/values.toml. -->\n).*", re.DOTALL)


def tables(law: Law) -> str:
    lines = []
    for topic, rows in groupby(law.sources.items(), lambda row: row[1].topic):
        lines += ["", f"## {topic}", "", "| name | value | meaning | article | since | checked |", "|---" * 6 + "|"]
        for name, each in rows:
            value = law.words[name] + (" years" if each.unit == "years" else "")
            lines.append(f"| `{name}` | {value} | {each.meaning} | {each.article} | {each.since} | {each.checked} |")
    return "\n".join(lines) + "\n"


def current(page: str, law: Law = LAW) -> str:
    linked = _LINK.sub(lambda link: f"[{law.words[link[2]]}]{link[1]}", page)
    return _TABLES.sub(lambda __: tables(law), linked)


if __name__ == "__main__":
    for path in DOCS.rglob("*.md"):
        if (page := path.read_text(encoding="utf-8")) != (printed := current(page)):
            path.write_text(printed, encoding="utf-8", newline="\n")
