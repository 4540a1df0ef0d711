import pytest

from xlpension.inputs.shares_by_age import read_compensation, read_partner_frequencies
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "shares.csv").write_text(text, encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    "text",
    [
        "age,compensation\n40,0.05\n41,0.05\n42,0.005\n",
        "Leeftijd;Compensatie (%)\n42;0,5\n40 t/m 41;5\n",
        "Staffel in procenten\nleeftijd;compensatie\n40-41;5\n42;0,5\n",
        "leeftijdsgroep;percentage;opmerking\n40–41 jaar;5%;a\n42;0,5%;b\n",
    ],
)
def test_spellings_of_one_table(saved, text):
    read = read_compensation(saved(text))
    assert (read.tables[0].first_age, read.tables[0].values.tolist()) == (40, [0.05, 0.05, 0.005])
    assert not any(map(is_warning, read.notes))


def test_small_numbers_under_a_percent_header_get_a_warning(saved):
    assert is_warning(read_compensation(saved("age,compensation (%)\n40,0.5\n")).notes[-1])
    assert is_warning(read_compensation(saved("Rates (in %)\nage,compensation\n40,0.5\n")).notes[-1])


def test_a_yearly_compensation_gets_a_warning(saved):
    note = read_compensation(saved("Compensatie per jaar\nleeftijd;compensatie\n40;1%\n")).notes[-1]
    assert is_warning(note) and "'per jaar'" in note


@pytest.mark.parametrize("header", ["x;hx;hy", "leeftijd;frequentie mannen;vrouw frequentie"])
def test_frequencies_by_sex_with_an_open_band(saved, header):
    men, women = read_partner_frequencies(saved(header + "\n18-64;0,8;0,7\n65 jaar en ouder;0,6;0,4\n")).tables
    assert (men.values[[46, 47, 90]].tolist(), women.values[[46, 47]].tolist()) == ([0.8, 0.6, 0.6], [0.7, 0.4])


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_compensation, "age,compensation\n40,5\n", "write 5% or 0.05"),
        (read_compensation, "age,compensation\n40,5%\n42,5%\n", "age 40 is followed by age 42"),
        (read_compensation, "age,compensation\n40-45,5%\n45-50,5%\n", "age 45 is followed by age 45"),
        (read_compensation, "age,compensation\n40.5,5%\n", "a whole age"),
        (read_compensation, "age,compensation,years\n40,5%,10\n", "'years' would not be used"),
        (read_compensation, "age,bonus\n40,5%\n", "a column compensation"),
        (read_partner_frequencies, "age,male\n40,0.5\n", "columns male and female"),
    ],
)
def test_refusals(saved, read, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text))
