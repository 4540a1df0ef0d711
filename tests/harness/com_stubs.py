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

import xlwings

PYWIN32 = "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32com"


def load_windows_udfs():
    names = [*PYWIN32.split(), "win32com.client", "win32com.server", "win32com.server.util"]
    stubs = {name: mock.MagicMock(name=name) for name in names}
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


def serve():
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    udfs = load_windows_udfs() if sys.platform != "win32" else xlwings.udfs
    while requests.peek(1):
        module, name, arguments = pickle.load(requests)
        try:
            answer = (None, udfs.call_udf(module, name, arguments))
        except Exception:
            # As pywin32 words it in Err.Description.
            answer = (f"Unexpected Python Error: {traceback.format_exc()}", None)
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    serve()
