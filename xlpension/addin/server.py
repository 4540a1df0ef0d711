"""The Python that Excel starts: xlwings' COM server, with the worksheet functions loaded."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from xlpension.addin.link import XLWINGS

_CONDA_FOLDERS = ("", "Library/mingw-w64/bin", "Library/usr/bin", "Library/bin", "Scripts")
OPTIONAL_IN_XLWINGS = ("pandas", "polars", "matplotlib", "plotly", "PIL")
"""xlwings imports these if they are there, for conversions that xlpension does not use."""


def serve(class_id: str) -> None:
    """Whatever fails before the server runs ends the process at once, with its cause in the start log."""
    from xlpension.addin.windows.com_cache import use_own_cache
    from xlpension.addin.windows.environment import restore_environment

    activate_conda(Path(sys.prefix))
    restore_environment()
    use_own_cache()
    xlwings = import_xlwings()
    if xlwings.__version__ != XLWINGS:
        from xlpension.addin.windows.diagnosis import remedies

        sys.exit(f"xlwings is {xlwings.__version__}, not {XLWINGS}; {remedies().reinstall}")
    xlwings.udfs.get_udf_module("udf_registry", None)
    _close_start_log()
    xlwings.serve(class_id)


def import_xlwings() -> ModuleType:
    """Without its optional libraries, which would take most of the time that the first formula waits."""
    hidden = [name for name in OPTIONAL_IN_XLWINGS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import xlwings
    finally:
        for name in hidden:
            del sys.modules[name]
    return xlwings


def activate_conda(prefix: Path) -> None:
    """Excel does not activate a conda environment, whose packages find their DLLs through the PATH."""
    if not (prefix / "conda-meta").is_dir():
        return
    folders = [str(prefix / name) for name in _CONDA_FOLDERS if (prefix / name).is_dir()]
    os.environ["PATH"] = os.pathsep.join([*folders, os.environ.get("PATH", "")])
    if sys.platform == "win32":
        for folder in folders:
            os.add_dll_directory(folder)


def _close_start_log() -> None:
    """Later warnings could quote member data, so they go nowhere."""
    log = sys.stderr
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    log.close()
    with suppress(OSError):
        Path(log.name).unlink()
