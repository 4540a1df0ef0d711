"""Runs the examples on a page of the manual, from top to bottom."""

import io
import os
import re
import shlex
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest import mock

from xlpension.cli.main import main

BLOCK = re.compile(r'^```(console|python|csv|toml)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def run_page(page, folder):
    """A block with a title is a file. On a page whose name ends in -nl the command line speaks Dutch."""
    environment = os.environ | {"XLPENSION_LANG": "nl" if page.stem.endswith("-nl") else "en"}

    def run(*arguments, status=0):
        """In this process, since starting Python takes longer than most examples."""
        said = io.StringIO()
        with chdir(folder), mock.patch.dict(os.environ, environment), redirect_stdout(said), redirect_stderr(said):
            try:
                found = main(arguments)
            except SystemExit as stop:
                found = stop.code
        assert found == status, f"{arguments}\n{said.getvalue()}"
        return said.getvalue()

    script = ""
    for language, title, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            (folder / title).write_text(block, encoding="utf-8")
        elif language == "console":
            _run_console(run, block)
        elif language == "python":
            script += block
    if script:
        command = [sys.executable, "-X", "utf8", "-c", script]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr


def _run_console(run, block):
    """Lines below a command must be in its output, except `...`."""
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        words = shlex.split(command, comments=True)
        assert words[0] == "xlpension", command
        status = re.search(r"# (?:exits with|afsluitcode) (\d)$", command)
        output = " ".join(run(*words[1:], status=int(status[1]) if status else 0).split())
        for line in shown:
            assert " ".join(line.split()).strip(".…") in output, command
