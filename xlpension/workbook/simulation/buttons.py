"""The buttons of the simulations' workbooks."""

from xlpension.workbook.buttons import Button
from xlpension.workbook.language import Text

SIMULATE = Button(
    "XlpensionSimulate",
    Text("Simuleren", "Simulate"),
    Text("Simuleert met de gele cellen en vervangt de uitkomsten.", "Simulates with the yellow cells."),
)
EXPORT = Button(
    "XlpensionExportScenarios",
    Text("Export per scenario", "Export by scenario"),
    Text(
        "Simuleert, en schrijft ook een bestand met één rij per scenario.",
        "Simulates, and also writes a file with one row for each scenario.",
    ),
)
CHOOSE_SCENARIOS = Button(
    "XlpensionChooseScenarios",
    Text("Scenarioset kiezen", "Choose scenario set"),
    Text("Kiest een scenariowerkmap van DNB als bron.", "Takes a DNB scenario workbook as the source."),
)
LOAD_PRESET = Button(
    "XlpensionLoadPreset",
    Text("Experiment laden", "Load experiment"),
    Text(
        "Vult de gele cellen van het RAM-fonds met het gekozen experiment uit het paper.",
        "Fills the yellow cells of the RAM fund with the chosen experiment of the paper.",
    ),
)
LOAD_POOL = Button(
    "XlpensionLoadPool",
    Text("Kring laden", "Load pool"),
    Text(
        "Laadt de deelnemers van de kring uit een bestand, zoals de uitkomst van het invaren.",
        "Loads the members of the pool from a file, such as the result of a conversion.",
    ),
)
