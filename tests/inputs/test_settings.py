import argparse

import pytest

from xlpension.cli.reading import add_fund_options, add_reading_options, reading_options
from xlpension.inputs.settings import parse_settings
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Choice, Parameter
from xlpension.model.waarderingskader.inputs import SETTINGS
from xlpension.tables.options import ReadOptions


@pytest.mark.parametrize("text", ["F=95%", "f = 0,95", "Dekkingsgraad=0.95", "funding_ratio=95,0 %"])
@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_spellings_of_one_setting(text, decimal):
    assert parse_settings([text], SETTINGS, decimal) == {"F": 0.95}


def test_the_range_settles_three_decimals_and_whole_numbers_are_ints():
    values = parse_settings(["F=1.025", "N=5"], SETTINGS)
    assert values == {"F": 1.025, "N": 5}
    assert type(values["N"]) is int


def test_two_readings_in_range_need_the_option():
    assets = [Parameter("assets", _("assets"), 1, 0, 1e12)]
    with pytest.raises(InputError, match=r"assets: '1.250' can be 1.25 .* or 1250 .*--decimal"):
        parse_settings(["assets=1.250"], assets)
    assert parse_settings(["assets=1.250"], assets, ",") == {"assets": 1250}


def test_case_tells_names_apart_and_choices_are_words():
    settings = [Parameter("n", "a", 1, 0, 9), Parameter("N", "b", 1, 0, 9)]
    settings.append(Choice("timing", _("payment timing"), "end", ("start", "end")))
    assert parse_settings(["N=2", "n=3", "Betaalmoment=START"], settings) == {"N": 2, "n": 3, "timing": "start"}


@pytest.mark.parametrize(
    ("assignments", "reason"),
    [
        (["G=1"], "no setting 'G'; the names are N, premium"),
        (["F"], "NAME=VALUE"),
        (["F="], "is empty"),
        (["F=high"], "is 'high'; it must be a fraction"),
        (["F=95"], "write 95%"),
        (["N=2.5"], "is 2.5; it must be a whole number"),
    ],
)
def test_refusals(assignments, reason):
    with pytest.raises(InputError, match=reason):
        parse_settings(assignments, SETTINGS)


def test_command_line_options():
    parser = argparse.ArgumentParser()
    add_reading_options(parser)
    assert reading_options(parser.parse_args([])) == ReadOptions()
    add_fund_options(parser)
    args = parser.parse_args(["--decimal", "comma", "--where", "jaar=2025", "--skip-other-ages"])
    assert reading_options(args) == ReadOptions(",", where=(("jaar", "2025"),), skip_other_ages=True)
    with pytest.raises(InputError, match="encoding is 'base64'"):
        reading_options(parser.parse_args(["--encoding", "base64"]))
