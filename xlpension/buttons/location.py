"""Where on this computer a path from Excel is. For a file in OneDrive or SharePoint, Excel gives a web address."""

import os
import re
import stat
from pathlib import Path
from urllib.parse import unquote

from xlpension.messages.errors import InputError
from xlpension.messages.language import _

# The start of an address, and the variable in which the OneDrive client keeps the folder that it syncs to.
_PERSONAL_DRIVES = {
    r"https://d\.docs\.live\.net/[^/]+/": "OneDriveConsumer",
    r"https://[^/]+-my\.sharepoint\.[^/]+/personal/[^/]+/[^/]+/": "OneDriveCommercial",
}


def is_web_address(name: str) -> bool:
    return "://" in name


def workbook_path(full_name: str) -> Path:
    """The workbook's file. Just its name if it is unsaved, or not synced to this computer."""
    if not is_web_address(full_name):
        return Path(full_name)
    return _synced_file(full_name, must_exist=True) or Path(unquote(full_name.rpartition("/")[2]))


def chosen_path(chosen: str, must_exist: bool = True) -> Path:
    """What a dialog or a cell names."""
    if not is_web_address(chosen):
        return Path(chosen)
    if synced := _synced_file(chosen, must_exist):
        return synced
    raise InputError(
        _("{chosen}: is a web address; choose a folder on this computer, such as the one OneDrive syncs", chosen=chosen)
    )


def output_path(label: str, chosen: str) -> Path:
    """A file to save, which is refused if it exists and the user was not asked about replacing it.

    The label is "replace" after that question and "create" without. Workbooks of formats 1 and 2 say "save", and have
    asked only if VBA's Dir found the file, which it does not for a web address or a hidden file.
    """
    path = chosen_path(chosen, must_exist=False)
    if label == "replace" or not path.is_file() or (label == "save" and not _escapes_dir(chosen, path)):
        return path
    raise InputError(
        _("{path}: exists, and you were not asked about replacing it; choose a new name or delete it first", path=path)
    )


def _escapes_dir(chosen: str, path: Path) -> bool:
    attributes = getattr(path.stat(), "st_file_attributes", 0)
    return is_web_address(chosen) or bool(attributes & (stat.FILE_ATTRIBUTE_HIDDEN | stat.FILE_ATTRIBUTE_SYSTEM))


def beside(workbook: Path, name: str) -> Path:
    """A file that a cell names. A relative name is taken from the workbook's folder, never from the current one."""
    path = chosen_path(name)
    if not path.is_absolute() and not workbook.is_absolute():
        raise InputError(
            _(
                "{name}: {workbook} has no folder on this computer, since it is unsaved or online only; give the "
                "file's full path",
                name=name,
                workbook=workbook.name,
            )
        )
    return workbook.parent / path


def _synced_file(address: str, must_exist: bool) -> Path | None:
    """Excel gives some addresses with escapes such as %20 and some without, so both spellings are tried."""
    spellings = [_local_paths(spelling) for spelling in (unquote(address), address)]
    found = {path for paths in spellings for path in paths if path.exists()}
    if not found and not must_exist:
        is_escaped = " " not in address and "\N{REPLACEMENT CHARACTER}" not in unquote(address)
        found = {path for path in spellings[0 if is_escaped else 1] if path.parent.is_dir()}
    return found.pop() if len(found) == 1 else None


def _local_paths(address: str) -> set[Path]:
    """By the OneDrive client's own records only: xlwings' search by file name could find a namesake."""
    from xlwings.utils import get_url_to_mount

    mounts = {start.rstrip("/") + "/": folder for start, folder in get_url_to_mount().items()}
    folders = {re.escape(start): folder for start, folder in mounts.items()}
    for start, name in _PERSONAL_DRIVES.items():
        # Where the client has recorded whose drive it syncs, any other drive is a colleague's.
        if name in os.environ and not any(re.match(start, known, re.IGNORECASE) for known in mounts):
            folders[start] = os.environ[name]
    return {
        Path(folder, address[match.end() :])
        for start, folder in folders.items()
        if (match := re.match(start, address, re.IGNORECASE))
    }
