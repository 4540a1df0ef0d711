"""The VBA project inside a workbook or the add-in."""

import io
import tempfile
from functools import cache
from pathlib import Path

from xlpension.addin import function_wrappers, link
from xlpension.addin.bundle import PAGES_BY_KIND
from xlpension.addin.button_wrappers import macro_modules
from xlpension.addin.vba_text import fragment, literal, module
from xlpension.functions.catalogue import functions
from xlpension.functions.declaration import REGISTRY
from xlpension.messages.errors import REFUSAL
from xlpension.messages.language import DUTCH
from xlpension.outputs.writing import refusing
from xlpension.running.leftovers import hidden_folder

ADDIN_NAME = "xlpension"


def own_modules(language: str = DUTCH) -> dict[str, str]:
    """Source by module name; the same in workbooks and in the add-in."""
    wrappers = function_wrappers.wrappers_module(functions(), language)
    return {link.MODULE: _link_module(language), function_wrappers.MODULE: wrappers} | macro_modules(language)


def _link_module(language: str) -> str:
    constants = {
        "INTERPRETER_VARIABLE": link.INTERPRETER_VARIABLE,
        "OPTIONS": link.OPTIONS,
        "REGISTRY": REGISTRY,
        "REFUSAL": REFUSAL,
        "PAGES_BY_KIND": PAGES_BY_KIND.replace("/", "\\"),
    }
    declarations = "".join(f"Private Const {name} As String = {literal(text)}\n" for name, text in constants.items())
    declarations += f"Public Const OWN_LANGUAGE As String = {literal(language)}\n"
    return module(link.MODULE, declarations, fragment("link.bas", language).replace("<xlwings>", link.XLWINGS))


def exported_modules() -> dict[str, bytes]:
    """The files to import by hand in the VBA editor, by file name."""
    return {f"{name}.bas": _for_windows(source).encode("ascii") for name, source in own_modules().items()}


@cache
def vba_project(sheet_count: int, language: str, addin: bool = False) -> bytes:
    """vbaProject.bin for sheets with the code names Sheet1, Sheet2, …"""
    import xlsxwriter
    from pyopenvba import ExcelFile, VBAModuleKind

    from xlpension.addin import package

    temporary = Path(tempfile.gettempdir())
    with refusing(temporary), hidden_folder(temporary, mode=0o700) as folder:
        # pyOpenVBA derives the document modules from a host file.
        host, empty = folder / "host.xlsm", io.BytesIO()
        with xlsxwriter.Workbook(empty, {"in_memory": True}) as workbook:
            for _ in range(sheet_count):
                workbook.add_worksheet()
        host.write_bytes(package.with_main_type(empty.getvalue(), package.MACRO_WORKBOOK))
        with ExcelFile(host) as file:
            project = file.add_vba_project()
            for name, source in own_modules(language).items():
                project.add_module(name, _for_windows(source), kind=VBAModuleKind.standard)
            if addin:
                file.set_module(
                    "ThisWorkbook", _for_windows(f"Option Explicit\n\n{fragment('addin_events.bas', language)}")
                )
            file.save()
        return package.parts(host.read_bytes())["xl/vbaProject.bin"]


def _for_windows(source: str) -> str:
    return source.replace("\n", "\r\n")
