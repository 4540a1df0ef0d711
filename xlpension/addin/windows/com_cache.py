"""Where pywin32 keeps the code that it generates for Excel's objects.

By default that is in TEMP. A cleaner that removes the files there and leaves the folders breaks every call with a
Range, until someone removes the folders too.
"""

import os
import pickle
import shutil
import sys
import tempfile
from pathlib import Path

_LAST_DEFINITION = b"NamesToIIDMap"
"""What the generated code of a type library ends with."""


def cache_folder(local: Path) -> Path:
    """`local` is the user's LOCALAPPDATA."""
    return local / "xlpension" / "gen_py"


def use_own_cache() -> None:
    """Call it before anything imports win32com.client, which reads the cache."""
    import win32com

    local = Path(os.environ.get("LOCALAPPDATA") or tempfile.gettempdir())
    folder = str(healed(cache_folder(local) / "{}.{}".format(*sys.version_info)))
    win32com.__gen_path__ = folder
    win32com.gen_py.__path__ = [folder]


def healed(folder: Path) -> Path:
    """The folder, emptied if it was damaged; or a temporary one if that cannot be done."""
    try:
        if not _is_sound(folder):
            shutil.rmtree(folder)
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="xlpension-gen_py-"))
    return folder


def _is_sound(folder: Path) -> bool:
    libraries = [path / "__init__.py" if path.is_dir() else path for path in folder.glob("*x*x*x*")]
    try:
        if (index := folder / "dicts.dat").exists():
            with index.open("rb") as file:
                reader = pickle.Unpickler(file)
                _version, _classes = reader.load(), dict(reader.load())
        is_whole = all(_LAST_DEFINITION in path.read_bytes() for path in libraries)
        return is_whole and all(path.stat().st_size for path in folder.glob("*/*.py"))
    except Exception:  # A damaged pickle can raise anything.
        return False
