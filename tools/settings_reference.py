"""Writes docs/settings.md from the declarations of the settings."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from xlpension.address_book import entries
from xlpension.jobs.workbook_kinds import KINDS
from xlpension.messages.language import capitalised
from xlpension.model._settings import by_group
from xlpension.model.parameters import Parameter, Setting
from xlpension.workbook.yellow import input_name

PAGE = Path(__file__).parents[1] / "docs" / "settings.md"
_INTRODUCTION = """# Settings

A setting has one name in `--set NAME=VALUE`, in Python, and after `input_` in the defined name of its yellow cell.
`--set` also takes its Dutch words, and `95%`, `0,95` and `0.95` are the same. A workbook of an older format that lacks
a setting calculates with its default. The cells are those of a Dutch workbook.

`python -m tools.settings_reference` writes this page from the declarations."""
_COMMANDS = {"waarderingskader": "build", "conversion": "convert", "transition": "transition"}


def markdown() -> str:
    sections = (part for name, kind in KINDS.items() for part in _section(name, kind.stem, kind.settings))
    return "\n\n".join((_INTRODUCTION, *sections)) + "\n"


def _section(kind: str, stem: str, settings: Sequence[Setting]) -> Iterator[str]:
    yield f"## {stem}"
    yield f"For {stem}.xlsm and `xlpension {_COMMANDS.get(kind, f'simulate {kind}')}`."
    for group, members in sorted(by_group(settings).items(), key=lambda pair: bool(pair[0]) != (kind == "conversion")):
        if group or kind == "conversion":
            yield f"### {group or 'In the workbook only'}"
        header = ["| name | in Dutch | default | allowed | meaning | cell |", "|---|---|---|---|---|---|"]
        yield "\n".join((*header, *(_row(kind, each) for each in members)))


def _row(kind: str, setting: Setting) -> str:
    default = setting.default
    if isinstance(setting, Parameter):
        default = f"{100 * setting.default:g}%" if setting.percent else f"{setting.default:.15g}"
    entry = entries(kind).get(input_name(setting.name))
    meaning = f"{capitalised(setting.words)}. {setting.help}"
    cell = f"{entry.sheet} {entry.cells}" if entry else ""
    return f"| `{setting.name}` | {setting.dutch} | {setting.blank or default} | {setting.range} | {meaning} | {cell} |"


if __name__ == "__main__":
    PAGE.write_text(markdown(), encoding="utf-8", newline="\n")
