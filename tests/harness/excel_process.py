"""Runs on Windows Python and stands where Excel's process would: it loads xlwings' real DLL and calls through it.

Each method does what its namesake at the end of `link.bas` does. Requests and answers are pickled on stdin and stdout.
"""

import contextlib
import ctypes
import os
import pickle
import sys
from pathlib import Path

import pythoncom

kernel32 = ctypes.WinDLL("kernel32")
kernel32.LoadLibraryExW.restype = ctypes.c_void_p


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("unused", ctypes.c_void_p))


class Excel:
    def __init__(self):
        self.library, self.servers = None, {}

    def variable(self, name):
        return os.environ.get(name, "")

    def set_variable(self, name, value):
        os.environ[name] = value

    def change_folder(self, folder):
        os.chdir(folder)

    def load_library(self, path):
        handle = kernel32.LoadLibraryExW(path, None, 0x1100)
        if handle and not self.library:
            self.library = ctypes.WinDLL(path, handle=handle)
        return bool(handle)

    def short_path(self, path):
        buffer = ctypes.create_unicode_buffer(32767)
        return buffer.value if kernel32.GetShortPathNameW(path, buffer, len(buffer)) else ""

    def is_file(self, path):
        return kernel32.GetFileAttributesW(path) != -1

    def is_ansi(self, text):
        return text.encode("mbcs", "replace").decode("mbcs") == text

    def remove_file(self, path):
        with contextlib.suppress(OSError):
            Path(path).unlink()

    def last_line(self, path):
        with contextlib.suppress(OSError, IndexError):
            return Path(path).read_text("mbcs").strip().splitlines()[-1]
        return ""

    def activate(self, command_line):
        result = Variant()
        if self.library.XLPyDLLActivateAuto(ctypes.byref(result), command_line.encode("mbcs", "replace"), 1):
            return ctypes.wstring_at(result.pointer)
        self.servers[command_line] = pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)
        return ""

    def invoke(self, command_line, method, *arguments):
        """Err.Description, and the result."""
        try:
            return "", self._invoke(command_line, method, *arguments)
        except pythoncom.com_error as error:
            return error.excepinfo[2] if error.excepinfo else error.strerror, None

    def evaluate(self, command_line, expression):
        return self._invoke(command_line, "Str", self._invoke(command_line, "Eval", expression))

    def end_process(self, process_id):
        handle = kernel32.OpenProcess(0x100001, False, process_id)
        kernel32.TerminateProcess(handle, 1)
        kernel32.WaitForSingleObject(handle, 30_000)

    def _invoke(self, command_line, method, *arguments):
        server = self.servers[command_line]
        return server.Invoke(server.GetIDsOfNames(method), 0, pythoncom.DISPATCH_METHOD, True, *arguments)


if __name__ == "__main__":
    excel = Excel()
    while sys.stdin.buffer.peek(1):
        name, arguments = pickle.load(sys.stdin.buffer)
        pickle.dump(getattr(excel, name)(*arguments), sys.stdout.buffer)
        sys.stdout.buffer.flush()
