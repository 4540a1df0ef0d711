"""Does what the VBA does, in a process of its own: the DLL may hang, and its Python ends with this process.

Arguments: the DLL and the command line. Writes a JSON pair for each step that it begins, and one for the outcome.
"""

import ctypes
import json
import sys
from typing import Any

LOAD, START, CALL, OBJECT, FAILED, DONE = "load", "start", "call", "object", "failed", "done"
FUNCTION, ARGUMENTS = "WK_X0", (10.0, 0.01, 0.95, (100.0,) * 63)
EXPECTED = 0.06247016730360537
"""The Waarderingskader's example, by a separate implementation at 50 digits."""
_RANGE = "{00020846-0000-0000-C000-000000000046}"
_SAFE_SEARCH, _START_MODE, _VT_BSTR = 0x1100, 1, 8


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


def _report(step: str, detail: object = "") -> None:
    print(json.dumps([step, detail], default=str), flush=True)


def _activate(library: str, command_line: str) -> Any:
    if sys.platform != "win32":
        raise OSError("xlwings' DLL needs Windows")
    import pythoncom

    _report(LOAD)
    activate = ctypes.WinDLL(library, winmode=_SAFE_SEARCH).XLPyDLLActivateAuto
    _report(START)
    result = _Variant()
    if activate(ctypes.byref(result), command_line.encode("mbcs"), _START_MODE):
        raise OSError(ctypes.wstring_at(result.pointer) if result.kind == _VT_BSTR else "the DLL gave no reason")
    return pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)


def _invoke(server: Any, method: str, *arguments: object) -> Any:
    import pythoncom

    try:
        return server.Invoke(server.GetIDsOfNames(method), 0, pythoncom.DISPATCH_METHOD, True, *arguments)
    except pythoncom.com_error as error:
        raise OSError((error.excepinfo and error.excepinfo[2]) or error.strerror) from None


def _pass_object(server: Any) -> None:
    """A Range reaches Python through code that pywin32 generates. Without Excel, a dictionary stands in for it."""
    import pythoncom

    _invoke(server, "Exec", f"from win32com.client import gencache; gencache.GetClassForCLSID('{_RANGE}')")
    try:
        stand_in = pythoncom.CoCreateInstance(
            "Scripting.Dictionary", None, pythoncom.CLSCTX_INPROC_SERVER, pythoncom.IID_IDispatch
        )
    except pythoncom.com_error:  # A policy may forbid it, which does not harm Excel.
        return
    _invoke(server, "GetAttr", stand_in, "Count")


def main(library: str, command_line: str) -> None:
    try:
        server = _activate(library, command_line)
        _report(CALL)
        value = _invoke(server, "CallUDF", "udf_registry", FUNCTION, ARGUMENTS)
        version = _invoke(server, "Str", _invoke(server, "Eval", "__import__('xlpension').__version__"))
        _report(OBJECT)
        _pass_object(server)
    except OSError as error:
        _report(FAILED, str(error))
    else:
        _report(DONE, [value, version])


if __name__ == "__main__":
    main(*sys.argv[1:])
