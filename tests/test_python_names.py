"""Released Python names, import paths and arguments keep working."""

from pathlib import Path

import pytest

from tests.harness.python_names import is_there


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("data/*/python.txt")), ids=lambda path: path.parent.name
)
def test_no_released_name_has_gone(path):
    released = path.read_text(encoding="utf-8").splitlines()
    assert len(released) > 1000 and [line for line in released if not is_there(line)] == []


@pytest.mark.parametrize(
    "line", ["xlpension.model.gone:Curve", "xlpension:gone", "xlpension:Terms.gone", "xlpension:convert(2 members)"]
)
def test_a_missing_name_is_noticed(line):
    assert not is_there(line)
