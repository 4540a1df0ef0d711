"""What a user waits for before anything is calculated. It needs the git history, for the last release."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.figure import Figure, fastest
from tools.compare import RELEASE, ROOT, unpack
from xlpension.addin.server import OPTIONAL_IN_XLWINGS

_STARTS = {
    "`import udf_registry`": ("-c", "import udf_registry"),
    "`xlpension --version`": ("-m", "xlpension", "--version"),
}
_IN_SERVER = "from xlpension.addin.server import import_xlwings; import_xlwings(); import udf_registry"
_LIBRARIES = f"import sys; sys.modules.update(dict.fromkeys({OPTIONAL_IN_XLWINGS})); import numpy, xlwings"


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
        ours, least = fastest(starting(ROOT, ("-c", _IN_SERVER)), starting(ROOT, ("-c", _LIBRARIES)), rounds=12)
    in_server = Figure(
        "`import udf_registry` in Excel's Python, time relative to importing xlwings and numpy without pandas",
        ours / least,
        f"{1e3 * ours:.0f} ms against {1e3 * least:.0f} ms",
        at_most=1.5,
    )
    return [in_server] + [
        Figure(
            f"{name}, time relative to the last release",
            now / before,
            f"{1e3 * now:.0f} ms against {1e3 * before:.0f} ms",
            at_most=1,
        )
        for name, (now, before) in times.items()
    ]
