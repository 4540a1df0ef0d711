"""The buttons of the sheet that holds a mapping."""

from xlpension.messages.language import _
from xlpension.workbook.buttons import Button

READ = Button(
    "XlpensionReadMembers",
    _("Read the member file"),
    _("Lists the columns and codes of a member file, proposes what they mean, and keeps the answers that still fit."),
)
CHECK = Button(
    "XlpensionCheckMapping",
    _("Check mapping"),
    _("Reads the member file by your answers, and shows all that is still open."),
)
SAVE = Button("XlpensionSaveMapping", _("Save mapping"), _("Writes the mapping to a file, for the command line."))
LOAD = Button("XlpensionLoadMapping", _("Load mapping"), _("Fills the sheet from a mapping file."))
CLEAR = Button(
    "XlpensionClearMapping", _("Clear mapping"), _("Empties the sheet, so that a reading is proposed again.")
)
