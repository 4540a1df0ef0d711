"""The VBA side of the worksheet functions.

They return an error value where xlwings' own wrappers return the failure as text.
"""

from collections.abc import Sequence

from xlpension.addin.vba_text import fragment, literal, module
from xlpension.functions.declaration import CATEGORY, Function
from xlpension.messages.language import _, say
from xlpension.running import limits

# Not xlwings_udfs: xlwings' "Import Functions" button overwrites the module of that name.
MODULE = "xlpension_functions"
WHY_HELP = _("The reason why a WK_ function gave an error value in that cell; empty if it did not.")


def wrappers_module(functions: Sequence[Function], language: str) -> str:
    declarations = (
        f"Private Const MOST_CELLS As Long = {limits.RANGE_CELLS}\n"
        f"Private Const WIZARD_CATEGORY As String = {literal(CATEGORY)}\n"
        # LibreOffice forgets a private variable between calls.
        "Public XlpensionRefusals As Collection\n"
    )
    return module(
        MODULE,
        declarations,
        *map(_wrapper, functions),
        fragment("function_support.bas", language),
        _descriptions(functions, language),
    )


def _wrapper(function: Function) -> str:
    name = function.name
    signature = ", ".join(("Optional " if a.optional else "") + a.name for a in function.arguments)
    names = ", ".join(argument.name for argument in function.arguments)
    # LibreOffice cannot pass an omitted argument on; to Python, omitted and blank are the same.
    blanks = "".join(f"    If IsMissing({a.name}) Then {a.name} = Empty\n" for a in function.arguments if a.optional)
    on_failure = "XlpensionReason(" if function.reports_status else f'RefusedCall("{name}", '
    return (
        f"Public Function {name}({signature})\n"
        f"    Dim fromPython\n    On Error GoTo failed\n{blanks}"
        f'    XlpensionCall "xlpension_call", CheckedCells(Array("{name}", OWN_LANGUAGE, {names})), True, fromPython\n'
        f"    {name} = fromPython\n"
        "    Exit Function\n"
        "failed:\n"
        f"    {name} = {on_failure}Err.Description)\n"
        "End Function\n"
    )


def _descriptions(functions: Sequence[Function], language: str) -> str:
    """The Function Wizard's help. One procedure each, since VBA limits a procedure's size and a line's length."""
    helps = [(f.name, f.help, [argument.help for argument in f.arguments]) for f in functions]
    helps.append(("WK_WHY", WHY_HELP, [_("The cell with the error value.")]))
    lines = [
        "Private Sub DescribeFunctions()",
        *(f"    Describe_{name}" for name, _, _ in helps),
        "End Sub",
        "",
    ]
    for name, text, arguments in helps:
        lines += [
            f"Private Sub Describe_{name}()",
            f"    Dim help(0 To {max(len(arguments) - 1, 0)}) As String",
            *(f"    help({index}) = {literal(say(argument, language))}" for index, argument in enumerate(arguments)),
            f'    Describe "{name}", {literal(say(text, language))}, help',
            "End Sub",
            "",
        ]
    return "\n".join(lines)
