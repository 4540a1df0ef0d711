import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_data():
    """The folder with third-party tables, which may not be shipped; tests that need it skip without it."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("XLPENSION_PUBLIC_DATA", default))
    if not folder.is_dir():
        pytest.skip("set XLPENSION_PUBLIC_DATA to a folder with the public tables")
    return folder
