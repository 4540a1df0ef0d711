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
_FIRST_FORMULA = f"{_IN_SERVER}; udf_registry.xlpension_call('WK_X0', 'nl', 10.0, 0.01, 0.95, [100.0] * 63)"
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
        least, *ours = fastest(
            *(starting(ROOT, ("-c", each)) for each in (_LIBRARIES, _IN_SERVER, _FIRST_FORMULA)), rounds=12
        )
    in_server = [
        Figure(
            f"{name} in Excel's Python, time relative to importing xlwings and numpy without pandas",
            seconds / least,
            f"{1e3 * seconds:.0f} ms against {1e3 * least:.0f} ms",
            at_most=target,
        )
        for name, seconds, target in zip(("`import udf_registry`", "the first `WK_X0`"), ours, (1.5, None), strict=True)
    ]
    return in_server + [
        Figure(
            f"{name}, time relative to the last release",
            now / before,
            f"{1e3 * now:.0f} ms against {1e3 * before:.0f} ms",
            at_most=1,
        )
        for name, (now, before) in times.items()
    ]
