import contextlib
import gc
import os
import shutil
import sys
from functools import cache
from pathlib import Path

import pyopenvba.vba
import pytest
from hypothesis import settings

from tests.harness.calc import Calc
from tests.harness.office import OfficeMissing, running_office
from tests.harness.simulated_windows import SimulatedWindows
from tests.harness.udf_server import UdfServer

os.environ["XLPENSION_CACHE"] = "off"  # Never the cache of whoever runs the tests.
# Hundreds of child processes would each compile the package again, and numpy's threads would spin on the busy cores.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As the command does: a workbook is many small objects, and the heap of a whole test run is slow to search.
gc.set_threshold(100_000)
collect_ignore = ["harness/excel_process.py", "harness/after_additions.py"]  # Scripts, which run when imported.
pytest.register_assert_rewrite("tests.harness.manual", "tests.harness.sheet_expectations")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# Each workbook has the same VBA, whose compression takes half a second.
pyopenvba.vba.compress = cache(pyopenvba.vba.compress)


@pytest.fixture(scope="session")
def public_data():
    """The folder with third-party tables, which may not be shipped; tests that need it skip without it."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("XLPENSION_PUBLIC_DATA", default))
    if not folder.is_dir():
        pytest.skip("set XLPENSION_PUBLIC_DATA to a folder with the public tables")
    return folder


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def udf_server():
    with contextlib.closing(UdfServer()) as server:
        yield server


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    try:
        with running_office(tmp_path_factory.mktemp("office")) as desktop:
            yield desktop
    except OfficeMissing as reason:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(reason))


@pytest.fixture
def windows(udf_server):
    return SimulatedWindows(udf_server)


@pytest.fixture
def open_in_calc(office, windows, tmp_path_factory):
    """Opens a copy of a workbook in LibreOffice, with macros on unless it is an .xlsx or told otherwise."""
    with contextlib.ExitStack() as stack:

        def open_copy(path, macros=True):
            copy = Path(shutil.copy(path, tmp_path_factory.mktemp("calc")))
            host = windows if macros and copy.suffix != ".xlsx" else None
            return stack.enter_context(contextlib.closing(Calc(office, copy, host)))

        yield open_copy


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "office" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.libreoffice)
    # Those files are the slowest. Started last, one of them would leave the other cores idle.
    slowest = {item.path for item in items if item.get_closest_marker("libreoffice")}
    items.sort(key=lambda item: item.path not in slowest)


@pytest.fixture(scope="session")
def shipped():
    """The folder with the ready-to-open workbooks."""
    return Path(__file__).parents[1] / "workbooks"
