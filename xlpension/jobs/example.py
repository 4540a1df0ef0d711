"""Invented files, to try every command on."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from xlpension.jobs.convert import convert
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Columns
from xlpension.model.curve import synthetic_curve
from xlpension.model.mortality import synthetic_table
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule.synthetic import VALUATION_DATE, synthetic_members
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.transition import synthetic
from xlpension.outputs.writing import check_output, write_together

SIZE = Parameter("members", _("number of members"), synthetic.SIZE, 10, 1_000_000, whole=True)
INVENTED = _("All of it is invented, for the valuation date {date}. Value no real fund with it.", date=VALUATION_DATE)
_SCENARIOS = {"name": ["deficit", "surplus", "surplus-short"], "F": ["95%", "120%", "120%"], "N": [10, 10, 5]}
_FUNDING = 1.2
# An administrator's own words, whatever the language of the command line.
_STATUSES = {
    "active": "Actief", "deferred": "Slaper", "retired": "Gepensioneerd", "partner": "Nabestaande", "orphan": "Wees",
}  # fmt: skip
_KINDS = {"partner": "Ingegaan partnerpensioen", "orphan": "Ingegaan wezenpensioen"}


def write_example(folder: Path, size: int = synthetic.SIZE) -> list[Path]:
    """Writes all files or none, and replaces none that holds something else."""
    check_output(folder / "synthetic-members.csv")
    members, curve, cycle = synthetic_members(int(SIZE.check(size))), synthetic_curve(), synthetic.LIFE_CYCLE
    files = {
        "synthetic-members.csv": _csv(members),
        "synthetic-mortality.csv": _csv(_mortality()),
        "synthetic-curve.csv": _csv({"maturity": curve.maturities, "zero_rate": curve.rates}),
        "scenarios.csv": _csv(_SCENARIOS),
        "synthetic-fund.csv": _csv(synthetic.synthetic_fund(size)),
        "synthetic-life-cycle.csv": _csv({"age": cycle.age, "equity": cycle.equity, "hedge": cycle.hedge}),
        "synthetic-administrator-result.csv": _csv(_administrators_result(members), ";"),
        "synthetic-administrator-export.csv": _csv(_administrators_export(members), ";"),
    }
    contents = {folder / name: content for name, content in files.items()}
    for path, content in contents.items():
        if path.is_file() and path.read_bytes() != content:
            raise InputError(
                _("{path}: exists and holds something else; move it, or choose a folder with -o", path=path)
            )
    write_together(contents)
    return list(contents)


def _mortality() -> dict[str, Any]:
    table = synthetic_table()
    ages, years = np.arange(len(table.men)), (table.first_year or 0) + np.arange(table.men.shape[1])
    by_year = dict(zip(map(str, years), np.vstack((table.men, table.women)).T, strict=True))
    return {"sex": np.repeat(["male", "female"], len(ages)), "age": np.tile(ages, 2), **by_year}


def _administrators_result(members: Columns) -> dict[str, Any]:
    """Our own conversion with four slips: a pension a tenth short, a comma moved, one member missing, one unknown."""
    ours = convert(members, synthetic_table(), synthetic_curve(), str(VALUATION_DATE), Terms(F=_FUNDING)).conversion
    ids, amounts = members["id"].tolist(), np.column_stack((ours.provision, ours.capital))
    too_low, moved, missing = np.flatnonzero(members["partner_pension"])[:3]
    amounts[too_low] *= 0.9
    amounts[moved, 1] *= 10
    ids.append("SYN00000")
    amounts = np.vstack((amounts, [41_250, 49_500]))
    provisions, capitals = np.delete(amounts, missing, axis=0).T
    del ids[missing]
    return {"Deelnemernummer": ids, "Voorziening": _dutch(provisions), "Invaarvermogen": _dutch(capitals)}


def _administrators_export(members: Columns) -> dict[str, Any]:
    """The same members with a row for each pension, as an administration exports them."""
    rows = np.repeat(np.arange(len(members["id"])), np.where(members["partner_pension"] > 0, 2, 1))
    is_latent = np.append(False, np.diff(rows) == 0)
    long = {name: column[rows] for name, column in members.items()}
    statuses = long["status"].tolist()
    own_kinds = [_KINDS.get(status, "Ouderdomspensioen") for status in statuses]
    return {
        "Relatienummer": long["id"],
        "Geboortedatum": [f"{born:%d-%m-%Y}" for born in long["birth_date"].tolist()],
        "Geslacht": np.where(long["sex"] == "M", "M", "V"),
        "Status": [_STATUSES[status] for status in statuses],
        "Pensioensoort": np.where(is_latent, "Latent partnerpensioen", own_kinds),
        "Aanspraak per jaar": _dutch(np.where(is_latent, long["partner_pension"], long["pension"])),
        "Pensioenleeftijd": np.where(is_latent, np.nan, long["pension_age"]),
    }


def _dutch(amounts: Any) -> list[str]:
    return [f"{amount:.2f}".replace(".", ",") for amount in amounts.tolist()]


def _csv(columns: Mapping[str, Any], separator: str = ",") -> bytes:
    def cell(value: Any) -> str:
        return (
            np.format_float_positional(value, trim="-").replace("nan", "") if isinstance(value, float) else str(value)
        )

    text = io.StringIO()
    rows = zip(*(map(cell, np.asarray(column).tolist()) for column in columns.values()), strict=True)
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows([list(columns), *rows])
    return text.getvalue().encode()
