import os

import pytest

from xlpension import InputError
from xlpension.addin.server import activate_conda
from xlpension.functions.boundary import answer
from xlpension.messages import failures


def test_an_unexpected_failure_is_one_line_and_its_log_has_no_member_data(tmp_path, monkeypatch):
    monkeypatch.setattr(failures, "log_path", lambda: tmp_path / "logs" / "failures.log")

    def look_up(member):
        try:
            return {}[member]
        except KeyError:
            return float(member)

    with pytest.raises(InputError) as refusal:
        answer(look_up, "Jansen" + str(123456782))
    log = failures.log_path().read_text(encoding="utf-8")
    assert str(refusal.value).endswith(str(failures.log_path())) and "\n" not in str(refusal.value)
    assert "ValueError" in log and "after KeyError" in log and "in look_up" in log
    assert "Jansen123456782" not in log + str(refusal.value)


def test_a_conda_environment_gets_its_folders_on_the_path(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "earlier")
    (tmp_path / "Library" / "bin").mkdir(parents=True)
    activate_conda(tmp_path)
    assert os.environ["PATH"] == "earlier"
    (tmp_path / "conda-meta").mkdir()
    activate_conda(tmp_path)
    assert os.environ["PATH"].split(os.pathsep) == [str(tmp_path), str(tmp_path / "Library" / "bin"), "earlier"]
