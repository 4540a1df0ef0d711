"""The VBA behind the buttons."""

from xlpension.addin.macros.catalogue import macros
from xlpension.addin.vba_text import fragment, literal, module
from xlpension.functions.declaration import REGISTRY

MODULE, DIALOGS = "xlpension_buttons", "xlpension_dialogs"


def macro_modules() -> dict[str, str]:
    constants = (
        f'Private Const REGISTRY As String = {literal(REGISTRY)}\nPrivate Const REFUSAL As String = "InputError: "\n'
    )
    procedures = (
        f'Public Sub {name}()\n    XlpensionPress {literal(name)}, ActiveWorkbook, ""\nEnd Sub\n' for name in macros()
    )
    return {
        MODULE: module(MODULE, constants, *procedures, fragment("macro_runner.bas")),
        DIALOGS: module(DIALOGS, fragment("dialogs.bas")),
    }
