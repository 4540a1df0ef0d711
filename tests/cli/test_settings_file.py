"""`transition --settings FILE`."""

import datetime as dt
import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from xlpension import transition_from
from xlpension.cli import transition
from xlpension.cli.help import Parser
from xlpension.cli.main import main
from xlpension.inputs.transition_settings import SETTINGS, joined_settings
from xlpension.messages.errors import InputError
from xlpension.model.parameters import Choice

RUN = 'members = "members.csv"\nmortality = "q.csv"\ndate = 2027-01-01\nmale_share = 0.5\n'
PARSER = Parser(prog="xlpension transition")
transition.add_arguments(PARSER)


@pytest.fixture(autouse=True)
def folder(empty_folder):
    Path("in").mkdir()
    Path("in/members.csv").write_text("id,age,pension,pension_age\n1,45,9000,68\n2,70,18000,65\n")
    Path("in/q.csv").write_text("age,q\n" + "".join(f"{age},{min(1.1 ** (age - 115), 1)}\n" for age in range(121)))


def request(text, *flags):
    Path("in/run.toml").write_text(text, encoding="utf-8")
    return transition.request_of(PARSER.parse_args(["--settings", "in/run.toml", *flags]))


def test_the_file_gives_the_result_of_the_same_flags(capsys):
    text = RUN + 'funding = "110%"\nrate = 0.02\nother-funding = [1.3, "140%"]\noutput = "out/result.json"\nseed = 3\n'
    Path("in/run.toml").write_text(text + "[set]\nscenarios = 10\nyears = 3\nN_justified = true\nN = 5\n")
    assert main(["transition", "--settings", "in/run.toml"]) == 0
    flags = "in/members.csv --mortality in/q.csv --date 2027-01-01 --male-share 50% --funding 110% --rate 2% --seed 3"
    flags += (
        " --other-funding 130% --other-funding 1.4 --set scenarios=10 --set years=3 --set N=5 --set N_justified=yes"
    )
    assert main(["transition", *flags.split(), "-o", "flags.json"]) == 0
    content = json.loads(Path("flags.json").read_text())
    assert json.loads(Path("in/out/result.json").read_text()) == content and len(content["variants"]) == 2
    assert transition_from("in/run.toml", years="3").summary["effect"] == content["summary"]["effect"]


def test_the_command_line_goes_before_the_file_and_a_later_set_before_an_earlier():
    text = RUN + 'funding = 1.1\ncurve = "q.csv"\nN = 5\nyears = 7\nseed = 2\nlang = "en"\nq_file = ["q.csv"]\n'
    found = request(
        text, "--assets=5e5", "--rate=1%", "--set=N=6", "--set=spreading period=7", "--q-file=x", "--seed=9"
    )
    terms, plan = found.fund.terms, found.plan
    assert (terms.F, terms.assets, terms.N, plan.years, plan.seed, found.language) == (None, 5e5, 7, 7, 9, "en")
    assert (found.fund.curve, found.scenarios.q_files, found.fund.date) == (0.01, [Path("x")], dt.date(2027, 1, 1))


def test_paths_start_from_the_file_also_as_windows_writes_them():
    text = "members = '..\\in\\members.csv'\nmortality = ['male=q.csv', 'female=q.csv']\nmortality_sheet = ['M', 'V']\n"
    fund = request(text + 'date = "1-2-2027"\ndate_order = "dmy"\nset = ["F=1,1"]\n').fund
    assert fund.members.samefile("in/members.csv") and fund.mortality == [
        f"{x}={Path('in/q.csv')}" for x in ("male", "female")
    ]
    assert [each.sheet for each in fund.mortality_options] == ["M", "V"]
    assert (fund.date, fund.terms.F) == (dt.date(2027, 2, 1), 1.1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fundng = 1.2", "'fundng': is no option or setting"),
        ("funding = 120", "'funding': .*is 120"),
        ("funding = 120%", "is no valid TOML"),
        ("funding = 1.2\n[set]\nF = 1.1", "'F': is given twice"),
        ("funding = 1.2\nassets = 1e6", "exclude each other"),
        ('rate = 0.02\ncurve = "q.csv"', "exclude each other"),
        ("rate = 7", "'rate': "),
        ("other_funding = [1, 120]", "'other_funding': "),
        ("workers = 0", "'workers': "),
        ('life_cycle = "C:\\new\\table.csv"', "'life_cycle': has a backslash"),
        ('bands = "missing.csv"', "'bands': .*missing.csv: no such file"),
        ('lang = "de"', "'lang': invalid choice"),
        ("json = 1", "'json': must be true or false"),
        ("N = [1, 2]", "'N': must be one number"),
        ('settings = "run.toml"', "'settings': is no option"),
    ],
)
def test_a_mistake_is_refused_with_the_file_and_the_key(line, words):
    with pytest.raises(InputError, match=f"run.toml: .*{words}"):
        request(RUN + line)


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return json.dumps(value) if isinstance(value, str | bool) else str(value)


def allowed_values(setting):
    if isinstance(setting, Choice):
        return st.sampled_from(setting.options)
    if setting.whole:
        return st.integers(int(setting.low) + setting.exclusive, int(setting.high) - setting.exclusive)
    return st.floats(setting.low, setting.high, exclude_min=setting.exclusive, exclude_max=setting.exclusive)


WITH_FIXTURE = {"suppress_health_check": [HealthCheck.function_scoped_fixture]}
ANY_SETTING = st.sampled_from([each for each in SETTINGS if each.name not in ("assets", "male_share")])
KEYS = [*(each.dest for each in PARSER._actions), *(each.name for each in SETTINGS)]
SCALARS = st.one_of(
    st.booleans(), st.integers(-(2**70), 2**70), st.floats(), st.dates(), st.times(), st.datetimes(),
    st.text(st.characters(max_codepoint=0x2FF), max_size=8), st.sampled_from(["q.csv", "5%", "yes", "N=3", "x" * 5000]),
)  # fmt: skip
VALUES = st.recursive(
    SCALARS, lambda x: st.lists(x, max_size=3) | st.dictionaries(st.sampled_from(KEYS), x, max_size=2)
)


@settings(**WITH_FIXTURE)
@given(st.lists(ANY_SETTING.flatmap(lambda x: st.tuples(st.just(x.name), allowed_values(x))), max_size=4).map(dict))
def test_every_allowed_value_arrives_as_it_was_written(values):
    values = {"F": 1.2} | values
    try:
        found = request(RUN + "".join(f"{name} = {as_toml(value)}\n" for name, value in values.items()))
    except InputError as refusal:  # Settings that contradict each other; the file is not to blame.
        assert "run.toml" not in str(refusal)
    else:
        assert values.items() <= joined_settings(found.fund.terms, found.plan).items()


@settings(max_examples=150, **WITH_FIXTURE)
@given(st.dictionaries(st.sampled_from(KEYS), VALUES, min_size=1, max_size=2))
def test_any_file_is_read_or_refused(content):
    content = {"members": "members.csv", "mortality": "q.csv", "date": "2027-01-01", "funding": 1.2} | content
    try:
        assert request("".join(f"{key} = {as_toml(value)}\n" for key, value in content.items())).fund.date
    except InputError as refusal:
        assert len(str(refusal)) < 6000


def test_one_rate_of_inflation_and_rates_by_year_replace_each_other():
    def rates(found):
        return found.plan.inflation, list(found.scenarios.inflation), found.plan.break_even, found.scenarios.break_even

    text = RUN + 'funding = 1.1\ninflation = ["4%", "3%"]\nbreak_even = "2.5%"\nscenarios = 2\nyears = 2\n'
    assert rates(request(text)) == (0.03, [0.04, 0.03], 0.025, ())
    assert main(["transition", "--settings", "in/run.toml", "-o", "report.xlsx"]) == 0
    for source in ("--settings=in/run.toml", "--from=report.xlsx"):
        found = transition.request_of(PARSER.parse_args([source, "--set=inflation=1%", "--break-even=2%"]))
        assert rates(found) == (0.01, [], None, [0.02])
    with pytest.raises(InputError, match="inflation is given both"):
        request(text, "--set=inflation=1%", "--inflation=2%")
