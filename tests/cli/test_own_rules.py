"""The fund's own rules give the same effects from the command line, Python and the button of Transitie.xlsm."""

import pytest

import xlpension
from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import QUICK, quick_workbook, transition
from xlpension.inputs.transition_settings import SETTINGS

IN_DUTCH = {
    "old_indexation_active": "lonen", "old_catch_up": "nee", "old_accrual": "premiegedekt",
    "reserve_base": "pensioengerechtigden",
}  # fmt: skip
RULES = {
    "real_wage_growth": 0.005, "old_indexation": "prices", "old_indexation_active": "wages", "old_catch_up": "no",
    "old_accrual": "covered", "old_premium_rate": 0.01, "old_cut_years": 5, "reserve_base": "pensioners",
    "compensation_years": 4, "compensation_contribution": 0.02,
}  # fmt: skip


def test_no_two_settings_have_the_same_words():
    """The words serve as names too, and label the yellow cells."""
    for words in ([each.dutch for each in SETTINGS], [each.english for each in SETTINGS]):
        assert [each for each in words if words.count(each) > 1] == []


def test_the_button_gives_what_the_command_line_gives(tmp_path):
    (book := tmp_path / "Transitie.xlsm").write_bytes(quick_workbook())
    pressed, __ = press_stored(book, "XlpensionCalculateTransition", **RULES | IN_DUTCH)
    flags = [f"--set={name}={value}" for name, value in RULES.items()]
    result = transition("--from", book, *flags, output=tmp_path / "out.json")
    assert RULES.items() <= result["settings"].items()
    assert [row[7] for row in pressed["output_effects"]] == pytest.approx([row["effect"] for row in result["cohorts"]])


def test_a_column_of_arrears_is_the_setting_for_each_member(tmp_path):
    def effects(*arrears, **settings):
        lines = [f"d{age};{age};1000;67;{each}" for age, each in zip((70, 80), arrears, strict=True)]
        (path := tmp_path / "leden.csv").write_text(
            "\n".join(["deelnemersnummer;leeftijd;pensioen;pensioenleeftijd;indexatieachterstand", *lines])
        )
        terms, plan = xlpension.Terms(F=1.6, male_share=0.5), xlpension.Plan(**QUICK, **settings)
        result = xlpension.transition(path, xlpension.synthetic_table(), None, "2027-01-01", terms, plan)
        return result.tables["cohorts"]["effect"]

    usual = effects("", "", old_arrears=0.2)
    assert effects("20%", "20%") == pytest.approx(usual)
    assert effects("20%", "", old_arrears=0.2) == pytest.approx(usual)
    first, second = effects("20%", "0%") - usual
    assert first < 0 < second
