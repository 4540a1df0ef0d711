"""The VBA project inside a workbook or the add-in: xlwings' modules and ours."""

import importlib.util
import tempfile
from functools import cache
from pathlib import Path

from xlpension.addin import function_wrappers
from xlpension.addin.macros.vba import macro_modules
from xlpension.functions.catalogue import functions

ADDIN_NAME = "xlpension"
_CLASS_MODULES = ("Dictionary",)


def xlwings_folder() -> Path:
    """Found without importing xlwings, which takes longer than building a workbook."""
    spec = importlib.util.find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("xlwings is not installed; install xlpension again")
    return Path(spec.origin).parent


def own_modules() -> dict[str, str]:
    return {function_wrappers.MODULE: function_wrappers.wrappers_module(functions())} | macro_modules()


def modules(addin: bool) -> dict[str, str]:
    """Source by module name, with Windows line endings."""
    folder = xlwings_folder()
    if addin:
        bridge = (folder / "xlwings_custom_addin.bas").read_text("cp1252").replace('"myaddin"', f'"{ADDIN_NAME}"')
    else:
        bridge = (folder / "xlwings.bas").read_text("cp1252")
    sources = {"xlwings": bridge, "Dictionary": (folder / "addin" / "Dictionary.cls").read_text("cp1252")}
    return {name: source.replace("\n", "\r\n") for name, source in (sources | own_modules()).items()}


def exported_modules(addin: bool) -> dict[str, bytes]:
    """The files to import by hand in the VBA editor, by file name."""
    return {
        f"{name}.{'cls' if name in _CLASS_MODULES else 'bas'}": source.encode("cp1252")
        for name, source in modules(addin).items()
    }


@cache
def vba_project(sheet_count: int, addin: bool = False) -> bytes:
    """vbaProject.bin for sheets with the code names Sheet1, Sheet2, …"""
    import xlsxwriter
    from pyopenvba import ExcelFile, VBAModuleKind

    from xlpension.addin import package

    with tempfile.TemporaryDirectory() as folder:
        # pyOpenVBA derives the document modules from a host file.
        host = Path(folder, "host.xlsm")
        with xlsxwriter.Workbook(str(host), {"in_memory": True}) as workbook:
            for _ in range(sheet_count):
                workbook.add_worksheet()
        host.write_bytes(package.with_main_type(host.read_bytes(), package.MACRO_WORKBOOK))
        with ExcelFile(host) as file:
            project = file.add_vba_project()
            for name, source in modules(addin).items():
                kind = VBAModuleKind.other if name in _CLASS_MODULES else VBAModuleKind.standard
                project.add_module(name, source, kind=kind)
            file.save()
        return package.parts(host.read_bytes())["xl/vbaProject.bin"]
