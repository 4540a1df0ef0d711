"""A private, headless LibreOffice, driven through UNO."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

_UNO_FOLDERS = ("/usr/lib/python3/dist-packages", "/usr/lib/libreoffice/program")


class OfficeMissing(Exception):
    pass


def import_uno():
    """Debian's python3-uno serves any interpreter of the same minor version as the system's."""
    if not shutil.which("soffice"):
        raise OfficeMissing("LibreOffice (soffice) is not on the PATH")
    before = list(sys.path)
    sys.path += _UNO_FOLDERS
    try:
        import uno
        import unohelper
    except ImportError as error:
        raise OfficeMissing(f"this Python cannot import LibreOffice's uno: {error}") from None
    finally:
        sys.path[:] = before
    return uno, unohelper


def properties(**values):
    uno, _ = import_uno()
    return tuple(uno.createUnoStruct("com.sun.star.beans.PropertyValue", k, 0, v, 0) for k, v in values.items())


@contextlib.contextmanager
def running_office(profile):
    """Yields the desktop, which loads documents."""
    uno, _ = import_uno()
    connection = f"pipe,name=xlpension{uuid.uuid4().hex};urp;"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    command = [shutil.which("soffice"), "--headless", "--norestore", "--nologo", f"--accept={connection}"]
    process = subprocess.Popen(
        [*command, f"-env:UserInstallation={Path(profile).as_uri()}"],
        # With a virtual environment on the PATH, LibreOffice's own Python finds the wrong library.
        env=environment | {"PATH": os.defpath, "LC_ALL": "C.UTF-8"},
        start_new_session=True,
        stderr=subprocess.DEVNULL,
    )
    try:
        context = _connect(uno, connection)
        yield context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _connect(uno, connection):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    not_yet = uno.getClass("com.sun.star.connection.NoConnectException")
    for _ in range(1200):
        with contextlib.suppress(not_yet):
            return resolver.resolve(f"uno:{connection}StarOffice.ComponentContext")
        time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")
