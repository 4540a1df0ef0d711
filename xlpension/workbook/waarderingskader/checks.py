"""The checks behind the master check: identities of the note, worked out with ordinary formulas."""

import math

import numpy as np

from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook.book import Book
from xlpension.workbook.checks import Check, add_checks
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader import addresses as at


def add_identity_checks(book: Book, main: Sheet, inputs: Inputs) -> None:
    cell = {name: main.here(area) for name, area in at.SETTINGS.items()}
    first_retired = inputs.fund.pension_age - inputs.fund.youngest_age
    indexed = at.EXPECTED.width - 1
    first = main.here(at.EXPECTED.row(0).resized(width=indexed))
    entitled = main.here(at.ENTITLEMENTS.cell(first_retired).resized(indexed))
    benefits, horizons = main.here(at.EXPECTED.column(0)), main.here(at.EXPECTED.column(-1))
    capital = main.here(at.AFTER.cell(first_retired))
    growth = inputs.r + inputs.w * inputs.premium
    checks = [
        Check(
            _("Allocated capital is F(0) × the liabilities"),
            (str(main.here(at.ASSETS)), main.value(at.ASSETS)),
            (f"{cell['F']}*{main.here(at.LIABILITIES)}", inputs.F * main.value(at.LIABILITIES)),
        ),
        Check(
            _("First benefits (ages 67–86) are the entitlements × exp(b)"),
            (f"SUM({first})", np.sum(main.values(first))),
            (f"SUM({entitled})*EXP({cell['b']})", np.sum(main.values(entitled)) * math.exp(inputs.b)),
        ),
        Check(
            _("The expected benefits at age 67 are worth that member's capital"),
            (
                f"SERIESSUM(EXP(-({cell['r']}+{cell['w']}*{cell['premium']})),0,1,{benefits})",
                np.sum(np.array(main.values(benefits)) * np.exp(-np.array(main.values(horizons)) * growth)),
            ),
            (str(capital), main.value(capital)),
        ),
    ]
    add_checks(main.here(at.STATUS), main.here(at.MASTER_CHECK), checks, book)
