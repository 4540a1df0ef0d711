"""What Excel's Python does before it serves. tests/wine has the same on Windows Python."""

import pickle
import subprocess
import sys

import pytest

from xlpension.addin.windows.com_cache import healed
from xlpension.addin.windows.environment import restored
from xlpension.functions.boundary import fitted

LIBRARY = "00020813-0000-0000-C000-000000000046x0x1x9"


def test_xlwings_is_imported_without_pandas_which_stays_available():
    code = (
        "import sys; from xlpension.addin.server import import_xlwings; import_xlwings(); import udf_registry\n"
        "print(*{'pandas', 'pyarrow', 'scipy', 'matplotlib', 'xlsxwriter'} & set(sys.modules), end='')\n"
        "import importlib.util; assert importlib.util.find_spec('pandas')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


def test_garbled_variables_get_their_true_values(tmp_path):
    # In code page 850 ë is 0x89 and é is 0x82, which code page 1252 reads as ‰ and ‚. Neither has Ł.
    (tmp_path / "Renée").mkdir()
    (tmp_path / "right ‰").mkdir()
    at_sign_in = {"AppData": r"C:\Users\Daniëlle", "OneDrive": r"C:\Łukasz", "TEMP": r"C:\Daniëlle", "NAME": "Zoë"}
    received = {
        "APPDATA": r"C:\Users\Dani‰lle",
        "ONEDRIVE": r"C:\?ukasz",
        "TEMP": r"D:\Chosen for Excel",
        "NAME": "Zoë",
        "TMP": str(tmp_path / "Ren‚e"),
        "FOLDER": str(tmp_path / "right ‰"),
        "TEXT": "5‰",
    }
    assert restored(received, at_sign_in, "cp850", "cp1252") == {
        "APPDATA": r"C:\Users\Daniëlle",
        "ONEDRIVE": r"C:\Łukasz",
        "TMP": str(tmp_path / "Renée"),
    }


@pytest.fixture
def cache(tmp_path):
    (library := tmp_path / "cache" / LIBRARY).mkdir(parents=True)
    (library / "__init__.py").write_text("CLSIDToClassMap = {}\nNamesToIIDMap = {}\n")
    (library / "Range.py").write_text("class Range: ...\n")
    (library.parent / "dicts.dat").write_bytes(pickle.dumps(1) + pickle.dumps({}))
    return library.parent


def test_a_sound_cache_is_kept(cache):
    assert (healed(cache) / LIBRARY / "Range.py").exists()


@pytest.mark.parametrize(
    ("file", "content"),
    [
        (f"{LIBRARY}/__init__.py", None),
        (f"{LIBRARY}/__init__.py", b"CLSIDToCla"),
        (f"{LIBRARY}/Range.py", b""),
        ("dicts.dat", b""),
        ("dicts.dat", pickle.dumps(1) + b"\0\0"),
    ],
)
def test_a_damaged_cache_is_emptied(cache, file, content):
    (cache / file).unlink() if content is None else (cache / file).write_bytes(content)
    assert healed(cache) == cache and list(cache.iterdir()) == []


def test_a_cache_that_cannot_be_made_gives_way_to_a_temporary_one(cache, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    other = healed(cache / "dicts.dat" / "below a file")
    assert other.is_dir() and other.parent == tmp_path


@pytest.mark.parametrize(
    ("text", "shown"),
    [("a" * 255, "a" * 255), ("a" * 256, "a" * 254 + "…"), ("a" + "😀" * 128, "a" + "😀" * 126 + "…")],
    ids=["fits", "too long", "two units each"],
)
def test_text_in_an_array_is_kept_within_excels_limit(text, shown):
    assert fitted([[1.0, text]]) == [[1.0, shown]] and fitted([[text], [""]]) == [[shown], [""]]
    assert fitted([[text]]) == [[text]]


def test_a_formula_loads_only_its_own_topic_and_every_function_can_still_be_listed():
    code = (
        "import sys, udf_registry as u; print(u.WK_CAP(0.04, 0.25), *(m for m in sys.modules if '.topics.' in m))\n"
        "from udf_registry import *; assert WK_RAM_I0 and WK_VD_SHORT and 'WK_RULE_X' in dir(u)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, "[[0.01]] xlpension.functions.topics.waarderingskader\n"), done.stderr
