"""The buttons of the Waarderingskader, in the order in which they stand on the sheet and on the ribbon."""

from xlpension.messages.language import _
from xlpension.workbook.buttons import Button

LOAD_FUND = Button(
    "XlpensionLoadFund",
    _("Load fund"),
    _("Read counts and entitlements by age from a file"),
)
RUN_SCENARIOS = Button(
    "XlpensionRunScenarios",
    _("Scenarios"),
    _("Run a scenario table into a comparison sheet"),
)
SENSITIVITY = Button(
    "XlpensionSensitivity",
    _("Sensitivity"),
    _("Change in capital by age for F × N"),
)
SAVE_COPY = Button(
    "XlpensionSaveCopy",
    _("Copy without Python"),
    _("Save these inputs in a workbook of plain formulas"),
)
REGENERATE = Button(
    "XlpensionRegenerateFolder",
    _("Regenerate folder"),
    _("Rebuild every workbook in a folder"),
)
RESTORE = Button(
    "XlpensionRestoreExample",
    _("Restore example"),
    _("Put the example inputs back in the yellow cells"),
)
_FUND = f"Array({', '.join(['100'] * 63)})"
SELF_TEST = Button(
    "XlpensionSelfTest",
    _("Self-test"),
    _("Compare live results with stored ones"),
    probes={
        "WK_X0": f"WK_X0(10, 0.01, 0.95, {_FUND})",
        "WK_VD": f"WK_VD(10, 0.01, 0.95, 0.02, {_FUND}, Empty, Array(1, 2))",
        "WK_QUANTILE": (
            f"WK_QUANTILE(10, 0.04, 0.35, 0.2, 0.01, 0.95, 0.02, 0.05, {_FUND}, Empty, Array(0, 1), Array(67, 87))"
        ),
        "N = 2.5": "WK_Q(2.5)",
    },
)
BUTTONS = (LOAD_FUND, RUN_SCENARIOS, SENSITIVITY, SAVE_COPY, REGENERATE, RESTORE, SELF_TEST)
