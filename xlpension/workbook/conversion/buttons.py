"""The buttons of the conversion template."""

from xlpension.messages.language import _
from xlpension.workbook.buttons import Button

CONVERT_FILE = Button(
    "XlpensionConvertFile",
    _("Convert a file"),
    _("Applies the standard rule to a member file, and writes the result and a report."),
)
LOAD_CURVE = Button(
    "XlpensionLoadCurve",
    _("Load curve"),
    _("Loads the curve from a file."),
)
LOAD_MORTALITY = Button(
    "XlpensionLoadMortality",
    _("Load mortality"),
    _("Loads the mortality table from a file for men and one for women."),
)
