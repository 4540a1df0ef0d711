"""The layout of the bundle: xlpension with a Python of its own, as the installer and the zip deliver it."""

import sys
from pathlib import Path

PYTHON, MANUAL, WORKBOOKS, EXAMPLES = "python", "handleiding", "werkmappen", "voorbeelden"
MANIFEST = "bestanden.sha256"
"""Every file of the bundle, as `sha256sum` lists them."""
PAGES_BY_KIND = f"{MANUAL}/open"
"""Has a page KIND-LANGUAGE.html that leads on to that workbook's page. Saved workbooks rely on it."""


def is_bundled() -> bool:
    return (Path(sys.prefix).parent / MANIFEST).is_file()
