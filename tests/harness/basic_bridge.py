"""Lets the shipped VBA reach Python from LibreOffice Basic.

In memory, the `xlwings` module (Windows DLL calls) gives way to a stand-in that hands each call to a
`UdfServer`, and the dialogs to a list of prepared answers. Our other modules run as shipped, except
that `CVErr` is rerouted: Calc 7.4 turns it into text.
"""

import struct
from pathlib import Path
from typing import NamedTuple

from tests.harness.office import import_uno
from tests.harness.udf_server import NOT_AVAILABLE, PythonError

_BASIC = Path(__file__).parent / "basic"
# Calc keeps an error value in the payload of a NaN; 519 is #VALUE!.
_VALUE_ERROR = struct.unpack("<d", struct.pack("<Q", 0x7FF8_0000_0000_0000 | 519))[0]


class Message(NamedTuple):
    text: str
    is_warning: bool


def _as_com_delivers(argument):
    kind, value = argument
    if kind == "blank":
        return None
    if kind == "value":
        return value
    rows = tuple(tuple(None if v == "" else NOT_AVAILABLE if v is None else v for v in row) for row in value)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def attach(calc, server):
    uno, unohelper = import_uno()

    class Bridge(unohelper.Base, uno.getClass("com.sun.star.sheet.XFunctionAccess")):
        def __init__(self):
            self.answers, self.told = [], []

        def callFunction(self, request, arguments):
            if request == "ask":
                return str(self.answers.pop(0))
            if request == "tell":
                return self.told.append(Message(*arguments))
            if request == "error":
                return _VALUE_ERROR
            module, name, given = arguments
            try:
                rows = server.call(name, *map(_as_com_delivers, given), module=module)
            except PythonError as error:
                return (str(error), ())
            return ("", tuple(map(tuple, rows)))

    library = calc.document.BasicLibraries.getByName("VBAProject")
    for module in ("xlwings", "xlpension_dialogs"):
        library.replaceByName(module, (_BASIC / f"{module}.bas").read_text())
    library.replaceByName("Dictionary", "Option VBASupport 1\nOption ClassModule\n")
    library.insertModuleInfo("PythonStandIn", uno.createUnoStruct("com.sun.star.script.ModuleInfo", None, 2))
    library.insertByName("PythonStandIn", (_BASIC / "PythonStandIn.cls").read_text())
    library.replaceByName("xlwings_udfs", library.getByName("xlwings_udfs").replace("CVErr(", "CalcError("))
    bridge = Bridge()
    calc.run("xlwings.Connect", bridge)
    return bridge
