"""Builds one workbook: a Waarderingskader from its inputs, any kind from an older one, the add-in or the LAMBDAs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from xlpension.addin.build import addin_bytes, waarderingskader_bytes
from xlpension.inputs.settings import checked_language, parse_settings
from xlpension.messages.errors import InputError
from xlpension.messages.language import LANGUAGES, _
from xlpension.model.waarderingskader.inputs import SETTINGS, Inputs
from xlpension.outputs.writing import check_output, check_suffix, write_bytes
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.workbook.waarderingskader.addresses import KIND as WAARDERINGSKADER
from xlpension.workbook.waarderingskader.sensitivity import Lists

FORMATS = _(".xlsm (Python functions), .xlsx (plain formulas) or .xlam (the add-in)")
DEFAULT_OUTPUT = Path("Waarderingskader.xlsm")
DEFAULT_LAMBDAS = Path("Functies.xlsx")


@dataclass(frozen=True)
class BuiltWorkbook:
    path: Path
    kind: str
    notes: Sequence[str] = ()
    inputs: Inputs | None = None
    """Of a Waarderingskader."""


def build_workbook(
    output: str | Path = DEFAULT_OUTPUT,
    inputs: Inputs | None = None,
    *,
    settings: Sequence[str] = (),
    fund: str | Path | None = None,
    language: str | None = None,
    options: ReadOptions = DETECT,
    lists: Lists | None = None,
    keep: Sequence[Path] = (),
) -> BuiltWorkbook:
    """Write a Waarderingskader (.xlsm, or .xlsx with plain formulas) or the add-in (.xlam).

    `settings`, such as "F=120%", and the `fund` file change `inputs`, which are the example's by default.
    The output may not replace a file in `keep`.
    """
    output, language = Path(output), checked_language(language) or LANGUAGES[0]
    file_format = _file_format(output, has_inputs=bool(inputs or settings or fund))
    check_output(output, [*keep, *_given(fund)])
    if file_format == "xlam":
        write_bytes(output, addin_bytes(language))
        return BuiltWorkbook(output, "addin")
    changes = parse_settings(settings, SETTINGS, options.decimal)
    new_fund, notes = read_fund_change(fund, options)
    inputs = replace(inputs or Inputs(), **changes, **new_fund)  # type: ignore[arg-type]
    data = waarderingskader_bytes(inputs, file_format, language, lists)
    write_bytes(output, data, [*keep, *_given(fund)])
    return BuiltWorkbook(output, WAARDERINGSKADER, notes, inputs)


def build_lambdas(output: str | Path = DEFAULT_LAMBDAS, *, language: str | None = None) -> BuiltWorkbook:
    """Write the workbook that has the Waarderingskader's main functions as named LAMBDAs, for Excel without Python."""
    from xlpension.workbook.lambdas.layout import KIND, lambda_book

    output = Path(output)
    check_suffix(output, [".xlsx"])
    check_output(output)
    write_bytes(output, lambda_book(checked_language(language) or LANGUAGES[0]).to_bytes())
    return BuiltWorkbook(output, KIND)


def renew_workbook(
    source: str | Path,
    output: str | Path | None = None,
    *,
    settings: Sequence[str] = (),
    fund: str | Path | None = None,
    language: str | None = None,
    options: ReadOptions = DETECT,
) -> BuiltWorkbook:
    """Write a new workbook with the yellow cells of `source`, which may be of any kind, or Netspar's original.

    Without a `language` it keeps its own; without an `output` it is named after its kind.
    """
    # These import every model, which a plain build need not wait for.
    from xlpension.jobs.renewal import renew
    from xlpension.jobs.workbook_kinds import KINDS, Request
    from xlpension.workbook.waarderingskader.saved import NOT_CARRIED_OVER

    file_format = _file_format(Path(output or DEFAULT_OUTPUT), has_inputs=True)
    if output:
        check_output(Path(output), _given(fund, source))
    new_fund, notes = read_fund_change(fund, options)
    new = renew(Path(source), Request(file_format, checked_language(language), options, settings, new_fund))
    path = Path(output) if output else _default_output(KINDS[new.kind].stem, Path(source))
    write_bytes(path, new.data, [*_given(fund, source), *new.scenario_files])
    return BuiltWorkbook(path, new.kind, [*notes, NOT_CARRIED_OVER, *new.remarks_in(path.parent)], new.inputs)


def read_fund_change(path: str | Path | None, options: ReadOptions) -> tuple[dict[str, Any], list[str]]:
    """What a fund file, if there is one, changes in `Inputs`, and the notes on reading it."""
    if path is None:
        return {}, []
    from xlpension.inputs.fund import read_fund_with_notes

    fund, notes = read_fund_with_notes(path, options)
    return {"fund": fund}, list(notes)


def _file_format(output: Path, has_inputs: bool) -> str:
    file_format = output.suffix.lower().lstrip(".")
    if file_format not in ("xlsm", "xlsx", "xlam"):
        raise InputError(_("{output}: the name must end in {formats}", output=output, formats=FORMATS))
    if file_format == "xlam" and has_inputs:
        raise InputError(_("{output}: the add-in has no inputs; leave out --set, --fund and --from", output=output))
    return file_format


def _given(*paths: str | Path | None) -> list[Path]:
    return [Path(path) for path in paths if path]


def _default_output(stem: str, source: Path) -> Path:
    """A free name, since a file with the kind's name may hold someone's inputs. Scripts rely on `DEFAULT_OUTPUT`."""
    if stem == DEFAULT_OUTPUT.stem and not (DEFAULT_OUTPUT.exists() and DEFAULT_OUTPUT.samefile(source)):
        return DEFAULT_OUTPUT
    names = (Path(f"{stem} ({number}).xlsm" if number > 1 else f"{stem}.xlsm") for number in count(1))
    return next(name for name in names if not name.exists())
