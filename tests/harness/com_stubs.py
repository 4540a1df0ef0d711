"""Runs xlwings' real Windows UDF code anywhere, with pywin32 replaced by stubs.

Off Windows, xlwings' decorators do nothing and its conversion never runs. This module changes xlwings for
the whole process, so it runs as a child: see `udf_server`. It answers pickled calls on stdin and stdout.
"""

import atexit
import ctypes
import datetime
import pickle
import sys
import traceback
from types import SimpleNamespace
from unittest import mock

from tests.harness.udf_server import Cells
from xlpension.addin.server import import_xlwings

xlwings = import_xlwings()

PYWIN32 = "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32com"


class COMException(Exception):
    def __init__(self, desc, source):
        self.description = desc


class ExcelRange:
    """As much of a Range as xlwings looks at."""

    Worksheet = mock.MagicMock()
    Row = Column = 1

    def __init__(self, cells):
        self.Rows, self.Columns = (SimpleNamespace(Count=len(each)) for each in (cells.value, cells.value[0]))
        self.Value, self.Value2 = (rows[0][0] if len(rows) == len(rows[0]) == 1 else rows for rows in cells)


def load_windows_udfs():
    names = [*PYWIN32.split(), "win32com.client", "win32com.server", "win32com.server.util"]
    stubs = {name: mock.MagicMock(name=name) for name in names}
    stubs["win32com.server.exception"] = SimpleNamespace(COMException=COMException)
    stubs["pythoncom"].__file__ = "pythoncom"
    stubs["pywintypes"].configure_mock(TimeType=datetime.datetime, com_error=type("com_error", (Exception,), {}))
    stubs["win32timezone"].TimeZoneInfo.utc.return_value = datetime.UTC
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(stubs["win32com.client"], name, type(name, (), {}))
    sys.modules.update(stubs | {"xlwings.com_server": SimpleNamespace(loop=None)})
    dlls = {name: mock.MagicMock() for name in ("oledll", "windll", "PyDLL")}
    with mock.patch.multiple(ctypes, create=True, **dlls):
        from xlwings import _xlwindows, udfs
    atexit.unregister(_xlwindows.cleanup)  # It would look for Excel processes to end.
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    vars(xlwings).update(func=udfs.xlfunc, arg=udfs.xlarg, ret=udfs.xlret, sub=udfs.xlsub)
    return udfs


def _as_the_dll_words_it(error):
    """Err.Description. The Wine tests hold this to the real DLL."""
    if isinstance(error, sys.modules["win32com.server.exception"].COMException):
        return error.description
    return "\n".join(reversed("".join(traceback.format_exception(error)).splitlines()[1:]))


class _WithoutPandas:
    """The bundle has none, so no function or button may need it. None in sys.modules would fool pyarrow's import."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        if name == "pandas":
            raise ModuleNotFoundError("No module named 'pandas'", name=name)


def serve():
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    for name in [name for name in sys.modules if name.partition(".")[0] == "pandas"]:
        del sys.modules[name]
    sys.meta_path.insert(0, _WithoutPandas)
    udfs = load_windows_udfs() if sys.platform != "win32" else xlwings.udfs
    xlwings._xlwindows.is_range_instance = lambda argument: isinstance(argument, ExcelRange)
    while requests.peek(1):
        module, name, arguments = pickle.load(requests)
        arguments = [ExcelRange(each) if isinstance(each, Cells) else each for each in arguments]
        try:
            answer = (None, udfs.call_udf(module, name, arguments))
        except Exception as error:
            answer = (_as_the_dll_words_it(error), None)
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    serve()
