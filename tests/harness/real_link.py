"""The counterpart of `SimulatedWindows` that is real: xlwings' DLL and COM server, under Wine.

A Range cannot cross from LibreOffice to Wine, so its values go instead, as they would from an array constant.
"""

import pickle
import threading
from functools import partial
from pathlib import Path

from tests.harness.udf_server import Cells, PythonError


class RealLink:
    bits = 64

    def __init__(self, wine, python=None):
        self.attempts, self.calls = [], []
        """Every command line that the VBA gave to the DLL, and every function that it called."""
        self.before_call = lambda name: None
        self._one_at_a_time = threading.Lock()
        script = wine.path(Path(__file__).with_name("excel_process.py"))
        self._process = wine.popen("-P", script)
        self.set_variable("XLPENSION_PYTHON", python or wine.python)

    def __getattr__(self, name):
        return partial(self._ask, name)

    def activate(self, command_line):
        self.attempts.append(command_line)
        return self._ask("activate", command_line)

    def start_as_format_1(self):
        """Through cmd.exe, as xlwings' own module starts it. That module cannot run in LibreOffice."""
        python = self.variable("XLPENSION_PYTHON")
        command_line = f'cmd.exe /K ""{python}" -B -c "import xlwings; xlwings.serve(\'$(CLSID)\')""'
        assert self.load_library(python.replace("python.exe", "xlwings64-0.37.8.dll"))
        assert self.activate(command_line) == ""
        return command_line

    def is_alive(self, command_line):
        return self.invoke(command_line, "Str", "alive") == ("", "alive")

    def call(self, command_line, module, name, arguments):
        self.calls.append(name)
        self.before_call(name)
        values = tuple(each.value2 if isinstance(each, Cells) else each for each in arguments)
        problem, result = self.invoke(command_line, "CallUDF", module, name, values)
        if problem:
            raise PythonError(problem)
        if not isinstance(result, tuple):
            return [[result]]
        return result if isinstance(result[0], tuple) else [result]

    def python_process(self):
        return int(self.evaluate(self.attempts[-1], "__import__('os').getpid()"))

    def kill_python(self):
        self.end_process(self.python_process())

    def close(self):
        self._process.kill()
        self._process.wait()

    def _ask(self, name, *arguments):
        with self._one_at_a_time:
            pickle.dump((name, arguments), self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
