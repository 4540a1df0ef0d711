"""Builds the bundle's Windows Python and a Wine prefix for it, in a cache that checkouts share.

What Wine 8 lacks is added to the prefix, so that the tests run the very bytes that are shipped.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tools.bundle.runtime import built_runtime, cache_folder, cached_runtime, fill_once

WINE, WINESERVER = Path("/usr/lib/wine/wine64"), Path("/usr/lib/wine/wineserver")
# Rust's standard library links to ProcessPrng, which Wine 8 does not have.
PROCESS_PRNG = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
    return SystemFunction036(buffer, (ULONG)length) ? TRUE : FALSE;
}
"""
# Wine's own C runtime aborts in crealf and its kin, which numpy and scipy call. Only Python gets Microsoft's.
OVERRIDES = r"HKCU\Software\Wine\AppDefaults\python.exe\DllOverrides"


def build_folder():
    return cache_folder("wine", cached_runtime().folder.name.encode(), Path(__file__).read_bytes())


def windows_path(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


def environment(prefix):
    """The host's Python settings stay out. The locale gives Unicode file names and code page 1252."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "WINE", "DISPLAY"))}
    kept.pop("XLPENSION_PYTHON", None)
    wine = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
    return kept | wine | {"LC_ALL": "C.UTF-8"}


def make_prefix(prefix, runtime):
    variables = environment(prefix)
    override = ["reg", "add", OVERRIDES, "/v", "ucrtbase", "/d", "native", "/f"]
    for command in (["wineboot", "--init"], ["winecfg", "-v", "win10"], override):
        done = subprocess.run([WINE, *command], env=variables, input=b"", capture_output=True, check=False)
        if done.returncode:
            sys.exit(f"{command[0]} failed under Wine:\n{done.stderr.decode(errors='replace')}")
    # The registry reaches the disk when the server ends.
    subprocess.run([WINESERVER, "--wait"], env=variables, check=True)
    system = prefix / "drive_c/windows/system32"
    (system / "ucrtbase.dll").unlink()
    shutil.copy(runtime.conda / "ucrtbase.dll", system)
    compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-o", system / "bcryptprimitives.dll", "-xc", "-", "-ladvapi32"]
    subprocess.run(compiler, input=PROCESS_PRNG.encode(), check=True)


if __name__ == "__main__":
    fill_once(build_folder(), lambda: make_prefix(build_folder() / "prefix", built_runtime()))
    print(f"The Wine prefix is in {build_folder()}")
