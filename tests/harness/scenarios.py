"""Scenarios made by hand, and a small workbook in DNB's layout."""

import numpy as np
import xlsxwriter

from xlpension.model.scenarios.economy import Economy


def certain_economy(**changes):
    """Every year is the expected year."""
    return Economy("lognormal", sigma=0, wage_sd=0, **changes)


def dnb_sheets(count=6, years=70, maturities=80):
    """With rates that depend on the first state variable: ln P(τ, t) = −τ·(0.02 + 0.0001·t + X1(t))."""
    random, tau = np.random.default_rng(5), np.arange(1, maturities + 1)[:, None]
    states = random.normal(0, 0.003, (3, count, years + 1))
    states[:, :, 0] = [[0.001], [0.002], [0.003]]
    return {
        "0_Parameters": [
            ["", "", ""],
            ["", "Parameter", "Waarde"],
            ["", "v0", 0.001],
            ["", "r0", 0.002],
            ["", "π0", 0.003],
        ],
        **{f"{i + 1}_Toestandsvariabele_{i + 1}": states[i] for i in range(3)},
        "4_Aandelenrendement": np.expm1(random.normal(0.05, 0.15, (count, years))),
        "5_Prijsinflatie_EU": np.full((count, years), 0.09),
        "6_Prijsinflatie_NL": random.normal(0.02, 0.01, (count, years)),
        "7_Renteparameter_phi_N": -tau * (0.02 + 0.0001 * np.arange(years + 1)),
        "8_Renteparameter_Psi_N": -tau * np.array([1.0, 0, 0]),
    }


def write_sheets(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path
