"""Lets the shipped VBA reach Python from LibreOffice Basic.

In memory, the calls of Windows at the end of the link module go to a `windows` object: a `SimulatedWindows`, or
a `WineExcel` with the real DLL. The dialogs give way to prepared answers. All other VBA runs as shipped, except that
`CVErr` is rerouted, because Calc 7.4 turns it into text. In a format 1 workbook the module `xlwings` is replaced.
"""

import datetime as dt
import re
import struct
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from tests.harness.office import import_uno
from tests.harness.udf_server import NOT_AVAILABLE, Cells, PythonError

_BASIC = Path(__file__).parent / "basic"
# Calc keeps an error value in the payload of a NaN; 519 is #VALUE!.
_VALUE_ERROR = struct.unpack("<d", struct.pack("<Q", 0x7FF8_0000_0000_0000 | 519))[0]
_AS_FORMATTED = {
    "currency": lambda number: round(Decimal(number), 4),
    "date": lambda number: dt.datetime(1899, 12, 30) + dt.timedelta(number),
}


class Message(NamedTuple):
    text: str
    is_warning: bool


def _as_com_delivers(argument):
    kind, content = argument
    if kind == "blank":
        return None
    if kind == "value":
        return content
    data, formatted = content
    exact = tuple(tuple(None if v == "" else NOT_AVAILABLE if v is None else v for v in row) for row in data)
    shown = [list(row) for row in exact]
    for number_format, *corners in formatted:
        top, bottom, left, right = map(int, corners)
        for row in shown[top : bottom + 1]:
            part = slice(left, right + 1)
            row[part] = [_AS_FORMATTED[number_format](v) if type(v) is float else v for v in row[part]]
    return Cells(tuple(map(tuple, shown)), exact)


def _link_for_basic(source, bits):
    """Basic has no #If, and no Declare off Windows. It would also take `server.Str` for its own Str."""
    (library,) = re.findall(rf'Private Const DLL_NAME As String = "xlwings{bits}.*\n', source)
    source = re.sub(r"(?s)#If Win64.*?(?=Public Const)", library, source).replace("server.Str(", "server.Echo(")
    shipped, _ = source.split("' ---- Windows itself")
    return shipped + (_BASIC / "windows.bas").read_text()


def attach(calc, windows):
    uno, unohelper = import_uno()

    class Bridge(unohelper.Base, uno.getClass("com.sun.star.sheet.XFunctionAccess")):
        """`shown` has the status bar's lines. `on_progress` gets each, and may answer "escape", "click" or "error"."""

        def __init__(self):
            self.answers, self.told, self.shown, self.browsed = [], [], [], []
            self.on_progress = lambda line: None

        def callFunction(self, request, arguments):
            if request == "ask":
                return str(self.answers.pop(0))
            if request == "tell":
                return self.told.append(Message(*arguments))
            if request == "browse":
                return self.browsed.extend(arguments)
            if request == "show":
                self.shown += arguments
                return self.on_progress(*arguments) or ""
            if request == "error":
                return _VALUE_ERROR
            if request != "call":
                return getattr(windows, request)(*arguments)
            command_line, module, name, given = arguments
            try:
                rows = windows.call(command_line, module, name, tuple(map(_as_com_delivers, given)))
            except PythonError as error:
                return (str(error), ())
            return ("", tuple(map(tuple, rows)))

    library = calc.document.BasicLibraries.getByName("VBAProject")
    library.insertModuleInfo("PythonStandIn", uno.createUnoStruct("com.sun.star.script.ModuleInfo", None, 2))
    library.insertByName("PythonStandIn", (_BASIC / "PythonStandIn.cls").read_text())
    library.insertModuleInfo("Harness", uno.createUnoStruct("com.sun.star.script.ModuleInfo", None, 1))
    library.insertByName("Harness", (_BASIC / "Harness.bas").read_text())
    library.replaceByName("xlpension_dialogs", (_BASIC / "xlpension_dialogs.bas").read_text())
    if library.hasByName("xlwings"):
        library.replaceByName("xlwings", (_BASIC / "xlwings.bas").read_text())
        library.replaceByName("Dictionary", "Option VBASupport 1\nOption ClassModule\n")
        wrappers = "xlwings_udfs"
    else:
        library.replaceByName("xlpension_link", _link_for_basic(library.getByName("xlpension_link"), windows.bits))
        wrappers = "xlpension_functions"
    library.replaceByName(wrappers, library.getByName(wrappers).replace("CVErr(", "CalcError("))
    bridge = Bridge()
    calc.run("Harness.Connect", bridge)
    return bridge
