"""What a user waits for before anything is calculated, against the last release. It needs the git history."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.figure import Figure, fastest
from tools.compare import RELEASE, ROOT, unpack

_STARTS = {
    "`import udf_registry`": ("-c", "import udf_registry"),
    "`xlpension --version`": ("-m", "xlpension", "--version"),
}


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        unpack(RELEASE, released := Path(folder, "released"))
        # Both run from compiled files, as an installed package does.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(Path(folder, "compiled"))}

        def starting(root: Path, arguments: tuple[str, ...]) -> Callable[[], object]:
            command = [sys.executable, *arguments]
            return lambda: subprocess.run(command, cwd=root, env=environment, capture_output=True, check=True)

        times = {
            name: fastest(starting(ROOT, arguments), starting(released, arguments), rounds=12)
            for name, arguments in _STARTS.items()
        }
    return [
        Figure(
            f"{name}, time relative to the last release",
            now / before,
            f"{1e3 * now:.0f} ms against {1e3 * before:.0f} ms",
            at_most=1,
        )
        for name, (now, before) in times.items()
    ]
