"""Whether the VBA that a saved workbook carries can reach this xlpension."""

from collections.abc import Iterator
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from xlpension.addin.link import MODULE, XLWINGS
from xlpension.addin.windows.diagnosis import OK, PROBLEM, WARNING, Diagnosis, remedies
from xlpension.addin.windows.interpreter import library_name
from xlpension.addin.windows.office import check_download
from xlpension.addin.windows.profile import Profile
from xlpension.messages.language import _
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.about import FORMAT_NAME


def check_workbook(path: Path, profile: Profile | None) -> Iterator[Diagnosis]:
    outline, modules = read_outline(path), _vba_modules(path)
    if modules:
        yield from check_download(path, profile)
    is_format_1 = MODULE not in modules and "xlwings.conf" in outline.visible
    link = modules.get("xlwings" if is_format_1 else MODULE, "")
    renew = remedies().renew(path.name)
    if not link and not (path.suffix.lower() == ".xlsm" and (is_format_1 or FORMAT_NAME in outline.names)):
        yield Diagnosis(
            OK, _("{path} has no Python functions of its own; any WK_ function in it needs the add-in", path=path.name)
        )
    elif library_name(64) not in link:
        yield Diagnosis(
            PROBLEM, _("{path} lacks the VBA for xlwings {xlwings}", path=path.name, xlwings=XLWINGS), renew
        )
    elif not is_format_1:
        yield Diagnosis(OK, _("{path} carries the VBA for xlwings {xlwings}", path=path.name, xlwings=XLWINGS))
    elif profile and profile.read(r"Software\Policies\Microsoft\Windows\System", "DisableCMD"):
        yield Diagnosis(
            PROBLEM, _("a policy disables cmd.exe, which {path} needs because it has format 1", path=path.name), renew
        )
    else:
        finding = _(
            "its VBA lets Python import from Excel's current folder, and does not replace a Python that stopped"
        )
        yield Diagnosis(WARNING, _("{path} has format 1: {finding}", path=path.name, finding=finding), renew)


def _vba_modules(path: Path) -> dict[str, str]:
    from pyopenvba import ExcelFile

    if not is_zipfile(path):
        return {}
    with ZipFile(path) as archive:
        if "xl/vbaProject.bin" not in archive.namelist():
            return {}
    with ExcelFile(path) as file:
        return file.vba_modules()
