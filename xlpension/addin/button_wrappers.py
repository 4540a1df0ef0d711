"""The VBA behind the buttons."""

from xlpension.addin.vba_text import fragment, literal, module
from xlpension.messages.language import _
from xlpension.workbook.button_catalogue import declared_buttons
from xlpension.workbook.buttons import Button

MODULE, DIALOGS = "xlpension_buttons", "xlpension_dialogs"
MANUAL = Button("XlpensionManual", _("Manual"), _("Open this workbook's page of the manual"))
"""The one button that is VBA alone."""


def ribbon_callback(macro: str) -> str:
    return f"{macro}FromRibbon"


def macro_modules(language: str) -> dict[str, str]:
    state = "Private isBusy As Boolean, isCancelled As Boolean\n"
    procedures = (
        f"Public Sub {name}()\n    XlpensionPress {literal(name)}, ActiveWorkbook\nEnd Sub\n\n"
        f"Public Sub {ribbon_callback(name)}(control As Object)\n    {name}\nEnd Sub\n"
        for name in declared_buttons()
    )
    return {
        MODULE: module(MODULE, state, *procedures, _probes(), fragment("macro_runner.bas", language)),
        DIALOGS: module(DIALOGS, fragment("dialogs.bas", language)),
    }


def _probes() -> str:
    cases = "".join(
        f"    Case {literal(label)}\n        Probe = {expression}\n"
        for button in declared_buttons().values()
        for label, expression in button.probes.items()
    )
    return (
        f"Private Function Probe(ByVal label As String)\n    Select Case label\n{cases}    End Select\nEnd Function\n"
    )
