import pytest

from tests.harness.dutch import english_in
from xlpension.cli.commands import COMMANDS
from xlpension.cli.main import main


def said(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    return stop.value.code, "".join(capsys.readouterr())


def test_the_overview_lists_every_command(capsys):
    status, text = said(capsys, "--help")
    assert status == 0 and [name for name in COMMANDS if f"\n  {name} " not in text] == []


def test_the_usage_has_what_must_be_given(capsys):
    usage = " ".join(said(capsys, "convert", "--help")[1].split("\n\n")[0].split())
    assert "(--curve FILE | --rate R) --date YYYY-MM-DD" in usage and "--encoding" not in usage


@pytest.mark.parametrize(
    "arguments", [["convert"], ["doctor", "a", "b"], ["scenarios", "-o"], ["reconcile", "a", "b", "--lang", "de"]]
)
def test_a_misused_command_gets_one_line_in_either_language(capsys, monkeypatch, arguments):
    status, english = said(capsys, *arguments)
    monkeypatch.setenv("XLPENSION_LANG", "nl")
    dutch = said(capsys, *arguments)[1]
    assert status == 2 and english.count("\n") == dutch.count("\n") == 1
    assert english_in([english]) and english_in([dutch]) == {}
