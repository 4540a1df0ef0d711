"""Windows and xlwings' DLL as the link module sees them, without Wine. The Wine tests hold it to the real DLL."""

from tests.harness.udf_server import PythonError

FOLDER = r"C:\Users\Public\xlpension"


class SimulatedWindows:
    """A virtual environment in FOLDER. Every Python that it starts is the one `UdfServer`."""

    def __init__(self, server):
        self.bits = 64
        self.variables = {"XLPENSION_PYTHON": rf"{FOLDER}\Scripts\python.exe", "TEMP": r"C:\Temp"}
        self.loaded, self.started, self.files = [], [], set()
        self.before_call = lambda name: None
        self._server, self._dead = server, set()

    def variable(self, name):
        return self.variables.get(name, "")

    def load_library(self, path):
        self.loaded.append(path)
        return path.rpartition("\\")[0] == FOLDER

    def short_path(self, path):
        """As on a volume without 8.3 names."""
        return path

    def is_file(self, path):
        return path in self.files

    def is_ansi(self, text):
        return text.encode("cp1252", "replace").decode("cp1252") == text

    def remove_file(self, path):
        pass

    def activate(self, command_line):
        if command_line in self._dead:
            return "Could not activate Python COM server, hr = -2147023174"
        if command_line not in self.started:
            self.started.append(command_line)
        return ""

    def start_as_format_1(self):
        return "format 1"

    def is_alive(self, command_line):
        return command_line not in self._dead

    def call(self, command_line, module, name, arguments):
        self.before_call(name)
        if command_line in self._dead:
            raise PythonError("RPC server unavailable.")
        return self._server.call(name, *arguments, module=module)

    def kill_python(self):
        self._dead.update(self.started)
