"""Whatever a mapping or a setting holds, it is read or refused; nothing else may be raised."""

import contextlib
import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlpension.inputs.mapping.parsing import read_mapping
from xlpension.inputs.settings import parse_settings, spellings
from xlpension.inputs.transition_settings import SETTINGS
from xlpension.messages.errors import InputError
from xlpension.model.parameters import Choice, Parameter

HUGE = "9" * 5000
SECTIONS = "columns kinds units status sex marital_status source rows constants totals".split()  # noqa: SIM905
WORDS = """format role pension_age end_age of unit amounts pension id age ignore active M sheets header_rows empty join
    sheet file on keep drop repeats add times per row members tolerance""".split()  # noqa: SIM905
keys = (st.sampled_from(WORDS) | st.text(max_size=4)).map(lambda text: json.dumps(text, ensure_ascii=False))
odd = [HUGE, "-" + HUGE, "0x" + "f" * 5000, "9" * 400, "1e999", "nan", "-inf", "true", "2027-01-01", "12:00:00", '""']
values = st.recursive(
    keys | st.sampled_from(odd) | st.integers(-3, 200).map(str) | st.floats().map(repr),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | st.dictionaries(keys, inner, max_size=3).map(lambda d: "{" + ", ".join(map(" = ".join, d.items())) + "}")
    ),
    max_leaves=4,
)
entries = st.dictionaries(keys, values, max_size=2).map(lambda d: "\n".join(map(" = ".join, d.items())))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("mapping") / "mapping.toml"


@settings(max_examples=200)
@given(st.sampled_from(["", "format = 1", "format = 2"]) | entries, st.sampled_from(SECTIONS), entries)
def test_any_mapping_is_read_or_refused_by_the_name_of_its_file(path, top, section, lines):
    path.write_text(f"{top}\n[{section}]\n{lines}", encoding="utf-8")
    try:
        assert read_mapping(path).name == path.name
    except InputError as refusal:
        assert str(refusal).startswith(str(path))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (f'[columns]\npension = {{role="pension", pension_age={HUGE}}}', "line 2: the number is too long"),
        (f"[columns]\nOP = {{role='pension', end_age=0x{'f' * 5000}}}", "columns.OP.end_age: the number is too long"),
        (f"format = 0b{'1' * 20000}", "format: the number is too long"),
        ("format = " + "[" * 5000 + "]" * 5000, "nested too deeply"),
        ("format = " + "[" * 50 + "]" * 50, "nested too deeply"),
        ("format" + ".a" * 200_000 + " = 1", "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_mapping_beyond_all_measure_is_refused_with_the_cause(path, text, reason):
    path.write_text(text)
    with pytest.raises(InputError, match=reason):
        read_mapping(path)


def is_allowed(setting, value):
    if isinstance(setting, Choice):
        return value in setting.options
    return math.isfinite(value) and setting.low <= value <= setting.high


declared = st.sampled_from([each for each in SETTINGS if isinstance(each, Parameter | Choice)])
typed = st.sampled_from(odd) | st.text("0123456789.,%-+eE €()", max_size=8) | st.text(max_size=5)


@settings(max_examples=300)
@given(declared, typed, st.sampled_from([None, ".", ","]), st.data())
def test_any_typed_setting_is_in_range_or_refused(setting, text, decimal, data):
    name = data.draw(st.sampled_from(spellings(setting)))
    with contextlib.suppress(InputError):
        assert is_allowed(setting, parse_settings([f"{name}={text}"], SETTINGS, decimal)[setting.name])


@settings(max_examples=200)
@given(
    declared,
    st.sampled_from([400, 5000]).map(lambda digits: 10**digits) | st.floats() | st.none() | st.fractions() | typed,
    st.booleans(),
)
def test_any_value_from_python_is_in_range_or_refused(setting, value, as_list):
    with contextlib.suppress(InputError):
        is_vector = as_list and isinstance(setting, Parameter)
        assert is_allowed(setting, setting.check_all([value])[0] if is_vector else setting.check(value))
