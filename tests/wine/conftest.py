import contextlib
import os

import pytest

from tests.harness.wine import Wine, WineMissing


@pytest.fixture(scope="session")
def or_skip():
    """Skips a test for want of Wine or of the bundle, except in CI."""

    @contextlib.contextmanager
    def skipping():
        try:
            yield
        except WineMissing as reason:
            if os.environ.get("CI"):
                raise
            pytest.skip(str(reason))

    return skipping


@pytest.fixture(scope="session")
def wine(tmp_path_factory, or_skip):
    with or_skip():
        started = Wine(tmp_path_factory.mktemp("wine"))
    with contextlib.closing(started):
        yield started


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "or_skip" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.wine)
