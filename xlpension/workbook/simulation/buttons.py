"""The buttons of the simulations' workbooks."""

from xlpension.messages.language import _
from xlpension.workbook.buttons import Button

SIMULATE = Button(
    "XlpensionSimulate",
    _("Simulate"),
    _("Simulates with the yellow cells."),
)
EXPORT = Button(
    "XlpensionExportScenarios",
    _("Export by scenario"),
    _("Simulates, and also writes a file with one row for each scenario."),
)
CHOOSE_SCENARIOS = Button(
    "XlpensionChooseScenarios",
    _("Choose scenario set"),
    _("Takes a DNB scenario workbook as the source."),
)
CHOOSE_PARAMETERS = Button(
    "XlpensionChooseParameters",
    _("Choose parameters"),
    _("Generates the scenarios from the CP2022 model, with the parameters and the curve of a DNB workbook."),
)
LOAD_PRESET = Button(
    "XlpensionLoadPreset",
    _("Load experiment"),
    _("Fills the yellow cells of the RAM fund with the chosen experiment of the paper."),
)
LOAD_LIFE_CYCLE = Button(
    "XlpensionLoadContractsLifeCycle",
    _("Load life cycle"),
    _("Loads the share in equity by age from a file."),
)
LOAD_POOL = Button(
    "XlpensionLoadPool",
    _("Load pool"),
    _("Loads the members of the pool from a file, such as the result of a conversion."),
)
