"""The bundle's Python under Wine, on this checkout's code, with a prefix and so a registry of its own."""

import shutil
import subprocess
from pathlib import Path

from tests.harness.wine_setup import WINE, WINESERVER, build_folder, environment, windows_path
from tools.bundle.runtime import ROOT, SEARCH_PATH, cached_runtime, is_complete

SECONDS = 300


class WineMissing(Exception):
    pass


class Wine:
    path = staticmethod(windows_path)

    def __init__(self, folder):
        self._build = build_folder()
        if not (WINE.exists() and is_complete(self._build)):
            raise WineMissing("install Wine as .ci/run does, and run: python dev.py wine")
        self.prefix = folder / "prefix"
        self._folder = folder
        self._copy_prefix()
        self.python = self.copy_python(folder / "python")
        # Wine's services outlive the program that starts them, and would hold its pipes open.
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        for command in ([WINESERVER, "-p900"], [WINE, "cmd", "/c", "exit"]):
            subprocess.run(command, env=environment(self.prefix), timeout=SECONDS, check=True, **quiet)

    def _copy_prefix(self):
        """All but C:\\windows, which is large and only read."""
        template = self._build / "prefix"

        def shared(parent, _names):
            return ["windows"] if Path(parent) == template / "drive_c" else []

        shutil.copytree(template, self.prefix, symlinks=True, ignore=shared)
        (self.prefix / "drive_c/windows").symlink_to(template / "drive_c/windows")

    def copy_python(self, folder, packages=True, venv=False):
        """The Windows path of a new python.exe. `venv` puts it in Scripts, one folder below xlwings' DLLs.

        Unlike the bundle's, it is not isolated, so it stands for a Python in which pip has installed xlpension.
        """
        base, folder = cached_runtime().python, Path(folder)
        programs = folder / "Scripts" if venv else folder
        (site := folder / "Lib/site-packages").mkdir(parents=True)
        programs.mkdir(exist_ok=True)
        for file in base.iterdir():
            if file.is_file() and file.suffix != "._pth":
                shutil.copy(file, folder if file.name.startswith(("xlwings", "pywintypes", "pythoncom")) else programs)
        if venv:
            (folder / "pyvenv.cfg").write_text(f"home = {self.path(programs)}\n", encoding="utf-8")
        if packages:
            folders = (ROOT, *(base / name for name in SEARCH_PATH))
            added = "; ".join(f"site.addsitedir({self.path(each)!a})" for each in folders)
            (site / "checkout.pth").write_text(f"import site; {added}\n", encoding="ascii")
        return self.path(programs / "python.exe")

    def popen(self, *arguments, cwd=None, env=None, python=None):
        """`env` adds to the environment. Python finds no valid standard streams unless all three are pipes."""
        return subprocess.Popen(
            [WINE, python or self.python, *arguments],
            cwd=cwd or self._folder,
            env=environment(self.prefix) | (env or {}),
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
        )

    def run(self, *arguments, cwd=None, env=None, python=None):
        with self.popen(*arguments, cwd=cwd, env=env, python=python) as process:
            try:
                output = process.communicate(timeout=SECONDS)
            finally:
                process.kill()
        return subprocess.CompletedProcess(process.args, process.returncode, *output)

    def close(self):
        """Ends the processes of this prefix, and of no other."""
        for option in ("--kill", "--wait"):
            subprocess.run([WINESERVER, option], env=environment(self.prefix), timeout=SECONDS, check=False)
